/* Proves a pair of recursive functions as a chain of ordinary pairs:

     before  <=  its normal form  =  its fold  <=  the fold of after  =  its normal form  <=  after

   The kernel proves each <=, and each = is the rule of folding.c. The calls that are not folded are
   events on both sides. */
#include "checker/recursion/folding.h"

#include "checker/program/link.h"
#include "checker/prove/prove.h"
#include "checker/refute/refute.h"
#include "lctrs-core/theory/theory.h"

#include <string.h>

/* Which last calls of a side are folded. */
typedef enum { FOLD_NONE, FOLD_LOST, FOLD_ALL } Choice;

enum { REFUTED_DEPTH = 4 };

static Verdict verdict_of(const json_t *outcome) {
  return verdict_named(json_field(outcome, "verdict"));
}

static json_t *pair_of(const Problem *problem, Term *before, Term *after) {
  json_t *request = json_copy((json_t *)problem->request);
  json_object_update_new(request,
                         json_pack("{s:o,s:o,s:{},s:b}", "before", code_text(before), "after",
                                   code_text(after), "bodies", "refutable", false));
  return request;
}

/* Attempts are not exported. Takes the request, which becomes a step. */
static json_t *attempt(Chain *chain, json_t *request) {
  Checker *checker = chain->problem->checker;
  const char *folder = checker->export_folder;
  checker->export_folder = NULL;
  json_t *outcome = terms_failed(checker->terms)
                        ? verdict_outcome(VERDICT_UNKNOWN, checker->terms->failure)
                        : prove_pair(checker, request);
  checker->export_folder = folder;
  json_array_append_new(chain->steps, request);
  return outcome;
}

static void retract(Chain *chain, size_t kept) {
  while (json_array_size(chain->steps) > kept)
    json_array_remove(chain->steps, kept);
}

/* A step towards `after` may leave it open that `after` is defined. */
static bool lemma(Chain *chain, Term *before, Term *after, bool *is_open) {
  size_t kept = json_array_size(chain->steps);
  json_t *request = pair_of(chain->problem, before, after);
  char *pass = concat(json_field(request, "pass"), "-lemma", NULL);
  json_object_set_new(request, "pass", json_text(pass));
  json_object_del(request, "thorough");
  free(pass);
  json_t *outcome = attempt(chain, request);
  bool is_partial = is_open && verdict_of(outcome) == VERDICT_PARTIAL;
  bool holds = is_partial || verdict_of(outcome) == VERDICT_PROVED;
  json_decref(outcome);
  if (is_partial)
    *is_open = true;
  if (!holds)
    retract(chain, kept);
  return holds;
}

bool recursion_lemma(Chain *chain, Term *before, Term *after) {
  return lemma(chain, before, after, NULL);
}

/* The fold, or NULL if the function is not proved to do what its normal form does. */
static Term *folded(Chain *chain, const Recursion *recursion, int side, bool *is_open) {
  if (!recursion->calls.count)
    return recursion->program;
  Term *normal = folding_normal_form(recursion, FORM_WRAPPING);
  bool holds = side == LEFT ? lemma(chain, recursion->program, normal, NULL)
                            : lemma(chain, normal, recursion->program, is_open);
  return holds ? folding_fold(recursion, FORM_WRAPPING, side == RIGHT) : NULL;
}

static bool reaches(const Problem *problem, const json_t *object, const char *field,
                    const char *callee, json_t *seen) {
  Term *program = problem_term(problem, object, field, SORT_MAP);
  TermVector calls = {0};
  bool found = false;
  if (program)
    code_collect(program, "call", &calls);
  VECTOR_EACH (call, calls) {
    const char *target = (*call)->args[CODE_TARGET]->name;
    const json_t *body = json_object_get(json_object_get(problem->request, "bodies"), target);
    bool is_new = body && !json_object_get(seen, target);
    json_object_set_new(seen, target, json_true());
    found = found || code_calls(*call, callee) ||
            (is_new && reaches(problem, body, "program", callee, seen));
  }
  VECTOR_FREE(calls);
  return found;
}

