#include "lctrs-core/term/list.h"

bool list_has(const List *list, const void *item) {
  while (list && list->item != item)
    list = list->next;
  return list != NULL;
}

bool list_remove(Arena *arena, const List **list, const void *item) {
  if (!list_has(*list, item))
    return false;
  const List *rest = *list;
  for (; rest->item != item; rest = rest->next) {
    List *copy = arena_copy(arena, rest, sizeof *rest);
    *list = copy;
    list = &copy->next;
  }
  *list = rest->next;
  return true;
}

ItemVector list_since(const List *list, const List *tail, bool *is_tail) {
  ItemVector items = {0};
  for (; list && list != tail; list = list->next)
    VECTOR_PUSH(items, list->item);
  for (unsigned i = 0; i < items.count / 2; i++) {
    const void *item = items.items[i];
    items.items[i] = items.items[items.count - 1 - i];
    items.items[items.count - 1 - i] = item;
  }
  if (is_tail)
    *is_tail = list == tail;
  return items;
}
