/* Calls, as events or as functions of their arguments. */
#include "plugin/gimple/lower.h"

#include "plugin/common/versions.h"

static bool has_telling_attribute(tree attributes) {
  for (const char *name : {"fn spec", "alloc_size", "alloc_align", "assume_aligned", "access",
                           "simd", "alias", "weakref"})
    if (lookup_attribute(name, attributes))
      return true;
  return false;
}

static bool is_builtin(const gcall *call, std::initializer_list<built_in_function> codes) {
  tree callee = gimple_call_fndecl(call);
  for (built_in_function code : codes)
    if (callee && fndecl_built_in_p(callee, code))
      return true;
  return false;
}

/* Gives the node if GCC may draw conclusions from the callee's body. */
static cgraph_node *visible_body(tree callee) {
  cgraph_node *node = callee ? cgraph_node::get(callee) : NULL;
  return node && (node->definition || DECL_INITIAL(callee)) &&
                 !lookup_attribute("noipa", DECL_ATTRIBUTES(callee))
             ? node
             : NULL;
}

bool calls_is_replaceable(tree callee) {
  bool is_interposable = flag_shlib && flag_semantic_interposition && TREE_PUBLIC(callee) &&
                         DECL_VISIBILITY(callee) == VISIBILITY_DEFAULT;
  return (DECL_WEAK(callee) || is_interposable) && !DECL_COMDAT(callee) &&
         (VAR_P(callee) || !DECL_DECLARED_INLINE_P(callee));
}

bool calls_is_fixed_alias(symtab_node *node) {
  return node && node->alias && node->analyzed && !calls_is_replaceable(node->decl) &&
         (node->cpp_implicit_alias || node->weakref ||
          !calls_is_replaceable(node->ultimate_alias_target()->decl));
}

/* Those of `new` and `delete` expressions may be left out, like malloc and free. */
static bool is_standard_operator(const gcall *call) {
  tree callee = gimple_call_fndecl(call);
  return callee && DECL_IS_REPLACEABLE_OPERATOR(callee) &&
         gimple_call_from_new_or_delete(const_cast<gcall *>(call));
}

static Knowledge knowledge_of(const gcall *call, tree callee) {
  /* From types alone, GCC may know where a virtual call goes. */
  if ((callee && DECL_IS_REPLACEABLE_OPERATOR(callee)) ||
      (gimple_call_fn(call) && TREE_CODE(gimple_call_fn(call)) == OBJ_TYPE_REF))
    return KNOWS_MEANING;
  if (is_builtin(call, {BUILT_IN_ABORT, BUILT_IN_EXIT, BUILT_IN_TRAP}))
    return KNOWS_SUMMARY;
  if (gimple_call_internal_p(call) ||
      has_telling_attribute(TYPE_ATTRIBUTES(gimple_call_fntype(call))) ||
      (callee && (fndecl_built_in_p(callee) || has_telling_attribute(DECL_ATTRIBUTES(callee)))))
    return KNOWS_MEANING;
  cgraph_node *node = visible_body(callee);
  if (node && versions_summary_tells(node) > KNOWS_SUMMARY)
    return versions_summary_tells(node);
  int flags = gimple_call_flags(call);
  if (flags & (ECF_CONST | ECF_PURE | ECF_NOVOPS))
    return KNOWS_REMOVABLE;
  return (flags & ECF_LEAF) || node ? KNOWS_SUMMARY : KNOWS_NOTHING;
}

static Effect effect_of(int flags) {
  if (flags & ECF_NORETURN)
    return EFFECT_LEAVING;
  if (flags & ECF_LOOPING_CONST_OR_PURE)
    return EFFECT_WRITING;
  return flags & ECF_CONST ? EFFECT_STATELESS : flags & ECF_PURE ? EFFECT_READING : EFFECT_WRITING;
}

static Purity purity_of(int flags) {
  return flags & ECF_CONST ? PURITY_CONST : flags & ECF_PURE ? PURITY_PURE : PURITY_NONE;
}

