/* Floating-point operations. */
#include "plugin/gimple/lower.h"

/* GCC's numbers for the ways to multiply and divide complex numbers. */
enum ComplexMethod { COMPLEX_TEXTBOOK, COMPLEX_WIDE_RANGE, COMPLEX_AS_IN_C };

bool floats_is_standard(tree type) {
  if (!SCALAR_FLOAT_TYPE_P(type))
    return false;
  const real_format *format = REAL_MODE_FORMAT(TYPE_MODE(type));
  for (const real_format *known :
       {&ieee_half_format, &ieee_single_format, &ieee_double_format, &ieee_quad_format,
        &ieee_extended_intel_96_format, &ieee_extended_intel_128_format})
    if (format == known)
      return true;
  return false;
}

/* A bit for each flag of the function that lets the compiler change results. */
static unsigned liberties_of(tree decl) {
  unsigned liberties = 0;
  for (int flag :
       {+opt_for_fn(decl, flag_unsafe_math_optimizations), +opt_for_fn(decl, flag_finite_math_only),
        +opt_for_fn(decl, flag_associative_math), +opt_for_fn(decl, flag_reciprocal_math),
        +!opt_for_fn(decl, flag_signed_zeros), +opt_for_fn(decl, flag_rounding_math)})
    liberties = 2 * liberties + (flag != 0);
  return liberties;
}

static bool may_contract(function *fn) {
  push_cfun(fn);
  bool can = direct_internal_fn_supported_p(IFN_FMA, double_type_node, OPTIMIZE_FOR_SPEED);
  pop_cfun();
  return can && opt_for_fn(fn->decl, flag_fp_contract_mode) != FP_CONTRACT_OFF;
}

/* Empty unless attributes make the function differ from the first one seen in whether products and
   sums may be contracted. The defaults of the link step say nothing of the sources' flags. */
static Text own_contraction(function *fn) {
  static const bool usual = may_contract(fn);
  return may_contract(fn) == usual ? "" : "_contraction";
}

/* A pass may take the liberties of the function's flags, which are the same on both sides. Two
   sources may have different flags, so there the result also depends on them. */
Text floats_relaxed(const Lowering *lowering, const Text &value, unsigned width) {
  unsigned liberties = liberties_of(lowering->fn->decl);
  if (!lowering->is_source)
    return liberties ? text_node("relaxed", {value}) : value;
  Text contraction = own_contraction(lowering->fn);
  if (!liberties && contraction.empty())
    return value;
  return text_node("abstract", {text_numbered("'relaxed", liberties) + contraction, text_int(width),
                                text_list({value})});
}

static Text abstract(Lowering *lowering, tree_code code, tree type, unsigned width,
                     const Operands &args, const char *suffix = "") {
  std::vector<Text> values;
  Text name = Text("'") + get_tree_code_name(CONVERT_EXPR_CODE_P(code) ? NOP_EXPR : code);
  for (const Operand &arg : args)
    values.push_back(arg.value);
  /* Vectors that the target lacks all have one mode. */
  for (tree part : {args[0].type, type})
    name += Text(VECTOR_TYPE_P(part) ? "_V" : "_") +
            GET_MODE_NAME(TYPE_MODE(VECTOR_TYPE_P(part) ? TREE_TYPE(part) : part)) +
            (TYPE_UNSIGNED(part) ? "u" : "");
  Text value = text_node("abstract", {name + suffix, text_int(width), text_list(values)});
  return lowering->is_source ? floats_relaxed(lowering, value, width) : value;
}

static Text operation(Lowering *lowering, const char *name, unsigned width, const Operand &a,
                      const Operand &b) {
  return floats_relaxed(lowering, text_node("float", {name, text_int(width), a.value, b.value}),
                        width);
}

static Text negated(Lowering *lowering, tree_code code, const Operand &a, const Operand &b) {
  return text_node("unary", {"complement", floats_compare(lowering, code, a, b)});
}

