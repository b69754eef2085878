#include "checker/refute/concrete.h"

#include "checker/program/code.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <string.h>

enum { PART_CODE, PART_REGISTERS, PART_PROGRAM }; /* Of a configuration. */

/* The values that a restriction allows an input. */
typedef struct {
  Node *input, *values[FUZZ_CHOICES];
  unsigned count;
} Choice;

/* A requirement or, with no condition, an event. */
typedef struct {
  Node *condition;
  bool is_restriction;
  const Choice *choice;
  const Pattern *stop;
} Action;

typedef enum { LEAVES_UNSEEN, LEAVES_STUCK, LEAVES_FORKING, LEAVES_ARRIVING, LEAVES_ENDING } Exit;

/* The steps from a control point or a fork to the next one. */
struct Stretch {
  Term *base; /* The configuration at the last control point. */
  Term *activation;
  Term *configuration; /* At the start or, once expanded, at the exit. */
  bool is_changed;
  Exit exit;
  unsigned steps;
  Node *condition;  /* Under which a fork takes it, */
  Stretch *sibling; /* and where the fork goes otherwise. */
  Action *actions;
  unsigned action_count;
  Stretch *next[SIDES]; /* The first is also that of a fork. */
  Term *point;
  Pattern changes; /* Its general form is a list of [argument, key or nil, value]. */
  uint64_t run, visits, seen_visits[SIDES];
};

typedef VECTOR(Action) ActionVector;
typedef VECTOR(Node *) NodeVector;

typedef struct {
  Tracer *tracer;
  NodeVector slots, values;
} Generalizer;

static Term *generalized(Generalizer *generalizer, Term *term, Term *name) {
  Native *native = &generalizer->tracer->native;
  Terms *terms = native->terms;
  if (term->width || term->sort->kind == SORT_BOOL || term->sort->kind == SORT_MEMORY) {
    Term *slot = term_variable(terms, name, term->sort, term->width);
    VECTOR_PUSH(generalizer->slots, native_compile(native, slot));
    VECTOR_PUSH(generalizer->values, native_compile(native, term));
    return slot;
  }
  if (term->op != OP_CONSTRUCTOR || term->arity == 0)
    return term;
  Term *args[term->arity];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = generalized(generalizer, term->args[i], term_cons(terms, term_int(terms, i), name));
  return term_construct(terms, term->symbol, args);
}

static Pattern pattern_of(Generalizer *generalizer, Term *general) {
  Arena *arena = generalizer->tracer->arena;
  size_t size = generalizer->slots.count * sizeof(Node *);
  Pattern pattern = {general, generalizer->slots.count,
                     arena_copy(arena, generalizer->slots.items, size),
                     arena_copy(arena, generalizer->values.items, size)};
  VECTOR_FREE(generalizer->slots);
  VECTOR_FREE(generalizer->values);
  return pattern;
}

Pattern concrete_pattern(Tracer *tracer, Term *end, Term *name) {
  Generalizer generalizer = {.tracer = tracer};
  return pattern_of(&generalizer, generalized(&generalizer, end, name));
}

/* Under frames a point names its activation, and each activation has slots of its own. So a frame
   that waits can stay as it is: no slot that it mentions changes meanwhile. */
static Term *activation_of(Terms *terms, Term *point) {
  return point->arity ? point->args[point->arity - 1] : terms->nil;
}

/* What a stretch has done to the data of its configuration. */
static Pattern changes_of(Tracer *tracer, const Stretch *stretch) {
  Terms *terms = tracer->native.terms;
  Term *activation = activation_of(terms, stretch->point);
  Generalizer generalizer = {.tracer = tracer};
  Term *list = terms->nil;
  TermVector entries = {0};
  for (unsigned i = PART_REGISTERS; i < stretch->base->arity; i++) {
    Term *part = stretch->configuration->args[i];
    Term *old = activation == stretch->activation ? stretch->base->args[i] : terms->empty_map;
    entries.count = 0;
    if (part->op == OP_MAP && i != PART_PROGRAM)
      map_changed_entries(part, old, &entries);
    else if (i != PART_PROGRAM && (part != old || term_is_literal(part)))
      VECTOR_PUSH(entries, term_list(terms, 1, &terms->nil));
    VECTOR_EACH (entry, entries) {
      Term *value = part->op == OP_MAP ? (*entry)->args[1] : part;
      Term *change[] = {term_int(terms, i), (*entry)->args[0], activation};
      change[2] = value == activation || (value->flags & TERM_HAS_MAP)
                      ? value
                      : generalized(&generalizer, value, term_list(terms, 3, change));
      list = term_cons(terms, term_list(terms, 3, change), list);
    }
  }
  VECTOR_FREE(entries);
  return pattern_of(&generalizer, list);
}

