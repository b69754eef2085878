/* Decides tasks in the background, and gives their records in the order of the tasks. Each thread
   drives one worker, and none starts before a task needs it. A pool is used from one thread. */
#ifndef CHECKER_RUN_POOL_H
#define CHECKER_RUN_POOL_H

#include "checker/run/client.h"
#include "checker/run/task.h"

#include <stdint.h>

typedef struct Pool Pool;

/* What went wrong, in words. Each is a new string, or NULL. */
typedef struct {
  json_t *start;   /* A worker could not be started. */
  json_t *lost;    /* Workers that had started gave no answer. */
  json_t *cache;   /* It was bypassed. */
  json_t *exports; /* A file is missing from their folder. */
} PoolTroubles;

typedef struct {
  const char *cache;   /* May be NULL. It must outlast the pool. */
  uint64_t cache_size; /* In bytes, or 0 for no limit. */
  unsigned threads;
  /* In seconds for each thread, or 0 for no limit. With a budget, no task begins before a record is
     waited for, and then the smallest go first. */
  unsigned budget;
  bool shows_progress; /* While it keeps its caller waiting. */
} PoolSettings;

/* The client is copied. NULL without memory. */
Pool *pool_new(const Client *client, PoolSettings settings);
/* Copies the task. Waits while too much is waiting. False without memory. */
bool pool_submit(Pool *pool, const Task *task, unsigned effort);
/* The next new record. NULL if there is none, or it is not ready and `wait` is false. */
json_t *pool_take(Pool *pool, bool wait);
/* Drops the tasks that have not begun, and frees the pool. */
PoolTroubles pool_finish(Pool *pool);

#endif
