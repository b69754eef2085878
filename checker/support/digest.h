/* 128-bit digests, as text. They stand up to accidents, not to forgery. */
#ifndef CHECKER_SUPPORT_DIGEST_H
#define CHECKER_SUPPORT_DIGEST_H

#include "checker/support/bytes.h"

typedef struct {
  char text[33];
} Digest;

Digest digest_of(Span span);

#endif
