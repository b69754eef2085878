#include "checker/replay/reproducer.h"

#include "checker/replay/naming.h"
#include "lctrs-core/theory/memory.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <inttypes.h>
#include <string.h>

enum { NULL_PAGE = 4096, REGION_BITS = 47 };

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
  FILE *out;
  Table read; /* The addresses of the bytes that are inputs, and not yet written out. */
  uint64_t blocks[REPRODUCER_BLOCKS]; /* By their regions. */
  unsigned block_count;
  bool failed;
} Reproducer;

static Term *address_term(const Reproducer *reproducer, uint64_t address) {
  return term_number(reproducer->problem->checker->terms, 64, (int64_t)address);
}

static uint64_t number_of(Reproducer *reproducer, Term *value) {
  value = model_evaluate(reproducer->model, value);
  reproducer->failed |= value->op != OP_NUMBER || value->width > 64;
  return value->value;
}

static uint64_t load(Reproducer *reproducer, Term *memory, uint64_t address, unsigned size) {
  return number_of(reproducer, memory_load(reproducer->problem->checker->terms, memory,
                                           address_term(reproducer, address), size));
}

static bool is_foreign(const Reproducer *reproducer, uint64_t address) {
  return address >> REGION_BITS >= naming_argument_start(reproducer->problem, 0) >> REGION_BITS;
}

static bool is_address(const Reproducer *reproducer, uint64_t number) {
  return naming_is_address(reproducer->problem, number) &&
         (is_foreign(reproducer, number) || naming_object(reproducer->problem, number));
}

static unsigned block_of(Reproducer *reproducer, uint64_t region) {
  unsigned block = 0;
  while (block < reproducer->block_count && reproducer->blocks[block] != region)
    block++;
  reproducer->failed |= block == REPRODUCER_BLOCKS;
  if (block == reproducer->block_count && block < REPRODUCER_BLOCKS)
    reproducer->blocks[reproducer->block_count++] = region;
  return block;
}

static void print_address(Reproducer *reproducer, uint64_t address) {
  uint64_t region = address >> REGION_BITS;
  int64_t offset = (int64_t)(address - ((2 * region + 1) << (REGION_BITS - 1)));
  const Object *object = naming_object(reproducer->problem, address);
  if (address < NULL_PAGE)
    fprintf(reproducer->out, "(char *)%" PRIu64, address);
  else if (is_address(reproducer, address) && is_foreign(reproducer, address))
    fprintf(reproducer->out, "driver_blocks[%u] + %" PRId64, block_of(reproducer, region), offset);
  else if (object && names_contain(reproducer->problem->pair->variables, object->name))
    fprintf(reproducer->out, "(char *)&%s + %" PRId64, object->name, offset);
  else
    reproducer->failed = true;
}

/* Addresses differ from those of the model. */
static void print_word(Reproducer *reproducer, uint64_t word) {
  if (!is_address(reproducer, word)) {
    fprintf(reproducer->out, "0x%" PRIx64, word);
    return;
  }
  fputs("(__UINTPTR_TYPE__)(", reproducer->out);
  print_address(reproducer, word);
  fputs(")", reproducer->out);
}

/* How many bytes from here on, up to the end of a word, are inputs. They are crossed out. */
static unsigned take_run(Reproducer *reproducer, uint64_t address) {
  unsigned size = 0;
  do {
    Term *key = address_term(reproducer, address + size);
    if (table_get(&reproducer->read, key, NULL) != key)
      break;
    table_put(&reproducer->read, key, NULL, reproducer->problem->checker->terms->no);
  } while ((address + ++size) % 8);
  return size;
}

static void print_word_of_memory(Reproducer *reproducer, Term *memory, uint64_t start) {
  for (uint64_t address = start; address < start + 8; address++) {
    unsigned size = take_run(reproducer, address);
    uint64_t value = size ? load(reproducer, memory, address, size) : 0;
    if (!size || (!value && is_foreign(reproducer, address)))
      continue;
    fputs("  driver_put(", reproducer->out);
    print_address(reproducer, address);
    fprintf(reproducer->out, ", %u, ", size);
    print_word(reproducer, value);
    fputs(");\n", reproducer->out);
  }
}

