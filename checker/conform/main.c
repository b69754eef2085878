/* Holds runs by the rules against native ones, for scripts/conform. Each line of the output is a
   subject, a stage, `agrees`, `disagrees` or `unfinished`, a count and a detail, with tabs between.
 */
#include "checker/conform/execution.h"

#include "checker/program/library.h"
#include "checker/support/files.h"
#include "checker/support/thread.h"
#include "lctrs-core/theory/theory.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static const char usage[] = "usage: conform program   FILE.json STAGE NAME OUTPUT STATUS\n"
                            "       conform operations FILE.json STAGE CASES\n"
                            "CONFORM_SEMANTICS names a folder of rule files.\n";
enum { PROGRAM_STEPS = 1500000, CASE_STEPS = 20000, TERMS_KEPT = 500000, BAD_INPUT = 2 };
/* As in testsuite/conform/operations.h: three operands, and then the result. */
enum { SLOT_BYTES = 32, CASE_BYTES = 4 * SLOT_BYTES };

typedef struct {
  const char *stage;
  Checker checker;
  Program program;
  Environment environment;
  Execution execution;
} Session;

static void report(const Session *session, const char *subject, const char *outcome, uint64_t count,
                   const char *detail) {
  printf("%s\t%s\t%s\t%lu\t%s\n", subject, session->stage, outcome, (unsigned long)count, detail);
}

static bool read_file(const char *path, Bytes *content) {
  int file = open(path, O_RDONLY);
  bool is_read = file >= 0 && files_read(file, content);
  if (!is_read)
    perror(path);
  if (file >= 0)
    close(file);
  return is_read;
}

/* The arguments of `main`, for a program with a name and nothing else. */
static Term *command_line(Environment *environment) {
  static const char name[] = "./a.out";
  Terms *terms = environment->terms;
  uint64_t words[] = {environment_allocate(environment, sizeof name, 1), 0};
  uint64_t vector = environment_allocate(environment, sizeof words, sizeof *words);
  environment_write(environment, words[0], name, sizeof name);
  environment_write(environment, vector, words, sizeof words);
  environment->first_memory = environment->memory;
  return CODE_LIST(terms, term_number(terms, 32, 1), term_number(terms, 64, (int64_t)vector),
                   term_number(terms, 64, (int64_t)(vector + sizeof *words)));
}

static void check_program(Session *session, const char *name, Span output, int status) {
  Environment *environment = &session->environment;
  Execution *execution = &session->execution;
  execution->step_limit = PROGRAM_STEPS;
  Term *routine = link_routine(environment->terms, json_field(session->program.stage, "main"));
  ExecutionEnd end = execution_call(execution, routine, command_line(environment));
  const Term *result = end == EXECUTION_RETURNED && term_is_cons(execution->results)
                           ? execution->results->args[0]
                           : NULL;
  if (result && (!term_is_small(result->args[0]) || !term_is_small(result->args[1]))) {
    end = EXECUTION_UNFINISHED;
    snprintf(execution->detail, sizeof execution->detail, "no value: the result of main");
  }
  if (end == EXECUTION_UNDEFINED || end == EXECUTION_UNFINISHED) {
    report(session, name, end == EXECUTION_UNDEFINED ? "disagrees" : "unfinished", execution->steps,
           execution->detail);
    return;
  }
  /* Uninitialized bits allow any value, as does a `main` that has no result. */
  unsigned own = end == EXECUTION_EXITED ? (unsigned)environment->status
                 : result                ? (uint8_t)result->args[0]->value
                                         : 0;
  unsigned loose = end == EXECUTION_EXITED ? 0
                   : result                ? (uint8_t)result->args[1]->value
                                           : UINT8_MAX;
  bool prints_same = environment->output.size == output.size &&
                     (!output.size || !memcmp(environment->output.data, output.data, output.size));
  bool ends_same = ((own ^ (unsigned)status) & ~loose) == 0;
  snprintf(execution->detail, sizeof execution->detail, "status %u, not %d, in %s", own, status,
           execution->block->name);
  report(session, name, prints_same && ends_same ? "agrees" : "disagrees", execution->steps,
         !ends_same    ? execution->detail
         : prints_same ? ""
                       : "the output differs");
}

