/* Reads the requests that a worker is sent. Parsing one as JSON would cost as much as proving it,
   but most of its fields are those of the request before, and the rest is mostly plain text. */
#ifndef CHECKER_PROTOCOL_REQUEST_H
#define CHECKER_PROTOCOL_REQUEST_H

#include "checker/support/bytes.h"

#include <jansson.h>

/* Zeroed, it is ready. */
typedef struct {
  json_t *texts, *values; /* By field, from the requests so far. */
} RequestReader;

/* A new value, or NULL if the line is not JSON. The values of its fields must not be changed. */
json_t *request_read(RequestReader *reader, const char *line);
void request_reader_free(RequestReader *reader);

#endif
