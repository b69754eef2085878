/* Exits with 0 unless it is miscompiled. */
struct item { short key; unsigned char weight; };

__attribute__((noipa)) void sort(struct item *items, int count)
{
  for (int i = 1; i < count; i++) {
    struct item next = items[i];
    int at = i;
    for (; at > 0 && items[at - 1].key > next.key; at--)
      items[at] = items[at - 1];
    items[at] = next;
  }
}

__attribute__((noipa)) unsigned digest(const struct item *items, int count)
{
  unsigned sum = 7;
  for (int i = 0; i < count; i++)
    sum = (sum << 3) + (items[i].key ^ items[i].weight);
  return sum;
}

int main(void)
{
  struct item items[] = {{5, 1}, {-2, 2}, {9, 3}, {5, 4}};
  sort(items, 4);
  return digest(items, 4) != 26898;
}
