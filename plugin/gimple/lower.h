/* What the parts of the lowering share. They name operations; semantics/ says what those mean. */
#ifndef PLUGIN_GIMPLE_LOWER_H
#define PLUGIN_GIMPLE_LOWER_H

#include "plugin/common/snapshot.h"

/* The number of a block or an SSA name, and whether this snapshot has used it yet. */
struct Number {
  unsigned value;
  bool is_used;
};

struct Lowering {
  function *fn = NULL;
  Snapshot *snapshot = NULL;
  hash_map<const void *, Number> numbers;
  std::vector<tree> parameters;
  hash_map<tree, const Text *> object_names; /* Of those declared so far. */
  std::vector<basic_block> blocks;           /* The reachable ones, in reverse postorder. */
  std::vector<tree> provenances;             /* By SSA version. */
  std::vector<bool> live;                    /* Likewise. Empty if dead code is lowered too. */
  gimple *statement = NULL;
  bool contained = false;     /* An address lowered now stays where its provenance is known. */
  bool is_uncaptured = false; /* It goes to a callee that does not keep it. */
  std::vector<tree> uncaptured_values; /* The values that went to one since the last call. */
  std::set<tree> measured;             /* See provenance_measure. */
  bool may_throw = false;              /* An exception may leave the function. */
  bool may_terminate = false;
  bool takes_copies = false; /* See VIEW_COPIES. */
  bool is_source = false;    /* See snapshot_expect_source. */
  Text code;                 /* Of the current block. */

  Lowering(size_t expected_numbers = 0) : numbers(2 * expected_numbers) {}
};

/* text.cc */

/* A text that another owns. */
struct Piece {
  const char *start;
  size_t size;
  Piece(const Text &text) : start(text.data()), size(text.size()) {}
  Piece(const char *text) : start(text), size(strlen(text)) {}
};

Text text_node(Piece head, std::initializer_list<Piece> args);
/* Writes the number after a prefix of at most 12 characters. */
Text text_numbered(Piece prefix, uint64_t number);
Text text_list(const std::vector<Text> &items);
Text text_int(int64_t value);
Text text_bits(const wide_int &value);
Text text_bits(uint64_t value, unsigned width);
/* Little-endian bytes, of which the low `width` bits count. */
Text text_bytes(const unsigned char *bytes, unsigned width);

/* blocks.cc */

/* Marks the snapshot, and gives a term to go on with. */
Text lower_unsupported(Lowering *lowering, const Text &what);
void lower_emit(Lowering *lowering, const Text &statement);
/* It stays with an SSA name from one snapshot to the next. */
unsigned lower_number(Lowering *lowering, tree name);
Text lower_name(Lowering *lowering, tree name);
/* Gives a register or a memory reference a value. */
void lower_assign(Lowering *lowering, tree target, const Text &value);
Text lower_jump(Lowering *lowering, edge jump);
Text lower_jump_to_label(Lowering *lowering, basic_block from, tree label);
void lower_claims(Lowering *lowering, tree name);

/* provenance.cc */

void provenance_find(Lowering *lowering);
/* The declaration or string that a value is known to point into, or NULL_TREE. */
tree provenance_of(const Lowering *lowering, tree value);
/* The rules keep all objects apart, but the linker may give two declarations or two literals one
   address. These refuse an author's code that can tell: by a comparison, or through integers. */
void provenance_compare(Lowering *lowering, tree a, tree b);
void provenance_measure(Lowering *lowering, tree pointer);
/* The pointer goes where its provenance is not followed, and so may be compared there. */
void provenance_lose(Lowering *lowering, tree pointer);
/* The restricted parameter or the result of an allocation that it is based on, or NULL_TREE. */
tree provenance_restrict_base(const Lowering *lowering, tree value);
/* Whether it has either. */
bool provenance_is_followed(const Lowering *lowering, tree value);
bool provenance_is_incoming(const Lowering *lowering, tree pointer);

/* liveness.cc */

void liveness_find(Lowering *lowering);
/* Whether the statement or PHI is left out as dead. If so, the snapshot is marked. */
bool liveness_omits(Lowering *lowering, gimple *statement);

/* initializers.cc: the arguments of `constant` for an object with this initializer. */
Text initializers_lower(Lowering *lowering, tree initial, uint64_t size, const Text &name);
/* Notes what a variable starts with, as a hint to the search. */
void initializers_describe(tree variable, Object *object);
/* Adds to `start` a statement for each address that the variable of this DECL_UID starts with. */
void initializers_store_addresses(function *fn, unsigned variable, Snapshot *start);

/* objects.cc: each declares its subject in the snapshot and gives its name. */

Text objects_declare(Lowering *lowering, tree object);
/* With no reference, the access has any type. It need not be through a pointer. */
Text objects_tag(Lowering *lowering, tree reference, tree pointer, tree provenance,
                 bool is_written);
/* The one declaration that stands for all of a library function. Any other stands for itself. */
tree objects_canonical(tree decl);
/* Its type may be far longer than its text. Only a long way of the zeros that follow are counted.
 */
