/* Finds the functions that can see how deep the stack is, themselves or through their callees. */
#include "plugin/depth/routines.h"

#include "plugin/gimple/lower.h"

static std::map<unsigned, Text> observers; /* By DECL_UID. 0: through a pointer. */

bool observers_has_word(const char *text, std::initializer_list<const char *> words) {
  for (const char *word = text; *word; word += *word != 0) {
    size_t length = 0;
    while (ISIDNUM(word[length]))
      length++;
    for (const char *name : words)
      if (length == strlen(name) && strncasecmp(word, name, length) == 0)
        return true;
    word += length;
  }
  return false;
}

static bool names_stack_register(const char *text) {
  return observers_has_word(text, {"sp", "esp", "rsp", "ebp", "rbp", "fp", "x29", "x30", "lr"});
}

static bool is_stack_register(tree operand) {
  return operand && VAR_P(operand) && DECL_HARD_REGISTER(operand) &&
         names_stack_register(IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(operand)));
}

/* What in a statement looks at the stack, or NULL. */
static const char *observer_in(gimple *statement) {
  if (const gasm *code = dyn_cast<gasm *>(statement)) {
    for (unsigned i = 0; i < gimple_asm_ninputs(code); i++)
      if (is_stack_register(TREE_VALUE(gimple_asm_input_op(code, i))))
        return "an asm";
    return names_stack_register(gimple_asm_string(code)) ? "an asm" : NULL;
  }
  for (unsigned i = 0; i < gimple_num_ops(statement) && !is_gimple_debug(statement); i++)
    if (is_stack_register(gimple_op(statement, i)))
      return "a register variable";
  for (built_in_function code :
       {BUILT_IN_FRAME_ADDRESS, BUILT_IN_RETURN_ADDRESS, BUILT_IN_DWARF_CFA})
    if (gimple_call_builtin_p(statement, code))
      return IDENTIFIER_POINTER(DECL_NAME(gimple_call_fndecl(statement)));
  return NULL;
}

static Text observer_in(function *fn) {
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, fn)
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
      if (const char *what = observer_in(gsi_stmt(at)))
        return what + (" at line " + text_int(gimple_lineno(gsi_stmt(at))));
  return "";
}

static void spread(cgraph_node *node, const Text &what) {
  if (!observers.insert({DECL_UID(node->decl), what}).second)
    return;
  for (const cgraph_edge *call = node->callers; call; call = call->next_caller)
    spread(call->caller, what);
  ipa_ref *alias = NULL;
  FOR_EACH_ALIAS(node, alias)
  spread(as_a<cgraph_node *>(alias->referring), what);
  cgraph_node *caller = NULL;
  if (node->address_taken && observers.insert({0, what}).second)
    FOR_EACH_DEFINED_FUNCTION(caller)
  if (caller->indirect_calls)
    spread(caller, what);
}

void observers_find() {
  cgraph_node *node = NULL;
  FOR_EACH_DEFINED_FUNCTION(node) {
    function *fn = DECL_STRUCT_FUNCTION(node->decl);
    Text what = fn && fn->cfg ? observer_in(fn) : "";
    if (!what.empty())
      spread(node, what);
  }
}

void observers_follow_clones() {
  cgraph_node *node = NULL;
  if (!observers.empty())
    FOR_EACH_FUNCTION(node) {
      tree original =
          node->alias && node->analyzed ? node->ultimate_alias_target()->decl : node->decl;
      Text what = observers_of(DECL_UID(DECL_ORIGIN(original)));
      if (!what.empty())
        observers.insert({DECL_UID(node->decl), what});
    }
}

Text observers_of(unsigned uid) {
  return observers.count(uid) ? observers[uid] : "";
}
