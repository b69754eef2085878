/* A loop's shortcuts are taken as its rounds are explored, and proved when it is established. Facts
   that arise after a shortcut may have been changed by it, so its proof uses only earlier ones. */
#include "lctrs-core/proof/refinement.h"

#include "lctrs-core/theory/theory.h"

/* Of shortcuts taken in the result of another. */
enum { MAX_CHAIN = 4 };

void shortcuts_prepare(Refinement *refinement, Cut *cut) {
  VECTOR_EACH (shortcut, cut->loop->shortcuts) {
    cut_check_scope(refinement, cut, shortcut->from, true);
    cut_check_scope(refinement, cut, shortcut->to, true);
    if (!term_same_sort(shortcut->from, shortcut->to) ||
        (!shortcut->to->width && shortcut->to->sort->kind > SORT_INT))
      refinement_fail(refinement, "a rewrite needs two numbers of one sort, or two conditions",
                      shortcut->from);
    table_put(&cut->shortcuts, cut_bind(refinement, shortcut->from), NULL, shortcut);
  }
}

static void justify(Refinement *refinement, Cut *cut, const Use *use) {
  Facts *facts = &refinement->facts;
  const State *entry = &cut->entries[LEFT];
  Term *equation =
      cut_bind(refinement, logic_equal(refinement->terms, use->shortcut.from, use->shortcut.to));
  facts_veil(facts, cut->self, use->time);
  if (!facts_entail(facts, use->path, equation, TRY_WIDELY))
    VECTOR_PUSH(refinement->doubts,
                {(unsigned)(cut - refinement->cuts), .shortcut = use->shortcut.from});
  facts->time = 0;
  facts_add(facts, use->path, entry->scope | cut->self, equation);
}

void shortcuts_justify(Refinement *refinement, Cut *cut) {
  unsigned now = refinement->facts.time;
  VECTOR_EACH (use, cut->uses)
    if (!refinement->failure)
      justify(refinement, cut, use);
  cut->uses.count = 0;
  refinement->facts.time = now;
  facts_veil(&refinement->facts, 0, 0);
}

static void note_use(Refinement *refinement, Cut *cut, Shortcut shortcut, const Path *path) {
  VECTOR_PUSH(cut->uses, {shortcut, path, refinement->facts.time});
  if (cut->established)
    shortcuts_justify(refinement, cut);
}

static bool has_ended(const Refinement *refinement, const Cut *cut, const Path *path) {
  VECTOR_EACH (ending, cut->loop->endings)
    if (path_extend(refinement->terms, path, cut_bind(refinement, *ending)) == path)
      return true;
  return false;
}

void shortcuts_leave(Refinement *refinement, Cut *cut, int side) {
  const Loop *loop = cut->loop;
  Explorer *explorer = &refinement->explorers[side];
  if (!loop->last || !cut->heads[side])
    return;
  cut_check_scope(refinement, cut, loop->last, true);
  if (!loop->counter || !term_same_sort(loop->counter, loop->last))
    refinement_fail(refinement, "'last' needs a counter of its sort", loop->last);
  for (unsigned i = cut->exits[side]; i < explorer->pending.count && !refinement->failure; i++) {
    State *state = &explorer->pending.items[i].state;
    if (!has_ended(refinement, cut, state->path))
      continue;
    state->configuration = rewrite_replace(refinement->terms, state->configuration, loop->counter,
                                           cut_bind(refinement, loop->last));
    note_use(refinement, cut, (Shortcut){loop->counter, loop->last}, state->path);
  }
}

bool shortcuts_was_taken(const Cut *cut, const Shortcut *shortcut) {
  return table_get(&cut->shortcuts, shortcut, cut) != NULL;
}

/* NULL if there is none. */
static Term *take(Refinement *refinement, const Term *term) {
  for (Cut *cut = refinement->cuts; cut->loop; cut++) {
    const Shortcut *shortcut =
        cut->self & refinement->inside ? table_get(&cut->shortcuts, term, NULL) : NULL;
    if (!shortcut)
      continue;
    if (!shortcuts_was_taken(cut, shortcut)) {
      table_put(&cut->shortcuts, shortcut, cut, cut);
      note_use(refinement, cut, *shortcut, cut->entries[LEFT].path);
    }
    return cut_bind(refinement, shortcut->to);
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

static Term *simplify(Explorer *explorer, Term *term) {
  return shorten(explorer->context, term, MAX_CHAIN);
}

void shortcuts_update(Refinement *refinement, Explorer *explorer) {
  table_free(&refinement->shortened);
  explorer->simplify = NULL;
  for (const Cut *cut = refinement->cuts; cut->loop; cut++)
    if ((cut->self & refinement->inside) && cut->shortcuts.count)
      explorer->simplify = simplify;
}
