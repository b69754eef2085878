/* Which loop each variable belongs to, and where it may be used. */
#include "lctrs-core/kernel/sequent.h"

#include "lctrs-core/theory/memory.h"

_Static_assert(MAX_LOOPS <= 8 * sizeof(Scope), "a Scope needs a bit for each loop");

/* The loop of a declared variable. That is none for the goal's variables and the parameters. */
static const Scope *owner_of(const Theorem *theorem, const Term *variable) {
  return table_get(&theorem->derivation->owners, variable, NULL);
}

static bool is_new(const Theorem *theorem, const Term *term) {
  return term->op == OP_VARIABLE && !owner_of(theorem, term);
}

static void declare(Theorem *theorem, const Term *variable, Scope owner) {
  table_put(&theorem->derivation->owners, variable, NULL, SEQUENT_KEEP(theorem, owner));
}

static Term *held(Term *value) {
  while (value->op == OP_SPLICE)
    value = value->args[MEMORY_BELOW];
  return value->op == OP_OVERLAY ? value->args[OVERLAY_ABOVE] : value;
}

static void declare_loop(Theorem *theorem, const Circularity *loop, Scope self) {
  Term *counter = loop->counter;
  if (counter &&
      sequent_require(
          theorem, is_new(theorem, counter) && (counter->width || counter->sort->kind == SORT_INT),
          (Flaw){"a counter is not a new variable for a number", .subject = counter}))
    declare(theorem, counter, self);
  VECTOR_EACH (entry, loop->entries)
    if (sequent_require(theorem, is_new(theorem, entry->value),
                        (Flaw){"an entry does not name a new variable", .subject = entry->value}))
      declare(theorem, entry->value, self);
  VECTOR_EACH (binding, loop->bindings) {
    Term *variable = held(binding->value);
    if (variable->op == OP_VARIABLE && side_condition(is_new(theorem, variable))) {
      declare(theorem, variable, self);
      table_put(&theorem->derivation->owners, binding, binding, variable);
    }
    sequent_require(
        theorem, binding->side == LEFT || loop->points[RIGHT],
        (Flaw){"a loop with no right point sets a right position", .subject = binding->position});
  }
}

void variables_declare(Theorem *theorem) {
  const Query *query = &theorem->derivation->query;
  const Goal *goal = &query->goals.items[theorem->derivation->formula];
  Term *parts[] = {goal->sides[LEFT], goal->sides[RIGHT], goal->constraint,
                   theorem->derivation->parameters};
  Table seen = {0};
  TermVector variables = {0};
  for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
    rewrite_variables(parts[i], &seen, &variables);
  VECTOR_EACH (variable, variables)
    declare(theorem, *variable, 0);
  table_free(&seen);
  VECTOR_FREE(variables);
  if (query->loops.count > MAX_LOOPS)
    sequent_refuse(theorem, "more than 128 loops", NULL);
  for (unsigned i = 0; i < query->loops.count && i < MAX_LOOPS; i++)
    declare_loop(theorem, &query->loops.items[i], (Scope)1 << i);
}

Term *variables_declared_by(const Theorem *theorem, const Binding *binding) {
  return table_get(&theorem->derivation->owners, binding, binding);
}

Scope theorem_mentions(const Theorem *theorem, const Term *term) {
  if (!(term->flags & TERM_HAS_VARIABLE))
    return 0;
  if (term->op == OP_VARIABLE)
    return owner_of(theorem, term) ? *owner_of(theorem, term) : ~(Scope)0;
  const Scope *known = table_get(&theorem->derivation->mentions, term, NULL);
  if (known)
    return *known;
  Scope all = 0;
  for (unsigned i = 0; i < term->arity; i++)
    all |= theorem_mentions(theorem, term->args[i]);
  table_put(&theorem->derivation->mentions, term, NULL, SEQUENT_KEEP(theorem, all));
  return all;
}

Table variables_entry_values(const Theorem *theorem) {
  Table mapping = {0};
  LIST_EACH (Binding, binding, theorem->loops->bindings)
    table_put(&mapping, binding->position, NULL, binding->value);
  return mapping;
}

Term *theorem_bind(const Theorem *theorem, Term *term) {
  Table mapping = variables_entry_values(theorem);
  term = rewrite_substitute(theorem->derivation->terms, term, &mapping);
  table_free(&mapping);
  return term;
}

void variables_require_scope(Theorem *theorem, const Progress *loop, Term *term) {
  Scope allowed = loop->entries[LEFT]->scope | loop->self;
  sequent_require(theorem, !(theorem_mentions(theorem, term) & ~allowed),
                  (Flaw){"a loop uses a variable outside its scope", term, true});
}
