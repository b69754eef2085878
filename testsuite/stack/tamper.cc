/* A GCC plugin for tests. It spoils the work of a pass before equivcheck looks at it. Its one argument names the fault:

   accumulator   after tailr, the first accumulator of each loop starts one too high
   fold          tailr makes a loop even if the callee can reach a local of its caller
   mark          tailc marks the last call of each function
   unmark        the pass after tailc takes the marks away */
#include "plugin/common/gcc.h"

#include "plugin-version.h"

__attribute__((visibility("default"))) int plugin_is_GPL_compatible;

static std::string fault;
static std::string earlier[2]; /* The last pass, and the one before. */

static void raise_accumulator() {
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, cfun)
    for (gphi_iterator at = gsi_start_phis(block); !gsi_end_p(at); gsi_next(&at))
      for (unsigned i = 0; i < gimple_phi_num_args(at.phi()); i++) {
        tree name = SSA_NAME_IDENTIFIER(gimple_phi_result(at.phi()));
        tree start = gimple_phi_arg_def(at.phi(), i);
        if (name && strstr(IDENTIFIER_POINTER(name), "_acc") && TREE_CODE(start) == INTEGER_CST) {
          SET_PHI_ARG_DEF(at.phi(), i, wide_int_to_tree(TREE_TYPE(start), wi::to_wide(start) + 1));
          return;
        }
      }
}

static std::vector<gcall *> calls() {
  std::vector<gcall *> found;
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, cfun)
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
      if (gcall *call = dyn_cast<gcall *>(gsi_stmt(at)))
        found.push_back(call);
  return found;
}

/* GCC leaves a call alone if the callee can reach a local. This hides the locals from it. */
static void hide_locals(bool hide) {
  static vec<tree, va_gc> *hidden;
  if (hide == (hidden == NULL))
    std::swap(hidden, cfun->local_decls);
}

static void on_pass(void *data, void *) {
  const char *name = ((const opt_pass *)data)->name;
  if (!cfun)
    return;
  if (fault == "accumulator" && earlier[0] == "tailr")
    raise_accumulator();
  if (fault == "fold")
    hide_locals(strcmp(name, "tailr") == 0);
  if (fault == "mark" && earlier[0] == "tailc" && !calls().empty())
    gimple_call_set_tail(calls().back(), true);
  if (fault == "unmark" && earlier[1] == "tailc")
    for (gcall *call : calls())
      gimple_call_set_tail(call, false);
  earlier[1] = earlier[0];
  earlier[0] = name;
}

/* The callback that is registered last runs first. */
static void on_start(void *, void *name) {
  register_callback((const char *)name, PLUGIN_PASS_EXECUTION, on_pass, NULL);
}

__attribute__((visibility("default"))) int plugin_init(plugin_name_args *plugin,
                                                       plugin_gcc_version *version) {
  if (!plugin_default_version_check(version, &gcc_version) || plugin->argc != 1)
    return 1;
  fault = plugin->argv[0].key;
  register_callback(plugin->base_name, PLUGIN_START_UNIT, on_start, plugin->base_name);
  return 0;
}
