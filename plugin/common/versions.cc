#include "plugin/common/versions.h"

#include "bversion.h"

#if BUILDING_GCC_MAJOR >= 13
#include "value-query.h"

static bool read_range(tree name, Recorded *recorded) {
  int_range_max range;
  /* gimple_range_global would hide what is recorded before inlining. */
  get_global_range_query()->range_of_expr(range, name);
  if (range.undefined_p() || range.varying_p())
    return false;
  recorded->ends = {range.lower_bound(), range.upper_bound()};
  for (unsigned i = 1; i < range.num_pairs(); i++)
    recorded->ends.insert(recorded->ends.end(), {range.lower_bound(i), range.upper_bound(i - 1)});
#if BUILDING_GCC_MAJOR >= 14
  irange_bitmask bits = range.get_bitmask();
  recorded->known_mask = ~bits.mask();
  recorded->known_bits = bits.value() & recorded->known_mask;
#else
  recorded->known_mask = ~range.get_nonzero_bits();
  recorded->known_bits = wi::zero(recorded->known_mask.get_precision());
#endif
  return true;
}
#else
static bool read_range(tree name, Recorded *recorded) {
  range_info_def *range = SSA_NAME_RANGE_INFO(name);
  wide_int low = range->get_min();
  wide_int high = range->get_max();
  if (SSA_NAME_RANGE_TYPE(name) == VR_ANTI_RANGE)
    recorded->ends = {high + 1, low - 1};
  else
    recorded->ends = {low, high};
  recorded->known_mask = ~wide_int(range->get_nonzero_bits());
  recorded->known_bits = wi::zero(low.get_precision());
  return true;
}
#endif

const Recorded *versions_recorded(tree name) {
  static Recorded recorded;
  return INTEGRAL_TYPE_P(TREE_TYPE(name)) && SSA_NAME_RANGE_INFO(name) &&
                 read_range(name, &recorded) &&
                 recorded.known_mask.get_precision() == TYPE_PRECISION(TREE_TYPE(name))
             ? &recorded
             : NULL;
}

/* From ipa-prop.h, which needs other headers in each version. */
bool ipcp_get_parm_bits(tree parameter, tree *value, widest_int *unknown);

const Recorded *versions_passed(const function *fn, tree parameter) {
  static Recorded recorded;
  tree type = TREE_TYPE(parameter);
  tree value = NULL_TREE;
  widest_int unknown;
  if (fn != cfun || !fn->after_inlining || TREE_CODE(parameter) != PARM_DECL ||
      parameter == fn->static_chain_decl || !(INTEGRAL_TYPE_P(type) || POINTER_TYPE_P(type)) ||
      !cgraph_node::get(fn->decl) || !ipcp_get_parm_bits(parameter, &value, &unknown))
    return NULL;
  recorded.known_mask = ~wide_int::from(unknown, TYPE_PRECISION(type), TYPE_SIGN(type));
  recorded.known_bits = wi::to_wide(value) & recorded.known_mask;
  return &recorded;
}

bool versions_knows_results() {
  return BUILDING_GCC_MAJOR >= 14;
}

bool versions_is_named(const gcall *call, const char *name) {
  return gimple_call_internal_p(call) &&
         strcmp(internal_fn_name(gimple_call_internal_fn(call)), name) == 0;
}

bool versions_count_at_zero(const gcall *call, tree type, int *result) {
  bool is_leading = gimple_call_internal_p(call, IFN_CLZ);
  if (!is_leading && !gimple_call_internal_p(call, IFN_CTZ))
    return false;
#if BUILDING_GCC_MAJOR >= 14
  (void)type;
  if (gimple_call_num_args(call) == 2)
    *result = (int)TREE_INT_CST_LOW(gimple_call_arg(call, 1));
  return gimple_call_num_args(call) == 2;
#else
  scalar_int_mode mode = SCALAR_INT_TYPE_MODE(type);
  return (is_leading ? CLZ_DEFINED_VALUE_AT_ZERO(mode, *result)
                     : CTZ_DEFINED_VALUE_AT_ZERO(mode, *result)) == 2;
#endif
}

bool versions_is_flexible(tree element) {
#if BUILDING_GCC_MAJOR >= 13
  return array_ref_flexible_size_p(element);
#else
  return array_at_struct_end_p(element);
#endif
}

bool versions_ends_storage(tree clobber) {
#if BUILDING_GCC_MAJOR >= 14
  return CLOBBER_KIND(clobber) == CLOBBER_STORAGE_END;
#elif BUILDING_GCC_MAJOR >= 12
  return CLOBBER_KIND(clobber) == CLOBBER_EOL;
#else
  return TREE_CLOBBER_P(clobber);
#endif
}

bool versions_never_captures(const gcall *call, unsigned index) {
  int flags = gimple_call_arg_flags(call, index);
  tree result = gimple_call_lhs(call);
#if BUILDING_GCC_MAJOR >= 12
  return (flags & EAF_NO_DIRECT_ESCAPE) && (!result || (flags & EAF_NOT_RETURNED_DIRECTLY));
#else
  return (flags & (EAF_NOESCAPE | EAF_NODIRECTESCAPE)) && !result;
#endif
}

bool versions_summary_kills(cgraph_node *callee) {
#if BUILDING_GCC_MAJOR >= 12
  const modref_summary *summary = get_modref_function_summary(callee);
  return summary && !summary->kills.is_empty();
#else
  (void)callee;
  return false;
#endif
}

Knowledge versions_summary_tells(cgraph_node *callee) {
  const modref_summary *summary = get_modref_function_summary(callee);
#if BUILDING_GCC_MAJOR >= 12
  if (summary && (!summary->side_effects || !summary->nondeterministic))
    return KNOWS_REMOVABLE;
#endif
  return summary ? KNOWS_SUMMARY : KNOWS_NOTHING;
}

bool versions_swap_switch(DiagnosticSwitch which, bool value) {
#if BUILDING_GCC_MAJOR >= 14
  if (which == SWITCH_WARNINGS_ARE_ERRORS) {
    bool old = global_dc->warning_as_error_requested_p();
    global_dc->set_warning_as_error_requested(value);
    return old;
  }
  std::swap(which == SWITCH_SHOW_SOURCE ? global_dc->m_source_printing.enabled
                                        : global_dc->m_inhibit_warnings,
            value);
#else
  std::swap(which == SWITCH_WARNINGS_ARE_ERRORS ? global_dc->warning_as_error_requested
            : which == SWITCH_SHOW_SOURCE       ? global_dc->show_caret
                                                : global_dc->dc_inhibit_warnings,
            value);
#endif
  return value;
}
