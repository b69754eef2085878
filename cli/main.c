#include "cli/commands.h"

#include "checker/program/library.h"
#include "checker/support/thread.h"
#include "checker/worker/worker.h"

#include <malloc.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HEAP_BYTES = 128 << 20 };

static const char usage[] =
    "usage: equivcheck prove FILE...       answer the queries in .lctrs files\n"
    "         --no-search                  use only the circularities and measures given\n"
    "         --print                      write the file out with those that were found\n"
    "       equivcheck run [--steps] FILE  execute its 'run' statements\n"
    "       equivcheck compare OLD.c NEW.c --function F [--json] [-- GCC FLAGS]\n"
    "                                      check that NEW's F can take the place of OLD's\n"
    "         --effort N                   with N times the budgets\n"
    "       equivcheck check DIR... --report OUT\n"
    "                                      check the pairs that capture=DIR saved\n"
    "         -j N                         with N workers\n"
    "         --shard I/N                  only the I-th of N even parts, from 1\n"
    "         --cache PATH                 reusing verdicts\n"
    "         --cache-size SIZE            and keeping that file within, say, 500M\n"
    "         --effort N                   with N times the budgets\n"
    "         --semantics DIR              under the rule files in DIR\n"
    "         --export DIR                 writing each pair as a .lctrs file\n"
    "       equivcheck report DIR...       sum up reports, on standard output\n"
    "         --format FORMAT              text, json, sarif, junit or html\n"
    "         --baseline FILE              fail only on findings that this JSON summary lacks\n"
    "         --bundles DIR                write a GCC bug report for each finding\n"
    "       equivcheck audit FILE...       put the steps of exported proofs to cvc5\n"
    "         --effort N                   with N times its limits\n"
    "         --keep DIR                   keeping the SMT-LIB files\n"
    "       equivcheck help | -h | --help | --version\n"
    "After '--', a file's name may start with '-'.\n"
    "To check a compilation: gcc -O2 -fplugin=equivcheck.so -c file.c\n"
    "Exit status: 0 all is well, 1 a finding, 2 bad usage or input, 3 undecided\n";

int cli_usage_error(const char *complaint, const char *word) {
  fprintf(stderr, word ? "equivcheck: %s '%s'\n" : "equivcheck: %s\n", complaint, word);
  fputs(usage, stderr);
  return STATUS_BAD_INPUT;
}

Module *cli_read(const char *path) {
  return cli_read_into(module_new(library_files), path);
}

Module *cli_read_into(Module *module, const char *path) {
  if (module_read_file(module, path)) {
    terms_keep(module->terms);
    return module;
  }
  fprintf(stderr, "%s\n", module->error);
  module_free(module);
  return NULL;
}

static const struct {
  const char *name;
  int (*run)(int count, char **args);
} commands[] = {{"prove", command_prove}, {"run", command_run},       {"compare", command_compare},
                {"check", command_check}, {"report", command_report}, {"audit", command_audit}};

/* After a command, the word `help` may also be the name of a file. */
static bool asks_for_help(int count, char **args) {
  for (int i = 0; i < count && strcmp(args[i], "--") != 0; i++)
    if (strcmp(args[i], "--help") == 0 || strcmp(args[i], "-h") == 0)
      return true;
  return strcmp(args[0], "help") == 0 ||
         (count == 2 && strcmp(args[1], "help") == 0 && access(args[1], F_OK) != 0);
}

static int dispatch(int count, char **args) {
  if (count > 0 && strcmp(args[0], "--") == 0) {
    count--;
    args++;
  }
  if (count == 0)
    return cli_usage_error("no command given", NULL);
  /* For the plugin alone: worker EFFORT SEMANTICS EXPORT, where a folder may be empty. */
  if (strcmp(args[0], "worker") == 0 && count == 4)
    return worker_serve((unsigned)strtoul(args[1], NULL, 10), *args[2] ? args[2] : NULL,
                        *args[3] ? args[3] : NULL);
  if (asks_for_help(count, args))
    return fputs(usage, stdout) < 0 ? STATUS_BAD_INPUT : STATUS_EXPECTED;
  for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
    if (strcmp(args[0], commands[i].name) == 0)
      return commands[i].run(count - 1, args + 1);
  if (strcmp(args[0], "--version") != 0)
    return cli_usage_error("unknown command", args[0]);
  puts("equivcheck " EQUIVCHECK_VERSION);
  return STATUS_EXPECTED;
}

/* Z3 frees and takes back megabytes for each query, which is slow if they go to the system. Both it
   and the prover probe large hash tables, which is far quicker in huge pages. */
static void prepare_heap(void) {
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 2 * HEAP_BYTES);
  mallopt(M_TOP_PAD, HEAP_BYTES);
  char *start = sbrk(0);
  void *volatile block = malloc(1 << 20);
  free(block);
  start += -(uintptr_t)start % (uintptr_t)getpagesize();
  char *end = sbrk(0);
  if (end > start)
    madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
}

int main(int argc, char **argv) {
  prepare_heap();
  signal(SIGXFSZ, SIG_IGN); /* A file that may not grow is then an error like a full disk. */
  int status = thread_run_deep(dispatch, argc - 1, argv + 1);
  if (fflush(stdout) == 0 && !ferror(stdout))
    return status;
  perror("equivcheck: error: cannot write the output");
  return STATUS_BAD_INPUT;
}
