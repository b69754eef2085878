/* Which object each pointer is derived from. */
#include "plugin/gimple/lower.h"

/* In the table, NULL_TREE is "not seen yet", an SSA name is a restrict base, void_node is "wherever
   some other parameter points", and error_mark_node is "anywhere". */
static tree provenance_so_far(const Lowering *lowering, tree value) {
  if (TREE_CODE(value) == SSA_NAME && SSA_NAME_IS_DEFAULT_DEF(value)) {
    tree variable = SSA_NAME_VAR(value);
    if (!POINTER_TYPE_P(TREE_TYPE(value)) || !variable || TREE_CODE(variable) != PARM_DECL)
      return error_mark_node;
    return TYPE_RESTRICT(TREE_TYPE(variable)) ? value : void_node;
  }
  if (TREE_CODE(value) == SSA_NAME)
    return lowering->provenances[SSA_NAME_VERSION(value)];
  if (TREE_CODE(value) != ADDR_EXPR)
    return error_mark_node;
  tree base = TREE_OPERAND(value, 0);
  while (handled_component_p(base))
    base = TREE_OPERAND(base, 0);
  if (TREE_CODE(base) == MEM_REF || TREE_CODE(base) == TARGET_MEM_REF)
    return provenance_so_far(lowering, TREE_OPERAND(base, 0));
  return DECL_P(base) || TREE_CODE(base) == STRING_CST ? base : error_mark_node;
}

tree provenance_of(const Lowering *lowering, tree value) {
  tree provenance = provenance_so_far(lowering, value);
  return provenance && (DECL_P(provenance) || TREE_CODE(provenance) == STRING_CST) ? provenance
                                                                                   : NULL_TREE;
}

static const char linked_addresses[] = "addresses that the linker may make equal";

static tree placed_by_linker(const Lowering *lowering, tree value) {
  tree provenance = lowering->is_source && POINTER_TYPE_P(TREE_TYPE(value))
                        ? provenance_of(lowering, value)
                        : NULL_TREE;
  return provenance && (TREE_CODE(provenance) == STRING_CST || DECL_EXTERNAL(provenance))
             ? provenance
             : NULL_TREE;
}

static void note_placed(Lowering *lowering, tree provenance) {
  if (provenance)
    lowering->snapshot->placed.insert(objects_declare(lowering, provenance));
}

/* Whether it may be any address that the function has lost track of. */
static bool is_stray(const Lowering *lowering, tree value) {
  return lowering->is_source && POINTER_TYPE_P(TREE_TYPE(value)) && TREE_CODE(value) == SSA_NAME &&
         !provenance_of(lowering, value);
}

void provenance_lose(Lowering *lowering, tree pointer) {
  const gcall *call = safe_dyn_cast<gcall *>(lowering->statement);
  tree callee = call ? gimple_call_fndecl(call) : NULL_TREE;
  /* What such a callee gives back is known to be the address only by a comparison with it. */
  for (unsigned i = 0; callee && DECL_EXTERNAL(callee) && i < gimple_call_num_args(call); i++)
    if (gimple_call_arg(call, i) == pointer && !gimple_call_builtin_p(call, BUILT_IN_EXPECT) &&
        !gimple_call_builtin_p(call, BUILT_IN_ASSUME_ALIGNED) && !strings_returns_target(call))
      return;
  note_placed(lowering, placed_by_linker(lowering, pointer));
}

void provenance_compare(Lowering *lowering, tree a, tree b) {
  tree left = placed_by_linker(lowering, a);
  tree right = placed_by_linker(lowering, b);
  if (left && right && left != right && TREE_CODE(left) == TREE_CODE(right))
    lower_unsupported(lowering, linked_addresses);
  if (is_stray(lowering, a) ? right || is_stray(lowering, b) : left && is_stray(lowering, b)) {
    lowering->snapshot->compares_addresses = true;
    note_placed(lowering, left ? left : right);
  }
}

