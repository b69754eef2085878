#include "checker/support/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { WIDTH = 30 };
static const double SECONDS_BETWEEN_DRAWINGS = 0.1;

void progress_draw(Progress *progress) {
  struct timespec clock;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  double now = (double)clock.tv_sec + (double)clock.tv_nsec / 1e9;
  progress->started = progress->started ? progress->started : now;
  long finished = progress->done + progress->skipped;
  if ((progress->is_shown && now - progress->drawn < SECONDS_BETWEEN_DRAWINGS) ||
      now - progress->started < progress->patience || finished > progress->total ||
      !progress->total || !isatty(STDERR_FILENO))
    return;
  int filled = (int)(WIDTH * finished / progress->total);
  fprintf(stderr, "\r[%.*s%*s] %3ld%% %ld/%ld pairs", filled, "##############################",
          WIDTH - filled, "", 100 * finished / progress->total, finished, progress->total);
  if (progress->done) {
    long left = (long)((now - progress->started) * (double)(progress->total - finished) /
                       (double)progress->done);
    fprintf(stderr, ", %ld:%02ld left", left / 60, left % 60);
  }
  fputs("\033[K", stderr);
  progress->drawn = now;
  progress->is_shown = true;
}

void progress_erase(Progress *progress) {
  if (progress->is_shown)
    fputs("\r\033[K", stderr);
  progress->is_shown = false;
}
