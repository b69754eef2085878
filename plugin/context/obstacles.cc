/* What the rules do not see of a pair. */
#include "plugin/gimple/lower.h"

extern "C" {
#include "checker/support/json.h"
}

/* A function, and the bodies that take the place of its calls. */
typedef std::vector<const Snapshot *> Side;

static void gather(const Snapshot &snapshot, const Bodies &bodies, Side *side) {
  if (std::find(side->begin(), side->end(), &snapshot) != side->end())
    return;
  side->push_back(&snapshot);
  for (const auto &entry : snapshot.callees)
    if (bodies.count(entry.first))
      gather(bodies.at(entry.first), bodies, side);
}

static bool may_be_within(alias_set_type part, alias_set_type whole) {
  return whole && (part == whole || alias_set_subset_of(part, whole));
}

/* To GCC, a struct that has a byte in it holds every type. An author cannot count on that. */
static bool is_within(alias_set_type part, alias_set_type whole) {
  return may_be_within(part, whole) &&
         (!snapshot_is_source() || part == whole || !alias_set_subset_of(0, whole) ||
          types_has_member(whole, part));
}

static bool is_same_step(const Field &a, const Field &b) {
  return a.record == b.record && a.first == b.first && a.end == b.end;
}

/* Whether the new access says no more about the type of its object than the old one. A pass may
   name the struct around a field. */
static bool covers(const Tag &old, const Tag &next) {
  if (!snapshot_is_source())
    return is_within(next.access_set, old.access_set) || is_within(old.access_set, next.access_set);
  if (old.is_direct)
    return old.provenance == next.provenance && is_within(next.access_set, old.access_set);
  if (is_within(next.base_set, old.access_set) ||
      (next.base_set == 0 && is_within(next.access_set, old.access_set)))
    return true;
  return old.base_set == next.base_set &&
         (next.access_set == old.access_set || is_within(next.access_set, old.access_set)) &&
         (next.path.empty() ||
          (old.path.size() <= next.path.size() && !old.path.empty() &&
           std::equal(old.path.begin(), old.path.end(), next.path.begin(), is_same_step)));
}

/* Whether another function may reach the same bytes through another type. */
static bool needs_cover(const Snapshot &snapshot, const Text &name, const Tag &tag) {
  if (!(tag.access_set || (snapshot_is_source() && tag.base_set)) || name == "'errno")
    return false;
  if (tag.provenance.empty())
    return snapshot_is_source() || !tag.is_written;
  const Object &object = snapshot.objects.at(tag.provenance);
  return snapshot_is_source() && object.constant.empty() && (object.exposed || !object.is_local) &&
         !is_within(tag.access_set ? tag.access_set : tag.base_set, object.declared_set);
}

static bool is_covered(const Side &old, const Text &name, const Tag &tag) {
  for (const Snapshot *snapshot : old)
    if (snapshot->tags.count(name))
      return true;
  for (const Snapshot *snapshot : old)
    for (const auto &entry : snapshot->tags)
      if (entry.first != "'errno" && covers(entry.second, tag))
        return true;
  return false;
}

/* Whether the access may be to a variable of its type whose address this version takes. */
static bool suits_a_variable(const Side &side, const Tag &tag) {
  for (const Snapshot *snapshot : side)
    for (const auto &entry : snapshot->objects)
      if (entry.second.exposed && is_within(tag.base_set, entry.second.declared_set))
        return tag.provenance.empty();
  return false;
}

/* An access through another type lets a caller that inlines the function move its own. */
static bool uses_new_type(const Side &old, const Side &next) {
  for (const Snapshot *snapshot : next)
    for (const auto &entry : snapshot->tags)
      if (needs_cover(*snapshot, entry.first, entry.second) &&
          !is_covered(old, entry.first, entry.second) &&
          ((snapshot == next[0] && entry.second.is_incoming) ||
           !suits_a_variable(next, entry.second)))
        return true;
  return false;
}

static std::vector<TypeUse> types_of(const Side &side) {
  std::map<std::tuple<Text, alias_set_type, bool, bool>, TypeUse> distinct;
  for (const Snapshot *snapshot : side)
    for (const TypeUse &use : snapshot->types)
      distinct.emplace(std::make_tuple(use.name, use.set, use.is_base, use.is_written), use);
  std::vector<TypeUse> uses;
  uses.reserve(distinct.size());
  for (const auto &entry : distinct)
    uses.push_back(entry.second);
  return uses;
}

static bool is_pointer(const TypeUse &use) {
  return !use.name.empty() && use.name.back() == '*';
}

/* Whether the alias sets fail to tell apart two types that the compiler of one file does. */
static bool are_twins(const TypeUse &a, const TypeUse &b) {
  return a.name != b.name && !a.name.empty() && (a.set == b.set || !a.set);
}

/* Whether the new version has a type in place of its twin, or mixes the two. */
static bool uses_twin_type(const Side &old, const Side &next) {
  std::vector<TypeUse> olds = types_of(old);
  std::vector<TypeUse> nexts = types_of(next);
  for (const TypeUse &use : nexts) {
    if (!use.is_base)
      continue;
    for (const TypeUse &other : nexts)
      if (!other.name.empty() && are_twins(use, other) && (use.is_written || other.is_written))
        return true;
    /* If the signature has changed to it, so have the callers. */
    bool is_known = next[0]->pointees.count(use.name) && !old[0]->pointees.count(use.name);
    bool has_twin = false;
    for (const TypeUse &other : olds) {
      is_known |= other.name == use.name;
      has_twin |= are_twins(use, other) || (is_pointer(use) && is_pointer(other) &&
                                            alias_sets_conflict_p(use.set, other.set));
    }
    if (has_twin && !is_known)
      return true;
  }
  return false;
}

