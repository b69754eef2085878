/* An `asm` is a call of a function that its text, constraints, operand modes and clobbers name. */
#include "plugin/gimple/lower.h"

/* The last bits of the result of an `asm goto` say where it goes. */
enum { LABEL_BITS = 8 };

static Text constraint_of(tree operand) {
  return TREE_STRING_POINTER(TREE_VALUE(TREE_PURPOSE(operand)));
}

static std::vector<tree> operands_of(const gasm *statement) {
  std::vector<tree> operands;
  for (unsigned i = 0; i < gimple_asm_noutputs(statement); i++)
    operands.push_back(gimple_asm_output_op(statement, i));
  for (unsigned i = 0; i < gimple_asm_ninputs(statement); i++)
    operands.push_back(gimple_asm_input_op(statement, i));
  return operands;
}

static unsigned number_of(const gasm *statement) {
  static std::map<Text, unsigned> numbers;
  Text spelling = gimple_asm_string(statement);
  for (tree operand : operands_of(statement))
    spelling += '\0' + constraint_of(operand) + '\0' +
                GET_MODE_NAME(TYPE_MODE(TREE_TYPE(TREE_VALUE(operand))));
  std::set<Text> clobbers;
  for (unsigned i = 0; i < gimple_asm_nclobbers(statement); i++)
    clobbers.insert(TREE_STRING_POINTER(TREE_VALUE(gimple_asm_clobber_op(statement, i))));
  for (const Text &clobber : clobbers)
    spelling += '\0' + clobber;
  /* A basic asm reads no % sign, and one that is not volatile may be dropped. */
  spelling +=
      {gimple_asm_input_p(statement) ? 'b' : 'e', gimple_asm_volatile_p(statement) ? 'v' : 'd'};
  return numbers.insert({spelling, numbers.size()}).first->second;
}

/* The code is then given the operand's address, and may use the bytes around it. */
static bool is_in_memory(const gasm *statement, unsigned index) {
  std::vector<tree> operands = operands_of(statement);
  std::vector<const char *> constraints;
  constraints.reserve(operands.size());
  for (tree operand : operands)
    constraints.push_back(TREE_STRING_POINTER(TREE_VALUE(TREE_PURPOSE(operand))));
  const char *constraint = constraints[index];
  int outputs = (int)gimple_asm_noutputs(statement);
  int inputs = (int)gimple_asm_ninputs(statement);
  bool allows_memory = false;
  bool allows_register = false;
  bool is_both = false;
  if ((int)index < outputs)
    parse_output_constraint(&constraint, (int)index, inputs, outputs, &allows_memory,
                            &allows_register, &is_both);
  else
    parse_input_constraint(&constraint, (int)index - outputs, inputs, outputs, 0,
                           constraints.data(), &allows_memory, &allows_register);
  tree base = get_base_address(TREE_VALUE(operands[index]));
  return allows_memory && !allows_register && base && TREE_CODE(base) != SSA_NAME &&
         (!CONSTANT_CLASS_P(base) || TREE_CODE(base) == STRING_CST);
}

/* With no instructions, an output is what the input that is tied to it was. NULL_TREE otherwise. */
static tree copied_input(const gasm *statement, unsigned output) {
  tree type = TREE_TYPE(TREE_VALUE(gimple_asm_output_op(statement, output)));
  for (unsigned i = 0; !*gimple_asm_string(statement) && i < gimple_asm_ninputs(statement); i++) {
    tree input = gimple_asm_input_op(statement, i);
    if (constraint_of(input) == text_int(output) && is_gimple_val(TREE_VALUE(input)) &&
        useless_type_conversion_p(type, TREE_TYPE(TREE_VALUE(input))))
      return TREE_VALUE(input);
  }
  return NULL_TREE;
}

