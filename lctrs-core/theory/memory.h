/* The theory of byte-addressed, little-endian memory with 64-bit addresses.

   Beside its value each byte has readers: a set of classes, given as the bits of an Int. Class 0
   is in every set, and bytes of blanks, tables and uninterpreted applications admit every class.
   Only `typed`, `laxer` and `overlay` depend on readers: equality compares values alone. */
#ifndef LCTRS_MEMORY_H
#define LCTRS_MEMORY_H

#include "lctrs-core/theory/theory.h"

/* The arguments of write(memory, address, value, readers), of splice(memory, address, length,
   readers, source, from) and of overlay(memory, above, readers). */
enum { MEMORY_BELOW, MEMORY_ADDRESS, MEMORY_VALUE, MEMORY_READERS, MEMORY_SOURCE, MEMORY_FROM };
enum { MEMORY_LENGTH = MEMORY_VALUE, OVERLAY_ABOVE = 1, OVERLAY_READERS = 2 };

/* memory.c */

Term *memory_write(Terms *terms, Term *memory, Term *address, Term *value, Term *readers);
/* Copies `length` bytes of `source`, starting at `from`. */
Term *memory_splice(Terms *terms, Term *const *args);
/* Takes from `above` the bytes whose readers are among `readers`, and the rest from `memory`. */
Term *memory_overlay(Terms *terms, Term *memory, Term *above, Term *readers);
Term *memory_load(Terms *terms, Term *memory, Term *address, unsigned size);
/* A load whose result is unspecified unless memory_typed holds. It looks past writes that the
   class may not read. */
Term *memory_read(Terms *terms, Term *memory, Term *address, unsigned size, Term *class);
/* Whether the class may read each byte of the range. */
Term *memory_typed(Terms *terms, Term *memory, Term *address, Term *length, Term *class);
/* Whether every byte of `b` admits all the readers that it does in `a`. */
Term *memory_laxer(Terms *terms, Term *a, Term *b);
/* Whether a write or a splice is seen at once to miss a range. */
bool memory_misses(Terms *terms, const Term *update, Term *address, uint64_t size);
Term *memory_length(Terms *terms, Term *update);
Term *memory_contains(Terms *terms, Term *start, Term *length, Term *address);
bool memory_admits(const Term *readers, const Term *class);
bool memory_readers_within(const Term *inner, const Term *outer);

/* memory_axioms.c: definitions, for the solver. */

/* A term equal to a load, `typed` or `agree` that is one step closer to bytes of unknown memories,
   or NULL when there is none. */
Term *memory_axiom(Terms *terms, Term *term);
/* A number that is an uninterpreted function of how the memory was built. Two memories whose shapes
   are equal under every interpretation have the same bytes and the same readers. */
Term *memory_shape(Terms *terms, Term *memory);
/* Whether the class may read the byte. With no class, it is an arbitrary one: each set of readers
   becomes a variable, appended to `sets` after the set. */
Term *memory_permits(Terms *terms, Term *memory, Term *address, Term *class, Table *done,
                     TermVector *sets);

#endif
