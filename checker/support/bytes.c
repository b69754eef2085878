#include "checker/support/bytes.h"

#include <stdlib.h>
#include <string.h>

char *bytes_reserve(Bytes *bytes, size_t size) {
  if (!bytes->failed && bytes->capacity - bytes->size <= size) {
    size_t capacity = 2 * bytes->size + size + 256;
    char *data = realloc(bytes->data, capacity);
    bytes->failed = !data;
    if (data)
      *bytes = (Bytes){data, bytes->size, capacity, false};
  }
  return bytes->failed ? NULL : bytes->data + bytes->size;
}

void bytes_commit(Bytes *bytes, size_t size) {
  bytes->size += size;
  bytes->data[bytes->size] = 0;
}

void bytes_add(Bytes *bytes, const void *data, size_t size) {
  char *room = bytes_reserve(bytes, size);
  if (room && size)
    memcpy(room, data, size);
  if (room)
    bytes_commit(bytes, size);
}

void bytes_add_text(Bytes *bytes, const char *text) {
  bytes_add(bytes, text, strlen(text));
}

Span bytes_span(const Bytes *bytes) {
  return (Span){bytes->data, bytes->size};
}

Span span_cut(Span *span, char separator) {
  const char *end = span->size ? memchr(span->data, separator, span->size) : NULL;
  Span first = {span->data, end ? (size_t)(end - span->data) : span->size};
  *span = end ? (Span){end + 1, span->size - first.size - 1} : (Span){span->data, 0};
  return first;
}
