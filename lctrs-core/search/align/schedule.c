#include "lctrs-core/search/align/schedule.h"

#include "lctrs-core/query/order.h"
#include "lctrs-core/rewrite/position.h"
#include "limits/limits.h"

enum { LEAST_LIKENESS = 20 };

typedef struct {
  const Schedule *schedule;
  Variant variant;
  Search *search;
} Scheduler;

/* A loop among those that lie directly in one order. */
typedef struct Member {
  Term *loop;
  const Profile *profile;
  struct Member *unsplit,
      *next; /* Of a split side: its unsplit side, and that one's next split side. */
  unsigned splits,
      tail;            /* Of a unsplit side: how many it has, and its iterations after the last. */
  bool is_apart;       /* Of a split side: no run gets to it from the one before. */
  bool is_handed_over; /* Of a unsplit side: by its latest split side, which keeps its step size. */
  TermVector items;    /* What takes its place. */
} Member;
typedef VECTOR(Member) MemberVector;

static MemberVector members_of(const Scheduler *scheduler, const Term *order, int side) {
  MemberVector members = {0};
  for (; term_is_cons(order); order = order->args[1])
    if (term_is_cons(order->args[0]))
      VECTOR_PUSH(members,
                  {order->args[0], .profile = profile_find(&scheduler->schedule->profiles[side],
                                                           order->args[0]->args[0])});
  return members;
}

static uint64_t step_size_of(const Member *member) {
  const uint64_t *step_sizes = member->profile->step_sizes;
  return step_sizes[STEP_SIZE_WRITES] ? step_sizes[STEP_SIZE_WRITES] : step_sizes[STEP_SIZE_LOADS];
}

/* A copy of a loop comes right after it and goes no faster, or else is an alternative to it. */
static int score(const Member *split, const Member *unsplit, const Member *previous,
                 const Member *next) {
  if (!split->profile || !unsplit->profile)
    return 0;
  unsigned by_points = pairing_likeness(split->loop, unsplit->loop);
  unsigned by_profile = profile_likeness(split->profile, unsplit->profile);
  if (by_points)
    return 1000 + (int)by_points;
  if (by_profile < LEAST_LIKENESS)
    return 0;
  int by_place = unsplit->splits ? 0 : 15;
  if (previous && previous->unsplit == unsplit)
    by_place = step_size_of(split) < step_size_of(previous) ||
                       path_excludes(split->profile->entry, previous->profile->entry)
                   ? 20
                   : 10;
  if (next && next->unsplit == unsplit &&
      path_excludes(split->profile->entry, next->profile->entry))
    by_place = 50;
  return (int)by_profile + by_place +
         (order_is_innermost(split->loop) == order_is_innermost(unsplit->loop) ? 100 : 0);
}

/* Whether the choice keeps the order of those that have been made. */
static bool keeps_order(const MemberVector *splits, const Member *split, const Member *unsplit) {
  VECTOR_EACH (other, *splits)
    if (other->unsplit && (other < split ? other->unsplit > unsplit : other->unsplit < unsplit) &&
        !path_excludes(other->profile->entry, split->profile->entry))
      return false;
  return true;
}

/* Those with points in common choose first. */
static void assign(MemberVector *splits, MemberVector *unsplit_loops) {
  for (int least = 1000; least >= 0; least -= 1000) {
    const Member *previous = NULL;
    VECTOR_EACH (split, *splits) {
      int best = least;
      Member *chosen = NULL;
      const Member *next = split < &VECTOR_LAST(*splits) ? split + 1 : NULL;
      VECTOR_EACH (unsplit, *unsplit_loops)
        if (!split->unsplit && score(split, unsplit, previous, next) > best &&
            (least || keeps_order(splits, split, unsplit))) {
          best = score(split, unsplit, previous, next);
          chosen = unsplit;
        }
      if (chosen) {
        split->unsplit = chosen;
        chosen->splits++;
      }
      previous = split->unsplit ? split : previous;
    }
  }
}

