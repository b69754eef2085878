#include "lctrs-core/evaluate/native.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

static const Datum unknown = {.is_unknown = true};

static Arena *new_arena(void) {
  Arena *arena = xmalloc(sizeof *arena);
  arena_init(arena);
  return arena;
}

static void delete_arena(Arena *arena) {
  if (arena)
    arena_free(arena);
  free(arena);
}

static Datum datum_of(Term *literal) {
  if (!term_is_literal(literal))
    return unknown;
  if (literal->width > 64)
    return (Datum){.wide = literal};
  return (Datum){.word = literal->op == OP_ID || (literal->flags & TERM_LARGE) ? literal->hash
                                                                               : literal->value};
}

Term *native_literal(Native *native, const Node *node, Datum datum) {
  if (datum.is_unknown || term_is_literal(node->term))
    return datum.is_unknown ? NULL : node->term;
  if (node->term->sort->kind == SORT_BOOL)
    return term_bool(native->terms, datum.word);
  if (node->term->sort->kind > SORT_BITS)
    return NULL;
  return node->width > 64 ? datum.wide
                          : term_number(native->terms, node->width, (int64_t)datum.word);
}

static bool is_by_theory(const Term *term) {
  bool has_wide = term->width > 64;
  for (unsigned i = 0; i < term->arity && term->op != OP_EXTRACT; i++)
    has_wide |= term->args[i]->width > 64;
  return term->op == OP_FLOAT || (term->op >= OP_DIVIDE && term->op <= OP_LESS) ||
         (has_wide && term->op >= OP_EQUAL && term->op < OP_FLOAT);
}

Node *native_compile(Native *native, Term *term) {
  term = term->op == OP_TYPED ? native->terms->yes : term;
  Node *node = table_get(&native->nodes, term, NULL);
  if (node)
    return node;
  native->lasting = native->lasting ? native->lasting : new_arena();
  unsigned arity = term->op == OP_VARIABLE || term->op == OP_MAP ? 0 : term->arity;
  node = arena_new(native->lasting, sizeof *node + arity * sizeof(Node *));
  *node = (Node){.term = term,
                 .width = term->width,
                 .arity = (uint16_t)arity,
                 .op = term->op,
                 .by_theory = is_by_theory(term)};
  for (unsigned i = 0; i < arity; i++)
    node->args[i] = native_compile(native, term->args[i]);
  if (term_is_literal(term))
    native_assign(node, datum_of(term));
  table_put(&native->nodes, term, NULL, node);
  return node;
}

void native_start(Native *native, const InputVector *inputs) {
  delete_arena(native->passing);
  native->passing = new_arena();
  table_free(&native->input_words);
  table_free(&native->sources);
  native->inputs.count = native->comparisons.count = native->written.count = 0;
  VECTOR_EACH (input, *inputs) {
    store_add_input(native, *input);
    VECTOR_LAST(native->inputs).is_read = false;
  }
  native_forget(native);
}

void native_free(Native *native) {
  native->terms->work.evaluations += native->work;
  delete_arena(native->lasting);
  delete_arena(native->passing);
  table_free(&native->nodes);
  table_free(&native->input_words);
  table_free(&native->sources);
  VECTOR_FREE(native->inputs);
  VECTOR_FREE(native->comparisons);
  VECTOR_FREE(native->written);
}

static Datum load(Native *native, const Store *store, uint64_t address, unsigned width) {
  if (width <= 64) {
    Datum datum = store_load(native, store, address, (width + 7) / 8);
    datum.word &= low_bits(width);
    return datum;
  }
  Datum whole = {0};
  Datum *parts = obstack_alloc(native->passing, (width + 63) / 64 * sizeof *parts);
  mpz_t number;
  mpz_init(number);
  mp_limb_t *limbs = mpz_limbs_write(number, (width + 63) / 64);
  for (unsigned done = 0; done < width; done += 64) {
    Datum part = load(native, store, address + done / 8, width - done < 64 ? width - done : 64);
    parts[done / 64] = part;
    limbs[done / 64] = part.word;
    whole.is_unknown |= part.is_unknown;
    whole.origin = done ? whole.origin : part.origin;
  }
  mpz_limbs_finish(number, (width + 63) / 64);
  whole.wide = term_large_number(native->terms, width, number);
  mpz_clear(number);
  table_put(&native->sources, whole.wide, NULL, parts);
  native->work += NATIVE_THEORY_WORK;
  return whole;
}

