/* Writes terms. */
#include "plugin/gimple/lower.h"

template <typename Items>
static Text enclosed(Piece head, char open, const Items &items, char close) {
  size_t size = head.size + (items.size() ? 1 : 2);
  for (Piece item : items)
    size += item.size + 1;
  Text text(size, ',');
  char *next = (char *)mempcpy(&text[0], head.start, head.size);
  *next++ = open;
  for (Piece item : items)
    next = (char *)mempcpy(next, item.start, item.size) + 1;
  text.back() = close;
  return text;
}

Text text_node(Piece head, std::initializer_list<Piece> args) {
  return enclosed(head, '(', args, ')');
}

Text text_list(const std::vector<Text> &items) {
  return enclosed("", '[', items, ']');
}

enum { MAX_DIGITS = 20, MAX_PREFIX = 12 };

/* Writes backwards from `end`, and gives the first digit. */
static char *digits_before(char *end, uint64_t number) {
  do
    *--end = (char)('0' + number % 10);
  while (number /= 10);
  return end;
}

Text text_numbered(Piece prefix, uint64_t number) {
  char digits[MAX_DIGITS + MAX_PREFIX];
  char *first = digits_before(std::end(digits), number);
  for (size_t i = std::min<size_t>(prefix.size, MAX_PREFIX); i-- > 0;)
    *--first = prefix.start[i];
  return {first, std::end(digits)};
}

Text text_int(int64_t value) {
  return value < 0 ? text_numbered("-", -(uint64_t)value) : text_numbered("", value);
}

Text text_bits(uint64_t value, unsigned width) {
  char digits[2 * MAX_DIGITS];
  char *first = digits_before(std::end(digits), width);
  *--first = '#';
  return {digits_before(first, width < 64 ? value & ((1ULL << width) - 1) : value),
          std::end(digits)};
}

Text text_bits(const wide_int &value) {
  unsigned width = value.get_precision();
  if (width <= 64)
    return text_bits(value.to_uhwi(), width);
  std::vector<unsigned char> bytes;
  for (unsigned low = 0; low < width; low += 8)
    bytes.push_back(wi::extract_uhwi(value, low, std::min(8U, width - low)));
  return text_bytes(bytes.data(), width);
}

Text text_bytes(const unsigned char *bytes, unsigned width) {
  Text text = "0x";
  for (unsigned i = (width + 7) / 8; i-- > 0;) {
    unsigned byte = bytes[i] & ((1U << std::min(8U, width - 8 * i)) - 1);
    text.push_back("0123456789abcdef"[byte >> 4]);
    text.push_back("0123456789abcdef"[byte & 15]);
  }
  return text + "#" + text_int(width);
}
