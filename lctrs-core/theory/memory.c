#include "lctrs-core/theory/memory.h"

#include "limits/limits.h"

#include <string.h>

#define REDEX_LOAD(memory, address, size) REDEX(OP_LOAD, memory, address, term_int(terms, size))
#define REDEX_OUTSIDE(memory, address, size)                                                       \
  REDEX(OP_WRITE, memory, address, term_number(terms, 64, (int64_t)(size)))
#define REDEX_SPLICE(args) REDEX_OF(OP_SPLICE, MEMORY_FROM + 1, args)

static bool is_update(const Term *memory) {
  return memory->op == OP_WRITE || memory->op == OP_SPLICE;
}

static Term *memory_node(Terms *terms, Op op, unsigned count, Term *const *args) {
  return theory_node(terms, op, SORT_MEMORY, 0, count, args);
}

static Term *with_below(Terms *terms, Term *update, Term *below) {
  if (below == update->args[MEMORY_BELOW])
    return update;
  Term *args[MEMORY_FROM + 1];
  memcpy(args, update->args, update->arity * sizeof(Term *));
  args[MEMORY_BELOW] = below;
  return memory_node(terms, update->op, update->arity, args);
}

bool memory_admits(const Term *readers, const Term *class) {
  if (class->value == 0)
    return true;
  if (readers->flags & TERM_LARGE)
    return mpz_tstbit(readers->large, class->value);
  return readers->value >> (class->value < 63 ? class->value : 63) & 1;
}

bool memory_readers_within(const Term *inner, const Term *outer) {
  if (term_is_small(inner) && term_is_small(outer))
    return (inner->value & ~outer->value) <= 1;
  mpz_t extra;
  mpz_t allowed;
  mpz_inits(extra, allowed, NULL);
  term_get_number(inner, true, extra);
  term_get_number(outer, true, allowed);
  mpz_setbit(allowed, 0);
  mpz_ior(extra, extra, allowed);
  bool within = mpz_cmp(extra, allowed) == 0;
  mpz_clears(extra, allowed, NULL);
  return within;
}

static bool admits_all(const Term *readers) {
  return term_is_value(readers, UINT64_MAX);
}

Term *memory_length(Terms *terms, Term *update) {
  Term *arg = update->args[MEMORY_VALUE];
  return update->op == OP_WRITE ? term_number(terms, 64, arg->width / 8) : arg;
}

Term *memory_contains(Terms *terms, Term *start, Term *length, Term *address) {
  return compare_less(terms, OP_ULT, linear_subtract(terms, address, start), length);
}

/* The least and the greatest number of bytes that an update covers. */
static void extent(Terms *terms, const Term *update, uint64_t *least, uint64_t *most) {
  Term *arg = update->args[MEMORY_VALUE];
  *least = update->op == OP_WRITE ? arg->width / 8 : bounds_of(terms, arg).umin;
  *most = update->op == OP_WRITE ? arg->width / 8 : bounds_of(terms, arg).umax;
}

static bool apart(Terms *terms, const Term *update, Term *address, uint64_t size) {
  Term *start = update->args[MEMORY_ADDRESS];
  uint64_t least = 0;
  uint64_t length = 0;
  extent(terms, update, &least, &length);
  uint64_t distance = 0;
  if (linear_distance(address, start, &distance))
    return distance >= length && -distance >= size;
  if (placement_occurs(address) && placement_occurs(start)) {
    Bounds gap = bounds_of(terms, linear_subtract(terms, address, start));
    return gap.umin >= length && gap.umin > 0 && -gap.umax >= size;
  }
  Bounds x = bounds_of(terms, address);
  Bounds y = bounds_of(terms, start);
  uint64_t x_end = 0;
  uint64_t y_end = 0;
  return !__builtin_add_overflow(x.umax, size, &x_end) &&
         !__builtin_add_overflow(y.umax, length, &y_end) && (x_end <= y.umin || y_end <= x.umin);
}

bool memory_misses(Terms *terms, const Term *update, Term *address, uint64_t size) {
  return apart(terms, update, address, size);
}

/* Drops the updates that lie wholly within a range about to be overwritten. */
static Term *without_range(Terms *terms, Term *memory, Term *address, uint64_t size, int reach) {
  if (reach == 0 || !is_update(memory))
    return memory;
  Term *below = memory->args[MEMORY_BELOW];
  uint64_t least = 0;
  uint64_t length = 0;
  uint64_t distance = 0;
  extent(terms, memory, &least, &length);
  if (linear_distance(memory->args[MEMORY_ADDRESS], address, &distance) && length <= size &&
      distance <= size - length)
    return REWRITE(terms, "overwritten-update", REDEX_OUTSIDE(memory, address, size),
                   without_range(terms, below, address, size, reach - 1));
  return REWRITE(terms, "overwritten-below", REDEX_OUTSIDE(memory, address, size),
                 with_below(terms, memory, without_range(terms, below, address, size, reach - 1)));
}

