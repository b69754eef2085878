/* Writes down what one file says of its functions and variables. */
#include "plugin/compare/symbols.h"

#include "plugin/compare/matching.h"
#include "plugin/gimple/lower.h"

extern "C" {
#include "checker/support/json.h"
}

typedef std::set<Text> Texts;

static Text scoped_name(tree decl) {
  tree scope = DECL_CONTEXT(decl);
  scope = scope && TYPE_P(scope) ? TYPE_NAME(scope) : scope;
  bool is_nested = scope && DECL_P(scope) && TREE_CODE(scope) != TRANSLATION_UNIT_DECL;
  return (is_nested ? scoped_name(scope) + "::" : "") + matching_name(decl);
}

/* The linker name, which in C++ tells scopes, overloads and instances apart. That of a static local
   has a number that any edit may change, so it is known by its function and its own name. */
static Text stem_of(const symtab_node *node, const cgraph_node *compared) {
  tree decl = node->decl;
  tree owner = TREE_PUBLIC(decl) ? NULL_TREE : decl_function_context(decl);
  const symtab_node *outer = owner ? symtab_node::get(owner) : NULL;
  if (owner && (VAR_P(decl) || strncmp(node->asm_name(), "_Z", 2) != 0))
    return (outer == compared ? ""
            : outer           ? stem_of(outer, compared)
                              : scoped_name(owner)) +
           " " + matching_name(decl);
  if (matching_name(decl).find("__builtin_") == 0)
    return matching_name(decl);
  bool is_labelled = !TREE_PUBLIC(decl) && *node->asm_name() == '*';
  return is_labelled ? scoped_name(decl) + " " + sources_label(node) : sources_label(node);
}

static void add_function_promises(tree decl, Texts *promises) {
  int flags = flags_from_decl_or_type(decl);
  for (const auto &flag : std::map<int, const char *>{{ECF_CONST, "const"},
                                                      {ECF_CONST | ECF_PURE, "pure"},
                                                      {ECF_NORETURN, "noreturn"},
                                                      {ECF_MALLOC, "malloc"},
                                                      {ECF_LEAF, "leaf"}})
    if (flags & flag.first)
      promises->insert(flag.second);
  /* Of a definition, GCC has worked that out by now. */
  if (flag_exceptions && TREE_NOTHROW(decl) && DECL_EXTERNAL(decl))
    promises->insert("nothrow");
  if (!(flags & ECF_RETURNS_TWICE) && DECL_EXTERNAL(decl))
    promises->insert("a single return");
}

static void add_promises(tree decl, Texts *promises) {
  if (!VAR_P(decl))
    add_function_promises(decl, promises);
  if (!DECL_EXTERNAL(decl))
    return;
  if (!DECL_WEAK(decl))
    promises->insert("a definition");
  if (DECL_USER_ALIGN(decl) || VAR_P(decl))
    promises->insert("an alignment of " + text_int(DECL_ALIGN_UNIT(decl)));
  if (!VAR_P(decl))
    return;
  if (TREE_READONLY(decl))
    promises->insert("const");
  promises->insert(DECL_THREAD_LOCAL_P(decl) ? "thread-local storage" : "static storage");
  if (int_size_in_bytes(TREE_TYPE(decl)) >= 0)
    promises->insert("a size of " + text_int(int_size_in_bytes(TREE_TYPE(decl))));
}

static Texts traits_of(const symtab_node *node, bool is_compared) {
  tree decl = node->decl;
  Texts traits;
  /* Of a function that is defined, calls_is_replaceable tells. */
  if (flag_shlib && TREE_PUBLIC(decl) && DECL_VISIBILITY(decl) != VISIBILITY_DEFAULT &&
      (VAR_P(decl) || !node->definition))
    traits.insert("visibility " + text_int(DECL_VISIBILITY(decl)));
  if (!VAR_P(decl) && node->definition && node->address_taken && DECL_USER_ALIGN(decl))
    traits.insert("an alignment of " + text_int(DECL_ALIGN_UNIT(decl)));
  if (is_compared && *node->asm_name() == '*')
    traits.insert("the linker name " + sources_label(node));
  if (VAR_P(decl) && DECL_HARD_REGISTER(decl))
    traits.insert("the register " + sources_label(node));
  return traits;
}

