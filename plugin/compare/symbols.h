/* All that a file says of its functions and variables, apart from their code. When two files are
   read together their declarations merge and their flags are lost, so each file first writes that
   down. A proof stands only if each item is equal in both, or is known to be harmless. */
#ifndef PLUGIN_COMPARE_SYMBOLS_H
#define PLUGIN_COMPARE_SYMBOLS_H

#include "plugin/compare/notes.h"

/* attributes.cc */

struct Attributes {
  std::set<Text>
      promises;           /* The compiler may rely on them, so they may be dropped but not added. */
  std::set<Text> options; /* They say how the code is compiled. */
  std::set<Text> unknown;
};

/* Adds those of a list that are neither harmless nor lowered, with their arguments. */
void attributes_sort(tree list, Attributes *sorted);

/* hazards.cc: what a body does that the lowering does not show. */

struct Hazards {
  std::set<Text> doubts;   /* No verdict holds. */
  std::set<Text> risks;    /* No proof holds if this is the new version. */
  std::set<Text> promises; /* As in Attributes. */
};

void hazards_find(function *fn, Hazards *hazards);

/* symbols.cc */

/* Notes an array with an object for each symbol, the compared function first:
     key, name            see NOTE_KEY; as the source has it
     defined, has_code    whether this file defines it, and as a function
     library              its linker name, if the compiler may call it of its own accord
     is_numbered          it is told from another only by their order in the source
     refers               the indices of those that it names
     promises, options    as in Attributes
     traits               these must be equal
     unknown              so must these, and they are lost if the body takes the place of a call
     cautions, doubts, risks */
void symbols_save(cgraph_node *wanted);

/* review.cc */

struct Review {
  Text objection; /* Why a proof of the code would not hold, or nothing. */
  bool is_refutable;
};

/* Of all that the two functions reach. */
Review review_of(cgraph_node *const *functions);
/* The linker names of the library's functions that either file defines, apart from these two. */
std::set<Text> review_library(cgraph_node *const *functions);

#endif
