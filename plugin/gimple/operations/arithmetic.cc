/* Calls that only compute a number from numbers. Of vectors, they do so lane by lane. */
#include "plugin/gimple/lower.h"

#include "plugin/common/versions.h"

static const struct {
  const char *function, *name;
  bool has_sign;
} integer_functions[] = {{"POPCOUNT", "ones", false},       {"PARITY", "parity", false},
                         {"CLZ", "leading_zeros", false},   {"CTZ", "trailing_zeros", false},
                         {"FFS", "first_one", false},       {"CLRSB", "spare_sign_bits", false},
                         {"ABD", "distance", true},         {"AVG_FLOOR", "average_down", true},
                         {"AVG_CEIL", "average_up", true},  {"MULH", "high_product", true},
                         {"MULHS", "scaled_product", true}, {"MULHRS", "rounded_product", true}};

static Text integer_function(Lowering *lowering, const gcall *call, const Text &name, tree type,
                             const Operands &args) {
  const Operand &a = args[0];
  unsigned width = values_width(lowering, type);
  bool is_unary = name.find('(') == Text::npos;
  Text value = is_unary ? text_node("unary", {name, a.value})
                        : text_node("binary", {name, a.value, args[1].value});
  value = values_resize(lowering, value, unsigned_type_for(a.type), width);
  int at_zero = 0;
  if (!versions_count_at_zero(call, a.type, &at_zero))
    return value;
  Text is_zero =
      text_node("binary", {"equal", a.value, text_bits(0, values_width(lowering, a.type))});
  return text_node("select",
                   {is_zero, text_bits(wi::shwi(at_zero, width)),
                    text_node("when", {text_node("unary", {"complement", is_zero}), value})});
}

static Text values_of(const Operands &args) {
  std::vector<Text> values;
  for (const Operand &arg : args)
    values.push_back(arg.value);
  return text_list(values);
}

static Text math_function(Lowering *lowering, const Text &name, tree type, const Operands &args) {
  bool is_fused = name == "FMA" || name == "FMS" || name == "FNMA" || name == "FNMS";
  if (is_fused && opt_for_fn(lowering->fn->decl, flag_fp_contract_mode) != FP_CONTRACT_OFF)
    lowering->snapshot->fused++;
  unsigned width = values_width(lowering, type);
  return floats_relaxed(
      lowering,
      text_node(is_fused ? "fused" : "math", {"'" + name, text_int(width), values_of(args)}),
      width);
}

/* The lanes of these alternate between the first function and the second. */
static Text alternating(Lowering *lowering, const Text &name, tree type, const Operands &args,
                        unsigned lane) {
  if (name == "VEC_ADDSUB")
    return operations_on_scalars(lowering, lane % 2 ? PLUS_EXPR : MINUS_EXPR, type, args);
  return math_function(lowering, (name == "VEC_FMADDSUB") == lane % 2 ? "FMA" : "FMS", type, args);
}

static bool is_plain_number(tree type) {
  type = VECTOR_TYPE_P(type) ? TREE_TYPE(type) : type;
  return INTEGRAL_TYPE_P(type) || (floats_is_standard(type) && TYPE_PRECISION(type) > 16);
}

/* The instructions that the vectorizer reaches through builtins of the x86 target. */
static Text target_function(tree callee) {
  static const std::map<Text, const char *> names = {
      {"floor", "FLOOR"}, {"ceil", "CEIL"}, {"trunc", "TRUNC"}, {"vfmadd", "FMA"}};
  Text name = IDENTIFIER_POINTER(DECL_NAME(callee));
  for (const auto &entry : names)
    for (const char *format : {"ps", "pd", "ps256", "pd256"})
      if (name == "__builtin_ia32_" + entry.first + format)
        return entry.second;
  return "";
}

static bool sets_only_errno(tree function_type) {
  tree spec = lookup_attribute("fn spec", TYPE_ATTRIBUTES(function_type));
  return spec && strcmp(TREE_STRING_POINTER(TREE_VALUE(TREE_VALUE(spec))), ".C") == 0;
}

static bool is_const(int flags) {
  return (flags & (ECF_CONST | ECF_LOOPING_CONST_OR_PURE)) == ECF_CONST;
}