static void find_unroll_factors(Member *const *pair, unsigned *unroll_factors) {
  unroll_factors[LEFT] = unroll_factors[RIGHT] = 1;
  if (!order_is_innermost(pair[LEFT]->loop) || !order_is_innermost(pair[RIGHT]->loop))
    return;
  uint64_t step_sizes[SIDES] = {0};
  for (StepSize step_size = 0;
       step_size < STEP_SIZE_POSITIONS && !(step_sizes[LEFT] && step_sizes[RIGHT]); step_size++)
    for (int side = LEFT; side < SIDES; side++) {
      const uint64_t *own = pair[side]->profile->step_sizes;
      step_sizes[side] = step_size == STEP_SIZE_LANES && !own[step_size] ? own[STEP_SIZE_POSITIONS]
                                                                         : own[step_size];
    }
  /* With other counters and no memory to go by, loops that share points are taken to keep step. */
  bool by_positions = !pair[LEFT]->profile->step_sizes[STEP_SIZE_LANES] &&
                      !pair[RIGHT]->profile->step_sizes[STEP_SIZE_LANES];
  for (int side = LEFT; side < SIDES; side++)
    by_positions &= !pair[side]->profile->step_sizes[STEP_SIZE_WRITES] &&
                    !pair[side]->profile->step_sizes[STEP_SIZE_LOADS];
  if (!step_sizes[LEFT] || !step_sizes[RIGHT] ||
      (by_positions && !pair[LEFT]->unsplit && pair[LEFT]->splits < 2 &&
       pairing_likeness(pair[LEFT]->loop, pair[RIGHT]->loop)))
    return;
  uint64_t divisor = step_sizes[LEFT];
  for (uint64_t rest = step_sizes[RIGHT]; rest;) {
    uint64_t next = divisor % rest;
    divisor = rest;
    rest = next;
  }
  if (step_sizes[LEFT] / divisor <= SCHEDULE_UNROLL_FACTOR &&
      step_sizes[RIGHT] / divisor <= SCHEDULE_UNROLL_FACTOR)
    for (int side = LEFT; side < SIDES; side++)
      unroll_factors[side] = (unsigned)(step_sizes[!side] / divisor);
}

static void schedule_level(const Scheduler *scheduler, Term **orders);

/* Makes another point the head. What comes before it is appended to the member's items. */
static Term *turned(Terms *terms, Member *member, Term *loop, const Term *head) {
  Term *list = order_turn(terms, term_cons(terms, loop, terms->nil), loop->args[0], head);
  for (; !term_is_cons(list->args[0]); list = list->args[1])
    VECTOR_PUSH(member->items, list->args[0]);
  return list->args[0];
}

/* Where iterations are to be grouped or handed over, each must end with its test. */
static void choose_heads(Terms *terms, Member *const *pair, Term **loops, bool is_plain) {
  for (int side = LEFT; side < SIDES; side++) {
    const Term *other = loops[!side]->args[0];
    Term *body = pair[side]->profile->body;
    bool is_alike = pairing_likeness(loops[LEFT], loops[RIGHT]) &&
                    !pair[!side]->profile->body == !pair[side]->profile->body;
    if (is_plain && loops[side]->args[0] == other)
      return;
    if (is_plain && order_can_turn(loops[side], other))
      loops[side] = turned(terms, pair[side], loops[side], other);
    else if (body &&
             !(is_plain && (is_alike || order_can_turn(loops[!side], loops[side]->args[0]))))
      loops[side] = turned(terms, pair[side], loops[side], body);
  }
}

static unsigned head_iterations(const Scheduler *scheduler, const Member *member) {
  if (!scheduler->variant.has_heads || !order_is_innermost(member->loop))
    return 0;
  uintptr_t known =
      (uintptr_t)table_get(&scheduler->schedule->iterations, member->loop->args[0], NULL);
  return known ? (unsigned)known - 1 : SCHEDULE_HEAD;
}

static bool has_known_iterations(const Member *member) {
  const Term *last = member->profile ? member->profile->last_iteration : NULL;
  return last && term_is_small(last);
}

/* After its unroll factors, a unsplit side may have single iterations to go. If their number is
   known, both sides just run them, and the split loops that would have taken them on are let go. */