static bool is_zeroed(const Term *memory) {
  return memory->op == OP_BLANK && term_is_value(memory->args[0], 0);
}

static Term *overwrite(Terms *terms, Term *memory, Term *address, Term *value, Term *readers) {
  Term *below = without_range(terms, memory, address, value->width / 8, OVERWRITE_REACH);
  if (is_zeroed(below) && term_is_value(value, 0) && admits_all(readers))
    return REWRITE(terms, "write-zero", REDEX(OP_WRITE, below, address, value, readers), below);
  return memory_node(terms, OP_WRITE, 4, (Term *[]){below, address, value, readers});
}

Term *memory_write(Terms *terms, Term *memory, Term *address, Term *value, Term *readers) {
  return REWRITE(terms, "write-overwrites", REDEX(OP_WRITE, memory, address, value, readers),
                 overwrite(terms, memory, address, value, readers));
}

/* Follows a range one update back towards the memory that its bytes were copied from. */
static bool trace_source(Terms *terms, Term **source, Term **from, uint64_t size) {
  if (!is_update(*source))
    return false;
  Term *const *args = (*source)->args;
  uint64_t distance = 0;
  if (apart(terms, *source, *from, size)) {
    *source = args[MEMORY_BELOW];
    return true;
  }
  if ((*source)->op != OP_SPLICE || args[MEMORY_LENGTH]->op != OP_NUMBER ||
      !linear_distance(*from, args[MEMORY_ADDRESS], &distance) ||
      size > args[MEMORY_LENGTH]->value || distance > args[MEMORY_LENGTH]->value - size)
    return false;
  *source = args[MEMORY_SOURCE];
  *from = linear_offset(terms, args[MEMORY_FROM], (int64_t)distance);
  return true;
}

static Term *splice_on(Terms *terms, Term *const *args) {
  if (args[MEMORY_SOURCE]->op != OP_BLANK)
    return memory_node(terms, OP_SPLICE, MEMORY_FROM + 1, args);
  if (args[MEMORY_SOURCE] == args[MEMORY_BELOW] && admits_all(args[MEMORY_READERS]))
    return REWRITE(terms, "splice-unchanged", REDEX_SPLICE(args), args[MEMORY_BELOW]);
  Term *parts[MEMORY_FROM + 1];
  memcpy(parts, args, sizeof parts);
  parts[MEMORY_FROM] = term_number(terms, 64, 0);
  return REWRITE(terms, "splice-blank", REDEX_SPLICE(args),
                 memory_node(terms, OP_SPLICE, MEMORY_FROM + 1, parts));
}

static Term *splice_over(Terms *terms, Term **parts) {
  parts[MEMORY_BELOW] = without_range(terms, parts[MEMORY_BELOW], parts[MEMORY_ADDRESS],
                                      parts[MEMORY_LENGTH]->value, OVERWRITE_REACH);
  return splice_on(terms, parts);
}

Term *memory_splice(Terms *terms, Term *const *args) {
  Term *length = args[MEMORY_LENGTH];
  if (length->op != OP_NUMBER)
    return splice_on(terms, args);
  if (length->value == 0)
    return REWRITE(terms, "splice-empty", REDEX_SPLICE(args), args[MEMORY_BELOW]);
  if (length->value <= MAX_SHORT_SPLICE)
    return REWRITE(
        terms, "splice-short", REDEX_SPLICE(args),
        memory_write(terms, args[MEMORY_BELOW], args[MEMORY_ADDRESS],
                     memory_load(terms, args[MEMORY_SOURCE], args[MEMORY_FROM], length->value),
                     args[MEMORY_READERS]));
  Term *parts[MEMORY_FROM + 1];
  memcpy(parts, args, sizeof parts);
  if (trace_source(terms, &parts[MEMORY_SOURCE], &parts[MEMORY_FROM], length->value))
    return REWRITE(terms, "splice-source", REDEX_SPLICE(args), memory_splice(terms, parts));
  return REWRITE(terms, "splice-overwrites", REDEX_SPLICE(args), splice_over(terms, parts));
}

/* `above` if it comes from `memory` by writes whose readers are all among `readers`, or else NULL.
 */