/* What is left unwritten at the cell that is checked shows too. */
static void print_memory(Reproducer *reproducer, unsigned input_count, Cell checked) {
  Term *time = address_term(reproducer, 0);
  Term *memory = problem_apply(reproducer->problem, "outside", 1, &time);
  TermVector addresses = {0};
  for (unsigned i = 0; i < 2 * input_count; i += 2) {
    Term *input = reproducer->model->inputs.items[i];
    reproducer->failed |=
        input->op == OP_UNINTERPRETED && input->arity && input->width; /* A call's. */
    if (input->op == OP_LOAD && input->args[0] == memory)
      VECTOR_PUSH(addresses, input->args[1]);
  }
  for (unsigned i = 0; i < checked.size; i++)
    VECTOR_PUSH(addresses, address_term(reproducer, checked.address + i));
  VECTOR_EACH (address, addresses)
    table_put(&reproducer->read, *address, NULL, *address);
  VECTOR_EACH (address, addresses)
    print_word_of_memory(reproducer, memory, (*address)->value / 8 * 8);
  VECTOR_FREE(addresses);
}

static Term *half_of(const Reproducer *reproducer, Term *value, unsigned half) {
  Terms *terms = reproducer->problem->checker->terms;
  return value->width <= 64 ? value
                            : bits_extract(terms, value, 64 * half, half ? value->width - 64 : 64);
}

static void print_argument(Reproducer *reproducer, unsigned index, char letter) {
  Term *value = model_evaluate(reproducer->model, reproducer->problem->arguments.items[index]);
  uint64_t low = number_of(reproducer, half_of(reproducer, value, 0));
  FILE *out = reproducer->out;
  if (letter == 'p') {
    fputs("(void *)(", out);
    print_address(reproducer, low);
    fputs(")", out);
  } else if (letter != 'i') {
    fprintf(out, "(union { unsigned %s bits; %s value; }){0x%" PRIx64 "}.value",
            letter == 'f' ? "int" : "long long", letter == 'f' ? "float" : "double", low);
  } else if (value->width > 64) {
    fprintf(out, "(unsigned __int128)0x%" PRIx64 " << 64 | 0x%" PRIx64,
            number_of(reproducer, half_of(reproducer, value, 1)), low);
  } else if (reproducer->problem->pair->parameters.items[index].kind == KIND_SIGNED) {
    fprintf(out, "%" PRId64, (int64_t)(low << (64 - value->width)) >> (64 - value->width));
  } else {
    fprintf(out, "%" PRIu64 "u", low);
  }
}

static void print_call(Reproducer *reproducer, const char *signature, Term *results) {
  FILE *out = reproducer->out;
  fputs(*signature == 'v' ? "  driver_callee(" : "  __auto_type driver_result = driver_callee(",
        out);
  for (unsigned i = 0; signature[i + 1]; i++) {
    fputs(i ? ", " : "", out);
    print_argument(reproducer, i, signature[i + 1]);
  }
  fputs(");\n", out);
  if (!term_is_cons(results) || *signature == 'v')
    return;
  Term *const *result = results->args[0]->args;
  for (unsigned half = 0; 64 * half < result[0]->width; half++) {
    Term *bits = half_of(reproducer, result[0], half);
    if (number_of(reproducer, half_of(reproducer, result[1], half)) != 0)
      continue; /* It is uninitialized. */
    fprintf(out,
            "  driver_wrong |= driver_differs(\"the result\", (char *)&driver_result + %u, %u, ",
            8 * half, (bits->width + 7) / 8);
    print_word(reproducer, number_of(reproducer, bits));
    fputs(");\n", out);
  }
}

/* The scalar or the byte at the Skolem address. It has no size unless the two sides differ there.
 */
