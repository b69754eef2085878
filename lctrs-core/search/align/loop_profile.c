#include "lctrs-core/search/align/loop_profile.h"

#include "lctrs-core/query/order.h"
#include "lctrs-core/rewrite/position.h"
#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

typedef struct {
  const Refinement *run;
  const CutPoint *cut;
  const Guess *guess;
  Profile *profile;
  Table seen, marked, at_entry;
} Profiler;

static void note_step_size(Profiler *profiler, StepSize step_size, int64_t step) {
  uint64_t size = step < 0 ? -(uint64_t)step : (uint64_t)step;
  uint64_t *known = &profiler->profile->step_sizes[step_size];
  *known = size > *known ? size : *known;
}

static void mark(Profiler *profiler, Term *term) {
  if (!table_get(&profiler->marked, term, term) && profiler->profile->marks.count < PROFILE_MARKS)
    VECTOR_PUSH(profiler->profile->marks, term);
  table_put(&profiler->marked, term, term, term);
}

/* The inputs that an address starts from. */
static void mark_roots(Profiler *profiler, Term *term) {
  if (table_get(&profiler->marked, term, NULL) || term->sort->kind == SORT_MEMORY)
    return;
  table_put(&profiler->marked, term, NULL, term);
  bool is_input = term->op == OP_VARIABLE
                      ? !cut_mentioned(profiler->run, term)
                      : term->op == OP_UNINTERPRETED && !(term->flags & TERM_HAS_VARIABLE);
  if (is_input)
    mark(profiler, term);
  if (term->op == OP_LOAD && term->args[1]->op == OP_ADD && term_is_small(term->args[1]->args[0]) &&
      term->args[1]->args[0]->value < PROFILE_OFFSET)
    mark(profiler, term->args[1]->args[0]);
  bool is_sum = term->op == OP_ADD || term->op == OP_MULTIPLY || term->op == OP_CONCAT;
  for (unsigned i = 0; (is_sum || term->op == OP_LOAD) && i < term->arity; i++)
    if (term->op != OP_CONCAT || term->args[i]->op != OP_VARIABLE)
      mark_roots(profiler, term->args[i]);
}

static void note_access(Profiler *profiler, StepSize step_size, Term *address) {
  note_step_size(profiler, step_size,
                 counting_slope(profiler->run, profiler->cut, profiler->guess, address));
  mark_roots(profiler, rewrite_substitute(profiler->run->terms, address, &profiler->at_entry));
}

/* What was there before the iteration is passed over. */
static void pass_over(Table *seen, Term *term) {
  if (!term->arity || term->op == OP_VARIABLE || table_get(seen, term, NULL) ||
      (!(term->flags & TERM_HAS_VARIABLE) && !sort_is_builtin(term->sort)))
    return;
  table_put(seen, term, NULL, term);
  for (unsigned i = 0; i < term->arity; i++)
    pass_over(seen, term->args[i]);
}

static void visit(Profiler *profiler, Term *term) {
  if (!(term->flags & TERM_HAS_VARIABLE) || term->op == OP_VARIABLE ||
      table_get(&profiler->seen, term, NULL))
    return;
  table_put(&profiler->seen, term, NULL, term);
  if (term->op == OP_WRITE || term->op == OP_LOAD)
    note_access(profiler, term->op == OP_WRITE ? STEP_SIZE_WRITES : STEP_SIZE_LOADS,
                term->args[MEMORY_ADDRESS]);
  profiler->profile->writes |= term->op == OP_WRITE;
  if (term->op == OP_WRITE || term->op == OP_LOAD || term->op == OP_FLOAT ||
      term->op == OP_UNINTERPRETED)
    mark(profiler, term_int(profiler->run->terms, term->op));
  for (unsigned i = 0; i < term->arity; i++)
    visit(profiler, term->args[i]);
}

static void note_positions(Profiler *profiler) {
  const CutPoint *cut = profiler->cut;
  VECTOR_EACH (carried, profiler->guess->positions) {
    Term *step = counting_step(profiler->run, cut, carried->variable,
                               position_get(cut->backs[LEFT].configuration, carried->position));
    bool has_lanes = step && term_is_cons(step);
    step = has_lanes ? step->args[0] : step;
    if (step && term_is_small(step))
      note_step_size(profiler, has_lanes ? STEP_SIZE_LANES : STEP_SIZE_POSITIONS,
                     sign_extended(step->value, step->width));
  }
}