static bool side_reaches(const Problem *problem, int side, const char *callee) {
  json_t *seen = json_object();
  bool found = reaches(problem, problem->request, side == LEFT ? "before" : "after", callee, seen);
  json_decref(seen);
  return found;
}

/* A helper can take the place of its calls once it is a loop. False if one that recurs is not. */
static bool fold_helper(Chain *chain, const char *name, json_t *body, bool *is_open) {
  const Problem *problem = chain->problem;
  json_t *names = json_pack("[s]", name);
  json_t *request = json_copy((json_t *)problem->request);
  Problem own = {.checker = problem->checker, .request = request};
  Chain steps = {&own, chain->steps};
  Recursion recursion = {.problem = &own,
                         .program = problem_term(problem, body, "program", SORT_MAP),
                         .context = problem_term(problem, request, "context", SORT_MAP),
                         .names = names,
                         .widths = json_object_get(body, "widths")};
  json_object_set_new(request, "parameters", link_parameters(recursion.widths));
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
    json_object_set_new(body, "program", code_text(program));
  VECTOR_FREE(calls);
  VECTOR_FREE(recursion.calls);
  json_decref(request);
  json_decref(names);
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

static Recursion chosen(const Recursion *sides, int side, Choice choice) {
  Recursion recursion = sides[side];
  recursion.calls = (__typeof__(recursion.calls)){0};
  VECTOR_EACH (last, sides[side].calls)
    if (choice == FOLD_ALL || (choice == FOLD_LOST && calls_in(&sides[!side], last->block) <
                                                          calls_in(&sides[side], last->block)))
      VECTOR_PUSH(recursion.calls, *last);
  return recursion;
}

/* The search takes equal names for a hint, which between two sources they are not. */
static Term *estranged(Terms *terms, Term *program) {
  TermVector blocks = code_blocks(program);
  Term *renamed = terms->empty_map;
  VECTOR_EACH (entry, blocks)
    renamed = map_update(terms, renamed, code_renamed(terms, (*entry)->args[0], "b", "_new"),
                         code_renamed(terms, (*entry)->args[1], "bx", "_new"));
  VECTOR_FREE(blocks);
  return renamed;
}

/* The left side's accumulators wrap around, unless they are proved to have room. */
static json_t *try_choices(Chain *chain, const Recursion *sides, bool *is_open) {
  size_t kept = json_array_size(chain->steps);
  bool is_exact = growth_prove(&sides[LEFT], chain);
  if (!is_exact)
    retract(chain, kept);
  Term *left = is_exact ? folding_fold(&sides[LEFT], FORM_EXACT, false)
                        : folded(chain, &sides[LEFT], LEFT, is_open);
  Term *right = left ? folded(chain, &sides[RIGHT], RIGHT, is_open) : NULL;
  if (right && problem_is_thorough(chain->problem) &&
      !sides[LEFT].calls.count != !sides[RIGHT].calls.count)
    right = estranged(chain->problem->checker->terms, right);
  return right
             ? attempt(chain, pair_of(chain->problem, left, right))
             : verdict_outcome(VERDICT_UNKNOWN, "what follows a recursive call is not understood");
}

/* Tries first to give the two sides as many loops. An `unknown` is that of the first fold. */
static json_t *search(Chain *chain, const Recursion *sides, bool *is_open) {
  static const Choice orders[][4][SIDES] = {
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
  const Choice(*order)[SIDES] =
      orders[loops[LEFT] < loops[RIGHT] ? 1 : 2 * (loops[LEFT] > loops[RIGHT])];
  unsigned counts[ARRAY_SIZE(*orders)][SIDES];
  size_t kept = json_array_size(chain->steps);
  json_t *best = NULL;
  json_t *best_steps = NULL;
  bool is_folded = false;
  for (size_t i = 0; i < ARRAY_SIZE(*orders) && (!best || verdict_of(best) == VERDICT_UNKNOWN);
       i++) {
    Recursion parts[SIDES];
    for (int side = LEFT; side < SIDES; side++) {
      parts[side] = chosen(sides, side, order[i][side]);
      counts[i][side] = parts[side].calls.count;
    }
    bool is_new = true;
    for (size_t j = 0; j < i; j++)
      is_new &= memcmp(counts[i], counts[j], sizeof *counts) != 0;
    bool opens = false;
    if (is_new)
      retract(chain, kept);
    json_t *outcome = is_new ? try_choices(chain, parts, &opens) : NULL;
    bool is_first = !best || (!is_folded && counts[i][LEFT] + counts[i][RIGHT] > 0);
    is_folded |= counts[i][LEFT] + counts[i][RIGHT] > 0;
    if (outcome && (is_first || verdict_of(outcome) != VERDICT_UNKNOWN)) {
      json_decref(best);
      json_decref(best_steps);
      best = json_incref(outcome);
      best_steps = json_copy(chain->steps);
      *is_open |= opens && verdict_of(outcome) != VERDICT_UNKNOWN;
    }
    json_decref(outcome);
    for (int side = LEFT; side < SIDES; side++)
      VECTOR_FREE(parts[side].calls);
  }
  json_decref(chain->steps);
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

/* Takes an outcome, and gives a better one if the only side that recurs is a loop that counts up.
   The first `kept` steps are about helpers. */
static json_t *climb(Chain *chain, const Recursion *sides, size_t kept, json_t *outcome) {
  int side = recurs(&sides[LEFT]) ? LEFT : RIGHT;
  if (verdict_of(outcome) == VERDICT_PROVED || recurs(&sides[!side]) ||
      !problem_is_thorough(chain->problem))
    return outcome;
  Chain own = {chain->problem, json_copy(chain->steps)};
  retract(&own, kept);
  TermVector loops = climbing_loops(&sides[side], &own, side);
  for (unsigned i = 0; i < loops.count && verdict_of(outcome) != VERDICT_PROVED; i++) {
    Term *programs[SIDES] = {sides[LEFT].program, sides[RIGHT].program};
    programs[side] = loops.items[i];
    json_t *other = attempt(&own, pair_of(own.problem, programs[LEFT], programs[RIGHT]));
    if (verdict_of(other) < verdict_of(outcome) ||
        (i == 0 && verdict_of(outcome) == VERDICT_UNKNOWN)) {
      json_decref(outcome);
      json_decref(chain->steps);
      outcome = json_incref(other);
      chain->steps = json_copy(own.steps);
    }
    json_decref(other);
    retract(&own, json_array_size(own.steps) - 1);
  }
  VECTOR_FREE(loops);
  json_decref(own.steps);
  return outcome;
}

static json_t *prove(Chain *chain, json_t *bodies) {
  const Problem *problem = chain->problem;
  const json_t *request = problem->request;
  json_t *helpers = json_copy(bodies);
  const char *name = NULL;
  json_t *body = NULL;
  bool is_open = false;
  json_object_foreach (helpers, name, body) {
    if (!fold_helper(chain, name, body, &is_open))
      json_object_del(bodies, name);
  }
  json_decref(helpers);
  json_t *widths = link_widths(request);
  Recursion sides[SIDES] = {0};
  for (int side = LEFT; side < SIDES; side++) {
    Term *program = problem_term(problem, request, side == LEFT ? "before" : "after", SORT_MAP);
    sides[side] = (Recursion){.problem = problem,
                              .program = program ? expand_calls(problem, RIGHT, program) : NULL,
                              .context = problem_term(problem, request, "context", SORT_MAP),
                              .names = json_object_get(request, "self"),
                              .widths = widths};
    if (sides[side].program && sides[side].context) {
      last_calls_find(&sides[side]);
      folding_screen(&sides[side]);
    }
  }
  size_t kept = json_array_size(chain->steps);
  json_t *outcome = sides[LEFT].program && sides[RIGHT].program && sides[LEFT].context
                        ? climb(chain, sides, kept, search(chain, sides, &is_open))
                        : verdict_outcome(VERDICT_UNKNOWN, "a call does not match its callee");
  if (is_open && verdict_of(outcome) == VERDICT_PROVED)
    json_object_update_new(outcome, json_pack("{s:s,s:s,s:[s]}", "verdict", "partial", "reason",
                                              "new-ub", "open", "signed overflow"));
  for (int side = LEFT; side < SIDES; side++)
    VECTOR_FREE(sides[side].calls);
  json_decref(widths);
  return outcome;
}

static bool calls_itself(const Problem *problem) {
  Recursion recursion = {.names = json_object_get(problem->request, "self")};
  bool found = false;
  for (int side = LEFT; side < SIDES; side++) {
    recursion.program =
        problem_term(problem, problem->request, side == LEFT ? "before" : "after", SORT_MAP);
    found = found || !recursion.program || recurs(&recursion);
  }
  return found;
}

/* Runs both sides with real frames. The addresses of locals then differ with the depth, which is no
   fault, so a pair that shows them is left alone. If the last step is a pair of loops, it is far
   cheaper to search. */
static json_t *refute(const Chain *chain, const json_t *request, json_t *outcome) {
  Checker *checker = chain->problem->checker;
  Link link = {0};
  if (verdict_of(outcome) != VERDICT_PROVED &&
      json_is_true(json_object_get(request, "refutable")) && !terms_failed(checker->terms) &&
      link_start(&link, checker, request, NULL) && !link.regions) {
    Problem loops = {.checker = checker,
                     .request = json_array_get(chain->steps, json_array_size(chain->steps) - 1)};
    bool has_loops = loops.request && !problem_read(&loops) && !calls_itself(&loops);
    for (int side = LEFT; side < SIDES; side++)
      for (unsigned depth = REFUTED_DEPTH; depth > 0 && !link.problem.orders[side]; depth--)
        link.problem.orders[side] = link_order(&link, side, depth, false, LINK_MAX_POINTS);
    outcome = refute_by_proxy(&link.problem, link_language(checker, "Frames", 0),
                              has_loops ? &loops : NULL, outcome);
    VECTOR_FREE(loops.arguments);
  }
  link_free(&link);
  return outcome;
}

/* The proof gets an effort of its own. */
static json_t *decide(Checker *checker, const json_t *request, unsigned effort, bool refutes) {
  json_t *copy = json_deep_copy(request);
  json_t *bodies = json_object_get(copy, "bodies");
  const json_t *names = json_object_get(request, "self");
  /* Its own body is what is in question, so it cannot stand for its calls. */
  for (size_t i = 0; i < json_array_size(names); i++)
    json_object_del(bodies, json_string_value(json_array_get(names, i)));
  Problem problem = {.checker = checker, .request = copy};
  Chain chain = {&problem, json_array()};
  unsigned usual = checker->effort;
  checker->effort = effort;
  json_t *outcome = prove(&chain, bodies);
  checker->effort = usual;
  outcome = refutes ? refute(&chain, request, outcome) : outcome;
  checker->effort = effort;
  for (size_t i = 0; i < json_array_size(chain.steps) && checker->export_folder; i++)
    json_decref(prove_pair(checker, json_array_get(chain.steps, i)));
  checker->effort = usual;
  json_decref(chain.steps);
  json_decref(copy);
  return outcome;
}

/* Most of the choices are wrong and use up their budgets, so all are first tried on small ones. */
json_t *recursion_decide(Checker *checker, const json_t *request) {
  json_t *first = decide(checker, request, 1, true);
  Verdict verdict = verdict_of(first);
  if (checker->effort == 1 || (verdict != VERDICT_UNKNOWN && verdict != VERDICT_PARTIAL))
    return first;
  json_t *second = decide(checker, request, checker->effort, false);
  bool is_better = verdict_of(second) < verdict;
  json_decref(is_better ? first : second);
  return is_better ? second : first;
}
