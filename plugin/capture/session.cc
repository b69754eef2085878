#include "plugin/capture/session.h"

#include "plugin/depth/stack.h"

extern "C" {
#include "checker/report/finding.h"
#include "checker/support/encoding.h"
#include "checker/support/json.h"
}

static const char *optional(const Text &text) {
  return text.empty() ? NULL : text.c_str();
}

/* GCC skips the end of the unit if the source has errors. */
static void on_compiler_exit(void *, void *session) {
  session_finish((Session *)session);
}

/* A fatal error, such as a missing header in a probe, ends GCC with no event. A compilation that
   had no pair by then has left nothing unchecked. */
static void on_process_exit(int, void *data) {
  Session *session = (Session *)data;
  if (session->header && session->locations.empty())
    report_write_totals(&session->report, session->header, session->unchanged);
}

static void warn_of_idle_arguments(const Options &options) {
  const std::pair<const char *, bool> arguments[] = {
      {"report", !options.report.empty()},        {"cache", !options.cache.empty()},
      {"cache-size", options.cache_size != 0},    {"budget", options.budget != 0},
      {"export", !options.export_folder.empty()}, {"semantics", !options.semantics.empty()},
      {"fail-on", options_may_fail(options)}};
  for (const auto &argument : arguments)
    if (argument.second)
      diagnostics_trouble(Text("'") + argument.first +
                          "' has no effect with 'capture', which leaves the verdicts to "
                          "'equivcheck check'");
}

void session_start(Session *session, const char *plugin_path) {
  const Options &options = session->options;
  /* -fcompare-debug compiles the file a second time, with the same pairs. */
  if (flag_compare_debug)
    return;
  client_configure(&session->client, plugin_path, options.effort, optional(options.semantics),
                   optional(options.export_folder));
  if (!options_check_passes(options))
    return;
  for (const Text &folder : {options.report, options.export_folder, options.capture})
    if (!folder.empty() && !files_make_folder(folder.c_str())) {
      const char *cause = xstrerror(errno);
      error("equivcheck: cannot %s %qs: %s", access(folder.c_str(), F_OK) ? "create" : "write in",
            folder.c_str(), cause);
    }
  if (seen_error())
    return;
  session->header = compilation_describe();
  register_callback("equivcheck", PLUGIN_FINISH, on_compiler_exit, session);
  if (!options.capture.empty()) {
    json_object_set_new(session->header, "effort", json_integer(options.effort));
    warn_of_idle_arguments(options);
    return;
  }
  session->causes = json_object();
  session->pool = pool_new(&session->client, {optional(options.cache), options.cache_size, 1,
                                              options.budget, diagnostics_may_draw()});
  if (!options.report.empty() &&
      !report_open(&session->report, options.report.c_str(), session->header))
    error("equivcheck: cannot write a report in %qs: %m", options.report.c_str());
  on_exit(on_process_exit, session);
  /* Bad rule files are the user's mistake, and should show even if no pair needs them. */
  if (!options.semantics.empty() && !client_start(&session->client))
    error("equivcheck: %s", session->client.failure);
  client_stop(&session->client);
}

static const char *file_of(const Pair &pair) {
  const char *file = DECL_SOURCE_FILE(pair.function);
  return file ? file : main_input_filename;
}

static json_t *describe(const Pair &pair) {
  tree name = DECL_NAME(pair.function);
  const Text &qualified = options_qualified_name(pair.function);
  return json_pack("{s:i,s:o,s:o,s:o*,s:i,s:o,s:i}", "format", REPORT_FORMAT, "file",
                   json_text(file_of(pair)), "function",
                   json_text(name ? IDENTIFIER_POINTER(name) : ""), "name",
                   qualified.empty() ? NULL : json_text(qualified.c_str()), "line",
                   DECL_SOURCE_LINE(pair.function), "pass", json_text(pair.pass->name), "instance",
                   options_pass_instance(pair.pass));
}

static Text name_of(const Pair &pair) {
  return "'f" + std::to_string(DECL_UID(pair.function));
}

/* Such a pass relies on what a callee does whose calls are left as events. */
static bool unfolds_recursion(const Pair &pair, const Bodies &bodies) {
  for (const auto &body : bodies)
    if (body.second.is_unfolded)
      return true;
  return snapshot_calls(pair.after, name_of(pair)) < snapshot_calls(pair.before, name_of(pair));
}