static void find_tail(const Scheduler *scheduler, Member *split, Member *last, int side) {
  Member *unsplit = split->unsplit;
  Member *pair[SIDES];
  pair[side] = unsplit;
  pair[!side] = split;
  unsigned unroll_factors[SIDES];
  find_unroll_factors(pair, unroll_factors);
  if (unroll_factors[side] == 1)
    return;
  if (scheduler->variant.has_tails && unroll_factors[side] > unsplit->tail)
    unsplit->tail = unroll_factors[side];
  if (!has_known_iterations(split) || !has_known_iterations(unsplit))
    return;
  uint64_t all = unsplit->profile->last_iteration->value + 1;
  uint64_t done =
      (split->profile->last_iteration->value + 1) / unroll_factors[!side] * unroll_factors[side];
  if (all < done || all - done > SCHEDULE_UNROLL_FACTOR)
    return;
  unsplit->tail = (unsigned)(all - done);
  for (Member *later = split + 1; later <= last; later++)
    if (later->unsplit == unsplit && !path_excludes(split->profile->entry, later->profile->entry)) {
      later->unsplit = NULL;
      unsplit->splits--;
    }
}

/* Whether no run gets both to a split side and to any of those after it. */
static bool excludes_later(const Member *split, const Member *next) {
  for (; next; next = next->next)
    if (!path_excludes(split->profile->entry, next->profile->entry))
      return false;
  return true;
}

/* Whether one path has passed a test that the other has not. */
static bool is_guarded(Terms *terms, const Path *path, const Path *other) {
  return path_beyond(terms, path, other) != terms->yes;
}

static void guess_alone(Search *search, Term *nest) {
  TermVector loops = {0};
  order_loops(term_cons(search->terms, nest, search->terms->nil), &loops);
  VECTOR_EACH (loop, loops)
    VECTOR_PUSH(search->guesses, {.points[LEFT] = (*loop)->args[0], .counts = true});
  VECTOR_FREE(loops);
}

static void pair_up(const Scheduler *scheduler, Member *const *pair, int unsplit,
                    const Member *next) {
  Search *search = scheduler->search;
  Terms *terms = search->terms;
  Guess guess = {
      .ordinal = term_int(terms, search->guesses.count), .cut = true, .unsplit = unsplit};
  find_unroll_factors(pair, guess.unroll_factors);
  bool is_unrolled = guess_is_unrolled(&guess);
  unsigned tail = pair[unsplit]->tail;
  guess.is_part = pair[unsplit]->splits > 1;
  bool has_rest = scheduler->variant.has_rests && unsplit == LEFT && !next &&
                  is_guarded(terms, pair[RIGHT]->profile->entry, pair[LEFT]->profile->entry);
  guess.selects = next || tail || has_rest || pair[!unsplit]->is_apart;
  guess.is_split = (tail && is_unrolled) || !excludes_later(pair[!unsplit], next);
  guess.is_copy = pair[unsplit]->is_handed_over && !is_unrolled;
  pair[unsplit]->is_handed_over = guess.is_split && !is_unrolled;
  search->has_unroll_factors |= is_unrolled;
  bool is_plain = !is_unrolled && pair[unsplit]->splits == 1;
  Term *loops[] = {pair[LEFT]->loop, pair[RIGHT]->loop};
  guess.counts = true;
  if (order_is_innermost(loops[LEFT]) && order_is_innermost(loops[RIGHT]))
    for (int side = LEFT; side < SIDES; side++)
      order_repeat(loops[side], scheduler->variant.peeled * guess.unroll_factors[side],
                   &pair[side]->items);
  if (is_plain)
    order_repeat(loops[LEFT], head_iterations(scheduler, pair[LEFT]), &pair[LEFT]->items);
  if (!has_rest)
    choose_heads(terms, pair, loops, is_plain);
  search->is_reordered |= !order_is_innermost(loops[LEFT]) && step_size_of(pair[LEFT]) &&
                          step_size_of(pair[RIGHT]) &&
                          step_size_of(pair[LEFT]) != step_size_of(pair[RIGHT]);
  for (int side = LEFT; side < SIDES; side++)
    guess.points[side] = loops[side]->args[0];
  guess.counts_if_changed =
      is_plain && !scheduler->variant.counts_all &&
      !table_get(&scheduler->schedule->outlived, pair[LEFT]->loop->args[0], NULL);
  VECTOR_PUSH(search->guesses, guess);
  Term *bodies[] = {loops[LEFT]->args[1], loops[RIGHT]->args[1]};
  schedule_level(scheduler, bodies);
  for (int side = LEFT; side < SIDES; side++) {
    TermVector items = {0};
    VECTOR_PUSH(items, guess.points[side]);
    VECTOR_PUSH(items, guess.ordinal);
    for (const Term *rest = bodies[side]; term_is_cons(rest); rest = rest->args[1])
      VECTOR_PUSH(items, rest->args[0]);
    order_repeat(loops[side], guess.unroll_factors[side] - 1, &items);
    VECTOR_PUSH(pair[side]->items, term_list(terms, items.count, items.items));
    VECTOR_FREE(items);
  }
  order_repeat(loops[unsplit], next ? 0 : tail, &pair[unsplit]->items);
  if (has_rest) {
    VECTOR_PUSH(pair[LEFT]->items, loops[LEFT]);
    guess_alone(search, loops[LEFT]);
  }
}

