/* Other ways to run through the same control points. */
#ifndef LCTRS_QUERY_ORDER_H
#define LCTRS_QUERY_ORDER_H

#include "lctrs-core/term/term.h"

/* Appends the loops of an order, at any depth. */
void order_loops(Term *order, TermVector *loops);
unsigned order_count_loops(const Term *order);
bool order_is_innermost(const Term *loop);
/* Appends the items of a list, `times` times over, without the ordinal of a loop. */
void order_repeat(const Term *loop, unsigned times, TermVector *items);
/* Whether no inner loop comes before the point. */
bool order_can_turn(const Term *loop, const Term *head);
/* [a, [h, x, y]] becomes [a, h, [x, y, h]] when x is to be the head in place of h. */
Term *order_turn(Terms *terms, Term *order, const Term *old_head, const Term *head);
/* [a, [h, x]] becomes [a, h, x, [h, x]]. A loop with others in it stays as it is, and so does one
   that lacks the ordinal, if that is given. */
Term *order_peel(Terms *terms, Term *order, const Term *head, const Term *ordinal);

#endif
