/* The scalars of a type, and the padding between them. */
#include "plugin/gimple/lower.h"

#include "limits/limits.h"

enum { MAX_GAP = 8 };

static bool add_members(Members *members, Member whole, unsigned depth, int *visits);

static bool add_fields(Members *members, const Member &whole, unsigned depth, int *visits) {
  for (tree field = TYPE_FIELDS(whole.type); field; field = DECL_CHAIN(field)) {
    if (TREE_CODE(field) != FIELD_DECL || DECL_PADDING_P(field) || !DECL_SIZE(field))
      continue;
    if (!tree_fits_uhwi_p(DECL_SIZE(field)) || !tree_fits_uhwi_p(bit_position(field)))
      return false;
    Member part = {TREE_TYPE(field), whole.low + int_bit_position(field),
                   tree_to_uhwi(DECL_SIZE(field)), DECL_BIT_FIELD_TYPE(field) != NULL_TREE,
                   whole.union_low};
    if (TREE_CODE(whole.type) != RECORD_TYPE || TYPE_REVERSE_STORAGE_ORDER(whole.type))
      part.union_low = std::min(whole.union_low, whole.low);
    if (!add_members(members, part, depth + 1, visits))
      return false;
  }
  return true;
}

static bool add_members(Members *members, Member whole, unsigned depth, int *visits) {
  if (depth > MEMBERS_NESTING || --*visits < 0)
    return false;
  if (!whole.width)
    return true;
  if (RECORD_OR_UNION_TYPE_P(whole.type))
    return add_fields(members, whole, depth, visits);
  if (TREE_CODE(whole.type) != ARRAY_TYPE && TREE_CODE(whole.type) != COMPLEX_TYPE) {
    members->push_back(whole);
    return true;
  }
  int64_t size = int_size_in_bytes(TREE_TYPE(whole.type));
  for (uint64_t low = 0; size > 0 && low < whole.width; low += 8 * size)
    if (!add_members(
            members,
            {TREE_TYPE(whole.type), whole.low + low, 8 * (uint64_t)size, false, whole.union_low},
            depth + 1, visits))
      return false;
  return size >= 0;
}

bool members_of(tree type, Members *members) {
  int64_t size = int_size_in_bytes(type);
  int visits = MEMBERS_VISITS;
  return size >= 0 && size <= MAX_VALUE_BYTES &&
         add_members(members, {type, 0, 8 * (uint64_t)size, false, UINT64_MAX}, 0, &visits);
}

static bool has_restrict(tree type, std::set<tree> *seen) {
  type = strip_array_types(type);
  if (!RECORD_OR_UNION_TYPE_P(type))
    return POINTER_TYPE_P(type) && TYPE_RESTRICT(type);
  if (!seen->insert(TYPE_MAIN_VARIANT(type)).second || seen->size() > MEMBERS_VISITS)
    return seen->size() > MEMBERS_VISITS;
  for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field))
    if (TREE_CODE(field) == FIELD_DECL && has_restrict(TREE_TYPE(field), seen))
      return true;
  return false;
}

bool members_have_restrict(tree type) {
  static std::map<unsigned, bool> known;
  auto entry = known.emplace(TYPE_UID(type), false);
  std::set<tree> seen;
  if (entry.second)
    entry.first->second = has_restrict(POINTER_TYPE_P(type) ? TREE_TYPE(type) : type, &seen);
  return entry.first->second;
}

/* What a union holds is not known, so all up to the end of its largest member counts. */
static std::vector<unsigned char> find_padding(tree type) {
  int64_t size = int_size_in_bytes(type);
  Members members;
  if (size > MAX_PADDED_BYTES || !members_of(type, &members))
    return {};
  std::vector<unsigned char> padding(size, UCHAR_MAX);
  for (const Member &member : members) {
    bool is_shared = member.union_low != UINT64_MAX;
    uint64_t end =
        member.low + (SCALAR_FLOAT_TYPE_P(member.type) && !is_shared ? TYPE_PRECISION(member.type)
                                                                     : member.width);
    for (uint64_t bit = std::min(member.low, member.union_low);
         bit < (is_shared ? ROUND_UP(end, 8) : end) && bit / 8 < padding.size(); bit++)
      padding[bit / 8] &= ~(1U << bit % 8);
  }
  return padding;
}

/* A mask for each byte. Empty if there is no padding. */
static const std::vector<unsigned char> &padding_of(Lowering *lowering, tree type) {
  static std::map<unsigned, std::vector<unsigned char>> known;
  static const std::vector<unsigned char> none;
  tree element = strip_array_types(type);
  if (!RECORD_OR_UNION_TYPE_P(element) && TREE_CODE(element) != COMPLEX_TYPE &&
      !(lowering->is_source && SCALAR_FLOAT_TYPE_P(element)))
    return none;
  /* No pass takes so large an aggregate apart, but an author may. */
  lowering->snapshot->has_promises |=
      lowering->is_source && int_size_in_bytes(type) > MAX_PADDED_BYTES;
  auto entry = known.emplace(TYPE_UID(type), none);
  std::vector<unsigned char> &padding = entry.first->second;
  if (entry.second)
    padding = find_padding(type);
  if (entry.second && (size_t)std::count(padding.begin(), padding.end(), 0) == padding.size())
    padding.clear();
  return padding;
}

Text members_padded(Lowering *lowering, const Text &value, tree type) {
  const std::vector<unsigned char> &padding = padding_of(lowering, type);
  return padding.empty() || SCALAR_FLOAT_TYPE_P(type)
             ? value
             : text_node("padded", {value, text_bytes(padding.data(), 8 * padding.size())});
}

std::vector<Gap> members_gaps(Lowering *lowering, tree type, uint64_t size) {
  const std::vector<unsigned char> &padding = padding_of(lowering, type);
  std::vector<Gap> gaps;
  size = std::min<uint64_t>(size, padding.size());
  for (uint64_t start = 0, end = 0; start < size; start = std::max(end, start + 1)) {
    for (end = start; end < size && end - start < MAX_GAP && padding[end];)
      end++;
    if (end > start)
      gaps.push_back({start, text_bytes(&padding[start], 8 * (end - start))});
  }
  return gaps;
}
