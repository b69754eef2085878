/* Known bits and ranges, computed bottom-up and remembered in the term. */
#include "lctrs-core/theory/theory.h"

__extension__ typedef __int128 Wide;

static uint64_t lesser(uint64_t a, uint64_t b) {
  return a < b ? a : b;
}

static uint64_t greater(uint64_t a, uint64_t b) {
  return a > b ? a : b;
}

static Bounds anything(unsigned width) {
  int64_t most = (int64_t)(low_bits(width) >> 1);
  return (Bounds){.umax = low_bits(width), .smin = -most - 1, .smax = most};
}

static Bounds exactly(uint64_t value, unsigned width) {
  int64_t as_signed = sign_extended(value, width);
  return (Bounds){~value & low_bits(width), value, value, value, as_signed, as_signed};
}

static unsigned trailing_zeros(const Bounds *bounds) {
  return ~bounds->zeros ? (unsigned)__builtin_ctzll(~bounds->zeros) : 64;
}

/* Narrows the bounds to a range of exact results, when it wraps as a whole or not at all. */
static void restrict_to(Bounds *bounds, Wide least, Wide most, unsigned width) {
  if (most - least > (Wide)low_bits(width))
    return;
  uint64_t from = (uint64_t)least & low_bits(width);
  uint64_t to = (uint64_t)most & low_bits(width);
  if (from <= to) {
    bounds->umin = greater(bounds->umin, from);
    bounds->umax = lesser(bounds->umax, to);
  }
  int64_t signed_from = sign_extended(from, width);
  int64_t signed_to = sign_extended(to, width);
  if (signed_from <= signed_to) {
    bounds->smin = signed_from > bounds->smin ? signed_from : bounds->smin;
    bounds->smax = signed_to < bounds->smax ? signed_to : bounds->smax;
  }
}

/* The narrower of a term's two ranges. */
static void best_range(const Bounds *bounds, Wide *least, Wide *most) {
  bool use_signed = (Wide)bounds->smax - bounds->smin <= (Wide)(bounds->umax - bounds->umin);
  *least = use_signed ? bounds->smin : (Wide)bounds->umin;
  *most = use_signed ? bounds->smax : (Wide)bounds->umax;
}

static void bound_sum(Terms *terms, const Term *a, Bounds *result) {
  Wide least = 0;
  Wide most = 0;
  uint64_t known = UINT64_MAX;
  uint64_t ones = 0;
  Distance distance = {{a->arity, a->arity}, 0, 0};
  if (placement_find_distance(terms, a, &distance)) {
    least = distance.least;
    most = distance.most;
  }
  for (unsigned i = 0; i < a->arity; i++) {
    Bounds part = bounds_of(terms, a->args[i]);
    Wide from = 0;
    Wide to = 0;
    if (i != distance.summands[0] && i != distance.summands[1])
      best_range(&part, &from, &to);
    least += from;
    most += to;
    known &= part.zeros | part.ones;
    ones += part.ones;
  }
  restrict_to(result, least, most, a->width);
  known &= ~(known + 1); /* The low bits known in every summand. */
  result->zeros = ~ones & known;
  result->ones = ones & known;
}

static void bound_product(const Bounds *x, const Bounds *y, unsigned width, Bounds *result) {
  Wide least = (Wide)x->smin * y->smin;
  Wide most = least;
  for (int corner = 1; corner < 4; corner++) {
    Wide product = (Wide)(corner & 1 ? x->smax : x->smin) * (corner & 2 ? y->smax : y->smin);
    least = product < least ? product : least;
    most = product > most ? product : most;
  }
  restrict_to(result, least, most, width);
  result->zeros = low_bits(trailing_zeros(x) + trailing_zeros(y));
}

static void bound_bitwise(Terms *terms, const Term *a, Bounds *result) {
  Bounds first = bounds_of(terms, a->args[0]);
  uint64_t zeros = first.zeros;
  uint64_t ones = first.ones;
  uint64_t most = first.umax;
  for (unsigned i = 1; i < a->arity; i++) {
    Bounds next = bounds_of(terms, a->args[i]);
    most = lesser(most, next.umax);
    if (a->op == OP_BITS_XOR) {
      uint64_t same = (zeros & next.zeros) | (ones & next.ones);
      ones = (zeros & next.ones) | (ones & next.zeros);
      zeros = same;
    } else {
      zeros = a->op == OP_BITS_AND ? zeros | next.zeros : zeros & next.zeros;
      ones = a->op == OP_BITS_AND ? ones & next.ones : ones | next.ones;
    }
  }
  result->zeros = zeros;
  result->ones = ones;
  if (a->op == OP_BITS_AND)
    result->umax = most;
}

