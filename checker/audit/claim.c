/* Chooses the subterms to open. A poor choice costs time or leaves a claim undecided, and never
   confirms a false one. */
#include "checker/audit/claim.h"

#include "lctrs-core/theory/memory.h"
#include "limits/limits.h"

enum {
  OPEN = 1,
  QUEUED = 2,   /* It is or was on the frontier. */
  HELD = 4,     /* The simplifier is unlikely to have looked at it. */
  SURVEYED = 8, /* It is near the top of the left side. */
  SHARED = 16,  /* The same, and the right side has it too. */
  DEFINED = 32, /* It is the result of an assumed rewrite. */
  TRACED = 64,
  ABOVE_SHARED = 128
};

typedef enum { SCOPE_CONNECTIVES, SCOPE_ARITHMETIC, SCOPE_ALL } Scope;

/* Each level opens so many layers of the frontier, as far as they are in its scope. */
typedef struct {
  unsigned layers;
  Scope scope;
} Level;

static const Level rewrite_levels[] = {AUDIT_REWRITE_LEVELS, {0}};
static const Level entailment_levels[] = {AUDIT_ENTAILMENT_LEVELS, {0}};

static unsigned marks_of(const Generalization *general, const Term *term) {
  return (unsigned)(uintptr_t)table_get(&general->marks, term, NULL);
}

/* Whether the mark is new. */
static bool mark(Generalization *general, const Term *term, unsigned added) {
  unsigned marks = marks_of(general, term);
  table_put(&general->marks, term, NULL, (const char *)NULL + (marks | added));
  return !(marks & added);
}

static bool is_leaf(const Term *term) {
  return term->arity == 0 || term->op == OP_VARIABLE;
}

static bool is_hidden_number(const Term *term) {
  return term->op == OP_NUMBER && term->width > 0 && term->width <= 64 && term->value > 1 &&
         term->value != low_bits(term->width);
}

bool generalization_is_open(const Generalization *general, const Term *term) {
  if (general->hides_numbers && is_hidden_number(term))
    return false;
  return general->is_whole || is_leaf(term) || (marks_of(general, term) & OPEN);
}

static bool is_connective(const Term *term) {
  return term->op == OP_NOT || term->op == OP_AND || term->op == OP_OR || term->op == OP_IMPLIES ||
         (term->op == OP_ITE && term->sort->kind == SORT_BOOL);
}

static bool is_arithmetic(const Term *term) {
  return (term->op >= OP_NOT && term->op <= OP_PRODUCT_FITS && term->sort->kind != SORT_MEMORY) ||
         term->symbol->places || term->op == OP_CONSTRUCTOR || term->op == OP_UPDATE;
}

/* A stored value, or the condition of a choice below the top. */
static bool is_carried(const Generalization *general, const Term *term, unsigned index) {
  return (term->op == OP_WRITE && index == MEMORY_VALUE) ||
         (term->op == OP_ITE && index == 0 && term != general->claim->rewrite.left);
}

static void enqueue(Generalization *general, Term *term) {
  if (!is_leaf(term) && mark(general, term, QUEUED))
    VECTOR_PUSH(general->frontier, term);
}

static void open_term(Generalization *general, const Term *term) {
  if (!mark(general, term, OPEN))
    return;
  /* Rewrites of these go by the values, and on variables they are hard. */
  if ((term->op >= OP_MULTIPLY && term->op <= OP_ASHR) || term->op == OP_SPLICE)
    general->hides_numbers = false;
  for (unsigned i = 0; i < term->arity; i++) {
    if (is_carried(general, term, i))
      mark(general, term->args[i], HELD);
    enqueue(general, term->args[i]);
  }
}

