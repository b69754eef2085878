/* Lowers a function's blocks, PHIs, jumps and claims. */
#include "plugin/gimple/lower.h"

#include "plugin/common/versions.h"

#include "limits/limits.h"

static bool expects_source;

void snapshot_expect_source() {
  expects_source = true;
}

bool snapshot_is_source() {
  return expects_source;
}

Text lower_unsupported(Lowering *lowering, const Text &what) {
  location_t location = lowering->statement ? gimple_location(lowering->statement) : 0;
  int line = LOCATION_LINE(location);
  if (lowering->snapshot->unsupported.empty())
    lowering->snapshot->unsupported =
        what + " at line " + text_int(line ? line : DECL_SOURCE_LINE(lowering->fn->decl));
  return "?" + what;
}

void lower_emit(Lowering *lowering, const Text &statement) {
  if (!lowering->code.empty())
    lowering->code.push_back(',');
  lowering->code.append(statement);
  lowering->snapshot->size++;
}

static unsigned number_of(Lowering *lowering, const void *thing, unsigned spelling) {
  Snapshot *snapshot = lowering->snapshot;
  bool is_old = false;
  Number &number = lowering->numbers.get_or_insert(thing, &is_old);
  if (!is_old)
    number = {++snapshot->next_number, false};
  if (!number.is_used)
    snapshot->numbers.emplace_back(thing, number.value);
  number.is_used = true;
  snapshot->spelling = snapshot->spelling * 31 + spelling;
  return number.value;
}

unsigned lower_number(Lowering *lowering, tree name) {
  return number_of(lowering, name, SSA_NAME_VERSION(name));
}

static Text block_name(Lowering *lowering, basic_block block) {
  return text_numbered("'b", number_of(lowering, block, block->index));
}

std::vector<tree> snapshot_parameters(const function *fn) {
  std::vector<tree> parameters;
  for (tree parameter = DECL_ARGUMENTS(fn->decl); parameter; parameter = DECL_CHAIN(parameter))
    parameters.push_back(parameter);
  if (fn->static_chain_decl)
    parameters.push_back(fn->static_chain_decl);
  if (DECL_BY_REFERENCE(DECL_RESULT(fn->decl)))
    parameters.push_back(DECL_RESULT(fn->decl));
  return parameters;
}

static Text parameter_name(const Lowering *lowering, tree wanted) {
  const std::vector<tree> &parameters = lowering->parameters;
  auto found = std::find(parameters.begin(), parameters.end(), wanted);
  return found == parameters.end() ? "" : text_numbered("'p", found - parameters.begin());
}

Text lower_name(Lowering *lowering, tree name) {
  if (!SSA_NAME_IS_DEFAULT_DEF(name))
    return text_numbered("'x", lower_number(lowering, name));
  tree variable = SSA_NAME_VAR(name);
  if (!variable || VAR_P(variable) ||
      (TREE_CODE(variable) == RESULT_DECL && !DECL_BY_REFERENCE(variable)))
    return text_node("uninitialized", {text_int(values_width(lowering, TREE_TYPE(name)))});
  Text parameter = parameter_name(lowering, variable);
  return parameter.empty() ? lower_unsupported(lowering, "hidden parameter") : parameter;
}

static void claim_range(Lowering *lowering, tree name, const wide_int &low, const wide_int &high) {
  if (high - low != -1)
    lower_emit(lowering, text_node("claim_range", {lower_name(lowering, name), text_bits(low),
                                                   text_bits(high - low)}));
}

static void claim_bits(Lowering *lowering, tree name, const wide_int &mask, const wide_int &known) {
  if (mask != 0)
    lower_emit(lowering, text_node("claim_bits", {lower_name(lowering, name), text_bits(mask),
                                                  text_bits(known)}));
}

