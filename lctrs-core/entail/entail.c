#include "lctrs-core/entail/refine_abstraction.h"

#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

/* If two applications of a symbol differ in one argument alone, an equation between those. */
static Term *inner_equation(Terms *terms, const Term *a, const Term *b) {
  Term *found = NULL;
  if (a->symbol != b->symbol || a->arity != b->arity || a->op == OP_VARIABLE || a->op == OP_MAP)
    return NULL;
  for (unsigned i = 0; i < a->arity; i++) {
    Term *x = a->args[i];
    Term *y = b->args[i];
    if (x == y)
      continue;
    if (found || !term_same_sort(x, y) || !(x->width || x->sort->kind == SORT_BOOL))
      return NULL;
    found = logic_equal(terms, x, y);
  }
  return found;
}

/* The solver would take apart an operation that both sides share, which for a division or a shift
   is most of the work. */
static bool by_congruence(Context *facts, const Path *path, const Term *goal,
                          AbstractionLevel most) {
  Terms *terms = facts->solver->terms;
  Term *inner = goal->op == OP_EQUAL ? inner_equation(terms, goal->args[0], goal->args[1]) : NULL;
  return inner && inner != goal && inner != terms->no &&
         context_entail(facts, path, inner, most < TRY_NEARBY ? most : TRY_NEARBY);
}

/* That a load misses the last write is a question about addresses alone. */
static bool past_a_write(Context *facts, const Path *path, const Term *goal,
                         AbstractionLevel most) {
  Terms *terms = facts->solver->terms;
  for (int side = 0; goal->op == OP_EQUAL && most >= TRY_NEARBY && side < 2; side++) {
    const Term *load = goal->args[side];
    const Term *other = goal->args[!side];
    if (load->op != OP_LOAD || load->args[0]->op != OP_WRITE ||
        (other->op == OP_LOAD && other->args[0] == load->args[0]))
      continue;
    Term *write = load->args[0];
    unsigned size = load->width / 8;
    Term *overlap = memory_contains(terms, write->args[MEMORY_ADDRESS],
                                    linear_offset(terms, memory_length(terms, write), size - 1),
                                    linear_offset(terms, load->args[1], size - 1));
    Term *rest =
        logic_equal(terms, memory_load(terms, write->args[MEMORY_BELOW], load->args[1], size),
                    goal->args[!side]);
    if (rest == terms->yes && context_entail(facts, path, logic_not(terms, overlap), TRY_NEARBY))
      return true;
  }
  return false;
}

bool entail_directly(Context *facts, const Path *path, Term *goal, AbstractionLevel most) {
  return by_congruence(facts, path, goal, most) || past_a_write(facts, path, goal, most) ||
         level_prove(facts, path, skolemize(facts, path, goal), TRY_GLANCE, most);
}

static Decided decide_goal(Context *facts, const Path *path, Term *goal, AbstractionLevel most) {
  Terms *terms = facts->solver->terms;
  if (goal->op == OP_EQUAL && goal->args[0]->sort->kind == SORT_MEMORY &&
      goal->args[1]->sort->kind == SORT_MEMORY)
    goal = theory_apply(terms, OP_AGREE, 3,
                        (Term *[]){goal->args[0], goal->args[1], skolem_arbitrary(terms, 64)});
  Decided answer =
      goal->op == OP_TYPED ? DECIDED_DOUBTFUL : context_decide(facts, path, goal, most);
  if (answer != DECIDED_VALID && (goal->op == OP_TYPED || goal->op == OP_LAXER))
    answer = context_decide(facts, path, skolemize(facts, path, goal).goal, most);
  return answer;
}

/* Whether a goal is small, has bit-level operations, and does not depend on what was stored. */
static bool is_about_bits(Term *goal) {
  Table seen = {0};
  TermVector parts = {0};
  VECTOR_PUSH(parts, goal);
  bool has_bits = false;
  bool has_stores = false;
  for (unsigned i = 0; i < parts.count && parts.count < SMALL_GOAL; i++) {
    const Term *part = parts.items[i];
    has_bits |= (part->op >= OP_UDIV && part->op <= OP_EXTRACT) || part->op == OP_PRODUCT_FITS;
    has_stores |= part->op == OP_WRITE || part->op == OP_SPLICE;
    for (unsigned j = 0; j < part->arity && part->op != OP_VARIABLE; j++)
      if (part->args[j]->arity && !table_get(&seen, part->args[j], NULL)) {
        table_put(&seen, part->args[j], NULL, part);
        VECTOR_PUSH(parts, part->args[j]);
      }
  }
  bool is_small = parts.count < (has_stores ? SMALL_GOAL / 8 : SMALL_GOAL);
  table_free(&seen);
  VECTOR_FREE(parts);
  return has_bits && is_small;
}

static bool prove(Context *facts, const Path *path, Term *goal, AbstractionLevel most) {
  Term *pieces = narrow_goal(facts, goal);
  if (pieces && context_entail(facts, path, pieces, most))
    return true;
  Decided answer = decide_goal(facts, path, goal, most);
  Term *narrowed = answer == DECIDED_VALID ? goal : narrow_loads(facts, goal);
  if (narrowed != goal &&
      context_entail(facts, path, narrowed, most < TRY_NEARBY ? most : TRY_NEARBY))
    return true;
  if (answer == DECIDED_VALID || answer == DECIDED_DOUBTFUL || most < TRY_NEARBY)
    return answer == DECIDED_VALID;
  if (answer == DECIDED_NOTHING && (most < TRY_WIDELY || !is_about_bits(goal)))
    return false;
  return (case_split_apply(goal) ? case_split_prove : entail_directly)(facts, path, goal, most);
}

bool context_entail(Context *facts, const Path *path, Term *goal, AbstractionLevel most) {
  Terms *terms = facts->solver->terms;
  if (terms_failed(terms))
    return false;
  if (!path || goal == terms->yes || context_contain(facts, path, goal))
    return true;
  if (goal == terms->no && path->parent)
    return context_entail(facts, path->parent, logic_not(terms, path->condition), most) ||
           (most > TRY_NEARBY && path->parent->parent &&
            context_entail(facts, path->parent, goal, TRY_NEARBY));
  if (goal->op == OP_AND) {
    for (unsigned i = 0; i < goal->arity; i++)
      if (!context_entail(facts, path, goal->args[i], most))
        return false;
    return true;
  }
  /* The facts only grow, so what was proved stays so. */
  const Path *proved = table_get(&facts->proved, goal, NULL);
  if (proved && path_within(path, proved))
    return true;
  void *attempt = (char *)NULL + most;
  if (most == TRY_SYNTAX || solver_exhausted(facts->solver) ||
      table_get(&facts->failed, goal, path) >= attempt)
    return false;
  table_put(&facts->failed, goal, path, attempt); /* So that no goal comes to depend on itself. */
  if (!prove(facts, path, goal, most))
    return false;
  table_put(&facts->failed, goal, path, NULL);
  table_put(&facts->proved, goal, NULL, path);
  return true;
}
