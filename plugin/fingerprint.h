/* A function's code, copied out as plain words. That is many times cheaper than lowering it, and
   two equal copies lower alike, so most passes are seen to change nothing by this alone. */
#ifndef PLUGIN_FINGERPRINT_H
#define PLUGIN_FINGERPRINT_H

#include "plugin/snapshot.h"

struct Fingerprint {
  /* A statement, which lasts until the next pass, and the words for all that GCC prints of it. */
  struct Span {
    gimple *statement;
    size_t first, end;
  };
  std::vector<uint64_t> words;
  std::vector<Span> spans;
  bool is_complete; /* Every statement is of a kind whose contents are known. */
};

/* Reuses the room that `print` has. */
void fingerprint_take(function *fn, Fingerprint *print);
/* For two taken of one function, with no pass on another function between them. */
bool fingerprint_is_same(const Fingerprint &earlier, const Fingerprint &later);
/* The statements as GCC prints them, one a line, between lines that start with "<bb" and "goto". */
Text fingerprint_listing(function *fn, const Fingerprint &print);

#endif
