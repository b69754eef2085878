/* Calls: the builtins that have rules, and all others as events or as functions. */
#include "plugin/lower.h"

static Text argument(Lowering *lowering, const gcall *call, unsigned index) {
  return values_operand(lowering, gimple_call_arg(call, index));
}

static tree argument_type(const gcall *call, unsigned index) {
  return TREE_TYPE(gimple_call_arg(call, index));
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

static void lower_block_operation(Lowering *lowering, const gcall *call, const char *name) {
  Text source = strcmp(name, "fill") == 0 ? values_slice(argument(lowering, call, 1), 0, 8)
                                          : places_at(lowering, gimple_call_arg(call, 1));
  lower_emit(lowering, text_node(name, {places_at(lowering, gimple_call_arg(call, 0)), source,
                                        argument(lowering, call, 2)}));
  give_argument(lowering, call);
}

static void lower_count(Lowering *lowering, const gcall *call, const char *name) {
  give(lowering, call, text_node("unary", {name, argument(lowering, call, 0)}),
       argument_type(call, 0));
}

static void lower_byte_swap(Lowering *lowering, const gcall *call) {
  std::vector<Text> bytes;
  for (unsigned end = values_width(lowering, argument_type(call, 0)); end >= 8; end -= 8)
    bytes.push_back(values_slice(argument(lowering, call, 0), end - 8, 8));
  give(lowering, call, values_join(bytes), argument_type(call, 0));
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

static bool lower_builtin(Lowering *lowering, const gcall *call) {
  switch (gimple_call_combined_fn(call)) {
  case CFN_BUILT_IN_MEMCPY:
    lower_block_operation(lowering, call, "copy");
    return true;
  case CFN_BUILT_IN_MEMMOVE:
    lower_block_operation(lowering, call, "move");
    return true;
  case CFN_BUILT_IN_MEMSET:
    lower_block_operation(lowering, call, "fill");
    return true;
  case CFN_BUILT_IN_EXPECT:
  case CFN_BUILT_IN_EXPECT_WITH_PROBABILITY:
  case CFN_BUILTIN_EXPECT:
    give_argument(lowering, call);
    return true;
  case CFN_BUILT_IN_UNREACHABLE:
    lower_emit(lowering, "unreachable");
    return true;
  case CFN_BUILT_IN_VA_END:
  case CFN_BUILT_IN_PREFETCH:
    return true;
  case CFN_BUILT_IN_BSWAP16:
  case CFN_BUILT_IN_BSWAP32:
  case CFN_BUILT_IN_BSWAP64:
  case CFN_BUILT_IN_BSWAP128:
    lower_byte_swap(lowering, call);
    return true;
  case CFN_BUILT_IN_POPCOUNT:
  case CFN_BUILT_IN_POPCOUNTL:
  case CFN_BUILT_IN_POPCOUNTLL:
    lower_count(lowering, call, "ones");
    return true;
  case CFN_BUILT_IN_CLZ:
  case CFN_BUILT_IN_CLZL:
  case CFN_BUILT_IN_CLZLL:
    lower_count(lowering, call, "leading_zeros");
    return true;
  case CFN_BUILT_IN_CTZ:
  case CFN_BUILT_IN_CTZL:
  case CFN_BUILT_IN_CTZLL:
    lower_count(lowering, call, "trailing_zeros");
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
  case CFN_LOOP_VECTORIZED: /* The copy that it guards is valid only once vectorized. */
  case CFN_LOOP_DIST_ALIAS:
    give(lowering, call, "0#1", boolean_type_node);
    return true;
  default:
    return false;
  }
}

static bool has_telling_attribute(tree attributes) {
  for (const char *name : {"malloc", "fn spec", "returns_nonnull", "alloc_size", "alloc_align",
                           "assume_aligned", "access", "simd", "alias", "weakref"})
    if (lookup_attribute(name, attributes))
      return true;
  return false;
}

static bool is_known(const gcall *call, tree callee) {
  if (has_telling_attribute(TYPE_ATTRIBUTES(gimple_call_fntype(call))) ||
      (gimple_call_flags(call) & (ECF_CONST | ECF_PURE | ECF_NOVOPS)))
    return true;
  if (!callee)
    return false;
  if (fndecl_built_in_p(callee))
    return !fndecl_built_in_p(callee, BUILT_IN_ABORT) && !fndecl_built_in_p(callee, BUILT_IN_EXIT);
  return has_telling_attribute(DECL_ATTRIBUTES(callee)) ||
         ((DECL_INITIAL(callee) || !DECL_EXTERNAL(callee)) &&
          !lookup_attribute("noipa", DECL_ATTRIBUTES(callee)));
}

static Effect effect_of(int flags) {
  if (flags & ECF_NORETURN)
    return EFFECT_LEAVING;
  if (flags & ECF_LOOPING_CONST_OR_PURE)
    return EFFECT_WRITING;
  return flags & ECF_CONST ? EFFECT_STATELESS : flags & ECF_PURE ? EFFECT_READING : EFFECT_WRITING;
}

static Text declare_callee(Lowering *lowering, const gcall *call) {
  tree callee = gimple_call_fndecl(call);
  Callee facts = {effect_of(gimple_call_flags(call)), is_known(call, callee)};
  /* A cast may give one call an effect that other calls of the function lack. */
  int cast = flags_from_decl_or_type(gimple_call_fntype(call));
  Text name = callee ? "'f" + text_int(DECL_UID(callee)) : "'indirect";
  if (callee ? effect_of(flags_from_decl_or_type(callee)) != facts.effect
             : facts.known || effect_of(cast) != EFFECT_WRITING) {
    name += "_" + text_int(facts.effect);
    facts.known = true;
  }
  lowering->snapshot->callees.insert({name, facts}).first->second.known |= facts.known;
  return name;
}

static std::vector<Text> lower_arguments(Lowering *lowering, const gcall *call) {
  tree callee = gimple_call_fndecl(call);
  tree pointer = gimple_call_fn(call);
  if (TREE_CODE(pointer) == OBJ_TYPE_REF)
    pointer = OBJ_TYPE_REF_EXPR(pointer);
  std::vector<Text> args = {callee ? text_node("address", {objects_declare(lowering, callee)})
                                   : values_operand(lowering, pointer)};
  bitmap nonnull = get_nonnull_args(gimple_call_fntype(call));
  for (unsigned i = 0; i < gimple_call_num_args(call); i++) {
    if (!values_width(lowering, argument_type(call, i)))
      continue;
    args.push_back(argument(lowering, call, i));
    if (POINTER_TYPE_P(argument_type(call, i)) && nonnull &&
        (bitmap_empty_p(nonnull) || bitmap_bit_p(nonnull, (int)i)))
      lower_emit(lowering, text_node("nonnull", {args.back()}));
  }
  BITMAP_FREE(nonnull);
  return args;
}

static const char *unsupported_call(const gcall *call) {
  if (gimple_call_internal_p(call))
    return internal_fn_name(gimple_call_internal_fn(call));
  if (gimple_call_chain(call))
    return "call of a nested function";
  if (gimple_call_va_arg_pack_p(call))
    return "__builtin_va_arg_pack";
  return gimple_call_flags(call) & ECF_RETURNS_TWICE ? "call that returns twice" : NULL;
}

void calls_lower(Lowering *lowering, gcall *call) {
  if (lower_builtin(lowering, call))
    return;
  if (const char *what = unsupported_call(call)) {
    lower_emit(lowering, lower_unsupported(lowering, what));
    return;
  }
  tree target = gimple_call_lhs(call);
  unsigned width = target ? values_width(lowering, TREE_TYPE(target)) : 0;
  bool in_register = target && TREE_CODE(target) == SSA_NAME;
  Text name = in_register ? lower_name(lowering, target) : "'result" + text_int(width);
  std::vector<Text> args = lower_arguments(lowering, call);
  if (gimple_call_tail_p(call)) {
    /* Arguments are read while the frame is still there. */
    for (size_t i = 1; i < args.size(); i++)
      if (args[i].find("load") != Text::npos) {
        Text copy = "'argument" + text_int((int64_t)i);
        lower_emit(lowering, text_node("set", {copy, args[i]}));
        args[i] = copy;
      }
    lower_emit(lowering, "drop_frame");
  }
  lower_emit(lowering, text_node("call", {name, text_int(width), declare_callee(lowering, call),
                                          text_list(args)}));
  if (width && POINTER_TYPE_P(TREE_TYPE(target)))
    lower_emit(lowering, text_node("received", {name}));
  if (width && POINTER_TYPE_P(TREE_TYPE(target)) && gimple_call_nonnull_result_p(call))
    lower_emit(lowering, text_node("nonnull", {name}));
  if (in_register)
    lower_claims(lowering, target);
  else if (width)
    places_store(lowering, target, name);
}
