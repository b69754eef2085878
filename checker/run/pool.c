#include "checker/run/pool.h"

#include "checker/run/inquiry.h"
#include "checker/support/json.h"
#include "checker/support/progress.h"
#include "limits/limits.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

typedef struct Job {
  struct Job *next, *later; /* In the order of their records, and in that in which they begin. */
  long number;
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
  int64_t budget;
  unsigned lost;
} Runner;

struct Pool {
  pthread_mutex_t lock;
  pthread_cond_t submitted, progressed;
  Job *oldest, *newest;
  Job *waiting; /* The next to begin, or NULL. */
  PoolSettings settings;
  Progress progress;
  size_t waiting_bytes;
  unsigned waiting_count, idle, started;
  bool is_closing;
  Runner runners[];
};

Pool *pool_new(const Client *client, PoolSettings settings) {
  Pool *pool = calloc(1, sizeof *pool + settings.threads * sizeof(Runner));
  if (!pool)
    return NULL;
  pthread_mutex_init(&pool->lock, NULL);
  pthread_cond_init(&pool->submitted, NULL);
  pthread_cond_init(&pool->progressed, NULL);
  pool->settings = settings;
  pool->progress.patience = 1;
  for (Runner *runner = pool->runners; runner < pool->runners + settings.threads; runner++) {
    runner->pool = pool;
    runner->client = *client;
    runner->client.worker = 0;
    runner->cache.path = settings.cache;
    runner->cache.size = settings.cache_size;
    runner->budget = settings.budget ? (int64_t)settings.budget * WORK_PER_SECOND : INT64_MAX;
  }
  return pool;
}

/* Called with the lock held, which it lets go meanwhile. */
static void run_next(Runner *runner) {
  Pool *pool = runner->pool;
  Job *job = pool->waiting;
  pool->waiting = job->later;
  pool->waiting_bytes -= task_size(&job->task);
  pool->waiting_count--;
  pthread_mutex_unlock(&pool->lock);
  if (runner->client.effort != job->effort)
    client_stop(&runner->client);
  runner->client.effort = job->effort;
  job->record = inquiry_decide(&job->task, &runner->client, &runner->cache, &runner->budget);
  runner->lost += json_object_get(job->record, "lost") != NULL;
  task_free(&job->task);
  pthread_mutex_lock(&pool->lock);
  job->is_done = true;
  pool->progress.done++;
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

static void wake_runner(Pool *pool) {
  if (pool->waiting_count > pool->idle && pool->started < pool->settings.threads)
    start_runner(pool);
  while (!pool->started && pool->waiting) /* No thread can be had. */
    run_next(pool->runners);
  pthread_cond_signal(&pool->submitted);
}

/* Waits until a task is done, or for a second. */
static void await_progress(Pool *pool) {
  if (!pool->progress.started) {
    pool->progress.skipped += pool->progress.done;
    pool->progress.done = 0;
  }
  if (pool->settings.shows_progress)
    progress_draw(&pool->progress);
  struct timespec deadline;
  clock_gettime(CLOCK_REALTIME, &deadline);
  deadline.tv_sec++;
  pthread_cond_timedwait(&pool->progressed, &pool->lock, &deadline);
}

bool pool_submit(Pool *pool, const Task *task, unsigned effort) {
  Job *job = task->failed ? NULL : malloc(sizeof *job);
  if (!job)
    return false;
  bool is_held = pool->settings.budget != 0;
  pthread_mutex_lock(&pool->lock);
  *job = (Job){.number = pool->progress.total++, .task = task_copy(task), .effort = effort};
  while (!is_held && pool->waiting_bytes > POOL_WAITING_BYTES)
    await_progress(pool);
  progress_erase(&pool->progress);
  if (pool->oldest)
    pool->newest->next = pool->newest->later = job;
  else
    pool->oldest = job;
  pool->newest = job;
  pool->waiting_bytes += task_size(task);
  pool->waiting_count++;
  if (!is_held) {
    pool->waiting = pool->waiting ? pool->waiting : job;
    wake_runner(pool);
  }
  pthread_mutex_unlock(&pool->lock);
  return true;
}

static size_t size_of(const Job *job) {
  return task_part(&job->task, PART_BEFORE).size + task_part(&job->task, PART_AFTER).size;
}

static int compare_jobs(const void *one, const void *other) {
  const Job *a = *(Job *const *)one;
  const Job *b = *(Job *const *)other;
  if (size_of(a) != size_of(b))
    return size_of(a) < size_of(b) ? -1 : 1;
  return (a->number > b->number) - (a->number < b->number);
}

/* Lets the tasks begin that a budget has held back. Without memory, they keep their order. */
static void release_held(Pool *pool) {
  pool->settings.budget = 0;
  pool->waiting = pool->oldest;
  Job **jobs = pool->oldest ? calloc(pool->waiting_count + 1, sizeof(Job *)) : NULL;
  if (jobs) {
    size_t count = 0;
    for (Job *job = pool->oldest; job; job = job->next)
      jobs[count++] = job;
    qsort(jobs, count, sizeof(Job *), compare_jobs);
    for (size_t i = 0; i < count; i++)
      jobs[i]->later = jobs[i + 1];
    pool->waiting = jobs[0];
  }
  free(jobs);
  wake_runner(pool);
}

json_t *pool_take(Pool *pool, bool wait) {
  pthread_mutex_lock(&pool->lock);
  if (wait && pool->settings.budget)
    release_held(pool);
  Job *job = pool->oldest;
  while (wait && job && !job->is_done)
    await_progress(pool);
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
  for (const Runner *runner = pool->runners; runner < pool->runners + pool->settings.threads;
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
  progress_erase(&pool->progress);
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
