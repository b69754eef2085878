/* A function at one moment, as the text of a machine IMP program (semantics/machine-syntax.lctrs).
   It holds no pointer that is ever followed into GCC. */
#ifndef PLUGIN_COMMON_SNAPSHOT_H
#define PLUGIN_COMMON_SNAPSHOT_H

#include "plugin/common/gcc.h"

typedef std::string Text;

struct Object {
  Text source_name;
  json_t *layout; /* May be NULL. */
  uint64_t size, alignment;
  bool is_local, is_parameter;
  bool is_public;    /* Other translation units can name it. */
  unsigned original; /* The DECL_UID of what it is a copy of, or its own. */
  bool exposed;      /* Its address goes where its provenance is not followed. */
  bool escapes;      /* And not only to callees that do not keep it. */
  bool addressable;  /* A pointer of unknown provenance may point to it. */
  bool is_writeonly; /* Nothing in the program reads it. */
  Text constant;     /* Its contents, if they never change. */
  bool is_label = false;
  bool is_function = false;
  bool starts_with_address = false;          /* It is a variable, and its initializer has one. */
  bool is_held = false;                      /* Its address is exposed other than as an argument. */
  bool is_external = false, is_weak = false; /* The second: it may have no definition. */
  bool is_read_only = false;
  alias_set_type declared_set = 0; /* Known only under `compare`. */
  json_t *initial = NULL; /* The bytes that a variable starts with, in hexadecimal. It is shared. */
  bool is_scoped = false; /* The program says where its lifetime ends. */
  int64_t least_size = -1;       /* Unless negative, its size is known only to be at least this. */
  std::set<Text> receivers = {}; /* The callees that are given its address and do not keep it. */
};

/* A step of an access path: the bytes of a struct that it stays within. */
struct Field {
  alias_set_type record;
  int64_t first, end;
};

/* What the alias oracle may use to tell an access from others. */
struct Tag {
  alias_set_type access_set, base_set;
  std::vector<Field> path; /* Empty if it is unknown. */
  Text provenance;         /* Empty if unknown. */
  bool is_incoming;        /* Through a pointer derived from a parameter. */
  bool is_written;
  bool is_new; /* Within a pair: only the later snapshot has it. */
  unsigned
      restrict_base; /* The number of the restricted or new pointer that it is based on, or 0. */
  bool is_direct = false; /* It names its provenance, and so may reach it through any type. */
};

/* Under `compare`, a type on the path of an access (plugin/gimple/types.cc). */
struct TypeUse {
  Text name; /* Empty if it may alias any other. */
  alias_set_type set;
  bool is_base; /* A pointer gives the access this type, and no struct around it. */
  bool is_written;
};

/* As in semantics/machine-syntax.lctrs. Of two, the later one says more. */
enum Effect {
  EFFECT_WRITING,
  EFFECT_ALLOCATING,
  EFFECT_RELEASING,
  EFFECT_READING,
  EFFECT_STATELESS,
  EFFECT_LEAVING
};
enum Purity { PURITY_NONE, PURITY_PURE, PURITY_CONST }; /* Whether or not it is known to end. */
enum Knowledge { KNOWS_NOTHING, KNOWS_SUMMARY, KNOWS_REMOVABLE, KNOWS_RETAINED, KNOWS_MEANING };

struct Callee {
  Effect effect;
  Knowledge knowledge;
  bool may_throw;
  unsigned function; /* Its DECL_UID, if GCC may look into its body. Otherwise 0. */
  unsigned calls;
  const char *library;       /* Its body in semantics/library.lctrs, or NULL. */
  bool ends_program = false; /* It is abort or exit. */
  uintptr_t sites = 0;       /* Changes when its call statements do. */
  bool has_body = false;     /* So GCC may learn more about it. */
  bool is_self = false;
  bool is_checked = false;   /* It is one of the string functions of _FORTIFY_SOURCE. */
  bool overwrites = false;   /* GCC knows of stores that a call makes dead. */
  bool prints = false;       /* See output.cc. */
  bool is_standard = false;  /* See admission_is_standard. */
  bool is_rehearsed = false; /* Its library body serves only in a rehearsal. */
  Purity purity = PURITY_NONE;
  unsigned definition =
      0; /* Its DECL_UID, if it may do what its body says and GCC does not look. */
};

/* The calls that print: each with its text, each with its conversions, and those that GCC may
 * change. */
