#include "checker/replay/reproducer.h"

#include "checker/replay/naming.h"
#include "lctrs-core/theory/memory.h"
#include "lctrs-core/theory/theory.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_BLOCKS = 64, MAX_INPUTS = 20000, NULL_PAGE = 4096, REGION_BITS = 47 };

static const char helpers[] =
    "/* Zeroed memory, with room on both sides. */\n"
    "static char *driver_block(void) {\n"
    "  return (char *)(((__UINTPTR_TYPE__)__builtin_calloc(64, 1 << 20) + (32 << 20)) & -65536l);\n"
    "}\n\n"
    "static void driver_put(void *place, int size, unsigned long long value) {\n"
    "  __builtin_memcpy(place, &value, size);\n"
    "}\n\n"
    "static int driver_differs(const char *what, const void *place, int size, unsigned long long "
    "right) {\n"
    "  unsigned long long value = 0;\n"
    "  __builtin_memcpy(&value, place, size);\n"
    "  right &= -1ull >> (64 - 8 * size);\n"
    "  if (value != right)\n"
    "    __builtin_printf(\"wrong: %s is %#llx, and should be %#llx\\n\", what, value, right);\n"
    "  return value != right;\n"
    "}\n\n";

typedef struct {
  const Problem *problem;
  Model *model;
  const json_t *variables;
  FILE *out;
  Table read; /* The addresses of the bytes that are inputs, and not yet written out. */
  uint64_t blocks[MAX_BLOCKS]; /* By their regions. */
  unsigned block_count;
  bool failed;
} Driver;

static Term *address_term(const Driver *driver, uint64_t address) {
  return term_number(driver->problem->checker->terms, 64, (int64_t)address);
}

static uint64_t number_of(Driver *driver, Term *value) {
  value = model_evaluate(driver->model, value);
  driver->failed |= value->op != OP_NUMBER || value->width > 64;
  return value->value;
}

static uint64_t load(Driver *driver, Term *memory, uint64_t address, unsigned size) {
  return number_of(driver, memory_load(driver->problem->checker->terms, memory,
                                       address_term(driver, address), size));
}

static bool is_foreign(const Driver *driver, uint64_t address) {
  return address >> REGION_BITS >= naming_argument_start(driver->problem, 0) >> REGION_BITS;
}

static bool is_address(const Driver *driver, uint64_t number) {
  return naming_is_address(driver->problem, number) &&
         (is_foreign(driver, number) || naming_object(driver->problem, number));
}

static unsigned block_of(Driver *driver, uint64_t region) {
  unsigned block = 0;
  while (block < driver->block_count && driver->blocks[block] != region)
    block++;
  driver->failed |= block == MAX_BLOCKS;
  if (block == driver->block_count && block < MAX_BLOCKS)
    driver->blocks[driver->block_count++] = region;
  return block;
}

static void print_address(Driver *driver, uint64_t address) {
  uint64_t region = address >> REGION_BITS;
  int64_t offset = (int64_t)(address - ((2 * region + 1) << (REGION_BITS - 1)));
  const char *name = json_field(naming_object(driver->problem, address), "name");
  if (address < NULL_PAGE)
    fprintf(driver->out, "(char *)%" PRIu64, address);
  else if (is_address(driver, address) && is_foreign(driver, address))
    fprintf(driver->out, "driver_blocks[%u] + %" PRId64, block_of(driver, region), offset);
  else if (json_object_get(driver->variables, name))
    fprintf(driver->out, "(char *)&%s + %" PRId64, name, offset);
  else
    driver->failed = true;
}

/* Addresses differ from those of the model. */
static void print_word(Driver *driver, uint64_t word) {
  if (!is_address(driver, word)) {
    fprintf(driver->out, "0x%" PRIx64, word);
    return;
  }
  fputs("(__UINTPTR_TYPE__)(", driver->out);
  print_address(driver, word);
  fputs(")", driver->out);
}

/* How many bytes from here on, up to the end of a word, are inputs. They are crossed out. */
static unsigned take_run(Driver *driver, uint64_t address) {
  unsigned size = 0;
  do {
    Term *key = address_term(driver, address + size);
    if (table_get(&driver->read, key, NULL) != key)
      break;
    table_put(&driver->read, key, NULL, driver->problem->checker->terms->no);
  } while ((address + ++size) % 8);
  return size;
}

