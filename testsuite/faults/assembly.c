/* Exits with 0 unless it is miscompiled. Each `asm` needs all of its operands and clobbers. */
#define OUT_OF_LINE __attribute__((noipa))

#ifdef __x86_64__
OUT_OF_LINE int difference(int a, int b)
{
  asm("subl %2, %0" : "=r"(a) : "0"(a), "r"(b));
  return a;
}

OUT_OF_LINE long scaled(long base, long index)
{
  long sum;
  asm("leaq %c3(%1,%2,4), %0" : "=r"(sum) : "r"(base), "r"(index), "i"(12));
  return sum;
}

OUT_OF_LINE unsigned digits(unsigned n, unsigned base)
{
  unsigned quotient, rest;
  asm("divl %4" : "=a"(quotient), "=d"(rest) : "0"(n), "1"(0u), "r"(base));
  return 100 * quotient + rest;
}

OUT_OF_LINE int early(int a, int b)
{
  int result;
  asm("movl $1, %0; addl %1, %0; subl %2, %0" : "=&r"(result) : "r"(a + 1), "r"(b * 3));
  return result;
}

OUT_OF_LINE long scratch(long a, long b, long c, long d)
{
  asm("movq %1, %%rcx; movq %0, %%rdx; leaq (%%rcx,%%rdx,2), %0" : "+r"(a) : "r"(b) : "rcx", "rdx");
  return a + 10 * c + 100 * d;
}

OUT_OF_LINE int through_pointer(int *p, int value)
{
  int before = *p;
  asm volatile("movl %1, (%0)" : : "r"(p), "r"(value) : "memory");
  return *p - before;
}

OUT_OF_LINE void copy_sum(int *to, const int *a, const int *b)
{
  asm("movl %1, %%eax; subl %2, %%eax; movl %%eax, %0" : "=m"(*to) : "m"(*a), "m"(*b) : "eax");
}

OUT_OF_LINE void exchange(int *p, int value)
{
  asm volatile("xchgl %0, (%1)" : "+r"(value) : "r"(p));
}

OUT_OF_LINE void fill(char *to, int byte, unsigned long count)
{
  asm volatile("rep stosb" : "+D"(to), "+c"(count) : "a"(byte) : "memory");
}

OUT_OF_LINE double ratio(double x, double y)
{
  asm("divsd %1, %0" : "+x"(x) : "x"(y));
  return x;
}

OUT_OF_LINE unsigned rotated_sum(const unsigned *items, int count)
{
  unsigned sum = 0;
  for (int i = 0; i < count; i++)
    asm("roll %2, %0; addl %1, %0" : "+r"(sum) : "r"(items[i]), "I"(4));
  return sum;
}

OUT_OF_LINE int is_below(int a, int b)
{
  asm goto("cmpl %1, %0; jl %l2" : : "r"(a), "r"(b) : "cc" : below);
  return 0;
below:
  return 1;
}

int main(void)
{
  int cell = 5, other = 2, result = 0;
  char text[16] = "abcdefg";
  unsigned items[] = {1, 2, 3};
  int wrong = difference(9, 4) != 5 || scaled(100, 3) != 124 || digits(47, 10) != 407;
  wrong |= early(10, 2) != 6 || scratch(1, 2, 3, 4) != 434 || through_pointer(&cell, 12) != 7;
  copy_sum(&result, &cell, &other);
  exchange(&other, 8);
  fill(text, 'x', 3);
  wrong |= result != 10 || other != 8 || __builtin_strcmp(text, "xxxdefg") != 0;
  return wrong || ratio(3, 4) != 0.75 || rotated_sum(items, 3) != 0x123 || !is_below(2, 3) ||
         is_below(3, 3);
}
#else
int main(void) { return 0; }
#endif
