/* A function at one moment, as the text of a machine IMP program (semantics/machine-syntax.lctrs).
   It holds no pointer that is ever followed into GCC. */
#ifndef PLUGIN_SNAPSHOT_H
#define PLUGIN_SNAPSHOT_H

#include "plugin/gcc.h"

typedef std::string Text;

struct Object {
  Text source_name;
  const char *kind; /* How its value is shown. */
  uint64_t size, alignment;
  bool is_local;
  bool exposed;      /* Its address goes where its origin is not followed. */
  bool addressable;  /* A pointer of unknown origin may point to it. */
  bool is_writeonly; /* Nothing in the program reads it. */
  Text constant;     /* Its contents, if they never change. */
};

/* What the alias oracle may use to tell an access from others. */
struct Tag {
  alias_set_type access_set, base_set;
  int64_t first, end; /* The bytes of its base struct that it stays within; `end` 0 if unknown. */
  Text origin;        /* Empty if unknown. */
  bool is_written;
};

enum Effect { EFFECT_WRITING, EFFECT_READING, EFFECT_STATELESS, EFFECT_LEAVING };

struct Callee {
  Effect effect;
  bool known; /* GCC may know more of what it does than the effect says. */
};

struct Parameter {
  Text source_name;
  const char *kind;
  unsigned width;
};

struct Snapshot {
  Text program;
  Text unsupported; /* The first construct that has no lowering, with its line. */
  std::map<Text, Object> objects;
  std::map<Text, Tag> tags;
  std::map<Text, Callee> callees;
  std::vector<Parameter> parameters;
  const char *result_kind;
  /* Numbers for blocks and SSA names that stay with them from one snapshot to the next. */
  std::unordered_map<const void *, unsigned> numbers;
  std::unordered_map<const void *, const void *> leaders; /* The block that a statement starts. */
  unsigned next_number;
  uint64_t spelling; /* Changes when GCC's own names for them do. */
  Text listing;      /* The statements as GCC prints them. Filled on demand. */
};

/* snapshot.cc */

Snapshot snapshot_take(function *fn, const Snapshot &previous);
Text snapshot_listing(function *fn);

/* context.cc: the declarations that two snapshots share, as the fields of a checker's request. */
void context_describe(const Snapshot &before, const Snapshot &after, json_t *request);

#endif
