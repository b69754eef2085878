/* Goals about all bytes of a memory become goals about an arbitrary one. */
#include "lctrs-core/entail/refine_abstraction.h"

#include "lctrs-core/theory/memory.h"

Term *skolem_arbitrary(Terms *terms, unsigned width) {
  Term *name[] = {terms->nil, terms->nil};
  return term_variable(terms, term_list(terms, 2, name), terms_sort(terms, SORT_BITS), width);
}

/* For an arbitrary byte of the range, with the facts about the same class taken at that byte. */
static Skolemized skolem_typed(Context *facts, const Path *path, Term *goal) {
  Terms *terms = facts->solver->terms;
  Term *start = goal->args[1];
  Term *length = goal->args[2];
  Term *class = goal->args[3];
  unsigned width = term_is_small(length) ? 64 - __builtin_clzll((length->value - 1) | 1) : 64;
  Term *offset = bits_zext(terms, skolem_arbitrary(terms, width), 64);
  Term *byte = term_is_value(length, 1) ? start : linear_add(terms, start, offset);
  Table done = {0};
  Term *known = memory_contains(terms, start, length, byte);
  unsigned found = 0;
  for (int exact = 1; exact >= 0 && !found; exact--)
    VECTOR_EACH (condition, facts->conditions) {
      Term *const *args = (*condition)->args;
      if ((*condition)->op != OP_TYPED || args[3] != class || (exact && args[1] != start))
        continue;
      Term *inside = memory_contains(terms, args[1], args[2], byte);
      Term *guard = logic_and(terms, inside, context_guard(facts, path, *condition));
      if (guard != terms->no && found++ < (exact ? 24 : 6))
        known = logic_and(
            terms, known,
            logic_implies(terms, guard, memory_permits(terms, args[0], byte, class, &done, NULL)));
    }
  Term *wanted = memory_permits(terms, goal->args[0], byte, class, &done, NULL);
  table_free(&done);
  return (Skolemized){logic_implies(terms, known, wanted), {known, wanted}};
}

/* For an arbitrary byte and an arbitrary class. */
static Skolemized skolem_laxer(Terms *terms, Term *goal) {
  Table done = {0};
  TermVector sets = {0};
  Term *byte = skolem_arbitrary(terms, 64);
  Term *known = memory_permits(terms, goal->args[0], byte, NULL, &done, &sets);
  Term *wanted = memory_permits(terms, goal->args[1], byte, NULL, &done, &sets);
  Term *inclusions = terms->yes;
  for (unsigned i = 0; i < sets.count; i += 2)
    for (unsigned j = 0; j < sets.count; j += 2)
      if (i != j && memory_readers_within(sets.items[i], sets.items[j]))
        inclusions = logic_and(terms, inclusions,
                               logic_implies(terms, sets.items[i + 1], sets.items[j + 1]));
  table_free(&done);
  VECTOR_FREE(sets);
  known = logic_and(terms, inclusions, known);
  return (Skolemized){logic_implies(terms, known, wanted), {known, wanted}};
}

Skolemized skolemize(Context *facts, const Path *path, Term *goal) {
  Terms *terms = facts->solver->terms;
  if (goal->op == OP_TYPED)
    return skolem_typed(facts, path, goal);
  if (goal->op == OP_LAXER)
    return skolem_laxer(terms, goal);
  if (goal->op == OP_AGREE || (goal->op == OP_EQUAL && goal->args[0]->sort->kind == SORT_MEMORY)) {
    Term *byte = goal->op == OP_AGREE ? goal->args[2] : skolem_arbitrary(terms, 64);
    Term *a = memory_load(terms, goal->args[0], byte, 1);
    Term *b = memory_load(terms, goal->args[1], byte, 1);
    return (Skolemized){logic_equal(terms, a, b), {a, b}};
  }
  const Term *atom = goal->op == OP_NOT ? goal->args[0] : goal;
  if (atom->op == OP_EQUAL && !term_is_literal(atom->args[0]) && !term_is_literal(atom->args[1]))
    return (Skolemized){goal, {atom->args[0], atom->args[1]}};
  return (Skolemized){.goal = goal};
}
