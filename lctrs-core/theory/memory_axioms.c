#include "lctrs-core/theory/memory.h"

#include "limits/limits.h"

static Term *byte_of(Terms *terms, Term *value, Term *index, unsigned first, unsigned count) {
  if (count == 1)
    return bits_extract(terms, value, first * 8, 8);
  unsigned bit = 31 - (unsigned)__builtin_clz(count - 1);
  Term *upper = logic_equal(terms, bits_extract(terms, index, bit, 1), term_number(terms, 1, 1));
  return logic_ite(terms, upper,
                   byte_of(terms, value, index, first + (1U << bit), count - (1U << bit)),
                   byte_of(terms, value, index, first, 1U << bit));
}

static Term *written_byte(Terms *terms, Term *update, Term *index) {
  if (update->op == OP_SPLICE)
    return memory_load(terms, update->args[MEMORY_SOURCE],
                       linear_add(terms, update->args[MEMORY_FROM], index), 1);
  Term *value = update->args[MEMORY_VALUE];
  return byte_of(terms, value, index, 0, value->width / 8);
}

/* The common cases, no overlap and an exact one, come first and stay whole words. */
static Term *unfold_update(Terms *terms, Term *update, Term *address, unsigned size) {
  Term *start = update->args[MEMORY_ADDRESS];
  Term *length = memory_length(terms, update);
  Term *old = memory_load(terms, update->args[MEMORY_BELOW], address, size);
  Term *result = NULL;
  for (unsigned i = 0; i < size; i++) {
    Term *at = linear_offset(terms, address, i);
    Term *byte = logic_ite(terms, memory_contains(terms, start, length, at),
                           written_byte(terms, update, linear_subtract(terms, at, start)),
                           bits_extract(terms, old, i * 8, 8));
    result = result ? bits_concat(terms, byte, result) : byte;
  }
  if (size == 1 || update->op == OP_SPLICE)
    return result;
  if (length->value == size)
    result =
        logic_ite(terms, logic_equal(terms, address, start), update->args[MEMORY_VALUE], result);
  Term *overlap = memory_contains(terms, start, linear_offset(terms, length, size - 1),
                                  linear_offset(terms, address, size - 1));
  return logic_ite(terms, overlap, result, old);
}

static Term *unfold_load(Terms *terms, Term *memory, Term *address, unsigned size) {
  if (size > MAX_UNFOLDED_BYTES)
    return NULL;
  if (memory->op == OP_WRITE || memory->op == OP_SPLICE)
    return unfold_update(terms, memory, address, size);
  if (size > 1) {
    unsigned half = size / 2;
    return bits_concat(terms,
                       memory_load(terms, memory, linear_offset(terms, address, half), size - half),
                       memory_load(terms, memory, address, half));
  }
  if (memory->op != OP_TABLE || memory->args[0]->width / 8 > MAX_UNFOLDED_BYTES)
    return NULL;
  unsigned length = memory->args[0]->width / 8;
  return logic_ite(terms, compare_less(terms, OP_ULT, address, term_number(terms, 64, length)),
                   byte_of(terms, memory->args[0], address, 0, length), term_number(terms, 8, 0));
}

static Term *unfold_typed(Terms *terms, Term *const *args) {
  if (!term_is_small(args[2]) || args[2]->value > MAX_UNFOLDED_BYTES)
    return NULL;
  Term *all = terms->yes;
  for (int64_t i = 0; i < (int64_t)args[2]->value; i++) {
    Table done = {0};
    Term *byte = linear_offset(terms, args[1], i);
    all = logic_and(terms, all, memory_permits(terms, args[0], byte, args[3], &done, NULL));
    table_free(&done);
  }
  return all;
}

