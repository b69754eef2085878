/* How the ABI passes a value. Equal bits of two classes go in different registers. */
#include "plugin/lower.h"

enum { EIGHTBYTE = 64, MOST_IN_REGISTERS = 16 };

static char class_of_scalar(tree type) {
  if (VECTOR_TYPE_P(type))
    return 'V';
  return !SCALAR_FLOAT_TYPE_P(type) ? 'I' : TYPE_PRECISION(type) == 80 ? 'X' : 'F';
}

/* As in the System V ABI for x86-64: a letter for each eight bytes, or M for memory. */
static Text letters_of(tree type) {
  int64_t size = int_size_in_bytes(type);
  Members members;
  if (TREE_ADDRESSABLE(type))
    return "R";
  if (VECTOR_TYPE_P(type) || VECTOR_MODE_P(TYPE_MODE(type)))
    return size > EIGHTBYTE / 8 ? "V" : "F";
  if (size > MOST_IN_REGISTERS || !members_of(type, &members))
    return TREE_CODE(type) == COMPLEX_TYPE ? "MX" : "M";
  Text letters((size + 7) / 8, 'N');
  for (const Member &member : members) {
    char own = class_of_scalar(member.type);
    own = own == 'V' && member.width <= EIGHTBYTE  ? 'F'
          : own == 'F' && member.width > EIGHTBYTE ? 'V'
                                                   : own;
    if (!member.is_bit_field && member.low % member.width)
      return "M";
    for (uint64_t i = member.low / EIGHTBYTE;
         i < letters.size() && i * EIGHTBYTE < member.low + member.width; i++)
      letters[i] = letters[i] == 'N' || letters[i] == own ? own
                   : letters[i] == 'I' || own == 'I'      ? 'I'
                                                          : 'M';
  }
  return letters;
}

/* Empty for what is passed as integers are. */
static Text class_of(tree type) {
  if (VOID_TYPE_P(type) || POINTER_TYPE_P(type) ||
      (INTEGRAL_TYPE_P(type) && TYPE_PRECISION(type) <= EIGHTBYTE))
    return "";
  Text letters = letters_of(type);
  unsigned alignment = TYPE_ALIGN_UNIT(TYPE_MAIN_VARIANT(type));
  if (alignment > EIGHTBYTE / 8)
    return letters + text_int(alignment);
  return letters.find_first_not_of("IN") == Text::npos ? "" : letters;
}

static Text classed(const Text &name, const Text &value) {
  return name.empty() ? value : text_node("classed", {"'" + name, value});
}

Text passing_argument(const Text &value, tree type) {
  return classed(class_of(type), value);
}

Text passing_callee(const Text &address, const gcall *call) {
  if (gimple_call_internal_p(call))
    return gimple_call_internal_p(call, IFN_VA_ARG)
               ? passing_argument(address, TREE_TYPE(TREE_TYPE(gimple_call_arg(call, 1))))
               : address;
  tree type = gimple_call_fntype(call);
  Text name = class_of(TREE_TYPE(type));
  /* The caller provides the room for such a result, even if it has no use for it. */
  if (name.find_first_of("MR") != Text::npos)
    name += text_numbered("_", std::max<int64_t>(int_size_in_bytes(TREE_TYPE(type)), 0));
  /* Such a callee is also told how many vector registers are in use. */
  bool has_floats = false;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    has_floats |= class_of(TREE_TYPE(gimple_call_arg(call, i))).find_first_of("FV") != Text::npos;
  if (has_floats && (stdarg_p(type) || !prototype_p(type)))
    name += "_variadic";
  if (lookup_attribute("ms_abi", TYPE_ATTRIBUTES(type)))
    name += "_ms_abi";
  return classed(name, address);
}

bool passing_agrees(tree given, tree taken) {
  return class_of(given) == class_of(taken);
}
