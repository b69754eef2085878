#include "plugin/compare/matching.h"

#include "plugin/compare/notes.h"
#include "plugin/gimple/lower.h"

const char *const matching_suffixes[VERSIONS] = {".old", ".new"};

Text matching_name(tree declaration) {
  return DECL_NAME(declaration) ? IDENTIFIER_POINTER(DECL_NAME(declaration)) : "";
}

static Text key_of(const symtab_node *node) {
  Text key = sources_note(node->decl, NOTE_KEY);
  return key.empty() ? sources_label(node) : key;
}

static bool is_from(const symtab_node *node, int version) {
  const char *suffix = strrchr(node->asm_name(), '.');
  return suffix && strcmp(suffix, matching_suffixes[version]) == 0;
}

cgraph_node *matching_find(int version) {
  cgraph_node *node = NULL;
  FOR_EACH_DEFINED_FUNCTION(node)
  if (is_from(node, version) && !sources_note(node->decl, NOTE_SYMBOLS).empty())
    return node;
  return NULL;
}

cgraph_node *matching_find_label(const Text &label, int version) {
  cgraph_node *node = NULL;
  FOR_EACH_DEFINED_FUNCTION(node)
  if (sources_label(node) == label + matching_suffixes[version])
    return node->ultimate_alias_target();
  return NULL;
}

static bool is_only_read(varpool_node *variable) {
  ipa_ref *use = NULL;
  for (unsigned i = 0; variable->iterate_referring(i, use); i++)
    if (use->use != IPA_REF_LOAD)
      return false;
  return variable->definition && !TREE_PUBLIC(variable->decl) &&
         !lookup_attribute("used", DECL_ATTRIBUTES(variable->decl));
}

static void reach(symtab_node *node, std::vector<symtab_node *> *reached) {
  node = node->ultimate_alias_target();
  if (std::find(reached->begin(), reached->end(), node) != reached->end())
    return;
  reached->push_back(node);
  if (varpool_node *variable = dyn_cast<varpool_node *>(node)) {
    variable->get_constructor();
    TREE_READONLY(node->decl) |= is_only_read(variable);
  } else if (node->definition) {
    cgraph_node *function = dyn_cast<cgraph_node *>(node);
    function->get_untransformed_body();
    for (const cgraph_edge *call = function->callees; call; call = call->next_callee)
      reach(call->callee, reached);
  }
  ipa_ref *use = NULL;
  for (unsigned i = 0; node->iterate_reference(i, use); i++)
    reach(use->referred, reached);
}

static void join(Matching *matching, tree old, tree next) {
  if (matching->partners.count(old) || matching->partners.count(next))
    return;
  matching->partners[old] = next;
  matching->partners[next] = old;
  matching->own_numbers[next] = DECL_UID(next);
  DECL_UID(next) = DECL_UID(old);
}

void matching_part(Matching *matching, tree old) {
  tree next = matching->partners.at(old);
  DECL_UID(next) = matching->own_numbers.at(next);
  matching->partners.erase(old);
  matching->partners.erase(next);
}

void matching_end(Matching *matching) {
  for (const auto &entry : matching->own_numbers)
    DECL_UID(entry.first) = entry.second;
  matching->partners.clear();
}

/* In the new file, and not yet matched. */
static symtab_node *namesake(const Matching &matching, symtab_node *old) {
  for (symtab_node *next : matching.reached[NEW])
    if (next->type == old->type && !matching.partners.count(next->decl) &&
        key_of(next) == key_of(old))
      return next;
  return NULL;
}

static bool is_in_both_files(const symtab_node *node) {
  varpool_node *other = NULL;
  FOR_EACH_VARIABLE(other)
  if (other != node && key_of(other) == key_of(node))
    return true;
  return false;
}

/* A flexible member makes a variable larger than its type. */
static int64_t size_of(tree variable) {
  return tree_fits_shwi_p(DECL_SIZE_UNIT(variable)) ? tree_to_shwi(DECL_SIZE_UNIT(variable)) : -1;
}

static bool same_size(tree old, tree next) {
  return size_of(old) == size_of(next);
}

