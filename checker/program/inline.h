/* Puts callees' bodies in place of their calls. */
#ifndef CHECKER_PROGRAM_INLINE_H
#define CHECKER_PROGRAM_INLINE_H

#include "checker/program/problem.h"

/* The program with the pair's bodies in place of their calls, and with a case for each of its
   targets at a call through a pointer. It is the same term if there are no such calls, and NULL on
   failure. */
Term *inline_calls(const Problem *problem, int side, Term *program);
/* Whether a block of such a program may be one of a body. */
bool inline_is_copy(const char *block);

#endif
