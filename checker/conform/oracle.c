/* Values for the uninterpreted symbols of the rule files. All that a run knows of their names, and
   of the shape of events, is here. */
#include "checker/conform/world.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/memory.h"

#include <string.h>

enum { GARBAGE = 0xa5 };
enum { PART_CODE, PART_MEMORIES = 3 }; /* Of a configuration. */

/* The bits of the values in a list. The caller frees them. */
static Arguments arguments_of(Term *list) {
  TermVector values = {0};
  CODE_EACH (rest, list)
    if (code_is(rest->args[0], "value"))
      VECTOR_PUSH(values, rest->args[0]->args[0]);
  return (Arguments){values.items, values.count};
}

static Term *yes(World *world, Term *application) {
  (void)application;
  return world->terms->yes;
}

static Term *no(World *world, Term *application) {
  (void)application;
  return world->terms->no;
}

static Term *zero(World *world, Term *application) {
  return term_number(world->terms, application->width, 0);
}

static Term *next(World *world, Term *application) {
  return linear_offset(world->terms, application->args[0], 1);
}

static Term *garbage(World *world, Term *application) {
  (void)application;
  return theory_apply(world->terms, OP_BLANK, 1, (Term *[]){term_number(world->terms, 8, GARBAGE)});
}

static Term *outside(World *world, Term *application) {
  return term_is_value(application->args[0], 0) ? world->first_memory : world->memory;
}

static Term *answer(World *world, Term *application) {
  return world->answer ? bits_zext(world->terms, world->answer, application->width) : NULL;
}

static Term *errno_address(World *world, Term *application) {
  return term_number(world->terms, application->width, (int64_t)world->error_number);
}

static Term *operation(World *world, Term *application) {
  Arguments args = arguments_of(application->args[2]);
  Term *value =
      numbers_operation(world->terms, application->args[1]->name, application->width, args, NULL);
  free(args.items);
  return value ? value : world_give_up(world, "no model of '%s", application->args[1]->name);
}

static Term *math_failure(World *world, Term *application) {
  Arguments args = arguments_of(application->args[1]);
  int error = 0;
  Term *value = numbers_operation(world->terms, application->args[0]->name, 0, args, &error);
  free(args.items);
  return value ? term_number(world->terms, application->width, error) : NULL;
}

/* Each gives NULL to leave the application as it is. */
static const struct {
  const char *symbol;
  Term *(*value)(World *world, Term *application);
} meanings[] = {{"skew", zero},
                {"allocated", yes},
                {"changeable", yes},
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
  World *world = context;
  Term *value = application->op == OP_FLOAT ? numbers_float(world->terms, application) : NULL;
  for (size_t i = 0; i < ARRAY_SIZE(meanings) && application->op != OP_FLOAT; i++)
    if (strcmp(meanings[i].symbol, application->symbol->name) == 0)
      value = meanings[i].value(world, application);
  return value ? value : application;
}

void oracle_install(World *world) {
  world->terms->interpret = interpret;
  world->terms->interpreter = world;
  world->error_number = world_allocate(world, sizeof(int), sizeof(int));
}

void oracle_start(World *world) {
  program_find_functions(world->program);
  world->memory = program_first_memory(world->program, garbage(world, NULL));
  world_write(world, world->error_number, &(int){0}, sizeof(int));
  world->first_memory = world->memory;
}

/* An `asm` gives its last inputs back: see plugin/conform.cc. */
static Term *last_inputs(World *world, Arguments args, unsigned width) {
  Term *all = args.items[0];
  for (unsigned i = 1; i < args.count; i++)
    all = bits_concat(world->terms, args.items[i], all);
  return width && width <= all->width ? bits_extract(world->terms, all, all->width - width, width)
                                      : NULL;
}

/* The values of a call start with the callee, or with the top of the stack and then that. */
static Term *call(World *world, Arguments args, bool may_have_top) {
  const json_t *stage = world->program->stage;
  for (unsigned i = 0; i <= may_have_top && i < args.count; i++) {
    const char *object = program_object_at(world->program, args.items[i]);
    const char *flaw = object ? json_field(json_object_get(stage, "unsupported"), object) : "";
    if (*flaw)
      return world_give_up(world, "unsupported: %s", flaw);
    if (object)
      return library_call(world, json_field(json_object_get(stage, "names"), object),
                          (Arguments){args.items + i + 1, args.count - i - 1});
  }
  return world_give_up(world, "no model of an internal function");
}

static bool is_asm(const Term *statement) {
  return strncmp(statement->args[CODE_TARGET]->name, "asm", 3) == 0;
}

void oracle_observe(World *world, Term *configuration) {
  Term *code = configuration->args[PART_CODE];
  Term *statement = code->args[0];
  /* `call_with` no longer says whom it calls. */
  if (code_is(statement, "call"))
    world->is_in_asm = is_asm(statement);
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
  Term *shared = map_find(configuration->args[PART_MEMORIES], term_id(world->terms, "shared"));
  world->memory = shared ? shared->args[0] : world->memory;
  for (unsigned i = 0; i < args.count; i++)
    if (!term_is_literal(args.items[i]))
      world->open = args.items[i];
  /* A volatile read ends with what the place holds. */
  if (!world->open)
    world->answer = is_volatile || world->is_in_asm ? last_inputs(world, args, width)
                                                    : call(world, args, is_last);
  free(args.items);
}

Term *oracle_decide(World *world, Term *condition) {
  Terms *terms = world->terms;
  if (condition->op == OP_BOOL || condition->op == OP_ERROR)
    return condition;
  if (condition->op == OP_TYPED) {
    Term *unfolded = memory_unfold(terms, condition);
    return unfolded ? unfolded : condition;
  }
  if (condition->op != OP_AND && condition->op != OP_NOT)
    return condition;
  Term *args[condition->arity];
  for (unsigned i = 0; i < condition->arity; i++)
    args[i] = oracle_decide(world, condition->args[i]);
  return rewrite_rebuild(terms, condition, args);
}
