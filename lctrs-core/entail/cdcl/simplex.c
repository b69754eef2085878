#include "lctrs-core/entail/cdcl/simplex.h"

#include "limits/limits.h"

Wide wide_gcd(Wide a, Wide b) {
  a = a < 0 ? -a : a;
  b = b < 0 ? -b : b;
  while (b > 1) {
    Wide rest = b & (b - 1) ? a % b : a & (b - 1);
    a = b;
    b = rest;
  }
  return b ? b : a;
}

Wide wide_quotient(Wide a, Wide divisor) {
  return divisor <= 1 ? a : a / divisor - (a % divisor < 0);
}

unsigned simplex_add_unknown(Simplex *simplex, Wide least, Wide most, Wide step, Wide value) {
  VECTOR_PUSH(simplex->unknowns,
              {.value = value, .step = step, .limits = {{least, ALWAYS}, {most, ALWAYS}}});
  return simplex->unknowns.count - 1;
}

unsigned simplex_add_sum(Simplex *simplex, unsigned count, const Part *parts) {
  Wide step = 0;
  for (unsigned i = 0; i < count; i++)
    step = wide_gcd(step, simplex_times(simplex, parts[i].factor,
                                        simplex->unknowns.items[parts[i].unknown].step));
  VECTOR_PUSH(simplex->unknowns, {.step = step > 0 ? step : 1,
                                  .limits = {{0, NEVER}, {0, NEVER}},
                                  .sum = parts,
                                  .count = count,
                                  .is_idle = true});
  return simplex->unknowns.count - 1;
}

void simplex_combine(Simplex *simplex, Wide a, unsigned x_count, const Part *x, Wide b,
                     unsigned y_count, const Part *y, PartVector *result) {
  result->count = 0;
  for (unsigned i = 0, j = 0; i < x_count || j < y_count;) {
    bool from_x = j == y_count || (i < x_count && x[i].unknown <= y[j].unknown);
    Part part = {0, from_x ? x[i].unknown : y[j].unknown};
    if (from_x)
      part.factor = simplex_times(simplex, a, x[i++].factor);
    Wide more =
        j < y_count && y[j].unknown == part.unknown ? simplex_times(simplex, b, y[j++].factor) : 0;
    part.factor = simplex_plus(simplex, part.factor, more);
    if (part.factor)
      VECTOR_PUSH(*result, part);
  }
  simplex->work += x_count + y_count;
}

static void swap(PartVector *a, PartVector *b) {
  PartVector old = *a;
  *a = *b;
  *b = old;
}

static Row *row_of(const Simplex *simplex, unsigned unknown) {
  unsigned number = simplex->unknowns.items[unknown].row;
  return number ? &simplex->rows.items[number - 1] : NULL;
}

static Part *part_of(const Row *row, unsigned unknown) {
  if (row->filter >> unknown % 64 & 1)
    VECTOR_EACH (part, row->parts)
      if (part->unknown == unknown)
        return part;
  return NULL;
}

/* Cancels common factors, and recomputes what depends on the parts. */
static void refresh(Simplex *simplex, Row *row) {
  Wide common = row->denominator;
  for (unsigned i = 0; i < row->parts.count && common > 1; i++)
    common = wide_gcd(row->parts.items[i].factor, common);
  row->denominator = wide_quotient(row->denominator, common);
  row->numerator = 0;
  row->filter = 0;
  VECTOR_EACH (part, row->parts) {
    part->factor = wide_quotient(part->factor, common);
    row->filter |= (uint64_t)1 << part->unknown % 64;
    row->numerator = simplex_plus(
        simplex, row->numerator,
        simplex_times(simplex, part->factor, simplex->unknowns.items[part->unknown].value));
  }
}

/* Replaces a part of `row` by the row that defines its unknown. */
static void substitute(Simplex *simplex, Row *row, Part *part, const Row *definition) {
  Wide common = wide_gcd(part->factor, definition->denominator);
  Wide scale = wide_quotient(definition->denominator, common);
  Wide factor = wide_quotient(part->factor, common);
  part->factor = 0;
  simplex_combine(simplex, scale, row->parts.count, row->parts.items, factor,
                  definition->parts.count, definition->parts.items, &simplex->scratch);
  swap(&row->parts, &simplex->scratch);
  row->denominator = simplex_times(simplex, row->denominator, scale);
  refresh(simplex, row);
}

static void add_row(Simplex *simplex, unsigned basic) {
  Unknown *unknown = &simplex->unknowns.items[basic];
  Row row = {.basic = basic, .denominator = 1};
  simplex_combine(simplex, 1, unknown->count, unknown->sum, 0, 0, NULL, &row.parts);
  refresh(simplex, &row);
  for (unsigned i = 0; i < unknown->count && !simplex->overflowed; i++) {
    const Row *definition = row_of(simplex, unknown->sum[i].unknown);
    if (definition)
      substitute(simplex, &row, part_of(&row, definition->basic), definition);
  }
  VECTOR_PUSH(simplex->rows, row);
  unknown->row = simplex->rows.count;
  unknown->is_idle = false;
}

