#include "plugin/session.h"

#include "plugin/stack.h"

extern "C" {
#include "checker/json.h"
}

static const char *optional(const Text &text) {
  return text.empty() ? NULL : text.c_str();
}

void session_start(Session *session, const char *plugin_path) {
  const Options &options = session->options;
  client_configure(&session->client, plugin_path, options.effort, optional(options.semantics),
                   optional(options.export_folder));
  if (!options_check_passes(options))
    return;
  for (const Text &folder : {options.report, options.export_folder})
    if (!folder.empty() && !files_make_folder(folder.c_str()))
      error("equivcheck: cannot create %qs: %m", folder.c_str());
  if (!seen_error() && !options.report.empty() &&
      !report_open(&session->report, options.report.c_str(), main_input_filename))
    error("equivcheck: cannot write a report in %qs: %m", options.report.c_str());
  /* Bad rule files are the user's mistake, and should show even if no pair needs them. */
  if (!options.semantics.empty() && !client_start(&session->client))
    error("equivcheck: %s", session->client.failure);
}

static json_t *describe(const Pair &pair) {
  tree name = DECL_NAME(pair.function);
  const char *file = DECL_SOURCE_FILE(pair.function);
  return json_pack("{s:i,s:o,s:o,s:i,s:o,s:i}", "format", REPORT_FORMAT, "file",
                   json_text(file ? file : main_input_filename), "function",
                   json_text(name ? IDENTIFIER_POINTER(name) : ""), "line",
                   DECL_SOURCE_LINE(pair.function), "pass", json_text(pair.pass->name), "instance",
                   options_pass_instance(pair.pass));
}

/* Such a pass relies on what the callee does: it is the function itself. */
static bool removes_recursion(const Pair &pair) {
  Text self = "'f" + std::to_string(DECL_UID(pair.function));
  return snapshot_calls(pair.after, self) < snapshot_calls(pair.before, self);
}

static json_t *ask(Session *session, const Pair &pair, const Bodies &bodies, json_t *record) {
  json_t *request = json_copy(record);
  json_object_set_new(request, "refutable",
                      json_boolean(pair.reach != REACH_PROGRAM && !removes_recursion(pair)));
  /* What IPA passes say of the parameters, they have learnt from the callers. */
  if (pair.reach == REACH_PROGRAM)
    json_object_set_new(request, "assumed", json_text(pair.after.entry_claims.c_str()));
  context_describe(pair.before, pair.after, bodies, request);
  stack_describe(pair, session->options, request);
  bool could_start = !session->client.failure;
  json_t *outcome = client_check(&session->client, request);
  json_decref(request);
  if (could_start && session->client.failure)
    diagnostics_emit(
        DK_WARNING, {UNKNOWN_LOCATION, Text("nothing is checked: ") + session->client.failure, {}});
  return outcome;
}

/* A second verdict stands if it is better. The time is that of both. */
static json_t *better(json_t *first, json_t *second) {
  double ms = json_number_value(json_object_get(first, "ms")) +
              json_number_value(json_object_get(second, "ms"));
  Verdict verdict = verdict_named(json_field(second, "verdict"));
  if (verdict != VERDICT_UNKNOWN && verdict != VERDICT_PARTIAL)
    std::swap(first, second);
  json_decref(second);
  json_object_set_new(first, "ms", json_real(ms));
  return first;
}

static json_t *decide(Session *session, const Pair &pair, json_t *record) {
  for (const Snapshot *snapshot : {&pair.before, &pair.after})
    if (!snapshot->unsupported.empty())
      return verdict_outcome(VERDICT_UNSUPPORTED, snapshot->unsupported.c_str());
  Bodies bodies;
  if (pair.reach != REACH_FUNCTION && !bodies_of_changed_calls(pair.before, pair.after, &bodies)) {
    Text reason =
        "inlining or cloning of a callee that is recursive, too large or unsupported at line " +
        std::to_string(DECL_SOURCE_LINE(pair.function));
    return verdict_outcome(VERDICT_UNSUPPORTED, reason.c_str());
  }
  json_t *outcome = ask(session, pair, bodies, record);
  Verdict verdict = verdict_named(json_field(outcome, "verdict"));
  if (pair.reach != REACH_FUNCTION || verdict == VERDICT_PROVED || verdict == VERDICT_PARTIAL ||
      strcmp(json_field(outcome, "reason"), "solver budget") == 0)
    return outcome;
  /* The pass may have relied on what the callees do, and a fault may show only through them. */
  bodies = bodies_of_small_callees(pair.before, pair.after);
  return bodies.empty() ? outcome : better(outcome, ask(session, pair, bodies, record));
}

void session_check(Session *session, const Pair &pair) {
  json_t *record = describe(pair);
  json_t *outcome = decide(session, pair, record);
  json_object_update(record, outcome);
  json_decref(outcome);
  Verdict verdict = verdict_named(json_field(record, "verdict"));
  session->counts[verdict]++;
  report_write(&session->report, record);
  if (session->options.fail_on[verdict])
    session->errors.push_back(diagnostics_describe(pair, record));
  else if (verdict == VERDICT_MISCOMPILED || verdict == VERDICT_INTRODUCES_UB)
    diagnostics_emit(verdict == VERDICT_MISCOMPILED ? DK_WARNING : DK_NOTE,
                     diagnostics_describe(pair, record));
  json_decref(record);
}

void session_finish(Session *session) {
  client_stop(&session->client);
  json_t *totals = json_pack("{s:i,s:o,s:i}", "format", REPORT_FORMAT, "source",
                             json_text(main_input_filename), "unchanged", session->unchanged);
  report_write(&session->report, totals);
  json_decref(totals);
  if (!report_close(&session->report))
    diagnostics_emit(DK_WARNING,
                     {UNKNOWN_LOCATION, "the report is incomplete: " + Text(xstrerror(errno)), {}});
  for (const Message &message : session->errors)
    diagnostics_emit(DK_ERROR, message);
  if (!session->options.summary)
    return;
  Text line = Text("equivcheck: ") + main_input_filename + ":";
  for (int verdict = 0; verdict < VERDICT_COUNT; verdict++)
    line +=
        " " + std::to_string(session->counts[verdict]) + " " + verdict_name((Verdict)verdict) + ",";
  fnotice(stderr, "%s %u unchanged\n", line.c_str(), session->unchanged);
}
