/* The premises of the derived rules Grow and Repeat (docs/stack.md). Signed accumulators cannot
   overflow where the recursion ends, and its result is built of addends from 0 and factors from 1,
   or of one addend or factor over and over. */
#include "checker/recursion/recursion.h"

#include "lctrs-core/theory/theory.h"

/* How a parameter bears on the claim that a result is at least `least`. */
typedef enum {
  BEARS_NOT,
  BEARS_AS_CONSEQUENCE, /* A call that returns had it from 0. */
  BEARS_AS_CONDITION    /* The claim is only about calls that have it from 0. */
} Bearing;

typedef struct {
  const Recursion *recursion;
  const Problem *problem;
  Terms *terms;
  Term *names; /* Of the parameters. */
  unsigned parameter;
  Bearing bearing;
  bool rises; /* For a measure: the parameter rises from call to call, and does not fall. */
  Term *least;
} Growth;

typedef Term *Annotate(const Growth *growth, const Term *block, Term *code);

static bool is_signed(const Growth *growth) {
  return problem_parameter(growth->problem, growth->parameter).kind == KIND_SIGNED;
}

static Term *holding(const Growth *growth, Term *condition, Term *code) {
  return term_cons(growth->terms, CODE(growth->problem, "holds", condition), code);
}

static Term *is_natural(const Growth *growth, Term *args) {
  unsigned width = problem_parameter(growth->problem, growth->parameter).width;
  return CODE(growth->problem, "at_least", code_item(args, growth->parameter),
              term_number(growth->terms, width, 0));
}

static Term *claim(const Growth *growth, Term *args, Term *result) {
  const Problem *problem = growth->problem;
  Term *large = CODE(problem, "at_least", result, growth->least);
  if (growth->bearing == BEARS_NOT)
    return large;
  if (growth->bearing == BEARS_AS_CONSEQUENCE)
    return CODE(problem, "binary", code_constant(problem, "and"), is_natural(growth, args), large);
  return CODE(
      problem, "binary", code_constant(problem, "or"), large,
      CODE(problem, "unary", code_constant(problem, "complement"), is_natural(growth, args)));
}

/* Each of the next three takes code whose first statement is yet to be annotated. */

static Term *owing_descent(const Growth *growth, const Term *block, Term *code) {
  (void)block;
  if (!last_calls_is_recursive(growth->recursion, code->args[0]))
    return code;
  Term *values[] = {
      code_item(folding_arguments(growth->recursion, code->args[0]), growth->parameter),
      code_item(growth->names, growth->parameter)};
  Term *sign = code_constant(growth->problem, is_signed(growth) ? "signed" : "unsigned");
  return holding(
      growth, CODE(growth->problem, "is_less", sign, values[growth->rises], values[!growth->rises]),
      code);
}

static Term *assuming_claim(const Growth *growth, const Term *block, Term *code) {
  (void)block;
  Term *call = code->args[0];
  if (!last_calls_is_recursive(growth->recursion, call) || !call->args[CODE_WIDTH]->value)
    return code;
  Term *assumed =
      claim(growth, folding_arguments(growth->recursion, call), call->args[CODE_RESULT]);
  return term_cons(growth->terms, call, holding(growth, assumed, code->args[1]));
}

static Term *owing_claim(const Growth *growth, const Term *block, Term *code) {
  const Problem *problem = growth->problem;
  Terms *terms = growth->terms;
  Term *result = term_id(terms, "x0_result");
  if (!code_is(code->args[0], "jump") || code->args[0]->args[0] != term_id(terms, "exit"))
    return code;
  if (block == term_id(terms, "b0_unwind"))
    return holding(growth, claim(growth, growth->names, result), code);
  Term *bounds[][2] = {{result, growth->least},
                       {term_id(terms, "x0_addend"), term_number(terms, growth->least->width, 0)},
                       {term_id(terms, "x0_factor"), term_number(terms, growth->least->width, 1)}};
  for (size_t i = 0; i < ARRAY_SIZE(bounds); i++)
    code = holding(growth, CODE(problem, "at_least", bounds[i][0], bounds[i][1]), code);
  return growth->bearing == BEARS_AS_CONSEQUENCE
             ? holding(growth, is_natural(growth, growth->names), code)
             : code;
}

static Term *holding_equal(const Growth *growth, Term *a, Term *b, Term *code) {
  return holding(
      growth, CODE(growth->problem, "binary", code_constant(growth->problem, "equal"), a, b), code);
}

