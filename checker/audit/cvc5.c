#include "checker/audit/cvc5.h"

#include "limits/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* cvc5's usual bit-blaster does not count its work against the limit. */
static const char *const options[] = {
    [CVC5_QUICK] = "(set-option :incremental true)(set-option :bv-solver bitblast-internal)",
    [CVC5_BITS] = "(set-option :bv-solver bitblast-internal)",
    [CVC5_INTEGERS] = "(set-option :solve-bv-as-int sum)"};
static const char quick_logic[] = "(set-logic QF_BV)\n";

static int spawn(Cvc5Process *process) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return errno;
  char *args[] = {"cvc5", "--lang=smt2", "--quiet", NULL};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  pid_t id = 0;
  int error = posix_spawnp(&id, args[0], &actions, NULL, args, environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (error)
    close(ends[0]);
  else
    *process = (Cvc5Process){.id = id, .socket = ends[0]};
  return error;
}

static void stop(Cvc5Process *process) {
  if (!process->id)
    return;
  close(process->socket);
  kill(process->id, SIGKILL);
  waitpid(process->id, NULL, 0);
  *process = (Cvc5Process){0};
}

void cvc5_stop(Cvc5 *cvc5) {
  stop(&cvc5->resetting);
  stop(&cvc5->incremental);
}

/* A stricter limit of the user's stays. */
static void limit(const Cvc5Process *process, int resource, rlim_t most) {
  struct rlimit limits;
  getrlimit(resource, &limits);
  limits.rlim_cur = most < limits.rlim_cur ? most : limits.rlim_cur;
  prlimit(process->id, resource, &limits, NULL);
}

/* For the work that cvc5 does not count. */
static void renew_limits(const Cvc5Process *process, unsigned effort) {
  clockid_t clock = 0;
  struct timespec used = {0};
  if (clock_getcpuclockid(process->id, &clock) == 0)
    clock_gettime(clock, &used);
  limit(process, RLIMIT_CPU, (rlim_t)used.tv_sec + 1 + (rlim_t)AUDIT_SECONDS * effort);
  limit(process, RLIMIT_AS, (rlim_t)AUDIT_MEMORY << 20);
  limit(process, RLIMIT_CORE, 0);
}

/* A failure shows as the lack of an answer. */
static void send_all(const Cvc5Process *process, Span text) {
  while (text.size > 0) {
    ssize_t sent = send(process->socket, text.data, text.size, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) {
      shutdown(process->socket, SHUT_WR);
      return;
    }
    if (sent > 0)
      text = (Span){text.data + sent, text.size - (size_t)sent};
  }
}

/* The line is empty if the process has ended without one. */
static void receive_line(const Cvc5Process *process, char *line, size_t capacity) {
  size_t size = 0;
  while (size + 1 < capacity && !memchr(line, '\n', size)) {
    ssize_t got = recv(process->socket, line + size, capacity - 1 - size, 0);
    if (got == 0 || (got < 0 && errno != EINTR))
      break;
    size += got > 0 ? (size_t)got : 0;
  }
  line[size] = 0;
  line[strcspn(line, "\n")] = 0;
}

/* The commands that clear away the last script and pose this one. */
static Bytes compose(const Cvc5 *cvc5, const Cvc5Process *process, Span script,
                     Cvc5Strategy strategy) {
  Bytes commands = {0};
  bool is_quick = strategy == CVC5_QUICK;
  if (process->answers)
    bytes_add_text(&commands, is_quick ? "(pop 1)" : "(reset)");
  if (!is_quick || !process->answers) {
    char units[80];
    snprintf(units, sizeof units, "(set-option :reproducible-resource-limit %llu)",
             (unsigned long long)AUDIT_UNITS * cvc5->effort);
    bytes_add_text(&commands, options[strategy]);
    bytes_add_text(&commands, units);
    bytes_add_text(&commands, is_quick ? quick_logic : "");
  }
  if (is_quick) {
    bytes_add_text(&commands, "(push 1)");
    span_cut(&script, '\n');
  }
  bytes_add(&commands, script.data, script.size);
  return commands;
}

static Cvc5Answer attempt(Cvc5 *cvc5, Span script, Cvc5Strategy strategy) {
  Cvc5Process *process = strategy == CVC5_QUICK ? &cvc5->incremental : &cvc5->resetting;
  int error = *cvc5->failure || process->id ? 0 : spawn(process);
  if (error)
    snprintf(cvc5->failure, sizeof cvc5->failure, "cannot run cvc5: %s", strerror(error));
  if (*cvc5->failure)
    return CVC5_UNKNOWN;
  renew_limits(process, cvc5->effort);
  Bytes commands = compose(cvc5, process, script, strategy);
  if (commands.failed)
    shutdown(process->socket, SHUT_WR);
  send_all(process, bytes_span(&commands));
  free(commands.data);
  char line[200] = "";
  receive_line(process, line, sizeof line);
  if (strstr(line, "Parse Error"))
    snprintf(cvc5->failure, sizeof cvc5->failure, "cvc5 rejects a script: %s", line);
  Cvc5Answer answer = strcmp(line, "unsat") == 0 ? CVC5_UNSATISFIABLE
                      : strcmp(line, "sat") == 0 ? CVC5_SATISFIABLE
                                                 : CVC5_UNKNOWN;
  /* Only a reset clears away a search that was cut short. */
  bool is_fit = answer != CVC5_UNKNOWN || (strcmp(line, "unknown") == 0 && strategy != CVC5_QUICK);
  if (!is_fit || ++process->answers == AUDIT_PROCESS_SCRIPTS)
    stop(process);
  return answer;
}

Cvc5Answer cvc5_check(Cvc5 *cvc5, Span script, Cvc5Strategy first, bool is_thorough) {
  if (first == CVC5_QUICK && strncmp(script.data, quick_logic, strlen(quick_logic)) != 0)
    first = CVC5_BITS;
  Cvc5Answer answer = attempt(cvc5, script, first);
  if (answer != CVC5_UNKNOWN || !is_thorough)
    return answer;
  return attempt(cvc5, script, first == CVC5_INTEGERS ? CVC5_BITS : CVC5_INTEGERS);
}

static Cvc5Answer check_text(Cvc5 *cvc5, const char *text) {
  return cvc5_check(cvc5, (Span){text, strlen(text)}, CVC5_BITS, false);
}

bool cvc5_probe(Cvc5 *cvc5) {
  bool works =
      check_text(cvc5, "(set-logic QF_BV)\n(assert (= #b0 #b1))(check-sat)\n") ==
          CVC5_UNSATISFIABLE &&
      check_text(cvc5, "(set-logic QF_BV)\n(assert (= #b1 #b1))(check-sat)\n") == CVC5_SATISFIABLE;
  if (!works && !*cvc5->failure)
    snprintf(cvc5->failure, sizeof cvc5->failure, "cvc5 does not answer as it should");
  return works;
}
