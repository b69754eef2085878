/* What a bug report needs to know of a compilation. */
#include "plugin/session.h"

#include "opts.h"
#include "toplev.h"
#include "version.h"

extern "C" {
#include "checker/json.h"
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

json_t *compilation_describe() {
  json_t *flags = json_array();
  for (unsigned i = 0; i < save_decoded_options_count; i++) {
    const cl_decoded_option &option = save_decoded_options[i];
    for (size_t k = 0; affects_code(option) && k < option.canonical_option_num_elements; k++)
      json_array_append_new(flags, json_text(option.canonical_option[k]));
  }
  Text compiler = Text(lang_hooks.name) + " " + pkgversion_string + version_string;
  const char *directory = getpwd();
  return json_pack("{s:i,s:s,s:o,s:o,s:o,s:o}", "format", REPORT_FORMAT, "equivcheck",
                   EQUIVCHECK_VERSION, "source", json_text(main_input_filename), "directory",
                   json_text(directory ? directory : ""), "compiler", json_text(compiler.c_str()),
                   "flags", flags);
}
