#include "checker/protocol/wire.h"

#include <string.h>

enum { PART_END = '\x1e', LINE_BREAK = '\x1f' };

static void replace(char *text, const char *end, char from, char to) {
  while ((text = memchr(text, from, (size_t)(end - text))))
    *text++ = to;
}

void wire_write(Bytes *out, const Span parts[WIRE_PARTS]) {
  size_t start = out->size;
  for (WirePart part = 0; part < WIRE_PARTS; part++) {
    if (parts[part].size)
      bytes_add(out, parts[part].data, parts[part].size);
    bytes_add(out, &(char){PART_END}, 1);
  }
  if (!out->failed)
    replace(out->data + start, out->data + out->size, '\n', LINE_BREAK);
  bytes_add(out, "\n", 1);
}

bool wire_read(char *line, size_t size, Span parts[WIRE_PARTS]) {
  const char *end = line + size;
  replace(line, end, LINE_BREAK, '\n');
  for (WirePart part = 0; part < WIRE_PARTS; part++) {
    char *stop = memchr(line, PART_END, (size_t)(end - line));
    if (!stop)
      return false;
    *stop = 0;
    parts[part] = (Span){line, (size_t)(stop - line)};
    line = stop + 1;
  }
  return end - line == 1 && *line == '\n';
}
