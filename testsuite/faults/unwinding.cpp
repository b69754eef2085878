// Exits with 0 unless it is miscompiled. Each call throws in some run, and each cleanup leaves a mark.
#define OUT_OF_LINE __attribute__((noipa))

unsigned trail;
int countdown;

struct Mark {
  unsigned digit;
  ~Mark() { trail = 10 * trail + digit; }
};

struct Source {
  virtual int next() { return countdown-- ? 1 : throw 'x'; }
};

OUT_OF_LINE void step()
{
  if (countdown-- == 0)
    throw 5;
}

OUT_OF_LINE void fail(int kind)
{
  if (kind == 0)
    throw 7;
  if (kind == 1)
    throw 'c';
  throw 1.5;
}

OUT_OF_LINE void nested()
{
  Mark outer = {1};
  step();
  Mark middle = {2};
  step();
  Mark inner = {3};
  step();
}

OUT_OF_LINE int sorted(int kind)
{
  try {
    fail(kind);
  } catch (int number) {
    return number;
  } catch (char) {
    return 20;
  } catch (...) {
    return 30;
  }
  return 0;
}

OUT_OF_LINE int drained(Source *source)
{
  int count = 0;
  try {
    for (Mark mark = {4};;)
      count += source->next();
  } catch (char) {
  }
  return count;
}

OUT_OF_LINE unsigned trail_after(int steps)
{
  trail = 0;
  countdown = steps;
  try {
    nested();
  } catch (int number) {
    Mark caught = {(unsigned)number};
  }
  return trail;
}

int main()
{
  if (trail_after(0) != 15 || trail_after(1) != 215 || trail_after(2) != 3215 || trail_after(3) != 321)
    return 1;
  Source source;
  countdown = 3;
  return sorted(0) != 7 || sorted(1) != 20 || sorted(2) != 30 || drained(&source) != 3 || trail != 3214;
}
