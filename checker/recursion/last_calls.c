/* Guesses the last calls of a recursion, by following the straight code from each call to the
 * return.
 */
#include "checker/recursion/recursion.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

/* A register's value, over those from before the call: addend + factor * result, or with no result
   the addend alone. */
typedef struct {
  Term *addend, *factor;
  bool has_result;
} Value;

typedef struct {
  const Problem *problem;
  Terms *terms;
  unsigned width;
  Table values; /* Of the registers that are set after the call. */
  bool is_affine;
} Evaluator;

static Term *times(const Evaluator *evaluator, Term *sign, Term *a, Term *b) {
  return a && b
             ? CODE(evaluator->problem, "binary", CODE(evaluator->problem, "multiply", sign), a, b)
         : a ? a
             : b;
}

static Value scaled(const Evaluator *evaluator, Term *sign, Value value, Term *scale) {
  return (Value){value.addend ? times(evaluator, sign, value.addend, scale) : NULL,
                 times(evaluator, sign, value.factor, scale), true};
}

static Value shifted(const Evaluator *evaluator, Term *sign, Value value, Term *offset) {
  const Problem *problem = evaluator->problem;
  value.addend = value.addend
                     ? CODE(problem, "binary", CODE(problem, "add", sign), value.addend, offset)
                     : offset;
  return value;
}

static Value combine(Evaluator *evaluator, Term *operation, Value a, Value b) {
  const Problem *problem = evaluator->problem;
  Value varying = a.has_result ? a : b;
  Term *fixed = a.has_result ? b.addend : a.addend;
  Term *sign = operation->arity ? operation->args[0] : NULL;
  evaluator->is_affine &= a.has_result != b.has_result;
  if (evaluator->is_affine && code_is(operation, "add"))
    return shifted(evaluator, sign, varying, fixed);
  if (evaluator->is_affine && code_is(operation, "multiply"))
    return scaled(evaluator, sign, varying, fixed);
  evaluator->is_affine &= code_is(operation, "subtract");
  if (!evaluator->is_affine)
    return varying;
  if (a.has_result)
    return shifted(evaluator, sign, a,
                   CODE(problem, "unary", CODE(problem, "negate", sign), fixed));
  Term *minus_one = term_number(evaluator->terms, evaluator->width, -1);
  return shifted(evaluator, sign, scaled(evaluator, sign, b, minus_one), fixed);
}

static Value value_of(Evaluator *evaluator, Term *expression) {
  const Problem *problem = evaluator->problem;
  const Value *known = table_get(&evaluator->values, expression, NULL);
  if (known || expression->op != OP_CONSTRUCTOR || expression->arity == 0)
    return known ? *known : (Value){.addend = expression};
  /* What is read after the call is taken to be its result, on the way through an aggregate. */
  if (code_is(expression, "load") || code_is(expression, "load_pointer"))
    return (Value){.has_result = true};
  Value parts[expression->arity];
  Term *args[expression->arity];
  const Value *varying = NULL;
  for (unsigned i = 0; i < expression->arity; i++) {
    parts[i] = value_of(evaluator, expression->args[i]);
    args[i] = parts[i].addend;
    varying = parts[i].has_result ? &parts[i] : varying;
  }
  if (!varying)
    return (Value){.addend = term_construct(evaluator->terms, expression->symbol, args)};
  if (code_is(expression, "binary"))
    return combine(evaluator, expression->args[0], parts[1], parts[2]);
  if (code_is(expression, "offset"))
    return combine(evaluator, CODE(problem, "add", code_constant(problem, "unsigned")), parts[0],
                   parts[1]);
  if (code_is(expression, "unary") && code_is(expression->args[0], "negate"))
    return scaled(evaluator, expression->args[0]->args[0], parts[1],
                  term_number(evaluator->terms, evaluator->width, -1));
  evaluator->is_affine &= code_is(expression, "resize") || code_is(expression, "slice");
  return *varying;
}

static void assign(Evaluator *evaluator, const Term *name, Value value) {
  table_put(&evaluator->values, name, NULL,
            arena_copy(evaluator->terms->arena, &value, sizeof value));
}

/* Gives the jump that ends the code, or NULL if something else does or an event comes first. */
static Term *follow(Evaluator *evaluator, Term *code) {
  CODE_EACH (rest, code) {
    Term *statement = rest->args[0];
    if (code_is(statement, "jump"))
      return statement;
    if (code_is(statement, "call") || code_is(statement, "volatile"))
      return NULL;
    if (code_is(statement, "set"))
      assign(evaluator, statement->args[0], value_of(evaluator, statement->args[1]));
  }
  return NULL;
}

static bool guess(const Recursion *recursion, LastCall *last) {
  Terms *terms = recursion->problem->checker->terms;
  const Term *call = last->code->args[0];
  Evaluator evaluator = {
      recursion->problem, terms, (unsigned)call->args[CODE_WIDTH]->value, {0}, true};
  assign(&evaluator, call->args[CODE_RESULT], (Value){.has_result = true});
  Term *jump = follow(&evaluator, last->code->args[1]);
  for (unsigned i = 0; jump && jump->args[0] != term_id(terms, "exit"); i++) {
    Term *block = i < LAST_CALL_JUMPS ? map_find(recursion->program, jump->args[0]) : NULL;
    Term *names = block ? block->args[CODE_NAMES] : terms->nil;
    for (Term *args = jump->args[1]; term_is_cons(args) && term_is_cons(names);
         args = args->args[1], names = names->args[1])
      assign(&evaluator, names->args[0], value_of(&evaluator, args->args[0]));
    jump = block ? follow(&evaluator, block->args[CODE_STATEMENTS]) : NULL;
  }
  bool returns_value = jump && term_is_cons(jump->args[1]);
  Value result = returns_value ? value_of(&evaluator, jump->args[1]->args[0]) : (Value){0};
  table_free(&evaluator.values);
  last->addend = result.addend;
  last->factor = result.factor;
  return jump && evaluator.is_affine && returns_value == result.has_result &&
         returns_value == (evaluator.width != 0);
}

bool last_calls_is_recursive(const Recursion *recursion, const Term *statement) {
  VECTOR_EACH (name, recursion->names)
    if (code_calls(statement, *name))
      return true;
  return false;
}

void last_calls_find(Recursion *recursion) {
  TermVector blocks = code_blocks(recursion->program);
  VECTOR_EACH (entry, blocks)
    CODE_EACH (code, (*entry)->args[1]->args[CODE_STATEMENTS]) {
      LastCall last = {.block = (*entry)->args[0], .code = code};
      if (last_calls_is_recursive(recursion, code->args[0]) && guess(recursion, &last))
        VECTOR_PUSH(recursion->calls, last);
    }
  VECTOR_FREE(blocks);
}
