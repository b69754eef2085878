#include "checker/program/problem.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <assert.h>

Term *problem_apply(const Problem *problem, const char *name, unsigned count, Term *const *args) {
  Terms *terms = problem->checker->terms;
  const Symbol *symbol = module_symbol(problem->checker->module, name);
  if (!symbol || symbol->arity != count)
    return terms_fail(terms, "the rule files lack '%s' with %u arguments", name, count);
  return rewrite_apply(terms, symbol, count, args);
}

Term *problem_term(const Problem *problem, const char *name, const char *text, SortKind sort) {
  Term *term = module_read_term(problem->checker->module, name, text ? text : "");
  return term && term->sort->kind == sort ? term : NULL;
}

Term *problem_blocks(const Problem *problem, int side) {
  return problem_term(problem, side == LEFT ? "before" : "after", problem->pair->sides[side].blocks,
                      SORT_MAP);
}

Parameter problem_parameter(const Problem *problem, unsigned index) {
  Parameters parameters = problem->pair->parameters;
  return index < parameters.count ? parameters.items[index] : (Parameter){.name = ""};
}

Term *problem_start(const Problem *problem, int side, Mode mode, Term *const *arguments) {
  Terms *terms = problem->checker->terms;
  assert(problem->programs[side] && problem->arguments.count == problem->pair->parameters.count);
  Term *call[] = {term_id(terms, "entry"), term_list(terms, problem->arguments.count, arguments)};
  Term *code[] = {problem_apply(problem, "start", 0, NULL),
                  problem_apply(problem, "jump", 2, call)};
  Term *program =
      map_update(terms, problem->programs[side], term_id(terms, "mode"), term_int(terms, mode));
  Term *parts[] = {term_list(terms, 2, code), terms->empty_map, program, terms->empty_map,
                   term_number(terms, 64, 0)};
  return problem_apply(problem, "<5>", ARRAY_SIZE(parts), parts);
}

Query problem_query(const Problem *problem) {
  const Checker *checker = problem->checker;
  Terms *terms = checker->terms;
  Query query = {.name = problem->pair->function,
                 .kind = QUERY_REFINEMENT,
                 .bound = UNROLLED_ITERATIONS,
                 .effort = checker->effort};
  Goal goal = {.constraint = terms->yes};
  Goal base = {0};
  for (int side = LEFT; side < SIDES; side++) {
    query.languages[side] = checker->language;
    query.orders[side] = problem->orders[side];
    goal.sides[side] = problem_start(problem, side, MODE_PROVING, problem->arguments.items);
    base.sides[side] = term_variable(terms, term_id(terms, side ? "$after" : "$before"),
                                     goal.sides[side]->sort, 0);
  }
  base.constraint = problem_apply(problem, "ends_alike", SIDES, base.sides);
  VECTOR_PUSH(query.goals, goal);
  VECTOR_PUSH(query.bases, base);
  return query;
}