uint64_t objects_string_size(tree string);
const char *objects_kind(tree type);

/* types.cc */

/* Equal for types that one source file does not tell apart. Empty if it may alias any other. */
Text types_name(tree type);
/* The type's alias set. Those of its members are kept for types_has_member. */
alias_set_type types_alias_set(tree type);
bool types_has_member(alias_set_type whole, alias_set_type part);
void types_note_access(Lowering *lowering, tree reference, bool is_written);

/* layouts.cc: see checker/protocol/pair.h. The result is shared, and lasts. */
json_t *layouts_of(tree type);

/* values.cc */

bool values_is_digested(tree type);
unsigned values_width(Lowering *lowering, tree type);
const char *values_sign(const Lowering *lowering, tree type);
/* The value, of which a proof knows only that it is a function of this name of itself. */
Text values_veiled(const Text &name, const Text &value, unsigned width);
Text values_slice(const Text &value, unsigned low, unsigned width);
/* The lowest part comes first. */
Text values_join(const std::vector<Text> &parts);
Text values_resize(Lowering *lowering, const Text &value, tree type, unsigned width);
Text values_swap_bytes(const Text &value, unsigned width);
Text values_insert(const Text &whole, unsigned whole_width, const Text &part, unsigned low,
                   unsigned width);
/* A register, a constant, an address, or a read of a memory reference. */
Text values_operand(Lowering *lowering, tree operand);
/* The same for an operand whose address does not escape by this use. */
Text values_contained(Lowering *lowering, tree operand);

/* operations.cc */

struct Operand {
  Text value;
  tree type;
};
typedef std::vector<Operand> Operands;

Text operations_on_scalars(Lowering *lowering, tree_code code, tree type, const Operands &args);
/* One bit. */
Text operations_compare(Lowering *lowering, tree_code code, tree a, tree b);
Text operations_apply(Lowering *lowering, gassign *assignment);

/* floats.cc */

/* Whether it is one of the formats of IEEE 754 that the rules know by their width. */
bool floats_is_standard(tree type);
/* Marks a result that the flags let the compiler change. */
Text floats_relaxed(const Lowering *lowering, const Text &value, unsigned width);
/* A product or a quotient of complex floats, by the method that the function's flags ask for or,
   with `by_library`, as libgcc has it. */
Text floats_complex(Lowering *lowering, tree_code code, tree type, const Operands &args,
                    bool by_library);
Text floats_compare(Lowering *lowering, tree_code code, const Operand &a, const Operand &b);
Text floats_apply(Lowering *lowering, tree_code code, tree type, const Operands &args);

/* vectors.cc: vectors and complex numbers, lane by lane. */

/* A type with no fixed number of lanes, or too many, is unsupported and counts as one lane. */
unsigned vectors_count(Lowering *lowering, tree type);
/* A scalar stands for itself in every lane. */
Operand vectors_lane(Lowering *lowering, const Operand &whole, unsigned lane);
/* The textbook product of two complex numbers, as its two parts. */
Operands vectors_complex_product(Lowering *lowering, tree type, const Operands &args);
/* Also takes scalars. */
Text vectors_apply(Lowering *lowering, tree_code code, tree type, const Operands &args);
/* Returns whether the call is one of the vector operations that GCC writes as calls. */
bool vectors_lower_call(Lowering *lowering, const gcall *call);

/* arithmetic.cc: returns whether the call only computes a number. */
bool arithmetic_lower_call(Lowering *lowering, const gcall *call);
/* Whether that goes for the calls of this standard builtin. */
bool arithmetic_takes_builtin(tree callee);

/* strings.cc */

/* Whether its result points into what its first argument does. */
bool strings_returns_target(const gcall *call);
/* Returns whether the call has rules of its own. */
bool strings_lower_call(Lowering *lowering, const gcall *call);

/* allocations.cc */

/* Marks a place whose base is this pointer, if that is derived from an allocation. */
Text allocations_place(Lowering *lowering, tree pointer, Text place);
/* Comes just before the call that allocates or releases the pointer, which may be NULL_TREE. */
void allocations_announce(Lowering *lowering, tree pointer);
/* One of these comes just after that call and its handler. */
void allocations_open(Lowering *lowering, const gcall *call, const Text &size);
void allocations_close(Lowering *lowering, tree pointer);
/* Returns whether the call saves or restores the top of the stack. */
bool allocations_lower_call(Lowering *lowering, const gcall *call);

/* arguments.cc */

void arguments_start(Lowering *lowering, const gcall *call);
/* Returns whether there is a rule for the argument's type. */
bool arguments_take(Lowering *lowering, const gcall *call);

/* places.cc */

Text places_address(Lowering *lowering, tree reference);
Text places_of(Lowering *lowering, tree reference, bool is_written);
Text places_load(Lowering *lowering, tree reference);
void places_store(Lowering *lowering, tree reference, const Text &value);
/* Copies, clears or clobbers a whole reference. */
void places_assign_block(Lowering *lowering, tree target, tree source);
/* The bytes at a pointer, of any type. */
Text places_at(Lowering *lowering, tree pointer, const Text &offset = "0#64");
/* The same for a write, which may be some way on by pointer arithmetic. */
/* Only the sum need be a valid pointer. */
Text places_loosely_at(Lowering *lowering, tree pointer, const Text &offset);
Text places_written_at(Lowering *lowering, tree pointer, const Text &distance = "0#64");

