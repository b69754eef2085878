/* A task is all that it takes to make the record of one pair, as one line of JSON:

     [record, request, second request, evidence]

   A tab follows each of the three commas and is found nowhere else, so the parts are told apart
   without parsing. The record has the pair's place, and its outcome too if there is no request. The
   second request has the bodies of callees. The fields of the evidence join a finding's record. All
   but the record may be null. */
#ifndef CHECKER_BATCH_TASK_H
#define CHECKER_BATCH_TASK_H

#include "checker/batch/cache.h"
#include "checker/client.h"

/* A request starts as a copy of the record, and loses here the fields that are only its place. */
void task_write(Bytes *out, const json_t *record, json_t *request, json_t *second,
                const json_t *evidence);
/* Gives the new record. */
json_t *task_decide(Span task, Client *client, Cache *cache);

#endif
