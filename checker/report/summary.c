#include "checker/report/summary.h"

#include "checker/report/finding.h"
#include "checker/report/records.h"
#include "checker/support/encoding.h"
#include "lctrs-core/syntax/source.h"

#include <libiberty/libiberty.h>
#include <stdarg.h>
#include <string.h>

enum { MAX_SHARDS_NAMED = 20 };

Summary summary_new(void) {
  return (Summary){.passes = json_object(),
                   .reasons = json_object(),
                   .functions = json_object(),
                   .assumed = json_object(),
                   .findings = json_object(),
                   .captures = json_object(),
                   .shards = json_object(),
                   .paths = json_object(),
                   .lost = json_object(),
                   .causes = json_object(),
                   .selected = json_object(),
                   .gaps = json_array(),
                   .notices = json_object()};
}

void summary_free(Summary *summary) {
  json_t *parts[] = {summary->passes,   summary->reasons, summary->functions, summary->findings,
                     summary->captures, summary->shards,  summary->paths,     summary->fixed,
                     summary->gaps,     summary->notices, summary->lost,      summary->causes,
                     summary->selected, summary->assumed};
  for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
    json_decref(parts[i]);
}

__attribute__((format(printf, 2, 3))) static void add_gap(Summary *summary, const char *format,
                                                          ...) {
  va_list args;
  va_start(args, format);
  char *text = xvasprintf(format, args);
  va_end(args);
  json_array_append_new(summary->gaps, json_text(text));
  free(text);
}

/* The object under a key, which is empty if it is new. */
__attribute__((format(printf, 2, 3))) static json_t *entry_in(json_t *table, const char *format,
                                                              ...) {
  va_list args;
  va_start(args, format);
  char *key = xvasprintf(format, args);
  va_end(args);
  if (!json_object_get(table, key))
    json_object_set_new_nocheck(table, key, json_object());
  json_t *entry = json_object_get(table, key);
  free(key);
  return entry;
}

static void copy_fields(json_t *to, const json_t *from, const char *const *keys) {
  for (; *keys; keys++)
    json_object_set(to, *keys, json_object_get(from, *keys));
}

/* A new path with no "." or "..", so that a header has one name from all the folders that use it.
 */
static char *resolve(const char *directory, const char *file) {
  char *joined = *file == '/' || !*directory ? xstrdup(file) : concat(directory, "/", file, NULL);
  if (*joined != '/')
    return joined;
  char *path = xcalloc(strlen(joined) + 1, 1);
  for (Span rest = {joined, strlen(joined)}; rest.size;) {
    Span part = span_cut(&rest, '/');
    if (part.size == 2 && memcmp(part.data, "..", 2) == 0 && *path)
      *strrchr(path, '/') = 0;
    else if (part.size && !(part.size == 1 && *part.data == '.'))
      sprintf(path + strlen(path), "/%.*s", (int)part.size, part.data);
  }
  free(joined);
  return path;
}

static void count_reason(Summary *summary, const json_t *record) {
  const char *reason = json_field(record, "reason");
  int length = finding_cause_length(reason);
  json_t *entry =
      entry_in(summary->reasons, "%s %.*s", json_field(record, "verdict"), length, reason);
  if (!json_object_size(entry))
    json_object_update_new(
        entry, json_pack("{s:s,s:s#,s:o,s:O*}", "verdict", json_field(record, "verdict"), "reason",
                         reason, length, "example",
                         json_sprintf("%s:%ld: %s", json_field(record, "file"),
                                      json_count(record, "line"), finding_name(record)),
                         "where", json_object_get(record, "where")));
  json_increase(entry, "pairs", 1);
}

