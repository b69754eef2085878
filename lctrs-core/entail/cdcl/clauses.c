#include "lctrs-core/entail/cdcl/clauses.h"

#include <limits.h>

static Atom *atom_of(const Clauses *clauses, Literal literal) {
  return &clauses->atoms.items[literal / 2];
}

Literal clauses_add_atom(Clauses *clauses) {
  VECTOR_PUSH(clauses->atoms, {.value = (signed char)(clauses->atoms.count == 0)});
  return 2 * (clauses->atoms.count - 1);
}

Lemma *clauses_lemma(Clauses *clauses, unsigned count, const Literal *literals) {
  Lemma *lemma = arena_new(clauses->arena, sizeof *lemma + count * sizeof(Literal));
  for (unsigned i = 0; i < count; i++) {
    bool is_new = literals[i] != NEVER;
    for (unsigned j = 0; j < lemma->count && is_new; j++)
      is_new = lemma->literals[j] != literals[i];
    if (is_new)
      lemma->literals[lemma->count++] = literals[i];
  }
  return lemma;
}

static void start_watching(Clauses *clauses, Lemma *lemma, int which, Literal literal) {
  Lemma **first = &atom_of(clauses, literal)->watchers[literal & 1];
  lemma->watched[which] = literal;
  lemma->next[which] = *first;
  *first = lemma;
}

void clauses_watch(Clauses *clauses, Lemma *lemma) {
  if (lemma->is_watched || lemma->count < 2)
    return;
  lemma->is_watched = true;
  for (int which = 0; which < 2; which++) {
    Literal best = NEVER;
    unsigned latest = 0;
    for (unsigned i = 0; i < lemma->count; i++) {
      Literal literal = lemma->literals[i];
      unsigned until =
          clauses_value(clauses, literal) >= 0 ? UINT_MAX : atom_of(clauses, literal)->level + 1;
      if (until > latest && !(which && literal == lemma->watched[0])) {
        best = literal;
        latest = until;
      }
    }
    start_watching(clauses, lemma, which, best);
  }
}

void clauses_assign(Clauses *clauses, Literal literal, const Lemma *reason) {
  if (!reason)
    VECTOR_PUSH(clauses->levels, clauses->trail.count);
  Atom *atom = atom_of(clauses, literal);
  atom->value = atom->last_value = literal & 1 ? -1 : 1;
  atom->level = clauses->levels.count;
  atom->reason = reason;
  VECTOR_PUSH(clauses->trail, literal);
}

/* NEVER when there is none. */
static Literal another_to_watch(const Clauses *clauses, const Lemma *lemma, Literal other) {
  for (unsigned i = 0; i < lemma->count; i++)
    if (lemma->literals[i] != other && clauses_value(clauses, lemma->literals[i]) >= 0)
      return lemma->literals[i];
  return NEVER;
}

const Lemma *clauses_propagate(Clauses *clauses) {
  while (clauses->propagated < clauses->trail.count) {
    Literal failed = clauses->trail.items[clauses->propagated++] ^ 1;
    for (Lemma **link = &atom_of(clauses, failed)->watchers[failed & 1]; *link;) {
      Lemma *lemma = *link;
      int which = lemma->watched[1] == failed;
      Literal other = lemma->watched[!which];
      int value = clauses_value(clauses, other);
      Literal next = value > 0 ? NEVER : another_to_watch(clauses, lemma, other);
      if (next != NEVER) {
        *link = lemma->next[which];
        start_watching(clauses, lemma, which, next);
        continue;
      }
      if (value < 0)
        return lemma;
      if (value == 0)
        clauses_assign(clauses, other, lemma);
      link = &lemma->next[which];
    }
  }
  return NULL;
}

static void go_back(Clauses *clauses, unsigned level) {
  if (level == clauses->levels.count)
    return;
  while (clauses->trail.count > clauses->levels.items[level])
    atom_of(clauses, clauses->trail.items[--clauses->trail.count])->value = 0;
  clauses->levels.count = level;
  if (clauses->propagated > clauses->trail.count)
    clauses->propagated = clauses->trail.count;
}

static unsigned last_level(const Clauses *clauses, unsigned count, const Literal *literals) {
  unsigned last = 0;
  for (unsigned i = 0; i < count; i++)
    if (atom_of(clauses, literals[i])->level > last)
      last = atom_of(clauses, literals[i])->level;
  return last;
}

/* Marks the false literals of a lemma. Counts those of the last level, and keeps the others. */
static unsigned blame(Clauses *clauses, const Lemma *lemma) {
  unsigned recent = 0;
  for (unsigned i = 0; i < lemma->count; i++) {
    Literal literal = lemma->literals[i];
    Atom *atom = atom_of(clauses, literal);
    if (atom->marked || atom->level == 0 || clauses_value(clauses, literal) > 0)
      continue;
    atom->marked = true;
    if (atom->level == clauses->levels.count)
      recent++;
    else
      VECTOR_PUSH(clauses->learnt, literal);
  }
  return recent;
}

bool clauses_learn(Clauses *clauses, const Lemma *conflict) {
  unsigned level = last_level(clauses, conflict->count, conflict->literals);
  if (level == 0)
    return false;
  go_back(clauses, level);
  LiteralVector *learnt = &clauses->learnt;
  learnt->count = 0;
  unsigned recent = blame(clauses, conflict);
  unsigned at = clauses->trail.count;
  while (recent > 0) {
    Atom *atom = atom_of(clauses, clauses->trail.items[--at]);
    if (atom->marked && --recent > 0)
      recent += blame(clauses, atom->reason);
    atom->marked = false;
  }
  Literal flipped = clauses->trail.items[at] ^ 1;
  VECTOR_EACH (literal, *learnt)
    atom_of(clauses, *literal)->marked = false;
  go_back(clauses, last_level(clauses, learnt->count, learnt->items));
  VECTOR_PUSH(*learnt, flipped);
  Lemma *lemma = clauses_lemma(clauses, learnt->count, learnt->items);
  clauses_watch(clauses, lemma);
  clauses_assign(clauses, flipped, lemma);
  return true;
}

void clauses_free(Clauses *clauses) {
  VECTOR_FREE(clauses->atoms);
  VECTOR_FREE(clauses->trail);
  VECTOR_FREE(clauses->learnt);
  VECTOR_FREE(clauses->levels);
}
