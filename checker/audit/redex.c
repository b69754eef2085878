#include "checker/audit/redex.h"

#include "lctrs-core/theory/theory.h"

bool redex_is_partial(Op op, unsigned count) {
  return (op == OP_READ && count == 2) || (op == OP_WRITE && count == 3);
}

/* For the operations whose shape leaves it open. */
static unsigned width_of(Redex redex) {
  Term *const *args = redex.args;
  switch (redex.op) {
  case OP_CONCAT:
    return args[0]->width + args[1]->width;
  case OP_EXTRACT:
    return (unsigned)args[2]->value;
  case OP_BITS:
    return (unsigned)args[0]->value;
  case OP_LOAD:
  case OP_READ:
    return 8 * (unsigned)args[2]->value;
  default:
    return (unsigned)args[1]->value;
  }
}

static void give_sort(const Terms *terms, Redex redex, Term *term) {
  char letter = strchr(theory_builtin(redex.op)->shape, ':')[1];
  if (letter == 'm' || redex_is_partial(redex.op, redex.count)) {
    term->sort = terms_sort(terms, SORT_MEMORY);
  } else if (letter == 'b' || letter == 'i') {
    term->sort = terms_sort(terms, letter == 'b' ? SORT_BOOL : SORT_INT);
  } else if (letter == 'v') {
    term->sort = terms_sort(terms, SORT_BITS);
    term->width = width_of(redex);
  } else if (redex.op == OP_LOOKUP) {
    term->sort = redex.args[0]->sort->element;
  } else if (redex.op == OP_ITE && !term_same_sort(redex.args[1], redex.args[2])) {
    term->sort = terms_sort(terms, SORT_ANY);
  } else {
    term->sort = redex.args[redex.op == OP_ITE]->sort;
    term->width = redex.args[redex.op == OP_ITE]->width;
  }
}

Term *redex_lay_out(const Terms *terms, Arena *arena, Redex redex) {
  Term *term = arena_new(arena, sizeof(Term) + redex.count * sizeof(Term *));
  term->symbol = &terms->builtins[redex.op];
  term->hash = term->symbol->hash;
  term->op = redex.op;
  term->arity = redex.count;
  for (unsigned i = 0; i < redex.count; i++) {
    term->args[i] = redex.args[i];
    term->hash = hash_mix(term->hash, redex.args[i]->hash);
  }
  give_sort(terms, redex, term);
  return term;
}