static const char *library_body(built_in_function code) {
  return code == BUILT_IN_MEMCMP    ? "memcmp_body"
         : code == BUILT_IN_STRLEN  ? "strlen_body"
         : code == BUILT_IN_STRCMP  ? "strcmp_body"
         : code == BUILT_IN_STRNCMP ? "strncmp_body"
                                    : NULL;
}

/* These do not say all that is undefined, so no proof may use them. */
static const char *rehearsed_body(const gcall *call) {
  static const std::pair<built_in_function, const char *> bodies[] = {
      {BUILT_IN_MEMCHR, "memchr_body"},   {BUILT_IN_STRCHR, "strchr_body"},
      {BUILT_IN_STRRCHR, "strrchr_body"}, {BUILT_IN_STRNLEN, "strnlen_body"},
      {BUILT_IN_STRNCPY, "strncpy_body"}, {BUILT_IN_STRNCAT, "strncat_body"}};
  for (const auto &body : bodies)
    if (gimple_call_builtin_p(call, body.first))
      return body.second;
  return gimple_call_builtin_p(call, BUILT_IN_VA_COPY) && int_size_in_bytes(va_list_type_node) == 24
             ? "va_copy_body"
             : NULL;
}

static void record_uncaptured(Lowering *lowering, const Text &receiver, Effect effect) {
  for (tree pointer : lowering->uncaptured_values) {
    tree restrict_base = provenance_restrict_base(lowering, pointer);
    if (restrict_base && effect != EFFECT_RELEASING)
      lowering->snapshot->uncaptured_bases.insert(lower_number(lowering, restrict_base));
    if (tree provenance = provenance_of(lowering, pointer))
      lowering->snapshot->objects[objects_declare(lowering, provenance)].receivers.insert(receiver);
  }
  lowering->uncaptured_values.clear();
}

Text calls_declare(Lowering *lowering, const Text &name, const Callee &facts) {
  record_uncaptured(lowering, name, facts.effect);
  Callee &callee = lowering->snapshot->callees.insert({name, facts}).first->second;
  callee.knowledge = std::max(callee.knowledge, facts.knowledge);
  callee.may_throw |= facts.may_throw;
  callee.prints &= facts.prints;
  callee.library = facts.library ? callee.library : NULL;
  callee.calls++;
  callee.sites += (uintptr_t)lowering->statement;
  return name;
}

void calls_declare_errno(Lowering *lowering) {
  alias_set_type set =
      opt_for_fn(lowering->fn->decl, flag_strict_aliasing) ? get_alias_set(integer_type_node) : 0;
  lowering->snapshot->tags["'errno"] = {set, set, {}, "", true, true, false, 0};
}

/* C++ constructors and destructors are mostly called through aliases. The target of an `ifunc` is
   only its resolver. */
static tree resolved(tree callee) {
  cgraph_node *node = callee ? cgraph_node::get(callee) : NULL;
  bool is_fixed = calls_is_fixed_alias(node);
  while (is_fixed && node->alias && node->analyzed && !node->ifunc_resolver)
    node = node->get_alias_target();
  return is_fixed ? node->decl : callee ? objects_canonical(callee) : NULL_TREE;
}

static bool is_from_library(const gcall *call) {
  return !visible_body(resolved(gimple_call_fndecl(call)));
}

/* An old-style declaration lets a call have any arguments. */
static bool starts_with_a_word(const gcall *call) {
  tree type = gimple_call_num_args(call) ? TREE_TYPE(gimple_call_arg(call, 0)) : void_type_node;
  return POINTER_TYPE_P(type) || (INTEGRAL_TYPE_P(type) && TYPE_PRECISION(type) == 64);
}

bool calls_allocates(const gcall *call) {
  bool is_named =
      is_standard_operator(call)
          ? DECL_IS_OPERATOR_NEW_P(gimple_call_fndecl(call))
          : is_builtin(call, {BUILT_IN_MALLOC, BUILT_IN_ALLOCA, BUILT_IN_ALLOCA_WITH_ALIGN});
  return is_named && starts_with_a_word(call) && is_from_library(call);
}

