/* The compiler's end of a worker process (worker.h). Nothing here exits or aborts. */
#ifndef CHECKER_RUN_CLIENT_H
#define CHECKER_RUN_CLIENT_H

#include "checker/protocol/wire.h"
#include "checker/support/digest.h"

#include <jansson.h>
#include <sys/types.h>

typedef struct {
  char *command;
  const char *semantics, *export_folder;
  unsigned effort;
  pid_t worker; /* 0 while there is none. */
  int socket;
  char prover[sizeof(Digest)]; /* Once a worker has started (identity.h). May be empty. */
  char failure[1024]; /* Why no worker can be started. Unless it is empty, none is tried again. */
  int export_error;   /* The errno of the last export that failed, or 0. */
} Client;

/* The two folders may be NULL, and must outlast the client. With no plugin, the worker is this
   program. A client that has no worker may be copied. */
void client_configure(Client *client, const char *plugin_path, unsigned effort,
                      const char *semantics, const char *export_folder);
bool client_start(Client *client);
/* Gives a new outcome (verdict.h), starting a worker if need be. A lost outcome is due to a worker
   that failed. */
json_t *client_check_parts(Client *client, const Span parts[WIRE_PARTS], bool *is_lost);
/* The same for a request that is all in JSON. */
json_t *client_check(Client *client, const json_t *request);
/* A new string that names the folder in which an export failed, or NULL if none did. */
json_t *client_export_trouble(const Client *client);
void client_stop(Client *client);

#endif
