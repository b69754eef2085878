/* Memory references. */
#include "plugin/gimple/lower.h"

#include "plugin/common/versions.h"

#include "limits/limits.h"

/* A reference taken apart: `base` is a pointer, or a register that the reference is a part of. */
struct Reference {
  Text base, variable_offset;
  uint64_t bytes; /* The constant offset, */
  unsigned bits;  /* and what it has beyond whole bytes. */
  tree provenance;
  bool in_register, is_loose;
  tree pointer; /* What `base` stands for, or NULL_TREE. */
};

static void add_offset(Reference *parts, const Text &offset) {
  parts->variable_offset =
      parts->variable_offset.empty()
          ? offset
          : text_node("binary", {"add(unsigned)", parts->variable_offset, offset});
}

static Text offset_of(Reference parts) {
  if (parts.bytes || parts.variable_offset.empty())
    add_offset(&parts, text_bits(parts.bytes, 64));
  return parts.variable_offset;
}

static Text plain_address(const Reference &parts) {
  return text_node("binary", {"add(unsigned)", parts.base, offset_of(parts)});
}

static void add_bits(Reference *parts, uint64_t bits) {
  parts->bytes += (parts->bits + bits) / 8;
  parts->bits = (parts->bits + bits) % 8;
}

static Text scaled(const Text &index, uint64_t scale) {
  return scale == 1 ? index
                    : text_node("binary", {"multiply(unsigned)", index, text_bits(scale, 64)});
}

static Text as_offset(Lowering *lowering, tree index) {
  return values_resize(lowering, values_operand(lowering, index), TREE_TYPE(index), 64);
}

/* A size or offset that is known only at run time is an operand, in units of an alignment. */
static Text variable_bytes(Lowering *lowering, tree units, unsigned alignment) {
  return scaled(as_offset(lowering, units), alignment);
}

/* Past the end of an array within an object, an address may be formed, but GCC takes it that
   nothing is accessed through it. So an author's proof does not know where it points. */
static Text index_of_address(Lowering *lowering, const Text &index, uint64_t last) {
  if (!lowering->is_source)
    return index;
  return text_node("select", {text_node("binary", {"less(unsigned)", text_bits(last, 64), index}),
                              values_veiled("'past_the_end", index, 64), index});
}

/* GCC takes it that nothing before the start of an array is accessed, even if it has no known end.
   A pass may move an access through an address into the array, so only an author is held to that.
 */
static Text index_without_end(Lowering *lowering, tree reference, uint64_t size, bool is_access) {
  Text index = as_offset(lowering, TREE_OPERAND(reference, 1));
  if (!lowering->is_source)
    return index;
  uint64_t last = INT64_MAX / std::max<uint64_t>(size, 1);
  if (!is_access)
    return index_of_address(lowering, index, last);
  /* The same index is as wrong in pointer arithmetic, where the rules do not see it. */
  Text is_low = text_node("binary", {"less(unsigned)", index, text_bits(last, 64)});
  lower_emit(lowering, text_node("tame_input", {is_low}));
  return text_node("index", {index, text_bits(last, 64)});
}

/* GCC takes it that such an array shares no byte with the members after it. */
static bool is_in_empty_member(tree element) {
  tree array = TREE_OPERAND(element, 0);
  return TREE_CODE(array) == COMPONENT_REF && int_size_in_bytes(TREE_TYPE(array)) == 0 &&
         !versions_is_flexible(element);
}

