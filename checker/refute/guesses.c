#include "checker/refute/guesses.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <string.h>

static void add_constants(Guesses *guesses, const Term *term) {
  for (unsigned i = 0; i < term->arity; i++)
    add_constants(guesses, term->args[i]);
  if (!term_is_small(term) || term->width < 8 || term->width > 64)
    return;
  uint64_t value = (uint64_t)sign_extended(term->value, term->width);
  VECTOR_EACH (known, guesses->constants)
    if (*known == value)
      return;
  if (guesses->constants.count < FUZZ_CONSTANTS)
    VECTOR_PUSH(guesses->constants, value);
}

void guesses_read_constants(Guesses *guesses, const Problem *problem) {
  TermVector blocks = {0};
  for (int side = LEFT; side < SIDES; side++)
    map_changed_entries(problem->programs[side], problem->programs[!side], &blocks);
  VECTOR_EACH (block, blocks)
    add_constants(guesses, *block);
  VECTOR_FREE(blocks);
}

static uint64_t next(uint64_t *state) {
  return hash_mix(hash_mix(++*state, 1), 1);
}

unsigned guesses_pick(Guesses *guesses, unsigned count) {
  return (unsigned)(next(&guesses->state) % count);
}

static uint64_t extreme(unsigned size, uint64_t hash) {
  uint64_t sign = (uint64_t)1 << (8 * (size == 8 && hash % 3 == 0 ? 4 : size) - 1);
  uint64_t distance = hash >> 8 & 1 ? 0 : (hash >> 16) % 4;
  switch ((hash >> 4) % 4) {
  case 0:
    return -sign + distance;
  case 1:
    return 2 * sign - 1 - distance;
  case 2:
    return sign / 2 + distance;
  default:
    return sign - 1 - distance;
  }
}

uint64_t guesses_float(unsigned size, double wide) {
  float narrow = (float)wide;
  uint64_t bits = 0;
  memcpy(&bits, size == 8 ? (void *)&wide : (void *)&narrow, size == 8 ? 8 : 4);
  return bits;
}

double guesses_from_float(unsigned size, uint64_t bits) {
  double wide = 0;
  float narrow = 0;
  memcpy(size == 8 ? (void *)&wide : (void *)&narrow, &bits, size == 8 ? 8 : 4);
  return size == 8 ? wide : narrow;
}

static uint64_t floating(unsigned size, uint64_t hash) {
  static const double specials[] = {0.0, -0.0, 1e30, -1e30, 1e-30, 1.0 / 0.0, -1.0 / 0.0, 0.1};
  double wide = hash % 8 ? (double)((int)((hash >> 8) % 41) - 12) / 2
                         : specials[(hash >> 8) % ARRAY_SIZE(specials)];
  return size < 4 ? hash % 8 : guesses_float(size, wide);
}

uint64_t guesses_extended(uint64_t offset, uint64_t hash) {
  uint64_t sign_and_exponent = (hash % 4 ? 0 : 0x8000) + 0x3ffd + (hash >> 8) % 7;
  uint64_t fraction = (hash >> 16) % 4 ? hash >> 20 << 61 : hash;
  return offset ? sign_and_exponent : (uint64_t)1 << 63 | fraction >> 1;
}

static uint64_t mixed(const Guesses *guesses, unsigned size, uint64_t hash) {
  uint64_t rest = hash_mix(hash, 2);
  switch (hash % 16) {
  case 0:
    return 0;
  case 1:
  case 2:
    return -(rest % 9);
  case 3:
    return ((uint64_t)1 << rest % (8 * size)) - (rest >> 8) % 2;
  case 4:
    return rest >> (rest >> 58);
  case 5:
    return rest;
  case 6:
  case 7:
    return extreme(size, rest);
  case 8:
  case 9:
    return guesses->constants.count
               ? guesses->constants.items[rest % guesses->constants.count] + (rest >> 16) % 3 - 1
               : 1;
  case 10:
    return size == 8 ? mixed(guesses, 4, rest) << 32 | (uint32_t)mixed(guesses, 4, ~rest)
                     : rest % 70;
  case 11:
  case 12:
    return rest % 40;
  default:
    return 1 + rest % 8;
  }
}

uint64_t guesses_value(const Guesses *guesses, Style style, unsigned size, uint64_t hash) {
  switch (style) {
  case STYLE_MIXED:
    return mixed(guesses, size, hash);
  case STYLE_TINY:
    return hash % 4;
  case STYLE_SIGNED:
    return hash % 15 - 6;
  case STYLE_POSITIVE:
    return 1 + hash % 100;
  case STYLE_RANDOM:
    return hash;
  case STYLE_FLOATS:
    return floating(size, hash);
  case STYLE_EXTREME:
    return extreme(size, hash);
  default:
    return 0;
  }
}
