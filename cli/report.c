/* equivcheck report: from reports to one summary. */
#include "checker/report/summary.h"
#include "checker/support/paths.h"
#include "cli/arguments.h"
#include "cli/commands.h"

#include <errno.h>
#include <string.h>

static const struct {
  const char *name;
  void (*print)(FILE *out, const Summary *summary);
} formats[] = {{"text", text_print},
               {"json", data_print},
               {"sarif", sarif_print},
               {"junit", junit_print},
               {"html", html_print}};

static bool read_reports(Summary *summary, int count, char **folders) {
  Paths reports = {0};
  bool is_listed = true;
  for (int i = 0; i < count; i++) {
    const char *flaw = paths_add(&reports, folders[i], ".jsonl");
    if (flaw)
      fprintf(stderr, "%s: error: %s\n", folders[i], flaw);
    is_listed &= !flaw;
  }
  VECTOR_EACH (path, reports)
    summary_read(summary, *path);
  paths_free(&reports);
  summary_finish(summary);
  for (size_t i = 0; i < json_array_size(summary->gaps); i++) {
    fputs("equivcheck: error: ", stderr);
    text_print_plain(stderr, json_string_value(json_array_get(summary->gaps, i)));
    fputc('\n', stderr);
  }
  return is_listed;
}

static bool apply_baseline(Summary *summary, const char *path) {
  char *error = path ? baseline_apply(summary, path) : NULL;
  bool is_applied = !error;
  if (error)
    fprintf(stderr, "%s\n", error);
  free(error);
  return is_applied;
}

static bool write_bundles(const Summary *summary, const char *folder) {
  for (size_t i = 0; folder && i < json_array_size(summary->findings); i++)
    if (!bundle_write(folder, json_array_get(summary->findings, i))) {
      fprintf(stderr, "%s: error: cannot write a bundle: %s\n", folder, strerror(errno));
      return false;
    }
  return true;
}

int command_report(int count, char **args) {
  const char *name = formats->name;
  const char *baseline = NULL;
  const char *bundles = NULL;
  count = arguments_read(
      count, args,
      (Option[]){{"format", 0, &name}, {"baseline", 0, &baseline}, {"bundles", 0, &bundles}, {0}});
  if (count < 0)
    return STATUS_BAD_INPUT;
  if (count == 0)
    return cli_usage_error("report needs a folder of reports", NULL);
  size_t format = 0;
  while (strcmp(formats[format].name, name) != 0)
    if (++format == ARRAY_SIZE(formats))
      return cli_usage_error("--format takes text, json, sarif, junit or html, not", name);
  Summary summary = summary_new();
  int status = STATUS_BAD_INPUT;
  if (read_reports(&summary, count, args) && apply_baseline(&summary, baseline)) {
    if (write_bundles(&summary, bundles) && !json_array_size(summary.gaps))
      status = summary_count_new(&summary) ? STATUS_UNEXPECTED : STATUS_EXPECTED;
    formats[format].print(stdout, &summary);
  }
  summary_free(&summary);
  return status;
}
