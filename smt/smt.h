/* Z3 behind a small interface. Sorts and terms belong to the Smt that made them and last until
   its next smt_reset. */
#ifndef SMT_SMT_H
#define SMT_SMT_H

#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct Smt Smt;
typedef struct SmtSort SmtSort;
typedef struct SmtTerm SmtTerm;

typedef enum { SMT_UNSATISFIABLE, SMT_SATISFIABLE, SMT_UNDECIDED } SmtAnswer;

typedef enum {
  SMT_NOT,
  SMT_AND,
  SMT_DISTINCT,
  SMT_ITE,
  SMT_EQUAL,
  SMT_ADD,
  SMT_MULTIPLY,
  SMT_DIVIDE,
  SMT_MODULO,
  SMT_LESS,
  SMT_BITS_NEGATE,
  SMT_BITS_ADD,
  SMT_BITS_SUBTRACT,
  SMT_BITS_MULTIPLY,
  SMT_UDIV,
  SMT_UREM,
  SMT_SDIV,
  SMT_SREM,
  SMT_BITS_AND,
  SMT_BITS_OR,
  SMT_BITS_XOR,
  SMT_SHL,
  SMT_LSHR,
  SMT_ASHR,
  SMT_CONCAT,
  SMT_ULT,
  SMT_SLT,
  SMT_SELECT,
  SMT_STORE
} SmtOp;

Smt *smt_new(void);
void smt_free(Smt *smt);
/* Releases all sorts and terms, and the model. */
void smt_reset(Smt *smt);
/* How many formulas Z3 was asked about since smt_new. 0 for NULL. */
unsigned smt_checks(const Smt *smt);

SmtSort *smt_bool_sort(Smt *smt);
SmtSort *smt_int_sort(Smt *smt);
SmtSort *smt_bits_sort(Smt *smt, unsigned width);
SmtSort *smt_array_sort(Smt *smt, SmtSort *key, SmtSort *element);
/* One sort about which nothing is known but equality. */
SmtSort *smt_abstract_sort(Smt *smt);

SmtTerm *smt_bool(Smt *smt, bool value);
SmtTerm *smt_number(Smt *smt, SmtSort *sort, const mpz_t value);
/* Binary operations accept more operands and associate to the left. */
SmtTerm *smt_apply(Smt *smt, SmtOp op, unsigned count, SmtTerm *const *args);
SmtTerm *smt_extract(Smt *smt, SmtTerm *bits, unsigned low, unsigned width);
SmtTerm *smt_sign_extend(Smt *smt, SmtTerm *bits, unsigned extra);
/* An uninterpreted function or constant, identified by its number and its sorts. */
SmtTerm *smt_function(Smt *smt, unsigned number, unsigned count, SmtTerm *const *args,
                      SmtSort *result);

/* Decides a formula within `budget` resource units, which do not depend on the machine's load.
   Adds the units used to *spent. Any error since the last reset gives SMT_UNDECIDED. */
SmtAnswer smt_check(Smt *smt, SmtTerm *formula, uint64_t budget, bool keep_model, uint64_t *spent);
/* The value of a number or a Boolean (as 0 or 1) in the last model kept. */
bool smt_value(Smt *smt, SmtTerm *term, mpz_t value);

#endif
