#include "checker/batch/key.h"

#include <libiberty/safe-ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { SLOTS = 1 << 13, MAX_NAMES = SLOTS / 2 };

/* The names met so far, in an open hash table of their positions in `names`, from 1. libiberty's
   tables would end the compiler when memory runs out. */
typedef struct {
  uint16_t slots[SLOTS], count;
  Span names[MAX_NAMES];
} Numbering;

/* From 1, in the order of first appearance. 0 once there are too many. */
static uint16_t number_of(Numbering *numbering, Span name) {
  uint32_t hash = 0;
  for (size_t i = 0; i < name.size; i++)
    hash = hash * 31 + (unsigned char)name.data[i];
  for (;; hash++) {
    uint16_t *slot = &numbering->slots[hash % SLOTS];
    if (!*slot && numbering->count < MAX_NAMES) {
      numbering->names[numbering->count] = name;
      *slot = ++numbering->count;
    }
    const Span *known = *slot ? &numbering->names[*slot - 1] : NULL;
    if (!known || (known->size == name.size && memcmp(known->data, name.data, name.size) == 0))
      return *slot;
  }
}

/* The name of an object, callee or tag that follows a mark: 'f12 in a term, or "f12": as the key of
   a body. Empty if there is none. Names in the user's program are JSON values, and never match. */
static Span name_after(const char *mark, const char *end) {
  const char *name = mark + 1;
  const char *past = name;
  if (end - name > 2 && (*name == 'o' || *name == 'f' || *name == 't') && ISDIGIT(name[1]))
    while (past < end && ISIDNUM(*past))
      past++;
  bool is_key = end - past >= 2 && past[0] == '"' && past[1] == ':';
  return (Span){name, *mark == '\'' || is_key ? (size_t)(past - name) : 0};
}

/* A name becomes its letter, a byte that JSON never has, and its number. That is no longer than the
   name with its mark, twice. */
static char *write_canonical(char *out, Span request, Numbering *numbering) {
  const char *end = request.data + request.size;
  for (const char *next = request.data; next < end; next++) {
    *out++ = *next;
    if (*next != '\'' && *next != '"')
      continue;
    Span name = name_after(next, end);
    uint16_t number = name.size ? number_of(numbering, name) : 0;
    if (number) {
      *out++ = *name.data;
      *out++ = 0;
      out = mempcpy(out, &number, sizeof number);
      next += name.size;
    }
  }
  return out;
}

bool key_of(const char *prover, Span request, Digest *key) {
  char *text = *prover ? malloc(strlen(prover) + 2 * request.size) : NULL;
  if (!text)
    return false;
  Numbering numbering;
  memset(numbering.slots, 0, sizeof numbering.slots);
  numbering.count = 0;
  char *end = write_canonical(stpcpy(text, prover), request, &numbering);
  *key = digest_of((Span){text, (size_t)(end - text)});
  free(text);
  return true;
}
