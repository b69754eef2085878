#ifndef CHECKER_PERSEVERE_H
#define CHECKER_PERSEVERE_H

#include "checker/checker.h"
#include "lctrs-core/proof/refinement.h"

/* Whether the pair is proved with no circularity, and with a larger budget. The caller frees the
   query and the kernel's last run either way. */
bool persevere(const Problem *problem, Query *query, Refinement *run);

#endif
