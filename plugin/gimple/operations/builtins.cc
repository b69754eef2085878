/* The builtins and internal functions that are operations, and not calls. */
#include "plugin/gimple/lower.h"

#include "plugin/common/versions.h"

static tree argument_type(const gcall *call, unsigned index) {
  tree given = TREE_TYPE(gimple_call_arg(call, index));
  tree callee = gimple_call_fndecl(call);
  /* The program's own declaration may be in the old style. */
  tree rest = callee ? TYPE_ARG_TYPES(TREE_TYPE(objects_canonical(callee))) : NULL_TREE;
  for (; rest && index > 0; index--)
    rest = TREE_CHAIN(rest);
  bool is_promoted = rest && INTEGRAL_TYPE_P(given) && INTEGRAL_TYPE_P(TREE_VALUE(rest)) &&
                     TYPE_PRECISION(TREE_VALUE(rest)) < TYPE_PRECISION(given);
  return is_promoted ? TREE_VALUE(rest) : given;
}

Operand builtins_argument(Lowering *lowering, const gcall *call, unsigned index) {
  tree arg = gimple_call_arg(call, index);
  tree type = argument_type(call, index);
  return {values_resize(lowering, values_operand(lowering, arg), TREE_TYPE(arg),
                        values_width(lowering, type)),
          type};
}

Operands builtins_arguments(Lowering *lowering, const gcall *call) {
  Operands args;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    args.push_back(builtins_argument(lowering, call, i));
  return args;
}

static Text argument(Lowering *lowering, const gcall *call, unsigned index) {
  return builtins_argument(lowering, call, index).value;
}

static void give(Lowering *lowering, const gcall *call, const Text &value, tree type) {
  if (tree target = gimple_call_lhs(call))
    lower_assign(lowering, target,
                 values_resize(lowering, value, type, values_width(lowering, TREE_TYPE(target))));
}

static void give_argument(Lowering *lowering, const gcall *call) {
  if (gimple_call_lhs(call))
    give(lowering, call, argument(lowering, call, 0), argument_type(call, 0));
}

/* Without it, GCC may go by the type of an object that has been replaced. */
static void lower_launder(Lowering *lowering, const gcall *call) {
  if (lowering->is_source)
    give(lowering, call, values_veiled("'launder", argument(lowering, call, 0), 64), ptr_type_node);
  else
    give_argument(lowering, call);
}

/* (pointer, alignment, and perhaps an offset). Returns whether the last two are as GCC needs them.
 */
static bool lower_aligned(Lowering *lowering, const gcall *call) {
  tree alignment = gimple_call_arg(call, 1);
  tree offset = gimple_call_num_args(call) > 2 ? gimple_call_arg(call, 2) : size_zero_node;
  if (!integer_pow2p(alignment) || TREE_CODE(offset) != INTEGER_CST)
    return false;
  uint64_t mask = TREE_INT_CST_LOW(alignment) - 1;
  lower_emit(lowering, text_node("set", {"'result64", argument(lowering, call, 0)}));
  lower_emit(lowering, text_node("claim_bits", {"'result64", text_bits(mask, 64),
                                                text_bits(TREE_INT_CST_LOW(offset) & mask, 64)}));
  give_argument(lowering, call);
  return true;
}

/* libgcc's functions for the product and the quotient of complex numbers take their parts. */
static bool lower_complex(Lowering *lowering, const gcall *call) {
  int code = gimple_call_builtin_p(call, BUILT_IN_NORMAL)
                 ? DECL_FUNCTION_CODE(gimple_call_fndecl(call))
                 : 0;
  if (code < BUILT_IN_COMPLEX_MUL_MIN || code > BUILT_IN_COMPLEX_DIV_MAX)
    return false;
  tree type = gimple_call_return_type(call);
  Operands parts = builtins_arguments(lowering, call);
  Operands args = {{vectors_apply(lowering, COMPLEX_EXPR, type, {parts[0], parts[1]}), type},
                   {vectors_apply(lowering, COMPLEX_EXPR, type, {parts[2], parts[3]}), type}};
  give(lowering, call,
       floats_complex(lowering, code <= BUILT_IN_COMPLEX_MUL_MAX ? MULT_EXPR : RDIV_EXPR, type,
                      args, true),
       type);
  return true;
}

