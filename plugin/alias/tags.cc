/* Turns tags into classes and readers (semantics/memory.lctrs), by the rules of GCC's alias oracle.
 */
#include "plugin/gimple/lower.h"

typedef std::vector<bool> Conflicts; /* With each tag that is written. */

/* A tag for shared memory, and what the pair tells of it. */
struct Access {
  const Tag *tag;
  const Object *provenance; /* May be NULL. */
  bool is_errno;
  bool is_hidden; /* No pointer that was not seen to derive from its provenance or restrict base
                     points there. */
  std::vector<const Access *> readings;
};

/* Tags that conflict with the same writes are one class. Class 0 conflicts with all. */
struct Classes {
  std::vector<const Access *> writes;
  std::vector<const Conflicts *> conflicts;
  std::unordered_map<Conflicts, size_t> numbers;
  std::map<alias_set_type, Conflicts> general;
};

/* Whether the pointer of `other`, which points into no known object, is not based as `access` is.
 */
static bool is_out_of_reach(const Access &access, const Access &other) {
  const Tag &tag = *other.tag;
  if (access.tag->restrict_base)
    return tag.restrict_base != access.tag->restrict_base &&
           (access.is_hidden || tag.restrict_base || tag.is_incoming || other.provenance);
  return access.provenance &&
         (access.is_hidden || (access.provenance->is_local && tag.is_incoming));
}

/* Whether the struct that `inner` starts from can lie along the path of `outer`, or past its end.
 */
static bool may_lie_on(const Tag &inner, const Tag &outer) {
  for (const Field &field : outer.path)
    if (field.record == inner.path[0].record)
      return true;
  return alias_set_subset_of(inner.path[0].record, outer.access_set);
}

static bool paths_are_apart(const Tag &a, const Tag &b) {
  for (const Field &x : a.path)
    for (const Field &y : b.path)
      if (x.record == y.record && (x.end <= y.first || y.end <= x.first))
        return true;
  return !a.path.empty() && !b.path.empty() && (a.provenance.empty() || b.provenance.empty()) &&
         !may_lie_on(a, b) && !may_lie_on(b, a);
}

/* Types tell nothing of two accesses that both name their object. */
static bool types_conflict(const Tag &a, const Tag &b) {
  return (a.is_direct && b.is_direct) || (alias_sets_conflict_p(a.access_set, b.access_set) &&
                                          alias_sets_conflict_p(a.base_set, b.base_set));
}

static bool may_conflict(const Access &a, const Access &b) {
  if (a.provenance && b.provenance)
    return a.provenance == b.provenance && types_conflict(*a.tag, *b.tag) &&
           !paths_are_apart(*a.tag, *b.tag);
  return !is_out_of_reach(a, b) && !is_out_of_reach(b, a) && types_conflict(*a.tag, *b.tag) &&
         !paths_are_apart(*a.tag, *b.tag);
}

/* A pass may narrow an access to a field, bring its provenance to light, or copy the allocation
   that is its restrict base. That says where the access is, which its address says already, so it
   keeps the rights of the accesses that it may come from. */
static bool may_come_from(const Access &access, const Access &source) {
  const Tag &tag = *access.tag;
  const Tag &old = *source.tag;
  bool same_place = source.provenance == access.provenance && old.is_incoming == tag.is_incoming &&
                    old.restrict_base == tag.restrict_base;
  bool vaguer = !source.provenance &&
                (old.restrict_base ? tag.restrict_base && !tag.is_incoming && !old.is_incoming
                                   : !old.is_incoming || access.provenance || tag.restrict_base);
  if (old.access_set == tag.access_set)
    return vaguer && !same_place;
  return (same_place || vaguer) && old.access_set && (tag.access_set || tag.base_set) &&
         alias_set_subset_of(tag.access_set, old.access_set);
}

static void find_readings(std::vector<Access> *accesses) {
  for (Access &access : *accesses) {
    access.readings = {&access};
    if (access.tag->is_new)
      for (const Access &old : *accesses)
        if (!old.tag->is_new && may_come_from(access, old))
          access.readings.push_back(&old);
  }
}

static bool some_conflict(const Access &write, const Access &access) {
  /* errno is an int of its own, and never a field. */
  if (write.is_errno && !access.tag->path.empty())
    return false;
  for (const Access *written : write.readings)
    for (const Access *read : access.readings)
      if (may_conflict(*written, *read))
        return true;
  return false;
}

static Conflicts conflicts_of(const Classes &classes, const Access &access) {
  Conflicts conflicts(classes.writes.size());
  for (size_t i = 0; i < conflicts.size(); i++)
    conflicts[i] = some_conflict(*classes.writes[i], access);
  return conflicts;
}

