#include "checker/run/journal.h"

#include "checker/protocol/verdict.h"
#include "checker/support/json.h"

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

/* Collects what is worth keeping: the header and the whole records after it, but for those whose
   worker was lost. Gives how many of these bytes are already in their place. */
static size_t recall(Journal *journal, Span text, Bytes *kept) {
  size_t in_place = 0;
  bool is_good = true;
  for (Span rest = text; rest.size && is_good;) {
    Span line = span_cut(&rest, '\n');
    size_t end = (size_t)(line.data - text.data) + line.size + 1;
    json_t *record = end <= text.size ? json_loadb(line.data, line.size, 0, NULL) : NULL;
    bool is_header = line.data == text.data;
    is_good = is_header ? json_equal(record, journal->header) : json_count(record, "pair") > 0;
    if (is_good && !json_object_get(record, "lost")) {
      bytes_add(kept, line.data, line.size + 1);
      in_place = kept->size == end ? end : in_place;
      json_object_set_new(journal->done, name_of(json_count(record, "pair")).text, json_true());
      journal->findings += verdict_is_finding(record);
    }
    json_decref(record);
  }
  return in_place;
}

bool journal_open(Journal *journal, const char *path, json_t *header) {
  *journal = (Journal){.report.file = fopen(path, "a+e"), .header = header, .done = json_object()};
  if (!journal->report.file)
    return false;
  int file = fileno(journal->report.file);
  flock(file, LOCK_EX); /* Where there are no locks, each shard still has files of its own. */
  Bytes text = {0};
  bool is_read = lseek(file, 0, SEEK_SET) == 0 && files_read(file, &text);
  Bytes kept = {0};
  size_t in_place = is_read ? recall(journal, bytes_span(&text), &kept) : 0;
  bool is_ready = is_read && !kept.failed && ftruncate(file, (off_t)in_place) == 0 &&
                  (in_place == kept.size ||
                   files_append(file, (Span){kept.data + in_place, kept.size - in_place}));
  free(text.data);
  free(kept.data);
  if (!is_ready)
    return false;
  if (!in_place)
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
