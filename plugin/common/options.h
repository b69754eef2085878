/* The -fplugin-arg-equivcheck-NAME arguments. */
#ifndef PLUGIN_COMMON_OPTIONS_H
#define PLUGIN_COMMON_OPTIONS_H

#include "plugin/common/snapshot.h"

extern "C" {
#include "checker/protocol/verdict.h"
}

struct Options {
  std::vector<Text> passes, skip, functions;
  mutable std::set<Text> matched; /* Those of `functions` that have selected one so far. */
  Text report, export_folder, semantics, capture, cache;
  Text compare; /* For `equivcheck compare` alone. */
  Text conform; /* For scripts/conform alone. */
  bool summary;
  bool fail_on[VERDICT_COUNT];
  unsigned effort;
  unsigned stack, budget; /* These three are 0 if no bound is given. */
  uint64_t cache_size;
};

/* These report what is wrong as errors, and then return false. */
bool options_read(Options *options, const plugin_name_args *plugin);
/* To be called once every plugin has added its passes. */
bool options_check_passes(const Options &options);

/* Whether `fail-on` names any verdict. */
bool options_may_fail(const Options &options);
/* The name of a C++ function with its scopes. Empty if GCC's own name is just that. */
const Text &options_qualified_name(tree function);
bool options_select_pass(const Options &options, const opt_pass *pass);
bool options_select_function(const Options &options, tree function);
/* The number that -fdump-passes shows after the pass's name, or 1. */
int options_pass_instance(const opt_pass *pass);
/* The option that keeps GCC from running the pass. Empty if there is none. */
Text options_disabling_flag(const opt_pass *pass);
/* Those for all of its instances, with spaces between. */
const Text &options_disabling_flags(const opt_pass *pass);

#endif
