#include "lctrs-core/theory/memory.h"

#include "limits/limits.h"

#include <string.h>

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
  Term *below = without_range(terms, memory->args[MEMORY_BELOW], address, size, reach - 1);
  uint64_t least = 0;
  uint64_t length = 0;
  uint64_t distance = 0;
  extent(terms, memory, &least, &length);
  if (linear_distance(memory->args[MEMORY_ADDRESS], address, &distance) && length <= size &&
      distance <= size - length)
    return below;
  return with_below(terms, memory, below);
}

static bool is_zeroed(const Term *memory) {
  return memory->op == OP_BLANK && term_is_value(memory->args[0], 0);
}

Term *memory_write(Terms *terms, Term *memory, Term *address, Term *value, Term *readers) {
  memory = without_range(terms, memory, address, value->width / 8, OVERWRITE_REACH);
  if (is_zeroed(memory) && term_is_value(value, 0) && admits_all(readers))
    return memory;
  return memory_node(terms, OP_WRITE, 4, (Term *[]){memory, address, value, readers});
}

/* Follows a range back to the memory that its bytes were copied from. */
static void trace_source(Terms *terms, Term **source, Term **from, uint64_t size) {
  while (is_update(*source)) {
    Term *const *args = (*source)->args;
    uint64_t distance = 0;
    if (apart(terms, *source, *from, size)) {
      *source = args[MEMORY_BELOW];
    } else if ((*source)->op == OP_SPLICE && args[MEMORY_LENGTH]->op == OP_NUMBER &&
               linear_distance(*from, args[MEMORY_ADDRESS], &distance) &&
               size <= args[MEMORY_LENGTH]->value &&
               distance <= args[MEMORY_LENGTH]->value - size) {
      *source = args[MEMORY_SOURCE];
      *from = linear_offset(terms, args[MEMORY_FROM], (int64_t)distance);
    } else {
      return;
    }
  }
}

Term *memory_splice(Terms *terms, Term *const *args) {
  Term *parts[MEMORY_FROM + 1];
  memcpy(parts, args, sizeof parts);
  Term *length = parts[MEMORY_LENGTH];
  if (term_is_value(length, 0))
    return parts[MEMORY_BELOW];
  if (length->op == OP_NUMBER && length->value <= MAX_SHORT_SPLICE)
    return memory_write(terms, parts[MEMORY_BELOW], parts[MEMORY_ADDRESS],
                        memory_load(terms, parts[MEMORY_SOURCE], parts[MEMORY_FROM], length->value),
                        parts[MEMORY_READERS]);
  if (length->op == OP_NUMBER)
    trace_source(terms, &parts[MEMORY_SOURCE], &parts[MEMORY_FROM], length->value);
  if (length->op == OP_NUMBER)
    parts[MEMORY_BELOW] = without_range(terms, parts[MEMORY_BELOW], parts[MEMORY_ADDRESS],
                                        length->value, OVERWRITE_REACH);
  if (parts[MEMORY_SOURCE]->op == OP_BLANK) {
    if (parts[MEMORY_SOURCE] == parts[MEMORY_BELOW] && admits_all(parts[MEMORY_READERS]))
      return parts[MEMORY_BELOW];
    parts[MEMORY_FROM] = term_number(terms, 64, 0);
  }
  return memory_node(terms, OP_SPLICE, MEMORY_FROM + 1, parts);
}

/* Whether `above` comes from `memory` by writes whose readers are all among `readers`. */
static bool written_within(Term *memory, Term *above, Term *readers, Table *seen) {
  while (above != memory && !table_get(seen, above, NULL)) {
    table_put(seen, above, NULL, above);
    if (above->op == OP_ITE) {
      if (!written_within(memory, above->args[1], readers, seen))
        return false;
      above = above->args[2];
    } else if (is_update(above) || above->op == OP_OVERLAY) {
      Term *own = above->args[above->op == OP_OVERLAY ? OVERLAY_READERS : MEMORY_READERS];
      if (!memory_readers_within(own, readers))
        return false;
      above = above->args[MEMORY_BELOW];
    } else {
      return false;
    }
  }
  return true;
}

Term *memory_overlay(Terms *terms, Term *memory, Term *above, Term *readers) {
  Table seen = {0};
  bool redundant = admits_all(readers) || written_within(memory, above, readers, &seen);
  table_free(&seen);
  return redundant ? above : memory_node(terms, OP_OVERLAY, 3, (Term *[]){memory, above, readers});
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
    return load_split(terms, update, address, size, (unsigned)-distance);
  if (length - distance < size)
    return load_split(terms, update, address, size, (unsigned)(length - distance));
  if (update->op == OP_WRITE)
    return bits_extract(terms, update->args[MEMORY_VALUE], (unsigned)distance * 8, size * 8);
  return memory_load(terms, update->args[MEMORY_SOURCE],
                     linear_offset(terms, update->args[MEMORY_FROM], (int64_t)distance), size);
}