static void add_element(Lowering *lowering, Reference *parts, tree reference, bool is_access) {
  tree index = TREE_OPERAND(reference, 1);
  tree size =
      TREE_OPERAND(reference, 3) ? TREE_OPERAND(reference, 3) : array_ref_element_size(reference);
  if (!integer_zerop(array_ref_low_bound(reference)) ||
      !(TREE_OPERAND(reference, 3) || tree_fits_uhwi_p(size))) {
    lower_unsupported(lowering, "array of this layout");
    return;
  }
  if (TREE_OPERAND(reference, 3)) {
    unsigned unit = TYPE_ALIGN_UNIT(TREE_TYPE(TREE_TYPE(TREE_OPERAND(reference, 0))));
    add_offset(parts, text_node("binary", {"multiply(unsigned)",
                                           index_without_end(lowering, reference, unit, is_access),
                                           variable_bytes(lowering, size, unit)}));
    return;
  }
  tree last = array_ref_up_bound(reference);
  bool has_end = last && tree_fits_uhwi_p(last) && !versions_is_flexible(reference);
  bool is_bounded = is_access && has_end;
  bool is_inner = has_end && !DECL_P(TREE_OPERAND(reference, 0));
  if (tree_fits_shwi_p(index) &&
      !(is_bounded && (uint64_t)tree_to_shwi(index) > tree_to_uhwi(last))) {
    parts->bytes += tree_to_shwi(index) * tree_to_uhwi(size);
    return;
  }
  if (lowering->is_source && is_in_empty_member(reference))
    lower_unsupported(lowering, "index into a member that has no elements");
  Text offset = has_end ? as_offset(lowering, index)
                        : index_without_end(lowering, reference, tree_to_uhwi(size), is_access);
  if (is_bounded)
    offset = text_node("index", {offset, text_bits(tree_to_uhwi(last), 64)});
  else if (has_end) /* A pass may move an access through the address back into the array. */
    admission_index(lowering, offset, tree_to_uhwi(last));
  if (is_inner && !is_access)
    offset = index_of_address(lowering, offset, tree_to_uhwi(last));
  add_offset(parts, scaled(offset, tree_to_uhwi(size)));
}

/* In GIMPLE a local comes to life again when it is written to, through whatever pointer. */
static bool is_scoped(const Lowering *lowering, tree base) {
  return lowering->is_source && VAR_P(base) && TREE_ADDRESSABLE(base) && !is_global_var(base);
}

static Reference base_of(Lowering *lowering, tree base) {
  Reference parts = {"", "", 0, 0, NULL_TREE, false, TREE_CODE(base) == TARGET_MEM_REF, NULL_TREE};
  if (TREE_CODE(base) == MEM_REF || parts.is_loose) {
    parts.pointer = TREE_OPERAND(base, 0);
    parts.provenance = provenance_of(lowering, TREE_OPERAND(base, 0));
    parts.base = values_contained(lowering, TREE_OPERAND(base, 0));
    if (TREE_CODE(TREE_OPERAND(base, 1)) == INTEGER_CST)
      parts.bytes = TREE_INT_CST_LOW(TREE_OPERAND(base, 1));
    else
      lower_unsupported(lowering, "offset of variable size");
    if (parts.is_loose && TMR_INDEX(base))
      add_offset(&parts, scaled(as_offset(lowering, TMR_INDEX(base)),
                                TMR_STEP(base) ? TREE_INT_CST_LOW(TMR_STEP(base)) : 1));
    if (parts.is_loose && TMR_INDEX2(base))
      add_offset(&parts, as_offset(lowering, TMR_INDEX2(base)));
  } else if (DECL_P(base) || TREE_CODE(base) == STRING_CST) {
    parts.provenance = base;
    parts.base = text_node("address", {objects_declare(lowering, base)});
    if (is_scoped(lowering, base))
      lower_emit(lowering, text_node("alive", {objects_declare(lowering, base)}));
  } else if (TREE_CODE(base) == SSA_NAME || TREE_CODE(base) == ADDR_EXPR ||
             CONSTANT_CLASS_P(base) || (TREE_CODE(base) == CONSTRUCTOR && is_gimple_val(base))) {
    parts.in_register = true;
    parts.base = values_operand(lowering, base);
  } else {
    parts.base = lower_unsupported(lowering, get_tree_code_name(TREE_CODE(base)));
  }
  return parts;
}

/* What the type promises. What GCC has noted about the pointer is a claim of its own. */
static unsigned alignment_of(tree reference) {
  unsigned promised = TYPE_ALIGN(TREE_TYPE(reference));
  return std::max(std::min(get_object_alignment(reference), promised) / 8, 1U);
}

/* GCC takes the whole of an aggregate to be aligned, whichever part of it is accessed. That tells
   only beyond a word, where it lets vector instructions in, unless the target traps on less. */
static void require_alignment(Lowering *lowering, tree whole, const Reference &parts) {
  unsigned alignment = alignment_of(whole);
  if (alignment <= (lowering->is_source && STRICT_ALIGNMENT ? 1U : (unsigned)UNITS_PER_WORD))
    return;
  lower_emit(lowering, text_node("set", {"'enclosing", plain_address(parts)}));
  lower_emit(lowering,
             text_node("claim_bits", {"'enclosing", text_bits(alignment - 1, 64), "0#64"}));
}

