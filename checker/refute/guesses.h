/* Made-up values for inputs. They depend on nothing but the seed. */
#ifndef CHECKER_REFUTE_GUESSES_H
#define CHECKER_REFUTE_GUESSES_H

#include "checker/program/problem.h"

typedef enum {
  STYLE_MIXED,
  STYLE_TINY,
  STYLE_SIGNED,
  STYLE_POSITIVE,
  STYLE_RANDOM,
  STYLE_FLOATS,
  STYLE_EXTREME,
  STYLE_ZERO,
  STYLES
} Style;

/* Zeroed, it is ready to use. */
typedef struct {
  uint64_t state;
  VECTOR(uint64_t) constants; /* Those of the changed code. */
} Guesses;

void guesses_read_constants(Guesses *guesses, const Problem *problem);
/* Less than `count`. */
unsigned guesses_pick(Guesses *guesses, unsigned count);
/* The bits of a double if `size` is 8, and otherwise of a float. */
uint64_t guesses_float(unsigned size, double wide);
double guesses_from_float(unsigned size, uint64_t bits);
/* The word at `offset` of an x87 float that is of moderate size and well encoded. */
uint64_t guesses_extended(uint64_t offset, uint64_t hash);
/* A value of `size` bytes, made from `hash`. */
uint64_t guesses_value(const Guesses *guesses, Style style, unsigned size, uint64_t hash);

#endif
