/* Exits with 0 unless it is miscompiled. */
int calls, seen[3];

__attribute__((noipa)) void note(int kind) { seen[kind] += ++calls; }

__attribute__((noipa)) unsigned steps(unsigned n)
{
  unsigned count = 0;
  for (; n > 1; count++) {
    note(n & 1);
    n = n & 1 ? 3 * n + 1 : n / 2;
  }
  note(2);
  return count;
}

int main(void)
{
  return steps(6) != 8 || seen[0] != 30 || seen[1] != 6 || seen[2] != 9;
}