static Cell differing_cell(Reproducer *reproducer, const Term *before, const Term *after) {
  uint64_t skolem_address =
      number_of(reproducer, problem_apply(reproducer->problem, "probe", 0, NULL));
  Term *const *contents = before->args[2]->args;
  if (!after || load(reproducer, contents[1], skolem_address, 1) != 0 ||
      (load(reproducer, contents[0], skolem_address, 1) ==
           load(reproducer, after->args[2]->args[0], skolem_address, 1) &&
       load(reproducer, after->args[2]->args[1], skolem_address, 1) == 0))
    return (Cell){0};
  Cell cell = naming_cell(&(Naming){.problem = reproducer->problem}, skolem_address);
  if (cell.size > 8 || load(reproducer, contents[1], cell.address, cell.size) != 0)
    return (Cell){.address = skolem_address, .size = 1, .name = "a byte of memory"};
  return cell;
}

static void print_check_of_memory(Reproducer *reproducer, const Term *before, Cell cell) {
  fprintf(reproducer->out, "  driver_wrong |= driver_differs(\"%s\", ",
          strpbrk(cell.name, "\"\\") ? "memory" : cell.name);
  print_address(reproducer, cell.address);
  fprintf(reproducer->out, ", %u, ", cell.size);
  print_word(reproducer, load(reproducer, before->args[2]->args[0], cell.address, cell.size));
  fputs(");\n", reproducer->out);
}

/* A variable that the source only declares gets a definition, which is harmless for the others. */
static void print_declarations(const Reproducer *reproducer, FILE *out) {
  const Pair *pair = reproducer->problem->pair;
  VECTOR_EACH (object, pair->objects) {
    const char *name = object->name;
    if (names_contain(pair->public_variables, name))
      fprintf(out,
              object->layout && object->layout->size < 0 ? "__typeof__(%s[0]) %s[1 << 16];\n"
                                                         : "__typeof__(%s) %s;\n",
              name, name);
  }
  const char *function =
      strcmp(pair->function, "main") == 0 ? "main_of_the_source" : pair->function;
  fprintf(
      out,
      "extern __typeof__(%s) %s;\n/* The compiler cannot see through this to the arguments. */\n"
      "static __typeof__(%s) *volatile driver_callee = %s;\n\n",
      function, function, function, function);
}

static const char *assemble(const Reproducer *reproducer, const char *body) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  print_declarations(reproducer, out);
  fprintf(out, "%sint main(void) {\n  int driver_wrong = 0;\n", helpers);
  for (unsigned i = 0; i < reproducer->block_count; i++)
    fputs(i ? ", driver_block()" : "  char *driver_blocks[] = {driver_block()", out);
  fprintf(out,
          "%s%s  if (!driver_wrong)\n    __builtin_puts(\"right\");\n  return driver_wrong;\n}\n",
          reproducer->block_count ? "};\n" : "", body);
  fclose(out);
  return checker_take(reproducer->problem->checker, text);
}

static const Term *return_of(Model *model, const Replay *replay) {
  const Term *ending = replay_ending(replay);
  return ending && strcmp(ending->args[0]->name, "return") == 0 &&
                 term_is_value(model_evaluate(model, replay->end->args[4]), 0)
             ? ending
             : NULL;
}

const char *reproducer_write(const Problem *problem, Model *model, unsigned input_count,
                             const Replay *replays) {
  const char *signature = problem->pair->signature;
  const Term *before = return_of(model, &replays[LEFT]);
  const Term *after = return_of(model, &replays[RIGHT]);
  if (!before || !(after || replays[RIGHT].is_endless) || !signature || strchr(signature, '?') ||
      strlen(signature) != problem->arguments.count + 1 || input_count > REPRODUCER_INPUTS)
    return NULL;
  char *body = NULL;
  size_t size = 0;
  Reproducer reproducer = {.problem = problem,
                           .model = model,

                           .out = open_memstream(&body, &size)};
  Cell cell = differing_cell(&reproducer, before, after);
  print_memory(&reproducer, input_count, cell);
  print_call(&reproducer, signature, before->args[1]);
  if (cell.size)
    print_check_of_memory(&reproducer, before, cell);
  fclose(reproducer.out);
  const char *program = reproducer.failed ? NULL : assemble(&reproducer, body);
  free(body);
  table_free(&reproducer.read);
  return program;
}
