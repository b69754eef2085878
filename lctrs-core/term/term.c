#include "lctrs-core/term/term.h"

#include <stdarg.h>
#include <string.h>
#include <xxhash.h>

enum { FIRST_TERMS = 1 << 14, LONG_TEXT = 32 };

/* A term that may not exist yet. */
typedef struct {
  uint64_t hash, value;
  const void *data; /* The digits of a large number, or a name of `value` characters. */
  const Symbol *symbol;
  const Sort *sort;
  unsigned width, arity;
  unsigned flags; /* Those that it inherits. */
  Term *const *args;
} Key;

/* Each kind of term gets its own copy of the search, with the key in registers. */
#define SPECIALIZED static inline __attribute__((always_inline))

SPECIALIZED bool has_key(const Term *term, const Key *key) {
  if (term->symbol != key->symbol || term->sort != key->sort || term->width != key->width ||
      term->arity != key->arity)
    return false;
  for (unsigned i = 0; i < key->arity; i++)
    if (term->args[i] != key->args[i])
      return false;
  if (!key->data)
    return term->value == key->value && !(term->flags & TERM_LARGE);
  if (term->op == OP_ID)
    return strncmp(term->name, key->data, key->value) == 0 && term->name[key->value] == 0;
  return (term->flags & TERM_LARGE) && mpz_cmp(term->large, key->data) == 0;
}

static mpz_srcptr copy_number(Arena *arena, mpz_srcptr number) {
  size_t size = mpz_size(number);
  const mp_limb_t *limbs = arena_copy(arena, mpz_limbs_read(number), size * sizeof(mp_limb_t));
  return mpz_roinit_n(arena_new(arena, sizeof(mpz_t)), limbs, mpz_sgn(number) * (mp_size_t)size);
}

/* A place in the table of terms holds a pointer, and above it the top of the term's hash. */
static const uint64_t POINTER_BITS = ((uint64_t)1 << 48) - 1;

static Term *held_by(uint64_t place) {
  return (Term *)((char *)NULL + (place & POINTER_BITS));
}

static void enter(Terms *terms, const Term *term) {
  size_t at = term->hash;
  while (terms->interned[at & terms->mask])
    at++;
  terms->interned[at & terms->mask] = (uintptr_t)term | (term->hash & ~POINTER_BITS);
}

static void grow(Terms *terms) {
  uint64_t *old = terms->interned;
  size_t size = terms->mask + 1;
  terms->mask = 4 * size - 1;
  terms->interned = xcalloc(4 * size, sizeof *old);
  for (size_t i = 0; i < size; i++)
    if (old[i])
      enter(terms, held_by(old[i]));
  free(old);
}

SPECIALIZED Term *create(Terms *terms, const Key *key, uint64_t *place) {
  Term *term = obstack_alloc(terms->arena, sizeof *term + key->arity * sizeof(Term *));
  *term = (Term){.hash = key->hash,
                 .value = key->value,
                 .symbol = key->symbol,
                 .sort = key->sort,
                 .width = key->width,
                 .op = key->symbol->op,
                 .flags = key->flags & TERM_INHERITED,
                 .arity = key->arity};
  for (unsigned i = 0; i < key->arity; i++)
    term->args[i] = key->args[i];
  if (key->data && term->op == OP_ID) {
    term->name = obstack_copy0(terms->arena, key->data, key->value);
  } else if (key->data) {
    term->large = copy_number(terms->arena, key->data);
    term->flags |= TERM_LARGE;
  }
  term->flags |= (term->op == OP_VARIABLE ? TERM_HAS_VARIABLE : 0) |
                 (term->op == OP_AXIOMATIZED ? TERM_HAS_AXIOMATIZED : 0) |
                 (term->sort->kind == SORT_MAP ? TERM_HAS_MAP : 0);
  if (terms->arena == &terms->permanent)
    VECTOR_PUSH(terms->kept, term);
  *place = (uintptr_t)term | (key->hash & ~POINTER_BITS);
  Term **earlier = &terms->latest[terms->created % LOOKAHEAD];
  if (*earlier)
    (*earlier)->ahead = (uint32_t)key->hash;
  *earlier = term;
  if (2 * (++terms->created + terms->kept.count) > terms->mask)
    grow(terms);
  return term;
}

/* Waiting for memory is most of the cost of finding a term. But code that runs again asks for terms
   in the order in which it built them, so each one tells which will be wanted soon. */
