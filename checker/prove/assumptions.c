/* The context may allow `before` more than its declarations do, and `after` less. */
#include "checker/prove/assumptions.h"

#include "checker/program/code.h"
#include "lctrs-core/theory/theory.h"

#include <string.h>

static const char *const names[ASSUMES_COUNT] = {
    [ASSUMES_ALIASING] = "aliasing",
    [ASSUMES_ALIGNMENT] = "alignment",
    [ASSUMES_ALLOCATION_ELISION] = "allocation-elision",
    [ASSUMES_CALLEE_ATTRIBUTES] = "callee-attributes",
    [ASSUMES_CONTRACTION] = "contraction",
    [ASSUMES_COPIED_LOCALS] = "copied-locals",
    [ASSUMES_DEAD_CODE] = "dead-code",
    [ASSUMES_ESCAPE] = "escape",
    [ASSUMES_IPA_PARAMETERS] = "ipa-parameters",
    [ASSUMES_POW_SQUARE] = "pow-square",
    [ASSUMES_PRIVATE_STORAGE] = "private-storage",
    [ASSUMES_VARIABLE_ATTRIBUTES] = "variable-attributes"};

/* The arguments of the declarations in semantics/machine-syntax.lctrs. */
enum { OBJECT_NUMBER, OBJECT_SIZE, OBJECT_ALIGNMENT, OBJECT_STORAGE };
enum { TAG_CLASS, TAG_GENERAL, TAG_READERS };
enum { CALLEE_EFFECT, CALLEE_KNOWLEDGE, CALLEE_THROWS };
enum { SITE_FATE };

/* One side's declarations, against the context. */
typedef struct {
  Terms *terms;
  int side;
  Term *own, *common;
  Assumptions *found;
} Reading;

static Term *find(const Reading *reading, const Term *map, const char *key) {
  return map_find(map, term_id(reading->terms, key));
}

/* Where an object lies is the compiler's choice, so `before` may be aligned in any way. */
static void compare_object(const Reading *reading, const Term *own, const Term *common) {
  Assumptions *found = reading->found;
  found->has_mismatch |= own->args[OBJECT_SIZE] != common->args[OBJECT_SIZE];
  found->taken[ASSUMES_ALIGNMENT] |=
      reading->side == RIGHT &&
      common->args[OBJECT_ALIGNMENT]->value > own->args[OBJECT_ALIGNMENT]->value;
  const Term *declared = own->args[OBJECT_STORAGE];
  const Term *read = common->args[OBJECT_STORAGE];
  if (declared == read)
    return;
  if (code_is(declared, "own") && code_is(read, "local"))
    found->taken[ASSUMES_PRIVATE_STORAGE] |= reading->side == RIGHT;
  else if (code_is(declared, "local") && code_is(read, "own"))
    found->taken[ASSUMES_PRIVATE_STORAGE] = true;
  else if (code_is(declared, "local") || code_is(read, "local") || code_is(declared, "labelled") ||
           code_is(read, "labelled"))
    found->has_mismatch = true;
  else
    found->taken[ASSUMES_VARIABLE_ATTRIBUTES] = true;
}

static void compare_site(const Reading *reading, const Term *own, const Term *common) {
  Assumptions *found = reading->found;
  const Term *read = common->args[SITE_FATE];
  if (code_is(read, "gone"))
    found->taken[ASSUMES_ALLOCATION_ELISION] = true;
  else if (own->args[SITE_FATE] != read)
    found->taken[ASSUMES_PRIVATE_STORAGE] |= reading->side == RIGHT || !code_is(read, "in_common");
}

static bool has_reader(const Term *readers, const Term *class) {
  if (!term_is_small(readers))
    return mpz_tstbit(readers->large, class->value);
  return readers->value >> (class->value < 63 ? class->value : 63) & 1;
}

static bool may_read(const Term *read, const Term *write) {
  return has_reader(write->args[TAG_READERS], read->args[TAG_CLASS]) &&
         has_reader(write->args[TAG_READERS], read->args[TAG_GENERAL]);
}

/* Classes are only numbers. What counts is which access may read what another has written. */
static bool changes_aliasing(const Reading *reading, const TermVector *own,
                             const TermVector *common) {
  for (unsigned write = 0; write < own->count; write++)
    for (unsigned read = 0; read < own->count; read++) {
      bool is_declared = may_read(own->items[read], own->items[write]);
      if (is_declared != may_read(common->items[read], common->items[write]) &&
          is_declared == (reading->side == LEFT))
        return true;
    }
  return false;
}

/* The item of a list that is this name, or a list that starts with it. NULL if there is none. */
static Term *row_of(Term *list, const Term *name) {
  CODE_EACH (rest, list)
    if ((term_is_cons(rest->args[0]) ? rest->args[0]->args[0] : rest->args[0]) == name)
      return rest->args[0];
  return NULL;
}

