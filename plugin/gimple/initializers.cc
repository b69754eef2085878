/* The bytes of constant data. GCC has its own encoder, but a pass that folds a read uses that one,
   so its faults would go unseen. */
#include "plugin/gimple/lower.h"

#include "plugin/common/fingerprint.h"

#include "limits/limits.h"

struct Encoder {
  Lowering *lowering; /* If NULL, addresses are left zero. */
  std::vector<unsigned char> bytes;
  std::vector<std::pair<uint64_t, Text>> patches; /* Each address, with its offset. */
};

static bool encode(Encoder *encoder, tree value, uint64_t at, bool reversed);

static bool encode_bit_field(Encoder *encoder, tree value, uint64_t low, uint64_t width,
                             bool reversed) {
  if (TREE_CODE(value) != INTEGER_CST || low + width > 8 * encoder->bytes.size())
    return false;
  for (uint64_t i = 0; i < width; i++) {
    uint64_t position = reversed ? (low + width - 1 - i) ^ 7 : low + i;
    encoder->bytes[position / 8] |= wi::extract_uhwi(wi::to_widest(value), i, 1) << position % 8;
  }
  return true;
}

static bool encode_field(Encoder *encoder, tree field, tree value, uint64_t at, bool reversed) {
  if (!field || TREE_CODE(field) != FIELD_DECL || !tree_fits_uhwi_p(DECL_FIELD_OFFSET(field)))
    return false;
  uint64_t low = 8 * at + int_bit_position(field);
  return DECL_BIT_FIELD_TYPE(field)
             ? encode_bit_field(encoder, value, low, tree_to_uhwi(DECL_SIZE(field)), reversed)
             : encode(encoder, value, low / 8, reversed);
}

static bool encode_constructor(Encoder *encoder, tree constructor, uint64_t at) {
  tree type = TREE_TYPE(constructor);
  bool reversed = AGGREGATE_TYPE_P(type) && TYPE_REVERSE_STORAGE_ORDER(type);
  bool is_array = TREE_CODE(type) == ARRAY_TYPE &&
                  (!TYPE_DOMAIN(type) || integer_zerop(TYPE_MIN_VALUE(TYPE_DOMAIN(type))));
  uint64_t next = 0;
  for (unsigned i = 0; i < CONSTRUCTOR_NELTS(constructor); i++) {
    tree index = CONSTRUCTOR_ELT(constructor, i)->index;
    tree value = CONSTRUCTOR_ELT(constructor, i)->value;
    if (!is_array) {
      if (!encode_field(encoder, index, value, at, reversed))
        return false;
      continue;
    }
    bool is_range = index && TREE_CODE(index) == RANGE_EXPR;
    if (index)
      next = TREE_INT_CST_LOW(is_range ? TREE_OPERAND(index, 0) : index);
    uint64_t last = is_range ? TREE_INT_CST_LOW(TREE_OPERAND(index, 1)) : next;
    int64_t stride = int_size_in_bytes(TREE_TYPE(type));
    for (; next <= last && stride > 0; next++)
      if (!encode(encoder, value, at + next * stride, reversed))
        return false;
  }
  return true;
}

static bool encode_address(Encoder *encoder, tree value, uint64_t at) {
  uint64_t offset = 0;
  if (TREE_CODE(value) == POINTER_PLUS_EXPR && TREE_CODE(TREE_OPERAND(value, 1)) == INTEGER_CST) {
    offset = TREE_INT_CST_LOW(TREE_OPERAND(value, 1));
    value = tree_strip_nop_conversions(TREE_OPERAND(value, 0));
  }
  if (TREE_CODE(value) != ADDR_EXPR || !is_gimple_invariant_address(value))
    return false;
  Lowering *lowering = encoder->lowering;
  if (!lowering) {
    encoder->patches.emplace_back(at, "");
    return true;
  }
  bool contained = lowering->contained;
  lowering->contained = false;
  Text address = text_node(
      "binary", {"add(unsigned)", values_operand(lowering, value), text_bits(offset, 64)});
  lowering->contained = contained;
  encoder->patches.emplace_back(at, address);
  return true;
}

