/* Writes terms. */
#include "plugin/lower.h"

template <typename Items>
static Text enclosed(const char *head, char open, const Items &items, char close) {
  size_t size = strlen(head) + 2;
  for (const Text &item : items)
    size += item.size() + 1;
  Text text;
  text.reserve(size);
  text.append(head).push_back(open);
  for (const Text &item : items)
    text.append(item).push_back(',');
  if (items.size() > 0)
    text.pop_back();
  text.push_back(close);
  return text;
}

Text text_node(const char *head, std::initializer_list<Text> args) {
  return enclosed(head, '(', args, ')');
}

Text text_list(const std::vector<Text> &items) {
  return enclosed("", '[', items, ']');
}

Text text_int(int64_t value) {
  return std::to_string(value);
}

Text text_bits(uint64_t value, unsigned width) {
  return std::to_string(width < 64 ? value & ((1ULL << width) - 1) : value) + "#" + text_int(width);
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
