#include "lctrs-core/syntax/source.h"

#include "limits/limits.h"

#include <errno.h>
#include <iconv.h>
#include <libiberty/libiberty.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *read_bytes(const char *path, size_t *size, const char **cause) {
  FILE *file = fopen(path, "rb");
  if (!file) {
    *cause = strerror(errno);
    return NULL;
  }
  char *bytes = NULL;
  size_t capacity = 0;
  *size = 0;
  while (*size == capacity && *size <= MAX_SOURCE_BYTES) {
    capacity = capacity ? 2 * capacity : 16384;
    bytes = xrealloc(bytes, capacity + 1);
    *size += fread(bytes + *size, 1, capacity - *size, file);
  }
  *cause = ferror(file) ? strerror(errno) : NULL;
  if (*size > MAX_SOURCE_BYTES)
    *cause = "the file is larger than 64 MiB";
  fclose(file);
  if (*cause) {
    free(bytes);
    return NULL;
  }
  bytes[*size] = 0;
  return bytes;
}

/* Without a byte-order mark, UTF-16 shows in the zero half of its first, ASCII, character. */
static const char *wide_encoding(const char *bytes, size_t size) {
  if (size < 2)
    return NULL;
  if (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1]))
    return "UTF-16LE";
  if (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1]))
    return "UTF-16BE";
  return NULL;
}

static char *to_utf8(const char *encoding, char *bytes, size_t *size) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return NULL;
  size_t room = 2 * *size;
  char *text = xmalloc(room + 1);
  char *end = text;
  bool converted = iconv(converter, &bytes, size, &end, &room) != (size_t)-1;
  iconv_close(converter);
  if (!converted) {
    free(text);
    return NULL;
  }
  *end = 0;
  *size = (size_t)(end - text);
  return text;
}

char *source_read(const char *path, const char **cause) {
  size_t size = 0;
  char *text = read_bytes(path, &size, cause);
  if (!text)
    return NULL;
  const char *encoding = wide_encoding(text, size);
  if (encoding) {
    char *bytes = text;
    text = to_utf8(encoding, bytes, &size);
    free(bytes);
  }
  if (!text || strlen(text) != size) {
    *cause = "the file is not text in UTF-8 or UTF-16";
    free(text);
    return NULL;
  }
  if (strncmp(text, "\xef\xbb\xbf", 3) == 0)
    memmove(text, text + 3, size - 2);
  return text;
}
