/* Turns tags into classes and readers (semantics/memory.lctrs), by the rules of GCC's alias oracle.
 */
#include "plugin/lower.h"

typedef std::vector<bool> Conflicts; /* With each tag that is written. */

/* Tags that conflict with the same writes are one class. Class 0 conflicts with all. */
struct Classes {
  const Objects &objects;
  std::vector<std::pair<Text, Tag>> writes;
  std::vector<Conflicts> conflicts;
  std::vector<Tag> older; /* The tags that are not new. */
};

/* Whether the pointer of `other`, of unknown origin, cannot point into the object of `tag`. */
static bool is_out_of_reach(const Classes &classes, const Tag &tag, const Tag &other) {
  if (tag.origin.empty())
    return false;
  const Object &object = classes.objects.at(tag.origin);
  return (!object.addressable && !object.exposed) ||
         (object.is_local && (other.is_incoming || !object.escapes));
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
  return !a.path.empty() && !b.path.empty() && (a.origin.empty() || b.origin.empty()) &&
         !may_lie_on(a, b) && !may_lie_on(b, a);
}

static bool may_conflict(const Classes &classes, const Tag &a, const Tag &b) {
  if (paths_are_apart(a, b))
    return false;
  if (!a.origin.empty() && !b.origin.empty())
    return a.origin == b.origin;
  return !is_out_of_reach(classes, a, b) && !is_out_of_reach(classes, b, a) &&
         alias_sets_conflict_p(a.access_set, b.access_set) &&
         alias_sets_conflict_p(a.base_set, b.base_set);
}

/* A pass may narrow an access to a field, or bring its origin to light. That says where the access
   is, which its address says already, so it keeps the rights of the accesses that it may come from.
 */
static std::vector<Tag> readings_of(const Classes &classes, const Tag &tag) {
  std::vector<Tag> readings = {tag};
  for (const Tag &old : classes.older) {
    bool same_type = old.access_set == tag.access_set;
    bool contains = !same_type && old.access_set && tag.access_set &&
                    alias_set_subset_of(tag.access_set, old.access_set);
    bool same_place = old.origin == tag.origin && old.is_incoming == tag.is_incoming;
    bool vaguer = old.origin.empty() && !same_place && (!old.is_incoming || !tag.origin.empty());
    if (tag.is_new && ((contains && (same_place || vaguer)) || (same_type && vaguer)))
      readings.push_back(old);
  }
  return readings;
}

static Conflicts conflicts_of(const Classes &classes, const Tag &tag) {
  Conflicts conflicts;
  std::vector<Tag> reads = readings_of(classes, tag);
  for (const auto &write : classes.writes) {
    bool found = false;
    for (const Tag &written : readings_of(classes, write.second))
      for (const Tag &read : reads)
        found = found || may_conflict(classes, written, read);
    /* errno is an int of its own, and never a field. */
    conflicts.push_back(found && !(write.first == "'errno" && !tag.path.empty()));
  }
  return conflicts;
}

static Text class_of(Classes *classes, const Conflicts &conflicts) {
  std::vector<Conflicts> &known = classes->conflicts;
  int64_t number = std::find(known.begin(), known.end(), conflicts) - known.begin();
  if (number == (int64_t)known.size())
    known.push_back(conflicts);
  return text_int(number);
}

static Text classes_of(Classes *classes, const Tag &tag) {
  Conflicts own = conflicts_of(*classes, tag);
  Conflicts general =
      conflicts_of(*classes, {tag.access_set, tag.access_set, {}, "", false, false, false});
  for (size_t i = 0; i < own.size(); i++)
    if (own[i] && !general[i])
      general = own;
  Text first = class_of(classes, own);
  return first + "," + class_of(classes, general);
}

static Text readers_of(const Classes &classes, size_t write) {
  std::vector<unsigned char> bytes(classes.conflicts.size() / 8 + 1);
  bool all = true;
  for (size_t i = 0; i < classes.conflicts.size(); i++) {
    bytes[i / 8] |= classes.conflicts[i][write] << i % 8;
    all &= classes.conflicts[i][write];
  }
  Text bits = text_bytes(bytes.data(), 8 * bytes.size());
  return all ? "-1" : bits.substr(0, bits.find('#'));
}

static bool is_shared(const Objects &objects, const Tag &tag) {
  Text storage = tag.origin.empty() ? "global" : objects_storage(objects.at(tag.origin));
  return storage == "global" || storage == "local";
}

Text tags_describe(const Objects &objects, const std::map<Text, Tag> &tags) {
  Classes classes = {objects, {}, {}, {}};
  for (const auto &entry : tags)
    if (!entry.second.is_new)
      classes.older.push_back(entry.second);
  for (const auto &entry : tags)
    if (entry.second.is_written && is_shared(objects, entry.second))
      classes.writes.emplace_back(entry);
  classes.conflicts.emplace_back(classes.writes.size(), true);
  std::map<Text, Text> numbers;
  for (const auto &entry : tags)
    numbers[entry.first] =
        is_shared(objects, entry.second) ? classes_of(&classes, entry.second) : "0,0";
  Text text = "'untyped|->untyped,\n";
  size_t write = 0;
  for (const auto &entry : tags) {
    bool is_written = entry.second.is_written && is_shared(objects, entry.second);
    text +=
        entry.first + "|->" +
        text_node("tag", {numbers[entry.first], is_written ? readers_of(classes, write++) : "-1"}) +
        ",\n";
  }
  return text;
}