struct Output {
  std::multiset<Text> texts, forms, convertible;
};

/* How often GCC holds that a loop can go from its latch to its head. */
struct LoopBound {
  unsigned head, latch, most;
};

struct Parameter {
  Text source_name;
  const char *kind;
  unsigned width;
  bool is_restricted;
  /* Of a pointer, the alias set and the size of what it points to. */
  alias_set_type pointee;
  int64_t pointee_size;
  json_t *layout; /* Of what it points to, or NULL. */
};

struct Snapshot {
  Text program;
  Text declarations; /* From declarations_of, if the snapshot is one of a chain. */
  size_t size;       /* In statements of machine IMP. */
  Text entry_claims; /* Those on parameters, as a list of statements. */
  Text unsupported;  /* The first construct that has no lowering, with its line. */
  std::map<Text, Object> objects;
  std::map<Text, Tag> tags;
  std::set<unsigned> escaped_bases; /* Those that go where they are not followed. */
  std::set<unsigned>
      uncaptured_bases; /* Those that go to a callee that does not keep or release them. */
  std::map<Text, unsigned> allocations; /* The restrict base of each site. */
  bool moves_stack;                     /* It saves or restores the top of the stack. */
  std::map<Text, Callee> callees;
  std::map<Text, Text> choices; /* What the compiler will likely choose at each `undecided`. */
  unsigned fused;               /* The number of multiply-adds that a pass may have contracted. */
  bool has_guard;               /* It has an if-converted copy of a loop. */
  bool omits_dead_code;         /* It was asked to, and there was some. */
  bool has_promises;            /* The source tells GCC of something that no rule requires. */
  bool hides_restrict;          /* Pointers other than its parameters are restricted. */
  bool has_misfit;              /* The arguments of a call are not as its callee takes them. */
  bool is_next;            /* One pass on this function alone has run since the snapshot before. */
  bool uses_magnitude;     /* Of what a comparison of strings gives, more than the sign. */
  std::set<Text> passings; /* Each callee with the ABI classes that a call of it has. */
  /* Under `compare`, each callee with the widths of the arguments of a call, and whether one of
     them has parts. */
  std::set<std::pair<Text, std::pair<Text, bool>>> shapes;
  std::vector<TypeUse> types;
  int64_t largest_array; /* Under `compare`, of those that it reaches through a pointer to them. */
  std::set<Text> pointees; /* Under `compare`, the names of the types that parameters point to. */
  /* Under `compare`, the literals and external objects whose addresses it may hold against others.
   */
  std::set<Text> placed;
  bool compares_addresses; /* Such as may be those. */
  unsigned powers;         /* The number of calls of pow. */
  Output output;
  std::set<unsigned> assembly; /* The numbers of its `asm` texts. */
  std::vector<LoopBound> bounds;
  std::vector<Parameter> parameters;
  const char *result_kind;
  bool is_plain;    /* Its body can take the place of a call: it uses nothing of its own frame. */
  bool rehearses;   /* It is the start of a rehearsal. */
  bool is_variadic; /* Then it can do so only in a rehearsal. */
  Purity claimed;   /* Of a body: what the pass has newly declared it to be. */
  bool is_unfolded; /* A recursive body: it replaces only the calls that `before` itself makes. */
  /* Numbers for blocks and SSA names that stay with them from one snapshot to the next. */
  std::vector<std::pair<const void *, unsigned>> numbers;
  std::vector<std::pair<const void *, const void *>> leaders; /* A statement, and its block. */
  unsigned next_number;
  uint64_t spelling; /* Changes when GCC's own names for them do. */
  Text positions;    /* See checker/report/where.h. */
  Text listing;      /* As fingerprint_listing gives it. Empty for the body of a callee. */
};

static inline unsigned snapshot_calls(const Snapshot &snapshot, const Text &callee) {
  return snapshot.callees.count(callee) ? snapshot.callees.at(callee).calls : 0;
}

/* blocks.cc */

enum View {
  VIEW_WHOLE,
  VIEW_COPIES, /* Where a loop has an if-converted copy, that runs in its place. */
  VIEW_LIVE    /* Without the statements whose only effect is a value that is never needed. */
};

/* From now on, functions are as their author wrote them, and no pass has taken liberties with them.
 */
