#include "cli/arguments.h"

#include "cli/commands.h"

#include <getopt.h>
#include <string.h>

enum { MAX_OPTIONS = 16, FIRST_LONG_ONLY = 256 };

int arguments_read(int count, char **args, const Option *options) {
  struct option table[MAX_OPTIONS + 1] = {{0}};
  char letters[2 * MAX_OPTIONS + 3] = "-:";
  for (int i = 0; i < MAX_OPTIONS && options[i].name; i++) {
    char letter = options[i].letter;
    table[i] = (struct option){options[i].name, required_argument, NULL,
                               letter ? letter : FIRST_LONG_ONLY + i};
    memcpy(letters + strlen(letters), (char[]){letter, letter ? ':' : 0}, 2);
  }
  int operands = 0;
  opterr = 0;
  for (int at = optind, found;
       (found = getopt_long(count + 1, args - 1, letters, table, NULL)) != -1; at = optind) {
    if (found == '?' || found == ':' || (found != 1 && !*optarg)) {
      cli_usage_error(found == '?' ? "unknown option" : "a value must follow", args[at - 1]);
      return -1;
    }
    if (found == 1)
      args[operands++] = optarg;
    for (int i = 0; table[i].name; i++)
      if (table[i].val == found)
        *options[i].value = optarg;
  }
  while (optind <= count)
    args[operands++] = args[optind++ - 1];
  return operands;
}

int arguments_read_flags(int count, char **args, const Flag *flags) {
  int operands = 0;
  int next = 0;
  for (; next < count && strcmp(args[next], "--") != 0; next++) {
    const Flag *flag = flags;
    while (flag->name && strcmp(flag->name, args[next]) != 0)
      flag++;
    if (flag->name) {
      *flag->is_given = true;
    } else if (args[next][0] == '-') {
      cli_usage_error("unknown option", args[next]);
      return -1;
    } else {
      args[operands++] = args[next];
    }
  }
  while (++next < count)
    args[operands++] = args[next];
  return operands;
}

long arguments_number(const char *text, char terminator, long most) {
  char *end = NULL;
  long number = strtol(text, &end, 10);
  return *text >= '0' && *text <= '9' && *end == terminator && number <= most ? number : 0;
}
