/* Faults in where an exception goes: past its landing pad, to another, or to the wrong handler. */
#include "testsuite/lib/plant/plant.h"

static void forget_landing_pad(gimple *statement) {
  remove_stmt_from_eh_lp(statement);
  edge exit = NULL;
  edge_iterator at;
  FOR_EACH_EDGE (exit, at, gimple_bb(statement)->succs)
    if (exit->flags & EDGE_EH) {
      remove_edge(exit);
      loops_state_set(LOOPS_NEED_FIXUP);
      return;
    }
}

/* Whether every name that the code after the pad uses would be defined on a new edge from `from`.
 */
static bool can_land(basic_block from, basic_block pad) {
  std::vector<basic_block> pending = {pad};
  std::set<basic_block> seen = {pad};
  while (!pending.empty()) {
    basic_block block = pending.back();
    pending.pop_back();
    basic_block above = get_immediate_dominator(CDI_DOMINATORS, block);
    if (block == from || !above ||
        (!seen.count(above) && !dominated_by_p(CDI_DOMINATORS, from, above)))
      return false;
    edge exit = NULL;
    edge_iterator at;
    FOR_EACH_EDGE (exit, at, block->succs)
      if (exit->dest->index != EXIT_BLOCK && seen.insert(exit->dest).second)
        pending.push_back(exit->dest);
  }
  for (gphi_iterator at = gsi_start_phis(pad); !gsi_end_p(at); gsi_next(&at))
    if (!virtual_operand_p(gimple_phi_result(at.phi())))
      return false;
  return true;
}

static bool change_landing_pad(gimple *statement, int number) {
  for (int other : {number - 1, number + 1}) {
    bool exists = other > 0 && other < (int)vec_safe_length(cfun->eh->lp_array);
    eh_landing_pad pad = exists ? get_eh_landing_pad_from_number(other) : NULL;
    basic_block block =
        pad && pad->post_landing_pad ? label_to_block(cfun, pad->post_landing_pad) : NULL;
    if (block && can_land(gimple_bb(statement), block) && sites_is_chosen()) {
      forget_landing_pad(statement);
      add_stmt_to_eh_lp(statement, other);
      edge entry = make_edge(gimple_bb(statement), block, EDGE_EH);
      if (gphi *phi = get_virtual_phi(block))
        add_phi_arg(phi, gimple_vop(cfun), entry, UNKNOWN_LOCATION);
      return true;
    }
  }
  return false;
}

static bool swap_handlers(geh_dispatch *dispatch) {
  eh_region region = get_eh_region_from_number(gimple_eh_dispatch_region(dispatch));
  eh_catch handler = region->type == ERT_TRY ? region->u.eh_try.first_catch : NULL;
  for (; handler && handler->next_catch; handler = handler->next_catch)
    if (sites_is_chosen()) {
      std::swap(handler->label, handler->next_catch->label);
      return true;
    }
  return false;
}

bool change_exception_edge(gimple *statement) {
  if (geh_dispatch *dispatch = dyn_cast<geh_dispatch *>(statement))
    return swap_handlers(dispatch);
  int number = lookup_stmt_eh_lp(statement);
  if (number && sites_is_chosen()) {
    forget_landing_pad(statement);
    return true;
  }
  return number > 0 && is_gimple_call(statement) && change_landing_pad(statement, number);
}
