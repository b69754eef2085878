/* What a Theorem is made of. Only the kernel includes this. */
#ifndef LCTRS_KERNEL_SEQUENT_H
#define LCTRS_KERNEL_SEQUENT_H

#include "lctrs-core/constrained/stepper.h"
#include "lctrs-core/kernel/kernel.h"
#include "lctrs-core/theory/theory.h"

/* What all Theorems from one start share. The query never changes, and the rest are caches and
   supplies of names. */
typedef struct {
  Arena arena;
  Terms *terms;
  Solver *solver;
  Query query; /* G and B. */
  unsigned formula;
  Term *parameters;
  Term *given;  /* The reason of a requirement that is true of the world, and so is never owed. */
  Table owners; /* The loop of each variable, and the variable that each binding declares. */

  Stepper steppers[SIDES];
  Context context;
  const List *indexed; /* The hypotheses that are in `context`. */
  Table mentions, recurrences;
  unsigned obligations;
  struct {
    Scope loops;
    const List *progress, *claimed;
    Table lemmas, results;
  } rewriting;
} Derivation;

/* How far Circ has got with a loop. */
typedef struct {
  unsigned number;
  Scope self;
  const Circularity *circularity;
  const Branch *entries[SIDES], *backs[SIDES];
  bool is_inductive;
} Progress;

struct Theorem {
  Derivation *derivation;
  const List *branches[SIDES]; /* P and Q. */
  const List *hypotheses;      /* phi: the claims that have taken effect. */
  const List *claims, *obligations, *flaws, *ends;
  const struct Loops *loops;
  bool assumes_formulas, holds_both_ways;
};

typedef struct Loops {
  Scope open;             /* Entered, and not yet justified. */
  Scope established;      /* Their variables stand for an iteration that both sides get to, */
  Scope ended;            /* and for these it is the last. */
  Scope iterating[SIDES]; /* Entered, and not back yet. */
  const List *progress;   /* The newest Progress of a loop counts. */
  const List *bindings;   /* Each is a Binding with an entry variable as its `position`. */
  const List *claimed;    /* The rewrite lemmas whose equations have been claimed. */
} Loops;

#define SEQUENT_KEEP(theorem, value)                                                               \
  arena_copy(&(theorem)->derivation->arena, &(value), sizeof(value))

/* Every side condition goes through one of these four, which is how `make mutants` finds them. */

/* Gives the Theorem a flaw unless the condition holds, and returns the condition. */
bool sequent_require(Theorem *theorem, bool condition, Flaw flaw);
void sequent_owe(Theorem *theorem, Claim claim);
static inline bool side_condition(bool condition) {
  return condition;
}
static inline Term *side_formula(const Terms *terms, Term *formula) {
  (void)terms;
  return formula;
}

/* sequent.c: these change a Theorem that no tactic has seen yet. */

/* Gives it a flaw because the certificate is malformed. */
void sequent_refuse(Theorem *theorem, const char *reason, Term *subject);
Theorem *sequent_copy(const Theorem *from);
Loops *sequent_change_loops(Theorem *theorem);
void sequent_push(Theorem *theorem, const List **list, const void *item);
void sequent_assume(Theorem *theorem, Claim claim);
/* Lets the claims take effect that have waited for a loop. */
void sequent_establish(Theorem *theorem, Scope loop);
/* NULL if it has no path. */
const Branch *sequent_add(Theorem *theorem, Branch branch);

/* theorem.c */

void theorem_take(Theorem *theorem, const Branch *branch);
void theorem_require_refinement(Theorem *theorem);
/* Whether only formulas of G and obligations are left to show. */
bool theorem_is_derived(const Theorem *theorem);
/* Whether G starts with the goals of the claim, and all else is as in the claim. */
bool theorem_is_about(const Theorem *theorem, const Query *claim);

/* variables.c */

void variables_declare(Theorem *theorem);
/* The variable that a binding declares, or NULL. */
Term *variables_declared_by(const Theorem *theorem, const Binding *binding);
/* Maps entry variables to their values. The caller frees it. */
Table variables_entry_values(const Theorem *theorem);
/* A loop may speak of the query's variables, its own, and those of the loops entered before it. */
void variables_require_scope(Theorem *theorem, const Progress *loop, Term *term);

/* consequence.c: owes that `new` may be put for `old` on a side. */
void consequence_owe(Theorem *theorem, Claim claim, Term *old, Term *new);

/* rewriting.c */

void rewriting_require_lemma(Theorem *theorem, RewriteLemma lemma);
/* Rewrites with the lemmas of the loops that a branch is in. Each is claimed at its first use. */
Term *rewriting_apply(Theorem *theorem, const Branch *branch, Term *term);

/* circ.c */

/* Of a loop that the left side has entered. Otherwise it is NULL, and the Theorem has a flaw. */
const Progress *circ_progress(Theorem *theorem, unsigned loop);
/* Maps entry variables to their values, and the loop's own to what they are in its `entries` or its
   `backs`. The caller frees it. */
Table circ_witnesses(Theorem *theorem, const Progress *loop, const Branch *const *branches);
/* What the circularity says that a side is, under such a mapping. */
Term *circ_instance(Theorem *theorem, const Progress *loop, int side, Table *witnesses);
/* The loops that an iteration may enter on its way back. */
Scope circ_nested(const Progress *loop);

/* ghost.c: lets the witnesses widen the counter before they increase it, and owes that. */
void ghost_widen(Theorem *theorem, const Progress *loop, Table *witnesses);

/* wait.c: owes that the loop ends, and assumes that this is its last iteration. */
void wait_for_end(Theorem *theorem, const Progress *loop, Term *measure);

#endif
