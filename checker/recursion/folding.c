/* The derived rule Fold (docs/stack.md): a program in the normal form does what its fold does. That
   a function does what its normal form does is for the kernel to prove. */
#include "checker/recursion/recursion.h"

#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"

#include <string.h>

/* Where a local that pointers can reach is in use. */
typedef struct {
  const Recursion *recursion;
  Term *name;
  Table pointers; /* The registers that may point into it, and its own name. */
  Table live;     /* The blocks at whose start it may be in use. */
  bool changed;
} Local;

static void note(Local *local, Table *table, const Term *key) {
  local->changed |= !table_get(table, key, NULL);
  table_put(table, key, NULL, key);
}

static bool uses(const Local *local, const Term *term, bool in_loads) {
  if (!in_loads && (code_is(term, "load") || code_is(term, "load_pointer")))
    return false;
  for (unsigned i = 0; i < term->arity; i++)
    if (uses(local, term->args[i], in_loads))
      return true;
  return table_get(&local->pointers, term, NULL) != NULL;
}

static void follow_jumps(Local *local, Term *statement, bool is_live) {
  TermVector jumps = {0};
  code_collect(statement, "jump", &jumps);
  VECTOR_EACH (jump, jumps) {
    const Term *block = map_find(local->recursion->program, (*jump)->args[0]);
    Term *args = (*jump)->args[1];
    if (is_live)
      note(local, &local->live, (*jump)->args[0]);
    for (Term *names = block ? block->args[CODE_NAMES] : args;
         term_is_cons(names) && term_is_cons(args); names = names->args[1], args = args->args[1])
      if (uses(local, args->args[0], false))
        note(local, &local->pointers, names->args[0]);
  }
  VECTOR_FREE(jumps);
}

/* Whether the local is in use once a block has run up to `end`. A clobber ends its use. */
static bool is_live_at(Local *local, const Term *name, const Term *end) {
  bool is_live = table_get(&local->live, name, NULL) != NULL;
  Term *block = map_find(local->recursion->program, name);
  for (Term *code = block->args[CODE_STATEMENTS]; term_is_cons(code) && code != end;
       code = code->args[1]) {
    Term *statement = code->args[0];
    const Term *size = map_find(local->recursion->context, local->name)->args[1];
    if (code_is(statement, "clobber") && statement->args[0]->args[0] == local->name &&
        term_is_value(statement->args[1], size->value))
      is_live = false;
    else
      is_live = is_live || uses(local, statement, true);
    if (code_is(statement, "set") && uses(local, statement->args[1], false))
      note(local, &local->pointers, statement->args[0]);
    follow_jumps(local, statement, is_live);
  }
  return is_live;
}

static bool is_uncaptured(const Recursion *recursion, const Term *name) {
  return names_contain(recursion->problem->pair->uncaptured, name->name);
}

/* The iterations of a loop share one copy of a local, so no callee of a last call may reach it. */
static void screen_by_local(Recursion *recursion, Term *name) {
  Local local = {.recursion = recursion, .name = name, .changed = true};
  TermVector blocks = code_blocks(recursion->program);
  table_put(&local.pointers, name, NULL, name);
  while (local.changed) {
    local.changed = false;
    VECTOR_EACH (entry, blocks)
      is_live_at(&local, (*entry)->args[0], NULL);
  }
  unsigned kept = 0;
  VECTOR_EACH (last, recursion->calls)
    if (!uses(&local, last->code->args[0], false) &&
        (is_uncaptured(recursion, name) || !is_live_at(&local, last->block, last->code)))
      recursion->calls.items[kept++] = *last;
  recursion->calls.count = kept;
  VECTOR_FREE(blocks);
  table_free(&local.pointers);
  table_free(&local.live);
}

/* Whether an expression has the same value before the call as after it. */
static bool is_steady(const Term *term) {
  if (!term)
    return true;
  for (unsigned i = 0; i < term->arity; i++)
    if (!is_steady(term->args[i]))
      return false;
  return !code_is(term, "load") && !code_is(term, "load_pointer") &&
         (term->op != OP_ID || strncmp(term->name, "x0_", 3) != 0);
}

void folding_screen(Recursion *recursion) {
  unsigned kept = 0;
  VECTOR_EACH (last, recursion->calls)
    if (is_steady(last->addend) && is_steady(last->factor) &&
        folding_arguments(recursion, last->code->args[0]))
      recursion->calls.items[kept++] = *last;
  recursion->calls.count = kept;
  TermVector entries = code_blocks(recursion->context);
  VECTOR_EACH (entry, entries) {
    const Term *storage = code_storage((*entry)->args[1]);
    if (storage && code_is(storage, "local"))
      screen_by_local(recursion, (*entry)->args[0]);
  }
  VECTOR_FREE(entries);
}

bool folding_accumulates(const Recursion *recursion) {
  VECTOR_EACH (last, recursion->calls)
    if (last->addend || last->factor)
      return true;
  return false;
}

Term *folding_arguments(const Recursion *recursion, const Term *call) {
  Terms *terms = recursion->problem->checker->terms;

  TermVector args = {0};
  CODE_EACH (rest, call->args[CODE_ARGUMENTS]->args[1]) {
    unsigned width = problem_parameter(recursion->problem, args.count).width;
    VECTOR_PUSH(args, CODE(recursion->problem, "slice", rest->args[0], term_int(terms, 0),
                           term_int(terms, width)));
  }
  Term *list = args.count == recursion->problem->pair->parameters.count
                   ? term_list(terms, args.count, args.items)
                   : NULL;
  VECTOR_FREE(args);
  return list;
}

static Term *sign_of(const Recursion *recursion, Arithmetic arithmetic) {
  return code_constant(recursion->problem, arithmetic == ARITHMETIC_EXACT ? "signed" : "wrapping");
}