void lower_claims(Lowering *lowering, tree name) {
  tree type = TREE_TYPE(name);
  if (POINTER_TYPE_P(type) && SSA_NAME_PTR_INFO(name)) {
    unsigned alignment = 0;
    unsigned misalignment = 0;
    if (!SSA_NAME_PTR_INFO(name)->pt.null)
      claim_range(lowering, name, wi::one(64), wi::minus_one(64));
    if (get_ptr_info_alignment(SSA_NAME_PTR_INFO(name), &alignment, &misalignment))
      claim_bits(lowering, name, wi::uhwi(alignment - 1, 64), wi::uhwi(misalignment, 64));
  } else if (const Recorded *recorded = versions_recorded(name)) {
    wide_int mask = recorded->known_mask;
    for (size_t i = 0; i < recorded->ends.size(); i += 2) {
      const wide_int &high = recorded->ends[i + 1];
      claim_range(lowering, name, recorded->ends[i], high);
      /* The range already says that the bits above its upper end are zero. */
      if (wi::leu_p(recorded->ends[i], high))
        mask &= recorded->known_bits |
                wi::mask(high.get_precision() - wi::clz(high), false, high.get_precision());
    }
    claim_bits(lowering, name, mask, recorded->known_bits);
  }
}

void lower_assign(Lowering *lowering, tree target, const Text &value) {
  if (TREE_CODE(target) != SSA_NAME) {
    places_store(lowering, target, value);
    return;
  }
  lower_emit(lowering, text_node("set", {lower_name(lowering, target), value}));
  lower_claims(lowering, target);
}

static void lower_assignment(Lowering *lowering, gassign *assignment) {
  tree target = gimple_assign_lhs(assignment);
  tree source = gimple_assign_rhs1(assignment);
  if (TREE_CODE(target) != SSA_NAME &&
      (TREE_CLOBBER_P(source) || !is_gimple_reg_type(TREE_TYPE(target)))) {
    places_assign_block(lowering, target, source);
    return;
  }
  tree_code code = gimple_assign_rhs_code(assignment);
  if (code == POINTER_DIFF_EXPR)
    provenance_compare(lowering, source, gimple_assign_rhs2(assignment));
  else if (CONVERT_EXPR_CODE_P(code) && INTEGRAL_TYPE_P(TREE_TYPE(target)))
    provenance_measure(lowering, source);
  lowering->contained = TREE_CODE(target) == SSA_NAME && provenance_is_followed(lowering, target);
  Text value = operations_apply(lowering, assignment);
  lowering->contained = false;
  lower_assign(lowering, target, value);
  if (TREE_CODE(target) == SSA_NAME && gimple_assign_load_p(assignment))
    admission_load(lowering, lower_name(lowering, target), source);
}

Text lower_jump(Lowering *lowering, edge jump) {
  if (!jump || ((jump->flags & EDGE_ABNORMAL) &&
                !(lowering->statement && computed_goto_p(lowering->statement))))
    return lower_unsupported(lowering, "abnormal edge");
  std::vector<Text> args;
  for (gphi_iterator at = gsi_start_phis(jump->dest); !gsi_end_p(at); gsi_next(&at)) {
    tree result = gimple_phi_result(at.phi());
    tree arg = PHI_ARG_DEF_FROM_EDGE(at.phi(), jump);
    if (!virtual_operand_p(result) && !liveness_omits(lowering, at.phi()))
      args.push_back((provenance_is_followed(lowering, result) ? values_contained
                                                               : values_operand)(lowering, arg));
  }
  return text_node("jump", {block_name(lowering, jump->dest), text_list(args)});
}

Text lower_jump_to_label(Lowering *lowering, basic_block from, tree label) {
  basic_block to = label ? label_to_block(lowering->fn, label) : NULL;
  return lower_jump(lowering, to ? find_edge(from, to) : NULL);
}

static Text lower_computed_goto(Lowering *lowering, const gimple *statement) {
  Text address = values_operand(lowering, gimple_goto_dest(statement));
  std::vector<Text> targets;
  for (edge jump : gimple_bb(statement)->succs)
    for (gimple_stmt_iterator at = gsi_start_bb(jump->dest);
         !gsi_end_p(at) && gimple_code(gsi_stmt(at)) == GIMPLE_LABEL; gsi_next(&at)) {
      tree label = gimple_label_label(as_a<glabel *>(gsi_stmt(at)));
      if (FORCED_LABEL(label))
        targets.push_back(
            text_list({objects_declare(lowering, label), lower_jump(lowering, jump)}));
    }
  return text_node("goto", {address, text_list(targets)});
}

