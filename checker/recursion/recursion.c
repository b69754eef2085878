/* Proves a pair of recursive functions as a chain of ordinary pairs:

     before  <=  its normal form  =  its fold  <=  the fold of after  =  its normal form  <=  after

   The kernel proves each <=, and each = is the rule of folding.c. The calls that are not folded are
   events on both sides. */
#include "checker/recursion/recursion.h"

#include "checker/program/inline.h"
#include "checker/program/link.h"
#include "checker/program/read.h"
#include "checker/prove/prove.h"
#include "checker/refute/refute.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <assert.h>
#include <string.h>

/* Which last calls of a side are folded. */
typedef enum { FOLD_NONE, FOLD_LOST, FOLD_ALL } Selection;

static Pair pair_of(const Problem *problem, Term *before, Term *after) {
  Pair pair = *problem->pair;
  pair.sides[LEFT].blocks = code_text(problem, before);
  pair.sides[RIGHT].blocks = code_text(problem, after);
  pair.bodies.count = 0;
  pair.is_refutable = false;
  return pair;
}

/* The pair becomes a step. Attempts are not exported. */
static Outcome attempt(Chain *chain, Pair pair, DerivedRules rules) {
  Checker *checker = chain->problem->checker;
  const char *folder = checker->export_folder;
  checker->export_folder = NULL;
  Outcome outcome = terms_failed(checker->terms)
                        ? checker_outcome(checker, REASON_NO_PROOF, checker->terms->failure)
                        : prove_pair(checker, &pair);
  checker->export_folder = folder;
  assert(!outcome.counterexample); /* One of a step would say nothing about the function. */
  ChainStep step = {pair, rules | outcome.rules, chain->steps};
  chain->steps = arena_copy(&checker->arena, &step, sizeof step);
  return outcome;
}

/* A step towards `after` may leave it open that `after` is defined. */
static bool lemma(Chain *chain, DerivedRule rule, Term *before, Term *after, bool *is_open) {
  const ChainStep *kept = chain->steps;
  Pair pair = pair_of(chain->problem, before, after);
  pair.pass = checker_take(chain->problem->checker, concat(pair.pass, "-lemma", NULL));
  pair.is_thorough = false;
  Outcome outcome = attempt(chain, pair, rule);
  bool is_partial = is_open && outcome_verdict(outcome) == VERDICT_PARTIAL;
  bool holds = is_partial || outcome_is_proved(outcome);
  if (is_partial)
    *is_open = true;
  if (!holds)
    chain->steps = kept;
  return holds;
}

bool recursion_lemma(Chain *chain, DerivedRule rule, Term *before, Term *after) {
  return lemma(chain, rule, before, after, NULL);
}

/* The fold, or NULL if the function is not proved to do what its normal form does. */
static Term *folded(Chain *chain, const Recursion *recursion, int side, bool *is_open) {
  if (!recursion->calls.count)
    return recursion->program;
  Term *normal = folding_normal_form(recursion, ARITHMETIC_WRAPPING);
  bool holds = side == LEFT ? lemma(chain, DERIVED_FOLD, recursion->program, normal, NULL)
                            : lemma(chain, DERIVED_FOLD, normal, recursion->program, is_open);
  return holds ? folding_fold(recursion, ARITHMETIC_WRAPPING, side == RIGHT) : NULL;
}

static bool reaches(const Problem *problem, Term *program, const char *callee, Table *seen) {
  TermVector calls = {0};
  bool found = false;
  if (program)
    code_collect(program, "call", &calls);
  VECTOR_EACH (call, calls) {
    const Body *body = pair_body(problem->pair, (*call)->args[CODE_TARGET]->name);
    bool is_new = body && !table_get(seen, body, NULL);
    table_put(seen, body, NULL, body);
    found = found || code_calls(*call, callee) ||
            (is_new && reaches(problem, problem_term(problem, "program", body->blocks, SORT_MAP),
                               callee, seen));
  }
  VECTOR_FREE(calls);
  return found;
}

static bool side_reaches(const Problem *problem, int side, const char *callee) {
  Table seen = {0};
  bool found = reaches(problem, problem_blocks(problem, side), callee, &seen);
  table_free(&seen);
  return found;
}

static Term *context_of(const Problem *problem, int side) {
  return problem_term(problem, "context", problem->pair->sides[side].context, SORT_MAP);
}