Term *memory_axiom(Terms *terms, Term *term) {
  if (term->op < OP_LOAD)
    return NULL;
  Term *result = table_get(&terms->caches[CACHE_UNFOLD], term, NULL);
  if (result)
    return result;
  if (term->op == OP_LOAD)
    result = REWRITE(terms, "load-definition", REDEX_OF(OP_LOAD, 3, term->args),
                     unfold_load(terms, term->args[0], term->args[1], term->width / 8));
  else if (term->op == OP_TYPED)
    result = unfold_typed(terms, term->args);
  else if (term->op == OP_AGREE)
    result = REWRITE(terms, "agree-definition", REDEX_OF(OP_AGREE, 3, term->args),
                     logic_equal(terms, memory_load(terms, term->args[0], term->args[2], 1),
                                 memory_load(terms, term->args[1], term->args[2], 1)));
  if (result)
    table_put(&terms->caches[CACHE_UNFOLD], term, NULL, result);
  return result;
}

static Term *unknown_truth(Terms *terms, unsigned count, Term *const *about) {
  return term_variable(terms, term_list(terms, count, about), terms_sort(terms, SORT_BOOL), 0);
}

static Term *admitted(Terms *terms, Term *readers, Term *class, TermVector *sets) {
  if (class || term_is_value(readers, UINT64_MAX))
    return term_bool(terms, !class || memory_admits(readers, class));
  Term *variable = unknown_truth(terms, 1, &readers);
  for (unsigned i = 0; i < sets->count; i += 2)
    if (sets->items[i] == readers)
      return variable;
  VECTOR_PUSH(*sets, readers);
  VECTOR_PUSH(*sets, variable);
  return variable;
}

Term *memory_permits(Terms *terms, Term *memory, Term *address, Term *class, Table *done,
                     TermVector *sets) {
  if (memory->op == OP_UNINTERPRETED || memory->op == OP_BLANK || memory->op == OP_TABLE)
    return terms->yes;
  Term *result = table_get(done, memory, class);
  if (result)
    return result;
  Term *which = class ? class : terms->nil;
  if (memory->op == OP_ITE) {
    result = logic_ite(terms, memory->args[0],
                       memory_permits(terms, memory->args[1], address, class, done, sets),
                       memory_permits(terms, memory->args[2], address, class, done, sets));
  } else if (memory->op == OP_WRITE || memory->op == OP_SPLICE || memory->op == OP_OVERLAY) {
    Term *below = memory_permits(terms, memory->args[MEMORY_BELOW], address, class, done, sets);
    if (memory->op == OP_OVERLAY) {
      Term *above = memory->args[OVERLAY_ABOVE];
      Term *readers = memory->args[OVERLAY_READERS];
      result = logic_ite(terms, unknown_truth(terms, 3, (Term *[]){readers, above, address}),
                         logic_and(terms, admitted(terms, readers, class, sets),
                                   memory_permits(terms, above, address, class, done, sets)),
                         below);
    } else {
      Term *inside = memory_contains(terms, memory->args[MEMORY_ADDRESS],
                                     memory_length(terms, memory), address);
      Term *admits = admitted(terms, memory->args[MEMORY_READERS], class, sets);
      result = logic_ite(terms, inside, admits, below);
    }
  } else {
    result = unknown_truth(terms, 3, (Term *[]){memory, address, which});
  }
  table_put(done, memory, class, result);
  return result;
}

Term *memory_shape(Terms *terms, Term *memory) {
  Term *shape = table_get(&terms->caches[CACHE_SHAPE], memory, NULL);
  if (shape)
    return shape;
  bool is_built = memory->op == OP_ITE || (memory->op >= OP_WRITE && memory->op <= OP_OVERLAY);
  Term *parts[MEMORY_FROM + 1] = {memory};
  unsigned count = is_built ? memory->arity : 1;
  for (unsigned i = 0; is_built && i < count; i++) {
    Term *arg = memory->args[i];
    parts[i] = arg->sort->kind == SORT_MEMORY ? memory_shape(terms, arg) : arg;
  }
  /* The operations differ in their number of arguments, so the list tells them apart. */
  Term *list = term_list(terms, count, parts);
  shape = memory->op == OP_ITE ? logic_ite(terms, parts[0], parts[1], parts[2])
                               : theory_uninterpreted(terms, terms->shape, &list);
  table_put(&terms->caches[CACHE_SHAPE], memory, NULL, shape);
  return shape;
}
