/* Functions with the calls that they make, for questions about the depth of the stack. */
#ifndef PLUGIN_DEPTH_ROUTINES_H
#define PLUGIN_DEPTH_ROUTINES_H

#include "plugin/common/snapshot.h"

/* A function that may be called. A library function that GCC calls of its own accord has no UID. */
struct Target {
  unsigned uid; /* Of the function behind any alias. */
  Text symbol, name;
  bool is_defined;
};

struct Call {
  const void *block;       /* NULL if no statement stands for the call. It is never followed. */
  Text spelling;           /* Of the callee in a snapshot. */
  unsigned ordinal, count; /* Among the calls of the block with that spelling. */
  location_t location;
  bool is_direct, is_tail;
  bool is_open; /* It may go elsewhere than to its targets. */
  std::vector<Target> targets;
  Text why;                    /* The reason that it keeps the caller's frame. */
  std::vector<unsigned> hosts; /* The functions, by origin, as part of which it was inlined. */
};

struct Routine {
  unsigned uid;
  Text name;
  Snapshot snapshot;
  std::vector<Call> calls;
};

/* routines.cc */

Target routines_target(tree function);
/* The functions from which the code at a location was inlined, the innermost first. */
std::vector<tree> routines_inlined_at(location_t location);
/* The calls of a function in GIMPLE. A mark is taken for a tail call. */
std::vector<Call> routines_calls(function *fn);
Routine routines_take(function *fn);
/* Keeps a routine as the final code of its function. */
void routines_keep(const Routine &routine);
/* Fills a request (checker/protocol/pair.h) with a function and those that it reaches: their final
   code, or else their present one. Gives the locations of the calls, by the `number` of their
   entries. */
std::vector<location_t> routines_describe(const Routine &before, const Routine &after,
                                          json_t *request);

/* emitted.cc: corrects the calls of the current function by what has just been expanded to RTL. */
void emitted_correct(std::vector<Call> *calls);

/* tables.cc: appends the functions that a pointer may hold. False if that is not known. */
bool tables_targets(tree pointer, std::vector<tree> *functions);

/* kept_frames.cc: why a call that is not marked as a tail call keeps the caller's frame. */
Text kept_frames_reason(function *fn, gcall *call);

/* observers.cc: the code that can see how deep the stack is. */

/* Whether assembler text has one of the words, in either case. */
bool observers_has_word(const char *text, std::initializer_list<const char *> words);
/* To be called before any function is optimized. */
void observers_find();
/* To be called whenever there may be new clones. */
void observers_follow_clones();
/* What sees the depth of a function's frames, with its line, or nothing. 0 is for any function that
   a pointer may hold. */
Text observers_of(unsigned uid);

/* max_depth.cc: the attribute. */
bool max_depth_is_used();
/* These two are to be called before GCC merges equal code, and equal functions. The second is also
   to be called before every other IPA pass. */
void max_depth_note_calls(function *fn);
void max_depth_follow_merges(bool is_merging);
/* Takes note of what has to be proved about a function's final code. */
void max_depth_claim(function *fn, const Routine &routine);

#endif
