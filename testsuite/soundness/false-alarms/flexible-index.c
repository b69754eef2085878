/* Model-labelled. A negative index is as undefined in one version as in the other. */
struct list {
  int count, items[];
};

int f(struct list *list, long i) {
#ifdef NEW
  return list->items[i];
#else
  return *(list->items + i);
#endif
}
