/* Wrong operands, for any kind of statement. */
#include "testsuite/lib/plant/plant.h"

tree operands_nudged(tree constant) {
  return wide_int_to_tree(TREE_TYPE(constant), wi::to_wide(constant) + (sites_pick(2) ? 1 : -1));
}

tree operands_computed(gimple *user, tree type, tree_code code, tree a, tree b) {
  tree name = make_ssa_name(type);
  gimple_stmt_iterator at = gsi_for_stmt(user);
  gassign *definition = code == VIEW_CONVERT_EXPR ? gimple_build_assign(name, build1(code, type, a))
                                                  : gimple_build_assign(name, code, a, b);
  gsi_insert_before(&at, definition, GSI_SAME_STMT);
  return name;
}

static bool can_be_moved(tree operand) {
  tree type = TREE_TYPE(operand);
  return is_gimple_val(operand) &&
         (INTEGRAL_TYPE_P(type) || POINTER_TYPE_P(type) || SCALAR_FLOAT_TYPE_P(type));
}

/* None of these can overflow. */
static tree moved(gimple *user, tree operand) {
  tree type = TREE_TYPE(operand);
  if (TREE_CODE(operand) == INTEGER_CST)
    return operands_nudged(operand);
  if (SCALAR_FLOAT_TYPE_P(type))
    return operands_computed(user, type, NEGATE_EXPR, operand);
  if (POINTER_TYPE_P(type))
    return operands_computed(user, type, POINTER_PLUS_EXPR, operand, size_int(1 << sites_pick(4)));
  return operands_computed(user, type, BIT_XOR_EXPR, operand, build_one_cst(type));
}

bool operands_change(gimple *user, const std::vector<tree *> &operands) {
  for (size_t i = 0; i < operands.size(); i++) {
    tree &operand = *operands[i];
    if (can_be_moved(operand) && sites_is_chosen()) {
      operand = moved(user, operand);
      return true;
    }
    for (size_t j = i + 1; j < operands.size() && j <= i + 2; j++)
      if (types_compatible_p(TREE_TYPE(operand), TREE_TYPE(*operands[j])) &&
          !operand_equal_p(operand, *operands[j], 0) && sites_is_chosen()) {
        std::swap(operand, *operands[j]);
        return true;
      }
  }
  return false;
}
