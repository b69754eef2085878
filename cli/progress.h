/* A progress bar on standard error, if that is a terminal. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>

/* Set `total` and leave the rest zero. */
typedef struct {
  long total, done;
  long skipped; /* Done earlier, and so no guide to the time that is left. */
  double started, drawn;
  bool is_shown;
} Progress;

void progress_draw(Progress *progress);
/* To be called before anything else is printed. */
void progress_erase(Progress *progress);

#endif