static void bound_slice(const Term *a, const Bounds *x, Bounds *result) {
  unsigned low = a->op == OP_EXTRACT ? (unsigned)a->args[1]->value : 0;
  result->zeros = x->zeros >> low;
  result->ones = x->ones >> low;
  restrict_to(result, x->smin >> low, x->smax >> low, a->width);
  if (a->op == OP_EXTRACT)
    restrict_to(result, x->umin >> low, x->umax >> low, a->width);
}

static void bound_binary(Terms *terms, const Term *a, Bounds *result) {
  Bounds x = bounds_of(terms, a->args[a->op == OP_ITE]);
  Bounds y = bounds_of(terms, a->args[a->arity - 1]);
  unsigned seam = a->args[1]->width;
  switch (a->op) {
  case OP_ITE:
    *result = (Bounds){x.zeros & y.zeros,
                       x.ones & y.ones,
                       lesser(x.umin, y.umin),
                       greater(x.umax, y.umax),
                       x.smin < y.smin ? x.smin : y.smin,
                       x.smax > y.smax ? x.smax : y.smax};
    break;
  case OP_CONCAT:
    result->zeros = x.zeros << seam | y.zeros;
    result->ones = x.ones << seam | y.ones;
    result->umin = x.umin << seam | y.umin;
    result->umax = x.umax << seam | y.umax;
    break;
  case OP_MULTIPLY:
    bound_product(&x, &y, a->width, result);
    break;
  case OP_UDIV:
    if (y.umin > 0)
      restrict_to(result, x.umin / y.umax, x.umax / y.umin, a->width);
    break;
  case OP_UREM:
    result->umax = y.umin > 0 ? lesser(x.umax, y.umax - 1) : x.umax;
    break;
  case OP_SREM:
    if (y.smin > 0)
      restrict_to(result, 1 - (Wide)y.smax, (Wide)y.smax - 1, a->width);
    break;
  case OP_SDIV:
    if (y.smin > 0 && y.smin == y.smax)
      restrict_to(result, x.smin / y.smin, x.smax / y.smin, a->width);
    break;
  case OP_LSHR:
    result->umax = x.umax;
    break;
  default: /* OP_SHL */
    result->zeros = low_bits(trailing_zeros(&x));
  }
}

/* Lets each kind of knowledge sharpen the others. */
static void reconcile(Bounds *bounds, unsigned width) {
  uint64_t all = low_bits(width);
  restrict_to(bounds, bounds->ones & all, ~bounds->zeros & all, width);
  restrict_to(bounds, bounds->smin, bounds->smax, width);
  restrict_to(bounds, bounds->umin, bounds->umax, width);
  uint64_t differing = bounds->umin ^ bounds->umax;
  uint64_t prefix = differing ? ~low_bits(64 - (unsigned)__builtin_clzll(differing)) : all;
  bounds->zeros = (bounds->zeros | (~bounds->umin & prefix)) & all;
  bounds->ones = (bounds->ones | (bounds->umin & prefix)) & all;
}

Bounds bounds_of(Terms *terms, Term *a) {
  if (a->op == OP_NUMBER)
    return exactly(a->value, a->width);
  if (a->op != OP_AXIOMATIZED && a->bounds)
    return *a->bounds;
  Bounds result = anything(a->width);
  switch (a->op) {
  case OP_ADD:
    bound_sum(terms, a, &result);
    break;
  case OP_BITS_AND:
  case OP_BITS_OR:
  case OP_BITS_XOR:
    bound_bitwise(terms, a, &result);
    break;
  case OP_EXTRACT:
  case OP_SEXT:
    if (a->args[0]->width <= 64) {
      Bounds inner = bounds_of(terms, a->args[0]);
      bound_slice(a, &inner, &result);
    }
    break;
  case OP_ITE:
  case OP_CONCAT:
  case OP_MULTIPLY:
  case OP_UDIV:
  case OP_UREM:
  case OP_SDIV:
  case OP_SREM:
  case OP_LSHR:
  case OP_SHL:
    bound_binary(terms, a, &result);
    break;
  default:
    if (!placement_is_known(terms, a))
      return result;
    result = placement_bounds(terms, a, result);
  }
  reconcile(&result, a->width);
  a->bounds = arena_copy(terms->arena, &result, sizeof result);
  return result;
}
