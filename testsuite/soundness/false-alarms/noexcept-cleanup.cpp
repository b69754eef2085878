/* flags: -Os
   An exception that leaves a noexcept function becomes a call of std::terminate. */
struct Guard { ~Guard(); };
void risky();
static inline void inner() { Guard guard; risky(); }
void f() noexcept { inner(); }
