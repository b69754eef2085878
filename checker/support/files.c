#include "checker/support/files.h"

#include <errno.h>
#include <fcntl.h>
#include <libiberty/safe-ctype.h>
#include <limits.h>
#include <signal.h>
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
    int cause = mkdir(prefix, 0777) == 0 ? EEXIST : errno;
    if (cause != EEXIST && access(prefix, F_OK) != 0) {
      errno = cause;
      return false;
    }
    *slash = '/';
  }
  return access(prefix, W_OK) == 0;
}

void files_sanitize_name(char *name) {
  for (char *next = name; *next; next++)
    if (!ISALNUM(*next) && (next == name || !strchr("-.", *next)))
      *next = '_';
}

/* Writes to `path`, which has PATH_MAX bytes, the name to try at this attempt. */
static bool name_file(char *path, const char *folder, const char *stem, unsigned attempt,
                      const char *extension) {
  char safe[MAX_STEM];
  snprintf(safe, sizeof safe, "%s", stem);
  files_sanitize_name(safe);
  errno = ENAMETOOLONG;
  return snprintf(path, PATH_MAX, "%s/%s.%d-%u%s", folder, safe, getpid(), attempt, extension) <
         PATH_MAX;
}

static FILE *create(char *path, const char *folder, const char *stem, const char *extension) {
  for (unsigned attempt = 0; name_file(path, folder, stem, attempt, extension); attempt++) {
    FILE *file = fopen(path, "wxe");
    if (file || errno != EEXIST)
      return file;
  }
  return NULL;
}

FILE *files_create(const char *folder, const char *stem, const char *extension) {
  char path[PATH_MAX];
  return create(path, folder, stem, extension);
}

/* Some file systems can only rename without replacing, and others can only link. */
static bool publish(const char *draft, const char *folder, const char *stem,
                    const char *extension) {
  char path[PATH_MAX];
  for (unsigned attempt = 0; name_file(path, folder, stem, attempt, extension); attempt++) {
    if (renameat2(AT_FDCWD, draft, AT_FDCWD, path, RENAME_NOREPLACE) == 0)
      return true;
    if (link(draft, path) == 0)
      return unlink(draft) == 0;
    if (errno != EEXIST)
      break;
  }
  return false;
}

static bool replace(const char *draft, const char *folder, const char *name, bool is_script) {
  char path[PATH_MAX];
  errno = ENAMETOOLONG;
  return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX &&
         (!is_script || chmod(draft, 0755) == 0) && rename(draft, path) == 0;
}

/* With no extension, the stem is the whole name. */
static bool save(const char *folder, const char *stem, const char *extension, Span content,
                 bool is_script) {
  sigset_t all;
  sigset_t usual;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &usual); /* An interruption would leave the draft behind. */
  char draft[PATH_MAX];
  FILE *file = create(draft, folder, stem, ".part");
  bool written = file && files_append(fileno(file), content);
  bool saved = file && fclose(file) == 0 && written &&
               (extension ? publish(draft, folder, stem, extension)
                          : replace(draft, folder, stem, is_script));
  int cause = errno;
  if (file && !saved)
    unlink(draft);
  pthread_sigmask(SIG_SETMASK, &usual, NULL);
  errno = cause;
  return saved;
}

bool files_save_new(const char *folder, const char *stem, const char *extension, Span content) {
  return save(folder, stem, extension, content, false);
}

bool files_save_as(const char *folder, const char *name, Span content, bool is_script) {
  return save(folder, name, NULL, content, is_script);
}

bool files_append(int file, Span content) {
  struct sigaction usual;
  sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = SIG_IGN}, &usual);
  off_t start = lseek(file, 0, SEEK_END);
  size_t done = 0;
  while (done < content.size) {
    ssize_t written = write(file, content.data + done, content.size - done);
    if (written < 0 && errno != EINTR)
      break;
    done += written > 0 ? (size_t)written : 0;
  }
  int cause = errno;
  /* Ignoring the signal again discards one that is pending. */
  sigaction(SIGXFSZ, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
  sigaction(SIGXFSZ, &usual, NULL);
  if (done == content.size)
    return true;
  if (!done || ftruncate(file, start) == 0)
    errno = cause;
  return false;
}

bool files_read(int file, Bytes *content) {
  enum { CHUNK = 1 << 16 };
  for (;;) {
    char *room = bytes_reserve(content, CHUNK);
    ssize_t got = room ? read(file, room, CHUNK) : -1;
    if (got < 0)
      return false;
    bytes_commit(content, (size_t)got);
    if (got == 0)
      return true;
  }
}

const char *files_base_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}
