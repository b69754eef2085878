/* The right sides of assignments. */
#include "plugin/lower.h"

struct Operand {
  Text value;
  tree type;
};

static const struct {
  tree_code code;
  const char *name;
  bool has_sign;
} integer_operators[] = {{PLUS_EXPR, "add", true},
                         {MINUS_EXPR, "subtract", true},
                         {MULT_EXPR, "multiply", true},
                         {TRUNC_DIV_EXPR, "divide", true},
                         {EXACT_DIV_EXPR, "divide_exactly", true},
                         {TRUNC_MOD_EXPR, "modulo", true},
                         {MIN_EXPR, "minimum", true},
                         {MAX_EXPR, "maximum", true},
                         {NEGATE_EXPR, "negate", true},
                         {ABS_EXPR, "absolute", true},
                         {ABSU_EXPR, "absolute(wrapping)", false},
                         {BIT_AND_EXPR, "and", false},
                         {BIT_IOR_EXPR, "or", false},
                         {BIT_XOR_EXPR, "xor", false},
                         {BIT_NOT_EXPR, "complement", false},
                         {LSHIFT_EXPR, "shift_left", false},
                         {RSHIFT_EXPR, "shift_right", true},
                         {LROTATE_EXPR, "rotate_left", false},
                         {RROTATE_EXPR, "rotate_right", false}};

static Text negation(const Text &bit) {
  return text_node("unary", {"complement", bit});
}

static Text float_name(const char *operation, tree from, tree to) {
  Text sign = INTEGRAL_TYPE_P(from) || INTEGRAL_TYPE_P(to)
                  ? TYPE_UNSIGNED(INTEGRAL_TYPE_P(from) ? from : to) ? "_unsigned" : "_signed"
                  : "";
  return Text("'") + operation + "_" + GET_MODE_NAME(TYPE_MODE(from)) + "_" +
         GET_MODE_NAME(TYPE_MODE(to)) + sign;
}

static Text compare_floats(tree_code code, const Operand &a, const Operand &b) {
  switch (code) {
  case GT_EXPR:
  case GE_EXPR:
    return compare_floats(swap_tree_comparison(code), b, a);
  case LT_EXPR:
  case LE_EXPR:
  case EQ_EXPR:
  case ORDERED_EXPR:
  case LTGT_EXPR:
    return text_node("abstract", {float_name(get_tree_code_name(code), a.type, a.type), "1",
                                  text_list({a.value, b.value})});
  case NE_EXPR:
    return negation(compare_floats(EQ_EXPR, a, b));
  case UNORDERED_EXPR:
    return negation(compare_floats(ORDERED_EXPR, a, b));
  case UNEQ_EXPR:
    return negation(compare_floats(LTGT_EXPR, a, b));
  case UNLT_EXPR:
  case UNLE_EXPR:
    return negation(compare_floats(code == UNLT_EXPR ? GE_EXPR : GT_EXPR, a, b));
  default:
    return compare_floats(swap_tree_comparison(code), b, a);
  }
}

static Text compare(Lowering *lowering, tree_code code, const Operand &a, const Operand &b) {
  if (FLOAT_TYPE_P(a.type))
    return compare_floats(code, a, b);
  switch (code) {
  case EQ_EXPR:
    return text_node("binary", {"equal", a.value, b.value});
  case LT_EXPR:
    return text_node(POINTER_TYPE_P(a.type) ? "related" : "binary",
                     {text_node("less", {values_sign(lowering, a.type)}), a.value, b.value});
  case GT_EXPR:
    return compare(lowering, LT_EXPR, b, a);
  case NE_EXPR:
  case LE_EXPR:
  case GE_EXPR:
    return negation(compare(lowering, invert_tree_comparison(code, false), a, b));
  default:
    return lower_unsupported(lowering, get_tree_code_name(code));
  }
}

Text operations_compare(Lowering *lowering, tree_code code, tree a, tree b) {
  return compare(lowering, code, {values_contained(lowering, a), TREE_TYPE(a)},
                 {values_contained(lowering, b), TREE_TYPE(b)});
}

