#include "lctrs-core/search/guess.h"
bool folds_explain(Search *search, const Refinement *run) { (void)search; (void)run; return false; }
bool ranges_explain(Search *search, const Refinement *run) { (void)search; (void)run; return false; }
