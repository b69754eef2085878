#include "checker/run/client.h"

#include "checker/protocol/verdict.h"
#include "checker/support/json.h"
#include "limits/limits.h"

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
#include <time.h>
#include <unistd.h>

enum { RECEIVED_AT_ONCE = 4096 };

/* The command is beside the plugin in a build, and in ../bin once installed. */
static char *find_command(const char *plugin_path) {
  const char *chosen = getenv("EQUIVCHECK_WORKER");
  if (chosen)
    return strdup(chosen);
  static const char anchor = 0;
  Dl_info loaded;
  char folder[PATH_MAX];
  if (!plugin_path)
    return realpath("/proc/self/exe", NULL);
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
  *client = (Client){.command = find_command(plugin_path),
                     .semantics = semantics,
                     .export_folder = export_folder,
                     .effort = effort};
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

static long time_limit(const Client *client) {
  const char *chosen = getenv("EQUIVCHECK_TIMEOUT");
  long seconds = chosen ? strtol(chosen, NULL, 10) : 0;
  return seconds > 0 ? seconds : (long)WORKER_SECONDS * client->effort;
}

static double cpu_seconds(const Client *client) {
  clockid_t clock = 0;
  struct timespec used = {0};
  if (clock_getcpuclockid(client->worker, &clock) == 0)
    clock_gettime(clock, &used);
  return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

static bool send_all(const Client *client, Span text) {
  for (size_t done = 0; done < text.size;) {
    ssize_t sent = send(client->socket, text.data + done, text.size - done, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR)
      return false;
    done += sent > 0 ? (size_t)sent : 0;
  }
  return true;
}

/* NULL on failure, with errno EAGAIN if the time ran out. The limit is on the worker's CPU time, so
   that a loaded machine changes no verdict, and on a wait in which it does not run at all. */
static json_t *receive_line(const Client *client) {
  Bytes line = {0};
  bool is_whole = false;
  double started = cpu_seconds(client);
  double used = started;
  while (!is_whole && bytes_reserve(&line, RECEIVED_AT_ONCE)) {
    errno = 0;
    ssize_t got = recv(client->socket, line.data + line.size, RECEIVED_AT_ONCE, 0);
    if (got < 0 && errno == EAGAIN) {
      double earlier = used;
      used = cpu_seconds(client);
      errno = used > earlier && used - started < (double)time_limit(client) ? EINTR : EAGAIN;
    }
    if (got <= 0 && errno != EINTR)
      break;
    bytes_commit(&line, got > 0 ? (size_t)got : 0);
    is_whole = line.size && line.data[line.size - 1] == '\n';
  }
  json_t *message = is_whole ? json_loadb(line.data, line.size, 0, NULL) : NULL;
  free(line.data);
  return message;
}

static int spawn(Client *client) {
  int ends[2];
  if (!client->command || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return errno;
  struct timeval limit = {.tv_sec = time_limit(client)};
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
  /* The calling thread may be blocking signals. */
  posix_spawnattr_t attributes;
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  int failure =
      posix_spawnp(&client->worker, args[0], &actions, &attributes, (char *const *)args, environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  client->socket = ends[0];
  if (failure) {
    close(ends[0]);
    client->worker = 0;
  }
  return failure;
}

/* False if the worker ended without a word, as when it is killed, so that another try may help. */
static bool try_start(Client *client) {
  int error = spawn(client);
  json_t *greeting = error ? NULL : receive_line(client);
  bool is_final = error || greeting || errno == EAGAIN;
  snprintf(client->prover, sizeof client->prover, "%s", json_field(greeting, "prover"));
  char *failure = client->failure;
  if (*json_field(greeting, "error"))
    snprintf(failure, sizeof client->failure, "%s", json_field(greeting, "error"));
  else if (strcmp(json_field(greeting, "equivcheck"), EQUIVCHECK_VERSION) != 0)
    snprintf(failure, sizeof client->failure, "cannot run %s: %s", client->command,
             error ? strerror(error) : "it does not answer as version " EQUIVCHECK_VERSION);
  else
    *failure = 0;
  if (*failure)
    end_worker(client, true);
  json_decref(greeting);
  return is_final;
}

bool client_start(Client *client) {
  if (!client->worker && !*client->failure)
    for (int start = 0; start < WORKER_STARTS && !try_start(client); start++)
      continue;
  return !*client->failure;
}

json_t *client_check_parts(Client *client, const Span parts[WIRE_PARTS], bool *is_lost) {
  *is_lost = true;
  if (!client_start(client))
    return reason_outcome(REASON_NO_WORKER);
  Bytes line = {0};
  wire_write(&line, parts);
  bool sent = !line.failed && send_all(client, bytes_span(&line));
  free(line.data);
  json_t *outcome = sent ? receive_line(client) : NULL;
  *is_lost = !*json_field(outcome, "verdict");
  if (json_count(outcome, "export_error"))
    client->export_error = (int)json_count(outcome, "export_error");
  json_object_del(outcome, "export_error");
  if (!*is_lost)
    return outcome;
  bool timed_out = errno == EAGAIN;
  json_decref(outcome);
  end_worker(client, true);
  return reason_outcome(timed_out ? REASON_TIME_LIMIT : REASON_WORKER_DIED);
}

json_t *client_check(Client *client, const json_t *request) {
  Bytes text = {0};
  bool is_lost = false;
  json_append(&text, request);
  Span parts[WIRE_PARTS] = {[WIRE_FIELDS] = bytes_span(&text)};
  json_t *outcome = client_check_parts(client, parts, &is_lost);
  free(text.data);
  return outcome;
}

json_t *client_export_trouble(const Client *client) {
  if (!client->export_error || !client->export_folder)
    return NULL;
  char text[2 * PATH_MAX];
  snprintf(text, sizeof text, "the export in '%s' is incomplete: %s", client->export_folder,
           strerror(client->export_error));
  return json_text(text);
}