static Text lower_switch(Lowering *lowering, gswitch *choice) {
  tree index = gimple_switch_index(choice);
  unsigned width = TYPE_PRECISION(TREE_TYPE(index));
  std::vector<Text> cases;
  for (unsigned i = 1; i < gimple_switch_num_labels(choice); i++) {
    tree label = gimple_switch_label(choice, i);
    wide_int low = wi::to_wide(CASE_LOW(label), width);
    wide_int high = CASE_HIGH(label) ? wide_int(wi::to_wide(CASE_HIGH(label), width)) : low;
    cases.push_back(
        text_node("case", {text_bits(low), text_bits(high - low),
                           lower_jump(lowering, gimple_switch_edge(lowering->fn, choice, i))}));
  }
  return text_node("switch",
                   {values_operand(lowering, index), text_list(cases),
                    lower_jump(lowering, gimple_switch_default_edge(lowering->fn, choice))});
}

static unsigned result_width(Lowering *lowering) {
  tree type = TREE_TYPE(DECL_RESULT(lowering->fn->decl));
  return VOID_TYPE_P(type) ? 0 : values_width(lowering, type);
}

static Text lower_return(Lowering *lowering, const greturn *statement) {
  tree value = gimple_return_retval(statement);
  unsigned width = result_width(lowering);
  std::vector<Text> args;
  if (width)
    args.push_back(
        value ? values_resize(lowering, values_operand(lowering, value), TREE_TYPE(value), width)
              : text_node("uninitialized", {text_int(width)}));
  if (width && value)
    args[0] = members_padded(lowering, args[0], TREE_TYPE(value));
  if (value && POINTER_TYPE_P(TREE_TYPE(value)) &&
      lookup_attribute("returns_nonnull", TYPE_ATTRIBUTES(TREE_TYPE(lowering->fn->decl))))
    lower_emit(lowering, text_node("nonnull", {args[0]}));
  return text_node("jump", {"'exit", text_list(args)});
}

/* If the block chooses between a loop and its if-converted copy, the way that is taken. The copy is
   run only once it is vectorized. */
static edge guarded_jump(const Lowering *lowering, basic_block block) {
  const gcond *test = safe_dyn_cast<gcond *>(gsi_stmt(gsi_last_nondebug_bb(block)));
  tree guard = test ? gimple_cond_lhs(test) : NULL_TREE;
  if (!guard || TREE_CODE(guard) != SSA_NAME || gimple_cond_code(test) != NE_EXPR ||
      !integer_zerop(gimple_cond_rhs(test)) ||
      !gimple_call_internal_p(SSA_NAME_DEF_STMT(guard), IFN_LOOP_VECTORIZED))
    return NULL;
  bool is_first = (EDGE_SUCC(block, 0)->flags & EDGE_TRUE_VALUE) != 0;
  return EDGE_SUCC(block, is_first != lowering->takes_copies);
}

static Text lower_exit(Lowering *lowering, basic_block block) {
  gimple *last = lowering->statement = gsi_stmt(gsi_last_nondebug_bb(block));
  if (edge jump = guarded_jump(lowering, block))
    return lower_jump(lowering, jump);
  if (const greturn *statement = safe_dyn_cast<greturn *>(last))
    return lower_return(lowering, statement);
  if (gswitch *choice = safe_dyn_cast<gswitch *>(last))
    return lower_switch(lowering, choice);
  if (const gcond *test = safe_dyn_cast<gcond *>(last)) {
    edge yes = NULL;
    edge no = NULL;
    extract_true_false_edges_from_block(block, &yes, &no);
    return text_node("branch", {operations_compare(lowering, gimple_cond_code(test),
                                                   gimple_cond_lhs(test), gimple_cond_rhs(test)),
                                lower_jump(lowering, yes), lower_jump(lowering, no)});
  }
  if (gresx *resume = safe_dyn_cast<gresx *>(last))
    return exceptions_resume(lowering, resume);
  if (last && gimple_code(last) == GIMPLE_EH_DISPATCH)
    return exceptions_dispatch(lowering, as_a<geh_dispatch *>(last));
  if (last && gimple_code(last) == GIMPLE_GOTO)
    return computed_goto_p(last) ? lower_computed_goto(lowering, last)
                                 : lower_unsupported(lowering, "non-local goto");
  if (last && gimple_code(last) == GIMPLE_ASM && gimple_asm_nlabels(as_a<gasm *>(last)))
    return assembly_leave(lowering, as_a<gasm *>(last));
  if (last && !is_gimple_call(last) && has_abnormal_or_eh_outgoing_edge_p(block))
    return lower_unsupported(lowering, "abnormal edge");
  Text text = "unreachable";
  for (edge jump : block->succs)
    if (!(jump->flags & (EDGE_FAKE | EDGE_EH)))
      text = jump->dest->index == EXIT_BLOCK
                 ? lower_unsupported(lowering, "jump out of the function")
                 : lower_jump(lowering, jump);
  return text;
}

