/* The compiler runs three times. The stages `old` and `new` write each file out for link-time
   optimization, in SSA form and with no pass applied. The stage `both` reads the two into one
   process, where GCC gives them the same alias sets, and prints a report record. */
#include "plugin/compare.h"

#include "plugin/lower.h"
#include "plugin/matching.h"
#include "plugin/stack.h"

extern "C" {
#include "checker/report/records.h"
#include "checker/run/client.h"
#include "checker/support/json.h"
}

static Text stage, function_wanted;
static const Options *settings;

/* Notes go from the first two stages to the last as attributes, under names no source can spell. */
static const char DOUBT[] = "equivcheck doubt"; /* Why a proof would not hold of the function. */
static const char FILE_ASM[] = "equivcheck asm";

static void add_note(tree function, const char *name, const Text &text) {
  tree value = build_tree_list(NULL_TREE, build_string((int)text.size() + 1, text.c_str()));
  DECL_ATTRIBUTES(function) = tree_cons(get_identifier(name), value, DECL_ATTRIBUTES(function));
}

static Text note_of(tree function, const char *name) {
  tree note = lookup_attribute(name, DECL_ATTRIBUTES(function));
  return note ? TREE_STRING_POINTER(TREE_VALUE(TREE_VALUE(note))) : "";
}

/* Without optimization the parser makes it 0, and leaves no trace but the mark of a use. */
static void note_constant_p(tree function) {
  tree builtin = builtin_decl_explicit(BUILT_IN_CONSTANT_P);
  for (; function && TREE_USED(builtin); function = decl_function_context(function))
    add_note(function, DOUBT, "uses __builtin_constant_p, whose value depends on optimization");
  TREE_USED(builtin) = false;
}

/* GCC drops the body of an inline definition, and lowers a call of a built-in name by its own
   lights. Either would hide a helper that differs between the files. */
static void on_definition(void *data, void *) {
  tree function = (tree)data;
  if (DECL_EXTERNAL(function))
    DECL_EXTERNAL(function) = TREE_PUBLIC(function) = false;
  set_decl_built_in_function(function, NOT_BUILT_IN, 0);
  note_constant_p(function);
  if (matching_name(function) == function_wanted)
    DECL_PRESERVE_P(function) = TREE_USED(function) = true;
}

/* An `optimize` attribute would turn these on again. */
static void on_gate(void *data, void *) {
  if (current_pass->name && strcmp(current_pass->name, "early_optimizations") == 0)
    *(bool *)data = false;
}

