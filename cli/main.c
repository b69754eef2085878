#include "cli/commands.h"

#include "checker/library.h"
#include "checker/worker.h"

#include <malloc.h>
#include <pthread.h>
#include <string.h>

/* Terms are walked recursively. Only the part of the stack that is used takes memory. */
static const size_t STACK_BYTES = (size_t)512 << 20;

static const char usage[] =
    "usage: equivcheck prove FILE...       answer the queries in .lctrs files\n"
    "         --no-search                  use only the circularities and measures given\n"
    "         --print                      write the file out with those that were found\n"
    "       equivcheck run [--steps] FILE  execute its 'run' statements\n"
    "       equivcheck compare OLD.c NEW.c --function F [--json] [-- GCC FLAGS]\n"
    "                                      check that NEW's F can take the place of OLD's\n"
    "       equivcheck check DIR... --report OUT\n"
    "                                      check the pairs that capture=DIR saved\n"
    "         -j N                         with N workers\n"
    "         --shard I/N                  only the I-th of N even parts, from 1\n"
    "         --cache PATH                 reusing verdicts\n"
    "         --effort N, --semantics DIR, --export DIR   as in the plugin\n"
    "       equivcheck --help | --version\n"
    "To check a compilation: gcc -O2 -fplugin=equivcheck.so -c file.c\n";

int cli_usage_error(const char *complaint, const char *word) {
  fprintf(stderr, word ? "equivcheck: %s '%s'\n" : "equivcheck: %s\n", complaint, word);
  fputs(usage, stderr);
  return STATUS_BAD_INPUT;
}

Module *cli_read(const char *path) {
  Module *module = module_new(library_files);
  if (module_read_file(module, path)) {
    terms_keep(module->terms);
    return module;
  }
  fprintf(stderr, "%s\n", module->error);
  module_free(module);
  return NULL;
}

static int dispatch(int count, char **args) {
  if (count == 0)
    return cli_usage_error("no command given", NULL);
  if (strcmp(args[0], "prove") == 0)
    return command_prove(count - 1, args + 1);
  if (strcmp(args[0], "run") == 0)
    return command_run(count - 1, args + 1);
  if (strcmp(args[0], "compare") == 0)
    return command_compare(count - 1, args + 1);
  if (strcmp(args[0], "check") == 0)
    return command_check(count - 1, args + 1);
  /* For the plugin alone: worker EFFORT SEMANTICS EXPORT, where a folder may be empty. */
  if (strcmp(args[0], "worker") == 0 && count == 4)
    return worker_serve((unsigned)strtoul(args[1], NULL, 10), *args[2] ? args[2] : NULL,
                        *args[3] ? args[3] : NULL);
  if (strcmp(args[0], "--help") != 0 && strcmp(args[0], "--version") != 0)
    return cli_usage_error("unknown command", args[0]);
  fputs(strcmp(args[0], "--help") == 0 ? usage : "equivcheck " EQUIVCHECK_VERSION "\n", stdout);
  return STATUS_EXPECTED;
}

typedef struct {
  int count, status;
  char **args;
} Invocation;

static void *invoke(void *data) {
  Invocation *invocation = data;
  invocation->status = dispatch(invocation->count, invocation->args);
  return NULL;
}

int main(int argc, char **argv) {
  Invocation invocation = {.count = argc - 1, .args = argv + 1};
  /* Z3 frees and takes back megabytes for each query, which is slow if they go to the system. */
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  if (pthread_create(&thread, &attributes, invoke, &invocation) == 0)
    pthread_join(thread, NULL);
  else
    invoke(&invocation);
  return invocation.status;
}
