/* What GCC holds about objects, types and other functions at either moment is assumed at both. */
#include "plugin/lower.h"

extern "C" {
#include "checker/json.h"
}

typedef std::map<Text, Object> Objects;
typedef std::vector<bool> Conflicts; /* With each tag that is written. */

static Objects merge_objects(const Snapshot &before, const Snapshot &after) {
  Objects objects = before.objects;
  for (const auto &entry : after.objects) {
    const Object &later = entry.second;
    Object &object = objects.insert(entry).first->second;
    object.alignment = std::max(object.alignment, later.alignment);
    object.exposed |= later.exposed;
    object.addressable |= later.addressable;
    object.is_writeonly |= later.is_writeonly;
    if (!later.constant.empty())
      object.constant = later.constant;
  }
  return objects;
}

static Text storage_of(const Object &object) {
  if (!object.constant.empty())
    return text_node("constant", {object.constant});
  if (!object.exposed && (object.is_local || object.is_writeonly))
    return "own";
  return object.is_local ? "local" : "global";
}

static void describe_objects(const Objects &objects, Text *context, json_t *request) {
  std::vector<Text> names;
  json_t *list = json_array();
  for (const auto &entry : objects) {
    const Object &object = entry.second;
    names.push_back(entry.first);
    *context +=
        entry.first + "|->" +
        text_node("object", {text_int((int64_t)names.size()), text_int((int64_t)object.size),
                             text_int((int64_t)object.alignment), storage_of(object)}) +
        ",\n";
    json_array_append_new(list,
                          json_pack("{s:o,s:s,s:I}", "name", json_text(object.source_name.c_str()),
                                    "kind", object.kind, "size", (json_int_t)object.size));
  }
  *context += "'objects|->" + text_list(names);
  json_object_set_new(request, "objects", list);
}

static bool is_hidden(const Objects &objects, const Tag &tag) {
  if (tag.origin.empty())
    return false;
  const Object &object = objects.at(tag.origin);
  return !object.addressable && !object.exposed;
}

static bool may_conflict(const Objects &objects, const Tag &a, const Tag &b) {
  if (a.end && b.end && a.base_set == b.base_set && (a.end <= b.first || b.end <= a.first))
    return false;
  if (!a.origin.empty() && !b.origin.empty())
    return a.origin == b.origin;
  return !is_hidden(objects, a) && !is_hidden(objects, b) &&
         alias_sets_conflict_p(a.access_set, b.access_set) &&
         alias_sets_conflict_p(a.base_set, b.base_set);
}

/* Tags that conflict with the same writes are one class. Class 0 conflicts with all. */
struct Classes {
  const Objects &objects;
  std::vector<Tag> writes;
  std::vector<Conflicts> conflicts;
};

static Conflicts conflicts_of(const Classes &classes, const Tag &tag) {
  Conflicts conflicts;
  for (const Tag &write : classes.writes)
    conflicts.push_back(may_conflict(classes.objects, write, tag));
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
  Conflicts general = conflicts_of(*classes, {tag.access_set, tag.access_set, 0, 0, "", false});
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
  Text storage = tag.origin.empty() ? "global" : storage_of(objects.at(tag.origin));
  return storage == "global" || storage == "local";
}

static void describe_tags(const Objects &objects, const std::map<Text, Tag> &tags, Text *context) {
  Classes classes = {objects, {}, {}};
  for (const auto &entry : tags)
    if (entry.second.is_written && is_shared(objects, entry.second))
      classes.writes.push_back(entry.second);
  classes.conflicts.emplace_back(classes.writes.size(), true);
  std::vector<Text> numbers;
  for (const auto &entry : tags)
    numbers.push_back(is_shared(objects, entry.second) ? classes_of(&classes, entry.second)
                                                       : "0,0");
  size_t index = 0;
  size_t write = 0;
  for (const auto &entry : tags) {
    bool is_written = entry.second.is_written && is_shared(objects, entry.second);
    *context +=
        entry.first + "|->" +
        text_node("tag", {numbers[index++], is_written ? readers_of(classes, write++) : "-1"}) +
        ",\n";
  }
}

static void describe_callees(const Snapshot &before, const Snapshot &after, Text *context) {
  static const char *const effects[] = {"writing", "reading", "stateless", "leaving"};
  std::map<Text, Callee> callees = before.callees;
  for (const auto &entry : after.callees) {
    Callee &callee = callees.insert(entry).first->second;
    callee = {std::max(callee.effect, entry.second.effect), callee.known || entry.second.known};
  }
  for (const auto &entry : callees)
    *context +=
        entry.first + "|->" +
        text_node("callee", {effects[entry.second.effect], entry.second.known ? "true" : "false"}) +
        ",\n";
}

void context_describe(const Snapshot &before, const Snapshot &after, json_t *request) {
  Objects objects = merge_objects(before, after);
  std::map<Text, Tag> tags = before.tags;
  for (const auto &entry : after.tags)
    tags.insert(entry).first->second.is_written |= entry.second.is_written;
  Text context = "{'untyped|->untyped,\n";
  describe_tags(objects, tags, &context);
  describe_callees(before, after, &context);
  describe_objects(objects, &context, request);
  json_object_set_new(request, "context", json_text((context + "}").c_str()));
  json_t *parameters = json_array();
  for (const Parameter &parameter : before.parameters)
    json_array_append_new(parameters, json_pack("{s:o,s:s,s:i}", "name",
                                                json_text(parameter.source_name.c_str()), "kind",
                                                parameter.kind, "width", parameter.width));
  json_object_set_new(request, "parameters", parameters);
  json_object_set_new(request, "result", json_text(before.result_kind));
}
