#include "checker/run/pool.h"

#include "checker/run/inquiry.h"
#include "checker/support/json.h"
#include "limits/limits.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

typedef struct Job {
  struct Job *next;
  Task task;
  unsigned effort;
  json_t *record;
  bool is_done;
} Job;

typedef struct {
  Pool *pool;
  pthread_t thread;
  Client client;
  Cache cache;
  unsigned lost;
} Runner;

struct Pool {
  pthread_mutex_t lock;
  pthread_cond_t submitted, progressed;
  Job *oldest, *waiting, *newest; /* In one list. Those from `waiting` on have not begun. */
  size_t waiting_bytes;
  unsigned waiting_count, idle, started, runner_count;
  bool is_closing;
  Runner runners[];
};

Pool *pool_new(const Client *client, const char *cache, unsigned threads) {
  Pool *pool = calloc(1, sizeof *pool + threads * sizeof(Runner));
  if (!pool)
    return NULL;
  pthread_mutex_init(&pool->lock, NULL);
  pthread_cond_init(&pool->submitted, NULL);
  pthread_cond_init(&pool->progressed, NULL);
  pool->runner_count = threads;
  for (Runner *runner = pool->runners; runner < pool->runners + threads; runner++) {
    runner->pool = pool;
    runner->client = *client;
    runner->client.worker = 0;
    runner->cache.path = cache;
  }
  return pool;
}

/* Called with the lock held, which it lets go meanwhile. */
static void run_next(Runner *runner) {
  Pool *pool = runner->pool;
  Job *job = pool->waiting;
  pool->waiting = job->next;
  pool->waiting_bytes -= task_size(&job->task);
  pool->waiting_count--;
  pthread_mutex_unlock(&pool->lock);
  if (runner->client.effort != job->effort)
    client_stop(&runner->client);
  runner->client.effort = job->effort;
  job->record = inquiry_decide(&job->task, &runner->client, &runner->cache);
  runner->lost += json_object_get(job->record, "lost") != NULL;
  task_free(&job->task);
  pthread_mutex_lock(&pool->lock);
  job->is_done = true;
  pthread_cond_signal(&pool->progressed);
}

static void close_runner(Runner *runner) {
  client_stop(&runner->client);
  cache_close(&runner->cache);
}

/* A worker dies with the thread that started it, so that thread also ends it. */
static void *serve(void *data) {
  Runner *runner = data;
  Pool *pool = runner->pool;
  pthread_mutex_lock(&pool->lock);
  while (!pool->is_closing) {
    if (pool->waiting) {
      run_next(runner);
      continue;
    }
    pool->idle++;
    pthread_cond_wait(&pool->submitted, &pool->lock);
    pool->idle--;
  }
  pthread_mutex_unlock(&pool->lock);
  close_runner(runner);
  return NULL;
}

/* Signals are left to the thread whose program expects them. */
static void start_runner(Pool *pool) {
  sigset_t all;
  sigset_t usual;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &usual);
  Runner *runner = &pool->runners[pool->started];
  pool->started += pthread_create(&runner->thread, NULL, serve, runner) == 0;
  pthread_sigmask(SIG_SETMASK, &usual, NULL);
}

bool pool_submit(Pool *pool, const Task *task, unsigned effort) {
  Job *job = task->failed ? NULL : malloc(sizeof *job);
  if (!job)
    return false;
  *job = (Job){.task = task_copy(task), .effort = effort};
  pthread_mutex_lock(&pool->lock);
  while (pool->waiting_bytes > POOL_WAITING_BYTES)
    pthread_cond_wait(&pool->progressed, &pool->lock);
  *(pool->oldest ? &pool->newest->next : &pool->oldest) = job;
  pool->newest = job;
  pool->waiting = pool->waiting ? pool->waiting : job;
  pool->waiting_bytes += task_size(task);
  if (++pool->waiting_count > pool->idle && pool->started < pool->runner_count)
    start_runner(pool);
  if (!pool->started) /* No thread can be had. */
    run_next(pool->runners);
  pthread_cond_signal(&pool->submitted);
  pthread_mutex_unlock(&pool->lock);
  return true;
}

json_t *pool_take(Pool *pool, bool wait) {
  pthread_mutex_lock(&pool->lock);
  Job *job = pool->oldest;
  while (wait && job && !job->is_done)
    pthread_cond_wait(&pool->progressed, &pool->lock);
  json_t *record = NULL;
  if (job && job->is_done) {
    record = job->record;
    pool->oldest = job->next;
    free(job);
  }
  pthread_mutex_unlock(&pool->lock);
  return record;
}

static PoolTroubles collect_troubles(const Pool *pool) {
  PoolTroubles troubles = {0};
  const char *failure = NULL;
  unsigned lost = 0;
  for (const Runner *runner = pool->runners; runner < pool->runners + pool->runner_count;
       runner++) {
    failure = *runner->client.failure ? runner->client.failure : failure;
    lost += runner->lost;
    if (!troubles.cache && *runner->cache.warning)
      troubles.cache = json_text(runner->cache.warning);
    if (!troubles.exports)
      troubles.exports = client_export_trouble(&runner->client);
  }
  char text[2 * sizeof pool->runners->client.failure];
  if (failure)
    snprintf(text, sizeof text, "nothing is checked: %s", failure);
  else
    snprintf(text, sizeof text,
             "the prover was killed, or ran out of memory or time: %u %s left unknown", lost,
             lost == 1 ? "pair is" : "pairs are");
  if (lost)
    *(failure ? &troubles.start : &troubles.lost) = json_text(text);
  return troubles;
}

PoolTroubles pool_finish(Pool *pool) {
  pthread_mutex_lock(&pool->lock);
  pool->is_closing = true;
  pthread_cond_broadcast(&pool->submitted);
  pthread_mutex_unlock(&pool->lock);
  for (unsigned i = 0; i < pool->started; i++)
    pthread_join(pool->runners[i].thread, NULL);
  close_runner(pool->runners);
  for (Job *job = pool->oldest, *next = NULL; job; job = next) {
    next = job->next;
    task_free(&job->task);
    json_decref(job->record);
    free(job);
  }
  PoolTroubles troubles = collect_troubles(pool);
  free(pool);
  return troubles;
}
