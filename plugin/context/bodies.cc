/* Chooses the callees whose bodies take the place of their calls. */
#include "plugin/gimple/lower.h"

#include "limits/limits.h"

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
  body.size = 1;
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
  const Snapshot *body = callee.library && !callee.is_rehearsed ? library_body(callee.library)
                         : callee.function                      ? body_of(callee.function)
                                                                : NULL;
  return body && body->is_plain && !body->is_variadic && body->unsupported.empty() ? body : NULL;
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
  census->size += depth < BODIES_NESTING ? std::abs(times) * snapshot.size : +BODIES_SIZE;
  for (const auto &entry : snapshot.callees) {
    if (census->size >= BODIES_SIZE)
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
    if (census.size >= BODIES_SIZE || (next && bodies->count(*next))) {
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
  size_t size = before.size + after.size;
  /* A body would hide how it is called and declared. */
  if (size > BODIES_CALLER_SIZE || before.has_misfit || after.has_misfit ||
      before.passings != after.passings || !callees_find_redeclared(before, after).empty())
    return bodies;
  std::map<Text, bool> tried;
  for (bool grew = true; grew;) {
    grew = false;
    for (const auto &entry : take_census(before, after, bodies).callees) {
      const Snapshot *body =
          tried.insert({entry.first, true}).second ? usable_body(entry.second) : NULL;
      if (!body || body->size > BODIES_SMALL_SIZE)
        continue;
      bodies[entry.first] = *body;
      if (take_census(before, after, bodies).size > size + BODIES_SMALL_SIZE)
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

/* The bodies of a rehearsal, as they are gathered. */
struct Cast {
  Bodies bodies;
  std::map<Text, size_t> sizes; /* With their callees put in. 0 for those that are left as calls. */
  std::set<Text> open, recursive;
  size_t total;
};

static bool has_restricted(const Snapshot &body) {
  return std::any_of(body.parameters.begin(), body.parameters.end(),
                     [](const Parameter &parameter) { return parameter.is_restricted; });
}

static size_t enlist_callees(Cast *cast, const Snapshot &caller);

/* A body that GCC does not look into is still one thing that the callee may do. */
static size_t enlist(Cast *cast, const Text &name, const Callee &callee) {
  if (cast->open.count(name))
    cast->recursive.insert(name);
  if (!cast->sizes.emplace(name, 0).second)
    return cast->sizes[name];
  unsigned function = callee.function ? callee.function : callee.definition;
  const Snapshot *body = callee.library ? library_body(callee.library)
                         : function     ? body_of(function)
                                        : NULL;
  /* A hidden parameter, which is restricted, comes after the variable arguments. */
  if (!body || !body->is_plain || !body->unsupported.empty() || body->has_promises ||
      (body->is_variadic && has_restricted(*body)) || cast->open.size() >= BODIES_NESTING ||
      cast->total + body->size > REHEARSAL_SIZE)
    return 0;
  cast->total += body->size;
  cast->open.insert(name);
  size_t size = enlist_callees(cast, *body);
  cast->open.erase(name);
  if (size > BODIES_SIZE || cast->recursive.count(name))
    return 0;
  cast->bodies[name] = *body;
  return cast->sizes[name] = size;
}

static size_t enlist_callees(Cast *cast, const Snapshot &caller) {
  size_t size = caller.size;
  for (const auto &entry : caller.callees)
    size += entry.second.calls * enlist(cast, entry.first, entry.second);
  return size;
}

/* Adds the functions whose addresses the code may come by, and gives the start that they need. */
static Snapshot enlist_targets(Cast *cast, function *fn, const Snapshot &before,
                               const Snapshot &after) {
  std::set<Text> seen;
  Snapshot start = {};
  start.rehearses = true;
  for (size_t known = SIZE_MAX; known != seen.size();) {
    known = seen.size();
    std::vector<const Snapshot *> sources = {&before, &after, &start};
    for (const auto &body : cast->bodies)
      sources.push_back(&body.second);
    bool has_indirect = false;
    for (const Snapshot *source : sources)
      has_indirect |= source->callees.count("'indirect") || source->callees.count("'indirect_0");
    Objects news;
    for (const Snapshot *source : sources)
      for (const auto &entry : source->objects)
        if ((entry.second.is_function ? entry.second.exposed && has_indirect
                                      : entry.second.starts_with_address) &&
            seen.size() < REHEARSAL_TARGETS && seen.insert(entry.first).second)
          news.insert(entry);
    for (const auto &entry : news) {
      unsigned uid = strtoul(entry.first.c_str() + strlen("'o"), NULL, 10);
      if (entry.second.is_function)
        enlist(cast, text_numbered("'f", uid), {EFFECT_WRITING, KNOWS_NOTHING, true, uid, 0, NULL});
      else
        initializers_store_addresses(fn, uid, &start);
    }
  }
  start.program = "[" + start.program + "]";
  return start;
}

static bool has_rehearsed(const Snapshot &snapshot) {
  for (const auto &entry : snapshot.callees)
    if (entry.second.is_rehearsed)
      return true;
  return false;
}

Bodies bodies_of_rehearsal(tree function, const Snapshot &before, const Snapshot &after) {
  /* Code that takes no input goes far only with its real callees, and only a body can show that
     a new declaration is false. */
  bool is_closed =
      before.parameters.empty() || (DECL_NAME(function) && MAIN_NAME_P(DECL_NAME(function)));
  if (!is_closed && !context_is_redeclared(before, after) && !has_rehearsed(before) &&
      !has_rehearsed(after))
    return {};
  Cast cast = {};
  cast.sizes[text_numbered("'f", DECL_UID(function))] = 0;
  if (std::max(enlist_callees(&cast, before), enlist_callees(&cast, after)) > 2 * BODIES_SIZE)
    return {};
  Snapshot start = enlist_targets(&cast, DECL_STRUCT_FUNCTION(function), before, after);
  std::vector<Text> redeclared = callees_find_redeclared(before, after);
  for (const auto &entry : after.callees) {
    auto body = cast.bodies.find(entry.first);
    bool is_new = std::count(redeclared.begin(), redeclared.end(), entry.first)
                      ? entry.second.purity > before.callees.at(entry.first).purity
                      : callees_is_recast(entry.first, before, after);
    /* A result that is built in place is no side effect. */
    if (is_new && body != cast.bodies.end() && !has_restricted(body->second))
      body->second.claimed = entry.second.purity;
  }
  cast.bodies["'start"] = start;
  return cast.bodies;
}
