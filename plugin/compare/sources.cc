/* The stages `old` and `new` of `equivcheck compare`: prepares one file to be read with the other.
 */
#include "plugin/compare/matching.h"
#include "plugin/compare/symbols.h"
#include "plugin/gimple/lower.h"

#include "tree-iterator.h"

static Text function_wanted;
static int version;

void sources_add_note(tree decl, const char *name, const Text &text) {
  tree value = build_tree_list(NULL_TREE, build_string((int)text.size() + 1, text.c_str()));
  DECL_ATTRIBUTES(decl) = tree_cons(get_identifier(name), value, DECL_ATTRIBUTES(decl));
}

Text sources_note(tree decl, const char *name) {
  tree note = lookup_attribute(name, DECL_ATTRIBUTES(decl));
  return note ? TREE_STRING_POINTER(TREE_VALUE(TREE_VALUE(note))) : "";
}

Text sources_label(const symtab_node *node) {
  return targetm.strip_name_encoding(node->asm_name());
}

/* Without optimization the front end may answer these, and leave no trace but the mark of a use. */
static void note_queries(tree function) {
  for (int code = BUILT_IN_NONE + 1; code < END_BUILTINS; code++) {
    tree builtin = builtin_decl_explicit((built_in_function)code);
    if (!builtin || !TREE_USED(builtin))
      continue;
    Text name = matching_name(builtin);
    if (code != BUILT_IN_CONSTANT_P && name.find("_object_size") == Text::npos)
      continue;
    for (tree user = function; user; user = decl_function_context(user))
      sources_add_note(user, code == BUILT_IN_CONSTANT_P ? NOTE_CAUTION : NOTE_DOUBT,
                       "uses " + name + ", whose value depends on optimization");
    TREE_USED(builtin) = false;
  }
}

/* Its name with its scope, or its whole signature, as the compiler's messages have them. */
static bool is_spelled(tree function) {
  return function_wanted == lang_hooks.decl_printable_name(function, 1) ||
         function_wanted == lang_hooks.decl_printable_name(function, 2);
}

static bool may_be_wanted(tree function) {
  Text name = matching_name(function);
  if (name.empty() || function_wanted.find(name) == Text::npos)
    return false;
  return name == function_wanted || function_wanted.compare(0, 2, "_Z") == 0 ||
         is_spelled(function);
}

/* In C++ it is undefined to run off the end of a function that has a result. The front end says so
   only when it optimizes. */
static void forbid_missing_return(tree function) {
  tree *body = &DECL_SAVED_TREE(function);
  if (!lang_GNU_CXX() || !*body || VOID_TYPE_P(TREE_TYPE(TREE_TYPE(function))) ||
      DECL_CXX_CONSTRUCTOR_P(function) || DECL_CXX_DESTRUCTOR_P(function) ||
      !targetm.warn_func_return(function))
    return;
  append_to_statement_list(
      build_call_expr_loc(BUILTINS_LOCATION, builtin_decl_explicit(BUILT_IN_UNREACHABLE), 0),
      TREE_CODE(*body) == BIND_EXPR ? &BIND_EXPR_BODY(*body) : body);
}

static bool forbids_null(tree function) {
  tree type = TREE_TYPE(function);
  bool forbids = TREE_CODE(type) == METHOD_TYPE ||
                 lookup_attribute("nonnull", TYPE_ATTRIBUTES(type)) ||
                 lookup_attribute("returns_nonnull", TYPE_ATTRIBUTES(type));
  for (tree parameter = DECL_ARGUMENTS(function); parameter; parameter = DECL_CHAIN(parameter))
    forbids |= TREE_CODE(TREE_TYPE(parameter)) == REFERENCE_TYPE;
  return forbids;
}

/* GCC's inliner would drop what the declaration requires of a call, so that is left to the checker.
   The wrappers in system headers work only when inlined. */
