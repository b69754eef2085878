/* A libFuzzer target: reads a file, prints its queries, and takes a step from each. */
#include "checker/program/library.h"
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/syntax/module.h"
#include "lctrs-core/syntax/print.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  char *text = xstrndup((const char *)data, size);
  Module *module = module_new(library_files);
  FILE *out = fopen("/dev/null", "w");
  /* With a name in angle brackets, it can include nothing but the library. */
  if (module_read_text(module, "<fuzz>", text))
    VECTOR_EACH (query, module->queries) {
      if (query->kind != QUERY_RUN)
        print_query(out, query);
      Derivative derivative = {.language = query->languages[LEFT]};
      derivative_compute(module->terms, &derivative, query->goals.items->sides[LEFT], false);
      derivative_free(&derivative);
    }
  fclose(out);
  module_free(module);
  free(text);
  return 0;
}
