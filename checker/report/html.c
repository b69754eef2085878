/* The summary as one page, with no script and nothing to fetch. Its size is bounded by the limits
   below, whatever the number of pairs. */
#include "checker/report/summary.h"

#include "checker/report/finding.h"

/* Of findings: how many start unfolded, have their listings, and appear at all. */
enum { MAX_OPEN = 10, MAX_LISTED = 200, MAX_FINDINGS = 2000 };
enum { MAX_OPEN_PASSES = 12, MAX_REASONS = 40, MAX_ITEMS = 200 };

static const char head[] =
    "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
    "<meta name=viewport content='width=device-width, initial-scale=1'>\n"
    "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
    "style-src 'unsafe-inline'\">\n"
    "<title>equivcheck report</title>\n<style>\n"
    ":root{color-scheme:light dark;--line:#8884;--soft:#8881}\n"
    "body{font:15px/1.45 system-ui,sans-serif;max-width:72rem;margin:1.5rem auto;padding:0 1rem}\n"
    "h1{font-size:1.6rem;margin:0}h2{font-size:1.2rem;margin:2rem 0 .5rem}\n"
    "h3{font-size:1rem;margin:1rem 0 .4rem}small,.omitted,th{color:#777;font-weight:normal}\n"
    "code,.sides td,.notes{font:13px/1.5 ui-monospace,monospace}\n"
    "code,td,li,summary{overflow-wrap:anywhere}table{border-collapse:collapse;width:100%}\n"
    "th{text-align:left}td,th{padding:.1rem .5rem;vertical-align:top}\n"
    "details{border:1px solid var(--line);border-radius:6px;margin:.4rem 0;padding:.4rem .7rem}\n"
    "summary{cursor:pointer}.notes{padding-left:1.2rem;margin:.5rem 0}\n"
    ".notes li{white-space:pre-wrap}.rest{border:0;padding:0}.chart{table-layout:fixed}\n"
    ".sides{table-layout:fixed;background:var(--soft)}.sides td{white-space:pre-wrap}\n"
    ".sides td+td{border-left:1px solid var(--line)}.omitted{text-align:center}\n"
    ".removed{background:#e5484d30}.added{background:#2f9e6330}\n"
    ".tag{border-radius:4px;padding:0 .4rem;background:var(--line)}\n"
    ".new{background:#c92a30;color:#fff}\n"
    ".gaps{border-left:4px solid #e08a00;background:#e08a0020;padding:.5rem 2rem}\n"
    ".chart td{border-top:1px solid var(--soft);vertical-align:middle}\n"
    ".chart .number{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}\n"
    ".wide{width:55%}.narrow{width:20%}.few{width:8%}.bar{display:flex;height:.9rem}.bar "
    "i{min-width:2px}\n"
    ".key{display:inline-block;width:.7rem;height:.7rem;margin-right:.3rem}\n"
    ".legend span{margin-right:1.2rem;white-space:nowrap}\n"
    ".proved{background:#2f9e63}.partial{background:#5b9bd5}.miscompiled{background:#c92a30}\n"
    ".introduces-ub{background:#e08a00}.unknown{background:#a0a4aa}\n"
    ".unsupported{background:#8668b8}\n"
    "</style>\n";

static void print_list(FILE *out, const char *class, const json_t *texts) {
  if (!json_array_size(texts))
    return;
  markup_format(out, "<ul class=\"%s\">\n", class);
  for (size_t i = 0; i < json_array_size(texts) && i < MAX_ITEMS; i++)
    markup_format(out, "<li>%s\n", json_string_value(json_array_get(texts, i)));
  if (json_array_size(texts) > MAX_ITEMS)
    markup_format(out, "<li>and %d more\n", (long)json_array_size(texts) - MAX_ITEMS);
  fputs("</ul>\n", out);
}

