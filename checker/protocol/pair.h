/* What a worker is asked about: a function before and after a pass. Terms are given as text, in the
   syntax of the rule files. A pointer or a text that may be missing is then NULL.

   Captures store a pair as JSON. decode.c has the name of each field there. */
#ifndef CHECKER_PROTOCOL_PAIR_H
#define CHECKER_PROTOCOL_PAIR_H

#include "lctrs-core/query/query.h"

/* Items that another owns. VECTOR_EACH goes through them. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a type. */
#define LIST(type)                                                                                 \
  struct {                                                                                         \
    const type *items;                                                                             \
    unsigned count;                                                                                \
  }

typedef struct {
  const char *const *items;
  unsigned count;
} Names;

typedef enum {
  KIND_UNKNOWN,
  KIND_SIGNED,
  KIND_UNSIGNED,
  KIND_POINTER,
  KIND_FLOAT,
  KIND_BITS
} ValueKind;

typedef struct Layout Layout;

typedef struct {
  const char *name; /* Empty if it has none. */
  int64_t offset;
  const Layout *layout;
} Field;

/* A C type, as far as it takes to name the parts of an object. */
struct Layout {
  ValueKind kind;
  int64_t size;          /* Negative if it is not known. */
  const Layout *element; /* Of an array. */
  int record;            /* The number of a struct or a union within the outermost layout, or -1. */
  LIST(Field) fields;
  /* What a pointer points to: a layout, or else the number of a record, or else -1. */
  const Layout *target;
  int target_record;
};

typedef struct {
  const char *name;
  ValueKind kind;
  unsigned width;
  /* The rest is for pointers. */
  const Layout *layout; /* Of the target. */
  bool is_restricted;
  bool may_overlap; /* With the earlier parameter `like`, in steps of `stride` bytes. */
  unsigned like;
  int64_t stride;
} Parameter;

typedef LIST(Parameter) Parameters;

/* A variable, a string or a function that the code names. */
typedef struct {
  const char *name; /* In the source. */
  const Layout *layout;
  const char *initial; /* The bytes that a variable starts with, in hexadecimal. */
  size_t initial_size;
} Object;

typedef LIST(Object) Objects;

typedef struct {
  const char *blocks;       /* A map from names to blocks. NULL if the function has no lowering. */
  const char *declarations; /* Its own, which give it its meaning (prove/assumptions.h). */
  const char *context;      /* The declarations that both sides are read under. */
  const char *redeclared;   /* Those that take the place of some of them. */
  const char *assumed;      /* A list of statements to run first. */
} Snapshot;

/* What takes the place of the calls of a callee. */
typedef struct {
  const char *name, *blocks;
  const char *prologue, *epilogue, *cleanup; /* Lists of statements. The last runs on a throw. */
  Parameters parameters;                     /* Only their widths are known. */
  bool is_library;                           /* Its arguments are passed as they are. */
  bool is_unfolded; /* It only replaces the calls that `before` itself makes. */
  /* The rest is for a rehearsal. */
  bool is_variadic; /* Its further arguments go on the stack. */
  /* The pass has declared that it writes nothing, or reads nothing either. `after` holds it to
   * that. */
  bool is_claimed_pure, is_claimed_const;
} Body;

typedef LIST(Body) Bodies;

/* A function that a call through a pointer may go to, and the object that is its address. */
typedef struct {
  const char *callee, *object;
} Target;

/* GCC holds that a loop of `before` goes from its latch to its head at most so many times. */
typedef struct {
  const char *head, *latch;
  int64_t iterations;
} LoopBound;

enum { NO_CALLER = -1 };

typedef struct {
  const char *name;     /* In the source. */
  const char *object;   /* That is its address. */
  const char *function; /* Its name among the bodies. NULL if it is outside the file. */
  int caller;           /* Its index among the callers, or NO_CALLER if its calls are not known. */
  unsigned number;      /* Among all the callees of the pair. */
} Callee;

/* The statement of `block` that calls `target`, after `ordinal` others of the `count` that do. With
   no such statement, the call may come at any time. */
typedef struct {
  const char *block, *target;
  long ordinal, count;
  LIST(Callee) callees;
  bool is_open; /* It may also go to any other function. */
  bool is_tail;
  /* The rest is for messages. */
  long number;
  bool is_direct, is_in_asm;
  const char *caller, *why_kept, *unsupported;
} Call;

typedef LIST(Call) Calls;

/* A function, with all the calls that it may make. */
typedef struct {
  const char *name;
  Calls calls;
} Caller;

/* That a function never holds more than so many frames. */
typedef struct {
  unsigned max_depth;
  bool is_inlined; /* Its frame is its caller's, and does not count. */
  LIST(Caller) callers;
  const Calls *calls_after; /* Its own after the pass, if they differ. */
  unsigned callee_count;
} DepthClaim;

typedef struct Pair {
  const char *function, *pass;
  int instance;
  Snapshot sides[SIDES];
  Parameters parameters;
  ValueKind result;
  Objects objects; /* By their regions, from 1. */
  Bodies bodies;
  LIST(Target) targets;
  bool omits_dead_code;   /* The blocks of `after` lack statements that a vectorizer left behind. */
  const char *unprovable; /* Why the pair is not right even if the two sides agree. */
  bool is_thorough;       /* Someone has asked about this one pair, and waits for it. */

  /* For refutation. */
  bool is_refutable;     /* A run on which the two sides differ would show a fault. */
  bool may_spin;         /* Nothing lets the compiler take it that the loops of `before` end. */
  bool has_stale_bodies; /* They may have undefined behaviour that GCC has since removed. */
  bool may_move_objects; /* The two sides may lay out locals and constants in different ways. */
  /* A list of an earlier snapshot's blocks and context. A counterexample must be defined on it. */
  const char *earliest;
  bool is_first; /* No pass has run before that snapshot. */
  LIST(LoopBound) bounds;
  /* For a last search, with as much of the program as there is: other declarations and bodies, and
     no snapshots. */
  const struct Pair *rehearsal;
  const char
      *start; /* Only a rehearsal has it: statements that give pointers their first values. */

  /* For a reproducer, if C can call the function. The signature has a letter for the result and for
     each parameter: the first of void, integer, pointer, float and double, or '?'. */
  const char *signature;
  Names variables, public_variables; /* Those at file scope that it uses. */

  /* For recursion and the stack. */
  bool is_recursive;
  Names self;           /* Under which the function calls itself. */
  Names uncaptured;     /* The locals whose addresses go only to callees that do not keep them. */
  const char *observer; /* What can see that the pass has changed the depth of the stack. */
  const DepthClaim *depth;  /* If there is one, it is the question, and equivalence is not. */
  const struct Pair *stack; /* The same two functions, with a claim about their depth. */
} Pair;

bool names_contain(Names names, const char *name);
/* NULL if there is none. */
const Body *pair_body(const Pair *pair, const char *callee);
/* The index of a function among the callers, or NO_CALLER. */
int depth_claim_caller(const DepthClaim *claim, const char *function);

#endif