Wide simplex_value(Simplex *simplex, unsigned unknown) {
  const Row *row = row_of(simplex, unknown);
  if (row)
    return wide_quotient(row->numerator, row->denominator);
  const Unknown *own = &simplex->unknowns.items[unknown];
  return own->is_idle ? simplex_estimate(simplex, own->count, own->sum) : own->value;
}

Wide simplex_estimate(Simplex *simplex, unsigned count, const Part *parts) {
  Wide total = 0;
  for (unsigned i = 0; i < count; i++)
    total = simplex_plus(
        simplex, total,
        simplex_times(simplex, parts[i].factor, simplex_value(simplex, parts[i].unknown)));
  return total;
}

Wide simplex_find_cut(Simplex *simplex, unsigned unknown, PartVector *sum) {
  const Row *row = row_of(simplex, unknown);
  Wide modulus = simplex_times(simplex, row->denominator, simplex->unknowns.items[unknown].step);
  modulus = modulus > 0 ? modulus : 1;
  sum->count = 0;
  VECTOR_PUSH(*sum, {row->denominator, unknown});
  VECTOR_EACH (part, row->parts) {
    const Unknown *other = &simplex->unknowns.items[part->unknown];
    const Limit *limits = other->limits;
    if (limits[LOWER].reason != NEVER && limits[UPPER].reason != NEVER &&
        limits[UPPER].value - limits[LOWER].value <= CDCL_FEW_STEPS * other->step)
      continue;
    Wide grain = wide_quotient(modulus, wide_gcd(modulus, other->step));
    Wide factor = simplex_times(simplex, wide_quotient(part->factor + grain / 2, grain), grain);
    Part own = {1, part->unknown};
    simplex_combine(simplex, 1, sum->count, sum->items, -factor, other->sum ? other->count : 1,
                    other->sum ? other->sum : &own, &simplex->scratch);
    swap(sum, &simplex->scratch);
  }
  return modulus;
}

bool simplex_is_whole(const Simplex *simplex, unsigned unknown) {
  const Row *row = row_of(simplex, unknown);
  Wide step = simplex->unknowns.items[unknown].step;
  if (!row || simplex->overflowed || (row->denominator == 1 && step == 1))
    return true;
  return row->numerator % row->denominator == 0 && row->numerator / row->denominator % step == 0;
}

static void move(Simplex *simplex, unsigned unknown, Wide value) {
  Wide change = simplex_plus(simplex, value, -simplex->unknowns.items[unknown].value);
  simplex->unknowns.items[unknown].value = value;
  VECTOR_EACH (row, simplex->rows) {
    const Part *part = part_of(row, unknown);
    if (part)
      row->numerator =
          simplex_plus(simplex, row->numerator, simplex_times(simplex, part->factor, change));
  }
  simplex->work += simplex->rows.count / 8;
}

/* Whether a value lies past a limit on the given side. */
static bool is_past(Wide value, Wide limit, int side) {
  return side == UPPER ? value > limit : value < limit;
}

bool simplex_limit(Simplex *simplex, unsigned unknown, int side, Limit limit, unsigned time) {
  Unknown *own = &simplex->unknowns.items[unknown];
  Limit opposite = own->limits[!side];
  if (own->limits[side].reason != NEVER && !is_past(own->limits[side].value, limit.value, side))
    return true;
  if (opposite.reason != NEVER && is_past(opposite.value, limit.value, side)) {
    simplex->conflict.count = 0;
    VECTOR_PUSH(simplex->conflict, opposite.reason ^ 1);
    VECTOR_PUSH(simplex->conflict, limit.reason ^ 1);
    return false;
  }
  VECTOR_PUSH(simplex->undo, {unknown, time, side, own->limits[side]});
  own->limits[side] = limit;
  if (own->is_idle)
    add_row(simplex, unknown);
  if (!own->row && is_past(own->value, limit.value, side))
    move(simplex, unknown, limit.value);
  simplex->unchecked = true;
  return true;
}

void simplex_undo(Simplex *simplex, unsigned time) {
  for (; simplex->undo.count && VECTOR_LAST(simplex->undo).time >= time; simplex->undo.count--) {
    const Undo *undo = &VECTOR_LAST(simplex->undo);
    simplex->unknowns.items[undo->unknown].limits[undo->side] = undo->limit;
  }
}

/* The row with the least basic unknown that is past a limit, or NULL. */
static Row *broken_row(Simplex *simplex, int *side) {
  Row *found = NULL;
  VECTOR_EACH (row, simplex->rows) {
    const Limit *limits = simplex->unknowns.items[row->basic].limits;
    for (int which = LOWER; which <= UPPER && (!found || row->basic < found->basic); which++)
      if (limits[which].reason != NEVER &&
          is_past(row->numerator, simplex_times(simplex, limits[which].value, row->denominator),
                  which)) {
        found = row;
        *side = which;
      }
  }
  simplex->work += simplex->rows.count / 2;
  return found;
}

