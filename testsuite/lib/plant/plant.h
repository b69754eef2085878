/* Planted faults. A kind of fault looks at one statement, and asks sites_is_chosen once for each
   way in which it could spoil it. It changes and builds nothing until the answer is yes, and then
   returns true. So the sites of a unit have numbers, and different numbers are different faults. */
#ifndef PLANT_PLANT_H
#define PLANT_PLANT_H

#include "plugin/common/gcc.h"

#include "gimplify.h"
#include "output.h"
#include "tree-cfgcleanup.h"
#include "tree-ssa.h"

enum { PLACES = 4 };

/* sites.cc */

bool sites_is_chosen();
/* Less than `count`. It depends only on the seed or the site. */
unsigned sites_pick(unsigned count);
std::vector<gimple *> sites_statements(function *fn);
void sites_seed(uint64_t seed, const char *function_or_null);
/* False if the list of faults is malformed. */
bool sites_want(const char *list, bool in_copies);
bool sites_are_wanted(unsigned place);
/* These two give the pass's TODO flags. */
unsigned sites_plant_seeded(function *fn);
unsigned sites_visit(function *fn, unsigned place);
void sites_print_survey();

/* operands.cc */

tree operands_nudged(tree constant);
/* A new name for the result of an operation, which is put before `user`. */
tree operands_computed(gimple *user, tree type, tree_code code, tree a, tree b = NULL_TREE);
/* Swaps two of these operands of `user`, or moves one by a little. */
bool operands_change(gimple *user, const std::vector<tree *> &operands);

/* The kinds. */

bool change_operator(gimple *statement);
bool change_constant(gimple *statement);
bool change_comparison(gimple *statement);
bool drop_effect(gimple *statement);
bool delay_effect(gimple *statement);
bool change_phi(gimple *statement);
bool change_argument(gimple *statement);
bool change_argument_type(gimple *statement);
bool change_builtin(gimple *statement);
bool change_exception_edge(gimple *statement);
bool change_asm(gimple *statement);
bool change_initializer(gimple *statement);
bool add_call_attribute(gimple *statement);
bool add_callee_attribute(gimple *statement);
bool hoist_load(gimple *statement);

#endif
