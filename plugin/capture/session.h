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

/* The pairs of one function. */
struct Chain {
  json_t *place; /* As in its first record. */
  unsigned pairs;
  bool has_skipped; /* A pass that is not checked has run since the last snapshot. */
  bool is_broken;
};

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
  std::map<unsigned, Chain> chains; /* By DECL_UID. */
  json_t *causes;                   /* Of the unsupported pairs (checker/report/finding.h). */
  /* Held back until the end, so that their place among GCC's own does not depend on timing, and
     since GCC stops optimizing after an error. */
  std::vector<std::pair<diagnostic_t, Message>> messages;
  std::vector<Message> errors;
};

/* session.cc */

void session_start(Session *session, const char *plugin_path);
void session_check(Session *session, const Pair &pair);
/* Waits for the verdicts, and shows them. */
void session_finish(Session *session);

/* chains.cc */

/* A pass that is not checked is about to run. */
void chains_skip(Session *session, tree function);
/* A snapshot has been taken. */
void chains_observe(Session *session, tree function, bool is_first, bool has_unchecked_change);
void chains_add_pair(Session *session, tree function, const json_t *record);
/* A new list of the functions whose every change has made a pair, for the last line of a report. */
json_t *chains_take(Session *session);

/* compilation.cc */

/* The new header of a report, with what it takes to repeat the compilation. */
json_t *compilation_describe();
/* A request's new field `native` (checker/replay/reproducer.h), or NULL if C cannot call the
 * function. */
json_t *compilation_native(const Pair &pair, const Bodies &bodies);

#endif
