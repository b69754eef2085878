/* Runs the two sides on machine words. The rules are applied once, symbolically, to each stretch of
   code that a run reaches, and lctrs-core/evaluate/native.h evaluates what they gave for every
   later run. */
#ifndef CHECKER_REFUTE_CONCRETE_H
#define CHECKER_REFUTE_CONCRETE_H

#include "checker/refute/refute.h"
#include "lctrs-core/evaluate/native.h"

typedef struct Stretch Stretch;

/* A term whose builtin values have been replaced by slots. */
typedef struct {
  Term *general;
  unsigned count;
  Node **slots, **values;
} Pattern;

/* How a run would end if the environment stopped it here, or how it did end. */
typedef struct {
  const Pattern *end;
  Datum *values;
  unsigned written; /* How much of Native.written came before. */
  uint64_t steps;
} Observation;

typedef enum {
  TRACE_ENDED,
  TRACE_FAULTY,
  TRACE_INADMISSIBLE,
  TRACE_ENDLESS,
  TRACE_TOO_LONG
} TraceEnd;

typedef struct {
  TraceEnd how;
  VECTOR(Observation) observations;
  unsigned first_written;
  uint64_t steps;      /* That the rules would take. */
  uint32_t culprit;    /* An input that a broken requirement depends on, or 0. */
  uint32_t governor;   /* An input that the most repeated branch depends on, or 0. */
  uint64_t iterations; /* How often that branch was taken. */
  uint64_t repeats;    /* The same for any code, or the number of calls and returns. */
  uint64_t last_stamp;
  bool has_change; /* It ran code that the other side does not have. */
} Trace;

/* Set `problem`, `choose` and the first fields of `native`, and leave the rest zero. */
typedef struct {
  const Problem *problem;
  /* Which of the admissible values an input gets. One of them is null, and is listed first. */
  unsigned (*choose)(void *context, unsigned count);
  Native native;
  Arena *arena;
  Derivative derivative;
  Table stretches; /* By control point and side. */
  Stretch *starts[SIDES];
  Table configurations; /* By activation and side, with every slot that it has so far. */
  Stretch *arguments;   /* What makes them admissible. */
  Table agreements;     /* By two ends, for divergence.c. */
  VECTOR(Datum) pending;
  uint64_t run, state;
  unsigned expansions, expansion_limit; /* Symbolic steps. */
} Tracer;

/* Begins a pair of runs. False if the arguments are not admissible. */
bool concrete_start(Tracer *tracer, const InputVector *inputs);
/* Gives up after `limit` units of work. The trace can be used again, and its caller frees its
   observations. */
void concrete_run(Tracer *tracer, int side, uint64_t limit, Trace *trace);
/* The names of the slots end in the list `name`. */
Pattern concrete_pattern(Tracer *tracer, Term *end, Term *name);
void concrete_free(Tracer *tracer);

/* Where two runs part: the event at which to stop them, and the address at which to look. */
typedef struct {
  uint64_t stop, skolem_address, steps;
  bool is_fault; /* The right side is undefined there. */
} Divergence;

/* divergence.c */
bool divergence_find(Tracer *tracer, const Trace *traces, Divergence *divergence);

#endif
