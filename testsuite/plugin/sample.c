#include <setjmp.h>

struct node { struct node *next; int weight; };
extern jmp_buf place;
void visit(struct node *);

int total(struct node *list, int scale)
{
  int sum = 0, two = 2;
  for (; list; list = list->next) {
    visit(list);
    if (list->weight > 0)
      sum += list->weight * scale * two;
  }
  return sum;
}

int jumps(int x)
{
  int three = 3;
  return setjmp(place) ? x * three : 0;
}
