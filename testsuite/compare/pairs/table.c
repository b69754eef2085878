/* A switch against a table. One entry of the twin's is wrong. */
int f(unsigned month)
{
#if OLD
  switch (month) {
  case 1: return 28;
  case 3: case 5: case 8: case 10: return 30;
  default: return month < 12 ? 31 : -1;
  }
#else
  static const char days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30 + WRONG, 31};
  return month < sizeof days ? days[month] : -1;
#endif
}