static bool is_input(const Tracer *tracer, const Term *term) {
  VECTOR_EACH (argument, tracer->problem->arguments)
    if (term == *argument)
      return true;
  return term->width == 64 && (term->op == OP_LOAD ? term->args[0] : term)->op == OP_UNINTERPRETED;
}

static void gather_choices(Tracer *tracer, Term *formula, Term *wanted, Choice *choice) {
  for (unsigned i = 0; i < formula->arity && choice->count < FUZZ_CHOICES; i++) {
    Term *arg = formula->args[i];
    if (formula->op == OP_NOT || formula->op == OP_AND) {
      gather_choices(tracer, arg, wanted, choice);
    } else if (formula->op == OP_EQUAL && (wanted ? arg == wanted : is_input(tracer, arg))) {
      Node *input = native_compile(&tracer->native, arg);
      if (choice->input && choice->input != input)
        continue;
      choice->input = input;
      choice->values[choice->count++] = native_compile(&tracer->native, formula->args[!i]);
      if (term_is_value(formula->args[!i], 0)) {
        Node *null = choice->values[choice->count - 1];
        choice->values[choice->count - 1] = choice->values[0];
        choice->values[0] = null;
      }
    }
  }
}

static Action action_of(Tracer *tracer, Requirement requirement, Term *input) {
  Action action = {.condition = native_compile(&tracer->native, requirement.condition),
                   .is_restriction = replay_is_restriction(requirement.reason)};
  Choice choice = {0};
  if (action.is_restriction)
    gather_choices(tracer, requirement.condition, input, &choice);
  action.choice = choice.count ? arena_copy(tracer->arena, &choice, sizeof choice) : NULL;
  return action;
}

static void add_requirements(Tracer *tracer, const Successor *successor, ActionVector *actions) {
  for (unsigned i = successor->first_requirement; i < successor->end_requirement; i++)
    VECTOR_PUSH(*actions, action_of(tracer, tracer->derivative.requirements.items[i], NULL));
}

static void set_actions(Tracer *tracer, Stretch *stretch, ActionVector *actions) {
  stretch->actions = arena_copy(tracer->arena, actions->items, actions->count * sizeof(Action));
  stretch->action_count = actions->count;
  VECTOR_FREE(*actions);
}

static Stretch *new_stretch(Tracer *tracer, Term *base, Term *activation, bool is_changed) {
  Stretch stretch = {
      .base = base, .activation = activation, .configuration = base, .is_changed = is_changed};
  return arena_copy(tracer->arena, &stretch, sizeof stretch);
}

static void add_forks(Tracer *tracer, Stretch *stretch) {
  stretch->exit = LEAVES_FORKING;
  VECTOR_EACH (successor, tracer->derivative.successors) {
    Stretch *fork = new_stretch(tracer, stretch->base, stretch->activation, stretch->is_changed);
    fork->configuration = successor->configuration;
    ActionVector actions = {0};
    add_requirements(tracer, successor, &actions);
    set_actions(tracer, fork, &actions);
    fork->condition = native_compile(&tracer->native, successor->condition);
    fork->sibling = stretch->next[LEFT];
    stretch->next[LEFT] = fork;
  }
}

/* Takes the successor with which a run goes on, if it does so on every input. */
static const Successor *sole_successor(Tracer *tracer, ActionVector *actions) {
  const Successor *successors = tracer->derivative.successors.items;
  unsigned count = tracer->derivative.successors.count;
  for (unsigned i = 0; count == 2 && i < count; i++)
    if (replay_is_stop(&successors[i])) {
      Pattern stop =
          concrete_pattern(tracer, successors[i].configuration, tracer->native.terms->nil);
      VECTOR_PUSH(*actions, {.stop = arena_copy(tracer->arena, &stop, sizeof stop)});
      return &successors[!i];
    }
  return count == 1 && successors->condition == tracer->native.terms->yes ? successors : NULL;
}

