/* Output folders that many compilations share. On failure these leave the cause in errno. */
#ifndef CHECKER_FILES_H
#define CHECKER_FILES_H

#include <stdbool.h>
#include <stdio.h>

/* Creates the folder and those above it, if they are missing. */
bool files_make_folder(const char *path);
/* Opens a file that did not exist, named after `stem`. NULL on failure. */
FILE *files_create(const char *folder, const char *stem, const char *extension);

#endif