static void print_top(FILE *out, const Summary *summary) {
  long new = summary_count_new(summary);
  markup_format(out, "<h1>equivcheck: %d %sfinding%s%s</h1>\n", new, summary->fixed ? "new " : "",
                new == 1 ? "" : "s", json_array_size(summary->gaps) ? ", incomplete" : "");
  markup_format(
      out,
      "<p>%f%% of %d changed pairs and %d of %d functions are proved, in %d compilations. "
      "Verdicts from the cache: %d.",
      summary_percent(summary->verdicts[VERDICT_PROVED], summary->pairs), summary->pairs,
      summary->proved_functions, (long)json_array_size(summary->functions), summary->compilations,
      summary->cached);
  if (summary->fixed)
    markup_format(out, " Findings of the baseline: %d still there, %d fixed.",
                  (long)json_array_size(summary->findings) - new,
                  (long)json_array_size(summary->fixed));
  json_t *chains = functions_describe(summary);
  markup_format(out, "<p>Functions %s.", json_string_value(chains));
  json_decref(chains);
  print_list(out, "gaps", summary->gaps);
  print_list(out, "notices", summary->notices);
}

static void print_place(FILE *out, const json_t *finding) {
  markup_format(out, "<b>%s</b> <code>%s:%d</code> %s <small>by %s %d</small>",
                finding_name(finding), json_field(finding, "file"), json_count(finding, "line"),
                json_field(finding, "verdict"), json_field(finding, "pass"),
                json_count(finding, "instance"));
}

/* New findings have the lowest ranks. */
static void print_finding(FILE *out, const Summary *summary, const json_t *finding, long rank) {
  bool is_new = summary_is_new(finding);
  fputs(is_new && rank < MAX_OPEN ? "<details open><summary>" : "<details><summary>", out);
  if (summary->fixed)
    fputs(is_new ? "<span class='tag new'>new</span> " : "<span class=tag>known</span> ", out);
  print_place(out, finding);
  fputs("</summary>\n", out);
  json_t *brief = json_copy((json_t *)finding);
  json_object_del(brief, "gimple");
  json_t *notes = finding_notes(brief);
  print_list(out, "notes", notes);
  json_decref(notes);
  json_decref(brief);
  const json_t *gimple = json_object_get(finding, "gimple");
  if (gimple && rank < MAX_LISTED) {
    fputs("<table class=sides><tr><th>before the pass<th>after the pass\n", out);
    sides_print(out, json_field(gimple, "before"), json_field(gimple, "after"));
    fputs("</table>\n", out);
  }
  fputs("<p>", out);
  if (*json_field(finding, "disable"))
    markup_format(out, "To avoid the pass: <code>%s</code>. ", json_field(finding, "disable"));
  if (*json_field(finding, "bundle"))
    markup_format(out, "Bug report: <code>%s</code>. ", json_field(finding, "bundle"));
  markup_format(out, "<small>%s</small></details>\n",
                json_field(json_object_get(finding, "compilation"), "compiler"));
}

static void print_findings(FILE *out, const Summary *summary) {
  json_t *groups = json_object(); /* By pass: [rank, finding] for each. */
  long rank = 0;
  size_t index = 0;
  json_t *item = NULL;
  for (int is_new = 1; is_new >= 0; is_new--)
    json_array_foreach (summary->findings, index, item)
      if (summary_is_new(item) == is_new && rank < MAX_FINDINGS)
        json_add_to_group(groups, json_field(item, "pass"),
                          json_pack("[I,O]", (json_int_t)rank++, item));
  if (rank)
    fputs("<h2>Findings by pass</h2>\n", out);
  if (rank > MAX_LISTED)
    markup_format(out,
                  "<p>Of %d findings, %d are shown, and %d with their listings. The JSON report "
                  "has all.\n",
                  (long)json_array_size(summary->findings), rank, (long)MAX_LISTED);
  const char *pass = NULL;
  json_t *group = NULL;
  json_object_foreach (groups, pass, group) {
    markup_format(out, "<h3>%s <small>%d</small></h3>\n", pass, (long)json_array_size(group));
    json_array_foreach (group, index, item) {
      if (index == MAX_OPEN)
        markup_format(out, "<details class=rest><summary>%d more</summary>\n",
                      (long)(json_array_size(group) - index));
      print_finding(out, summary, json_array_get(item, 1),
                    (long)json_integer_value(json_array_get(item, 0)));
    }
    fputs(index > MAX_OPEN ? "</details>\n" : "", out);
  }
  json_decref(groups);
}