static bool only_copies(const gasm *statement) {
  bool copies = !gimple_asm_volatile_p(statement) && !gimple_asm_nclobbers(statement);
  for (unsigned i = 0; copies && i < gimple_asm_noutputs(statement); i++)
    copies = copied_input(statement, i) != NULL_TREE;
  return copies;
}

static void run(Lowering *lowering, const gasm *statement, const Text &name, unsigned width) {
  lowering->snapshot->assembly.insert(number_of(statement));
  bool uses_memory = gimple_asm_clobbers_memory_p(statement);
  bool is_call = uses_memory || !gimple_asm_volatile_p(statement);
  /* Its class or its width keeps the number from standing for an address. */
  Text number = text_bits(IFN_LAST + number_of(statement), is_call ? 64 : 32);
  std::vector<Text> args = {is_call ? text_node("classed", {"'asm", number}) : number};
  std::vector<tree> operands = operands_of(statement);
  for (unsigned i = 0; i < operands.size(); i++) {
    tree operand = TREE_VALUE(operands[i]);
    if (i >= gimple_asm_noutputs(statement) && values_width(lowering, TREE_TYPE(operand)))
      args.push_back(values_operand(lowering, operand));
    if (!is_in_memory(statement, i))
      continue;
    args.push_back(values_operand(lowering, build1(ADDR_EXPR, ptr_type_node, operand)));
    /* The author may know that the address does not matter. */
    lowering->snapshot->has_promises |= lowering->is_source;
  }
  if (!is_call) {
    lower_emit(lowering, text_node("volatile", {name, text_int(width), text_list(args)}));
  } else {
    Callee facts = {
        uses_memory ? EFFECT_WRITING : EFFECT_STATELESS, KNOWS_SUMMARY, false, 0, 0, NULL};
    Text callee = calls_declare(lowering, uses_memory ? "'asm_memory" : "'asm", facts);
    lower_emit(lowering, text_node("call", {name, text_int(width), callee, text_list(args)}));
  }
  if (width && lowering->is_source) /* The author knows what the instructions can give. */
    lower_emit(lowering, text_node("unpredictable", {name}));
}

void assembly_lower(Lowering *lowering, const gasm *statement) {
  unsigned width = gimple_asm_nlabels(statement) ? LABEL_BITS : 0;
  for (unsigned i = 0; i < gimple_asm_noutputs(statement); i++)
    width += values_width(lowering, TREE_TYPE(TREE_VALUE(gimple_asm_output_op(statement, i))));
  Text name = "'result" + text_int(width);
  if (!only_copies(statement))
    run(lowering, statement, name, width);
  unsigned low = 0;
  for (unsigned i = 0; i < gimple_asm_noutputs(statement); i++) {
    tree target = TREE_VALUE(gimple_asm_output_op(statement, i));
    unsigned part = values_width(lowering, TREE_TYPE(target));
    if (tree input = copied_input(statement, i))
      lower_assign(lowering, target, values_operand(lowering, input));
    else if (part && POINTER_TYPE_P(TREE_TYPE(target)))
      lower_assign(lowering, target, text_node("to_pointer", {values_slice(name, low, part)}));
    else if (part)
      lower_assign(lowering, target, values_slice(name, low, part));
    low += part;
  }
  if (gimple_asm_nlabels(statement))
    lower_emit(lowering, text_node("set", {"'label", values_slice(name, low, LABEL_BITS)}));
}

Text assembly_leave(Lowering *lowering, const gasm *statement) {
  basic_block block = gimple_bb(statement);
  std::vector<Text> cases;
  for (unsigned i = 0; i < gimple_asm_nlabels(statement); i++)
    cases.push_back(text_node(
        "case",
        {text_bits(i + 1, LABEL_BITS), text_bits(0, LABEL_BITS),
         lower_jump_to_label(lowering, block, TREE_VALUE(gimple_asm_label_op(statement, i)))}));
  edge next = find_fallthru_edge(block->succs);
  return text_node("switch",
                   {"'label", text_list(cases), next ? lower_jump(lowering, next) : "unreachable"});
}
