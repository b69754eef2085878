/* Small additions to Jansson. */
#ifndef CHECKER_SUPPORT_JSON_H
#define CHECKER_SUPPORT_JSON_H

#include "checker/support/bytes.h"

#include <jansson.h>

/* A JSON string for any bytes. If they are not UTF-8, they are read as Latin-1. */
json_t *json_text(const char *text);
/* The text of a field, or "" when there is none. */
const char *json_field(const json_t *object, const char *key);
/* The whole number in a field, also if another tool has made it 3.0 or "3". 0 when there is none.
 */
long json_count(const json_t *object, const char *key);
/* Takes over the value, and adds it to the array under a key, which is made if need be. */
void json_add_to_group(json_t *groups, const char *key, json_t *value);
/* Adds compact JSON with no line break in it. Each request passes through here, and Jansson's own
   writer would cost half a compilation. */
void json_append(Bytes *out, const json_t *value);
/* These add to a count, which starts from 0. The first gives the sum. */
long json_tally(json_t *object, Span key, long step);
void json_increase(json_t *object, const char *key, long step);

#endif
