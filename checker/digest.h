/* SHA-1 digests, as text. */
#ifndef CHECKER_DIGEST_H
#define CHECKER_DIGEST_H

#include "checker/bytes.h"

typedef struct {
  char text[41];
} Digest;

Digest digest_of(Span span);

#endif
