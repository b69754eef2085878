/* All that differs between the versions of GCC, from 11 to 14. */
#ifndef PLUGIN_VERSIONS_H
#define PLUGIN_VERSIONS_H

#include "plugin/gcc.h"

/* What GCC has recorded about the value of an integer SSA name. */
struct Recorded {
  /* Pairs of a first and a last value, which may wrap around. The value is within every pair. */
  std::vector<wide_int> ends;
  wide_int known_mask, known_bits;
};

/* NULL if there is nothing. The result lasts until the next call. */
const Recorded *versions_recorded(tree name);

/* Whether the call is of an internal function of this name, which some versions lack. */
bool versions_is_named(const gcall *call, const char *name);
/* Whether the call counts the zeros of a scalar or lane of this type and has a result for 0. */
bool versions_count_at_zero(const gcall *call, tree type, int *result);

#endif
