/* The rule files of semantics/, embedded at build time. */
#ifndef CHECKER_PROGRAM_LIBRARY_H
#define CHECKER_PROGRAM_LIBRARY_H

#include "lctrs-core/syntax/module.h"

extern const LibraryFile library_files[];

#endif