static void expand(Tracer *tracer, Stretch *stretch) {
  Terms *terms = tracer->native.terms;
  Derivative *derivative = &tracer->derivative;
  ActionVector actions = {0};
  for (unsigned i = 0; i < stretch->action_count; i++)
    VECTOR_PUSH(actions, stretch->actions[i]);
  for (; stretch->exit == LEAVES_UNSEEN; stretch->steps++, tracer->expansions++) {
    derivative_compute(terms, derivative, stretch->configuration,
                       stretch->steps > 0 || stretch->configuration != stretch->base);
    const Successor *successor = sole_successor(tracer, &actions);
    if (derivative->blocker || terms_failed(terms)) {
      stretch->exit = LEAVES_STUCK;
    } else if (successor) {
      add_requirements(tracer, successor, &actions);
      stretch->configuration = successor->configuration;
    } else if (derivative->point) {
      stretch->exit = LEAVES_ARRIVING;
      stretch->point = derivative->point;
      stretch->changes = changes_of(tracer, stretch);
    } else if (derivative->successors.count) {
      add_forks(tracer, stretch);
    } else {
      stretch->exit = LEAVES_ENDING;
      stretch->changes = concrete_pattern(tracer, stretch->configuration, terms->nil);
    }
  }
  set_actions(tracer, stretch, &actions);
}

/* Whether the blocks that a term names have the same parameters on both sides, and all else that
   it names has the same declaration. */
static bool has_same_targets(const Problem *problem, const Term *code) {
  if (code->op == OP_ID) {
    const Term *left = map_find(problem->programs[LEFT], code);
    const Term *right = map_find(problem->programs[RIGHT], code);
    return left == right ||
           (left && right && code_is(left, "block") && left->args[0] == right->args[0]);
  }
  for (unsigned i = 0; i < code->arity; i++)
    if (!has_same_targets(problem, code->args[i]))
      return false;
  return true;
}

/* A block that both sides have is expanded for one of them only. */
static bool is_shared(const Problem *problem, const Term *point) {
  const Term *block = point->op == OP_ID ? map_find(problem->programs[LEFT], point) : NULL;
  return block && block == map_find(problem->programs[RIGHT], point) &&
         has_same_targets(problem, block);
}

/* The stretch that begins at the control point which another one has reached. */
static Stretch *successor_of(Tracer *tracer, const Stretch *stretch, int side) {
  Terms *terms = tracer->native.terms;
  Term *activation = activation_of(terms, stretch->point);
  const void *own = &tracer->starts[side];
  Term *known = table_get(&tracer->configurations, activation, own);
  known = known ? known : stretch->configuration;
  Term *parts[known->arity];
  memcpy(parts, known->args, sizeof parts);
  parts[PART_CODE] = stretch->configuration->args[PART_CODE];
  for (Term *rest = stretch->changes.general; term_is_cons(rest); rest = rest->args[1]) {
    Term **part = &parts[rest->args[0]->args[0]->value];
    Term *key = rest->args[0]->args[1]->args[0];
    Term *value = rest->args[0]->args[1]->args[1]->args[0];
    *part = key == terms->nil ? value : map_update(terms, *part, key, value);
  }
  Term *base = term_construct(terms, known->symbol, parts);
  table_put(&tracer->configurations, activation, own, base);
  bool is_changed = !is_shared(tracer->problem, stretch->point);
  /* In a rehearsal the same code has other requirements on each side. */
  const void *owner = is_changed || tracer->problem->pair->start ? own : NULL;
  Stretch *next = table_get(&tracer->stretches, stretch->point, owner);
  if (!next) {
    next = new_stretch(tracer, base, activation, is_changed);
    table_put(&tracer->stretches, stretch->point, owner, next);
  }
  return next;
}