/* Up to 64 bits of a wide value. */
static Datum part_of(Native *native, Datum whole, unsigned low, unsigned width) {
  if (whole.is_unknown)
    return unknown;
  const Datum *parts = table_get(&native->sources, whole.wide, NULL);
  Datum part = parts ? parts[low / 64] : whole;
  const Store *bytes = store_table(native, whole.wide);
  part.word = store_load(native, bytes, low / 8, 8).word >> low % 8;
  if (low % 8 + width > 64)
    part.word |= store_load(native, bytes, low / 8 + 8, 1).word << (64 - low % 8);
  part.word &= low_bits(width);
  part.shift = (int16_t)(part.shift + low % 64);
  part.is_unknown = false;
  return part;
}

static const Store *write(Native *native, const Store *store, uint64_t address, unsigned width,
                          Datum value) {
  if (width <= 64)
    return store_write(native, store, address, width / 8, value);
  for (unsigned done = 0; done < width / 8; done += 8) {
    unsigned size = width / 8 - done < 8 ? width / 8 - done : 8;
    store = store_write(native, store, address + done, size,
                        part_of(native, value, 8 * done, 8 * size));
  }
  return store;
}

static Datum on_memory(Native *native, const Node *node) {
  Datum args[MEMORY_FROM + 1] = {0};
  for (unsigned i = 0; i < node->arity; i++) {
    args[i] = native_evaluate(native, node->args[i]);
    if (args[i].is_unknown && (node->op != OP_WRITE || i != MEMORY_VALUE))
      return unknown;
  }
  const Store *store = args[MEMORY_BELOW].store;
  uint64_t address = args[MEMORY_ADDRESS].word;
  switch (node->op) {
  case OP_BLANK:
    return (Datum){.store = store_blank(native, args[0].word)};
  case OP_TABLE:
    return (Datum){.store = store_table(native, node->args[0]->term)};
  case OP_WRITE:
    return (Datum){.store = write(native, store, address, node->args[MEMORY_VALUE]->width,
                                  args[MEMORY_VALUE])};
  case OP_SPLICE:
    return (Datum){.store = store_splice(native, store, (Range){address, args[MEMORY_LENGTH].word},
                                         args[MEMORY_SOURCE].store, args[MEMORY_FROM].word)};
  case OP_LOAD: {
    Datum value = load(native, store, address, node->width);
    value.origin = value.origin ? value.origin : args[MEMORY_ADDRESS].origin;
    return value;
  }
  case OP_AGREE: {
    Datum mine = load(native, store, args[2].word, 8);
    Datum theirs = load(native, args[1].store, args[2].word, 8);
    return (Datum){.word = mine.word == theirs.word,
                   .is_unknown = mine.is_unknown || theirs.is_unknown};
  }
  default:
    return unknown;
  }
}

/* Stands for a variable, or for a symbol and the values of its arguments. */
static Datum fingerprint(Native *native, const Node *node) {
  Datum print = {.word = node->arity ? node->term->symbol->hash : node->term->hash,
                 .is_unknown = node->op == OP_UNINTERPRETED && node->term->symbol->opaque};
  for (unsigned i = 0; i < node->arity && !print.is_unknown; i++) {
    Datum arg = native_evaluate(native, node->args[i]);
    print.is_unknown = arg.is_unknown || node->args[i]->term->sort->kind == SORT_MEMORY;
    if (!print.is_unknown)
      print.word = hash_mix(print.word, node->args[i]->width > 64 ? arg.wide->hash : arg.word);
  }
  return print;
}

static Datum input(Native *native, const Node *node) {
  Datum space = fingerprint(native, node);
  if (space.is_unknown)
    return unknown;
  const Store *store = store_inputs(native, space.word);
  if (node->term->sort->kind == SORT_MEMORY)
    return (Datum){.store = store};
  return load(native, store, 0, node->width ? node->width : 1);
}

void native_choose(Native *native, Node *node, uint64_t value) {
  Input chosen = {.value = value, .size = (uint8_t)(node->width / 8), .is_pinned = true};
  Datum place = node->op == OP_LOAD ? native_evaluate(native, node->args[MEMORY_BELOW])
                                    : fingerprint(native, node);
  if (place.is_unknown || node->width > 64)
    return;
  if (node->op == OP_LOAD)
    chosen.address = native_evaluate(native, node->args[MEMORY_ADDRESS]).word;
  store_choose(native, node->op == OP_LOAD ? place.store : store_inputs(native, place.word),
               chosen);
}

