/* Claims as SMT-LIB scripts. The meaning of each builtin is stated here afresh, from docs/lctrs.md:
   nothing in this folder calls the simplifier, or the translation for Z3. */
#ifndef CHECKER_AUDIT_SMTLIB_H
#define CHECKER_AUDIT_SMTLIB_H

#include "checker/audit/claim.h"
#include "checker/support/bytes.h"

/* In all cases the claim holds if the script is unsatisfiable. */
typedef enum {
  TRANSLATION_EXACT,   /* A model of the script is a counterexample to the claim. */
  TRANSLATION_INEXACT, /* It may not be. */
  TRANSLATION_NONE     /* The claim is too large, or SMT-LIB cannot state it. */
} Translation;

/* Replaces `script`. Its names are numbered as they occur, so claims that differ only in names have
   the same script. */
Translation smtlib_translate(const Generalization *general, Bytes *script);

#endif
