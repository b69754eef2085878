/* Reads the options of a command. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include <stdbool.h>

/* An option with a value. A table of them ends with a zeroed one. */
typedef struct {
  const char *name;
  char letter; /* 0 if it has only its long name. */
  const char **value;
} Option;

/* Moves the other arguments to the front of `args`, and gives their number. Gives -1 after printing
   a usage error. args[-1] must be the command's name. */
int arguments_read(int count, char **args, const Option *options);
/* An option with no value. A table of them ends with a zeroed one. */
typedef struct {
  const char *name; /* With its dashes. */
  bool *is_given;
} Flag;

/* Like arguments_read, for a command whose options are all flags. */
int arguments_read_flags(int count, char **args, const Flag *flags);
/* Reads a whole number from 1 to `most` that ends at `terminator`. Gives 0 if there is none. */
long arguments_number(const char *text, char terminator, long most);

#endif
