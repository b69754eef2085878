/* Chooses the hypotheses of a query. A poor choice loses a proof, and never makes a false one. */
#include "lctrs-core/entail/context.h"

#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

enum { FOREIGN_COST = 6, UNRELATED = 1000 };

typedef struct Mention {
  Term *condition;
  const struct Mention *next;
} Mention;

static bool is_unknown(const Term *term) {
  return term->op == OP_VARIABLE || term->op == OP_LOAD || term->sort->kind == SORT_MEMORY ||
         (term->op == OP_UNINTERPRETED && term->sort->kind != SORT_BOOL);
}

static void index_term(Context *facts, Term *condition, Term *term, int depth, int *visits) {
  if (term->arity == 0 || --*visits < 0)
    return;
  const Mention *last = table_get(&facts->mentions, term, NULL);
  if (last && last->condition == condition)
    return;
  table_put(&facts->mentions, term, NULL,
            arena_copy(facts->solver->terms->arena, &(Mention){condition, last}, sizeof(Mention)));
  depth -= !abstraction_is_light(term);
  for (unsigned i = 0; depth >= 0 && !is_unknown(term) && i < term->arity; i++)
    index_term(facts, condition, term->args[i], depth, visits);
}

/* Where a class may read a range, its view of the memory is the memory. */
static Term *consequence(Terms *terms, Term *condition) {
  if (condition->op != OP_TYPED)
    return condition;
  Term *const *args = condition->args;
  if (!term_is_small(args[2]) || args[2]->value == 0 || args[2]->value > 64)
    return terms->yes;
  return logic_equal(terms, memory_load(terms, args[0], args[1], args[2]->value),
                     memory_read(terms, args[0], args[1], args[2]->value, args[3]));
}

static void update_index(Context *facts) {
  for (; facts->indexed < facts->conditions.count; facts->indexed++) {
    Term *condition = facts->conditions.items[facts->indexed];
    int visits = PREMISE_VISITS;
    Term *useful = consequence(facts->solver->terms, condition);
    if (useful != condition)
      table_put(&facts->origins, useful, NULL, condition);
    index_term(facts, condition, useful, PREMISE_DEPTH, &visits);
  }
}

typedef struct {
  Term *condition;
  unsigned hits, foreign, size;
  int visits;
} Rating;

static void rate(const Abstraction *abstraction, const Term *term, int depth, Rating *rating) {
  if (term_is_literal(term) || --rating->visits < 0)
    return;
  if (abstraction_has(abstraction, term)) {
    rating->hits += term->arity > 0;
    return;
  }
  rating->size++;
  depth -= !abstraction_is_light(term);
  if (term->op == OP_UNINTERPRETED && term->arity == 0)
    rating->foreign += UNRELATED; /* A fact about a Skolem address says nothing of other terms. */
  else if (depth < 0 || is_unknown(term))
    rating->foreign++;
  else
    for (unsigned i = 0; i < term->arity; i++)
      rate(abstraction, term->args[i], depth, rating);
}

static int by_cost(const void *one, const void *other) {
  const Rating *a = one;
  const Rating *b = other;
  int difference = (int)(a->size + FOREIGN_COST * a->foreign - 2 * a->hits) -
                   (int)(b->size + FOREIGN_COST * b->foreign - 2 * b->hits);
  return difference ? difference : a->condition->hash < b->condition->hash ? -1 : 1;
}

typedef VECTOR(Rating) RatingVector;

static RatingVector candidates(Context *facts, const Abstraction *abstraction, unsigned foreign,
                               Table *taken) {
  RatingVector ratings = {0};
  Table seen = {0};
  unsigned examined = 0;
  VECTOR_EACH (member, abstraction->members)
    for (const Mention *mention = table_get(&facts->mentions, *member, NULL);
         mention && (examined < PREMISE_CANDIDATES || !mention->next); mention = mention->next) {
      Term *condition = mention->condition;
      if (table_get(&seen, condition, NULL) || table_get(taken, condition, NULL))
        continue;
      table_put(&seen, condition, NULL, condition);
      examined++;
      Rating rating = {.condition = condition, .visits = PREMISE_VISITS};
      rate(abstraction, consequence(abstraction->terms, condition), PREMISE_DEPTH, &rating);
      if (rating.foreign <= foreign)
        VECTOR_PUSH(ratings, rating);
    }
  table_free(&seen);
  if (ratings.count)
    qsort(ratings.items, ratings.count, sizeof(Rating), by_cost);
  return ratings;
}

