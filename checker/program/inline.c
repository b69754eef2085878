/* Each call gets its own copy of the callee's blocks
   and registers; it jumps to the copy's entry, and the copy returns to a block that holds what
   followed. */
#include "checker/program/inline.h"

#include "checker/program/code.h"
#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <string.h>

typedef struct {
  const Problem *problem;
  Terms *terms;
  const Symbol *call;
  Term *program;
  Table copies; /* How many each callee has had, as an Int. */
  unsigned total, depth, splits;
  bool is_resolved; /* The next call is what is left of one through a pointer. */
  int side;
} Inliner;

static Term *jump_to(const Inliner *inliner, Term *name, Term *args) {
  return CODE_LIST(inliner->terms, CODE(inliner->problem, "jump", name, args));
}

static bool add_block(Inliner *inliner, Term *name, Term *parameters, Term *code);

/* A caller may pass a narrow integer promoted, or too many arguments. NULL if there are too few. */
static Term *fitted(const Inliner *inliner, Term *args, const Body *body, unsigned index) {
  const Problem *problem = inliner->problem;
  Terms *terms = inliner->terms;
  if (body->is_library)
    return args;
  if (index == body->parameters.count)
    return terms->nil;
  Term *rest = term_is_cons(args) ? fitted(inliner, args->args[1], body, index + 1) : NULL;
  if (!rest)
    return NULL;
  Term *width = term_int(terms, body->parameters.items[index].width);
  return term_cons(
      terms, CODE(problem, "resize", code_constant(problem, "signed"), args->args[0], width), rest);
}

/* Takes the statement at the front of *code off it, if it has this constructor. Otherwise NULL. */
static Term *take_statement(Term **code, const char *name) {
  Term *first = term_is_cons(*code) ? (*code)->args[0] : NULL;
  if (!first || !code_is(first, name))
    return NULL;
  *code = (*code)->args[1];
  return first;
}

static Term *unwinding(const Inliner *inliner, const Body *body, Term *handler) {
  Term *cleanup = problem_term(inliner->problem, "cleanup", body->cleanup, SORT_LIST);
  return cleanup ? code_append(inliner->terms, cleanup, term_list(inliner->terms, 1, &handler))
                 : NULL;
}

/* Puts `list` in place of what va_start gives. */
static Term *with_list(Terms *terms, Term *term, Term *list) {
  if (code_is(term, "tame_or") && term->args[0] == term_id(terms, "is_tame"))
    return list;
  if (term->op != OP_CONSTRUCTOR || term->arity == 0)
    return term;
  Term *args[term->arity];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = with_list(terms, term->args[i], list);
  return term_construct(terms, term->symbol, args);
}

/* The statement that puts the variable arguments of a call at an address. */
static Term *spilling(const Inliner *inliner, const Term *call, const Body *body, Term *area) {
  enum { LEAST_ALIGNMENT = 8 };
  Terms *terms = inliner->terms;
  TermVector items = {0};
  unsigned index = 0;
  CODE_EACH (rest, call->args[CODE_ARGUMENTS]->args[1]) {
    /* The name of a class ends in the alignment, if that is not the least. */
    const char *class = code_is(rest->args[0], "classed") ? rest->args[0]->args[0]->name : "";
    long alignment = strtol(class + strcspn(class, "123456789"), NULL, 10);
    if (index++ >= body->parameters.count)
      VECTOR_PUSH(items, CODE_LIST(terms, rest->args[0],
                                   term_int(terms, alignment ? alignment : LEAST_ALIGNMENT)));
  }
  Term *spill = CODE(inliner->problem, "spill", term_list(terms, items.count, items.items), area);
  VECTOR_FREE(items);
  return spill;
}

/* Gives the code that replaces the call and what follows it, or NULL. The body throws by going to
   its block 'b0, which becomes the call's handler. The pointer that it returns is no input, so the
   note that it is one goes. */
