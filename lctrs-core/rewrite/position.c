#include "lctrs-core/rewrite/position.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <string.h>

static Term *part(Term *term, const Term *step) {
  if (term->op == OP_MAP)
    return map_find(term, step);
  bool valid = term->op == OP_CONSTRUCTOR && term_is_small(step) && step->value < term->arity;
  return valid ? term->args[step->value] : NULL;
}

Term *position_get(Term *configuration, const Term *position) {
  for (; configuration && term_is_cons(position); position = position->args[1])
    configuration = part(configuration, position->args[0]);
  return configuration;
}

static bool is_element(const Term *array, const Term *step) {
  return array->sort->kind == SORT_ARRAY && step->op == OP_ID && array->sort->key == step->sort;
}

Term *position_read(Terms *terms, Term *configuration, const Term *position) {
  for (; configuration && term_is_cons(position); position = position->args[1])
    configuration = is_element(configuration, position->args[0])
                        ? array_lookup(terms, configuration, position->args[0])
                        : part(configuration, position->args[0]);
  return configuration;
}

Term *position_set(Terms *terms, Term *configuration, const Term *position, Term *value) {
  if (!term_is_cons(position))
    return value;
  Term *step = position->args[0];
  if (is_element(configuration, step))
    return array_update(terms, configuration, step, value);
  Term *inner = position_set(terms, part(configuration, step), position->args[1], value);
  if (configuration->op == OP_MAP)
    return map_update(terms, configuration, step, inner);
  Term *args[configuration->arity];
  memcpy(args, configuration->args, sizeof args);
  args[step->value] = inner;
  return term_construct(terms, configuration->symbol, args);
}

static bool updates_identifier(const Term *array) {
  return array->op == OP_UPDATE && array->args[1]->op == OP_ID;
}

Term *position_array_base(Term *array) {
  while (updates_identifier(array))
    array = array->args[0];
  return array;
}

static void compare(Terms *terms, Term *a, Term *b, TermVector *steps, DifferenceVector *found);

static void compare_arrays(Terms *terms, Term *a, Term *b, TermVector *steps,
                           DifferenceVector *found) {
  Table seen = {0};
  for (int side = 0; side < 2; side++)
    for (Term *rest = side ? b : a; updates_identifier(rest); rest = rest->args[0]) {
      Term *key = rest->args[1];
      if (table_get(&seen, key, NULL))
        continue;
      table_put(&seen, key, NULL, key);
      VECTOR_PUSH(*steps, key);
      compare(terms, array_lookup(terms, a, key), array_lookup(terms, b, key), steps, found);
      steps->count--;
    }
  table_free(&seen);
}

static void compare(Terms *terms, Term *a, Term *b, TermVector *steps, DifferenceVector *found) {
  if (a == b)
    return;
  if (b && a->sort->kind == SORT_ARRAY && position_array_base(a) == position_array_base(b)) {
    compare_arrays(terms, a, b, steps, found);
  } else if (b && a->op == OP_MAP && b->op == OP_MAP) {
    TermVector entries = {0};
    map_changed_entries(a, b, &entries);
    VECTOR_EACH (entry, entries) {
      VECTOR_PUSH(*steps, (*entry)->args[0]);
      compare(terms, (*entry)->args[1], map_find(b, (*entry)->args[0]), steps, found);
      steps->count--;
    }
    VECTOR_FREE(entries);
  } else if (b && a->op == OP_CONSTRUCTOR && a->symbol == b->symbol &&
             steps->count < POSITION_DEPTH) {
    for (unsigned i = 0; i < a->arity; i++) {
      VECTOR_PUSH(*steps, term_int(terms, i));
      compare(terms, a->args[i], b->args[i], steps, found);
      steps->count--;
    }
  } else {
    VECTOR_PUSH(*found, {term_list(terms, steps->count, steps->items), a, b});
  }
}

DifferenceVector position_differences(Terms *terms, Term *a, Term *b) {
  DifferenceVector found = {0};
  TermVector steps = {0};
  compare(terms, a, b, &steps, &found);
  VECTOR_FREE(steps);
  return found;
}
