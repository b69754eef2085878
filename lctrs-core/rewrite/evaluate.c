/* Instantiates the sides of rules, and normalises by axioms. The first axiom that matches is used;
   while it is open which one that is, the application stays as it is. */
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

bool rewrite_clause(Terms *terms, Unifier *unifier, const Clause *clause) {
  Term *value = rewrite_evaluate(terms, &clause->value, unifier->slots);
  if (value->op == OP_ERROR)
    return false;
  if (clause->kind == CLAUSE_WHERE)
    return unify(terms, unifier, &clause->pattern, value);
  unifier->constraint = theory_apply(terms, OP_AND, 2, (Term *[]){unifier->constraint, value});
  return unifier->constraint != terms->no;
}

static bool try_axiom(Terms *terms, Unifier *unifier, const Rule *axiom, Term *const *args) {
  unifier_start(terms, unifier, axiom);
  for (unsigned i = 0; i < axiom->left.arity; i++)
    if (!unify(terms, unifier, &axiom->left.args[i], args[i]))
      return false;
  for (unsigned i = 0; i < axiom->clause_count && !unifier->blocker; i++)
    if (!rewrite_clause(terms, unifier, &axiom->clauses[i]))
      return false;
  return true;
}

/* NULL when the application stays as it is. */
static Term *reduce(Terms *terms, const Symbol *symbol, Term *const *args) {
  if (terms->depth == 0)
    terms->rewrites = 0;
  if (terms_failed(terms) || terms->depth == MAX_REWRITE_NESTING ||
      ++terms->rewrites > MAX_REWRITES)
    return terms_fail(terms,
                      "the axioms of '%s' do not terminate within %d nested steps or %d in "
                      "all",
                      symbol->name, MAX_REWRITE_NESTING, MAX_REWRITES);
  terms->depth++;
  Term *result = NULL;
  Unifier unifier;
  for (const Rule *const *axiom = rules_candidates(terms, symbol->axioms, symbol, args); *axiom;
       axiom++)
    if (try_axiom(terms, &unifier, *axiom, args)) {
      if (!unifier.blocker && unifier.constraint == terms->yes)
        result = rewrite_evaluate(terms, &(*axiom)->right, unifier.slots);
      break;
    }
  terms->depth--;
  return terms_failed(terms) ? terms->error : result;
}

static Term *normal_form(Terms *terms, const Symbol *symbol, Term *const *args) {
  Term *result = reduce(terms, symbol, args);
  if (!result && (symbol->sort->kind == SORT_BITS || symbol->sort->kind == SORT_MAP))
    return terms_fail(terms, "no axiom of '%s' applies", symbol->name);
  if (!result)
    return term_construct(terms, symbol, args);
  if (result->op != OP_ERROR && !sort_within(result->sort, symbol->sort))
    return terms_fail(terms, "the result of '%s' has the wrong sort", symbol->name);
  return result;
}

/* Not inlined, so that nested applications do not each have a recording on the stack. */
static __attribute__((noinline)) Term *memoized(Terms *terms, const Symbol *symbol,
                                                Term *const *args) {
  Recording recording;
  Term *result = memo_start(terms, &recording, symbol, args);
  if (result)
    return result;
  bool is_recorded = terms->recording;
  result = normal_form(terms, symbol, args);
  if (is_recorded)
    memo_finish(terms, &recording, result);
  return result;
}

static Term *normalise(Terms *terms, const Symbol *symbol, Term *const *args, unsigned flags) {
  if (flags & TERM_HAS_MAP)
    return (terms->recording || symbol->axioms->gives_maps ? normal_form : memoized)(terms, symbol,
                                                                                     args);
  Term *application = term_construct(terms, symbol, args);
  if (application->normal)
    return application->normal;
  Term *result = normal_form(terms, symbol, args);
  if (result != application && result->op != OP_ERROR)
    application->normal = result;
  return result;
}

static Term *interpreted(Terms *terms, Term *term) {
  return terms->interpret && (term->op == OP_UNINTERPRETED || term->op == OP_FLOAT)
             ? terms->interpret(terms->interpreter, term)
             : term;
}

static Term *apply_builtin(Terms *terms, Op op, unsigned count, Term *const *args) {
  Term *value = op == OP_LOOKUP && args[0]->op == OP_MAP ? map_find(args[0], args[1]) : NULL;
  if (value && terms->recording)
    memo_reading(terms, args[0], args[1], value);
  if (value)
    return value;
  for (unsigned i = 0; i < count; i++)
    memo_use(terms, args[i]);
  return interpreted(terms, theory_apply(terms, op, count, args));
}

Term *rewrite_apply(Terms *terms, const Symbol *symbol, unsigned count, Term *const *args) {
  if (symbol->op > OP_UNINTERPRETED)
    return apply_builtin(terms, symbol->op, count, args);
  unsigned flags = 0;
  for (unsigned i = 0; i < count; i++) {
    if (args[i]->op == OP_ERROR || !sort_within(args[i]->sort, symbol->domain[i]) ||
        !symbol_takes_width(symbol, i, args[i]->width))
      return terms_fail(terms, "argument %u of '%s' has the wrong sort", i + 1, symbol->name);
    flags |= args[i]->flags;
  }
  if (symbol->op == OP_CONSTRUCTOR)
    return term_construct(terms, symbol, args);
  return memo_use(terms, symbol->op == OP_UNINTERPRETED
                             ? interpreted(terms, theory_uninterpreted(terms, symbol, args))
                             : normalise(terms, symbol, args, flags));
}

Term *rewrite_evaluate(Terms *terms, const Expr *expr, Term *const *slots) {
  if (expr->kind != EXPR_APPLY)
    return expr->kind == EXPR_SLOT ? slots[expr->slot] : memo_use(terms, expr->term);
  Op op = expr->symbol->op;
  Term *args[expr->arity + 1];
  for (unsigned i = 0; i < expr->arity; i++) {
    const Expr *arg = &expr->args[i];
    args[i] = arg->kind == EXPR_SLOT ? slots[arg->slot] : rewrite_evaluate(terms, arg, slots);
    if (i > 0 || args[0]->op != OP_BOOL)
      continue;
    bool truth = args[0] == terms->yes;
    if (op == OP_ITE)
      return rewrite_evaluate(terms, &expr->args[truth ? 1 : 2], slots);
    if ((op == OP_AND && !truth) || (op == OP_OR && truth) || (op == OP_IMPLIES && !truth))
      return term_bool(terms, op != OP_AND);
  }
  return rewrite_apply(terms, expr->symbol, expr->arity, args);
}

bool rewrite_unfold(Terms *terms, Term *application, CaseVector *cases) {
  if (application->op != OP_AXIOMATIZED)
    return false;
  const Symbol *symbol = application->symbol;
  Term *remaining = terms->yes;
  Unifier unifier;
  for (const Rule *const *axiom =
           rules_candidates(terms, symbol->axioms, symbol, application->args);
       *axiom && remaining != terms->no; axiom++) {
    if (!try_axiom(terms, &unifier, *axiom, application->args))
      continue;
    if (unifier.blocker)
      return false;
    VECTOR_PUSH(*cases, {rewrite_evaluate(terms, &(*axiom)->right, unifier.slots),
                         logic_and(terms, remaining, unifier.constraint)});
    remaining = logic_and(terms, remaining, logic_not(terms, unifier.constraint));
  }
  return !terms_failed(terms);
}
