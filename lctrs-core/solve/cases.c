/* Two merged values mostly differ only in how their choices are nested. A coarse check sees through
   that. Each case that it leaves open is proved apart, with its choices made, and then ruled out.
 */
#include "lctrs-core/solve/trial.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/memory.h"

#include <string.h>

enum { MAX_CASES = 24, COARSE_UNITS = 200000, INNER_DEPTH = 3 };

static bool relates_memories(const Term *goal) {
  return (goal->op == OP_EQUAL || goal->op == OP_AGREE || goal->op == OP_LAXER) &&
         goal->args[0]->sort->kind == SORT_MEMORY && goal->args[1]->sort->kind == SORT_MEMORY;
}

bool cases_apply(const Term *goal) {
  return relates_memories(goal) || (goal->op == OP_EQUAL && goal->args[0]->width &&
                                    (goal->args[0]->op == OP_ITE || goal->args[1]->op == OP_ITE));
}

/* A case: the choices that the solver's model makes. */
typedef struct {
  Solver *solver;
  Slice slice;
  const Path *path;
  Term *choices; /* Abstracted. */
} Choice;

/* Returns 1 or 2, the branch taken, or 0 if the condition is outside the slice. */
static int choose(Choice *choice, Term *condition) {
  Terms *terms = choice->solver->terms;
  const Term *truth = table_get(&choice->slice.truths, condition, NULL);
  Term *image = table_get(&choice->slice.images, condition, NULL);
  if (!truth && image && (truth = solver_value(choice->solver, image))) {
    choice->choices = logic_and(terms, choice->choices, logic_equal(terms, image, (Term *)truth));
    choice->path = path_extend(terms, choice->path, logic_equal(terms, condition, (Term *)truth));
  }
  return !truth ? 0 : truth->value ? 1 : 2;
}

static Term *resolve(Choice *choice, Term *term) {
  for (int branch = 0; term->op == OP_ITE && (branch = choose(choice, term->args[0]));)
    term = term->args[branch];
  return term;
}

/* Choices just under the top are put on the path, where slices take them into account. */
static void resolve_within(Choice *choice, Term *term, int depth) {
  term = resolve(choice, term);
  for (unsigned i = 0; depth > 0 && term->op != OP_LOAD && i < term->arity; i++)
    if (term->args[i]->width)
      resolve_within(choice, term->args[i], depth - 1);
}

static bool end_alike(const Term *a, const Term *b) {
  return a != b && a->op == b->op && (a->op == OP_WRITE || a->op == OP_SPLICE) &&
         memcmp(a->args + 1, b->args + 1, (a->arity - 1) * sizeof(Term *)) == 0;
}

/* Resolves the choices along a memory's writes, as far as the slice goes. */
static Term *resolve_memory(Choice *choice, Term *memory) {
  memory = resolve(choice, memory);
  if ((memory->op != OP_WRITE && memory->op != OP_SPLICE) ||
      !table_get(&choice->slice.images, memory_shape(choice->solver->terms, memory->args[0]), NULL))
    return memory;
  Term *args[MEMORY_FROM + 1];
  memcpy(args, memory->args, memory->arity * sizeof(Term *));
  args[MEMORY_BELOW] = resolve_memory(choice, args[MEMORY_BELOW]);
  args[MEMORY_VALUE] = resolve(choice, args[MEMORY_VALUE]);
  return rewrite_rebuild(choice->solver->terms, memory, args);
}

static bool prove_memories(Facts *facts, const Path *path, Term *goal, Trial most) {
  Terms *terms = facts->solver->terms;
  Term *shapes[] = {memory_shape(terms, goal->args[0]), memory_shape(terms, goal->args[1])};
  Term *args[] = {goal->args[0], goal->args[1], goal->args[goal->arity - 1]};
  while (end_alike(args[0], args[1])) {
    args[0] = args[0]->args[MEMORY_BELOW];
    args[1] = args[1]->args[MEMORY_BELOW];
  }
  Term *below = rewrite_rebuild(terms, goal, args);
  return trial_prove(facts, path, aim_at(facts, path, below), TRY_GLANCE,
                     below == goal ? most : TRY_GLANCE) ||
         (below != goal && trial_prove(facts, path, aim_at(facts, path, goal), TRY_GLANCE, most)) ||
         trial_prove(facts, path,
                     (Aim){logic_equal(terms, shapes[0], shapes[1]), {shapes[0], shapes[1]}},
                     TRY_NEARBY, TRY_NEARBY);
}

static bool prove_case(Facts *facts, Choice *choice, Term *goal, Trial most) {
  Terms *terms = choice->solver->terms;
  Term *args[] = {goal->args[0], goal->args[1], goal->args[goal->arity - 1]};
  for (int side = 0; side < 2; side++) {
    args[side] = (relates_memories(goal) ? resolve_memory : resolve)(choice, args[side]);
    if (args[side]->width)
      resolve_within(choice, args[side], INNER_DEPTH);
  }
  goal = rewrite_rebuild(terms, goal, args);
  const Path *path = choice->path;
  if (!path || facts_contain(facts, path, goal))
    return true;
  if (relates_memories(goal)
          ? prove_memories(facts, path, goal, most)
          : trial_prove(facts, path, aim_at(facts, path, goal), TRY_GLANCE, most))
    return true;
  return goal != terms->no && choice->choices != terms->yes &&
         trial_prove(facts, path, (Aim){.goal = terms->no}, TRY_NEARBY, TRY_NEARBY);
}

bool cases_prove(Facts *facts, const Path *path, Term *goal, Trial most) {
  Solver *solver = facts->solver;
  Terms *terms = solver->terms;
  Aim aim = {.parts = {goal->args[0], goal->args[1]}};
  for (int side = 0; side < 2 && relates_memories(goal); side++)
    aim.parts[side] = memory_shape(terms, aim.parts[side]);
  aim.goal = logic_equal(terms, aim.parts[0], aim.parts[1]);
  Choice choice = {.solver = solver};
  Term *open = trial_formula(facts, path, aim, TRY_COARSELY, &choice.slice);
  SmtAnswer answer = SMT_UNDECIDED;
  for (unsigned cases = 0; cases < MAX_CASES * facts->effort; cases++) {
    answer = solver_check_coarsely(solver, open, (uint64_t)COARSE_UNITS * facts->effort, true);
    choice.path = path;
    choice.choices = terms->yes;
    if (answer != SMT_SATISFIABLE || !prove_case(facts, &choice, goal, most))
      break;
    open = logic_and(terms, open, logic_not(terms, choice.choices));
  }
  slice_free(&choice.slice);
  return answer == SMT_UNSATISFIABLE;
}
