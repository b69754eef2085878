/* A counterexample in the source's terms. */
#include "checker/program/code.h"
#include "checker/replay/naming.h"
#include "checker/replay/replay.h"
#include "checker/replay/reproducer.h"

#include "lctrs-core/theory/memory.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_SHOWN_INPUTS = 24, MAX_SHOWN_BITS = 512, MAX_SHOWN_NAME = 100 };

static const char own_block[] = "(a block of its own)";

typedef struct {
  const Problem *problem;
  Model *model;
  unsigned input_count;
  Naming naming;
} Describer;

static const json_t *item_of(const Describer *describer, const char *list, size_t index) {
  return json_array_get(json_object_get(describer->problem->request, list), index);
}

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

static void print_value(FILE *out, const Describer *describer, Term *value, const char *kind) {
  value = model_evaluate(describer->model, value);
  if (value->op != OP_NUMBER || value->width > MAX_SHOWN_BITS) {
    fputs("(not shown)", out);
  } else if (strcmp(kind, "pointer") == 0 && value->width == 64) {
    naming_print_address(out, &describer->naming, value->value);
  } else if (strcmp(kind, "float") == 0 && (value->width == 32 || value->width == 64)) {
    print_float(out, value);
  } else {
    mpz_t number;
    mpz_init(number);
    term_get_number(value, strcmp(kind, "signed") == 0, number);
    gmp_fprintf(out, strcmp(kind, "bits") == 0 ? "0x%Zx" : "%Zd", number);
    mpz_clear(number);
  }
}

/* A value(bits, mask). With no kind, it is guessed. */
static void print_masked(FILE *out, const Describer *describer, Term *pair, const char *kind) {
  Term *bits = model_evaluate(describer->model, pair->args[0]);
  bool is_address = term_is_small(bits) && naming_is_address(describer->problem, bits->value);
  print_value(out, describer, bits, kind ? kind : is_address ? "pointer" : "signed");
  if (!term_is_value(model_evaluate(describer->model, pair->args[1]), 0))
    fputs(" (with uninitialized bits)", out);
}