static void sight(Tracer *tracer, const Pattern *end, Trace *trace) {
  Native *native = &tracer->native;
  Datum *values = obstack_alloc(native->passing, end->count * sizeof(Datum));
  native->is_noting = false;
  for (unsigned i = 0; i < end->count; i++)
    values[i] = native_evaluate(native, end->values[i]);
  VECTOR_PUSH(trace->observations, {end, values, native->written.count, trace->steps});
}

static Datum require(Tracer *tracer, const Action *action, bool is_noting) {
  Native *native = &tracer->native;
  const Choice *choice = action->choice;
  native->is_noting = is_noting && !action->is_restriction;
  if (choice) {
    Node *value = choice->values[tracer->choose(native->context, choice->count)];
    native_choose(native, choice->input, native_evaluate(native, value).word);
  }
  return native_evaluate(native, action->condition);
}

/* Comparisons are noted in the requirements that are worth tipping: the right side's own, and one
   that the left side breaks. */
static bool perform(Tracer *tracer, const Stretch *stretch, int side, Trace *trace) {
  for (const Action *action = stretch->actions; action < stretch->actions + stretch->action_count;
       action++) {
    if (action->stop) {
      sight(tracer, action->stop, trace);
      continue;
    }
    Datum holds = require(tracer, action, side == RIGHT && stretch->is_changed);
    /* Shared code may have been expanded for `before`, whose limits are stricter. */
    if (side == RIGHT && action->is_restriction && !stretch->is_changed && !holds.word &&
        !tracer->problem->pair->start)
      continue;
    if (!holds.word || holds.is_unknown) {
      trace->how = action->is_restriction || holds.is_unknown ? TRACE_INADMISSIBLE : TRACE_FAULTY;
      trace->culprit = holds.origin;
      if (side == LEFT && trace->how == TRACE_FAULTY) {
        native_forget(&tracer->native);
        require(tracer, action, true);
        trace->last_stamp = tracer->native.stamp;
      }
      return false;
    }
  }
  return true;
}

/* Each number of visits is news up to a point, and from there each doubling. */
static void count_visit(Tracer *tracer, Stretch *stretch, int side) {
  stretch->visits = stretch->run == tracer->run ? stretch->visits + 1 : 1;
  stretch->run = tracer->run;
  uint64_t rank = stretch->visits <= FUZZ_EXACT_VISITS
                      ? stretch->visits
                      : FUZZ_EXACT_VISITS + (uint64_t)(63 - __builtin_clzll(stretch->visits)) / 2;
  if (rank > stretch->seen_visits[side]) {
    stretch->seen_visits[side] = rank;
    tracer->native.novelty++;
  }
}

static Stretch *take_fork(Tracer *tracer, Stretch *stretch, int side, Trace *trace) {
  count_visit(tracer, stretch, side);
  tracer->native.is_noting = true;
  for (Stretch *fork = stretch->next[LEFT]; fork; fork = fork->sibling) {
    Datum applies = native_evaluate(&tracer->native, fork->condition);
    if (applies.is_unknown || !applies.word)
      continue;
    if (applies.origin && stretch->visits + tracer->native.prefers_last > trace->iterations) {
      trace->iterations = stretch->visits;
      trace->governor = applies.origin;
    }
    return fork;
  }
  return NULL;
}

static uint64_t digest_of(const Node *slot) {
  Datum datum = slot->datum;
  bool is_store = !slot->width && slot->term->sort->kind == SORT_MEMORY && !datum.is_unknown;
  return hash_mix((uintptr_t)slot, is_store ? store_digest(datum.store) : datum.word);
}

static Stretch *arrive(Tracer *tracer, Stretch *stretch, int side) {
  const Pattern *changes = &stretch->changes;
  tracer->native.is_noting = true;
  tracer->pending.count = 0;
  for (unsigned i = 0; i < changes->count; i++)
    VECTOR_PUSH(tracer->pending, native_evaluate(&tracer->native, changes->values[i]));
  for (unsigned i = 0; i < changes->count; i++) {
    Node *slot = changes->slots[i];
    native_assign(slot, tracer->pending.items[i]);
    tracer->state -= slot->remark;
    tracer->state += slot->remark = digest_of(slot);
  }
  native_forget(&tracer->native);
  tracer->native.work += 2 + changes->count / 2;
  if (!stretch->next[side])
    stretch->next[side] = successor_of(tracer, stretch, side);
  return stretch->next[side];
}