void provenance_measure(Lowering *lowering, tree pointer) {
  tree provenance = placed_by_linker(lowering, pointer);
  if (provenance && lowering->measured.insert(provenance).second && lowering->measured.size() > 1)
    lower_unsupported(lowering, linked_addresses);
  lowering->snapshot->compares_addresses |= provenance || is_stray(lowering, pointer);
  note_placed(lowering, provenance);
}

tree provenance_restrict_base(const Lowering *lowering, tree value) {
  tree provenance = provenance_so_far(lowering, value);
  return provenance && TREE_CODE(provenance) == SSA_NAME ? provenance : NULL_TREE;
}

bool provenance_is_followed(const Lowering *lowering, tree value) {
  return provenance_of(lowering, value) || provenance_restrict_base(lowering, value);
}

bool provenance_is_incoming(const Lowering *lowering, tree pointer) {
  tree restrict_base = provenance_restrict_base(lowering, pointer);
  return restrict_base ? SSA_NAME_IS_DEFAULT_DEF(restrict_base)
                       : provenance_so_far(lowering, pointer) == void_node;
}

static tree provenance_of_result(const Lowering *lowering, gimple *statement) {
  if (gphi *phi = dyn_cast<gphi *>(statement)) {
    tree common = NULL_TREE;
    for (unsigned i = 0; i < gimple_phi_num_args(phi); i++) {
      tree provenance = provenance_so_far(lowering, gimple_phi_arg_def(phi, i));
      if (provenance)
        common = !common || common == provenance ? provenance : error_mark_node;
    }
    return common;
  }
  const gcall *call = dyn_cast<gcall *>(statement);
  if (call && (gimple_call_return_flags(call) & ERF_NOALIAS))
    return gimple_call_lhs(call);
  if (call && strings_returns_target(call))
    return provenance_so_far(lowering, gimple_call_arg(call, 0));
  if (!is_gimple_assign(statement))
    return error_mark_node;
  tree_code code = gimple_assign_rhs_code(statement);
  /* An integer added to an address may hold the distance to another object, unless it is constant.
   */
  bool derives = code == SSA_NAME || code == ADDR_EXPR || code == POINTER_PLUS_EXPR ||
                 CONVERT_EXPR_CODE_P(code) ||
                 (code == PLUS_EXPR && TREE_CODE(gimple_assign_rhs2(statement)) == INTEGER_CST);
  return derives ? provenance_so_far(lowering, gimple_assign_rhs1(statement)) : error_mark_node;
}

static bool update(Lowering *lowering, tree name, gimple *statement) {
  if (!name || TREE_CODE(name) != SSA_NAME || virtual_operand_p(name))
    return false;
  tree type = TREE_TYPE(name);
  tree &known = lowering->provenances[SSA_NAME_VERSION(name)];
  bool holds_address =
      POINTER_TYPE_P(type) || (INTEGRAL_TYPE_P(type) && TYPE_PRECISION(type) == 64);
  tree provenance = holds_address ? provenance_of_result(lowering, statement) : error_mark_node;
  if (!provenance || provenance == known || known == error_mark_node)
    return false;
  bool revised = known != NULL_TREE;
  known = revised ? error_mark_node : provenance;
  return revised || provenance != error_mark_node;
}

void provenance_find(Lowering *lowering) {
  lowering->provenances.assign(vec_safe_length(SSANAMES(lowering->fn)), NULL_TREE);
  for (bool changed = true; changed;) {
    changed = false;
    for (basic_block block : lowering->blocks) {
      for (gphi_iterator at = gsi_start_phis(block); !gsi_end_p(at); gsi_next(&at))
        changed |= update(lowering, gimple_phi_result(at.phi()), at.phi());
      for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
        changed |= update(lowering, gimple_get_lhs(gsi_stmt(at)), gsi_stmt(at));
    }
  }
}
