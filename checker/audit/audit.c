#include "checker/audit/audit.h"

#include "checker/audit/redex.h"
#include "checker/audit/smtlib.h"
#include "checker/support/files.h"
#include "lctrs-core/syntax/print.h"
#include "limits/limits.h"

#include <errno.h>
#include <xxhash.h>

/* In symbols. */
enum { SHOWN_OF_CLAIM = 200 };

const char *const audit_outcome_names[AUDIT_OUTCOMES] = {"confirmed", "undecided", "contradicted"};
const char audit_entailment[] = "entailment";

static const void *as_key(uint64_t number) {
  return (const char *)NULL + (number >> 1);
}

/* Whether the key is new. */
static bool remember(Table *table, uint64_t first, uint64_t second) {
  if (table_get(table, as_key(first), as_key(second)))
    return false;
  table_put(table, as_key(first), as_key(second), table);
  return true;
}

static Tally *tally_of(Audit *audit, const char *name) {
  uintptr_t number = (uintptr_t)table_get(&audit->tally_numbers, name, NULL);
  if (!number) {
    while (number < audit->tallies.count && strcmp(audit->tallies.items[number].name, name) != 0)
      number++;
    if (number++ == audit->tallies.count)
      VECTOR_PUSH(audit->tallies, {.name = name});
    table_put(&audit->tally_numbers, name, NULL, (const char *)NULL + number);
  }
  return &audit->tallies.items[number - 1];
}

static bool is_ground(const Term *left) {
  for (unsigned i = 0; i < left->arity; i++)
    if (!term_is_literal(left->args[i]))
      return false;
  return true;
}

/* The decision procedure reasons on integers, and so does a comparison with a number. */
static Cvc5Strategy strategy_for(const Claim *claim) {
  const Term *left = claim->rewrite.left;
  if (claim->goal)
    return CVC5_INTEGERS;
  if (is_ground(left) || left->op == OP_ADD || left->op == OP_SUBTRACT || left->op == OP_NEGATE ||
      left->op == OP_AND || left->op == OP_OR || left->op == OP_IMPLIES)
    return CVC5_QUICK;
  bool is_order = left->op == OP_ULT || left->op == OP_SLT;
  return is_order && claim->rewrite.right->op != OP_BOOL ? CVC5_INTEGERS : CVC5_BITS;
}

static Cvc5Answer ask(Audit *audit, const Claim *claim, XXH128_hash_t digest) {
  const void *halves[] = {as_key(digest.high64), as_key(digest.low64)};
  Cvc5Answer answer = (Cvc5Answer)(uintptr_t)table_get(&audit->answers, halves[0], halves[1]);
  if (!answer) {
    /* A second attempt at an entailment, or at integers on a shift or an exclusive or, seldom pays.
     */
    const char *text = audit->script.data;
    bool is_thorough = audit->cvc5.effort > 1 ||
                       !(claim->goal || strstr(text, "(bvxor") || strstr(text, "(bvlshr"));
    answer = cvc5_check(&audit->cvc5, bytes_span(&audit->script), strategy_for(claim), is_thorough);
    table_put(&audit->answers, halves[0], halves[1], (const char *)NULL + answer);
  }
  return answer;
}

/* Shows cvc5 ever more of the claim while it finds models. Leaves the last script, or none if even
   the first was too large. */
static AuditOutcome outcome_of(Audit *audit, const Claim *claim, XXH128_hash_t *digest) {
  Generalization general;
  generalization_start(&general, claim);
  AuditOutcome outcome = AUDIT_UNDECIDED;
  Bytes next = {0};
  audit->script.size = 0;
  do {
    Translation translation = smtlib_translate(&general, &next);
    if (translation == TRANSLATION_NONE)
      break;
    Bytes last = audit->script;
    audit->script = next;
    next = last;
    *digest = XXH3_128bits(audit->script.data, audit->script.size);
    Cvc5Answer answer = ask(audit, claim, *digest);
    /* Once the operands are open, what is too hard seldom gets easier with more of the term. */
    if (answer == CVC5_UNSATISFIABLE || (answer == CVC5_UNKNOWN && general.level > 0)) {
      outcome = answer == CVC5_UNSATISFIABLE ? AUDIT_CONFIRMED : AUDIT_UNDECIDED;
      break;
    }
    if (answer == CVC5_SATISFIABLE && translation == TRANSLATION_EXACT)
      outcome = AUDIT_CONTRADICTED;
  } while (generalization_deepen(&general));
  free(next.data);
  generalization_free(&general);
  return outcome;
}

static void show(const char *label, Term *term) {
  printf("  %s ", label);
  print_term(stdout, term, SHOWN_OF_CLAIM);
  putchar('\n');
}