/* GCC gives it a value once it has learnt what it can. */
static void lower_undecided(Lowering *lowering, const gcall *call, const char *name,
                            int64_t likely) {
  tree target = gimple_call_lhs(call);
  if (!target)
    return;
  unsigned width = values_width(lowering, TREE_TYPE(target));
  std::vector<Text> args;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    args.push_back(values_contained(lowering, gimple_call_arg(call, i)));
  Text value = text_node("abstract", {name, text_int(width), text_list(args)});
  if (TREE_CODE(target) == SSA_NAME) {
    Text site = text_numbered("'c", DECL_UID(lowering->fn->decl)) +
                text_numbered("_", lower_number(lowering, target));
    lowering->snapshot->choices[site] = text_bits(likely, width);
    value = text_node("undecided", {site, value});
  }
  lower_assign(lowering, target, value);
}

/* Until a `simd` loop is vectorized it has one lane. It may then be given more. */
static void lower_simd_query(Lowering *lowering, const gcall *call, const Text &value) {
  give(lowering, call, text_node("relaxed", {value}), unsigned_type_node);
}

/* -1, 0 or 1, or 2 if the two are unordered. */
static void lower_three_way(Lowering *lowering, const gcall *call) {
  Text value = "2#8";
  for (const auto &row :
       std::map<tree_code, const char *>{{LT_EXPR, "255#8"}, {GT_EXPR, "1#8"}, {EQ_EXPR, "0#8"}})
    value = text_node("select", {operations_compare(lowering, row.first, gimple_call_arg(call, 0),
                                                    gimple_call_arg(call, 1)),
                                 row.second, value});
  give(lowering, call, value, signed_char_type_node);
}

static void lower_byte_swap(Lowering *lowering, const gcall *call) {
  tree type = argument_type(call, 0);
  give(lowering, call, values_swap_bytes(argument(lowering, call, 0), values_width(lowering, type)),
       type);
}

static void lower_division(Lowering *lowering, const gcall *call) {
  tree type = argument_type(call, 0);
  Operands args = {{argument(lowering, call, 0), type}, {argument(lowering, call, 1), type}};
  if (tree target = gimple_call_lhs(call))
    lower_assign(lowering, target,
                 values_join({operations_on_scalars(lowering, TRUNC_DIV_EXPR, type, args),
                              operations_on_scalars(lowering, TRUNC_MOD_EXPR, type, args)}));
}

/* An internal function with no effect and no rule is some function of its arguments. */
static bool lower_abstract(Lowering *lowering, const gcall *call) {
  if (!gimple_call_internal_p(call) || !(gimple_call_flags(call) & ECF_CONST) ||
      !direct_internal_fn_p(gimple_call_internal_fn(call)))
    return false;
  std::vector<Text> args;
  Text name = Text("'") + internal_fn_name(gimple_call_internal_fn(call));
  for (unsigned i = 0; i < gimple_call_num_args(call); i++) {
    args.push_back(argument(lowering, call, i));
    name += Text("_") + GET_MODE_NAME(TYPE_MODE(argument_type(call, i))) +
            values_sign(lowering, argument_type(call, i));
  }
  if (tree target = gimple_call_lhs(call)) {
    tree type = TREE_TYPE(target);
    name += Text("_") + GET_MODE_NAME(TYPE_MODE(type)) + values_sign(lowering, type);
    lower_assign(
        lowering, target,
        text_node("abstract", {name, text_int(values_width(lowering, type)), text_list(args)}));
  }
  return true;
}

/* The result is the wrapped value, and whether it differs from the exact one. */
static void lower_overflow(Lowering *lowering, const gcall *call, const char *name) {
  tree target = gimple_call_lhs(call);
  if (!target)
    return;
  tree type = TREE_TYPE(TREE_TYPE(target));
  unsigned width = TYPE_PRECISION(type);
  unsigned stride = values_width(lowering, TREE_TYPE(target)) / 2;
  unsigned first = TYPE_PRECISION(argument_type(call, 0));
  unsigned second = TYPE_PRECISION(argument_type(call, 1));
  unsigned wide = std::max(*name == 'm' ? first + second : std::max(first, second), width) + 2;
  Text exact = text_node(
      "binary",
      {name, values_resize(lowering, argument(lowering, call, 0), argument_type(call, 0), wide),
       values_resize(lowering, argument(lowering, call, 1), argument_type(call, 1), wide)});
  Text wrapped = values_slice(exact, 0, width);
  Text fits = text_node("binary", {"equal", exact, values_resize(lowering, wrapped, type, wide)});
  lower_assign(
      lowering, target,
      values_join({values_resize(lowering, wrapped, type, stride),
                   text_node("select", {fits, text_bits(0, stride), text_bits(1, stride)})}));
}

/* The internal functions that older versions of GCC lack. */
static bool lower_recent(Lowering *lowering, const gcall *call) {
  if (versions_is_named(call, "SPACESHIP"))
    lower_three_way(lowering, call);
  else if (versions_is_named(call, "ASSUME"))
    lowering->snapshot->has_promises = true;
  else
    return false;
  return true;
}