static Reference take_apart(Lowering *lowering, tree reference, bool is_access,
                            unsigned depth = 0) {
  if (!ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(reference))))
    lower_unsupported(lowering, "named address space");
  if (!handled_component_p(reference))
    return base_of(lowering, reference);
  tree whole = TREE_OPERAND(reference, 0);
  if (depth == MAX_REFERENCE_NESTING) {
    lower_unsupported(lowering, "reference this deep");
    return base_of(lowering, get_base_address(whole));
  }
  Reference parts = take_apart(lowering, whole, is_access, depth + 1);
  if (TREE_CODE(whole) == MEM_REF)
    admission_base(lowering, whole, plain_address(parts));
  if (is_access && (TREE_CODE(whole) == MEM_REF || TREE_CODE(whole) == TARGET_MEM_REF))
    require_alignment(lowering, whole, parts);
  tree_code code = TREE_CODE(reference);
  tree field = code == COMPONENT_REF ? TREE_OPERAND(reference, 1) : NULL_TREE;
  if (field && (TREE_OPERAND(reference, 2) || tree_fits_uhwi_p(DECL_FIELD_OFFSET(field)))) {
    if (TREE_OPERAND(reference, 2))
      add_offset(&parts, variable_bytes(lowering, TREE_OPERAND(reference, 2),
                                        DECL_OFFSET_ALIGN(field) / 8));
    else
      parts.bytes += tree_to_uhwi(DECL_FIELD_OFFSET(field));
    add_bits(&parts, tree_to_uhwi(DECL_FIELD_BIT_OFFSET(field)));
  } else if (code == ARRAY_REF) {
    add_element(lowering, &parts, reference, is_access);
  } else if (code == BIT_FIELD_REF && tree_fits_uhwi_p(TREE_OPERAND(reference, 2))) {
    add_bits(&parts, tree_to_uhwi(TREE_OPERAND(reference, 2)));
  } else if (code == IMAGPART_EXPR) {
    parts.bytes += int_size_in_bytes(TREE_TYPE(reference));
  } else if (code != REALPART_EXPR && code != VIEW_CONVERT_EXPR) {
    lower_unsupported(lowering, code == COMPONENT_REF ? "field at a variable offset"
                                                      : get_tree_code_name(code));
  }
  return parts;
}

Text places_address(Lowering *lowering, tree reference) {
  Reference parts = take_apart(lowering, reference, false);
  tree provenance = parts.provenance;
  /* A weak symbol may have no definition. */
  if (provenance && lowering->snapshot->objects.at(objects_declare(lowering, provenance)).is_weak &&
      !(parts.pointer && TREE_CODE(parts.pointer) == SSA_NAME))
    parts.base = text_node(
        "when",
        {text_node("abstract", {objects_declare(lowering, provenance), "1", "[]"}), parts.base});
  if (!parts.bytes && parts.variable_offset.empty())
    return parts.base;
  return parts.is_loose || opt_for_fn(lowering->fn->decl, flag_wrapv_pointer)
             ? plain_address(parts)
             : text_node("offset", {parts.base, offset_of(parts)});
}

static Text provenance_name(Lowering *lowering, tree provenance) {
  if (provenance && TREE_CODE(provenance) == LABEL_DECL)
    lower_unsupported(lowering, "access to the code at a label");
  if (provenance && TREE_CODE(provenance) == FUNCTION_DECL)
    lower_unsupported(lowering, "access to the code of a function");
  return provenance ? objects_declare(lowering, provenance) : "'anywhere";
}

static Text place_of(Lowering *lowering, const Reference &parts, unsigned alignment,
                     const Text &tag) {
  Text provenance = provenance_name(lowering, parts.provenance);
  return allocations_place(
      lowering, parts.pointer,
      parts.is_loose
          ? text_node("loose", {provenance, plain_address(parts), text_int(alignment), tag})
          : text_node("place",
                      {provenance, parts.base, offset_of(parts), text_int(alignment), tag}));
}

static Text place_of(Lowering *lowering, const Reference &parts, tree reference, bool is_written) {
  return place_of(lowering, parts, alignment_of(reference),
                  objects_tag(lowering, reference, parts.pointer, parts.provenance, is_written));
}

Text places_of(Lowering *lowering, tree reference, bool is_written) {
  return place_of(lowering, take_apart(lowering, reference, true), reference, is_written);
}

static Text untyped_place(Lowering *lowering, tree pointer, const Text &base, const Text &offset,
                          const Text &tag) {
  Text provenance = provenance_name(lowering, provenance_of(lowering, pointer));
  return allocations_place(lowering, pointer,
                           text_node("place", {provenance, base, offset, "1", tag}));
}

