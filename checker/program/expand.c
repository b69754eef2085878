/* Puts callees' bodies in place of their calls. Each call gets its own copy of the callee's blocks
   and registers; it jumps to the copy's entry, and the copy returns to a block that holds what
   followed. */
#include "checker/program/checker.h"

#include "lctrs-core/theory/theory.h"

#include <libiberty/safe-ctype.h>
#include <string.h>

enum { CALL_RESULT, CALL_WIDTH, CALL_TARGET, CALL_ARGUMENTS };
enum { MAX_COPIES = 2000, MAX_RESOLVED_DEPTH = 3 };

typedef struct {
  const Problem *problem;
  Terms *terms;
  const Symbol *call;
  Term *program;
  Table copies; /* How many each callee has had, as an Int. */
  unsigned total, depth, splits;
  bool is_resolved; /* The next call is what is left of one through a pointer. */
  int side;
} Expander;

static bool is_local_name(const char *name) {
  return (strchr("xbp", name[0]) && ISDIGIT(name[1])) || strcmp(name, "entry") == 0 ||
         strcmp(name, "exit") == 0 || strncmp(name, "result", 6) == 0;
}

static Term *suffixed(Terms *terms, const char *name, const char *suffix) {
  char *text = concat(name, suffix, NULL);
  Term *id = term_id(terms, text);
  free(text);
  return id;
}

static Term *renamed(Terms *terms, Term *term, const char *suffix) {
  if (term->op == OP_ID && is_local_name(term->name))
    return suffixed(terms, term->name, suffix);
  if (term->op != OP_CONSTRUCTOR || term->arity == 0)
    return term;
  Term *args[term->arity];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = renamed(terms, term->args[i], suffix);
  return term_construct(terms, term->symbol, args);
}

static Term *appended(Terms *terms, const Term *list, Term *tail) {
  return term_is_cons(list) ? term_cons(terms, list->args[0], appended(terms, list->args[1], tail))
                            : tail;
}

static Term *jump_to(const Expander *expander, Term *name, Term *args) {
  Term *jump = problem_apply(expander->problem, "jump", 2, (Term *[]){name, args});
  return term_list(expander->terms, 1, &jump);
}

static bool add_block(Expander *expander, Term *name, Term *parameters, Term *code);

/* A caller may pass a narrow integer promoted, or too many arguments. NULL if there are too few. */
static Term *fitted(const Expander *expander, const Term *args, const json_t *widths,
                    size_t index) {
  Terms *terms = expander->terms;
  if (!widths)
    return (Term *)args;
  if (index == json_array_size(widths))
    return term_list(terms, 0, NULL);
  if (!term_is_cons(args))
    return NULL;
  Term *rest = fitted(expander, args->args[1], widths, index + 1);
  Term *parts[] = {problem_apply(expander->problem, "signed", 0, NULL), args->args[0],
                   term_int(terms, json_integer_value(json_array_get(widths, index)))};
  return rest ? term_cons(terms, problem_apply(expander->problem, "resize", 3, parts), rest) : NULL;
}

/* Takes the statement at the front of *code off it, if it has this constructor. Otherwise NULL. */
static Term *take_statement(const Expander *expander, Term **code, const char *name) {
  Term *first = term_is_cons(*code) ? (*code)->args[0] : NULL;
  if (!first || first->symbol != module_symbol(expander->problem->checker->module, name))
    return NULL;
  *code = (*code)->args[1];
  return first;
}

static Term *unwinding(const Expander *expander, const json_t *body, Term *handler) {
  const Term *cleanup = problem_term(expander->problem, body, "cleanup", SORT_LIST);
  return cleanup ? appended(expander->terms, cleanup, term_list(expander->terms, 1, &handler))
                 : NULL;
}

/* Gives the code that replaces the call and what follows it, or NULL. The body throws by going to
   its block 'b0, which becomes the call's handler. The pointer that it returns is no input, so the
   note that it is one goes. */
