/* Recursion, tail calls and the depth of the stack. */
#ifndef PLUGIN_STACK_H
#define PLUGIN_STACK_H

#include "plugin/session.h"

void stack_register(const char *plugin_name, Session *session);
/* Adds to a request what is needed to follow the function's recursion. */
void stack_describe(const Pair &pair, const Options &options, json_t *request);
/* The same for any two functions that call themselves under these names, such as f12. */
void stack_describe_recursion(const Snapshot &before, const Snapshot &after,
                              const std::vector<Text> &names, json_t *request);

#endif