/* A loop of the left with no partner is unrolled if it can be, and otherwise must end. */
static void leave_alone(const Scheduler *scheduler, Member *member, int side) {
  unsigned iterations = side == LEFT && member->profile ? head_iterations(scheduler, member) : 0;
  order_repeat(member->loop, iterations, &member->items);
  if (iterations)
    return;
  Term *loop = member->loop;
  /* What its last iteration requires says most if that iteration does its work. */
  const Profile *profile = member->profile;
  if (side == LEFT && profile && profile->body && profile->writes && order_is_innermost(loop))
    loop = turned(scheduler->search->terms, member, loop, profile->body);
  VECTOR_PUSH(member->items, loop);
  if (side == LEFT)
    guess_alone(scheduler->search, loop);
}

static Term *with_members(Terms *terms, const Term *order, MemberVector *members) {
  TermVector items = {0};
  Member *member = members->items;
  for (; term_is_cons(order); order = order->args[1]) {
    if (!term_is_cons(order->args[0])) {
      VECTOR_PUSH(items, order->args[0]);
      continue;
    }
    VECTOR_EACH (item, member->items)
      VECTOR_PUSH(items, *item);
    VECTOR_FREE(member->items);
    member++;
  }
  Term *list = term_list(terms, items.count, items.items);
  VECTOR_FREE(items);
  VECTOR_FREE(*members);
  return list;
}

static bool is_to_unroll(const Scheduler *scheduler, const Member *split) {
  unsigned unroll_factors[SIDES];
  find_unroll_factors((Member *const[]){split->unsplit, (Member *)split}, unroll_factors);
  return scheduler->variant.unrolls && has_known_iterations(split->unsplit) &&
         split->unsplit->profile->last_iteration->value < SCHEDULE_UNROLLED &&
         (split->unsplit->splits > 1 || unroll_factors[LEFT] != unroll_factors[RIGHT] ||
          split->loop != split->unsplit->loop);
}

static void schedule_level(const Scheduler *scheduler, Term **orders) {
  MemberVector members[] = {members_of(scheduler, orders[LEFT], LEFT),
                            members_of(scheduler, orders[RIGHT], RIGHT)};
  int unsplit = scheduler->variant.left_is_split ? RIGHT : LEFT;
  assign(&members[!unsplit], &members[unsplit]);
  VECTOR_EACH (split, members[!unsplit])
    if (split->unsplit)
      find_tail(scheduler, split, &VECTOR_LAST(members[!unsplit]), unsplit);
  VECTOR_EACH (split, members[!unsplit])
    for (Member *later = &VECTOR_LAST(members[!unsplit]); later > split; later--)
      split->next = later->unsplit == split->unsplit ? later : split->next;
  VECTOR_EACH (split, members[!unsplit])
    if (split->unsplit && split->next)
      split->next->is_apart = path_excludes(split->profile->entry, split->next->profile->entry);
  VECTOR_EACH (split, members[!unsplit]) {
    if (!split->unsplit || is_to_unroll(scheduler, split))
      continue;
    Member *pair[SIDES];
    pair[unsplit] = split->unsplit;
    pair[!unsplit] = split;
    pair_up(scheduler, pair, unsplit, split->next);
  }
  for (int side = LEFT; side < SIDES; side++) {
    VECTOR_EACH (member, members[side])
      if (!member->items.count)
        leave_alone(scheduler, member, side);
  }
  for (int side = LEFT; side < SIDES; side++)
    orders[side] = with_members(scheduler->search->terms, orders[side], &members[side]);
}