/* Measuring walks the arena, so it is seldom done. */
static bool is_too_large(Native *native, uint64_t arrivals) {
  enum { PERIOD = 1 << 14 };
  return arrivals % PERIOD == PERIOD - 1 &&
         (size_t)obstack_memory_used(native->passing) > (size_t)FUZZ_RUN_MEMORY << 20;
}

void concrete_run(Tracer *tracer, int side, uint64_t limit, Trace *trace) {
  Native *native = &tracer->native;
  trace->observations.count = 0;
  *trace = (Trace){TRACE_INADMISSIBLE, trace->observations, .first_written = native->written.count};
  limit += native->work;
  tracer->run++;
  native_forget(native);
  uint64_t earlier = 0;
  uint64_t arrivals = 0;
  for (Stretch *stretch = tracer->starts[side]; stretch;) {
    if (stretch->exit == LEAVES_UNSEEN && tracer->expansions >= tracer->expansion_limit)
      return;
    if (stretch->exit == LEAVES_UNSEEN)
      expand(tracer, stretch);
    trace->steps += stretch->steps;
    trace->last_stamp = native->stamp;
    trace->has_change |= stretch->is_changed;
    if (!perform(tracer, stretch, side, trace) || stretch->exit == LEAVES_STUCK)
      return;
    if (stretch->exit == LEAVES_ENDING) {
      sight(tracer, &stretch->changes, trace);
      trace->how = TRACE_ENDED;
      return;
    }
    if (stretch->exit == LEAVES_FORKING) {
      stretch = take_fork(tracer, stretch, side, trace);
      continue;
    }
    count_visit(tracer, stretch, side);
    Stretch *next = arrive(tracer, stretch, side);
    trace->repeats += next->activation != stretch->activation;
    trace->repeats = stretch->visits > trace->repeats ? stretch->visits : trace->repeats;
    stretch = next;
    /* Brent's method, as in a replay. */
    uint64_t state = tracer->state + (uintptr_t)stretch;
    if (state == earlier || native->work > limit || is_too_large(native, arrivals)) {
      trace->how = state == earlier ? TRACE_ENDLESS : TRACE_TOO_LONG;
      return;
    }
    earlier = arrivals & (arrivals - 1) ? earlier : state;
    arrivals++;
  }
}

static void prepare(Tracer *tracer) {
  const Problem *problem = tracer->problem;
  tracer->arena = xmalloc(sizeof(Arena));
  arena_init(tracer->arena);
  tracer->derivative.language = problem->checker->language;
  for (int side = LEFT; side < SIDES; side++) {
    Term *start = replay_start(problem, side, problem->arguments.items);
    tracer->starts[side] = new_stretch(tracer, start, tracer->native.terms->nil,
                                       problem->pair->sides[RIGHT].redeclared != NULL);
  }
  tracer->arguments = new_stretch(tracer, NULL, NULL, false);
  ActionVector actions = {0};
  for (unsigned i = 0; i < problem->arguments.count; i++) {
    Requirement admissible = {replay_admits_argument(problem, i), tracer->native.terms->nil};
    VECTOR_PUSH(actions, action_of(tracer, admissible, problem->arguments.items[i]));
  }
  set_actions(tracer, tracer->arguments, &actions);
}

bool concrete_start(Tracer *tracer, const InputVector *inputs) {
  if (!tracer->arena)
    prepare(tracer);
  Native *native = &tracer->native;
  native_start(native, inputs);
  native_assign(native_compile(native, problem_apply(tracer->problem, "probe", 0, NULL)),
                (Datum){0});
  return perform(tracer, tracer->arguments, LEFT, &(Trace){0});
}

void concrete_free(Tracer *tracer) {
  native_free(&tracer->native);
  derivative_free(&tracer->derivative);
  table_free(&tracer->stretches);
  table_free(&tracer->configurations);
  table_free(&tracer->agreements);
  VECTOR_FREE(tracer->pending);
  if (tracer->arena)
    arena_free(tracer->arena);
  free(tracer->arena);
}
