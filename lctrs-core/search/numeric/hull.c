#include "lctrs-core/search/numeric/hull.h"

#include "limits/limits.h"

static const uint64_t PRIME = ((uint64_t)1 << 61) - 1;

static uint64_t times(uint64_t a, uint64_t b) {
  __extension__ unsigned __int128 product = (unsigned __int128)a * b;
  uint64_t reduced = ((uint64_t)product & PRIME) + (uint64_t)(product >> 61);
  return reduced >= PRIME ? reduced - PRIME : reduced;
}

static uint64_t inverse(uint64_t a) {
  uint64_t result = 1;
  for (uint64_t exponent = PRIME - 2; exponent; exponent /= 2, a = times(a, a))
    result = exponent % 2 ? times(result, a) : result;
  return result;
}

static uint64_t *row_at(const Hull *hull, unsigned column) {
  return hull->rows + (size_t)column * hull->columns;
}

Hull hull_new(unsigned columns) {
  return (Hull){columns, xcalloc((size_t)columns * columns + 1, sizeof(uint64_t))};
}

void hull_free(Hull *hull) {
  free(hull->rows);
  *hull = (Hull){0};
}

/* Clears a column of `row`, with the row that starts there. */
static void eliminate(const Hull *hull, uint64_t *row, unsigned column) {
  const uint64_t *pivot = row_at(hull, column);
  uint64_t scale = pivot[column] ? row[column] : 0;
  for (unsigned i = column; scale && i < hull->columns; i++)
    row[i] = (row[i] + PRIME - times(scale, pivot[i])) % PRIME;
}

static uint64_t residue_of(const Term *entry, uint64_t arbitrary) {
  if (!entry || entry->op != OP_NUMBER)
    return arbitrary % PRIME;
  if (!term_is_small(entry))
    return mpz_fdiv_ui(entry->large, PRIME);
  return (uint64_t)((int64_t)entry->value % (int64_t)PRIME + (int64_t)PRIME) % PRIME;
}

bool hull_add(Hull *hull, Term *const *row) {
  unsigned count = hull->columns;
  uint64_t reduced[count + 1];
  uint64_t noise = 0;
  for (unsigned i = 0; i < count; i++)
    noise = hash_mix(noise, row_at(hull, i)[i] + (row[i] ? row[i]->hash : 0));
  for (unsigned i = 0; i < count; i++)
    reduced[i] = residue_of(row[i], hash_mix(noise, i));
  for (unsigned i = 0; i < count; i++)
    eliminate(hull, reduced, i);
  unsigned first = 0;
  while (first < count && !reduced[first])
    first++;
  if (first == count)
    return false;
  uint64_t scale = inverse(reduced[first]);
  for (unsigned i = first; i < count; i++)
    row_at(hull, first)[i] = times(reduced[i], scale);
  for (unsigned i = 0; i < first; i++)
    eliminate(hull, row_at(hull, i), first);
  return true;
}

bool hull_relation(const Hull *hull, unsigned column, int64_t *coefficients) {
  for (int denominator = 1; denominator <= HULL_DENOMINATOR && !row_at(hull, column)[column];
       denominator++) {
    bool small = true;
    for (unsigned i = 0; i < column && small; i++) {
      uint64_t residue = times(row_at(hull, i)[column], (uint64_t)denominator);
      coefficients[i] = (int64_t)(residue > PRIME / 2 ? residue - PRIME : residue);
      small = llabs(coefficients[i]) <= HULL_COEFFICIENT;
    }
    coefficients[column] = denominator;
    if (small)
      return true;
  }
  return false;
}
