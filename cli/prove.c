/* equivcheck prove: answers the queries of files, and explains those that are not proved. */
#include "cli/arguments.h"
#include "cli/commands.h"
#include "lctrs-core/search/portfolio.h"
#include "lctrs-core/search/sampled/counterexample.h"
#include "lctrs-core/search/sampled/simulate.h"
#include "lctrs-core/syntax/print.h"
#include "lctrs-core/theory/theory.h"

enum { SHOWN_VALUES = 24 };

typedef struct {
  Solver solver;
  bool search, print;
  FILE *out; /* For the answers. */
  ProofCounts counts;
} Prover;

static void show(const Prover *prover, const char *label, Term *term) {
  fprintf(prover->out, "  %s", label);
  print_term(prover->out, term, SHOWN_SYMBOLS);
  fputc('\n', prover->out);
}

/* Variables and their elements come before the values of uninterpreted symbols. */
static void show_values(const Prover *prover, const char *label, const TermVector *values) {
  FILE *out = prover->out;
  unsigned shown = 0;
  fprintf(out, "  %s", label);
  for (int applied = 0; applied < 2; applied++)
    for (unsigned i = 0; i < values->count; i += 2) {
      if ((values->items[i]->op == OP_UNINTERPRETED) != applied ||
          (++shown > SHOWN_VALUES && applied))
        continue;
      fputs(shown > 1 ? ", " : "", out);
      print_term(out, values->items[i], SHOWN_SYMBOLS);
      fputs(" = ", out);
      print_term(out, values->items[i + 1], SHOWN_SYMBOLS);
    }
  fputs(shown > SHOWN_VALUES ? ", ...\n" : shown ? "\n" : "any\n", out);
}

static void announce(const Prover *prover, const Query *query, const char *failure) {
  fprintf(prover->out, "%s:%u: %s: ", query->file, query->line, query->name);
  if (!failure)
    fputs(query->expect_failure ? "proved, but expected to fail\n" : "proved\n", prover->out);
  else
    fprintf(prover->out, "not proved%s: %s\n", query->expect_failure ? ", as expected" : "",
            failure);
}

/* The conditions of the branch come first, and then what Base and Circ have already taken off. */
static void show_constraint(const Prover *prover, Term *constraint) {
  Terms *terms = prover->solver.terms;
  TermVector parts = {0};
  Term *groups[] = {terms->yes, terms->yes};
  logic_conjuncts(constraint, &parts);
  VECTOR_EACH (part, parts) {
    bool clause = (*part)->op == OP_NOT && (*part)->args[0]->op == OP_AND;
    groups[clause] = logic_and(terms, groups[clause], *part);
  }
  VECTOR_FREE(parts);
  show(prover, "if ", groups[0]);
  if (groups[1] != terms->yes)
    show(prover, "&& ", groups[1]);
}

static void explain(Prover *prover, const Query *query, SimulationResult result) {
  Solver *solver = &prover->solver;
  fprintf(prover->out, "  in formula %u of G%s, at\n", result.goal + 1,
          result.mirrored ? " from right to left" : "");
  show(prover, "   ", result.stuck.sides[LEFT]);
  show(prover, "~  ", result.stuck.sides[RIGHT]);
  show_constraint(prover, result.stuck.constraint);
  solver_restart(solver, SIMULATION_UNITS);
  TermVector model = sample_model(solver, result.stuck.constraint);
  if (model.count)
    show_values(prover, "model: ", &model);
  Counterexample found = counterexample_find(solver->terms, query, &model);
  if (found.ends[LEFT] || found.ends[RIGHT]) {
    show_values(prover, "the claim is false for: ", &found.inputs);
    for (int side = LEFT; side < SIDES; side++) {
      fprintf(prover->out, "    %s", side == LEFT ? "left " : "right");
      if (found.ends[side])
        show(prover, "ends in ", found.ends[side]);
      else
        fputs("  runs for ever\n", prover->out);
    }
  }
  VECTOR_FREE(found.inputs);
  VECTOR_FREE(model);
}

