#include "checker/depth/bounded.h"

#include "checker/depth/depth.h"
#include "checker/report/finding.h"

#include <string.h>

/* A new string, such as "n = 10". */
static json_t *input_text(json_t *input) {
  json_t *record = json_pack("{s:O}", "counterexample", input);
  json_t *notes = finding_notes(record);
  json_t *text = json_text(json_string_value(json_array_get(notes, 0)) + strlen("input: "));
  json_decref(notes);
  json_decref(record);
  return text;
}

/* The outcome of a request about depth, for one side. */
static json_t *judge(Checker *checker, const json_t *request, int side, Overflow *overflow) {
  json_t *copy = json_deep_copy(request);
  bool fits = depth_prove(checker, copy, side);
  *overflow = fits ? (Overflow){0} : overflow_find(checker, copy, side);
  json_t *outcome = verdict_outcome(fits ? VERDICT_PROVED : VERDICT_UNKNOWN, "");
  if (overflow->input) {
    json_object_set_new(outcome, "input", input_text(overflow->input));
    blame_call(overflow->call, outcome);
  } else if (!fits) {
    blame_heights(copy, side, outcome);
  }
  json_decref(overflow->call);
  json_decref(copy);
  return outcome;
}

json_t *bounded_check(Checker *checker, const json_t *request) {
  Overflow overflow;
  json_t *outcome = judge(checker, request, LEFT, &overflow);
  json_decref(overflow.input);
  return outcome;
}

/* What became of one side under the bound. */
typedef struct {
  json_t *outcome;
  Overflow overflow;
  bool fits;
} Side;

static json_t *describe_side(const Side *side) {
  if (side->overflow.input)
    return json_pack("{s:s,s:O}", "depth", "overflows", "input", side->overflow.input);
  return side->fits ? json_pack("{s:s}", "depth", "fits")
                    : json_pack("{s:s,s:O}", "depth", "unknown", "reason",
                                json_object_get(side->outcome, "reason"));
}

/* Both sides bounded. Gives the name of the case, and sets *text to a new string about it. */
static const char *compare_bounded(const Side *sides, bool is_equivalent, json_t **text) {
  const char *inputs[] = {json_field(sides[LEFT].outcome, "input"),
                          json_field(sides[RIGHT].outcome, "input")};
  if (*inputs[RIGHT] && (sides[LEFT].fits || sides[RIGHT].overflow.other_returns)) {
    *text = json_sprintf("only the code after the pass overflows, for %s", inputs[RIGHT]);
    return "worse";
  }
  if (*inputs[LEFT] && (sides[RIGHT].fits || sides[LEFT].overflow.other_returns)) {
    *text = json_sprintf("only the code before the pass overflows, for %s, which is an improvement",
                         inputs[LEFT]);
    return "improved";
  }
  if (*inputs[LEFT] && *inputs[RIGHT]) {
    *text = json_sprintf("the code overflows both before and after the pass");
    return "both-overflow";
  }
  bool fit = sides[LEFT].fits && sides[RIGHT].fits;
  *text = json_string(fit ? "neither overflows" : "it is not known whether they overflow alike");
  return fit && is_equivalent ? "equivalent" : "unknown";
}

/* The paper's three comparisons. A side that fits does under the bound what it does without. */
json_t *bounded_compare(Checker *checker, const json_t *request, const char *verdict) {
  Side sides[SIDES];
  for (int side = LEFT; side < SIDES; side++) {
    sides[side].outcome = judge(checker, request, side, &sides[side].overflow);
    sides[side].fits = verdict_named(json_field(sides[side].outcome, "verdict")) == VERDICT_PROVED;
  }
  long limit = json_count(request, "max_depth");
  bool is_equivalent = verdict_named(verdict) == VERDICT_PROVED;
  const char *input = json_field(sides[RIGHT].outcome, "input");
  const char *ideal = sides[RIGHT].fits ? verdict : *input ? "overflows" : "unknown";
  json_t *ideal_text = *input               ? json_sprintf("overflows, for %s", input)
                       : !sides[RIGHT].fits ? json_sprintf("is not known to fit")
                       : is_equivalent
                           ? json_sprintf("computes the ideal result")
                           : json_sprintf("fits, but is not proved to compute the ideal result");
  json_t *text = NULL;
  const char *bounded = compare_bounded(sides, is_equivalent, &text);
  json_t *note =
      json_sprintf("with an unbounded stack, the two sides are %s; within %ld frame%s, the code "
                   "after the pass %s; "
                   "with both bounded, %s",
                   is_equivalent ? "equivalent" : "not proved equivalent", limit,
                   limit == 1 ? "" : "s", json_string_value(ideal_text), json_string_value(text));
  json_t *stack =
      json_pack("{s:I,s:s,s:s,s:s,s:o,s:o,s:b,s:o}", "frames", (json_int_t)limit, "unbounded",
                verdict, "after_bounded", ideal, "both_bounded", bounded, "before",
                describe_side(&sides[LEFT]), "after", describe_side(&sides[RIGHT]), "finding",
                strcmp(bounded, "worse") == 0, "note", note);
  json_decref(ideal_text);
  json_decref(text);
  for (int side = LEFT; side < SIDES; side++) {
    json_decref(sides[side].outcome);
    json_decref(sides[side].overflow.input);
  }
  return stack;
}