/* A helper can take the place of its calls once it is a loop. False if one that recurs is not. */
static bool fold_helper(Chain *chain, Body *body, bool *is_open) {
  const Problem *problem = chain->problem;
  const char *name = body->name;
  Pair pair = *problem->pair;
  pair.parameters = body->parameters;
  Problem own = {.checker = problem->checker, .pair = &pair};
  Chain steps = {&own, chain->steps};
  Recursion recursion = {.problem = &own,
                         .program = problem_term(problem, "program", body->blocks, SORT_MAP),
                         .context = context_of(problem, LEFT),
                         .names = {&name, 1}};
  Term *program = recursion.context ? recursion.program : NULL;
  if (program) {
    last_calls_find(&recursion);
    folding_screen(&recursion);
  }
  for (int side = LEFT; side < SIDES && program && recursion.calls.count; side++)
    if (side_reaches(problem, side, name))
      program = folded(&steps, &recursion, side, is_open);
  TermVector calls = {0};
  if (program)
    code_collect(program, "call", &calls);
  VECTOR_EACH (call, calls)
    program = code_calls(*call, name) ? NULL : program;
  if (program && recursion.calls.count)
    body->blocks = code_text(problem, program);
  VECTOR_FREE(calls);
  VECTOR_FREE(recursion.calls);
  chain->steps = steps.steps;
  return program != NULL;
}

static unsigned calls_in(const Recursion *recursion, const Term *name) {
  const Term *block = map_find(recursion->program, name);
  unsigned count = 0;
  if (block)
    CODE_EACH (code, block->args[CODE_STATEMENTS])
      count += last_calls_is_recursive(recursion, code->args[0]);
  return count;
}

static Recursion chosen(const Recursion *sides, int side, Selection choice) {
  Recursion recursion = sides[side];
  recursion.calls = (__typeof__(recursion.calls)){0};
  VECTOR_EACH (last, sides[side].calls)
    if (choice == FOLD_ALL || (choice == FOLD_LOST && calls_in(&sides[!side], last->block) <
                                                          calls_in(&sides[side], last->block)))
      VECTOR_PUSH(recursion.calls, *last);
  return recursion;
}

/* The search takes equal names for a hint, which between two sources they are not. */
static Term *renamed_apart(Terms *terms, Term *program) {
  TermVector blocks = code_blocks(program);
  Term *renamed = terms->empty_map;
  VECTOR_EACH (entry, blocks)
    renamed =
        map_update(terms, renamed, code_renamed(terms, (*entry)->args[0], LOCAL_BLOCK, "_new"),
                   code_renamed(terms, (*entry)->args[1], LOCAL_BLOCK | LOCAL_REGISTER, "_new"));
  VECTOR_FREE(blocks);
  return renamed;
}

/* The left side's accumulators wrap around, unless they are proved to have room. */
static Outcome try_choices(Chain *chain, const Recursion *sides, bool *is_open) {
  const ChainStep *kept = chain->steps;
  bool is_exact = growth_prove(&sides[LEFT], chain);
  if (!is_exact)
    chain->steps = kept;
  Term *left = is_exact ? folding_fold(&sides[LEFT], ARITHMETIC_EXACT, false)
                        : folded(chain, &sides[LEFT], LEFT, is_open);
  Term *right = left ? folded(chain, &sides[RIGHT], RIGHT, is_open) : NULL;
  if (right && chain->problem->pair->is_thorough &&
      !sides[LEFT].calls.count != !sides[RIGHT].calls.count)
    right = renamed_apart(chain->problem->checker->terms, right);
  return right ? attempt(chain, pair_of(chain->problem, left, right), 0)
               : (Outcome){.reason = REASON_NO_NORMAL_FORM};
}

