#include "checker/program/checker.h"

#include "checker/program/library.h"

#include <unistd.h>

/* Rules with no stack serve for all but recursion. */
static char *rules_in(const char *folder) {
  char *path = concat(folder, "/stack.lctrs", NULL);
  return access(path, F_OK) == 0 ? path : reconcat(path, folder, "/machine.lctrs", NULL);
}

bool checker_load(Checker *checker, const char *semantics) {
  Module *module = checker->module = module_new(semantics ? NULL : library_files);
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
}