static bool holds_both(const Side &side, const Tag &a, const Tag &b) {
  for (const Snapshot *snapshot : side)
    for (const auto &entry : snapshot->tags)
      if (may_be_within(a.access_set, entry.second.access_set) &&
          may_be_within(b.access_set, entry.second.access_set))
        return true;
  return false;
}

/* A narrowed access keeps the rights of the whole. That is so for a pass, but not for an author who
   reaches the members of a union through plain pointers. */
static bool splits_union(const Side &old, const Side &next) {
  std::map<Text, Tag> tags;
  std::set<Text> added;
  for (const Snapshot *snapshot : next)
    for (const auto &entry : snapshot->tags) {
      tags.insert(entry).first->second.is_written |= entry.second.is_written;
      if (!entry.second.is_direct && entry.second.access_set == entry.second.base_set)
        added.insert(entry.first);
    }
  for (const Snapshot *snapshot : old)
    for (const auto &entry : snapshot->tags)
      added.erase(entry.first);
  for (const Text &name : added)
    for (const auto &other : tags)
      if ((tags.at(name).is_written || other.second.is_written) &&
          !alias_sets_conflict_p(tags.at(name).access_set, other.second.access_set) &&
          holds_both(old, tags.at(name), other.second))
        return true;
  return false;
}

/* The rules keep all objects apart, but the linker may give two of a kind one address. */
static bool may_tell_addresses(const Side &side) {
  std::map<char, std::set<Text>> by_kind;
  bool compares = false;
  bool has_two = false;
  for (const Snapshot *snapshot : side) {
    compares |= snapshot->compares_addresses;
    for (const Text &name : snapshot->placed) {
      by_kind[name[1]].insert(name);
      has_two |= by_kind[name[1]].size() > 1;
    }
  }
  return compares && has_two;
}

static bool is_same_use(const TypeUse &a, const TypeUse &b) {
  return a.name == b.name;
}

static bool is_same_code(const Side &old, const Side &next) {
  const std::vector<TypeUse> &types = old[0]->types;
  return old.size() == 1 && next.size() == 1 && old[0]->program == next[0]->program &&
         types.size() == next[0]->types.size() &&
         std::equal(types.begin(), types.end(), next[0]->types.begin(), is_same_use);
}

static int64_t largest_array(const Side &side) {
  int64_t size = 0;
  for (const Snapshot *snapshot : side)
    size = std::max(size, snapshot->largest_array);
  return size;
}

static const char *find_source_obstacle(const Side &old, const Side &next) {
  if (uses_new_type(old, next) || largest_array(next) > largest_array(old))
    return "the new version accesses memory through a type that the old one does not";
  if (is_same_code(old, next))
    return NULL;
  if (uses_twin_type(old, next))
    return "it depends on whether two types of the same layout may alias";
  if (splits_union(old, next))
    return "the new version reaches the members of one object through pointers of unrelated types";
  return may_tell_addresses(old) || may_tell_addresses(next)
             ? "it may compare addresses that the linker may make equal"
             : NULL;
}

/* The rules do not hold a body to its restricted parameters. */
static bool calls_restricted_body(const Snapshot &after, const Bodies &bodies) {
  for (const auto &body : bodies)
    for (const Parameter &parameter : body.second.parameters)
      if (parameter.is_restricted && snapshot_calls(after, body.first))
        return true;
  return false;
}

/* Why a proof by the rules would not hold, or NULL. */
static const char *find_obstacle(const Side &old, const Side &next, const Bodies &bodies,
                                 const Text &pass) {
  if (context_is_redeclared(*old[0], *next[0]))
    return "the pass has changed a declaration that other functions use";
  if (snapshot_is_source())
    return find_source_obstacle(old, next);
  /* The calls and accesses that these gain come from the code that they move. */
  if (pass == "einline" || pass == "inline" || pass == "fnsplit")
    return NULL;
  if (calls_restricted_body(*next[0], bodies))
    return "it depends on a callee with restricted parameters";
  /* These spell out the loads of va_arg. */
  return pass != "stdarg" && pass != "lower_vaarg" && uses_new_type(old, next)
             ? "the pass loads through a type that the function did not use"
             : NULL;
}

/* The rules compare argument with argument, but a struct may fill the registers of two scalars. */
static bool regroups_arguments(const Side &old, const Side &next) {
  std::map<Text, std::set<Text>> widths[2];
  std::set<Text> with_parts;
  for (int side = 0; side < 2; side++)
    for (const Snapshot *snapshot : side ? next : old)
      for (const auto &shape : snapshot->shapes) {
        widths[side][shape.first].insert(shape.second.first);
        if (shape.second.second)
          with_parts.insert(shape.first);
      }
  for (const Text &callee : with_parts)
    if (widths[0].count(callee) && widths[1].count(callee) &&
        widths[0][callee] != widths[1][callee])
      return true;
  return false;
}

void obstacles_describe(const Snapshot &before, const Snapshot &after, const Bodies &bodies,
                        json_t *request) {
  Side old;
  Side next;
  gather(before, bodies, &old);
  gather(after, bodies, &next);
  if (const char *obstacle = find_obstacle(old, next, bodies, json_field(request, "pass")))
    json_object_set_new(request, "unprovable", json_string(obstacle));
  if (regroups_arguments(old, next))
    json_object_set_new(request, "refutable", json_false());
}