static bool prove_simulation(Prover *prover, Query *query) {
  Solver *solver = &prover->solver;
  solver_restart(solver, (uint64_t)SIMULATION_UNITS * query->effort);
  const Goal *unfinished = simulation_unfinished_base(query, solver);
  if (unfinished) {
    terms_fail(solver->terms, "base case %td can still take a step",
               unfinished - query->bases.items + 1);
    return false;
  }
  Query claim = query_claim(query);
  SimulationResult result =
      prover->search ? search_simulation(query, solver) : simulation_check(query, solver);
  bool proved = theorem_conclusion(result.theorem, &claim) == CONCLUDES_CLAIM;
  query_free(&claim);
  theorem_free(result.theorem);
  if (terms_failed(solver->terms))
    return false;
  announce(prover, query,
           proved           ? NULL
           : result.failure ? result.failure
                            : "the derivation is not complete");
  if (result.failure)
    explain(prover, query, result);
  return proved;
}

static void show_failed(const Prover *prover, const FailedCandidate *failed) {
  if (failed->position)
    show(prover, "in doubt: position ", failed->position);
  if (failed->invariant)
    show(prover, "in doubt: ", failed->invariant);
  if (failed->lemma)
    show(prover, "in doubt: rewrite ", failed->lemma);
}

static bool prove_refinement(Prover *prover, Query *query) {
  solver_restart(&prover->solver, (uint64_t)REFINEMENT_UNITS * query->effort);
  Refinement run = {.query = query, .solver = &prover->solver};
  refinement_check(&run);
  bool proved = theorem_conclusion(run.theorem, query) == CONCLUDES_CLAIM;
  announce(prover, query,
           proved           ? NULL
           : run.failure    ? run.failure
           : run.open.count ? "the right side may break a requirement"
                            : "a loop may not end");
  if (!proved && !query->expect_failure) {
    if (run.stuck)
      show(prover, "at ", run.stuck);
    VECTOR_EACH (failed, run.failed_candidates)
      show_failed(prover, failed);
    if (run.open.count)
      show(prover, "open: ", run.open.items->condition);
  }
  refinement_free(&run);
  return proved;
}

/* Frees the module, which is NULL if it could not be read. */
static int prove_module(Prover *prover, Module *module, const char *path) {
  if (!module)
    return STATUS_BAD_INPUT;
  prover->solver.terms = module->terms;
  if (prover->print)
    fputs(module_flattened(module), stdout);
  int status = STATUS_EXPECTED;
  unsigned asked = 0;
  VECTOR_EACH (query, module->queries) {
    if (query->kind == QUERY_RUN)
      continue;
    asked++;
    bool proved =
        (query->kind == QUERY_REFINEMENT ? prove_refinement : prove_simulation)(prover, query);
    prover->counts.asked++;
    prover->counts.proved += proved;
    if (terms_failed(module->terms)) {
      fprintf(stderr, "%s:%u:1: error: %s\n", query->file, query->line, module->terms->failure);
      status = STATUS_BAD_INPUT;
    } else if (proved == query->expect_failure && status == STATUS_EXPECTED) {
      status = STATUS_UNEXPECTED;
    }
    if (prover->print) {
      fputs("\nsection {\n", stdout);
      print_query(stdout, query);
      fputs("}\n", stdout);
    }
    solver_restart(&prover->solver, 0);
    terms_release(module->terms);
  }
  if (!asked)
    fprintf(stderr, "%s: error: there is no 'prove' statement\n", path);
  module_free(module);
  return asked ? status : STATUS_BAD_INPUT;
}

bool prove_quietly(Module *module, const char *path, ProofCounts *counts) {
  /* A stream with no function to write by discards what it gets. */
  Prover prover = {
      .search = true, .out = fopencookie(NULL, "w", (cookie_io_functions_t){0}), .counts = *counts};
  int status = prove_module(&prover, module, path);
  *counts = prover.counts;
  solver_free(&prover.solver);
  fclose(prover.out);
  return status != STATUS_BAD_INPUT;
}

int command_prove(int count, char **args) {
  Prover prover = {0};
  bool no_search = false;
  int files = arguments_read_flags(
      count, args, (Flag[]){{"--no-search", &no_search}, {"--print", &prover.print}, {0}});
  if (files < 0)
    return STATUS_BAD_INPUT;
  prover.search = !no_search;
  if (files == 0 || (prover.print && files > 1))
    return cli_usage_error(files ? "'--print' takes one file" : "'prove' needs a file", NULL);
  prover.out = prover.print ? stderr : stdout;
  int worst = STATUS_EXPECTED;
  for (int i = 0; i < files; i++) {
    int status = prove_module(&prover, cli_read(args[i]), args[i]);
    worst = status > worst ? status : worst;
  }
  solver_free(&prover.solver);
  return worst;
}
