/* The entries of a context for its callees, and for the liberties that a pass takes with calls. */
#include "plugin/gimple/lower.h"

extern "C" {
#include "checker/support/json.h"
}

/* How the calls of the two snapshots compare. */
struct Traffic {
  bool lost_none, gained_none, prints_alike, drops_stores;
  bool keeps_familiar; /* It has neither replaced a call whose meaning it knows, nor changed its
                          arguments. */
  bool keeps_functions, rehearses;
};

static bool gains_no_calls(const Snapshot &before, const Snapshot &after) {
  for (const auto &entry : after.callees)
    if (entry.second.calls > snapshot_calls(before, entry.first))
      return false;
  return true;
}

/* Without the suffix that tells the ways of calling it apart. */
static Text function_of(const Text &name) {
  return name.substr(0, name.find('_'));
}

static unsigned calls_of(const Snapshot &snapshot, const Text &function) {
  unsigned count = 0;
  for (auto entry = snapshot.callees.lower_bound(function);
       entry != snapshot.callees.end() && entry->first.compare(0, function.size(), function) == 0;
       ++entry)
    count += function_of(entry->first) == function ? entry->second.calls : 0;
  return count;
}

static bool keeps_calls(const Snapshot &from, const Snapshot &to) {
  for (const auto &entry : from.callees)
    if (snapshot_calls(to, entry.first) != entry.second.calls)
      return false;
  return true;
}

/* Whether each function is called as often, however it is cast. What follows a call that the pass
   has newly declared not to return is lost for that reason alone. */
static bool keeps_functions(const Snapshot &all, const Snapshot &before, const Snapshot &after) {
  if (context_is_redeclared(before, after))
    return true;
  for (const auto &entry : all.callees)
    if (calls_of(before, function_of(entry.first)) != calls_of(after, function_of(entry.first)))
      return false;
  return true;
}

static bool keeps_leaving(const Snapshot &all, const Snapshot &before, const Snapshot &after) {
  for (const auto &entry : before.callees)
    if (entry.second.has_body && snapshot_calls(after, entry.first) < entry.second.calls &&
        (entry.second.purity || all.callees.at(entry.first).effect == EFFECT_LEAVING))
      return false;
  return true;
}

/* That a call could have been removed, or stand for others, matters only where calls have changed.
 */
static Knowledge knowledge_used(const Text &name, const Callee &callee, const Snapshot &before,
                                const Snapshot &after, Traffic traffic) {
  Text function = function_of(name);
  /* A cast that only the pass has made is nothing that GCC knew. */
  if (name != function && !before.callees.count(name) && before.callees.count(function) &&
      !snapshot_is_source())
    return KNOWS_SUMMARY;
  if (callee.overwrites && traffic.drops_stores)
    return KNOWS_MEANING;
  bool is_same = traffic.lost_none && traffic.gained_none;
  if (callee.knowledge == KNOWS_MEANING && callee.effect == EFFECT_WRITING && !callee.is_checked &&
      traffic.keeps_familiar)
    return function == "'indirect" ? KNOWS_SUMMARY : KNOWS_RETAINED;
  if (callee.prints)
    return traffic.prints_alike ? KNOWS_SUMMARY : KNOWS_REMOVABLE;
  if (callee.effect == EFFECT_ALLOCATING)
    return traffic.keeps_functions ? KNOWS_SUMMARY : callee.knowledge;
  if (callee.effect == EFFECT_RELEASING && traffic.keeps_functions && traffic.rehearses)
    return KNOWS_SUMMARY;
  if (callee.is_standard && callee.effect != EFFECT_LEAVING && !is_same)
    return KNOWS_MEANING;
  bool is_kept = calls_of(before, function) == calls_of(after, function);
  return callee.knowledge == KNOWS_REMOVABLE && is_kept ? KNOWS_SUMMARY : callee.knowledge;
}

bool callees_is_operator(const Text &name) {
  return name.find("_operator") != Text::npos;
}

Text callees_entry(const Text &name, const Callee &callee, Knowledge knowledge) {
  static const char *const effects[] = {"writing", "allocating", "releasing",
                                        "reading", "stateless",  "leaving"};
  static const char *const knowledges[] = {"stranger", "summarized", "removable", "retained",
                                           "familiar"};
  return name + "|->" +
         text_node("callee", {effects[callee.effect], knowledges[knowledge],
                              callee.may_throw ? "true" : "false"}) +
         ",\n";
}

