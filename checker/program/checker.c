#include "checker/program/checker.h"

#include "checker/program/library.h"

#include <assert.h>
#include <string.h>
#include <unistd.h>

/* Rules with no stack serve for all but recursion. */
static char *rules_in(const char *folder) {
  char *path = concat(folder, "/stack.lctrs", NULL);
  return access(path, F_OK) == 0 ? path : reconcat(path, folder, "/machine.lctrs", NULL);
}

bool checker_load(Checker *checker, const char *semantics) {
  Module *module = checker->module = module_new(semantics ? NULL : library_files);
  arena_init(&checker->arena);
  checker->terms = checker->solver.terms = module->terms;
  char *path = semantics ? rules_in(semantics) : NULL;
  bool loaded = path ? module_read_file(module, path)
                     : module_read_text(module, "<rules>", "include \"stack.lctrs\";");
  checker->language.semantics = module_semantics(module, "Machine");
  if (loaded && (!checker->language.semantics || checker->language.semantics->parameter_count))
    module->error =
        xasprintf("%s: error: there is no semantics 'Machine' without parameters", path);
  free(path);
  terms_keep(checker->terms);
  return !module->error;
}

void checker_free(Checker *checker) {
  solver_free(&checker->solver);
  module_free(checker->module);
  arena_free(&checker->arena);
}

const char *checker_keep(Checker *checker, const char *text) {
  return arena_copy(&checker->arena, text, strlen(text) + 1);
}

const char *checker_take(Checker *checker, char *text) {
  const char *kept = checker_keep(checker, text);
  free(text);
  return kept;
}

Outcome checker_outcome(Checker *checker, Reason reason, const char *detail) {
  assert(!reason_text(reason) && detail);
  return (Outcome){.reason = reason, .detail = checker_keep(checker, detail)};
}
