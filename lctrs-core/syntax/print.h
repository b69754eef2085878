/* Writes terms and queries in the syntax that module.h reads. */
#ifndef LCTRS_PRINT_H
#define LCTRS_PRINT_H

#include "lctrs-core/query/query.h"

/* For people: stops with "..." after about `limit` symbols, and abbreviates large maps. */
void print_term(FILE *out, Term *term, unsigned limit);
/* The same as a string, which the caller frees. */
char *print_to_string(Term *term, unsigned limit);
/* Writes the query in full, after declarations of its variables and shared subterms. */
void print_query(FILE *out, const Query *query);

#endif
