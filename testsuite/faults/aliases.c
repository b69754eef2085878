/* Exits with 0 unless it is miscompiled. Each load must stay where it is. */
#define OUT_OF_LINE __attribute__((noipa))

struct node { struct node *next; int value; };
int level;

OUT_OF_LINE void raise_level(void) { level += 3; }
OUT_OF_LINE void double_it(int *p) { *p *= 2; }
OUT_OF_LINE int value_or(const struct node *node, int other) { return node ? node->value : other; }
OUT_OF_LINE double mean(int count, float first, double second) { return (first + second) / count; }

OUT_OF_LINE int after_store(int *p, int *q)
{
  *p = 7;
  return *q;
}

OUT_OF_LINE int after_calls(int start)
{
  raise_level();
  int seen = level;
  double_it(&start);
  return seen + start;
}

OUT_OF_LINE void add_to_all(int *items, int count, const int *amount)
{
  for (int i = 0; i < count; i++)
    items[i] += *amount;
}

OUT_OF_LINE int second_value(const struct node *node)
{
  return node && node->next ? node->next->value : -1;
}

int main(void)
{
  int cell = 1, items[] = {1, 2, 3};
  struct node last = {0, 4}, first = {&last, 9};
  add_to_all(items, 3, &items[1]);
  return after_store(&cell, &cell) != 7 || after_calls(5) != 13 || items[2] != 7 ||
         value_or(0, 2) != 2 || value_or(&first, 2) != 9 || second_value(&first) != 4 ||
         second_value(&last) != -1 || second_value(0) != -1 || mean(2, 1, 4) != 2.5;
}
