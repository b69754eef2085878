#include "checker/report.h"

#include "checker/json.h"

#include <errno.h>
#include <string.h>

bool report_open(Report *report, const char *folder, const char *source) {
  const char *slash = strrchr(source, '/');
  report->file = files_create(folder, slash ? slash + 1 : source, ".jsonl");
  json_t *header = json_pack("{s:i,s:s,s:o}", "format", REPORT_FORMAT, "equivcheck",
                             EQUIVCHECK_VERSION, "source", json_text(source));
  report_write(report, header);
  json_decref(header);
  return report->file != NULL;
}

/* Each line is flushed, so that a compiler that crashes leaves whole records. */
void report_write(Report *report, const json_t *record) {
  if (report->file && (json_dumpf(record, report->file, JSON_REAL_PRECISION(7)) != 0 ||
                       fputc('\n', report->file) == EOF || fflush(report->file) != 0))
    report->error = errno ? errno : EIO;
}

bool report_close(Report *report) {
  if (report->file && fclose(report->file) != 0)
    report->error = errno;
  report->file = NULL;
  errno = report->error;
  return report->error == 0;
}
