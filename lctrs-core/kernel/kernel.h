/* The proof system, in the style of LCF. docs/proofs.md says why each rule is sound.

   There is one sequent, G, B |- P < Q if phi. P and Q are sets of branches, and phi is a list of
   hypotheses. A Theorem says that the goal of a query holds if one such sequent does, and some
   obligations. Each rule takes a Theorem and returns another, in which the sequent is simpler. The
   first stays valid, so a tactic can go back to it.

   A rule whose side condition fails returns a Theorem with a flaw, and so does every rule that is
   applied to that. Such a Theorem says nothing. */
#ifndef LCTRS_KERNEL_KERNEL_H
#define LCTRS_KERNEL_KERNEL_H

#include "lctrs-core/entail/context.h"
#include "lctrs-core/query/query.h"
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/term/list.h"

typedef struct Theorem Theorem;

/* A set of the query's loops, by their numbers. */
__extension__ typedef unsigned __int128 Scope __attribute__((aligned(8)));

/* A constrained term that one side reaches. A rule accepts only those of its Theorem. */
typedef struct {
  Term *configuration;
  const Path *path;
  Scope scope;   /* On the left, the loops that some of its instances have entered. */
  Scope inside;  /* Those that all have entered, */
  Scope guarded; /* and have taken a step in. */
  int side;
  bool has_stepped, is_terminal;
} Branch;
typedef VECTOR(const Branch *) BranchVector;

typedef enum {
  /* Hypotheses. */
  CLAIM_REQUIRED, /* By a step of the left side. */
  CLAIM_DERIVED,
  CLAIM_PROVED, /* It was an obligation before. */
  /* Obligations. A Theorem in which only the first two kinds are open is partial. */
  CLAIM_DEFINED, /* Required by a step of the right side. The subject is the reason. */
  CLAIM_ENDS,
  CLAIM_INFEASIBLE,
  CLAIM_BASE,
  CLAIM_EQUAL,     /* What is put for a term or a path is as good. */
  CLAIM_LEMMA,     /* The subject is the term that is rewritten. */
  CLAIM_INVARIANT, /* The subject is the invariant. */
  CLAIM_POSITION,  /* The subject is the position. */
  CLAIM_LOCKSTEP,
  CLAIM_AUXILIARY,
} ClaimKind;

/* A formula that holds on a path. It takes effect once the loops of its scope are established. The
   other fields only tell a tactic where it comes from. */
typedef struct {
  ClaimKind kind;
  const Path *path;
  Term *formula;
  Scope scope;
  Term *subject;
  unsigned loop;
  int side;
} Claim;

typedef struct {
  const Claim *claim;
  const List *hypotheses; /* Those that were in effect before it. */
  unsigned number;        /* Later obligations have higher ones. */
} Obligation;

typedef struct {
  const char *reason;
  Term *subject;       /* May be NULL. */
  bool is_about_order; /* The branches are still what the certificate describes. */
} Flaw;

typedef enum { CONCLUDES_NOTHING, CONCLUDES_PARTIALLY, CONCLUDES_CLAIM } Conclusion;

/* theorem.c */

/* The Theorem that formula number `formula` of G follows from itself. It keeps a copy of the query.
   Sets the two branches, to NULL if the constraint is plainly false. */
const Theorem *theorem_start(const Query *query, unsigned formula, Solver *solver,
                             const Branch *branches[SIDES]);
/* Frees all that comes from one start. */
void theorem_free(const Theorem *theorem);
/* What a Theorem, which may be NULL, shows of the goals of a query. Every verdict comes from here.
 */
Conclusion theorem_conclusion(const Theorem *theorem, const Query *claim);
/* Lists of Claim, Obligation and Flaw, with the newest first. */
const List *theorem_claims(const Theorem *theorem);
const List *theorem_obligations(const Theorem *theorem);
const List *theorem_flaws(const Theorem *theorem);
/* A list of the left branches that Base was given in a refinement. If the Theorem concludes
   anything, each defined run of the left side that ends does so in an instance of one. */
const List *theorem_ends(const Theorem *theorem);

/* variables.c */

/* The loops whose variables occur in a term. A variable that nothing declares counts for all. */
Scope theorem_mentions(const Theorem *theorem, const Term *term);
/* The term with the values of entry variables in their place. */
Term *theorem_bind(const Theorem *theorem, Term *term);

/* axiom.c */

/* Removes a left branch, and owes that it has no instance. */
const Theorem *rule_axiom(const Theorem *from, const Branch *left);
/* Removes an obligation if entailment shows it, and otherwise returns `from`. */
const Theorem *rule_discharge(const Theorem *from, const Obligation *obligation,
                              AbstractionLevel most);
/* Whether a new obligation would be discharged. The answer is remembered. */
bool theorem_entails(const Theorem *theorem, const Path *path, Term *formula,
                     AbstractionLevel most);
void theorem_set_effort(const Theorem *theorem, unsigned effort);

/* step.c */

