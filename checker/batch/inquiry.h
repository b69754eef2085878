/* Decides a task, by the cache or a worker. */
#ifndef CHECKER_BATCH_INQUIRY_H
#define CHECKER_BATCH_INQUIRY_H

#include "checker/batch/cache.h"
#include "checker/batch/task.h"
#include "checker/client.h"

/* Gives the new record. */
json_t *inquiry_decide(const Task *task, Client *client, Cache *cache);

#endif
