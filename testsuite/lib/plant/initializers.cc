/* Faults in the constant data that a statement refers to: a table, or a string literal. */
#include "testsuite/lib/plant/plant.h"

enum { MAX_ELEMENTS = 8 };

static tree spoiled_string(tree string, int index) {
  std::string bytes(TREE_STRING_POINTER(string), TREE_STRING_LENGTH(string));
  bytes[index] ^= 1;
  tree copy = build_string(bytes.size(), bytes.data());
  TREE_TYPE(copy) = TREE_TYPE(string);
  TREE_STATIC(copy) = TREE_READONLY(copy) = 1;
  return copy;
}

/* A copy of a constant with one wrong element, or NULL. The sites are spread over a long one. */
static tree spoiled(tree value) {
  if (TREE_CODE(value) == INTEGER_CST)
    return sites_is_chosen() ? operands_nudged(value) : NULL_TREE;
  if (TREE_CODE(value) == REAL_CST)
    return sites_is_chosen() ? const_unop(NEGATE_EXPR, TREE_TYPE(value), value) : NULL_TREE;
  bool is_string = TREE_CODE(value) == STRING_CST;
  int count = is_string                         ? TREE_STRING_LENGTH(value) - 1
              : TREE_CODE(value) == CONSTRUCTOR ? (int)CONSTRUCTOR_NELTS(value)
                                                : 0;
  for (int i = 0; i < count; i += 1 + count / MAX_ELEMENTS) {
    if (is_string && sites_is_chosen())
      return spoiled_string(value, i);
    if (tree element = is_string ? NULL_TREE : spoiled(CONSTRUCTOR_ELT(value, i)->value)) {
      tree copy = copy_node(value);
      CONSTRUCTOR_ELTS(copy) = vec_safe_copy(CONSTRUCTOR_ELTS(value));
      CONSTRUCTOR_ELT(copy, i)->value = element;
      return copy;
    }
  }
  return NULL_TREE;
}

/* Where an operand names its object. */
static tree *object_in(tree *operand) {
  while (handled_component_p(*operand) || TREE_CODE(*operand) == ADDR_EXPR ||
         TREE_CODE(*operand) == MEM_REF || TREE_CODE(*operand) == TARGET_MEM_REF)
    operand = &TREE_OPERAND(*operand, 0);
  return operand;
}

static tree constant_data(tree object) {
  if (TREE_CODE(object) == STRING_CST)
    return object;
  bool is_table = VAR_P(object) && TREE_STATIC(object) && TREE_READONLY(object) &&
                  !DECL_VIRTUAL_P(object) && varpool_node::get(object);
  return is_table ? DECL_INITIAL(object) : NULL_TREE;
}

/* GCC forgets the references of the functions that it has finished. */
static bool is_read_only_here(tree table) {
  ipa_ref *reference = NULL;
  for (unsigned i = 0; varpool_node::get(table)->iterate_referring(i, reference); i++)
    if (reference->referring->decl != cfun->decl)
      return false;
  return symtab->state < IPA_SSA_AFTER_INLINING;
}

static tree copy_of_table(tree table, tree data) {
  tree copy =
      build_decl(UNKNOWN_LOCATION, VAR_DECL, get_identifier("planted.table"), TREE_TYPE(table));
  TREE_STATIC(copy) = TREE_READONLY(copy) = DECL_ARTIFICIAL(copy) = DECL_IGNORED_P(copy) = 1;
  TREE_ADDRESSABLE(copy) = TREE_ADDRESSABLE(table);
  SET_DECL_ALIGN(copy, DECL_ALIGN(table));
  DECL_INITIAL(copy) = data;
  varpool_node::finalize_decl(copy);
  return copy;
}

static tree copy_of_reference(tree operand, tree object) {
  if (object_in(&operand) == &operand)
    return object;
  tree copy = copy_node(operand);
  TREE_OPERAND(copy, 0) = copy_of_reference(TREE_OPERAND(operand, 0), object);
  return copy;
}

/* A table that other functions read stays as it is, and the statement gets a copy. */
bool change_initializer(gimple *statement) {
  if (!is_gimple_assign(statement) && !is_gimple_call(statement))
    return false;
  for (unsigned i = 1; i < gimple_num_ops(statement); i++) {
    tree *operand = gimple_op_ptr(statement, i);
    tree object = *operand ? *object_in(operand) : NULL_TREE;
    tree data = object && constant_data(object) ? spoiled(constant_data(object)) : NULL_TREE;
    if (!data)
      continue;
    if (VAR_P(object) && is_read_only_here(object))
      DECL_INITIAL(object) = data;
    else
      *operand = copy_of_reference(*operand, VAR_P(object) ? copy_of_table(object, data) : data);
    return true;
  }
  return false;
}
