/* What a body does that its lowering does not show. It is read before GCC inlines anything. */
#include "plugin/compare/matching.h"
#include "plugin/compare/symbols.h"
#include "plugin/gimple/lower.h"

#include "gimple-walk.h"

struct LocalUses {
  Hazards *hazards;
  bool has_excess_precision;
  std::set<tree> types;
  /* The const locals that have a constant value, are read by name, and whose address is taken. */
  std::set<tree> constants, read, addressed;
};

static void doubt_unknown(const Attributes &attributes, const char *where, Hazards *hazards) {
  for (const Text &spelling : attributes.unknown)
    if (spelling != "ms_abi" && spelling != "sysv_abi") /* See passing.cc. */
      hazards->doubts.insert("has the attribute " + spelling + " on " + where);
}

static void survey_type(LocalUses *uses, tree type) {
  if (!type || FUNC_OR_METHOD_TYPE_P(type) || !uses->types.insert(type).second)
    return;
  Attributes attributes;
  attributes_sort(TYPE_ATTRIBUTES(type), &attributes);
  doubt_unknown(attributes, "a type", uses->hazards);
  if (TREE_CODE(type) == ENUMERAL_TYPE && flag_strict_enums)
    uses->hazards->risks.insert("uses an enumeration under -fstrict-enums");
  if (FLOAT_TYPE_P(type) && flag_rounding_math)
    uses->hazards->risks.insert("uses floating point under -frounding-math");
  if (FLOAT_TYPE_P(type) && !VECTOR_TYPE_P(type) && uses->has_excess_precision &&
      TYPE_PRECISION(TREE_CODE(type) == COMPLEX_TYPE ? TREE_TYPE(type) : type) <
          TYPE_PRECISION(long_double_type_node))
    uses->hazards->risks.insert("uses floating point that may be kept with excess precision");
}

static tree survey_operand(tree *operand, int *, void *data) {
  LocalUses *uses = (LocalUses *)((walk_stmt_info *)data)->info;
  tree node = *operand;
  if (EXPR_P(node) || DECL_P(node) || TREE_CODE(node) == SSA_NAME)
    survey_type(uses, TREE_TYPE(node));
  if (TREE_CODE(node) == FIELD_DECL || TREE_CODE(node) == PARM_DECL ||
      (VAR_P(node) && !is_global_var(node))) {
    Attributes attributes;
    attributes_sort(DECL_ATTRIBUTES(node), &attributes);
    attributes.unknown.erase("no_unique_address");
    doubt_unknown(attributes, "a local or a member", uses->hazards);
  }
  return NULL_TREE;
}

static bool is_const_local(tree base) {
  return base && VAR_P(base) && !is_global_var(base) &&
         TYPE_READONLY(strip_array_types(TREE_TYPE(base)));
}

static bool note_read(gimple *, tree base, tree, void *data) {
  ((LocalUses *)data)->read.insert(base);
  return false;
}

static bool note_address(gimple *, tree taken, tree, void *data) {
  ((LocalUses *)data)->addressed.insert(get_base_address(taken));
  return false;
}

static void note_constant(LocalUses *uses, const gimple *assignment) {
  tree target = get_base_address(gimple_assign_lhs(assignment));
  tree value = gimple_assign_rhs1(assignment);
  if (is_const_local(target) && !gimple_clobber_p(assignment) &&
      (is_gimple_min_invariant(value) || TREE_CODE(value) == CONSTRUCTOR ||
       (VAR_P(value) && TREE_STATIC(value) && TREE_READONLY(value))))
    uses->constants.insert(target);
}

/* A pointer or a cast gives a call attributes that belong to no symbol. */
static void survey_call(const gcall *call, Hazards *hazards) {
  tree type = gimple_call_fntype(call);
  tree callee = gimple_call_fndecl(call);
  if (!type || (callee && (fndecl_built_in_p(callee)
                               ? TYPE_ATTRIBUTES(type) == TYPE_ATTRIBUTES(TREE_TYPE(callee))
                               : type == TREE_TYPE(callee))))
    return;
  Attributes attributes;
  Attributes declared;
  attributes_sort(TYPE_ATTRIBUTES(type), &attributes);
  if (callee)
    attributes_sort(TYPE_ATTRIBUTES(TREE_TYPE(callee)), &declared);
  else if (lookup_attribute("returns_nonnull", TYPE_ATTRIBUTES(type)))
    attributes.promises.insert("returns_nonnull");
  if (attributes.unknown != declared.unknown)
    doubt_unknown(attributes, "the type of a call", hazards);
  for (const Text &promise : attributes.promises)
    if (!declared.promises.count(promise))
      hazards->risks.insert("promises " + promise + " in the type of a call");
}

