/* All that differs between the versions of GCC, from 11 to 14. */
#ifndef PLUGIN_COMMON_VERSIONS_H
#define PLUGIN_COMMON_VERSIONS_H

#include "plugin/common/snapshot.h"

/* What GCC has recorded about the value of an integer SSA name. */
struct Recorded {
  /* Pairs of a first and a last value, which may wrap around. The value is within every pair. */
  std::vector<wide_int> ends;
  wide_int known_mask, known_bits;
};

/* NULL if there is nothing. The result lasts until the next call. */
const Recorded *versions_recorded(tree name);

/* The same for the bits that all callers are known to pass to a parameter. */
const Recorded *versions_passed(const function *fn, tree parameter);
/* Whether GCC may record the range of the results of a function whose body it has. */
bool versions_knows_results();

/* Whether the call is of an internal function of this name, which some versions lack. */
bool versions_is_named(const gcall *call, const char *name);
/* Whether the call counts the zeros of a scalar or lane of this type and has a result for 0. */
bool versions_count_at_zero(const gcall *call, tree type, int *result);
/* Whether the array that this is an element of may run on past its declared end. */
bool versions_is_flexible(tree element);
/* Whether the clobber ends a variable's storage, and not only the object in it, as a destructor
   does. GCC 11 does not tell the two apart, so there every one counts. */
bool versions_ends_storage(tree clobber);
/* Whether the callee neither keeps this argument nor returns it. */
bool versions_never_captures(const gcall *call, unsigned index);
/* Whether the callee's mod/ref summary names memory that it is sure to overwrite. */
bool versions_summary_kills(cgraph_node *callee);
/* How much GCC may conclude from the callee's mod/ref summary. */
Knowledge versions_summary_tells(cgraph_node *callee);

enum DiagnosticSwitch { SWITCH_WARNINGS_ARE_ERRORS, SWITCH_SHOW_SOURCE, SWITCH_HIDE_WARNINGS };
/* Sets it, and gives what it was. */
bool versions_swap_switch(DiagnosticSwitch which, bool value);

#endif
