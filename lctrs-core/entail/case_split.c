/* Two merged values mostly differ only in how their choices are nested. A coarse check sees through
   that. Each case that it leaves open is proved apart, with its choices made, and then ruled out.
 */
#include "lctrs-core/entail/refine_abstraction.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

#include <string.h>

static bool relates_memories(const Term *goal) {
  return (goal->op == OP_EQUAL || goal->op == OP_AGREE || goal->op == OP_LAXER) &&
         goal->args[0]->sort->kind == SORT_MEMORY && goal->args[1]->sort->kind == SORT_MEMORY;
}

static bool has_choice(const Term *term, int depth) {
  for (unsigned i = 0;
       depth > 0 && (term->op == OP_ADD || term->op == OP_MULTIPLY) && i < term->arity; i++)
    if (has_choice(term->args[i], depth - 1))
      return true;
  return term->op == OP_ITE;
}

bool case_split_apply(const Term *goal) {
  return relates_memories(goal) || (goal->op == OP_EQUAL && goal->args[0]->width &&
                                    (has_choice(goal->args[0], 2) || has_choice(goal->args[1], 2)));
}

/* A case: the choices that the solver's model makes. */
typedef struct {
  Solver *solver;
  Abstraction abstraction;
  const Path *path;
  Term *choices; /* Abstracted. */
} Choice;

