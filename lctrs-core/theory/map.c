/* A map is a trie on the hashes of its keys, 16 ways at each node. Its shape depends on its keys
   alone, so equal maps are one term and unchanged parts stay shared. */
#include "lctrs-core/theory/theory.h"

enum { WAYS = MAP_WAYS, WAY_BITS = 4 };

/* Which argument of a node lies down a way. Counting bits is a library call on plain x86-64. */
static unsigned index_of(const Term *node, unsigned way) {
  unsigned bits = node->value & ((1U << way) - 1);
  bits -= bits >> 1 & 0x5555;
  bits = (bits & 0x3333) + (bits >> 2 & 0x3333);
  bits = (bits + (bits >> 4)) & 0x0f0f;
  return (bits + (bits >> 8)) & 0x1f;
}

static unsigned way_of(const Term *key, unsigned shift) {
  return (key->hash >> shift) % WAYS;
}

/* The part of a node, or of an entry standing for one, that lies down one way. */
static inline Term *child(const Term *node, unsigned way, unsigned shift) {
  if (!node)
    return NULL;
  if (node->op == OP_ENTRY)
    return way_of(node->args[0], shift) == way ? (Term *)node : NULL;
  if (!(node->value >> way & 1))
    return NULL;
  return node->args[node->arity == WAYS ? way : index_of(node, way)];
}

/* Below the root, no children make NULL and a lone entry stands for its node. */
static Term *assemble(Terms *terms, Term *const *children, unsigned shift) {
  Term *args[WAYS];
  unsigned count = 0;
  uint64_t occupancy = 0;
  for (unsigned way = 0; way < WAYS; way++)
    if (children[way]) {
      args[count++] = children[way];
      occupancy |= 1U << way;
    }
  if (shift > 0 && (count == 0 || (count == 1 && args[0]->op == OP_ENTRY)))
    return count ? args[0] : NULL;
  return term_map_node(terms, occupancy, count, args);
}

static Term *entry(Terms *terms, Term *key, Term *value) {
  return theory_node(terms, OP_ENTRY, SORT_ANY, 0, 2, (Term *[]){key, value});
}

static Term *find(const Term *node, const Term *key, unsigned shift) {
  for (; node && node->op == OP_MAP; shift += WAY_BITS)
    node = child(node, way_of(key, shift), shift);
  return node && node->args[0] == key ? node->args[1] : NULL;
}

Term *map_find(const Term *map, const Term *key) {
  return find(map, key, 0);
}

static Term *insert(Terms *terms, Term *node, Term *added, unsigned shift) {
  if (!node || (node->op == OP_ENTRY && node->args[0] == added->args[0]))
    return added;
  if (shift == 64)
    return terms_fail(terms, "two keys of a map have the same hash");
  unsigned way = way_of(added->args[0], shift);
  if (node->op == OP_MAP && (node->value >> way & 1)) {
    unsigned index = index_of(node, way);
    return term_map_replace(terms, node, index,
                            insert(terms, node->args[index], added, shift + WAY_BITS));
  }
  Term *children[WAYS] = {0};
  if (node->op == OP_ENTRY)
    children[way_of(node->args[0], shift)] = node;
  else
    for (uint64_t ways = node->value, i = 0; ways; ways &= ways - 1)
      children[__builtin_ctzll(ways)] = node->args[i++];
  children[way] = insert(terms, children[way], added, shift + WAY_BITS);
  return assemble(terms, children, shift);
}

Term *map_update(Terms *terms, Term *map, Term *key, Term *value) {
  Term *added = entry(terms, key, value);
  return added->op == OP_ERROR ? added : insert(terms, map, added, 0);
}

static Term *merge(Terms *terms, Term *condition, Term *a, Term *b, unsigned shift) {
  if (!a || !b || a == b)
    return a == b ? a : NULL;
  if (a->op == OP_ENTRY || b->op == OP_ENTRY) {
    Term *key = (a->op == OP_ENTRY ? a : b)->args[0];
    Term *first = find(a, key, shift);
    Term *second = find(b, key, shift);
    Term *value = first && second ? logic_merge(terms, condition, first, second) : NULL;
    return value ? entry(terms, key, value) : NULL;
  }
  Term *children[WAYS];
  for (unsigned way = 0; way < WAYS; way++) {
    Term *first = child(a, way, shift);
    Term *second = child(b, way, shift);
    children[way] =
        first == second ? first : merge(terms, condition, first, second, shift + WAY_BITS);
  }
  return assemble(terms, children, shift);
}

Term *map_merge(Terms *terms, Term *condition, Term *a, Term *b) {
  Term *note = term_note(terms, NOTE_MERGE, 3, (Term *[]){condition, a, b});
  if (note->remembered)
    return note->remembered;
  Term *merged = merge(terms, condition, a, b, 0);
  if (!terms_failed(terms))
    note->remembered = merged;
  return merged;
}

static void collect(Term *node, const Term *other, unsigned shift, TermVector *entries) {
  if (!node || node == other)
    return;
  if (node->op == OP_ENTRY) {
    if (find(other, node->args[0], shift) != node->args[1])
      VECTOR_PUSH(*entries, node);
    return;
  }
  for (uint64_t ways = node->value, i = 0; ways; ways &= ways - 1, i++) {
    const Term *twin = child(other, (unsigned)__builtin_ctzll(ways), shift);
    if (twin != node->args[i])
      collect(node->args[i], twin, shift + WAY_BITS, entries);
  }
}

void map_entries(Term *map, TermVector *entries) {
  collect(map, NULL, 0, entries);
}

void map_changed_entries(Term *map, Term *other, TermVector *entries) {
  collect(map, other, 0, entries);
}

Term *array_lookup(Terms *terms, Term *array, Term *key) {
  Term *same = array->op == OP_UPDATE ? logic_equal(terms, array->args[1], key) : NULL;
  if (same == terms->yes)
    return REWRITE(terms, "lookup-updated", REDEX(OP_LOOKUP, array, key), array->args[2]);
  if (same == terms->no)
    return REWRITE(terms, "lookup-past-update", REDEX(OP_LOOKUP, array, key),
                   array_lookup(terms, array->args[0], key));
  return term_node(terms, &terms->builtins[OP_LOOKUP], array->sort->element, 0, 2,
                   (Term *[]){array, key});
}

/* Updates at distinct literal keys are kept in hash order. */
Term *array_update(Terms *terms, Term *array, Term *key, Term *value) {
  if (array->op == OP_UPDATE) {
    Term *last = array->args[1];
    if (last == key)
      return REWRITE(terms, "update-overwrites", REDEX(OP_UPDATE, array, key, value),
                     array_update(terms, array->args[0], key, value));
    if (term_is_literal(last) && term_is_literal(key) && key->hash < last->hash)
      return REWRITE(terms, "update-order", REDEX(OP_UPDATE, array, key, value),
                     array_update(terms, array_update(terms, array->args[0], key, value), last,
                                  array->args[2]));
  }
  if (value == array_lookup(terms, array, key))
    return REWRITE(terms, "update-unchanged", REDEX(OP_UPDATE, array, key, value), array);
  return term_node(terms, &terms->builtins[OP_UPDATE], array->sort, 0, 3,
                   (Term *[]){array, key, value});
}
