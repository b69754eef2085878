#include "checker/files.h"

#include <errno.h>
#include <libiberty/safe-ctype.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_STEM = 120 };

bool files_make_folder(const char *path) {
  char prefix[PATH_MAX];
  if (snprintf(prefix, sizeof prefix, "%s/", path) >= PATH_MAX) {
    errno = ENAMETOOLONG;
    return false;
  }
  for (char *slash = strchr(prefix + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = 0;
    if (mkdir(prefix, 0777) != 0 && errno != EEXIST && access(prefix, F_OK) != 0)
      return false;
    *slash = '/';
  }
  return access(prefix, W_OK) == 0;
}

FILE *files_create(const char *folder, const char *stem, const char *extension) {
  char safe[MAX_STEM];
  snprintf(safe, sizeof safe, "%s", stem);
  for (char *next = safe; *next; next++)
    if (!ISALNUM(*next) && (next == safe || !strchr("-.", *next)))
      *next = '_';
  for (unsigned attempt = 0;; attempt++) {
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s.%d-%u%s", folder, safe, getpid(), attempt, extension) >=
        PATH_MAX) {
      errno = ENAMETOOLONG;
      return NULL;
    }
    FILE *file = fopen(path, "wxe");
    if (file || errno != EEXIST)
      return file;
  }
}