static json_t *request_of(const Session *session, const Pair &pair, const Bodies &bodies,
                          json_t *record) {
  json_t *request = json_copy(record);
  json_object_set_new(
      request, "refutable",
      json_boolean(pair.reach != REACH_PROGRAM && !unfolds_recursion(pair, bodies)));
  /* What IPA passes say of the parameters, they have learnt from the callers. */
  if (pair.reach == REACH_PROGRAM && pair.after.entry_claims != pair.before.entry_claims)
    json_object_set_new(request, "assumed", json_text(pair.after.entry_claims.c_str()));
  bool recurs =
      snapshot_calls(pair.before, name_of(pair)) || snapshot_calls(pair.after, name_of(pair));
  context_describe(pair.before, pair.after, bodies, request, !recurs);
  json_object_update_new(request, json_pack("{s:s,s:s,s:o*}", "declared_before",
                                            pair.before.declarations.c_str(), "declared_after",
                                            pair.after.declarations.c_str(), "omits_dead_code",
                                            pair.after.omits_dead_code ? json_true() : NULL));
  json_object_set_new(request, "native", compilation_native(pair, bodies));
  json_object_set(request, "earliest", pair.earliest.text);
  if (pair.earliest.is_first)
    json_object_set_new(request, "is_first", json_true());
  stack_describe(pair, session->options, request);
  return request;
}

static void add_rehearsal(const Pair &pair, json_t *request) {
  if (pair.reach != REACH_FUNCTION || !json_is_true(json_object_get(request, "refutable")) ||
      json_object_get(request, "self"))
    return;
  Bodies bodies = bodies_of_rehearsal(pair.function, pair.before, pair.after);
  if (bodies.empty())
    return;
  json_t *rehearsal = json_pack("{s:s,s:b}", "pass", pair.pass->name, "refutable", true);
  context_describe(pair.before, pair.after, bodies, rehearsal);
  json_object_set_new(rehearsal, "native", compilation_native(pair, bodies));
  for (const char *field : {"pass", "before", "after"})
    json_object_del(rehearsal, field);
  json_object_set_new(request, "rehearsal", rehearsal);
}

/* Empty if the pair can be checked, with these bodies. */
static Text why_unsupported(const Pair &pair, Bodies *bodies) {
  for (const Snapshot *snapshot : {&pair.before, &pair.after})
    if (!snapshot->unsupported.empty())
      return snapshot->unsupported;
  Text obstacle =
      pair.reach == REACH_FUNCTION ? "" : bodies_of_changed_calls(pair.before, pair.after, bodies);
  return obstacle.empty() ? ""
                          : "inlining or cloning of " + obstacle + " at line " +
                                std::to_string(DECL_SOURCE_LINE(pair.function));
}

static json_t *evidence_of(const Pair &pair) {
  Text flag = options_disabling_flag(pair.pass);
  json_t *evidence = json_pack("{s:s*,s:s*}", "disable", optional(flag), "disable_all",
                               optional(options_disabling_flags(pair.pass)));
  encoding_set(evidence, "file", file_of(pair));
  json_object_del(evidence, "file"); /* The record has that, but not its exact bytes. */
  json_object_set_new(evidence, "positions",
                      json_pack("[o,o]", json_text(pair.before.positions.c_str()),
                                json_text(pair.after.positions.c_str())));
  return evidence;
}

static void take_records(Session *session, bool wait) {
  while (json_t *record = pool_take(session->pool, wait)) {
    location_t location = session->locations[session->recorded++];
    Verdict verdict = verdict_named(json_field(record, "verdict"));
    const json_t *stack = json_object_get(record, "stack");
    bool warns = verdict == VERDICT_MISCOMPILED || json_is_true(json_object_get(stack, "finding"));
    session->counts[verdict]++;
    finding_count_unsupported(session->causes, record);
    report_write(&session->report, record);
    if (session->options.fail_on[verdict])
      session->errors.push_back(diagnostics_describe(location, record));
    else if (verdict_is_finding(record) || *json_field(stack, "note"))
      session->messages.emplace_back(warns ? DK_WARNING : DK_NOTE,
                                     diagnostics_describe(location, record));
    json_decref(record);
  }
}

/* Under fail-on, a compilation must not pass because its pairs never reached a prover. */
static void tell_of_unchecked(Session *session, const Text &text) {
  if (options_may_fail(session->options))
    session->errors.push_back({UNKNOWN_LOCATION, text, {}});
  else
    diagnostics_trouble(text);
}

static void submit(Session *session, location_t location, const Task *task) {
  if (!session->header)
    return;
  if (!session->options.capture.empty()) {
    capture_add(&session->capture, task);
    return;
  }
  if (!session->pool || !pool_submit(session->pool, task, session->options.effort)) {
    tell_of_unchecked(session, "a pair is not checked, for lack of memory");
    return;
  }
  session->locations.push_back(location);
  take_records(session, false);
}