Text places_at(Lowering *lowering, tree pointer, const Text &offset) {
  return untyped_place(lowering, pointer, values_contained(lowering, pointer), offset, "'untyped");
}

Text places_loosely_at(Lowering *lowering, tree pointer, const Text &offset) {
  Text provenance = provenance_name(lowering, provenance_of(lowering, pointer));
  Text sum = text_node("binary", {"add(unsigned)", values_contained(lowering, pointer), offset});
  return allocations_place(lowering, pointer,
                           text_node("loose", {provenance, sum, "1", "'untyped"}));
}

Text places_written_at(Lowering *lowering, tree pointer, const Text &distance) {
  return untyped_place(
      lowering, pointer, text_node("offset", {values_contained(lowering, pointer), distance}),
      "0#64", objects_tag(lowering, NULL_TREE, pointer, provenance_of(lowering, pointer), true));
}

/* The number of bits that a reference takes in memory. */
static unsigned stored_width(Lowering *lowering, tree reference) {
  tree type = TREE_TYPE(reference);
  if (TREE_CODE(reference) == BIT_FIELD_REF && tree_fits_uhwi_p(TREE_OPERAND(reference, 1)))
    return tree_to_uhwi(TREE_OPERAND(reference, 1));
  if (TREE_CODE(reference) == COMPONENT_REF && DECL_BIT_FIELD_TYPE(TREE_OPERAND(reference, 1)))
    return tree_to_uhwi(DECL_SIZE(TREE_OPERAND(reference, 1)));
  return INTEGRAL_TYPE_P(type) ? 8 * int_size_in_bytes(type) : values_width(lowering, type);
}

static Text register_part(Lowering *lowering, Reference parts, tree reference) {
  tree whole = reference;
  while (handled_component_p(whole))
    whole = TREE_OPERAND(whole, 0);
  uint64_t low = 8 * parts.bytes + parts.bits;
  unsigned width = values_width(lowering, TREE_TYPE(reference));
  unsigned available = values_width(lowering, TREE_TYPE(whole));
  if (low + width > available && INTEGRAL_TYPE_P(TREE_TYPE(whole))) {
    available = 8 * int_size_in_bytes(TREE_TYPE(whole));
    parts.base = values_resize(lowering, parts.base, TREE_TYPE(whole), available);
  }
  if (!parts.variable_offset.empty() || low + width > available ||
      (TREE_CODE(reference) == BIT_FIELD_REF && stored_width(lowering, reference) < width))
    return lower_unsupported(lowering, "part of a register that is not fixed within it");
  if (TREE_CODE(TREE_TYPE(reference)) == BOOLEAN_TYPE && width == 1 &&
      stored_width(lowering, reference) == 8 && low + 8 <= available)
    return text_node("boolean", {values_slice(parts.base, low, 8)});
  return width == available ? parts.base : values_slice(parts.base, low, width);
}

/* How wide the access to a bit-field is depends on its declared type and on its neighbours. */
static Text unit_of(tree field) {
  Text name = text_numbered("'unit", int_size_in_bytes(DECL_BIT_FIELD_TYPE(field)));
  tree group = DECL_BIT_FIELD_REPRESENTATIVE(field);
  if (group && tree_fits_uhwi_p(DECL_SIZE(group)))
    name += text_numbered("_", tree_to_uhwi(DECL_SIZE(group)));
  return name;
}

/* The world sees the address. */
static Text volatile_address(Lowering *lowering, const Reference &parts, tree reference) {
  if (!parts.provenance && !parts.is_loose)
    lower_emit(lowering, text_node("nonnull", {parts.base}));
  if (parts.provenance)
    lowering->snapshot->objects[objects_declare(lowering, parts.provenance)].exposed = true;
  if (tree restrict_base =
          parts.pointer ? provenance_restrict_base(lowering, parts.pointer) : NULL_TREE)
    lowering->snapshot->uncaptured_bases.insert(lower_number(lowering, restrict_base));
  if (TREE_CODE(reference) == COMPONENT_REF && DECL_BIT_FIELD_TYPE(TREE_OPERAND(reference, 1)))
    return values_veiled(unit_of(TREE_OPERAND(reference, 1)), plain_address(parts), 64);
  return plain_address(parts);
}

/* What it gives may depend on what was stored there. It has three values, and a write has two or
   four. */