static Term *written_within(Terms *terms, Term *memory, Term *above, Term *readers, Table *seen) {
  if (above == memory)
    return REWRITE(terms, "overlay-same", REDEX(OP_OVERLAY, memory, above, readers), above);
  if (table_get(seen, above, NULL))
    return REWRITE(terms, "cached", REDEX(OP_OVERLAY, memory, above, readers), above);
  table_put(seen, above, NULL, above);
  Term *const *args = above->args;
  if (above->op == OP_ITE)
    return REWRITE(terms, "overlay-ite", REDEX(OP_OVERLAY, memory, above, readers),
                   written_within(terms, memory, args[1], readers, seen) &&
                           written_within(terms, memory, args[2], readers, seen)
                       ? above
                       : NULL);
  if ((!is_update(above) && above->op != OP_OVERLAY) ||
      !memory_readers_within(args[above->op == OP_OVERLAY ? OVERLAY_READERS : MEMORY_READERS],
                             readers))
    return NULL;
  return REWRITE(terms, "overlay-update", REDEX(OP_OVERLAY, memory, above, readers),
                 written_within(terms, memory, args[MEMORY_BELOW], readers, seen) ? above : NULL);
}

Term *memory_overlay(Terms *terms, Term *memory, Term *above, Term *readers) {
  if (admits_all(readers))
    return REWRITE(terms, "overlay-all", REDEX(OP_OVERLAY, memory, above, readers), above);
  Table seen = {0};
  Term *result = written_within(terms, memory, above, readers, &seen);
  table_free(&seen);
  return result ? result : memory_node(terms, OP_OVERLAY, 3, (Term *[]){memory, above, readers});
}

static Term *load_node(Terms *terms, Term *memory, Term *address, unsigned size) {
  return theory_node(terms, OP_LOAD, SORT_BITS, size * 8, 3,
                     (Term *[]){memory, address, term_int(terms, size)});
}

static Term *load_split(Terms *terms, Term *memory, Term *address, unsigned size, unsigned first) {
  Term *rest = memory_load(terms, memory, linear_offset(terms, address, first), size - first);
  return bits_concat(terms, rest, memory_load(terms, memory, address, first));
}

/* A load that may overlap the last update. */
static Term *load_update(Terms *terms, Term *update, Term *address, unsigned size) {
  uint64_t least = 0;
  uint64_t length = 0;
  uint64_t distance = 0;
  extent(terms, update, &least, &length);
  if (least != length || !linear_distance(address, update->args[MEMORY_ADDRESS], &distance))
    return NULL;
  if (distance >= length)
    return REWRITE(terms, "load-across-start", REDEX_LOAD(update, address, size),
                   load_split(terms, update, address, size, (unsigned)-distance));
  if (length - distance < size)
    return REWRITE(terms, "load-across-end", REDEX_LOAD(update, address, size),
                   load_split(terms, update, address, size, (unsigned)(length - distance)));
  if (update->op == OP_WRITE)
    return REWRITE(
        terms, "load-written", REDEX_LOAD(update, address, size),
        bits_extract(terms, update->args[MEMORY_VALUE], (unsigned)distance * 8, size * 8));
  return REWRITE(terms, "load-spliced", REDEX_LOAD(update, address, size),
                 memory_load(terms, update->args[MEMORY_SOURCE],
                             linear_offset(terms, update->args[MEMORY_FROM], (int64_t)distance),
                             size));
}

static Term *simplify_load(Terms *terms, Term *memory, Term *address, unsigned size) {
  Term *content = memory->arity ? memory->args[0] : NULL;
  switch (memory->op) {
  case OP_WRITE:
  case OP_SPLICE:
    return load_update(terms, memory, address, size);
  case OP_ITE:
    return REWRITE(terms, "load-ite", REDEX_LOAD(memory, address, size),
                   logic_ite(terms, content, memory_load(terms, memory->args[1], address, size),
                             memory_load(terms, memory->args[2], address, size)));
  case OP_BLANK:
    return REWRITE(
        terms, "load-blank", REDEX_LOAD(memory, address, size),
        size == 1 ? content : load_split(terms, memory, term_number(terms, 64, 0), size, size / 2));
  case OP_TABLE:
    if (address->op != OP_NUMBER)
      return NULL;
    if (address->value < content->width / 8)
      return REWRITE(
          terms, "load-table", REDEX_LOAD(memory, address, size),
          constant_extract(terms, content, (unsigned)address->value * 8, size * 8, false));
    return REWRITE(terms, "load-beyond-table", REDEX_LOAD(memory, address, size),
                   size == 1 ? term_number(terms, 8, 0)
                             : load_split(terms, memory, address, size, 1));
  default:
    return NULL;
  }
}

Term *memory_load(Terms *terms, Term *memory, Term *address, unsigned size) {
  if (is_update(memory) && apart(terms, memory, address, size))
    return REWRITE(terms, "load-past-update", REDEX_LOAD(memory, address, size),
                   memory_load(terms, memory->args[MEMORY_BELOW], address, size));
  Term *plain = load_node(terms, memory, address, size);
  Term *result = table_get(&terms->caches[CACHE_LOAD], plain, NULL);
  if (result)
    return REWRITE(terms, "cached", REDEX_LOAD(memory, address, size), result);
  result = simplify_load(terms, memory, address, size);
  result = result ? result : plain;
  table_put(&terms->caches[CACHE_LOAD], plain, NULL, result);
  return result;
}

