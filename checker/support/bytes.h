/* Growable text for code that may run inside the compiler: a lack of memory only sets a flag. */
#ifndef CHECKER_SUPPORT_BYTES_H
#define CHECKER_SUPPORT_BYTES_H

#include <stdbool.h>
#include <stddef.h>

/* Zeroed, it is empty. The owner frees `data`, which has a zero byte after `size` once it exists.
 */
typedef struct {
  char *data;
  size_t size, capacity;
  bool failed;
} Bytes;

/* A part of some text that another owns. */
typedef struct {
  const char *data;
  size_t size;
} Span;

/* Room for `size` more bytes, to be counted with bytes_commit. NULL on failure. */
char *bytes_reserve(Bytes *bytes, size_t size);
void bytes_commit(Bytes *bytes, size_t size);
void bytes_add(Bytes *bytes, const void *data, size_t size);
void bytes_add_text(Bytes *bytes, const char *text);
Span bytes_span(const Bytes *bytes);

/* Removes and gives what comes before the first separator, or all if there is none. */
Span span_cut(Span *span, char separator);

#endif
