#include "lctrs-core/search/align/loop_profile.h"

#include "lctrs-core/query/order.h"
#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"

enum { MAX_SURVEYS = 8, MAX_MARKS = 60, MAX_FIELD = 1 << 16 };

typedef struct {
  const Refinement *run;
  const Cut *cut;
  const Guess *guess;
  Sketch *sketch;
  Table seen, marked, at_entry;
} Sketcher;

static void note_pace(Sketcher *sketcher, Pace pace, int64_t step) {
  uint64_t size = step < 0 ? -(uint64_t)step : (uint64_t)step;
  uint64_t *known = &sketcher->sketch->paces[pace];
  *known = size > *known ? size : *known;
}

static void mark(Sketcher *sketcher, Term *term) {
  if (!table_get(&sketcher->marked, term, term) && sketcher->sketch->marks.count < MAX_MARKS)
    VECTOR_PUSH(sketcher->sketch->marks, term);
  table_put(&sketcher->marked, term, term, term);
}

/* The inputs that an address starts from. */
static void mark_roots(Sketcher *sketcher, Term *term) {
  if (table_get(&sketcher->marked, term, NULL) || term->sort->kind == SORT_MEMORY)
    return;
  table_put(&sketcher->marked, term, NULL, term);
  bool is_input = term->op == OP_VARIABLE
                      ? table_get(&sketcher->run->owners, term, NULL) == sketcher->run->query
                      : term->op == OP_UNINTERPRETED && !(term->flags & TERM_HAS_VARIABLE);
  if (is_input)
    mark(sketcher, term);
  if (term->op == OP_LOAD && term->args[1]->op == OP_ADD && term_is_small(term->args[1]->args[0]) &&
      term->args[1]->args[0]->value < MAX_FIELD)
    mark(sketcher, term->args[1]->args[0]);
  bool is_sum = term->op == OP_ADD || term->op == OP_MULTIPLY || term->op == OP_CONCAT;
  for (unsigned i = 0; (is_sum || term->op == OP_LOAD) && i < term->arity; i++)
    if (term->op != OP_CONCAT || term->args[i]->op != OP_VARIABLE)
      mark_roots(sketcher, term->args[i]);
}

static void note_access(Sketcher *sketcher, Pace pace, Term *address) {
  note_pace(sketcher, pace, counting_slope(sketcher->run, sketcher->cut, sketcher->guess, address));
  mark_roots(sketcher, rewrite_substitute(sketcher->run->terms, address, &sketcher->at_entry));
}

/* What was there before the round is passed over. */
static void pass_over(Table *seen, Term *term) {
  if (!term->arity || term->op == OP_VARIABLE || table_get(seen, term, NULL) ||
      (!(term->flags & TERM_HAS_VARIABLE) && !sort_is_builtin(term->sort)))
    return;
  table_put(seen, term, NULL, term);
  for (unsigned i = 0; i < term->arity; i++)
    pass_over(seen, term->args[i]);
}

static void visit(Sketcher *sketcher, Term *term) {
  if (!(term->flags & TERM_HAS_VARIABLE) || term->op == OP_VARIABLE ||
      table_get(&sketcher->seen, term, NULL))
    return;
  table_put(&sketcher->seen, term, NULL, term);
  if (term->op == OP_WRITE || term->op == OP_LOAD)
    note_access(sketcher, term->op == OP_WRITE ? PACE_WRITES : PACE_LOADS,
                term->args[MEMORY_ADDRESS]);
  sketcher->sketch->writes |= term->op == OP_WRITE;
  if (term->op == OP_WRITE || term->op == OP_LOAD || term->op == OP_FLOAT ||
      term->op == OP_UNINTERPRETED)
    mark(sketcher, term_int(sketcher->run->terms, term->op));
  for (unsigned i = 0; i < term->arity; i++)
    visit(sketcher, term->args[i]);
}

static void note_slots(Sketcher *sketcher) {
  const Cut *cut = sketcher->cut;
  VECTOR_EACH (varying, sketcher->guess->slots) {
    Term *step = counting_step(sketcher->run, cut, varying->variable,
                               slot_get(cut->backs[LEFT].configuration, varying->slot));
    bool has_lanes = step && term_is_cons(step);
    step = has_lanes ? step->args[0] : step;
    if (step && term_is_small(step))
      note_pace(sketcher, has_lanes ? PACE_LANES : PACE_SLOTS,
                sign_extended(step->value, step->width));
  }
}

