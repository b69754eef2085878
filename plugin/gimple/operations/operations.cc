/* The right sides of assignments. */
#include "plugin/gimple/lower.h"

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
                         {FLOOR_DIV_EXPR, "divide_down", true},
                         {CEIL_DIV_EXPR, "divide_up", true},
                         {FLOOR_MOD_EXPR, "modulo_down", true},
                         {CEIL_MOD_EXPR, "modulo_up", true},
                         {MULT_HIGHPART_EXPR, "high_product", true},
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

static Text compare(Lowering *lowering, tree_code code, const Operand &a, const Operand &b) {
  if (FLOAT_TYPE_P(a.type))
    return floats_compare(lowering, code, a, b);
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

/* Empty unless this tests a pointer into a local for equality with one of unknown provenance. */
static Text compare_with_local(Lowering *lowering, tree_code code, tree a, tree b) {
  if (provenance_of(lowering, b))
    std::swap(a, b);
  tree local = provenance_of(lowering, a);
  if ((code != EQ_EXPR && code != NE_EXPR) || !POINTER_TYPE_P(TREE_TYPE(a)) || !local ||
      !auto_var_in_fn_p(local, lowering->fn->decl) || TREE_CODE(b) != SSA_NAME ||
      provenance_of(lowering, b))
    return "";
  Text same =
      text_node("points_at", {objects_declare(lowering, local), values_contained(lowering, a),
                              values_contained(lowering, b)});
  return code == EQ_EXPR ? same : negation(same);
}

Text operations_compare(Lowering *lowering, tree_code code, tree a, tree b) {
  provenance_compare(lowering, a, b);
  Text with_local = compare_with_local(lowering, code, a, b);
  if (!with_local.empty())
    return with_local;
  return compare(lowering, code, {values_contained(lowering, a), TREE_TYPE(a)},
                 {values_contained(lowering, b), TREE_TYPE(b)});
}

/* A scalar comparison gives 1, even in the signed Boolean type of a lane. */
static Text truth_value(Lowering *lowering, const Text &bit, tree type) {
  unsigned width = values_width(lowering, type);
  return width == 1 ? bit : text_node("resize", {"unsigned", bit, text_int(width)});
}

Text operations_on_scalars(Lowering *lowering, tree_code code, tree type, const Operands &args) {
  const Operand &a = args[0];
  const Operand &b = args[args.size() > 1];
  unsigned width = values_width(lowering, type);
  if (TREE_CODE_CLASS(code) == tcc_comparison)
    return truth_value(lowering, compare(lowering, code, a, b), type);
  if (code == COND_EXPR || code == VEC_COND_EXPR)
    return text_node("select", {a.value, b.value, args[2].value});
  if (FLOAT_TYPE_P(type) || FLOAT_TYPE_P(a.type))
    return floats_apply(lowering, code, type, args);
  switch (code) {
  case NOP_EXPR:
  case CONVERT_EXPR:
  case PAREN_EXPR: {
    Text value = values_resize(lowering, a.value, a.type, width);
    return POINTER_TYPE_P(type) && !POINTER_TYPE_P(a.type) && !lowering->contained
               ? text_node("to_pointer", {value})
               : value;
  }
  case POINTER_PLUS_EXPR:
    return opt_for_fn(lowering->fn->decl, flag_wrapv_pointer)
               ? text_node("binary", {"add(unsigned)", a.value, b.value})
               : text_node("offset", {a.value, b.value});
  case POINTER_DIFF_EXPR:
    return text_node("related", {"subtract(wrapping)", a.value, b.value});
  case ABS_EXPR:
    if (TYPE_UNSIGNED(type))
      return a.value;
    break;
  case WIDEN_MULT_EXPR:
    return text_node("binary",
                     {"multiply(unsigned)", values_resize(lowering, a.value, a.type, width),
                      values_resize(lowering, b.value, b.type, width)});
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

/* The condition of a COND_EXPR may be a comparison. */
static Operand operand_of(Lowering *lowering, tree operand, bool contained) {
  tree type = TREE_TYPE(operand);
  if (!COMPARISON_CLASS_P(operand))
    return {(contained ? values_contained : values_operand)(lowering, operand), type};
  return {vectors_apply(lowering, TREE_CODE(operand), type,
                        {operand_of(lowering, TREE_OPERAND(operand, 0), true),
                         operand_of(lowering, TREE_OPERAND(operand, 1), true)}),
          type};
}

Text operations_apply(Lowering *lowering, gassign *assignment) {
  if (gimple_assign_single_p(assignment))
    return values_operand(lowering, gimple_assign_rhs1(assignment));
  tree_code code = gimple_assign_rhs_code(assignment);
  tree type = TREE_TYPE(gimple_assign_lhs(assignment));
  if (TREE_CODE_CLASS(code) == tcc_comparison &&
      POINTER_TYPE_P(TREE_TYPE(gimple_assign_rhs1(assignment))))
    return truth_value(lowering,
                       operations_compare(lowering, code, gimple_assign_rhs1(assignment),
                                          gimple_assign_rhs2(assignment)),
                       type);
  Operands args;
  args.reserve(gimple_num_ops(assignment));
  for (unsigned i = 1; i < gimple_num_ops(assignment); i++)
    args.push_back(
        operand_of(lowering, gimple_op(assignment, i), TREE_CODE_CLASS(code) == tcc_comparison));
  if (code == BIT_INSERT_EXPR)
    return values_insert(args[0].value, values_width(lowering, type), args[1].value,
                         tree_to_uhwi(gimple_assign_rhs3(assignment)),
                         values_width(lowering, args[1].type));
  return vectors_apply(lowering, code, type, args);
}
