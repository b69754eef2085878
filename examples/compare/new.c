/* The functions of old.c as loops. The second has a fault. */
int total(const int *values, int length) {
  int sum = 0;
  for (int i = 0; i < length; i++)
    sum += values[i];
  return sum;
}

unsigned count(unsigned n, unsigned step) {
  unsigned char odd = 0;
  for (; n > 0; n--)
    odd += step & 1;
  return odd;
}
