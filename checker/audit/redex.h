/* The left side of a rewrite, as a term. */
#ifndef CHECKER_AUDIT_REDEX_H
#define CHECKER_AUDIT_REDEX_H

#include "lctrs-core/theory/listener.h"

/* The term is in the arena and in no store, and may have a derived operation. Its sort and width
   follow from the redex alone. */
Term *redex_lay_out(const Terms *terms, Arena *arena, Redex redex);

/* Whether it is one of the two forms that stand for any memory of a kind. */
bool redex_is_partial(Op op, unsigned count);

#endif
