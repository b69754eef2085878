#include "checker/run/inquiry.h"

#include "checker/protocol/verdict.h"
#include "checker/run/key.h"
#include "checker/support/json.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  const Task *task;
  Client *client;
  Cache *cache;
  const json_t *record;
  bool is_lost;
  bool asked; /* A worker, and not only the cache. */
} Inquiry;

static void add_key(Bytes *whole, const char *key) {
  bytes_add_text(whole, whole->size ? ",\"" : "{\"");
  bytes_add_text(whole, key);
  bytes_add_text(whole, "\":");
}

static void add_part(Bytes *whole, const char *key, const Task *task, PartKind kind) {
  Span part = task_part(task, kind);
  if (!part.size)
    return;
  add_key(whole, key);
  if (kind >= PART_CONTEXT)
    json_append_text(whole, part);
  else
    bytes_add(whole, part.data, part.size);
}

static json_t *ask_worker(Inquiry *inquiry, PartKind kind, bool has_earliest, bool *is_lost) {
  Bytes whole = {0};
  for (const char *const *field = task_place_fields; *field; field++) {
    add_key(&whole, *field);
    json_append(&whole, json_object_get(inquiry->record, *field));
  }
  add_part(&whole, "before", inquiry->task, PART_BEFORE);
  add_part(&whole, "after", inquiry->task, PART_AFTER);
  add_part(&whole, "parameters", inquiry->task, PART_PARAMETERS);
  if (has_earliest)
    add_part(&whole, "earliest", inquiry->task, PART_EARLIEST);
  if (kind == PART_REQUEST) {
    add_part(&whole, "objects", inquiry->task, PART_OBJECTS);
    add_part(&whole, "context", inquiry->task, PART_CONTEXT);
  }
  bytes_add_text(&whole, ",");
  bytes_add_text(&whole, task_part(inquiry->task, kind).data + 1);
  json_t *outcome = client_check_text(inquiry->client, bytes_span(&whole), is_lost);
  free(whole.data);
  inquiry->asked = true;
  inquiry->is_lost |= *is_lost;
  return outcome;
}

static json_t *ask_once(Inquiry *inquiry, PartKind request, bool has_earliest) {
  Client *client = inquiry->client;
  Digest key;
  /* Only a worker can export a pair. */
  bool has_key = cache_is_usable(inquiry->cache) && !client->export_folder &&
                 client_start(client) &&
                 key_of(client->prover, inquiry->task, request, has_earliest, &key);
  json_t *outcome = has_key ? cache_find(inquiry->cache, &key, client->effort) : NULL;
  if (outcome)
    return outcome;
  bool is_lost = false;
  outcome = ask_worker(inquiry, request, has_earliest, &is_lost);
  if (has_key && !is_lost)
    cache_keep(inquiry->cache, &key, client->effort, outcome);
  return outcome;
}

/* Only a counterexample depends on the earliest snapshot, so few requests need to carry it. */
static json_t *ask(Inquiry *inquiry, PartKind request) {
  json_t *outcome = ask_once(inquiry, request, false);
  if (!json_object_get(outcome, "counterexample") || !inquiry->task->parts[PART_EARLIEST])
    return outcome;
  json_decref(outcome);
  return ask_once(inquiry, request, true);
}

/* The pass may have relied on what the callees do, and a fault may show only through them. */
static bool deserves_second_attempt(const json_t *outcome) {
  Verdict verdict = verdict_named(json_field(outcome, "verdict"));
  return verdict != VERDICT_PROVED && strcmp(json_field(outcome, "reason"), "solver budget") != 0;
}

/* A second verdict stands if it is better. The time is that of both. */
static json_t *better(json_t *first, json_t *second) {
  double ms = json_number_value(json_object_get(first, "ms")) +
              json_number_value(json_object_get(second, "ms"));
  json_int_t calls = json_count(first, "solver_calls") + json_count(second, "solver_calls");
  Verdict verdict = verdict_named(json_field(second, "verdict"));
  bool stands = verdict != VERDICT_UNKNOWN && verdict != VERDICT_PARTIAL;
  json_t *outcome = stands ? second : first;
  json_decref(stands ? first : second);
  json_object_set_new(outcome, "ms", json_real(ms));
  json_object_set_new(outcome, "solver_calls", json_integer(calls));
  return outcome;
}

static void add_evidence(json_t *record, const Task *task) {
  json_t *evidence = json_loads(task_part(task, PART_EVIDENCE).data, 0, NULL);
  if (!evidence)
    return;
  json_object_update_new(record, evidence);
  json_object_set_new(record, "gimple",
                      json_pack("{s:o,s:o}", "before",
                                json_text(task_part(task, PART_LISTING_BEFORE).data), "after",
                                json_text(task_part(task, PART_LISTING_AFTER).data)));
}

json_t *inquiry_decide(const Task *task, Client *client, Cache *cache) {
  json_t *record = json_loads(task_part(task, PART_RECORD).data, 0, NULL);
  record = record ? record : json_object();
  if (task->parts[PART_REQUEST]) {
    Inquiry inquiry = {.task = task, .client = client, .cache = cache, .record = record};
    json_t *outcome = ask(&inquiry, PART_REQUEST);
    if (task->parts[PART_SECOND] && deserves_second_attempt(outcome))
      outcome = better(outcome, ask(&inquiry, PART_SECOND));
    json_object_update_new(record, outcome);
    if (!inquiry.asked)
      json_object_set_new(record, "cached", json_true());
    if (inquiry.is_lost && verdict_named(json_field(record, "verdict")) == VERDICT_UNKNOWN)
      json_object_set_new(record, "lost", json_true());
  }
  if (!*json_field(record, "verdict"))
    json_object_update_new(record, verdict_outcome(VERDICT_UNKNOWN, "the pair was lost"));
  if (verdict_is_finding(record))
    add_evidence(record, task);
  return record;
}