/* The first point after the only test, if the iteration's work comes after that. */
static Term *body_of(const Profiler *profiler, const Term *loop) {
  const CutPoint *cut = profiler->cut;
  const Sighting *second = term_is_cons(loop->args[1]) ? table_get(&profiler->run->visits[LEFT],
                                                                   loop->args[1]->args[0], NULL)
                                                       : NULL;
  if (!second || second->state.path->parent != cut->entries[LEFT].path ||
      !path_within(cut->backs[LEFT].path, second->state.path))
    return NULL;
  if (!counting_decides(profiler->run, cut, profiler->guess, second->state.path->condition) &&
      counting_decides(profiler->run, cut, profiler->guess, cut->backs[LEFT].path->condition))
    return NULL;
  Terms *terms = profiler->run->terms;
  Table made = {0};
  pass_over(&made, second->state.configuration);
  bool works_after = false;
  bool writes_before = false;
  VECTOR_EACH (carried, profiler->guess->positions) {
    Term *next = position_get(cut->backs[LEFT].configuration, carried->position);
    works_after |= next && next->arity && next->op != OP_VARIABLE && !table_get(&made, next, NULL);
    writes_before |= position_read(terms, second->state.configuration, carried->position) !=
                     position_get(cut->heads[LEFT], carried->position);
  }
  table_free(&made);
  return works_after && !writes_before ? loop->args[1]->args[0] : NULL;
}

static Profile profile_loop(const Refinement *run, const CutPoint *cut, const Guess *guess,
                            const Term *loop) {
  Profile profile = {.head = guess->points[LEFT], .entry = cut->entries[LEFT].path};
  const State *back = &cut->backs[LEFT];
  if (!back->path) /* It is no loop. */
    return (Profile){.head = profile.head};
  Profiler profiler = {run, cut, guess, &profile,
                       .at_entry = carried_values(run->terms, guess, cut, cut->entries)};
  pass_over(&profiler.seen, cut->heads[LEFT]);
  visit(&profiler, back->configuration);
  visit(&profiler, path_beyond(run->terms, back->path, profile.entry));
  note_positions(&profiler);
  profile.body = body_of(&profiler, loop);
  profile.last_iteration = counting_last_iteration(run, cut, guess, LEFT).iteration;
  table_free(&profiler.seen);
  table_free(&profiler.marked);
  table_free(&profiler.at_entry);
  return profile;
}

ProfileVector profile_side(const Query *query, Solver *solver, int side) {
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
  order_loops(alone.orders[LEFT], &loops);
  VECTOR_EACH (loop, loops)
    VECTOR_PUSH(search.guesses, {.points[LEFT] = (*loop)->args[0], .cut = true});
  Refinement run = {0};
  /* A loop with a constant bound hides those after it until its counter is seen to vary. */
  for (unsigned i = 0; i < PROFILE_DRY_RUNS + 2 * loops.count && loops.count &&
                       (i == 0 || carried_grow(&search, &run));
       i++)
    houdini_run(&search, &run, true);
  ProfileVector profiles = {0};
  for (unsigned i = 0; i < loops.count && run.cuts[i].loop && !terms_failed(search.terms); i++)
    VECTOR_PUSH(profiles,
                profile_loop(&run, &run.cuts[i], search_guess(&search, i), loops.items[i]));
  refinement_free(&run);
  houdini_free(&search);
  alone.goals = (GoalVector){0};
  query_free(&alone);
  VECTOR_FREE(loops);
  return profiles;
}

const Profile *profile_find(const ProfileVector *profiles, const Term *head) {
  VECTOR_EACH (profile, *profiles)
    if (profile->head == head && profile->entry)
      return profile;
  return NULL;
}

unsigned profile_likeness(const Profile *a, const Profile *b) {
  if (path_excludes(a->entry, b->entry))
    return 0;
  unsigned shared = 0;
  VECTOR_EACH (mine, a->marks)
    VECTOR_EACH (theirs, b->marks)
      shared += *mine == *theirs;
  return 100 * (shared + 1) / (a->marks.count + b->marks.count - shared + 1);
}

void profile_free(ProfileVector *profiles) {
  VECTOR_EACH (profile, *profiles)
    VECTOR_FREE(profile->marks);
  VECTOR_FREE(*profiles);
}
