#include "lctrs-core/search/align/schedule.h"

#include "lctrs-core/query/order.h"
#include "lctrs-core/rewrite/position.h"

enum { MAX_STRIDE = 64, MAX_HEAD = 17, MAX_UNROLLED = 2100, LEAST_LIKENESS = 20, POINTS_AFTER = 3 };

typedef struct {
  const Plan *plan;
  Variant variant;
  Search *search;
} Planner;

/* A loop among those that lie directly in one order. */
typedef struct Member {
  Term *loop;
  const Sketch *sketch;
  struct Member *follower, *next; /* Of a leader: its follower, and that one's next leader. */
  unsigned leaders, tail; /* Of a follower: how many it has, and its rounds after the last. */
  bool is_apart;          /* Of a leader: no run gets to it from the one before. */
  bool is_handed_over;    /* Of a follower: by its latest leader, which keeps its pace. */
  TermVector items;       /* What takes its place. */
} Member;
typedef VECTOR(Member) MemberVector;

static MemberVector members_of(const Planner *planner, const Term *order, int side) {
  MemberVector members = {0};
  for (; term_is_cons(order); order = order->args[1])
    if (term_is_cons(order->args[0]))
      VECTOR_PUSH(members, {order->args[0], .sketch = sketch_find(&planner->plan->sketches[side],
                                                                  order->args[0]->args[0])});
  return members;
}

static uint64_t pace_of(const Member *member) {
  const uint64_t *paces = member->sketch->paces;
  return paces[PACE_WRITES] ? paces[PACE_WRITES] : paces[PACE_LOADS];
}

/* A copy of a loop comes right after it and goes no faster, or else is an alternative to it. */
static int score(const Member *leader, const Member *follower, const Member *previous,
                 const Member *next) {
  if (!leader->sketch || !follower->sketch)
    return 0;
  unsigned by_points = pairing_likeness(leader->loop, follower->loop);
  unsigned by_deeds = sketch_likeness(leader->sketch, follower->sketch);
  if (by_points)
    return 1000 + (int)by_points;
  if (by_deeds < LEAST_LIKENESS)
    return 0;
  int by_place = follower->leaders ? 0 : 15;
  if (previous && previous->follower == follower)
    by_place = pace_of(leader) < pace_of(previous) ||
                       path_excludes(leader->sketch->entry, previous->sketch->entry)
                   ? 20
                   : 10;
  if (next && next->follower == follower &&
      path_excludes(leader->sketch->entry, next->sketch->entry))
    by_place = 50;
  return (int)by_deeds + by_place +
         (orders_is_innermost(leader->loop) == orders_is_innermost(follower->loop) ? 100 : 0);
}

/* Whether the choice keeps the order of those that have been made. */
static bool keeps_order(const MemberVector *leaders, const Member *leader, const Member *follower) {
  VECTOR_EACH (other, *leaders)
    if (other->follower &&
        (other < leader ? other->follower > follower : other->follower < follower) &&
        !path_excludes(other->sketch->entry, leader->sketch->entry))
      return false;
  return true;
}

/* Those with points in common choose first. */
static void assign(MemberVector *leaders, MemberVector *followers) {
  for (int least = 1000; least >= 0; least -= 1000) {
    const Member *previous = NULL;
    VECTOR_EACH (leader, *leaders) {
      int best = least;
      Member *chosen = NULL;
      const Member *next = leader < &VECTOR_LAST(*leaders) ? leader + 1 : NULL;
      VECTOR_EACH (follower, *followers)
        if (!leader->follower && score(leader, follower, previous, next) > best &&
            (least || keeps_order(leaders, leader, follower))) {
          best = score(leader, follower, previous, next);
          chosen = follower;
        }
      if (chosen) {
        leader->follower = chosen;
        chosen->leaders++;
      }
      previous = leader->follower ? leader : previous;
    }
  }
}

