/* Sets of readers as vectors of bits. Each class that the claim names has a bit. The others matter
   only to inclusions, and only through the literal sets that hold them. Classes that agree on
   those are alike, and a failed inclusion needs just one of them. Class 0 is in every set. */
#include "checker/audit/writer.h"

Text readers_set(Writer *writer, const Term *set) {
  unsigned index = 0;
  while (index < writer->reader_sets.count && writer->reader_sets.items[index] != set)
    index++;
  if (index == writer->reader_sets.count)
    VECTOR_PUSH(writer->reader_sets, set);
  return writer_format(writer, "set%u", index);
}

static unsigned find_class(const Writer *writer, uint64_t class) {
  unsigned bit = 0;
  while (bit < writer->classes.count && writer->classes.items[bit] != class)
    bit++;
  return bit;
}

unsigned readers_bit(Writer *writer, uint64_t class) {
  unsigned bit = find_class(writer, class);
  if (bit == writer->classes.count)
    VECTOR_PUSH(writer->classes, class);
  return bit;
}

Text readers_among(Writer *writer, Text inner, Text outer) {
  writer->inclusions++;
  return writer_format(writer, "(among %s %s)", inner, outer);
}

Text readers_same(Writer *writer, Text one, Text other) {
  writer->inclusions++;
  return writer_format(writer, "(= %s %s)", one, other);
}

/* For each literal set, the digit 1 if it holds the class. */
static Text column_of(Writer *writer, uint64_t class) {
  char *column = arena_new(&writer->arena, writer->reader_sets.count + 1);
  mpz_t bits;
  mpz_init(bits);
  for (unsigned i = 0; i < writer->reader_sets.count; i++) {
    term_get_number(writer->reader_sets.items[i], true, bits);
    column[i] = mpz_tstbit(bits, class) ? '1' : '0';
  }
  mpz_clear(bits);
  return column;
}

static int by_text(const void *one, const void *other) {
  return strcmp(*(const Text *)one, *(const Text *)other);
}

/* From this class on, each set holds all or none, apart from those that are named. */
static uint64_t first_alike(const Writer *writer) {
  uint64_t first = 1;
  mpz_t bits;
  mpz_init(bits);
  VECTOR_EACH (set, writer->reader_sets) {
    term_get_number(*set, true, bits);
    first = mpz_sizeinbase(bits, 2) > first ? mpz_sizeinbase(bits, 2) : first;
  }
  mpz_clear(bits);
  return first;
}

static void add_unnamed(Writer *writer, TextVector *columns) {
  unsigned copies = writer->inclusions ? writer->inclusions : !columns->count;
  uint64_t end = copies ? first_alike(writer) + writer->classes.count + copies : 0;
  TextVector unnamed = {0};
  for (uint64_t class = 1; class < end && writer_spend(writer, 1); class ++)
    if (find_class(writer, class) == writer->classes.count)
      VECTOR_PUSH(unnamed, column_of(writer, class));
  if (unnamed.count)
    qsort(unnamed.items, unnamed.count, sizeof(Text), by_text);
  for (unsigned i = 0; i < unnamed.count; i++)
    if (i < copies || strcmp(unnamed.items[i], unnamed.items[i - copies]) != 0)
      VECTOR_PUSH(*columns, unnamed.items[i]);
  VECTOR_FREE(unnamed);
}

void readers_declare(Writer *writer) {
  TextVector columns = {0};
  VECTOR_EACH (class, writer->classes)
    VECTOR_PUSH(columns, column_of(writer, *class));
  add_unnamed(writer, &columns);
  unsigned width = columns.count;
  writer_line(writer, "(define-sort Readers () (_ BitVec %u))", width);
  writer_line(writer, "(declare-fun readers (Memory (_ BitVec 64)) Readers)");
  writer_line(writer, "(define-fun everyone () Readers (bvnot (_ bv0 %u)))", width);
  if (writer->inclusions)
    writer_line(writer, "(define-fun among ((a Readers) (b Readers)) Bool (= (bvor a b) b))");
  for (unsigned set = 0; set < writer->reader_sets.count; set++) {
    char *digits = arena_new(&writer->arena, width + 1);
    for (unsigned bit = 0; bit < width; bit++)
      digits[width - 1 - bit] = columns.items[bit][set];
    writer_line(writer, "(define-fun set%u () Readers #b%s)", set, digits);
  }
  VECTOR_FREE(columns);
}