static void keep_requirements(tree function) {
  if (!forbids_null(function) || stdarg_p(TREE_TYPE(function)) || DECL_IN_SYSTEM_HEADER(function))
    return;
  DECL_ATTRIBUTES(function) =
      remove_attribute("always_inline", copy_list(DECL_ATTRIBUTES(function)));
  DECL_DISREGARD_INLINE_LIMITS(function) = false;
}

/* GCC drops the body of an inline definition, and lowers a call of a built-in name by its own
   lights. Either would hide a helper that differs between the files. */
static void on_definition(void *data, void *) {
  tree function = (tree)data;
  if (DECL_EXTERNAL(function)) {
    DECL_EXTERNAL(function) = TREE_PUBLIC(function) = false;
    sources_add_note(function, NOTE_INLINE_ONLY, "yes");
  }
  set_decl_built_in_function(function, NOT_BUILT_IN, 0);
  note_queries(function);
  forbid_missing_return(function);
  keep_requirements(function);
  if (may_be_wanted(function))
    DECL_PRESERVE_P(function) = TREE_USED(function) = true;
}

/* The last stage sees no typedefs, and tells types apart by name (plugin/gimple/types.cc). */
static void on_declaration(void *data, void *) {
  tree decl = (tree)data;
  if (lang_GNU_CXX() || TREE_CODE(decl) != TYPE_DECL || TREE_TYPE(decl) == error_mark_node)
    return;
  tree type = TYPE_MAIN_VARIANT(TREE_TYPE(decl));
  if ((RECORD_OR_UNION_TYPE_P(type) || TREE_CODE(type) == ENUMERAL_TYPE) && !TYPE_NAME(type))
    TYPE_NAME(type) = DECL_NAME(decl);
}

/* Nor does it see blocks, so a tag that is defined again is numbered. */
static void on_type(void *data, void *) {
  static std::map<Text, std::set<unsigned>> namesakes;
  tree type = (tree)data;
  if (lang_GNU_CXX() || !type || !TYPE_P(type) || !TYPE_NAME(type) ||
      TREE_CODE(TYPE_NAME(type)) != IDENTIFIER_NODE)
    return;
  Text name = IDENTIFIER_POINTER(TYPE_NAME(type));
  std::set<unsigned> &known = namesakes[name];
  if (known.insert(TYPE_UID(type)).second && known.size() > 1)
    TYPE_NAME(type) = get_identifier((name + "." + text_int((int64_t)known.size())).c_str());
}

/* An `optimize` attribute would turn these on again. */
static void on_gate(void *data, void *) {
  if (current_pass->name && strcmp(current_pass->name, "early_optimizations") == 0)
    *(bool *)data = false;
}

/* A builtin that the file has given another assembler name is an ordinary function of that name. */
static void demote_renamed_builtins() {
  cgraph_node *node = NULL;
  FOR_EACH_FUNCTION(node) {
    if (!fndecl_built_in_p(node->decl, BUILT_IN_NORMAL))
      continue;
    Text name = matching_name(node->decl);
    bool is_labelled =
        *node->asm_name() == '*' || DECL_SOURCE_LOCATION(node->decl) > BUILTINS_LOCATION;
    if (is_labelled && name != sources_label(node) && name != "__builtin_" + sources_label(node))
      set_decl_built_in_function(node->decl, NOT_BUILT_IN, 0);
  }
}

static bool has_word(const Text &text, const Text &word) {
  for (size_t at = text.find(word); at != Text::npos; at = text.find(word, at + 1))
    if (!(at && (ISIDNUM(text[at - 1]) || text[at - 1] == '%')) && !ISIDNUM(text[at + word.size()]))
      return true;
  return false;
}

/* What instructions reach by name is not compared. A static function is `used` for their sake. */
static void note_named_definitions(tree function, const Text &assembly, const symtab_node *wanted) {
  if (assembly.find_first_not_of(" \t\n") == Text::npos)
    return;
  symtab_node *node = NULL;
  FOR_EACH_DEFINED_SYMBOL(node) {
    bool is_kept = !VAR_P(node->decl) && !TREE_PUBLIC(node->decl) &&
                   lookup_attribute("used", DECL_ATTRIBUTES(node->decl));
    if (node != wanted && (is_kept || has_word(assembly, sources_label(node))))
      return sources_add_note(function, NOTE_CAUTION,
                              "may reach '" + sources_label(node) + "' through an asm");
  }
}

