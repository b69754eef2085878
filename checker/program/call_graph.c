/* The derived rule Heights (docs/stack.md). */
#include "checker/program/call_graph.h"

#include "lctrs-core/query/query.h"

#include <string.h>

const char *graph_root(const json_t *request) {
  const char *self = json_string_value(json_array_get(json_object_get(request, "self"), 0));
  return self ? self : "root";
}

const json_t *graph_calls(const json_t *request, int side, const char *function) {
  const json_t *after = json_object_get(request, "calls_after");
  return after && side == RIGHT && strcmp(function, graph_root(request)) == 0
             ? after
             : json_object_get(json_object_get(request, "calls"), function);
}

unsigned graph_added(const json_t *call) {
  return !json_is_true(json_object_get(call, "tail"));
}

unsigned graph_height(const json_t *heights, const json_t *callee) {
  if (!json_object_get(callee, "function"))
    return 1;
  const json_t *height = json_object_get(callee, "height");
  height = height ? height : json_object_get(heights, json_field(callee, "function"));
  return height ? (unsigned)json_integer_value(height) : GRAPH_UNBOUNDED;
}

unsigned graph_reach(const json_t *heights, const json_t *call) {
  const json_t *callees = json_object_get(call, "callees");
  unsigned most = json_is_true(json_object_get(call, "open")) ? GRAPH_UNBOUNDED : 1;
  for (size_t i = 0; i < json_array_size(callees); i++) {
    unsigned height = graph_height(heights, json_array_get(callees, i));
    most = height > most ? height : most;
  }
  return most == GRAPH_UNBOUNDED ? most : most - 1 + graph_added(call);
}

/* Heights only rise, and the result is a fixed point. With no cycle through a call that takes a
   frame, it is reached within as many rounds as there are functions. */
json_t *graph_heights(const json_t *request, int side) {
  const json_t *known = json_object_get(request, "heights");
  json_t *functions = json_object_get(request, "calls");
  json_t *heights = json_object();
  const char *name = NULL;
  json_t *calls = NULL;
  json_object_foreach (functions, name, calls) {
    const json_t *given = json_object_get(known, name);
    json_object_set_new(heights, name, json_integer(given ? json_integer_value(given) : 1));
  }
  bool changed = true;
  for (size_t round = 0; changed; round++) {
    changed = false;
    json_object_foreach (functions, name, calls) {
      const json_t *own = json_object_get(known, name) ? NULL : graph_calls(request, side, name);
      json_t *height = json_object_get(heights, name);
      for (size_t i = 0; i < json_array_size(own); i++) {
        unsigned needed = 1 + graph_reach(heights, json_array_get(own, i));
        if (needed <= json_integer_value(height) || json_integer_value(height) == GRAPH_UNBOUNDED)
          continue;
        bool is_endless = needed > GRAPH_UNBOUNDED || round > json_object_size(functions);
        json_integer_set(height, is_endless ? GRAPH_UNBOUNDED : needed);
        changed = true;
      }
    }
  }
  return heights;
}

long graph_depth(const json_t *request, const json_t *heights) {
  long height = json_count(heights, graph_root(request));
  return height > 0 && height < GRAPH_UNBOUNDED
             ? height - json_is_true(json_object_get(request, "inlined"))
             : GRAPH_UNBOUNDED;
}

bool graph_fits(const json_t *request, int side) {
  json_t *heights = graph_heights(request, side);
  long depth = graph_depth(request, heights);
  json_decref(heights);
  return depth < GRAPH_UNBOUNDED && depth <= json_count(request, "max_depth");
}

static void add_reached(const json_t *request, int side, const char *function, json_t *reached) {
  const json_t *calls = graph_calls(request, side, function);
  for (size_t i = 0; i < json_array_size(calls); i++) {
    const json_t *callees = json_object_get(json_array_get(calls, i), "callees");
    for (size_t j = 0; j < json_array_size(callees); j++) {
      const char *callee = json_field(json_array_get(callees, j), "function");
      if (!*callee || json_object_get(reached, callee))
        continue;
      json_object_set_new(reached, callee, json_true());
      add_reached(request, side, callee, reached);
    }
  }
}

json_t *graph_reached(const json_t *request, int side, const char *function) {
  json_t *reached = json_object();
  add_reached(request, side, function, reached);
  return reached;
}