/* A part that can move its row back within the limit. The best keeps all values whole. */
static Part *movable_part(Simplex *simplex, const Row *row, int side, bool first) {
  Part *best = NULL;
  double least = 0;
  simplex->conflict.count = 0;
  VECTOR_PUSH(simplex->conflict, simplex->unknowns.items[row->basic].limits[side].reason ^ 1);
  VECTOR_EACH (part, row->parts) {
    const Unknown *unknown = &simplex->unknowns.items[part->unknown];
    Limit limit = unknown->limits[part->factor > 0 ? !side : side];
    double grain =
        (double)unknown->step * (double)(part->factor > 0 ? part->factor : -part->factor);
    if (limit.reason != NEVER && limit.value == unknown->value) {
      VECTOR_PUSH(simplex->conflict, limit.reason ^ 1);
    } else if (!best || (!first && grain <= least)) {
      best = part;
      least = grain;
    }
  }
  return best;
}

static void pivot(Simplex *simplex, Row *row, Part *part, Wide value) {
  unsigned entering = part->unknown;
  Unknown *leaving = &simplex->unknowns.items[row->basic];
  Wide sign = part->factor > 0 ? 1 : -1;
  Part left = {row->denominator, row->basic};
  row->denominator = sign * part->factor;
  part->factor = 0;
  simplex_combine(simplex, -sign, row->parts.count, row->parts.items, sign, 1, &left,
                  &simplex->scratch);
  swap(&row->parts, &simplex->scratch);
  row->basic = entering;
  simplex->unknowns.items[entering].row = leaving->row;
  leaving->row = 0;
  leaving->value = value;
  refresh(simplex, row);
  VECTOR_EACH (other, simplex->rows) {
    Part *use = simplex->overflowed ? NULL : part_of(other, entering);
    if (use)
      substitute(simplex, other, use, row);
  }
}

bool simplex_check(Simplex *simplex, uint64_t most_work) {
  for (unsigned pivots = 0; simplex->unchecked && !simplex->overflowed; pivots++) {
    int side = LOWER;
    Row *row = broken_row(simplex, &side);
    Part *part = row ? movable_part(simplex, row, side, pivots > CDCL_FREE_PIVOTS) : NULL;
    if (row && !part)
      return false;
    if (row)
      pivot(simplex, row, part, simplex->unknowns.items[row->basic].limits[side].value);
    simplex->unchecked = row != NULL;
    simplex->overflowed |= simplex->work > most_work;
  }
  return true;
}

/* The parts sum to 0, so those that are not multiples of the modulus must be able to add up to one.
 */
static bool reaches_multiple(Simplex *simplex, const PartVector *parts, Wide modulus) {
  Wide ends[2] = {0};
  simplex->conflict.count = 0;
  VECTOR_EACH (part, *parts) {
    const Unknown *unknown = &simplex->unknowns.items[part->unknown];
    if (simplex_times(simplex, part->factor, unknown->step) % modulus == 0)
      continue;
    for (int side = LOWER; side <= UPPER; side++) {
      Limit limit = unknown->limits[part->factor > 0 ? side : !side];
      if (limit.reason == NEVER)
        return true;
      ends[side] =
          simplex_plus(simplex, ends[side], simplex_times(simplex, part->factor, limit.value));
      VECTOR_PUSH(simplex->conflict, limit.reason ^ 1);
    }
  }
  return simplex_times(simplex, wide_quotient(ends[UPPER], modulus), modulus) >= ends[LOWER];
}

bool simplex_check_steps(Simplex *simplex, unsigned unknown) {
  const Row *row = row_of(simplex, unknown);
  PartVector *parts = &simplex->scratch;
  simplex_combine(simplex, 1, row->parts.count, row->parts.items, -1, 1,
                  &(Part){row->denominator, unknown}, parts);
  simplex->work += (uint64_t)parts->count * parts->count;
  VECTOR_EACH (part, *parts) {
    Wide modulus = wide_gcd(
        simplex_times(simplex, part->factor, simplex->unknowns.items[part->unknown].step), 0);
    if (modulus > 1 && !simplex->overflowed && !reaches_multiple(simplex, parts, modulus))
      return false;
  }
  return true;
}

void simplex_free(Simplex *simplex) {
  VECTOR_EACH (row, simplex->rows)
    VECTOR_FREE(row->parts);
  VECTOR_FREE(simplex->unknowns);
  VECTOR_FREE(simplex->rows);
  VECTOR_FREE(simplex->undo);
  VECTOR_FREE(simplex->scratch);
  VECTOR_FREE(simplex->conflict);
}
