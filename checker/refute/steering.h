/* Moves inputs until two floats that a run compares meet. */
#ifndef CHECKER_REFUTE_STEERING_H
#define CHECKER_REFUTE_STEERING_H

#include "checker/refute/guesses.h"
#include "lctrs-core/evaluate/native.h"

typedef struct {
  Native *native;
  Guesses *guesses;
  InputVector *inputs;        /* Those of the last run. */
  void (*run)(void *context); /* Runs the code on `inputs`. */
  void *context;
} Steering;

/* Chooses a comparison of the last run whose sides have never been equal, and was tried less than
   `most_attempts` times. Gives whether `inputs` now make them equal, or turn their order iteration,
   and keep the equalities that led there. */
bool steering_equalize(const Steering *steering, unsigned most_attempts);

#endif
