/* From a request to configurations of machine IMP. */
#include "checker/program/checker.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"

Term *problem_apply(const Problem *problem, const char *name, unsigned count, Term *const *args) {
  Terms *terms = problem->checker->terms;
  const Symbol *symbol = module_symbol(problem->checker->module, name);
  if (!symbol || symbol->arity != count)
    return terms_fail(terms, "the rule files lack '%s' with %u arguments", name, count);
  return rewrite_apply(terms, symbol, count, args);
}

Term *problem_term(const Problem *problem, const json_t *object, const char *field, SortKind sort) {
  Term *term = module_read_term(problem->checker->module, field, json_field(object, field));
  return term && term->sort->kind == sort ? term : NULL;
}

static Term *with_assumptions(const Problem *problem, Term *program) {
  Terms *terms = problem->checker->terms;
  Term *name = term_id(terms, "entry");
  Term *entry = map_find(program, name);
  Term *assumed = problem_term(problem, problem->request, "assumed", SORT_LIST);
  if (!assumed || !entry || entry->arity != 2)
    return NULL;
  Term *parts[] = {entry->args[0], entry->args[1]};
  for (; term_is_cons(assumed); assumed = assumed->args[1])
    parts[1] = term_cons(terms, assumed->args[0], parts[1]);
  return map_update(terms, program, name, term_construct(terms, entry->symbol, parts));
}

static Term *read_program(const Problem *problem, int side) {
  Term *program =
      problem_term(problem, problem->request, side == LEFT ? "before" : "after", SORT_MAP);
  if (program && side == LEFT && json_object_get(problem->request, "assumed"))
    program = with_assumptions(problem, program);
  return program ? expand_calls(problem, side, program) : NULL;
}

const char *problem_read(Problem *problem) {
  Terms *terms = problem->checker->terms;
  Module *module = problem->checker->module;
  Term *context = problem_term(problem, problem->request, "context", SORT_MAP);
  Term *redeclared = NULL;
  if (json_object_get(problem->request, "redeclared") &&
      !(redeclared = problem_term(problem, problem->request, "redeclared", SORT_MAP)))
    return "the request is malformed";
  for (int side = LEFT; side < SIDES; side++) {
    Term *program = context ? read_program(problem, side) : NULL;
    if (!program)
      return module->error ? module->error : "a call does not match its callee";
    problem->orders[side] = order_blocks(terms, program, module_symbol(module, "jump"));
    TermVector entries = {0};
    map_entries(problem_apply(problem, "defaults", 0, NULL), &entries);
    map_entries(context, &entries);
    if (side == RIGHT && redeclared)
      map_entries(redeclared, &entries);
    VECTOR_EACH (entry, entries)
      program = map_update(terms, program, (*entry)->args[0], (*entry)->args[1]);
    VECTOR_FREE(entries);
    problem->programs[side] = program;
  }
  const json_t *parameters = json_object_get(problem->request, "parameters");
  for (size_t i = 0; i < json_array_size(parameters); i++) {
    json_int_t width = json_integer_value(json_object_get(json_array_get(parameters, i), "width"));
    if (width < 1 || width > MAX_WIDTH)
      return "the request is malformed";
    Term *name[] = {term_id(terms, "argument"), term_int(terms, (int64_t)i)};
    VECTOR_PUSH(problem->arguments, term_variable(terms, term_list(terms, 2, name),
                                                  terms_sort(terms, SORT_BITS), (unsigned)width));
  }
  return NULL;
}

size_t problem_size(const Problem *problem) {
  return json_string_length(json_object_get(problem->request, "after"));
}

bool problem_is_thorough(const Problem *problem) {
  return json_is_true(json_object_get(problem->request, "thorough"));
}

Term *problem_start(const Problem *problem, int side, Mode mode, Term *const *arguments) {
  Terms *terms = problem->checker->terms;
  Term *call[] = {term_id(terms, "entry"), term_list(terms, problem->arguments.count, arguments)};
  Term *code[] = {problem_apply(problem, "start", 0, NULL),
                  problem_apply(problem, "jump", 2, call)};
  Term *program =
      map_update(terms, problem->programs[side], term_id(terms, "mode"), term_int(terms, mode));
  Term *parts[] = {term_list(terms, 2, code), terms->empty_map, program, terms->empty_map,
                   term_number(terms, 64, 0)};
  return problem_apply(problem, "<5>", ARRAY_SIZE(parts), parts);
}

/* The rounds for which a loop with no partner is unrolled. GCC peels at most 16. */
enum { UNROLLED_ROUNDS = 20 };

Query problem_query(const Problem *problem) {
  const Checker *checker = problem->checker;
  Terms *terms = checker->terms;
  Query query = {.name = json_field(problem->request, "function"),
                 .kind = QUERY_REFINEMENT,
                 .bound = UNROLLED_ROUNDS,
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
