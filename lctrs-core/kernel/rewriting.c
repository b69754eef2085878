/* Consequence by an equation. What is derived with it is claimed after it, and so cannot help to
   prove it. */
#include "lctrs-core/kernel/sequent.h"

#include "limits/limits.h"

/* Equal memories may have other readers. */
void rewriting_require_lemma(Theorem *theorem, RewriteLemma lemma) {
  sequent_require(
      theorem,
      term_same_sort(lemma.from, lemma.to) && (lemma.to->width || lemma.to->sort->kind <= SORT_INT),
      (Flaw){"a rewrite needs two numbers of one sort, or two conditions", .subject = lemma.from});
}

static void claim_equation(Theorem *theorem, Claim claim, RewriteLemma lemma) {
  claim.subject = lemma.from;
  claim.formula =
      theorem_bind(theorem, logic_equal(theorem->derivation->terms, lemma.from, lemma.to));
  sequent_owe(theorem, claim);
  claim.kind = CLAIM_DERIVED;
  sequent_assume(theorem, claim);
}

const Theorem *rule_rewrite(const Theorem *from, const Branch **branch, RewriteLemma lemma,
                            unsigned loop) {
  Theorem *theorem = sequent_copy(from);
  Branch rewritten = **branch;
  theorem_take(theorem, *branch);
  rewriting_require_lemma(theorem, lemma);
  claim_equation(
      theorem, (Claim){CLAIM_LEMMA, rewritten.path, .scope = rewritten.scope, .loop = loop}, lemma);
  rewritten.configuration =
      rewrite_replace(from->derivation->terms, rewritten.configuration,
                      theorem_bind(from, lemma.from), theorem_bind(from, lemma.to));
  *branch = sequent_add(theorem, rewritten);
  return theorem;
}

/* What a lemma makes of the term, or NULL. */
static Term *use_lemma(Theorem *theorem, const Term *term) {
  Derivation *derivation = theorem->derivation;
  const RewriteLemma *lemma = table_get(&derivation->rewriting.lemmas, term, NULL);
  if (lemma && !list_has(theorem->loops->claimed, lemma)) {
    const Progress *loop = table_get(&derivation->rewriting.lemmas, lemma, lemma);
    const Branch *entry = loop->entries[LEFT];
    sequent_push(theorem, &sequent_change_loops(theorem)->claimed, lemma);
    derivation->rewriting.claimed = theorem->loops->claimed;
    claim_equation(
        theorem,
        (Claim){CLAIM_LEMMA, entry->path, .scope = entry->scope | loop->self, .loop = loop->number},
        *lemma);
  }
  return lemma ? theorem_bind(theorem, lemma->to) : NULL;
}

static Term *rewritten(Theorem *theorem, Term *term, int chain) {
  if (!(term->flags & TERM_HAS_VARIABLE) || term->op == OP_VARIABLE)
    return term;
  Table *results = &theorem->derivation->rewriting.results;
  Term *result = table_get(results, term, NULL);
  if (result)
    return result;
  Term *args[term->arity];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = rewritten(theorem, term->args[i], chain);
  result = rewrite_rebuild(theorem->derivation->terms, term, args);
  Term *other = result == term ? use_lemma(theorem, term) : result;
  if (other)
    result =
        chain > 0 && sort_is_builtin(other->sort) ? rewritten(theorem, other, chain - 1) : other;
  table_put(results, term, NULL, result);
  return result;
}

Term *rewriting_apply(Theorem *theorem, const Branch *branch, Term *term) {
  Derivation *derivation = theorem->derivation;
  Scope loops = branch->inside & theorem->loops->iterating[branch->side];
  if (!loops)
    return term;
  /* The results hold for the same lemmas and entry values, in a Theorem that has claimed as many.
   */
  if (!side_condition(derivation->rewriting.loops == loops) ||
      !side_condition(derivation->rewriting.progress == theorem->loops->progress &&
                      derivation->rewriting.claimed == theorem->loops->claimed)) {
    table_free(&derivation->rewriting.lemmas);
    table_free(&derivation->rewriting.results);
    derivation->rewriting.loops = loops;
    derivation->rewriting.progress = theorem->loops->progress;
    derivation->rewriting.claimed = theorem->loops->claimed;
    for (unsigned i = derivation->query.loops.count; i-- > 0;) {
      const Progress *loop = (loops >> i) & 1 ? circ_progress(theorem, i) : NULL;
      for (unsigned j = 0; loop && j < loop->circularity->lemmas.count; j++) {
        const RewriteLemma *lemma = &loop->circularity->lemmas.items[j];
        table_put(&derivation->rewriting.lemmas, theorem_bind(theorem, lemma->from), NULL, lemma);
        table_put(&derivation->rewriting.lemmas, lemma, lemma, loop);
      }
    }
  }
  return derivation->rewriting.lemmas.count ? rewritten(theorem, term, MAX_LEMMA_CHAIN) : term;
}
