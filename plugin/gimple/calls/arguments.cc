/* Variable argument lists (semantics/arguments.lctrs). */
#include "plugin/gimple/lower.h"

#include "limits/limits.h"

/* One that a caller can make: the named parameters have used their registers, and the two areas are
   blocks from outside (semantics/testing.lctrs). */
static Text tame_list(const Lowering *lowering) {
  enum { INTEGER_BYTES = 48, ALL_BYTES = 176 };
  unsigned integers = 0;
  unsigned floats = INTEGER_BYTES;
  for (tree parameter : lowering->parameters) {
    integers +=
        INTEGRAL_TYPE_P(TREE_TYPE(parameter)) || POINTER_TYPE_P(TREE_TYPE(parameter)) ? 8 : 0;
    floats +=
        SCALAR_FLOAT_TYPE_P(TREE_TYPE(parameter)) && TYPE_PRECISION(TREE_TYPE(parameter)) != 80 ? 16
                                                                                                : 0;
  }
  return values_join({text_bits(std::min<unsigned>(integers, INTEGER_BYTES), 32),
                      text_bits(std::min<unsigned>(floats, ALL_BYTES), 32), "stacked_arguments",
                      "saved_arguments"});
}

/* It fills the list with what depends on the incoming arguments alone. */
void arguments_start(Lowering *lowering, const gcall *call) {
  int64_t size = int_size_in_bytes(targetm.fn_abi_va_list(lowering->fn->decl));
  Text list = text_node("abstract", {"'va_start", text_int(8 * size), "[]"});
  if (size == 24)
    list = text_node("tame_or", {"'is_tame", tame_list(lowering), list});
  lower_emit(lowering, text_node("store", {places_at(lowering, gimple_call_arg(call, 0)), list}));
}

static bool has_only_integers(tree type) {
  Members members;
  if (!members_of(type, &members))
    return false;
  for (const Member &member : members)
    if (!(INTEGRAL_TYPE_P(member.type) || POINTER_TYPE_P(member.type)) ||
        (!member.is_bit_field && member.low % member.width))
      return false;
  /* Eight bytes of padding alone take no register. */
  return !members.empty() && members.front().low < 64 &&
         (int_size_in_bytes(type) <= 8 || members.back().low + members.back().width > 64);
}

/* Where the ABI puts it. NULL if there is no rule for that. */
static const char *class_of(tree type) {
  int64_t size = int_size_in_bytes(type);
  if (size <= 0 || size > MAX_VALUE_BYTES || TREE_ADDRESSABLE(type) || TYPE_ALIGN_UNIT(type) > 16)
    return NULL;
  /* An empty type takes no room, and the ABI ignores the alignment of a typedef. */
  if (TYPE_EMPTY_P(type) || TYPE_ALIGN(type) != TYPE_ALIGN(TYPE_MAIN_VARIANT(type)))
    return NULL;
  if (SCALAR_FLOAT_TYPE_P(type))
    return TYPE_PRECISION(type) == 80 ? "'memory" : size <= 8 ? "'float" : NULL;
  if (size > 16)
    return AGGREGATE_TYPE_P(type) ? "'memory" : NULL;
  return has_only_integers(type) && TYPE_ALIGN_UNIT(type) <= 8 ? "'integer" : NULL;
}

bool arguments_take(Lowering *lowering, const gcall *call) {
  tree type = TREE_TYPE(TREE_TYPE(gimple_call_arg(call, 1)));
  tree list_type = TREE_TYPE(TREE_TYPE(gimple_call_arg(call, 2)));
  tree first = TREE_CODE(list_type) == RECORD_TYPE ? TYPE_FIELDS(list_type) : NULL_TREE;
  if (!first || !DECL_NAME(first) || !id_equal(DECL_NAME(first), "gp_offset") || !class_of(type))
    return false;
  tree list = build2(MEM_REF, list_type, gimple_call_arg(call, 0), gimple_call_arg(call, 2));
  std::vector<Text> places;
  for (tree field = first; field; field = DECL_CHAIN(field))
    places.push_back(places_of(lowering,
                               build3(COMPONENT_REF, TREE_TYPE(field), list, field, NULL_TREE),
                               DECL_CHAIN(field) != NULL_TREE));
  Text size = text_int(int_size_in_bytes(type));
  Text alignment = text_int(TYPE_ALIGN_UNIT(type));
  lower_emit(lowering,
             text_node("next_argument", {class_of(type), text_list(places), size, alignment}));
  tree target = gimple_call_lhs(call);
  if (!target)
    return true;
  Text place = text_node("place", {"'anywhere", "'found", "0#64", alignment, "'untyped"});
  lower_assign(lowering, target,
               POINTER_TYPE_P(type) ? text_node("load_pointer", {place})
                                    : values_slice(text_node("load", {place, size}), 0,
                                                   values_width(lowering, type)));
  return true;
}
