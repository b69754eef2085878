/* What the compiler or the C library takes for granted, and a proof does not. A counterexample must
   keep to it (`tamely` in semantics/machine.lctrs). */
#include "plugin/gimple/lower.h"

#include "plugin/common/versions.h"

void admission_require(Lowering *lowering, const Text &condition) {
  lower_emit(lowering, text_node("tamely", {condition}));
}

static void limit(Lowering *lowering, const char *statement, const Text &value, const wide_int &low,
                  const wide_int &high) {
  if (high - low == -1)
    return;
  Text distance = text_node("binary", {"subtract(unsigned)", value, text_bits(low)});
  lower_emit(lowering, text_node(statement, {text_node("binary", {"less(unsigned)", distance,
                                                                  text_bits(high - low + 1)})}));
}

void admission_index(Lowering *lowering, const Text &index, uint64_t last) {
  limit(lowering, "tamely", index, wi::zero(64), wi::uhwi(last, 64));
}

/* An enumeration may have fewer values than bits. */
void admission_input(Lowering *lowering, const Text &value, tree type) {
  if (INTEGRAL_TYPE_P(type) && TYPE_MIN_VALUE(type) && TYPE_MAX_VALUE(type) &&
      TREE_CODE(TYPE_MIN_VALUE(type)) == INTEGER_CST &&
      TREE_CODE(TYPE_MAX_VALUE(type)) == INTEGER_CST)
    limit(lowering, "tame_input", value, wi::to_wide(TYPE_MIN_VALUE(type), TYPE_PRECISION(type)),
          wi::to_wide(TYPE_MAX_VALUE(type), TYPE_PRECISION(type)));
}

bool admission_is_standard(const Lowering *lowering, tree decl) {
  return lowering->is_source && decl && DECL_EXTERNAL(decl) && DECL_IN_SYSTEM_HEADER(decl);
}

void admission_load(Lowering *lowering, const Text &value, tree source) {
  admission_input(lowering, value, TREE_TYPE(source));
  tree base = get_base_address(source);
  /* Such as stdout. */
  if (base && VAR_P(base) && POINTER_TYPE_P(TREE_TYPE(base)) &&
      admission_is_standard(lowering, base))
    lower_emit(lowering, text_node("tame_input", {value}));
}

/* The library takes few null pointers, and not every declaration says so. */
void admission_argument(Lowering *lowering, const Text &value, const gcall *call, unsigned index) {
  tree callee = gimple_call_fndecl(call);
  tree arg = gimple_call_arg(call, index);
  if (callee && DECL_EXTERNAL(callee) && DECL_NAME(callee) && TREE_CODE(arg) == SSA_NAME &&
      POINTER_TYPE_P(TREE_TYPE(arg)) && !id_equal(DECL_NAME(callee), "free") &&
      (admission_is_standard(lowering, callee) || fndecl_built_in_p(callee, BUILT_IN_NORMAL)))
    lower_emit(lowering, text_node("tame_input", {value}));
}

void admission_parameter(Lowering *lowering, const Text &value, tree type) {
  admission_input(lowering, value, type);
  /* GCC records `p[static 4]` as an `access` attribute that holds "[s". */
  tree found = POINTER_TYPE_P(type) ? TYPE_ATTRIBUTES(TREE_TYPE(lowering->fn->decl)) : NULL_TREE;
  for (; (found = lookup_attribute("access", found)); found = TREE_CHAIN(found)) {
    tree text = TREE_VALUE(found) ? TREE_VALUE(TREE_VALUE(found)) : NULL_TREE;
    if (text && TREE_CODE(text) == STRING_CST && strstr(TREE_STRING_POINTER(text), "[s"))
      lower_emit(lowering, text_node("tame_input", {value}));
  }
}

/* Whether a function of the library is known to give every result in a range, and no other. */
static bool limit_result(Lowering *lowering, const Text &value, tree callee, tree type) {
  static const std::map<Text, std::pair<int, int>> ranges = {{"getchar", {EOF, UCHAR_MAX}},
                                                             {"getc", {EOF, UCHAR_MAX}},
                                                             {"fgetc", {EOF, UCHAR_MAX}},
                                                             {"rand", {0, INT16_MAX}},
                                                             {"random", {0, INT16_MAX}}};
  auto range = ranges.find(IDENTIFIER_POINTER(DECL_NAME(callee)));
  if (range == ranges.end() || !INTEGRAL_TYPE_P(type))
    return false;
  limit(lowering, "tame_input", value, wi::shwi(range->second.first, TYPE_PRECISION(type)),
        wi::shwi(range->second.second, TYPE_PRECISION(type)));
  return true;
}

