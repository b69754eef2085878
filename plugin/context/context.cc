/* The one context under which both sides of a pair are read. It joins their declarations, and adds
   what makes a proof cheaper and what limits the search. checker/prove/assumptions.c holds it
   against each snapshot's own declarations. */
#include "plugin/gimple/lower.h"

extern "C" {
#include "checker/support/json.h"

#include "limits/limits.h"
}

static json_t *json_ascii(const Text &text) {
  return json_stringn_nocheck(text.data(), text.size());
}

static Text bytes_of(const Object &object) {
  return object.constant.compare(0, 6, "table(") == 0
             ? object.constant.substr(0, object.constant.find(')'))
             : "";
}

/* Only constants of its own file can a pass come to know, or align further. */
static bool is_redeclared(const Object &before, const Object &after) {
  if (snapshot_is_source() ||
      (before.constant == after.constant && before.alignment == after.alignment))
    return false;
  return (before.is_external && after.is_external && before.size &&
          before.alignment < after.alignment) ||
         (!bytes_of(before).empty() && !bytes_of(after).empty() &&
          bytes_of(before) != bytes_of(after));
}

bool context_is_redeclared(const Snapshot &before, const Snapshot &after) {
  for (const auto &entry : after.objects) {
    auto earlier = before.objects.find(entry.first);
    if (earlier != before.objects.end() && is_redeclared(earlier->second, entry.second))
      return true;
  }
  for (const auto &entry : after.callees)
    if (callees_is_recast(entry.first, before, after))
      return true;
  return !callees_find_redeclared(before, after).empty();
}

/* Adds the declarations of one snapshot to those of another. */
static void merge(Snapshot *all, const Snapshot &more) {
  for (const auto &entry : more.objects) {
    const Object &later = entry.second;
    Object &object = all->objects.insert(entry).first->second;
    bool is_kept = is_redeclared(object, later);
    object.alignment = std::max(object.alignment, is_kept ? 0 : later.alignment);
    object.is_scoped |= later.is_scoped;
    object.is_read_only |= later.is_read_only;
    object.exposed |= later.exposed;
    object.escapes |= later.escapes;
    object.is_held |= later.is_held;
    object.addressable |= later.addressable;
    object.is_writeonly |= later.is_writeonly;
    if (!later.constant.empty() && !is_kept)
      object.constant = later.constant;
  }
  for (const auto &entry : more.tags)
    all->tags.insert(entry).first->second.is_written |= entry.second.is_written;
  all->escaped_bases.insert(more.escaped_bases.begin(), more.escaped_bases.end());
  all->choices.insert(more.choices.begin(), more.choices.end());
  all->allocations.insert(more.allocations.begin(), more.allocations.end());
  all->rehearses |= more.rehearses;
  all->moves_stack |= more.moves_stack;
  all->has_promises |= more.has_promises;
  all->uses_magnitude |= more.uses_magnitude;
  all->has_misfit |= more.has_misfit;
  all->hides_restrict |= more.hides_restrict;
  for (const auto &entry : more.callees) {
    Callee &callee = all->callees.insert(entry).first->second;
    callee.overwrites |= entry.second.overwrites;
    callee.prints &= entry.second.prints;
    callee.effect = std::max(callee.effect, entry.second.effect);
    callee.knowledge = std::max(callee.knowledge, entry.second.knowledge);
    callee.may_throw &= entry.second.may_throw;
  }
}

typedef std::set<Text> Names;

static void add_reached(const Snapshot &snapshot, const Bodies &bodies, Names *names) {
  for (const auto &entry : snapshot.objects)
    names->insert(entry.first);
  for (const auto &entry : snapshot.callees)
    if (bodies.count(entry.first) && names->insert(entry.first).second)
      add_reached(bodies.at(entry.first), bodies, names);
}

/* Those of the later snapshot, and of the bodies that only it calls: a pass has split them off. */
static Names new_objects(const Snapshot &before, const Snapshot &after, const Bodies &bodies) {
  Names reached;
  add_reached(before, bodies, &reached);
  std::vector<const Snapshot *> sources = {&after};
  for (const auto &body : bodies)
    if (!snapshot_is_source() && after.callees.count(body.first) && !reached.count(body.first))
      sources.push_back(&body.second);
  Names names;
  for (const Snapshot *source : sources)
    for (const auto &entry : source->objects)
      if (!before.objects.count(entry.first) && (source == &after || !reached.count(entry.first)))
        names.insert(entry.first);
  return names;
}

static size_t occurrences(const Text &text, const Text &part) {
  size_t count = 0;
  for (size_t at = 0; (at = text.find(part, at)) != Text::npos; at++)
    count++;
  return count;
}

