/* C++ exceptions. As in GCC, each region has a register for the exception that is in flight there.
 */
#include "plugin/gimple/lower.h"

/* The handler of std::terminate can read the locals that have escaped. GCC does not keep them for
   it, so only an author is held to that. */
static Text termination(Lowering *lowering) {
  lowering->may_terminate |= lowering->is_source;
  return lowering->is_source ? "jump('b0terminate,[])" : "throw([1#1])";
}

void exceptions_terminate(Lowering *lowering) {
  Text callee =
      calls_declare(lowering, "'terminator", {EFFECT_LEAVING, KNOWS_SUMMARY, false, 0, 0, NULL});
  lower_emit(lowering, text_node("call", {"'none", "0", callee, "[classed('terminate,0#64)]"}));
  lower_emit(lowering, text_node("if_thrown", {callee, "unreachable"}));
  lower_emit(lowering, "unreachable");
}

static Text register_of(uint64_t region) {
  return text_numbered("'x0e", region);
}

/* Without optimization, one copy of a cleanup serves the paths with an exception and those without,
   so a region's register may be live where nothing has been thrown. */
void exceptions_enter(Lowering *lowering) {
  const function *fn = lowering->fn;
  for (unsigned i = 1; lowering->is_source && i < vec_safe_length(fn->eh->region_array); i++)
    if ((*fn->eh->region_array)[i])
      lower_emit(lowering, text_node("set", {register_of(i), "0#64"}));
}

static Text register_named(const gcall *call, unsigned index) {
  return register_of(TREE_INT_CST_LOW(gimple_call_arg(call, index)));
}

Text exceptions_unwind(Lowering *lowering, gimple *statement, const Text &exception) {
  int pad = lookup_stmt_eh_lp_fn(lowering->fn, statement);
  for (edge jump : gimple_bb(statement)->succs)
    if (pad > 0 && (jump->flags & EDGE_EH))
      return text_node("with",
                       {register_of(get_eh_region_from_lp_number_fn(lowering->fn, pad)->index),
                        exception, lower_jump(lowering, jump)});
  /* In a region that must not throw, the program is terminated. */
  if (pad < 0)
    return termination(lowering);
  lowering->may_throw = true;
  return text_node("jump", {"'b0", text_list({exception})});
}

Text exceptions_resume(Lowering *lowering, gresx *statement) {
  return exceptions_unwind(lowering, statement, register_of(gimple_resx_region(statement)));
}

/* From 1, for a type whose exceptions no handler of another type takes. Otherwise 0. */
static unsigned number_if_unrelated(tree type) {
  static std::map<unsigned, unsigned> numbers;
  bool is_unrelated = RECORD_OR_UNION_TYPE_P(type)
                          ? TYPE_BINFO(type) && !BINFO_N_BASE_BINFOS(TYPE_BINFO(type))
                          : INTEGRAL_TYPE_P(type) || SCALAR_FLOAT_TYPE_P(type);
  return is_unrelated && (numbers.size() < UCHAR_MAX || numbers.count(TYPE_UID(type)))
             ? numbers.insert({TYPE_UID(type), numbers.size() + 1}).first->second
             : 0;
}

/* One bit. */
static Text is_of_type(Lowering *lowering, const eh_region_d *region, tree type) {
  if (!TYPE_P(type))
    return lower_unsupported(lowering, "handler whose type is no longer known");
  type = TYPE_MAIN_VARIANT(type);
  return text_node("has_type", {text_numbered("'is_of_type", TYPE_UID(type)),
                                text_int(number_if_unrelated(type)), register_of(region->index)});
}

/* `head` chooses between `yes` and `no` by whether the exception has one of the types. */
static Text if_among(Lowering *lowering, const char *head, const eh_region_d *region, tree types,
                     const Text &yes, const Text &no) {
  return types ? text_node(head, {is_of_type(lowering, region, TREE_VALUE(types)), yes,
                                  if_among(lowering, head, region, TREE_CHAIN(types), yes, no)})
               : no;
}

