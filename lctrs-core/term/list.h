/* Immutable lists in an arena. NULL is the empty one. */
#ifndef LCTRS_TERM_LIST_H
#define LCTRS_TERM_LIST_H

#include "lctrs-core/term/arena.h"
#include "lctrs-core/term/vector.h"

#include <stdbool.h>

typedef struct List {
  const void *item;
  const struct List *next;
} List;

typedef VECTOR(const void *) ItemVector;

static inline const List *list_add(Arena *arena, const List *list, const void *item) {
  return arena_copy(arena, &(List){item, list}, sizeof(List));
}

bool list_has(const List *list, const void *item);
/* Replaces *list by one without the item. False if that is not in it. */
bool list_remove(Arena *arena, const List **list, const void *item);
/* The items that were added to `tail`, oldest first. The caller frees them. If `tail` is no part of
   the list, these are all items, and *is_tail is false. `is_tail` may be NULL. */
ItemVector list_since(const List *list, const List *tail, bool *is_tail);

/* NOLINTBEGIN(bugprone-macro-parentheses): these arguments are a type and a declared name. */
#define LIST_EACH(type, name, list)                                                                \
  for (const List *cell_ = (list); cell_; cell_ = cell_->next)                                     \
    for (const type *name = cell_->item; name; name = NULL)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
