/* Existential variables: the free variables of the rules that one side has applied. */
#include "lctrs-core/constrained/stepper.h"

#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

typedef struct {
  Terms *terms;
  Term *variable;
  Table seen;
  TermVector witnesses;
} Chooser;

static bool occurs(Chooser *chooser, Term *term) {
  Term *other = term_variable(chooser->terms, chooser->terms->nil, chooser->variable->sort,
                              chooser->variable->width);
  return rewrite_replace(chooser->terms, term, chooser->variable, other) != term;
}

static void offer(Chooser *chooser, Term *witness) {
  VECTOR_EACH (known, chooser->witnesses)
    if (*known == witness)
      return;
  if (chooser->witnesses.count < CHOICE_WITNESSES && term_same_sort(witness, chooser->variable) &&
      !occurs(chooser, witness))
    VECTOR_PUSH(chooser->witnesses, witness);
}

/* Offers the values that bring the two terms within `slack` of each other. */
static void solve(Chooser *chooser, Term *a, Term *b, int slack) {
  Terms *terms = chooser->terms;
  Term *variable = chooser->variable;
  if (!b || a == b || !term_same_sort(a, b))
    return;
  if (a->sort->kind == SORT_ARRAY && position_array_base(a) == position_array_base(b)) {
    DifferenceVector differences = position_differences(terms, a, b);
    VECTOR_EACH (difference, differences)
      solve(chooser, difference->a, difference->b, 0);
    VECTOR_FREE(differences);
  } else if (a == variable || b == variable) {
    offer(chooser, a == variable ? b : a);
  }
  if (term_same_sort(a, variable) && (a->sort->kind == SORT_INT || a->width))
    for (int offset = -slack; offset <= slack; offset++) {
      Term *gap = linear_offset(terms, linear_subtract(terms, a, b), offset);
      offer(chooser, linear_subtract(terms, variable, gap));
      offer(chooser, linear_add(terms, variable, gap));
    }
  if (a->op != OP_VARIABLE && a->symbol == b->symbol && a->arity == b->arity &&
      !table_get(&chooser->seen, a, b)) {
    table_put(&chooser->seen, a, b, a);
    for (unsigned i = 0; i < a->arity; i++)
      solve(chooser, a->args[i], b->args[i], 0);
  }
}

static void solve_atoms(Chooser *chooser, Term *formula, Op op) {
  if (formula->op == OP_VARIABLE || table_get(&chooser->seen, formula, NULL))
    return;
  table_put(&chooser->seen, formula, NULL, formula);
  if (formula->op == op)
    solve(chooser, formula->args[0], formula->args[1], op == OP_LESS);
  for (unsigned i = 0; i < formula->arity; i++)
    solve_atoms(chooser, formula->args[i], op);
}

static Term *first_choice(const Stepper *stepper, Term *formula, unsigned first) {
  Table seen = {0};
  TermVector variables = {0};
  rewrite_variables(formula, &seen, &variables);
  Term *found = NULL;
  VECTOR_EACH (variable, variables) {
    unsigned number = 0;
    if (!found && derivative_made(&stepper->derivative, *variable, &number) && number >= first)
      found = *variable;
  }
  table_free(&seen);
  VECTOR_FREE(variables);
  return found;
}

static Term *choose(const Stepper *stepper, Term *formula, unsigned first, unsigned *instances) {
  Terms *terms = stepper->solver->terms;
  Chooser chooser = {.terms = terms, .variable = first_choice(stepper, formula, first)};
  if (!chooser.variable || terms_failed(terms))
    return formula;
  offer(&chooser, terms->yes);
  offer(&chooser, terms->no);
  solve_atoms(&chooser, formula, OP_EQUAL);
  table_free(&chooser.seen);
  solve_atoms(&chooser, formula, OP_LESS);
  offer(&chooser, term_number(terms, chooser.variable->width, 0));
  Term *any = chooser.witnesses.count ? terms->no : formula;
  VECTOR_EACH (witness, chooser.witnesses)
    if (any != terms->yes && ++*instances <= CHOICE_INSTANCES) {
      Term *instance = rewrite_replace(terms, formula, chooser.variable, *witness);
      any = logic_or(terms, any, choose(stepper, instance, first, instances));
    }
  table_free(&chooser.seen);
  VECTOR_FREE(chooser.witnesses);
  return any;
}

Term *stepper_choose(const Stepper *stepper, Term *formula, unsigned first) {
  unsigned instances = 0;
  return stepper->derivative.fresh_count > first ? choose(stepper, formula, first, &instances)
                                                 : formula;
}
