#include "checker/program/location.h"

#include "checker/program/code.h"

/* The index of a tail in a list, or -1. */
static int index_of(const Term *list, const Term *tail) {
  for (int index = 0; term_is_cons(list); list = list->args[1], index++)
    if (list == tail)
      return index;
  return -1;
}

/* The rules may have put other statements in place of the first. What follows is still a tail of
   its block. */
Location location_of(const Problem *problem, const Term *configuration) {
  Term *code = configuration && configuration->arity ? configuration->args[0] : NULL;
  Term *program = code && term_is_cons(code) ? problem_blocks(problem, RIGHT) : NULL;
  Location location = {0};
  if (!program)
    return location;
  if (code_is(code->args[0], "enter"))
    return (Location){checker_keep(problem->checker, code->args[0]->args[0]->name), 0};
  TermVector blocks = code_blocks(program);
  for (Term *tail = code; term_is_cons(tail) && !location.block; tail = tail->args[1])
    VECTOR_EACH (entry, blocks) {
      int index = index_of((*entry)->args[1]->args[CODE_STATEMENTS], tail) - (tail != code);
      if (index >= 0 && !location.block)
        location =
            (Location){checker_keep(problem->checker, (*entry)->args[0]->name), (unsigned)index};
    }
  VECTOR_FREE(blocks);
  return location;
}
