/* Faults in plain statements: operators, constants, branches, PHIs, and the order of effects. */
#include "testsuite/lib/plant/plant.h"

bool change_operator(gimple *statement) {
  static const tree_code swaps[][2] = {{PLUS_EXPR, MINUS_EXPR},
                                       {MINUS_EXPR, PLUS_EXPR},
                                       {MULT_EXPR, PLUS_EXPR},
                                       {BIT_AND_EXPR, BIT_IOR_EXPR},
                                       {BIT_IOR_EXPR, BIT_XOR_EXPR},
                                       {BIT_XOR_EXPR, BIT_AND_EXPR},
                                       {LSHIFT_EXPR, RSHIFT_EXPR},
                                       {RSHIFT_EXPR, LSHIFT_EXPR},
                                       {MIN_EXPR, MAX_EXPR},
                                       {MAX_EXPR, MIN_EXPR},
                                       {TRUNC_DIV_EXPR, TRUNC_MOD_EXPR},
                                       {EQ_EXPR, NE_EXPR},
                                       {TRUNC_MOD_EXPR, TRUNC_DIV_EXPR},
                                       {NE_EXPR, EQ_EXPR},
                                       {LT_EXPR, GE_EXPR},
                                       {GT_EXPR, LE_EXPR}};
  for (const auto &swap : swaps)
    if (is_gimple_assign(statement) && gimple_assign_rhs_code(statement) == swap[0] &&
        INTEGRAL_TYPE_P(TREE_TYPE(gimple_assign_lhs(statement))) && sites_is_chosen()) {
      gimple_assign_set_rhs_code(statement, swap[1]);
      return true;
    }
  return false;
}

bool change_constant(gimple *statement) {
  if (!is_gimple_assign(statement) && !is_gimple_call(statement) &&
      gimple_code(statement) != GIMPLE_COND)
    return false;
  if (is_gimple_call(statement) &&
      (gimple_call_internal_p(statement) || gimple_call_builtin_p(statement)))
    return false;
  for (unsigned i = gimple_num_ops(statement); i-- > 1;) {
    tree operand = gimple_op(statement, i);
    if (operand && TREE_CODE(operand) == INTEGER_CST && INTEGRAL_TYPE_P(TREE_TYPE(operand)) &&
        !(is_gimple_assign(statement) && gimple_assign_rhs_code(statement) == BIT_INSERT_EXPR) &&
        sites_is_chosen()) {
      gimple_set_op(statement, i, operands_nudged(operand));
      return true;
    }
  }
  return false;
}

bool change_comparison(gimple *statement) {
  gcond *test = dyn_cast<gcond *>(statement);
  if (!test || FLOAT_TYPE_P(TREE_TYPE(gimple_cond_lhs(test))) || !sites_is_chosen())
    return false;
  tree_code code = gimple_cond_code(test);
  tree_code near = code == LT_EXPR   ? LE_EXPR
                   : code == LE_EXPR ? LT_EXPR
                   : code == GT_EXPR ? GE_EXPR
                   : code == GE_EXPR ? GT_EXPR
                                     : invert_tree_comparison(code, false);
  gimple_cond_set_code(test, near);
  return true;
}

static bool has_only_effects(gimple *statement) {
  tree target = gimple_get_lhs(statement);
  return gimple_vdef(statement) && !gimple_clobber_p(statement) && !stmt_ends_bb_p(statement) &&
         gimple_code(statement) != GIMPLE_ASM && (!target || TREE_CODE(target) != SSA_NAME);
}

bool drop_effect(gimple *statement) {
  if (!has_only_effects(statement) || !sites_is_chosen())
    return false;
  gimple_stmt_iterator at = gsi_for_stmt(statement);
  unlink_stmt_vdef(statement);
  gsi_remove(&at, true);
  release_defs(statement);
  return true;
}

/* Moves a store or a call down past the next statement that uses memory. */
bool delay_effect(gimple *statement) {
  if (!has_only_effects(statement))
    return false;
  gimple_stmt_iterator at = gsi_for_stmt(statement);
  gimple_stmt_iterator next = at;
  do
    gsi_next(&next);
  while (!gsi_end_p(next) && !gimple_vuse(gsi_stmt(next)));
  if (gsi_end_p(next) || stmt_ends_bb_p(gsi_stmt(next)) || !sites_is_chosen())
    return false;
  gsi_move_after(&at, &next);
  return true;
}

bool change_phi(gimple *statement) {
  gphi *phi = dyn_cast<gphi *>(statement);
  if (!phi || !INTEGRAL_TYPE_P(TREE_TYPE(gimple_phi_result(phi))) ||
      SSA_NAME_OCCURS_IN_ABNORMAL_PHI(gimple_phi_result(phi)) || !sites_is_chosen())
    return false;
  unsigned index = sites_pick(gimple_phi_num_args(phi));
  tree arg = gimple_phi_arg_def(phi, index);
  SET_PHI_ARG_DEF(phi, index,
                  TREE_CODE(arg) == INTEGER_CST ? operands_nudged(arg)
                                                : build_zero_cst(TREE_TYPE(arg)));
  return true;
}