/* calls.cc */

void calls_lower(Lowering *lowering, gcall *call);
/* Whether it gives a new block, of the size that its first argument says. */
bool calls_allocates(const gcall *call);
/* A call of strlen, a comparison or malloc that is a part of what another function does. */
void calls_lower_builtin(Lowering *lowering, built_in_function code, const Text &name,
                         unsigned width, std::vector<Text> args);
/* Counts a call, whose arguments have just been lowered. Gives the name. */
Text calls_declare(Lowering *lowering, const Text &name, const Callee &facts);
/* Whether the linker or the loader may choose another definition, which may do something else. */
bool calls_is_replaceable(tree callee);
/* Whether it stands for its target. Where another definition replaces a target, its aliases stay.
 */
bool calls_is_fixed_alias(symtab_node *node);
void calls_declare_errno(Lowering *lowering);

/* assembly.cc */

void assembly_lower(Lowering *lowering, const gasm *statement);
/* The jump that ends the block of an `asm goto`. */
Text assembly_leave(Lowering *lowering, const gasm *statement);

/* passing.cc: the first two mark a value of a call with how it is passed. */

Text passing_argument(const Text &value, tree type, const gcall *call);
Text passing_callee(const Text &address, const gcall *call);
Text passing_chain(const Text &value);
void passing_note_shape(Lowering *lowering, const Text &callee, const gcall *call);
bool passing_agrees(tree given, tree taken);

/* output.cc: returns whether the call only prints, and notes it in the snapshot if so. */
bool output_note(Lowering *lowering, const gcall *call);
/* Where it is known how much the call prints, a tame run gets that for its result. */
void output_count(Lowering *lowering, const gcall *call, const Text &result);

/* members.cc */

/* In bits. `union_low` is where the outermost union around it starts, or UINT64_MAX. */
struct Member {
  tree type;
  uint64_t low, width;
  bool is_bit_field;
  uint64_t union_low;
};
typedef std::vector<Member> Members;

/* Up to 8 bytes, and which of their bits are padding. */
struct Gap {
  uint64_t offset;
  Text mask;
};

/* Returns false if there are too many, or their places are not fixed. */
bool members_of(tree type, Members *members);
/* Whether an object of the type, or the one that it points to, holds a restricted pointer. */
bool members_have_restrict(tree type);
Text members_padded(Lowering *lowering, const Text &value, tree type);
/* Those in the first `size` bytes. */
std::vector<Gap> members_gaps(Lowering *lowering, tree type, uint64_t size);

/* admission.cc */

/* The condition holds if it is not zero. */
void admission_require(Lowering *lowering, const Text &condition);
void admission_index(Lowering *lowering, const Text &index, uint64_t last);
/* These three are for a register that holds a value from outside. */
void admission_input(Lowering *lowering, const Text &value, tree type);
void admission_parameter(Lowering *lowering, const Text &value, tree type);
void admission_load(Lowering *lowering, const Text &value, tree source);
void admission_argument(Lowering *lowering, const Text &value, const gcall *call, unsigned index);
void admission_result(Lowering *lowering, const Text &value, const gcall *call, bool has_body);
/* For a call of memcmp, strcmp or strncmp, or of their forms that only test equality. */
void admission_comparison(Lowering *lowering, const gcall *call);
/* For a MEM_REF of which a part is used. */
void admission_base(Lowering *lowering, tree reference, const Text &address);
/* Whether it belongs to a library that the author knows more about than its declaration says. */
bool admission_is_standard(const Lowering *lowering, tree decl);
/* Once the blocks have their numbers. */
void admission_note_function(Lowering *lowering);

/* exceptions.cc: the first three give a jump. One that leaves the function goes to the block 'b0.
 */

Text exceptions_unwind(Lowering *lowering, gimple *statement, const Text &exception);
Text exceptions_resume(Lowering *lowering, gresx *statement);
Text exceptions_dispatch(Lowering *lowering, const geh_dispatch *statement);
void exceptions_enter(Lowering *lowering);
/* The statements of the block 'b0terminate. */
void exceptions_terminate(Lowering *lowering);
/* Returns whether the call is one of GCC's own, for handling exceptions. */
bool exceptions_lower_call(Lowering *lowering, gcall *call);

/* builtins.cc */

/* An argument as the parameter takes it. C passes a narrow integer as an int. */
Operand builtins_argument(Lowering *lowering, const gcall *call, unsigned index);
Operands builtins_arguments(Lowering *lowering, const gcall *call);
/* Returns whether the call has rules of its own. */
bool builtins_lower(Lowering *lowering, const gcall *call);
/* What a library function's result is known to satisfy. */
void builtins_claim_result(Lowering *lowering, const gcall *call, const Text &name);

#endif
