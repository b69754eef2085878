#include "checker/support/paths.h"

#include <errno.h>
#include <fts.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static int by_name(const FTSENT **one, const FTSENT **other) {
  return strcmp((*one)->fts_name, (*other)->fts_name);
}

static bool ends_with(const char *text, const char *end) {
  return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

const char *paths_add(Paths *paths, const char *path, const char *extension) {
  unsigned earlier = paths->count;
  FTS *walk = fts_open((char *const[]){(char *)path, NULL}, FTS_LOGICAL, by_name);
  int error = walk ? 0 : errno;
  for (const FTSENT *entry; walk && (entry = fts_read(walk));) {
    int kind = entry->fts_info;
    if (kind == FTS_DNR || kind == FTS_ERR || kind == FTS_NS)
      error = entry->fts_errno;
    else if (kind != FTS_D && kind != FTS_DP &&
             (entry->fts_level == FTS_ROOTLEVEL || ends_with(entry->fts_name, extension)))
      VECTOR_PUSH(*paths, xstrdup(entry->fts_path));
  }
  if (walk)
    fts_close(walk);
  static char none[64];
  snprintf(none, sizeof none, "there is no *%s file here", extension);
  return error ? strerror(error) : paths->count == earlier ? none : NULL;
}

void paths_free(Paths *paths) {
  VECTOR_EACH (path, *paths)
    free(*path);
  VECTOR_FREE(*paths);
}