static Term *number(const Recursion *recursion, int value) {
  const Term *width = recursion->calls.items->code->args[0]->args[CODE_WIDTH];
  return term_number(recursion->problem->checker->terms, (unsigned)width->value, value);
}

static Term *weighing(const Recursion *recursion, const LastCall *last, Arithmetic arithmetic,
                      Term *code) {
  Terms *terms = recursion->problem->checker->terms;
  Term *parts[] = {last->addend ? last->addend : number(recursion, 0),
                   last->factor ? last->factor : number(recursion, 1)};
  for (int i = 0; i < 2; i++)
    parts[i] = rewrite_replace(terms, parts[i], sign_of(recursion, ARITHMETIC_EXACT),
                               sign_of(recursion, arithmetic));
  return CODE(recursion->problem, "weighing", parts[0], parts[1], code);
}

static Term *with_block(const Recursion *recursion, Term *program, Term *name, Term *names,
                        Term *code) {
  return map_update(recursion->problem->checker->terms, program, name,
                    CODE(recursion->problem, "block", names, code));
}

static Term *ending_in(const Recursion *recursion, Term *program, const LastCall *last,
                       Term *code) {
  Terms *terms = recursion->problem->checker->terms;
  const Term *block = map_find(recursion->program, last->block);
  Term *start = code_until(terms, block->args[CODE_STATEMENTS], last->code);
  return with_block(recursion, program, last->block, block->args[CODE_NAMES],
                    code_append(terms, start, code));
}

/* The program in which each return gives sum + product * x in place of x. */
static Term *unwinding(const Recursion *recursion, Arithmetic arithmetic, Term *sum,
                       Term *product) {
  Terms *terms = recursion->problem->checker->terms;
  Term *exit = term_id(terms, "exit");
  Term *unwind = term_id(terms, "b0_unwind");
  Term *program = recursion->program;
  TermVector blocks = code_blocks(program);
  VECTOR_EACH (entry, blocks)
    program = map_update(terms, program, (*entry)->args[0],
                         rewrite_replace(terms, (*entry)->args[1], exit, unwind));
  VECTOR_FREE(blocks);
  return with_block(
      recursion, program, unwind, CODE_LIST(terms, term_id(terms, "x0_result")),
      CODE(recursion->problem, "unwinding", sign_of(recursion, arithmetic), sum, product));
}

Term *folding_normal_form(const Recursion *recursion, Arithmetic arithmetic) {
  const Problem *problem = recursion->problem;
  bool accumulates = folding_accumulates(recursion);
  Term *program = accumulates
                      ? unwinding(recursion, arithmetic, number(recursion, 0), number(recursion, 1))
                      : recursion->program;
  VECTOR_EACH (last, recursion->calls) {
    Term *const *call = last->code->args[0]->args;
    Term *code = accumulates ? CODE(problem, "returning_weighed", sign_of(recursion, arithmetic))
                             : CODE(problem, "passing_on", call[CODE_WIDTH]);
    code = accumulates && arithmetic == ARITHMETIC_EXACT
               ? weighing(recursion, last, arithmetic, code)
               : code;
    code =
        CODE(problem, "last_call", call[CODE_WIDTH], call[CODE_TARGET], call[CODE_ARGUMENTS], code);
    code = accumulates && arithmetic != ARITHMETIC_EXACT
               ? weighing(recursion, last, arithmetic, code)
               : code;
    program = ending_in(recursion, program, last, code);
  }
  return program;
}

Term *folding_clear_locals(const Recursion *recursion, Term *code) {
  Terms *terms = recursion->problem->checker->terms;
  TermVector entries = code_blocks(recursion->context);
  VECTOR_EACH (entry, entries) {
    const Term *storage = code_storage((*entry)->args[1]);
    if (storage && (code_is(storage, "own") || code_is(storage, "local")) &&
        code_mentions(recursion->program, (*entry)->args[0]))
      code = term_cons(
          terms,
          CODE(recursion->problem, "clearing", (*entry)->args[0], (*entry)->args[1]->args[1]),
          code);
  }
  VECTOR_FREE(entries);
  return code;
}

Term *folding_fold(const Recursion *recursion, Arithmetic arithmetic, bool clears_locals) {
  const Problem *problem = recursion->problem;
  Terms *terms = problem->checker->terms;
  bool accumulates = folding_accumulates(recursion);
  Term *again = term_id(terms, "b0_again");
  Term *program = accumulates ? unwinding(recursion, arithmetic, term_id(terms, "x0_sum"),
                                          term_id(terms, "x0_product"))
                              : recursion->program;
  VECTOR_EACH (last, recursion->calls) {
    Term *args = folding_arguments(recursion, last->code->args[0]);
    program = ending_in(
        recursion, program, last,
        accumulates ? weighing(recursion, last, arithmetic,
                               CODE(problem, "next_call", sign_of(recursion, arithmetic), args))
                    : CODE_LIST(terms, CODE(problem, "jump", again, args)));
  }
  const Term *entry = map_find(program, term_id(terms, "entry"));
  if (!entry || terms_failed(terms))
    return terms_fail(terms, "a program has no entry");
  Term *names = entry->args[CODE_NAMES];
  Term *code = entry->args[CODE_STATEMENTS];
  program = with_block(recursion, program, again,
                       accumulates ? CODE(problem, "accumulators", names) : names,
                       clears_locals ? folding_clear_locals(recursion, code) : code);
  return with_block(recursion, program, term_id(terms, "entry"), names,
                    accumulates ? CODE(problem, "first_call", number(recursion, 0), names)
                                : CODE_LIST(terms, CODE(problem, "jump", again, names)));
}
