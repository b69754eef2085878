#include "checker/run/task.h"

#include "checker/support/json.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

typedef struct Part {
  atomic_uint owners;
  size_t size;
  char text[];
} Part;

/* No outcome depends on these fields of a record, so they stay out of the cache's keys. */
static const char *const place_fields[] = {"file", "name", "line", "instance", NULL};

Span task_part(const Task *task, PartKind kind) {
  const Part *part = task->parts[kind];
  return part ? (Span){part->text, part->size} : (Span){"", 0};
}

void task_set_part(Task *task, PartKind kind, Span text) {
  Part *part = task->parts[kind] = text.size ? malloc(sizeof *part + text.size + 1) : NULL;
  task->failed |= text.size && !part;
  if (!part)
    return;
  atomic_init(&part->owners, 1);
  part->size = text.size;
  *(char *)mempcpy(part->text, text.data, text.size) = 0;
}

static PartKind predecessor(PartKind kind) {
  return kind == PART_BEFORE || kind == PART_LISTING_BEFORE || kind == PART_DECLARED_BEFORE
             ? kind + 1
             : kind;
}

static Part *share(Part *part) {
  if (part)
    part->owners++;
  return part;
}

bool task_repeats(const Task *task, PartKind kind, const Task *previous) {
  return task->parts[kind] && task->parts[kind] == previous->parts[predecessor(kind)];
}

void task_repeat(Task *task, PartKind kind, const Task *previous) {
  task->parts[kind] = share(previous->parts[predecessor(kind)]);
}

size_t task_size(const Task *task) {
  size_t size = 0;
  for (PartKind kind = 0; kind < PART_COUNT; kind++)
    size += task_part(task, kind).size;
  return size;
}

Task task_copy(const Task *task) {
  for (PartKind kind = 0; kind < PART_COUNT; kind++)
    share(task->parts[kind]);
  return *task;
}

void task_free(Task *task) {
  for (PartKind kind = 0; kind < PART_COUNT; kind++)
    if (task->parts[kind] && --task->parts[kind]->owners == 0)
      free(task->parts[kind]);
  *task = (Task){0};
}

static void set_text(const TaskMaker *maker, Task *task, PartKind kind, Span text) {
  Span old = task_part(&maker->last, predecessor(kind));
  if (text.size && old.size == text.size && memcmp(old.data, text.data, text.size) == 0)
    task_repeat(task, kind, &maker->last);
  else
    task_set_part(task, kind, text);
}

static void set_json(TaskMaker *maker, Task *task, PartKind kind, const json_t *value) {
  maker->scratch.size = 0;
  if (value)
    json_append(&maker->scratch, value);
  task->failed |= maker->scratch.failed;
  task_set_part(task, kind, bytes_span(&maker->scratch));
}

static Span text_of(const json_t *request, const char *field) {
  const json_t *text = json_object_get(request, field);
  return (Span){json_string_value(text), json_string_length(text)};
}

/* Layouts are large, but they are shared, so comparing them is far cheaper than writing them. */
static void set_list(TaskMaker *maker, Task *task, PartKind kind, json_t *list, json_t **last) {
  if (!maker->last.failed && json_equal(list, *last))
    task_repeat(task, kind, &maker->last);
  else
    set_json(maker, task, kind, list);
  json_decref(*last);
  *last = json_incref(list);
}

static void set_shared_fields(TaskMaker *maker, Task *task, json_t *request) {
  set_list(maker, task, PART_PARAMETERS, json_object_get(request, "parameters"),
           &maker->parameters);
  set_list(maker, task, PART_OBJECTS, json_object_get(request, "objects"), &maker->objects);
  set_text(maker, task, PART_BEFORE, text_of(request, "before"));
  set_text(maker, task, PART_AFTER, text_of(request, "after"));
  set_text(maker, task, PART_CONTEXT, text_of(request, "context"));
  set_text(maker, task, PART_EARLIEST, text_of(request, "earliest"));
  set_text(maker, task, PART_DECLARED_BEFORE, text_of(request, "declared_before"));
  set_text(maker, task, PART_DECLARED_AFTER, text_of(request, "declared_after"));
  json_object_del(request, "objects");
  json_object_del(request, "context");
}

static void set_request(TaskMaker *maker, Task *task, PartKind kind, json_t *request) {
  for (const char *const *field = place_fields; *field; field++)
    json_object_del(request, *field);
  json_object_del(request, "parameters");
  json_object_del(request, "before");
  json_object_del(request, "after");
  json_object_del(request, "earliest");
  json_object_del(request, "declared_before");
  json_object_del(request, "declared_after");
  set_json(maker, task, kind, request);
}

const Task *task_make(TaskMaker *maker, const json_t *record, json_t *request, json_t *second,
                      const json_t *evidence, const Span *listings) {
  Task task = {0};
  set_json(maker, &task, PART_RECORD, record);
  set_shared_fields(maker, &task, request);
  set_request(maker, &task, PART_REQUEST, request);
  set_request(maker, &task, PART_SECOND, second);
  set_json(maker, &task, PART_EVIDENCE, evidence);
  for (int side = 0; listings && side < 2; side++)
    set_text(maker, &task, PART_LISTING_BEFORE + side, listings[side]);
  task_free(&maker->last);
  maker->last = task;
  return &maker->last;
}

void task_maker_free(TaskMaker *maker) {
  task_free(&maker->last);
  json_decref(maker->parameters);
  json_decref(maker->objects);
  free(maker->scratch.data);
  *maker = (TaskMaker){0};
}
