/* Finds the inputs of a command. */
#ifndef CHECKER_SUPPORT_PATHS_H
#define CHECKER_SUPPORT_PATHS_H

#include "lctrs-core/term/vector.h"

typedef VECTOR(char *) Paths;

/* Adds a file, or those with the extension in and below a folder, in the order of their bytes.
   Gives NULL, or what is wrong until the next call. Finding none is wrong. */
const char *paths_add(Paths *paths, const char *path, const char *extension);
void paths_free(Paths *paths);

#endif