/* Whether the left side fits in `most` subterms, as far as the simplifier looks into it. */
static bool survey(Generalization *general, unsigned most) {
  Term *left = general->claim->rewrite.left;
  TermVector queue = {0};
  VECTOR_PUSH(queue, left);
  unsigned next = 0;
  for (; next < queue.count && queue.count < most; next++) {
    const Term *term = queue.items[next];
    for (unsigned i = 0; i < term->arity; i++) {
      Term *arg = term->args[i];
      bool is_searched = is_connective(left)
                             ? is_connective(arg)
                             : is_arithmetic(arg) || (term == left && left->op == OP_EXTRACT) ||
                                   (arg->sort->kind == SORT_MEMORY && arg->op != OP_UNINTERPRETED);
      if (mark(general, arg, SURVEYED) && is_searched && !is_leaf(arg) &&
          !is_carried(general, term, i))
        VECTOR_PUSH(queue, arg);
    }
  }
  bool is_complete = next == queue.count;
  VECTOR_FREE(queue);
  return is_complete;
}

typedef struct {
  Generalization *general;
  bool is_assumed[AUDIT_INNER];
  unsigned inner_count;
  int visits;
  bool is_lost; /* Some part was not found on the left side. */
} Tracer;

static void trace(Tracer *tracer, Term *term);

static void trace_arguments(Tracer *tracer, const Term *term) {
  open_term(tracer->general, term);
  for (unsigned i = 0; i < term->arity; i++)
    trace(tracer, term->args[i]);
}

/* Opens a part of the right side down to the left side's subterms. The result of an inner rewrite
   stays closed, unless it turns up among that rewrite's own operands. */
static void trace(Tracer *tracer, Term *term) {
  Generalization *general = tracer->general;
  bool is_result = false;
  for (unsigned i = tracer->inner_count; i-- > 0;) {
    Equation inner = general->claim->inner[i];
    if (inner.right != term || tracer->is_assumed[i])
      continue;
    is_result = tracer->is_assumed[i] = true;
    VECTOR_PUSH(general->assumed, inner);
    trace_arguments(tracer, inner.left);
  }
  if (is_result)
    mark(general, term, DEFINED | HELD);
  unsigned marks = marks_of(general, term);
  if (is_hidden_number(term) && !(marks & (DEFINED | SURVEYED)))
    general->hides_numbers = false; /* It was computed from them. */
  if (term_is_literal(term) || (marks & (DEFINED | OPEN)))
    return;
  /* That the same load was stored somewhere on the left is of no help. */
  const Term *left = general->claim->rewrite.left;
  bool is_continuation = term->op == OP_LOAD && (left->op == OP_LOAD || left->op == OP_READ) &&
                         term->args[1] == left->args[1] && term->width == left->width;
  if ((marks & SURVEYED) && !is_continuation)
    mark(general, term, SHARED);
  else if (is_leaf(term) || term->op == OP_UNINTERPRETED || --tracer->visits < 0)
    tracer->is_lost = true;
  else
    trace_arguments(tracer, term);
}

/* Opens the left side down to what it shares with the right. Tells whether the term has any. */
static bool open_above_shared(Generalization *general, const Term *term) {
  unsigned marks = marks_of(general, term);
  if (!(marks & SURVEYED) || is_leaf(term) || (marks & (SHARED | TRACED)))
    return marks & (SHARED | ABOVE_SHARED);
  mark(general, term, TRACED);
  bool is_above = false;
  bool is_opaque = term->op == OP_UNINTERPRETED ||
                   (term->op == OP_LOAD && general->claim->rewrite.left->op != OP_EXTRACT);
  for (unsigned i = 0; i < term->arity && !is_opaque; i++)
    is_above |= is_carried(general, term, i) ? (marks_of(general, term->args[i]) & SHARED) != 0
                                             : open_above_shared(general, term->args[i]);
  if (is_above) {
    mark(general, term, ABOVE_SHARED);
    open_term(general, term);
  }
  return is_above;
}