static void compare_rows(const Reading *reading, const char *key, const Term *object) {
  Term *own = find(reading, reading->own, key);
  Term *common = find(reading, reading->common, key);
  reading->found->has_mismatch |=
      !own || !common || (own != common && row_of(own, object) != row_of(common, object));
}

/* A callee may be taken to reach more locals, but not fewer. */
static void compare_reach(const Reading *reading) {
  Term *own = find(reading, reading->own, "beyond");
  Term *common = find(reading, reading->common, "beyond");
  reading->found->has_mismatch |= !own || !common;
  if (!own || !common || own == common)
    return;
  CODE_EACH (rows, common) {
    Term *callee = code_item(rows->args[0], 0);
    Term *locals = code_item(rows->args[0], 1);
    if (!callee || !locals || !map_find(reading->own, callee))
      continue;
    Term *row = row_of(own, callee);
    Term *declared = row ? code_item(row, 1) : NULL;
    CODE_EACH (local, locals) {
      const Term *object = map_find(reading->own, local->args[0]);
      reading->found->taken[ASSUMES_ESCAPE] |= object && code_is(object, "object") &&
                                               code_is(object->args[OBJECT_STORAGE], "local") &&
                                               !(declared && row_of(declared, local->args[0]));
    }
  }
}

static void compare_side(const Reading *reading) {
  Assumptions *found = reading->found;
  TermVector entries = {0};
  TermVector tags[2] = {{0}};
  Table numbers = {0};
  bool has_same_tags = true;
  map_entries(reading->own, &entries);
  VECTOR_EACH (entry, entries) {
    Term *name = (*entry)->args[0];
    Term *own = (*entry)->args[1];
    Term *common = map_find(reading->common, name);
    if (own->sort->kind == SORT_BOOL) {
      found->has_mismatch |= own == reading->terms->yes && common != own;
    } else if (!common || common->symbol != own->symbol) {
      /* Code that uses a name which the context lacks has no step. */
      found->has_mismatch |= common && own->sort->kind == SORT_DECLARED;
    } else if (code_is(own, "tag")) {
      VECTOR_PUSH(tags[0], own);
      VECTOR_PUSH(tags[1], common);
      has_same_tags &= own == common;
    } else if (code_is(own, "object")) {
      compare_object(reading, own, common);
      compare_rows(reading, "unbounded", name);
      compare_rows(reading, "weak", name);
      found->taken[ASSUMES_COPIED_LOCALS] |=
          !!table_get(&numbers, common->args[OBJECT_NUMBER], NULL);
      table_put(&numbers, common->args[OBJECT_NUMBER], NULL, name);
    } else if (code_is(own, "callee")) {
      found->taken[ASSUMES_CALLEE_ATTRIBUTES] |=
          own->args[CALLEE_EFFECT] != common->args[CALLEE_EFFECT] ||
          own->args[CALLEE_THROWS] != common->args[CALLEE_THROWS];
    } else if (code_is(own, "allocation_site")) {
      compare_site(reading, own, common);
    }
  }
  found->taken[ASSUMES_ALIASING] |= !has_same_tags && changes_aliasing(reading, tags, tags + 1);
  compare_reach(reading);
  VECTOR_FREE(entries);
  VECTOR_FREE(tags[0]);
  VECTOR_FREE(tags[1]);
  table_free(&numbers);
}

Assumptions assumptions_of(Checker *checker, const Pair *pair) {
  const Problem problem = {.checker = checker, .pair = pair};
  Assumptions found = {0};
  Reading reading = {.terms = checker->terms, .found = &found};
  reading.common = problem_term(&problem, "context", pair->sides[LEFT].context, SORT_MAP);
  if (!reading.common)
    return found;
  for (reading.side = LEFT; reading.side < SIDES; reading.side++) {
    const char *text = pair->sides[reading.side].declarations;
    reading.own = text ? problem_term(&problem, "declarations", text, SORT_MAP) : NULL;
    if (reading.own)
      compare_side(&reading);
    found.has_mismatch |= text && !reading.own;
  }
  const char *claims = pair->sides[LEFT].assumed;
  found.taken[ASSUMES_IPA_PARAMETERS] = claims && strcmp(claims, "[]") != 0;
  found.taken[ASSUMES_CONTRACTION] =
      find(&reading, reading.common, "contracts") == checker->terms->yes;
  found.taken[ASSUMES_POW_SQUARE] =
      find(&reading, reading.common, "expands_powers") == checker->terms->yes;
  found.taken[ASSUMES_DEAD_CODE] = pair->omits_dead_code;
  return found;
}

Names assumptions_names(Checker *checker, const Assumptions *assumptions) {
  const char **items = arena_new(&checker->arena, sizeof names);
  unsigned count = 0;
  for (AssumptionKind kind = 0; kind < ASSUMES_COUNT; kind++)
    if (assumptions->taken[kind])
      items[count++] = names[kind];
  return (Names){items, count};
}
