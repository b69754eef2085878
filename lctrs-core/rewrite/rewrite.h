/* Unification with rules, normalisation by axioms, and derivatives. */
#ifndef LCTRS_REWRITE_H
#define LCTRS_REWRITE_H

#include "lctrs-core/rewrite/rule.h"
#include "limits/limits.h"

/* unify.c */

/* The state of applying one rule to one term. */
typedef struct {
  Term *constraint; /* The rule applies exactly when this holds. */
  Term *blocker;    /* A subterm whose constructor is unknown, which leaves the result open. */
  Term *slots[MAX_RULE_VARIABLES];
} Unifier;

void unifier_start(Terms *terms, Unifier *unifier, const Rule *rule);
/* False when no instance of the term is an instance of the pattern. */
bool unify(Terms *terms, Unifier *unifier, const Expr *pattern, Term *term);

/* evaluate.c */

Term *rewrite_evaluate(Terms *terms, const Expr *expr, Term *const *slots);
/* The normal form of any symbol applied to normal forms. */
Term *rewrite_apply(Terms *terms, const Symbol *symbol, unsigned count, Term *const *args);
/* Evaluates a `where` or an `if`. False when the rule does not apply. */
bool rewrite_clause(Terms *terms, Unifier *unifier, const Clause *clause);

typedef struct {
  Term *term, *condition;
} Case;
typedef VECTOR(Case) CaseVector;

/* Unfolds an axiomatized application once, into exclusive cases that need not cover everything.
   False when its axioms cannot be unified with it. */
bool rewrite_unfold(Terms *terms, Term *application, CaseVector *cases);

/* memo.c */

enum { MAX_READINGS = 64 };

/* What an application has read from its maps so far. */
typedef struct Recording {
  Term *application; /* With variables for the maps. */
  unsigned map_count, count;
  const Term *maps[MAP_VARIABLES];
  Term *keys[2 * MAX_READINGS], *values[MAX_READINGS + 2];
} Recording;

/* The result of an application with maps, if it is known. Otherwise this may set terms->recording,
   and then memo_finish is due. */
Term *memo_start(Terms *terms, Recording *recording, const Symbol *symbol, Term *const *args);
void memo_reading(Terms *terms, const Term *map, Term *key, Term *value);
void memo_finish(Terms *terms, Recording *recording, Term *result);

/* Must see each term that rewriting computes with or brings in, other than by a lookup, by matching
   or by building a constructor. A map among them ends the recording. */
static inline Term *memo_use(Terms *terms, Term *term) {
  if (term->flags & TERM_HAS_MAP)
    terms->recording = NULL;
  return term;
}

/* substitute.c */

/* Replaces the subterms that are keys of `mapping`, all of which contain a variable, and
   normalises. The mapping also collects the results for other subterms. */
Term *rewrite_substitute(Terms *terms, Term *term, Table *mapping);
/* Replaces every occurrence of one subterm. */
Term *rewrite_replace(Terms *terms, Term *term, Term *from, Term *to);
/* The same symbol on other arguments, normalised. */
Term *rewrite_rebuild(Terms *terms, Term *term, Term *const *args);
/* Appends the variables of a term that `seen` does not hold yet, and adds its subterms there. */
void rewrite_variables(Term *term, Table *seen, TermVector *variables);

/* derivative.c */

/* A `requires` clause: if `condition` is false, the step ends in a fault. */
typedef struct {
  Term *condition, *reason;
} Requirement;

typedef struct {
  const Rule *rule;
  Term *configuration, *condition;
  unsigned first_requirement, end_requirement;
} Successor;

/* The last value that a step labelled, what took its place, and how many there were. */
typedef struct {
  Term *label, *value, *answer;
  unsigned count;
} Labelling;

/* Set `language` and leave the rest zero. One can serve many steps. */
typedef struct {
  Language language;
  /* Sees each value that a rule labels with `as`, and returns an equal one to use. May be NULL. */
  Term *(*labelled)(void *context, Term *label, Term *value);
  void *context;
  Term *fresh_prefix; /* Keeps the free variables of two users apart. */
  unsigned fresh_count;
  Labelling labelling;

  VECTOR(Successor) successors;
  VECTOR(Requirement) requirements;
  Term *point;   /* The control point reached, in place of successors. */
  Term *blocker; /* Unification was incomplete at this subterm, so successors may be missing. */
} Derivative;

/* Computes all one-step successors of a configuration. With `stop_at_point`, a configuration at a
   control point is only reported as such. */
void derivative_compute(Terms *terms, Derivative *derivative, Term *configuration,
                        bool stop_at_point);
/* Outside a refinement, a rule applies when its condition and its requirements hold. */
Term *derivative_guard(Terms *terms, const Derivative *derivative, const Successor *successor);
/* Whether this is one of its free variables, and if so how many it made before. */
bool derivative_made(const Derivative *derivative, const Term *variable, unsigned *number);
void derivative_free(Derivative *derivative);

#endif