static bool tests_sign(const gimple *use) {
  const gcond *test = dyn_cast<const gcond *>(use);
  if (!test && !is_gimple_assign(use))
    return is_gimple_debug(use);
  tree_code code = test ? gimple_cond_code(test) : gimple_assign_rhs_code(use);
  if (TREE_CODE_CLASS(code) != tcc_comparison)
    return false;
  return integer_zerop(test ? gimple_cond_rhs(test) : gimple_assign_rhs2(use));
}

void admission_comparison(Lowering *lowering, const gcall *call) {
  tree result = gimple_call_lhs(call);
  if (!result)
    return;
  lowering->snapshot->uses_magnitude |= TREE_CODE(result) != SSA_NAME;
  imm_use_iterator uses;
  use_operand_p use = NULL;
  if (TREE_CODE(result) == SSA_NAME)
    FOR_EACH_IMM_USE_FAST(use, uses, result)
  lowering->snapshot->uses_magnitude |= !tests_sign(USE_STMT(use));
}

void admission_result(Lowering *lowering, const Text &value, const gcall *call, bool has_body) {
  tree callee = gimple_call_fndecl(call);
  tree type = TREE_TYPE(gimple_call_lhs(call));
  admission_input(lowering, value, type);
  if (POINTER_TYPE_P(type))
    return;
  if (gimple_call_internal_p(call, IFN_ATOMIC_COMPARE_EXCHANGE)) {
    unsigned width = TYPE_PRECISION(TREE_TYPE(type));
    limit(lowering, "tame_input", values_slice(value, width, width), wi::zero(width),
          wi::one(width));
  }
  if (admission_is_standard(lowering, callee) ? !limit_result(lowering, value, callee, type)
                                              : has_body && versions_knows_results())
    lower_emit(lowering, text_node("unpredictable", {value}));
}

/* GCC takes the whole of an aggregate to be aligned, whichever part of it is used. */
void admission_base(Lowering *lowering, tree reference, const Text &address) {
  tree pointer = TREE_OPERAND(reference, 0);
  uint64_t mask = TYPE_ALIGN_UNIT(TREE_TYPE(reference)) - 1;
  gimple *definition = TREE_CODE(pointer) == SSA_NAME ? SSA_NAME_DEF_STMT(pointer) : NULL;
  /* A pointer from outside is aligned for anything. */
  bool is_input = definition &&
                  (!is_gimple_assign(definition) || gimple_assign_load_p(definition)) &&
                  gimple_code(definition) != GIMPLE_PHI;
  if (!mask || !definition || (is_input && !(TREE_INT_CST_LOW(TREE_OPERAND(reference, 1)) & mask)))
    return;
  admission_require(lowering,
                    text_node("binary", {"equal", values_slice(address, 0, exact_log2(mask + 1)),
                                         text_bits(0, exact_log2(mask + 1))}));
}

/* What a parameter's type or its place in a constructor says, and the rules do not follow. */
static bool implies_restrict(const function *fn, tree parameter) {
  return members_have_restrict(TREE_TYPE(parameter)) ||
         (DECL_CXX_CONSTRUCTOR_P(fn->decl) && parameter == DECL_ARGUMENTS(fn->decl));
}

void admission_note_function(Lowering *lowering) {
  function *fn = lowering->fn;
  Snapshot *snapshot = lowering->snapshot;
  /* The first clique is that of the function's own parameters, and the others come from inlining.
   */
  snapshot->hides_restrict |= fn->last_clique > 1;
  for (tree parameter : lowering->parameters)
    snapshot->hides_restrict |= implies_restrict(fn, parameter);
  for (tree parameter : lowering->parameters)
    snapshot->has_promises |=
        AGGREGATE_TYPE_P(TREE_TYPE(parameter)) && members_have_restrict(TREE_TYPE(parameter));
  snapshot->has_promises |= opt_for_fn(fn->decl, flag_ipa_pta) && fn->after_inlining;
  for (unsigned i = 1; i < number_of_loops(fn); i++) {
    const class loop *inner = get_loop(fn, i);
    /* By `#pragma GCC ivdep` or `#pragma omp simd`. */
    snapshot->has_promises |= inner && inner->safelen;
    if (inner && inner->header && inner->latch && inner->any_upper_bound &&
        wi::ltu_p(inner->nb_iterations_upper_bound, INT32_MAX) &&
        lowering->numbers.get(inner->header) && lowering->numbers.get(inner->latch))
      snapshot->bounds.push_back({lowering->numbers.get(inner->header)->value,
                                  lowering->numbers.get(inner->latch)->value,
                                  (unsigned)inner->nb_iterations_upper_bound.to_uhwi()});
  }
}
