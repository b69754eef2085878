/* What attributes mean to `equivcheck compare`. One that is in no list here may mean anything. */
#include "plugin/compare/symbols.h"

#include "tree-pretty-print.h"

typedef std::set<Text> Names;

/* They bear on warnings, speed, or what the linker keeps. */
static const Names harmless = {"always_inline",
                               "artificial",
                               "cold",
                               "deprecated",
                               "designated_init",
                               "error",
                               "externally_visible",
                               "flatten",
                               "format",
                               "format_arg",
                               "gnu_inline",
                               "hot",
                               "maybe_unused",
                               "no_icf",
                               "no_reorder",
                               "noclone",
                               "nodiscard",
                               "noinline",
                               "noipa",
                               "nonstring",
                               "noplt",
                               "retain",
                               "sentinel",
                               "unavailable",
                               "unused",
                               "used",
                               "warn_unused",
                               "warn_unused_result",
                               "warning",
                               "arg spec",
                               "*dealloc",
                               "non overlapping"};

/* They show in layouts, alias sets, linker names, flags of declarations or the lowered code. */
static const Names lowered = {"abi_tag",
                              "alias",
                              "aligned",
                              "cleanup",
                              "const",
                              "gcc_struct",
                              "leaf",
                              "may_alias",
                              "mode",
                              "ms_struct",
                              "nonnull",
                              "noreturn",
                              "packed",
                              "pure",
                              "returns_nonnull",
                              "returns_twice",
                              "scalar_storage_order",
                              "transparent_union",
                              "vector_size",
                              "visibility",
                              "weak"};

static const Names promises = {"access",  "alloc_align", "alloc_size", "assume_aligned",
                               "fn spec", "malloc",      "nothrow"};

static const Names options = {"optimize", "target"};

static Text spelling_of(tree attribute) {
  pretty_printer printer;
  pp_string(&printer, IDENTIFIER_POINTER(get_attribute_name(attribute)));
  for (tree arg = TREE_VALUE(attribute); arg;) {
    bool is_list = TREE_CODE(arg) == TREE_LIST;
    tree value = is_list ? TREE_VALUE(arg) : arg;
    /* The bounds of array parameters follow an `access`, by names that do not matter. */
    if (value && TREE_CODE(value) != TREE_LIST) {
      pp_space(&printer);
      dump_generic_node(&printer, value, 0, TDF_NOUID, false);
    }
    arg = is_list ? TREE_CHAIN(arg) : NULL_TREE;
  }
  return pp_formatted_text(&printer);
}

/* GCC records a parameter `p[]` as an `access` for its warnings. `p[static 4]` holds "[s". */
static bool only_marks_arrays(const Text &spelling) {
  if (spelling.compare(0, strlen("access \""), "access \"") != 0)
    return false;
  return spelling.find_first_of("rwx-") == Text::npos && spelling.find("[s") == Text::npos;
}

void attributes_sort(tree list, Attributes *sorted) {
  for (; list; list = TREE_CHAIN(list)) {
    Text name = IDENTIFIER_POINTER(get_attribute_name(list));
    if (harmless.count(name) || lowered.count(name) || name.find(NOTE_PREFIX) == 0)
      continue;
    Text spelling = spelling_of(list);
    if (only_marks_arrays(spelling) || spelling == "malloc")
      continue;
    (promises.count(name)  ? sorted->promises
     : options.count(name) ? sorted->options
                           : sorted->unknown)
        .insert(spelling);
  }
}
