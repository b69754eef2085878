/* The derived rule Heights (docs/stack.md). */
#include "checker/program/call_graph.h"

#include <assert.h>

CallGraph graph_new(Arena *arena, const Pair *pair, int side) {
  const DepthClaim *claim = pair->depth;
  assert(claim);
  return (CallGraph){pair, side, arena_new(arena, claim->callers.count * sizeof(unsigned)),
                     arena_new(arena, claim->callee_count * sizeof(unsigned))};
}

const char *graph_root_name(const Pair *pair) {
  return pair->self.count ? pair->self.items[0] : "root";
}

int graph_root(const CallGraph *graph) {
  return depth_claim_caller(graph->pair->depth, graph_root_name(graph->pair));
}

unsigned graph_size(const CallGraph *graph) {
  return graph->pair->depth->callers.count;
}

const Calls *graph_calls(const CallGraph *graph, int function) {
  const DepthClaim *claim = graph->pair->depth;
  if (function == NO_CALLER)
    return NULL;
  assert((unsigned)function < claim->callers.count);
  return claim->calls_after && graph->side == RIGHT && function == graph_root(graph)
             ? claim->calls_after
             : &claim->callers.items[function].calls;
}

static bool has_bounded(const unsigned *heights, unsigned count) {
  for (unsigned i = 0; i < count; i++)
    if (heights[i] && heights[i] < GRAPH_UNBOUNDED)
      return true;
  return false;
}

bool graph_has_known(const CallGraph *graph) {
  return has_bounded(graph->known, graph_size(graph)) ||
         has_bounded(graph->known_at_calls, graph->pair->depth->callee_count);
}

unsigned graph_added(const Call *call) {
  return !call->is_tail;
}

static void add_reached(const CallGraph *graph, int function, bool *reached) {
  const Calls *calls = graph_calls(graph, function);
  VECTOR_EACH (call, *calls)
    VECTOR_EACH (callee, call->callees)
      if (callee->caller != NO_CALLER && !reached[callee->caller]) {
        reached[callee->caller] = true;
        add_reached(graph, callee->caller, reached);
      }
}

bool *graph_reached(const CallGraph *graph, int function) {
  bool *reached = xcalloc(graph_size(graph), sizeof *reached);
  if (function != NO_CALLER)
    add_reached(graph, function, reached);
  return reached;
}

bool graph_reaches(const CallGraph *graph, int from, int to) {
  bool *reached = graph_reached(graph, from);
  bool found = to != NO_CALLER && reached[to];
  free(reached);
  return found;
}

unsigned graph_height(const Heights *heights, const Callee *callee) {
  if (!callee->function)
    return 1;
  unsigned known = heights->graph->known_at_calls[callee->number];
  return known                         ? known
         : callee->caller == NO_CALLER ? GRAPH_UNBOUNDED
                                       : heights->of[callee->caller];
}

unsigned graph_reach(const Heights *heights, const Call *call) {
  unsigned most = call->is_open ? GRAPH_UNBOUNDED : 1;
  VECTOR_EACH (callee, call->callees) {
    unsigned height = graph_height(heights, callee);
    most = height > most ? height : most;
  }
  return most == GRAPH_UNBOUNDED ? most : most - 1 + graph_added(call);
}

/* Heights only rise, and the result is a fixed point. With no cycle through a call that takes a
   frame, it is reached within as many sweeps as there are functions. */
Heights graph_heights(const CallGraph *graph) {
  unsigned count = graph_size(graph);
  Heights heights = {graph, xcalloc(count, sizeof(unsigned))};
  for (unsigned i = 0; i < count; i++)
    heights.of[i] = graph->known[i] ? graph->known[i] : 1;
  bool changed = true;
  for (unsigned sweep = 0; changed; sweep++) {
    changed = false;
    for (unsigned i = 0; i < count; i++) {
      Calls calls = graph->known[i] ? (Calls){0} : *graph_calls(graph, (int)i);
      VECTOR_EACH (call, calls) {
        unsigned needed = 1 + graph_reach(&heights, call);
        if (needed <= heights.of[i] || heights.of[i] == GRAPH_UNBOUNDED)
          continue;
        heights.of[i] = needed > GRAPH_UNBOUNDED || sweep > count ? GRAPH_UNBOUNDED : needed;
        changed = true;
      }
    }
  }
  return heights;
}

unsigned graph_depth(const Heights *heights) {
  int root = graph_root(heights->graph);
  if (root == NO_CALLER || heights->of[root] >= GRAPH_UNBOUNDED)
    return GRAPH_UNBOUNDED;
  assert(heights->of[root] > 0);
  return heights->of[root] - heights->graph->pair->depth->is_inlined;
}

bool graph_fits(const CallGraph *graph) {
  Heights heights = graph_heights(graph);
  unsigned depth = graph_depth(&heights);
  free(heights.of);
  return depth < GRAPH_UNBOUNDED && depth <= graph->pair->depth->max_depth;
}
