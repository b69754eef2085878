/* One loop against several, as when it has been split, or copied under a test. The single loop
   comes in its order once for each, and takes its cue from the other side's paths. */
#include "lctrs-core/search/invariants/guess.h"

#include "lctrs-core/theory/theory.h"

static bool is_usable(const Refinement *run, const CutPoint *cut, Term *test) {
  return carried_is_fixed(run, cut, test) || carried_in_scope(run, cut, test);
}

/* What the split side has tested on the way, as far as the unsplit side can know it. */
static Term *tests_of(const Refinement *run, const CutPoint *cut, const Path *path,
                      const Path *since) {
  Terms *terms = run->terms;
  TermVector tests = {0};
  logic_conjuncts(path_beyond(terms, path, since), &tests);
  Term *all = terms->yes;
  VECTOR_EACH (test, tests)
    if (is_usable(run, cut, *test))
      all = logic_and(terms, all, *test);
  VECTOR_FREE(tests);
  return all;
}

static bool follow(const Refinement *run, const CutPoint *cut, Guess *guess) {
  int split = !guess->unsplit;
  const State *entry = &cut->entries[split];
  Term *when = guess->when;
  Term *whiles = guess->whiles;
  if (!entry->path || !cut->entries[guess->unsplit].configuration)
    return false;
  if (guess->selects)
    guess->when = tests_of(run, cut, entry->path, cut->arrivals[guess->unsplit]);
  if (guess->is_split && cut->heads[split])
    guess->whiles = tests_of(run, cut, cut->backs[split].path, entry->path);
  return guess->when != when || guess->whiles != whiles;
}

bool split_loops_update(Search *search, const Refinement *run) {
  bool changed = false;
  for (unsigned i = 0; run->cuts[i].loop; i++)
    changed |= follow(run, &run->cuts[i], search_guess(search, i));
  return changed;
}
