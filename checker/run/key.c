#include "checker/run/key.h"

#include <libiberty/safe-ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { SLOTS = 1 << 13, MAX_NAMES = SLOTS / 2, MAX_GROWTH = 3, BLOCK = 16 };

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

/* Whether a quote stands here, and then the name of an object, callee, string or tag, such as f12.
 */
static unsigned char opens_name(const char *text) {
  return ((text[0] == '\'') | (text[0] == '"')) &
         ((text[1] == 'o') | (text[1] == 'f') | (text[1] == 's') | (text[1] == 't')) &
         ((unsigned char)(text[2] - '0') < 10);
}

/* The quote before the next name, or `end`. The compiler scans a block with vectors. */
static const char *find_name(const char *text, const char *end) {
  for (; end - text > BLOCK + 3; text += BLOCK) {
    unsigned char found = 0;
    for (size_t i = 0; i < BLOCK; i++)
      found |= opens_name(text + i);
    if (found)
      break;
  }
  for (; end - text > 3; text++)
    if ((*text == '\'' || *text == '"') && opens_name(text))
      return text;
  return end;
}

/* A name becomes its letter, a zero byte, which no part has, and its number: in a term ('f12), and
   as the key of a body ("f12":). A JSON value may be either such a name or the user's own, so it
   keeps its spelling as well. */
static char *write_canonical(char *out, Span part, Numbering *numbering) {
  const char *next = part.data;
  const char *end = next + part.size;
  for (const char *quote; (quote = find_name(next, end)) < end;) {
    const char *past = quote + 1;
    out = mempcpy(out, next, (size_t)(past - next));
    next = past;
    while (past < end && ISIDNUM(*past))
      past++;
    uint16_t number = number_of(numbering, (Span){next, (size_t)(past - next)});
    if (!number)
      continue;
    *out++ = *next;
    *out++ = 0;
    out = mempcpy(out, &number, sizeof number);
    if (*quote == '\'' || (end - past >= 2 && past[0] == '"' && past[1] == ':'))
      next = past;
  }
  return mempcpy(out, next, (size_t)(end - next));
}

bool key_of(const char *prover, const Task *task, PartKind request, bool has_earliest,
            Digest *key) {
  const PartKind kinds[] = {PART_BEFORE,          PART_AFTER,          PART_PARAMETERS,
                            PART_OBJECTS,         PART_CONTEXT,        request,
                            PART_DECLARED_BEFORE, PART_DECLARED_AFTER, PART_EARLIEST};
  size_t count = sizeof kinds / sizeof *kinds - !has_earliest;
  size_t most = strlen(prover) + count * sizeof(size_t);
  for (size_t i = 0; i < count; i++)
    most += MAX_GROWTH * task_part(task, kinds[i]).size;
  char *text = *prover ? malloc(most) : NULL;
  if (!text)
    return false;
  Numbering numbering;
  memset(numbering.slots, 0, sizeof numbering.slots);
  numbering.count = 0;
  char *end = stpcpy(text, prover);
  for (size_t i = 0; i < count; i++) {
    end = write_canonical(end, task_part(task, kinds[i]), &numbering);
    size_t offset = (size_t)(end - text);
    end = mempcpy(end, &offset, sizeof offset);
  }
  *key = digest_of((Span){text, (size_t)(end - text)});
  free(text);
  return true;
}