static bool read_hex(Span text, uint8_t *bytes) {
  for (size_t i = 0; i < CASE_BYTES && text.size == 2 * CASE_BYTES; i++)
    bytes[i] = (uint8_t)strtoul((char[]){text.data[2 * i], text.data[2 * i + 1], 0}, NULL, 16);
  return text.size == 2 * CASE_BYTES;
}

/* No rule says which NaN a float of this width is, or what is in its padding. */
static void blur_floats(Terms *terms, uint8_t *slot, unsigned width) {
  unsigned stride = width == 80 ? 16 : width / 8;
  for (uint8_t *lane = slot; width && lane < slot + SLOT_BYTES; lane += stride) {
    Term *number = numbers_import(terms, lane, width);
    memset(lane + width / 8, 0, stride - width / 8);
    if (term_is_value(floats_apply(terms, term_id(terms, "equal"), 1, number, number), 0))
      memset(lane, UINT8_MAX, stride);
  }
}

static void show_difference(Execution *execution, const uint8_t *given, const uint8_t *own,
                            const uint8_t *native) {
  size_t slot = 0;
  while (!memcmp(own + slot, native + slot, SLOT_BYTES))
    slot += SLOT_BYTES;
  const char *labels[] = {"a", "b", "c", "rules", "native"};
  const uint8_t *slots[] = {given, given + SLOT_BYTES, given + 2 * SLOT_BYTES, own + slot,
                            native + slot};
  char *at = execution->detail;
  for (size_t i = 0; i < ARRAY_SIZE(slots); i++) {
    size_t size = SLOT_BYTES;
    while (size > 1 && !slots[i][size - 1])
      size--;
    at += sprintf(at, "%s%s 0x", i ? ", " : "", labels[i]);
    while (size > 0)
      at += sprintf(at, "%02x", slots[i][--size]);
  }
}

/* `line` has the operands and the native results. NULL if the rules give the same. */
static const char *check_case(Session *session, Term *function, unsigned float_width, Span line) {
  Terms *terms = session->checker.terms;
  Execution *execution = &session->execution;
  uint8_t given[CASE_BYTES];
  uint8_t native[CASE_BYTES];
  uint8_t own[CASE_BYTES];
  uint8_t unset[CASE_BYTES];
  const char *wrapper = program_object(&session->program, "perform");
  Term *routine = wrapper ? program_routine(&session->program, wrapper) : NULL;
  snprintf(execution->detail, sizeof execution->detail, "the case is malformed");
  if (!read_hex(span_cut(&line, ' '), given) || !read_hex(line, native) || !routine)
    return "unfinished";
  execution->step_limit = execution->steps + CASE_STEPS;
  ExecutionEnd end = execution_call(
      execution, routine, CODE_LIST(terms, function, numbers_import(terms, given, 8 * CASE_BYTES)));
  if (end != EXECUTION_RETURNED)
    return end == EXECUTION_UNFINISHED ? "unfinished" : "disagrees";
  Term *const *result = execution->results->args[0]->args;
  snprintf(execution->detail, sizeof execution->detail, "no value: the result");
  if (result[0]->op != OP_NUMBER || result[1]->op != OP_NUMBER)
    return "unfinished";
  numbers_export(result[0], own);
  numbers_export(result[1], unset);
  for (size_t i = 0; i < CASE_BYTES; i++)
    own[i] = (uint8_t)((own[i] & ~unset[i]) | (~native[i] & unset[i]));
  blur_floats(terms, own + 3 * SLOT_BYTES, float_width);
  blur_floats(terms, native + 3 * SLOT_BYTES, float_width);
  if (!memcmp(own, native, CASE_BYTES))
    return NULL;
  show_difference(execution, given, own, native);
  return "disagrees";
}