/* GCC will have moved on when the first outcome is known, so the second request is made now. */
void session_check(Session *session, const Pair &pair) {
  location_t location = DECL_SOURCE_LOCATION(pair.function);
  json_t *record = describe(pair);
  chains_add_pair(session, pair.function, record);
  Bodies bodies;
  Text unsupported = why_unsupported(pair, &bodies);
  if (unsupported.empty()) {
    json_t *request = request_of(session, pair, bodies, record);
    add_rehearsal(pair, request);
    bodies =
        pair.reach == REACH_FUNCTION ? bodies_of_small_callees(pair.before, pair.after) : Bodies();
    json_t *second = bodies.empty() ? NULL : request_of(session, pair, bodies, record);
    json_t *evidence = evidence_of(pair);
    const Span listings[] = {{pair.before.listing.data(), pair.before.listing.size()},
                             {pair.after.listing.data(), pair.after.listing.size()}};
    if (!stack_postpone(pair, session->options,
                        {location, record, request, second, evidence, "", ""}))
      submit(session, location,
             task_make(&session->maker, record, request, second, evidence, listings));
    for (json_t *part : {request, second, evidence})
      json_decref(part);
  } else {
    json_object_update_new(record, verdict_outcome(VERDICT_UNSUPPORTED, unsupported.c_str()));
    submit(session, location, task_make(&session->maker, record, NULL, NULL, NULL, NULL));
  }
  json_decref(record);
}

/* Takes over the text, which may be NULL. */
static void add_note(Session *session, json_t *text) {
  if (text)
    session->messages.emplace_back(DK_NOTE, Message{UNKNOWN_LOCATION, json_string_value(text), {}});
  json_decref(text);
}

/* A function of another file is no mistake, so only a summary tells of the name. */
static void note_selected(Session *session) {
  const Options &options = session->options;
  if (options.functions.empty())
    return;
  json_t *selected = json_object();
  for (const Text &wanted : std::set<Text>(options.functions.begin(), options.functions.end())) {
    json_t *text = json_text(wanted.c_str());
    const char *name = text ? json_string_value(text) : "";
    json_object_set_new(selected, name, json_boolean(options.matched.count(wanted)));
    if (options.summary && !options.matched.count(wanted))
      add_note(session, finding_unmatched(name));
    json_decref(text);
  }
  json_object_set_new(session->header, "selected", selected);
}

static void finish_pool(Session *session) {
  take_records(session, true);
  PoolTroubles troubles = pool_finish(session->pool);
  if (troubles.start)
    tell_of_unchecked(session, json_string_value(troubles.start));
  json_decref(troubles.start);
  for (json_t *trouble : {troubles.lost, troubles.cache, troubles.exports}) {
    if (trouble)
      diagnostics_trouble(json_string_value(trouble));
    json_decref(trouble);
  }
}

/* Each of these two gives the counts for the summary. */
static Text finish_capture(Session *session) {
  const char *folder = session->options.capture.c_str();
  Text counts = " " + std::to_string(session->capture.pairs) + " captured,";
  if (!capture_save(&session->capture, folder, session->header, session->unchanged)) {
    Text cause = xstrerror(errno);
    diagnostics_trouble(Text("no capture is saved in '") + folder + "': " + cause);
  }
  return counts;
}

static Text finish_checking(Session *session) {
  if (session->pool)
    finish_pool(session);
  add_note(session, finding_mostly_unsupported(session->causes, (long)session->recorded));
  json_decref(session->causes);
  report_write_totals(&session->report, session->header, session->unchanged);
  if (!report_close(&session->report)) {
    Text cause = xstrerror(errno);
    diagnostics_trouble("the report in '" + session->options.report + "' is incomplete: " + cause);
  }
  Text counts;
  for (int verdict = 0; verdict < VERDICT_COUNT; verdict++)
    counts +=
        " " + std::to_string(session->counts[verdict]) + " " + verdict_name((Verdict)verdict) + ",";
  return counts;
}

void session_finish(Session *session) {
  if (!session->header)
    return;
  for (const Postponed &check : stack_resume()) {
    const Span listings[] = {{check.before.data(), check.before.size()},
                             {check.after.data(), check.after.size()}};
    submit(session, check.location,
           task_make(&session->maker, check.record, check.request, check.second, check.evidence,
                     listings));
  }
  client_stop(&session->client);
  task_maker_free(&session->maker);
  note_selected(session);
  json_object_set_new(session->header, "chains", chains_take(session));
  Text counts =
      session->options.capture.empty() ? finish_checking(session) : finish_capture(session);
  /* A whole-program analysis runs once for each link. */
  if (*json_field(session->header, "notice") && (flag_wpa || session->options.summary))
    diagnostics_emit(DK_NOTE, {UNKNOWN_LOCATION, json_field(session->header, "notice"), {}});
  json_decref(session->header);
  session->header = NULL;
  for (const auto &message : session->messages)
    diagnostics_emit(message.first, message.second);
  for (const Message &message : session->errors)
    diagnostics_emit(DK_ERROR, message);
  if (session->options.summary)
    diagnostics_line(Text(main_input_filename) + ":" + counts + " " +
                     std::to_string(session->unchanged) + " unchanged");
}
