/* What the parts of the lowering share. They name operations; semantics/ says what those mean. */
#ifndef PLUGIN_LOWER_H
#define PLUGIN_LOWER_H

#include "plugin/snapshot.h"

/* Aggregates larger than this many bytes cannot be passed or returned. */
enum { MAX_VALUE_BYTES = 4096 };

struct Lowering {
  function *fn;
  Snapshot *snapshot;
  const Snapshot *previous;
  std::vector<basic_block> blocks; /* The reachable ones, in reverse postorder. */
  std::vector<tree> origins;       /* By SSA version. */
  gimple *statement;
  bool contained; /* An address lowered now stays where its origin is known. */
  Text code;      /* Of the current block. */
};

/* text.cc */

Text text_node(const char *head, std::initializer_list<Text> args);
Text text_list(const std::vector<Text> &items);
Text text_int(int64_t value);
Text text_bits(const wide_int &value);
Text text_bits(uint64_t value, unsigned width);
/* Little-endian bytes, of which the low `width` bits count. */
Text text_bytes(const unsigned char *bytes, unsigned width);

/* snapshot.cc */

/* Marks the snapshot, and gives a term to go on with. */
Text lower_unsupported(Lowering *lowering, const Text &what);
void lower_emit(Lowering *lowering, const Text &statement);
Text lower_name(Lowering *lowering, tree name);
/* Gives a register or a memory reference a value. */
void lower_assign(Lowering *lowering, tree target, const Text &value);
void lower_claims(Lowering *lowering, tree name);

/* origins.cc */

void origins_find(Lowering *lowering);
/* The declaration or string that a value is known to point into, or NULL_TREE. */
tree origins_of(const Lowering *lowering, tree value);

/* objects.cc: each declares its subject in the snapshot and gives its name. */

Text objects_declare(Lowering *lowering, tree object);
Text objects_tag(Lowering *lowering, tree reference, tree origin, bool is_written);
const char *objects_kind(tree type);

/* values.cc */

unsigned values_width(Lowering *lowering, tree type);
const char *values_sign(const Lowering *lowering, tree type);
Text values_slice(const Text &value, unsigned low, unsigned width);
/* The lowest part comes first. */
Text values_join(const std::vector<Text> &parts);
Text values_resize(Lowering *lowering, const Text &value, tree type, unsigned width);
Text values_insert(const Text &whole, unsigned whole_width, const Text &part, unsigned low,
                   unsigned width);
/* A register, a constant, an address, or a read of a memory reference. */
Text values_operand(Lowering *lowering, tree operand);
/* The same for an operand whose address does not escape by this use. */
Text values_contained(Lowering *lowering, tree operand);

/* operations.cc */

/* One bit. */
Text operations_compare(Lowering *lowering, tree_code code, tree a, tree b);
Text operations_apply(Lowering *lowering, gassign *assignment);

/* places.cc */

Text places_address(Lowering *lowering, tree reference);
Text places_load(Lowering *lowering, tree reference);
void places_store(Lowering *lowering, tree reference, const Text &value);
/* Copies, clears or clobbers a whole reference. */
void places_assign_block(Lowering *lowering, tree target, tree source);
/* The bytes at a pointer, of any type. */
Text places_at(Lowering *lowering, tree pointer);

/* calls.cc */

void calls_lower(Lowering *lowering, gcall *call);

#endif
