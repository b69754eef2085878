#include "checker/depth/depth.h"

#include "lctrs-core/search/portfolio.h"
#include "limits/limits.h"

static const unsigned depths_tried[] = {DEPTHS_TRIED};

bool depth_prove(DepthProof *proof, const Link *link, int side, Language language, Term *order) {
  const Problem *problem = &link->problem;
  Checker *checker = problem->checker;
  Terms *terms = checker->terms;
  Term *start = problem_start(problem, side, MODE_PROVING, problem->arguments.items);
  Term *done = CODE(problem, "<5>", terms->nil, terms->empty_map, terms->empty_map,
                    terms->empty_map, term_number(terms, 64, 0));
  *proof = (DepthProof){.query = {.name = "depth",
                                  .kind = QUERY_REFINEMENT,
                                  .languages = {language, language},
                                  .orders = {order, terms->nil},
                                  .bound = 1,
                                  .effort = checker->effort}};
  if (!order || terms_failed(terms))
    return false;
  Term *end = term_variable(terms, term_id(terms, "$end"), start->sort, 0);
  VECTOR_PUSH(proof->query.goals, {.sides = {start, done}, .constraint = terms->yes});
  VECTOR_PUSH(proof->query.bases, {.sides = {end, done}, .constraint = CODE(problem, "fits", end)});
  solver_restart(&checker->solver, (uint64_t)REFINEMENT_UNITS * checker->effort);
  Query claim = query_claim(&proof->query);
  search_refinement(&proof->query, &checker->solver, &proof->run);
  /* A run that overflows has left every loop on its way, so it does not matter whether loops end.
   */
  bool fits = theorem_conclusion(proof->run.theorem, &claim) != CONCLUDES_NOTHING;
  query_free(&claim);
  return fits;
}

void depth_proof_free(DepthProof *proof) {
  refinement_free(&proof->run);
  query_free(&proof->query);
}

void depth_start_afresh(Checker *checker) {
  solver_restart(&checker->solver, 0);
  terms_release(checker->terms);
}

static bool fits_unrolled(const Link *link, int side, unsigned limit, bool descending) {
  DepthProof proof;
  Language language =
      link_language(link->problem.checker, descending ? "Descending" : "Bounded", limit);
  Term *order =
      link_order(link, side, limit, descending, descending ? LINK_POINTS : DEPTH_EXACT_POINTS);
  bool fits = depth_prove(&proof, link, side, language, order);
  depth_proof_free(&proof);
  return fits;
}

static DerivedRules by_heights(const CallGraph *graph) {
  return DERIVED_HEIGHTS | (graph_has_known(graph) ? DERIVED_MEASURE | DERIVED_DESCEND : 0);
}

/* The rules by which the claim is proved, or none. Makes known the heights that it finds on the
   way. */
static DerivedRules prove(Checker *checker, const CallGraph *graph) {
  unsigned limit = graph->pair->depth->max_depth;
  int side = graph->side;
  if (graph_fits(graph))
    return by_heights(graph);
  depth_start_afresh(checker);
  measures_bound(checker, graph);
  if (graph_fits(graph))
    return by_heights(graph);
  depth_start_afresh(checker);
  Link link = {.source = graph->pair, .graph = graph};
  DerivedRules rules = 0;
  bool goes_on = link_start(&link, checker);
  for (size_t i = 0; i < ARRAY_SIZE(depths_tried) && goes_on && !rules; i++) {
    unsigned depth = depths_tried[i] < limit ? depths_tried[i] : limit;
    if (fits_unrolled(&link, side, depth, true))
      rules = by_heights(graph) | DERIVED_DESCEND;
    else if (fits_unrolled(&link, side, depth, false))
      rules = by_heights(graph);
    goes_on = depth < limit && !solver_exhausted(&checker->solver);
  }
  link_free(&link);
  return rules;
}

DepthOutcome depth_decide(Checker *checker, const Pair *pair, int side) {
  CallGraph graph = graph_new(&checker->arena, pair, side);
  DerivedRules rules = prove(checker, &graph);
  if (rules)
    return (DepthOutcome){.fits = true, .rules = rules};
  DepthOutcome outcome = overflow_find(checker, &graph);
  return outcome.overflow ? outcome : blame_heights(checker, &graph);
}