static bool only_clobbers(const Snapshot &snapshot, const Text &name) {
  return !snapshot.objects.count(name) ||
         occurrences(snapshot.program, "address(" + name + ")") ==
             occurrences(snapshot.program, "clobber(place(" + name + ",");
}

/* A local that the pass has copied may be put where the one that it replaces was. Gives the name of
   that one, or the object's own. */
static Text model_of(const Objects &objects, const Text &name, const Names &added,
                     const Snapshot &after) {
  const Object &object = objects.at(name);
  std::vector<Text> models;
  if (added.count(name))
    for (const auto &other : objects)
      if (other.second.is_local && other.second.original == object.original &&
          other.second.size == object.size && !added.count(other.first) &&
          only_clobbers(after, other.first))
        models.push_back(other.first);
  return models.size() == 1 && objects.at(models[0]).exposed ? models[0] : name;
}

static Text describe_objects(const Objects &objects, const std::map<Text, Text> &models,
                             const Names &added, const Snapshot &after, Text *redeclared,
                             json_t *request) {
  std::vector<Text> names;
  std::vector<Text> private_names;
  json_t *list = json_array();
  Text text;
  bool has_moved = false;
  for (const auto &entry : objects) {
    const Object &object = entry.second;
    const Text &model = models.count(entry.first) ? models.at(entry.first) : entry.first;
    size_t number =
        1 +
        (model == entry.first ? names.size() : std::distance(objects.begin(), objects.find(model)));
    Text storage = objects_storage(object);
    names.push_back(entry.first);
    if (storage == "local" || (storage == "global" && !object.is_public))
      private_names.push_back(entry.first);
    bool is_copy = entry.first[1] == 'o' && entry.first != "'o" + text_int(object.original);
    has_moved |= (storage == "local" || (is_copy && object.exposed)) && model == entry.first &&
                 added.count(model);
    uint64_t alignment = objects.at(model).alignment;
    text += declarations_object(entry.first, object, number, alignment);
    auto later = after.objects.find(entry.first);
    if (later != after.objects.end() && !object.constant.empty() &&
        is_redeclared(object, later->second))
      *redeclared += declarations_object(entry.first, later->second, number, alignment);
    json_array_append_new(
        list, json_pack("{s:o,s:O*,s:O*}", "name", json_text(object.source_name.c_str()), "initial",
                        object.initial, "layout", storage == "own" ? NULL : object.layout));
  }
  json_object_set_new(request, "objects", list);
  /* A new local or label has another address than whatever it replaces, which is no fault. */
  if (has_moved && !json_object_get(request, "moved"))
    json_object_set_new(request, "refutable", json_false());
  return text + "'objects|->" + text_list(names) + ",\n'private|->" + text_list(private_names) +
         ",\n";
}

/* A constant in shared memory slows every proof about memory, so it is kept for those that need it.
 */
static Text describe_addressable(const Objects &objects, const Snapshot &before,
                                 const Snapshot &after, bool has_bodies) {
  bool is_small = before.size < SMALL_FUNCTION;
  std::map<Text, int> read_by; /* A bit for each side. */
  for (int side = 0; side < 2; side++)
    for (const auto &tag : (side ? after : before).tags)
      read_by[tag.second.provenance] |= 1 << side;
  std::vector<Text> names;
  for (const auto &entry : objects) {
    const Object &object = entry.second;
    if (!object.constant.empty() && object.size && object.exposed &&
        (has_bodies ||
         (after.objects.count(entry.first) &&
          is_redeclared(object, after.objects.at(entry.first))) ||
         read_by[entry.first] == 1 || read_by[entry.first] == 2 ||
         (object.is_held && (!after.objects.count(entry.first) || is_small))))
      names.push_back(entry.first);
  }
  return "'mirrored|->" + text_list(names);
}

/* Which objects have lifetimes. */
static Text describe_scoped(const Objects &objects, const Snapshot &before, const Snapshot &after,
                            const Bodies &bodies) {
  std::vector<Text> scoped;
  Names sides[2];
  for (int side = 0; side < 2 && snapshot_is_source(); side++)
    add_reached(side ? after : before, bodies, &sides[side]);
  for (const auto &entry : objects) {
    const Object &object = entry.second;
    bool is_seen = object.exposed && sides[0].count(entry.first) && sides[1].count(entry.first);
    if (object.is_scoped)
      scoped.push_back(
          text_list({entry.first, entry.first + "_expired", is_seen ? "true" : "false"}));
  }
  return "'scoped|->" + text_list(scoped) + ",\n" +
         (snapshot_is_source() ? "'is_source|->true,\n" : "");
}

