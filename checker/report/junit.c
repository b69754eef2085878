/* The summary as JUnit XML. Each finding is a case, which fails if it is new. So is each gap, as an
   error, and each other function, which is skipped unless all its pairs are proved. */
#include "checker/report/summary.h"

#include "checker/report/finding.h"

static void open_case(FILE *out, const json_t *item) {
  markup_format(out, "    <testcase classname=\"%s\" name=\"%s", json_field(item, "file"),
                finding_name(item));
}

static void print_finding(FILE *out, const json_t *finding) {
  open_case(out, finding);
  markup_format(out, " (%s %d)\">", json_field(finding, "pass"), json_count(finding, "instance"));
  json_t *headline = finding_headline(finding);
  if (summary_is_new(finding)) {
    markup_format(out, "<failure type=\"%s\" message=\"%s\">%s:%d\n",
                  json_field(finding, "verdict"), json_string_value(headline),
                  json_field(finding, "file"), json_count(finding, "line"));
    json_t *notes = finding_notes(finding);
    for (size_t i = 0; i < json_array_size(notes); i++)
      markup_format(out, "%s\n", json_string_value(json_array_get(notes, i)));
    json_decref(notes);
    fputs("</failure>", out);
  } else {
    markup_format(out, "<skipped message=\"in the baseline: %s\"/>", json_string_value(headline));
  }
  json_decref(headline);
  fputs("</testcase>\n", out);
}

static void print_skipped(FILE *out, const json_t *function) {
  const json_t *where = json_object_get(function, "where");
  json_t *text = where ? finding_where(where, true) : NULL;
  markup_format(out, "\"><skipped message=\"%d of %d pairs proved\">%s</skipped></testcase>\n",
                json_count(function, "proved"), json_count(function, "pairs"),
                text ? json_string_value(text) : "");
  json_decref(text);
}

static void print_function(FILE *out, const json_t *function) {
  open_case(out, function);
  if (json_count(function, "proved") == json_count(function, "pairs"))
    fputs("\"/>\n", out);
  else
    print_skipped(out, function);
}

void junit_print(FILE *out, const Summary *summary) {
  long failures = summary_count_new(summary);
  long errors = (long)json_array_size(summary->gaps);
  long tests = (long)json_array_size(summary->findings) + errors;
  long passed = 0;
  size_t index = 0;
  json_t *item = NULL;
  json_array_foreach (summary->functions, index, item) {
    tests += !json_count(item, "findings");
    passed +=
        !json_count(item, "findings") && json_count(item, "proved") == json_count(item, "pairs");
  }
  static const char counts[] = "name=\"equivcheck\" tests=\"%d\" failures=\"%d\" errors=\"%d\"";
  fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites ", out);
  markup_format(out, counts, tests, failures, errors);
  fputs(">\n  <testsuite ", out);
  markup_format(out, counts, tests, failures, errors);
  markup_format(out, " skipped=\"%d\" time=\"%f\">\n", tests - failures - errors - passed,
                summary->ms / 1000);
  json_array_foreach (summary->findings, index, item)
    print_finding(out, item);
  json_array_foreach (summary->gaps, index, item)
    markup_format(out,
                  "    <testcase classname=\"equivcheck\" name=\"gap %d\"><error message=\"%s\"/>"
                  "</testcase>\n",
                  (long)index + 1, json_string_value(item));
  json_array_foreach (summary->functions, index, item)
    if (!json_count(item, "findings"))
      print_function(out, item);
  fputs("    <system-out>", out);
  json_array_foreach (summary->fixed, index, item)
    markup_format(out, "fixed: %s: %s (%s %d)\n", json_field(item, "file"), finding_name(item),
                  json_field(item, "pass"), json_count(item, "instance"));
  json_array_foreach (summary->notices, index, item)
    markup_format(out, "note: %s\n", json_string_value(item));
  fputs("</system-out>\n  </testsuite>\n</testsuites>\n", out);
}
