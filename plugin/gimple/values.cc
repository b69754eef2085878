/* Types and operands. */
#include "plugin/gimple/lower.h"

#include "limits/limits.h"

bool values_is_digested(tree type) {
  return AGGREGATE_TYPE_P(type) && (uint64_t)int_size_in_bytes(type) > MAX_VALUE_BYTES;
}

unsigned values_width(Lowering *lowering, tree type) {
  if (INTEGRAL_TYPE_P(type) || TREE_CODE(type) == OFFSET_TYPE || SCALAR_FLOAT_TYPE_P(type))
    return TYPE_PRECISION(type);
  int64_t size = values_is_digested(type) ? 8 : int_size_in_bytes(type);
  if (POINTER_TYPE_P(type) && !ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(type))))
    lower_unsupported(lowering, "named address space");
  else if (VECTOR_BOOLEAN_TYPE_P(type) && TYPE_PRECISION(TREE_TYPE(type)) < 8)
    lower_unsupported(lowering, "vector mask of single bits");
  else if (size < 0 || size > MAX_VALUE_BYTES || FIXED_POINT_TYPE_P(type))
    lower_unsupported(lowering, size < 0 ? "value of variable size" : "value of this type or size");
  else
    return 8 * size;
  return 8;
}

const char *values_sign(const Lowering *lowering, tree type) {
  if (TYPE_UNSIGNED(type) || !(INTEGRAL_TYPE_P(type) || TREE_CODE(type) == OFFSET_TYPE))
    return "unsigned";
  return opt_for_fn(lowering->fn->decl, flag_wrapv) ? "wrapping" : "signed";
}

Text values_veiled(const Text &name, const Text &value, unsigned width) {
  return text_node("tame_or", {"'is_tame", value,
                               text_node("abstract", {name, text_int(width), text_list({value})})});
}

Text values_slice(const Text &value, unsigned low, unsigned width) {
  return text_node("slice", {value, text_int(low), text_int(width)});
}

Text values_join(const std::vector<Text> &parts) {
  Text whole;
  for (size_t i = parts.size(); i-- > 1;)
    whole.append("join(").append(parts[i]).append(",");
  return whole.append(parts[0]).append(parts.size() - 1, ')');
}

Text values_resize(Lowering *lowering, const Text &value, tree type, unsigned width) {
  if (values_width(lowering, type) == width)
    return value;
  return text_node("resize", {values_sign(lowering, type), value, text_int(width)});
}

Text values_swap_bytes(const Text &value, unsigned width) {
  std::vector<Text> bytes;
  for (unsigned end = width; end >= 8; end -= 8)
    bytes.push_back(values_slice(value, end - 8, 8));
  return values_join(bytes);
}

Text values_insert(const Text &whole, unsigned whole_width, const Text &part, unsigned low,
                   unsigned width) {
  std::vector<Text> parts;
  if (low)
    parts.push_back(values_slice(whole, 0, low));
  parts.push_back(part);
  if (low + width < whole_width)
    parts.push_back(values_slice(whole, low + width, whole_width - low - width));
  return values_join(parts);
}

static Text encoded(Lowering *lowering, tree constant) {
  unsigned width = values_width(lowering, TREE_TYPE(constant));
  int64_t whole = int_size_in_bytes(TREE_TYPE(constant));
  std::vector<unsigned char> bytes(whole > 0 && whole <= MAX_VALUE_BYTES ? whole : 1);
  int size = (int)bytes.size();
  if (whole != size || width > 8 * bytes.size() ||
      native_encode_expr(constant, bytes.data(), size) != size)
    return lower_unsupported(lowering, "constant of this type");
  return text_bytes(bytes.data(), width);
}

static Text constructed(Lowering *lowering, tree constructor) {
  unsigned missing = values_width(lowering, TREE_TYPE(constructor));
  if (TREE_CLOBBER_P(constructor))
    return text_node("uninitialized", {text_int(missing)});
  std::vector<Text> parts;
  for (unsigned i = 0; i < CONSTRUCTOR_NELTS(constructor); i++) {
    tree part = CONSTRUCTOR_ELT(constructor, i)->value;
    parts.push_back(values_operand(lowering, part));
    if (values_width(lowering, TREE_TYPE(part)) > missing)
      return lower_unsupported(lowering, "value of this type or size");
    missing -= values_width(lowering, TREE_TYPE(part));
  }
  if (missing || parts.empty())
    parts.push_back(text_bits(0, missing));
  return values_join(parts);
}

static void note_escape(Lowering *lowering, tree operand) {
  if (lowering->contained)
    return;
  if (lowering->is_uncaptured)
    lowering->uncaptured_values.push_back(operand);
  tree restrict_base = provenance_restrict_base(lowering, operand);
  if (restrict_base && !lowering->is_uncaptured)
    lowering->snapshot->escaped_bases.insert(lower_number(lowering, restrict_base));
  tree provenance = provenance_of(lowering, operand);
  if (!provenance)
    return;
  provenance_lose(lowering, operand);
  Object &object = lowering->snapshot->objects[objects_declare(lowering, provenance)];
  object.exposed = true;
  object.escapes |= !lowering->is_uncaptured;
  object.is_held |= !lowering->statement || !is_gimple_call(lowering->statement);
}

Text values_operand(Lowering *lowering, tree operand) {
  switch (TREE_CODE(operand)) {
  case SSA_NAME:
    note_escape(lowering, operand);
    return lower_name(lowering, operand);
  case ADDR_EXPR:
    note_escape(lowering, operand);
    return places_address(lowering, TREE_OPERAND(operand, 0));
  case INTEGER_CST:
    return text_bits(wi::to_wide(operand));
  case REAL_CST:
  case COMPLEX_CST:
  case VECTOR_CST:
    return encoded(lowering, operand);
  case OBJ_TYPE_REF:
    return values_operand(lowering, OBJ_TYPE_REF_EXPR(operand));
  case CONSTRUCTOR:
    return constructed(lowering, operand);
  default:
    return CONSTANT_CLASS_P(operand) && TREE_CODE(operand) != STRING_CST
               ? lower_unsupported(lowering, "constant of this type")
               : places_load(lowering, operand);
  }
}

Text values_contained(Lowering *lowering, tree operand) {
  bool outer = lowering->contained;
  lowering->contained = true;
  Text value = values_operand(lowering, operand);
  lowering->contained = outer;
  return value;
}
