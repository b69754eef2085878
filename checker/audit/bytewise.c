/* Memory, byte by byte. A memory is two functions of an address: its byte, and its readers as a
   vector of bits. Its value of the sort Memory serves only as an argument of other functions. */
#include "checker/audit/writer.h"

#include "checker/audit/redex.h"
#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

/* The arguments of a placement, and the room that docs/lctrs.md gives it at either end. */
enum { OBJECT_NUMBER = 1, OBJECT_SIZE, OBJECT_ALIGNMENT, ROOM_BELOW = 4096, ROOM_ABOVE = 8192 };

static Text offset(Writer *writer, Text address, uint64_t distance) {
  return distance ? writer_format(writer, "(bvadd %s (_ bv%lu 64))", address, distance) : address;
}

static Text length_of(Writer *writer, const Term *update) {
  const Term *arg = update->args[MEMORY_VALUE];
  return update->op == OP_WRITE ? writer_format(writer, "(_ bv%u 64)", arg->width / 8)
                                : express_term(writer, arg);
}

static Text distance_from(Writer *writer, Text start) {
  return express_difference(writer, "a", start, 64);
}

static Text in_range(Writer *writer, Text start, Text length) {
  return writer_format(writer, "(bvult %s %s)", distance_from(writer, start), length);
}

static Text in_update(Writer *writer, const Term *update) {
  return in_range(writer, express_term(writer, update->args[MEMORY_ADDRESS]),
                  length_of(writer, update));
}

static Text byte_at(Writer *writer, const Term *memory, Text address);
static Text readers_at(Writer *writer, const Term *memory, Text address);

static Text is_overlaid(Writer *writer, const Term *overlay) {
  return readers_among(writer, readers_at(writer, overlay->args[OVERLAY_ABOVE], "a"),
                       readers_set(writer, overlay->args[OVERLAY_READERS]));
}

static Text either(Writer *writer, Text condition, Text then, Text otherwise) {
  return writer_format(writer, "(ite %s %s %s)", condition, then, otherwise);
}

static Text written_byte(Writer *writer, const Term *write) {
  Text value = express_term(writer, write->args[MEMORY_VALUE]);
  Text byte = writer_format(writer, "((_ extract 7 0) %s)", value);
  for (unsigned i = 1; i < write->args[MEMORY_VALUE]->width / 8 && writer_spend(writer, 1); i++)
    byte = writer_format(writer, "(ite (= index (_ bv%u 64)) ((_ extract %u %u) %s) %s)", i,
                         8 * i + 7, 8 * i, value, byte);
  Text index = distance_from(writer, express_term(writer, write->args[MEMORY_ADDRESS]));
  return writer_format(writer, "(let ((index %s)) (ite (bvult index %s) %s %s))", index,
                       length_of(writer, write), byte,
                       byte_at(writer, write->args[MEMORY_BELOW], "a"));
}

static Text table_byte(Writer *writer, const Term *content) {
  return writer_format(
      writer,
      "((_ extract 7 0) (bvlshr ((_ zero_extend 67) %s) ((_ zero_extend %u) (concat a #b000))))",
      express_term(writer, content), content->width);
}

static Text built_byte(Writer *writer, const Term *memory) {
  Term *const *args = memory->args;
  switch (memory->op) {
  case OP_BLANK:
    return express_term(writer, args[0]);
  case OP_TABLE:
    return table_byte(writer, args[0]);
  case OP_WRITE:
    return written_byte(writer, memory);
  case OP_SPLICE: {
    Text from = writer_format(writer, "(bvadd %s %s)", express_term(writer, args[MEMORY_FROM]),
                              distance_from(writer, express_term(writer, args[MEMORY_ADDRESS])));
    return either(writer, in_update(writer, memory), byte_at(writer, args[MEMORY_SOURCE], from),
                  byte_at(writer, args[MEMORY_BELOW], "a"));
  }
  case OP_OVERLAY:
    return either(writer, is_overlaid(writer, memory), byte_at(writer, args[OVERLAY_ABOVE], "a"),
                  byte_at(writer, args[MEMORY_BELOW], "a"));
  default:
    return either(writer, express_term(writer, args[0]), byte_at(writer, args[1], "a"),
                  byte_at(writer, args[2], "a"));
  }
}

static Text built_readers(Writer *writer, const Term *memory) {
  Term *const *args = memory->args;
  if (memory->op == OP_ITE)
    return either(writer, express_term(writer, args[0]), readers_at(writer, args[1], "a"),
                  readers_at(writer, args[2], "a"));
  Text below = readers_at(writer, args[MEMORY_BELOW], "a");
  if (memory->op == OP_OVERLAY)
    return either(writer, is_overlaid(writer, memory), readers_at(writer, args[OVERLAY_ABOVE], "a"),
                  below);
  return either(writer, in_update(writer, memory), readers_set(writer, args[MEMORY_READERS]),
                below);
}

