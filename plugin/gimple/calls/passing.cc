/* How the ABI passes a value. Equal bits of two classes go in different registers. */
#include "plugin/gimple/lower.h"

#include "rtl.h"

#include "memmodel.h"

#include "tm_p.h"

enum { EIGHTBYTE = 64, MOST_IN_REGISTERS = 16 };

static char class_of_scalar(tree type) {
  if (VECTOR_TYPE_P(type))
    return 'V';
  return !SCALAR_FLOAT_TYPE_P(type) ? 'I' : TYPE_PRECISION(type) == 80 ? 'X' : 'F';
}

/* As in the System V ABI for x86-64: a letter for each eight bytes, or M for memory. */
static Text letters_by_members(tree type) {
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

#ifdef TARGET_64BIT_MS_ABI
static bool is_microsoft(tree called) {
  tree attributes = called ? TYPE_ATTRIBUTES(called) : NULL_TREE;
  return ix86_abi == MS_ABI ? !lookup_attribute("sysv_abi", attributes)
                            : lookup_attribute("ms_abi", attributes) != NULL_TREE;
}

/* The registers of a first argument, or NULL. The target's hooks warn, and leave notes in the
   current function, so they are given one to throw away. */
#undef cfun
static rtx registers_of(tree type, tree called, bool *is_by_reference) {
  function scratch = {};
  scratch.machine = init_machine_status();
  function *current = &scratch;
  int warns = 0;
  std::swap(cfun, current);
  std::swap(warn_psabi, warns);
  CUMULATIVE_ARGS state;
  INIT_CUMULATIVE_ARGS(state, called, NULL_RTX, NULL_TREE, 1);
  function_arg_info argument(type, true);
  *is_by_reference = pass_by_reference(&state, argument);
  rtx registers = *is_by_reference || targetm.calls.must_pass_in_stack(argument)
                      ? NULL_RTX
                      : targetm.calls.function_arg(pack_cumulative_args(&state), argument);
  std::swap(warn_psabi, warns);
  std::swap(cfun, current);
  return registers;
}

static void mark_register(Text *letters, rtx reg, size_t first, size_t bytes) {
  char letter = !SSE_REG_P(reg) ? 'I' : bytes > EIGHTBYTE / 8 ? 'V' : 'F';
  for (size_t i = first / 8; i < letters->size() && 8 * i < first + bytes; i++)
    (*letters)[i] = letter;
}

/* Without SSE the hooks raise errors. For a wide vector they answer by the options of whichever
   function GCC last worked on, which only `compare` controls. */
static Text letters_of(tree type, tree called) {
  Text guess = letters_by_members(type);
  int64_t size = int_size_in_bytes(type);
  if (guess == "R" || size <= 0)
    return guess;
  if (TYPE_EMPTY_P(type))
    return "E";
  if (!TARGET_64BIT || !TARGET_SSE ||
      size > (snapshot_is_source() ? BIGGEST_ALIGNMENT : 8 * MOST_IN_REGISTERS) / 8)
    return guess;
  if (RECORD_OR_UNION_TYPE_P(type) && TYPE_TRANSPARENT_AGGR(type))
    type = TREE_TYPE(first_field(type));
  bool is_by_reference = false;
  rtx registers = registers_of(type, called, &is_by_reference);
  /* What holds nothing but a long double is passed in memory, and returned in a register. */
  if (!registers)
    return is_by_reference ? "R" + guess : guess == "XX" || guess == "MX" ? guess : "M";
  Text letters((size + 7) / 8, 'N');
  if (REG_P(registers))
    mark_register(&letters, registers, 0, size);
  for (int i = 0; !REG_P(registers) && i < XVECLEN(registers, 0); i++) {
    rtx part = XVECEXP(registers, 0, i);
    mark_register(&letters, XEXP(part, 0), INTVAL(XEXP(part, 1)),
                  GET_MODE_SIZE(GET_MODE(XEXP(part, 0))).to_constant());
  }
  return letters[0] == 'V' ? "V" : letters;
}
#else
static bool is_microsoft(tree) {
  return false;
}

static Text letters_of(tree type, tree) {
  return letters_by_members(type);
}
#endif

/* Empty for what is passed as integers are. `called` is the type of the function, or NULL_TREE. */
static Text class_of(tree type, tree called = NULL_TREE) {
  if (VOID_TYPE_P(type) || POINTER_TYPE_P(type) ||
      (INTEGRAL_TYPE_P(type) && TYPE_PRECISION(type) <= EIGHTBYTE))
    return "";
  Text letters = letters_of(type, called);
  unsigned alignment = TYPE_ALIGN_UNIT(TYPE_MAIN_VARIANT(type));
  if (alignment > EIGHTBYTE / 8)
    return letters + text_int(alignment);
  return letters.find_first_not_of('I') == Text::npos ? "" : letters;
}

static Text classed(const Text &name, const Text &value) {
  return name.empty() ? value : text_node("classed", {"'" + name, value});
}

Text passing_argument(const Text &value, tree type, const gcall *call) {
  return classed(class_of(type, gimple_call_fntype(call)), value);
}

Text passing_chain(const Text &value) {
  return classed("chain", value);
}

void passing_note_shape(Lowering *lowering, const Text &callee, const gcall *call) {
  if (!lowering->is_source)
    return;
  Text widths;
  bool has_parts = false;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++) {
    tree type = TREE_TYPE(gimple_call_arg(call, i));
    widths += text_int(int_size_in_bytes(type)) + class_of(type, gimple_call_fntype(call)) + " ";
    has_parts |= AGGREGATE_TYPE_P(type) || TREE_CODE(type) == COMPLEX_TYPE ||
                 int_size_in_bytes(type) > EIGHTBYTE / 8;
  }
  lowering->snapshot->shapes.insert({callee, {widths, has_parts}});
}