/* A memory that has the same value at every byte that the class may read. */
static Term *view(Terms *terms, Term *memory, Term *class) {
  if ((is_update(memory) && !memory_admits(memory->args[MEMORY_READERS], class)) ||
      (memory->op == OP_OVERLAY && !memory_admits(memory->args[OVERLAY_READERS], class)))
    return REWRITE(terms, "view-past-update", REDEX(OP_READ, memory, class),
                   view(terms, memory->args[MEMORY_BELOW], class));
  if (!is_update(memory) && memory->op != OP_ITE)
    return memory;
  Term *result = table_get(&terms->caches[CACHE_VIEW], memory, class);
  if (result)
    return REWRITE(terms, "cached", REDEX(OP_READ, memory, class), result);
  if (memory->op == OP_ITE)
    result = REWRITE(terms, "view-ite", REDEX(OP_READ, memory, class),
                     logic_ite(terms, memory->args[0], view(terms, memory->args[1], class),
                               view(terms, memory->args[2], class)));
  else
    result = REWRITE(terms, "view-update", REDEX(OP_READ, memory, class),
                     with_below(terms, memory, view(terms, memory->args[MEMORY_BELOW], class)));
  table_put(&terms->caches[CACHE_VIEW], memory, class, result);
  return result;
}

Term *memory_read(Terms *terms, Term *memory, Term *address, unsigned size, Term *class) {
  return REWRITE(
      terms, "read-view", REDEX(OP_READ, memory, address, term_int(terms, size), class),
      memory_load(terms, class->value ? view(terms, memory, class) : memory, address, size));
}

static bool has_no_readers(const Term *memory) {
  return memory->op == OP_UNINTERPRETED || memory->op == OP_BLANK || memory->op == OP_TABLE;
}

Term *memory_typed(Terms *terms, Term *memory, Term *address, Term *length, Term *class) {
  if (class->value == 0)
    return REWRITE(terms, "typed-class-zero", REDEX(OP_TYPED, memory, address, length, class),
                   terms->yes);
  if (length->op == OP_NUMBER && is_update(memory) && apart(terms, memory, address, length->value))
    return REWRITE(terms, "typed-past-update", REDEX(OP_TYPED, memory, address, length, class),
                   memory_typed(terms, memory->args[MEMORY_BELOW], address, length, class));
  uint64_t distance = 0;
  if (has_no_readers(memory) ||
      (is_update(memory) && memory_admits(memory->args[MEMORY_READERS], class) &&
       linear_distance(address, memory->args[MEMORY_ADDRESS], &distance) && distance == 0 &&
       memory_length(terms, memory) == length))
    return REWRITE(terms, "typed-admitted", REDEX(OP_TYPED, memory, address, length, class),
                   terms->yes);
  /* At a known distance the two overlap, since they are not apart. */
  if (memory->op == OP_WRITE && length->op == OP_NUMBER && length->value > 0 &&
      !memory_admits(memory->args[MEMORY_READERS], class) &&
      linear_distance(address, memory->args[MEMORY_ADDRESS], &distance))
    return REWRITE(terms, "typed-refused", REDEX(OP_TYPED, memory, address, length, class),
                   terms->no);
  return theory_node(terms, OP_TYPED, SORT_BOOL, 0, 4, (Term *[]){memory, address, length, class});
}

/* True if the last updates are alike and what lies below them is laxer. Otherwise NULL. */
static Term *laxer_below(Terms *terms, Term *a, Term *b) {
  bool holds = is_update(a) && is_update(b) && a->args[MEMORY_ADDRESS] == b->args[MEMORY_ADDRESS] &&
               memory_length(terms, a) == memory_length(terms, b) &&
               memory_readers_within(a->args[MEMORY_READERS], b->args[MEMORY_READERS]) &&
               memory_laxer(terms, a->args[MEMORY_BELOW], b->args[MEMORY_BELOW]) == terms->yes;
  return holds ? terms->yes : NULL;
}

Term *memory_laxer(Terms *terms, Term *a, Term *b) {
  if (a == b)
    return REWRITE(terms, "laxer-same", REDEX(OP_LAXER, a, b), terms->yes);
  if (REWRITE(terms, "laxer-updates", REDEX(OP_LAXER, a, b), laxer_below(terms, a, b)))
    return terms->yes;
  const Term *rest = b;
  while (is_update(rest) && admits_all(rest->args[MEMORY_READERS]))
    rest = rest->args[MEMORY_BELOW];
  if (has_no_readers(rest))
    return REWRITE(terms, "laxer-admits-all", REDEX(OP_LAXER, a, b), terms->yes);
  return theory_node(terms, OP_LAXER, SORT_BOOL, 0, 2, (Term *[]){a, b});
}