/* Those of an access of which only the type is known. */
static const Conflicts &general_conflicts(Classes *classes, alias_set_type set) {
  auto entry = classes->general.emplace(set, Conflicts());
  if (entry.second) {
    Tag tag = {};
    tag.access_set = tag.base_set = set;
    Access access = {&tag, NULL, false, false, {&access}};
    entry.first->second = conflicts_of(*classes, access);
  }
  return entry.first->second;
}

static Text class_of(Classes *classes, const Conflicts &conflicts) {
  auto entry = classes->numbers.emplace(conflicts, classes->conflicts.size());
  if (entry.second)
    classes->conflicts.push_back(&entry.first->first);
  return text_numbered("", entry.first->second);
}

static Text classes_of(Classes *classes, const Access &access) {
  Conflicts own = conflicts_of(*classes, access);
  const Conflicts *general = &general_conflicts(classes, access.tag->access_set);
  for (size_t i = 0; i < own.size(); i++)
    if (own[i] && !(*general)[i])
      general = &own;
  Text first = class_of(classes, own);
  return first + "," + class_of(classes, *general);
}

static Text readers_of(const Classes &classes, size_t write) {
  std::vector<unsigned char> bytes(classes.conflicts.size() / 8 + 1);
  bool all = true;
  for (size_t i = 0; i < classes.conflicts.size(); i++) {
    bytes[i / 8] |= (*classes.conflicts[i])[write] << i % 8;
    all &= (*classes.conflicts[i])[write];
  }
  Text bits = text_bytes(bytes.data(), 8 * bytes.size());
  return all ? "-1" : bits.substr(0, bits.find('#'));
}

static Text describe(const std::map<Text, Tag> &tags, std::vector<Access> *accesses) {
  Classes classes;
  find_readings(accesses);
  for (const Access &access : *accesses)
    if (access.tag->is_written)
      classes.writes.push_back(&access);
  class_of(&classes, Conflicts(classes.writes.size(), true));
  std::vector<Text> numbers;
  for (const Access &access : *accesses)
    numbers.push_back(classes_of(&classes, access));
  Text text = "'untyped|->untyped,\n";
  size_t next = 0;
  size_t write = 0;
  for (const auto &entry : tags) {
    bool is_shared = next < accesses->size() && (*accesses)[next].tag == &entry.second;
    Text readers = is_shared && entry.second.is_written ? readers_of(classes, write++) : "-1";
    text += entry.first + "|->" + text_node("tag", {is_shared ? numbers[next++] : "0,0", readers}) +
            ",\n";
  }
  return text;
}

/* The objects that are written through one type and used through another. Only for those does an
   own object need classes. */
static std::set<Text> find_punned(const std::map<Text, Tag> &tags) {
  std::set<Text> punned;
  for (const auto &indirect : tags)
    if (!indirect.second.provenance.empty() && !indirect.second.is_direct)
      for (const auto &other : tags)
        if (other.second.provenance == indirect.second.provenance &&
            !types_conflict(indirect.second, other.second))
          punned.insert(other.second.provenance);
  return punned;
}

enum { MAX_REMEMBERED = 8 };

/* The work grows with the square of the number of tags, and most pairs have those of the last. */
const Text &tags_describe(const Snapshot &all) {
  static std::unordered_map<Text, Text> remembered;
  std::vector<Access> accesses;
  Text key;
  std::set<Text> punned = find_punned(all.tags);
  for (const auto &entry : all.tags) {
    const Tag &tag = entry.second;
    const Object *provenance = tag.provenance.empty() ? NULL : &all.objects.at(tag.provenance);
    key.append(entry.first).append(tag.provenance);
    if (provenance &&
        (!provenance->constant.empty() ||
         (strcmp(objects_storage(*provenance), "own") == 0 && !punned.count(tag.provenance))))
      continue;
    bool is_hidden = provenance ? (!provenance->addressable && !provenance->exposed) ||
                                      (provenance->is_local && !provenance->escapes)
                                : tag.restrict_base && !all.escaped_bases.count(tag.restrict_base);
    accesses.push_back({&tag, provenance, entry.first == "'errno", is_hidden, {}});
    key += text_numbered(" ", (uint64_t)tag.access_set << 8 | is_hidden | tag.is_written << 1 |
                                  tag.is_new << 2 | tag.is_incoming << 3 | !tag.restrict_base << 4 |
                                  (provenance && provenance->is_local) << 5);
  }
  if (remembered.size() > MAX_REMEMBERED && !remembered.count(key))
    remembered.clear();
  Text &text = remembered[key];
  if (text.empty())
    text = describe(all.tags, &accesses);
  return text;
}
