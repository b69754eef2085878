#include "cli/commands.h"

int command_compare(int count, char **args) {
  return cli_usage_error("compare is not available", count ? args[0] : NULL);
}