/* Whether the rest of the program would take the two for the same, and find it in a like place. */
static bool are_linked_alike(const symtab_node *old, const symtab_node *next) {
  tree mine = old->decl;
  tree theirs = next->decl;
  if (!VAR_P(mine))
    return calls_is_replaceable(mine) == calls_is_replaceable(theirs);
  return TREE_PUBLIC(mine) == TREE_PUBLIC(theirs) && DECL_ALIGN(mine) == DECL_ALIGN(theirs) &&
         DECL_THREAD_LOCAL_P(mine) == DECL_THREAD_LOCAL_P(theirs);
}

static bool is_constant(const symtab_node *node) {
  return VAR_P(node->decl) && TREE_READONLY(node->decl) && !TREE_THIS_VOLATILE(node->decl) &&
         node->definition && !DECL_WEAK(node->decl);
}

/* Equal texts mean equal contents. Addresses in them are equal once their objects are matched. */
static Text first_contents(const Matching &matching, tree variable) {
  static unsigned count;
  Snapshot snapshot = {};
  Lowering lowering = {};
  lowering.fn = DECL_STRUCT_FUNCTION(matching.reached[OLD][0]->decl);
  lowering.snapshot = &snapshot;
  tree initial = DECL_INITIAL(variable);
  return initializers_lower(&lowering, initial && initializer_zerop(initial) ? NULL_TREE : initial,
                            size_of(variable), "'v" + text_int(count++));
}

/* Whether code that is not compared may hold its address against one that the function gives out.
 */
static bool has_identity(const Matching &matching, const symtab_node *constant, int version) {
  const std::vector<symtab_node *> &reached = matching.reached[version];
  bool is_taken_inside = false;
  bool is_known_outside = TREE_PUBLIC(constant->decl);
  ipa_ref *use = NULL;
  for (unsigned i = 0; const_cast<symtab_node *>(constant)->iterate_referring(i, use); i++) {
    bool is_inside = std::find(reached.begin(), reached.end(), use->referring) != reached.end();
    (is_inside ? is_taken_inside : is_known_outside) |= use->use != IPA_REF_LOAD;
  }
  return is_taken_inside && is_known_outside;
}

static bool may_be_renamed(const Matching &matching, const symtab_node *constant, int version) {
  return !is_in_both_files(constant) && !has_identity(matching, constant, version);
}

/* A constant needs equal contents, and may have been renamed. Gives whether any was matched. */
static bool join_constants(Matching *matching) {
  size_t joined = matching->partners.size();
  std::multimap<Text, const symtab_node *> contents;
  for (const symtab_node *next : matching->reached[NEW])
    if (is_constant(next))
      contents.insert({first_contents(*matching, next->decl), next});
  for (const symtab_node *old : matching->reached[OLD]) {
    auto equal = contents.equal_range(is_constant(old) ? first_contents(*matching, old->decl) : "");
    for (auto next = equal.first; next != equal.second; ++next)
      if (same_size(old->decl, next->second->decl) &&
          DECL_ALIGN(old->decl) == DECL_ALIGN(next->second->decl) &&
          DECL_THREAD_LOCAL_P(old->decl) == DECL_THREAD_LOCAL_P(next->second->decl) &&
          (key_of(old) == key_of(next->second) ||
           (may_be_renamed(*matching, old, OLD) && may_be_renamed(*matching, next->second, NEW))))
        join(matching, old->decl, next->second->decl);
  }
  return matching->partners.size() > joined;
}

Matching matching_start(cgraph_node *const *functions) {
  Matching matching;
  for (int version = OLD; version < VERSIONS; version++)
    reach(functions[version], &matching.reached[version]);
  join(&matching, functions[OLD]->decl, functions[NEW]->decl);
  for (symtab_node *old : matching.reached[OLD]) {
    const symtab_node *next = namesake(matching, old);
    if (!next || next == old || !are_linked_alike(old, next))
      continue;
    if (VAR_P(old->decl)
            ? !is_constant(old) && !is_constant(next) && same_size(old->decl, next->decl)
            : old->definition && next->definition &&
                  matching_signatures_agree(old->decl, next->decl))
      join(&matching, old->decl, next->decl);
  }
  while (join_constants(&matching))
    continue;
  return matching;
}

