/* Faults in an `asm`: its inputs, outputs, constraints and clobbers, and whether it is volatile. */
#include "testsuite/lib/plant/plant.h"

static tree string_of(const std::string &text) {
  return build_string(text.size() + 1, text.c_str());
}

/* Clones of a function share the lists that hold constraints, so a new one is made. */
static bool drop_early_clobber(tree output) {
  std::string constraint = TREE_STRING_POINTER(TREE_VALUE(TREE_PURPOSE(output)));
  size_t mark = constraint.find('&');
  if (mark == std::string::npos || !sites_is_chosen())
    return false;
  TREE_PURPOSE(output) =
      build_tree_list(TREE_PURPOSE(TREE_PURPOSE(output)), string_of(constraint.erase(mark, 1)));
  return true;
}

static bool change_outputs(gasm *assembly) {
  for (unsigned i = 0; i < gimple_asm_noutputs(assembly); i++) {
    tree output = gimple_asm_output_op(assembly, i);
    if (drop_early_clobber(output))
      return true;
    tree previous = i ? gimple_asm_output_op(assembly, i - 1) : NULL_TREE;
    if (previous &&
        types_compatible_p(TREE_TYPE(TREE_VALUE(previous)), TREE_TYPE(TREE_VALUE(output))) &&
        sites_is_chosen()) {
      std::swap(TREE_VALUE(previous), TREE_VALUE(output));
      return true;
    }
  }
  return false;
}

/* The flags are clobbered anyway on x86, so "cc" stands for no clobber. */
static bool drop_clobber(gasm *assembly) {
  for (unsigned i = 0; i < gimple_asm_nclobbers(assembly); i++)
    if (strcmp(TREE_STRING_POINTER(TREE_VALUE(gimple_asm_clobber_op(assembly, i))), "cc") != 0 &&
        sites_is_chosen()) {
      gimple_asm_set_clobber_op(assembly, i, build_tree_list(NULL_TREE, string_of("cc")));
      return true;
    }
  return false;
}

bool change_asm(gimple *statement) {
  gasm *assembly = dyn_cast<gasm *>(statement);
  if (!assembly)
    return false;
  if (gimple_asm_volatile_p(assembly) && gimple_asm_noutputs(assembly) && sites_is_chosen()) {
    gimple_asm_set_volatile(assembly, false);
    return true;
  }
  std::vector<tree *> inputs;
  for (unsigned i = 0; i < gimple_asm_ninputs(assembly); i++)
    inputs.push_back(&TREE_VALUE(gimple_asm_input_op(assembly, i)));
  return operands_change(assembly, inputs) || change_outputs(assembly) || drop_clobber(assembly);
}
