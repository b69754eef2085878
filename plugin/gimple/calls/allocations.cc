/* Allocation sites and the top of the stack (semantics/allocation.lctrs). */
#include "plugin/gimple/lower.h"

static bool is_alloca(const gcall *call) {
  return gimple_call_builtin_p(call, BUILT_IN_ALLOCA) ||
         gimple_call_builtin_p(call, BUILT_IN_ALLOCA_WITH_ALIGN);
}

/* The site of the allocation that a pointer is derived from. Empty if there is none. */
static Text site_of(Lowering *lowering, tree pointer) {
  tree restrict_base = pointer ? provenance_restrict_base(lowering, pointer) : NULL_TREE;
  const gcall *call = restrict_base ? dyn_cast<gcall *>(SSA_NAME_DEF_STMT(restrict_base)) : NULL;
  if (!call || !(calls_allocates(call) || gimple_call_builtin_p(call, BUILT_IN_CALLOC)))
    return "";
  unsigned number = lower_number(lowering, restrict_base);
  Text site = text_numbered("'h", DECL_UID(lowering->fn->decl)) + text_numbered("_", number);
  lowering->snapshot->allocations[site] = number;
  return site;
}

Text allocations_place(Lowering *lowering, tree pointer, Text place) {
  Text site = site_of(lowering, pointer);
  return site.empty() ? std::move(place) : text_node("in_block", {site, place});
}

void allocations_announce(Lowering *lowering, tree pointer) {
  Text site = site_of(lowering, pointer);
  if (!site.empty())
    lower_emit(lowering, text_node("unless_gone", {site}));
}

void allocations_open(Lowering *lowering, const gcall *call, const Text &size) {
  tree result = gimple_call_lhs(call);
  Text site = site_of(lowering, result);
  /* Its block ends with the frame, unless it is a variable's, which ends with its scope. */
  lowering->snapshot->is_plain &=
      !is_alloca(call) || gimple_call_alloca_for_var_p(const_cast<gcall *>(call));
  if (!site.empty())
    lower_emit(lowering, text_node("opened", {site, lower_name(lowering, result), size,
                                              is_alloca(call) ? "true" : "false"}));
}

void allocations_close(Lowering *lowering, tree pointer) {
  Text site = site_of(lowering, pointer);
  if (!site.empty())
    lower_emit(lowering, text_node("closed", {site}));
}

static bool is_only_restored(tree saved) {
  if (TREE_CODE(saved) != SSA_NAME)
    return false;
  imm_use_iterator uses;
  use_operand_p use = NULL;
  FOR_EACH_IMM_USE_FAST(use, uses, saved) {
    if (!gimple_call_builtin_p(USE_STMT(use), BUILT_IN_STACK_RESTORE))
      return false;
  }
  return true;
}

bool allocations_lower_call(Lowering *lowering, const gcall *call) {
  if (gimple_call_builtin_p(call, BUILT_IN_STACK_RESTORE))
    lower_emit(lowering,
               text_node("set_stack_top", {values_operand(lowering, gimple_call_arg(call, 0))}));
  else if (!gimple_call_builtin_p(call, BUILT_IN_STACK_SAVE))
    return false;
  else if (gimple_call_lhs(call))
    lower_assign(lowering, gimple_call_lhs(call), "stack_top");
  lowering->snapshot->moves_stack = true;
  /* The top of the stack is lower in a callee than in a body that takes its place. */
  if (lowering->is_source && gimple_call_lhs(call) && !is_only_restored(gimple_call_lhs(call)))
    lowering->snapshot->is_plain = false;
  return true;
}

static bool keeps_to_itself(const Snapshot &snapshot, unsigned restrict_base) {
  return !snapshot.escaped_bases.count(restrict_base) &&
         !snapshot.uncaptured_bases.count(restrict_base);
}

Text allocations_describe(const Snapshot &all, const Snapshot &before, const Snapshot &after,
                          bool may_keep_apart) {
  /* A copy of a site is another site, whose block would not be in the same memory. */
  for (const auto &entry : all.allocations)
    may_keep_apart &= before.allocations.count(entry.first) != 0;
  Text text = Text("'moves_stack|->") + (all.moves_stack ? "true" : "false") + ",\n";
  int number = 0;
  for (const auto &entry : all.allocations) {
    bool stays = after.allocations.count(entry.first);
    bool is_apart = may_keep_apart && keeps_to_itself(before, entry.second) &&
                    (!stays || keeps_to_itself(after, entry.second));
    const char *fate = !is_apart ? "in_common" : stays ? "kept_apart" : "gone";
    text += entry.first + "|->" +
            text_node("allocation_site", {fate, text_int(number++), entry.first + "_extent"}) +
            ",\n";
  }
  return text;
}
