/* equivcheck check: from captures to reports. Pairs are dealt to the shards in turn, in the order
   of the captures' names. */
#include "checker/protocol/verdict.h"
#include "checker/report/finding.h"
#include "checker/run/cache.h"
#include "checker/run/capture.h"
#include "checker/run/journal.h"
#include "checker/run/pool.h"
#include "checker/support/json.h"
#include "checker/support/paths.h"
#include "checker/support/progress.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "limits/limits.h"

#include <errno.h>
#include <string.h>

/* A capture whose records are being written. */
typedef struct {
  char *path; /* Of its report. */
  Journal journal;
  long unchanged;
  unsigned effort;
  char *gap;          /* What went unchecked, or NULL. */
  VECTOR(long) pairs; /* Those given to the pool, by their numbers from 1. */
  unsigned recorded;
  bool is_submitted;
} Unit;

typedef struct {
  const char *report;
  long shard, shards;
  unsigned effort; /* 0 for that of each capture. */
  Client client;
  Pool *pool;
  Unit units[CHECK_OPEN_CAPTURES]; /* A ring. */
  unsigned opened, closed;
  Progress progress;
  long cached, findings;
  bool has_failed, cannot_write;
} Check;

static void complain(Check *check, const char *path, const char *cause) {
  progress_erase(&check->progress);
  fprintf(stderr, "%s: error: %s\n", path, cause);
  check->has_failed = true;
}

static void fail_to_write(Check *check, const char *path, int error) {
  char *cause = concat("cannot write a report: ", strerror(error), NULL);
  if (!check->cannot_write)
    complain(check, path, cause);
  check->cannot_write = true;
  free(cause);
}

static void close_unit(Check *check, Unit *unit) {
  if (unit->gap)
    report_write_gap(&unit->journal.report, unit->gap);
  if (!check->cannot_write)
    report_write_totals(&unit->journal.report, unit->journal.header, unit->unchanged);
  if (!journal_close(&unit->journal))
    fail_to_write(check, unit->path, errno);
  VECTOR_FREE(unit->pairs);
  free(unit->path);
  free(unit->gap);
  check->closed++;
}

static void add_record(Check *check, Unit *unit, json_t *record) {
  json_object_set_new(record, "pair", json_integer(unit->pairs.items[unit->recorded++]));
  report_write(&unit->journal.report, record);
  if (unit->journal.report.error)
    fail_to_write(check, unit->path, unit->journal.report.error);
  check->cached += json_object_get(record, "cached") != NULL;
  if (verdict_is_finding(record)) {
    json_t *headline = finding_headline(record);
    progress_erase(&check->progress);
    fprintf(stderr, "%s:%ld: %s\n", json_field(record, "file"), json_count(record, "line"),
            json_string_value(headline));
    json_decref(headline);
    check->findings++;
  }
  json_decref(record);
  check->progress.done++;
  progress_draw(&check->progress);
}

/* Writes the records that are ready, and waits for more while too many units are open. */
static void collect(Check *check, unsigned most_open) {
  while (check->closed < check->opened) {
    Unit *unit = &check->units[check->closed % CHECK_OPEN_CAPTURES];
    if (unit->recorded < unit->pairs.count && !check->cannot_write) {
      json_t *record = pool_take(check->pool, check->opened - check->closed > most_open);
      if (!record)
        return;
      add_record(check, unit, record);
    } else if (unit->is_submitted) {
      close_unit(check, unit);
    } else {
      return;
    }
  }
}

/* The name has the capture's digest, since another night's capture may have the same name. */
static Unit *open_unit(Check *check, const char *path, const CaptureReader *reader) {
  collect(check, CHECK_OPEN_CAPTURES - 1);
  const char *name = files_base_name(path);
  char *capture = xasprintf("%.180s-%.10s", name, reader->digest.text);
  Unit *unit = &check->units[check->opened++ % CHECK_OPEN_CAPTURES];
  *unit = (Unit){.path = xasprintf("%s/%s.%ld-of-%ld.jsonl", check->report, capture, check->shard,
                                   check->shards),
                 .unchanged = json_count(reader->header, "unchanged")};
  long effort = check->effort ? check->effort : json_count(reader->header, "effort");
  unit->effort = effort >= 1 && effort <= MAX_EFFORT ? (unsigned)effort : 1;
  json_t *header =
      *reader->error ? json_pack("{s:o}", "source", json_text(name)) : json_copy(reader->header);
  json_object_del(header, "capture_format");
  json_object_del(header, "unchanged");
  json_object_update_new(header,
                         json_pack("{s:i,s:s,s:o,s:i,s:i,s:s,s:i}", "format", REPORT_FORMAT,
                                   "equivcheck", EQUIVCHECK_VERSION, "capture", json_text(capture),
                                   "shard", (int)check->shard, "shards", (int)check->shards,
                                   "prover", check->client.prover, "effort", unit->effort));
  if (!journal_open(&unit->journal, unit->path, header))
    fail_to_write(check, unit->path, errno);
  check->findings += unit->journal.findings;
  free(capture);
  return unit;
}

/* `earlier` is the number of pairs in the captures before this one. Gives its own. */
static long check_capture(Check *check, const char *path, long earlier) {
  CaptureReader reader;
  capture_open(&reader, path);
  long pairs = *reader.error ? 0 : json_count(reader.header, "pairs");
  Unit *unit = open_unit(check, path, &reader);
  while (!check->cannot_write && capture_next(&reader)) {
    long pair = reader.pairs_read;
    if ((earlier + pair - 1) % check->shards != check->shard - 1)
      continue;
    if (journal_has(&unit->journal, pair)) {
      check->progress.skipped++;
      continue;
    }
    if (pool_submit(check->pool, &reader.task, unit->effort))
      VECTOR_PUSH(unit->pairs, pair);
    else
      complain(check, path, strerror(ENOMEM));
    collect(check, CHECK_OPEN_CAPTURES);
  }
  if (*reader.error) {
    complain(check, path, reader.error);
    unit->gap = concat("its capture cannot be read: ", reader.error, NULL);
  }
  unit->is_submitted = true;
  capture_close(&reader);
  return pairs;
}