static bool releases(const gcall *call) {
  bool is_named = is_standard_operator(call) ? DECL_IS_OPERATOR_DELETE_P(gimple_call_fndecl(call))
                                             : is_builtin(call, {BUILT_IN_FREE});
  return is_named && starts_with_a_word(call) && is_from_library(call);
}

/* Under an old-style definition, inlining may convert an argument where a call would not. */
static bool may_be_converted(const gcall *call, tree callee) {
  tree parameter = DECL_ARGUMENTS(callee);
  /* A function that has been compiled has lost its parameters. */
  tree declared = parameter ? NULL_TREE : TYPE_ARG_TYPES(TREE_TYPE(callee));
  for (unsigned i = 0; i < gimple_call_num_args(call); i++) {
    if (!parameter && (!declared || declared == void_list_node))
      break;
    tree given = TREE_TYPE(gimple_call_arg(call, i));
    tree taken = parameter ? TREE_TYPE(parameter) : TREE_VALUE(declared);
    if (!passing_agrees(given, taken) ||
        (FLOAT_TYPE_P(given) || FLOAT_TYPE_P(taken)
             ? TYPE_MODE(given) != TYPE_MODE(taken)
             : int_size_in_bytes(given) < int_size_in_bytes(taken)))
      return true;
    if (parameter)
      parameter = DECL_CHAIN(parameter);
    else
      declared = TREE_CHAIN(declared);
  }
  return gimple_call_lhs(call) &&
         !passing_agrees(TREE_TYPE(gimple_call_lhs(call)), TREE_TYPE(TREE_TYPE(callee)));
}

static Text declare_callee(Lowering *lowering, const gcall *call) {
  tree callee = resolved(gimple_call_fndecl(call));
  int flags = gimple_call_flags(call);
  cgraph_node *node = visible_body(callee);
  /* That one call cannot throw is a claim about that call. */
  bool is_nothrow = callee ? TREE_NOTHROW(callee) || TREE_NOTHROW(gimple_call_fndecl(call))
                           : gimple_call_internal_p(call);
  Callee facts = {effect_of(flags),
                  knowledge_of(call, callee),
                  opt_for_fn(lowering->fn->decl, flag_exceptions) && !is_nothrow,
                  node && !calls_is_replaceable(callee) ? DECL_UID(callee) : 0,
                  0,
                  gimple_call_builtin_p(call, BUILT_IN_NORMAL)
                      ? library_body(DECL_FUNCTION_CODE(gimple_call_fndecl(call)))
                      : NULL};
  facts.has_body = node || (callee && DECL_STRUCT_FUNCTION(callee));
  facts.is_rehearsed = rehearsed_body(call) && !node;
  facts.library = facts.is_rehearsed ? rehearsed_body(call) : facts.library;
  facts.purity = purity_of(flags);
  if (callee && !facts.function && !DECL_EXTERNAL(callee) && !facts.purity &&
      facts.knowledge != KNOWS_MEANING)
    facts.definition = DECL_UID(callee);
  facts.is_self = callee == lowering->fn->decl;
  facts.overwrites = node && versions_summary_kills(node);
  facts.is_checked =
      callee && fndecl_built_in_p(callee) && strstr(IDENTIFIER_POINTER(DECL_NAME(callee)), "_chk");
  facts.prints = output_note(lowering, call);
  facts.is_standard = admission_is_standard(lowering, callee);
  if (facts.prints)
    facts.knowledge = KNOWS_REMOVABLE;
  else if (facts.is_standard)
    facts.knowledge =
        flags & (ECF_CONST | ECF_PURE) ? KNOWS_MEANING : std::max(facts.knowledge, KNOWS_SUMMARY);

  Text name = callee ? "'f" + text_int(DECL_UID(callee)) : "'indirect";
  /* A cast may give one call an effect that other calls of the function lack. */
  int declared = callee ? flags_from_decl_or_type(gimple_call_fndecl(call)) : 0;
  if (callee ? effect_of(declared) != facts.effect || purity_of(declared) != facts.purity
             : facts.knowledge != KNOWS_NOTHING || facts.effect != EFFECT_WRITING) {
    name += "_" + text_int(facts.effect);
    facts.knowledge = KNOWS_MEANING;
    lowering->snapshot->has_misfit |= callee != NULL_TREE;
  }
  if (is_standard_operator(call) && !node)
    name += "_operator"; /* Called by name, it is an ordinary function. */
  /* Such a call may be left out, whatever the program's own operator does. */
  lowering->snapshot->has_promises |= is_standard_operator(call) && facts.has_body;
  /* GCC may delete a call that does nothing and does not return. */
  if ((flags & ECF_NORETURN) && facts.purity && facts.has_body)
    admission_require(lowering, "tame_or('keeps_leaving,1#1,0#1)");
  if (calls_allocates(call))
    facts.effect = EFFECT_ALLOCATING;
  else if (releases(call))
    facts.effect = EFFECT_RELEASING;
  bool is_misfit = node && may_be_converted(call, callee);
  lowering->snapshot->has_misfit |=
      is_misfit ||
      (callee && fndecl_built_in_p(callee, BUILT_IN_NORMAL) && !gimple_call_builtin_p(call));
  if (is_misfit && lowering->is_source)
    lower_unsupported(lowering, "call whose arguments do not fit its callee");
  facts.ends_program = is_builtin(call, {BUILT_IN_ABORT, BUILT_IN_EXIT, BUILT_IN_TRAP});
  if (facts.effect == EFFECT_ALLOCATING)
    calls_declare_errno(lowering);
  return calls_declare(lowering, name, facts);
}

