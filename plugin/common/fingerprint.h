/* A 64-bit hash of a function's code. That is many times cheaper than lowering it, and equal code
   lowers alike, so most passes are seen to change nothing by this alone. A change that it missed
   would be checked with the next one. */
#ifndef PLUGIN_COMMON_FINGERPRINT_H
#define PLUGIN_COMMON_FINGERPRINT_H

#include "plugin/common/snapshot.h"

struct Fingerprint {
  /* A statement lasts until the next pass. Its hash covers all that GCC prints of it. */
  struct Statement {
    gimple *statement;
    uint64_t hash;
  };
  std::vector<Statement> statements;
  unsigned function; /* Its DECL_UID. */
  uint64_t hash;
  bool is_complete; /* Every statement is of a kind whose contents are known. */
};

/* Reuses the room that `print` has. */
void fingerprint_take(function *fn, Fingerprint *print);
/* For two taken of one function, with no pass on another function between them. */
/* Changes when the initial value of a variable does. */
uint64_t fingerprint_of_initializer(tree initial);
bool fingerprint_is_same(const Fingerprint &earlier, const Fingerprint &later);
/* The statements as GCC prints them, one a line, between lines that start with "<bb" and "goto". */
Text fingerprint_listing(function *fn, const Fingerprint &print);

#endif
