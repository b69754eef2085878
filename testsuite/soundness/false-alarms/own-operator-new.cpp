/* flags: -O1
   A new-expression need not call the program's operator. */
void note();
char pool[64];
__attribute__((noinline)) void *operator new(__SIZE_TYPE__) { note(); return pool; }
__attribute__((noinline)) void operator delete(void *) noexcept { note(); }
__attribute__((noinline)) void operator delete(void *, __SIZE_TYPE__) noexcept { note(); }
void f() { delete new int; }