static Text truth_value(Lowering *lowering, const Text &bit, tree type) {
  unsigned width = values_width(lowering, type);
  bool all_ones = TREE_CODE(type) == BOOLEAN_TYPE && !TYPE_UNSIGNED(type);
  return width == 1 ? bit
                    : text_node("resize", {all_ones ? "signed" : "unsigned", bit, text_int(width)});
}

static Text apply_to_floats(Lowering *lowering, tree_code code, tree type,
                            const std::vector<Operand> &args) {
  unsigned width = values_width(lowering, type);
  Text name = float_name(get_tree_code_name(CONVERT_EXPR_CODE_P(code) ? NOP_EXPR : code),
                         args[0].type, type);
  if (CONVERT_EXPR_CODE_P(code) && TYPE_MODE(type) == TYPE_MODE(args[0].type))
    return args[0].value;
  if (SCALAR_FLOAT_TYPE_P(type) && (code == NEGATE_EXPR || code == ABS_EXPR)) {
    wide_int sign = wi::set_bit_in_zero(width - 1, width);
    return text_node("binary", {code == ABS_EXPR ? "and" : "xor", args[0].value,
                                text_bits(code == ABS_EXPR ? ~sign : sign)});
  }
  if (code == PLUS_EXPR || code == MULT_EXPR)
    return text_node("commutative", {name, args[0].value, args[1].value});
  std::vector<Text> values;
  for (const Operand &arg : args)
    values.push_back(arg.value);
  return text_node("abstract", {name, text_int(width), text_list(values)});
}

static Text wide_product(Lowering *lowering, const std::vector<Operand> &args, unsigned width) {
  return text_node("binary", {"multiply(unsigned)",
                              values_resize(lowering, args[0].value, args[0].type, width),
                              values_resize(lowering, args[1].value, args[1].type, width)});
}

static Text apply_to_scalars(Lowering *lowering, tree_code code, tree type,
                             const std::vector<Operand> &args) {
  const Operand &a = args[0];
  const Operand &b = args[args.size() > 1];
  unsigned width = values_width(lowering, type);
  if (TREE_CODE_CLASS(code) == tcc_comparison)
    return truth_value(lowering, compare(lowering, code, a, b), type);
  if (code == COND_EXPR || code == VEC_COND_EXPR)
    return text_node("select", {a.value, b.value, args[2].value});
  if (FLOAT_TYPE_P(type) || FLOAT_TYPE_P(a.type))
    return apply_to_floats(lowering, code, type, args);
  switch (code) {
  case NOP_EXPR:
  case CONVERT_EXPR:
  case PAREN_EXPR: {
    Text value = values_resize(lowering, a.value, a.type, width);
    return POINTER_TYPE_P(type) && !POINTER_TYPE_P(a.type) ? text_node("to_pointer", {value})
                                                           : value;
  }
  case POINTER_PLUS_EXPR:
    return opt_for_fn(lowering->fn->decl, flag_wrapv_pointer)
               ? text_node("binary", {"add(unsigned)", a.value, b.value})
               : text_node("offset", {a.value, b.value});
  case POINTER_DIFF_EXPR:
    return text_node("related", {"subtract(wrapping)", a.value, b.value});
  case WIDEN_MULT_EXPR:
    return wide_product(lowering, args, width);
  case MULT_HIGHPART_EXPR:
    return values_slice(wide_product(lowering, args, 2 * width), width, width);
  default:
    break;
  }
  for (const auto &row : integer_operators)
    if (row.code == code && TREE_CODE(type) != COMPLEX_TYPE) {
      Text name = row.has_sign ? text_node(row.name, {values_sign(lowering, type)}) : row.name;
      return args.size() == 1 ? text_node("unary", {name, a.value})
                              : text_node("binary", {name, a.value, b.value});
    }
  return lower_unsupported(lowering, get_tree_code_name(code));
}

static bool has_lanes(tree type) {
  return VECTOR_TYPE_P(type) || TREE_CODE(type) == COMPLEX_TYPE;
}

static unsigned lane_count(tree type) {
  return VECTOR_TYPE_P(type) ? TYPE_VECTOR_SUBPARTS(type).to_constant() : 2;
}

/* A scalar stands for itself in every lane. */
static Operand lane_of(Lowering *lowering, const Operand &whole, unsigned lane) {
  if (!has_lanes(whole.type))
    return whole;
  tree type = TREE_TYPE(whole.type);
  unsigned stride = values_width(lowering, whole.type) / lane_count(whole.type);
  return {values_slice(whole.value, lane * stride, values_width(lowering, type)), type};
}

