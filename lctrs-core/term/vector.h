/* Growable arrays. A zeroed vector is empty; VECTOR_FREE releases it. */
#ifndef LCTRS_VECTOR_H
#define LCTRS_VECTOR_H

#include <libiberty/libiberty.h>
#include <stdlib.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): these arguments are types and declared names. */
#define VECTOR(type)                                                                               \
  struct {                                                                                         \
    type *items;                                                                                   \
    unsigned count, capacity;                                                                      \
  }

static inline void *vector_grow(void *items, unsigned count, unsigned *capacity, size_t size) {
  if (count < *capacity)
    return items;
  *capacity = count ? 2 * count : 8;
  return xrealloc(items, *capacity * size);
}

#define VECTOR_PUSH(vector, ...)                                                                   \
  do {                                                                                             \
    __typeof__(*(vector).items) pushed_ = __VA_ARGS__;                                             \
    (vector).items =                                                                               \
        vector_grow((vector).items, (vector).count, &(vector).capacity, sizeof pushed_);           \
    (vector).items[(vector).count++] = pushed_;                                                    \
  } while (0)

/* The body must not grow the vector. */
#define VECTOR_EACH(item, vector)                                                                  \
  for (__typeof__(*(vector).items) *item = (vector).items;                                         \
       item && item < (vector).items + (vector).count; item++)

/* NOLINTEND(bugprone-macro-parentheses) */

#define VECTOR_LAST(vector) ((vector).items[(vector).count - 1])

#define VECTOR_FREE(vector)                                                                        \
  (free((vector).items), (vector).items = NULL, (vector).count = (vector).capacity = 0)

#endif