SPECIALIZED Term *found(const Terms *terms, Term *term) {
  __builtin_prefetch(&terms->interned[term->ahead & terms->mask]);
  __builtin_prefetch((const char *)term + 320);
  __builtin_prefetch((const char *)term + 384);
  return term;
}

SPECIALIZED Term *intern(Terms *terms, const Key *key) {
  size_t at = key->hash;
  for (; terms->interned[at & terms->mask]; at++) {
    uint64_t place = terms->interned[at & terms->mask];
    if ((place ^ key->hash) <= POINTER_BITS && has_key(held_by(place), key))
      return found(terms, held_by(place));
  }
  return create(terms, key, &terms->interned[at & terms->mask]);
}

SPECIALIZED Term *node(Terms *terms, Key key) {
  key.hash = hash_mix(key.symbol->hash + key.width, key.value);
  for (unsigned i = 0; i < key.arity; i++) {
    if (key.args[i]->op == OP_ERROR)
      return terms->error;
    key.hash = hash_mix(key.hash, key.args[i]->hash);
    key.flags |= key.args[i]->flags;
  }
  return intern(terms, &key);
}

Term *term_node(Terms *terms, const Symbol *symbol, const Sort *sort, unsigned width,
                unsigned arity, Term *const *args) {
  if (arity > UINT16_MAX)
    return terms_fail(terms, "a term has more than %d arguments", UINT16_MAX);
  return node(terms,
              (Key){.symbol = symbol, .sort = sort, .width = width, .arity = arity, .args = args});
}

/* The hash of a map's node is a sum over its arguments, so that one can be exchanged. */
Term *term_map_node(Terms *terms, uint64_t occupancy, unsigned arity, Term *const *args) {
  Key key = {.hash = hash_mix(terms->builtins[OP_MAP].hash, occupancy),
             .symbol = &terms->builtins[OP_MAP],
             .sort = terms_sort(terms, SORT_MAP),
             .value = occupancy,
             .arity = arity,
             .args = args};
  for (unsigned i = 0; i < arity; i++) {
    if (args[i]->op == OP_ERROR)
      return terms->error;
    key.hash += args[i]->hash;
    key.flags |= args[i]->flags;
  }
  return intern(terms, &key);
}

Term *term_map_replace(Terms *terms, const Term *node, unsigned index, Term *arg) {
  const Term *old = node->args[index];
  if (arg == old)
    return (Term *)node;
  Term *args[MAP_WAYS];
  memcpy(args, node->args, node->arity * sizeof(Term *));
  args[index] = arg;
  if (arg->op == OP_ERROR || (old->flags & ~arg->flags))
    return term_map_node(terms, node->value, node->arity, args);
  return intern(terms, &(Key){.hash = node->hash - old->hash + arg->hash,
                              .symbol = node->symbol,
                              .sort = node->sort,
                              .value = node->value,
                              .flags = node->flags | arg->flags,
                              .arity = node->arity,
                              .args = args});
}

Term *term_construct(Terms *terms, const Symbol *symbol, Term *const *args) {
  return node(terms,
              (Key){.symbol = symbol, .sort = symbol->sort, .arity = symbol->arity, .args = args});
}

Term *term_note(Terms *terms, NoteKind kind, unsigned count, Term *const *args) {
  return term_node(terms, terms->notes[kind], terms->notes[kind]->sort, 0, count, args);
}

Term *term_cons(Terms *terms, Term *head, Term *tail) {
  return term_construct(terms, terms->cons, (Term *[]){head, tail});
}

Term *term_list(Terms *terms, unsigned count, Term *const *items) {
  Term *list = terms->nil;
  while (count > 0)
    list = term_cons(terms, items[--count], list);
  return list;
}

static uint64_t hash_text(const char *text, size_t length) {
  if (length > LONG_TEXT)
    return XXH3_64bits(text, length);
  uint64_t hash = length;
  for (size_t i = 0; i < length; i++)
    hash = hash_mix(hash, (unsigned char)text[i]);
  return hash;
}

Term *term_id_of_length(Terms *terms, const char *name, size_t length) {
  return intern(terms, &(Key){.hash = hash_text(name, length),
                              .value = length,
                              .data = name,
                              .symbol = &terms->builtins[OP_ID],
                              .sort = terms_sort(terms, SORT_ID)});
}

