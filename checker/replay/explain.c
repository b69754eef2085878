/* A counterexample in the source's terms. */
#include "checker/program/code.h"
#include "checker/replay/naming.h"
#include "checker/replay/replay.h"
#include "checker/replay/reproducer.h"
#include "lctrs-core/theory/memory.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

enum { MAX_SHOWN_INPUTS = 24, MAX_SHOWN_BITS = 512, MAX_SHOWN_NAME = 100 };

static const char own_block[] = "(a block of its own)";

typedef struct {
  const Problem *problem;
  Model *model;
  unsigned input_count;
  Naming naming;
} Explainer;

/* With the fewest digits that give the number back. */
static void print_float(FILE *out, const Term *value) {
  float narrow = 0;
  double wide = 0;
  memcpy(&narrow, &value->value, sizeof narrow);
  memcpy(&wide, &value->value, sizeof wide);
  wide = value->width == 32 ? narrow : wide;
  char text[32];
  for (int digits = 6; digits <= 17; digits++) {
    snprintf(text, sizeof text, "%.*g", digits, wide);
    if (value->width == 32 ? strtof(text, NULL) == narrow : strtod(text, NULL) == wide)
      break;
  }
  fprintf(out, "%s%s", text, strpbrk(text, ".en") ? "" : ".0");
}

static void print_value(FILE *out, const Explainer *explainer, Term *value, ValueKind kind) {
  value = model_evaluate(explainer->model, value);
  if (value->op != OP_NUMBER || value->width > MAX_SHOWN_BITS) {
    fputs("(not shown)", out);
  } else if (kind == KIND_POINTER && value->width == 64) {
    naming_print_address(out, &explainer->naming, value->value);
  } else if (kind == KIND_FLOAT && (value->width == 32 || value->width == 64)) {
    print_float(out, value);
  } else {
    mpz_t number;
    mpz_init(number);
    term_get_number(value, kind == KIND_SIGNED, number);
    gmp_fprintf(out, kind == KIND_BITS ? "0x%Zx" : "%Zd", number);
    mpz_clear(number);
  }
}

/* A value(bits, mask). An unknown kind is guessed. */
static void print_masked(FILE *out, const Explainer *explainer, Term *pair, ValueKind kind) {
  Term *bits = model_evaluate(explainer->model, pair->args[0]);
  bool is_address = term_is_small(bits) && naming_is_address(explainer->problem, bits->value);
  print_value(out, explainer, bits,
              kind != KIND_UNKNOWN ? kind
              : is_address         ? KIND_POINTER
                                   : KIND_SIGNED);
  if (!term_is_value(model_evaluate(explainer->model, pair->args[1]), 0))
    fputs(" (with uninitialized bits)", out);
}

static Term *cell_in(const Explainer *explainer, Term *memory, Cell cell) {
  Terms *terms = explainer->problem->checker->terms;
  return model_evaluate(
      explainer->model,
      memory_load(terms, memory, term_number(terms, 64, (int64_t)cell.address), cell.size));
}

/* GCC gives its own names to the library functions that it knows. */
static const char *without_prefix(const char *name) {
  static const char prefix[] = "__builtin_";
  return strncmp(name, prefix, sizeof prefix - 1) == 0 ? name + sizeof prefix - 1 : name;
}

static unsigned count_values(const Term *values) {
  return replay_has_value(values) ? 1 + count_values(values->args[1]) : 0;
}

/* Each is a place, where 0 is that of the result, and a class of plugin/gimple/calls/passing.cc. */
static void print_passing(FILE *out, Term *classes) {
  CODE_EACH (rest, classes) {
    uint64_t place = code_item(rest->args[0], 0)->value;
    fputs(rest == classes ? " [ABI class " : ", ", out);
    fprintf(out, place ? "of argument %" PRIu64 ": " : "of the call: ", place);
    fputs(code_item(rest->args[0], 1)->name, out);
  }
  fputs("]", out);
}

