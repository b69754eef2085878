/* One side may do in one wide operation what the other does in narrow ones. */
#include "lctrs-core/entail/context.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

typedef struct {
  Terms *terms;
  TermVector writes[2]; /* Above what the two memories share. */
  unsigned size;        /* In bytes. It divides that of each write. */
} Chains;

static unsigned size_of(const Term *write) {
  return write->args[MEMORY_VALUE]->width / 8;
}

static bool collect(Chains *chains, Term *const *memories) {
  Table below = {0};
  Term *base = memories[0];
  for (unsigned i = 0; i < NARROW_WRITES && base->op == OP_WRITE;
       i++, base = base->args[MEMORY_BELOW])
    table_put(&below, base, NULL, base);
  table_put(&below, base, NULL, base);
  for (base = memories[1]; base->op == OP_WRITE && !table_get(&below, base, NULL);)
    base = base->args[MEMORY_BELOW];
  bool is_shared = table_get(&below, base, NULL) != NULL;
  table_free(&below);
  unsigned sizes = 0;
  for (int side = 0; side < 2 && is_shared; side++)
    for (Term *write = memories[side]; write != base; write = write->args[MEMORY_BELOW]) {
      VECTOR_PUSH(chains->writes[side], write);
      sizes |= size_of(write);
    }
  chains->size = sizes & -sizes;
  /* Writes that match one by one are better compared so. */
  bool match = chains->writes[0].count == chains->writes[1].count;
  for (unsigned i = 0; match && i < chains->writes[0].count; i++)
    match = size_of(chains->writes[0].items[i]) == size_of(chains->writes[1].items[i]);
  return is_shared && !match && chains->writes[0].count && chains->writes[1].count &&
         sizes / chains->size < 2 * NARROW_PIECES;
}

/* Appends the addresses of the pieces that a side writes, and puts them in a set. */
static void list_pieces(const Chains *chains, int side, Table *set, TermVector *addresses) {
  VECTOR_EACH (write, chains->writes[side])
    for (unsigned at = 0; at < size_of(*write); at += chains->size) {
      Term *address = linear_offset(chains->terms, (*write)->args[MEMORY_ADDRESS], at);
      if (!table_get(set, address, NULL))
        VECTOR_PUSH(*addresses, address);
      table_put(set, address, NULL, address);
    }
}

static bool keeps_readers(const Chains *chains) {
  VECTOR_EACH (a, chains->writes[0])
    VECTOR_EACH (b, chains->writes[1])
      if ((*a)->args[MEMORY_READERS] != (*b)->args[MEMORY_READERS] &&
          !memory_readers_within((*a)->args[MEMORY_READERS], (*b)->args[MEMORY_READERS]) &&
          !memory_misses(chains->terms, *a, (*b)->args[MEMORY_ADDRESS], size_of(*b)))
        return false;
  return true;
}

/* Both must write the same pieces. The memories then differ in nothing else. */
static Term *relate(const Chains *chains, const Term *goal) {
  Terms *terms = chains->terms;
  Table sets[2] = {0};
  TermVector addresses[2] = {0};
  for (int side = 0; side < 2; side++)
    list_pieces(chains, side, &sets[side], &addresses[side]);
  bool same = addresses[0].count == addresses[1].count;
  VECTOR_EACH (address, addresses[0])
    same = same && table_get(&sets[1], *address, NULL);
  Term *all = same && (goal->op != OP_LAXER || keeps_readers(chains)) ? terms->yes : NULL;
  VECTOR_EACH (address, addresses[0])
    if (all && goal->op != OP_LAXER)
      all = logic_and(terms, all,
                      logic_equal(terms, memory_load(terms, goal->args[0], *address, chains->size),
                                  memory_load(terms, goal->args[1], *address, chains->size)));
  for (int side = 0; side < 2; side++) {
    table_free(&sets[side]);
    VECTOR_FREE(addresses[side]);
  }
  return all == terms->no ? NULL : all;
}

/* In pieces as long as those that the facts speak of. */
static Term *split_typed(Context *facts, const Term *goal) {
  Terms *terms = facts->solver->terms;
  Term *const *args = goal->args;
  uint64_t length = term_is_small(args[2]) ? args[2]->value : 0;
  uint64_t size = 0;
  VECTOR_EACH (condition, facts->conditions) {
    Term *const *theirs = (*condition)->args;
    uint64_t distance = 0;
    if ((*condition)->op == OP_TYPED && theirs[3] == args[3] && term_is_small(theirs[2]) &&
        theirs[2]->value > size && linear_distance(theirs[1], args[1], &distance) &&
        distance < length)
      size = theirs[2]->value;
  }
  if (size == 0 || size >= length || length % size || length / size > NARROW_PIECES)
    return NULL;
  Term *all = terms->yes;
  for (uint64_t at = 0; at < length; at += size)
    all = logic_and(terms, all,
                    memory_typed(terms, args[0], linear_offset(terms, args[1], (int64_t)at),
                                 term_number(terms, 64, (int64_t)size), args[3]));
  return all;
}

/* A product that fits is the product of its widened factors. */
static Term *widened_product(Terms *terms, const Term *goal) {
  for (int i = 0; i < 2; i++) {
    const Term *product = goal->args[i]->op == OP_SEXT ? goal->args[i]->args[0] : NULL;
    unsigned width = goal->args[i]->width;
    if (product && product->op == OP_MULTIPLY &&
        goal->args[!i] == linear_multiply(terms, bits_sext(terms, product->args[0], width),
                                          bits_sext(terms, product->args[1], width)))
      return compare_fits(terms, OP_PRODUCT_FITS, product->args[0], product->args[1]);
  }
  return NULL;
}

Term *narrow_loads(Context *facts, Term *term) {
  Terms *terms = facts->solver->terms;
  if (term->arity == 0 || term->op == OP_VARIABLE || !sort_is_builtin(term->sort))
    return term;
  Term *result = table_get(&facts->narrowed, term, NULL);
  if (result)
    return result;
  Term *args[term->arity];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = narrow_loads(facts, term->args[i]);
  result = rewrite_rebuild(terms, term, args);
  Term *const *parts = result->args;
  if (result->op == OP_EXTRACT && parts[0]->op == OP_LOAD && parts[1]->value % 8 == 0 &&
      result->width % 8 == 0)
    result = memory_load(terms, parts[0]->args[0],
                         linear_offset(terms, parts[0]->args[1], (int64_t)parts[1]->value / 8),
                         result->width / 8);
  table_put(&facts->narrowed, term, NULL, result);
  return result;
}

Term *narrow_goal(Context *facts, Term *goal) {
  if (goal->op == OP_EQUAL && goal->args[0]->width)
    return widened_product(facts->solver->terms, goal);
  if (goal->op == OP_TYPED)
    return split_typed(facts, goal);
  if ((goal->op != OP_EQUAL && goal->op != OP_AGREE && goal->op != OP_LAXER) ||
      goal->args[0]->sort->kind != SORT_MEMORY || goal->args[1]->sort->kind != SORT_MEMORY)
    return NULL;
  Chains chains = {.terms = facts->solver->terms};
  Term *pieces = collect(&chains, goal->args) ? relate(&chains, goal) : NULL;
  VECTOR_FREE(chains.writes[0]);
  VECTOR_FREE(chains.writes[1]);
  return pieces;
}
