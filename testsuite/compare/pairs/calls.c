/* Calls, a string and a static counter. The twin has another string from the sixth value on. */
extern void report(const char *what, int value);
static int errors;

int f(const int *values, int n)
{
#if OLD
  for (int i = 0; i < n; i++)
    if (values[i] < 0) {
      errors++;
      report("negative", values[i]);
    }
#else
  for (int k = 0; k < n; k++) {
    int value = values[k];
    if (value >= 0)
      continue;
    errors++;
    report(WRONG && k > 4 ? "Negative" : "negative", value);
  }
#endif
  return errors;
}
