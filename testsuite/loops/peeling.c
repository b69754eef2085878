/* A loop that is expected to be short is peeled.
   { dg-options "-O3 -fno-tree-vectorize" }
   { dg-fault cunroll 1 } */

/* { dg-verdict f proved cunroll } */
struct packet { int size, items[3]; };
unsigned f(int *a, int *b, int n, int k)
{
  struct packet *packet = (struct packet *)a;
  unsigned sum = k;
  for (int i = 0; i < n; i++) sum = sum * 3 + packet->items[i];
  return sum;
}