Term *term_id(Terms *terms, const char *name) {
  return term_id_of_length(terms, name, strlen(name));
}

Term *term_variable(Terms *terms, Term *name, const Sort *sort, unsigned width) {
  return node(terms, (Key){.symbol = &terms->builtins[OP_VARIABLE],
                           .sort = sort,
                           .value = sort->index,
                           .width = width,
                           .arity = 1,
                           .args = &name});
}

static Key number_key(Terms *terms, unsigned width) {
  return (Key){.symbol = &terms->builtins[OP_NUMBER],
               .sort = terms_sort(terms, width ? SORT_BITS : SORT_INT),
               .width = width};
}

Term *term_number(Terms *terms, unsigned width, int64_t value) {
  if (width > 64 && value < 0) {
    mpz_t large;
    mpz_init_set_si(large, value);
    Term *number = term_large_number(terms, width, large);
    mpz_clear(large);
    return number;
  }
  Key key = number_key(terms, width);
  key.value = width ? (uint64_t)value & low_bits(width) : (uint64_t)value;
  return node(terms, key);
}

Term *term_large_number(Terms *terms, unsigned width, mpz_srcptr value) {
  if (width == 0 && mpz_sizeinbase(value, 2) > MAX_WIDTH)
    return terms_fail(terms, "an integer has more than %d bits", MAX_WIDTH);
  mpz_t reduced;
  mpz_init_set(reduced, value);
  if (width)
    mpz_fdiv_r_2exp(reduced, reduced, width);
  Term *number = NULL;
  if (width && width <= 64) {
    number = term_number(terms, width, (int64_t)mpz_get_ui(reduced));
  } else if (mpz_fits_slong_p(reduced)) {
    number = term_number(terms, width, mpz_get_si(reduced));
  } else {
    Key key = number_key(terms, width);
    key.data = reduced;
    key.hash = hash_mix(width, (uint64_t)mpz_sgn(reduced));
    for (size_t i = 0; i < mpz_size(reduced); i++)
      key.hash = hash_mix(key.hash, mpz_getlimbn(reduced, (mp_size_t)i));
    number = intern(terms, &key);
  }
  mpz_clear(reduced);
  return number;
}

void term_get_number(const Term *number, bool as_signed, mpz_t value) {
  if (number->flags & TERM_LARGE)
    mpz_set(value, number->large);
  else if (number->width)
    mpz_set_ui(value, number->value);
  else
    mpz_set_si(value, (int64_t)number->value);
  if (as_signed && number->width && mpz_tstbit(value, number->width - 1))
    mpz_cdiv_r_2exp(value, value, number->width);
}

Term *terms_fail(Terms *terms, const char *format, ...) {
  if (!terms_failed(terms)) {
    va_list args;
    va_start(args, format);
    vsnprintf(terms->failure, sizeof terms->failure, format, args);
    va_end(args);
  }
  return terms->error;
}

Sort *terms_add_sort(Terms *terms, const char *name, SortKind kind) {
  if (terms->sorts.count == MAX_SORTS)
    return NULL;
  Sort *sort = arena_new(&terms->permanent, sizeof *sort);
  *sort = (Sort){.name = name, .kind = kind, .index = terms->sorts.count};
  sort->below[sort->index] = sort->below[0] = true; /* Any is the first sort. */
  VECTOR_PUSH(terms->sorts, sort);
  return sort;
}

void terms_add_subsort(Terms *terms, const Sort *inner, const Sort *outer) {
  VECTOR_EACH (sort, terms->sorts)
    if (sort_within(*sort, inner))
      for (unsigned i = 0; i < terms->sorts.count; i++)
        (*sort)->below[i] |= outer->below[i];
}

Symbol *terms_add_symbol(Terms *terms, const char *name, Op op, const Sort *sort) {
  Symbol *symbol = arena_new(&terms->permanent, sizeof *symbol);
  *symbol = (Symbol){.name = name, .op = op, .sort = sort, .hash = hash_text(name, strlen(name))};
  return symbol;
}

static void add_builtin_sorts(Terms *terms) {
  static const struct {
    const char *name;
    SortKind kind;
  } sorts[] = {{"Any", SORT_ANY}, {"Bool", SORT_BOOL},     {"Int", SORT_INT}, {"Bits", SORT_BITS},
               {"Id", SORT_ID},   {"Memory", SORT_MEMORY}, {"Map", SORT_MAP}, {"List", SORT_LIST}};
  for (size_t i = 0; i < ARRAY_SIZE(sorts); i++)
    terms->builtin_sorts[sorts[i].kind] = terms_add_sort(terms, sorts[i].name, sorts[i].kind);
}

