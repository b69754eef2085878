/* Straight-line code and short loops that the vectorizer rewrites. */
/* { dg-options "-O3 -mavx2 -fno-math-errno -fno-trapping-math -fno-vect-cost-model" } */
#include "after.h"

typedef int four __attribute__((vector_size(16)));
unsigned char bytes[16], more[16], means[16];
double reals[4], roots[4];
int table[64], indices[4], found[4];

/* { dg-verdict averages proved slp } */
void averages(void)
{
#pragma GCC unroll 16
  for (int i = 0; i < 16; i++) means[i] = (bytes[i] + more[i] + 1) >> 1;
}
/* { dg-verdict square_roots proved slp } */
void square_roots(void)
{
#pragma GCC unroll 4
  for (int i = 0; i < 4; i++) roots[i] = __builtin_floor(__builtin_sqrt(reals[i]));
}
/* { dg-verdict gathered proved } */
int gathered(four i, four m)
{
  i &= 63;
  return EITHER(__builtin_ia32_gathersiv4si(i, table, i, m, 4)[2], m[2] < 0 ? table[i[2]] : i[2]);
}
