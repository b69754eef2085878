/* Reading and building the terms of machine IMP programs. */
#ifndef CHECKER_PROGRAM_CODE_H
#define CHECKER_PROGRAM_CODE_H

#include "checker/program/checker.h"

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
/* Adds a suffix to the names that are one of the letters and a number from 1, such as 'x3. */
Term *code_renamed(Terms *terms, Term *term, const char *letters, const char *suffix);
/* How many loops a program has. */
unsigned code_loops(const Problem *problem, Term *program);
/* A new JSON string that reads back as the term. */
json_t *code_text(Term *term);

#endif