Text floats_compare(Lowering *lowering, tree_code code, const Operand &a, const Operand &b) {
  static const std::map<tree_code, const char *> names = {{LT_EXPR, "'less"},
                                                          {LE_EXPR, "'at_most"},
                                                          {EQ_EXPR, "'equal"},
                                                          {ORDERED_EXPR, "'ordered"},
                                                          {LTGT_EXPR, "'less_or_greater"}};
  static const std::map<tree_code, tree_code> opposites = {{NE_EXPR, EQ_EXPR},
                                                           {UNORDERED_EXPR, ORDERED_EXPR},
                                                           {UNEQ_EXPR, LTGT_EXPR},
                                                           {UNLT_EXPR, GE_EXPR},
                                                           {UNLE_EXPR, GT_EXPR}};
  if (opposites.count(code))
    return negated(lowering, opposites.at(code), a, b);
  if (!names.count(code))
    return floats_compare(lowering, swap_tree_comparison(code), b, a);
  if (TREE_CODE(a.type) == COMPLEX_TYPE) {
    Text parts[2];
    for (unsigned i = 0; i < 2; i++)
      parts[i] = floats_compare(lowering, code, vectors_lane(lowering, a, i),
                                vectors_lane(lowering, b, i));
    return text_node("binary", {"and", parts[0], parts[1]});
  }
  return floats_is_standard(a.type) ? operation(lowering, names.at(code), 1, a, b)
                                    : abstract(lowering, code, a.type, 1, {a, b});
}

Text floats_apply(Lowering *lowering, tree_code code, tree type, const Operands &args) {
  const Operand &a = args[0];
  unsigned width = values_width(lowering, type);
  /* GCC takes x * 1 for x, and x * -1 for -x, unless it is told of signalling NaNs. */
  bool is_strict = lowering->is_source || opt_for_fn(lowering->fn->decl, flag_signaling_nans);
  const std::map<tree_code, const char *> names = {
      {PLUS_EXPR, "'add"},
      {MINUS_EXPR, "'subtract"},
      {MULT_EXPR, is_strict ? "'strict_multiply" : "'multiply"},
      {RDIV_EXPR, is_strict ? "'strict_divide" : "'divide"},
      {NEGATE_EXPR, "'negate"},
      {ABS_EXPR, "'absolute"},
      {NOP_EXPR, "'convert"},
      {CONVERT_EXPR, "'convert"},
      {FLOAT_EXPR, TYPE_UNSIGNED(a.type) ? "'from_unsigned" : "'from_signed"},
      {FIX_TRUNC_EXPR, TYPE_UNSIGNED(type) ? "'to_unsigned" : "'to_signed"}};
  /* Parentheses limit how the flags let a sum be regrouped. */
  if (code == PAREN_EXPR)
    return lowering->is_source ? floats_relaxed(lowering, a.value, width) : a.value;
  if (CONVERT_EXPR_CODE_P(code) && TYPE_MODE(type) == TYPE_MODE(a.type))
    return a.value;
  for (tree part : {type, a.type})
    if (!names.count(code) || !(floats_is_standard(part) || INTEGRAL_TYPE_P(part)))
      return abstract(lowering, code, type, width, args);
  return operation(lowering, names.at(code), width, a, args.back());
}

/* Passes go by a variable of the whole compilation, which any function's attribute may have set.
   A source was compiled apart, and only its function's own flags are left of that. */
static ComplexMethod complex_method(const Lowering *lowering) {
  tree decl = lowering->fn->decl;
  if (!lowering->is_source)
    return (ComplexMethod)flag_complex_method;
  if (opt_for_fn(decl, flag_cx_fortran_rules))
    return COMPLEX_WIDE_RANGE;
  if (opt_for_fn(decl, flag_cx_limited_range))
    return COMPLEX_TEXTBOOK;
#ifdef flag_default_complex_method
  return (ComplexMethod)flag_default_complex_method;
#else
  return (ComplexMethod)flag_complex_method;
#endif
}

Text floats_complex(Lowering *lowering, tree_code code, tree type, const Operands &args,
                    bool by_library) {
  static const char *const suffixes[] = {"_textbook", "_wide_range", ""};
  ComplexMethod method = by_library ? COMPLEX_AS_IN_C : complex_method(lowering);
  unsigned width = values_width(lowering, type);
  if (code == RDIV_EXPR)
    return abstract(lowering, code, type, width, args, suffixes[method]);
  Operands parts = vectors_complex_product(lowering, type, args);
  Text plain = vectors_apply(lowering, COMPLEX_EXPR, type, parts);
  if (method != COMPLEX_AS_IN_C)
    return plain;
  /* C has a product worked out anew if a part of it is not a number. */
  return text_node("select", {floats_compare(lowering, UNORDERED_EXPR, parts[0], parts[1]),
                              abstract(lowering, code, type, width, args), plain});
}
