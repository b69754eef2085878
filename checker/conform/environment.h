/* The environment outside a program: where its objects lie, what the C library does, and what it
   prints. The rules leave all that to uninterpreted symbols, and oracle.c answers for those from
   here. */
#ifndef CHECKER_CONFORM_ENVIRONMENT_H
#define CHECKER_CONFORM_ENVIRONMENT_H

#include "checker/conform/program.h"

typedef struct {
  uint64_t start, size;
  bool is_live, is_constant;
} Allocation;

typedef struct {
  Terms *terms;
  Program *program;
  VECTOR(Allocation) blocks; /* By rising address. */
  Table places;              /* The addresses of objects, by number and size. */
  uint64_t error_number;     /* The address of errno. */
  uint64_t variadic_area;    /* 0 until it is needed. */
  Term *first_memory;
  /* What the latest event left in memory, and gave. */
  Term *memory, *answer;
  bool is_in_asm;
  Term *open; /* A term without a value that the run cannot do without. */
  Bytes output;
  bool has_exited;
  int status;          /* As a shell has it. */
  char ignorance[160]; /* Why the environment cannot go on, or empty. */
} Environment;

/* The arguments of a call. */
typedef struct {
  Term **items;
  unsigned count;
} Arguments;

/* environment.c */

/* A new block, aligned no better than it has to be. */
uint64_t environment_allocate(Environment *environment, uint64_t size, uint64_t alignment);
/* The address of the object with this number. It gets a block when it is first asked for. */
uint64_t environment_place(Environment *environment, uint64_t number, uint64_t size,
                           uint64_t alignment);
/* The block that holds or starts at an address, or NULL. */
Allocation *environment_block(const Environment *environment, uint64_t address);
/* Records the first reason, and gives NULL. */
Term *environment_give_up(Environment *environment, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
uint8_t environment_byte(Environment *environment, uint64_t address);
/* Up to `most` bytes before a zero. The caller frees them. */
char *environment_string(Environment *environment, uint64_t address, uint64_t most);
void environment_write(Environment *environment, uint64_t address, const void *bytes, size_t size);
void environment_free(Environment *environment);

/* oracle.c */

/* From now on, the environment gives uninterpreted symbols their values. To be called before the
   rules are read, since that evaluates their constants. */
void oracle_install(Environment *environment);
/* Places the program's objects, and gives them their first values. */
void oracle_start(Environment *environment);
/* To be called before each step, so that the environment can act if it is an event. */
void oracle_observe(Environment *environment, Term *configuration);
/* True, false, or else the part of a condition that has no value. */
Term *oracle_decide(Environment *environment, Term *condition);

/* libc.c: runs a function of the C library, and gives its result if it has one. */
Term *libc_call(Environment *environment, const char *name, Arguments args);

/* variadic.c */

/* What va_start gives. */
Term *variadic_list(Environment *environment);
/* The contents of memory with further arguments where that list says they are. */
Term *variadic_pass(Environment *environment, Term *contents, Term *expressions, Term *values);

/* numbers.c: these give NULL if they do not know. */

/* An `ieee` operation that the theory leaves open. */
Term *numbers_float(Terms *terms, const Term *operation);
/* An operation by GCC's name for it. If `error` is given, it gets what errno does. */
Term *numbers_operation(Terms *terms, const char *name, unsigned width, Arguments args, int *error);
/* The bytes of a literal, of which there must be room for all. */
void numbers_export(const Term *number, void *bytes);
Term *numbers_import(Terms *terms, const void *bytes, unsigned width);

#endif
