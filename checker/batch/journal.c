#include "checker/batch/journal.h"

#include "checker/json.h"
#include "checker/verdict.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

typedef struct {
  char text[24];
} PairName;

static PairName name_of(long pair) {
  PairName name;
  snprintf(name.text, sizeof name.text, "%ld", pair);
  return name;
}

/* Gives how many bytes are worth keeping: the header and the whole records after it. */
static size_t recall(Journal *journal, Span text) {
  size_t kept = 0;
  for (Span rest = text; rest.size;) {
    Span line = span_cut(&rest, '\n');
    json_t *record =
        kept + line.size < text.size ? json_loadb(line.data, line.size, 0, NULL) : NULL;
    bool is_good = kept ? json_count(record, "pair") > 0 : json_equal(record, journal->header);
    if (is_good && kept) {
      json_object_set_new(journal->done, name_of(json_count(record, "pair")).text, json_true());
      journal->findings += verdict_is_finding(record);
    }
    json_decref(record);
    if (!is_good)
      break;
    kept += line.size + 1;
  }
  return kept;
}

bool journal_open(Journal *journal, const char *path, json_t *header) {
  *journal = (Journal){.report.file = fopen(path, "a+e"), .header = header, .done = json_object()};
  if (!journal->report.file)
    return false;
  int file = fileno(journal->report.file);
  flock(file, LOCK_EX); /* Where there are no locks, each shard still has files of its own. */
  Bytes text = {0};
  bool is_read = lseek(file, 0, SEEK_SET) == 0 && files_read(file, &text);
  size_t kept = is_read ? recall(journal, bytes_span(&text)) : 0;
  free(text.data);
  if (!is_read || ftruncate(file, (off_t)kept) != 0)
    return false;
  if (!kept)
    report_write(&journal->report, header);
  errno = journal->report.error;
  return !journal->report.error;
}

bool journal_has(const Journal *journal, long pair) {
  return json_object_get(journal->done, name_of(pair).text) != NULL;
}

bool journal_close(Journal *journal) {
  json_decref(journal->header);
  json_decref(journal->done);
  return report_close(&journal->report);
}
