/* A whole program at one stage of its compilation, linked to run with frames.

   The plugin writes {first, last, hooks, builtins}. A stage is a pair (checker/protocol/pair.h)
   that has every function among its bodies, with these fields as well:

   - `main`: the name of that function.
   - `names`: by object, its name in the source.
   - `variables`: by object, {size, contents}: the list [memory, patches] that it starts with.
   - `unsupported`: by object, why that function has no body.
   - `rows`: by linked block, the set of operations in it. */
#ifndef CONFORM_PROGRAM_H
#define CONFORM_PROGRAM_H

#include "checker/program/link.h"
#include "checker/support/json.h"

typedef struct {
  Checker *checker;
  const json_t *stage;
  Arena arena;
  Pair pair;
  Link link;
  const Problem *problem;
  Term *code;    /* The linked program, in the mode of proofs. */
  Table objects; /* Their names, by address. */
} Program;

/* NULL, or why it cannot be linked. */
const char *program_link(Program *program, Checker *checker, const json_t *stage);
/* These two need an oracle for the addresses. The second gives the shared memory at the start. */
void program_find_objects(Program *program);
Term *program_first_memory(const Program *program, Term *background);
Term *program_address(const Program *program, const char *object);
/* The object with this name in the source, or NULL. */
const char *program_object(const Program *program, const char *name);
/* The object at an address, or NULL. */
const char *program_object_at(const Program *program, const Term *address);
/* What `invoke` calls the function that is this object. NULL if it has no body. */
Term *program_routine(const Program *program, const char *object);
void program_free(Program *program);

#endif