/* The first of the values is the address that is called or accessed. */
static void print_use(FILE *out, const Explainer *explainer, const Term *values, bool is_call) {
  Term *address = model_evaluate(explainer->model, values->args[0]->args[0]);
  const Object *callee =
      is_call && term_is_small(address) ? naming_object(explainer->problem, address->value) : NULL;
  Cell cell = naming_cell(&explainer->naming, address->value);
  if (callee || !is_call)
    fputs(callee ? without_prefix(callee->name) : cell.name, out);
  else
    print_value(out, explainer, address, KIND_POINTER);
  if (!is_call && count_values(values) == 4) { /* A store to a bit-field, with its position. */
    fputs(" = ", out);
    print_masked(out, explainer, code_item(values->args[1], 0), KIND_UNKNOWN);
    fputs(" from bit ", out);
    print_masked(out, explainer, code_item(values->args[1], 1), KIND_UNKNOWN);
  }
  if (!is_call && count_values(values) != 2)
    return;
  fputs(is_call ? "(" : " = ", out);
  for (values = values->args[1]; replay_has_value(values); values = values->args[1]) {
    print_masked(out, explainer, values->args[0], KIND_UNKNOWN);
    fputs(replay_has_value(values->args[1]) ? ", " : "", out);
  }
  fputs(is_call ? ")" : "", out);
  if (term_is_cons(values))
    print_passing(out, values->args[0]->args[0]);
}

static bool is_call(const Term *event) {
  return strcmp(event->args[0]->name, "volatile") != 0;
}

static void print_event(FILE *out, const Explainer *explainer, const Term *ending) {
  bool writes = count_values(ending->args[1]) == 2 || count_values(ending->args[1]) == 4;
  fputs(is_call(ending) ? "calls " : writes ? "writes volatile " : "reads volatile ", out);
  print_use(out, explainer, ending->args[1], is_call(ending));
  if (!is_call(ending) && count_values(ending->args[1]) == 3) {
    fputs(", last set to ", out);
    print_masked(out, explainer, ending->args[1]->args[1]->args[1]->args[0], KIND_UNKNOWN);
  }
}

static void print_memory_difference(FILE *out, const Explainer *explainer, const Term *ending,
                                    const Term *other) {
  Term *skolem_address =
      model_evaluate(explainer->model, problem_apply(explainer->problem, "probe", 0, NULL));
  if (!other || other->args[0] != ending->args[0] || !term_is_small(skolem_address))
    return;
  Cell cell = naming_cell(&explainer->naming, skolem_address->value);
  Term *mine[2];
  bool differs = false;
  for (int part = 0; part < 2; part++) {
    mine[part] = cell_in(explainer, ending->args[2]->args[part], cell);
    differs |= mine[part] != cell_in(explainer, other->args[2]->args[part], cell);
  }
  if (!differs)
    return;
  fputs(", leaving ", out);
  fputs(cell.name, out);
  fputs(" = ", out);
  print_masked(out, explainer, problem_apply(explainer->problem, "value", 2, mine), cell.kind);
}

static void print_result(FILE *out, const Explainer *explainer, const Replay *replays, int side) {
  const Term *ending = replay_ending(&replays[side]);
  if (replays[side].is_endless) {
    fputs("never ends", out);
    return;
  }
  if (!ending) {
    fprintf(out, "undefined behaviour: %s",
            replays[side].fault ? replays[side].fault->name : "stuck");
    return;
  }
  Term *time = model_evaluate(explainer->model, replays[side].end->args[4]);
  if (term_is_small(time) && time->value)
    fprintf(out, "after %" PRIu64 " call%s or volatile access%s, ", time->value,
            time->value > 1 ? "s" : "", time->value > 1 ? "es" : "");
  bool returns = strcmp(ending->args[0]->name, "return") == 0;
  if (strcmp(ending->args[0]->name, "throw") == 0)
    fputs("throws", out);
  else if (!returns)
    print_event(out, explainer, ending);
  else
    fputs(term_is_cons(ending->args[1]) ? "returns " : "returns", out);
  if (returns && term_is_cons(ending->args[1]))
    print_masked(out, explainer, ending->args[1]->args[0], explainer->problem->pair->result);
  print_memory_difference(out, explainer, ending, replay_ending(&replays[!side]));
}

