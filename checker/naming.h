/* Addresses in a counterexample, as the source would write them. */
#ifndef CHECKER_NAMING_H
#define CHECKER_NAMING_H

#include "checker/checker.h"

/* The scalar that holds an address or, failing that, the byte. */
typedef struct {
  uint64_t address;
  unsigned size;
  const char *kind;
  char name[256];
} Cell;

Cell naming_cell(const Problem *problem, uint64_t address);
void naming_print_address(FILE *out, const Problem *problem, uint64_t address);
/* The declared object that an address is in, or NULL. */
const json_t *naming_object(const Problem *problem, uint64_t address);
/* Whether a number is near the start of a region, and so is likely to be an address. */
bool naming_is_address(uint64_t number);

#endif