/* Those of builtins, and those that are reserved for libgcc and its like. */
static bool is_of_library(symtab_node *node) {
  static Texts builtins;
  for (int code = builtins.empty() ? BUILT_IN_NONE + 1 : END_BUILTINS; code < END_BUILTINS; code++)
    if (tree builtin = builtin_decl_explicit((built_in_function)code)) {
      Text name = matching_name(builtin);
      builtins.insert(name.find("__builtin_") == 0 ? name.substr(strlen("__builtin_")) : name);
    }
  tree decl = node->decl;
  if (!node->definition || VAR_P(decl) || DECL_ARTIFICIAL(decl) || DECL_IN_SYSTEM_HEADER(decl) ||
      !sources_note(decl, NOTE_INLINE_ONLY).empty())
    return false;
  Text label = sources_label(node);
  return builtins.count(label) || label.find("_Unwind_") == 0 ||
         (label.find("__") == 0 && (TREE_PUBLIC(decl) || !node->referred_to_p()));
}

/* The assembler binds such a declaration to the definition, though GCC keeps the two apart. A
   builtin is dealt with as a part of the library. */
static bool names_another_definition(const symtab_node *node) {
  static Texts defined;
  symtab_node *other = NULL;
  if (defined.empty())
    FOR_EACH_DEFINED_SYMBOL(other) {
      if (sources_note(other->decl, NOTE_INLINE_ONLY).empty())
        defined.insert(sources_label(other));
    }
  return !node->definition && (VAR_P(node->decl) || !fndecl_built_in_p(node->decl)) &&
         defined.count(sources_label(node));
}

/* Callers go by the type of an alias, and the body by that of its target. */
static bool is_unlike_its_target(symtab_node *alias) {
  tree mine = TREE_TYPE(alias->decl);
  tree theirs = TREE_TYPE(alias->ultimate_alias_target()->decl);
  return !types_compatible_p(mine, theirs) ||
         !attribute_list_contained(TYPE_ATTRIBUTES(theirs), TYPE_ATTRIBUTES(mine));
}

/* The rules take every variable to be writable, but the linker may protect a section. */
static void survey_sections(symtab_node *user, Hazards *hazards) {
  ipa_ref *use = NULL;
  for (unsigned i = 0; user->iterate_reference(i, use); i++) {
    symtab_node *variable = use->referred->ultimate_alias_target();
    if (use->use != IPA_REF_LOAD && VAR_P(variable->decl) && !TREE_READONLY(variable->decl) &&
        variable->get_section() && !variable->implicit_section)
      hazards->risks.insert("may write to '" + matching_name(variable->decl) +
                            "', whose section may be read-only");
  }
}

static json_t *json_texts(const Texts &texts) {
  json_t *list = json_array();
  for (const Text &text : texts)
    if (!text.empty())
      json_array_append_new(list, json_text(text.c_str()));
  return list;
}