typedef struct {
  FILE *out;
  char *text;
  size_t size;
} Buffer;

static FILE *buffer_open(Buffer *buffer) {
  buffer->out = open_memstream(&buffer->text, &buffer->size);
  return buffer->out;
}

static const char *buffer_close(const Explainer *explainer, Buffer *buffer) {
  fclose(buffer->out);
  return checker_take(explainer->problem->checker, buffer->text);
}

typedef VECTOR(NamedValue) ValueList;

static NamedValues list_close(const Explainer *explainer, ValueList *list) {
  Arena *arena = &explainer->problem->checker->arena;
  NamedValues values = {
      list->count ? arena_copy(arena, list->items, list->count * sizeof(NamedValue)) : NULL,
      list->count};
  VECTOR_FREE(*list);
  return values;
}

static void add_value(ValueList *list, const char *name, const Explainer *explainer, Term *value,
                      ValueKind kind) {
  Buffer buffer;
  print_value(buffer_open(&buffer), explainer, value, kind);
  VECTOR_PUSH(*list, {name, buffer_close(explainer, &buffer)});
}

static NamedValues list_arguments(const Explainer *explainer) {
  ValueList list = {0};
  for (unsigned i = 0; i < explainer->problem->arguments.count; i++) {
    const char *name = explainer->problem->pair->parameters.items[i].name;
    ValueKind kind = explainer->problem->pair->parameters.items[i].kind;
    Term *value = model_evaluate(explainer->model, explainer->problem->arguments.items[i]);
    if (kind == KIND_POINTER && value->value == naming_argument_start(explainer->problem, i))
      VECTOR_PUSH(list, {name, own_block});
    else
      add_value(&list, name, explainer, value, kind);
  }
  return list_close(explainer, &list);
}

/* That a pointer has a block goes without saying once that block's contents are shown. */
static void drop_implied(ValueList *list, const char *name) {
  unsigned kept = 0;
  VECTOR_EACH (pointer, *list) {
    size_t length = strlen(pointer->name);
    if (pointer->value != own_block || strncmp(name, pointer->name, length) != 0 ||
        (name[length] != '-' && name[length] != '['))
      list->items[kept++] = *pointer;
  }
  list->count = kept;
}

static uint64_t chosen(const Explainer *explainer, const char *input) {
  return model_evaluate(explainer->model, code_constant(explainer->problem, input))->value;
}

static bool is_written_by_callee(const Term *memory) {
  return memory->arity == 1 && !term_is_value(memory->args[0], 0);
}

static void add_cell(ValueList *list, Explainer *explainer, Term *memory, const Cell *cell) {
  drop_implied(list, cell->name);
  Term *value = cell_in(explainer, memory, *cell);
  Checker *checker = explainer->problem->checker;
  const char *name = is_written_by_callee(memory)
                         ? checker_take(checker, xasprintf("%s as event %" PRIu64 " leaves it",
                                                           cell->name, chosen(explainer, "writer")))
                         : checker_keep(checker, cell->name);
  if (cell->kind == KIND_POINTER && term_is_small(value) &&
      naming_add_block(&explainer->naming, value->value, cell))
    VECTOR_PUSH(*list, {name, own_block});
  else
    add_value(list, name, explainer, value, cell->kind);
}

/* The event at a time, or NULL if the run did not get past it. */
static const Term *event_at(const Replay *replay, uint64_t time) {
  uint64_t count = 0;
  for (const Term *rest = replay->events; term_is_cons(rest); rest = rest->args[1])
    count++;
  for (const Term *rest = replay->events; term_is_cons(rest); rest = rest->args[1])
    if (--count == time)
      return rest->args[0];
  return NULL;
}

