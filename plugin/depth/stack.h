/* Recursion, tail calls and the depth of the stack. */
#ifndef PLUGIN_DEPTH_STACK_H
#define PLUGIN_DEPTH_STACK_H

#include "plugin/common/diagnostics.h"
#include "plugin/common/options.h"
#include "plugin/common/pair.h"

extern "C" {
#include "checker/run/client.h"
}

void stack_register(const char *plugin_name, Options *options);
/* The client judges the attribute, and what is wrong with its use goes to `errors`. */
void max_depth_register(const char *plugin_name, Client *client, std::vector<Message> *errors);
/* Adds to a request what is needed to follow the function's recursion. */
void stack_describe(const Pair &pair, const Options &options, json_t *request);
/* The same for any two functions that call themselves under these names, such as f12. */
void stack_describe_recursion(const Snapshot &before, const Snapshot &after,
                              const std::vector<Text> &names, json_t *request);

/* The parts of a pair's task, with its two listings. */
struct Postponed {
  location_t location;
  json_t *record, *request, *second, *evidence;
  Text before, after;
};

/* Under stack=K, a pair that changes tail-call marks waits until the end of the unit, when all that
   it calls have theirs. Returns whether this one does. */
bool stack_postpone(const Pair &pair, const Options &options, Postponed check);
/* Gives those pairs, with their requests about depth. */
std::vector<Postponed> stack_resume();

#endif
