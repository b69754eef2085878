#include "plugin/depth/stack.h"

#include "plugin/depth/routines.h"
#include "plugin/gimple/lower.h"

extern "C" {
#include "checker/support/json.h"
}

static std::vector<Call>
    calls_before;         /* Of the current function, as the running pass found them. */
static Routine expanding; /* Its UID is 0 unless the pass `expand` is running. */

/* This runs after the callback of plugin.cc, which has then dealt with the pass before. */
static void on_pass(void *data, void *options) {
  const opt_pass *pass = (const opt_pass *)data;
  bool has_limit = ((Options *)options)->stack != 0;
  if (!cfun)
    observers_follow_clones();
  if (!cfun && max_depth_is_used())
    max_depth_follow_merges(strcmp(pass->name, "icf") == 0);
  if (!cfun || !(has_limit || max_depth_is_used()))
    return;
  if (expanding.uid == DECL_UID(cfun->decl)) {
    emitted_correct(&expanding.calls);
    routines_keep(expanding);
    max_depth_claim(cfun, expanding);
    expanding = {};
  }
  if (!snapshot_is_possible(cfun))
    return;
  if (strcmp(pass->name, "expand") == 0)
    expanding = routines_take(cfun);
  if (strcmp(pass->name, "pre") == 0)
    max_depth_note_calls(cfun);
  if (has_limit)
    calls_before = routines_calls(cfun);
}

static void on_definitions(void *, void *) {
  observers_find();
}

void stack_register(const char *plugin_name, Options *options) {
  register_callback(plugin_name, PLUGIN_ALL_IPA_PASSES_START, on_definitions, NULL);
  register_callback(plugin_name, PLUGIN_PASS_EXECUTION, on_pass, options);
}

/* A function may call itself through an alias, as it does under -fPIC. */
static std::vector<Text> names_of(tree function) {
  std::vector<Text> names = {"f" + text_int(DECL_UID(function))};
  cgraph_node *node = cgraph_node::get(function);
  ipa_ref *alias = NULL;
  if (node)
    FOR_EACH_ALIAS(node, alias)
  names.push_back("f" + text_int(DECL_UID(alias->referring->decl)));
  return names;
}

static int count_calls(const Snapshot &snapshot, const std::vector<Text> &names) {
  int count = 0;
  for (const auto &entry : snapshot.callees)
    if (std::count(names.begin(), names.end(), entry.first.substr(1, entry.first.find('_') - 1)))
      count += (int)entry.second.calls;
  return count;
}

static int count_marks(const Snapshot &snapshot) {
  int count = 0;
  for (size_t at = 0; (at = snapshot.program.find("drop_frame", at)) != Text::npos; at++)
    count++;
  return count;
}

static Text observer_behind(const Text &callee) {
  return observers_of(callee.compare(0, 2, "'f") == 0 ? strtoul(callee.c_str() + 2, NULL, 10) : 0);
}

/* What can see that the pass has changed the number of frames, if anything. */
static Text observer_of(const Pair &pair, bool changes_recursion) {
  observers_follow_clones();
  Text own = observers_of(DECL_UID(pair.function));
  if (own.empty() || changes_recursion)
    return own;
  int marked = count_marks(pair.after) - count_marks(pair.before);
  std::vector<Text> moved;
  if (marked > 0)
    for (const Call &call : routines_calls(DECL_STRUCT_FUNCTION(pair.function)))
      if (call.is_tail)
        moved.push_back("'" + call.spelling);
  for (const Snapshot *snapshot : {&pair.before, &pair.after})
    for (const auto &entry : snapshot->callees)
      if (marked < 0 ||
          (pair.reach != REACH_FUNCTION &&
           snapshot_calls(pair.before, entry.first) != snapshot_calls(pair.after, entry.first)))
        moved.push_back(entry.first);
  for (const Text &callee : moved)
    if (!observer_behind(callee).empty())
      return observer_behind(callee);
  return "";
}

void stack_describe_recursion(const Snapshot &before, const Snapshot &after,
                              const std::vector<Text> &names, json_t *request) {
  json_t *self = json_array();
  for (const Text &name : names)
    json_array_append_new(self, json_text(name.c_str()));
  json_t *uncaptured = json_object();
  for (const Snapshot *snapshot : {&before, &after})
    for (const auto &entry : snapshot->objects)
      if (entry.second.is_local)
        json_object_set_new(
            uncaptured, entry.first.c_str() + 1,
            json_boolean(!entry.second.escapes &&
                         !json_is_false(json_object_get(uncaptured, entry.first.c_str() + 1))));
  json_object_update_new(request, json_pack("{s:o,s:o}", "self", self, "lent", uncaptured));
  /* What a restricted pointer promises, it promises for one activation. A body makes that known. */
  for (const auto &entry : before.tags)
    if (entry.second.restrict_base && json_object_size(json_object_get(request, "bodies")) == 0)
      context_describe(before, after, {{"'" + names[0], before}}, request);
}

/* The two sides of a pair, and the frames that they have. */
struct Depths {
  Routine before, after;
  unsigned limit;
};

static std::vector<std::pair<Postponed, Depths>> postponed;

static Depths depths_of(const Pair &pair, const Options &options) {
  Text name = routines_target(pair.function).name;
  return {{DECL_UID(pair.function), name, pair.before, calls_before},
          {DECL_UID(pair.function), name, pair.after,
           routines_calls(DECL_STRUCT_FUNCTION(pair.function))},
          options.stack};
}

static void describe_depths(const Depths &depths, json_t *request) {
  json_t *stack = json_pack("{s:O,s:O,s:i}", "function", json_object_get(request, "function"),
                            "pass", json_object_get(request, "pass"), "max_depth", depths.limit);
  routines_describe(depths.before, depths.after, stack);
  json_object_set_new(request, "stack", stack);
}

static bool changes_marks(const Pair &pair, const Options &options) {
  return options.stack && pair.reach == REACH_FUNCTION &&
         (strcmp(pair.pass->name, "tailc") == 0 ||
          count_marks(pair.before) != count_marks(pair.after));
}

bool stack_postpone(const Pair &pair, const Options &options, Postponed check) {
  if (!changes_marks(pair, options))
    return false;
  for (json_t *part : {check.record, check.request, check.second, check.evidence})
    json_incref(part);
  check.before = pair.before.listing;
  check.after = pair.after.listing;
  postponed.emplace_back(check, depths_of(pair, options));
  return true;
}

std::vector<Postponed> stack_resume() {
  std::vector<Postponed> checks;
  for (const auto &entry : postponed) {
    for (json_t *request : {entry.first.request, entry.first.second})
      if (request)
        describe_depths(entry.second, request);
    checks.push_back(entry.first);
  }
  postponed.clear();
  return checks;
}

void stack_describe(const Pair &pair, const Options &options, json_t *request) {
  std::vector<Text> names = names_of(pair.function);
  bool is_local = pair.reach == REACH_FUNCTION;
  int lost = is_local ? count_calls(pair.before, names) - count_calls(pair.after, names) : 0;
  Text observer = observer_of(pair, lost != 0);
  if (!observer.empty())
    json_object_set_new(request, "observer", json_text(observer.c_str()));
  if (lost > 0) {
    stack_describe_recursion(pair.before, pair.after, names, request);
    json_object_set_new(request, "refutable", json_true());
  }
  if (options.stack && strcmp(pair.pass->name, "tailr") == 0 && !changes_marks(pair, options))
    describe_depths(depths_of(pair, options), request);
}
