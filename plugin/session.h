/* One compilation: sends changed pairs to the checker, and tells the user what came of them. */
#ifndef PLUGIN_SESSION_H
#define PLUGIN_SESSION_H

#include "plugin/options.h"

extern "C" {
#include "checker/report/records.h"
#include "checker/run/capture.h"
#include "checker/run/pool.h"
}

/* What a pass looks at: one function, also the bodies of its callees, or also its callers. */
enum Reach { REACH_FUNCTION, REACH_CALLEES, REACH_PROGRAM };

/* A function's first snapshot or, once calls have been inlined into it, the first since. */
struct Earliest {
  json_t *text; /* From context_describe_alone. NULL if there is none. */
  bool is_first;
};

struct Pair {
  tree function;
  const opt_pass *pass;
  Reach reach;
  const Snapshot &before, &after;
  const Earliest &earliest;
};

struct Message {
  location_t location;
  Text text;
  std::vector<Text> notes;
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

/* diagnostics.cc */

Message diagnostics_describe(location_t location, const json_t *record);
/* A warning stays one under -Werror, and is shown in a system header too. */
void diagnostics_emit(diagnostic_t kind, const Message &message);
/* Warns that checking itself went wrong, even under -w. */
void diagnostics_trouble(const Text &text);
/* Prints a plain line, or a note where diagnostics are in a format for programs. */
void diagnostics_line(const Text &text);

#endif
