/* Reading and building the terms of machine IMP programs. */
#ifndef CHECKER_PROGRAM_CODE_H
#define CHECKER_PROGRAM_CODE_H

#include "checker/program/problem.h"

/* The arguments of `call` and of `block`. */
enum { CODE_RESULT, CODE_WIDTH, CODE_TARGET, CODE_ARGUMENTS };
enum { CODE_NAMES, CODE_STATEMENTS };

/* Applies a symbol of the rule files to one or more terms. */
#define CODE(problem, name, ...)                                                                   \
  problem_apply(problem, name, sizeof((Term *[]){__VA_ARGS__}) / sizeof(Term *),                   \
                (Term *[]){__VA_ARGS__})
#define CODE_LIST(terms, ...)                                                                      \
  term_list(terms, sizeof((Term *[]){__VA_ARGS__}) / sizeof(Term *), (Term *[]){__VA_ARGS__})
/* NOLINTNEXTLINE(bugprone-macro-parentheses): `rest` is a declared name. */
#define CODE_EACH(rest, list) for (Term *rest = (list); term_is_cons(rest); rest = rest->args[1])

Term *code_constant(const Problem *problem, const char *name);
bool code_is(const Term *term, const char *constructor);
bool code_mentions(const Term *term, const Term *part);
/* NULL if the list is shorter. */
Term *code_item(Term *list, unsigned index);
Term *code_append(Terms *terms, Term *list, Term *tail);
/* The part of a list before one of its tails. */
Term *code_until(Terms *terms, Term *list, const Term *tail);
/* The entries of a program, in the order of their names. The caller frees them. */
TermVector code_blocks(Term *program);
/* Appends the applications of a constructor in a term, except those within another. */
void code_collect(Term *term, const char *constructor, TermVector *found);
/* Whether a statement calls the callee of this name, with whatever effect. */
bool code_calls(const Term *statement, const char *callee);
/* The storage of an object in a context, or NULL if the declaration is no object's. */
Term *code_storage(const Term *declaration);

/* The names that are local to a function. The rules have the number 0 for their own, such as 'b0
   and 'x0_sum. */
typedef enum {
  LOCAL_BLOCK = 1 << 0,    /* 'b3 */
  LOCAL_REGISTER = 1 << 1, /* 'x3 */
  LOCAL_FIXED = 1 << 2,    /* The parameters, 'entry, 'exit, the results, and the rules' own. */
  LOCAL_ANY = LOCAL_BLOCK | LOCAL_REGISTER | LOCAL_FIXED
} LocalNames;

Term *code_suffixed(Terms *terms, const char *name, const char *suffix);
/* Adds a suffix to the local names of these kinds in a term. */
Term *code_renamed(Terms *terms, Term *term, LocalNames kinds, const char *suffix);
/* The blocks of a program as a query's order (order.h). */
Term *code_order(const Problem *problem, Term *program);
/* How many statements a program has. */
unsigned code_size(Term *program);
/* How many loops a program has. */
unsigned code_loops(const Problem *problem, Term *program);
/* The statement of `after` that a configuration has got to. It has no block if the configuration is
   NULL, or is in the body of a callee or at its end. */
Location code_location(const Problem *problem, const Term *configuration);
/* A text that reads back as the term, and lasts until the next request. */
const char *code_text(const Problem *problem, Term *term);

#endif