static Term *inline_call(Inliner *inliner, const Term *call, Term *rest, const Body *body) {
  const Term *if_thrown = take_statement(&rest, "if_thrown");
  take_statement(&rest, "received");
  Terms *terms = inliner->terms;
  const Problem *problem = inliner->problem;
  const Term *made = table_get(&inliner->copies, call->args[CODE_TARGET], NULL);
  int number = made ? (int)made->value + 1 : 1;
  table_put(&inliner->copies, call->args[CODE_TARGET], NULL, term_int(terms, number));
  char suffix[64];
  snprintf(suffix, sizeof suffix, "_%s_%d", call->args[CODE_TARGET]->name, number);
  Term *callee = problem_term(problem, "program", body->blocks, SORT_MAP);
  Term *prologue = problem_term(problem, "prologue", body->prologue, SORT_LIST);
  Term *epilogue = problem_term(problem, "epilogue", body->epilogue, SORT_LIST);
  Term *args = fitted(inliner, call->args[CODE_ARGUMENTS]->args[1], body, 0);
  if (!if_thrown || !args || !callee || !prologue || !epilogue || ++inliner->total > INLINE_COPIES)
    return NULL;
  if (body->is_claimed_pure && inliner->side == RIGHT) {
    Term *key = code_suffixed(terms, "sealed", suffix);
    prologue = term_cons(
        terms, CODE(problem, "seal", key, term_bool(terms, body->is_claimed_const)), prologue);
    epilogue = term_cons(terms, CODE(problem, "unseal", key), epilogue);
  }
  /* No body is within itself, so each needs only one place for its arguments. */
  Term *area = body->is_variadic ? CODE(problem, "spill_area",
                                        term_int(terms, body - problem->pair->bodies.items))
                                 : NULL;
  bool has_result = call->args[CODE_WIDTH]->value != 0;
  Term *after = code_suffixed(terms, inliner->depth ? "later" : "after", suffix);
  Term *result = code_suffixed(terms, "result", suffix);
  bool valid = add_block(inliner, after, term_list(terms, has_result, &call->args[CODE_RESULT]),
                         code_append(terms, epilogue, rest));
  TermVector entries = {0};
  map_entries(callee, &entries);
  inliner->depth++;
  VECTOR_EACH (entry, entries) {
    const char *name = (*entry)->args[0]->name;
    Term *block = code_renamed(terms, (*entry)->args[1], LOCAL_ANY, suffix);
    if (area)
      block = with_list(terms, block, CODE(problem, "spilled_list", area));
    Term *code =
        strcmp(name, "entry") == 0 ? code_append(terms, prologue, block->args[1]) : block->args[1];
    if (strcmp(name, "exit") == 0)
      code = jump_to(inliner, after, term_list(terms, has_result, &result));
    if (strcmp(name, "b0") == 0)
      code = unwinding(inliner, body, if_thrown->args[1]);
    valid = valid && code &&
            add_block(inliner, code_suffixed(terms, name, suffix), block->args[0], code);
  }
  inliner->depth--;
  VECTOR_FREE(entries);
  Term *jump = valid ? jump_to(inliner, code_suffixed(terms, "entry", suffix), args) : NULL;
  return jump && area ? term_cons(terms, spilling(inliner, call, body, area), jump) : jump;
}

/* Makes a call through a pointer a direct one where the pointer is to one of the pair's
   `targets`, from this one on. Gives a statement that goes on at the block `next`, or NULL. */
static Term *resolve(Inliner *inliner, const Term *call, Term *handler, Term *next,
                     unsigned index) {
  Terms *terms = inliner->terms;
  const Problem *problem = inliner->problem;
  const Pair *pair = problem->pair;
  const Target *target = index < pair->targets.count ? &pair->targets.items[index] : NULL;
  const Body *body = target ? pair_body(pair, target->callee) : NULL;
  if (body && !fitted(inliner, call->args[CODE_ARGUMENTS]->args[1], body, 0))
    return resolve(inliner, call, handler, next, index + 1);
  Term *callee = target ? term_id(terms, target->callee) : call->args[CODE_TARGET];
  Term *parts[] = {call->args[CODE_RESULT], call->args[CODE_WIDTH], callee,
                   call->args[CODE_ARGUMENTS]};
  Term *none = terms->nil;
  Term *code[] = {term_construct(terms, inliner->call, parts),
                  CODE(problem, "if_thrown", callee, handler), CODE(problem, "jump", next, none)};
  Term *name = code_suffixed(terms, next->name, callee->name);
  inliner->is_resolved = !target;
  if (!add_block(inliner, name, none, term_list(terms, ARRAY_SIZE(code), code)))
    return NULL;
  Term *jump = CODE(problem, "jump", name, none);
  Term *otherwise = target ? resolve(inliner, call, handler, next, index + 1) : NULL;
  if (!otherwise)
    return target ? NULL : jump;
  Term *object = term_id(terms, target->object);
  Term *is_target = CODE(problem, "binary", code_constant(problem, "equal"),
                         call->args[CODE_ARGUMENTS]->args[0], CODE(problem, "address", object));
  return CODE(problem, "branch", is_target, jump, otherwise);
}

