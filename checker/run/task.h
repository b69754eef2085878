/* A task is all that it takes to make the record of one pair. What one pass leaves is what the next
   one finds, so tasks share their large parts. */
#ifndef CHECKER_RUN_TASK_H
#define CHECKER_RUN_TASK_H

#include "checker/support/bytes.h"

#include <jansson.h>

/* The first six are JSON, and the others plain text. Any but the record may be missing. */
typedef enum {
  PART_RECORD,     /* The pair's place, and its outcome too if there is no request. */
  PART_REQUEST,    /* Without its place, its parameters and its programs. */
  PART_SECOND,     /* The same, with the bodies of callees. */
  PART_EVIDENCE,   /* Fields that join the record of a finding, as the listings do. */
  PART_PARAMETERS, /* This and the two programs belong to both requests. */
  PART_OBJECTS,    /* This and the context belong to the first, which lacks them. */
  PART_CONTEXT,
  PART_BEFORE,
  PART_AFTER,
  PART_LISTING_BEFORE,
  PART_LISTING_AFTER,
  PART_EARLIEST,        /* It belongs to both requests. Captures of format 1 lack it. */
  PART_DECLARED_BEFORE, /* So do each snapshot's own declarations, from format 3 on. */
  PART_DECLARED_AFTER,
  PART_COUNT
} PartKind;

/* Zeroed, it is empty. Tasks that share parts may be freed by different threads. */
typedef struct {
  struct Part *parts[PART_COUNT];
  bool failed; /* For lack of memory. */
} Task;

/* Empty if the part is missing. A zero byte follows it. */
Span task_part(const Task *task, PartKind kind);
void task_set_part(Task *task, PartKind kind, Span text);
/* Whether the part is the very one that it follows from in the task before, and making it so. */
bool task_repeats(const Task *task, PartKind kind, const Task *previous);
void task_repeat(Task *task, PartKind kind, const Task *previous);
size_t task_size(const Task *task);
Task task_copy(const Task *task);
void task_free(Task *task);

/* Zeroed, it is ready. */
typedef struct {
  Task last;
  json_t *parameters, *objects; /* Of the last task. */
  Bytes scratch;
} TaskMaker;

/* A request starts as a copy of the record, and loses here the fields that are other parts. All but
   the record may be NULL. The task lasts until the next call. */
const Task *task_make(TaskMaker *maker, const json_t *record, json_t *request, json_t *second,
                      const json_t *evidence, const Span *listings);
void task_maker_free(TaskMaker *maker);

#endif