/* Whether the runs so far have gone through a block with this operation. */
static bool has_reached(Session *session, const char *row) {
  const char *block = NULL;
  json_t *rows = NULL;
  json_object_foreach (json_object_get(session->program.stage, "rows"), block, rows)
    if (json_object_get(rows, row) &&
        table_get(&session->execution.entered, term_id(session->checker.terms, block), NULL))
      return true;
  return false;
}

/* A test is a line "FUNCTION ROW FLOAT_WIDTH TITLE", a line for each case, and an empty one. */
static void check_test(Session *session, Span *rest) {
  Terms *terms = session->checker.terms;
  Span heading = span_cut(rest, '\n');
  char *words[4];
  for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
    Span word = span_cut(&heading, ' ');
    words[i] = xstrndup(word.data, word.size);
  }
  const char *object = program_object(&session->program, words[0]);
  const char *outcome = object ? NULL : "unfinished";
  snprintf(session->execution.detail, sizeof session->execution.detail,
           "there is no such function");
  uint64_t count = 0;
  for (Span line = span_cut(rest, '\n'); line.size; line = span_cut(rest, '\n'))
    if (!outcome) {
      outcome = check_case(session, program_address(&session->program, object),
                           (unsigned)strtoul(words[2], NULL, 10), line);
      count++;
    }
  report(session, words[3], outcome ? outcome : "agrees", count,
         outcome                          ? session->execution.detail
         : has_reached(session, words[1]) ? "reached"
                                          : "");
  for (size_t i = 0; i < ARRAY_SIZE(words); i++)
    free(words[i]);
  table_free(&session->execution.entered);
  if (terms_failed(terms) || terms->created > TERMS_KEPT)
    terms_release(terms);
}

static bool load_rules(Session *session, const char *folder) {
  Module *module = session->checker.module = module_new(folder ? NULL : library_files);
  session->checker.terms = module->terms;
  session->environment = (Environment){.terms = module->terms, .program = &session->program};
  session->execution = (Execution){.environment = &session->environment};
  oracle_install(&session->environment);
  char *path = folder ? concat(folder, "/stack.lctrs", NULL) : NULL;
  bool is_read = path ? module_read_file(module, path)
                      : module_read_text(module, "<rules>", "include \"stack.lctrs\";");
  free(path);
  return is_read;
}

/* NULL, or why the program cannot be run. What this builds outlasts a release of terms. */
static const char *prepare(Session *session, const json_t *file) {
  Terms *terms = session->checker.terms;
  if (json_is_true(json_object_get(file, "hooks")))
    return "no model of constructors and destructors";
  const char *flaw =
      program_link(&session->program, &session->checker, json_object_get(file, session->stage));
  if (flaw)
    return flaw;
  oracle_start(&session->environment);
  if (terms_failed(terms))
    return terms->failure;
  terms_keep(terms);
  return NULL;
}

static int conform(int count, char **args) {
  bool is_program = count == 7 && strcmp(args[1], "program") == 0;
  if (!is_program && (count != 5 || strcmp(args[1], "operations") != 0)) {
    fputs(usage, stderr);
    return BAD_INPUT;
  }
  static Session session;
  session.stage = args[3];
  json_error_t error;
  json_t *file = json_load_file(args[2], 0, &error);
  if (!file || !load_rules(&session, getenv("CONFORM_SEMANTICS"))) {
    fprintf(stderr, "conform: %s\n", file ? session.checker.module->error : error.text);
    return BAD_INPUT;
  }
  static Bytes native;
  if (!read_file(args[is_program ? 5 : 4], &native))
    return BAD_INPUT;
  const char *flaw = prepare(&session, file);
  if (flaw)
    report(&session, args[4], "unfinished", 0, flaw);
  else if (is_program)
    check_program(&session, args[4], bytes_span(&native), (int)strtol(args[6], NULL, 10));
  for (Span rest = bytes_span(&native); !flaw && !is_program && rest.size;)
    check_test(&session, &rest);
  return fflush(stdout) == 0 ? 0 : BAD_INPUT;
}

int main(int argc, char **argv) {
  return thread_run_deep(conform, argc, argv);
}