/* `before` allows any value where the pass has chosen one, so a proof may try the likely one. */
static Text describe_choices(const Snapshot &all, const Snapshot &before, const Snapshot &after) {
  Text text;
  for (const auto &entry : all.choices) {
    bool is_made = after.choices.size() < before.choices.size() &&
                   before.choices.count(entry.first) && !after.choices.count(entry.first);
    text += entry.first + "|->[" + (is_made ? entry.second : "") + "],\n";
  }
  return text;
}

/* `own` is as the body declares it. Its namesake in the other file may be a local of another kind.
 */
static bool ends_with_call(const Object &own, const Object &joined) {
  return snapshot_is_source() && own.is_local && !own.is_scoped && joined.exposed;
}

/* A callee's own locals start afresh in each call, and its parameters end with it. Its other locals
   end where it says so, or with an exception. Under `compare`, none outlives the call. */
static json_t *describe_body(const Objects &objects, const Snapshot &body) {
  std::vector<Text> prologue;
  std::vector<Text> epilogue;
  std::vector<Text> cleanup;
  for (const auto &entry : body.objects) {
    const Object &object = objects.at(entry.first);
    if (!object.is_local)
      continue;
    Text place = text_node(
        "place", {entry.first, text_node("address", {entry.first}), "0#64", "1", "'untyped"});
    Text clobber = text_node("clobber", {place, text_bits(object.size, 64)});
    (object.exposed ? cleanup : prologue).push_back(clobber);
    bool ends = ends_with_call(entry.second, object);
    if (ends || (object.exposed && entry.second.is_parameter))
      epilogue.push_back(clobber);
    if (ends) {
      prologue.push_back(text_node("alive", {entry.first}));
      epilogue.push_back(text_node("expired", {entry.first}));
      cleanup.insert(cleanup.end() - 1, prologue.back());
      cleanup.push_back(epilogue.back());
    }
  }
  bool is_library = body.program[0] != '{';
  json_t *widths = is_library ? NULL : json_array();
  for (const Parameter &parameter : body.parameters)
    json_array_append_new(widths, json_integer(parameter.width));
  static const char *const claims[] = {NULL, "pure", "const"};
  return json_pack("{s:o*,s:s*,s:o*,s:o*,s:o,s:s,s:s,s:s}", "widths", widths, "claims",
                   claims[body.claimed], "variadic", body.is_variadic ? json_true() : NULL,
                   "unfolded", body.is_unfolded ? json_true() : NULL, "program",
                   json_ascii(body.program), "prologue", text_list(prologue).c_str(), "epilogue",
                   text_list(epilogue).c_str(), "cleanup", text_list(cleanup).c_str());
}

static json_t *describe_parameters(const std::vector<Parameter> &parameters) {
  json_t *list = json_array();
  for (const Parameter &parameter : parameters) {
    json_array_append_new(list, json_pack("{s:o,s:O*,s:s,s:i,s:O*}", "name",
                                          json_text(parameter.source_name.c_str()), "layout",
                                          parameter.layout, "kind", parameter.kind, "width",
                                          parameter.width, "restricted",
                                          parameter.is_restricted ? json_true() : NULL));
  }
  return list;
}

/* Gives the model of each shared local, and makes that the provenance of the accesses to it. */
static std::map<Text, Text> join_models(Snapshot *all, const Names &added, const Snapshot &after) {
  std::map<Text, Text> models;
  for (const auto &entry : all->objects)
    if (entry.second.is_local && entry.second.exposed)
      models[entry.first] = model_of(all->objects, entry.first, added, after);
  for (auto &entry : all->tags)
    if (models.count(entry.second.provenance))
      entry.second.provenance = models.at(entry.second.provenance);
  return models;
}

static size_t count_writes(const Snapshot &snapshot) {
  size_t count = 0;
  for (const char *statement : {"store(", "store_when(", "fill(", "copy(", "move(", "clear_block("})
    count += occurrences(snapshot.program, statement);
  return count;
}

/* That a released block is dead slows a proof, and helps only if writes to it are gone. */
static bool may_drop_stores(const Snapshot &all, const Snapshot &before, const Snapshot &after) {
  for (const auto &entry : all.callees)
    if (entry.second.effect == EFFECT_RELEASING && !callees_is_operator(entry.first))
      return count_writes(after) < count_writes(before);
  return false;
}