static void show_contradicted(const Audit *audit, const char *name, const Claim *claim) {
  printf("%s: contradicted: %s\n", audit->file, name);
  for (unsigned i = 0; i < claim->hypothesis_count; i++) {
    show("given", claim->hypotheses[i].formula);
    if (claim->hypotheses[i].guard != audit->terms->yes)
      show("   if", claim->hypotheses[i].guard);
  }
  if (claim->goal) {
    show(" goal", claim->goal);
  } else {
    show("from", claim->rewrite.left);
    show("  to", claim->rewrite.right);
  }
}

static void keep(Audit *audit, const char *name, AuditOutcome outcome, uint64_t digest) {
  char file[128];
  snprintf(file, sizeof file, "%s.%s.%016lx.smt2", audit_outcome_names[outcome], name, digest);
  if (!files_save_as(audit->keep_folder, file, bytes_span(&audit->script), false))
    audit->keep_error = errno;
}

/* `hash` tells the claim from the others of its file. */
static void check(Audit *audit, const char *name, const Claim *claim, uint64_t hash) {
  if (audit_has_failed(audit) || !remember(&audit->seen, hash, 0))
    return;
  XXH128_hash_t digest = {hash, 0};
  AuditOutcome outcome = outcome_of(audit, claim, &digest);
  Tally *tally = tally_of(audit, name);
  uint64_t row = (uint64_t)(tally - audit->tallies.items) * AUDIT_OUTCOMES + outcome;
  if (!remember(&audit->counted, digest.low64, hash_mix(digest.high64, row)))
    return;
  tally->instances[outcome]++;
  if (outcome == AUDIT_CONTRADICTED)
    show_contradicted(audit, name, claim);
  if (audit->keep_folder && audit->script.size)
    keep(audit, name, outcome, digest.low64);
}

static void begin_rewrite(Listener *listener) {
  Audit *audit = (Audit *)listener;
  VECTOR_PUSH(audit->under_way, audit->inner.count);
}

static bool is_unchanged(Redex redex, const Term *result) {
  if (redex_is_partial(redex.op, redex.count))
    return result == redex.args[0];
  return result->op == redex.op && result->arity == redex.count &&
         memcmp(result->args, redex.args, redex.count * sizeof(Term *)) == 0;
}

static void end_rewrite(Listener *listener, const char *name, Redex redex, Term *result) {
  Audit *audit = (Audit *)listener;
  unsigned first = audit->under_way.items[--audit->under_way.count];
  unsigned count = audit->inner.count - first;
  audit->inner.count = first;
  if (result && !is_unchanged(redex, result)) {
    Claim claim = {.rewrite = {redex_lay_out(audit->terms, &audit->redexes, redex), result},
                   .inner = count ? audit->inner.items + first : NULL,
                   .inner_count = count};
    tally_of(audit, name)->uses++;
    check(audit, name, &claim, hash_mix(claim.rewrite.left->hash, result->hash));
    if (audit->under_way.count && !(is_ground(claim.rewrite.left) && result->op == OP_NUMBER))
      VECTOR_PUSH(audit->inner, claim.rewrite);
  }
  if (!audit->under_way.count) {
    obstack_free(&audit->redexes, audit->first_redex);
    audit->first_redex = obstack_alloc(&audit->redexes, 0);
  }
}

static void entailment(Listener *listener, unsigned count, const Hypothesis *hypotheses,
                       Term *goal) {
  Audit *audit = (Audit *)listener;
  uint64_t hash = goal->hash;
  for (unsigned i = 0; i < count; i++)
    hash = hash_mix(hash_mix(hash, hypotheses[i].guard->hash), hypotheses[i].formula->hash);
  tally_of(audit, audit_entailment)->uses++;
  check(audit, audit_entailment,
        &(Claim){.goal = goal, .hypotheses = hypotheses, .hypothesis_count = count}, hash);
}

void audit_init(Audit *audit, unsigned effort, const char *keep_folder) {
  *audit = (Audit){.listener = {begin_rewrite, end_rewrite, entailment},
                   .cvc5 = {.effort = effort},
                   .keep_folder = keep_folder};
  arena_init(&audit->redexes);
  audit->first_redex = obstack_alloc(&audit->redexes, 0);
}

void audit_attach(Audit *audit, Terms *terms, const char *file) {
  table_free(&audit->seen);
  audit->terms = terms;
  audit->file = file;
  terms->listener = &audit->listener;
}

bool audit_has_failed(const Audit *audit) {
  return *audit->cvc5.failure || audit->keep_error;
}

void audit_free(Audit *audit) {
  cvc5_stop(&audit->cvc5);
  Table *tables[] = {&audit->tally_numbers, &audit->answers, &audit->counted, &audit->seen};
  for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
    table_free(tables[i]);
  VECTOR_FREE(audit->tallies);
  VECTOR_FREE(audit->inner);
  VECTOR_FREE(audit->under_way);
  free(audit->script.data);
  arena_free(&audit->redexes);
}
