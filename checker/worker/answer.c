#include "checker/worker/answer.h"

#include "checker/report/finding.h"
#include "checker/support/json.h"

#include <assert.h>

/* Frees the text. */
static json_t *taken(char *text) {
  json_t *string = json_text(text);
  free(text);
  return string;
}

json_t *answer_names(Names names) {
  json_t *list = json_array();
  VECTOR_EACH (name, names)
    json_array_append_new(list, json_text(*name));
  return list;
}

static json_t *write_values(NamedValues values) {
  json_t *list = json_array();
  VECTOR_EACH (item, values)
    json_array_append_new(list, json_pack("{s:o,s:o}", "name", json_text(item->name), "value",
                                          json_text(item->value)));
  return list;
}

static json_t *write_inputs(const Inputs *inputs) {
  return json_pack("{s:o,s:o}", "arguments", write_values(inputs->arguments), "environment",
                   write_values(inputs->environment));
}

static void set_text(json_t *object, const char *key, const char *text) {
  if (text)
    json_object_set_new(object, key, json_text(text));
}

static json_t *write_counterexample(const Counterexample *counterexample) {
  json_t *object = write_inputs(&counterexample->inputs);
  set_text(object, "before", counterexample->results[LEFT]);
  set_text(object, "after", counterexample->results[RIGHT]);
  set_text(object, "driver", counterexample->reproducer);
  return object;
}

/* NULL if it is the claim as a whole. */
static json_t *obligation_of(Outcome outcome) {
  const char *condition =
      outcome.reason == REASON_UNDEFINED ? outcome.detail : outcome.open_condition;
  if (condition)
    return taken(concat("it must not be undefined: ", condition, NULL));
  if (outcome.is_termination_open)
    return json_string("a loop that the pass removed must end");
  return outcome.obligation ? json_text(outcome.obligation) : NULL;
}

json_t *answer_outcome(Outcome outcome) {
  Verdict verdict = outcome_verdict(outcome);
  assert(!reason_text(outcome.reason) != !outcome.detail);
  assert(!outcome.counterexample ==
         (verdict != VERDICT_MISCOMPILED && verdict != VERDICT_INTRODUCES_UB));
  assert(verdict == VERDICT_PARTIAL || !outcome.is_termination_open);
  json_t *answer =
      verdict_outcome(verdict, outcome.detail ? outcome.detail : reason_text(outcome.reason));
  if (verdict == VERDICT_PARTIAL)
    json_object_set_new(answer, "open",
                        json_pack("[o*,s*]",
                                  outcome.open_condition ? json_text(outcome.open_condition) : NULL,
                                  outcome.is_termination_open ? "termination" : NULL));
  if (verdict <= VERDICT_PARTIAL)
    record_add_rules(answer, outcome.rules);
  if (outcome.counterexample)
    json_object_set_new(answer, "counterexample", write_counterexample(outcome.counterexample));
  set_text(answer, "searched", outcome.searched);
  json_object_set_new(answer, "obligation", obligation_of(outcome));
  if (outcome.location.block)
    json_object_set_new(
        answer, "location",
        json_pack("{s:s,s:i}", "block", outcome.location.block, "index", outcome.location.index));
  return answer;
}

/* A new string, such as "n = 10". NULL if the side is not seen to overflow. */
static json_t *overflow_text(DepthOutcome outcome) {
  if (!outcome.overflow)
    return NULL;
  json_t *inputs = write_inputs(outcome.overflow);
  json_t *text = finding_input(inputs);
  json_decref(inputs);
  return text;
}

static json_t *note_on(const Call *call) {
  char *what = call->is_direct
                   ? concat("this call of '", call->callees.count ? call->callees.items->name : "",
                            "'", NULL)
                   : xstrdup(call->is_in_asm ? "this asm" : "this call through a pointer");
  if (call->is_tail)
    return taken(reconcat(what, what, " is a jump", NULL));
  return taken(reconcat(what, what, " keeps the frame of '", call->caller, "'",
                        call->why_kept ? ": " : "", call->why_kept, NULL));
}