typedef struct {
  Text name, sort;
  Text (*of_built)(Writer *writer, const Term *memory);
} Aspect;

static Text aspect_at(Writer *writer, const Aspect *aspect, const Term *memory, Text address) {
  writer->has_memory = true;
  bool is_built = memory->op == OP_ITE || (memory->op >= OP_TABLE && memory->op <= OP_OVERLAY);
  if (memory->op != OP_BLANK && (!is_built || !generalization_is_open(writer->general, memory)))
    return writer_format(writer, "(%s %s %s)", aspect->name, express_term(writer, memory), address);
  Text function = table_get(&writer->aspects, memory, aspect);
  if (!function) {
    if (!writer_spend(writer, 1))
      return "";
    Text definition = aspect->of_built(writer, memory);
    function = writer_name(writer, aspect->name);
    writer_line(writer, "(define-fun %s ((a (_ BitVec 64))) %s %s)", function, aspect->sort,
                definition);
    table_put(&writer->aspects, memory, aspect, function);
  }
  return writer_format(writer, "(%s %s)", function, address);
}

static Text byte_at(Writer *writer, const Term *memory, Text address) {
  static const Aspect bytes = {"byte", "(_ BitVec 8)", built_byte};
  return aspect_at(writer, &bytes, memory, address);
}

static Text readers_at(Writer *writer, const Term *memory, Text address) {
  static const Aspect readers = {"readers", "Readers", built_readers};
  writer->has_readers = true;
  if (memory->op == OP_UNINTERPRETED || memory->op == OP_BLANK || memory->op == OP_TABLE)
    return "everyone";
  return aspect_at(writer, &readers, memory, address);
}

static Text admits(Writer *writer, const Term *memory, Text address, const Term *class) {
  if (class->value == 0)
    return "true";
  unsigned bit = readers_bit(writer, class->value);
  return writer_format(writer, "(= #b1 ((_ extract %u %u) %s))", bit, bit,
                       readers_at(writer, memory, address));
}

/* Whether `body` holds of every address `a`. The witness is one at which it fails, if any does. */
static Text everywhere(Writer *writer, Text body) {
  Text predicate = writer_name(writer, "holds");
  writer_line(writer, "(define-fun %s ((a (_ BitVec 64))) Bool %s)", predicate, body);
  Text witness = writer_declare(writer, "witness", "(_ BitVec 64)");
  Text formula = writer_format(writer, "(%s %s)", predicate, witness);
  VECTOR_PUSH(writer->universals, {formula, predicate, witness});
  VECTOR_PUSH(writer->addresses, witness);
  return formula;
}

static Text loaded(Writer *writer, const Term *load) {
  Text address = express_term(writer, load->args[1]);
  TextVector bytes = {0};
  for (uint64_t i = load->args[2]->value; i-- > 0 && writer_spend(writer, 1);)
    VECTOR_PUSH(bytes, byte_at(writer, load->args[0], offset(writer, address, i)));
  Text word = writer_apply(writer, "concat", &bytes, true);
  VECTOR_FREE(bytes);
  return word;
}

static Text typed_bytes(Writer *writer, const Term *term, uint64_t length) {
  Text address = express_term(writer, term->args[1]);
  TextVector each = {0};
  VECTOR_PUSH(each, "true");
  for (uint64_t i = 0; i < length && writer_spend(writer, 1); i++)
    VECTOR_PUSH(each, admits(writer, term->args[0], offset(writer, address, i), term->args[3]));
  Text all = writer_apply(writer, "and", &each, true);
  VECTOR_FREE(each);
  return all;
}

static Text typed(Writer *writer, const Term *term) {
  Term *const *args = term->args;
  if (term_is_small(args[2]) && args[2]->value <= AUDIT_SHORT_RANGE)
    return typed_bytes(writer, term, args[2]->value);
  Text inside = in_range(writer, express_term(writer, args[1]), express_term(writer, args[2]));
  return everywhere(
      writer, writer_format(writer, "(=> %s %s)", inside, admits(writer, args[0], "a", args[3])));
}

static Text agree(Writer *writer, const Term *a, const Term *b, Text address) {
  return writer_format(writer, "(= %s %s)", byte_at(writer, a, address),
                       byte_at(writer, b, address));
}

static Text laxer_here(Writer *writer, const Term *a, const Term *b) {
  return readers_among(writer, readers_at(writer, a, "a"), readers_at(writer, b, "a"));
}

Text bytewise_observe(Writer *writer, const Term *term) {
  Term *const *args = term->args;
  switch (term->op) {
  case OP_TYPED:
    return typed(writer, term);
  case OP_AGREE:
    return agree(writer, args[0], args[1], express_term(writer, args[2]));
  case OP_LAXER:
    return everywhere(writer, laxer_here(writer, args[0], args[1]));
  default:
    return loaded(writer, term);
  }
}

