/* One compilation: sends changed pairs to the checker, and tells the user what came of them. */
#ifndef PLUGIN_CAPTURE_SESSION_H
#define PLUGIN_CAPTURE_SESSION_H

#include "plugin/common/diagnostics.h"
#include "plugin/common/options.h"
#include "plugin/common/pair.h"

extern "C" {
#include "checker/report/records.h"
#include "checker/run/capture.h"
#include "checker/run/pool.h"
}

struct Session {
  Options options;
  Client client; /* For questions that cannot wait. Pairs go to the pool, or to the capture. */
  TaskMaker maker;
  Pool *pool;
  CaptureWriter capture;
  json_t *header; /* NULL before the start, after the finish, and if nothing is to be checked. */
  Report report;
  std::vector<location_t> locations; /* Of the pairs so far. */
  size_t recorded;                   /* How many of them have their record. */
  unsigned counts[VERDICT_COUNT], unchanged;
  json_t *causes; /* Of the unsupported pairs (checker/report/finding.h). */
  /* Held back until the end, so that their place among GCC's own does not depend on timing, and
     since GCC stops optimizing after an error. */
  std::vector<std::pair<diagnostic_t, Message>> messages;
  std::vector<Message> errors;
};

/* session.cc */

void session_start(Session *session, const char *plugin_path);
void session_check(Session *session, const Pair &pair);
/* Adds a record that already has its verdict. */
void session_record(Session *session, location_t location, const json_t *record);
/* Waits for the verdicts, and shows them. */
void session_finish(Session *session);

/* compilation.cc */

/* The new header of a report, with what it takes to repeat the compilation. */
json_t *compilation_describe();
/* A request's new field `native` (checker/replay/reproducer.h), or NULL if C cannot call the
 * function. */
json_t *compilation_native(const Pair &pair, const Bodies &bodies);

#endif
