/* A loop's rewrite lemmas are taken as its iterations are explored, and proved when it is
   established. Facts that arise after a rewrite lemma may have been changed by it, so its proof
   uses only earlier ones. */
#include "lctrs-core/proof/refinement.h"

#include "lctrs-core/theory/theory.h"

/* Of rewrite lemmas taken in the result of another. */
enum { MAX_CHAIN = 4 };

void lemmas_prepare(Refinement *refinement, CutPoint *cut) {
  VECTOR_EACH (lemma, cut->loop->lemmas) {
    cut_check_scope(refinement, cut, lemma->from, true);
    cut_check_scope(refinement, cut, lemma->to, true);
    if (!term_same_sort(lemma->from, lemma->to) ||
        (!lemma->to->width && lemma->to->sort->kind > SORT_INT))
      refinement_fail(refinement, "a rewrite needs two numbers of one sort, or two conditions",
                      lemma->from);
    table_put(&cut->lemmas, cut_bind(refinement, lemma->from), NULL, lemma);
  }
}

static void justify(Refinement *refinement, CutPoint *cut, const Use *use) {
  Context *facts = &refinement->facts;
  const State *entry = &cut->entries[LEFT];
  Term *equation =
      cut_bind(refinement, logic_equal(refinement->terms, use->lemma.from, use->lemma.to));
  context_veil(facts, cut->self, use->time);
  if (!context_entail(facts, use->path, equation, TRY_WIDELY))
    VECTOR_PUSH(refinement->failed_candidates,
                {(unsigned)(cut - refinement->cuts), .lemma = use->lemma.from});
  facts->time = 0;
  context_add(facts, use->path, entry->scope | cut->self, equation);
}

void lemmas_justify(Refinement *refinement, CutPoint *cut) {
  unsigned now = refinement->facts.time;
  VECTOR_EACH (use, cut->uses)
    if (!refinement->failure)
      justify(refinement, cut, use);
  cut->uses.count = 0;
  refinement->facts.time = now;
  context_veil(&refinement->facts, 0, 0);
}

static void note_use(Refinement *refinement, CutPoint *cut, RewriteLemma lemma, const Path *path) {
  VECTOR_PUSH(cut->uses, {lemma, path, refinement->facts.time});
  if (cut->established)
    lemmas_justify(refinement, cut);
}

static bool has_ended(const Refinement *refinement, const CutPoint *cut, const Path *path) {
  VECTOR_EACH (ending, cut->loop->endings)
    if (path_extend(refinement->terms, path, cut_bind(refinement, *ending)) == path)
      return true;
  return false;
}

void lemmas_leave(Refinement *refinement, CutPoint *cut, int side) {
  const Circularity *loop = cut->loop;
  Executor *executor = &refinement->executors[side];
  if (!loop->last || !cut->heads[side])
    return;
  cut_check_scope(refinement, cut, loop->last, true);
  if (!loop->counter || !term_same_sort(loop->counter, loop->last))
    refinement_fail(refinement, "'last' needs a counter of its sort", loop->last);
  for (unsigned i = cut->exits[side]; i < executor->pending.count && !refinement->failure; i++) {
    State *state = &executor->pending.items[i].state;
    if (!has_ended(refinement, cut, state->path))
      continue;
    state->configuration = rewrite_replace(refinement->terms, state->configuration, loop->counter,
                                           cut_bind(refinement, loop->last));
    note_use(refinement, cut, (RewriteLemma){loop->counter, loop->last}, state->path);
  }
}

bool lemmas_was_taken(const CutPoint *cut, const RewriteLemma *lemma) {
  return table_get(&cut->lemmas, lemma, cut) != NULL;
}

/* NULL if there is none. */
static Term *take(Refinement *refinement, const Term *term) {
  for (CutPoint *cut = refinement->cuts; cut->loop; cut++) {
    const RewriteLemma *lemma =
        cut->self & refinement->inside ? table_get(&cut->lemmas, term, NULL) : NULL;
    if (!lemma)
      continue;
    if (!lemmas_was_taken(cut, lemma)) {
      table_put(&cut->lemmas, lemma, cut, cut);
      note_use(refinement, cut, *lemma, cut->entries[LEFT].path);
    }
    return cut_bind(refinement, lemma->to);
  }
  return NULL;
}

static Term *shorten(Refinement *refinement, Term *term, int chain) {
  if (!(term->flags & TERM_HAS_VARIABLE) || term->op == OP_VARIABLE)
    return term;
  Term *result = table_get(&refinement->shortened, term, NULL);
  if (result)
    return result;
  Term *args[term->arity];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = shorten(refinement, term->args[i], chain);
  result = rewrite_rebuild(refinement->terms, term, args);
  Term *other = result == term ? take(refinement, term) : result;
  if (other)
    result =
        chain > 0 && sort_is_builtin(other->sort) ? shorten(refinement, other, chain - 1) : other;
  table_put(&refinement->shortened, term, NULL, result);
  return result;
}

static Term *simplify(Executor *executor, Term *term) {
  return shorten(executor->context, term, MAX_CHAIN);
}

void lemmas_update(Refinement *refinement, Executor *executor) {
  table_free(&refinement->shortened);
  executor->simplify = NULL;
  for (const CutPoint *cut = refinement->cuts; cut->loop; cut++)
    if ((cut->self & refinement->inside) && cut->lemmas.count)
      executor->simplify = simplify;
}
