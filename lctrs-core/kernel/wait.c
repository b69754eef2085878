/* Wait for a refinement: the right side stands still while a loop of the left runs to its end. */
#include "lctrs-core/kernel/sequent.h"

static Term *falls(Theorem *theorem, const Progress *loop, Term *measure) {
  Terms *terms = theorem->derivation->terms;
  if (!measure || (!measure->width && measure->sort->kind != SORT_INT))
    return terms->no;
  variables_require_scope(theorem, loop, measure);
  Table next = circ_witnesses(theorem, loop, loop->backs);
  Term *before = theorem_bind(theorem, measure);
  Term *after = rewrite_substitute(terms, measure, &next);
  table_free(&next);
  if (terms_failed(terms))
    return terms->no;
  if (measure->width)
    return compare_less(terms, OP_ULT, after, before);
  return logic_and(terms, compare_less(terms, OP_LESS, after, before),
                   side_formula(terms, compare_less(terms, OP_LESS, term_int(terms, 0), before)));
}

void wait_for_end(Theorem *theorem, const Progress *loop, Term *measure) {
  const Branch *back = loop->backs[LEFT];
  sequent_require(theorem, loop->is_inductive, (Flaw){.reason = "a loop is closed too early"});
  if (back) {
    sequent_owe(theorem, (Claim){CLAIM_ENDS, back->path, .formula = falls(theorem, loop, measure)});
    sequent_assume(theorem,
                   (Claim){CLAIM_DERIVED, back->path, .formula = theorem->derivation->terms->no});
  }
  sequent_change_loops(theorem)->ended |= loop->self;
}

/* What is shown from here on need not hold in the earlier iterations. So the loops within must be
   done with, and none of them may be paired. */
const Theorem *rule_wait_for_loop(const Theorem *from, unsigned number, Term *measure) {
  Theorem *theorem = sequent_copy(from);
  const Progress *loop = circ_progress(theorem, number);
  if (!loop)
    return theorem;
  sequent_require(theorem, !loop->circularity->points[RIGHT],
                  (Flaw){.reason = "the right side cannot wait for a loop that it has too"});
  sequent_require(theorem, !(circ_nested(loop) & ~from->loops->ended),
                  (Flaw){"a loop has no partner", .subject = loop->circularity->points[LEFT]});
  wait_for_end(theorem, loop, measure);
  sequent_change_loops(theorem)->open &= ~loop->self;
  return theorem;
}