static void find_strides(Member *const *pair, unsigned *strides) {
  strides[LEFT] = strides[RIGHT] = 1;
  if (!orders_is_innermost(pair[LEFT]->loop) || !orders_is_innermost(pair[RIGHT]->loop))
    return;
  uint64_t paces[SIDES] = {0};
  for (Pace pace = 0; pace < PACE_SLOTS && !(paces[LEFT] && paces[RIGHT]); pace++)
    for (int side = LEFT; side < SIDES; side++) {
      const uint64_t *own = pair[side]->sketch->paces;
      paces[side] = pace == PACE_LANES && !own[pace] ? own[PACE_SLOTS] : own[pace];
    }
  /* With other counters and no memory to go by, loops that share points are taken to keep step. */
  bool by_slots = !pair[LEFT]->sketch->paces[PACE_LANES] && !pair[RIGHT]->sketch->paces[PACE_LANES];
  for (int side = LEFT; side < SIDES; side++)
    by_slots &= !pair[side]->sketch->paces[PACE_WRITES] && !pair[side]->sketch->paces[PACE_LOADS];
  if (!paces[LEFT] || !paces[RIGHT] ||
      (by_slots && !pair[LEFT]->follower && pair[LEFT]->leaders < 2 &&
       pairing_likeness(pair[LEFT]->loop, pair[RIGHT]->loop)))
    return;
  uint64_t divisor = paces[LEFT];
  for (uint64_t rest = paces[RIGHT]; rest;) {
    uint64_t next = divisor % rest;
    divisor = rest;
    rest = next;
  }
  if (paces[LEFT] / divisor <= MAX_STRIDE && paces[RIGHT] / divisor <= MAX_STRIDE)
    for (int side = LEFT; side < SIDES; side++)
      strides[side] = (unsigned)(paces[!side] / divisor);
}

static void plan_level(const Planner *planner, Term **orders);

/* Makes another point the head. What comes before it is appended to the member's items. */
static Term *turned(Terms *terms, Member *member, Term *loop, const Term *head) {
  Term *list = orders_turn(terms, term_cons(terms, loop, terms->nil), loop->args[0], head);
  for (; !term_is_cons(list->args[0]); list = list->args[1])
    VECTOR_PUSH(member->items, list->args[0]);
  return list->args[0];
}

/* Where rounds are to be grouped or handed over, each must end with its test. */
static void choose_heads(Terms *terms, Member *const *pair, Term **loops, bool is_plain) {
  for (int side = LEFT; side < SIDES; side++) {
    const Term *other = loops[!side]->args[0];
    Term *body = pair[side]->sketch->body;
    bool is_alike = pairing_likeness(loops[LEFT], loops[RIGHT]) &&
                    !pair[!side]->sketch->body == !pair[side]->sketch->body;
    if (is_plain && loops[side]->args[0] == other)
      return;
    if (is_plain && orders_can_turn(loops[side], other))
      loops[side] = turned(terms, pair[side], loops[side], other);
    else if (body &&
             !(is_plain && (is_alike || orders_can_turn(loops[!side], loops[side]->args[0]))))
      loops[side] = turned(terms, pair[side], loops[side], body);
  }
}

static unsigned head_rounds(const Planner *planner, const Member *member) {
  if (!planner->variant.has_heads || !orders_is_innermost(member->loop))
    return 0;
  uintptr_t known = (uintptr_t)table_get(&planner->plan->rounds, member->loop->args[0], NULL);
  return known ? (unsigned)known - 1 : MAX_HEAD;
}

static bool has_known_rounds(const Member *member) {
  const Term *last = member->sketch ? member->sketch->last_round : NULL;
  return last && term_is_small(last);
}

/* After its strides, a follower may have single rounds to go. If their number is known, both sides
   just run them, and the leaders that would have taken them on are let go. */
static void find_tail(const Planner *planner, Member *leader, Member *last, int side) {
  Member *follower = leader->follower;
  Member *pair[SIDES];
  pair[side] = follower;
  pair[!side] = leader;
  unsigned strides[SIDES];
  find_strides(pair, strides);
  if (strides[side] == 1)
    return;
  if (planner->variant.has_tails && strides[side] > follower->tail)
    follower->tail = strides[side];
  if (!has_known_rounds(leader) || !has_known_rounds(follower))
    return;
  uint64_t all = follower->sketch->last_round->value + 1;
  uint64_t done = (leader->sketch->last_round->value + 1) / strides[!side] * strides[side];
  if (all < done || all - done > MAX_STRIDE)
    return;
  follower->tail = (unsigned)(all - done);
  for (Member *later = leader + 1; later <= last; later++)
    if (later->follower == follower &&
        !path_excludes(leader->sketch->entry, later->sketch->entry)) {
      later->follower = NULL;
      follower->leaders--;
    }
}

/* Whether no run gets both to a leader and to any of those after it. */
static bool excludes_later(const Member *leader, const Member *next) {
  for (; next; next = next->next)
    if (!path_excludes(leader->sketch->entry, next->sketch->entry))
      return false;
  return true;
}