static void lower_statement(Lowering *lowering, gimple *statement) {
  lowering->statement = statement;
  switch (gimple_code(statement)) {
  case GIMPLE_ASSIGN:
    lower_assignment(lowering, as_a<gassign *>(statement));
    break;
  case GIMPLE_CALL:
    calls_lower(lowering, as_a<gcall *>(statement));
    break;
  case GIMPLE_ASM:
    assembly_lower(lowering, as_a<gasm *>(statement));
    break;
  case GIMPLE_RESX:
  case GIMPLE_EH_DISPATCH:
  case GIMPLE_GOTO:
  case GIMPLE_COND:
  case GIMPLE_SWITCH:
  case GIMPLE_RETURN:
  case GIMPLE_DEBUG:
  case GIMPLE_LABEL:
  case GIMPLE_PREDICT:
  case GIMPLE_NOP:
    break;
  default:
    lower_emit(lowering, lower_unsupported(lowering, gimple_code_name[gimple_code(statement)]));
  }
}

static void finish_block(Lowering *lowering, const Text &name, const std::vector<Text> &names) {
  Text &program = lowering->snapshot->program;
  program.append(program.empty() ? "{" : ",\n").append(name).append("|->block(");
  program.append(text_list(names)).append(",[").append(lowering->code).append("])");
  lowering->code.clear();
}

/* That of the call in this function's file, for code that was inlined from another. */
static int source_line(const Lowering *lowering, const gimple *statement) {
  const char *file = DECL_SOURCE_FILE(lowering->fn->decl);
  expanded_location place = expand_location(gimple_location(statement));
  for (tree scope = gimple_block(statement);
       place.file != file && scope && TREE_CODE(scope) == BLOCK; scope = BLOCK_SUPERCONTEXT(scope))
    if (inlined_function_outer_scope_p(scope))
      place = expand_location(BLOCK_SOURCE_LOCATION(scope));
  return place.file == file ? place.line : 0;
}

static void note_position(Lowering *lowering, const gimple *statement, size_t start) {
  if (!is_gimple_debug(statement) && gimple_code(statement) != GIMPLE_PREDICT)
    lowering->snapshot->positions.append(text_numbered(" ", lowering->snapshot->size - start))
        .append(text_numbered(":", source_line(lowering, statement)));
}

static void lower_block(Lowering *lowering, basic_block block) {
  Text &positions = lowering->snapshot->positions;
  size_t start = lowering->snapshot->size;
  size_t first = positions.size();
  std::vector<Text> names;
  for (gphi_iterator at = gsi_start_phis(block); !gsi_end_p(at); gsi_next(&at)) {
    tree result = gimple_phi_result(at.phi());
    if (virtual_operand_p(result))
      continue;
    note_position(lowering, at.phi(), start);
    if (liveness_omits(lowering, at.phi()))
      continue;
    names.push_back(lower_name(lowering, result));
    lower_claims(lowering, result);
  }
  for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at)) {
    note_position(lowering, gsi_stmt(at), start);
    if (!liveness_omits(lowering, gsi_stmt(at)))
      lower_statement(lowering, gsi_stmt(at));
  }
  lower_emit(lowering, lower_exit(lowering, block));
  Text name = block_name(lowering, block);
  positions.insert(first, name.c_str() + 1 + text_numbered(" ", block->index)).push_back('\n');
  finish_block(lowering, name, names);
}

