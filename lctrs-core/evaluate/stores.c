/* Memories. Written words lie in a persistent tree, so that old versions cost nothing to keep. */
#include "lctrs-core/evaluate/native.h"

enum { WAY_BITS = 3, WAYS = 1 << WAY_BITS, WORD = 8, SHORT_SPLICE = 64 };

typedef struct {
  uint64_t address, bytes;
  uint32_t origins[WORD];
  int8_t shifts[WORD];
  uint8_t present, unknown; /* By byte. */
} Word;

/* A leaf has a word and no ways. */
typedef struct Tree {
  const Word *word;
  const struct Tree *ways[];
} Tree;

typedef enum { STORE_BLANK, STORE_TABLE, STORE_INPUTS, STORE_WORDS, STORE_SPLICE } StoreKind;

struct Store {
  StoreKind kind;
  uint64_t number; /* The blank byte, the space of the inputs, or where a splice copies from. */
  const Store *below;
  union {
    const Term *table;
    const Tree *tree;
    const Store *source;
  };
  Range range;
  uint64_t digest;
};

static const Store *new_store(Native *native, Store store) {
  return obstack_copy(native->passing, &store, sizeof store);
}

const Store *store_blank(Native *native, uint64_t byte) {
  return new_store(native, (Store){.kind = STORE_BLANK, .number = byte * (UINT64_MAX / 255)});
}

const Store *store_table(Native *native, const Term *number) {
  return new_store(native, (Store){.kind = STORE_TABLE, .table = number});
}

const Store *store_inputs(Native *native, uint64_t space) {
  return new_store(native, (Store){.kind = STORE_INPUTS, .number = space});
}

uint64_t store_digest(const Store *store) {
  return store->digest;
}

/* One to one, so that two words always part somewhere in the tree. */
static uint64_t route_of(uint64_t address) {
  return address / WORD * 0x9e3779b97f4a7c15U;
}

static const Word *find_word(const Tree *tree, uint64_t address) {
  for (uint64_t route = route_of(address); tree && !tree->word; route <<= WAY_BITS)
    tree = tree->ways[route >> (64 - WAY_BITS)];
  return tree && tree->word->address == address - address % WORD ? tree->word : NULL;
}

static const Tree *with_leaf(Native *native, const Tree *tree, const Tree *leaf, unsigned shift) {
  if (!tree || (tree->word && tree->word->address == leaf->word->address))
    return leaf;
  size_t size = sizeof(Tree) + WAYS * sizeof(Tree *);
  Tree *copy =
      tree->word ? arena_new(native->passing, size) : obstack_copy(native->passing, tree, size);
  if (tree->word)
    copy->ways[route_of(tree->word->address) << shift >> (64 - WAY_BITS)] = tree;
  const Tree **way = &copy->ways[route_of(leaf->word->address) << shift >> (64 - WAY_BITS)];
  *way = with_leaf(native, *way, leaf, shift + WAY_BITS);
  native->work++;
  return copy;
}

static uint8_t byte_mask(uint64_t address, unsigned size) {
  return (uint8_t)(low_bits(size) << address % WORD);
}

/* The number, from 1, of the input that holds each byte of a word. */
static uint32_t *holders_of(Native *native, uint64_t space, uint64_t address) {
  uint32_t *holders = table_get(&native->input_words, (void *)space, (void *)(address / WORD));
  if (!holders) {
    holders = arena_new(native->passing, WORD * sizeof *holders);
    table_put(&native->input_words, (void *)space, (void *)(address / WORD), holders);
  }
  native->work += 2;
  return holders + address % WORD;
}

static void hold(Native *native, uint32_t *holders, Input input) {
  input.value &= low_bits(8 * input.size);
  VECTOR_PUSH(native->inputs, input);
  for (unsigned i = 0; i < input.size; i++)
    holders[i] = native->inputs.count;
  native->work += 6;
}

void store_add_input(Native *native, Input input) {
  hold(native, holders_of(native, input.space, input.address), input);
}

static bool is_vacant(const uint32_t *holders, unsigned size) {
  while (size > 0 && !holders[size - 1])
    size--;
  return size == 0;
}

void store_choose(Native *native, const Store *store, Input input) {
  if (store->kind != STORE_INPUTS || input.address % WORD + input.size > WORD)
    return;
  input.space = store->number;
  uint32_t *holders = holders_of(native, input.space, input.address);
  Input *old = *holders ? &native->inputs.items[*holders - 1] : NULL;
  if (is_vacant(holders, input.size))
    hold(native, holders, input);
  else if (old && old->size == input.size && old->address == input.address && !old->is_read &&
           !old->is_pinned)
    *old = input;
}

static Datum load_split(Native *native, const Store *store, uint64_t address, unsigned size,
                        unsigned first) {
  Datum low = store_load(native, store, address, first);
  Datum high = store_load(native, store, address + first, size - first);
  low.word |= high.word << 8 * first;
  low.is_unknown |= high.is_unknown;
  return low;
}