void calls_lower_builtin(Lowering *lowering, built_in_function code, const Text &name,
                         unsigned width, std::vector<Text> args) {
  tree decl = builtin_decl_explicit(code);
  if (code == BUILT_IN_MALLOC)
    calls_declare_errno(lowering);
  Text callee = calls_declare(lowering, text_numbered("'f", DECL_UID(decl)),
                              {code == BUILT_IN_MALLOC ? EFFECT_ALLOCATING : EFFECT_READING,
                               KNOWS_MEANING, false, 0, 0, library_body(code)});
  args.insert(args.begin(), text_node("address", {objects_declare(lowering, decl)}));
  lower_emit(lowering, text_node("call", {name, text_int(width), callee, text_list(args)}));
  lower_emit(lowering, text_node("if_thrown", {callee, "unreachable"}));
}

static Text callee_address(Lowering *lowering, const gcall *call) {
  if (gimple_call_internal_p(call))
    return text_bits(gimple_call_internal_fn(call), 64);
  if (tree callee = gimple_call_fndecl(call))
    return text_node("address", {objects_declare(lowering, callee)});
  return values_operand(lowering, gimple_call_fn(call));
}

static bool forbids_null(const gcall *call, unsigned index) {
  if (gimple_call_internal_p(call) || !POINTER_TYPE_P(TREE_TYPE(gimple_call_arg(call, index))))
    return false;
  bitmap nonnull = get_nonnull_args(gimple_call_fntype(call));
  bool forbids = nonnull && (bitmap_empty_p(nonnull) || bitmap_bit_p(nonnull, (int)index));
  BITMAP_FREE(nonnull);
  return forbids;
}

/* A failed assertion is the same in two files, though it names each one's file and line. */
static bool is_position(const Lowering *lowering, const gcall *call, unsigned index) {
  tree callee = gimple_call_fndecl(call);
  return (index == 1 || index == 2) && admission_is_standard(lowering, callee) &&
         id_equal(DECL_NAME(callee), "__assert_fail");
}

static void read_now(Lowering *lowering, Text *value, unsigned index) {
  if (value->find("place(") == Text::npos && value->find("loose(") == Text::npos)
    return;
  Text copy = "'argument" + text_int(index + 1);
  lower_emit(lowering, text_node("set", {copy, *value}));
  *value = copy;
}

