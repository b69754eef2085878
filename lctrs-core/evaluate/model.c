#include "lctrs-core/evaluate/model.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/memory.h"

static bool is_ground(const Term *term) {
  if (term->op != OP_CONSTRUCTOR && (term->op != OP_UNINTERPRETED || term->symbol->opaque))
    return term_is_literal(term);
  for (unsigned i = 0; i < term->arity; i++)
    if (!is_ground(term->args[i]))
      return false;
  return true;
}

static bool is_input(const Term *term) {
  if (term->op == OP_LOAD)
    return term->width == 8 && is_ground(term->args[0]) && term->args[1]->op == OP_NUMBER;
  if (term->op == OP_LOOKUP)
    return term->args[0]->op == OP_VARIABLE && is_ground(term->args[1]);
  return term->op == OP_VARIABLE || (term->op == OP_UNINTERPRETED && is_ground(term));
}

static Term *evaluate(Model *model, Term *term) {
  Terms *terms = model->terms;
  Term *given = model->intercept ? model->intercept(model->context, term) : NULL;
  if (given)
    return given;
  if (is_input(term)) {
    Term *value =
        model->oracle ? model->oracle(model->context, term) : solver_value(model->solver, term);
    if (value) {
      VECTOR_PUSH(model->inputs, term);
      VECTOR_PUSH(model->inputs, value);
    }
    return value ? value : term;
  }
  Term *args[term->arity + 1];
  for (unsigned i = 0; i < term->arity; i++) {
    args[i] = model_evaluate(model, term->args[i]);
    if (term->op == OP_ITE && args[0]->op == OP_BOOL)
      return model_evaluate(model, term->args[args[0]->value ? 1 : 2]);
  }
  Term *rebuilt = rewrite_rebuild(terms, term, args);
  Term *next = rebuilt == term ? memory_axiom(terms, term) : rebuilt;
  return next ? model_evaluate(model, next) : term;
}

Term *model_evaluate(Model *model, Term *term) {
  if (term_is_literal(term) || term->op == OP_ERROR)
    return term;
  Term *value = table_get(&model->values, term, NULL);
  if (!value) {
    table_put(&model->values, term, NULL, term);
    value = evaluate(model, term);
    table_put(&model->values, term, NULL, value);
  }
  return value;
}

void model_free(Model *model) {
  table_free(&model->values);
  VECTOR_FREE(model->inputs);
}
