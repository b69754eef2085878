/* Which statements compute a value that nothing with an effect depends on. */
#include "plugin/gimple/lower.h"

/* Gives the name that the statement defines, if that is all it does. */
static tree only_result(function *fn, gimple *statement) {
  tree result = gimple_get_lhs(statement);
  if (!result || TREE_CODE(result) != SSA_NAME)
    return NULL_TREE;
  if (gimple_code(statement) == GIMPLE_PHI)
    return result;
  bool is_operation = is_gimple_assign(statement) ||
                      gimple_call_builtin_p(statement, BUILT_IN_MD) ||
                      gimple_call_internal_p(as_a<gcall *>(statement));
  return is_operation && !gimple_vdef(statement) && !gimple_has_side_effects(statement) &&
                 !stmt_could_throw_p(fn, statement)
             ? result
             : NULL_TREE;
}

static void mark_operands(Lowering *lowering, gimple *statement, std::vector<gimple *> *pending) {
  ssa_op_iter iterator;
  use_operand_p use = NULL;
  FOR_EACH_PHI_OR_STMT_USE(use, statement, iterator, SSA_OP_USE) {
    tree name = USE_FROM_PTR(use);
    if (TREE_CODE(name) != SSA_NAME || lowering->live[SSA_NAME_VERSION(name)])
      continue;
    lowering->live[SSA_NAME_VERSION(name)] = true;
    if (!SSA_NAME_IS_DEFAULT_DEF(name))
      pending->push_back(SSA_NAME_DEF_STMT(name));
  }
}

void liveness_find(Lowering *lowering) {
  lowering->live.assign(vec_safe_length(SSANAMES(lowering->fn)), false);
  std::vector<gimple *> pending;
  for (basic_block block : lowering->blocks)
    for (gimple_stmt_iterator at = gsi_start_nondebug_bb(block); !gsi_end_p(at);
         gsi_next_nondebug(&at))
      if (!only_result(lowering->fn, gsi_stmt(at)))
        pending.push_back(gsi_stmt(at));
  while (!pending.empty()) {
    gimple *statement = pending.back();
    pending.pop_back();
    mark_operands(lowering, statement, &pending);
  }
}

bool liveness_omits(Lowering *lowering, gimple *statement) {
  tree result = lowering->live.empty() ? NULL_TREE : only_result(lowering->fn, statement);
  bool is_dead = result && !lowering->live[SSA_NAME_VERSION(result)];
  lowering->snapshot->omits_dead_code |= is_dead;
  return is_dead;
}