static Text volatile_read(Lowering *lowering, const Reference &parts, tree reference,
                          const Text &place, unsigned bytes) {
  Text name = "'volatile" + text_int(bytes);
  Text seen = text_list({volatile_address(lowering, parts, reference), text_bits(bytes, 64),
                         text_node("held", {place, text_int(bytes)})});
  lower_emit(lowering, text_node("volatile", {name, text_int(8 * (int64_t)bytes), seen}));
  return name;
}

/* Such a scalar is big-endian, and its bits are counted from the top. */
static bool is_reversed(Lowering *lowering, tree reference) {
  tree type = TREE_TYPE(reference);
  if (TREE_CODE(reference) == REALPART_EXPR || TREE_CODE(reference) == IMAGPART_EXPR)
    reference = TREE_OPERAND(reference, 0);
  if (AGGREGATE_TYPE_P(type) || !reverse_storage_order_for_component_p(reference))
    return false;
  if (!INTEGRAL_TYPE_P(type) && !(SCALAR_FLOAT_TYPE_P(type) && TYPE_PRECISION(type) <= 64))
    lower_unsupported(lowering, "reversed storage order of this type");
  return true;
}

/* Takes off the note of a size that is known only at run time. */
static Text size_to_digest(Lowering *lowering, tree *reference) {
  if (TREE_CODE(*reference) == WITH_SIZE_EXPR) {
    Text size = as_offset(lowering, TREE_OPERAND(*reference, 1));
    *reference = TREE_OPERAND(*reference, 0);
    return size;
  }
  int64_t size = int_size_in_bytes(TREE_TYPE(*reference));
  return size < 0 || TREE_THIS_VOLATILE(*reference)
             ? lower_unsupported(lowering, "value of variable size")
             : text_bits(size, 64);
}

Text places_load(Lowering *lowering, tree reference) {
  if (values_is_digested(TREE_TYPE(reference))) {
    Text size = size_to_digest(lowering, &reference);
    return text_node("digest", {places_of(lowering, reference, false), size});
  }
  Reference parts = take_apart(lowering, reference, true);
  if (parts.in_register)
    return register_part(lowering, std::move(parts), reference);
  tree type = TREE_TYPE(reference);
  unsigned width = values_width(lowering, type);
  unsigned stored = stored_width(lowering, reference);
  unsigned bytes = (parts.bits + stored + 7) / 8;
  Text place = place_of(lowering, parts, reference, false);
  Text value = TREE_THIS_VOLATILE(reference)
                   ? volatile_read(lowering, parts, reference, place, bytes)
               : POINTER_TYPE_P(type) && bytes == 8 ? text_node("load_pointer", {place})
                                                    : text_node("load", {place, text_int(bytes)});
  if (TREE_THIS_VOLATILE(reference) && POINTER_TYPE_P(type) && bytes == 8)
    value = text_node("volatile_pointer", {value, place});
  if (is_reversed(lowering, reference)) {
    value = values_swap_bytes(value, 8 * bytes);
    parts.bits = 8 * bytes - parts.bits - stored;
  }
  if (TREE_CODE(type) == BOOLEAN_TYPE && width == 1 && stored == 8 && !parts.bits)
    return text_node("boolean", {value});
  if (width < stored && stored == 8 * bytes && INTEGRAL_TYPE_P(type))
    return text_node("narrowed", {values_sign(lowering, type), value, text_int(width)});
  if (std::min(stored, width) < 8 * bytes)
    value = values_slice(value, parts.bits, std::min(stored, width));
  return stored < width ? text_node("resize", {values_sign(lowering, type), value, text_int(width)})
                        : value;
}

static void leave_padding(Lowering *lowering, Reference parts, tree reference, uint64_t size) {
  uint64_t start = parts.bytes;
  for (const Gap &gap : members_gaps(lowering, TREE_TYPE(reference), size)) {
    parts.bytes = start + gap.offset;
    lower_emit(lowering,
               text_node("padding", {place_of(lowering, parts, 1, "'untyped"), gap.mask}));
  }
}

