/* What a snapshot declares: its objects, alias classes, callees and allocation sites. */
#include "plugin/gimple/lower.h"

Text declarations_object(const Text &name, const Object &object, size_t number,
                         uint64_t alignment) {
  Text storage = object.is_label ? "labelled" : objects_storage(object);
  if (storage == "constant")
    storage = text_node(storage, {object.constant});
  return name + "|->" +
         text_node("object", {text_int((int64_t)number), text_int((int64_t)object.size),
                              text_int((int64_t)alignment), storage}) +
         ",\n";
}

Text declarations_extents(const Objects &objects) {
  std::vector<Text> unbounded;
  std::vector<Text> weak;
  for (const auto &entry : objects) {
    if (entry.second.least_size >= 0)
      unbounded.push_back(text_list({entry.first, text_int(entry.second.least_size)}));
    if (entry.second.is_weak)
      weak.push_back(entry.first);
  }
  return "'unbounded|->" + text_list(unbounded) + ",\n'weak|->" + text_list(weak) + ",\n";
}

static bool calls_itself(const Snapshot &snapshot) {
  for (const auto &entry : snapshot.callees)
    if (entry.second.is_self)
      return true;
  return false;
}

Text declarations_of(const Snapshot &snapshot) {
  if (!snapshot.unsupported.empty())
    return "";
  Text text = "{" + tags_describe(snapshot) + declarations_extents(snapshot.objects);
  std::map<Text, Text> models;
  size_t number = 0;
  for (const auto &entry : snapshot.objects) {
    text += declarations_object(entry.first, entry.second, ++number, entry.second.alignment);
    if (entry.second.is_local && entry.second.exposed)
      models[entry.first] = entry.first;
  }
  for (const auto &entry : snapshot.callees)
    text += callees_entry(entry.first, entry.second, entry.second.knowledge);
  bool has_one_activation = !calls_itself(snapshot);
  return text + allocations_describe(snapshot, snapshot, snapshot, has_one_activation) +
         "'beyond|->" +
         (has_one_activation ? escapes_describe(snapshot, snapshot, snapshot, {}, models) : "[]") +
         "}";
}
