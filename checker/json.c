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

long json_count(const json_t *object, const char *key) {
  return (long)json_integer_value(json_object_get(object, key));
}

static void append_string(Bytes *out, const char *text, size_t size) {
  static const char special[] = "\"\\\1\2\3\4\5\6\7\10\11\12\13\14\15\16\17\20\21\22\23\24\25\26\27"
                                "\30\31\32\33\34\35\36\37";
  bytes_add(out, "\"", 1);
  for (const char *end = text + size; text < end; text++) {
    size_t plain = strcspn(text, special);
    bytes_add(out, text, plain);
    text += plain;
    char escape[8];
    if (*text == '\n')
      bytes_add(out, "\\n", 2);
    else if (text < end)
      bytes_add(out, escape, (size_t)snprintf(escape, sizeof escape, "\\u%04x", *text));
  }
  bytes_add(out, "\"", 1);
}

static int append_piece(const char *piece, size_t size, void *out) {
  bytes_add(out, piece, size);
  return 0;
}

static void append_natural(Bytes *out, json_int_t number) {
  char digits[24];
  char *first = digits + sizeof digits;
  do
    *--first = (char)('0' + number % 10);
  while (number /= 10);
  bytes_add(out, first, (size_t)(digits + sizeof digits - first));
}

void json_append(Bytes *out, const json_t *value) {
  if (json_is_string(value)) {
    append_string(out, json_string_value(value), json_string_length(value));
  } else if (json_is_integer(value) && json_integer_value(value) >= 0) {
    append_natural(out, json_integer_value(value));
  } else if (json_array_size(value)) {
    for (size_t i = 0; i < json_array_size(value); i++) {
      bytes_add(out, i ? "," : "[", 1);
      json_append(out, json_array_get(value, i));
    }
    bytes_add(out, "]", 1);
  } else if (json_object_size(value)) {
    const char *key = NULL;
    const char *separator = "{";
    json_t *field = NULL;
    json_object_foreach ((json_t *)value, key, field) {
      bytes_add(out, separator, 1);
      append_string(out, key, strlen(key));
      bytes_add(out, ":", 1);
      json_append(out, field);
      separator = ",";
    }
    bytes_add(out, "}", 1);
  } else if (json_dump_callback(value ? value : json_null(), append_piece, out, JSON_ENCODE_ANY)) {
    out->failed = true;
  }
}