Text bytewise_equal(Writer *writer, const Term *a, const Term *b) {
  return everywhere(writer, agree(writer, a, b, "a"));
}

static Text same_here(Writer *writer, const Term *a, const Term *b) {
  return writer_format(
      writer, "(and %s %s)", agree(writer, a, b, "a"),
      readers_same(writer, readers_at(writer, a, "a"), readers_at(writer, b, "a")));
}

static Text like_here(Writer *writer, const Term *partial, const Term *other) {
  Term *const *args = partial->args;
  if (partial->op == OP_READ)
    return writer_format(writer, "(=> %s %s)", admits(writer, args[0], "a", args[1]),
                         agree(writer, args[0], other, "a"));
  return writer_format(
      writer, "(or %s %s)",
      in_range(writer, express_term(writer, args[1]), express_term(writer, args[2])),
      same_here(writer, args[0], other));
}

Text bytewise_rewritten(Writer *writer, Equation equation) {
  const Term *left = equation.left;
  const Term *right = equation.right;
  if (redex_is_partial(left->op, left->arity))
    return everywhere(writer, like_here(writer, left, right));
  if (left->op != OP_READ)
    return everywhere(writer, same_here(writer, left, right));
  uint64_t size = left->args[2]->value;
  for (uint64_t i = 0; i < size && writer_spend(writer, 1); i++)
    VECTOR_PUSH(writer->addresses, offset(writer, express_term(writer, left->args[1]), i));
  return writer_format(writer, "(=> %s %s)", typed_bytes(writer, left, size),
                       express_equal(writer, left, right));
}

static bool is_object(const Term *term) {
  if (!term->symbol->places || term->width < 16 || term->width > 64)
    return false;
  const Term *alignment = term->args[OBJECT_ALIGNMENT];
  return term->args[OBJECT_NUMBER]->op == OP_NUMBER &&
         term->args[OBJECT_SIZE]->width == term->width && term_is_small(alignment) &&
         __builtin_popcountll(alignment->value) == 1 && alignment->value >> (term->width - 2) == 0;
}

static Text has_modest_size(Writer *writer, const Term *object) {
  return writer_format(writer, "(= #b00 ((_ extract %u %u) %s))", object->width - 1,
                       object->width - 2, express_term(writer, object->args[OBJECT_SIZE]));
}

void bytewise_place(Writer *writer, const Term *term, Text address) {
  if (!is_object(term))
    return;
  unsigned width = term->width;
  Text size = express_term(writer, term->args[OBJECT_SIZE]);
  Text is_modest = has_modest_size(writer, term);
  writer_line(writer,
              "(assert (=> %s (and (= (bvand %s (_ bv%lu %u)) (_ bv0 %u)) (bvuge %s (_ bv%d %u)) "
              "(bvule %s (bvsub (bvnot (_ bv%d %u)) %s)))))",
              is_modest, address, term->args[OBJECT_ALIGNMENT]->value - 1, width, width, address,
              ROOM_BELOW, width, address, ROOM_ABOVE, width, size);
  VECTOR_EACH (entry, writer->placements) {
    const Term *other = *entry;
    if (other->symbol != term->symbol || other->width != width ||
        other->args[OBJECT_NUMBER] == term->args[OBJECT_NUMBER] || !writer_spend(writer, 1))
      continue;
    Text start = express_term(writer, other);
    Text extent = express_term(writer, other->args[OBJECT_SIZE]);
    writer_line(writer,
                "(assert (=> (and %s %s) (or (= %s (_ bv0 %u)) (= %s (_ bv0 %u)) "
                "(and (bvuge (bvsub %s %s) %s) (bvuge (bvsub %s %s) %s)))))",
                is_modest, has_modest_size(writer, other), size, width, extent, width, start,
                address, size, address, start, extent);
  }
  VECTOR_PUSH(writer->placements, term);
}

void bytewise_assume_universals(Writer *writer) {
  VECTOR_EACH (universal, writer->universals) {
    for (unsigned i = 0; i < writer->addresses.count && writer_spend(writer, 1); i++)
      if (writer->addresses.items[i] != universal->witness)
        writer_line(writer, "(assert (=> %s (%s %s)))", universal->formula, universal->predicate,
                    writer->addresses.items[i]);
    if (writer->general->is_whole) {
      writer->needs_all_theories = true;
      writer_line(writer, "(assert (=> %s (forall ((a (_ BitVec 64))) (%s a))))",
                  universal->formula, universal->predicate);
    }
  }
}

void bytewise_declare(Writer *writer) {
  if (!writer->has_memory && !writer->has_readers)
    return;
  writer_line(writer, "(declare-sort Memory 0)");
  writer_line(writer, "(declare-fun byte (Memory (_ BitVec 64)) (_ BitVec 8))");
  if (writer->has_readers)
    readers_declare(writer);
}
