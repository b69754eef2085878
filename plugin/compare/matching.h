/* Which declarations of two source files stand for the same thing. A snapshot names a declaration
   by its DECL_UID, so the new file's gets the number of the old file's while it is matched. That is
   harmless only in the run of the compiler that `equivcheck compare` throws away. */
#ifndef PLUGIN_COMPARE_MATCHING_H
#define PLUGIN_COMPARE_MATCHING_H

#include "plugin/common/snapshot.h"

enum { OLD, NEW, VERSIONS };

/* What is appended to the assembler name of each definition, so that the two files can be linked.
 */
extern const char *const matching_suffixes[VERSIONS];

struct Matching {
  std::vector<symtab_node *> reached[VERSIONS]; /* From the compared function, which is first. */
  std::map<tree, tree> partners;                /* From old to new, and back. */
  std::map<tree, unsigned> own_numbers;
};

Text matching_name(tree declaration);
/* The compared function in one of the files, or NULL. */
cgraph_node *matching_find(int version);
/* Likewise the function with this linker name. */
cgraph_node *matching_find_label(const Text &label, int version);
/* Reads the bodies that two functions reach, and matches the functions and variables in them. */
Matching matching_start(cgraph_node *const *functions);
/* Why the files' variables cannot be taken to hold the same values, or nothing. */
Text matching_conflict(const Matching &matching);
/* The name of something without a partner, through which two right versions may seem to differ. */
Text matching_unmatched(const Matching &matching);
void matching_part(Matching *matching, tree old);
/* Parts all. */
void matching_end(Matching *matching);
/* Matches the locals of these functions whose addresses are given away. */
void matching_join_locals(Matching *matching, const std::vector<cgraph_node *> *functions);
bool matching_signatures_agree(tree old, tree next);

/* annotations.cc: what the new version tells the compiler and no rule checks, or NULL. Each list
   has a function and then the helpers that take the place of its calls. */
const char *annotations_unchecked(const std::vector<cgraph_node *> *functions,
                                  const Snapshot *snapshots, bool has_bodies);

#endif