/* GCC may work out the callee from the class. Alias sets, where there are any, tell classes apart.
 */
static void survey_virtual_call(const gcall *call, Hazards *hazards) {
  tree callee = gimple_call_fn(call);
  if (flag_strict_aliasing || !callee || !virtual_method_call_p(callee))
    return;
  hazards->promises.insert(
      Text("an object of the class ") +
      lang_hooks.decl_printable_name(TYPE_NAME(obj_type_ref_class(callee)), 2));
}

static bool has_volatile_member(tree type, std::set<tree> *seen) {
  type = strip_array_types(type);
  if (!RECORD_OR_UNION_TYPE_P(type) || !seen->insert(TYPE_MAIN_VARIANT(type)).second)
    return false;
  for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field))
    if (TREE_CODE(field) == FIELD_DECL && (TYPE_VOLATILE(strip_array_types(TREE_TYPE(field))) ||
                                           has_volatile_member(TREE_TYPE(field), seen)))
      return true;
  return false;
}

/* In GIMPLE that is no volatile access, so whether it happens depends on optimization. */
static bool survey_access(gimple *statement, tree, tree reference, void *data) {
  std::set<tree> seen;
  if (!gimple_clobber_p(statement) && !TREE_THIS_VOLATILE(reference) &&
      has_volatile_member(TREE_TYPE(reference), &seen))
    ((Hazards *)data)->doubts.insert("copies an aggregate that has a volatile member");
  return false;
}

/* GCC puts such a body in place of its calls before annotations.cc sees it. */
static void survey_forced_inline(function *fn, Hazards *hazards) {
  if (!lookup_attribute("always_inline", DECL_ATTRIBUTES(fn->decl)))
    return;
  for (tree parameter = DECL_ARGUMENTS(fn->decl); parameter; parameter = DECL_CHAIN(parameter))
    if (TYPE_RESTRICT(TREE_TYPE(parameter)) || members_have_restrict(TREE_TYPE(parameter)))
      hazards->risks.insert("is always inlined, and has a restrict parameter");
}

/* Whether registers hold more than the types say, so that it matters which values are stored. */
static bool has_excess_precision(function *fn) {
  push_cfun(fn);
  flt_eval_method method = targetm.c.excess_precision(EXCESS_PRECISION_TYPE_IMPLICIT);
  pop_cfun();
  return method != FLT_EVAL_METHOD_PROMOTE_TO_FLOAT && method != FLT_EVAL_METHOD_PROMOTE_TO_FLOAT16;
}

void hazards_find(function *fn, Hazards *hazards) {
  LocalUses uses = {hazards, has_excess_precision(fn), {}, {}, {}, {}};
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, fn)
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at)) {
      gimple *statement = gsi_stmt(at);
      walk_stmt_info walk = {};
      walk.info = &uses;
      walk_gimple_op(statement, survey_operand, &walk);
      walk_stmt_load_store_addr_ops(statement, &uses, note_read, NULL, note_address);
      walk_stmt_load_store_ops(statement, hazards, survey_access, survey_access);
      if (gimple_assign_single_p(statement)) {
        note_constant(&uses, statement);
      } else if (const gcall *call = dyn_cast<const gcall *>(statement)) {
        survey_call(call, hazards);
        survey_virtual_call(call, hazards);
      }
    }
  /* When it optimizes, the front end reads such a local from its initializer. */
  for (tree local : uses.constants)
    if (uses.read.count(local) && uses.addressed.count(local))
      hazards->risks.insert("takes the address of the constant '" + matching_name(local) +
                            "', which may be written to");
  survey_forced_inline(fn, hazards);
}
