#include "lctrs-core/proof/slot.h"

#include "lctrs-core/theory/theory.h"

#include <string.h>

static Term *part(Term *term, const Term *step) {
  if (term->op == OP_MAP)
    return map_find(term, step);
  bool valid = term->op == OP_CONSTRUCTOR && term_is_small(step) && step->value < term->arity;
  return valid ? term->args[step->value] : NULL;
}

Term *slot_get(Term *configuration, const Term *slot) {
  for (; configuration && term_is_cons(slot); slot = slot->args[1])
    configuration = part(configuration, slot->args[0]);
  return configuration;
}

Term *slot_set(Terms *terms, Term *configuration, const Term *slot, Term *value) {
  if (!term_is_cons(slot))
    return value;
  Term *step = slot->args[0];
  Term *inner = slot_set(terms, part(configuration, step), slot->args[1], value);
  if (configuration->op == OP_MAP)
    return map_update(terms, configuration, step, inner);
  Term *args[configuration->arity];
  memcpy(args, configuration->args, sizeof args);
  args[step->value] = inner;
  return term_construct(terms, configuration->symbol, args);
}

static void compare(Terms *terms, Term *a, Term *b, TermVector *steps, DifferenceVector *found) {
  if (a == b)
    return;
  if (b && a->op == OP_MAP && b->op == OP_MAP) {
    TermVector entries = {0};
    map_changed_entries(a, b, &entries);
    VECTOR_EACH (entry, entries) {
      VECTOR_PUSH(*steps, (*entry)->args[0]);
      compare(terms, (*entry)->args[1], map_find(b, (*entry)->args[0]), steps, found);
      steps->count--;
    }
    VECTOR_FREE(entries);
  } else if (b && a->op == OP_CONSTRUCTOR && a->symbol == b->symbol) {
    for (unsigned i = 0; i < a->arity; i++) {
      VECTOR_PUSH(*steps, term_int(terms, i));
      compare(terms, a->args[i], b->args[i], steps, found);
      steps->count--;
    }
  } else {
    VECTOR_PUSH(*found, {term_list(terms, steps->count, steps->items), a, b});
  }
}

DifferenceVector slot_differences(Terms *terms, Term *a, Term *b) {
  DifferenceVector found = {0};
  TermVector steps = {0};
  compare(terms, a, b, &steps, &found);
  VECTOR_FREE(steps);
  return found;
}