void snapshot_expect_source();
bool snapshot_is_source();
Snapshot snapshot_take(function *fn, const Snapshot &previous, View view = VIEW_WHOLE);
/* The declared parameters, and then the hidden ones. */
std::vector<tree> snapshot_parameters(const function *fn);

/* bodies.cc: the functions whose calls are replaced by their bodies, on both sides of a pair. */

typedef std::map<Text, Snapshot> Bodies; /* By the callee's name. */

bool snapshot_is_possible(function *fn);
/* Keeps a function as it is now, for when GCC has changed or freed it. Only the first one counts.
 */
void bodies_keep(function *fn);
/* Keeps its callees until the next such call. The early inliner frees those that it uses up. */
void bodies_keep_callees(function *fn);
/* The callees that a pass inlined, cloned or split off. Gives what stands in the way, or nothing.
 */
Text bodies_of_changed_calls(const Snapshot &before, const Snapshot &after, Bodies *bodies);
/* The callees that a pass may have found calls through pointers to go to. */
std::vector<Text> bodies_find_targets(const Snapshot &before, const Snapshot &after,
                                      const Bodies &bodies);
/* As many callees as fit a small pair. */
Bodies bodies_of_small_callees(const Snapshot &before, const Snapshot &after);

/* Those of a rehearsal: a last search for a counterexample, in which the function runs with as much
   of its program as there is. Empty if the pair has no use for one. */
Bodies bodies_of_rehearsal(tree function, const Snapshot &before, const Snapshot &after);

/* declarations.cc */

typedef std::map<Text, Object> Objects;

/* A map that gives the program its meaning. Empty if it has no lowering. */
Text declarations_of(const Snapshot &snapshot);
/* Entries of such a map, each with its comma. */
Text declarations_object(const Text &name, const Object &object, size_t number, uint64_t alignment);
/* Which objects may be larger than they are declared, or may be missing. */
Text declarations_extents(const Objects &objects);

/* context.cc: the programs and the context that they share, as the fields of a request. */
void context_describe(const Snapshot &before, const Snapshot &after, const Bodies &bodies,
                      json_t *request, bool has_one_activation = false);

/* Whether the pass has changed a declaration that no pass can learn more about. */
bool context_is_redeclared(const Snapshot &before, const Snapshot &after);
/* A new string: the program and its own declarations, for a request's field `earliest`. */
json_t *context_describe_alone(const Snapshot &snapshot);

/* obstacles.cc: what the rules do not see of a pair. The request gains the field `unprovable` if a
   proof would not hold, and is no longer `refutable` if a counterexample might not. */
void obstacles_describe(const Snapshot &before, const Snapshot &after, const Bodies &bodies,
                        json_t *request);

/* callees.cc: entries of a context, each with its comma. */

Text callees_describe(const Snapshot &all, const Snapshot &before, const Snapshot &after,
                      json_t *request);
/* Whether it is what a `new` or `delete` expression calls. */
bool callees_is_operator(const Text &name);
Text callees_entry(const Text &name, const Callee &callee, Knowledge knowledge);
/* Those that the pass has declared anew, though it can have learnt nothing about them. */
std::vector<Text> callees_find_redeclared(const Snapshot &before, const Snapshot &after);
/* Whether only the pass has made calls of this name, by a cast that says more of the callee. */
bool callees_is_recast(const Text &name, const Snapshot &before, const Snapshot &after);
/* Those that `after` has for itself. */
Text callees_redeclared(const Snapshot &before, const Snapshot &after);

/* refutable.cc: likewise. The request must have its parameters, and gains what limits the search.
 */
Text refutable_describe(const Snapshot &all, const Snapshot &before, const Snapshot &after,
                        const Bodies &bodies, json_t *request);

/* output.cc: whether different calls are sure to print different things. */
bool output_is_comparable(const Output &before, const Output &after);

/* allocations.cc: the entries of a context for its allocation sites. */
Text allocations_describe(const Snapshot &all, const Snapshot &before, const Snapshot &after,
                          bool may_keep_apart);

/* escapes.cc: `models` gives, for each shared local, the one whose address it has. */
Text escapes_describe(const Snapshot &all, const Snapshot &before, const Snapshot &after,
                      const Bodies &bodies, const std::map<Text, Text> &models);

/* tags.cc: the entries of a context for its tags. They last until the next call. */
const Text &tags_describe(const Snapshot &all);
/* A constructor of the sort Storage, without its arguments. */
const char *objects_storage(const Object &object);

#endif
