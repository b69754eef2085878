/* Hooks the pass manager. GCC announces a pass before it runs, so each announcement also ends the
   pass before it. */
#include "plugin/capture/session.h"
#include "plugin/common/fingerprint.h"
#include "plugin/compare/compare.h"
#include "plugin/conform.h"
#include "plugin/depth/stack.h"

#include "plugin-version.h"

__attribute__((visibility("default"))) int plugin_is_GPL_compatible;

/* The latest snapshot of a function. */
struct History {
  Snapshot snapshot;
  bool is_current;     /* No pass has run on the function unseen, other than IPA passes. */
  unsigned ipa_passes; /* How many of those had begun by then. */
  Earliest earliest;
  bool may_have_inlined; /* Since the snapshot was taken. */
};

static Session session;
static const char *plugin_path;
static std::map<unsigned, History> histories; /* By DECL_UID. */
static unsigned ipa_passes;
static const opt_pass *inliner;      /* It applies all IPA transforms to a function's body. */
static const opt_pass *running_pass; /* The chosen pass that is running on `running_function`. */
static tree running_function;

static const ggc_root_tab roots[] = {
    {&running_function, 1, sizeof(tree), &gt_ggc_mx_tree_node, &gt_pch_nx_tree_node},
    LAST_GGC_ROOT_TAB};

static Reach reach_of(const opt_pass *pass) {
  if (pass == inliner)
    return REACH_PROGRAM;
  return strcmp(pass->name, "einline") == 0 || strcmp(pass->name, "fnsplit") == 0 ? REACH_CALLEES
                                                                                  : REACH_FUNCTION;
}

/* Takes the fingerprint, and gives it unless it shows that the last snapshot still stands. */
static const Fingerprint *new_fingerprint(function *fn, const History &history) {
  static Fingerprint earlier;
  static Fingerprint later;
  static const bool always = getenv("EQUIVCHECK_LOWER_ALWAYS");
  std::swap(earlier, later);
  fingerprint_take(fn, &later);
  bool is_adjacent = history.is_current && history.ipa_passes == ipa_passes;
  return !always && is_adjacent && fingerprint_is_same(earlier, later) ? NULL : &later;
}

/* The vectorizers leave dead code whose behaviour may be undefined. It is left out from there on,
   until other passes have removed it all. */
static Snapshot next_snapshot(function *fn, const opt_pass *pass, const History &history) {
  const Snapshot &before = history.snapshot;
  if (history.is_current && before.omits_dead_code)
    return snapshot_take(fn, before, VIEW_LIVE);
  Snapshot whole = snapshot_take(fn, before);
  bool vectorizes = pass && (strcmp(pass->name, "vect") == 0 || strcmp(pass->name, "slp") == 0);
  return vectorizes && whole.program != before.program ? snapshot_take(fn, before, VIEW_LIVE)
                                                       : whole;
}

static bool calls_same_bodies(const Snapshot &one, const Snapshot &other) {
  for (const Snapshot *snapshot : {&one, &other})
    for (const auto &entry : snapshot->callees)
      if (entry.second.has_body &&
          snapshot_calls(one, entry.first) != snapshot_calls(other, entry.first))
        return false;
  return true;
}

static void keep_earliest(History *history, const Snapshot &after, bool is_first) {
  if (!history->snapshot.program.empty() &&
      (!history->may_have_inlined || calls_same_bodies(history->snapshot, after)))
    return;
  json_decref(history->earliest.text);
  history->earliest = {after.unsupported.empty() ? context_describe_alone(after) : NULL, is_first};
}

/* Takes a snapshot, and checks what `pass` did since the last one. NULL: nothing is to be checked.
 */
static void observe(function *fn, const opt_pass *pass) {
  History &history = histories[DECL_UID(fn->decl)];
  const Fingerprint *print = new_fingerprint(fn, history);
  if (!print) {
    session.unchanged += pass != NULL;
    history.may_have_inlined = false;
    return;
  }
  Snapshot &before = history.snapshot;
  Snapshot after = next_snapshot(fn, pass, history);
  after.listing = fingerprint_listing(fn, *print);
  after.is_next = pass && reach_of(pass) != REACH_PROGRAM;
  /* Code that has no lowering is compared as GCC prints it. */
  bool changed = after.program != before.program || context_is_redeclared(before, after) ||
                 (!after.unsupported.empty() && after.spelling == before.spelling &&
                  after.listing != before.listing);
  /* What GCC learns while the code stays as it is makes no new snapshot. The next pair names it. */
  after.declarations =
      changed || before.declarations.empty() ? declarations_of(after) : before.declarations;
  chains_observe(&session, fn->decl, before.program.empty(),
                 changed && !(pass && history.is_current));
  if (pass && history.is_current && changed)
    session_check(&session, {fn->decl, pass, reach_of(pass), before, after, history.earliest});
  else if (pass && history.is_current)
    session.unchanged++;
  /* The if-converted copies of loops make a pair of their own. */
  if (pass && history.is_current && after.has_guard && !before.has_guard) {
    Snapshot copy = snapshot_take(fn, before, VIEW_COPIES);
    copy.listing = after.listing;
    copy.declarations = declarations_of(copy);
    session_check(&session, {fn->decl, pass, REACH_FUNCTION, before, copy, history.earliest});
  }
  keep_earliest(&history, after, before.program.empty() && !fn->after_inlining);
  history = {std::move(after), true, ipa_passes, history.earliest, false};
}

