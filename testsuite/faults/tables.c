/* Exits with 0 unless it is miscompiled. Every element of each table is read. */
#define OUT_OF_LINE __attribute__((noipa))

static const unsigned char days[] = {31, 28, 31, 30, 31, 30};
static const double weights[] = {0.5, 1.5, -2, 4};
static const struct { short low; long high; } ranges[] = {{1, 10}, {20, 300}, {-5, 7}};

OUT_OF_LINE int days_in(int month) { return days[month]; }
OUT_OF_LINE char digit(unsigned n) { return "01234567"[n % 8]; }
OUT_OF_LINE long width(int i) { return ranges[i].high - ranges[i].low; }

OUT_OF_LINE int days_before(int month)
{
  int sum = 0;
  while (month-- > 0)
    sum += days[month];
  return sum;
}

OUT_OF_LINE double polynomial(double x, int degree)
{
  double value = 0;
  for (int i = 0; i <= degree; i++)
    value = value * x + weights[i];
  return value;
}

OUT_OF_LINE int score(int letter)
{
  switch (letter) {
  case 0: return 3;
  case 1: return 14;
  case 2: return 15;
  case 3: return 92;
  case 4: return 65;
  default: return 0;
  }
}

int main(void)
{
  unsigned hash = 0;
  for (int i = 0; i < 8; i++)
    hash = 3 * hash + days_in(i % 6) + digit(i) + width(i % 3) + score(i);
  return hash != 523518 || days_before(6) != 181 || polynomial(2, 3) != 10;
}
