#include "checker/client.h"

#include "checker/json.h"
#include "checker/verdict.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SECONDS_PER_EFFORT = 120 };

/* The command is beside the plugin in a build, and in ../bin once installed. */
static char *find_command(const char *plugin_path) {
  const char *chosen = getenv("EQUIVCHECK_WORKER");
  if (chosen)
    return strdup(chosen);
  static const char anchor = 0;
  Dl_info loaded;
  char folder[PATH_MAX];
  if (realpath(dladdr(&anchor, &loaded) ? loaded.dli_fname : plugin_path, folder)) {
    *strrchr(folder, '/') = 0;
    for (int installed = 0; installed < 2; installed++) {
      char path[2 * PATH_MAX];
      snprintf(path, sizeof path, "%s/%sequivcheck", folder, installed ? "../bin/" : "");
      if (access(path, X_OK) == 0)
        return strdup(path);
    }
  }
  return strdup("equivcheck");
}

void client_configure(Client *client, const char *plugin_path, unsigned effort,
                      const char *semantics, const char *export_folder) {
  const char *limit = getenv("EQUIVCHECK_TIMEOUT");
  long seconds = limit ? strtol(limit, NULL, 10) : 0;
  *client = (Client){.command = find_command(plugin_path),
                     .semantics = semantics,
                     .export_folder = export_folder,
                     .effort = effort,
                     .seconds = seconds > 0 ? seconds : (long)SECONDS_PER_EFFORT * effort};
}

static void end_worker(Client *client, bool by_force) {
  if (!client->worker)
    return;
  if (by_force)
    kill(client->worker, SIGKILL);
  close(client->socket);
  while (waitpid(client->worker, NULL, 0) < 0 && errno == EINTR)
    continue;
  client->worker = 0;
}

void client_stop(Client *client) {
  end_worker(client, false);
}

static bool send_line(const Client *client, const json_t *message) {
  char *text = json_dumps(message, JSON_COMPACT);
  size_t size = text ? strlen(text) + 1 : 0;
  size_t done = 0;
  if (text)
    text[size - 1] = '\n';
  while (done < size) {
    ssize_t sent = send(client->socket, text + done, size - done, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR)
      break;
    done += sent > 0 ? (size_t)sent : 0;
  }
  free(text);
  return size && done == size;
}

/* NULL on failure, with errno EAGAIN if the time ran out. */
static json_t *receive_line(const Client *client) {
  char line[1 << 16];
  size_t size = 0;
  while (size == 0 || line[size - 1] != '\n') {
    errno = 0;
    ssize_t got = recv(client->socket, line + size, sizeof line - size, 0);
    if (got <= 0 && errno != EINTR)
      return NULL;
    size += got > 0 ? (size_t)got : 0;
  }
  return json_loadb(line, size, 0, NULL);
}

static int spawn(Client *client) {
  int ends[2];
  if (!client->command || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return errno;
  struct timeval limit = {.tv_sec = client->seconds};
  setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit);
  setsockopt(ends[0], SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  char effort[16];
  snprintf(effort, sizeof effort, "%u", client->effort);
  const char *args[] = {client->command,
                        "worker",
                        effort,
                        client->semantics ? client->semantics : "",
                        client->export_folder ? client->export_folder : "",
                        NULL};
  int failure =
      posix_spawnp(&client->worker, args[0], &actions, NULL, (char *const *)args, environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  client->socket = ends[0];
  if (failure) {
    close(ends[0]);
    client->worker = 0;
  }
  return failure;
}

bool client_start(Client *client) {
  if (client->worker || client->failure)
    return !client->failure;
  static char failure[PATH_MAX + 512];
  int error = spawn(client);
  json_t *greeting = error ? NULL : receive_line(client);
  if (*json_field(greeting, "error"))
    snprintf(failure, sizeof failure, "%s", json_field(greeting, "error"));
  else
    snprintf(failure, sizeof failure, "cannot run %s: %s", client->command,
             error ? strerror(error) : "it does not answer as version " EQUIVCHECK_VERSION);
  if (strcmp(json_field(greeting, "equivcheck"), EQUIVCHECK_VERSION) != 0) {
    client->failure = failure;
    end_worker(client, true);
  }
  json_decref(greeting);
  return !client->failure;
}

json_t *client_check(Client *client, const json_t *request) {
  if (!client_start(client))
    return verdict_outcome(VERDICT_UNKNOWN, "the prover could not be started");
  json_t *outcome = send_line(client, request) ? receive_line(client) : NULL;
  if (*json_field(outcome, "verdict"))
    return outcome;
  bool timed_out = errno == EAGAIN;
  json_decref(outcome);
  end_worker(client, true);
  return verdict_outcome(VERDICT_UNKNOWN,
                         timed_out ? "time limit" : "the prover crashed or ran out of memory");
}
