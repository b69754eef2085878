/* Floating-point operations. */
#include "plugin/lower.h"

/* The rules know a format by its width alone, so __bf16 and pairs of doubles are left out. */
static bool is_binary_format(tree type) {
  if (!SCALAR_FLOAT_TYPE_P(type))
    return false;
  const real_format *format = REAL_MODE_FORMAT(TYPE_MODE(type));
  return format == &ieee_half_format || format == &ieee_single_format ||
         format == &ieee_double_format || format == &ieee_extended_intel_96_format ||
         format == &ieee_extended_intel_128_format || format == &ieee_quad_format;
}

Text floats_relaxed(const Lowering *lowering, const Text &value) {
  tree decl = lowering->fn->decl;
  bool is_relaxed =
      opt_for_fn(decl, flag_unsafe_math_optimizations) || opt_for_fn(decl, flag_finite_math_only) ||
      opt_for_fn(decl, flag_associative_math) || opt_for_fn(decl, flag_reciprocal_math) ||
      !opt_for_fn(decl, flag_signed_zeros) || opt_for_fn(decl, flag_rounding_math);
  return is_relaxed ? text_node("relaxed", {value}) : value;
}

static Text abstract(tree_code code, tree type, unsigned width, const Operands &args) {
  std::vector<Text> values;
  Text name = Text("'") + get_tree_code_name(CONVERT_EXPR_CODE_P(code) ? NOP_EXPR : code);
  for (const Operand &arg : args)
    values.push_back(arg.value);
  for (tree part : {args[0].type, type})
    name += Text("_") + GET_MODE_NAME(TYPE_MODE(part)) + (TYPE_UNSIGNED(part) ? "u" : "");
  return text_node("abstract", {name, text_int(width), text_list(values)});
}

static Text operation(Lowering *lowering, const char *name, unsigned width, const Operand &a,
                      const Operand &b) {
  return floats_relaxed(lowering, text_node("float", {name, text_int(width), a.value, b.value}));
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
  return is_binary_format(a.type) ? operation(lowering, names.at(code), 1, a, b)
                                  : abstract(code, a.type, 1, {a, b});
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
  if ((CONVERT_EXPR_CODE_P(code) || code == PAREN_EXPR) && TYPE_MODE(type) == TYPE_MODE(a.type))
    return a.value;
  for (tree part : {type, a.type})
    if (!names.count(code) || !(is_binary_format(part) || INTEGRAL_TYPE_P(part)))
      return abstract(code, type, width, args);
  return operation(lowering, names.at(code), width, a, args.back());
}
