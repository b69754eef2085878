/* Loads that are done too early: before a store or a call, before the test that guards them, or
   before their loop. The arithmetic of the address goes with them. */
#include "testsuite/lib/plant/plant.h"

enum { MAX_BARRIERS = 2, MAX_DEPTH = 5 };

/* Just before `statement`, or at the end of `block` if that is NULL. */
struct Point {
  basic_block block;
  gimple *statement;
};

static bool is_defined_at(gimple *definition, Point point) {
  if (gimple_bb(definition) != point.block)
    return !gimple_bb(definition) ||
           dominated_by_p(CDI_DOMINATORS, point.block, gimple_bb(definition));
  if (gimple_code(definition) == GIMPLE_PHI)
    return true;
  for (gimple *later = definition->next; later; later = later->next)
    if (later == point.statement)
      return true;
  return !point.statement;
}

/* Adds what must move for the statement to move, in order. */
static bool gather(gimple *statement, Point point, unsigned depth, std::vector<gimple *> *moved) {
  if (depth > MAX_DEPTH || !is_gimple_assign(statement) || stmt_ends_bb_p(statement) ||
      statement == point.statement || gimple_vdef(statement))
    return false;
  tree name = NULL_TREE;
  ssa_op_iter at;
  FOR_EACH_SSA_TREE_OPERAND (name, statement, at, SSA_OP_USE)
    if (!is_defined_at(SSA_NAME_DEF_STMT(name), point) &&
        !gather(SSA_NAME_DEF_STMT(name), point, depth + 1, moved))
      return false;
  if (std::find(moved->begin(), moved->end(), statement) == moved->end())
    moved->push_back(statement);
  return true;
}

static bool hoist_to(gimple *load, Point point) {
  std::vector<gimple *> moved;
  if (!gather(load, point, 0, &moved) || !sites_is_chosen())
    return false;
  for (gimple *statement : moved) {
    gimple_stmt_iterator from = gsi_for_stmt(statement);
    reset_flow_sensitive_info(gimple_assign_lhs(statement));
    if (point.statement) {
      gimple_stmt_iterator to = gsi_for_stmt(point.statement);
      gsi_move_before(&from, &to);
    } else {
      gsi_move_to_bb_end(&from, point.block);
    }
  }
  return true;
}

/* The nearest statements that write memory or branch, among those that always run before this one.
 */
static std::vector<gimple *> barriers_above(gimple *load) {
  std::vector<gimple *> barriers;
  basic_block block = gimple_bb(load);
  for (gimple_stmt_iterator at = gsi_for_stmt(load); barriers.size() < MAX_BARRIERS;) {
    if (gsi_end_p(at)) {
      block = get_immediate_dominator(CDI_DOMINATORS, block);
      if (!block || block->index == ENTRY_BLOCK)
        break;
      at = gsi_last_bb(block);
      continue;
    }
    if (gimple_vdef(gsi_stmt(at)) || gimple_code(gsi_stmt(at)) == GIMPLE_COND)
      barriers.push_back(gsi_stmt(at));
    gsi_prev(&at);
  }
  return barriers;
}

bool hoist_load(gimple *statement) {
  if (!gimple_assign_load_p(statement) || TREE_CODE(gimple_assign_lhs(statement)) != SSA_NAME)
    return false;
  std::vector<gimple *> barriers = barriers_above(statement);
  for (gimple *barrier : barriers)
    if (hoist_to(statement, {gimple_bb(barrier), barrier}))
      return true;
  class loop *loop = gimple_bb(statement)->loop_father;
  if (!loop || !loop_outer(loop) || !loop->header)
    return false;
  basic_block above = get_immediate_dominator(CDI_DOMINATORS, loop->header);
  gimple *last = above->index == ENTRY_BLOCK ? NULL : gsi_stmt(gsi_last_bb(above));
  return above->index != ENTRY_BLOCK && !std::count(barriers.begin(), barriers.end(), last) &&
         hoist_to(statement, {above, last && stmt_ends_bb_p(last) ? last : NULL});
}