static Text label_of(const symtab_node *node) {
  return targetm.strip_name_encoding(node->asm_name());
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
    if (is_labelled && name != label_of(node) && name != "__builtin_" + label_of(node))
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
static void note_named_definitions(tree function, const Text &assembly) {
  if (assembly.find_first_not_of(" \t\n") == Text::npos)
    return;
  symtab_node *node = NULL;
  FOR_EACH_DEFINED_SYMBOL(node) {
    bool is_kept = !VAR_P(node->decl) && !TREE_PUBLIC(node->decl) &&
                   lookup_attribute("used", DECL_ATTRIBUTES(node->decl));
    if (matching_name(node->decl) != function_wanted &&
        (is_kept || has_word(assembly, label_of(node))))
      return add_note(function, DOUBT, "may reach '" + label_of(node) + "' through an asm");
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

static void note_assembly() {
  Text of_file;
  for (const asm_node *part = symtab->first_asm_symbol(); part; part = part->next)
    of_file += TREE_STRING_POINTER(part->asm_str) + Text("\n");
  cgraph_node *node = NULL;
  FOR_EACH_DEFINED_FUNCTION(node) {
    function *fn = DECL_STRUCT_FUNCTION(node->decl);
    if (fn && fn->cfg)
      note_named_definitions(node->decl, assembly_in(fn));
    if (matching_name(node->decl) == function_wanted && !of_file.empty()) {
      tree wanted = node->ultimate_alias_target()->decl;
      add_note(wanted, FILE_ASM, of_file);
      note_named_definitions(wanted, of_file);
    }
  }
}

static void rename_definitions(void *, void *) {
  int version = stage == "old" ? OLD : NEW;
  demote_renamed_builtins();
  note_assembly();
  symtab_node *node = NULL;
  FOR_EACH_DEFINED_SYMBOL(node) {
    Text name = node->asm_name() + Text(matching_suffixes[version]);
    symtab->change_decl_assembler_name(node->decl, get_identifier(name.c_str()));
  }
  if (const cgraph_node *function = matching_find(function_wanted, version))
    promises_save(function->decl);
  else
    error_at(UNKNOWN_LOCATION, "equivcheck: the %s file, %qs, does not define a function %qs",
             stage.c_str(), main_input_filename, function_wanted.c_str());
}

/* Which calls are replaced by bodies. The rest are events, and a helper that is left so must be
   proved to refine its namesake. For a recursive function that is an induction on its calls. */
enum Plan {
  PLAN_HELPERS,         /* Those of helpers that do not recur. */
  PLAN_RECURSION,       /* Those that recur too, to be folded into loops or run with frames. */
  PLAN_CHANGED_HELPERS, /* Only those of helpers that differ. */
  PLAN_LIBRARY,         /* Also those of string functions. */
  PLANS
};

struct Comparison {
  Matching matching;
  Client client;
  Plan plan;
  std::map<unsigned, cgraph_node *> inlined; /* By DECL_UID. */
  json_t *asked;                             /* Pairs of a request and its outcome. */
  double ms;
};

static Snapshot snapshot_of(const symtab_node *node) {
  function *fn = DECL_STRUCT_FUNCTION(node->decl);
  push_cfun(fn);
  Snapshot snapshot = snapshot_take(fn, Snapshot());
  pop_cfun();
  return snapshot;
}

static bool calls(const cgraph_node *caller, const cgraph_node *wanted,
                  std::map<const cgraph_node *, bool> *seen) {
  for (cgraph_edge *call = caller->callees; call; call = call->next_callee) {
    const cgraph_node *callee = call->callee->ultimate_alias_target();
    if (callee == wanted || (seen->insert({callee, true}).second && calls(callee, wanted, seen)))
      return true;
  }
  return false;
}

static bool recurs(const cgraph_node *node) {
  std::map<const cgraph_node *, bool> seen;
  return calls(node, node, &seen);
}

static bool is_compared(const Comparison &comparison, const symtab_node *node) {
  return node == comparison.matching.reached[OLD][0] || node == comparison.matching.reached[NEW][0];
}

static bool can_be_inlined(const Comparison &comparison, const cgraph_node *node) {
  Snapshot body = snapshot_of(node);
  return body.is_plain && body.unsupported.empty() && !is_compared(comparison, node) &&
         !calls_is_replaceable(node->decl) && (comparison.plan == PLAN_RECURSION || !recurs(node));
}

static cgraph_node *partner_of(const Comparison &comparison, const symtab_node *node) {
  auto partner = comparison.matching.partners.find(node->decl);
  return partner == comparison.matching.partners.end() ? NULL : cgraph_node::get(partner->second);
}

static std::vector<cgraph_node *> helpers_of(const Comparison &comparison, int version) {
  std::vector<cgraph_node *> helpers;
  for (symtab_node *node : comparison.matching.reached[version])
    if (node->definition && is_a<cgraph_node *>(node))
      helpers.push_back(dyn_cast<cgraph_node *>(node));
  return helpers;
}

static void choose_inlined(Comparison *comparison) {
  std::vector<tree> parted;
  for (const cgraph_node *old : helpers_of(*comparison, OLD)) {
    const cgraph_node *next = partner_of(*comparison, old);
    if (next && !old->address_taken && !next->address_taken && can_be_inlined(*comparison, old) &&
        can_be_inlined(*comparison, next) &&
        (comparison->plan != PLAN_CHANGED_HELPERS ||
         snapshot_of(old).program != snapshot_of(next).program))
      parted.push_back(old->decl);
  }
  for (tree old : parted)
    matching_part(&comparison->matching, old);
  comparison->inlined.clear();
  for (int version = OLD; version < VERSIONS; version++)
    for (cgraph_node *node : helpers_of(*comparison, version))
      if (!partner_of(*comparison, node) && can_be_inlined(*comparison, node))
        comparison->inlined[DECL_UID(node->decl)] = node;
}

/* Adds a function and those that are put in place of its calls. */
static void gather(const Comparison &comparison, cgraph_node *node,
                   std::vector<cgraph_node *> *functions) {
  if (std::find(functions->begin(), functions->end(), node) != functions->end())
    return;
  functions->push_back(node);
  for (const cgraph_edge *call = node->callees; call; call = call->next_callee)
    if (comparison.inlined.count(DECL_UID(call->callee->decl)))
      gather(comparison, call->callee, functions);
}

static void add_bodies(const Comparison &comparison, const Snapshot &caller, Bodies *bodies) {
  for (const auto &entry : caller.callees) {
    auto helper = comparison.inlined.find(strtoul(entry.first.c_str() + 2, NULL, 10));
    if (helper != comparison.inlined.end() && !bodies->count(entry.first))
      add_bodies(comparison, (*bodies)[entry.first] = snapshot_of(helper->second), bodies);
    else if (entry.second.library && comparison.plan == PLAN_LIBRARY)
      (*bodies)[entry.first].program = entry.second.library;
  }
}

/* Whether a call is left as an event, though the file says what it does. */
static bool hides_helper(const Comparison &comparison, const std::vector<cgraph_node *> &callers,
                         bool follows_self) {
  for (const cgraph_node *caller : callers)
    for (cgraph_edge *call = caller->callees; call; call = call->next_callee)
      if (call->callee->definition && !comparison.inlined.count(DECL_UID(call->callee->decl)) &&
          !(follows_self && call->callee == callers[0]))
        return true;
  return false;
}

/* Takes the request. Plans often lead to the same one. */
static json_t *ask(Comparison *comparison, json_t *request) {
  for (size_t i = 0; i < json_array_size(comparison->asked); i += 2)
    if (json_equal(json_array_get(comparison->asked, i), request)) {
      json_decref(request);
      return json_copy(json_array_get(comparison->asked, i + 1));
    }
  json_t *outcome = client_check(&comparison->client, request);
  comparison->ms += json_number_value(json_object_get(outcome, "ms"));
  json_array_append_new(comparison->asked, request);
  json_array_append_new(comparison->asked, json_copy(outcome));
  return outcome;
}

/* C++ lets a compiler take it that a loop with no effect ends. GCC does so in C only if asked to.
 */
static bool may_spin(const std::vector<cgraph_node *> &functions) {
  for (const cgraph_node *node : functions) {
    const_tree unit = get_ultimate_context(node->decl);
    const char *language = unit ? TRANSLATION_UNIT_LANGUAGE(unit) : NULL;
    if (!language || strstr(language, "C++") || opt_for_fn(node->decl, flag_finite_loops) ||
        (flags_from_decl_or_type(node->decl) & (ECF_CONST | ECF_PURE)))
      return false;
  }
  return true;
}

static json_t *decide_pair(Comparison *comparison, cgraph_node *const *pair, bool is_refutable) {
  std::vector<cgraph_node *> functions[VERSIONS];
  bool has_recursion = false;
  for (int version = OLD; version < VERSIONS; version++) {
    gather(*comparison, pair[version], &functions[version]);
    for (const cgraph_node *node : functions[version])
      has_recursion |= recurs(node);
  }
  matching_join_locals(&comparison->matching, functions);
  Snapshot snapshots[] = {snapshot_of(pair[OLD]), snapshot_of(pair[NEW])};
  Bodies bodies;
  for (const Snapshot &snapshot : snapshots) {
    if (!snapshot.unsupported.empty())
      return verdict_outcome(VERDICT_UNSUPPORTED, snapshot.unsupported.c_str());
    add_bodies(*comparison, snapshot, &bodies);
  }
  json_t *request = json_pack("{s:o,s:s,s:i,s:b,s:b}", "function",
                              json_text(matching_name(pair[OLD]->decl).c_str()), "pass", "compare",
                              "instance", 1, "thorough", true, "moved", true);
  context_describe(snapshots[OLD], snapshots[NEW], bodies, request);
  if (may_spin(functions[OLD]))
    json_object_set_new(request, "may_spin", json_true());
  bool follows_self = comparison->plan == PLAN_RECURSION && has_recursion &&
                      snapshots[OLD].is_plain && snapshots[NEW].is_plain;
  if (follows_self)
    stack_describe_recursion(snapshots[OLD], snapshots[NEW],
                             {"f" + std::to_string(DECL_UID(pair[OLD]->decl))}, request);
  for (const std::vector<cgraph_node *> &callers : functions)
    is_refutable &= !hides_helper(*comparison, callers, follows_self);
  json_object_set_new(
      request, "refutable",
      json_boolean(is_refutable && !json_is_false(json_object_get(request, "refutable"))));
  return ask(comparison, request);
}

static Verdict verdict_of(const json_t *outcome) {
  return verdict_named(json_field(outcome, "verdict"));
}

static json_t *with_reason(json_t *outcome, const Text &reason) {
  json_object_set_new(outcome, "reason", json_text(reason.c_str()));
  return outcome;
}

/* The function's own verdict stands only if the helpers that it leaves as calls are proved. */
static json_t *decide_by_plan(Comparison *comparison, cgraph_node *const *functions) {
  choose_inlined(comparison);
  Text stranger = matching_stranger(comparison->matching);
  Text promise = promises_added(comparison->matching, NEW);
  bool is_refutable =
      stranger.empty() && promise.empty() && promises_added(comparison->matching, OLD).empty();
  json_t *outcome = decide_pair(comparison, functions, is_refutable);
  if (!promise.empty() && verdict_of(outcome) != VERDICT_UNSUPPORTED) {
    json_decref(outcome);
    return verdict_outcome(VERDICT_UNKNOWN, ("only the new file promises " + promise).c_str());
  }
  if (verdict_of(outcome) == VERDICT_UNKNOWN && !stranger.empty())
    return with_reason(outcome, json_field(outcome, "reason") + ("; '" + stranger) +
                                    "' has no counterpart in the other file");
  if (verdict_of(outcome) != VERDICT_PROVED && verdict_of(outcome) != VERDICT_PARTIAL)
    return outcome;
  for (cgraph_node *old : helpers_of(*comparison, OLD)) {
    cgraph_node *pair[] = {old, partner_of(*comparison, old)};
    if (!pair[NEW] || is_compared(*comparison, old))
      continue;
    json_t *helper = decide_pair(comparison, pair, false);
    if (verdict_of(helper) != VERDICT_PROVED)
      std::swap(outcome, helper);
    json_decref(helper);
    if (verdict_of(outcome) != VERDICT_PROVED && verdict_of(outcome) != VERDICT_PARTIAL)
      return with_reason(outcome, "in the helper '" + matching_name(old->decl) +
                                      "': " + json_field(outcome, "reason"));
  }
  return outcome;
}

static bool is_restricted(tree decl) {
  return TYPE_RESTRICT(TREE_TYPE(decl)) || members_have_restrict(TREE_TYPE(decl));
}

static unsigned count_restricted(const Comparison &comparison, int version) {
  unsigned count = 0;
  for (const cgraph_node *node : helpers_of(comparison, version)) {
    for (tree name = DECL_ARGUMENTS(node->decl); name; name = DECL_CHAIN(name))
      count += is_restricted(name);
    unsigned i = 0;
    tree local = NULL_TREE;
    FOR_EACH_LOCAL_DECL(DECL_STRUCT_FUNCTION(node->decl), i, local)
    count += is_restricted(local);
  }
  for (const symtab_node *node : comparison.matching.reached[version])
    count += VAR_P(node->decl) && is_restricted(node->decl);
  return count;
}

/* The lowering takes no account of `restrict` so early, so a new one is not shown to be kept. */
static bool adds_restrict(const Comparison &comparison, cgraph_node *const *functions) {
  tree old = DECL_ARGUMENTS(functions[OLD]->decl);
  for (tree next = DECL_ARGUMENTS(functions[NEW]->decl); next;
       next = DECL_CHAIN(next), old = DECL_CHAIN(old))
    if (is_restricted(next) && !is_restricted(old))
      return true;
  return count_restricted(comparison, NEW) > count_restricted(comparison, OLD);
}

/* Why the bodies do not tell all that the functions do, or nothing. */
static Text doubt_of(const Comparison &comparison, cgraph_node *const *functions) {
  if (note_of(functions[OLD]->decl, FILE_ASM) != note_of(functions[NEW]->decl, FILE_ASM))
    return "the files differ in their file-scope asm";
  for (int version = OLD; version < VERSIONS; version++)
    for (const cgraph_node *node : helpers_of(comparison, version))
      if (!note_of(node->decl, DOUBT).empty())
        return "'" + matching_name(node->decl) + "' " + note_of(node->decl, DOUBT);
  return "";
}

static json_t *decide(Comparison *comparison, cgraph_node *const *functions) {
  json_t *best = NULL;
  /* Calls that only one side makes can be no events. */
  bool is_lopsided = recurs(functions[OLD]) != recurs(functions[NEW]);
  for (int plan = is_lopsided ? PLAN_RECURSION : 0;
       plan < (is_lopsided ? PLAN_RECURSION + 1 : PLANS); plan++) {
    comparison->plan = (Plan)plan;
    comparison->matching = matching_start(functions);
    Text conflict = matching_conflict(comparison->matching);
    json_t *outcome = conflict.empty() ? decide_by_plan(comparison, functions)
                                       : verdict_outcome(VERDICT_UNSUPPORTED, conflict.c_str());
    matching_end(&comparison->matching);
    if (!best || verdict_of(outcome) < VERDICT_UNKNOWN ||
        (plan == PLAN_RECURSION && verdict_of(best) == VERDICT_UNKNOWN))
      std::swap(best, outcome);
    json_decref(outcome);
    if (verdict_of(best) != VERDICT_UNKNOWN && verdict_of(best) != VERDICT_PARTIAL)
      break;
  }
  Text doubt = doubt_of(*comparison, functions);
  if (!doubt.empty() &&
      (verdict_of(best) == VERDICT_PROVED || verdict_of(best) == VERDICT_PARTIAL)) {
    json_decref(best);
    return verdict_outcome(VERDICT_UNKNOWN, doubt.c_str());
  }
  if (verdict_of(best) == VERDICT_PROVED && adds_restrict(*comparison, functions))
    json_object_update_new(best, json_pack("{s:s,s:s,s:[s]}", "verdict", "partial", "reason",
                                           "new-ub", "open", "a new restrict pointer may alias"));
  return best;
}

static void print_record(tree function, json_t *outcome, double ms) {
  json_t *record = json_pack("{s:i,s:o,s:o,s:i,s:s,s:i}", "format", REPORT_FORMAT, "file",
                             json_text(DECL_SOURCE_FILE(function)), "function",
                             json_text(function_wanted.c_str()), "line", DECL_SOURCE_LINE(function),
                             "pass", "compare", "instance", 1);
  json_object_update_new(record, outcome);
  json_object_set_new(record, "ms", json_real(ms));
  json_dumpf(record, stdout, 0);
  json_decref(record);
}

/* By the first pass, the two files have been read and nothing has been removed. */
static void on_pass(void *, void *) {
  static bool is_done;
  if (is_done)
    return;
  is_done = true;
  cgraph_node *functions[VERSIONS];
  for (int version = OLD; version < VERSIONS; version++) {
    functions[version] = matching_find(function_wanted, version);
    if (!functions[version])
      return;
    functions[version]->get_untransformed_body();
  }
  if (!matching_signatures_agree(functions[OLD]->decl, functions[NEW]->decl)) {
    error_at(DECL_SOURCE_LOCATION(functions[NEW]->decl),
             "equivcheck: the two versions of %qs differ in their parameter or result types",
             function_wanted.c_str());
    inform(DECL_SOURCE_LOCATION(functions[OLD]->decl), "the old version is here");
    return;
  }
  if (!settings->export_folder.empty() && !files_make_folder(settings->export_folder.c_str())) {
    error("equivcheck: cannot create %qs: %m", settings->export_folder.c_str());
    return;
  }
  Comparison comparison = {};
  comparison.asked = json_array();
  client_configure(&comparison.client, "", settings->effort, NULL,
                   settings->export_folder.empty() ? NULL : settings->export_folder.c_str());
  if (client_start(&comparison.client)) {
    json_t *outcome = decide(&comparison, functions);
    print_record(functions[NEW]->decl, outcome, comparison.ms);
  } else {
    error("equivcheck: %s", comparison.client.failure);
  }
  if (json_t *trouble = client_export_trouble(&comparison.client)) {
    error("equivcheck: %s", json_string_value(trouble));
    json_decref(trouble);
  }
  client_stop(&comparison.client);
  json_decref(comparison.asked);
}

void compare_register(const char *plugin_name, const Options *options) {
  size_t colon = options->compare.find(':');
  settings = options;
  stage = options->compare.substr(0, colon);
  function_wanted = options->compare.substr(colon + 1);
  if (stage == "both") {
    snapshot_expect_source();
    register_callback(plugin_name, PLUGIN_PASS_EXECUTION, on_pass, NULL);
    return;
  }
  register_callback(plugin_name, PLUGIN_PRE_GENERICIZE, on_definition, NULL);
  register_callback(plugin_name, PLUGIN_OVERRIDE_GATE, on_gate, NULL);
  register_callback(plugin_name, PLUGIN_ALL_IPA_PASSES_START, rename_definitions, NULL);
}
