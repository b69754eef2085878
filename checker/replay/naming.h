/* Addresses in a counterexample, as the source would write them. */
#ifndef CHECKER_REPLAY_NAMING_H
#define CHECKER_REPLAY_NAMING_H

#include "checker/program/problem.h"

/* A block that is named after a pointer to it, or an object. */
typedef struct {
  uint64_t region;
  const char *name;
  const Layout *layout;
  const Layout *whole; /* The outermost layout, in which records have their numbers. */
} NamedRegion;

/* Set the first field, and free the second. */
typedef struct {
  const Problem *problem;
  VECTOR(NamedRegion) blocks; /* Those that no parameter points to. */
} Naming;

/* The scalar that holds an address or, failing that, the byte. */
typedef struct {
  uint64_t address;
  unsigned size;
  ValueKind kind;
  const Layout *target, *whole; /* What it points to, and the layout of which that is a part. */
  char name[256];
} Cell;

Cell naming_cell(const Naming *naming, uint64_t address);
void naming_print_address(FILE *out, const Naming *naming, uint64_t address);
/* Names a block after a pointer to its start. False if it has a name, or this is no such pointer.
 */
bool naming_add_block(Naming *naming, uint64_t address, const Cell *pointer);
/* The declared object that an address is in, or NULL. */
const Object *naming_object(const Problem *problem, uint64_t address);
/* Up to 8 bytes as the program starts with them, or 0. */
uint64_t naming_initial(const Problem *problem, uint64_t address, unsigned size);
/* The parameter whose block an address is in, or NULL. */
const Parameter *naming_parameter(const Problem *problem, uint64_t address);
/* Whether a number is near the start of a region, and so is likely to be an address. */
bool naming_is_address(const Problem *problem, uint64_t number);
/* Where a pointer argument points if it has a block to itself. */
uint64_t naming_argument_start(const Problem *problem, unsigned index);

/* The address of a local or of a named constant means nothing in itself. */
typedef enum { PLACED_ELSEWHERE, PLACED_FIRMLY, PLACED_FREELY } Placement;

Placement naming_placement(const Problem *problem, uint64_t address);

#endif