void places_store(Lowering *lowering, tree reference, const Text &value) {
  if (values_is_digested(TREE_TYPE(reference))) {
    Text size = size_to_digest(lowering, &reference);
    lower_emit(lowering,
               text_node("undigest", {places_of(lowering, reference, true), value, size}));
    return;
  }
  Reference parts = take_apart(lowering, reference, true);
  unsigned stored = stored_width(lowering, reference);
  unsigned bytes = (parts.bits + stored + 7) / 8;
  if (parts.in_register)
    lower_unsupported(lowering, "store to part of a register");
  Text bits = values_resize(lowering, value, TREE_TYPE(reference), stored);
  bool reversed = is_reversed(lowering, reference);
  if (TREE_THIS_VOLATILE(reference)) {
    std::vector<Text> seen = {volatile_address(lowering, parts, reference),
                              members_padded(lowering, bits, TREE_TYPE(reference))};
    if (stored == 8 * bytes && reversed)
      seen[1] = values_swap_bytes(seen[1], stored);
    else if (stored < 8 * bytes && (parts.bits || reversed)) /* Where in its bytes a field lies. */
      seen.insert(seen.end(), {text_bits(parts.bits, 8), text_bits(reversed, 8)});
    lower_emit(lowering, text_node("volatile", {"'none", "0", text_list(seen)}));
  }
  if (stored < 8 * bytes) {
    Text old = text_node("load", {place_of(lowering, parts, 1, "'untyped"), text_int(bytes)});
    bits = values_insert(reversed ? values_swap_bytes(old, 8 * bytes) : old, 8 * bytes, bits,
                         reversed ? 8 * bytes - parts.bits - stored : parts.bits, stored);
  }
  if (reversed)
    bits = values_swap_bytes(bits, 8 * bytes);
  lower_emit(lowering, text_node("store", {place_of(lowering, parts, reference, true), bits}));
  /* An author knows what the memory holds. A pass may be copying something else as a float. */
  bool is_float = lowering->is_source && SCALAR_FLOAT_TYPE_P(TREE_TYPE(reference)) && !reversed;
  leave_padding(lowering, parts, reference,
                is_float ? int_size_in_bytes(TREE_TYPE(reference)) : bytes);
}

static int64_t size_of_block(tree reference) {
  tree size = TYPE_SIZE_UNIT(TREE_TYPE(reference));
  if (TREE_CODE(reference) == COMPONENT_REF && DECL_SIZE_UNIT(TREE_OPERAND(reference, 1)))
    size = DECL_SIZE_UNIT(TREE_OPERAND(reference, 1));
  return size && tree_fits_shwi_p(size) ? tree_to_shwi(size) : -1;
}

void places_assign_block(Lowering *lowering, tree target, tree source) {
  int64_t size = size_of_block(target);
  Reference parts = take_apart(lowering, target, true);
  Text length = text_bits(size, 64);
  /* Once a local has become the result, the end of its scope makes no code. */
  if (size == 0 || (TREE_CLOBBER_P(source) && TREE_CODE(target) == RESULT_DECL &&
                    !is_gimple_call(lowering->statement)))
    return;
  if (size > 0 && TREE_CLOBBER_P(source)) {
    lower_emit(lowering, text_node("clobber", {place_of(lowering, parts, 1, "'untyped"), length}));
    if (is_scoped(lowering, target) && !is_gimple_call(lowering->statement) &&
        versions_ends_storage(source)) {
      lowering->snapshot->objects.at(objects_declare(lowering, target)).is_scoped = true;
      lower_emit(lowering, text_node("expired", {objects_declare(lowering, target)}));
    }
    return;
  }
  bool is_zero = TREE_CODE(source) == CONSTRUCTOR;
  Reference from = is_zero ? parts : take_apart(lowering, source, true);
  if (size < 0 || parts.bits || from.bits || (is_zero && CONSTRUCTOR_NELTS(source))) {
    lower_emit(lowering, lower_unsupported(lowering, "aggregate of variable size or layout"));
  } else if (from.in_register || TREE_THIS_VOLATILE(target) || TREE_THIS_VOLATILE(source)) {
    places_store(lowering, target, values_operand(lowering, source));
  } else if (is_zero) {
    lower_emit(lowering,
               text_node("fill", {place_of(lowering, parts, target, true), "0#8", length}));
    leave_padding(lowering, parts, target, size);
  } else {
    /* A string may be shorter than the array that it initializes. */
    int64_t copied = TREE_CODE(source) == STRING_CST
                         ? std::min<int64_t>(size, objects_string_size(source))
                         : size;
    Text place = place_of(lowering, parts, target, true);
    if (copied < size)
      lower_emit(lowering, text_node("fill", {place, "0#8", length}));
    lower_emit(lowering, text_node("copy", {place, place_of(lowering, from, source, false),
                                            text_bits(copied, 64)}));
    leave_padding(lowering, parts, target, size);
  }
}
