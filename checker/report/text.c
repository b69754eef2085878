/* The summary for a terminal or a mail. */
#include "checker/report/summary.h"

#include "checker/report/finding.h"

enum { MAX_REASONS = 10 };

void text_print_plain(FILE *out, const char *text) {
  for (; *text; text++)
    if (((unsigned char)*text < ' ' && *text != '\n') || *text == 0x7f)
      fprintf(out, "\\x%02x", *text);
    else
      fputc(*text, out);
}

static void print_line(FILE *out, const char *lead, const char *text) {
  fputs(lead, out);
  text_print_plain(out, text);
  fputc('\n', out);
}

static void print_headline(FILE *out, const json_t *finding) {
  json_t *headline = finding_headline(finding);
  text_print_plain(out, json_field(finding, "file"));
  fprintf(out, ":%ld", json_count(finding, "line"));
  print_line(out, ": ", json_string_value(headline));
  json_decref(headline);
}

void text_print_finding(FILE *out, const json_t *finding) {
  print_headline(out, finding);
  json_t *notes = finding_notes(finding);
  for (size_t i = 0; i < json_array_size(notes); i++)
    print_line(out, "  ", json_string_value(json_array_get(notes, i)));
  json_decref(notes);
  if (*json_field(finding, "disable"))
    print_line(out, "  to avoid the pass: ", json_field(finding, "disable"));
  if (*json_field(finding, "bundle"))
    print_line(out, "  bug report: ", json_field(finding, "bundle"));
}

static void print_findings(FILE *out, const Summary *summary) {
  long new = summary_count_new(summary);
  long known = (long)json_array_size(summary->findings) - new;
  size_t index = 0;
  json_t *item = NULL;
  json_array_foreach (summary->findings, index, item)
    if (summary_is_new(item)) {
      text_print_finding(out, item);
      fputc('\n', out);
    }
  json_array_foreach (summary->fixed, index, item) {
    fputs("fixed: ", out);
    print_headline(out, item);
  }
  json_array_foreach (summary->gaps, index, item)
    print_line(out, "incomplete: ", json_string_value(item));
  json_array_foreach (summary->notices, index, item)
    print_line(out, "note: ", json_string_value(item));
  if (summary->fixed)
    fprintf(out, "findings: %ld new, %ld known, %zu fixed\n", new, known,
            json_array_size(summary->fixed));
  else
    fprintf(out, "findings: %ld\n", new);
}

static void print_example(FILE *out, const json_t *reason) {
  const json_t *where = json_object_get(reason, "where");
  json_t *text = finding_where(where, false);
  print_line(out, "           for example ", json_field(reason, "example"));
  print_line(out, "           ", json_string_value(text));
  json_decref(text);
  size_t index = 0;
  json_t *change = NULL;
  json_array_foreach (json_object_get(where, "changes"), index, change)
    print_line(out, "             ", json_is_string(change) ? json_string_value(change) : "");
}

void text_print(FILE *out, const Summary *summary) {
  print_findings(out, summary);
  fprintf(out, "compilations: %ld; changed pairs: %ld (%ld from the cache); unchanged: %ld\n",
          summary->compilations, summary->pairs, summary->cached, summary->unchanged);
  for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
    fprintf(out, "%8ld %-14s%5.1f%%\n", summary->verdicts[verdict], verdict_name(verdict),
            summary_percent(summary->verdicts[verdict], summary->pairs));
  fprintf(out, "functions proved: %ld of %zu\n", summary->proved_functions,
          json_array_size(summary->functions));
  json_t *chains = functions_describe(summary);
  print_line(out, "functions ", json_string_value(chains));
  json_decref(chains);
  if (json_array_size(summary->reasons))
    fputs("commonest reasons for what is not proved:\n", out);
  for (size_t i = 0; i < json_array_size(summary->reasons) && i < MAX_REASONS; i++) {
    const json_t *reason = json_array_get(summary->reasons, i);
    fprintf(out, "%8ld %s", json_count(reason, "pairs"), json_field(reason, "verdict"));
    print_line(out, ": ", json_field(reason, "reason"));
    if (verdict_is_open(verdict_of_record(reason)) && json_object_get(reason, "where"))
      print_example(out, reason);
  }
}