/* `is_early`: memory is to be read before the statements that come between this and the call. */
static std::vector<Text> lower_arguments(Lowering *lowering, const gcall *call, bool is_early) {
  std::vector<Text> args = {passing_callee(callee_address(lowering, call), call)};
  for (unsigned i = 0; i < gimple_call_num_args(call); i++) {
    tree arg = gimple_call_arg(call, i);
    if (!values_width(lowering, TREE_TYPE(arg)))
      continue;
    if (is_position(lowering, call, i))
      continue;
    lowering->is_uncaptured = (i == 0 && releases(call)) || versions_never_captures(call, i);
    args.push_back(values_operand(lowering, arg));
    lowering->is_uncaptured = false;
    if (forbids_null(call, i))
      lower_emit(lowering, text_node("nonnull", {args.back()}));
    else
      admission_argument(lowering, args.back(), call, i);
    if (is_early)
      read_now(lowering, &args.back(), i);
    args.back() = passing_argument(members_padded(lowering, args.back(), TREE_TYPE(arg)),
                                   TREE_TYPE(arg), call);
  }
  if (gimple_call_chain(call))
    args.push_back(passing_chain(values_operand(lowering, gimple_call_chain(call))));
  if (gimple_call_va_arg_pack_p(call)) {
    args.emplace_back("abstract('va_arg_pack,64,[])");
    lowering->snapshot->is_plain = false;
  }
  return args;
}

/* Whether the callee may write its result straight to memory that it could also be reading. */
static bool may_see_result_early(Lowering *lowering, gcall *call) {
  tree target = gimple_call_lhs(call);
  if (!target || !gimple_call_return_slot_opt_p(call) || TREE_ADDRESSABLE(TREE_TYPE(target)) ||
      int_size_in_bytes(TREE_TYPE(target)) <= 0 || is_gimple_reg(target))
    return false;
  tree base = get_base_address(target);
  /* An author's initializer may first give the variable's address away. */
  bool is_given = !auto_var_in_fn_p(base, lowering->fn->decl) ||
                  (lowering->is_source && TREE_ADDRESSABLE(base));
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    is_given |= provenance_of(lowering, gimple_call_arg(call, i)) == base;
  return is_given;
}

/* The others have effects that a call cannot stand for. */
static bool is_like_a_call(internal_fn function) {
  return function == IFN_VA_ARG || strncmp(internal_fn_name(function), "ATOMIC_", 7) == 0;
}

static const char *unsupported_call(const gcall *call) {
  if (gimple_call_internal_p(call) && !is_like_a_call(gimple_call_internal_fn(call)))
    return internal_fn_name(gimple_call_internal_fn(call));
  return gimple_call_flags(call) & ECF_RETURNS_TWICE ? "call that returns twice" : NULL;
}

/* A builtin that is no function of the library is expanded in its caller, and so may depend on
   which function that is. GCC's inliner minds only a few of them. */
static bool may_see_frame(const Lowering *lowering, const gcall *call) {
  if (is_builtin(call, {BUILT_IN_FRAME_ADDRESS, BUILT_IN_RETURN_ADDRESS, BUILT_IN_APPLY_ARGS,
                        BUILT_IN_NEXT_ARG}))
    return true;
  tree callee = gimple_call_fndecl(call);
  if (!lowering->is_source || !callee || !fndecl_built_in_p(callee, BUILT_IN_NORMAL) ||
      Text(IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(callee))).find("__builtin_") != 0)
    return false;
  bool only_computes = (gimple_call_flags(call) & ECF_CONST) && gimple_call_num_args(call);
  return !only_computes && !calls_allocates(call) &&
         !is_builtin(call, {BUILT_IN_TRAP, BUILT_IN_VA_COPY});
}

