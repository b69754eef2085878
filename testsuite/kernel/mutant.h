/* Comes before each file of the kernel in `make mutants`. It switches off the side condition whose
   name, FILE:LINE:NUMBER, is in EQUIVCHECK_MUTANT. */
#ifndef TESTSUITE_KERNEL_MUTANT_H
#define TESTSUITE_KERNEL_MUTANT_H

#include "lctrs-core/kernel/sequent.h"

#include <string.h>

static inline bool mutant_is(const char *name) {
  const char *chosen = getenv("EQUIVCHECK_MUTANT");
  return chosen && strcmp(chosen, name) == 0;
}

#define MUTANT_TEXT(token) #token
#define MUTANT_NAME(line, number) "mutant " __FILE__ ":" MUTANT_TEXT(line) ":" MUTANT_TEXT(number)
#define MUTANT mutant_is(MUTANT_NAME(__LINE__, __COUNTER__))

#define sequent_require(theorem, condition, ...)                                                   \
  sequent_require(theorem, MUTANT || (condition), __VA_ARGS__)
#define sequent_owe(...) (MUTANT ? (void)0 : sequent_owe(__VA_ARGS__))
#define side_condition(...) (MUTANT || (__VA_ARGS__))
#define side_formula(terms, ...) (MUTANT ? (terms)->yes : (__VA_ARGS__))

#endif
