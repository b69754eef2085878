#include "checker/batch/task.h"

#include "checker/batch/key.h"
#include "checker/json.h"
#include "checker/verdict.h"

#include <stdlib.h>
#include <string.h>

/* No outcome depends on these, so they stay out of the cache's keys. */
static const char *const place_fields[] = {"file", "line", "instance", NULL};

void task_write(Bytes *out, const json_t *record, json_t *request, json_t *second,
                const json_t *evidence) {
  for (const char *const *field = place_fields; *field; field++) {
    json_object_del(request, *field);
    json_object_del(second, *field);
  }
  const json_t *parts[] = {record, request, second, evidence};
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
    bytes_add_text(out, i ? ",\t" : "[");
    json_append(out, parts[i]);
  }
  bytes_add_text(out, "]\n");
}

/* The object that is the next part of a task. Empty if that is null. */
static Span next_part(Span *task) {
  Span part = span_cut(task, '\t');
  const char *first = part.size ? memchr(part.data, '{', part.size) : NULL;
  const char *last = part.size ? memrchr(part.data, '}', part.size) : NULL;
  return (Span){first, first && last > first ? (size_t)(last - first) + 1 : 0};
}

typedef struct {
  Client *client;
  Cache *cache;
  const json_t *record;
  bool is_lost;
  bool asked; /* A worker, and not only the cache. */
} Inquiry;

static json_t *ask_worker(Inquiry *inquiry, Span request, bool *is_lost) {
  Bytes whole = {0};
  bytes_add_text(&whole, "{");
  for (const char *const *field = place_fields; *field; field++) {
    bytes_add_text(&whole, "\"");
    bytes_add_text(&whole, *field);
    bytes_add_text(&whole, "\":");
    json_append(&whole, json_object_get(inquiry->record, *field));
    bytes_add_text(&whole, ",");
  }
  bytes_add(&whole, request.data + 1, request.size - 1);
  json_t *outcome = client_check_text(inquiry->client, bytes_span(&whole), is_lost);
  free(whole.data);
  inquiry->asked = true;
  inquiry->is_lost |= *is_lost;
  return outcome;
}

static json_t *ask(Inquiry *inquiry, Span request) {
  Client *client = inquiry->client;
  Digest key;
  /* Only a worker can export a pair. */
  bool has_key = cache_is_usable(inquiry->cache) && !client->export_folder &&
                 client_start(client) && key_of(client->prover, request, &key);
  json_t *outcome = has_key ? cache_find(inquiry->cache, &key, client->effort) : NULL;
  if (outcome)
    return outcome;
  bool is_lost = false;
  outcome = ask_worker(inquiry, request, &is_lost);
  if (has_key && !is_lost)
    cache_keep(inquiry->cache, &key, client->effort, outcome);
  return outcome;
}

/* The pass may have relied on what the callees do, and a fault may show only through them. */
static bool deserves_second_attempt(const json_t *outcome) {
  Verdict verdict = verdict_named(json_field(outcome, "verdict"));
  return verdict != VERDICT_PROVED && verdict != VERDICT_PARTIAL &&
         strcmp(json_field(outcome, "reason"), "solver budget") != 0;
}

/* A second verdict stands if it is better. The time is that of both. */
static json_t *better(json_t *first, json_t *second) {
  double ms = json_number_value(json_object_get(first, "ms")) +
              json_number_value(json_object_get(second, "ms"));
  Verdict verdict = verdict_named(json_field(second, "verdict"));
  bool stands = verdict != VERDICT_UNKNOWN && verdict != VERDICT_PARTIAL;
  json_t *outcome = stands ? second : first;
  json_decref(stands ? first : second);
  json_object_set_new(outcome, "ms", json_real(ms));
  return outcome;
}

json_t *task_decide(Span task, Client *client, Cache *cache) {
  Span head = next_part(&task);
  Span request = next_part(&task);
  Span second = next_part(&task);
  Span evidence = next_part(&task);
  json_t *record = head.size ? json_loadb(head.data, head.size, 0, NULL) : NULL;
  record = record ? record : json_object();
  if (request.size) {
    Inquiry inquiry = {.client = client, .cache = cache, .record = record};
    json_t *outcome = ask(&inquiry, request);
    if (second.size && deserves_second_attempt(outcome))
      outcome = better(outcome, ask(&inquiry, second));
    json_object_update_new(record, outcome);
    if (!inquiry.asked)
      json_object_set_new(record, "cached", json_true());
    if (inquiry.is_lost && verdict_named(json_field(record, "verdict")) == VERDICT_UNKNOWN)
      json_object_set_new(record, "lost", json_true());
  }
  if (!*json_field(record, "verdict"))
    json_object_update_new(record, verdict_outcome(VERDICT_UNKNOWN, "the pair was lost"));
  if (evidence.size && verdict_is_finding(record))
    json_object_update_new(record, json_loadb(evidence.data, evidence.size, 0, NULL));
  return record;
}
