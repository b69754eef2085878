/* Decides one ordinary pair: looks for a proof, and then for a counterexample. */
#ifndef CHECKER_PROVE_PROVE_H
#define CHECKER_PROVE_PROVE_H

#include "checker/program/checker.h"

/* Gives a new outcome (verdict.h). Terms are not released. */
json_t *prove_pair(Checker *checker, const json_t *request);

#endif