static void inherit(const Native *native, Datum *result, Datum operand) {
  result->is_unknown |= operand.is_unknown;
  if (operand.origin && (!result->origin || native->prefers_last)) {
    result->origin = operand.origin;
    result->shift = operand.shift;
    result->is_negated = operand.is_negated;
  }
}

static uint8_t mirrored(uint8_t outcomes) {
  return (outcomes & OUTCOME_SAME) | (outcomes & OUTCOME_BELOW ? OUTCOME_ABOVE : 0) |
         (outcomes & OUTCOME_ABOVE ? OUTCOME_BELOW : 0);
}

static void note(Native *native, Node *node, Datum a, Datum b, uint8_t outcome) {
  uint8_t seen =
      node->op == OP_EQUAL && outcome != OUTCOME_SAME ? OUTCOMES - OUTCOME_SAME : outcome;
  if (!native->is_probing) {
    native->novelty += !(node->outcomes & seen);
    node->outcomes |= seen;
  }
  if (!a.origin && !b.origin)
    return;
  if (node->place >= native->comparisons.count ||
      native->comparisons.items[node->place].node != node) {
    node->place = native->comparisons.count;
    VECTOR_PUSH(native->comparisons, {0});
  } else if (node->outcomes != OUTCOMES && native->keeps_first) {
    return;
  }
  uint8_t unseen = OUTCOMES & ~node->outcomes;
  native->comparisons.items[node->place] =
      b.origin && (!a.origin || native->prefers_last)
          ? (Comparison){node, b, a.word, native->stamp, mirrored(outcome), mirrored(unseen)}
          : (Comparison){node, a, b.word, native->stamp, outcome, unseen};
}

static bool compare(Native *native, Node *node, Datum a, Datum b) {
  uint64_t sign = node->op == OP_SLT ? (uint64_t)1 << (node->args[0]->width - 1) : 0;
  uint8_t outcome = a.word == b.word                    ? OUTCOME_SAME
                    : (a.word ^ sign) < (b.word ^ sign) ? OUTCOME_BELOW
                                                        : OUTCOME_ABOVE;
  if (native->is_noting && node->args[node->arity - 1]->width && !a.is_unknown && !b.is_unknown)
    note(native, node, a, b, outcome);
  outcome = node->is_held ? OUTCOME_SAME : outcome;
  return outcome == (node->op == OP_EQUAL ? OUTCOME_SAME : OUTCOME_BELOW);
}

static Datum by_theory(Native *native, Node *node) {
  Term *args[MAX_FLAT + 1] = {0};
  Datum operands = {0};
  for (unsigned i = 0; i < node->arity; i++) {
    Datum arg = native_evaluate(native, node->args[i]);
    inherit(native, &operands, arg);
    args[i] = native_literal(native, node->args[i], arg);
    if (!args[i])
      return unknown;
  }
  native->work +=
      node->op == OP_FLOAT && libm_is_name(args[0]) ? NATIVE_LIBM_WORK : NATIVE_THEORY_WORK;
  if (node->is_held && node->op == OP_FLOAT)
    args[3] = args[2];
  Datum result = datum_of(rewrite_rebuild(native->terms, node->term, args));
  result.is_float = node->op == OP_FLOAT && node->width > 1;
  inherit(native, &result, operands);
  /* Floats, and the low parts of wide values, are steered as if they were unsigned words. */
  unsigned first = node->op == OP_FLOAT ? 2 : 0;
  if (node->width <= 1 && node->arity == first + 2) {
    Datum sides[2];
    for (unsigned i = 0; i < 2; i++) {
      const Node *arg = node->args[first + i];
      sides[i] = arg->width > 64 ? part_of(native, arg->datum, 0, 64) : arg->datum;
    }
    compare(native, node, sides[0], sides[1]);
  }
  return result;
}