/* Tries first to give the two sides as many loops. An `unknown` is that of the first fold. */
static Outcome search(Chain *chain, const Recursion *sides, bool *is_open) {
  static const Selection orders[][4][SIDES] = {
      {{FOLD_NONE, FOLD_NONE},
       {FOLD_ALL, FOLD_ALL},
       {FOLD_LOST, FOLD_NONE},
       {FOLD_NONE, FOLD_NONE}},
      {{FOLD_LOST, FOLD_NONE}, {FOLD_ALL, FOLD_NONE}, {FOLD_ALL, FOLD_ALL}, {FOLD_NONE, FOLD_NONE}},
      {{FOLD_NONE, FOLD_ALL},
       {FOLD_NONE, FOLD_LOST},
       {FOLD_ALL, FOLD_ALL},
       {FOLD_NONE, FOLD_NONE}}};
  unsigned loops[] = {code_loops(chain->problem, sides[LEFT].program),
                      code_loops(chain->problem, sides[RIGHT].program)};
  const Selection(*order)[SIDES] =
      orders[loops[LEFT] < loops[RIGHT] ? 1 : 2 * (loops[LEFT] > loops[RIGHT])];
  unsigned counts[ARRAY_SIZE(*orders)][SIDES];
  const ChainStep *kept = chain->steps;
  Outcome best = {0};
  const ChainStep *best_steps = kept;
  bool is_folded = false;
  for (size_t i = 0; i < ARRAY_SIZE(*orders) && outcome_verdict(best) == VERDICT_UNKNOWN; i++) {
    Recursion parts[SIDES];
    for (int side = LEFT; side < SIDES; side++) {
      parts[side] = chosen(sides, side, order[i][side]);
      counts[i][side] = parts[side].calls.count;
    }
    bool is_new = true;
    for (size_t j = 0; j < i; j++)
      is_new &= memcmp(counts[i], counts[j], sizeof *counts) != 0;
    bool is_first = i == 0 || (!is_folded && counts[i][LEFT] + counts[i][RIGHT] > 0);
    is_folded |= counts[i][LEFT] + counts[i][RIGHT] > 0;
    if (is_new) {
      bool opens = false;
      chain->steps = kept;
      Outcome outcome = try_choices(chain, parts, &opens);
      bool is_decided = outcome_verdict(outcome) != VERDICT_UNKNOWN;
      if (is_first || is_decided) {
        best = outcome;
        best_steps = chain->steps;
        *is_open |= opens && is_decided;
      }
    }
    for (int side = LEFT; side < SIDES; side++)
      VECTOR_FREE(parts[side].calls);
  }
  chain->steps = best_steps;
  return best;
}

static bool recurs(const Recursion *recursion) {
  TermVector blocks = code_blocks(recursion->program);
  unsigned count = 0;
  VECTOR_EACH (entry, blocks)
    count += calls_in(recursion, (*entry)->args[0]);
  VECTOR_FREE(blocks);
  return count > 0;
}

/* Gives a better outcome if the only side that recurs is a loop that counts up. The steps that are
   `kept` are about helpers. */
static Outcome climb(Chain *chain, const Recursion *sides, const ChainStep *kept, Outcome outcome) {
  int side = recurs(&sides[LEFT]) ? LEFT : RIGHT;
  if (outcome_is_proved(outcome) || recurs(&sides[!side]) || !chain->problem->pair->is_thorough)
    return outcome;
  Chain own = {chain->problem, kept};
  TermVector loops = climbing_loops(&sides[side], &own, side);
  for (unsigned i = 0; i < loops.count && !outcome_is_proved(outcome); i++) {
    Term *programs[SIDES] = {sides[LEFT].program, sides[RIGHT].program};
    programs[side] = loops.items[i];
    Outcome other = attempt(&own, pair_of(own.problem, programs[LEFT], programs[RIGHT]), 0);
    if (outcome_verdict(other) < outcome_verdict(outcome) ||
        (i == 0 && outcome_verdict(outcome) == VERDICT_UNKNOWN)) {
      outcome = other;
      chain->steps = own.steps;
    }
    own.steps = own.steps->earlier;
  }
  VECTOR_FREE(loops);
  return outcome;
}

/* Leaves the pair, which is the chain's, with the bodies that can take the place of their calls.
   The function's own is what is in question, so it is none of them. */
static void fold_helpers(Chain *chain, Pair *pair, bool *is_open) {
  Body *bodies = arena_new(&chain->problem->checker->arena, pair->bodies.count * sizeof *bodies);
  unsigned count = 0;
  VECTOR_EACH (body, pair->bodies)
    if (!names_contain(pair->self, body->name))
      bodies[count++] = *body;
  pair->bodies = (Bodies){bodies, count};
  for (unsigned i = 0; i < pair->bodies.count;)
    if (fold_helper(chain, &bodies[i], is_open))
      i++;
    else
      memmove(&bodies[i], &bodies[i + 1], (--pair->bodies.count - i) * sizeof *bodies);
}