static Text describe_reach(const Snapshot &all, const Snapshot &before, const Snapshot &after,
                           const Bodies &bodies, const std::map<Text, Text> &models,
                           bool has_one_activation) {
  return "'beyond|->" +
         (has_one_activation ? escapes_describe(all, before, after, bodies, models) : "[]") +
         ",\n'drops_stores|->" +
         (has_one_activation && may_drop_stores(all, before, after) ? "true" : "false") + ",\n" +
         allocations_describe(all, before, after, has_one_activation && bodies.empty());
}

static void describe_targets(const Objects &objects, const std::vector<Text> &callees,
                             json_t *request) {
  json_t *targets = json_array();
  for (const Text &callee : callees) {
    auto object = objects.find("'o" + callee.substr(2));
    if (object != objects.end() && object->second.exposed &&
        json_array_size(targets) < MAX_CALL_TARGETS)
      json_array_append_new(targets, json_pack("{s:s,s:s}", "callee", callee.c_str() + 1, "object",
                                               object->first.c_str() + 1));
  }
  if (json_array_size(targets))
    json_object_set(request, "targets", targets);
  json_decref(targets);
}

/* In a rehearsal, a call through a pointer may go to any function that has a body. */
static void describe_all_targets(const Objects &objects, const Bodies &bodies, json_t *request) {
  json_t *targets = json_array();
  for (const auto &entry : objects) {
    Text callee = "'f" + entry.first.substr(2);
    if (entry.second.is_function && entry.second.exposed && bodies.count(callee))
      json_array_append_new(targets, json_pack("{s:s,s:s}", "callee", callee.c_str() + 1, "object",
                                               entry.first.c_str() + 1));
  }
  json_object_set_new(request, "targets", targets);
}

void context_describe(const Snapshot &before, const Snapshot &after, const Bodies &bodies,
                      json_t *request, bool has_one_activation) {
  Snapshot all = {};
  merge(&all, before);
  for (const auto &body : bodies)
    merge(&all, body.second);
  for (const auto &entry : after.tags)
    if (!all.tags.count(entry.first))
      all.tags.insert(entry).first->second.is_new = true;
  merge(&all, after);
  for (const Text &name : callees_find_redeclared(before, after))
    all.callees[name] = before.callees.at(name);
  obstacles_describe(before, after, bodies, request);
  for (const auto &body : bodies)
    for (const auto &entry : body.second.objects)
      all.objects.at(entry.first).is_scoped |=
          ends_with_call(entry.second, all.objects.at(entry.first));
  /* A callee's parameters can point to its caller's locals, and be based on its restrict bases. */
  for (auto &entry : all.tags)
    if (!bodies.empty()) {
      entry.second.is_incoming = false;
      entry.second.restrict_base = 0;
    }
  for (auto &entry : all.objects)
    entry.second.escapes |= entry.second.exposed && !bodies.empty();
  Names added = new_objects(before, after, bodies);
  std::map<Text, Text> models = join_models(&all, added, after);
  json_object_set_new(request, "parameters", describe_parameters(before.parameters));
  Text redeclared = callees_redeclared(before, after);
  Text context =
      "{" + tags_describe(all) +
      describe_reach(all, before, after, bodies, models, has_one_activation) +
      callees_describe(all, before, after, request) + describe_choices(all, before, after) +
      refutable_describe(all, before, after, bodies, request) + declarations_extents(all.objects) +
      describe_scoped(all.objects, before, after, bodies) +
      describe_objects(all.objects, models, added, after, &redeclared, request) +
      describe_addressable(all.objects, before, after, !bodies.empty()) + "}";
  if (!redeclared.empty())
    json_object_set_new(request, "redeclared",
                        json_ascii("{" + redeclared.substr(0, redeclared.rfind(',')) + "}"));
  if (all.rehearses)
    describe_all_targets(all.objects, bodies, request);
  else if (has_one_activation && (!bodies.empty() || before.callees.count("'indirect")))
    describe_targets(all.objects, bodies_find_targets(before, after, bodies), request);
  json_t *described = json_object();
  for (const auto &body : bodies)
    json_object_set_new(described, body.first.c_str() + 1, describe_body(all.objects, body.second));
  json_object_update_new(
      request, json_pack("{s:o,s:o,s:o,s:o,s:s}", "before", json_ascii(before.program), "after",
                         json_ascii(after.program), "context", json_ascii(context), "bodies",
                         described, "result", before.result_kind));
}

json_t *context_describe_alone(const Snapshot &snapshot) {
  json_t *request = json_object();
  context_describe(snapshot, snapshot, {}, request);
  json_t *text = json_ascii("[" + snapshot.program + "," + json_field(request, "context") + "]");
  json_decref(request);
  return text;
}
