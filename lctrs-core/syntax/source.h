#ifndef LCTRS_SOURCE_H
#define LCTRS_SOURCE_H

/* Reads a text file in UTF-8 or UTF-16 and returns it in UTF-8, with no byte-order mark. The caller
   frees it. On failure returns NULL and points *cause at a static message. */
char *source_read(const char *path, const char **cause);

#endif
