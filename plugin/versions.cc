#include "plugin/versions.h"

const Recorded *versions_recorded(tree name) {
  static Recorded recorded;
  if (!INTEGRAL_TYPE_P(TREE_TYPE(name)) || !SSA_NAME_RANGE_INFO(name))
    return NULL;
  range_info_def *range = SSA_NAME_RANGE_INFO(name);
  wide_int low = range->get_min();
  wide_int high = range->get_max();
  if (low.get_precision() != TYPE_PRECISION(TREE_TYPE(name)))
    return NULL;
  if (SSA_NAME_RANGE_TYPE(name) == VR_ANTI_RANGE)
    recorded.ends = {high + 1, low - 1};
  else
    recorded.ends = {low, high};
  recorded.known_mask = ~wide_int(range->get_nonzero_bits());
  recorded.known_bits = wi::zero(low.get_precision());
  return &recorded;
}
