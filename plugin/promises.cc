/* What a file's declarations promise the compiler. When two files are read together their
   declarations merge, so each file first writes its promises into an attribute of the compared
   function. */
#include "plugin/lower.h"
#include "plugin/matching.h"

static const char attribute_name[] = "equivcheck promises";

/* With the numbers among its arguments. */
static Text spelling_of(tree attribute) {
  Text text = IDENTIFIER_POINTER(get_attribute_name(attribute));
  for (tree arg = TREE_VALUE(attribute); arg && TREE_CODE(arg) == TREE_LIST; arg = TREE_CHAIN(arg))
    if (TREE_VALUE(arg) && tree_fits_shwi_p(TREE_VALUE(arg)))
      text += " " + text_int(tree_to_shwi(TREE_VALUE(arg)));
    else if (TREE_VALUE(arg) && TREE_CODE(TREE_VALUE(arg)) == STRING_CST)
      text += Text(" ") + TREE_STRING_POINTER(TREE_VALUE(arg));
  return text;
}

static std::vector<Text> promises_of_function(tree decl) {
  std::vector<Text> promises;
  int flags = flags_from_decl_or_type(decl);
  for (const auto &flag : std::map<int, const char *>{{ECF_CONST, "const"},
                                                      {ECF_CONST | ECF_PURE, "pure"},
                                                      {ECF_NORETURN, "noreturn"},
                                                      {ECF_MALLOC, "malloc"},
                                                      {ECF_LEAF, "leaf"}})
    if (flags & flag.first)
      promises.emplace_back(flag.second);
  /* Of a definition, GCC has worked that out by now. */
  if (flag_exceptions && TREE_NOTHROW(decl) && DECL_EXTERNAL(decl))
    promises.emplace_back("nothrow");
  if (!(flags & ECF_RETURNS_TWICE) && DECL_EXTERNAL(decl))
    promises.emplace_back("a single return");
  for (tree list : {DECL_ATTRIBUTES(decl), TYPE_ATTRIBUTES(TREE_TYPE(decl))})
    for (const char *name : {"alloc_size", "alloc_align", "assume_aligned", "access", "nothrow"})
      for (tree found = list; (found = lookup_attribute(name, found)); found = TREE_CHAIN(found))
        promises.push_back(spelling_of(found));
  return promises;
}

static std::vector<Text> promises_of(tree decl) {
  std::vector<Text> promises = VAR_P(decl) ? std::vector<Text>() : promises_of_function(decl);
  if (!DECL_EXTERNAL(decl))
    return promises;
  if (!DECL_WEAK(decl))
    promises.emplace_back("a definition");
  if (!VAR_P(decl))
    return promises;
  if (TREE_READONLY(decl))
    promises.emplace_back("const");
  promises.push_back("an alignment of " + text_int(DECL_ALIGN_UNIT(decl)));
  promises.emplace_back(DECL_THREAD_LOCAL_P(decl) ? "thread-local storage" : "static storage");
  if (int_size_in_bytes(TREE_TYPE(decl)) >= 0)
    promises.push_back("a size of " + text_int(int_size_in_bytes(TREE_TYPE(decl))));
  return promises;
}

void promises_save(tree function) {
  Text lines;
  symtab_node *node = NULL;
  FOR_EACH_SYMBOL(node) {
    Text name = matching_name(node->decl) + (DECL_EXTERNAL(node->decl) ? "\t\t" : "\td\t");
    lines += name + "\n";
    for (const Text &promise : promises_of(node->decl))
      lines += name + promise + "\n";
  }
  tree text = build_string_literal((int)lines.size() + 1, lines.c_str());
  text = TREE_OPERAND(TREE_OPERAND(text, 0), 0);
  DECL_ATTRIBUTES(function) = tree_cons(
      get_identifier(attribute_name), build_tree_list(NULL_TREE, text), DECL_ATTRIBUTES(function));
}

struct Declared {
  bool is_defined;
  std::set<Text> promises;
};

static std::map<Text, Declared> saved_in(tree function) {
  std::map<Text, Declared> symbols;
  tree attribute = lookup_attribute(attribute_name, DECL_ATTRIBUTES(function));
  const char *line = attribute ? TREE_STRING_POINTER(TREE_VALUE(TREE_VALUE(attribute))) : "";
  for (const char *end = NULL; (end = strchr(line, '\n')); line = end + 1) {
    const char *tab = strchr(line, '\t');
    if (!tab || tab > end)
      continue;
    Declared &symbol = symbols[Text(line, tab)];
    symbol.is_defined |= tab[1] == 'd';
    symbol.promises.emplace(tab + (tab[1] == 'd' ? 3 : 2), end);
  }
  return symbols;
}

/* A function that only this file calls is taken to be as it is declared. */
Text promises_added(const Matching &matching, int version) {
  std::map<Text, Declared> own = saved_in(matching.reached[version][0]->decl);
  std::map<Text, Declared> other = saved_in(matching.reached[!version][0]->decl);
  for (const symtab_node *node : matching.reached[version]) {
    Text name = matching_name(node->decl);
    const Declared &mine = own[name];
    bool is_shared = other.count(name);
    /* What holds of a definition is seen in it. */
    if ((!is_shared && !mine.is_defined) ||
        (is_shared && other[name].is_defined && !mine.is_defined))
      continue;
    for (const Text &promise : mine.promises)
      if (!promise.empty() && !(is_shared && other[name].promises.count(promise)))
        return promise + " for '" + name + "'";
  }
  return "";
}