static json_t *describe(symtab_node *node, bool is_compared) {
  tree decl = node->decl;
  Attributes attributes;
  attributes_sort(DECL_ATTRIBUTES(decl), &attributes);
  if (!VAR_P(decl))
    attributes_sort(TYPE_ATTRIBUTES(TREE_TYPE(decl)), &attributes);
  add_promises(decl, &attributes.promises);
  Hazards hazards = {{sources_note(decl, NOTE_DOUBT)}, {}, {}};
  function *fn = VAR_P(decl) || !node->definition ? NULL : DECL_STRUCT_FUNCTION(decl);
  if (fn && fn->cfg)
    hazards_find(fn, &hazards);
  survey_sections(node, &hazards);
  if (node->alias && !node->cpp_implicit_alias && !is_compared &&
      (node->weakref || !calls_is_fixed_alias(node)))
    hazards.doubts.insert("is an alias that the linker may bind elsewhere");
  if (node->alias && !node->cpp_implicit_alias && !VAR_P(decl) && is_unlike_its_target(node))
    hazards.risks.insert("is an alias whose type is not that of its target");
  if (names_another_definition(node))
    hazards.doubts.insert("has the linker name of a definition that is declared apart from it");
  attributes.promises.insert(hazards.promises.begin(), hazards.promises.end());
  return json_pack(
      "{s:o,s:b,s:b,s:o*,s:o,s:o,s:o,s:o,s:o,s:o,s:o}", "name",
      json_text(matching_name(decl).c_str()), "defined", !DECL_EXTERNAL(decl), "has_code",
      fn && fn->cfg, "library", is_of_library(node) ? json_text(sources_label(node).c_str()) : NULL,
      "promises", json_texts(attributes.promises), "options", json_texts(attributes.options),
      "unknown", json_texts(attributes.unknown), "traits", json_texts(traits_of(node, is_compared)),
      "cautions", json_texts({sources_note(decl, NOTE_CAUTION)}), "doubts",
      json_texts(hazards.doubts), "risks", json_texts(hazards.risks));
}

static json_t *describe_references(symtab_node *node, const std::map<symtab_node *, int> &indices) {
  json_t *list = json_array();
  if (const cgraph_node *function = dyn_cast<cgraph_node *>(node))
    for (const cgraph_edge *call = function->callees; call; call = call->next_callee)
      json_array_append_new(list, json_integer(indices.at(call->callee)));
  ipa_ref *use = NULL;
  for (unsigned i = 0; node->iterate_reference(i, use); i++)
    json_array_append_new(list, json_integer(indices.at(use->referred)));
  return list;
}

void symbols_save(cgraph_node *wanted) {
  cgraph_node *compared = wanted->ultimate_alias_target();
  std::vector<symtab_node *> nodes;
  symtab_node *node = NULL;
  FOR_EACH_SYMBOL(node)
  nodes.push_back(node);
  std::sort(nodes.begin(), nodes.end(), [compared](const symtab_node *a, const symtab_node *b) {
    return std::make_pair(a != compared, DECL_UID(a->decl)) <
           std::make_pair(b != compared, DECL_UID(b->decl));
  });
  std::map<symtab_node *, int> indices;
  std::map<Text, int> counts;
  std::map<Text, int> seen;
  for (symtab_node *each : nodes) {
    indices.emplace(each, indices.size());
    counts[stem_of(each, compared)] += each->definition;
  }
  json_t *list = json_array();
  for (symtab_node *each : nodes) {
    Text key = stem_of(each, compared);
    /* Lambdas, unnamed types and the statics of an inline function are numbered when mangled. */
    bool is_numbered = counts[key] > 1 || key.find("Ul") != Text::npos ||
                       key.find("Ut") != Text::npos || key.find("_ZZ") == 0;
    if (each->definition && seen[key]++)
      key += " " + text_int(seen[key]);
    if (each->definition)
      sources_add_note(each->decl, NOTE_KEY, key);
    json_t *symbol = describe(each, each == compared);
    json_object_update_new(symbol,
                           json_pack("{s:o,s:b,s:o}", "key", json_text(key.c_str()), "is_numbered",
                                     is_numbered && VAR_P(each->decl) && !TREE_READONLY(each->decl),
                                     "refers", describe_references(each, indices)));
    json_array_append_new(list, symbol);
  }
  /* Callers see the attributes of the alias by which they name it. */
  if (wanted != compared)
    json_array_append_new(json_object_get(json_array_get(list, 0), "refers"),
                          json_integer(indices.at(wanted)));
  char *text = json_dumps(list, JSON_COMPACT);
  sources_add_note(compared->decl, NOTE_SYMBOLS, text);
  free(text);
  json_decref(list);
}