/* The first point after the only test, if the round's work comes after that. */
static Term *body_of(const Sketcher *sketcher, const Term *loop) {
  const Cut *cut = sketcher->cut;
  const Sighting *second = term_is_cons(loop->args[1]) ? table_get(&sketcher->run->visits[LEFT],
                                                                   loop->args[1]->args[0], NULL)
                                                       : NULL;
  if (!second || second->state.path->parent != cut->entries[LEFT].path ||
      !path_within(cut->backs[LEFT].path, second->state.path))
    return NULL;
  if (!counting_decides(sketcher->run, cut, sketcher->guess, second->state.path->condition) &&
      counting_decides(sketcher->run, cut, sketcher->guess, cut->backs[LEFT].path->condition))
    return NULL;
  Terms *terms = sketcher->run->terms;
  Table made = {0};
  pass_over(&made, second->state.configuration);
  bool works_after = false;
  bool writes_before = false;
  VECTOR_EACH (varying, sketcher->guess->slots) {
    Term *next = slot_get(cut->backs[LEFT].configuration, varying->slot);
    works_after |= next && next->arity && next->op != OP_VARIABLE && !table_get(&made, next, NULL);
    writes_before |= slot_read(terms, second->state.configuration, varying->slot) !=
                     slot_get(cut->heads[LEFT], varying->slot);
  }
  table_free(&made);
  return works_after && !writes_before ? loop->args[1]->args[0] : NULL;
}

static Sketch sketch_loop(const Refinement *run, const Cut *cut, const Guess *guess,
                          const Term *loop) {
  Sketch sketch = {.head = guess->points[LEFT], .entry = cut->entries[LEFT].path};
  const State *back = &cut->backs[LEFT];
  if (!back->path) /* It is no loop. */
    return (Sketch){.head = sketch.head};
  Sketcher sketcher = {run, cut, guess, &sketch,
                       .at_entry = slots_values(run->terms, guess, cut, cut->entries)};
  pass_over(&sketcher.seen, cut->heads[LEFT]);
  visit(&sketcher, back->configuration);
  visit(&sketcher, path_beyond(run->terms, back->path, sketch.entry));
  note_slots(&sketcher);
  sketch.body = body_of(&sketcher, loop);
  sketch.last_round = counting_last_round(run, cut, guess, LEFT).round;
  table_free(&sketcher.seen);
  table_free(&sketcher.marked);
  table_free(&sketcher.at_entry);
  return sketch;
}

SketchVector sketch_side(const Query *query, Solver *solver, int side) {
  Goal goal = *query->goals.items;
  goal.sides[LEFT] = goal.sides[side];
  Query alone = {.kind = query->kind,
                 .languages[LEFT] = query->languages[side],
                 .goals = {&goal, 1, 1},
                 .orders[LEFT] = query->orders[side],
                 .bound = query->bound,
                 .effort = query->effort};
  Search search = {.terms = solver->terms, .query = &alone, .solver = solver};
  TermVector loops = {0};
  orders_loops(alone.orders[LEFT], &loops);
  VECTOR_EACH (loop, loops)
    VECTOR_PUSH(search.guesses, {.points[LEFT] = (*loop)->args[0], .cut = true});
  Refinement run = {0};
  /* A loop with a constant bound hides those after it until its counter is seen to vary. */
  for (unsigned i = 0;
       i < MAX_SURVEYS + 2 * loops.count && loops.count && (i == 0 || slots_grow(&search, &run));
       i++)
    settle_run(&search, &run, true);
  SketchVector sketches = {0};
  for (unsigned i = 0; i < loops.count && run.cuts[i].loop && !terms_failed(search.terms); i++)
    VECTOR_PUSH(sketches,
                sketch_loop(&run, &run.cuts[i], search_guess(&search, i), loops.items[i]));
  refinement_free(&run);
  settle_free(&search);
  alone.goals = (GoalVector){0};
  query_free(&alone);
  VECTOR_FREE(loops);
  return sketches;
}

const Sketch *sketch_find(const SketchVector *sketches, const Term *head) {
  VECTOR_EACH (sketch, *sketches)
    if (sketch->head == head && sketch->entry)
      return sketch;
  return NULL;
}

unsigned sketch_likeness(const Sketch *a, const Sketch *b) {
  if (path_excludes(a->entry, b->entry))
    return 0;
  unsigned shared = 0;
  VECTOR_EACH (mine, a->marks)
    VECTOR_EACH (theirs, b->marks)
      shared += *mine == *theirs;
  return 100 * (shared + 1) / (a->marks.count + b->marks.count - shared + 1);
}

void sketch_free(SketchVector *sketches) {
  VECTOR_EACH (sketch, *sketches)
    VECTOR_FREE(sketch->marks);
  VECTOR_FREE(*sketches);
}
