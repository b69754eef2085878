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

bool versions_is_named(const gcall *call, const char *name) {
  return gimple_call_internal_p(call) &&
         strcmp(internal_fn_name(gimple_call_internal_fn(call)), name) == 0;
}

bool versions_count_at_zero(const gcall *call, tree type, int *result) {
  bool is_leading = gimple_call_internal_p(call, IFN_CLZ);
  if (!is_leading && !gimple_call_internal_p(call, IFN_CTZ))
    return false;
  scalar_int_mode mode = SCALAR_INT_TYPE_MODE(type);
  return (is_leading ? CLZ_DEFINED_VALUE_AT_ZERO(mode, *result)
                     : CTZ_DEFINED_VALUE_AT_ZERO(mode, *result)) == 2;
}