void schedule_apply(const Schedule *schedule, Variant variant, Search *search) {
  Query *query = search->query;
  search->is_scheduled = true;
  schedule_level(&(Scheduler){schedule, variant, search}, query->orders);
  if (!query->bound_given && (variant.unrolls || search->has_unroll_factors))
    query->bound = variant.unrolls ? SCHEDULE_UNROLLED : SCHEDULE_UNROLL_FACTOR;
}

static void collect_tests(const Path *path, Table *tests) {
  for (; path && path->parent && !table_get(tests, path, NULL); path = path->parent) {
    Term *test = path->condition;
    table_put(tests, path, NULL, path);
    table_put(tests, test->op == OP_NOT ? test->args[0] : test, NULL, test);
  }
}

static bool is_tested(const Table *tests, const Path *path) {
  const Term *test = path->condition;
  return table_get(tests, test->op == OP_NOT ? test->args[0] : test, NULL) != NULL;
}

/* The right side has spelt out the iterations whose tests it makes. In the last it may need none,
   and the one after that may be undefined. */
bool schedule_count_heads(Schedule *schedule, const Search *search, const Refinement *run) {
  Table tests = {0};
  VECTOR_EACH (path, run->paths[RIGHT])
    collect_tests(*path, &tests);
  bool any = false;
  VECTOR_EACH (profile, schedule->profiles[LEFT]) {
    bool is_paired = false;
    VECTOR_EACH (guess, search->guesses)
      is_paired |= guess->points[RIGHT] && guess->points[LEFT] == profile->head;
    unsigned visits = 0;
    unsigned after_last = 0;
    for (const Sighting *seen = table_get(&run->visits[LEFT], profile->head, NULL); seen;
         seen = seen->next)
      if (visits++, !after_last && seen->next && is_tested(&tests, seen->state.path) &&
                        !path_within(seen->next->state.path, seen->state.path))
        after_last = visits;
    unsigned iterations = after_last ? visits - after_last : 0;
    iterations += is_paired ? 0 : 2;
    table_put(&schedule->iterations, profile->head, NULL, (const char *)NULL + iterations + 1);
    any |= iterations > 0;
  }
  table_free(&tests);
  return any;
}

/* The loops whose numbers the left side uses at a point, and the right side does not. */
static Scope outliving(const Refinement *run, const Term *point) {
  const Sighting *left = table_get(&run->visits[LEFT], point, NULL);
  const Sighting *right = table_get(&run->visits[RIGHT], point, NULL);
  if (!left || !right)
    return 0;
  Scope loops = 0;
  DifferenceVector differences =
      position_differences(run->terms, left->state.configuration, right->state.configuration);
  VECTOR_EACH (difference, differences)
    if (difference->b && difference->a->width)
      loops |= cut_mentioned(run, difference->a) & ~cut_mentioned(run, difference->b);
  VECTOR_FREE(differences);
  return loops;
}

static Scope outliving_in(const Refinement *run, const Term *order, unsigned *to_look) {
  Scope loops = 0;
  for (; term_is_cons(order); order = order->args[1])
    if (term_is_cons(order->args[0])) {
      loops |= outliving_in(run, order->args[0], to_look);
      *to_look = SCHEDULE_POINTS_AFTER;
    } else if (*to_look > 0) {
      --*to_look;
      loops |= outliving(run, order->args[0]);
    }
  return loops;
}

bool schedule_find_outlived(Schedule *schedule, const Refinement *run) {
  unsigned to_look = 0;
  Scope loops = outliving_in(run, run->query->orders[LEFT], &to_look);
  for (const CutPoint *cut = run->cuts; cut->loop; cut++)
    if ((cut->self & loops) && cut_is_paired(cut))
      table_put(&schedule->outlived, cut->loop->points[LEFT], NULL, schedule);
  return schedule->outlived.count > 0;
}

void schedule_free(Schedule *schedule) {
  for (int side = LEFT; side < SIDES; side++)
    profile_free(&schedule->profiles[side]);
  table_free(&schedule->iterations);
  table_free(&schedule->outlived);
}