static Outcome prove(Chain *chain, Pair *pair) {
  const Problem *problem = chain->problem;
  bool is_open = false;
  fold_helpers(chain, pair, &is_open);
  Recursion sides[SIDES] = {0};
  bool is_read = true;
  DerivedRules rules = DERIVED_INDUCTION;
  for (int side = LEFT; side < SIDES; side++) {
    Term *program = problem_blocks(problem, side);
    sides[side] = (Recursion){.problem = problem,
                              .program = program ? inline_calls(problem, RIGHT, program) : NULL,
                              .context = context_of(problem, side),
                              .names = pair->self};
    rules |= sides[side].program != program ? DERIVED_PASTE : 0;
    is_read = is_read && sides[side].program && sides[side].context;
    if (is_read) {
      last_calls_find(&sides[side]);
      folding_screen(&sides[side]);
    }
  }
  const ChainStep *kept = chain->steps;
  Outcome outcome = is_read ? climb(chain, sides, kept, search(chain, sides, &is_open))
                            : (Outcome){.reason = REASON_CALL_MISMATCH};
  if (is_open && outcome_is_proved(outcome))
    outcome = (Outcome){.reason = REASON_OPEN_CONDITION, .open_condition = "signed overflow"};
  for (const ChainStep *step = chain->steps; step; step = step->earlier)
    rules |= step->rules;
  outcome.rules = rules;
  for (int side = LEFT; side < SIDES; side++)
    VECTOR_FREE(sides[side].calls);
  return outcome;
}

static bool calls_itself(const Problem *problem) {
  Recursion recursion = {.names = problem->pair->self};
  bool found = false;
  for (int side = LEFT; side < SIDES; side++) {
    recursion.program = problem_blocks(problem, side);
    found = found || !recursion.program || recurs(&recursion);
  }
  return found;
}

/* Runs both sides with real frames. The addresses of locals then differ with the depth, which is no
   fault, so a pair that shows them is left alone. If the last step is a pair of loops, it is far
   cheaper to search. */
static Outcome refute(const Chain *chain, const Pair *pair, Outcome outcome) {
  Checker *checker = chain->problem->checker;
  Link link = {.source = pair};
  if (!outcome_is_proved(outcome) && pair->is_refutable && !terms_failed(checker->terms) &&
      link_start(&link, checker) && !link.regions) {
    Problem loops = {.checker = checker, .pair = chain->steps ? &chain->steps->pair : NULL};
    bool has_loops = loops.pair && read_problem(&loops, NULL) && !calls_itself(&loops);
    for (int side = LEFT; side < SIDES; side++)
      for (unsigned depth = REFUTED_DEPTH; depth > 0 && !link.problem.orders[side]; depth--)
        link.problem.orders[side] = link_order(&link, side, depth, false, LINK_POINTS);
    outcome = refute_by_proxy(&link.problem, link_language(checker, "Frames", 0),
                              has_loops ? &loops : NULL, outcome);
    VECTOR_FREE(loops.arguments);
  }
  link_free(&link);
  return outcome;
}

static void export_steps(Checker *checker, const ChainStep *last) {
  if (!last)
    return;
  export_steps(checker, last->earlier);
  prove_pair(checker, &last->pair);
}

/* The proof gets an effort of its own. */
static Outcome decide(Checker *checker, const Pair *pair, unsigned effort, bool refutes) {
  Pair copy = *pair;
  Problem problem = {.checker = checker, .pair = &copy};
  Chain chain = {&problem, NULL};
  unsigned usual = checker->effort;
  checker->effort = effort;
  Outcome outcome = prove(&chain, &copy);
  checker->effort = usual;
  outcome = refutes ? refute(&chain, pair, outcome) : outcome;
  checker->effort = effort;
  if (checker->export_folder)
    export_steps(checker, chain.steps);
  checker->effort = usual;
  return outcome;
}

/* Most of the choices are wrong and use up their budgets, so all are first tried on small ones. */
Outcome recursion_decide(Checker *checker, const Pair *pair) {
  Outcome first = decide(checker, pair, 1, true);
  if (checker->effort == 1 || !outcome_is_open(first))
    return first;
  Outcome second = decide(checker, pair, checker->effort, false);
  return outcome_verdict(second) < outcome_verdict(first) ? second : first;
}
