#include "after.h"

struct Guard { ~Guard(); };
void risky();
int global;

/* { dg-verdict cleans_up proved } */
int cleans_up(int x) { Guard guard; risky(); return EITHER(x * 2, x + x); }

/* The two differ only when risky() throws.
   { dg-verdict differs_on_throw "unknown|miscompiled" } */
struct Mark { int value; __attribute__((always_inline)) ~Mark() { global = value; } };
void differs_on_throw() { Mark mark{AFTER}; risky(); mark.value = 0; }

struct First {};
struct Second {};

/* { dg-verdict catches proved }
   { dg-verdict catches proved ehdisp }
   { dg-verdict catches proved resx } */
int catches(int x)
{
  Guard guard;
  try { risky(); } catch (First &) { return EITHER(x * 2, x + x); } catch (Second &) { return 2; }
  return 0;
}
/* { dg-verdict catches_another "unknown|miscompiled" } */
int catches_another()
{
  if (AFTER)
    try { risky(); } catch (First &) { return 1; }
  else
    try { risky(); } catch (Second &) { return 1; }
  return 0;
}

/* { dg-verdict inlines_thrower proved einline } */
static inline __attribute__((always_inline)) void guarded() { Guard guard; risky(); }
int inlines_thrower() { try { guarded(); } catch (First &) { return 1; } return 0; }

/* The handler of a call is that of the body that takes its place.
   { dg-verdict handler_of_body "unknown|miscompiled" } */
static __attribute__((noinline)) void relay() { risky(); }
int handler_of_body() { try { relay(); } catch (...) { return AFTER; } return 0; }

/* GCC may inline a member of a template that is instantiated elsewhere.
   { dg-verdict inlines_external proved einline } */
template <typename T> struct Box { T value; __attribute__((always_inline)) T get() { return value; } };
extern template struct Box<int>;
int inlines_external(Box<int> *box) { return box->get(); }

/* { dg-verdict builds_in_place proved einline } */
struct Owner { int value; Owner(const Owner &); __attribute__((always_inline)) Owner(int x) : value(x) {} };
static inline __attribute__((always_inline)) Owner make(int x) { return Owner(x); }
Owner builds_in_place(int x) { return make(x); }

/* { dg-verdict kept_over_delete unknown } */
int kept_over_delete(long *p) { global = 1; delete[] p; return EITHER(global, 1); }
/* { dg-verdict kept_over_call "unknown|miscompiled" } */
int kept_over_call(long *p) { global = 1; operator delete(p); return EITHER(global, 1); }

/* One virtual call cannot throw, and the other can.
   { dg-verdict virtual_throws miscompiled } */
struct Base { virtual void run(); virtual ~Base(); };
static __attribute__((noinline)) void drop(Base *base) { delete base; }
int virtual_throws(Base *a, Base *b)
{
  int result = 0;
  try { a->run(); } catch (...) { result = EITHER(1, 2); }
  drop(b);
  return result;
}
