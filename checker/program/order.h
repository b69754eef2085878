/* The order in which the blocks of a program are executed. */
#ifndef CHECKER_PROGRAM_ORDER_H
#define CHECKER_PROGRAM_ORDER_H

#include "lctrs-core/term/term.h"

/* The blocks as a query's order, with loops nested. */
Term *order_blocks(Terms *terms, Term *program, const Symbol *jump);

#endif
