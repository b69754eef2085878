/* The summary as JSON, which is also the form of a baseline. */
#include "checker/report/summary.h"

void data_print(FILE *out, const Summary *summary) {
  json_t *verdicts = json_object();
  for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
    json_object_set_new(verdicts, verdict_name(verdict), json_integer(summary->verdicts[verdict]));
  json_t *data = json_pack(
      "{s:i,s:s,s:I,s:I,s:I,s:I,s:o,s:I,s:I,s:I,s:O,s:O*,s:O,s:O,s:O,s:O}", "format",
      SUMMARY_FORMAT, "equivcheck", EQUIVCHECK_VERSION, "compilations",
      (json_int_t)summary->compilations, "pairs", (json_int_t)summary->pairs, "cached",
      (json_int_t)summary->cached, "unchanged", (json_int_t)summary->unchanged, "verdicts",
      verdicts, "functions", (json_int_t)json_array_size(summary->functions), "functions_proved",
      (json_int_t)summary->proved_functions, "new", (json_int_t)summary_count_new(summary),
      "findings", summary->findings, "fixed", summary->fixed, "gaps", summary->gaps, "notices",
      summary->notices, "passes", summary->passes, "reasons", summary->reasons);
  json_object_set_new(data, "functions_end_to_end", json_integer(summary->end_to_end));
  json_object_set(data, "by_function", summary->functions);
  json_dumpf(data, out, JSON_INDENT(2));
  fputc('\n', out);
  json_decref(data);
}