/* Here `least` is the neutral element: 1 if the parameter is the factor, and 0 if the addend. */
static Term *owing_repetition(const Growth *growth, const Term *block, Term *code) {
  Terms *terms = growth->terms;
  Term *weight = code_item(growth->names, growth->parameter);
  if (last_calls_is_recursive(growth->recursion, code->args[0]))
    return holding_equal(
        growth, code_item(folding_arguments(growth->recursion, code->args[0]), growth->parameter),
        weight, code);
  if (!code_is(code->args[0], "jump") || code->args[0]->args[0] != term_id(terms, "exit"))
    return code;
  if (block == term_id(terms, "b0_unwind"))
    return holding_equal(growth, term_id(terms, "x0_result"), growth->least, code);
  bool multiplies = growth->least->value;
  code =
      holding_equal(growth, term_id(terms, multiplies ? "x0_factor" : "x0_addend"), weight, code);
  return holding_equal(growth, term_id(terms, multiplies ? "x0_addend" : "x0_factor"),
                       term_number(terms, growth->least->width, !multiplies), code);
}

static Term *annotated_code(const Growth *growth, Annotate *annotate, const Term *block,
                            Term *code) {
  if (!term_is_cons(code))
    return code;
  Term *rest = annotated_code(growth, annotate, block, code->args[1]);
  return annotate(growth, block, term_cons(growth->terms, code->args[0], rest));
}

static Term *annotated(const Growth *growth, Annotate *annotate, Term *program) {
  TermVector blocks = code_blocks(program);
  VECTOR_EACH (entry, blocks) {
    Term *const *block = (*entry)->args[1]->args;
    Term *code = annotated_code(growth, annotate, (*entry)->args[0], block[CODE_STATEMENTS]);
    program = map_update(growth->terms, program, (*entry)->args[0],
                         CODE(growth->problem, "block", block[CODE_NAMES], code));
  }
  VECTOR_FREE(blocks);
  return program;
}

/* Whether only its own calls can keep the function from returning. */
static bool is_closed(const Recursion *recursion) {
  TermVector events = {0};
  code_collect(recursion->program, "call", &events);
  code_collect(recursion->program, "volatile", &events);
  bool closed = code_loops(recursion->problem, recursion->program) == 0;
  VECTOR_EACH (event, events)
    closed = closed && last_calls_is_recursive(recursion, *event) &&
             folding_arguments(recursion, *event);
  VECTOR_FREE(events);
  return closed;
}

static bool prove_end(Growth growth, Chain *chain) {
  Term *program = growth.recursion->program;
  for (int rises = 0; rises < 2; rises++)
    for (growth.parameter = 0; code_item(growth.names, growth.parameter); growth.parameter++) {
      growth.rises = rises;
      if (recursion_lemma(chain, DERIVED_FOLD, program, annotated(&growth, owing_descent, program)))
        return true;
    }
  return false;
}

static bool prove_claim(const Growth *growth, Chain *chain) {
  return recursion_lemma(
      chain, DERIVED_GROW, annotated(growth, assuming_claim, growth->recursion->program),
      annotated(growth, owing_claim, folding_normal_form(growth->recursion, ARITHMETIC_EXACT)));
}

static bool prove_repetition(Growth growth, Chain *chain) {
  const Recursion *recursion = growth.recursion;
  for (growth.parameter = 0; code_item(growth.names, growth.parameter); growth.parameter++)
    if (problem_parameter(growth.problem, growth.parameter).width == growth.least->width &&
        recursion_lemma(
            chain, DERIVED_REPEAT, recursion->program,
            annotated(&growth, owing_repetition, folding_normal_form(recursion, ARITHMETIC_EXACT))))
      return true;
  return false;
}

bool growth_prove(const Recursion *recursion, Chain *chain) {
  Terms *terms = recursion->problem->checker->terms;
  if (recursion->problem->pair->result != KIND_SIGNED || !folding_accumulates(recursion) ||
      !is_closed(recursion))
    return false;
  bool multiplies = false;
  VECTOR_EACH (last, recursion->calls)
    multiplies |= last->factor != NULL;
  unsigned width = (unsigned)recursion->calls.items->code->args[0]->args[CODE_WIDTH]->value;
  Growth growth = {.recursion = recursion,
                   .problem = recursion->problem,
                   .terms = terms,
                   .names = map_find(recursion->program, term_id(terms, "entry"))->args[CODE_NAMES],
                   .least = term_number(terms, width, multiplies)};
  if (!prove_end(growth, chain))
    return false;
  bool proved = prove_claim(&growth, chain);
  for (; !proved && code_item(growth.names, growth.parameter); growth.parameter++)
    for (growth.bearing = BEARS_AS_CONSEQUENCE;
         !proved && is_signed(&growth) && growth.bearing <= BEARS_AS_CONDITION; growth.bearing++)
      proved = prove_claim(&growth, chain);
  return proved || prove_repetition(growth, chain);
}
