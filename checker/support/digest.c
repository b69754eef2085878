#include "checker/support/digest.h"

#include <inttypes.h>
#include <stdio.h>
#include <xxhash.h>

Digest digest_of(Span span) {
  XXH128_hash_t hash = XXH3_128bits(span.data, span.size);
  Digest digest;
  snprintf(digest.text, sizeof digest.text, "%016" PRIx64 "%016" PRIx64, hash.high64, hash.low64);
  return digest;
}