/* What the name of a function of <math.h> ends in, for a parameter of this type. */
static Text suffix_of(tree type) {
  for (int i = 0; i < NUM_FLOATN_NX_TYPES; i++)
    if (type == FLOATN_NX_TYPE_NODE(i))
      return text_numbered("F", floatn_nx_types[i].n) + (floatn_nx_types[i].extended ? "X" : "");
  return type == float_type_node ? "F" : type == long_double_type_node ? "L" : "";
}

static bool takes_long(tree callee) {
  return fndecl_built_in_p(callee, BUILT_IN_SCALBLN) ||
         fndecl_built_in_p(callee, BUILT_IN_SCALBLNF) ||
         fndecl_built_in_p(callee, BUILT_IN_SCALBLNL);
}

/* That of its internal function or else, if it takes a float, its own with no suffix for the type.
 */
static Text builtin_name(tree callee) {
  internal_fn function = associated_internal_fn(callee);
  /* GCC also has LDEXP for scalbln, whose exponent may not fit an int. */
  if (function != IFN_LAST && !takes_long(callee))
    return internal_fn_name(function);
  if (DECL_FUNCTION_CODE(callee) >= BUILT_IN_COMPLEX_MUL_MIN) /* It is one of libgcc's. */
    return "";
  Text name = built_in_names[DECL_FUNCTION_CODE(callee)] + strlen("BUILT_IN_");
  for (tree rest = TYPE_ARG_TYPES(TREE_TYPE(callee)); rest; rest = TREE_CHAIN(rest))
    if (SCALAR_FLOAT_TYPE_P(TREE_VALUE(rest))) {
      Text suffix = suffix_of(TYPE_MAIN_VARIANT(TREE_VALUE(rest)));
      size_t stem = name.size() - std::min(suffix.size(), name.size());
      return name.substr(stem) == suffix ? name.substr(0, stem) : name;
    }
  return "";
}

bool arithmetic_takes_builtin(tree callee) {
  tree type = TREE_TYPE(callee);
  bool is_plain = (is_const(flags_from_decl_or_type(callee)) || sets_only_errno(type)) &&
                  is_plain_number(TREE_TYPE(type)) && !builtin_name(callee).empty();
  for (tree rest = TYPE_ARG_TYPES(type); rest && rest != void_list_node; rest = TREE_CHAIN(rest))
    is_plain &= is_plain_number(TREE_VALUE(rest));
  return is_plain;
}

/* Of other functions of integers, a name alone would not tell the signed from the unsigned. */
static bool is_known_internal(const gcall *call) {
  internal_fn function = gimple_call_internal_fn(call);
  bool is_known = conditional_internal_fn_code(function) != ERROR_MARK;
  for (const auto &row : integer_functions)
    is_known |= strcmp(row.function, internal_fn_name(function)) == 0;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    is_known |= FLOAT_TYPE_P(TREE_TYPE(gimple_call_arg(call, i)));
  return is_known && is_const(gimple_call_flags(call)) && direct_internal_fn_p(function);
}

/* Empty if the call is no such function. */
static Text name_of(const gcall *call) {
  if (gimple_call_internal_p(call))
    return is_known_internal(call) ? internal_fn_name(gimple_call_internal_fn(call)) : "";
  tree callee = gimple_call_fndecl(call);
  if (gimple_call_builtin_p(call, BUILT_IN_MD))
    return target_function(callee);
  return gimple_call_builtin_p(call, BUILT_IN_NORMAL) &&
                 (is_const(gimple_call_flags(call)) || sets_only_errno(gimple_call_fntype(call)))
             ? builtin_name(callee)
             : "";
}

static Text apply_to_lane(Lowering *lowering, const gcall *call, const Text &name, tree type,
                          const Operands &args, unsigned lane) {
  for (const auto &row : integer_functions)
    if (name == row.function)
      return integer_function(
          lowering, call,
          row.has_sign ? text_node(row.name, {values_sign(lowering, args[0].type)}) : row.name,
          type, args);
  if (name == "VEC_ADDSUB" || name == "VEC_FMADDSUB" || name == "VEC_FMSUBADD")
    return alternating(lowering, name, type, args, lane);
  tree_code code = gimple_call_internal_p(call)
                       ? conditional_internal_fn_code(gimple_call_internal_fn(call))
                       : ERROR_MARK;
  if (code == ERROR_MARK)
    return math_function(lowering, name, type, args);
  Text value = operations_on_scalars(lowering, code, type, {args.begin() + 1, args.end() - 1});
  return text_node("select",
                   {args[0].value, text_node("when", {args[0].value, value}), args.back().value});
}

