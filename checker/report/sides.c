/* Aligns two listings by their longest common subsequence of lines. */
#include "checker/report/summary.h"

#include "lctrs-core/term/vector.h"

#include <stdint.h>
#include <string.h>

/* A listing of up to WHOLE rows is shown in full, and a longer one only around its changes. */
enum { WHOLE = 50, CONTEXT = 4, MAX_ROWS = 240, MAX_TABLE = 1 << 22 };

typedef VECTOR(Span) Lines;

typedef struct {
  Span sides[2]; /* With no data where a side has no line. */
  bool is_changed;
} Row;

typedef VECTOR(Row) Rows;

static Lines split(const char *listing) {
  Lines lines = {0};
  for (Span rest = {listing, strlen(listing)}; rest.size;)
    VECTOR_PUSH(lines, span_cut(&rest, '\n'));
  return lines;
}

static bool same(Span one, Span other) {
  return one.size == other.size && memcmp(one.data, other.data, one.size) == 0;
}

/* Lines that were replaced stand beside those that replace them. */
static void add_changed(Rows *rows, const Span *left, size_t lefts, const Span *right,
                        size_t rights) {
  for (size_t i = 0; i < lefts || i < rights; i++)
    VECTOR_PUSH(*rows,
                (Row){{i < lefts ? left[i] : (Span){0}, i < rights ? right[i] : (Span){0}}, true});
}

static void align(Rows *rows, const Span *left, size_t lefts, const Span *right, size_t rights) {
  size_t width = rights + 1;
  /* How many lines are common from each two positions on. With no table, none is looked for. */
  uint16_t *common =
      (lefts + 1) * width <= MAX_TABLE ? XCNEWVEC(uint16_t, (lefts + 1) * width) : NULL;
  for (size_t i = lefts; common && i-- > 0;)
    for (size_t k = rights; k-- > 0;) {
      uint16_t *here = &common[i * width + k];
      *here = same(left[i], right[k]) ? here[width + 1] + 1
              : here[1] > here[width] ? here[1]
                                      : here[width];
    }
  size_t done[2] = {0, 0};
  for (size_t i = 0, k = 0; common && i < lefts && k < rights;) {
    if (same(left[i], right[k])) {
      add_changed(rows, left + done[0], i - done[0], right + done[1], k - done[1]);
      VECTOR_PUSH(*rows, (Row){{left[i], right[k]}, false});
      done[0] = ++i;
      done[1] = ++k;
    } else if (common[(i + 1) * width + k] >= common[i * width + k + 1]) {
      i++;
    } else {
      k++;
    }
  }
  add_changed(rows, left + done[0], lefts - done[0], right + done[1], rights - done[1]);
  free(common);
}

/* The common start and end are set aside, so that a small change in a long listing is cheap. */
static Rows rows_of(Lines left, Lines right) {
  Rows rows = {0};
  unsigned shorter = left.count < right.count ? left.count : right.count;
  unsigned start = 0;
  unsigned end = 0;
  for (; start < shorter && same(left.items[start], right.items[start]); start++)
    VECTOR_PUSH(rows, (Row){{left.items[start], right.items[start]}, false});
  while (start + end < shorter &&
         same(left.items[left.count - 1 - end], right.items[right.count - 1 - end]))
    end++;
  align(&rows, left.items + start, left.count - start - end, right.items + start,
        right.count - start - end);
  for (; end > 0; end--)
    VECTOR_PUSH(rows, (Row){{left.items[left.count - end], right.items[right.count - end]}, false});
  return rows;
}

static bool is_near_change(const Rows *rows, unsigned index) {
  for (unsigned i = index > CONTEXT ? index - CONTEXT : 0; i <= index + CONTEXT && i < rows->count;
       i++)
    if (rows->items[i].is_changed)
      return true;
  return false;
}

static void print_omission(FILE *out, long *omitted) {
  if (*omitted)
    markup_format(out, "<tr><td colspan=2 class=omitted>%d lines not shown\n", *omitted);
  *omitted = 0;
}

void sides_print(FILE *out, const char *before, const char *after) {
  Lines left = split(before);
  Lines right = split(after);
  Rows rows = rows_of(left, right);
  long omitted = 0;
  unsigned shown = 0;
  for (unsigned i = 0; i < rows.count; i++) {
    const Row *row = &rows.items[i];
    if (shown == MAX_ROWS || (rows.count > WHOLE && !is_near_change(&rows, i))) {
      omitted++;
      continue;
    }
    print_omission(out, &omitted);
    shown++;
    fputs("<tr>", out);
    for (int side = 0; side < 2; side++) {
      bool is_marked = row->is_changed && row->sides[side].data;
      fputs(!is_marked ? "<td>" : side ? "<td class=added>" : "<td class=removed>", out);
      markup_print(out, row->sides[side]);
    }
    fputc('\n', out);
  }
  print_omission(out, &omitted);
  VECTOR_FREE(rows);
  VECTOR_FREE(left);
  VECTOR_FREE(right);
}