static long count_own_pairs(const Check *check, const Paths *captures) {
  long all = 0;
  VECTOR_EACH (path, *captures) {
    CaptureReader reader;
    all += capture_open(&reader, *path) ? json_count(reader.header, "pairs") : 0;
    capture_close(&reader);
  }
  return (all + check->shards - check->shard) / check->shards;
}

/* Takes over the text, which may be NULL. */
static void tell(Check *check, json_t *trouble, bool is_error) {
  if (trouble)
    fprintf(stderr, "equivcheck: %s: %s\n", is_error ? "error" : "warning",
            json_string_value(trouble));
  check->has_failed |= trouble && is_error;
  json_decref(trouble);
}

/* Only the checking of a pair exports it. */
static json_t *unexported(const Check *check) {
  long count = check->progress.skipped;
  if (!count || !check->client.export_folder)
    return NULL;
  char *text =
      xasprintf("%ld %s done earlier, and not exported to '%s' now; to export all, give "
                "--report an empty folder",
                count, count == 1 ? "pair was" : "pairs were", check->client.export_folder);
  json_t *trouble = json_text(text);
  free(text);
  return trouble;
}

static void check_all(Check *check, const Paths *captures) {
  check->progress.total = count_own_pairs(check, captures);
  progress_draw(&check->progress);
  long earlier = 0;
  for (unsigned i = 0; i < captures->count && !check->cannot_write; i++)
    earlier += check_capture(check, captures->items[i], earlier);
  collect(check, 0);
  progress_erase(&check->progress);
  PoolTroubles troubles = pool_finish(check->pool);
  tell(check, troubles.start, true);
  tell(check, troubles.lost, false);
  tell(check, troubles.cache, false);
  tell(check, troubles.exports, true);
  tell(check, unexported(check), false);
  if (!check->cannot_write)
    printf("%ld pair%s checked (%ld from the cache), %ld done earlier, %ld finding%s\n",
           check->progress.done, check->progress.done == 1 ? "" : "s", check->cached,
           check->progress.skipped, check->findings, check->findings == 1 ? "" : "s");
}

static void find_captures(Check *check, int count, char **folders, Paths *captures) {
  for (int i = 0; i < count; i++) {
    const char *flaw = paths_add(captures, folders[i], CAPTURE_EXTENSION);
    if (flaw)
      complain(check, folders[i], flaw);
  }
}

/* A worker is started at once, to learn which prover it is and whether its rules can be read. */
static void prepare(Check *check) {
  if (!files_make_folder(check->report))
    fail_to_write(check, check->report, errno);
  const char *export_folder = check->client.export_folder;
  if (export_folder && !files_make_folder(export_folder))
    complain(check, export_folder, strerror(errno));
  if (!client_start(&check->client))
    complain(check, "equivcheck", check->client.failure);
  client_stop(&check->client);
}

int command_check(int count, char **args) {
  static Check check;
  const char *jobs = "1";
  const char *shard = "1/1";
  const char *effort = NULL;
  const char *cache = NULL;
  const char *cache_size = NULL;
  const char *semantics = NULL;
  const char *export_folder = NULL;
  count = arguments_read(count, args,
                         (Option[]){{"report", 0, &check.report},
                                    {"jobs", 'j', &jobs},
                                    {"shard", 0, &shard},
                                    {"cache", 0, &cache},
                                    {"cache-size", 0, &cache_size},
                                    {"effort", 0, &effort},
                                    {"semantics", 0, &semantics},
                                    {"export", 0, &export_folder},
                                    {0}});
  if (count < 0)
    return STATUS_BAD_INPUT;
  if (count == 0 || !check.report)
    return cli_usage_error("check needs a folder of captures, and --report OUT", NULL);
  check.shard = arguments_number(shard, '/', MAX_SHARDS);
  check.shards = check.shard ? arguments_number(strchr(shard, '/') + 1, 0, MAX_SHARDS) : 0;
  if (!check.shard || check.shard > check.shards)
    return cli_usage_error("--shard takes I/N with 1 <= I <= N <= 100000, not", shard);
  unsigned threads = (unsigned)arguments_number(jobs, 0, MAX_JOBS);
  if (!threads)
    return cli_usage_error("-j takes a whole number from 1 to 1024, not", jobs);
  check.effort = effort ? (unsigned)arguments_number(effort, 0, MAX_EFFORT) : 0;
  if (effort && !check.effort)
    return cli_usage_error("--effort takes a whole number from 1 to 10000, not", effort);
  PoolSettings settings = {cache, cache_size ? cache_read_size(cache_size) : 0, .threads = threads};
  if (cache_size && !settings.cache_size)
    return cli_usage_error("--cache-size takes " CACHE_SIZE_SYNTAX ", not", cache_size);
  client_configure(&check.client, NULL, 1, semantics, export_folder);
  Paths captures = {0};
  find_captures(&check, count, args, &captures);
  if (!check.has_failed)
    prepare(&check);
  if (!check.has_failed && !(check.pool = pool_new(&check.client, settings)))
    complain(&check, "equivcheck", strerror(ENOMEM));
  if (!check.has_failed)
    check_all(&check, &captures);
  paths_free(&captures);
  return check.has_failed ? STATUS_BAD_INPUT : check.findings ? STATUS_UNEXPECTED : STATUS_EXPECTED;
}
