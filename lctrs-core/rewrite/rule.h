/* Constrained rewrite rules, axioms, and the semantics made of them. */
#ifndef LCTRS_RULE_H
#define LCTRS_RULE_H

#include "lctrs-core/term/term.h"
#include "limits/limits.h"

typedef enum { EXPR_TERM, EXPR_SLOT, EXPR_APPLY } ExprKind;

/* A side of a rule: a term whose variables are numbered slots. */
typedef struct Expr {
  ExprKind kind;
  unsigned slot, width, arity;
  const Sort *sort;
  Term *term; /* Of a slot: the variable that it stands for. */
  const Symbol *symbol;
  const struct Expr *args;
} Expr;

typedef enum { CLAUSE_WHERE, CLAUSE_IF, CLAUSE_REQUIRES } ClauseKind;

/* where PATTERN = VALUE [as LABEL], if VALUE, or requires VALUE. */
typedef struct {
  ClauseKind kind;
  bool labelled;
  Expr pattern, value, label;
} Clause;

typedef struct Rule {
  const char *name;
  Expr left, right;
  const Clause *clauses;
  unsigned clause_count, slot_count;
  unsigned parameter_count; /* Of the semantics that declares it. They are its first slots. */
  const Expr *point;        /* Names the control point at which the rule applies, or is NULL. */
  const Expr *free;         /* The slots that only the right side mentions. */
  unsigned free_count;
} Rule;

typedef struct RuleSet {
  VECTOR(const Rule *) rules;
  const struct Decision *automaton; /* Compiled on first use. */
  bool gives_maps;                  /* So its results are not worth recording. */
} RuleSet;

typedef struct {
  const char *name;
  RuleSet rules;
  unsigned parameter_count;
  Term *parameters[MAX_PARAMETERS];
} Semantics;

/* A semantics with values for its parameters. */
typedef struct {
  Semantics *semantics;
  Term *arguments[MAX_PARAMETERS];
} Language;

/* automaton.c: the rules that may unify with a term, in order, ending with NULL. The term is given
   by its root symbol and arguments. */
const Rule *const *rules_candidates(Terms *terms, RuleSet *set, const Symbol *symbol,
                                    Term *const *args);

#endif