/* What an event gave, as in "getchar() at event 2". A block that it gave is called "result2". */
static void add_answer(ValueList *list, Explainer *explainer, const Replay *replay, uint64_t time,
                       Term *value) {
  const Term *event = event_at(replay, time);
  Buffer name;
  FILE *out = buffer_open(&name);
  if (event)
    print_use(out, explainer, event->args[1], is_call(event));
  fprintf(out, "%s at event %" PRIu64, event ? "" : "the result", time + 1);
  Cell block = {0};
  snprintf(block.name, sizeof block.name, "result%" PRIu64, time + 1);
  bool is_block = value->width == 64 && naming_add_block(&explainer->naming, value->value, &block);
  add_value(list, buffer_close(explainer, &name), explainer, value,
            is_block ? KIND_POINTER : KIND_SIGNED);
}

static bool is_named(const Term *input, const char *symbol) {
  return input->op == OP_UNINTERPRETED && strcmp(input->symbol->name, symbol) == 0;
}

/* A long chain of pointers shows as one long name. */
static bool is_full(const ValueList *list) {
  return list->count >= MAX_SHOWN_INPUTS ||
         (list->count && strlen(VECTOR_LAST(*list).name) > MAX_SHOWN_NAME);
}

/* The memory that the runs read, and the results that they were given. Zero bytes are left out. */
static NamedValues list_environment(Explainer *explainer, const Replay *replay) {
  ValueList list = {0};
  Table shown = {0};
  const TermVector *inputs = &explainer->model->inputs;
  for (unsigned i = 0; i < 2 * explainer->input_count && !is_full(&list); i += 2) {
    Term *input = inputs->items[i];
    Term *value = inputs->items[i + 1];
    Buffer name;
    if (input->op == OP_LOAD) {
      Cell cell = naming_cell(&explainer->naming, input->args[1]->value);
      const Term *key = term_id(explainer->problem->checker->terms, cell.name);
      if ((value->value == 0 && !is_written_by_callee(input->args[0])) ||
          table_get(&shown, key, input->args[0]))
        continue;
      table_put(&shown, key, input->args[0], input);
      add_cell(&list, explainer, input->args[0], &cell);
    } else if (is_named(input, "answer")) {
      add_answer(&list, explainer, replay, input->args[1]->value, value);
    } else if (is_named(input, "thrower") && event_at(replay, value->value - 1)) {
      add_value(&list, "the event that throws", explainer, value, KIND_UNSIGNED);
    } else if (is_named(input, "result")) {
      print_use(buffer_open(&name), explainer, input->args[1], true);
      add_value(&list, buffer_close(explainer, &name), explainer, value, KIND_SIGNED);
    }
  }
  if (is_full(&list))
    VECTOR_PUSH(list, {"any other input", "(not shown)"});
  table_free(&shown);
  return list_close(explainer, &list);
}

static Inputs inputs_of(Explainer *explainer, const Replay *replay) {
  NamedValues arguments = list_arguments(explainer);
  return (Inputs){arguments, list_environment(explainer, replay)};
}

Inputs explain_inputs(const Problem *problem, Model *model, unsigned input_count,
                      const Replay *replay) {
  Explainer explainer = {problem, model, input_count, {.problem = problem}};
  Inputs inputs = inputs_of(&explainer, replay);
  VECTOR_FREE(explainer.naming.blocks);
  return inputs;
}

const Counterexample *explain_counterexample(const Problem *problem, Model *model,
                                             unsigned input_count, const Replay *replays) {
  assert(replays[LEFT].end && !replays[LEFT].fault && replays[RIGHT].end);
  Explainer explainer = {problem, model, input_count, {.problem = problem}};
  Counterexample *counterexample = arena_new(&problem->checker->arena, sizeof *counterexample);
  counterexample->inputs = inputs_of(&explainer, &replays[LEFT]);
  for (int side = LEFT; side < SIDES; side++) {
    Buffer buffer;
    print_result(buffer_open(&buffer), &explainer, replays, side);
    counterexample->results[side] = buffer_close(&explainer, &buffer);
  }
  if (replays[RIGHT].fault) {
    counterexample->fault = checker_keep(problem->checker, replays[RIGHT].fault->name);
    counterexample->location = code_location(problem, replays[RIGHT].end);
  }
  counterexample->reproducer = reproducer_write(problem, model, input_count, replays);
  VECTOR_FREE(explainer.naming.blocks);
  return counterexample;
}
