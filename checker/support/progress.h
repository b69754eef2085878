/* A progress bar on standard error, if that is a terminal. */
#ifndef CHECKER_SUPPORT_PROGRESS_H
#define CHECKER_SUPPORT_PROGRESS_H

#include <stdbool.h>

/* Set `total`, and perhaps `patience`, and leave the rest zero. */
typedef struct {
  long total, done;
  long skipped;    /* Done earlier, and so no guide to the time that is left. */
  double patience; /* The seconds before it first shows. */
  double started, drawn;
  bool is_shown;
} Progress;

void progress_draw(Progress *progress);
/* To be called before anything else is printed. */
void progress_erase(Progress *progress);

#endif