bool builtins_lower(Lowering *lowering, const gcall *call) {
  switch (gimple_call_combined_fn(call)) {
  case CFN_BUILT_IN_EXPECT:
  case CFN_BUILT_IN_EXPECT_WITH_PROBABILITY:
  case CFN_BUILTIN_EXPECT:
    give_argument(lowering, call);
    return true;
  case CFN_LAUNDER:
    lower_launder(lowering, call);
    return true;
  case CFN_BUILT_IN_ASSUME_ALIGNED:
    return lower_aligned(lowering, call);
  case CFN_BUILT_IN_UNREACHABLE:
    /* From such a guard GCC gives a parameter a range that need hold only where it is used. */
    lowering->snapshot->has_promises |= lowering->snapshot->entry_claims.size() > strlen("[]");
    lower_emit(lowering, "unreachable");
    return true;
  case CFN_BUILT_IN_VA_START:
    arguments_start(lowering, call);
    return true;
  case CFN_VA_ARG:
    return arguments_take(lowering, call);
  case CFN_BUILT_IN_VA_END:
  case CFN_BUILT_IN_PREFETCH:
    return true;
  case CFN_BUILT_IN_BSWAP16:
  case CFN_BUILT_IN_BSWAP32:
  case CFN_BUILT_IN_BSWAP64:
  case CFN_BUILT_IN_BSWAP128:
    lower_byte_swap(lowering, call);
    return true;
  case CFN_BUILT_IN_CONSTANT_P:
    lower_undecided(lowering, call, "'is_constant", !lowering->fn->after_inlining);
    return true;
  case CFN_BUILT_IN_OBJECT_SIZE:
    if (TREE_CODE(gimple_call_arg(call, 1)) != INTEGER_CST)
      return false;
    lower_undecided(lowering, call, "'object_size",
                    TREE_INT_CST_LOW(gimple_call_arg(call, 1)) & 2 ? 0 : -1);
    return true;
  case CFN_GOMP_SIMD_VF:
  case CFN_GOMP_SIMD_LANE:
    lower_simd_query(lowering, call, text_bits(gimple_call_internal_p(call, IFN_GOMP_SIMD_VF), 32));
    return true;
  case CFN_GOMP_SIMD_LAST_LANE:
    lower_simd_query(lowering, call, argument(lowering, call, 1));
    return true;
  case CFN_DIVMOD:
    lower_division(lowering, call);
    return true;
  case CFN_ADD_OVERFLOW:
    lower_overflow(lowering, call, "add(unsigned)");
    return true;
  case CFN_SUB_OVERFLOW:
    lower_overflow(lowering, call, "subtract(unsigned)");
    return true;
  case CFN_MUL_OVERFLOW:
    lower_overflow(lowering, call, "multiply(unsigned)");
    return true;
  case CFN_LOOP_VECTORIZED:
    lowering->snapshot->has_guard = true;
    give(lowering, call, lowering->takes_copies ? "1#1" : "0#1", boolean_type_node);
    return true;
  case CFN_LOOP_DIST_ALIAS: /* The distributed loop is kept only if it is vectorized. */
    give(lowering, call, "0#1", boolean_type_node);
    return true;
  default:
    return lower_recent(lowering, call) || strings_lower_call(lowering, call) ||
           vectors_lower_call(lowering, call) || arithmetic_lower_call(lowering, call) ||
           lower_complex(lowering, call) || lower_abstract(lowering, call);
  }
}

void builtins_claim_result(Lowering *lowering, const gcall *call, const Text &name) {
  uint64_t alignment = 1;
  switch (gimple_call_combined_fn(call)) {
  case CFN_BUILT_IN_MALLOC:
  case CFN_BUILT_IN_CALLOC:
  case CFN_BUILT_IN_REALLOC:
  case CFN_BUILT_IN_STRDUP:
  case CFN_BUILT_IN_STRNDUP:
    alignment = MALLOC_ABI_ALIGNMENT / 8;
    break;
  case CFN_BUILT_IN_ALLOCA:
    alignment = BIGGEST_ALIGNMENT / 8;
    break;
  case CFN_BUILT_IN_ALLOCA_WITH_ALIGN:
    if (integer_pow2p(gimple_call_arg(call, 1)))
      alignment = TREE_INT_CST_LOW(gimple_call_arg(call, 1)) / 8;
    break;
  default:
    break;
  }
  if (alignment > 1)
    lower_emit(lowering, text_node("claim_bits", {name, text_bits(alignment - 1, 64), "0#64"}));
}
