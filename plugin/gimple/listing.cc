/* A function as GCC prints it. Any pair may turn out to be a finding, so each one needs this. */
#include "plugin/common/fingerprint.h"

#include "plugin/gimple/lower.h"

/* Printing is slow and most statements outlive a pass, so their lines are kept, in an open table.
 */
struct Lines {
  struct Slot {
    uint64_t hash;
    unsigned first, size; /* Within `text`. A free slot has no size. */
  };
  std::vector<Slot> slots; /* A power of two of them. */
  Text text;
  size_t count;
  unsigned function;
};

enum { SLOTS_PER_STATEMENT = 16, MIN_SLOTS = 256 };

static void make_room(Lines *lines, const Fingerprint &print) {
  if (lines->function == print.function && print.is_complete &&
      4 * (lines->count + print.statements.size()) < 3 * lines->slots.size())
    return;
  size_t wanted = std::max<size_t>(SLOTS_PER_STATEMENT * print.statements.size(), MIN_SLOTS);
  lines->slots.assign((size_t)1 << floor_log2(wanted), {});
  lines->text.clear();
  lines->count = 0;
  lines->function = print.function;
}

static void list_statement(Text *listing, Lines *lines, const Fingerprint &print,
                           const Fingerprint::Statement &known) {
  uint64_t hash = known.hash + (print.is_complete ? 0 : (uintptr_t)known.statement << 24);
  size_t mask = lines->slots.size() - 1;
  size_t index = hash >> 32 & mask;
  while (lines->slots[index].size && lines->slots[index].hash != hash)
    index = (index + 1) & mask;
  Lines::Slot &slot = lines->slots[index];
  if (!slot.size) {
    static pretty_printer printer;
    pp_clear_output_area(&printer);
    pp_gimple_stmt_1(&printer, known.statement, 0, TDF_SLIM);
    unsigned first = lines->text.size();
    lines->text.append(pp_formatted_text(&printer)).push_back('\n');
    slot = {hash, first, (unsigned)lines->text.size() - first};
    lines->count++;
  }
  listing->append(lines->text.data() + slot.first, slot.size);
}

static void list_jumps(Text *listing, basic_block block) {
  for (edge jump : block->succs) {
    if (jump->dest->index == EXIT_BLOCK || (jump->flags & EDGE_FAKE))
      continue;
    listing->append(text_numbered("goto <bb ", jump->dest->index));
    listing->append(jump->flags & EDGE_TRUE_VALUE    ? "> if true\n"
                    : jump->flags & EDGE_FALSE_VALUE ? "> if false\n"
                    : jump->flags & EDGE_EH          ? "> if thrown\n"
                                                     : ">\n");
  }
}

Text fingerprint_listing(function *fn, const Fingerprint &print) {
  static Lines lines;
  make_room(&lines, print);
  Text listing;
  listing.reserve(48 * print.statements.size());
  auto next = print.statements.begin();
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, fn) {
    listing.append(text_numbered("<bb ", block->index)).append(">:\n");
    for (; next != print.statements.end() && gimple_bb(next->statement) == block; ++next)
      list_statement(&listing, &lines, print, *next);
    list_jumps(&listing, block);
  }
  return listing;
}
