/* Linked into a program that scripts/faults runs, so that a fault cannot make it run for long. The
   limit is on processor time, which does not depend on how busy the machine is. */
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

__attribute__((constructor(101))) static void set_limits(void) {
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  setrlimit(RLIMIT_AS, &(struct rlimit){1 << 30, 1 << 30});
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){1 << 24, 1 << 24});
  setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_usec = 1000 * MILLISECONDS}, 0);
  alarm(10);
}
