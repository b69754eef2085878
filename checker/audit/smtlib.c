#include "checker/audit/smtlib.h"

#include "checker/audit/writer.h"

static Text identical(Writer *writer, Equation equation) {
  return writer_format(writer, "(= %s %s)", express_boxed(writer, equation.left),
                       express_boxed(writer, equation.right));
}

static Text rewritten(Writer *writer, Equation equation) {
  const Term *left = equation.left;
  if (sort_is_builtin(left->sort) && !term_same_sort(left, equation.right))
    return "false";
  if (left->op == OP_READ || left->sort->kind == SORT_MEMORY)
    return bytewise_rewritten(writer, equation);
  if (left->op == OP_FLOAT)
    return ieee_rewritten(writer, equation);
  return sort_is_builtin(left->sort) ? express_equal(writer, left, equation.right)
                                     : identical(writer, equation);
}

static void assert_negation(Writer *writer) {
  const Claim *claim = writer->general->claim;
  Text conclusion =
      claim->goal ? express_term(writer, claim->goal) : rewritten(writer, claim->rewrite);
  bool is_about_data = claim->rewrite.left && !sort_is_builtin(claim->rewrite.left->sort);
  VECTOR_EACH (inner, writer->general->assumed)
    writer_line(writer, "(assert %s)", (is_about_data ? identical : rewritten)(writer, *inner));
  for (unsigned i = 0; i < claim->hypothesis_count; i++) {
    Text formula = express_term(writer, claim->hypotheses[i].formula);
    writer_line(writer, "(assert (=> %s %s))", express_term(writer, claim->hypotheses[i].guard),
                formula);
  }
  bytewise_assume_universals(writer);
  writer_line(writer, "(assert (not %s))", conclusion);
  writer_line(writer, "(check-sat)");
}

static void declare_data(Writer *writer) {
  Text leaves = "";
  for (unsigned i = 0; i < writer->boxed_sorts.count; i++)
    leaves = writer_format(writer, "%s (leaf%u (sort%u Int) (value%u %s))", leaves, i, i, i,
                           writer->boxed_sorts.items[i]);
  writer_line(writer,
              "(declare-datatype Data ((symbol (number Int)) (applied (head Data) (last Data))%s))",
              leaves);
}

static void declare_sorts(Writer *writer) {
  writer_line(writer, "(set-logic %s)",
              writer->needs_all_theories                                             ? "ALL"
              : writer->needs_functions || writer->has_memory || writer->has_readers ? "QF_UFBV"
                                                                                     : "QF_BV");
  bytewise_declare(writer);
  if (writer->has_data)
    declare_data(writer);
}

static void free_writer(Writer *writer) {
  table_free(&writer->values);
  table_free(&writer->aspects);
  table_free(&writer->numbers);
  VECTOR_FREE(writer->functions);
  VECTOR_FREE(writer->boxed_sorts);
  VECTOR_FREE(writer->reader_sets);
  VECTOR_FREE(writer->placements);
  VECTOR_FREE(writer->classes);
  VECTOR_FREE(writer->universals);
  VECTOR_FREE(writer->addresses);
  arena_free(&writer->arena);
}

Translation smtlib_translate(const Generalization *general, Bytes *script) {
  Writer writer = {.general = general, .is_inexact = !general->is_whole};
  arena_init(&writer.arena);
  assert_negation(&writer);
  Bytes assertions = writer.body;
  writer.body = (Bytes){.data = script->data, .capacity = script->capacity};
  declare_sorts(&writer);
  bytes_add(&writer.body, assertions.data, assertions.size);
  *script = writer.body;
  free(assertions.data);
  free_writer(&writer);
  /* `==` ignores the readers of memories within Data, so nothing else may depend on those. */
  bool confuses_memories =
      writer.compares_data && writer.boxes_memory && (writer.has_readers || writer.needs_functions);
  if (writer.is_refused || confuses_memories || assertions.failed || script->failed)
    return TRANSLATION_NONE;
  return writer.is_inexact || writer.boxes_memory ? TRANSLATION_INEXACT : TRANSLATION_EXACT;
}
