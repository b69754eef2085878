#include "checker/digest.h"

#include <libiberty/sha1.h>

Digest digest_of(Span span) {
  uint32_t words[5];
  const unsigned char *sum = sha1_buffer(span.data, span.size, words);
  Digest digest = {{0}};
  for (size_t i = 0; i < 2 * sizeof words; i++)
    digest.text[i] = "0123456789abcdef"[i % 2 ? sum[i / 2] & 15 : sum[i / 2] >> 4];
  return digest;
}
