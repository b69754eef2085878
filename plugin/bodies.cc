/* Chooses the callees whose bodies take the place of their calls. */
#include "plugin/snapshot.h"

/* In characters of program text. A statement takes about 50. */
enum { MAX_CHANGED_SIZE = 400000, MAX_CALLER_SIZE = 60000, MAX_SMALL_SIZE = 16000, MAX_DEPTH = 12 };

static std::map<unsigned, Snapshot> kept, inlinable; /* By DECL_UID. */

void bodies_keep(function *fn) {
  if (snapshot_is_possible(fn) && !kept.count(DECL_UID(fn->decl)))
    kept[DECL_UID(fn->decl)] = snapshot_take(fn, Snapshot());
}

void bodies_keep_callees(function *fn) {
  inlinable.clear();
  const cgraph_node *node = cgraph_node::get(fn->decl);
  for (const cgraph_edge *call = node ? node->callees : NULL; call; call = call->next_callee) {
    tree callee = call->callee->ultimate_alias_target()->decl;
    if (snapshot_is_possible(DECL_STRUCT_FUNCTION(callee)) && !inlinable.count(DECL_UID(callee)))
      inlinable[DECL_UID(callee)] = snapshot_take(DECL_STRUCT_FUNCTION(callee), Snapshot());
  }
}

static const Snapshot *library_body(const char *name) {
  static std::map<Text, Snapshot> known;
  Snapshot &body = known[name];
  body.program = name;
  body.is_plain = true;
  return &body;
}

/* Passes on one function leave the others alone, and an earlier form of a body is as good. */
static const Snapshot *body_of(unsigned function) {
  if (kept.count(function))
    return &kept[function];
  auto entry = inlinable.emplace(function, Snapshot());
  cgraph_node *node = NULL;
  if (entry.second)
    FOR_EACH_FUNCTION(node)
  if (DECL_UID(node->decl) == function && snapshot_is_possible(DECL_STRUCT_FUNCTION(node->decl)))
    entry.first->second = snapshot_take(DECL_STRUCT_FUNCTION(node->decl), Snapshot());
  return &entry.first->second;
}

/* NULL if there is none that can take the place of a call. */
static const Snapshot *usable_body(const Callee &callee) {
  const Snapshot *body = callee.library    ? library_body(callee.library)
                         : callee.function ? body_of(callee.function)
                                           : NULL;
  return body && body->is_plain && body->unsupported.empty() ? body : NULL;
}

/* The calls that remain once bodies are put in. */
struct Census {
  std::map<Text, Callee> callees;
  std::map<Text, int64_t> calls;
  std::map<Text, unsigned> depths;
  size_t size;
};

static void count(const Snapshot &snapshot, const Bodies &bodies, int64_t times, unsigned depth,
                  Census *census) {
  census->size += depth < MAX_DEPTH ? std::abs(times) * snapshot.program.size() : +MAX_CHANGED_SIZE;
  for (const auto &entry : snapshot.callees) {
    if (census->size >= MAX_CHANGED_SIZE)
      return;
    auto body = bodies.find(entry.first);
    if (body != bodies.end() && (!body->second.is_unfolded || (depth == 0 && times > 0))) {
      count(bodies.at(entry.first), bodies, times * entry.second.calls, depth + 1, census);
      continue;
    }
    census->callees.insert(entry);
    census->calls[entry.first] += times * entry.second.calls;
    unsigned &least = census->depths.insert({entry.first, depth}).first->second;
    least = std::min(least, depth);
  }
}

/* Calls before the pass count as positive, and those after it as negative. */
static Census take_census(const Snapshot &before, const Snapshot &after, const Bodies &bodies) {
  Census census = {};
  count(before, bodies, 1, 0, &census);
  count(after, bodies, -1, 0, &census);
  return census;
}

static Text obstacle_in(const Snapshot &body) {
  if (body.program.empty())
    return "a callee whose body is gone";
  return body.unsupported.empty()
             ? "a callee that uses its own frame or variable arguments"
             : "a callee with " + body.unsupported.substr(0, body.unsupported.rfind(" at line "));
}

static bool leads_to(const Snapshot &body, const Text &name, std::set<Text> *seen) {
  for (const auto &entry : body.callees)
    if (entry.first == name || (entry.second.function && seen->insert(entry.first).second &&
                                leads_to(*body_of(entry.second.function), name, seen)))
      return true;
  return false;
}

/* Inlining a recursive callee may leave as many calls of it as there were. They are others. */
static void unfold_recursive_callees(const Snapshot &before, const Snapshot &after,
                                     Bodies *bodies) {
  for (const auto &entry : before.callees) {
    auto later = after.callees.find(entry.first);
    if (later == after.callees.end() || later->second.sites == entry.second.sites)
      continue;
    const Snapshot *body = entry.second.function ? usable_body(entry.second) : NULL;
    std::set<Text> seen;
    if (body && leads_to(*body, entry.first, &seen))
      ((*bodies)[entry.first] = *body).is_unfolded = true;
  }
}

Text bodies_of_changed_calls(const Snapshot &before, const Snapshot &after, Bodies *bodies) {
  unfold_recursive_callees(before, after, bodies);
  for (;;) {
    Census census = take_census(before, after, *bodies);

    /* Calls that were lost come first: those that were gained are mostly from their bodies. */
    const Text *next = NULL;
    unsigned best = UINT_MAX;
    for (const auto &entry : census.calls) {
      unsigned rank = census.depths[entry.first] * 2 + (entry.second < 0);
      if (entry.second && census.callees[entry.first].function && rank < best) {
        best = rank;
        next = &entry.first;
      }
    }
    if (census.size >= MAX_CHANGED_SIZE || (next && bodies->count(*next))) {
      bodies->clear();
      return "callees that are recursive or too large";
    }
    const Snapshot *body = next ? usable_body(census.callees[*next]) : NULL;
    if (!body)
      return next ? obstacle_in(*body_of(census.callees[*next].function)) : "";
    (*bodies)[*next] = *body;
  }
}

Bodies bodies_of_small_callees(const Snapshot &before, const Snapshot &after) {
  Bodies bodies;
  size_t size = before.program.size() + after.program.size();
  /* A body would hide how it is called and declared. */
  if (size > MAX_CALLER_SIZE || before.has_misfit || after.has_misfit ||
      before.passings != after.passings || !callees_find_redeclared(before, after).empty())
    return bodies;
  std::map<Text, bool> tried;
  for (bool grew = true; grew;) {
    grew = false;
    for (const auto &entry : take_census(before, after, bodies).callees) {
      const Snapshot *body =
          tried.insert({entry.first, true}).second ? usable_body(entry.second) : NULL;
      if (!body || body->program.size() > MAX_SMALL_SIZE)
        continue;
      bodies[entry.first] = *body;
      if (take_census(before, after, bodies).size > size + MAX_SMALL_SIZE)
        bodies.erase(entry.first);
      else
        grew = true;
    }
  }
  return bodies;
}

std::vector<Text> bodies_find_targets(const Snapshot &before, const Snapshot &after,
                                      const Bodies &bodies) {
  std::vector<Text> names;
  if (take_census(before, after, bodies).calls["'indirect"] > 0)
    for (const auto &entry : after.callees)
      if (entry.second.calls > snapshot_calls(before, entry.first))
        names.push_back(entry.first);
  return names;
}
