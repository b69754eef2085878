/* Small additions to Jansson. */
#ifndef CHECKER_JSON_H
#define CHECKER_JSON_H

#include <jansson.h>

/* A JSON string for any bytes. If they are not UTF-8, they are read as Latin-1. */
json_t *json_text(const char *text);
/* The text of a field, or "" when there is none. */
const char *json_field(const json_t *object, const char *key);

#endif