static void print_fixed(FILE *out, const Summary *summary) {
  if (!json_array_size(summary->fixed))
    return;
  fputs("<h2>Fixed since the baseline</h2>\n<ul>\n", out);
  for (size_t i = 0; i < json_array_size(summary->fixed) && i < MAX_FINDINGS; i++) {
    fputs("<li>", out);
    print_place(out, json_array_get(summary->fixed, i));
  }
  fputs("</ul>\n", out);
}

static void print_segment(FILE *out, const char *verdict, long count, long whole) {
  if (count)
    markup_format(out, "<i class=\"%s\" style=\"width:%f%%\" title=\"%d %s\"></i>", verdict,
                  summary_percent(count, whole), count, verdict);
}

static void print_coverage(FILE *out, const Summary *summary) {
  fputs("<h2>Coverage by pass</h2>\n<p class=legend>", out);
  for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
    markup_format(out, "<span><i class=\"key %s\"></i>%d %s</span> ", verdict_name(verdict),
                  summary->verdicts[verdict], verdict_name(verdict));
  fputs("<table class=chart><tr><th>pass<th class=number>pairs<th class=number>proved"
        "<th class=wide>\n",
        out);
  size_t index = 0;
  json_t *pass = NULL;
  json_array_foreach (summary->passes, index, pass) {
    long pairs = json_count(pass, "pairs");
    if (index == MAX_OPEN_PASSES)
      markup_format(out,
                    "</table>\n<details class=rest><summary>Passes with fewer pairs: %d</summary>\n"
                    "<table class=chart><tr><th><th><th><th class=wide>\n",
                    (long)(json_array_size(summary->passes) - index));
    markup_format(out, "<tr><td>%s<td class=number>%d<td class=number>%f%%<td><div class=bar>",
                  json_field(pass, "pass"), pairs,
                  summary_percent(json_count(pass, "proved"), pairs));
    for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
      print_segment(out, verdict_name(verdict), json_count(pass, verdict_name(verdict)), pairs);
    fputs("</div>\n", out);
  }
  fputs(index > MAX_OPEN_PASSES ? "</table></details>\n" : "</table>\n", out);
}

static void print_reasons(FILE *out, const Summary *summary) {
  size_t count = json_array_size(summary->reasons);
  if (!count)
    return;
  fputs("<h2>Why pairs are not proved</h2>\n<table class=chart><tr><th>verdict and reason"
        "<th class='number few'>pairs<th class=narrow><th>for example\n",
        out);
  long most = json_count(json_array_get(summary->reasons, 0), "pairs");
  for (size_t i = 0; i < count && i < MAX_REASONS; i++) {
    const json_t *reason = json_array_get(summary->reasons, i);
    markup_format(out, "<tr><td>%s: %s<td class=number>%d<td><div class=bar>",
                  json_field(reason, "verdict"), json_field(reason, "reason"),
                  json_count(reason, "pairs"));
    print_segment(out, json_field(reason, "verdict"), json_count(reason, "pairs"), most);
    markup_format(out, "</div><td><code>%s</code>\n", json_field(reason, "example"));
    if (json_object_get(reason, "where")) {
      json_t *where = finding_where(json_object_get(reason, "where"), true);
      markup_format(out, "<details class=rest><summary>where</summary><pre>%s</pre></details>\n",
                    json_string_value(where));
      json_decref(where);
    }
  }
  fputs("</table>\n", out);
  if (count > MAX_REASONS)
    markup_format(out, "<p>The JSON report has %d rarer reasons.\n", (long)count - MAX_REASONS);
}

void html_print(FILE *out, const Summary *summary) {
  fputs(head, out);
  print_top(out, summary);
  print_findings(out, summary);
  print_fixed(out, summary);
  print_coverage(out, summary);
  print_reasons(out, summary);
  fputs("<p><small>equivcheck " EQUIVCHECK_VERSION "</small>\n</html>\n", out);
}
