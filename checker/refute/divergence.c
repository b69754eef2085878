/* Compares two traces, event by event, by the rules' `ends_agree`. */
#include "checker/refute/concrete.h"

#include "limits/limits.h"

enum { WORD = 8 };

/* How to compare two shapes of end. The left one keeps its slots. */
typedef struct {
  Node *agree, *skolem_address;
  Pattern right;
  bool ends_for_good;
} Agreement;

static const Agreement *agreement_of(Tracer *tracer, Term *left, Term *right) {
  Agreement *agreement = table_get(&tracer->agreements, left, right);
  if (agreement)
    return agreement;
  const Problem *problem = tracer->problem;
  Terms *terms = tracer->native.terms;
  agreement = arena_new(tracer->arena, sizeof *agreement);
  agreement->right = concrete_pattern(tracer, right, term_list(terms, 1, &terms->nil));
  agreement->agree =
      native_compile(&tracer->native, problem_apply(problem, "ends_agree", 2,
                                                    (Term *[]){left, agreement->right.general}));
  agreement->skolem_address =
      native_compile(&tracer->native, problem_apply(problem, "probe", 0, NULL));
  agreement->ends_for_good = problem_apply(problem, "ends_for_good", 1, &left) == terms->yes;
  table_put(&tracer->agreements, left, right, agreement);
  return agreement;
}

typedef struct {
  Native *native;
  const Agreement *agreement;
  const Observation *left, *right;
  Divergence *divergence;
} Inspection;

static bool disagrees_at(const Inspection *inspection, uint64_t address) {
  native_assign(inspection->agreement->skolem_address, (Datum){.word = address});
  native_forget(inspection->native);
  Datum agree = native_evaluate(inspection->native, inspection->agreement->agree);
  inspection->divergence->skolem_address = address;
  return !agree.word && !agree.is_unknown;
}

/* A shortcut: where all memories are equal, the rules have nothing to weigh. */
static bool bytes_differ(const Inspection *inspection, uint64_t address, unsigned size) {
  const Pattern *end = inspection->left->end;
  for (unsigned i = 0; i < end->count && i < inspection->right->end->count; i++) {
    Datum mine = inspection->left->values[i];
    Datum theirs = inspection->right->values[i];
    if (end->slots[i]->term->sort->kind == SORT_MEMORY && !mine.is_unknown && !theirs.is_unknown &&
        inspection->right->end->slots[i] == end->slots[i] && mine.store != theirs.store &&
        store_load(inspection->native, mine.store, address, size).word !=
            store_load(inspection->native, theirs.store, address, size).word)
      return true;
  }
  return false;
}

/* Of a long range, only the two edges are looked at. */
static bool disagrees_in(const Inspection *inspection, Range range) {
  for (uint64_t done = 0; done < range.length; done += WORD) {
    if (done == FUZZ_RANGE_EDGE && range.length > 2 * FUZZ_RANGE_EDGE)
      done = range.length - FUZZ_RANGE_EDGE;
    unsigned size = range.length - done < WORD ? (unsigned)(range.length - done) : WORD;
    if (bytes_differ(inspection, range.address + done, size))
      for (unsigned i = 0; i < size; i++)
        if (disagrees_at(inspection, range.address + done + i))
          return true;
  }
  return false;
}

/* Looks at what was written since the event before or, at the end of a run, at all of it. */
static bool disagree(Tracer *tracer, const Trace *traces, unsigned event, Divergence *divergence) {
  Native *native = &tracer->native;
  const Observation *left = &traces[LEFT].observations.items[event];
  const Observation *right = &traces[RIGHT].observations.items[event];
  Inspection inspection = {native, agreement_of(tracer, left->end->general, right->end->general),
                           left, right, divergence};
  for (unsigned i = 0; i < left->end->count; i++)
    native_assign(left->end->slots[i], left->values[i]);
  for (unsigned i = 0; i < right->end->count; i++)
    native_assign(inspection.agreement->right.slots[i], right->values[i]);
  if (disagrees_at(&inspection, 0))
    return true;
  bool is_last = event + 1 == traces[LEFT].observations.count;
  for (int side = LEFT; side < SIDES; side++) {
    const Observation *observation = &traces[side].observations.items[event];
    for (unsigned i = event && !is_last ? observation[-1].written : traces[side].first_written;
         i < observation->written; i++)
      if (disagrees_in(&inspection, native->written.items[i]))
        return true;
  }
  return false;
}

bool divergence_find(Tracer *tracer, const Trace *traces, Divergence *divergence) {
  const Trace *right = &traces[RIGHT];
  tracer->native.is_noting = false;
  for (unsigned event = 0; event < traces[LEFT].observations.count; event++) {
    const Observation *left = &traces[LEFT].observations.items[event];
    bool is_reached = event < right->observations.count;
    uint64_t steps = is_reached ? right->observations.items[event].steps : right->steps;
    *divergence = (Divergence){event, 0, steps > left->steps ? steps : left->steps,
                               !is_reached && right->how == TRACE_FAULTY};
    Term *end = left->end->general;
    if (is_reached             ? disagree(tracer, traces, event, divergence)
        : divergence->is_fault ? agreement_of(tracer, end, end)->ends_for_good
                               : right->how == TRACE_ENDLESS || right->how == TRACE_ENDED)
      return true;
  }
  unsigned events = traces[LEFT].observations.count;
  if (traces[LEFT].how != TRACE_ENDLESS || right->observations.count <= events ||
      !tracer->problem->pair->may_spin)
    return false;
  *divergence = (Divergence){
      events, 0, 2 * traces[LEFT].steps + right->observations.items[events].steps, false};
  return true;
}
