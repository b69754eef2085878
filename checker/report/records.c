#include "checker/report/records.h"

#include "checker/support/json.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

bool report_open(Report *report, const char *folder, const json_t *header) {
  report->file = files_create(folder, files_base_name(json_field(header, "source")), ".jsonl");
  report_write(report, header);
  return report->file != NULL;
}

void report_write(Report *report, const json_t *record) {
  if (!report->file || report->error)
    return;
  char *line = json_dumps(record, JSON_REAL_PRECISION(7));
  size_t size = line ? strlen(line) + 1 : 0;
  if (line)
    line[size - 1] = '\n';
  if (!line || !files_append(fileno(report->file), (Span){line, size}))
    report->error = line ? errno : ENOMEM;
  free(line);
}

void report_write_gap(Report *report, const char *gap) {
  json_t *line = json_pack("{s:i,s:o}", "format", REPORT_FORMAT, "gap", json_text(gap));
  report_write(report, line);
  json_decref(line);
}

void report_write_totals(Report *report, const json_t *header, long unchanged) {
  json_t *totals =
      json_pack("{s:i,s:s,s:I,s:O*,s:O*}", "format", REPORT_FORMAT, "source",
                json_field(header, "source"), "unchanged", (json_int_t)unchanged, "selected",
                json_object_get(header, "selected"), "chains", json_object_get(header, "chains"));
  report_write(report, totals);
  json_decref(totals);
}

bool report_close(Report *report) {
  if (report->file && fclose(report->file) != 0)
    report->error = errno;
  report->file = NULL;
  errno = report->error;
  return report->error == 0;
}