/* Of a result that would be in memory as an argument. The target's answer for a wide vector depends
   on options, as in letters_of. */
static bool is_returned_in_registers(tree called) {
  tree type = TREE_TYPE(called);
  int64_t size = int_size_in_bytes(type);
  return size > 0 && (size <= MOST_IN_REGISTERS || TREE_CODE(type) == COMPLEX_TYPE) &&
         !TREE_ADDRESSABLE(type) && !targetm.calls.return_in_memory(type, called);
}

/* How far va_arg moves the list depends on the size too, even if the value is not used. */
static Text class_of_taken(tree type) {
  return "taken_" + class_of(type) +
         text_numbered("_", std::max<int64_t>(int_size_in_bytes(type), 0));
}

Text passing_callee(const Text &address, const gcall *call) {
  if (gimple_call_internal_p(call, IFN_VA_ARG))
    return classed(class_of_taken(TREE_TYPE(TREE_TYPE(gimple_call_arg(call, 1)))), address);
  if (gimple_call_internal_p(call))
    return classed("internal", address);
  tree type = gimple_call_fntype(call);
  Text name = class_of(TREE_TYPE(type), type);
  /* The caller provides the room for such a result, even if it has no use for it. */
  if (name.find_first_of("MR") != Text::npos)
    name += is_returned_in_registers(type)
                ? "_in_registers"
                : text_numbered("_", std::max<int64_t>(int_size_in_bytes(TREE_TYPE(type)), 0));
  /* Such a callee is also told how many vector registers are in use. */
  bool has_floats = false;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    has_floats |= class_of(TREE_TYPE(gimple_call_arg(call, i))).find_first_of("FV") != Text::npos;
  if (has_floats && (stdarg_p(type) || !prototype_p(type)))
    name += "_variadic";
  /* A wide vector is in a register only if the prototype names it. */
  for (unsigned i = list_length(TYPE_ARG_TYPES(type));
       stdarg_p(type) && i < gimple_call_num_args(call); i++) {
    tree given = TREE_TYPE(gimple_call_arg(call, i));
    if (int_size_in_bytes(given) > MOST_IN_REGISTERS && class_of(given)[0] == 'V')
      name += text_numbered("_unnamed", i);
  }
  if (is_microsoft(type))
    name += "_ms_abi";
  /* There an argument with no bytes takes a register too. */
  for (unsigned i = 0; is_microsoft(type) && i < gimple_call_num_args(call); i++)
    if (int_size_in_bytes(TREE_TYPE(gimple_call_arg(call, i))) == 0)
      name += text_numbered("_empty", i);
  return classed(name, address);
}

bool passing_agrees(tree given, tree taken) {
  return class_of(given) == class_of(taken);
}
