/* What a set of reports comes to, and the forms that it is shown in (docs/nightly.md). */
#ifndef CHECKER_REPORT_SUMMARY_H
#define CHECKER_REPORT_SUMMARY_H

#include "checker/protocol/verdict.h"
#include "checker/support/json.h"

#include <stdio.h>

enum { SUMMARY_FORMAT = 1 };

/* Pairs are only counted, so its size follows the numbers of functions and findings. */
typedef struct {
  long verdicts[VERDICT_COUNT], pairs, cached, unchanged, compilations;
  /* The functions whose pairs are all proved, those whose pairs also lead from their first snapshot
     to their last, and those that need no named assumption for it. */
  long proved_functions, end_to_end, unconditional;
  double ms;
  json_t *passes;    /* By name: {pass, pairs, and a count for each verdict}. */
  json_t *reasons;   /* {verdict, reason, pairs, example} */
  json_t *functions; /* {file, function, line, pairs, proved, findings, assumptions, rules,
                        end_to_end} */
  json_t *assumed;   /* By assumption: how many are proved end to end under it. */
  json_t *findings;  /* Records, with path, fingerprint, new and compilation. */
  json_t *captures;  /* By name: {source, pairs, seen}. */
  json_t *shards;    /* By their number: those that were seen, as keys. */
  json_t *paths;     /* Of the files that have a pair, as keys. */
  json_t *lost;      /* By path and function: the number of pairs whose worker was lost. */
  json_t *causes;    /* The number of unsupported pairs, by cause. */
  json_t *selected; /* By each name in functions=: the number of compilations that it matched in. */
  json_t *fixed;    /* The findings that only the baseline has. NULL without one. */
  json_t *gaps;     /* Why the summary is incomplete, as text. */
  json_t *notices;  /* What was knowingly left unchecked. */
} Summary;

/* summary.c */

Summary summary_new(void);
/* What cannot be read of the file becomes a gap. */
void summary_read(Summary *summary, const char *path);
/* Looks for missing shards and pairs, and turns passes, reasons, functions, findings and notices
 * from objects into sorted arrays. */
void summary_finish(Summary *summary);
bool summary_is_new(const json_t *finding);
/* Rounded down to a tenth, so that 100 means all. */
double summary_percent(long part, long whole);
long summary_count_new(const Summary *summary);
void summary_free(Summary *summary);

/* functions.c */

void functions_add_record(json_t *function, const json_t *record);
/* `chain` is an item of the list `chains` in the last line of a report. */
void functions_add_chain(json_t *function, const json_t *chain);
void functions_finish(Summary *summary);
/* A new string that says how many are proved end to end, and under which assumptions. */
json_t *functions_describe(const Summary *summary);

/* baseline.c */

/* A new string that stays the same when lines shift or the project moves. */
json_t *baseline_fingerprint(const json_t *record);
/* Marks the findings that are known, and lists the fixed ones. NULL, or a new error message. */
char *baseline_apply(Summary *summary, const char *path);

/* One file each. */
void text_print(FILE *out, const Summary *summary);
void data_print(FILE *out, const Summary *summary);
void sarif_print(FILE *out, const Summary *summary);
void junit_print(FILE *out, const Summary *summary);
void html_print(FILE *out, const Summary *summary);

/* text.c */

/* Prints text from the user's program, with no control character but the line break. */
void text_print_plain(FILE *out, const char *text);
/* The finding as a compiler would report it. */
void text_print_finding(FILE *out, const json_t *finding);

/* markup.c */

/* Prints text so that it stays text in XML or HTML. */
void markup_print(FILE *out, Span text);
/* Like fprintf with only %s, which is so printed, %d for a long, and %f with one decimal. */
void markup_format(FILE *out, const char *format, ...);

/* sides.c: two listings as the rows of an HTML table, aligned. */
void sides_print(FILE *out, const char *before, const char *after);

/* bundle.c: writes a folder for the finding, and adds its path as "bundle". Sets errno. */
bool bundle_write(const char *folder, json_t *finding);

#endif
