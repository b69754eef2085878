/* An abstraction is the part of some formulas that the solver gets to see. Its members are open or
   closed. Abstraction turns the closed ones into variables, which can only add models: any choice
   of members is sound. */
#ifndef LCTRS_ENTAIL_ABSTRACTION_H
#define LCTRS_ENTAIL_ABSTRACTION_H

#include "lctrs-core/term/term.h"

/* Set `terms` and leave the rest zero. */
typedef struct {
  Terms *terms;
  bool coarse; /* Memory operations are opened as they are, and not by their definitions. */
  bool through_choices; /* Choices and equations count as light. */
  bool bytes;           /* Whether divisions, and loads from unknown memories, are taken apart. */
  Table truths;         /* Conditions that the path decides, with their values. */
  Table states, images;
  TermVector members, lemmas;
  unsigned variables;
} Abstraction;

bool abstraction_has(const Abstraction *abstraction, const Term *term);
/* Connectives and changes of width, which cost the solver next to nothing. */
bool abstraction_is_light(const Term *term);
/* Opens a term and what lies under it, breadth first. Opening costs 1 or, if not light, 4. */
void abstraction_open(Abstraction *abstraction, Term *term, int budget, bool light_only);
/* Opens closed members in the same way. */
void abstraction_deepen(Abstraction *abstraction, int budget, bool light_only);
/* Opens two terms down to what they share, looking through at most `reach` subterms of each. */
void abstraction_open_difference(Abstraction *abstraction, Term *a, Term *b, unsigned reach);
/* Opens a term down to the members that it contains, at most `depth` operations deep. */
void abstraction_connect(Abstraction *abstraction, Term *term, int depth);
/* Adds to `lemmas` what is known of the variables that it introduces. */
Term *abstraction_abstract(Abstraction *abstraction, Term *term);
/* After abstraction: adds lemmas on the loads that overlap at a known distance, and on the objects
 * that do not overlap. */
void abstraction_relate(Abstraction *abstraction);
void abstraction_free(Abstraction *abstraction);

/* The same term with memory operations replaced by their definitions. NULL when that takes more
   than `limit` subterms. */
Term *abstraction_unfold_all(Terms *terms, Term *term, unsigned limit);

#endif
