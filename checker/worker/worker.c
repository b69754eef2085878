#include "checker/worker/worker.h"

#include "checker/support/json.h"
#include "checker/worker/dispatch.h"
#include "checker/worker/identity.h"
#include "checker/worker/request.h"
#include "limits/limits.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>

static const rlim_t MEMORY_LIMIT = (rlim_t)WORKER_MEMORY << 20;

static void limit_resources(void) {
  struct rlimit limit = {0};
  setrlimit(RLIMIT_CORE, &limit);
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur > MEMORY_LIMIT) {
    limit.rlim_cur = MEMORY_LIMIT;
    setrlimit(RLIMIT_AS, &limit);
  }
  prctl(PR_SET_PDEATHSIG, SIGKILL);
}

static void answer(json_t *message) {
  json_dumpf(message, stdout, JSON_COMPACT);
  putchar('\n');
  fflush(stdout);
  json_decref(message);
}

int worker_serve(unsigned effort, const char *semantics, const char *export_folder) {
  limit_resources();
  Checker checker = {.effort = effort, .export_folder = export_folder};
  bool ready = checker_load(&checker, semantics);
  answer(ready ? identity_greeting(module_flattened(checker.module))
               : json_pack("{s:o}", "error", json_text(checker.module->error)));
  char *line = NULL;
  size_t capacity = 0;
  RequestReader reader = {0};
  for (ssize_t size = 0; ready && (size = getline(&line, &capacity, stdin)) > 0;) {
    Pair pair;
    json_t *outcome = request_read(&reader, line, (size_t)size, &pair)
                          ? dispatch_pair(&checker, &pair)
                          : reason_outcome(REASON_MALFORMED);
    if (checker.export_error)
      json_object_set_new(outcome, "export_error", json_integer(checker.export_error));
    checker.export_error = 0;
    answer(outcome);
  }
  free(line);
  request_reader_free(&reader);
  checker_free(&checker);
  return ready ? 0 : 2;
}
