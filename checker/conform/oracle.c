/* Values for the uninterpreted symbols of the rule files. All that a run knows of their names, and
   of the shape of events, is here. */
#include "checker/conform/environment.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/memory.h"

#include <string.h>

enum { GARBAGE = 0xa5, MAX_ASM_NUMBER = 1 << 20 };
enum { PART_CODE, PART_MEMORIES = 3 }; /* Of a configuration. */

/* The bits of the values in a list. The caller frees them. */
static Arguments arguments_of(Term *list) {
  TermVector values = {0};
  CODE_EACH (rest, list)
    if (code_is(rest->args[0], "value"))
      VECTOR_PUSH(values, rest->args[0]->args[0]);
  return (Arguments){values.items, values.count};
}

static Term *yes(Environment *environment, Term *application) {
  (void)application;
  return environment->terms->yes;
}

static Term *no(Environment *environment, Term *application) {
  (void)application;
  return environment->terms->no;
}

static Term *zero(Environment *environment, Term *application) {
  return term_number(environment->terms, application->width, 0);
}

static Term *ones(Environment *environment, Term *application) {
  return term_number(environment->terms, application->width, -1);
}

static Term *next(Environment *environment, Term *application) {
  return linear_offset(environment->terms, application->args[0], 1);
}

static Term *base(Environment *environment, Term *application) {
  const Term *size = application->args[2];
  if (!term_is_small(size))
    return NULL;
  uint64_t start = environment_place(environment, application->args[1]->value, size->value,
                                     application->args[3]->value);
  return term_number(environment->terms, application->width, (int64_t)start);
}

/* These two are asked only of the present epoch. */
static Term *allocated(Environment *environment, Term *application) {
  const Term *address = application->args[1];
  if (!term_is_small(address))
    return NULL;
  const Allocation *block = environment_block(environment, address->value);
  return term_bool(environment->terms, block && block->is_live && block->size);
}

static Term *changeable(Environment *environment, Term *application) {
  Term *can_be_read = allocated(environment, application);
  return can_be_read == environment->terms->yes
             ? term_bool(environment->terms,
                         !environment_block(environment, application->args[1]->value)->is_constant)
             : can_be_read;
}

static Term *garbage(Environment *environment, Term *application) {
  (void)application;
  return theory_apply(environment->terms, OP_BLANK, 1,
                      (Term *[]){term_number(environment->terms, 8, GARBAGE)});
}

static Term *outside(Environment *environment, Term *application) {
  return term_is_value(application->args[0], 0) ? environment->first_memory : environment->memory;
}

static Term *answer(Environment *environment, Term *application) {
  return environment->answer
             ? bits_zext(environment->terms, environment->answer, application->width)
             : NULL;
}

static Term *errno_address(Environment *environment, Term *application) {
  return term_number(environment->terms, application->width, (int64_t)environment->error_number);
}

static Term *operation(Environment *environment, Term *application) {
  /* By the name of a weak object, it says whether some file defines that. */
  if (code_storage(map_find(environment->program->code, application->args[1])))
    return ones(environment, application);
  if (strcmp(application->args[1]->name, "va_start") == 0)
    return variadic_list(environment);
  Arguments args = arguments_of(application->args[2]);
  /* The address of a volatile bit-field is veiled by the name of its storage unit. */
  const char *name = application->args[1]->name;
  Term *value = strncmp(name, "unit", strlen("unit")) == 0 && args.count == 1
                    ? args.items[0]
                    : numbers_operation(environment->terms, name, application->width, args, NULL);
  free(args.items);
  return value ? value : environment_give_up(environment, "no model of '%s", name);
}

static Term *math_failure(Environment *environment, Term *application) {
  Arguments args = arguments_of(application->args[1]);
  int error = 0;
  Term *value = numbers_operation(environment->terms, application->args[0]->name, 0, args, &error);
  free(args.items);
  return value ? term_number(environment->terms, application->width, error) : NULL;
}