static bool encode(Encoder *encoder, tree value, uint64_t at, bool reversed) {
  if (!value || value == error_mark_node || at > encoder->bytes.size())
    return false;
  value = tree_strip_nop_conversions(value);
  unsigned char *start = encoder->bytes.data() + at;
  int64_t room = (int64_t)(encoder->bytes.size() - at);
  int64_t size = int_size_in_bytes(TREE_TYPE(value));
  if (TREE_CODE(value) == CONSTRUCTOR)
    return encode_constructor(encoder, value, at);
  if (TREE_CODE(value) == STRING_CST) {
    memcpy(start, TREE_STRING_POINTER(value),
           std::min<int64_t>({TREE_STRING_LENGTH(value), room, size < 0 ? room : size}));
    return !reversed || int_size_in_bytes(TREE_TYPE(TREE_TYPE(value))) == 1;
  }
  if (size > room)
    return false;
  if (!CONSTANT_CLASS_P(value))
    return size == 8 && encode_address(encoder, value, at);
  if (native_encode_expr(value, start, (int)size) != size)
    return false;
  if (reversed)
    std::reverse(start, start + size);
  return !reversed || INTEGRAL_TYPE_P(TREE_TYPE(value));
}

Text initializers_lower(Lowering *lowering, tree initial, uint64_t size, const Text &name) {
  /* Encoding a large table for every snapshot would take most of the plugin's time. */
  static std::map<std::pair<Text, uint64_t>, Text> known;
  std::pair<Text, uint64_t> key = {name, name[1] == 'o' ? fingerprint_of_initializer(initial) : 0};
  if (known.count(key))
    return known[key];
  if (!initial || size == 0)
    return "blank(0#8),[]";
  Encoder encoder = {
      lowering, std::vector<unsigned char>(size <= MAX_CONSTANT_BYTES ? size : 0), {}};
  if (encoder.bytes.empty() || !encode(&encoder, initial, 0, false))
    return text_node("unread", {name}) + ",[]";
  std::vector<Text> patches;
  for (const auto &patch : encoder.patches)
    patches.push_back(text_list({text_int((int64_t)patch.first), patch.second}));
  Text text =
      text_node("table", {text_bytes(encoder.bytes.data(), 8 * size)}) + "," + text_list(patches);
  if (encoder.patches.empty())
    known[key] = text;
  return text;
}

void initializers_describe(tree variable, Object *object) {
  static std::map<unsigned, std::pair<json_t *, bool>> known;
  auto entry = known.insert({DECL_UID(variable), {NULL, false}});
  if (entry.second && object->size && object->size <= MAX_INITIAL_BYTES) {
    Encoder encoder = {NULL, std::vector<unsigned char>(object->size), {}};
    Text digits;
    if (encode(&encoder, DECL_INITIAL(variable), 0, false))
      for (unsigned char byte : encoder.bytes)
        digits += text_bytes(&byte, 8).substr(2, 2);
    if (!digits.empty())
      entry.first->second = {json_string(digits.c_str()), !encoder.patches.empty()};
  }
  object->initial = entry.first->second.first;
  /* A restricted pointer need not be fit for use as it starts. */
  object->starts_with_address = entry.first->second.second && !TYPE_RESTRICT(TREE_TYPE(variable)) &&
                                !members_have_restrict(TREE_TYPE(variable));
}

void initializers_store_addresses(function *fn, unsigned variable, Snapshot *start) {
  varpool_node *node = NULL;
  FOR_EACH_VARIABLE(node) {
    if (DECL_UID(node->decl) != variable)
      continue;
    Lowering lowering;
    lowering.fn = fn;
    lowering.snapshot = start;
    lowering.code = start->program;
    Text name = objects_declare(&lowering, node->decl);
    Encoder encoder = {&lowering, std::vector<unsigned char>(start->objects.at(name).size), {}};
    if (!encode(&encoder, DECL_INITIAL(node->decl), 0, false) || !start->unsupported.empty())
      return;
    for (const auto &patch : encoder.patches)
      lower_emit(
          &lowering,
          text_node("store", {text_node("place", {name, text_node("address", {name}),
                                                  text_bits(patch.first, 64), "1", "'untyped"}),
                              patch.second}));
    start->program = lowering.code;
  }
}
