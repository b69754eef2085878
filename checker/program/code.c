#include "checker/program/code.h"

#include "checker/program/order.h"
#include "lctrs-core/query/order.h"
#include "lctrs-core/syntax/print.h"
#include "lctrs-core/theory/theory.h"

#include <libiberty/safe-ctype.h>
#include <limits.h>
#include <string.h>

Term *code_constant(const Problem *problem, const char *name) {
  return problem_apply(problem, name, 0, NULL);
}

bool code_is(const Term *term, const char *constructor) {
  return term->op == OP_CONSTRUCTOR && strcmp(term->symbol->name, constructor) == 0;
}

bool code_mentions(const Term *term, const Term *part) {
  for (unsigned i = 0; term != part && i < term->arity; i++)
    if (code_mentions(term->args[i], part))
      return true;
  return term == part;
}

Term *code_item(Term *list, unsigned index) {
  return !term_is_cons(list) ? NULL : index ? code_item(list->args[1], index - 1) : list->args[0];
}

Term *code_append(Terms *terms, Term *list, Term *tail) {
  return term_is_cons(list)
             ? term_cons(terms, list->args[0], code_append(terms, list->args[1], tail))
             : tail;
}

Term *code_until(Terms *terms, Term *list, const Term *tail) {
  return list != tail && term_is_cons(list)
             ? term_cons(terms, list->args[0], code_until(terms, list->args[1], tail))
             : terms->nil;
}

static int by_name(const void *one, const void *other) {
  return strverscmp((*(Term *const *)one)->args[0]->name, (*(Term *const *)other)->args[0]->name);
}

TermVector code_blocks(Term *program) {
  TermVector entries = {0};
  map_entries(program, &entries);
  if (entries.count)
    qsort(entries.items, entries.count, sizeof(Term *), by_name);
  return entries;
}

void code_collect(Term *term, const char *constructor, TermVector *found) {
  if (code_is(term, constructor))
    VECTOR_PUSH(*found, term);
  else
    for (unsigned i = 0; i < term->arity; i++)
      code_collect(term->args[i], constructor, found);
}

bool code_calls(const Term *statement, const char *callee) {
  if (!code_is(statement, "call"))
    return false;
  const char *target = statement->args[CODE_TARGET]->name;
  size_t length = strlen(callee);
  return strncmp(target, callee, length) == 0 && (!target[length] || target[length] == '_');
}

Term *code_storage(const Term *declaration) {
  return declaration && code_is(declaration, "object") ? declaration->args[3] : NULL;
}

unsigned code_size(Term *program) {
  TermVector entries = {0};
  unsigned count = 0;
  map_entries(program, &entries);
  VECTOR_EACH (entry, entries)
    if (code_is((*entry)->args[1], "block"))
      CODE_EACH (rest, (*entry)->args[1]->args[CODE_STATEMENTS])
        count++;
  VECTOR_FREE(entries);
  return count;
}

Term *code_order(const Problem *problem, Term *program) {
  const Checker *checker = problem->checker;
  return order_blocks(checker->terms, program, module_symbol(checker->module, "jump"));
}

unsigned code_loops(const Problem *problem, Term *program) {
  return order_count_loops(code_order(problem, program));
}

const char *code_text(const Problem *problem, Term *term) {
  return checker_take(problem->checker, print_to_string(term, UINT_MAX));
}

Term *code_suffixed(Terms *terms, const char *name, const char *suffix) {
  char *text = concat(name, suffix, NULL);
  Term *id = term_id(terms, text);
  free(text);
  return id;
}

/* 0 for a name that is not local. */
static LocalNames kind_of(const char *name) {
  if (*name && strchr("bxp", *name) && ISDIGIT(name[1]))
    return *name == 'p' || name[1] == '0' ? LOCAL_FIXED
           : *name == 'b'                 ? LOCAL_BLOCK
                                          : LOCAL_REGISTER;
  return strcmp(name, "entry") == 0 || strcmp(name, "exit") == 0 ||
                 strncmp(name, "result", strlen("result")) == 0
             ? LOCAL_FIXED
             : 0;
}

Term *code_renamed(Terms *terms, Term *term, LocalNames kinds, const char *suffix) {
  if (term->op == OP_ID && (kind_of(term->name) & kinds))
    return code_suffixed(terms, term->name, suffix);
  if (term->op != OP_CONSTRUCTOR || term->arity == 0)
    return term;
  Term *args[term->arity];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = code_renamed(terms, term->args[i], kinds, suffix);
  return term_construct(terms, term->symbol, args);
}

/* The index of a tail in a list, or -1. */
static int index_of(const Term *list, const Term *tail) {
  for (int index = 0; term_is_cons(list); list = list->args[1], index++)
    if (list == tail)
      return index;
  return -1;
}

/* The rules may have put other statements in place of the first. What follows is still a tail of
   its block. */
Location code_location(const Problem *problem, const Term *configuration) {
  Term *code = configuration && configuration->arity ? configuration->args[0] : NULL;
  Term *program = code && term_is_cons(code) ? problem_blocks(problem, RIGHT) : NULL;
  Location location = {0};
  if (!program)
    return location;
  if (code_is(code->args[0], "enter"))
    return (Location){checker_keep(problem->checker, code->args[0]->args[0]->name), 0};
  TermVector blocks = code_blocks(program);
  for (Term *tail = code; term_is_cons(tail) && !location.block; tail = tail->args[1])
    VECTOR_EACH (entry, blocks) {
      int index = index_of((*entry)->args[1]->args[CODE_STATEMENTS], tail) - (tail != code);
      if (index >= 0 && !location.block)
        location =
            (Location){checker_keep(problem->checker, (*entry)->args[0]->name), (unsigned)index};
    }
  VECTOR_FREE(blocks);
  return location;
}
