/* A tactic that applies whatever rules a script names, and then discharges what it can. A script is
   the `//>` lines of a query. Its commands end with `;`. L and R name the two branches at the
   start, terms are named by `let`, and loops by their numbers.

     step B [B...]             names the successors; with none named, B is the first
     run B                     steps B until it is terminal
     propose B TERM            a step in which TERM is put for each labelled value
     axiom B
     base B [B...]             with these partners; with none, as in a simulation
     finish B B                runs both, and then applies Base and Axiom
     circ B, wait B
     merge B B                 into the first
     split B TERM B            the second gets the rest
     narrow B B                gives the first the path of the second
     replace B TERM, rewrite B TERM TERM, cut B TERM
     enter N B, establish N, return N left|right [B], induct N, widen N, unreached N
     end N [TERM]              Wait for a loop
     ghost N, first N, last N TERM
     at N TERM TERM            Doomed, with the requirement that `pick` chose
     pick                      chooses the newest requirement
     mark, back                goes back to the Theorem and the L of the mark
     start QUERY N             begins another Theorem, for formula N of the query with this number
     coinduct N, equivalence   joins the newest Theorems
     fail                      an error in the terms
     partial                   the claim may be shown in part */
#ifndef TESTSUITE_KERNEL_SCRIPT_H
#define TESTSUITE_KERNEL_SCRIPT_H

#include "lctrs-core/kernel/kernel.h"
#include "lctrs-core/syntax/module.h"

/* The words of a script, each as an Id. `;` is one. */
typedef TermVector Script;

/* That of the query which starts on a line of the text. The caller frees it. */
Script script_read(Terms *terms, const char *text, unsigned line);
/* Sets *is_sensible to whether each command could be carried out. */
Conclusion script_run(const Script *script, Module *module, const Query *query, Solver *solver,
                      bool *is_sensible);
bool script_has(Terms *terms, const Script *script, const char *command);

/* corrupt.c: each makes a few random changes. */

void corrupt_script(Script *script, uint64_t *seed);
/* The query gets loops of its own, which the caller frees. */
void corrupt_certificate(Terms *terms, Query *query, uint64_t *seed);

#endif