static Parameter describe_parameter(tree parameter, int position, unsigned width,
                                    bool is_declared) {
  tree type = TREE_TYPE(parameter);
  tree target = POINTER_TYPE_P(type) ? TREE_TYPE(type) : void_type_node;
  bool is_sized =
      COMPLETE_TYPE_P(target) && !FUNC_OR_METHOD_TYPE_P(target) && int_size_in_bytes(target) > 0;
  bool is_restricted =
      POINTER_TYPE_P(type) && (TYPE_RESTRICT(type) || DECL_BY_REFERENCE(parameter) || !is_declared);
  return {DECL_NAME(parameter) ? IDENTIFIER_POINTER(DECL_NAME(parameter))
                               : "#" + text_int(position),
          objects_kind(type),
          width,
          is_restricted,
          is_sized ? get_alias_set(target) : 0,
          is_sized                                      ? int_size_in_bytes(target)
          : VOID_TYPE_P(target) && POINTER_TYPE_P(type) ? BIGGEST_ALIGNMENT / 8
                                                        : 0,
          POINTER_TYPE_P(type) ? layouts_of(TREE_TYPE(type)) : NULL};
}

static void lower_entry(Lowering *lowering) {
  function *fn = lowering->fn;
  std::vector<Text> names;
  bitmap nonnull = get_nonnull_args(TREE_TYPE(fn->decl));
  for (tree parameter : lowering->parameters)
    if (tree value = is_gimple_reg(parameter) ? ssa_default_def(fn, parameter) : NULL_TREE) {
      lower_claims(lowering, value);
      if (const Recorded *passed = versions_passed(fn, parameter))
        claim_bits(lowering, value, passed->known_mask, passed->known_bits);
    }
  lowering->snapshot->entry_claims = "[" + lowering->code + "]";
  int index = 0;
  for (tree parameter : lowering->parameters) {
    tree type = TREE_TYPE(parameter);
    Text name = "'p" + text_int(index++);
    unsigned width = values_width(lowering, type);
    if (!width)
      continue;
    names.push_back(name);
    lowering->snapshot->parameters.push_back(
        describe_parameter(parameter, index, width, parameter != fn->static_chain_decl));
    /* An old-style definition is passed a double for a float, and converts it. */
    if (TREE_CODE(parameter) == PARM_DECL && SCALAR_FLOAT_TYPE_P(type) &&
        DECL_ARG_TYPE(parameter) && TYPE_MODE(DECL_ARG_TYPE(parameter)) != TYPE_MODE(type))
      lower_unsupported(lowering, "old-style float parameter");
    if (lowering->is_source && POINTER_TYPE_P(type))
      lowering->snapshot->pointees.insert(types_name(TREE_TYPE(type)));
    admission_parameter(lowering, name, type);
    if (TREE_CODE(type) == REFERENCE_TYPE || DECL_BY_REFERENCE(parameter) ||
        parameter == fn->static_chain_decl ||
        (POINTER_TYPE_P(type) && nonnull &&
         (bitmap_empty_p(nonnull) || bitmap_bit_p(nonnull, index - 1))))
      lower_emit(lowering, text_node("nonnull", {name}));
    if (!is_gimple_reg(parameter))
      places_store(lowering, parameter, name);
  }
  BITMAP_FREE(nonnull);
  exceptions_enter(lowering);
  lower_emit(lowering, lower_jump(lowering, single_succ_edge(ENTRY_BLOCK_PTR_FOR_FN(fn))));
  finish_block(lowering, "'entry", names);
}

/* The order depends on the jumps alone, so moving a block is no change. */
static void order_blocks(Lowering *lowering) {
  function *fn = lowering->fn;
  std::vector<bool> seen(last_basic_block_for_fn(fn));
  std::vector<std::pair<basic_block, std::vector<edge>>> stack;
  seen[EXIT_BLOCK] = true;
  for (basic_block next = single_succ(ENTRY_BLOCK_PTR_FOR_FN(fn)); next || !stack.empty();) {
    if (next && !seen[next->index]) {
      seen[next->index] = true;
      stack.push_back({next, {}});
      std::vector<edge> &jumps = stack.back().second;
      edge only = guarded_jump(lowering, next);
      for (edge jump : next->succs)
        if (!only || jump == only)
          jumps.insert(jump->flags & EDGE_TRUE_VALUE ? jumps.begin() : jumps.end(), jump);
    }
    next = NULL;
    if (stack.back().second.empty()) {
      lowering->blocks.push_back(stack.back().first);
      stack.pop_back();
    } else {
      next = stack.back().second.back()->dest;
      stack.back().second.pop_back();
    }
  }
  std::reverse(lowering->blocks.begin(), lowering->blocks.end());
}