static Text jump_to_handler(Lowering *lowering, basic_block block, const eh_region_d *region,
                            const eh_catch_d *handler) {
  if (!handler)
    return lower_jump(lowering, find_fallthru_edge(block->succs));
  Text jump = lower_jump_to_label(lowering, block, handler->label);
  return handler->type_list
             ? if_among(lowering, "branch", region, handler->type_list, jump,
                        jump_to_handler(lowering, block, region, handler->next_catch))
             : jump;
}

Text exceptions_dispatch(Lowering *lowering, const geh_dispatch *statement) {
  basic_block block = gimple_bb(statement);
  eh_region region =
      get_eh_region_from_number_fn(lowering->fn, gimple_eh_dispatch_region(statement));
  if (region->type == ERT_TRY)
    return jump_to_handler(lowering, block, region, region->u.eh_try.first_catch);
  return if_among(lowering, "branch", region, region->u.allowed.type_list,
                  lower_jump(lowering, FALLTHRU_EDGE(block)),
                  lower_jump(lowering, BRANCH_EDGE(block)));
}

/* The number that the first matching type has been given, or 0. */
static Text filter_of(Lowering *lowering, const eh_region_d *region, unsigned width) {
  Text filter = text_bits(0, width);
  if (region && region->type == ERT_ALLOWED_EXCEPTIONS)
    return if_among(lowering, "select", region, region->u.allowed.type_list, filter,
                    text_bits(region->u.allowed.filter, width));
  if (!region || region->type != ERT_TRY)
    return lower_unsupported(lowering, "__builtin_eh_filter");
  for (eh_catch handler = region->u.eh_try.last_catch; handler; handler = handler->prev_catch)
    for (tree type = handler->type_list, number = handler->filter_list; type && number;
         type = TREE_CHAIN(type), number = TREE_CHAIN(number))
      filter =
          text_node("select", {is_of_type(lowering, region, TREE_VALUE(type)),
                               text_bits(TREE_INT_CST_LOW(TREE_VALUE(number)), width), filter});
  return filter;
}

static bool is_terminate(tree callee) {
  tree scope = DECL_CONTEXT(callee);
  return DECL_EXTERNAL(callee) && DECL_NAME(callee) && id_equal(DECL_NAME(callee), "terminate") &&
         scope && TREE_CODE(scope) == NAMESPACE_DECL && DECL_NAME(scope) &&
         id_equal(DECL_NAME(scope), "std") && DECL_FILE_SCOPE_P(scope);
}

bool exceptions_lower_call(Lowering *lowering, gcall *call) {
  tree callee = gimple_call_fndecl(call);
  tree target = gimple_call_lhs(call);
  if (callee && !gimple_call_num_args(call) && is_terminate(callee)) {
    lower_emit(lowering, termination(lowering));
    return true;
  }
  if (!callee || !fndecl_built_in_p(callee, BUILT_IN_NORMAL))
    return false;
  switch (DECL_FUNCTION_CODE(callee)) {
  case BUILT_IN_EH_POINTER:
    if (target)
      lower_assign(lowering, target, register_named(call, 0));
    return true;
  case BUILT_IN_EH_FILTER:
    if (target) {
      int region = (int)TREE_INT_CST_LOW(gimple_call_arg(call, 0));
      lower_assign(lowering, target,
                   filter_of(lowering, get_eh_region_from_number_fn(lowering->fn, region),
                             values_width(lowering, TREE_TYPE(target))));
    }
    return true;
  case BUILT_IN_EH_COPY_VALUES:
    lower_emit(lowering, text_node("set", {register_named(call, 0), register_named(call, 1)}));
    return true;
  case BUILT_IN_UNWIND_RESUME:
    lower_emit(lowering, exceptions_unwind(lowering, call,
                                           values_operand(lowering, gimple_call_arg(call, 0))));
    return true;
  default:
    return false;
  }
}
