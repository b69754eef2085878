#include "cli/scratch.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libiberty/libiberty.h>
#include <limits.h>
#include <signal.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A compiler that is still running may add a file meanwhile. */
enum { MAX_SWEEPS = 8 };

static char path[PATH_MAX];
static atomic_bool exists;

/* This runs in a signal handler, where readdir may not be used. */
static void remove_files(void) {
  int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0)
    return;
  alignas(struct dirent64) char entries[4096];
  for (ssize_t size; (size = getdents64(folder, entries, sizeof entries)) > 0;)
    for (ssize_t at = 0; at < size;) {
      const struct dirent64 *entry = (const struct dirent64 *)(entries + at);
      unlinkat(folder, entry->d_name, 0);
      at += entry->d_reclen;
    }
  close(folder);
}

void scratch_remove(void) {
  for (int sweep = 0; exists && sweep < MAX_SWEEPS && rmdir(path) != 0 && errno != ENOENT; sweep++)
    remove_files();
  exists = false;
}

static void on_signal(int number) {
  scratch_remove();
  sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
  raise(number);
}

/* One that is ignored, as under nohup, stays so. */
static void catch_signals(void) {
  static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM};
  for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
    struct sigaction usual;
    if (sigaction(numbers[i], NULL, &usual) == 0 && usual.sa_handler != SIG_IGN)
      sigaction(numbers[i], &(struct sigaction){.sa_handler = on_signal}, NULL);
  }
}

const char *scratch_create(void) {
  snprintf(path, sizeof path, "%sequivcheck-XXXXXX", choose_tmpdir());
  catch_signals();
  exists = mkdtemp(path) != NULL;
  if (!exists)
    fprintf(stderr, "equivcheck: cannot create %s: %s\n", path, strerror(errno));
  return exists ? path : NULL;
}