/* A function in a header gives the same finding in many compilations. The first one stands. */
static void add_finding(Summary *summary, json_t *record, const char *path, const json_t *header) {
  json_t *finding =
      entry_in(summary->findings, "%s\n%09ld\n%s\n%s\n%09ld\n%s", path, json_count(record, "line"),
               json_field(record, "function"), json_field(record, "pass"),
               json_count(record, "instance"), json_field(record, "verdict"));
  if (json_object_size(finding))
    return;
  json_object_update(finding, record);
  for (const char *const *key =
           (const char *[]){"format", "ms", "solver_calls", "cached", "pair", NULL};
       *key; key++)
    json_object_del(finding, *key);
  json_t *compilation = json_object();
  for (const char *const *key =
           (const char *[]){"compiler", "command", "directory", "source", "flags", NULL};
       *key; key++)
    encoding_copy(compilation, header, *key);
  char *directory = encoding_get(header, "directory");
  char *file = encoding_get(record, "file");
  char *exact = resolve(directory, file);
  encoding_set(finding, "path", exact);
  json_object_update_new(finding, json_pack("{s:s,s:o,s:b,s:o}", "path", path, "fingerprint",
                                            baseline_fingerprint(record), "new", true,
                                            "compilation", compilation));
  free(exact);
  free(file);
  free(directory);
}

static json_t *function_entry(Summary *summary, const char *path, const json_t *place) {
  json_t *function = entry_in(summary->functions, "%s\n%09ld\n%s", path, json_count(place, "line"),
                              json_field(place, "function"));
  copy_fields(function, place, (const char *[]){"file", "function", "name", "line", NULL});
  return function;
}

static void add_chains(Summary *summary, const json_t *chains, const json_t *header) {
  for (size_t i = 0; i < json_array_size(chains); i++) {
    const json_t *chain = json_array_get(chains, i);
    char *path = resolve(json_field(header, "directory"), json_field(chain, "file"));
    functions_add_chain(function_entry(summary, path, chain), chain);
    free(path);
  }
}

static void add_record(Summary *summary, json_t *record, const json_t *header) {
  Verdict verdict = verdict_of_record(record);
  summary->pairs++;
  summary->verdicts[verdict]++;
  summary->cached += json_is_true(json_object_get(record, "cached"));
  summary->ms += json_number_value(json_object_get(record, "ms"));
  json_t *pass = entry_in(summary->passes, "%s", json_field(record, "pass"));
  copy_fields(pass, record, (const char *[]){"pass", NULL});
  json_increase(pass, "pairs", 1);
  json_increase(pass, verdict_name(verdict), 1);
  if (verdict != VERDICT_PROVED)
    count_reason(summary, record);
  finding_count_unsupported(summary->causes, record);
  char *path = resolve(json_field(header, "directory"), json_field(record, "file"));
  json_object_set_new(summary->paths, path, json_true());
  functions_add_record(function_entry(summary, path, record), record);
  if (json_object_get(record, "lost"))
    json_increase(entry_in(summary->lost, "%s", path), json_field(record, "function"), 1);
  if (verdict_is_finding(record))
    add_finding(summary, record, path, header);
  free(path);
}

/* One file, as far as it has been read. */
typedef struct {
  json_t *header;
  json_t *capture; /* Its entry in the summary, if `equivcheck check` wrote the file. */
  bool is_open;    /* A header is still without its last line. */
} ReportReader;

static void begin_compilation(Summary *summary, ReportReader *reader, json_t *header) {
  json_decref(reader->header);
  *reader = (ReportReader){json_incref(header), NULL, true};
  if (!json_object_get(header, "capture")) {
    summary->compilations++;
    return;
  }
  reader->capture = entry_in(summary->captures, "%s", json_field(header, "capture"));
  summary->compilations += !json_object_size(reader->capture);
  copy_fields(reader->capture, header, (const char *[]){"source", "pairs", NULL});
  entry_in(entry_in(summary->shards, "%ld", json_count(header, "shards")), "%ld",
           json_count(header, "shard"));
}