static Term *cell_in(const Describer *describer, Term *memory, Cell cell) {
  Terms *terms = describer->problem->checker->terms;
  return model_evaluate(
      describer->model,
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

/* Each is a place, where 0 is that of the result, and a class of plugin/passing.cc. */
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
static void print_use(FILE *out, const Describer *describer, const Term *values, bool is_call) {
  Term *address = model_evaluate(describer->model, values->args[0]->args[0]);
  const json_t *callee =
      is_call && term_is_small(address) ? naming_object(describer->problem, address->value) : NULL;
  Cell cell = naming_cell(&describer->naming, address->value);
  if (callee || !is_call)
    fputs(callee ? without_prefix(json_field(callee, "name")) : cell.name, out);
  else
    print_value(out, describer, address, "pointer");
  if (!is_call && count_values(values) == 4) { /* A store to a bit-field, with its position. */
    fputs(" = ", out);
    print_masked(out, describer, code_item(values->args[1], 0), NULL);
    fputs(" from bit ", out);
    print_masked(out, describer, code_item(values->args[1], 1), NULL);
  }
  if (!is_call && count_values(values) != 2)
    return;
  fputs(is_call ? "(" : " = ", out);
  for (values = values->args[1]; replay_has_value(values); values = values->args[1]) {
    print_masked(out, describer, values->args[0], NULL);
    fputs(replay_has_value(values->args[1]) ? ", " : "", out);
  }
  fputs(is_call ? ")" : "", out);
  if (term_is_cons(values))
    print_passing(out, values->args[0]->args[0]);
}

static bool is_call(const Term *event) {
  return strcmp(event->args[0]->name, "volatile") != 0;
}

static void print_event(FILE *out, const Describer *describer, const Term *ending) {
  bool writes = count_values(ending->args[1]) == 2 || count_values(ending->args[1]) == 4;
  fputs(is_call(ending) ? "calls " : writes ? "writes volatile " : "reads volatile ", out);
  print_use(out, describer, ending->args[1], is_call(ending));
  if (!is_call(ending) && count_values(ending->args[1]) == 3) {
    fputs(", last set to ", out);
    print_masked(out, describer, ending->args[1]->args[1]->args[1]->args[0], NULL);
  }
}

static void print_memory_difference(FILE *out, const Describer *describer, const Term *ending,
                                    const Term *other) {
  Term *probe =
      model_evaluate(describer->model, problem_apply(describer->problem, "probe", 0, NULL));
  if (!other || other->args[0] != ending->args[0] || !term_is_small(probe))
    return;
  Cell cell = naming_cell(&describer->naming, probe->value);
  Term *mine[2];
  bool differs = false;
  for (int part = 0; part < 2; part++) {
    mine[part] = cell_in(describer, ending->args[2]->args[part], cell);
    differs |= mine[part] != cell_in(describer, other->args[2]->args[part], cell);
  }
  if (!differs)
    return;
  fputs(", leaving ", out);
  fputs(cell.name, out);
  fputs(" = ", out);
  print_masked(out, describer, problem_apply(describer->problem, "value", 2, mine), cell.kind);
}

static void print_result(FILE *out, const Describer *describer, const Replay *replays, int side) {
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
  Term *time = model_evaluate(describer->model, replays[side].end->args[4]);
  if (term_is_small(time) && time->value)
    fprintf(out, "after %" PRIu64 " call%s or volatile access%s, ", time->value,
            time->value > 1 ? "s" : "", time->value > 1 ? "es" : "");
  bool returns = strcmp(ending->args[0]->name, "return") == 0;
  if (strcmp(ending->args[0]->name, "throw") == 0)
    fputs("throws", out);
  else if (!returns)
    print_event(out, describer, ending);
  else
    fputs(term_is_cons(ending->args[1]) ? "returns " : "returns", out);
  if (returns && term_is_cons(ending->args[1]))
    print_masked(out, describer, ending->args[1]->args[0],
                 json_field(describer->problem->request, "result"));
  print_memory_difference(out, describer, ending, replay_ending(&replays[!side]));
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

static json_t *buffer_close(Buffer *buffer) {
  fclose(buffer->out);
  json_t *text = json_text(buffer->text);
  free(buffer->text);
  return text;
}

static void add_binding(json_t *list, json_t *name, const Describer *describer, Term *value,
                        const char *kind) {
  Buffer buffer;
  print_value(buffer_open(&buffer), describer, value, kind);
  json_array_append_new(list, json_pack("{s:o,s:o}", "name", name, "value", buffer_close(&buffer)));
}

static void add_own_block(json_t *list, json_t *name) {
  json_array_append_new(list, json_pack("{s:o,s:s}", "name", name, "value", own_block));
}

static json_t *describe_arguments(const Describer *describer) {
  json_t *list = json_array();
  for (unsigned i = 0; i < describer->problem->arguments.count; i++) {
    const json_t *parameter = item_of(describer, "parameters", i);
    json_t *name = json_text(json_field(parameter, "name"));
    const char *kind = json_field(parameter, "kind");
    Term *value = model_evaluate(describer->model, describer->problem->arguments.items[i]);
    if (strcmp(kind, "pointer") == 0 &&
        value->value == naming_argument_start(describer->problem, i))
      add_own_block(list, name);
    else
      add_binding(list, name, describer, value, kind);
  }
  return list;
}

/* That a pointer has a block goes without saying once that block's contents are shown. */
static void drop_implied(json_t *list, const char *name) {
  for (size_t i = json_array_size(list); i-- > 0;) {
    const char *pointer = json_field(json_array_get(list, i), "name");
    size_t length = strlen(pointer);
    if (strcmp(json_field(json_array_get(list, i), "value"), own_block) == 0 &&
        strncmp(name, pointer, length) == 0 && (name[length] == '-' || name[length] == '['))
      json_array_remove(list, i);
  }
}

static uint64_t chosen(const Describer *describer, const char *input) {
  return model_evaluate(describer->model, code_constant(describer->problem, input))->value;
}

static bool is_written_by_callee(const Term *memory) {
  return memory->arity == 1 && !term_is_value(memory->args[0], 0);
}

static void add_cell(json_t *list, Describer *describer, Term *memory, const Cell *cell) {
  drop_implied(list, cell->name);
  Term *value = cell_in(describer, memory, *cell);
  char *name = is_written_by_callee(memory) ? xasprintf("%s as event %" PRIu64 " leaves it",
                                                        cell->name, chosen(describer, "writer"))
                                            : xstrdup(cell->name);
  if (strcmp(cell->kind, "pointer") == 0 && term_is_small(value) &&
      naming_add_block(&describer->naming, value->value, cell))
    add_own_block(list, json_text(name));
  else
    add_binding(list, json_text(name), describer, value, cell->kind);
  free(name);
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
static void add_answer(json_t *list, Describer *describer, const Replay *replay, uint64_t time,
                       Term *value) {
  const Term *event = event_at(replay, time);
  Buffer name;
  FILE *out = buffer_open(&name);
  if (event)
    print_use(out, describer, event->args[1], is_call(event));
  fprintf(out, "%s at event %" PRIu64, event ? "" : "the result", time + 1);
  Cell block = {0};
  snprintf(block.name, sizeof block.name, "result%" PRIu64, time + 1);
  bool is_block = value->width == 64 && naming_add_block(&describer->naming, value->value, &block);
  add_binding(list, buffer_close(&name), describer, value, is_block ? "pointer" : "signed");
}

static bool is_named(const Term *input, const char *symbol) {
  return input->op == OP_UNINTERPRETED && strcmp(input->symbol->name, symbol) == 0;
}

/* A long chain of pointers shows as one long name. */
static bool is_full(const json_t *list) {
  size_t count = json_array_size(list);
  return count >= MAX_SHOWN_INPUTS ||
         strlen(json_field(json_array_get(list, count - 1), "name")) > MAX_SHOWN_NAME;
}

/* The memory that the runs read, and the results that they were given. Zero bytes are left out. */
static json_t *describe_environment(Describer *describer, const Replay *replay) {
  json_t *list = json_array();
  Table shown = {0};
  const TermVector *inputs = &describer->model->inputs;
  for (unsigned i = 0; i < 2 * describer->input_count && !is_full(list); i += 2) {
    Term *input = inputs->items[i];
    Term *value = inputs->items[i + 1];
    Buffer name;
    if (input->op == OP_LOAD) {
      Cell cell = naming_cell(&describer->naming, input->args[1]->value);
      const Term *key = term_id(describer->problem->checker->terms, cell.name);
      if ((value->value == 0 && !is_written_by_callee(input->args[0])) ||
          table_get(&shown, key, input->args[0]))
        continue;
      table_put(&shown, key, input->args[0], input);
      add_cell(list, describer, input->args[0], &cell);
    } else if (is_named(input, "answer")) {
      add_answer(list, describer, replay, input->args[1]->value, value);
    } else if (is_named(input, "thrower") && event_at(replay, value->value - 1)) {
      json_array_append_new(list, json_pack("{s:s,s:o}", "name", "the event that throws", "value",
                                            json_sprintf("%" PRIu64, value->value)));
    } else if (is_named(input, "result")) {
      print_use(buffer_open(&name), describer, input->args[1], true);
      add_binding(list, buffer_close(&name), describer, value, "signed");
    }
  }
  if (is_full(list))
    json_array_append_new(
        list, json_pack("{s:s,s:s}", "name", "any other input", "value", "(not shown)"));
  table_free(&shown);
  return list;
}

static json_t *inputs_of(Describer *describer, const Replay *replay) {
  json_t *arguments = describe_arguments(describer);
  return json_pack("{s:o,s:o}", "arguments", arguments, "environment",
                   describe_environment(describer, replay));
}

json_t *describe_inputs(const Problem *problem, Model *model, unsigned input_count,
                        const Replay *replay) {
  Describer describer = {problem, model, input_count, {problem, NULL}};
  json_t *inputs = inputs_of(&describer, replay);
  json_decref(describer.naming.blocks);
  return inputs;
}

json_t *describe_counterexample(const Problem *problem, Model *model, unsigned input_count,
                                const Replay *replays) {
  Describer describer = {problem, model, input_count, {problem, NULL}};
  json_t *counterexample = inputs_of(&describer, &replays[LEFT]);
  for (int side = LEFT; side < SIDES; side++) {
    Buffer buffer;
    print_result(buffer_open(&buffer), &describer, replays, side);
    json_object_set_new(counterexample, side == LEFT ? "before" : "after", buffer_close(&buffer));
  }
  json_object_set_new(counterexample, "driver", driver_write(problem, model, input_count, replays));
  json_decref(describer.naming.blocks);
  return counterexample;
}
