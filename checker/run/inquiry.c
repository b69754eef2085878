#include "checker/run/inquiry.h"

#include "checker/protocol/verdict.h"
#include "checker/report/where.h"
#include "checker/run/key.h"
#include "checker/support/json.h"

typedef struct {
  const Task *task;
  Client *client;
  Cache *cache;
  int64_t *budget;
  const json_t *record;
  bool is_lost;
  bool asked; /* The cache did not have all the answers. */
} Inquiry;

static json_t *ask_worker(Inquiry *inquiry, PartKind kind, bool has_earliest, bool *is_lost) {
  const Task *task = inquiry->task;
  char instance[24];
  int length = snprintf(instance, sizeof instance, "%ld", json_count(inquiry->record, "instance"));
  Span parts[WIRE_PARTS] = {[WIRE_FIELDS] = task_part(task, kind),
                            [WIRE_INSTANCE] = {instance, (size_t)length},
                            [WIRE_PARAMETERS] = task_part(task, PART_PARAMETERS),
                            [WIRE_BEFORE] = task_part(task, PART_BEFORE),
                            [WIRE_AFTER] = task_part(task, PART_AFTER),
                            [WIRE_DECLARED_BEFORE] = task_part(task, PART_DECLARED_BEFORE),
                            [WIRE_DECLARED_AFTER] = task_part(task, PART_DECLARED_AFTER)};
  if (has_earliest)
    parts[WIRE_EARLIEST] = task_part(task, PART_EARLIEST);
  if (kind == PART_REQUEST) {
    parts[WIRE_OBJECTS] = task_part(task, PART_OBJECTS);
    parts[WIRE_CONTEXT] = task_part(task, PART_CONTEXT);
  }
  json_t *outcome = client_check_parts(inquiry->client, parts, is_lost);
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
  /* A counterexample that has been paid for is also confirmed. */
  if (*inquiry->budget <= 0 && !has_earliest) {
    inquiry->asked = true;
    return reason_outcome(REASON_COMPILATION_BUDGET);
  }
  bool is_lost = false;
  outcome = ask_worker(inquiry, request, has_earliest, &is_lost);
  *inquiry->budget -= json_count(outcome, "work");
  json_object_del(outcome, "work");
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
  return verdict_of_record(outcome) != VERDICT_PROVED &&
         !record_has_reason(outcome, REASON_SOLVER_BUDGET) &&
         !record_has_reason(outcome, REASON_COMPILATION_BUDGET);
}

/* A second verdict stands if it is better. The time is that of both. */
static json_t *better(json_t *first, json_t *second) {
  double ms = json_number_value(json_object_get(first, "ms")) +
              json_number_value(json_object_get(second, "ms"));
  json_int_t calls = json_count(first, "solver_calls") + json_count(second, "solver_calls");
  bool stands = !verdict_is_open(verdict_of_record(second));
  json_t *outcome = stands ? second : first;
  json_decref(stands ? first : second);
  json_object_set_new(outcome, "ms", json_real(ms));
  json_object_set_new(outcome, "solver_calls", json_integer(calls));
  return outcome;
}

static Listing listing_of(const Task *task, const json_t *evidence, int side) {
  const char *positions =
      json_string_value(json_array_get(json_object_get(evidence, "positions"), side));
  return (Listing){task_part(task, PART_LISTING_BEFORE + side).data, positions ? positions : ""};
}

static void add_evidence(json_t *record, const Task *task) {
  json_t *evidence = json_loads(task_part(task, PART_EVIDENCE).data, 0, NULL);
  where_add(record, listing_of(task, evidence, 0), listing_of(task, evidence, 1));
  json_object_del(evidence, "positions");
  if (evidence && verdict_is_finding(record)) {
    json_object_update(record, evidence);
    json_object_set_new(record, "gimple",
                        json_pack("{s:o,s:o}", "before",
                                  json_text(task_part(task, PART_LISTING_BEFORE).data), "after",
                                  json_text(task_part(task, PART_LISTING_AFTER).data)));
  }
  json_decref(evidence);
}

json_t *inquiry_decide(const Task *task, Client *client, Cache *cache, int64_t *budget) {
  json_t *record = json_loads(task_part(task, PART_RECORD).data, 0, NULL);
  record = record ? record : json_object();
  if (task->parts[PART_REQUEST]) {
    Inquiry inquiry = {
        .task = task, .client = client, .cache = cache, .budget = budget, .record = record};
    json_t *outcome = ask(&inquiry, PART_REQUEST);
    if (task->parts[PART_SECOND] && deserves_second_attempt(outcome))
      outcome = better(outcome, ask(&inquiry, PART_SECOND));
    json_object_update_new(record, outcome);
    if (!inquiry.asked)
      json_object_set_new(record, "cached", json_true());
    if (inquiry.is_lost && verdict_of_record(record) == VERDICT_UNKNOWN)
      json_object_set_new(record, "lost", json_true());
  }
  if (!*json_field(record, "verdict"))
    json_object_update_new(record, reason_outcome(REASON_LOST));
  if (verdict_of_record(record) != VERDICT_PROVED)
    add_evidence(record, task);
  return record;
}
