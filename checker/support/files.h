/* Output folders that many compilations share. On failure these leave the cause in errno. */
#ifndef CHECKER_SUPPORT_FILES_H
#define CHECKER_SUPPORT_FILES_H

#include "checker/support/bytes.h"

#include <stdio.h>

/* Creates the folder and those above it, if they are missing. */
bool files_make_folder(const char *path);
/* Replaces all that could be trouble in the name of a file. */
void files_sanitize_name(char *name);
/* Opens a file that did not exist, named after `stem`. NULL on failure. */
FILE *files_create(const char *folder, const char *stem, const char *extension);
/* Saves a whole file under such a name, or leaves nothing. */
bool files_save_new(const char *folder, const char *stem, const char *extension, Span content);
/* Puts a whole file in the place of any of that name, or changes nothing. */
bool files_save_as(const char *folder, const char *name, Span content, bool is_script);
/* Adds to the end of a file all of the content, or none. */
bool files_append(int file, Span content);
/* Adds the rest of a file to `content`. */
bool files_read(int file, Bytes *content);
/* The part of a path after its last slash. */
const char *files_base_name(const char *path);

#endif
