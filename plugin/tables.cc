/* Follows a pointer back to the constants that it may have been read from. */
#include "plugin/routines.h"

enum { MAX_FOLLOWED = 4096 };

typedef std::vector<tree> Things; /* Functions, and variables that a pointer may point into. */

struct Trace {
  std::set<tree> names; /* The SSA names met since the last load. */
  unsigned *budget;
};

static bool add_values(Trace *trace, tree value, Things *things);

static void add_thing(tree thing, Things *things) {
  if (std::find(things->begin(), things->end(), thing) == things->end())
    things->push_back(thing);
}

/* The pointers in an initializer. With a field, only those in the instances of that field, unless
   the initializer has no record of its type. */
static bool add_contents(tree initial, tree field, Things *things, bool *has_record) {
  initial = tree_strip_nop_conversions(initial);
  if (TREE_CODE(initial) == POINTER_PLUS_EXPR)
    return add_contents(TREE_OPERAND(initial, 0), field, things, has_record);
  if (TREE_CODE(initial) == ADDR_EXPR && !field)
    add_thing(get_base_address(TREE_OPERAND(initial, 0)), things);
  if (TREE_CODE(initial) != CONSTRUCTOR)
    return TREE_CODE(initial) == ADDR_EXPR || CONSTANT_CLASS_P(initial);
  bool is_record = field && TYPE_MAIN_VARIANT(TREE_TYPE(initial)) == DECL_CONTEXT(field);
  *has_record |= is_record;
  for (unsigned i = 0; i < CONSTRUCTOR_NELTS(initial); i++) {
    const constructor_elt *element = CONSTRUCTOR_ELT(initial, i);
    if (!add_contents(element->value,
                      is_record && (!element->index || element->index == field) ? NULL_TREE : field,
                      things, has_record))
      return false;
  }
  return true;
}

static bool add_loaded(const Trace *trace, tree reference, Things *things) {
  tree base = get_base_address(reference);
  tree field = TREE_CODE(reference) == COMPONENT_REF &&
                       TREE_CODE(TREE_TYPE(TREE_OPERAND(reference, 0))) == RECORD_TYPE
                   ? TREE_OPERAND(reference, 1)
                   : NULL_TREE;
  Things tables;
  Trace inner = {{}, trace->budget};
  if (base && DECL_P(base))
    tables.push_back(base);
  else if (!base || (TREE_CODE(base) != MEM_REF && TREE_CODE(base) != TARGET_MEM_REF) ||
           !add_values(&inner, TREE_OPERAND(base, 0), &tables) || tables.empty())
    return false;
  for (tree table : tables) {
    if (TREE_CODE(table) == STRING_CST || TREE_CODE(table) == FUNCTION_DECL)
      continue;
    tree initial = VAR_P(table) && is_global_var(table) ? ctor_for_folding(table) : error_mark_node;
    bool has_record = false;
    if (initial == error_mark_node ||
        (initial &&
         !(add_contents(initial, field, things, &has_record) &&
           (!field || has_record || add_contents(initial, NULL_TREE, things, &has_record)))))
      return false;
  }
  return true;
}

static bool add_defined(Trace *trace, gimple *definition, Things *things) {
  if (gphi *phi = dyn_cast<gphi *>(definition)) {
    for (unsigned i = 0; i < gimple_phi_num_args(phi); i++)
      if (!add_values(trace, gimple_phi_arg_def(phi, i), things))
        return false;
    return true;
  }
  if (!is_gimple_assign(definition))
    return false;
  tree_code code = gimple_assign_rhs_code(definition);
  if (gimple_assign_load_p(definition))
    return add_loaded(trace, gimple_assign_rhs1(definition), things);
  if (code == COND_EXPR)
    return add_values(trace, gimple_assign_rhs2(definition), things) &&
           add_values(trace, gimple_assign_rhs3(definition), things);
  return (gimple_assign_single_p(definition) || CONVERT_EXPR_CODE_P(code) ||
          code == POINTER_PLUS_EXPR) &&
         add_values(trace, gimple_assign_rhs1(definition), things);
}

static bool add_values(Trace *trace, tree value, Things *things) {
  if (!POINTER_TYPE_P(TREE_TYPE(value)) || ++*trace->budget > MAX_FOLLOWED)
    return false;
  if (TREE_CODE(value) == SSA_NAME)
    return !trace->names.insert(value).second ||
           add_defined(trace, SSA_NAME_DEF_STMT(value), things);
  tree base = TREE_CODE(value) == ADDR_EXPR ? get_base_address(TREE_OPERAND(value, 0)) : NULL_TREE;
  if (base && (TREE_CODE(base) == MEM_REF || TREE_CODE(base) == TARGET_MEM_REF))
    return add_values(trace, TREE_OPERAND(base, 0), things);
  if (base)
    add_thing(base, things);
  return base || integer_zerop(value);
}

bool tables_targets(tree pointer, std::vector<tree> *functions) {
  unsigned budget = 0;
  Trace trace = {{}, &budget};
  Things things;
  if (!add_values(&trace, pointer, &things))
    return false;
  for (tree thing : things)
    if (TREE_CODE(thing) == FUNCTION_DECL)
      functions->push_back(thing);
  return !functions->empty();
}
