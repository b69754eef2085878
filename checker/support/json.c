#include "checker/support/json.h"

#include <stdlib.h>
#include <string.h>

json_t *json_text(const char *text) {
  size_t length = strlen(text);
  json_t *string = json_stringn(text, length);
  char *recoded = string ? NULL : malloc(2 * length + 1);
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
  const json_t *value = json_object_get(object, key);
  if (json_is_string(value))
    return strtol(json_string_value(value), NULL, 10);
  double real = json_real_value(value);
  return real > -1e18 && real < 1e18 && real != 0 ? (long)real : (long)json_integer_value(value);
}

void json_add_to_group(json_t *groups, const char *key, json_t *value) {
  if (!json_object_get(groups, key))
    json_object_set_new(groups, key, json_array());
  json_array_append_new(json_object_get(groups, key), value);
}

static bool needs_escape(char letter) {
  return ((unsigned char)letter < ' ') | (letter == '"') | (letter == '\\');
}

/* The compiler scans a block with vectors. */
static size_t count_plain(const char *text, size_t size) {
  enum { BLOCK = 16 };
  size_t count = 0;
  for (; count + BLOCK <= size; count += BLOCK) {
    unsigned char found = 0;
    for (size_t i = 0; i < BLOCK; i++)
      found |= needs_escape(text[count + i]);
    if (found)
      break;
  }
  while (count < size && !needs_escape(text[count]))
    count++;
  return count;
}

static void append_text(Bytes *out, Span whole) {
  bytes_add(out, "\"", 1);
  for (const char *text = whole.data, *end = text + whole.size; text < end; text++) {
    size_t plain = count_plain(text, (size_t)(end - text));
    bytes_add(out, text, plain);
    text += plain;
    char escape[8];
    if (text < end && *text == '\n')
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
    append_text(out, (Span){json_string_value(value), json_string_length(value)});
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
      append_text(out, (Span){key, strlen(key)});
      bytes_add(out, ":", 1);
      json_append(out, field);
      separator = ",";
    }
    bytes_add(out, "}", 1);
  } else if (json_is_boolean(value)) {
    bytes_add_text(out, json_is_true(value) ? "true" : "false");
  } else if (json_dump_callback(value ? value : json_null(), append_piece, out, JSON_ENCODE_ANY)) {
    out->failed = true;
  }
}

long json_tally(json_t *object, Span key, long step) {
  json_t *count = json_object_getn(object, key.data, key.size);
  long sum = (long)json_integer_value(count) + step;
  if (count)
    json_integer_set(count, sum);
  else
    json_object_setn_new(object, key.data, key.size, json_integer(sum));
  return sum;
}

void json_increase(json_t *object, const char *key, long step) {
  json_tally(object, (Span){key, strlen(key)}, step);
}