json_t *answer_depth(DepthOutcome outcome) {
  assert(outcome.fits + !!outcome.overflow + !!outcome.obstacle == 1);
  json_t *answer = verdict_outcome(outcome.fits ? VERDICT_PROVED : VERDICT_UNKNOWN,
                                   outcome.obstacle ? outcome.obstacle : "");
  if (outcome.overflow)
    json_object_set_new(answer, "input", overflow_text(outcome));
  if (outcome.blamed)
    json_object_update_new(answer,
                           json_pack("{s:I,s:o}", "call", (json_int_t)outcome.blamed->number,
                                     "note", note_on(outcome.blamed)));
  return answer;
}

static json_t *write_side(DepthOutcome outcome) {
  if (outcome.overflow)
    return json_pack("{s:s,s:o}", "depth", "overflows", "input", write_inputs(outcome.overflow));
  return outcome.fits
             ? json_pack("{s:s}", "depth", "fits")
             : json_pack("{s:s,s:o}", "depth", "unknown", "reason", json_text(outcome.obstacle));
}

static bool overflows_alone(const DepthOutcome *sides, int side) {
  return sides[side].overflow && (sides[!side].fits || sides[side].other_returns);
}

/* Both sides bounded. Gives the name of the case, and sets *text to a new string about it. */
static const char *compare_bounded(const DepthOutcome *sides, json_t *const *inputs,
                                   bool is_equivalent, json_t **text) {
  if (overflows_alone(sides, RIGHT)) {
    *text = json_sprintf("only the code after the pass overflows, for %s",
                         json_string_value(inputs[RIGHT]));
    return "worse";
  }
  if (overflows_alone(sides, LEFT)) {
    *text = json_sprintf("only the code before the pass overflows, for %s, which is an improvement",
                         json_string_value(inputs[LEFT]));
    return "improved";
  }
  if (sides[LEFT].overflow && sides[RIGHT].overflow) {
    *text = json_sprintf("the code overflows both before and after the pass");
    return "both-overflow";
  }
  bool fit = sides[LEFT].fits && sides[RIGHT].fits;
  *text = json_string(fit ? "neither overflows" : "it is not known whether they overflow alike");
  return fit && is_equivalent ? "equivalent" : "unknown";
}

/* A side that fits does under the bound what it does without. */
json_t *answer_stack(const DepthClaim *claim, Verdict unbounded, const DepthOutcome sides[SIDES]) {
  bool is_equivalent = unbounded == VERDICT_PROVED;
  json_t *inputs[] = {overflow_text(sides[LEFT]), overflow_text(sides[RIGHT])};
  const char *ideal = sides[RIGHT].fits ? verdict_name(unbounded)
                      : inputs[RIGHT]   ? "overflows"
                                        : "unknown";
  json_t *ideal_text =
      inputs[RIGHT]        ? json_sprintf("overflows, for %s", json_string_value(inputs[RIGHT]))
      : !sides[RIGHT].fits ? json_sprintf("is not known to fit")
      : is_equivalent      ? json_sprintf("computes the ideal result")
                           : json_sprintf("fits, but is not proved to compute the ideal result");
  json_t *text = NULL;
  const char *bounded = compare_bounded(sides, inputs, is_equivalent, &text);
  json_t *note = json_sprintf(
      "with an unbounded stack, the two sides are %s; within %u frame%s, the code "
      "after the pass %s; with both bounded, %s",
      is_equivalent ? "equivalent" : "not proved equivalent", claim->max_depth,
      claim->max_depth == 1 ? "" : "s", json_string_value(ideal_text), json_string_value(text));
  json_decref(ideal_text);
  json_decref(text);
  json_decref(inputs[LEFT]);
  json_decref(inputs[RIGHT]);
  json_t *answer =
      json_pack("{s:I,s:s,s:s,s:s,s:o,s:o,s:b,s:o}", "frames", (json_int_t)claim->max_depth,
                "unbounded", verdict_name(unbounded), "after_bounded", ideal, "both_bounded",
                bounded, "before", write_side(sides[LEFT]), "after", write_side(sides[RIGHT]),
                "finding", overflows_alone(sides, RIGHT), "note", note);
  record_add_rules(answer, sides[LEFT].rules | sides[RIGHT].rules);
  return answer;
}
