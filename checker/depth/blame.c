/* Says which call keeps a function from fitting its stack. */
#include "checker/depth/depth.h"

/* NULL if the call has no callees. */
static const Callee *tallest_of(const Heights *heights, const Call *call) {
  const Callee *tallest = NULL;
  VECTOR_EACH (callee, call->callees)
    if (!tallest || graph_height(heights, callee) > graph_height(heights, tallest))
      tallest = callee;
  return tallest;
}

/* Why the call is unbounded on its own account, or NULL. The caller frees it. */
static char *fault_of(const CallGraph *graph, int caller, const Call *call) {
  if (call->is_in_asm)
    return concat("'", call->caller, "' has an asm that makes a call", NULL);
  if (call->is_open)
    return concat(
        "'", call->caller,
        "' calls through a pointer that is not read from a constant table, and may hold any "
        "function",
        NULL);
  VECTOR_EACH (callee, call->callees) {
    if (callee->function && callee->caller == NO_CALLER)
      return concat("the code of '", callee->name, "' is not known", NULL);
    if (graph_added(call) && graph_reaches(graph, callee->caller, caller))
      return concat("'", call->caller, "' is recursive, and ",
                    call->unsupported ? "its arguments cannot be followed past "
                                      : "no limit that is low enough was found in its arguments",
                    call->unsupported, NULL);
  }
  return NULL;
}

/* Looks through the unbounded calls, each function once. Gives the fault of the one that it blames.
 */
static char *blame_unbounded(const Heights *heights, int function, bool *seen,
                             const Call **blamed) {
  if (function == NO_CALLER || seen[function])
    return NULL;
  seen[function] = true;
  const Calls *calls = graph_calls(heights->graph, function);
  VECTOR_EACH (call, *calls) {
    if (graph_reach(heights, call) < GRAPH_UNBOUNDED)
      continue;
    char *fault = fault_of(heights->graph, function, call);
    *blamed = fault ? call : NULL;
    for (unsigned i = 0; i < call->callees.count && !fault; i++)
      fault = blame_unbounded(heights, call->callees.items[i].caller, seen, blamed);
    if (fault)
      return fault;
  }
  return NULL;
}

/* Blames the last call that takes a frame on the longest chain. */
static char *blame_chain(const Heights *heights, const Call **blamed) {
  const CallGraph *graph = heights->graph;
  bool *seen = xcalloc(graph_size(graph), sizeof *seen);
  char *chain = xstrdup(graph->pair->function);
  for (int function = graph_root(graph); function != NO_CALLER && !seen[function];) {
    const Calls *calls = graph_calls(graph, function);
    const Call *worst = NULL;
    seen[function] = true;
    VECTOR_EACH (call, *calls)
      if (!worst || graph_reach(heights, call) > graph_reach(heights, worst))
        worst = call;
    if (!worst || !graph_reach(heights, worst))
      break;
    if (graph_added(worst))
      *blamed = worst;
    const Callee *tallest = tallest_of(heights, worst);
    function = tallest ? tallest->caller : NO_CALLER;
    chain = reconcat(chain, chain, " > ", tallest ? tallest->name : "", NULL);
  }
  char *fault =
      xasprintf("the calls %s may take %u frames, and no proof was found that they never do", chain,
                graph_depth(heights));
  free(chain);
  free(seen);
  return fault;
}

DepthOutcome blame_heights(Checker *checker, const CallGraph *graph) {
  Heights heights = graph_heights(graph);
  bool *seen = xcalloc(graph_size(graph), sizeof *seen);
  DepthOutcome outcome = {0};
  char *fault = blame_unbounded(&heights, graph_root(graph), seen, &outcome.blamed);
  outcome.obstacle = checker_take(checker, fault ? fault : blame_chain(&heights, &outcome.blamed));
  free(seen);
  free(heights.of);
  return outcome;
}
