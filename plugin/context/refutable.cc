/* What the search for a counterexample may do on a pair, given all that GCC or the author may know.
 */
#include "plugin/gimple/lower.h"

static bool is_named(const char *pass, std::initializer_list<const char *> names) {
  for (const char *name : names)
    if (pass && strcmp(pass, name) == 0)
      return true;
  return false;
}

/* A body's restricted parameters say something of its caller's pointers. */
static bool has_unseen_restrict(const Snapshot &all, const Bodies &bodies) {
  for (const auto &body : bodies)
    for (const Parameter &parameter : body.second.parameters)
      if (parameter.is_restricted)
        return true;
  return all.hides_restrict;
}

/* Whether the inliner may have used a body that does not take the place of its calls. */
static bool hides_inlining(const Snapshot &before, const Snapshot &after, const Bodies &bodies) {
  for (const auto &entry : before.callees)
    if (entry.second.function && !bodies.count(entry.first) && after.callees.count(entry.first) &&
        after.callees.at(entry.first).sites != entry.second.sites)
      return true;
  return false;
}

/* Any one magnitude will do, if the pass has left alone every call that gives one. */
static bool keeps_comparisons(const Snapshot &all, const Snapshot &before, const Snapshot &after,
                              bool inlines) {
  for (const auto &entry : all.callees) {
    auto sites_in = [&](const Snapshot &side) {
      return side.callees.count(entry.first) ? side.callees.at(entry.first).sites : 0;
    };
    if (entry.second.library && sites_in(before) != sites_in(after))
      return false;
  }
  return !inlines && !snapshot_is_source();
}

static void let_overlap(const std::vector<Parameter> &parameters, json_t *list) {
  for (size_t later = 0; later < parameters.size(); later++)
    for (size_t i = later; i-- > 0;) {
      const Parameter &a = parameters[i];
      const Parameter &b = parameters[later];
      if (a.pointee_size && b.pointee_size && !a.is_restricted && !b.is_restricted &&
          alias_sets_conflict_p(a.pointee, b.pointee))
        json_object_update_new(
            json_array_get(list, later),
            json_pack("{s:i,s:I}", "like", (int)i, "stride", (json_int_t)b.pointee_size));
    }
}

static json_t *describe_bounds(const Snapshot &snapshot) {
  json_t *bounds = snapshot.bounds.empty() ? NULL : json_array();
  for (const LoopBound &bound : snapshot.bounds)
    json_array_append_new(bounds, json_pack("[s,s,I]", text_numbered("b", bound.head).c_str(),
                                            text_numbered("b", bound.latch).c_str(),
                                            (json_int_t)bound.most));
  return bounds;
}

Text refutable_describe(const Snapshot &all, const Snapshot &before, const Snapshot &after,
                        const Bodies &bodies, json_t *request) {
  const char *pass = json_string_value(json_object_get(request, "pass"));
  bool inlines = is_named(pass, {"einline", "fnsplit", "inline"});
  /* An author may know that two texts of assembly do the same. */
  if (all.has_promises || (inlines && (all.has_misfit || hides_inlining(before, after, bodies))) ||
      (snapshot_is_source() && before.assembly != after.assembly))
    json_object_set_new(request, "refutable", json_false());
  /* These are early forms of the bodies, with dead code that GCC no longer counts. */
  if (!bodies.empty() && !inlines && !snapshot_is_source())
    json_object_set_new(request, "stale_bodies", json_true());
  json_object_set_new(request, "bounds", describe_bounds(before));
  Text signs = all.uses_magnitude && !keeps_comparisons(all, before, after, inlines)
                   ? ""
                   : "'tests_signs|->true,\n";
  if (all.rehearses)
    signs += "'rehearses|->true,\n";
  if (has_unseen_restrict(all, bodies))
    return signs;
  let_overlap(before.parameters, json_object_get(request, "parameters"));
  std::vector<Text> restricted;
  std::vector<Text> read_only;
  for (size_t i = 0; i < before.parameters.size(); i++)
    if (before.parameters[i].is_restricted)
      restricted.push_back(text_int((int64_t)i));
  for (const auto &entry : all.objects)
    if (entry.second.is_read_only && entry.second.constant.empty())
      read_only.push_back(entry.first);
  return signs + "'callees_write|->true,\n'restricted|->" + text_list(restricted) +
         ",\n'read_only|->" + text_list(read_only) + ",\n";
}
