/* Verdicts as GCC diagnostics. */
#ifndef PLUGIN_COMMON_DIAGNOSTICS_H
#define PLUGIN_COMMON_DIAGNOSTICS_H

#include "plugin/common/snapshot.h"

struct Message {
  location_t location;
  Text text;
  std::vector<Text> notes;
};

Message diagnostics_describe(location_t location, const json_t *record);
/* A warning stays one under -Werror, and is shown in a system header too. */
void diagnostics_emit(diagnostic_t kind, const Message &message);
/* Warns that checking itself went wrong, even under -w. */
void diagnostics_trouble(const Text &text);
/* Whether standard error is a terminal of our own, with a person reading. */
bool diagnostics_may_draw();
/* Prints a plain line, or a note where diagnostics are in a format for programs. */
void diagnostics_line(const Text &text);

#endif