static Term *expand(Expander *expander, const Term *call, Term *rest, const json_t *body) {
  const Term *if_thrown = take_statement(expander, &rest, "if_thrown");
  take_statement(expander, &rest, "received");
  Terms *terms = expander->terms;
  const Problem *problem = expander->problem;
  const Term *made = table_get(&expander->copies, call->args[CALL_TARGET], NULL);
  int number = made ? (int)made->value + 1 : 1;
  table_put(&expander->copies, call->args[CALL_TARGET], NULL, term_int(terms, number));
  char suffix[64];
  snprintf(suffix, sizeof suffix, "_%s_%d", call->args[CALL_TARGET]->name, number);
  Term *callee = problem_term(problem, body, "program", SORT_MAP);
  Term *prologue = problem_term(problem, body, "prologue", SORT_LIST);
  Term *epilogue = problem_term(problem, body, "epilogue", SORT_LIST);
  Term *args =
      fitted(expander, call->args[CALL_ARGUMENTS]->args[1], json_object_get(body, "widths"), 0);
  if (!if_thrown || !args || !callee || !prologue || !epilogue || ++expander->total > MAX_COPIES)
    return NULL;
  bool has_result = call->args[CALL_WIDTH]->value != 0;
  Term *after = suffixed(terms, expander->depth ? "later" : "after", suffix);
  Term *result = suffixed(terms, "result", suffix);
  bool valid = add_block(expander, after, term_list(terms, has_result, &call->args[CALL_RESULT]),
                         appended(terms, epilogue, rest));
  TermVector entries = {0};
  map_entries(callee, &entries);
  expander->depth++;
  VECTOR_EACH (entry, entries) {
    const char *name = (*entry)->args[0]->name;
    Term *block = renamed(terms, (*entry)->args[1], suffix);
    Term *code =
        strcmp(name, "entry") == 0 ? appended(terms, prologue, block->args[1]) : block->args[1];
    if (strcmp(name, "exit") == 0)
      code = jump_to(expander, after, term_list(terms, has_result, &result));
    if (strcmp(name, "b0") == 0)
      code = unwinding(expander, body, if_thrown->args[1]);
    valid =
        valid && code && add_block(expander, suffixed(terms, name, suffix), block->args[0], code);
  }
  expander->depth--;
  VECTOR_FREE(entries);
  return valid ? jump_to(expander, suffixed(terms, "entry", suffix), args) : NULL;
}

/* Makes a call through a pointer a direct one where the pointer is to one of the request's
   `targets`, from this one on. Gives a statement that goes on at the block `next`, or NULL. */
static Term *resolve(Expander *expander, const Term *call, Term *handler, Term *next,
                     size_t index) {
  Terms *terms = expander->terms;
  const Problem *problem = expander->problem;
  const json_t *target = json_array_get(json_object_get(problem->request, "targets"), index);
  const json_t *body =
      json_object_get(json_object_get(problem->request, "bodies"), json_field(target, "callee"));
  if (body &&
      !fitted(expander, call->args[CALL_ARGUMENTS]->args[1], json_object_get(body, "widths"), 0))
    return resolve(expander, call, handler, next, index + 1);
  Term *callee = target ? term_id(terms, json_field(target, "callee")) : call->args[CALL_TARGET];
  Term *parts[] = {call->args[CALL_RESULT], call->args[CALL_WIDTH], callee,
                   call->args[CALL_ARGUMENTS]};
  Term *none = term_list(terms, 0, NULL);
  Term *code[] = {term_construct(terms, expander->call, parts),
                  problem_apply(problem, "if_thrown", 2, (Term *[]){callee, handler}),
                  problem_apply(problem, "jump", 2, (Term *[]){next, none})};
  Term *name = suffixed(terms, next->name, callee->name);
  expander->is_resolved = !target;
  if (!add_block(expander, name, none, term_list(terms, ARRAY_SIZE(code), code)))
    return NULL;
  Term *jump = problem_apply(problem, "jump", 2, (Term *[]){name, none});
  Term *otherwise = target ? resolve(expander, call, handler, next, index + 1) : NULL;
  if (!otherwise)
    return target ? NULL : jump;
  Term *object = term_id(terms, json_field(target, "object"));
  Term *sides[] = {problem_apply(problem, "equal", 0, NULL), call->args[CALL_ARGUMENTS]->args[0],
                   problem_apply(problem, "address", 1, &object)};
  return problem_apply(problem, "branch", 3,
                       (Term *[]){problem_apply(problem, "binary", 3, sides), jump, otherwise});
}

