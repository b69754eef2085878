/* Describes types, so that a counterexample can name memory as the source does. */
#include "plugin/gimple/lower.h"

extern "C" {
#include "checker/support/json.h"

#include "limits/limits.h"
}

struct Describer {
  std::map<tree, size_t> records; /* Those that the layout has, with their numbers. */
  int further_fields, parts;
};

static json_t *describe(Describer *describer, tree type, int depth);

static json_t *describe_fields(Describer *describer, tree type, int depth) {
  json_t *fields = json_array();
  for (tree field = TYPE_FIELDS(type); field && json_array_size(fields) < LAYOUT_FIELDS;
       field = DECL_CHAIN(field))
    if (TREE_CODE(field) == FIELD_DECL && !DECL_BIT_FIELD_TYPE(field) && DECL_FIELD_OFFSET(field) &&
        tree_fits_shwi_p(DECL_FIELD_OFFSET(field)))
      json_array_append_new(
          fields, json_pack("{s:o,s:I,s:o}", "name",
                            json_text(DECL_NAME(field) ? IDENTIFIER_POINTER(DECL_NAME(field)) : ""),
                            "offset", (json_int_t)int_byte_position(field), "layout",
                            describe(describer, TREE_TYPE(field), depth + 1)));
  return fields;
}

static json_t *describe_target(Describer *describer, tree type, int depth) {
  if (!RECORD_OR_UNION_TYPE_P(type))
    return VOID_TYPE_P(type) || FUNC_OR_METHOD_TYPE_P(type) ? NULL
                                                            : describe(describer, type, depth);
  int count = 0;
  for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field))
    count += TREE_CODE(field) == FIELD_DECL;
  /* For the linker, GCC makes the targets of pointers in records incomplete. */
  for (const auto &record : describer->records)
    if (record.first == type || (!COMPLETE_TYPE_P(type) && TYPE_IDENTIFIER(type) &&
                                 TYPE_IDENTIFIER(record.first) == TYPE_IDENTIFIER(type)))
      return json_integer((json_int_t)record.second);
  if (describer->further_fields + count > LAYOUT_FURTHER_FIELDS)
    return NULL;
  describer->further_fields += count;
  return describe(describer, type, depth);
}

static json_t *describe(Describer *describer, tree type, int depth) {
  json_t *layout = json_pack("{s:s,s:I}", "kind", objects_kind(type), "size",
                             (json_int_t)(COMPLETE_TYPE_P(type) ? int_size_in_bytes(type) : -1));
  if (depth == LAYOUT_NESTING || ++describer->parts > LAYOUT_PARTS ||
      (AGGREGATE_TYPE_P(type) && TYPE_REVERSE_STORAGE_ORDER(type)))
    return layout;
  if (TREE_CODE(type) == ARRAY_TYPE || VECTOR_TYPE_P(type))
    json_object_set_new(layout, "element", describe(describer, TREE_TYPE(type), depth + 1));
  if (POINTER_TYPE_P(type))
    json_object_set_new(layout, "target",
                        describe_target(describer, TYPE_MAIN_VARIANT(TREE_TYPE(type)), depth + 1));
  if (RECORD_OR_UNION_TYPE_P(type)) {
    auto record = describer->records.insert({TYPE_MAIN_VARIANT(type), describer->records.size()});
    json_object_set_new(layout, "number", json_integer((json_int_t)record.first->second));
    json_object_set_new(layout, "fields", describe_fields(describer, type, depth));
  }
  return layout;
}

json_t *layouts_of(tree type) {
  static std::map<unsigned, json_t *> known;
  json_t *&layout = known[TYPE_UID(TYPE_MAIN_VARIANT(type))];
  Describer describer = {};
  if (!layout)
    layout = describe(&describer, type, 0);
  return layout;
}