static uint64_t on_signed(Op op, int64_t x, int64_t y, unsigned width) {
  int64_t exact = 0;
  bool overflows = false;
  switch (op) {
  case OP_SDIV:
    return y == 0 ? (x < 0 ? 1 : UINT64_MAX) : y == -1 ? -(uint64_t)x : (uint64_t)(x / y);
  case OP_SREM:
    return (uint64_t)(y == 0 ? x : y == -1 ? 0 : x % y);
  case OP_ASHR:
    return (uint64_t)(x >> ((uint64_t)y < width ? y : 63));
  case OP_SUM_FITS:
    overflows = __builtin_add_overflow(x, y, &exact);
    break;
  case OP_DIFFERENCE_FITS:
    overflows = __builtin_sub_overflow(x, y, &exact);
    break;
  default:
    overflows = __builtin_mul_overflow(x, y, &exact);
  }
  return !overflows && sign_extended((uint64_t)exact, width) == exact;
}

/* Applies the node's operation to the result so far and its next operand. */
static Datum combine(Native *native, Node *node, Datum a, Datum b) {
  uint64_t x = a.word;
  uint64_t y = b.word;
  unsigned width = node->args[1]->width;
  Datum result = a;
  inherit(native, &result, b);
  switch (node->op) {
  case OP_ADD:
    result.word = x + y;
    break;
  case OP_MULTIPLY:
    result.word = x * y;
    if (!a.origin && x) {
      result.shift = (int16_t)(result.shift - __builtin_ctzll(x));
      result.is_negated ^= width && sign_extended(x, width) < 0;
    }
    break;
  case OP_BITS_AND:
    result.word = x & y;
    break;
  case OP_BITS_OR:
    result.word = x | y;
    break;
  case OP_BITS_XOR:
    result.word = x ^ y;
    break;
  case OP_UDIV:
    result.word = y ? x / y : UINT64_MAX;
    break;
  case OP_UREM:
    result.word = y ? x % y : x;
    break;
  case OP_SHL:
    result.word = y < width ? x << y : 0;
    break;
  case OP_LSHR:
    result.word = y < width ? x >> y : 0;
    break;
  case OP_CONCAT:
    result.word = x << width | y;
    result.shift = (int16_t)(result.shift - (b.origin ? 0 : width));
    break;
  case OP_EQUAL:
  case OP_ULT:
  case OP_SLT:
    result.word = compare(native, node, a, b);
    break;
  default:
    result.word = on_signed(node->op, sign_extended(x, width), sign_extended(y, width), width);
  }
  return result;
}

static Datum conjunction(Native *native, const Node *node) {
  Datum all = {.word = true};
  for (unsigned i = 0; i < node->arity; i++) {
    Datum part = native_evaluate(native, node->args[i]);
    if (!part.word && !part.is_unknown)
      return part;
    inherit(native, &all, part);
  }
  return all;
}

static Datum compute(Native *native, Node *node) {
  if (node->by_theory)
    return by_theory(native, node);
  if (node->op == OP_VARIABLE || node->op == OP_UNINTERPRETED)
    return input(native, node);
  if (node->op < OP_NOT)
    return node->op == OP_CONSTRUCTOR ? fingerprint(native, node) : unknown;
  if (node->op > OP_FLOAT)
    return on_memory(native, node);
  if (node->op == OP_AND)
    return conjunction(native, node);
  Datum result = native_evaluate(native, node->args[0]);
  switch (node->op) {
  case OP_NOT:
    result.word ^= 1;
    return result;
  case OP_ITE: {
    if (result.is_unknown)
      return unknown;
    Datum chosen = native_evaluate(native, node->args[result.word ? 1 : 2]);
    chosen.origin = chosen.origin ? chosen.origin : result.origin;
    return chosen;
  }
  case OP_EXTRACT:
    if (node->args[0]->width > 64)
      return part_of(native, result, (unsigned)node->args[1]->datum.word, node->width);
    result.word >>= node->args[1]->datum.word;
    result.shift = (int16_t)(result.shift + node->args[1]->datum.word);
    break;
  case OP_SEXT:
    result.word = (uint64_t)sign_extended(result.word, node->args[0]->width);
    break;
  default:
    for (unsigned i = 1; i < node->arity; i++)
      result = combine(native, node, result, native_evaluate(native, node->args[i]));
  }
  result.word &= node->width ? low_bits(node->width) : UINT64_MAX;
  return result;
}

Datum native_compute(Native *native, Node *node) {
  native->work++;
  node->datum = compute(native, node);
  node->stamp = native->stamp;
  return node->datum;
}
