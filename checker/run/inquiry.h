/* Decides a task, by the cache or a worker. */
#ifndef CHECKER_RUN_INQUIRY_H
#define CHECKER_RUN_INQUIRY_H

#include "checker/run/cache.h"
#include "checker/run/client.h"
#include "checker/run/task.h"

/* Gives the new record. The work that it takes comes off the budget, and with none left only the
   cache is asked. */
json_t *inquiry_decide(const Task *task, Client *client, Cache *cache, int64_t *budget);

#endif
