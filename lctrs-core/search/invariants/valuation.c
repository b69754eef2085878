#include "lctrs-core/search/invariants/valuation.h"

#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

enum { SMALL = 61, OWN_ITERATIONS = 3 };

typedef struct {
  const Valuations *all;
  Terms *terms;
  uint64_t seed;
  Table *values;
  bool tosses; /* See valuations_toss. */
} Valuer;

static Term *value_of(const Valuer *valuer, Term *term);

static Term *arbitrary(const Valuer *valuer, const Term *like, uint64_t hash, bool is_small) {
  Terms *terms = valuer->terms;
  hash = hash_mix(hash_mix(valuer->seed, hash), 1);
  if (like->sort->kind == SORT_BOOL)
    return terms->yes;
  if (like->width <= 64)
    return term_number(terms, like->width, (int64_t)(is_small ? hash % SMALL : hash));
  Term *low = term_number(terms, 64, (int64_t)hash);
  Term rest = {.sort = like->sort, .width = like->width - 64};
  return bits_concat(terms, arbitrary(valuer, &rest, hash, false), low);
}

static Term *value_of_variable(const Valuer *valuer, Term *variable) {
  const Refinement *run = valuer->all->run;
  const CutPoint *cut = cut_declaring(run, variable);
  if (!cut)
    return arbitrary(valuer, variable, variable->hash, true);
  /* The bits of other positions are mostly data, or say that data is initialized. */
  if (variable != cut->loop->counter)
    return arbitrary(valuer, variable, variable->hash, false);
  bool is_over = cut != valuer->all->cut && !(cut->nested & valuer->all->cut->self);
  return is_over && cut->loop->last ? value_of(valuer, cut->loop->last)
                                    : term_number(valuer->terms, variable->width,
                                                  (int64_t)(valuer->seed % OWN_ITERATIONS));
}

static uint64_t word_of(const Valuer *valuer, Term *term) {
  const Term *value = value_of(valuer, term);
  return term_is_small(value) || value->op == OP_BOOL ? value->value : value->hash;
}

static Term *byte_of(const Valuer *valuer, Term *memory, uint64_t address) {
  for (;;) {
    Term *const *args = memory->args;
    bool is_update = memory->op == OP_WRITE || memory->op == OP_SPLICE;
    uint64_t offset = is_update ? address - word_of(valuer, args[MEMORY_ADDRESS]) : 0;
    if (memory->op == OP_ITE)
      memory = args[word_of(valuer, args[0]) ? 1 : 2];
    else if (memory->op == OP_OVERLAY)
      memory = args[OVERLAY_ABOVE];
    else if (memory->op == OP_BLANK)
      return value_of(valuer, args[0]);
    else if (!is_update)
      return term_number(valuer->terms, 8,
                         (int64_t)hash_mix(hash_mix(valuer->seed, memory->hash), address));
    else if (offset >= word_of(valuer, memory_length(valuer->terms, memory)))
      memory = args[MEMORY_BELOW];
    else if (memory->op == OP_WRITE)
      return bits_extract(valuer->terms, value_of(valuer, args[MEMORY_VALUE]), 8 * offset, 8);
    else
      return byte_of(valuer, args[MEMORY_SOURCE], word_of(valuer, args[MEMORY_FROM]) + offset);
  }
}

static Term *compute(const Valuer *valuer, Term *term) {
  if (term->op == OP_VARIABLE)
    return value_of_variable(valuer, term);
  if (term->op == OP_ITE)
    return value_of(valuer, term->args[word_of(valuer, term->args[0]) ? 1 : 2]);
  if (term->op == OP_LOAD) {
    uint64_t address = word_of(valuer, term->args[1]);
    if (valuer->tosses)
      return arbitrary(valuer, term, address, true);
    Term *value = byte_of(valuer, term->args[0], address);
    for (unsigned i = 1; i < term->width / 8; i++)
      value = bits_concat(valuer->terms, byte_of(valuer, term->args[0], address + i), value);
    return value;
  }
  Term *args[term->arity + 1];
  uint64_t hash = term->symbol->hash;
  bool is_known = true;
  for (unsigned i = 0; i < term->arity; i++) {
    args[i] = value_of(valuer, term->args[i]);
    hash = hash_mix(hash, args[i]->hash);
    is_known &= term_is_literal(args[i]);
  }
  if (valuer->tosses && (term->op == OP_EQUAL || term->op == OP_ULT || term->op == OP_SLT))
    return term_bool(valuer->terms, hash_mix(hash_mix(valuer->seed, hash), 1) % 2);
  Term *value = is_known ? rewrite_rebuild(valuer->terms, term, args) : term;
  return term_is_literal(value) ? value : arbitrary(valuer, term, hash, true);
}

static Term *value_of(const Valuer *valuer, Term *term) {
  if (term_is_literal(term) || (!term->width && term->sort->kind != SORT_BOOL))
    return term;
  Term *value = table_get(valuer->values, term, NULL);
  if (!value) {
    value = compute(valuer, term);
    table_put(valuer->values, term, NULL, value);
  }
  return value;
}

static Valuer valuer_for(Valuations *valuations, unsigned i) {
  return (Valuer){valuations, valuations->run->terms, valuations->seeds[i], &valuations->values[i],
                  false};
}

Term *valuations_toss(const Valuations *valuations, uint64_t seed, Table *known, Term *term) {
  return value_of(&(Valuer){valuations, valuations->run->terms, seed, known, true}, term);
}

Valuations valuations_new(const Search *search, const Refinement *run, const CutPoint *cut) {
  Valuations valuations = {.search = search, .run = run, .cut = cut};
  Term *entered = path_beyond(run->terms, cut->entries[LEFT].path, NULL);
  uint64_t seed = 0;
  for (unsigned i = 0; i < VALUATIONS; i++)
    for (bool fits = false; !fits;) {
      table_free(&valuations.values[i]);
      valuations.seeds[i] = ++seed;
      Valuer valuer = valuer_for(&valuations, i);
      fits = seed > VALUATION_TRIES || word_of(&valuer, entered);
    }
  return valuations;
}

Term *valuations_distance(Valuations *valuations, Term *a, Term *b) {
  Term *distance = NULL;
  for (unsigned i = 0; i < VALUATIONS; i++) {
    Valuer valuer = valuer_for(valuations, i);
    Term *here = linear_subtract(valuer.terms, value_of(&valuer, a), value_of(&valuer, b));
    if (here->op != OP_NUMBER || (distance && here != distance))
      return NULL;
    distance = here;
  }
  return distance;
}

void valuations_free(Valuations *valuations) {
  for (unsigned i = 0; i < VALUATIONS; i++)
    table_free(&valuations->values[i]);
}