static Term *split(Inliner *inliner, const Term *call, Term *rest) {
  Terms *terms = inliner->terms;
  const Term *if_thrown = take_statement(&rest, "if_thrown");
  char name[32];
  snprintf(name, sizeof name, "resolved%u_", ++inliner->splits);
  Term *next = term_id(terms, name);
  if (!if_thrown || !add_block(inliner, next, terms->nil, rest))
    return NULL;
  Term *choice = resolve(inliner, call, if_thrown->args[1], next, 0);
  return choice ? term_list(terms, 1, &choice) : NULL;
}

static Term *inline_code(Inliner *inliner, Term *code) {
  if (!term_is_cons(code))
    return code;
  Term *first = code->args[0];
  const Pair *pair = inliner->problem->pair;
  const Body *body =
      first->symbol == inliner->call ? pair_body(pair, first->args[CODE_TARGET]->name) : NULL;
  if (body && (!body->is_unfolded || (inliner->side == LEFT && !inliner->depth)))
    return inline_call(inliner, first, code->args[1], body);
  const char *target = first->symbol == inliner->call ? first->args[CODE_TARGET]->name : "";
  /* The second name is that of a virtual call. */
  bool is_indirect =
      strcmp(target, "indirect") == 0 || (pair->start && strcmp(target, "indirect_0") == 0);
  if (is_indirect && pair->targets.count && !inliner->is_resolved &&
      inliner->depth < INLINE_INDIRECT_DEPTH)
    return split(inliner, first, code->args[1]);
  inliner->is_resolved = false;
  Term *rest = inline_code(inliner, code->args[1]);
  return rest ? term_cons(inliner->terms, first, rest) : NULL;
}

static bool add_block(Inliner *inliner, Term *name, Term *parameters, Term *code) {
  code = inline_code(inliner, code);
  if (code)
    inliner->program = map_update(inliner->terms, inliner->program, name,
                                  CODE(inliner->problem, "block", parameters, code));
  return code && !terms_failed(inliner->terms);
}

bool inline_is_copy(const char *block) {
  /* Where a body throws, its copy has the caller's handler. */
  return strchr(block, '_') && strncmp(block, "after_", strlen("after_")) != 0 &&
         strncmp(block, "b0_", strlen("b0_")) != 0;
}

static Term *with_start(const Problem *problem, Term *program) {
  Terms *terms = problem->checker->terms;
  Term *name = term_id(terms, "entry");
  const Term *entry = map_find(program, name);
  Term *start = problem_term(problem, "start", problem->pair->start, SORT_LIST);
  if (!start || !entry)
    return NULL;
  Term *code = code_append(terms, start, entry->args[CODE_STATEMENTS]);
  return map_update(terms, program, name, CODE(problem, "block", entry->args[CODE_NAMES], code));
}

Term *inline_calls(const Problem *problem, int side, Term *program) {
  if (!problem->pair->bodies.count && !problem->pair->targets.count)
    return program;
  Checker *checker = problem->checker;
  Inliner inliner = {.problem = problem,
                     .terms = checker->terms,
                     .call = module_symbol(checker->module, "call"),
                     .program = program,
                     .side = side};
  TermVector entries = code_blocks(program);
  bool valid = true;
  VECTOR_EACH (entry, entries)
    valid = valid && add_block(&inliner, (*entry)->args[0], (*entry)->args[1]->args[0],
                               (*entry)->args[1]->args[1]);
  VECTOR_FREE(entries);
  table_free(&inliner.copies);
  if (!valid)
    return NULL;
  return problem->pair->start ? with_start(problem, inliner.program) : inliner.program;
}
