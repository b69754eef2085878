/* False claims that a call, or the function that it calls, is const, pure, nothrow or noreturn. */
#include "testsuite/lib/plant/plant.h"

static bool is_plain_call(gimple *statement) {
  return is_gimple_call(statement) && !gimple_call_internal_p(statement) &&
         !gimple_call_builtin_p(statement) && !(gimple_call_flags(statement) & ECF_NORETURN);
}

static bool is_news(gcall *call, int claim) {
  int implying = claim == ECF_PURE ? ECF_PURE | ECF_CONST : claim;
  return !(gimple_call_flags(call) & implying) && (claim != ECF_NOTHROW || flag_exceptions);
}

/* Takes away what a call with its new flags cannot have. */
static void conform(gcall *call) {
  update_stmt(call);
  if (maybe_clean_eh_stmt(call))
    gimple_purge_dead_eh_edges(gimple_bb(call));
  if (gimple_call_noreturn_p(call))
    fixup_noreturn_call(call);
}

/* A call cannot be pure by itself. */
bool add_call_attribute(gimple *statement) {
  if (!is_plain_call(statement))
    return false;
  gcall *call = as_a<gcall *>(statement);
  for (int claim : {ECF_CONST, ECF_NOTHROW, ECF_NORETURN})
    if (is_news(call, claim) && sites_is_chosen()) {
      int qualifier = claim == ECF_CONST ? TYPE_QUAL_CONST : TYPE_QUAL_VOLATILE;
      if (claim == ECF_NOTHROW)
        gimple_call_set_nothrow(call, true);
      else
        gimple_call_set_fntype(call, build_qualified_type(gimple_call_fntype(call), qualifier));
      conform(call);
      return true;
    }
  return false;
}

/* If others called it too, the program could fail through no fault of this function. */
static bool is_called_only_here(tree callee) {
  cgraph_node *node = cgraph_node::get(callee);
  if (!node || node->address_taken || node->alias || node->has_aliases_p() || callee == cfun->decl)
    return false;
  for (cgraph_edge *edge = node->callers; edge; edge = edge->next_caller)
    if (edge->caller->decl != cfun->decl)
      return false;
  return true;
}

static std::vector<gcall *> calls_of(tree callee) {
  std::vector<gcall *> calls;
  for (gimple *statement : sites_statements(cfun))
    if (is_gimple_call(statement) && gimple_call_fndecl(statement) == callee)
      calls.push_back(as_a<gcall *>(statement));
  return calls;
}

bool add_callee_attribute(gimple *statement) {
  tree callee = is_plain_call(statement) ? gimple_call_fndecl(statement) : NULL_TREE;
  if (!callee || !is_called_only_here(callee) || calls_of(callee)[0] != statement)
    return false;
  for (int claim : {ECF_CONST, ECF_PURE, ECF_NOTHROW, ECF_NORETURN})
    if (is_news(as_a<gcall *>(statement), claim) && sites_is_chosen()) {
      set_call_expr_flags(callee, claim);
      for (gcall *call : calls_of(callee))
        conform(call);
      return true;
    }
  return false;
}
