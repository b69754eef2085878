/* Describes types, so that a counterexample can name memory as the source does. */
#include "plugin/lower.h"

extern "C" {
#include "checker/json.h"
}

enum { MAX_DEPTH = 8, MAX_FIELDS = 256 };

static json_t *describe(tree type, int depth);

static json_t *describe_fields(tree type, int depth) {
  json_t *fields = json_array();
  for (tree field = TYPE_FIELDS(type); field && json_array_size(fields) < MAX_FIELDS;
       field = DECL_CHAIN(field))
    if (TREE_CODE(field) == FIELD_DECL && !DECL_BIT_FIELD_TYPE(field) && DECL_FIELD_OFFSET(field) &&
        tree_fits_shwi_p(DECL_FIELD_OFFSET(field)))
      json_array_append_new(
          fields, json_pack("{s:o,s:I,s:o}", "name",
                            json_text(DECL_NAME(field) ? IDENTIFIER_POINTER(DECL_NAME(field)) : ""),
                            "offset", (json_int_t)int_byte_position(field), "layout",
                            describe(TREE_TYPE(field), depth + 1)));
  return fields;
}

static json_t *describe(tree type, int depth) {
  json_t *layout = json_pack("{s:s,s:I}", "kind", objects_kind(type), "size",
                             (json_int_t)(COMPLETE_TYPE_P(type) ? int_size_in_bytes(type) : -1));
  if (depth == MAX_DEPTH || (AGGREGATE_TYPE_P(type) && TYPE_REVERSE_STORAGE_ORDER(type)))
    return layout;
  if (TREE_CODE(type) == ARRAY_TYPE || VECTOR_TYPE_P(type))
    json_object_set_new(layout, "element", describe(TREE_TYPE(type), depth + 1));
  else if (RECORD_OR_UNION_TYPE_P(type))
    json_object_set_new(layout, "fields", describe_fields(type, depth));
  return layout;
}

json_t *layouts_of(tree type) {
  static std::map<unsigned, json_t *> known;
  json_t *&layout = known[TYPE_UID(TYPE_MAIN_VARIANT(type))];
  if (!layout)
    layout = describe(type, 0);
  return layout;
}