static void end_running_pass() {
  if (running_function && snapshot_is_possible(DECL_STRUCT_FUNCTION(running_function)))
    observe(DECL_STRUCT_FUNCTION(running_function), running_pass);
  running_function = NULL_TREE;
}

static void begin_pass(const opt_pass *pass) {
  History &history = histories[DECL_UID(cfun->decl)];
  bool chosen = options_select_pass(session.options, pass);
  bool after_ipa = history.is_current && history.ipa_passes != ipa_passes;
  bool check_ipa = after_ipa && inliner && options_select_pass(session.options, inliner);
  history.may_have_inlined |= history.ipa_passes != ipa_passes;
  if (check_ipa || (chosen && (after_ipa || !history.is_current)) || history.may_have_inlined)
    observe(cfun, check_ipa ? inliner : NULL);
  history.may_have_inlined = reach_of(pass) == REACH_CALLEES;
  if (chosen && reach_of(pass) == REACH_CALLEES)
    bodies_keep_callees(cfun);
  history.is_current = chosen;
  if (!chosen)
    chains_skip(&session, cfun->decl);
  running_pass = pass;
  running_function = chosen ? cfun->decl : NULL_TREE;
}

static void keep_all_bodies() {
  cgraph_node *node = NULL;
  FOR_EACH_FUNCTION(node) {
    function *fn = DECL_STRUCT_FUNCTION(node->decl);
    bodies_keep(fn);
    /* The pass before the inliner need not have been chosen. */
    if (inliner && options_select_pass(session.options, inliner) && snapshot_is_possible(fn) &&
        options_select_function(session.options, node->decl) &&
        !histories[DECL_UID(node->decl)].is_current)
      observe(fn, NULL);
  }
}

static void on_pass(void *data, void *) {
  const opt_pass *pass = (const opt_pass *)data;
  end_running_pass();
  if (!cfun) {
    ipa_passes++;
    if (pass->type == IPA_PASS && strcmp(pass->name, "inline") == 0)
      inliner = pass;
    if (pass == inliner || strcmp(pass->name, "icf") == 0) /* That one frees what it merges. */
      keep_all_bodies();
  } else if (pass->type == RTL_PASS) {
    json_decref(histories[DECL_UID(cfun->decl)].earliest.text);
    histories.erase(DECL_UID(cfun->decl));
  } else if (snapshot_is_possible(cfun)) {
    if (inliner) /* Clones get their bodies only now. */
      bodies_keep(cfun);
    if (options_select_function(session.options, cfun->decl))
      begin_pass(pass);
  }
}

static void on_start(void *, void *) {
  session_start(&session, plugin_path);
}

static void on_finish(void *, void *) {
  end_running_pass();
  session_finish(&session);
}

__attribute__((visibility("default"))) int plugin_init(plugin_name_args *plugin,
                                                       plugin_gcc_version *version) {
  static plugin_info about = {EQUIVCHECK_VERSION,
                              "Proves that GIMPLE passes keep the meaning of each function."};
  if (!plugin_default_version_check(version, &gcc_version)) {
    error("equivcheck: this plugin was built for GCC %s (%s), and this is GCC %s (%s); rebuild it "
          "with %<make TARGET_GCC=%> and the name of this compiler",
          gcc_version.basever, gcc_version.datestamp, version->basever, version->datestamp);
    return 1;
  }
  if (!options_read(&session.options, plugin))
    return 1;
  if (!session.options.compare.empty()) {
    compare_register(plugin->base_name, &session.options);
    return 0;
  }
  if (!session.options.conform.empty()) {
    conform_register(plugin->base_name, &session.options);
    return 0;
  }
  plugin_path = plugin->full_name;
  stack_register(plugin->base_name, &session.options);
  max_depth_register(plugin->base_name, &session.client, &session.errors);
  register_callback(plugin->base_name, PLUGIN_INFO, NULL, &about);
  register_callback(plugin->base_name, PLUGIN_REGISTER_GGC_ROOTS, NULL, (void *)roots);
  register_callback(plugin->base_name, PLUGIN_START_UNIT, on_start, NULL);
  register_callback(plugin->base_name, PLUGIN_PASS_EXECUTION, on_pass, NULL);
  register_callback(plugin->base_name, PLUGIN_FINISH_UNIT, on_finish, NULL);
  return 0;
}