static Text assembly_in(function *fn) {
  Text text;
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, fn)
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
      if (const gasm *statement = dyn_cast<const gasm *>(gsi_stmt(at)))
        text += gimple_asm_string(statement) + Text("\n");
  return text;
}

static void note_assembly(cgraph_node *wanted) {
  Text of_file;
  for (const asm_node *part = symtab->first_asm_symbol(); part; part = part->next)
    of_file += TREE_STRING_POINTER(part->asm_str) + Text("\n");
  cgraph_node *node = NULL;
  FOR_EACH_DEFINED_FUNCTION(node) {
    function *fn = DECL_STRUCT_FUNCTION(node->decl);
    if (fn && fn->cfg)
      note_named_definitions(node->decl, assembly_in(fn), wanted);
  }
  sources_add_note(wanted->ultimate_alias_target()->decl, NOTE_FILE_ASM, of_file);
  note_named_definitions(wanted->ultimate_alias_target()->decl, of_file, wanted);
}

/* A bare name reaches into namespaces and classes only if it fits nothing else. */
static std::vector<cgraph_node *> find_candidates() {
  std::vector<cgraph_node *> found;
  for (bool is_bare : {false, true}) {
    std::set<cgraph_node *> bodies;
    cgraph_node *node = NULL;
    FOR_EACH_DEFINED_FUNCTION(node) {
      bool fits = is_bare ? matching_name(node->decl) == function_wanted &&
                                !decl_function_context(node->decl)
                          : (is_spelled(node->decl) && !decl_function_context(node->decl)) ||
                                (*node->asm_name() != '*' && function_wanted == node->asm_name());
      if (fits && bodies.insert(node->ultimate_alias_target()).second)
        found.push_back(node);
    }
    if (!found.empty())
      break;
  }
  return found;
}

/* NULL after an error. */
static cgraph_node *find_wanted() {
  std::vector<cgraph_node *> found = find_candidates();
  if (found.size() == 1)
    return found[0];
  error_at(UNKNOWN_LOCATION,
           found.empty() ? "equivcheck: the %s file, %qs, does not define a function %qs"
                         : "equivcheck: the %s file, %qs, defines more than one function %qs",
           version == OLD ? "old" : "new", main_input_filename, function_wanted.c_str());
  for (const cgraph_node *node : found)
    inform(DECL_SOURCE_LOCATION(node->decl), "name this one as %qs",
           lang_hooks.decl_printable_name(node->decl, 2));
  return NULL;
}

static void on_whole_file(void *, void *) {
  cgraph_node *wanted = find_wanted();
  if (!wanted)
    return;
  demote_renamed_builtins();
  note_assembly(wanted);
  symbols_save(wanted);
  symtab_node *node = NULL;
  FOR_EACH_DEFINED_SYMBOL(node) {
    /* The last stage does not know whether this is a shared library. */
    if ((node->alias || !VAR_P(node->decl)) && calls_is_replaceable(node->decl))
      DECL_WEAK(node->decl) = true;
    Text name = node->asm_name() + Text(matching_suffixes[version]);
    symtab->change_decl_assembler_name(node->decl, get_identifier(name.c_str()));
  }
}

void sources_register(const char *plugin_name, int file_version, const Text &function) {
  version = file_version;
  function_wanted = function;
  register_callback(plugin_name, PLUGIN_PRE_GENERICIZE, on_definition, NULL);
  register_callback(plugin_name, PLUGIN_FINISH_DECL, on_declaration, NULL);
  register_callback(plugin_name, PLUGIN_FINISH_TYPE, on_type, NULL);
  register_callback(plugin_name, PLUGIN_OVERRIDE_GATE, on_gate, NULL);
  register_callback(plugin_name, PLUGIN_ALL_IPA_PASSES_START, on_whole_file, NULL);
}
