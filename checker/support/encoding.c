#include "checker/support/encoding.h"

#include "checker/support/json.h"

#include <libiberty/safe-ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  char text[64];
} Key;

static Key exact_key(const char *key) {
  Key exact;
  snprintf(exact.text, sizeof exact.text, "%s_bytes", key);
  return exact;
}

static bool is_changed(const json_t *text, const char *bytes) {
  return json_string_length(text) != strlen(bytes);
}

json_t *encoding_percent(const char *bytes) {
  Bytes encoded = {0};
  for (; *bytes; bytes++) {
    char piece[4];
    snprintf(piece, sizeof piece, ISALNUM(*bytes) || strchr("/-._~", *bytes) ? "%c" : "%%%02X",
             (unsigned char)*bytes);
    bytes_add_text(&encoded, piece);
  }
  json_t *text = encoded.failed ? NULL : json_string(encoded.size ? encoded.data : "");
  free(encoded.data);
  return text;
}

void encoding_set(json_t *object, const char *key, const char *bytes) {
  json_object_set_new(object, key, json_text(bytes));
  if (is_changed(json_object_get(object, key), bytes))
    json_object_set_new(object, exact_key(key).text, encoding_percent(bytes));
}

void encoding_set_list(json_t *object, const char *key, const char *const *items, size_t count) {
  json_t *texts = json_array();
  bool is_exact = true;
  for (size_t i = 0; i < count; i++) {
    json_array_append_new(texts, json_text(items[i]));
    is_exact &= !is_changed(json_array_get(texts, i), items[i]);
  }
  json_object_set_new(object, key, texts);
  if (is_exact)
    return;
  json_t *exact = json_array();
  for (size_t i = 0; i < count; i++)
    json_array_append_new(exact, encoding_percent(items[i]));
  json_object_set_new(object, exact_key(key).text, exact);
}

void encoding_copy(json_t *to, const json_t *from, const char *key) {
  Key exact = exact_key(key);
  json_object_set(to, key, json_object_get(from, key));
  json_object_set(to, exact.text, json_object_get(from, exact.text));
}

static char *decode(const json_t *text, const json_t *exact) {
  if (!json_is_string(exact))
    return strdup(json_is_string(text) ? json_string_value(text) : "");
  char *bytes = calloc(json_string_length(exact) + 1, 1);
  char *end = bytes;
  for (const char *next = json_string_value(exact); bytes && *next; next++)
    if (*next == '%' && ISXDIGIT(next[1]) && ISXDIGIT(next[2])) {
      *end++ = (char)strtol((char[]){next[1], next[2], 0}, NULL, 16);
      next += 2;
    } else {
      *end++ = *next;
    }
  return bytes;
}

char *encoding_get(const json_t *object, const char *key) {
  return decode(json_object_get(object, key), json_object_get(object, exact_key(key).text));
}

char *encoding_get_item(const json_t *object, const char *key, size_t index) {
  return decode(json_array_get(json_object_get(object, key), index),
                json_array_get(json_object_get(object, exact_key(key).text), index));
}
