/* The length of a list, by recursion and by a loop. The twin counts no more than three nodes. */
struct node { struct node *next; int value; };

unsigned f(const struct node *list)
{
#if OLD
  return list ? 1 + f(list->next) : 0;
#else
  unsigned length = 0;
  for (; list && !(WRONG && length == 3); list = list->next)
    length++;
  return length;
#endif
}
