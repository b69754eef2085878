/* Names of files, and words of commands, in JSON. They are bytes, and JSON has only Unicode. So one
   that is not UTF-8 is read as Latin-1 for people, and is also kept exactly, percent-encoded, under
   its key with "_bytes" after it. */
#ifndef CHECKER_SUPPORT_ENCODING_H
#define CHECKER_SUPPORT_ENCODING_H

#include <jansson.h>

void encoding_set(json_t *object, const char *key, const char *bytes);
/* The same for a list. The second list, if there is one, has all of the items. */
void encoding_set_list(json_t *object, const char *key, const char *const *items, size_t count);
/* Copies both fields. */
void encoding_copy(json_t *to, const json_t *from, const char *key);

/* These give a new string, which is empty if the field is missing. NULL without memory. */
char *encoding_get(const json_t *object, const char *key);
char *encoding_get_item(const json_t *object, const char *key, size_t index);

/* A new string with %XX for each byte that may not stand in the path of a URI. */
json_t *encoding_percent(const char *bytes);

#endif