/* Shards of different splits may have checked the same pair, and each has the capture's totals. */
static bool is_repeated(const ReportReader *reader, const char *kind, const char *key) {
  if (!reader->capture)
    return false;
  json_t *seen = entry_in(reader->capture, "%s", kind);
  bool is_known = json_object_get(seen, key) != NULL;
  json_object_set_new(seen, key, json_true());
  return is_known;
}

/* A name need match in only one of the compilations. */
static void add_selected(Summary *summary, json_t *selected) {
  const char *name = NULL;
  json_t *matches = NULL;
  json_object_foreach (selected, name, matches)
    json_increase(summary->selected, name, json_is_true(matches));
}

static void add_line(Summary *summary, ReportReader *reader, json_t *line) {
  const char *gap = json_field(line, "gap");
  char pair[24];
  snprintf(pair, sizeof pair, "%ld", json_count(line, "pair"));
  if (json_object_get(line, "verdict")) {
    if (!is_repeated(reader, "seen", pair))
      add_record(summary, line, reader->header);
  } else if (json_object_get(line, "equivcheck")) {
    begin_compilation(summary, reader, line);
    if (*json_field(line, "notice"))
      json_object_set_new(summary->notices, json_field(line, "notice"),
                          json_incref(json_object_get(line, "notice")));
  } else if (json_object_get(line, "unchanged")) {
    reader->is_open = false;
    add_selected(summary, json_object_get(line, "selected"));
    if (is_repeated(reader, "told", ""))
      return;
    summary->unchanged += json_count(line, "unchanged");
    add_chains(summary, json_object_get(line, "chains"), reader->header);
  } else if (*gap && !is_repeated(reader, "told", gap)) {
    add_gap(summary, "%s: %s", json_field(reader->header, "source"), gap);
  }
}

static bool is_well_formed(const json_t *line) {
  const char *verdict = json_field(line, "verdict");
  return json_is_object(line) && (!json_object_get(line, "verdict") ||
                                  strcmp(verdict_name(verdict_named(verdict)), verdict) == 0);
}

void summary_read(Summary *summary, const char *path) {
  const char *cause = NULL;
  char *text = source_read(path, &cause);
  if (!text || !*text)
    add_gap(summary, "%s: %s", path, text ? "the report is empty" : cause);
  ReportReader reader = {0};
  long damaged = 0;
  long number = 0;
  for (Span rest = {text, text ? strlen(text) : 0}; rest.size;) {
    Span span = span_cut(&rest, '\n');
    number++;
    if (strspn(span.data, " \t\r") >= span.size)
      continue;
    json_t *line = json_loadb(span.data, span.size, 0, NULL);
    if (json_count(line, "format") > REPORT_FORMAT) {
      add_gap(summary, "%s:%ld: report format %ld is newer than this release reads (%d)", path,
              number, json_count(line, "format"), REPORT_FORMAT);
      rest.size = 0;
      damaged++;
    } else if (is_well_formed(line)) {
      add_line(summary, &reader, line);
    } else if (!damaged++) {
      add_gap(summary, "%s:%ld: the record is truncated or damaged", path, number);
    }
    json_decref(line);
  }
  if (reader.is_open && !damaged)
    add_gap(summary, "%s: the report is truncated: checking '%s' did not finish", path,
            json_field(reader.header, "source"));
  json_decref(reader.header);
  free(text);
}

static void find_missing_shards(Summary *summary) {
  const char *count = NULL;
  json_t *seen = NULL;
  json_object_foreach (summary->shards, count, seen) {
    long shards = strtol(count, NULL, 10);
    long named = 0;
    for (long shard = 1; shard <= shards && named < MAX_SHARDS_NAMED; shard++) {
      char key[24];
      snprintf(key, sizeof key, "%ld", shard);
      if (!json_object_get(seen, key) && ++named)
        add_gap(summary, "shard %ld/%ld is missing", shard, shards);
    }
    long more = shards - (long)json_object_size(seen) - named;
    if (more > 0)
      add_gap(summary, "%ld more of the %ld shards are missing", more, shards);
  }
}