bool callees_is_recast(const Text &name, const Snapshot &before, const Snapshot &after) {
  Text function = function_of(name);
  if (snapshot_is_source() || before.callees.count(name) || !before.callees.count(function) ||
      !after.is_next || calls_of(before, "'indirect") != calls_of(after, "'indirect") ||
      calls_of(before, function) < calls_of(after, function) || function == "'indirect")
    return false;
  const Callee &earlier = before.callees.at(function);
  const Callee &later = after.callees.at(name);
  return later.purity > earlier.purity ||
         (later.effect == EFFECT_LEAVING && earlier.effect != EFFECT_LEAVING);
}

std::vector<Text> callees_find_redeclared(const Snapshot &before, const Snapshot &after) {
  std::vector<Text> names;
  for (const auto &entry : after.callees) {
    auto found = before.callees.find(entry.first);
    if (found == before.callees.end() || snapshot_is_source())
      continue;
    const Callee &earlier = found->second;
    const Callee &later = entry.second;
    bool may_learn = after.is_next ? later.is_self : earlier.has_body || later.has_body;
    if (!may_learn && (earlier.effect != later.effect || earlier.may_throw != later.may_throw ||
                       (earlier.purity != later.purity && later.effect != EFFECT_READING)))
      names.push_back(entry.first);
  }
  return names;
}

Text callees_redeclared(const Snapshot &before, const Snapshot &after) {
  Text text;
  for (const Text &name : callees_find_redeclared(before, after))
    text += callees_entry(name, after.callees.at(name),
                          std::min(before.callees.at(name).knowledge, KNOWS_SUMMARY));
  return text;
}

static Text describe_liberty(const char *key, bool is_taken) {
  return Text(key) + (is_taken && !snapshot_is_source() ? "|->true,\n" : "|->false,\n");
}

/* Such a pass may remove a store because of what a later call does. Only the search for a
   counterexample depends on this. */
static bool removes_dead_code(const char *pass) {
  return strcmp(pass, "dse") == 0 || strstr(pass, "dce");
}

/* Two kinds of pass follow what such calls write, and may shorten it. */
static bool keeps_familiar(const Snapshot &all, const Snapshot &before, const Snapshot &after,
                           const Text &pass) {
  for (const auto &entry : all.callees)
    if ((entry.second.knowledge == KNOWS_MEANING || entry.second.prints) &&
        snapshot_calls(before, entry.first) != snapshot_calls(after, entry.first) &&
        (before.callees.count(entry.first) || entry.first == function_of(entry.first)))
      return false;
  return !snapshot_is_source() && pass != "strlen" && !removes_dead_code(pass.c_str());
}

Text callees_describe(const Snapshot &all, const Snapshot &before, const Snapshot &after,
                      json_t *request) {
  Traffic traffic = {keeps_calls(before, after),
                     keeps_calls(after, before),
                     output_is_comparable(before.output, after.output),
                     removes_dead_code(json_field(request, "pass")),
                     keeps_familiar(all, before, after, json_field(request, "pass")),
                     keeps_functions(all, before, after),
                     all.rehearses};
  bool keeps_indirect = calls_of(before, "'indirect") == calls_of(after, "'indirect") &&
                        gains_no_calls(before, after);
  Text text = Text(keeps_indirect && !snapshot_is_source() ? "'ignores_targets|->true,\n" : "") +
              "'calls_kept|->" + (traffic.lost_none || traffic.keeps_familiar ? "true" : "false") +
              ",\n";
  if (keeps_leaving(all, before, after))
    text += "'keeps_leaving|->true,\n";
  std::vector<Text> operators;
  for (const auto &entry : all.callees) {
    text += callees_entry(entry.first, entry.second,
                          knowledge_used(entry.first, entry.second, before, after, traffic));
    if (callees_is_operator(entry.first))
      operators.push_back(entry.first);
  }
  if (!operators.empty())
    text += "'operators|->" + text_list(operators) + ",\n";
  return text + describe_liberty("'contracts", after.fused > before.fused) +
         describe_liberty("'expands_powers", after.powers < before.powers);
}
