#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"

Term *rewrite_rebuild(Terms *terms, Term *term, Term *const *args) {
  bool changed = false;
  for (unsigned i = 0; i < term->arity; i++)
    changed |= args[i] != term->args[i];
  if (!changed)
    return term;
  if (term->op == OP_MAP)
    return term_map_node(terms, term->value, term->arity, args);
  if (term->op == OP_ENTRY)
    return term_node(terms, term->symbol, term->sort, 0, term->arity, args);
  return rewrite_apply(terms, term->symbol, term->arity, args);
}

static Term *transform(Terms *terms, Term *term, Table *mapping, unsigned needed_flags) {
  if ((term->flags & needed_flags) != needed_flags)
    return term;
  Term *result = table_get(mapping, term, NULL);
  if (result || term->op == OP_VARIABLE || term->arity == 0)
    return result ? result : term;
  Term *args[term->arity];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = transform(terms, term->args[i], mapping, needed_flags);
  result = rewrite_rebuild(terms, term, args);
  table_put(mapping, term, NULL, result);
  return result;
}

Term *rewrite_substitute(Terms *terms, Term *term, Table *mapping) {
  return transform(terms, term, mapping, TERM_HAS_VARIABLE);
}

Term *rewrite_replace(Terms *terms, Term *term, Term *from, Term *to) {
  Table mapping = {0};
  table_put(&mapping, from, NULL, to);
  Term *result = transform(terms, term, &mapping, from->flags & TERM_INHERITED);
  table_free(&mapping);
  return result;
}

void rewrite_variables(Term *term, Table *seen, TermVector *variables) {
  if (!(term->flags & TERM_HAS_VARIABLE) || table_get(seen, term, NULL))
    return;
  table_put(seen, term, NULL, term);
  if (term->op == OP_VARIABLE)
    VECTOR_PUSH(*variables, term);
  else
    for (unsigned i = 0; i < term->arity; i++)
      rewrite_variables(term->args[i], seen, variables);
}
