#include "checker/program/read.h"

#include "checker/program/code.h"
#include "checker/program/inline.h"
#include "lctrs-core/theory/theory.h"

static Term *with_assumptions(const Problem *problem, Term *program, const char *text) {
  Terms *terms = problem->checker->terms;
  Term *name = term_id(terms, "entry");
  Term *entry = map_find(program, name);
  Term *assumed = problem_term(problem, "assumed", text, SORT_LIST);
  if (!assumed || !entry || entry->arity != 2)
    return NULL;
  Term *parts[] = {entry->args[CODE_NAMES], entry->args[CODE_STATEMENTS]};
  CODE_EACH (rest, assumed)
    parts[CODE_STATEMENTS] = term_cons(terms, rest->args[0], parts[CODE_STATEMENTS]);
  return map_update(terms, program, name, term_construct(terms, entry->symbol, parts));
}

static Term *read_blocks(Problem *problem, int side) {
  const char *assumed = problem->pair->sides[side].assumed;
  Term *program = problem_blocks(problem, side);
  if (program && side == RIGHT)
    problem->size = code_size(program);
  if (program && assumed)
    program = with_assumptions(problem, program, assumed);
  Term *pasted = program ? inline_calls(problem, side, program) : NULL;
  if (pasted != program)
    problem->rules |= DERIVED_PASTE;
  return pasted;
}

static Term *with_declarations(Terms *terms, Term *program, Term *declarations) {
  TermVector entries = {0};
  map_entries(declarations, &entries);
  VECTOR_EACH (entry, entries)
    program = map_update(terms, program, (*entry)->args[0], (*entry)->args[1]);
  VECTOR_FREE(entries);
  return program;
}

static bool refuse(const Problem *problem, Reason reason, Outcome *flaw) {
  const char *error = problem->checker->module->error;
  if (flaw)
    *flaw = error && reason != REASON_MALFORMED
                ? checker_outcome(problem->checker, REASON_UNREADABLE, error)
                : (Outcome){.reason = reason};
  return false;
}

bool read_problem(Problem *problem, Outcome *flaw) {
  Terms *terms = problem->checker->terms;
  const Snapshot *sides = problem->pair->sides;
  Term *context = NULL;
  for (int side = LEFT; side < SIDES; side++) {
    if (side == LEFT || sides[RIGHT].context != sides[LEFT].context)
      context = problem_term(problem, "context", sides[side].context, SORT_MAP);
    Term *program = context ? read_blocks(problem, side) : NULL;
    if (!program)
      return refuse(problem, REASON_CALL_MISMATCH, flaw);
    Term *redeclared = sides[side].redeclared
                           ? problem_term(problem, "redeclared", sides[side].redeclared, SORT_MAP)
                           : terms->empty_map;
    if (!redeclared)
      return refuse(problem, REASON_MALFORMED, flaw);
    problem->orders[side] = code_order(problem, program);
    program = with_declarations(terms, program, code_constant(problem, "defaults"));
    program = with_declarations(terms, program, context);
    problem->programs[side] = with_declarations(terms, program, redeclared);
  }
  VECTOR_EACH (parameter, problem->pair->parameters) {
    if (!parameter->width)
      return refuse(problem, REASON_MALFORMED, flaw);
    Term *name =
        CODE_LIST(terms, term_id(terms, "argument"), term_int(terms, problem->arguments.count));
    VECTOR_PUSH(problem->arguments,
                term_variable(terms, name, terms_sort(terms, SORT_BITS), parameter->width));
  }
  return true;
}
