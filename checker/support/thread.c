#include "checker/support/thread.h"

#include "limits/limits.h"

#include <pthread.h>

/* Only the part that is used takes memory. */
static const size_t STACK_BYTES = (size_t)THREAD_STACK << 20;

typedef struct {
  int (*command)(int count, char **args);
  int count, status;
  char **args;
} Invocation;

static void *invoke(void *data) {
  Invocation *invocation = data;
  invocation->status = invocation->command(invocation->count, invocation->args);
  return NULL;
}

int thread_run_deep(int (*command)(int count, char **args), int count, char **args) {
  Invocation invocation = {.command = command, .count = count, .args = args};
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  if (pthread_create(&thread, &attributes, invoke, &invocation) == 0)
    pthread_join(thread, NULL);
  else
    invoke(&invocation);
  pthread_attr_destroy(&attributes);
  return invocation.status;
}
