#include "checker/report/finding.h"

#include "checker/protocol/verdict.h"
#include "checker/report/changes.h"
#include "checker/support/json.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SHOWN_STATEMENTS = 12 };

const char *finding_name(const json_t *record) {
  return json_field(record, json_object_get(record, "name") ? "name" : "function");
}

json_t *finding_headline(const json_t *record) {
  const char *pass = json_field(record, "pass");
  const char *function = finding_name(record);
  const char *verdict = json_field(record, "verdict");
  const char *reason = json_field(record, "reason");
  long instance = json_count(record, "instance");
  if (verdict_named(verdict) == VERDICT_MISCOMPILED)
    return json_sprintf("pass '%s' (instance %ld) miscompiled '%s'", pass, instance, function);
  if (verdict_named(verdict) == VERDICT_INTRODUCES_UB)
    return json_sprintf("pass '%s' (instance %ld) introduces undefined behaviour in '%s'", pass,
                        instance, function);
  return json_sprintf("pass '%s' (instance %ld) on '%s': %s%s%s", pass, instance, function, verdict,
                      *reason ? ": " : "", reason);
}

static void add_note(json_t *notes, const char *lead, const char *text) {
  json_array_append_new(notes, json_sprintf("%s%s", lead, text));
}

json_t *finding_input(const json_t *counterexample) {
  Bytes text = {0};
  for (int part = 0; part < 2; part++) {
    const json_t *list = json_object_get(counterexample, part ? "environment" : "arguments");
    for (size_t i = 0; i < json_array_size(list); i++) {
      bytes_add_text(&text, text.size ? ", " : "");
      bytes_add_text(&text, json_field(json_array_get(list, i), "name"));
      bytes_add_text(&text, " = ");
      bytes_add_text(&text, json_field(json_array_get(list, i), "value"));
    }
  }
  json_t *input = json_string(text.size ? text.data : "any");
  free(text.data);
  return input;
}

/* The statements of one listing that the other does not have. */
static void add_only_in(Bytes *text, const char *listing, const char *other, const char *mark) {
  Statements statements = changes_find(listing, other);
  int count = 0;
  for (size_t i = 0; i < statements.count; i++)
    if (statements.items[i].is_changed && ++count <= MAX_SHOWN_STATEMENTS) {
      bytes_add_text(text, mark);
      bytes_add(text, statements.items[i].text.data, statements.items[i].text.size);
    }
  char more[64];
  snprintf(more, sizeof more, "%s(%d more)", mark, count - MAX_SHOWN_STATEMENTS);
  bytes_add_text(text, count > MAX_SHOWN_STATEMENTS ? more : "");
  free(statements.items);
}

static void add_changes(json_t *notes, const json_t *gimple) {
  Bytes text = {0};
  add_only_in(&text, json_field(gimple, "before"), json_field(gimple, "after"), "\n  - ");
  add_only_in(&text, json_field(gimple, "after"), json_field(gimple, "before"), "\n  + ");
  if (text.size)
    add_note(notes, "the pass changed:", text.data);
  else
    add_note(notes, "the pass changed ",
             "only the order of statements, or what is recorded about their values");
  free(text.data);
}

json_t *finding_where(const json_t *where, bool has_changes) {
  json_t *start = json_sprintf("at line %ld, '%s': %s", json_count(where, "line"),
                               json_field(where, "statement"), json_field(where, "obligation"));
  Bytes text = {0};
  bytes_add_text(&text, start ? json_string_value(start) : "");
  const json_t *changes = has_changes ? json_object_get(where, "changes") : NULL;
  for (size_t i = 0; i < json_array_size(changes); i++) {
    const char *change = json_string_value(json_array_get(changes, i));
    bytes_add_text(&text, "\n  ");
    bytes_add_text(&text, change ? change : "");
  }
  json_t *whole = json_string(text.data ? text.data : "");
  json_decref(start);
  free(text.data);
  return whole;
}

json_t *finding_notes(const json_t *record) {
  json_t *notes = json_array();
  const json_t *counterexample = json_object_get(record, "counterexample");
  const char *stack = json_field(json_object_get(record, "stack"), "note");
  if (counterexample) {
    json_t *input = finding_input(counterexample);
    add_note(notes, "input: ", input ? json_string_value(input) : "");
    json_decref(input);
    add_note(notes, "before the pass: ", json_field(counterexample, "before"));
    add_note(notes, "after the pass: ", json_field(counterexample, "after"));
  }
  if (json_object_get(record, "where"))
    json_array_append_new(notes, finding_where(json_object_get(record, "where"), !counterexample));
  if (counterexample && json_object_get(record, "gimple"))
    add_changes(notes, json_object_get(record, "gimple"));
  if (*stack)
    add_note(notes, "", stack);
  return notes;
}

int finding_cause_length(const char *reason) {
  const char *line = strstr(reason, " at line ");
  return (int)(line ? (size_t)(line - reason) : strlen(reason));
}

void finding_count_unsupported(json_t *causes, const json_t *record) {
  const char *reason = json_field(record, "reason");
  if (verdict_of_record(record) == VERDICT_UNSUPPORTED)
    json_tally(causes, (Span){reason, (size_t)finding_cause_length(reason)}, 1);
}

json_t *finding_mostly_unsupported(json_t *causes, long pairs) {
  const char *commonest = "";
  long most = 0;
  long all = 0;
  const char *cause = NULL;
  json_t *value = NULL;
  json_object_foreach (causes, cause, value) {
    long count = (long)json_integer_value(value);
    all += count;
    if (count > most || (count == most && strcmp(cause, commonest) < 0)) {
      most = count;
      commonest = cause;
    }
  }
  if (2 * all <= pairs)
    return NULL;
  return json_sprintf("most pairs are unsupported, and so not checked (%ld of %ld); the %s is: %s",
                      all, pairs, most == all ? "cause" : "commonest cause", commonest);
}

json_t *finding_unmatched(const char *name) {
  return json_sprintf("'%s' in functions= matches no function that was compiled", name);
}
