/* A search must give up before the stores of one run fill the worker's memory.
   { dg-options "-O1 -fplugin-arg-equivcheck-effort=4" }
   { dg-verdict many_stores "unknown the new code may be undefined" } */
#include "after.h"

enum { CELLS = 1 << 24 };
long cells[CELLS];
int a, b;

int many_stores(void)
{
  for (int i = 0; i < CELLS; i += 4)
    cells[i] = cells[i + 1] = cells[i + 2] = cells[i + 3] = i + 1;
  return EITHER((int)((unsigned)a + b), a + b);
}
