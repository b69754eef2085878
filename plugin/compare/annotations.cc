/* `restrict` and the annotations of loops, under `equivcheck compare`. The rules hold a function to
   its own restricted parameters, as long as no body takes the place of a call. Any other annotation
   is known to be kept only if the old version has it too, on the same code. */
#include "plugin/compare/matching.h"
#include "plugin/compare/symbols.h"
#include "plugin/gimple/lower.h"

#include "limits/limits.h"

#include "gimple-walk.h"

/* Which members are restricted. */
static Text spell_members(tree type, unsigned depth) {
  type = strip_array_types(type);
  if (!RECORD_OR_UNION_TYPE_P(type))
    return TYPE_RESTRICT(type) ? "r" : "-";
  if (depth == RESTRICT_NESTING || !members_have_restrict(type))
    return "-";
  Text text = "{";
  for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field))
    if (TREE_CODE(field) == FIELD_DECL)
      text += spell_members(TREE_TYPE(field), depth + 1);
  return text + "}";
}

/* Nothing if it has no restricted part. */
static Text spell(tree decl, const Text &name, bool is_modelled) {
  tree type = TREE_TYPE(decl);
  Text text = TYPE_RESTRICT(type) && !is_modelled ? "r" : "";
  if (members_have_restrict(type))
    text += spell_members(POINTER_TYPE_P(type) ? TREE_TYPE(type) : type, 0);
  return text.empty() ? "" : name + ":" + text + " ";
}

static Text spell_restricts(const cgraph_node *node, bool models_parameters) {
  Text text;
  int position = 0;
  for (tree name = DECL_ARGUMENTS(node->decl); name; name = DECL_CHAIN(name))
    text += spell(name, text_int(position++), models_parameters);
  unsigned i = 0;
  tree local = NULL_TREE;
  FOR_EACH_LOCAL_DECL(DECL_STRUCT_FUNCTION(node->decl), i, local)
  text += spell(local, matching_name(local), false);
  ipa_ref *use = NULL;
  for (i = 0; const_cast<cgraph_node *>(node)->iterate_reference(i, use); i++)
    if (VAR_P(use->referred->decl))
      text += spell(use->referred->decl, matching_name(use->referred->decl), false);
  return text;
}

/* From `#pragma GCC ivdep` or `#pragma omp simd`. */
static Text spell_loops(const cgraph_node *node) {
  function *fn = DECL_STRUCT_FUNCTION(node->decl);
  Text text;
  for (unsigned i = 1; i < number_of_loops(fn); i++) {
    const class loop *inner = get_loop(fn, i);
    if (inner && inner->header && inner->safelen)
      text += text_int(inner->header->index) + ":" + text_int(inner->safelen) + " ";
  }
  return text;
}

static bool is_outer_write(gimple *, tree base, tree, void *function) {
  return !auto_var_in_fn_p(base, (tree)function);
}

static bool is_outer_read(gimple *, tree base, tree, void *function) {
  return !auto_var_in_fn_p(base, (tree)function) && !CONSTANT_CLASS_P(base) &&
         !(DECL_P(base) && TREE_READONLY(base));
}

static bool keeps_purity(gimple *statement, tree function, bool is_const) {
  const gasm *assembly = dyn_cast<gasm *>(statement);
  if (assembly && (gimple_asm_volatile_p(assembly) || gimple_asm_clobbers_memory_p(assembly)))
    return false;
  if (is_gimple_call(statement) &&
      !(gimple_call_flags(statement) & (is_const ? ECF_CONST : ECF_CONST | ECF_PURE)))
    return false;
  return gimple_clobber_p(statement) ||
         (!gimple_has_volatile_ops(statement) &&
          !walk_stmt_load_store_ops(statement, function, is_const ? is_outer_read : NULL,
                                    is_outer_write));
}

/* A body that takes the place of a call is not held to what its declaration promises. The old
   version's promise says nothing of another body, or of other arguments. */
static bool may_break_promise(const cgraph_node *helper) {
  tree decl = helper->decl;
  Attributes attributes;
  attributes_sort(DECL_ATTRIBUTES(decl), &attributes);
  attributes_sort(TYPE_ATTRIBUTES(TREE_TYPE(decl)), &attributes);
  attributes.promises.erase("nothrow"); /* The rules check it. */
  int flags = flags_from_decl_or_type(decl);
  if (!attributes.promises.empty() || (flags & ECF_MALLOC))
    return true;
  if (!(flags & (ECF_CONST | ECF_PURE)))
    return false;
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, DECL_STRUCT_FUNCTION(decl))
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
      if (!keeps_purity(gsi_stmt(at), decl, flags & ECF_CONST))
        return true;
  return false;
}

const char *annotations_unchecked(const std::vector<cgraph_node *> *functions,
                                  const Snapshot *snapshots, bool has_bodies) {
  bool is_same_code = !has_bodies && snapshots[OLD].program == snapshots[NEW].program;
  for (const cgraph_node *node : functions[NEW]) {
    if (node != functions[NEW][0] && may_break_promise(node))
      return "a helper may not keep what its attributes promise";
    Text restricts = spell_restricts(node, !has_bodies);
    if (!restricts.empty() &&
        !(is_same_code && restricts == spell_restricts(functions[OLD][0], true)))
      return "a restrict pointer may alias";
    if (!spell_loops(node).empty() &&
        !(is_same_code && spell_loops(node) == spell_loops(functions[OLD][0])))
      return "the iterations of an ivdep or simd loop may depend on each other";
  }
  tree old = DECL_ARGUMENTS(functions[OLD][0]->decl);
  for (tree next = DECL_ARGUMENTS(functions[NEW][0]->decl); next && old;
       next = DECL_CHAIN(next), old = DECL_CHAIN(old))
    if (TYPE_RESTRICT(TREE_TYPE(next)) && !TYPE_RESTRICT(TREE_TYPE(old)))
      return "a new restrict pointer may alias";
  return NULL;
}
