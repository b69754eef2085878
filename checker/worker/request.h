/* Reads the requests that a worker is sent (checker/protocol/wire.h). */
#ifndef CHECKER_WORKER_REQUEST_H
#define CHECKER_WORKER_REQUEST_H

#include "checker/protocol/pair.h"
#include "checker/support/bytes.h"

#include <jansson.h>

/* A part in JSON, which is only read again when its text changes. */
typedef struct {
  Bytes text;
  json_t *json;
  Arena arena; /* In use while there is JSON. */
} DecodedPart;

/* Zeroed, it is ready. */
typedef struct {
  DecodedPart fields_part, parameters_part, objects_part;
  Pair fields;
  Parameters parameters;
  Objects objects;
} RequestReader;

/* False if the line is no request. The pair borrows from the line, which is changed, and lasts
   until the next call. */
bool request_read(RequestReader *reader, char *line, size_t size, Pair *pair);
void request_reader_free(RequestReader *reader);

#endif
