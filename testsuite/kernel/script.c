#include "testsuite/kernel/script.h"

#include "lctrs-core/syntax/parser.h"

#include <string.h>

enum { MAX_RUN = 100 };

typedef struct {
  Module *module;
  Solver *solver;
  const Query *query;
  VECTOR(const Theorem *) theorems, starts;
  const Theorem *now, *mark;
  const Branch *marked_left;
  const Claim *picked;
  Table branches;
  Term *const *words; /* Of the command. */
  unsigned count;
} Runner;

Script script_read(Terms *terms, const char *text, unsigned line) {
  Script script = {0};
  for (unsigned at = 1; text && (at <= line || strncmp(text, "prove", 5) != 0); at++) {
    const char *end = strchr(text, '\n');
    const char *mark = at > line && end ? memmem(text, (size_t)(end - text), "//>", 3) : NULL;
    for (const char *word = mark ? mark + 3 : end; word != end;) {
      size_t length = *word == ';' ? 1 : strcspn(word, "; \n");
      char *name = xstrndup(word, length);
      if (length)
        VECTOR_PUSH(script, term_id(terms, name));
      free(name);
      word += length ? length : 1;
    }
    text = end ? end + 1 : NULL;
  }
  return script;
}

bool script_has(Terms *terms, const Script *script, const char *command) {
  VECTOR_EACH (word, *script)
    if (*word == term_id(terms, command))
      return true;
  return false;
}

static bool is(const Runner *runner, const char *command) {
  return strcmp(runner->words[0]->name, command) == 0;
}

static const Branch *branch_at(const Runner *runner, unsigned i) {
  return i < runner->count ? table_get(&runner->branches, runner->words[i], NULL) : NULL;
}

static void name_branch(Runner *runner, unsigned i, const Branch *branch) {
  if (i < runner->count)
    table_put(&runner->branches, runner->words[i], NULL, branch);
}

static Term *term_at(const Runner *runner, unsigned i) {
  return i < runner->count ? (Term *)module_find(runner->module, runner->words[i], SPACE_CONSTANT)
                           : NULL;
}

static Term *formula_at(const Runner *runner, unsigned i) {
  Term *term = term_at(runner, i);
  return term && term->sort->kind == SORT_BOOL ? term : NULL;
}

static unsigned number_at(const Runner *runner, unsigned i) {
  bool is_number = i < runner->count && strspn(runner->words[i]->name, "0123456789");
  return is_number ? (unsigned)strtoul(runner->words[i]->name, NULL, 10) : UINT32_MAX;
}

/* The newest first, since an obligation must not profit from what was asked before it. */
static void discharge(Runner *runner) {
  LIST_EACH (Obligation, obligation, theorem_obligations(runner->now))
    runner->now = rule_discharge(runner->now, obligation, TRY_EVERYTHING);
}

static Term *propose(void *context, Term *label, Term *value) {
  (void)label;
  Term *proposed = term_at(context, 2);
  return proposed && term_same_sort(proposed, value) ? proposed : value;
}

static const Branch *run(Runner *runner, const Branch *branch) {
  Step step = {0};
  for (unsigned i = 0; i < MAX_RUN && branch && !branch->is_terminal; i++) {
    runner->now = rule_step(runner->now, branch, &step);
    branch = step.successors.count ? *step.successors.items : NULL;
  }
  VECTOR_FREE(step.successors);
  return branch;
}

static void do_step(Runner *runner, const Branch *branch) {
  Step step = {.propose = is(runner, "propose") ? propose : NULL, .context = runner};
  runner->now = rule_step(runner->now, branch, &step);
  unsigned first = step.propose || runner->count == 2 ? 1 : 2;
  for (unsigned i = 0; i < (first == 1 ? 1 : runner->count - 2); i++)
    name_branch(runner, first + i, i < step.successors.count ? step.successors.items[i] : NULL);
  VECTOR_FREE(step.successors);
}

/* These two return false if the command makes no sense. */
static bool apply_to_branch(Runner *runner, const Branch *branch) {
  const Theorem *from = runner->now;
  const Branch *other = branch_at(runner, 2);
  BranchVector others = {0};
  for (unsigned i = is(runner, "merge") ? 1 : 2; branch_at(runner, i); i++)
    VECTOR_PUSH(others, branch_at(runner, i));
  bool is_known = true;
  if (is(runner, "run")) {
    branch = run(runner, branch);
  } else if (is(runner, "finish") && other) {
    branch = run(runner, branch);
    *others.items = run(runner, other);
    name_branch(runner, 2, *others.items);
    if (branch && *others.items)
      runner->now = rule_base(runner->now, &branch, &others);
    if (branch)
      runner->now = rule_axiom(runner->now, branch);
  } else if (is(runner, "axiom")) {
    runner->now = rule_axiom(from, branch);
  } else if (is(runner, "base")) {
    runner->now = rule_base(from, &branch, other ? &others : NULL);
  } else if (is(runner, "circ") || is(runner, "wait")) {
    runner->now = (is(runner, "circ") ? rule_circ : rule_wait)(from, &branch);
  } else if (is(runner, "merge")) {
    runner->now = rule_merge(from, &others, &branch);
  } else if (is(runner, "split") && formula_at(runner, 2)) {
    runner->now = rule_split(from, &branch, term_at(runner, 2), &other);
    name_branch(runner, 3, other);
  } else if (is(runner, "narrow") && other) {
    runner->now = rule_narrow(from, &branch, other->path, false);
  } else if (is(runner, "replace") && term_at(runner, 2)) {
    runner->now = rule_replace(from, &branch, term_at(runner, 2));
  } else if (is(runner, "rewrite") && term_at(runner, 2) && term_at(runner, 3)) {
    runner->now =
        rule_rewrite(from, &branch, (RewriteLemma){term_at(runner, 2), term_at(runner, 3)}, 0);
  } else if (is(runner, "cut") && formula_at(runner, 2)) {
    runner->now = rule_cut(from, branch->path, term_at(runner, 2));
  } else {
    is_known = false;
  }
  name_branch(runner, 1, branch);
  VECTOR_FREE(others);
  return is_known;
}