void calls_lower(Lowering *lowering, gcall *call) {
  if (is_builtin(call, {BUILT_IN_MEMCMP, BUILT_IN_STRCMP, BUILT_IN_STRNCMP, BUILT_IN_MEMCMP_EQ,
                        BUILT_IN_STRCMP_EQ, BUILT_IN_STRNCMP_EQ}))
    admission_comparison(lowering, call);
  lowering->snapshot->powers += is_builtin(call, {BUILT_IN_POW, BUILT_IN_POWF, BUILT_IN_POWL});
  /* A library function uses what it requires. */
  for (unsigned i = 0; gimple_call_tail_p(call) && i < gimple_call_num_args(call); i++)
    if (gimple_call_builtin_p(call) && forbids_null(call, i))
      lower_emit(lowering,
                 text_node("frameless", {values_operand(lowering, gimple_call_arg(call, i))}));
  if (builtins_lower(lowering, call) || exceptions_lower_call(lowering, call) ||
      allocations_lower_call(lowering, call)) {
    /* The inliner may use the file's own definition of a builtin in place of its meaning. */
    tree builtin = gimple_call_fndecl(call);
    lowering->snapshot->has_misfit |= builtin && DECL_INITIAL(builtin) && !DECL_EXTERNAL(builtin);
    return;
  }
  if (const char *what = unsupported_call(call)) {
    lower_emit(lowering, lower_unsupported(lowering, what));
    /* So that a change to its declaration is not taken for no change. */
    if (!gimple_call_internal_p(call))
      declare_callee(lowering, call);
    return;
  }
  if (may_see_frame(lowering, call))
    lowering->snapshot->is_plain = false;
  tree target = gimple_call_lhs(call);
  unsigned width = target ? values_width(lowering, TREE_TYPE(target)) : 0;
  bool in_register = target && TREE_CODE(target) == SSA_NAME;
  Text name = in_register ? lower_name(lowering, target) : "'result" + text_int(width);
  bool overwrites = may_see_result_early(lowering, call);
  std::vector<Text> args = lower_arguments(lowering, call, overwrites || gimple_call_tail_p(call));
  if (target && TREE_ADDRESSABLE(TREE_TYPE(target))) { /* The callee builds it in place. */
    args.push_back(values_operand(lowering, build1(ADDR_EXPR, ptr_type_node, target)));
    width = 0;
  }
  if (overwrites)
    places_assign_block(lowering, target, build_clobber(TREE_TYPE(target)));
  if (gimple_call_tail_p(call)) {
    lower_emit(lowering, "drop_frame");
    lowering->snapshot->is_plain = false;
  }
  Text callee = declare_callee(lowering, call);
  passing_note_shape(lowering, callee, call);
  for (size_t i = 0; i < args.size(); i++)
    if (args[i].compare(0, strlen("classed("), "classed(") == 0)
      lowering->snapshot->passings.insert(callee + text_numbered(" ", i) +
                                          args[i].substr(0, args[i].find(',')));
  if (calls_allocates(call) || releases(call))
    allocations_announce(lowering, releases(call) ? gimple_call_arg(call, 0) : target);
  lower_emit(lowering, text_node("call", {name, text_int(width), callee, text_list(args)}));
  bool may_throw =
      lowering->snapshot->callees[callee].may_throw && !(gimple_call_flags(call) & ECF_NOTHROW);
  Text handler = may_throw ? exceptions_unwind(lowering, call, "'exception") : "unreachable";
  lower_emit(lowering, text_node("if_thrown", {callee, handler}));
  if (calls_allocates(call))
    allocations_open(lowering, call, args[1]);
  else if (releases(call))
    allocations_close(lowering, gimple_call_arg(call, 0));
  if (width && POINTER_TYPE_P(TREE_TYPE(target)))
    lower_emit(lowering, text_node("received", {name}));
  if (width && POINTER_TYPE_P(TREE_TYPE(target)) && gimple_call_nonnull_result_p(call))
    lower_emit(lowering, text_node("nonnull", {name}));
  if (width)
    admission_result(lowering, name, call, lowering->snapshot->callees[callee].has_body);
  if (width == 32 && !lowering->snapshot->callees[callee].has_body)
    output_count(lowering, call, name);
  if (width == 64)
    builtins_claim_result(lowering, call, name);
  if (in_register)
    lower_claims(lowering, target);
  else if (width)
    places_store(lowering, target, name);
}
