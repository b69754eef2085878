/* What a bug report needs to know of a compilation. */
#include "plugin/capture/session.h"

#include "opts.h"
#include "toplev.h"
#include "version.h"

extern "C" {
#include "checker/support/encoding.h"
}

/* Not those that name inputs and outputs, that the driver adds for itself, or that load us. */
static bool affects_code(const cl_decoded_option &option) {
  if (option.opt_index >= cl_options_count)
    return false;
  const char *text = option.canonical_option[0];
  for (const char *prefix : {"-fplugin-arg-equivcheck", "-iplugindir", "-imultiarch", "-dump",
                             "-quiet", "-version", "-M", "-o", "-fresolution", "-fltrans"})
    if (strncmp(text, prefix, strlen(prefix)) == 0)
      return false;
  return option.opt_index != OPT_fplugin_ || !strstr(lbasename(option.arg), "equivcheck");
}

/* NULL unless link-time optimization takes passes out of sight. */
static const char *notice() {
  return flag_lto || in_lto_p ? "with -flto, inlining and the other IPA passes at link time are "
                                "not checked, and the "
                                "passes after them only if the link command has the plugin too"
                              : NULL;
}

json_t *compilation_describe() {
  std::vector<const char *> flags;
  for (unsigned i = 0; i < save_decoded_options_count; i++) {
    const cl_decoded_option &option = save_decoded_options[i];
    for (size_t k = 0; affects_code(option) && k < option.canonical_option_num_elements; k++)
      flags.push_back(option.canonical_option[k]);
  }
  Text compiler = Text(lang_hooks.name) + " " + pkgversion_string + version_string;
  const char *directory = getpwd();
  const char *command = getenv("COLLECT_GCC");
  json_t *header =
      json_pack("{s:i,s:s}", "format", REPORT_FORMAT, "equivcheck", EQUIVCHECK_VERSION);
  encoding_set(header, "source", main_input_filename);
  encoding_set(header, "directory", directory ? directory : "");
  encoding_set(header, "compiler", compiler.c_str());
  encoding_set(header, "command", command ? command : "gcc");
  encoding_set_list(header, "flags", flags.data(), flags.size());
  if (notice())
    json_object_set_new(header, "notice", json_string(notice()));
  return header;
}

static char letter_of(tree type) {
  if (INTEGRAL_TYPE_P(type) && TYPE_PRECISION(type) <= 128)
    return 'i';
  tree plain = TYPE_MAIN_VARIANT(type);
  return VOID_TYPE_P(type)           ? 'v'
         : POINTER_TYPE_P(type)      ? 'p'
         : plain == float_type_node  ? 'f'
         : plain == double_type_node ? 'd'
                                     : '?';
}

static void add_variables(json_t *variables, const Snapshot &snapshot) {
  for (const auto &entry : snapshot.objects) {
    const Object &object = entry.second;
    bool is_named = entry.first[1] == 'o' && object.source_name.find('.') == Text::npos;
    if (is_named && !object.is_local && object.size)
      json_object_set_new(variables, object.source_name.c_str(), json_boolean(object.is_public));
  }
}

json_t *compilation_native(const Pair &pair, const Bodies &bodies) {
  tree function = pair.function;
  if (!lang_GNU_C() || !DECL_NAME(function) || DECL_STATIC_CHAIN(function) ||
      strchr(IDENTIFIER_POINTER(DECL_NAME(function)), '.'))
    return NULL;
  Text signature(1, letter_of(TREE_TYPE(TREE_TYPE(function))));
  for (tree parameter = DECL_ARGUMENTS(function); parameter; parameter = DECL_CHAIN(parameter))
    signature += letter_of(TREE_TYPE(parameter));
  json_t *variables = json_object();
  add_variables(variables, pair.before);
  add_variables(variables, pair.after);
  for (const auto &body : bodies)
    add_variables(variables, body.second);
  for (tree local : DECL_STRUCT_FUNCTION(function)->local_decls)
    if (TREE_STATIC(local) && DECL_NAME(local))
      json_object_del(variables, IDENTIFIER_POINTER(DECL_NAME(local)));
  return json_pack("{s:s,s:o}", "signature", signature.c_str(), "variables", variables);
}