static void add_lists(Terms *terms) {
  const Sort *list = terms_sort(terms, SORT_LIST);
  const Sort *domain[] = {terms_sort(terms, SORT_ANY), list};
  Symbol *cons = terms_add_symbol(terms, "~>", OP_CONSTRUCTOR, list);
  cons->arity = 2;
  cons->domain = arena_copy(&terms->permanent, domain, sizeof domain);
  terms->cons = cons;
  Symbol *shape = terms_add_symbol(terms, "$shape", OP_UNINTERPRETED, terms_sort(terms, SORT_BITS));
  shape->arity = 1;
  shape->width = 24;
  shape->domain = cons->domain;
  terms->shape = shape;
  Symbol *recurrence = terms_add_symbol(terms, "$history", OP_UNINTERPRETED, shape->sort);
  const Sort *numbers[] = {terms_sort(terms, SORT_INT), shape->sort, shape->sort, shape->sort};
  recurrence->arity = ARRAY_SIZE(numbers);
  recurrence->domain = arena_copy(&terms->permanent, numbers, sizeof numbers);
  terms->recurrence = recurrence;
  terms->nil = term_construct(terms, terms_add_symbol(terms, "[]", OP_CONSTRUCTOR, list), NULL);
}

Terms *terms_new(void) {
  Terms *terms = xcalloc(1, sizeof *terms);
  arena_init(&terms->permanent);
  arena_init(&terms->transient);
  terms->arena = &terms->permanent;
  terms->mask = FIRST_TERMS - 1;
  terms->interned = xcalloc(FIRST_TERMS, sizeof(uint64_t));
  add_builtin_sorts(terms);
  for (Op op = 0; op < OP_COUNT; op++)
    terms->builtins[op] = (Symbol){.name = "", .op = op, .hash = hash_mix(1, op)};
  const Sort *any = terms_sort(terms, SORT_ANY);
  terms->error = term_node(terms, &terms->builtins[OP_ERROR], any, 0, 0, NULL);
  Key truth = {.symbol = &terms->builtins[OP_BOOL], .sort = terms_sort(terms, SORT_BOOL)};
  terms->no = node(terms, truth);
  truth.value = 1;
  terms->yes = node(terms, truth);
  terms->empty_map = term_map_node(terms, 0, 0, NULL);
  for (int i = 0; i < SMALL_INTS; i++)
    terms->small_ints[i] = term_number(terms, 0, i);
  add_lists(terms);
  for (NoteKind kind = 0; kind < NOTE_COUNT; kind++)
    terms->notes[kind] = terms_add_symbol(terms, "$note", OP_AXIOMATIZED, any);
  for (int i = 0; i < MAP_VARIABLES; i++)
    terms->map_variables[i] =
        term_variable(terms, term_int(terms, i), terms_sort(terms, SORT_MAP), 0);
  return terms;
}

void terms_keep(Terms *terms) {
  terms->arena = &terms->transient;
  terms_release(terms);
}

static void free_caches(Terms *terms) {
  for (CacheKind kind = 0; kind < CACHE_COUNT; kind++)
    table_free(&terms->caches[kind]);
}

void terms_release(Terms *terms) {
  free_caches(terms);
  free(terms->interned);
  for (terms->mask = FIRST_TERMS - 1; terms->mask < 4 * (size_t)terms->kept.count;)
    terms->mask = 2 * terms->mask + 1;
  terms->interned = xcalloc(terms->mask + 1, sizeof(uint64_t));
  VECTOR_EACH (term, terms->kept) {
    (*term)->normal = NULL;
    enter(terms, *term);
  }
  arena_free(&terms->transient);
  arena_init(&terms->transient);
  memset(terms->latest, 0, sizeof terms->latest);
  terms->created = 0;
  terms->failure[0] = 0;
}

void terms_free(Terms *terms) {
  free_caches(terms);
  free(terms->interned);
  arena_free(&terms->permanent);
  arena_free(&terms->transient);
  VECTOR_FREE(terms->kept);
  VECTOR_FREE(terms->sorts);
  free(terms);
}