/* Each gives NULL to leave the application as it is. */
static const struct {
  const char *symbol;
  Term *(*value)(Environment *environment, Term *application);
} meanings[] = {{"base", base},
                {"excess", zero},
                {"first_stack_top", zero},
                {"allocated", allocated},
                {"changeable", changeable},
                {"throws_quietly", no},
                {"doubtful", ones},
                {"garbage", zero},
                {"next", next},
                {"continues", yes},
                {"completes", yes},
                {"throws", no},
                {"outside", outside},
                {"leftovers", garbage},
                {"answer", answer},
                {"result", answer},
                {"missing", zero},
                {"errno_address", errno_address},
                {"operation", operation},
                {"math_failure", math_failure}};

static Term *interpret(void *context, Term *application) {
  Environment *environment = context;
  Term *value = application->op == OP_FLOAT ? numbers_float(environment->terms, application) : NULL;
  for (size_t i = 0; i < ARRAY_SIZE(meanings) && application->op != OP_FLOAT; i++)
    if (strcmp(meanings[i].symbol, application->symbol->name) == 0)
      value = meanings[i].value(environment, application);
  return value ? value : application;
}

void oracle_install(Environment *environment) {
  environment->terms->interpret = interpret;
  environment->terms->interpreter = environment;
  environment->error_number = environment_allocate(environment, sizeof(int), sizeof(int));
}

void oracle_start(Environment *environment) {
  program_find_objects(environment->program);
  const char *object = NULL;
  json_t *name = NULL;
  json_object_foreach (json_object_get(environment->program->stage, "names"), object, name) {
    Term *storage =
        code_storage(map_find(environment->program->code, term_id(environment->terms, object)));
    Allocation *block =
        environment_block(environment, program_address(environment->program, object)->value);
    if (block && storage)
      block->is_constant = code_is(storage, "constant");
  }
  environment->memory = program_first_memory(environment->program, garbage(environment, NULL));
  environment_write(environment, environment->error_number, &(int){0}, sizeof(int));
  environment->first_memory = environment->memory;
}

/* An operand of an `asm` that is in memory is followed by its address. */
static bool is_address_of(Environment *environment, Term *address, const Term *value) {
  return address->width == 64 && value->width % 8 == 0 &&
         environment_block(environment, address->value) &&
         memory_load(environment->terms, environment->memory, address, value->width / 8) == value;
}

/* An `asm` gives its last inputs back: see plugin/conform.cc. */
static Term *last_inputs(Environment *environment, Arguments args, unsigned width) {
  Term *all = args.items[0];
  for (unsigned i = 1; i < args.count; i++)
    if (i == 1 || !is_address_of(environment, args.items[i], args.items[i - 1]))
      all = bits_concat(environment->terms, args.items[i], all);
  return width && width <= all->width
             ? bits_extract(environment->terms, all, all->width - width, width)
             : NULL;
}

/* The values of a call start with the callee. In an end, the state of the frame comes before it. */
static Term *call(Environment *environment, Arguments args, bool is_end) {
  const json_t *stage = environment->program->stage;
  for (unsigned i = 0; i < args.count && (is_end || i == 0); i++) {
    const char *object = program_object_at(environment->program, args.items[i]);
    const char *flaw = object ? json_field(json_object_get(stage, "unsupported"), object) : "";
    if (*flaw)
      return environment_give_up(environment, "unsupported: %s", flaw);
    if (object)
      return libc_call(environment, json_field(json_object_get(stage, "names"), object),
                       (Arguments){args.items + i + 1, args.count - i - 1});
  }
  return environment_give_up(environment, "no model of an internal function");
}

static bool is_asm(const Term *statement) {
  return strncmp(statement->args[CODE_TARGET]->name, "asm", 3) == 0;
}

