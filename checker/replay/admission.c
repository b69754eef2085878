/* Whether an input is one that a defined program can give. The rules check most of that as they
   run. What is left is about the inputs as a whole, and about what earlier passes have dropped. */
#include "checker/program/code.h"
#include "checker/program/inline.h"
#include "checker/replay/naming.h"
#include "checker/replay/replay.h"
#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

#include <string.h>

enum { WORD_BITS = 64 };

/* No caller knows where a local will be, or may use a restricted block by another way. */
static bool is_guessed(const Problem *problem, Model *model, Term *value) {
  Terms *terms = problem->checker->terms;
  for (unsigned low = 0; low + WORD_BITS <= value->width; low += WORD_BITS) {
    Term *word = model_evaluate(model, bits_extract(terms, value, low, WORD_BITS));
    if (!term_is_small(word) || !naming_is_address(problem, word->value))
      continue;
    const Parameter *parameter = naming_parameter(problem, word->value);
    if (naming_object(problem, word->value) || (parameter && parameter->is_restricted))
      return true;
  }
  return false;
}

static bool guesses_address(const Problem *problem, Model *model, unsigned input_count) {
  Terms *terms = problem->checker->terms;
  for (unsigned i = 0; i < problem->arguments.count; i++)
    if (problem->pair->parameters.items[i].kind != KIND_POINTER &&
        is_guessed(problem, model, problem->arguments.items[i]))
      return true;
  for (unsigned i = 0; i < input_count; i++) {
    Term *input = model->inputs.items[2 * i];
    if (input->op == OP_LOAD)
      input =
          memory_load(terms, input->args[0],
                      term_number(terms, WORD_BITS, (int64_t)(input->args[1]->value / 8 * 8)), 8);
    if (input->op != OP_VARIABLE && input->arity && is_guessed(problem, model, input))
      return true;
  }
  return false;
}

/* Its objects lie where the pair's do, so that it reads the same inputs. Its accesses may have any
   type, since the classes of two contexts have nothing in common. */
static Term *with_declaration(const Problem *problem, Term *program, Term *name,
                              Term *declaration) {
  Terms *terms = problem->checker->terms;
  Term *key = term_id(terms, "objects");
  const Term *known = map_find(program, name);
  if (code_is(declaration, "tag"))
    declaration = map_find(program, term_id(terms, "untyped"));
  else if (code_is(declaration, "object")) {
    Term *parts[] = {term_int(terms, 1), declaration->args[1], declaration->args[2],
                     declaration->args[3]};
    CODE_EACH (rest, map_find(program, key))
      parts[0] = term_int(terms, (int64_t)parts[0]->value + 1);
    if (known)
      parts[0] = known->args[0];
    else
      program = map_update(terms, program, key, term_cons(terms, name, map_find(program, key)));
    declaration = term_construct(terms, declaration->symbol, parts);
  } else if (known) {
    return program;
  }
  return map_update(terms, program, name, declaration);
}

/* NULL if it cannot be read. */
static Term *earliest_program(const Problem *problem) {
  Terms *terms = problem->checker->terms;
  Term *parts = problem_term(problem, "earliest", problem->pair->earliest, SORT_LIST);
  Term *blocks = parts ? code_item(parts, 0) : NULL;
  Term *context = parts ? code_item(parts, 1) : NULL;
  if (!context || context->op != OP_MAP || blocks->op != OP_MAP ||
      !(blocks = inline_calls(problem, LEFT, blocks)))
    return NULL;
  Term *program = problem->programs[LEFT];
  TermVector entries = code_blocks(context);
  VECTOR_EACH (entry, entries)
    program = with_declaration(problem, program, (*entry)->args[0], (*entry)->args[1]);
  entries.count = 0;
  map_entries(blocks, &entries);
  VECTOR_EACH (entry, entries)
    program = map_update(terms, program, (*entry)->args[0], (*entry)->args[1]);
  VECTOR_FREE(entries);
  return program;
}

/* A loop's bound may come from undefined behaviour that only the first snapshot still has. */
static bool is_defined_earlier(const Problem *problem, Model *model, const Replay *before) {
  Checker *checker = problem->checker;
  if (!problem->pair->earliest ||
      checker->language.semantics != module_semantics(checker->module, "Machine"))
    return true;
  Problem earliest = *problem;
  earliest.programs[LEFT] = earliest_program(problem);
  Replay replay = {0};
  if (earliest.programs[LEFT])
    replay = replay_run(&earliest, model, LEFT,
                        EARLIEST_SLOWDOWN * before->steps + EARLIEST_EXTRA_STEPS);
  bool is_sure = replay.end && problem->pair->is_first;
  return !replay.fault && (is_sure || !before->passes_bound);
}

bool admission_allows(const Problem *problem, Model *model, unsigned input_count,
                      const Replay *before) {
  return !guesses_address(problem, model, input_count) &&
         is_defined_earlier(problem, model, before);
}