static bool take_fact(Context *facts, const Path *path, Abstraction *abstraction, Term *condition,
                      int depth, TermVector *hypotheses) {
  Terms *terms = abstraction->terms;
  Term *guard = context_guard(facts, path, condition);
  if (guard == terms->no)
    return false;
  condition = consequence(terms, condition);
  abstraction_connect(abstraction, condition, PREMISE_DEPTH);
  abstraction_open(abstraction, condition, 8, true);
  abstraction_connect(abstraction, guard, depth);
  Term *hypothesis = logic_implies(terms, guard, condition);
  abstraction_connect(abstraction, hypothesis, 0);
  VECTOR_PUSH(*hypotheses, hypothesis);
  return true;
}

static void select_path(const Path *path, Abstraction *abstraction, Relevance relevance,
                        Table *taken, TermVector *hypotheses) {
  /* With no goal to go by, or at coarse cost, nothing is held back. */
  bool all = abstraction->coarse || abstraction->members.count == 0;
  unsigned left = abstraction->coarse ? UINT32_MAX : relevance.count;
  for (; path->parent && left > 0; path = path->parent) {
    if (table_get(taken, path, NULL))
      continue;
    Rating rating = {.visits = 4 * PREMISE_VISITS};
    rate(abstraction, path->condition, PREMISE_DEPTH, &rating);
    /* The last condition is taken in any case, for goals that it alone makes unreachable. */
    if (!all && !rating.hits && left < relevance.count)
      continue;
    left--;
    table_put(taken, path, NULL, path);
    abstraction_connect(abstraction, path->condition,
                        rating.foreign ? relevance.depth : PREMISE_DEPTH);
    abstraction_open(abstraction, path->condition, 8 + 40 * relevance.depth, true);
    VECTOR_PUSH(*hypotheses, path->condition);
  }
}

void context_select(Context *facts, const Path *path, Abstraction *abstraction, Relevance relevance,
                    Table *taken, TermVector *hypotheses) {
  update_index(facts);
  RatingVector ratings = candidates(facts, abstraction, relevance.foreign, taken);
  unsigned left = relevance.count;
  for (unsigned i = 0; i < ratings.count && left > 0; i++) {
    Term *condition = ratings.items[i].condition;
    table_put(taken, condition, NULL, condition);
    left -= take_fact(facts, path, abstraction, condition, relevance.depth, hypotheses);
  }
  VECTOR_FREE(ratings);
  select_path(path, abstraction, relevance, taken, hypotheses);
}

typedef struct {
  Context *facts;
  const Path *path;
  TermVector conditions; /* The conjuncts of the path. */
  Table on_path;
} Standpoint;

static void suggest(void *context, Term *term, TermVector *candidates) {
  Standpoint *standpoint = context;
  Context *facts = standpoint->facts;
  if (!term)
    VECTOR_EACH (condition, standpoint->conditions)
      VECTOR_PUSH(*candidates, *condition);
  if (!term || (term->op == OP_UNINTERPRETED && term->arity == 0))
    return;
  for (const Mention *mention = table_get(&facts->mentions, term, NULL); mention;
       mention = mention->next)
    VECTOR_PUSH(*candidates, consequence(facts->solver->terms, mention->condition));
}

static Term *guard_of(void *context, Term *candidate) {
  const Standpoint *standpoint = context;
  const Context *facts = standpoint->facts;
  if (table_get(&standpoint->on_path, candidate, NULL))
    return facts->solver->terms->yes;
  Term *origin = table_get(&facts->origins, candidate, NULL);
  return context_guard(facts, standpoint->path, origin ? origin : candidate);
}

static bool holds(void *context, Term *formula) {
  const Standpoint *standpoint = context;
  return table_get(&standpoint->on_path, formula, NULL) ||
         context_placed(standpoint->facts, standpoint->path, formula);
}

Decided context_decide(Context *facts, const Path *path, Term *goal, AbstractionLevel most) {
  static const ResourceLimit limits[] = {[TRY_GLANCE] = CDCL_LEVELS};
  update_index(facts);
  Standpoint standpoint = {.facts = facts, .path = path};
  for (const Path *above = path; above->parent; above = above->parent)
    logic_conjuncts(above->condition, &standpoint.conditions);
  VECTOR_EACH (condition, standpoint.conditions)
    table_put(&standpoint.on_path, *condition, NULL, *condition);
  ResourceLimit limit = {limits[most].reach, limits[most].work * facts->effort};
  uint64_t work = 0;
  Decided answer =
      decide_validity(facts->solver->terms, &(Hypotheses){&standpoint, suggest, guard_of, holds},
                      goal, limit, &work);
  facts->solver->spent +=
      work / CDCL_WORK_PER_UNIT / (answer == DECIDED_VALID ? SOLVER_DISCOUNT : 1);
  VECTOR_FREE(standpoint.conditions);
  table_free(&standpoint.on_path);
  return answer;
}
