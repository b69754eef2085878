/* Reads .lctrs files (docs/lctrs.md) into declarations and queries. */
#ifndef LCTRS_MODULE_H
#define LCTRS_MODULE_H

#include "lctrs-core/query/query.h"

enum { LCTRS_FORMAT = 1 };

/* A file that `include` finds by name when there is none beside the including file. */
typedef struct {
  const char *name, *text;
} LibraryFile;

typedef struct {
  Terms *terms;
  const LibraryFile *library; /* Ends with a NULL name. */
  Table names;                /* By name and name space. */
  VECTOR(RuleSet *) rule_sets;
  VECTOR(Query) queries;
  unsigned scopes;
  /* All that was read but the queries, as one file with no includes. */
  FILE *flattened;
  char *flattened_text;
  size_t flattened_size;
  char *error; /* "FILE:LINE:COLUMN: error: CAUSE", once reading has failed. */
} Module;

/* The module has its own Terms. */
Module *module_new(const LibraryFile *library);
void module_free(Module *module);

/* These return false or NULL on bad input, and set module->error. */
bool module_read_file(Module *module, const char *path);
bool module_read_text(Module *module, const char *name, const char *text);
/* Reads one term without variables. Allowed after terms_keep. */
Term *module_read_term(Module *module, const char *name, const char *text);

/* NULL when not declared. */
const Symbol *module_symbol(Module *module, const char *name);
Semantics *module_semantics(Module *module, const char *name);
const char *module_flattened(Module *module);

#endif