Text matching_conflict(const Matching &matching) {
  for (const symtab_node *old : matching.reached[OLD]) {
    tree next = matching.partners.count(old->decl) ? matching.partners.at(old->decl) : NULL_TREE;
    if (next && VAR_P(next) && old->definition && !DECL_EXTERNAL(next) &&
        first_contents(matching, old->decl) != first_contents(matching, next))
      return "the variable '" + matching_name(next) + "' at line " +
             text_int(DECL_SOURCE_LINE(next)) + " may start with another value in each file";
  }
  return "";
}

Text matching_unmatched(const Matching &matching) {
  for (int version = OLD; version < VERSIONS; version++)
    for (const symtab_node *node : matching.reached[version]) {
      if (!node->definition || matching.partners.count(node->decl))
        continue;
      bool is_met = false;
      bool is_declared = false;
      for (const symtab_node *other : matching.reached[!version])
        if (key_of(other) == key_of(node)) {
          is_met = true;
          is_declared |= !other->definition;
        }
      bool is_state = VAR_P(node->decl) && !is_constant(node);
      if (is_declared || (is_state ? is_met || !(TREE_PUBLIC(node->decl) || is_in_both_files(node))
                                   : !VAR_P(node->decl) && node->address_taken))
        return matching_name(node->decl);
    }
  return "";
}

static std::vector<tree> addressed_locals(const std::vector<cgraph_node *> &functions) {
  std::vector<tree> locals;
  for (const cgraph_node *node : functions) {
    for (tree local = DECL_ARGUMENTS(node->decl); local; local = DECL_CHAIN(local))
      if (TREE_ADDRESSABLE(local))
        locals.push_back(local);
    unsigned i = 0;
    tree local = NULL_TREE;
    FOR_EACH_LOCAL_DECL(DECL_STRUCT_FUNCTION(node->decl), i, local)
    if (TREE_ADDRESSABLE(local) && auto_var_in_fn_p(local, node->decl))
      locals.push_back(local);
  }
  return locals;
}

/* Any one-to-one choice is sound, as it only says where the locals lie. */
void matching_join_locals(Matching *matching, const std::vector<cgraph_node *> *functions) {
  std::vector<tree> olds = addressed_locals(functions[OLD]);
  std::vector<tree> nexts = addressed_locals(functions[NEW]);
  for (bool by_name : {true, false})
    for (tree old : olds)
      for (tree next : nexts)
        if (same_size(old, next) && DECL_ALIGN(old) == DECL_ALIGN(next) &&
            (!by_name || matching_name(old) == matching_name(next)))
          join(matching, old, next);
}

static bool types_agree(tree old, tree next) {
  if (!POINTER_TYPE_P(old) || !POINTER_TYPE_P(next))
    return types_compatible_p(old, next);
  old = TREE_TYPE(old);
  next = TREE_TYPE(next);
  return !COMPLETE_TYPE_P(old) || !COMPLETE_TYPE_P(next) || FUNC_OR_METHOD_TYPE_P(old) ||
         types_agree(old, next);
}

/* Types that are compatible to GCC may yet differ in their size, or in the registers they take. */
static bool are_passed_alike(tree old, tree next) {
  return types_agree(old, next) && int_size_in_bytes(old) == int_size_in_bytes(next) &&
         passing_agrees(old, next);
}

bool matching_signatures_agree(tree old, tree next) {
  tree mine = DECL_ARGUMENTS(old);
  tree theirs = DECL_ARGUMENTS(next);
  for (; mine && theirs; mine = DECL_CHAIN(mine), theirs = DECL_CHAIN(theirs))
    if (!are_passed_alike(TREE_TYPE(mine), TREE_TYPE(theirs)))
      return false;
  return !mine && !theirs && targetm.comp_type_attributes(TREE_TYPE(old), TREE_TYPE(next)) &&
         stdarg_p(TREE_TYPE(old)) == stdarg_p(TREE_TYPE(next)) &&
         are_passed_alike(TREE_TYPE(TREE_TYPE(old)), TREE_TYPE(TREE_TYPE(next)));
}
