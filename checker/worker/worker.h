/* The process that checks pairs for a compiler. It writes JSON Lines: first a greeting or an error,
   then one answer (answer.h) for each request (checker/protocol/wire.h). */
#ifndef CHECKER_WORKER_WORKER_H
#define CHECKER_WORKER_WORKER_H

/* Serves standard input until it ends, and gives an exit status. The folders may be NULL. */
int worker_serve(unsigned effort, const char *semantics, const char *export_folder);

#endif
