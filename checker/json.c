#include "checker/json.h"

#include <stdlib.h>
#include <string.h>

json_t *json_text(const char *text) {
  json_t *string = json_string(text);
  char *recoded = string ? NULL : malloc(2 * strlen(text) + 1);
  if (!recoded)
    return string;
  size_t size = 0;
  for (const unsigned char *next = (const unsigned char *)text; *next; next++) {
    if (*next >= 0x80)
      recoded[size++] = (char)(0xc0 | *next >> 6);
    recoded[size++] = (char)(*next >= 0x80 ? *next & 0xbf : *next);
  }
  string = json_stringn(recoded, size);
  free(recoded);
  return string;
}

const char *json_field(const json_t *object, const char *key) {
  const char *text = json_string_value(json_object_get(object, key));
  return text ? text : "";
}