/* A lane of two vectors laid end to end. */
static Operand lane_of_both(Lowering *lowering, const std::vector<Operand> &args, uint64_t lane) {
  unsigned count = lane_count(args[0].type);
  return lane_of(lowering, args[lane / count % 2], lane % count);
}

static Text apply_to_lane(Lowering *lowering, gassign *assignment, tree_code code, tree type,
                          const std::vector<Operand> &args, unsigned lane) {
  tree part = TREE_TYPE(type);
  std::vector<Operand> parts;
  switch (code) {
  case COMPLEX_EXPR:
    return args[lane].value;
  case VEC_PERM_EXPR: {
    tree mask = gimple_assign_rhs3(assignment);
    if (TREE_CODE(mask) != VECTOR_CST)
      return lower_unsupported(lowering, "permutation by a variable");
    return lane_of_both(lowering, args, TREE_INT_CST_LOW(VECTOR_CST_ELT(mask, lane))).value;
  }
  case VEC_PACK_TRUNC_EXPR:
    return apply_to_scalars(lowering, NOP_EXPR, part, {lane_of_both(lowering, args, lane)});
  case VEC_UNPACK_HI_EXPR:
  case VEC_UNPACK_LO_EXPR:
    lane += code == VEC_UNPACK_HI_EXPR ? lane_count(type) : 0;
    return apply_to_scalars(lowering, NOP_EXPR, part, {lane_of(lowering, args[0], lane)});
  default:
    for (const Operand &arg : args) {
      if (has_lanes(arg.type) && lane_count(arg.type) != lane_count(type))
        return lower_unsupported(lowering, get_tree_code_name(code));
      parts.push_back(lane_of(lowering, arg, lane));
    }
    return apply_to_scalars(lowering, code, part, parts);
  }
}

static Text apply(Lowering *lowering, gassign *assignment, tree_code code, tree type,
                  const std::vector<Operand> &args) {
  bool by_lanes = VECTOR_TYPE_P(type) ? code != COND_EXPR
                                      : TREE_CODE(type) == COMPLEX_TYPE &&
                                            (code == COMPLEX_EXPR || code == PLUS_EXPR ||
                                             code == MINUS_EXPR || code == NEGATE_EXPR);
  if (!by_lanes)
    return apply_to_scalars(lowering, code, type, args);
  std::vector<Text> lanes;
  unsigned stride = values_width(lowering, type) / lane_count(type);
  for (unsigned lane = 0; lane < lane_count(type); lane++)
    lanes.push_back(values_resize(lowering,
                                  apply_to_lane(lowering, assignment, code, type, args, lane),
                                  TREE_TYPE(type), stride));
  return values_join(lanes);
}

/* The condition of a COND_EXPR may be a comparison. */
static Operand operand_of(Lowering *lowering, tree operand, bool contained) {
  tree type = TREE_TYPE(operand);
  if (!COMPARISON_CLASS_P(operand))
    return {(contained ? values_contained : values_operand)(lowering, operand), type};
  return {apply(lowering, NULL, TREE_CODE(operand), type,
                {operand_of(lowering, TREE_OPERAND(operand, 0), true),
                 operand_of(lowering, TREE_OPERAND(operand, 1), true)}),
          type};
}

Text operations_apply(Lowering *lowering, gassign *assignment) {
  if (gimple_assign_single_p(assignment))
    return values_operand(lowering, gimple_assign_rhs1(assignment));
  tree_code code = gimple_assign_rhs_code(assignment);
  tree type = TREE_TYPE(gimple_assign_lhs(assignment));
  std::vector<Operand> args;
  for (unsigned i = 1; i < gimple_num_ops(assignment); i++)
    args.push_back(
        operand_of(lowering, gimple_op(assignment, i), TREE_CODE_CLASS(code) == tcc_comparison));
  if (code == BIT_INSERT_EXPR)
    return values_insert(args[0].value, values_width(lowering, type), args[1].value,
                         tree_to_uhwi(gimple_assign_rhs3(assignment)),
                         values_width(lowering, args[1].type));
  return apply(lowering, assignment, code, type, args);
}