static const gimple *leader_of(basic_block block) {
  gimple_stmt_iterator at = gsi_start_nondebug_after_labels_bb(block);
  return gsi_end_p(at) ? NULL : gsi_stmt(at);
}

/* GCC often moves all of a block's statements to another block. The number goes with them. */
static void inherit_numbers(Lowering *lowering, const Snapshot &previous) {
  Snapshot *snapshot = lowering->snapshot;
  snapshot->next_number = previous.next_number;
  snapshot->numbers.reserve(previous.numbers.size() + 16);
  for (const auto &entry : previous.numbers)
    lowering->numbers.put(entry.first, {entry.second, false});
  hash_set<const void *> occupied(2 * lowering->blocks.size());
  for (basic_block block : lowering->blocks)
    if (const gimple *leader = leader_of(block)) {
      snapshot->leaders.emplace_back(leader, block);
      occupied.add(block);
    }
  hash_map<const void *, const void *> vacated;
  for (const auto &entry : previous.leaders)
    if (!occupied.contains(entry.second) && lowering->numbers.get(entry.second))
      vacated.put(entry.first, entry.second);
  for (const auto &entry : snapshot->leaders)
    if (const void **old = vacated.get(entry.first)) {
      Number number = *lowering->numbers.get(*old);
      lowering->numbers.remove(*old);
      lowering->numbers.put(entry.second, number);
    }
}

static const char *unsupported_setting(function *fn) {
  if (POINTER_SIZE != 64 || BYTES_BIG_ENDIAN || BITS_PER_UNIT != 8)
    return "a target that is not 64-bit little-endian";
  if (!opt_for_fn(fn->decl, flag_delete_null_pointer_checks))
    return "-fno-delete-null-pointer-checks";
  if (opt_for_fn(fn->decl, flag_trapv))
    return "-ftrapv";
  if (fn->can_throw_non_call_exceptions)
    return "-fnon-call-exceptions";
  if (fn->calls_setjmp || fn->has_nonlocal_label)
    return fn->calls_setjmp ? "setjmp" : "non-local goto";
  return vec_safe_length(SSANAMES(fn)) > MAX_SSA_NAMES ? "a function this large" : NULL;
}

bool snapshot_is_possible(function *fn) {
  unsigned needed = PROP_cfg | PROP_ssa;
  return fn && fn->cfg && fn->gimple_df && (fn->curr_properties & needed) == needed &&
         !(fn->curr_properties & PROP_rtl) && !seen_error();
}

Snapshot snapshot_take(function *fn, const Snapshot &previous, View view) {
  Snapshot snapshot = {};
  snapshot.program.reserve(previous.program.size() + 256);
  snapshot.is_plain = true;
  snapshot.is_variadic = stdarg_p(TREE_TYPE(fn->decl));
  snapshot.result_kind = objects_kind(TREE_TYPE(DECL_RESULT(fn->decl)));
  Lowering lowering(previous.numbers.size());
  lowering.fn = fn;
  lowering.is_source = expects_source;
  lowering.takes_copies = view == VIEW_COPIES;
  lowering.snapshot = &snapshot;
  lowering.parameters = snapshot_parameters(fn);
  if (const char *setting = unsupported_setting(fn))
    lower_unsupported(&lowering, setting);
  order_blocks(&lowering);
  inherit_numbers(&lowering, previous);
  provenance_find(&lowering);
  if (view == VIEW_LIVE)
    liveness_find(&lowering);
  lower_entry(&lowering);
  for (basic_block block : lowering.blocks)
    lower_block(&lowering, block);
  std::vector<Text> result(result_width(&lowering) ? 1 : 0, "'result");
  bool is_pointer = !result.empty() && POINTER_TYPE_P(TREE_TYPE(DECL_RESULT(fn->decl)));
  lower_emit(&lowering, is_pointer ? "return([outliving('result)])"
                                   : text_node("return", {text_list(result)}));
  finish_block(&lowering, "'exit", result);
  if (lowering.may_throw) {
    lower_emit(&lowering, "throw(['exception])");
    finish_block(&lowering, "'b0", {"'exception"});
  }
  if (lowering.may_terminate) {
    exceptions_terminate(&lowering);
    finish_block(&lowering, "'b0terminate", {});
  }
  admission_note_function(&lowering);
  snapshot.program += "}";
  return snapshot;
}
