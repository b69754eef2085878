/* A plugin for tests: turns each call of a function named emit_CODE_N, emit_IFN_NAME_N or
   emit_BUILT_IN_NAME_N into that tree code, internal function or builtin. C and -fgimple have no
   way to write many of them, or fold them at once. */
#include "plugin/common/gcc.h"

#include "plugin-version.h"

__attribute__((visibility("default"))) int plugin_is_GPL_compatible;

/* As GCC's source spells them, which is not always as it prints them. */
static const char *const tree_code_names[] = {
#define DEFTREECODE(symbol, name, kind, length) #symbol,
#include "tree.def"
#undef DEFTREECODE
};

/* NULL if this GCC has no operation of that name. */
static gimple *operation_named(const std::string &name, const gcall *call) {
  auto_vec<tree> args;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    args.safe_push(gimple_call_arg(call, i));
  for (int code = 0; code < IFN_LAST; code++)
    if (name == std::string("IFN_") + internal_fn_name((internal_fn)code)) {
      gcall *internal = gimple_build_call_internal_vec((internal_fn)code, args);
      gimple_call_set_lhs(internal, gimple_call_lhs(call));
      return internal;
    }
  for (int code = BUILT_IN_NONE + 1; code < BUILT_IN_COMPLEX_MUL_MIN; code++)
    if (name == built_in_names[code] && builtin_decl_explicit_p((built_in_function)code)) {
      gcall *builtin = gimple_build_call_vec(builtin_decl_explicit((built_in_function)code), args);
      gimple_call_set_lhs(builtin, gimple_call_lhs(call));
      return builtin;
    }
  args.safe_grow_cleared(3);
  for (size_t code = 0; code < ARRAY_SIZE(tree_code_names); code++)
    if (name == tree_code_names[code])
      return gimple_build_assign(gimple_call_lhs(call), (tree_code)code, args[0], args[1], args[2]);
  return NULL;
}

/* The front end passes a narrow integer as an int, so a narrow operand comes by its address. */
static void load_operands(gimple_stmt_iterator *at, gcall *call) {
  for (unsigned i = 0; i < gimple_call_num_args(call); i++) {
    tree pointer = gimple_call_arg(call, i);
    if (TREE_CODE(pointer) != ADDR_EXPR)
      continue;
    tree value = create_tmp_reg(TYPE_MAIN_VARIANT(TREE_TYPE(TREE_OPERAND(pointer, 0))));
    gsi_insert_before(at, gimple_build_assign(value, TREE_OPERAND(pointer, 0)), GSI_SAME_STMT);
    gimple_call_set_arg(call, i, value);
  }
}

static const pass_data emit_data = {GIMPLE_PASS, "emit", OPTGROUP_NONE, TV_NONE, PROP_cfg, 0, 0,
                                    0,           0};

struct EmitPass : gimple_opt_pass {
  EmitPass() : gimple_opt_pass(emit_data, g) {}
  unsigned execute(function *fn) override {
    basic_block block = NULL;
    FOR_EACH_BB_FN (block, fn)
      for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at)) {
        gcall *call = dyn_cast<gcall *>(gsi_stmt(at));
        tree callee = call && gimple_call_lhs(call) ? gimple_call_fndecl(call) : NULL_TREE;
        std::string name = callee ? IDENTIFIER_POINTER(DECL_NAME(callee)) : "";
        if (name.compare(0, strlen("emit_"), "emit_") != 0)
          continue;
        load_operands(&at, call);
        name = name.substr(strlen("emit_"), name.rfind('_') - strlen("emit_"));
        if (gimple *operation = operation_named(name, call))
          gsi_replace(&at, operation, false);
        else
          error_at(gimple_location(call), "there is no operation %qs", name.c_str());
      }
    return 0;
  }
};

__attribute__((visibility("default"))) int plugin_init(plugin_name_args *plugin,
                                                       plugin_gcc_version *version) {
  if (!plugin_default_version_check(version, &gcc_version))
    return 1;
  register_pass_info position = {new EmitPass(), "cfg", 1, PASS_POS_INSERT_AFTER};
  register_callback(plugin->base_name, PLUGIN_PASS_MANAGER_SETUP, NULL, &position);
  return 0;
}
