#include "checker/protocol/request.h"

#include <stdlib.h>
#include <string.h>

/* These two give where something ends, or else the end of the line. */

static const char *string_end(const char *next) {
  for (next++; *(next += strcspn(next, "\"\\")) == '\\';)
    next += next[1] ? 2 : 1;
  return next + (*next != 0);
}

static const char *value_end(const char *next) {
  for (int depth = 0; *next && (depth > 0 || (*next != ',' && *next != '}'));) {
    depth += (*next == '[' || *next == '{') - (*next == ']' || *next == '}');
    next = *next == '"' ? string_end(next) : next + 1;
  }
  return next;
}

/* NULL unless the text is a string whose only escapes are line breaks. */
static json_t *plain_string(Span text) {
  if (text.size < 2 || *text.data != '"' || string_end(text.data) != text.data + text.size)
    return NULL;
  Bytes plain = {0};
  Span rest = {text.data + 1, text.size - 2};
  bool is_plain = true;
  for (const char *escape = NULL; is_plain && (escape = memchr(rest.data, '\\', rest.size));) {
    size_t size = (size_t)(escape - rest.data);
    bytes_add(&plain, rest.data, size);
    bytes_add(&plain, "\n", 1);
    is_plain = size + 2 <= rest.size && escape[1] == 'n';
    rest = is_plain ? (Span){escape + 2, rest.size - size - 2} : rest;
  }
  bytes_add(&plain, rest.data, rest.size);
  json_t *string = is_plain && !plain.failed ? json_stringn_nocheck(plain.data, plain.size) : NULL;
  free(plain.data);
  return string;
}

static json_t *read_value(RequestReader *reader, Span key, Span text) {
  json_t *value = plain_string(text);
  if (value)
    return value;
  const json_t *last = json_object_getn(reader->texts, key.data, key.size);
  if (last && json_string_length(last) == text.size &&
      memcmp(json_string_value(last), text.data, text.size) == 0)
    return json_incref(json_object_getn(reader->values, key.data, key.size));
  value = json_loadb(text.data, text.size, JSON_DECODE_ANY, NULL);
  if (value && json_object_setn(reader->values, key.data, key.size, value) == 0)
    json_object_setn_new(reader->texts, key.data, key.size,
                         json_stringn_nocheck(text.data, text.size));
  return value;
}

json_t *request_read(RequestReader *reader, const char *line) {
  if (!reader->texts)
    *reader = (RequestReader){json_object(), json_object()};
  json_t *request = json_object();
  const char *next = line;
  while (*next == (next == line ? '{' : ',') && next[1] == '"') {
    const char *colon = string_end(next + 1);
    if (*colon != ':')
      break;
    Span key = {next + 2, (size_t)(colon - next) - 3};
    next = value_end(colon + 1);
    json_t *value = read_value(reader, key, (Span){colon + 1, (size_t)(next - colon) - 1});
    if (json_object_setn_new(request, key.data, key.size, value) != 0)
      break;
    if (*next == '}')
      return request;
  }
  json_decref(request);
  return json_loads(line, 0, NULL);
}

void request_reader_free(RequestReader *reader) {
  json_decref(reader->texts);
  json_decref(reader->values);
}
