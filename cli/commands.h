/* The commands. Each takes the arguments after its name and gives an exit status. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "lctrs-core/syntax/module.h"

enum { STATUS_EXPECTED = 0, STATUS_UNEXPECTED = 1, STATUS_BAD_INPUT = 2, STATUS_UNDECIDED = 3 };

/* Terms shown to people stop after this many symbols. */
enum { SHOWN_SYMBOLS = 400 };

int command_prove(int count, char **args);
int command_run(int count, char **args);
int command_compare(int count, char **args);
int command_check(int count, char **args);
int command_report(int count, char **args);
int command_audit(int count, char **args);

/* prove.c */

typedef struct {
  unsigned asked, proved;
} ProofCounts;

/* Answers the queries of a module as `prove` does, but only counts the answers. Frees the module.
   False after printing why it is bad input. */
bool prove_quietly(Module *module, const char *path, ProofCounts *counts);

/* main.c */

/* Prints the complaint and the usage, and gives STATUS_BAD_INPUT. */
int cli_usage_error(const char *complaint, const char *word);
/* A new module, or NULL after printing why the file cannot be read. */
Module *cli_read(const char *path);
/* The same with a module that is still empty, and that it frees on failure. */
Module *cli_read_into(Module *module, const char *path);

#endif