/* Set the fields above `point`, and free `successors`. One can serve many steps. */
typedef struct {
  bool stops_at_point; /* A branch at a control point is left as it is. */
  bool is_lazy;        /* In a simulation, successors that are infeasible may be kept. */
  unsigned most;       /* In a refinement, it may take up to so many steps at once. */
  /* Sees each value that a rule labels, and returns one to use, as for rule_replace. Or NULL. */
  Term *(*propose)(void *context, Term *label, Term *value);
  void *context;

  Term *point;
  unsigned taken;
  Term *latest; /* The configuration that is stepped from, or was last. */
  BranchVector
      successors; /* The instances that have none make a terminal branch, which is first. */
} Step;

const Theorem *rule_step(const Theorem *from, const Branch *branch, Step *step);

/* Each rule from here on sets the branch that it makes, to NULL if that has no instance. */

/* base.c: these take off a left branch the instances that they settle, and set *left to the rest.
 */

/* In a refinement, each partner owes a base case. In a simulation, `partners` is NULL. */
const Theorem *rule_base(const Theorem *from, const Branch **left, const BranchVector *partners);
/* Circ and Wait for the formulas of a simulation. */
const Theorem *rule_circ(const Theorem *from, const Branch **left);
const Theorem *rule_wait(const Theorem *from, const Branch **left);
/* Makes a Theorem that no longer assumes G from one for each of its formulas, in order. */
const Theorem *rule_coinduction(const Theorem *const *theorems, unsigned count);
const Theorem *rule_equivalence(const Theorem *forwards, const Theorem *backwards);

/* merge.c: joins branches of one side of a refinement. Reorders them. */
const Theorem *rule_merge(const Theorem *from, BranchVector *branches, const Branch **merged);

/* consequence.c */

/* Owes a formula, and makes it a hypothesis. */
const Theorem *rule_cut(const Theorem *from, const Path *path, Term *formula);
/* Leaves in *branch the instances in which the condition holds. */
const Theorem *rule_split(const Theorem *from, const Branch **branch, Term *condition,
                          const Branch **rest);
/* Gives a right branch another path. That owes an equivalence, or else only that it is narrower. */
const Theorem *rule_narrow(const Theorem *from, const Branch **right, const Path *path,
                           bool is_equivalent);
/* Owes that values which differ are equal. Maps may lose keys. */
const Theorem *rule_replace(const Theorem *from, const Branch **branch, Term *configuration);
/* Puts their outcomes for the tests that the path has passed since an ancestor. */
const Theorem *rule_decide_tests(const Theorem *from, const Branch **branch, const Path *since);
/* What makes it safe to go on with `b` in place of `a` on the left, or the reverse on the right:
   equality and, for memories, no fewer readers in `b`. */
Term *consequence_covers(Terms *terms, Term *a, Term *b);

/* rewriting.c: owes an equation on the branch, and rewrites with it. `loop` is for the Claim. */
const Theorem *rule_rewrite(const Theorem *from, const Branch **branch, RewriteLemma lemma,
                            unsigned loop);

/* circ.c: Circ for the loops of a refinement, in the order in which each loop needs them.
   From here on, `number` is that of a loop of the query. */

/* Replaces a branch by the head, which stands for every iteration. The left side goes first. */
const Theorem *rule_enter(const Theorem *from, unsigned number, const Branch **branch);
/* Owes that the sides enter as the circularity says. Claims in its scope then take effect. */
const Theorem *rule_establish(const Theorem *from, unsigned number);
/* Removes the branch, which may be NULL, with which a side is back at the head. */
const Theorem *rule_return(const Theorem *from, unsigned number, int side, const Branch *back);
/* Owes that they come back as it says. With `widens`, also that the counter does not wrap. */
const Theorem *rule_induct(const Theorem *from, unsigned number, bool widens);
/* Instead of all that, owes that the loop is never entered. */
const Theorem *rule_unreached(const Theorem *from, unsigned number);

/* wait.c: the right side waits for a loop of the left alone. Owes that the measure, which may be
   NULL, falls. The loop's variables then stand for its last iteration. */
const Theorem *rule_wait_for_loop(const Theorem *from, unsigned number, Term *measure);

/* ghost.c */

/* Names each number that is a function of the counter, and owes that the counter does not wrap. */
const Theorem *rule_ghost(const Theorem *from, unsigned number);
/* What rule_induct owes if it widens. */
Term *ghost_widens(Terms *terms, Term *counter);

/* doomed.c: the left side is defined in every iteration that it gets to. */

const Theorem *rule_doomed_first(const Theorem *from, unsigned number);
/* Like Wait, for any loop whose variables no open obligation of definedness mentions. */
const Theorem *rule_doomed_last(const Theorem *from, unsigned number, Term *measure);
/* A condition is false, since under it the loop gets to an iteration that breaks a requirement. */
const Theorem *rule_doomed_at(const Theorem *from, unsigned number, Term *condition,
                              Term *iteration, const Claim *requirement);

#endif