static Term *split(Expander *expander, const Term *call, Term *rest) {
  Terms *terms = expander->terms;
  const Term *if_thrown = take_statement(expander, &rest, "if_thrown");
  char name[32];
  snprintf(name, sizeof name, "resolved%u_", ++expander->splits);
  Term *next = term_id(terms, name);
  if (!if_thrown || !add_block(expander, next, term_list(terms, 0, NULL), rest))
    return NULL;
  Term *choice = resolve(expander, call, if_thrown->args[1], next, 0);
  return choice ? term_list(terms, 1, &choice) : NULL;
}

static bool has_targets(const Problem *problem) {
  return json_array_size(json_object_get(problem->request, "targets")) > 0;
}

static Term *expand_code(Expander *expander, Term *code) {
  if (!term_is_cons(code))
    return code;
  Term *first = code->args[0];
  const json_t *bodies = json_object_get(expander->problem->request, "bodies");
  const json_t *body = first->symbol == expander->call
                           ? json_object_get(bodies, first->args[CALL_TARGET]->name)
                           : NULL;
  if (body && (!json_object_get(body, "unfolded") || (expander->side == LEFT && !expander->depth)))
    return expand(expander, first, code->args[1], body);
  bool is_indirect =
      first->symbol == expander->call && strcmp(first->args[CALL_TARGET]->name, "indirect") == 0;
  if (is_indirect && has_targets(expander->problem) && !expander->is_resolved &&
      expander->depth < MAX_RESOLVED_DEPTH)
    return split(expander, first, code->args[1]);
  expander->is_resolved = false;
  Term *rest = expand_code(expander, code->args[1]);
  return rest ? term_cons(expander->terms, first, rest) : NULL;
}

static bool add_block(Expander *expander, Term *name, Term *parameters, Term *code) {
  code = expand_code(expander, code);
  if (code)
    expander->program =
        map_update(expander->terms, expander->program, name,
                   problem_apply(expander->problem, "block", 2, (Term *[]){parameters, code}));
  return code && !terms_failed(expander->terms);
}

bool expand_is_copy(const char *block) {
  return strchr(block, '_') && strncmp(block, "after_", strlen("after_")) != 0;
}

static int by_name(const void *one, const void *other) {
  return strverscmp((*(Term *const *)one)->args[0]->name, (*(Term *const *)other)->args[0]->name);
}

Term *expand_calls(const Problem *problem, int side, Term *program) {
  if (json_object_size(json_object_get(problem->request, "bodies")) == 0 && !has_targets(problem))
    return program;
  Checker *checker = problem->checker;
  Expander expander = {.problem = problem,
                       .terms = checker->terms,
                       .call = module_symbol(checker->module, "call"),
                       .program = program,
                       .side = side};
  TermVector entries = {0};
  map_entries(program, &entries);
  if (entries.count)
    qsort(entries.items, entries.count, sizeof(Term *), by_name);
  bool valid = true;
  VECTOR_EACH (entry, entries)
    valid = valid && add_block(&expander, (*entry)->args[0], (*entry)->args[1]->args[0],
                               (*entry)->args[1]->args[1]);
  VECTOR_FREE(entries);
  table_free(&expander.copies);
  return valid ? expander.program : NULL;
}