static void print_word_of_memory(Driver *driver, Term *memory, uint64_t start) {
  for (uint64_t address = start; address < start + 8; address++) {
    unsigned size = take_run(driver, address);
    uint64_t value = size ? load(driver, memory, address, size) : 0;
    if (!size || (!value && is_foreign(driver, address)))
      continue;
    fputs("  driver_put(", driver->out);
    print_address(driver, address);
    fprintf(driver->out, ", %u, ", size);
    print_word(driver, value);
    fputs(");\n", driver->out);
  }
}

/* What is left unwritten at the cell that is checked shows too. */
static void print_memory(Driver *driver, unsigned input_count, Cell checked) {
  Term *time = address_term(driver, 0);
  Term *memory = problem_apply(driver->problem, "outside", 1, &time);
  TermVector addresses = {0};
  for (unsigned i = 0; i < 2 * input_count; i += 2) {
    Term *input = driver->model->inputs.items[i];
    driver->failed |= input->op == OP_UNINTERPRETED && input->arity && input->width; /* A call's. */
    if (input->op == OP_LOAD && input->args[0] == memory)
      VECTOR_PUSH(addresses, input->args[1]);
  }
  for (unsigned i = 0; i < checked.size; i++)
    VECTOR_PUSH(addresses, address_term(driver, checked.address + i));
  VECTOR_EACH (address, addresses)
    table_put(&driver->read, *address, NULL, *address);
  VECTOR_EACH (address, addresses)
    print_word_of_memory(driver, memory, (*address)->value / 8 * 8);
  VECTOR_FREE(addresses);
}

static Term *half_of(const Driver *driver, Term *value, unsigned half) {
  Terms *terms = driver->problem->checker->terms;
  return value->width <= 64 ? value
                            : bits_extract(terms, value, 64 * half, half ? value->width - 64 : 64);
}

static void print_argument(Driver *driver, unsigned index, char letter) {
  Term *value = model_evaluate(driver->model, driver->problem->arguments.items[index]);
  const json_t *parameter =
      json_array_get(json_object_get(driver->problem->request, "parameters"), index);
  uint64_t low = number_of(driver, half_of(driver, value, 0));
  FILE *out = driver->out;
  if (letter == 'p') {
    fputs("(void *)(", out);
    print_address(driver, low);
    fputs(")", out);
  } else if (letter != 'i') {
    fprintf(out, "(union { unsigned %s bits; %s value; }){0x%" PRIx64 "}.value",
            letter == 'f' ? "int" : "long long", letter == 'f' ? "float" : "double", low);
  } else if (value->width > 64) {
    fprintf(out, "(unsigned __int128)0x%" PRIx64 " << 64 | 0x%" PRIx64,
            number_of(driver, half_of(driver, value, 1)), low);
  } else if (strcmp(json_field(parameter, "kind"), "signed") == 0) {
    fprintf(out, "%" PRId64, (int64_t)(low << (64 - value->width)) >> (64 - value->width));
  } else {
    fprintf(out, "%" PRIu64 "u", low);
  }
}

static void print_call(Driver *driver, const char *signature, Term *results) {
  FILE *out = driver->out;
  fputs(*signature == 'v' ? "  driver_callee(" : "  __auto_type driver_result = driver_callee(",
        out);
  for (unsigned i = 0; signature[i + 1]; i++) {
    fputs(i ? ", " : "", out);
    print_argument(driver, i, signature[i + 1]);
  }
  fputs(");\n", out);
  if (!term_is_cons(results) || *signature == 'v')
    return;
  Term *const *result = results->args[0]->args;
  for (unsigned half = 0; 64 * half < result[0]->width; half++) {
    Term *bits = half_of(driver, result[0], half);
    if (number_of(driver, half_of(driver, result[1], half)) != 0)
      continue; /* It is uninitialized. */
    fprintf(out,
            "  driver_wrong |= driver_differs(\"the result\", (char *)&driver_result + %u, %u, ",
            8 * half, (bits->width + 7) / 8);
    print_word(driver, number_of(driver, bits));
    fputs(");\n", out);
  }
}

