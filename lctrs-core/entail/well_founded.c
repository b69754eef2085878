/* Axioms such as f(x) = f(x) + 1 hold of no function, and would let the solver prove anything. So
   it is told only of symbols whose recursion is all tail calls, or is shown to end. */
#include "lctrs-core/entail/nonlinear.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"

typedef struct {
  Solver *solver;
  Term *generic; /* The symbol applied to variables. */
  CaseVector calls;
  TermVector gaps; /* Of the comparisons that guard the calls. */
  Table seen;
  bool only_tail_calls, plain;
} Recursion;

static void find_calls(Recursion *recursion, Term *term, Term *condition, bool at_tail) {
  if (!(term->flags & TERM_HAS_AXIOMATIZED) || table_get(&recursion->seen, term, condition))
    return;
  if (!at_tail)
    table_put(&recursion->seen, term, condition, term);
  if (term->symbol == recursion->generic->symbol) {
    VECTOR_PUSH(recursion->calls, {term, condition});
    recursion->only_tail_calls &= at_tail;
    for (unsigned i = 0; i < term->arity; i++)
      recursion->plain &= !(term->args[i]->flags & TERM_HAS_AXIOMATIZED);
  } else if (term->op == OP_AXIOMATIZED) {
    recursion->plain &= axioms_are_well_founded(recursion->solver, term->symbol);
  }
  for (unsigned i = 0; i < term->arity; i++)
    find_calls(recursion, term->args[i], condition, false);
}

static void find_gaps(Recursion *recursion, Term *condition) {
  Terms *terms = recursion->solver->terms;
  for (unsigned i = 0; (condition->op == OP_AND || condition->op == OP_NOT) && i < condition->arity;
       i++)
    find_gaps(recursion, condition->args[i]);
  for (int i = 0; condition->op == OP_LESS && i < 2; i++)
    VECTOR_PUSH(recursion->gaps, linear_subtract(terms, condition->args[i], condition->args[!i]));
}

static bool falls_in_every_call(const Recursion *recursion, Term *gap) {
  Terms *terms = recursion->solver->terms;
  Term *violated = terms->no;
  VECTOR_EACH (call, recursion->calls) {
    Table mapping = {0};
    for (unsigned i = 0; i < call->term->arity; i++)
      table_put(&mapping, recursion->generic->args[i], NULL, call->term->args[i]);
    Term *next = rewrite_substitute(terms, gap, &mapping);
    table_free(&mapping);
    Term *falls = logic_and(terms, compare_less(terms, OP_LESS, next, gap),
                            compare_at_most(terms, OP_LESS, term_int(terms, 0), gap));
    violated =
        logic_or(terms, violated, logic_and(terms, call->condition, logic_not(terms, falls)));
  }
  return nonlinear_check(recursion->solver, violated, false) == SMT_UNSATISFIABLE;
}

static bool is_sound(Solver *solver, Term *generic) {
  Recursion recursion = {.solver = solver, .generic = generic, .only_tail_calls = true};
  CaseVector cases = {0};
  recursion.plain = rewrite_unfold(solver->terms, generic, &cases);
  VECTOR_EACH (one, cases) {
    recursion.plain &= !(one->condition->flags & TERM_HAS_AXIOMATIZED);
    find_calls(&recursion, one->term, one->condition, true);
    find_gaps(&recursion, one->condition);
  }
  bool ends = recursion.only_tail_calls;
  VECTOR_EACH (gap, recursion.gaps)
    ends = ends || (recursion.plain && falls_in_every_call(&recursion, *gap));
  VECTOR_FREE(cases);
  VECTOR_FREE(recursion.calls);
  VECTOR_FREE(recursion.gaps);
  table_free(&recursion.seen);
  return ends && recursion.plain;
}

bool axioms_are_well_founded(Solver *solver, const Symbol *symbol) {
  Terms *terms = solver->terms;
  Term *args[MAX_ARITY];
  for (unsigned i = 0; i < symbol->arity; i++) {
    if (symbol->domain[i]->kind == SORT_BITS || symbol->domain[i]->kind == SORT_MAP)
      return false;
    Term *name[] = {term_id(terms, "argument"), term_int(terms, i)};
    args[i] = term_variable(terms, term_list(terms, 2, name), symbol->domain[i], 0);
  }
  /* While the answer is open it counts as no, which refuses mutual recursion. */
  Table *answers = &terms->caches[CACHE_UNFOLD];
  if (!table_get(answers, NULL, symbol)) {
    table_put(answers, NULL, symbol, terms->no);
    bool sound = is_sound(solver, term_construct(terms, symbol, args));
    table_put(answers, NULL, symbol, term_bool(terms, sound));
  }
  return table_get(answers, NULL, symbol) == terms->yes;
}
