/* Every rewrite of the simplifier has a name, and is told to the store's listener if it has one. So
   is every entailment that the decision procedure concludes. A listener only watches. */
#ifndef LCTRS_THEORY_LISTENER_H
#define LCTRS_THEORY_LISTENER_H

#include "lctrs-core/term/term.h"

/* An operation that has not been simplified, with the arguments that theory_apply takes. Two forms
   with fewer arguments stand for any memory that is like a given one in part: read(memory, class)
   in the bytes that the class may read, and write(memory, address, size) outside that range. */
typedef struct {
  Op op;
  unsigned count;
  Term *const *args;
} Redex;

/* A formula that holds wherever its guard does. */
typedef struct {
  Term *guard, *formula;
} Hypothesis;

typedef struct Listener {
  /* These two come in pairs. The pairs between them are the rewrites that built `result`, which is
     NULL if the rewrite did not apply after all. */
  void (*begin_rewrite)(struct Listener *listener);
  void (*end_rewrite)(struct Listener *listener, const char *name, Redex redex, Term *result);
  void (*entailment)(struct Listener *listener, unsigned count, const Hypothesis *hypotheses,
                     Term *goal);
} Listener;

__attribute__((cold)) void listener_begin(Terms *terms);
/* Gives `result`. */
__attribute__((cold)) Term *listener_end(Terms *terms, const char *name, const Redex *redex,
                                         Term *result);

#define REDEX_OF(op, count, args) (&(Redex){op, count, args})
#define REDEX(op, ...)                                                                             \
  REDEX_OF(op, sizeof((Term *[]){__VA_ARGS__}) / sizeof(Term *), ((Term *[]){__VA_ARGS__}))

/* Evaluates `result` once, and gives it. With no listener, the redex is not evaluated, and a tail
   call stays one. */
#define REWRITE(terms, name, redex, result)                                                        \
  (__builtin_expect((terms)->listener != NULL, 0)                                                  \
       ? (listener_begin(terms), listener_end(terms, name, redex, result))                         \
       : (result))

#endif