/* A whole check makes up for the missing shards of an earlier, split one. */
static void find_missing_pairs(Summary *summary) {
  long captured = 0;
  long missing = 0;
  const char *name = NULL;
  json_t *capture = NULL;
  json_object_foreach (summary->captures, name, capture) {
    captured += json_count(capture, "pairs");
    missing +=
        json_count(capture, "pairs") - (long)json_object_size(json_object_get(capture, "seen"));
  }
  if (missing <= 0)
    return;
  find_missing_shards(summary);
  add_gap(summary, "%ld of the %ld captured pairs have no verdict", missing, captured);
}

/* One crash is a fault of the prover or the machine. If all were lost, nothing has been checked. */
static void tell_of_lost_pairs(Summary *summary) {
  long lost = 0;
  const char *path = NULL;
  const char *function = NULL;
  json_t *functions = NULL;
  json_t *count = NULL;
  json_object_foreach (summary->lost, path, functions)
    json_object_foreach (functions, function, count)
      lost += (long)json_integer_value(count);
  if (lost && lost == summary->pairs - summary->verdicts[VERDICT_UNSUPPORTED])
    add_gap(summary, "the prover gave no answer for any pair");
  else if (lost)
    json_object_set_new(
        summary->notices, "lost",
        json_sprintf("the prover was killed, or ran out of memory or time: %ld %s left unknown",
                     lost, lost == 1 ? "pair is" : "pairs are"));
}

static void tell_of_unchecked_code(Summary *summary) {
  json_t *notice = finding_mostly_unsupported(summary->causes, summary->pairs);
  if (notice)
    json_object_set_new(summary->notices, "unsupported", notice);
  const char *name = NULL;
  json_t *matches = NULL;
  json_object_foreach (summary->selected, name, matches)
    if (!json_integer_value(matches)) {
      notice = finding_unmatched(name);
      json_object_set_new(summary->notices, json_string_value(notice), notice);
    }
}

typedef struct {
  const char *key;
  json_t *value;
  long rank;
} TableRow;

static int compare_rows(const void *one, const void *other) {
  const TableRow *a = one;
  const TableRow *b = other;
  return a->rank != b->rank ? (a->rank < b->rank) - (a->rank > b->rank) : strcmp(a->key, b->key);
}

/* By a count, from the largest, if one is named; and then by key. */
static void sort_into_array(json_t **table, const char *count) {
  TableRow *rows = XNEWVEC(TableRow, json_object_size(*table));
  size_t size = 0;
  const char *key = NULL;
  json_t *value = NULL;
  json_object_foreach (*table, key, value)
    rows[size++] = (TableRow){key, value, count ? json_count(value, count) : 0};
  qsort(rows, size, sizeof *rows, compare_rows);
  json_t *array = json_array();
  for (size_t i = 0; i < size; i++)
    json_array_append(array, rows[i].value);
  free(rows);
  json_decref(*table);
  *table = array;
}

void summary_finish(Summary *summary) {
  find_missing_pairs(summary);
  tell_of_lost_pairs(summary);
  tell_of_unchecked_code(summary);
  functions_finish(summary);
  sort_into_array(&summary->passes, "pairs");
  sort_into_array(&summary->reasons, "pairs");
  sort_into_array(&summary->functions, NULL);
  sort_into_array(&summary->findings, NULL);
  sort_into_array(&summary->notices, NULL);
}

long summary_count_new(const Summary *summary) {
  long count = 0;
  for (size_t i = 0; i < json_array_size(summary->findings); i++)
    count += summary_is_new(json_array_get(summary->findings, i));
  return count;
}

bool summary_is_new(const json_t *finding) {
  return json_is_true(json_object_get(finding, "new"));
}

double summary_percent(long part, long whole) {
  long tenths = whole ? 1000 * part / whole : 0;
  return (double)tenths / 10;
}
