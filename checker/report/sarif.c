/* The summary as SARIF 2.1.0. */
#include "checker/report/summary.h"

#include "checker/report/finding.h"
#include "checker/support/encoding.h"

#include <libiberty/libiberty.h>
#include <string.h>

static const struct {
  const char *id, *level, *description;
} rules[] = {
    {"miscompiled", "error", "A pass changed what a function does."},
    {"introduces-ub", "warning", "A pass gave a function undefined behaviour."},
    {"stack", "error", "A pass made a function overflow the bounded stack."},
};

/* Code hosts want paths from the top of the checkout, which is taken to be the current folder. */
static json_t *uri_of(const json_t *finding) {
  char *whole = encoding_get(finding, "path");
  const char *path = whole;
  const char *top = getpwd();
  size_t length = top ? strlen(top) : 0;
  if (length && strncmp(path, top, length) == 0 && path[length] == '/')
    path += length + 1;
  json_t *encoded = encoding_percent(path);
  json_t *uri = json_sprintf("%s%s", *path == '/' ? "file://" : "", json_string_value(encoded));
  json_decref(encoded);
  free(whole);
  return uri;
}

/* In a message, brackets make a link and braces a placeholder. Takes over the lines. */
static json_t *message_of(json_t *lines) {
  Bytes text = {0};
  for (size_t i = 0; i < json_array_size(lines); i++) {
    bytes_add_text(&text, i ? "\n" : "");
    for (const char *next = json_string_value(json_array_get(lines, i)); next && *next; next++) {
      bytes_add_text(&text, next[0] == ']' && next[1] == '(' ? "\\" : "");
      bytes_add(&text, next, *next == '{' || *next == '}');
      bytes_add(&text, next, 1);
    }
  }
  json_t *message = json_pack("{s:s}", "text", text.data);
  json_decref(lines);
  free(text.data);
  return message;
}

static json_t *result_of(const json_t *finding, const char *state) {
  size_t rule = 0;
  while (rule + 1 < ARRAY_SIZE(rules) &&
         strcmp(rules[rule].id, json_field(finding, "verdict")) != 0)
    rule++;
  json_t *lines = finding_notes(finding);
  json_array_insert_new(lines, 0, finding_headline(finding));
  long line = json_count(finding, "line");
  json_t *location =
      json_pack("{s:{s:{s:o},s:o*},s:[{s:s,s:s}]}", "physicalLocation", "artifactLocation", "uri",
                uri_of(finding), "region",
                line > 0 ? json_pack("{s:I}", "startLine", (json_int_t)line) : NULL,
                "logicalLocations", "name", finding_name(finding), "kind", "function");
  return json_pack("{s:s,s:i,s:s,s:o,s:[o],s:{s:s},s:s*,s:{s:s,s:I}}", "ruleId", rules[rule].id,
                   "ruleIndex", (int)rule, "level", rules[rule].level, "message", message_of(lines),
                   "locations", location, "partialFingerprints", "equivcheck/v1",
                   json_field(finding, "fingerprint"), "baselineState", state, "properties", "pass",
                   json_field(finding, "pass"), "instance",
                   (json_int_t)json_count(finding, "instance"));
}

static void add_notifications(json_t *notifications, const json_t *texts, const char *level) {
  for (size_t i = 0; i < json_array_size(texts); i++)
    json_array_append_new(notifications,
                          json_pack("{s:s,s:o}", "level", level, "message",
                                    message_of(json_pack("[O]", json_array_get(texts, i)))));
}

void sarif_print(FILE *out, const Summary *summary) {
  json_t *described = json_array();
  for (size_t i = 0; i < ARRAY_SIZE(rules); i++)
    json_array_append_new(described, json_pack("{s:s,s:{s:s},s:{s:s}}", "id", rules[i].id,
                                               "shortDescription", "text", rules[i].description,
                                               "defaultConfiguration", "level", rules[i].level));
  json_t *results = json_array();
  size_t index = 0;
  json_t *item = NULL;
  json_array_foreach (summary->findings, index, item) {
    const char *state = summary_is_new(item) ? "new" : "unchanged";
    json_array_append_new(results, result_of(item, summary->fixed ? state : NULL));
  }
  json_array_foreach (summary->fixed, index, item)
    json_array_append_new(results, result_of(item, "absent"));
  json_t *notifications = json_array();
  add_notifications(notifications, summary->gaps, "error");
  add_notifications(notifications, summary->notices, "note");
  json_t *log = json_pack(
      "{s:s,s:s,s:[{s:{s:{s:s,s:s,s:o}},s:[{s:b,s:o}],s:o}]}", "$schema",
      "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
      "version", "2.1.0", "runs", "tool", "driver", "name", "equivcheck", "version",
      EQUIVCHECK_VERSION, "rules", described, "invocations", "executionSuccessful",
      !json_array_size(summary->gaps), "toolExecutionNotifications", notifications, "results",
      results);
  json_dumpf(log, out, JSON_INDENT(2));
  fputc('\n', out);
  json_decref(log);
}
