#include "checker/report/changes.h"

#include "checker/support/json.h"

#include <stdlib.h>
#include <string.h>

Statements changes_find(const char *listing, const char *other) {
  static const char label[] = "<bb ";
  json_t *counts = json_object();
  for (Span rest = {other, strlen(other)}; rest.size;)
    json_tally(counts, span_cut(&rest, '\n'), 1);
  size_t lines = 1;
  for (const char *next = listing; *next; next++)
    lines += *next == '\n';
  Statements statements = {malloc(lines * sizeof(Statement)), 0};
  Statement next = {0};
  for (Span rest = {listing, strlen(listing)}; statements.items && rest.size;) {
    next.text = span_cut(&rest, '\n');
    if (strncmp(next.text.data, label, strlen(label)) == 0) {
      next = (Statement){.block = strtol(next.text.data + strlen(label), NULL, 10)};
    } else if (strncmp(next.text.data, "goto <bb ", strlen("goto <bb ")) != 0) {
      next.is_changed = json_tally(counts, next.text, -1) < 0;
      statements.items[statements.count++] = next;
      next.rank++;
    }
  }
  json_decref(counts);
  return statements;
}