static bool apply_to_loop(Runner *runner, unsigned loop) {
  const Theorem *from = runner->now;
  const Branch *branch = branch_at(runner, 2);
  if (is(runner, "enter") && branch) {
    runner->now = rule_enter(from, loop, &branch);
    name_branch(runner, 2, branch);
  } else if (is(runner, "establish")) {
    runner->now = rule_establish(from, loop);
  } else if (is(runner, "return") && runner->count > 2) {
    int side = strcmp(runner->words[2]->name, "left") == 0 ? LEFT : RIGHT;
    runner->now = rule_return(from, loop, side, branch_at(runner, 3));
  } else if (is(runner, "induct") || is(runner, "widen")) {
    runner->now = rule_induct(from, loop, is(runner, "widen"));
  } else if (is(runner, "unreached")) {
    runner->now = rule_unreached(from, loop);
  } else if (is(runner, "end") || is(runner, "last")) {
    runner->now =
        (is(runner, "end") ? rule_wait_for_loop : rule_doomed_last)(from, loop, term_at(runner, 2));
  } else if (is(runner, "ghost") || is(runner, "first")) {
    runner->now = (is(runner, "ghost") ? rule_ghost : rule_doomed_first)(from, loop);
  } else if (is(runner, "at") && formula_at(runner, 2) && term_at(runner, 3) && runner->picked) {
    runner->now =
        rule_doomed_at(from, loop, term_at(runner, 2), term_at(runner, 3), runner->picked);
  }
  return runner->now != from;
}

static void start(Runner *runner, const Query *query, unsigned formula) {
  const Branch *branches[SIDES];
  runner->query = query;
  runner->now = theorem_start(query, formula, runner->solver, branches);
  runner->mark = NULL;
  VECTOR_PUSH(runner->starts, runner->now);
  table_put(&runner->branches, term_id(runner->module->terms, "L"), NULL, branches[LEFT]);
  table_put(&runner->branches, term_id(runner->module->terms, "R"), NULL, branches[RIGHT]);
}

static bool join(Runner *runner, unsigned count) {
  if (count == 0 || count > runner->theorems.count + 1)
    return false;
  discharge(runner);
  VECTOR_PUSH(runner->theorems, runner->now);
  runner->theorems.count -= count;
  const Theorem **first = runner->theorems.items + runner->theorems.count;
  runner->now = is(runner, "coinduct") ? rule_coinduction(first, count)
                                       : rule_equivalence(first[0], first[1]);
  return true;
}

static bool carry_out(Runner *runner) {
  const Module *module = runner->module;
  Term *left = term_id(module->terms, "L");
  unsigned number = number_at(runner, 1);
  if (is(runner, "start")) {
    if (number >= module->queries.count ||
        number_at(runner, 2) >= module->queries.items[number].goals.count)
      return false;
    discharge(runner);
    VECTOR_PUSH(runner->theorems, runner->now);
    start(runner, &module->queries.items[number], number_at(runner, 2));
  } else if (is(runner, "coinduct") || is(runner, "equivalence")) {
    return join(runner, is(runner, "coinduct") ? number : 2);
  } else if (is(runner, "mark")) {
    runner->mark = runner->now;
    runner->marked_left = table_get(&runner->branches, left, NULL);
  } else if (is(runner, "back") && runner->mark) {
    runner->now = runner->mark;
    table_put(&runner->branches, left, NULL, runner->marked_left);
  } else if (is(runner, "pick")) {
    runner->picked = NULL;
    LIST_EACH (Claim, claim, theorem_claims(runner->now))
      runner->picked = runner->picked || claim->kind != CLAIM_REQUIRED ? runner->picked : claim;
    return runner->picked;
  } else if (is(runner, "fail")) {
    terms_fail(module->terms, "an error");
  } else if ((is(runner, "step") || is(runner, "propose")) && branch_at(runner, 1)) {
    do_step(runner, branch_at(runner, 1));
  } else if (branch_at(runner, 1)) {
    return apply_to_branch(runner, branch_at(runner, 1));
  } else if (number < runner->query->loops.count) {
    return apply_to_loop(runner, number);
  } else {
    return is(runner, "partial");
  }
  return true;
}

Conclusion script_run(const Script *script, Module *module, const Query *query, Solver *solver,
                      bool *is_sensible) {
  Runner runner = {module, solver, .words = script->items};
  start(&runner, query, 0);
  *is_sensible = true;
  VECTOR_EACH (word, *script) {
    if (*(*word)->name != ';')
      continue;
    runner.count = (unsigned)(word - runner.words);
    *is_sensible &= runner.count && carry_out(&runner);
    runner.words = word + 1;
  }
  discharge(&runner);
  Conclusion conclusion = theorem_conclusion(runner.now, query);
  VECTOR_EACH (theorem, runner.starts)
    theorem_free(*theorem);
  VECTOR_FREE(runner.starts);
  VECTOR_FREE(runner.theorems);
  table_free(&runner.branches);
  return conclusion;
}
