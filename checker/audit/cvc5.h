/* cvc5, as processes that answer one script after another. */
#ifndef CHECKER_AUDIT_CVC5_H
#define CHECKER_AUDIT_CVC5_H

#include "checker/support/bytes.h"

#include <sys/types.h>

typedef struct {
  pid_t id; /* 0 unless it runs. */
  int socket;
  unsigned answers;
} Cvc5Process;

/* Set `effort`, which multiplies the limits on each script, and leave the rest zero. */
typedef struct {
  unsigned effort;
  Cvc5Process resetting, incremental;
  char failure[256]; /* Once it cannot be started, or has rejected a script. */
} Cvc5;

/* Words are taken as bits or as integers. */
typedef enum {
  CVC5_QUICK, /* As bits, with no reset before it. That takes longer than an easy script. */
  CVC5_BITS,
  CVC5_INTEGERS
} Cvc5Strategy;

typedef enum { CVC5_UNKNOWN = 1, CVC5_UNSATISFIABLE, CVC5_SATISFIABLE } Cvc5Answer;

/* False, with a failure, unless the cvc5 on the PATH gets two easy questions right. */
bool cvc5_probe(Cvc5 *cvc5);
/* The script has its logic on the first line, and ends with its only (check-sat). A thorough check
 * takes words the other way if the first fails. */
Cvc5Answer cvc5_check(Cvc5 *cvc5, Span script, Cvc5Strategy first, bool is_thorough);
void cvc5_stop(Cvc5 *cvc5);

#endif