void oracle_observe(Environment *environment, Term *configuration) {
  Term *code = configuration->args[PART_CODE];
  Term *statement = code->args[0];
  /* `call_with` no longer says whom it calls. */
  if (code_is(statement, "call"))
    environment->is_in_asm = is_asm(statement);
  bool is_volatile = code_is(statement, "event") && !strcmp(statement->args[0]->name, "volatile");
  bool is_last = code_is(statement, "ended") && !strcmp(statement->args[0]->name, "call");
  if (!is_volatile && !is_last && !code_is(statement, "call_with"))
    return;
  Term *list = NULL;
  for (unsigned i = 0; i < statement->arity && !list; i++)
    list = statement->args[i]->sort->kind == SORT_LIST ? statement->args[i] : NULL;
  Arguments args = arguments_of(list);
  /* That of a volatile event is in the `resume` after it. */
  const Term *taker = is_volatile ? code_item(code, 1) : statement;
  unsigned width = is_last ? 0 : (unsigned)taker->args[CODE_WIDTH]->value;
  Term *shared =
      map_find(configuration->args[PART_MEMORIES], term_id(environment->terms, "shared"));
  environment->memory = shared ? shared->args[0] : environment->memory;
  for (unsigned i = 0; i < args.count; i++)
    if (!term_is_literal(args.items[i]))
      environment->open = args.items[i];
  /* A volatile read has an address, a size and what the place holds. An `asm` has a small number
     first. */
  if (!environment->open)
    environment->answer =
        is_volatile && args.items[0]->value > MAX_ASM_NUMBER ? args.items[args.count - 1]
        : is_volatile || environment->is_in_asm              ? last_inputs(environment, args, width)
                                                             : call(environment, args, is_last);
  free(args.items);
}

/* The first and the last value of `probe` that a formula admits, if it says that it is in a range.
 */
static bool find_range(Terms *terms, Term *formula, Term *probe, Term **ends) {
  uint64_t offset = 0;
  for (unsigned i = 0; i < 2 && formula->op == OP_EQUAL; i++)
    if (formula->args[i] == probe && term_is_small(formula->args[!i]))
      return (ends[0] = ends[1] = formula->args[!i]);
  if (formula->op != OP_ULT || !term_is_small(formula->args[1]) ||
      !linear_distance(formula->args[0], probe, &offset))
    return false;
  ends[0] = term_number(terms, probe->width, (int64_t)-offset);
  ends[1] = linear_offset(terms, ends[0], (int64_t)formula->args[1]->value - 1);
  return true;
}

/* Whether the parts are all true with this value for `probe`. What the environment says is looked
   at first, since a list of all objects is long. */
static Term *all_at(Terms *terms, TermVector parts, Term *probe, Term *value) {
  Term *all = terms->yes;
  for (int pass = 0; pass < 2; pass++)
    VECTOR_EACH (part, parts) {
      bool asks_environment = (*part)->op == OP_NOT && (*part)->args[0]->op == OP_UNINTERPRETED;
      if (all != terms->no && asks_environment == (pass == 0))
        all = logic_and(terms, all, rewrite_replace(terms, *part, probe, value));
    }
  return all;
}

/* A requirement on every byte of a range is tested at the two ends. */
static Term *for_every_probe(Environment *environment, Term *condition) {
  Terms *terms = environment->terms;
  Term *probe = code_constant(environment->program->problem, "probe");
  TermVector parts = {0};
  logic_conjuncts(logic_not(terms, condition), &parts);
  Term *ends[2];
  VECTOR_EACH (part, parts)
    if (find_range(terms, *part, probe, ends)) {
      condition = logic_not(terms, logic_or(terms, all_at(terms, parts, probe, ends[0]),
                                            all_at(terms, parts, probe, ends[1])));
      break;
    }
  VECTOR_FREE(parts);
  return condition;
}

Term *oracle_decide(Environment *environment, Term *condition) {
  Terms *terms = environment->terms;
  if (condition->op == OP_BOOL || condition->op == OP_ERROR)
    return condition;
  if (condition->op == OP_TYPED) {
    Term *unfolded = memory_axiom(terms, condition);
    return unfolded ? unfolded : condition;
  }
  if (condition->op == OP_NOT)
    return for_every_probe(environment, condition);
  if (condition->op != OP_AND)
    return condition;
  Term *args[condition->arity];
  for (unsigned i = 0; i < condition->arity; i++)
    args[i] = oracle_decide(environment, condition->args[i]);
  return rewrite_rebuild(terms, condition, args);
}
