/* flags: -O3
   The range that GCC records for count does not hold where is_single is set. */
void visit(int);
void f(int count, int is_single)
{
  if (is_single) count = 1;
  if (count <= 0) __builtin_unreachable();
  for (int i = 0; i < count; i++) visit(i);
}