/* Returns 1 or 2, the branch taken, or 0 if the condition is outside the abstraction. */
static int choose(Choice *choice, Term *condition) {
  Terms *terms = choice->solver->terms;
  const Term *truth = table_get(&choice->abstraction.truths, condition, NULL);
  Term *image = table_get(&choice->abstraction.images, condition, NULL);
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

/* Choices just under the top are put on the path, where abstractions take them into account. */
static void resolve_within(Choice *choice, Term *term, int depth) {
  term = resolve(choice, term);
  for (unsigned i = 0; depth > 0 && term->op != OP_LOAD && i < term->arity; i++)
    if (term->args[i]->width)
      resolve_within(choice, term->args[i], depth - 1);
}

/* Resolves the choices along a memory's writes, as far as the abstraction goes. */
static Term *resolve_memory(Choice *choice, Term *memory) {
  memory = resolve(choice, memory);
  if ((memory->op != OP_WRITE && memory->op != OP_SPLICE) ||
      !table_get(&choice->abstraction.images, memory_shape(choice->solver->terms, memory->args[0]),
                 NULL))
    return memory;
  Term *args[MEMORY_FROM + 1];
  memcpy(args, memory->args, memory->arity * sizeof(Term *));
  args[MEMORY_BELOW] = resolve_memory(choice, args[MEMORY_BELOW]);
  args[MEMORY_VALUE] = resolve(choice, args[MEMORY_VALUE]);
  return rewrite_rebuild(choice->solver->terms, memory, args);
}

/* The memory from which both come by a few writes, or NULL. */
static Term *common_base(Term *a, Term *b) {
  for (int i = 0; i < SPLIT_WRITES; i++, a = a->args[MEMORY_BELOW]) {
    Term *other = b;
    for (int j = 0; j < SPLIT_WRITES && other != a && other->op == OP_WRITE; j++)
      other = other->args[MEMORY_BELOW];
    if (other == a)
      return a;
    if (a->op != OP_WRITE)
      break;
  }
  return NULL;
}

/* Such memories are equal exactly when they are so at each place that was written. */
static bool equal_where_written(Context *facts, const Path *path, Term *const *memories,
                                const Term *base, AbstractionLevel most) {
  Terms *terms = facts->solver->terms;
  Term *all = terms->yes;
  for (int side = 0; side < 2; side++)
    for (const Term *write = memories[side]; write != base; write = write->args[MEMORY_BELOW]) {
      Term *address = write->args[MEMORY_ADDRESS];
      unsigned size = write->args[MEMORY_VALUE]->width / 8;
      all = logic_and(terms, all,
                      logic_equal(terms, memory_load(terms, memories[0], address, size),
                                  memory_load(terms, memories[1], address, size)));
    }
  return context_entail(facts, path, all, most);
}

static bool prove_written(Context *facts, const Path *path, Term *goal, AbstractionLevel most) {
  const Term *base = goal->op == OP_LAXER ? NULL : common_base(goal->args[0], goal->args[1]);
  return base ? equal_where_written(facts, path, goal->args, base, most)
              : level_prove(facts, path, skolemize(facts, path, goal), TRY_GLANCE, most);
}

static bool write_alike(Context *facts, const Path *path, const Term *a, const Term *b,
                        AbstractionLevel most) {
  Terms *terms = facts->solver->terms;
  bool alike = a != b && a->op == b->op && (a->op == OP_WRITE || a->op == OP_SPLICE) &&
               a->args[MEMORY_READERS] == b->args[MEMORY_READERS];
  for (unsigned i = 1; alike && i < a->arity; i++)
    alike = term_same_sort(a->args[i], b->args[i]) &&
            context_entail(facts, path, logic_equal(terms, a->args[i], b->args[i]), most);
  return alike;
}

/* Writes that both memories end with can be left out, though they may hide a difference. */
static bool prove_memories(Context *facts, const Path *path, Term *goal, AbstractionLevel most) {
  Terms *terms = facts->solver->terms;
  Term *args[] = {goal->args[0], goal->args[1], goal->args[goal->arity - 1]};
  while (write_alike(facts, path, args[0], args[1], most < TRY_NEARBY ? most : TRY_NEARBY)) {
    args[0] = args[0]->args[MEMORY_BELOW];
    args[1] = args[1]->args[MEMORY_BELOW];
  }
  Term *below = rewrite_rebuild(terms, goal, args);
  return below == terms->yes ||
         (below != goal && below->op == goal->op &&
          prove_written(facts, path, below, TRY_GLANCE)) ||
         prove_written(facts, path, goal, most);
}

static bool prove_case(Context *facts, Choice *choice, Term *goal, AbstractionLevel most) {
  Terms *terms = choice->solver->terms;
  Term *args[] = {goal->args[0], goal->args[1], goal->args[goal->arity - 1]};
  for (int side = 0; side < 2; side++) {
    args[side] = (relates_memories(goal) ? resolve_memory : resolve)(choice, args[side]);
    if (args[side]->width)
      resolve_within(choice, args[side], SPLIT_DEPTH);
  }
  goal = rewrite_rebuild(terms, goal, args);
  const Path *path = choice->path;
  if (!path || context_contain(facts, path, goal))
    return true;
  if (relates_memories(goal) ? prove_memories(facts, path, goal, most)
                             : entail_directly(facts, path, goal, most))
    return true;
  return most > TRY_NEARBY && goal != terms->no && choice->choices != terms->yes &&
         level_prove(facts, path, (Skolemized){.goal = terms->no}, TRY_NEARBY, TRY_NEARBY);
}

bool case_split_prove(Context *facts, const Path *path, Term *goal, AbstractionLevel most) {
  Solver *solver = facts->solver;
  Terms *terms = solver->terms;
  Skolemized skolemized = {.parts = {goal->args[0], goal->args[1]}};
  for (int side = 0; side < 2 && relates_memories(goal); side++)
    skolemized.parts[side] = memory_shape(terms, skolemized.parts[side]);
  skolemized.goal = logic_equal(terms, skolemized.parts[0], skolemized.parts[1]);
  Choice choice = {.solver = solver};
  Term *open = level_formula(facts, path, skolemized, TRY_COARSELY, &choice.abstraction);
  SmtAnswer answer = SMT_UNDECIDED;
  for (unsigned cases = 0; cases < SPLIT_CASES * facts->effort; cases++) {
    answer = solver_check_coarsely(solver, open, (uint64_t)SPLIT_UNITS * facts->effort, true);
    choice.path = path;
    choice.choices = terms->yes;
    if (answer != SMT_SATISFIABLE || !prove_case(facts, &choice, goal, most))
      break;
    open = logic_and(terms, open, logic_not(terms, choice.choices));
  }
  abstraction_free(&choice.abstraction);
  return answer == SMT_UNSATISFIABLE;
}
