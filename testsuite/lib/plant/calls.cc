/* Faults in calls: a wrong argument, an argument of a wrong type, and a wrong builtin. */
#include "testsuite/lib/plant/plant.h"

static bool is_known_to_gcc(const gcall *call) {
  return gimple_call_internal_p(call) || gimple_call_builtin_p(call);
}

static bool change_any_argument(gcall *call) {
  std::vector<tree *> arguments;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    arguments.push_back(gimple_call_arg_ptr(call, i));
  return operands_change(call, arguments);
}

bool change_argument(gimple *statement) {
  gcall *call = dyn_cast<gcall *>(statement);
  return call && !is_known_to_gcc(call) && change_any_argument(call);
}

/* A type of the same size that is passed in the other class of registers, or NULL. */
static tree other_class(tree type) {
  HOST_WIDE_INT size = int_size_in_bytes(type);
  if (size != 4 && size != 8)
    return NULL_TREE;
  if (SCALAR_FLOAT_TYPE_P(type))
    return size == 4 ? uint32_type_node : uint64_type_node;
  return size == 4 ? float_type_node : double_type_node;
}

/* A type to which a conversion loses bits or moves them, or NULL. */
static tree other_width(tree type) {
  if (SCALAR_FLOAT_TYPE_P(type))
    return TYPE_PRECISION(type) == 64 ? float_type_node : double_type_node;
  if (!INTEGRAL_TYPE_P(type) || TYPE_PRECISION(type) < 16)
    return NULL_TREE;
  return TYPE_PRECISION(type) > 32 ? unsigned_type_node : unsigned_char_type_node;
}

bool change_argument_type(gimple *statement) {
  gcall *call = dyn_cast<gcall *>(statement);
  for (unsigned i = 0; call && !is_known_to_gcc(call) && i < gimple_call_num_args(call); i++) {
    tree &argument = *gimple_call_arg_ptr(call, i);
    tree type = TREE_TYPE(argument);
    if (TREE_CODE(argument) == WITH_SIZE_EXPR || TREE_ADDRESSABLE(type))
      continue;
    if (other_class(type) && sites_is_chosen()) {
      argument = operands_computed(call, other_class(type), VIEW_CONVERT_EXPR, argument);
      return true;
    }
    if (other_width(type) && sites_is_chosen()) {
      argument = operands_computed(call, other_width(type), NOP_EXPR, argument);
      return true;
    }
  }
  return false;
}

/* Each may be taken for the other. */
static const built_in_function similar_builtins[][2] = {
    {BUILT_IN_MEMCPY, BUILT_IN_MEMPCPY},
    {BUILT_IN_MEMCPY, BUILT_IN_MEMMOVE},
    {BUILT_IN_MEMCPY, BUILT_IN_STRNCPY},
    {BUILT_IN_MEMCMP, BUILT_IN_STRNCMP},
    {BUILT_IN_STRCPY, BUILT_IN_STRCAT},
    {BUILT_IN_STRCPY, BUILT_IN_STPCPY},
    {BUILT_IN_STRNCPY, BUILT_IN_STRNCAT},
    {BUILT_IN_STRCMP, BUILT_IN_STRCASECMP},
    {BUILT_IN_STRCHR, BUILT_IN_STRRCHR},
    {BUILT_IN_STRSPN, BUILT_IN_STRCSPN},
    {BUILT_IN_CLZ, BUILT_IN_CTZ},
    {BUILT_IN_CLZL, BUILT_IN_CTZL},
    {BUILT_IN_CLZLL, BUILT_IN_CTZLL},
    {BUILT_IN_FFS, BUILT_IN_CLRSB},
    {BUILT_IN_FFSL, BUILT_IN_CLRSBL},
    {BUILT_IN_POPCOUNT, BUILT_IN_PARITY},
    {BUILT_IN_POPCOUNTL, BUILT_IN_PARITYL},
    {BUILT_IN_POPCOUNTLL, BUILT_IN_PARITYLL},
    {BUILT_IN_FLOOR, BUILT_IN_CEIL},
    {BUILT_IN_FLOORF, BUILT_IN_CEILF},
    {BUILT_IN_TRUNC, BUILT_IN_ROUND},
    {BUILT_IN_ROUND, BUILT_IN_RINT},
    {BUILT_IN_SIN, BUILT_IN_COS},
    {BUILT_IN_EXP, BUILT_IN_EXP2},
    {BUILT_IN_LOG, BUILT_IN_LOG2},
    {BUILT_IN_SQRT, BUILT_IN_CBRT},
    {BUILT_IN_FMIN, BUILT_IN_FMAX},
    {BUILT_IN_FMOD, BUILT_IN_REMAINDER},
    {BUILT_IN_ATOMIC_FETCH_ADD_4, BUILT_IN_ATOMIC_ADD_FETCH_4},
    {BUILT_IN_ATOMIC_FETCH_OR_4, BUILT_IN_ATOMIC_FETCH_XOR_4},
    {BUILT_IN_SYNC_FETCH_AND_ADD_4, BUILT_IN_SYNC_FETCH_AND_SUB_4}};

static bool change_callee(gcall *call) {
  static const internal_fn checked[] = {IFN_ADD_OVERFLOW, IFN_SUB_OVERFLOW, IFN_MUL_OVERFLOW};
  for (size_t i = 0; i < ARRAY_SIZE(checked); i++)
    if (gimple_call_internal_p(call, checked[i]) && sites_is_chosen()) {
      gimple_call_set_internal_fn(call, checked[(i + 1) % ARRAY_SIZE(checked)]);
      return true;
    }
  for (const auto &pair : similar_builtins)
    for (int i = 0; i < 2; i++) {
      tree other = builtin_decl_explicit(pair[1 - i]);
      if (other && gimple_call_builtin_p(call, pair[i]) && sites_is_chosen()) {
        gimple_call_set_fndecl(call, other);
        gimple_call_set_fntype(call, TREE_TYPE(other));
        return true;
      }
    }
  return false;
}

/* The arguments of the others are notes for GCC, or make a test fail whatever it has computed. */
static bool computes(const gcall *call) {
  if (gimple_call_internal_p(call))
    return gimple_call_lhs(call) && !gimple_call_internal_p(call, IFN_VA_ARG);
  for (built_in_function code : {BUILT_IN_EH_POINTER, BUILT_IN_EH_FILTER, BUILT_IN_EH_COPY_VALUES})
    if (gimple_call_builtin_p(call, code))
      return false;
  return !gimple_call_noreturn_p(call);
}

bool change_builtin(gimple *statement) {
  gcall *call = dyn_cast<gcall *>(statement);
  return call && is_known_to_gcc(call) && computes(call) &&
         (change_callee(call) || change_any_argument(call));
}
