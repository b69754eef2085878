/* What the pairs of each function come to. */
#include "checker/report/summary.h"

#include <stdlib.h>
#include <string.h>

static int compare_names(const void *one, const void *other) {
  return strcmp(*(const char *const *)one, *(const char *const *)other);
}

/* A new list of the keys of an object, in order. */
static json_t *sorted_keys(json_t *object) {
  const char *keys[json_object_size(object) + 1];
  size_t count = 0;
  const char *key = NULL;
  json_t *value = NULL;
  json_object_foreach (object, key, value)
    keys[count++] = key;
  qsort(keys, count, sizeof *keys, compare_names);
  json_t *list = json_array();
  for (size_t i = 0; i < count; i++)
    json_array_append_new(list, json_string(keys[i]));
  return list;
}

void functions_add_record(json_t *function, const json_t *record) {
  json_increase(function, "pairs", 1);
  json_increase(function, "proved", verdict_of_record(record) == VERDICT_PROVED);
  json_increase(function, "findings", verdict_is_finding(record));
  if (!json_object_get(function, "where"))
    json_object_set(function, "where", json_object_get(record, "where"));
  for (const char *const *field = (const char *[]){"assumptions", "rules", NULL}; *field; field++) {
    if (!json_object_get(function, *field))
      json_object_set_new(function, *field, json_object());
    size_t index = 0;
    json_t *name = NULL;
    json_array_foreach (json_object_get(record, *field), index, name)
      if (json_is_string(name))
        json_object_set_new(json_object_get(function, *field), json_string_value(name),
                            json_true());
  }
}

void functions_add_chain(json_t *function, const json_t *chain) {
  json_increase(function, "chained", json_count(chain, "pairs"));
}

static bool is_proved(const json_t *function) {
  return json_count(function, "proved") == json_count(function, "pairs");
}

/* Copies of a function in many compilations, and its clones, have one entry. Each must be whole. */
void functions_finish(Summary *summary) {
  const char *key = NULL;
  json_t *function = NULL;
  void *next = NULL;
  json_object_foreach_safe (summary->functions, next, key, function) {
    long pairs = json_count(function, "pairs");
    if (!pairs) {
      json_object_del(summary->functions, key);
      continue;
    }
    bool is_whole = is_proved(function) && json_count(function, "chained") == pairs;
    json_t *assumed = sorted_keys(json_object_get(function, "assumptions"));
    summary->proved_functions += is_proved(function);
    summary->end_to_end += is_whole;
    summary->unconditional += is_whole && !json_array_size(assumed);
    for (size_t i = 0; is_whole && i < json_array_size(assumed); i++)
      json_increase(summary->assumed, json_string_value(json_array_get(assumed, i)), 1);
    json_object_del(function, "chained");
    json_object_update_new(function, json_pack("{s:o,s:o,s:b}", "assumptions", assumed, "rules",
                                               sorted_keys(json_object_get(function, "rules")),
                                               "end_to_end", is_whole));
  }
}

json_t *functions_describe(const Summary *summary) {
  json_t *text = json_sprintf(
      "proved from the first snapshot to the last: %ld, of which %ld with no named assumption",
      summary->end_to_end, summary->unconditional);
  json_t *names = sorted_keys(summary->assumed);
  for (size_t i = 0; i < json_array_size(names); i++) {
    const char *name = json_string_value(json_array_get(names, i));
    json_t *longer = json_sprintf("%s, %ld under %s", json_string_value(text),
                                  json_count(summary->assumed, name), name);
    json_decref(text);
    text = longer;
  }
  json_decref(names);
  return text;
}