static Datum load_input(Native *native, const Store *store, uint64_t address, unsigned size) {
  uint32_t *holders = holders_of(native, store->number, address);
  if (is_vacant(holders, size)) {
    Input input = {store->number, address, 0, (uint8_t)size, false, false};
    input.value = native->invent(native->context, &input);
    hold(native, holders, input);
  }
  if (holders[0] != holders[size - 1] || !holders[0])
    return load_split(native, store, address, size, size / 2);
  Input *input = &native->inputs.items[*holders - 1];
  unsigned shift = 8 * (unsigned)(address - input->address);
  input->is_read = true;
  return (Datum){.word = input->value >> shift & low_bits(8 * size),
                 .origin = input->is_pinned ? 0 : *holders,
                 .shift = (int16_t)shift};
}

static uint64_t table_word(const Term *table, uint64_t index) {
  if (table->flags & TERM_LARGE)
    return index < mpz_size(table->large) ? mpz_getlimbn(table->large, (mp_size_t)index) : 0;
  return index ? 0 : table->value;
}

Datum store_load(Native *native, const Store *store, uint64_t address, unsigned size) {
  unsigned offset = address % WORD;
  if (offset + size > WORD)
    return load_split(native, store, address, size, WORD - offset);
  for (uint8_t wanted = byte_mask(address, size); store->below; store = store->below) {
    native->work++;
    if (store->kind == STORE_SPLICE) {
      uint64_t distance = address - store->range.address;
      if (distance <= store->range.length - size)
        return store_load(native, store->source, store->number + distance, size);
      if (distance < store->range.length || -distance < size)
        return load_split(native, store, address, size, size / 2);
      continue;
    }
    const Word *word = find_word(store->tree, address);
    if (word && (word->present & wanted) == wanted)
      return (Datum){.word = word->bytes >> 8 * offset & low_bits(8 * size),
                     .origin = word->origins[offset],
                     .shift = word->shifts[offset],
                     .is_unknown = word->unknown & wanted};
    if (word && (word->present & wanted))
      return load_split(native, store, address, size, size / 2);
  }
  if (store->kind == STORE_INPUTS)
    return load_input(native, store, address, size);
  uint64_t bytes =
      store->kind == STORE_BLANK ? store->number : table_word(store->table, address / WORD);
  return (Datum){.word = bytes >> 8 * offset & low_bits(8 * size)};
}

const Store *store_write(Native *native, const Store *store, uint64_t address, unsigned size,
                         Datum value) {
  unsigned offset = address % WORD;
  if (offset + size > WORD) {
    unsigned first = WORD - offset;
    store = store_write(native, store, address, first, value);
    Datum rest = {.word = value.word >> 8 * first, .is_unknown = value.is_unknown};
    return store_write(native, store, address + first, size - first, rest);
  }
  const Tree *tree = store->kind == STORE_WORDS ? store->tree : NULL;
  const Store *below = tree ? store->below : store;
  const Word *old = find_word(tree, address);
  Word word = old ? *old : (Word){.address = address - offset};
  if (!old && below->kind == STORE_BLANK)
    word.bytes = below->number, word.present = UINT8_MAX;
  uint8_t mask = byte_mask(address, size);
  uint64_t change = (word.bytes ^ value.word << 8 * offset) & low_bits(8 * size) << 8 * offset;
  if (!change && (word.present & mask) == mask && !word.unknown && !value.is_unknown)
    return store;
  uint64_t digest = store->digest - (old ? hash_mix(old->address, old->bytes) : 0);
  word.bytes ^= change;
  digest += hash_mix(word.address, word.bytes);
  word.present |= mask;
  word.unknown = value.is_unknown ? word.unknown | mask : word.unknown & ~mask;
  for (unsigned i = 0; i < size; i++) {
    word.origins[offset + i] = value.origin;
    word.shifts[offset + i] = (int8_t)(value.shift + 8 * (int)i);
  }
  Tree leaf = {obstack_copy(native->passing, &word, sizeof word)};
  tree = with_leaf(native, tree, obstack_copy(native->passing, &leaf, sizeof leaf), 0);
  VECTOR_PUSH(native->written, {address, size});
  native->work += 4;
  return new_store(native,
                   (Store){.kind = STORE_WORDS, .below = below, .tree = tree, .digest = digest});
}

const Store *store_splice(Native *native, const Store *store, Range range, const Store *source,
                          uint64_t from) {
  if (range.length > SHORT_SPLICE) {
    if (store->kind == STORE_BLANK && source->kind == STORE_BLANK &&
        store->number == source->number)
      return store;
    VECTOR_PUSH(native->written, range);
    return new_store(
        native, (Store){STORE_SPLICE, from, store, {.source = source}, range, (uintptr_t)store});
  }
  for (unsigned done = 0, size = 0; done < range.length; done += size) {
    size = range.length - done >= 4 && (from + done) % 4 == 0 ? 4 : 1;
    store = store_write(native, store, range.address + done, size,
                        store_load(native, source, from + done, size));
  }
  return store;
}
