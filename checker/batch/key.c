#include "checker/batch/key.h"

#include <libiberty/safe-ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { SLOTS = 1 << 13, MAX_NAMES = SLOTS / 2, MAX_GROWTH = 3 };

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

/* The name of an object, callee, string or tag, such as f12. Empty if none starts here. */
static Span name_at(const char *name, const char *end) {
  const char *past = name;
  if (end - name > 2 && ISDIGIT(name[1]) && strchr("ofst", *name))
    while (past < end && ISIDNUM(*past))
      past++;
  return (Span){name, (size_t)(past - name)};
}

/* A name becomes its letter, a byte that JSON never has, and its number: in a term ('f12), and as
   the key of a body ("f12":). A JSON value may be either such a name or the user's own, so it keeps
   its spelling as well. */
static char *write_canonical(char *out, Span request, Numbering *numbering) {
  const char *end = request.data + request.size;
  for (const char *next = request.data; next < end; next++) {
    *out++ = *next;
    if (*next != '\'' && *next != '"')
      continue;
    Span name = name_at(next + 1, end);
    uint16_t number = name.size ? number_of(numbering, name) : 0;
    if (!number)
      continue;
    *out++ = *name.data;
    *out++ = 0;
    out = mempcpy(out, &number, sizeof number);
    const char *past = name.data + name.size;
    if (*next == '\'' || (end - past >= 2 && past[0] == '"' && past[1] == ':'))
      next += name.size;
  }
  return out;
}

bool key_of(const char *prover, Span request, Digest *key) {
  char *text = *prover ? malloc(strlen(prover) + MAX_GROWTH * request.size) : NULL;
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