/* These mix their lanes, and have no rule. */
static bool is_across_lanes(const Text &name) {
  for (const char *start : {"REDUC_", "FOLD_", "MASK_", "COMPLEX_", "EXTRACT_", "VEC_SHL", "WHILE_",
                            "VEC_WIDEN", "COND_LEN_", "SELECT_VL"})
    if (name.compare(0, strlen(start), start) == 0)
      return true;
  return false;
}

static bool leaves_errno_alone(const Text &name) {
  static const std::set<Text> names = {
      "ASINH",     "ATAN",   "CBRT",  "CEIL",   "CIMAG",     "CONJ",    "COPYSIGN", "CPROJ",
      "CREAL",     "ERF",    "FABS",  "FINITE", "FLOOR",     "FMA",     "FMAX",     "FMIN",
      "ICEIL",     "IFLOOR", "ISINF", "ISNAN",  "LCEIL",     "LFLOOR",  "LLCEIL",   "LLFLOOR",
      "NEARBYINT", "POWI",   "RINT",  "ROUND",  "ROUNDEVEN", "SIGNBIT", "TANH",     "TRUNC"};
  return names.count(name);
}

/* GCC takes many functions of floating point to have no effect, though the library sets errno in
   some of them, as in sin and cabs. Gives the name of one that may do so, or nothing. */
static Text hidden_error(const Lowering *lowering, const gcall *call) {
  if (!lowering->is_source || !opt_for_fn(lowering->fn->decl, flag_errno_math) ||
      !gimple_call_builtin_p(call, BUILT_IN_NORMAL) ||
      !(gimple_call_flags(call) & (ECF_CONST | ECF_PURE)) ||
      !FLOAT_TYPE_P(gimple_call_return_type(call)))
    return "";
  tree callee = gimple_call_fndecl(call);
  if (DECL_FUNCTION_CODE(callee) >= BUILT_IN_COMPLEX_MUL_MIN)
    return "";
  Text name = builtin_name(callee);
  if (name.empty())
    name = built_in_names[DECL_FUNCTION_CODE(callee)] + strlen("BUILT_IN_");
  return leaves_errno_alone(name) ? "" : name;
}

static void report_error(Lowering *lowering, const Text &name, const Operands &args) {
  calls_declare_errno(lowering);
  lower_emit(lowering, text_node("report_error", {"'" + name, values_of(args)}));
}

bool arithmetic_lower_call(Lowering *lowering, const gcall *call) {
  Text failing = hidden_error(lowering, call);
  if (!failing.empty())
    report_error(lowering, failing, builtins_arguments(lowering, call));
  Text name = name_of(call);
  tree target = gimple_call_lhs(call);
  bool is_plain = !name.empty() && !is_across_lanes(name) && gimple_call_num_args(call) &&
                  (!target || is_plain_number(TREE_TYPE(target)));
  for (unsigned i = 0; is_plain && i < gimple_call_num_args(call); i++)
    is_plain = is_plain_number(TREE_TYPE(gimple_call_arg(call, i)));
  if (!is_plain)
    return false;
  Operands args = builtins_arguments(lowering, call);
  if (!gimple_call_internal_p(call) && sets_only_errno(gimple_call_fntype(call)))
    report_error(lowering, name, args);
  if (!target)
    return true;
  tree type = TREE_TYPE(target);
  bool by_lanes = VECTOR_TYPE_P(type);
  std::vector<Text> lanes;
  for (unsigned lane = 0; lane < (by_lanes ? vectors_count(lowering, type) : 1); lane++) {
    Operands parts;
    for (const Operand &arg : args) {
      if (VECTOR_TYPE_P(arg.type) &&
          (!by_lanes || vectors_count(lowering, arg.type) != vectors_count(lowering, type)))
        lower_unsupported(lowering, name);
      parts.push_back(vectors_lane(lowering, arg, lane));
    }
    lanes.push_back(
        apply_to_lane(lowering, call, name, by_lanes ? TREE_TYPE(type) : type, parts, lane));
  }
  lower_assign(lowering, target, values_join(lanes));
  return true;
}
