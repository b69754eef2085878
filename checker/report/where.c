#include "checker/report/where.h"

#include "checker/protocol/verdict.h"
#include "checker/report/changes.h"
#include "checker/support/json.h"

#include <stdlib.h>
#include <string.h>

/* The statement of this rank in one of GCC's blocks. */
typedef struct {
  long block, rank;
} Position;

/* Takes the first line off `positions`. Gives its name, and leaves its statements in `rest`. */
static Span take_block(Span *positions, long *block, Span *rest) {
  *rest = span_cut(positions, '\n');
  Span name = span_cut(rest, ' ');
  *block = strtol(span_cut(rest, ' ').data, NULL, 10);
  return name;
}

/* The rank is negative if there is none. */
static Position position_of(Listing listing, const char *name, long index) {
  Position position = {.rank = -1};
  for (Span blocks = {listing.positions, strlen(listing.positions)}, rest; blocks.size;) {
    Span found = take_block(&blocks, &position.block, &rest);
    if (found.size != strlen(name) || memcmp(found.data, name, found.size) != 0)
      continue;
    while (rest.size && strtol(span_cut(&rest, ' ').data, NULL, 10) <= index)
      position.rank++;
    break;
  }
  return position;
}

/* A statement that a pass has made may have no line. Then the nearest in its block will do. */
static long source_line(Listing listing, const Statement *statement) {
  long line = 0;
  long block = 0;
  for (Span blocks = {listing.positions, strlen(listing.positions)}, rest; blocks.size;) {
    take_block(&blocks, &block, &rest);
    for (long rank = 0; block == statement->block && rest.size; rank++) {
      Span entry = span_cut(&rest, ' ');
      span_cut(&entry, ':');
      long own = entry.size ? strtol(entry.data, NULL, 10) : 0;
      if (own && (rank <= statement->rank || !line))
        line = own;
    }
  }
  return line;
}

static const Statement *statement_at(Statements statements, Position position) {
  for (size_t i = 0; i < statements.count; i++)
    if (statements.items[i].block == position.block && statements.items[i].rank == position.rank)
      return &statements.items[i];
  return NULL;
}

static const Statement *first_changed(Statements statements) {
  for (size_t i = 0; i < statements.count; i++)
    if (statements.items[i].is_changed)
      return &statements.items[i];
  return NULL;
}

/* Adds the changed statements that are nearest to where so many unchanged ones have gone by. */
static void add_nearest(json_t *lines, Statements statements, size_t unchanged, const char *mark) {
  enum { SHOWN = 3 };
  size_t earlier = 0;
  size_t all = 0;
  for (size_t i = 0; i < statements.count; i++) {
    earlier += statements.items[i].is_changed && i - all < unchanged;
    all += statements.items[i].is_changed;
  }
  size_t first = earlier ? earlier - 1 : 0;
  first = first + SHOWN <= all ? first : all > SHOWN ? all - SHOWN : 0;
  for (size_t i = 0, rank = 0; i < statements.count && rank < first + SHOWN; i++) {
    const Statement *statement = &statements.items[i];
    if (statement->is_changed && rank++ >= first)
      json_array_append_new(
          lines, json_sprintf("%s %.*s", mark, (int)statement->text.size, statement->text.data));
  }
}

static json_t *describe(const json_t *record, Listing before, Listing after) {
  Statements old = changes_find(before.text, after.text);
  Statements new = changes_find(after.text, before.text);
  const json_t *location = json_object_get(record, "location");
  const Statement *statement = statement_at(
      new, position_of(after, json_field(location, "block"), json_count(location, "index")));
  statement = statement ? statement : first_changed(new);
  bool is_removed = !statement && first_changed(old);
  statement = is_removed  ? first_changed(old)
              : statement ? statement
              : new.count ? new.items
                          : NULL;
  size_t unchanged = 0;
  for (const Statement *other = is_removed ? old.items : new.items; statement &&other < statement;)
    unchanged += !other++->is_changed;
  json_t *lines = json_array();
  add_nearest(lines, old, unchanged, "-");
  add_nearest(lines, new, unchanged, "+");
  long line = statement ? source_line(is_removed ? before : after, statement) : 0;
  const char *obligation = json_field(record, "obligation");
  json_t *where = json_pack(
      "{s:I,s:s%,s:s,s:o}", "line", (json_int_t)(line ? line : json_count(record, "line")),
      "statement", statement ? statement->text.data : "", statement ? statement->text.size : 0,
      "obligation", *obligation ? obligation : "calls, result and memory must be as before",
      "changes", lines);
  free(old.items);
  free(new.items);
  return where;
}

void where_add(json_t *record, Listing before, Listing after) {
  Verdict verdict = verdict_of_record(record);
  if (verdict != VERDICT_PROVED && verdict != VERDICT_UNSUPPORTED &&
      !json_object_get(record, "where")) {
    json_t *texts[] = {json_text(before.text), json_text(after.text)};
    before.text = texts[0] ? json_string_value(texts[0]) : "";
    after.text = texts[1] ? json_string_value(texts[1]) : "";
    json_object_set_new(record, "where", describe(record, before, after));
    json_decref(texts[0]);
    json_decref(texts[1]);
  }
  json_object_del(record, "location");
  json_object_del(record, "obligation");
}
