/* Compiled matching: a decision tree on the constructors at fixed positions. */
#include "lctrs-core/rewrite/rule.h"

#include <string.h>

enum { MAX_DEPTH = 6, MAX_OPEN = 96, MAX_DECISIONS = 4096 };

typedef struct {
  unsigned char length, steps[MAX_DEPTH];
} Position;

typedef struct {
  const Symbol *symbol;
  const struct Decision *next;
} Branch;

typedef struct Decision {
  const Rule *const *rules;
  Position position;
  const Branch *branches; /* NULL at a leaf. The last one, with no symbol, is for all others. */
} Decision;

typedef struct {
  unsigned count;
  Position positions[MAX_OPEN];
} Open;

typedef struct {
  Arena *arena;
  unsigned decisions;
} Compiler;

/* NULL where the rule accepts anything, or tests something other than a constructor. */
static const Symbol *constructor_at(const Rule *rule, Position position) {
  const Expr *pattern = &rule->left;
  for (unsigned i = 0; i < position.length; i++) {
    if (pattern->kind != EXPR_APPLY)
      return NULL;
    pattern = &pattern->args[position.steps[i]];
  }
  return pattern->kind == EXPR_APPLY ? pattern->symbol : NULL;
}

static const Decision *compile(Compiler *compiler, const Rule *const *rules, unsigned count,
                               Open open);

static Branch compile_branch(Compiler *compiler, const Rule *const *rules, unsigned count,
                             const Open *open, unsigned at, const Symbol *symbol) {
  Position position = open->positions[at];
  const Rule **chosen = xcalloc(count + 1, sizeof(Rule *));
  unsigned left = 0;
  for (unsigned i = 0; i < count; i++) {
    const Symbol *wanted = constructor_at(rules[i], position);
    if (!wanted || wanted == symbol)
      chosen[left++] = rules[i];
  }
  Open rest = {0};
  for (unsigned i = 0; symbol && i < symbol->arity && position.length < MAX_DEPTH; i++) {
    Position *inner = &rest.positions[rest.count++];
    *inner = position;
    inner->steps[inner->length++] = (unsigned char)i;
  }
  for (unsigned i = at + 1; i < open->count && rest.count < MAX_OPEN; i++)
    rest.positions[rest.count++] = open->positions[i];
  Branch branch = {symbol, compile(compiler, chosen, left, rest)};
  free(chosen);
  return branch;
}

static const Decision *compile(Compiler *compiler, const Rule *const *rules, unsigned count,
                               Open open) {
  Decision *decision = arena_new(compiler->arena, sizeof *decision);
  const Rule **all = arena_new(compiler->arena, (count + 1) * sizeof(Rule *));
  for (unsigned i = 0; i < count; i++)
    all[i] = rules[i];
  decision->rules = all;
  if (count < 2 || ++compiler->decisions > MAX_DECISIONS)
    return decision;
  VECTOR(Branch) branches = {0};
  for (unsigned at = 0; at < open.count && !branches.count; at++) {
    for (unsigned i = 0; i < count; i++) {
      const Symbol *symbol = constructor_at(rules[i], open.positions[at]);
      VECTOR_EACH (branch, branches)
        if (branch->symbol == symbol)
          symbol = NULL;
      if (symbol)
        VECTOR_PUSH(branches, compile_branch(compiler, rules, count, &open, at, symbol));
    }
    if (branches.count) {
      VECTOR_PUSH(branches, compile_branch(compiler, rules, count, &open, at, NULL));
      decision->position = open.positions[at];
    }
  }
  decision->branches = arena_copy(compiler->arena, branches.items, branches.count * sizeof(Branch));
  VECTOR_FREE(branches);
  return decision;
}

const Rule *const *rules_candidates(Terms *terms, RuleSet *set, const Symbol *symbol,
                                    Term *const *args) {
  if (!set->automaton)
    set->automaton = compile(&(Compiler){.arena = &terms->permanent}, set->rules.items,
                             set->rules.count, (Open){.count = 1});
  const Decision *decision = set->automaton;
  while (decision->branches) {
    const Symbol *found = symbol;
    if (decision->position.length > 0) {
      const Term *term = args[decision->position.steps[0]];
      for (unsigned i = 1; i < decision->position.length; i++)
        term = term->args[decision->position.steps[i]];
      if (term->op != OP_CONSTRUCTOR && !sort_is_builtin(term->sort))
        break;
      found = term->symbol;
    }
    const Branch *branch = decision->branches;
    while (branch->symbol && branch->symbol != found)
      branch++;
    decision = branch->next;
  }
  return decision->rules;
}