static Term *simplify_load(Terms *terms, Term *memory, Term *address, unsigned size) {
  Term *content = memory->arity ? memory->args[0] : NULL;
  switch (memory->op) {
  case OP_WRITE:
  case OP_SPLICE:
    return load_update(terms, memory, address, size);
  case OP_ITE:
    return logic_ite(terms, content, memory_load(terms, memory->args[1], address, size),
                     memory_load(terms, memory->args[2], address, size));
  case OP_BLANK:
    return size == 1 ? content
                     : load_split(terms, memory, term_number(terms, 64, 0), size, size / 2);
  case OP_TABLE:
    if (address->op != OP_NUMBER)
      return NULL;
    if (address->value < content->width / 8)
      return constant_extract(terms, content, (unsigned)address->value * 8, size * 8, false);
    return size == 1 ? term_number(terms, 8, 0) : load_split(terms, memory, address, size, 1);
  default:
    return NULL;
  }
}

Term *memory_load(Terms *terms, Term *memory, Term *address, unsigned size) {
  while (is_update(memory) && apart(terms, memory, address, size))
    memory = memory->args[MEMORY_BELOW];
  Term *plain = load_node(terms, memory, address, size);
  Term *result = table_get(&terms->caches[CACHE_LOAD], plain, NULL);
  if (!result) {
    result = simplify_load(terms, memory, address, size);
    result = result ? result : plain;
    table_put(&terms->caches[CACHE_LOAD], plain, NULL, result);
  }
  return result;
}

/* A memory that has the same value at every byte that the class may read. */
static Term *view(Terms *terms, Term *memory, Term *class) {
  while ((is_update(memory) && !memory_admits(memory->args[MEMORY_READERS], class)) ||
         (memory->op == OP_OVERLAY && !memory_admits(memory->args[OVERLAY_READERS], class)))
    memory = memory->args[MEMORY_BELOW];
  if (!is_update(memory) && memory->op != OP_ITE)
    return memory;
  Term *result = table_get(&terms->caches[CACHE_VIEW], memory, class);
  if (result)
    return result;
  if (memory->op == OP_ITE)
    result = logic_ite(terms, memory->args[0], view(terms, memory->args[1], class),
                       view(terms, memory->args[2], class));
  else
    result = with_below(terms, memory, view(terms, memory->args[MEMORY_BELOW], class));
  table_put(&terms->caches[CACHE_VIEW], memory, class, result);
  return result;
}

Term *memory_read(Terms *terms, Term *memory, Term *address, unsigned size, Term *class) {
  return memory_load(terms, class->value ? view(terms, memory, class) : memory, address, size);
}

static bool has_no_readers(const Term *memory) {
  return memory->op == OP_UNINTERPRETED || memory->op == OP_BLANK || memory->op == OP_TABLE;
}

Term *memory_typed(Terms *terms, Term *memory, Term *address, Term *length, Term *class) {
  if (class->value == 0)
    return terms->yes;
  while (length->op == OP_NUMBER && is_update(memory) &&
         apart(terms, memory, address, length->value))
    memory = memory->args[MEMORY_BELOW];
  uint64_t distance = 0;
  if (has_no_readers(memory) ||
      (is_update(memory) && memory_admits(memory->args[MEMORY_READERS], class) &&
       linear_distance(address, memory->args[MEMORY_ADDRESS], &distance) && distance == 0 &&
       memory_length(terms, memory) == length))
    return terms->yes;
  if (memory->op == OP_WRITE && length->op == OP_NUMBER && length->value > 0 &&
      !memory_admits(memory->args[MEMORY_READERS], class) &&
      linear_distance(address, memory->args[MEMORY_ADDRESS], &distance))
    return terms->no; /* The two overlap, or the loop above would have gone on. */
  return theory_node(terms, OP_TYPED, SORT_BOOL, 0, 4, (Term *[]){memory, address, length, class});
}

Term *memory_laxer(Terms *terms, Term *a, Term *b) {
  if (a != b && is_update(a) && is_update(b) &&
      a->args[MEMORY_ADDRESS] == b->args[MEMORY_ADDRESS] &&
      memory_length(terms, a) == memory_length(terms, b) &&
      memory_readers_within(a->args[MEMORY_READERS], b->args[MEMORY_READERS]) &&
      memory_laxer(terms, a->args[MEMORY_BELOW], b->args[MEMORY_BELOW]) == terms->yes)
    return terms->yes;
  const Term *rest = b;
  while (is_update(rest) && admits_all(rest->args[MEMORY_READERS]))
    rest = rest->args[MEMORY_BELOW];
  if (a == b || has_no_readers(rest))
    return terms->yes;
  return theory_node(terms, OP_LAXER, SORT_BOOL, 0, 2, (Term *[]){a, b});
}
