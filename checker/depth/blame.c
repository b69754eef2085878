/* Says which call keeps a function from fitting its stack. */
#include "checker/depth/depth.h"

#include <string.h>

static void set_text(json_t *outcome, const char *field, char *text) {
  json_object_set_new(outcome, field, json_text(text));
  free(text);
}

static bool is_in_asm(const json_t *call) {
  return strcmp(json_field(call, "target"), "asm") == 0;
}

void blame_call(const json_t *call, json_t *outcome) {
  const json_t *callee = json_array_get(json_object_get(call, "callees"), 0);
  bool is_direct = json_is_true(json_object_get(call, "direct"));
  const char *why = json_field(call, "why");
  char *what = is_direct ? concat("this call of '", json_field(callee, "name"), "'", NULL)
                         : xstrdup(is_in_asm(call) ? "this asm" : "this call through a pointer");
  json_object_set(outcome, "call", json_object_get(call, "number"));
  set_text(outcome, "note",
           graph_added(call) ? concat(what, " keeps the frame of '", json_field(call, "caller"),
                                      "'", *why ? ": " : "", why, NULL)
                             : concat(what, " is a jump", NULL));
  free(what);
}

static const json_t *tallest_of(const json_t *heights, const json_t *call) {
  const json_t *callees = json_object_get(call, "callees");
  const json_t *tallest = json_array_get(callees, 0);
  for (size_t i = 1; i < json_array_size(callees); i++)
    if (graph_height(heights, json_array_get(callees, i)) > graph_height(heights, tallest))
      tallest = json_array_get(callees, i);
  return tallest;
}

/* Why the call is unbounded on its own account, or NULL. The caller frees it. */
static char *fault_of(const json_t *request, int side, const char *caller, const json_t *call) {
  const json_t *callees = json_object_get(call, "callees");
  if (is_in_asm(call))
    return concat("'", json_field(call, "caller"), "' has an asm that makes a call", NULL);
  if (json_is_true(json_object_get(call, "open")))
    return concat(
        "'", json_field(call, "caller"),
        "' calls through a pointer that is not read from a constant table, and may hold any "
        "function",
        NULL);
  for (size_t i = 0; i < json_array_size(callees); i++) {
    const json_t *callee = json_array_get(callees, i);
    const char *function = json_field(callee, "function");
    if (*function && !graph_calls(request, side, function))
      return concat("the code of '", json_field(callee, "name"), "' is not known", NULL);
    json_t *reached = graph_added(call) ? graph_reached(request, side, function) : NULL;
    bool recurs = json_object_get(reached, caller) != NULL;
    json_decref(reached);
    const char *unsupported = json_field(call, "unsupported");
    if (recurs)
      return concat("'", json_field(call, "caller"), "' is recursive, and ",
                    *unsupported ? "its arguments cannot be followed past "
                                 : "no limit that is low enough was found in its arguments",
                    unsupported, NULL);
  }
  return NULL;
}

/* Looks through the unbounded calls, each function once. */
static bool blame_unbounded(const json_t *request, int side, const char *function,
                            const json_t *heights, json_t *seen, json_t *outcome) {
  const json_t *calls =
      json_object_get(seen, function) ? NULL : graph_calls(request, side, function);
  json_object_set_new(seen, function, json_true());
  for (size_t i = 0; i < json_array_size(calls); i++) {
    const json_t *call = json_array_get(calls, i);
    const json_t *callees = json_object_get(call, "callees");
    if (graph_reach(heights, call) < GRAPH_UNBOUNDED)
      continue;
    char *fault = fault_of(request, side, function, call);
    if (fault) {
      set_text(outcome, "reason", fault);
      blame_call(call, outcome);
      return true;
    }
    for (size_t j = 0; j < json_array_size(callees); j++)
      if (blame_unbounded(request, side, json_field(json_array_get(callees, j), "function"),
                          heights, seen, outcome))
        return true;
  }
  return false;
}

/* Blames the last call that takes a frame on the longest chain. */
static void blame_chain(const json_t *request, int side, const json_t *heights, json_t *outcome) {
  const char *function = graph_root(request);
  json_t *seen = json_object();
  long height = graph_depth(request, heights);
  char *chain = xstrdup(json_field(request, "function"));
  while (*function && !json_object_get(seen, function)) {
    const json_t *calls = graph_calls(request, side, function);
    const json_t *worst = json_array_get(calls, 0);
    json_object_set_new(seen, function, json_true());
    for (size_t i = 1; i < json_array_size(calls); i++)
      if (graph_reach(heights, json_array_get(calls, i)) > graph_reach(heights, worst))
        worst = json_array_get(calls, i);
    if (!worst || !graph_reach(heights, worst))
      break;
    if (graph_added(worst))
      blame_call(worst, outcome);
    function = json_field(tallest_of(heights, worst), "function");
    chain = reconcat(chain, chain, " > ", json_field(tallest_of(heights, worst), "name"), NULL);
  }
  set_text(outcome, "reason",
           xasprintf("the calls %s may take %ld frames, and no proof was found that they never do",
                     chain, height));
  free(chain);
  json_decref(seen);
}

void blame_heights(const json_t *request, int side, json_t *outcome) {
  json_t *heights = graph_heights(request, side);
  json_t *seen = json_object();
  if (!blame_unbounded(request, side, graph_root(request), heights, seen, outcome))
    blame_chain(request, side, heights, outcome);
  json_decref(seen);
  json_decref(heights);
}