/* Whether one path has passed a test that the other has not. */
static bool is_guarded(Terms *terms, const Path *path, const Path *other) {
  return path_beyond(terms, path, other) != terms->yes;
}

static void guess_alone(Search *search, Term *nest) {
  TermVector loops = {0};
  orders_loops(term_cons(search->terms, nest, search->terms->nil), &loops);
  VECTOR_EACH (loop, loops)
    VECTOR_PUSH(search->guesses, {.points[LEFT] = (*loop)->args[0], .counts = true});
  VECTOR_FREE(loops);
}

static void pair_up(const Planner *planner, Member *const *pair, int follower, const Member *next) {
  Search *search = planner->search;
  Terms *terms = search->terms;
  Guess guess = {.tag = term_int(terms, search->guesses.count), .cut = true, .follower = follower};
  find_strides(pair, guess.strides);
  bool is_strided = guess_is_strided(&guess);
  unsigned tail = pair[follower]->tail;
  guess.is_part = pair[follower]->leaders > 1;
  bool has_rest = planner->variant.has_rests && follower == LEFT && !next &&
                  is_guarded(terms, pair[RIGHT]->sketch->entry, pair[LEFT]->sketch->entry);
  guess.selects = next || tail || has_rest || pair[!follower]->is_apart;
  guess.hands_over = (tail && is_strided) || !excludes_later(pair[!follower], next);
  guess.is_copy = pair[follower]->is_handed_over && !is_strided;
  pair[follower]->is_handed_over = guess.hands_over && !is_strided;
  search->has_strides |= is_strided;
  bool is_plain = !is_strided && pair[follower]->leaders == 1;
  Term *loops[] = {pair[LEFT]->loop, pair[RIGHT]->loop};
  guess.counts = true;
  if (orders_is_innermost(loops[LEFT]) && orders_is_innermost(loops[RIGHT]))
    for (int side = LEFT; side < SIDES; side++)
      orders_repeat(loops[side], planner->variant.peeled * guess.strides[side], &pair[side]->items);
  if (is_plain)
    orders_repeat(loops[LEFT], head_rounds(planner, pair[LEFT]), &pair[LEFT]->items);
  if (!has_rest)
    choose_heads(terms, pair, loops, is_plain);
  search->is_reordered |= !orders_is_innermost(loops[LEFT]) && pace_of(pair[LEFT]) &&
                          pace_of(pair[RIGHT]) && pace_of(pair[LEFT]) != pace_of(pair[RIGHT]);
  for (int side = LEFT; side < SIDES; side++)
    guess.points[side] = loops[side]->args[0];
  guess.counts_if_changed = is_plain && !planner->variant.counts_all &&
                            !table_get(&planner->plan->outlived, pair[LEFT]->loop->args[0], NULL);
  VECTOR_PUSH(search->guesses, guess);
  Term *bodies[] = {loops[LEFT]->args[1], loops[RIGHT]->args[1]};
  plan_level(planner, bodies);
  for (int side = LEFT; side < SIDES; side++) {
    TermVector items = {0};
    VECTOR_PUSH(items, guess.points[side]);
    VECTOR_PUSH(items, guess.tag);
    for (const Term *rest = bodies[side]; term_is_cons(rest); rest = rest->args[1])
      VECTOR_PUSH(items, rest->args[0]);
    orders_repeat(loops[side], guess.strides[side] - 1, &items);
    VECTOR_PUSH(pair[side]->items, term_list(terms, items.count, items.items));
    VECTOR_FREE(items);
  }
  orders_repeat(loops[follower], next ? 0 : tail, &pair[follower]->items);
  if (has_rest) {
    VECTOR_PUSH(pair[LEFT]->items, loops[LEFT]);
    guess_alone(search, loops[LEFT]);
  }
}

