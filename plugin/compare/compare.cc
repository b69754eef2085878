/* The compiler runs three times. The stages `old` and `new` write each file out for link-time
   optimization, in SSA form and with no pass applied. The stage `both` reads the two into one
   process, where GCC gives them the same alias sets, and prints a report record. */
#include "plugin/compare/compare.h"

#include "plugin/common/fingerprint.h"
#include "plugin/compare/matching.h"
#include "plugin/compare/symbols.h"
#include "plugin/depth/stack.h"
#include "plugin/gimple/lower.h"

extern "C" {
#include "checker/report/records.h"
#include "checker/report/where.h"
#include "checker/run/client.h"
#include "checker/support/json.h"
}

static Text function_wanted;
static const Options *settings;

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
  Review review;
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
  return body.is_plain && !body.is_variadic && body.unsupported.empty() &&
         !is_compared(comparison, node) && !calls_is_replaceable(node->decl) &&
         (comparison.plan == PLAN_RECURSION || !recurs(node));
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

static Verdict verdict_of(const json_t *outcome) {
  return verdict_named(json_field(outcome, "verdict"));
}

static bool has_proof(const json_t *outcome) {
  return verdict_of(outcome) == VERDICT_PROVED || verdict_of(outcome) == VERDICT_PARTIAL;
}

static json_t *with_where(json_t *outcome, cgraph_node *const *pair) {
  Snapshot snapshots[] = {snapshot_of(pair[OLD]), snapshot_of(pair[NEW])};
  Listing listings[VERSIONS];
  for (int version = OLD; version < VERSIONS; version++) {
    function *fn = DECL_STRUCT_FUNCTION(pair[version]->decl);
    Fingerprint print = {};
    fingerprint_take(fn, &print);
    snapshots[version].listing = fingerprint_listing(fn, print);
    listings[version] = {snapshots[version].listing.c_str(), snapshots[version].positions.c_str()};
  }
  json_object_set_new(outcome, "line", json_integer(DECL_SOURCE_LINE(pair[NEW]->decl)));
  where_add(outcome, listings[OLD], listings[NEW]);
  json_object_del(outcome, "line");
  return outcome;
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
  if (may_spin(functions[OLD]) && may_spin(functions[NEW]))
    json_object_set_new(request, "may_spin", json_true());
  bool follows_self = comparison->plan == PLAN_RECURSION && has_recursion &&
                      snapshots[OLD].is_plain && snapshots[NEW].is_plain &&
                      !snapshots[OLD].is_variadic && !snapshots[NEW].is_variadic;
  if (follows_self)
    stack_describe_recursion(snapshots[OLD], snapshots[NEW],
                             {"f" + std::to_string(DECL_UID(pair[OLD]->decl))}, request);
  for (const std::vector<cgraph_node *> &callers : functions)
    is_refutable &= !hides_helper(*comparison, callers, follows_self);
  json_object_set_new(
      request, "refutable",
      json_boolean(is_refutable && !json_is_false(json_object_get(request, "refutable"))));
  json_t *outcome = ask(comparison, request);
  if (has_recursion && has_proof(outcome))
    record_add_rules(outcome, DERIVED_INDUCTION);
  const char *open = annotations_unchecked(functions, snapshots, !bodies.empty());
  if (open && verdict_of(outcome) == VERDICT_PROVED)
    json_object_update_new(outcome, json_pack("{s:s,s:s,s:[s]}", "verdict", "partial", "reason",
                                              "new-ub", "open", open));
  return with_where(outcome, pair);
}

static json_t *with_reason(json_t *outcome, const Text &reason) {
  json_object_set_new(outcome, "reason", json_text(reason.c_str()));
  return outcome;
}

/* The function's own verdict stands only if the helpers that it leaves as calls are proved. */
static json_t *decide_by_plan(Comparison *comparison, cgraph_node *const *functions) {
  choose_inlined(comparison);
  Text unmatched = matching_unmatched(comparison->matching);
  json_t *outcome =
      decide_pair(comparison, functions, unmatched.empty() && comparison->review.is_refutable);
  if (verdict_of(outcome) == VERDICT_UNKNOWN && !unmatched.empty())
    return with_reason(outcome, json_field(outcome, "reason") + ("; '" + unmatched) +
                                    "' has no counterpart in the other file");
  if (!has_proof(outcome))
    return outcome;
  for (cgraph_node *old : helpers_of(*comparison, OLD)) {
    cgraph_node *pair[] = {old, partner_of(*comparison, old)};
    if (!pair[NEW] || is_compared(*comparison, old))
      continue;
    json_t *helper = decide_pair(comparison, pair, false);
    if (verdict_of(helper) != VERDICT_PROVED)
      std::swap(outcome, helper);
    if (has_proof(outcome))
      record_add_rules(outcome, record_rules(helper) | DERIVED_INDUCTION);
    json_decref(helper);
    if (!has_proof(outcome))
      return with_reason(outcome, "in the helper '" + matching_name(old->decl) +
                                      "': " + json_field(outcome, "reason"));
  }
  return outcome;
}

static json_t *decide(Comparison *comparison, cgraph_node *const *functions) {
  json_t *best = NULL;
  comparison->review = review_of(functions);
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
  const Review &review = comparison->review;
  if (!review.objection.empty() && (has_proof(best) || verdict_of(best) == VERDICT_UNKNOWN)) {
    json_decref(best);
    return verdict_outcome(VERDICT_UNKNOWN, review.objection.c_str());
  }
  return best;
}

static bool can_be_compared(cgraph_node *const *pair) {
  for (int version = OLD; version < VERSIONS; version++)
    if (pair[version])
      pair[version]->get_untransformed_body();
  return pair[OLD] && pair[NEW] && matching_signatures_agree(pair[OLD]->decl, pair[NEW]->decl);
}

/* The compiler calls the library of its own accord, so a file's part of that must not change. */
static json_t *decide_with_library(Comparison *comparison, cgraph_node *const *functions) {
  json_t *outcome = decide(comparison, functions);
  for (const Text &label : review_library(functions)) {
    if (!has_proof(outcome))
      break;
    cgraph_node *pair[] = {matching_find_label(label, OLD), matching_find_label(label, NEW)};
    json_t *part = can_be_compared(pair) ? decide(comparison, pair) : NULL;
    if (!part || verdict_of(part) != VERDICT_PROVED) {
      json_decref(outcome);
      outcome =
          verdict_outcome(VERDICT_UNKNOWN, ("the compiler may call '" + label +
                                            "', which is not proved to be the same in both files")
                                               .c_str());
    } else {
      record_add_rules(outcome, record_rules(part) | DERIVED_INDUCTION);
    }
    json_decref(part);
  }
  return outcome;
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
  cgraph_node *functions[] = {matching_find(OLD), matching_find(NEW)};
  if (!functions[OLD] || !functions[NEW])
    return;
  if (!can_be_compared(functions)) {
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
    json_t *outcome = decide_with_library(&comparison, functions);
    print_record(functions[NEW]->decl, with_where(outcome, functions), comparison.ms);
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
  Text stage = options->compare.substr(0, colon);
  function_wanted = options->compare.substr(colon + 1);
  if (stage == "both") {
    snapshot_expect_source();
    register_callback(plugin_name, PLUGIN_PASS_EXECUTION, on_pass, NULL);
    return;
  }
  sources_register(plugin_name, stage == "old" ? OLD : NEW, function_wanted);
}
