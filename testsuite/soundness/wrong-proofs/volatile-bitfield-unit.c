/* flags: -fno-strict-aliasing -fstrict-volatile-bitfields
   Model-labelled. The old read is one byte wide, and the new one four. */
#ifdef NEW
#define V(old, ...) __VA_ARGS__
#else
#define V(old, ...) old
#endif

struct S {
  unsigned a : 8;
  unsigned b : 24;
};
int f(struct S *p) {
  return V(*(volatile unsigned char *)p, ((volatile struct S *)p)->a);
}
