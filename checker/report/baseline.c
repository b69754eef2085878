/* A baseline is an earlier summary in JSON. Only its findings are read. */
#include "checker/report/summary.h"

#include "checker/support/digest.h"
#include "checker/support/files.h"
#include "lctrs-core/syntax/source.h"

#include <libiberty/libiberty.h>
#include <string.h>

/* Clones are numbered anew as the program changes, so they count as the function itself. */
json_t *baseline_fingerprint(const json_t *record) {
  const char *function = json_field(record, "function");
  char *facts = xasprintf("%s\n%.*s\n%s\n%ld\n%s", files_base_name(json_field(record, "file")),
                          (int)strcspn(function, "."), function, json_field(record, "pass"),
                          json_count(record, "instance"), json_field(record, "verdict"));
  Digest digest = digest_of((Span){facts, strlen(facts)});
  free(facts);
  return json_stringn(digest.text, 16);
}

/* Lets each known finding, listed under its fingerprint, account for one of today's. Files in
   different folders may have the same name, so a finding is taken to have moved only if its file is
   no longer where it was. */
static void match(const Summary *summary, const json_t *known, bool may_have_moved) {
  for (size_t i = 0; i < json_array_size(summary->findings); i++) {
    json_t *finding = json_array_get(summary->findings, i);
    json_t *candidates = json_object_get(known, json_field(finding, "fingerprint"));
    for (size_t k = 0; k < json_array_size(candidates) && summary_is_new(finding); k++) {
      const char *path = json_field(json_array_get(candidates, k), "path");
      if (may_have_moved ? !json_object_get(summary->paths, path)
                         : strcmp(path, json_field(finding, "path")) == 0) {
        json_object_set_new(finding, "new", json_false());
        json_array_remove(candidates, k);
      }
    }
  }
}

static void compare(Summary *summary, const json_t *findings) {
  json_t *known = json_object();
  for (size_t i = 0; i < json_array_size(findings); i++) {
    json_t *finding = json_array_get(findings, i);
    json_object_del(finding, "new");
    json_object_del(finding, "bundle");
    json_object_del(finding, "bundle_bytes");
    json_add_to_group(known, json_field(finding, "fingerprint"), json_incref(finding));
  }
  match(summary, known, false);
  match(summary, known, true);
  summary->fixed = json_array();
  const char *fingerprint = NULL;
  json_t *left = NULL;
  /* What an incomplete summary lacks may just not have been checked. */
  json_object_foreach (known, fingerprint, left)
    for (size_t i = 0; i < json_array_size(left) && !json_array_size(summary->gaps); i++) {
      json_t *finding = json_array_get(left, i);
      const json_t *lost = json_object_get(summary->lost, json_field(finding, "path"));
      if (!json_object_get(lost, json_field(finding, "function")))
        json_array_append(summary->fixed, finding);
    }
  json_decref(known);
}

char *baseline_apply(Summary *summary, const char *path) {
  const char *cause = NULL;
  char *text = source_read(path, &cause);
  if (!text)
    return xasprintf("%s: error: %s", path, cause);
  json_error_t flaw;
  json_t *baseline = json_loads(text, 0, &flaw);
  const json_t *findings = json_object_get(baseline, "findings");
  char *error = NULL;
  static const char advice[] = "a baseline is what 'equivcheck report --format json' prints";
  if (!baseline)
    error = xasprintf("%s:%d: error: %s; %s", path, flaw.line, flaw.text, advice);
  else if (json_count(baseline, "format") > SUMMARY_FORMAT)
    error = xasprintf("%s: error: baseline format %ld is newer than this release reads (%d)", path,
                      json_count(baseline, "format"), SUMMARY_FORMAT);
  else if (!json_is_array(findings))
    error = xasprintf("%s: error: there is no list of findings; %s", path, advice);
  else
    compare(summary, findings);
  json_decref(baseline);
  free(text);
  return error;
}