/* Whether a wider survey would be of no use. */
static bool open_difference(Generalization *general, unsigned most) {
  const Claim *claim = general->claim;
  Term *left = claim->rewrite.left;
  general->hides_numbers = true;
  bool is_complete = survey(general, most);
  Tracer tracer = {.general = general,
                   .inner_count =
                       claim->inner_count < AUDIT_INNER ? claim->inner_count : AUDIT_INNER,
                   .visits = (int)most};
  enqueue(general, claim->rewrite.right);
  trace(&tracer, claim->rewrite.right);
  open_term(general, left);
  for (unsigned i = 0; i < left->arity; i++) {
    const Term *arg = left->args[i];
    bool is_update =
        arg->sort->kind == SORT_MEMORY && arg->op != OP_UNINTERPRETED && left->op != OP_ITE;
    if (!open_above_shared(general, arg) && !is_leaf(arg) &&
        (is_update || (arg->op == OP_CONSTRUCTOR && left->args[0] != left->args[1])))
      open_term(general, arg);
  }
  return !tracer.is_lost || (is_complete && tracer.visits >= 0);
}

/* An overlay gives way to one of its operands, by induction on that. */
static void open_overlay(Generalization *general) {
  const Claim *claim = general->claim;
  general->hides_numbers = true;
  open_term(general, claim->rewrite.left);
  if (claim->inner_count)
    open_term(general, claim->rewrite.right);
  for (unsigned i = 0; i < claim->inner_count; i++) {
    VECTOR_PUSH(general->assumed, claim->inner[i]);
    open_term(general, claim->inner[i].left);
  }
}

static bool is_due(const Generalization *general, const Term *term, Level level) {
  if (level.scope != SCOPE_ARITHMETIC)
    return level.scope == SCOPE_ALL || (is_connective(term) && !(marks_of(general, term) & HELD));
  const Term *left = general->claim->rewrite.left;
  bool follows_memories = left && left->op == OP_LAXER;
  return !(marks_of(general, term) & HELD) &&
         (is_arithmetic(term) ||
          (follows_memories && term->sort->kind == SORT_MEMORY && term->op != OP_UNINTERPRETED));
}

static bool open_layer(Generalization *general, Level level) {
  TermVector frontier = general->frontier;
  general->frontier = (TermVector){0};
  bool has_opened = false;
  VECTOR_EACH (term, frontier) {
    if (marks_of(general, *term) & OPEN)
      continue;
    if (is_due(general, *term, level)) {
      open_term(general, *term);
      has_opened = true;
    } else {
      VECTOR_PUSH(general->frontier, *term);
    }
  }
  VECTOR_FREE(frontier);
  return has_opened;
}

bool generalization_deepen(Generalization *general) {
  if (general->is_whole)
    return false;
  if (general->hides_numbers) {
    general->hides_numbers = false;
    return true;
  }
  const Level *levels = general->claim->goal ? entailment_levels : rewrite_levels;
  while (levels[general->level].layers) {
    Level level = levels[general->level++];
    unsigned opened = 0;
    while (opened < level.layers && open_layer(general, level))
      opened++;
    if (opened)
      return true;
  }
  general->is_whole = true;
  general->assumed.count = 0;
  return true;
}

void generalization_start(Generalization *general, const Claim *claim) {
  *general = (Generalization){.claim = claim};
  if (claim->goal) {
    enqueue(general, claim->goal);
    for (unsigned i = 0; i < claim->hypothesis_count; i++) {
      enqueue(general, claim->hypotheses[i].guard);
      enqueue(general, claim->hypotheses[i].formula);
    }
    generalization_deepen(general);
    return;
  }
  if (claim->rewrite.left->op == OP_OVERLAY) {
    open_overlay(general);
  } else if (!open_difference(general, AUDIT_NEAR_SURVEY)) {
    generalization_free(general);
    open_difference(general, AUDIT_FAR_SURVEY);
  }
}

void generalization_free(Generalization *general) {
  table_free(&general->marks);
  VECTOR_FREE(general->frontier);
  VECTOR_FREE(general->assumed);
}
