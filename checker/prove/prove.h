/* Decides one ordinary pair: looks for a proof, and then for a counterexample. */
#ifndef CHECKER_PROVE_PROVE_H
#define CHECKER_PROVE_PROVE_H

#include "checker/program/checker.h"

/* Terms are not released. No other function makes an outcome `proved`. */
Outcome prove_pair(Checker *checker, const Pair *pair);

#endif