/* A loop of the left with no partner is unrolled if it can be, and otherwise must end. */
static void leave_alone(const Planner *planner, Member *member, int side) {
  unsigned rounds = side == LEFT && member->sketch ? head_rounds(planner, member) : 0;
  orders_repeat(member->loop, rounds, &member->items);
  if (rounds)
    return;
  Term *loop = member->loop;
  /* What its last round requires says most if that round does its work. */
  const Sketch *sketch = member->sketch;
  if (side == LEFT && sketch && sketch->body && sketch->writes && orders_is_innermost(loop))
    loop = turned(planner->search->terms, member, loop, sketch->body);
  VECTOR_PUSH(member->items, loop);
  if (side == LEFT)
    guess_alone(planner->search, loop);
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

static bool is_to_unroll(const Planner *planner, const Member *leader) {
  unsigned strides[SIDES];
  find_strides((Member *const[]){leader->follower, (Member *)leader}, strides);
  return planner->variant.unrolls && has_known_rounds(leader->follower) &&
         leader->follower->sketch->last_round->value < MAX_UNROLLED &&
         (leader->follower->leaders > 1 || strides[LEFT] != strides[RIGHT] ||
          leader->loop != leader->follower->loop);
}

static void plan_level(const Planner *planner, Term **orders) {
  MemberVector members[] = {members_of(planner, orders[LEFT], LEFT),
                            members_of(planner, orders[RIGHT], RIGHT)};
  int follower = planner->variant.left_leads ? RIGHT : LEFT;
  assign(&members[!follower], &members[follower]);
  VECTOR_EACH (leader, members[!follower])
    if (leader->follower)
      find_tail(planner, leader, &VECTOR_LAST(members[!follower]), follower);
  VECTOR_EACH (leader, members[!follower])
    for (Member *later = &VECTOR_LAST(members[!follower]); later > leader; later--)
      leader->next = later->follower == leader->follower ? later : leader->next;
  VECTOR_EACH (leader, members[!follower])
    if (leader->follower && leader->next)
      leader->next->is_apart = path_excludes(leader->sketch->entry, leader->next->sketch->entry);
  VECTOR_EACH (leader, members[!follower]) {
    if (!leader->follower || is_to_unroll(planner, leader))
      continue;
    Member *pair[SIDES];
    pair[follower] = leader->follower;
    pair[!follower] = leader;
    pair_up(planner, pair, follower, leader->next);
  }
  for (int side = LEFT; side < SIDES; side++) {
    VECTOR_EACH (member, members[side])
      if (!member->items.count)
        leave_alone(planner, member, side);
  }
  for (int side = LEFT; side < SIDES; side++)
    orders[side] = with_members(planner->search->terms, orders[side], &members[side]);
}

void plan_apply(const Plan *plan, Variant variant, Search *search) {
  Query *query = search->query;
  search->is_planned = true;
  plan_level(&(Planner){plan, variant, search}, query->orders);
  if (!query->bound_given && (variant.unrolls || search->has_strides))
    query->bound = variant.unrolls ? MAX_UNROLLED : MAX_STRIDE;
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

/* The right side has spelt out the rounds whose tests it makes. In the last it may need none,
   and the one after that may be undefined. */
bool plan_count_heads(Plan *plan, const Search *search, const Refinement *run) {
  Table tests = {0};
  VECTOR_EACH (path, run->paths[RIGHT])
    collect_tests(*path, &tests);
  bool any = false;
  VECTOR_EACH (sketch, plan->sketches[LEFT]) {
    bool is_paired = false;
    VECTOR_EACH (guess, search->guesses)
      is_paired |= guess->points[RIGHT] && guess->points[LEFT] == sketch->head;
    unsigned visits = 0;
    unsigned after_last = 0;
    for (const Sighting *seen = table_get(&run->visits[LEFT], sketch->head, NULL); seen;
         seen = seen->next)
      if (visits++, !after_last && seen->next && is_tested(&tests, seen->state.path) &&
                        !path_within(seen->next->state.path, seen->state.path))
        after_last = visits;
    unsigned rounds = after_last ? visits - after_last : 0;
    rounds += is_paired ? 0 : 2;
    table_put(&plan->rounds, sketch->head, NULL, (const char *)NULL + rounds + 1);
    any |= rounds > 0;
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
      slot_differences(run->terms, left->state.configuration, right->state.configuration);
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
      *to_look = POINTS_AFTER;
    } else if (*to_look > 0) {
      --*to_look;
      loops |= outliving(run, order->args[0]);
    }
  return loops;
}

bool plan_find_outlived(Plan *plan, const Refinement *run) {
  unsigned to_look = 0;
  Scope loops = outliving_in(run, run->query->orders[LEFT], &to_look);
  for (const Cut *cut = run->cuts; cut->loop; cut++)
    if ((cut->self & loops) && cut_is_paired(cut))
      table_put(&plan->outlived, cut->loop->points[LEFT], NULL, plan);
  return plan->outlived.count > 0;
}

void plan_free(Plan *plan) {
  for (int side = LEFT; side < SIDES; side++)
    sketch_free(&plan->sketches[side]);
  table_free(&plan->rounds);
  table_free(&plan->outlived);
}
