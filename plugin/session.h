/* One compilation: sends changed pairs to the checker, and tells the user what came of them. */
#ifndef PLUGIN_SESSION_H
#define PLUGIN_SESSION_H

#include "plugin/options.h"

extern "C" {
#include "checker/client.h"
#include "checker/report.h"
}

/* What a pass looks at: one function, also the bodies of its callees, or also its callers. */
enum Reach { REACH_FUNCTION, REACH_CALLEES, REACH_PROGRAM };

struct Pair {
  tree function;
  const opt_pass *pass;
  Reach reach;
  const Snapshot &before, &after;
};

struct Message {
  location_t location;
  Text text;
  std::vector<Text> notes;
};

struct Session {
  Options options;
  Client client;
  Report report;
  unsigned counts[VERDICT_COUNT], unchanged;
  std::vector<Message> errors; /* Held back, since GCC stops optimizing after an error. */
};

/* session.cc */

void session_start(Session *session, const char *plugin_path);
void session_check(Session *session, const Pair &pair);
void session_finish(Session *session);

/* diagnostics.cc */

Message diagnostics_describe(const Pair &pair, const json_t *record);
/* A warning stays one under -Werror. */
void diagnostics_emit(diagnostic_t kind, const Message &message);

#endif