/* The scalar or the byte at the probe. It has no size unless the two sides differ there. */
static Cell differing_cell(Driver *driver, const Term *before, const Term *after) {
  uint64_t probe = number_of(driver, problem_apply(driver->problem, "probe", 0, NULL));
  Term *const *contents = before->args[2]->args;
  if (!after || load(driver, contents[1], probe, 1) != 0 ||
      (load(driver, contents[0], probe, 1) == load(driver, after->args[2]->args[0], probe, 1) &&
       load(driver, after->args[2]->args[1], probe, 1) == 0))
    return (Cell){0};
  Cell cell = naming_cell(&(Naming){driver->problem, NULL}, probe);
  if (cell.size > 8 || load(driver, contents[1], cell.address, cell.size) != 0)
    return (Cell){.address = probe, .size = 1, .name = "a byte of memory"};
  return cell;
}

static void print_check_of_memory(Driver *driver, const Term *before, Cell cell) {
  fprintf(driver->out, "  driver_wrong |= driver_differs(\"%s\", ",
          strpbrk(cell.name, "\"\\") ? "memory" : cell.name);
  print_address(driver, cell.address);
  fprintf(driver->out, ", %u, ", cell.size);
  print_word(driver, load(driver, before->args[2]->args[0], cell.address, cell.size));
  fputs(");\n", driver->out);
}

/* A variable that the source only declares gets a definition, which is harmless for the others. */
static void print_declarations(const Driver *driver, FILE *out) {
  const json_t *objects = json_object_get(driver->problem->request, "objects");
  for (size_t i = 0; i < json_array_size(objects); i++) {
    const json_t *object = json_array_get(objects, i);
    const char *name = json_field(object, "name");
    if (json_is_true(json_object_get(driver->variables, name)))
      fprintf(out,
              json_count(json_object_get(object, "layout"), "size") < 0
                  ? "__typeof__(%s[0]) %s[1 << 16];\n"
                  : "__typeof__(%s) %s;\n",
              name, name);
  }
  const char *function = json_field(driver->problem->request, "function");
  function = strcmp(function, "main") == 0 ? "main_of_the_source" : function;
  fprintf(
      out,
      "extern __typeof__(%s) %s;\n/* The compiler cannot see through this to the arguments. */\n"
      "static __typeof__(%s) *volatile driver_callee = %s;\n\n",
      function, function, function, function);
}

static json_t *assemble(const Driver *driver, const char *body) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  print_declarations(driver, out);
  fprintf(out, "%sint main(void) {\n  int driver_wrong = 0;\n", helpers);
  for (unsigned i = 0; i < driver->block_count; i++)
    fputs(i ? ", driver_block()" : "  char *driver_blocks[] = {driver_block()", out);
  fprintf(out,
          "%s%s  if (!driver_wrong)\n    __builtin_puts(\"right\");\n  return driver_wrong;\n}\n",
          driver->block_count ? "};\n" : "", body);
  fclose(out);
  json_t *program = json_text(text);
  free(text);
  return program;
}

static const Term *return_of(Model *model, const Replay *replay) {
  const Term *ending = replay_ending(replay);
  return ending && strcmp(ending->args[0]->name, "return") == 0 &&
                 term_is_value(model_evaluate(model, replay->end->args[4]), 0)
             ? ending
             : NULL;
}

json_t *driver_write(const Problem *problem, Model *model, unsigned input_count,
                     const Replay *replays) {
  const json_t *native = json_object_get(problem->request, "native");
  const char *signature = json_field(native, "signature");
  const Term *before = return_of(model, &replays[LEFT]);
  const Term *after = return_of(model, &replays[RIGHT]);
  if (!before || !(after || replays[RIGHT].is_endless) || strchr(signature, '?') ||
      strlen(signature) != problem->arguments.count + 1 || input_count > MAX_INPUTS)
    return NULL;
  char *body = NULL;
  size_t size = 0;
  Driver driver = {.problem = problem,
                   .model = model,
                   .variables = json_object_get(native, "variables"),
                   .out = open_memstream(&body, &size)};
  Cell cell = differing_cell(&driver, before, after);
  print_memory(&driver, input_count, cell);
  print_call(&driver, signature, before->args[1]);
  if (cell.size)
    print_check_of_memory(&driver, before, cell);
  fclose(driver.out);
  json_t *program = driver.failed ? NULL : assemble(&driver, body);
  free(body);
  table_free(&driver.read);
  return program;
}
