/* A GCC plugin for tests. It adds a pass, `plant`, that changes a function on purpose.

   after=PASS, instance=N   where the pass goes; after `ssa` by default
   seed=N                   plant one random fault in the unit, and say which on standard output
   function=NAME            plant it in this function
   With no seed, the pass makes the macro AFTER of after.h true. */
#include "plugin/gcc.h"

#include "plugin-version.h"

__attribute__((visibility("default"))) int plugin_is_GPL_compatible;

enum { AFTER_MARK = 0x5eed };

static bool is_seeded, has_planted;
static uint64_t random_state;
static int skipped_functions, chosen_instance = 1;
static const char *chosen_function;

static unsigned pick(unsigned count) {
  random_state = random_state * 6364136223846793005U + 1442695040888963407U;
  return (random_state >> 33) % count;
}

static tree nudged(tree constant) {
  return wide_int_to_tree(TREE_TYPE(constant), wi::to_wide(constant) + (pick(2) ? 1 : -1));
}

static bool change_operator(gimple *statement) {
  static const tree_code swaps[][2] = {{PLUS_EXPR, MINUS_EXPR},
                                       {MINUS_EXPR, PLUS_EXPR},
                                       {MULT_EXPR, PLUS_EXPR},
                                       {BIT_AND_EXPR, BIT_IOR_EXPR},
                                       {BIT_IOR_EXPR, BIT_XOR_EXPR},
                                       {BIT_XOR_EXPR, BIT_AND_EXPR},
                                       {LSHIFT_EXPR, RSHIFT_EXPR},
                                       {RSHIFT_EXPR, LSHIFT_EXPR},
                                       {MIN_EXPR, MAX_EXPR},
                                       {MAX_EXPR, MIN_EXPR},
                                       {TRUNC_DIV_EXPR, TRUNC_MOD_EXPR},
                                       {EQ_EXPR, NE_EXPR},
                                       {TRUNC_MOD_EXPR, TRUNC_DIV_EXPR},
                                       {NE_EXPR, EQ_EXPR},
                                       {LT_EXPR, GE_EXPR},
                                       {GT_EXPR, LE_EXPR}};
  for (const auto &swap : swaps)
    if (is_gimple_assign(statement) && gimple_assign_rhs_code(statement) == swap[0] &&
        INTEGRAL_TYPE_P(TREE_TYPE(gimple_assign_lhs(statement)))) {
      gimple_assign_set_rhs_code(statement, swap[1]);
      return true;
    }
  return false;
}

static bool change_constant(gimple *statement) {
  if (!is_gimple_assign(statement) && !is_gimple_call(statement) &&
      gimple_code(statement) != GIMPLE_COND)
    return false;
  if (is_gimple_call(statement) &&
      (gimple_call_internal_p(statement) || gimple_call_builtin_p(statement)))
    return false;
  for (unsigned i = gimple_num_ops(statement); i-- > 1;) {
    tree operand = gimple_op(statement, i);
    if (operand && TREE_CODE(operand) == INTEGER_CST && INTEGRAL_TYPE_P(TREE_TYPE(operand)) &&
        !(is_gimple_assign(statement) && gimple_assign_rhs_code(statement) == BIT_INSERT_EXPR)) {
      gimple_set_op(statement, i, nudged(operand));
      return true;
    }
  }
  return false;
}

static bool change_comparison(gimple *statement) {
  gcond *test = dyn_cast<gcond *>(statement);
  if (!test || FLOAT_TYPE_P(TREE_TYPE(gimple_cond_lhs(test))))
    return false;
  tree_code code = gimple_cond_code(test);
  tree_code near = code == LT_EXPR   ? LE_EXPR
                   : code == LE_EXPR ? LT_EXPR
                   : code == GT_EXPR ? GE_EXPR
                   : code == GE_EXPR ? GT_EXPR
                                     : invert_tree_comparison(code, false);
  gimple_cond_set_code(test, near);
  return true;
}

static bool has_only_effects(gimple *statement) {
  tree target = gimple_get_lhs(statement);
  return gimple_vdef(statement) && !gimple_clobber_p(statement) && !stmt_ends_bb_p(statement) &&
         gimple_code(statement) != GIMPLE_ASM && (!target || TREE_CODE(target) != SSA_NAME);
}

static bool drop(gimple *statement) {
  if (!has_only_effects(statement))
    return false;
  gimple_stmt_iterator at = gsi_for_stmt(statement);
  unlink_stmt_vdef(statement);
  gsi_remove(&at, true);
  release_defs(statement);
  return true;
}

/* Moves a store or a call down past the next statement that uses memory. */
static bool delay(gimple *statement) {
  if (!has_only_effects(statement))
    return false;
  gimple_stmt_iterator at = gsi_for_stmt(statement);
  gimple_stmt_iterator next = at;
  do
    gsi_next(&next);
  while (!gsi_end_p(next) && !gimple_vuse(gsi_stmt(next)));
  if (gsi_end_p(next) || stmt_ends_bb_p(gsi_stmt(next)))
    return false;
  gsi_move_after(&at, &next);
  return true;
}

static bool change_phi(gimple *statement) {
  gphi *phi = dyn_cast<gphi *>(statement);
  if (!phi || !INTEGRAL_TYPE_P(TREE_TYPE(gimple_phi_result(phi))) ||
      SSA_NAME_OCCURS_IN_ABNORMAL_PHI(gimple_phi_result(phi)))
    return false;
  unsigned index = pick(gimple_phi_num_args(phi));
  tree arg = gimple_phi_arg_def(phi, index);
  SET_PHI_ARG_DEF(phi, index,
                  TREE_CODE(arg) == INTEGER_CST ? nudged(arg) : build_zero_cst(TREE_TYPE(arg)));
  return true;
}

static const struct {
  const char *name;
  bool (*plant)(gimple *);
} faults[] = {{"operator", change_operator},
              {"constant", change_constant},
              {"comparison", change_comparison},
              {"drop", drop},
              {"delay", delay},
              {"phi", change_phi}};

static std::vector<gimple *> statements_of(function *fn) {
  std::vector<gimple *> statements;
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, fn) {
    for (gphi_iterator at = gsi_start_phis(block); !gsi_end_p(at); gsi_next(&at))
      statements.push_back(at.phi());
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
      statements.push_back(gsi_stmt(at));
  }
  return statements;
}

static unsigned plant_fault(function *fn) {
  std::vector<gimple *> statements = statements_of(fn);
  bool is_skipped =
      chosen_function ? strcmp(function_name(fn), chosen_function) != 0 : skipped_functions-- > 0;
  if (has_planted || statements.empty() || is_skipped)
    return 0;
  for (int kinds = 0; kinds < 12; kinds++) {
    const auto &fault = faults[pick(ARRAY_SIZE(faults))];
    size_t first = pick(statements.size());
    for (size_t i = 0; i < statements.size(); i++)
      if (fault.plant(statements[(first + i) % statements.size()])) {
        has_planted = true;
        printf("planted %s in %s\n", fault.name, function_name(fn));
        mark_virtual_operands_for_renaming(fn);
        return TODO_update_ssa_only_virtuals;
      }
  }
  return 0;
}

static unsigned switch_to_after(function *fn) {
  for (gimple *statement : statements_of(fn))
    if (gimple_assign_single_p(statement) && tree_fits_shwi_p(gimple_assign_rhs1(statement)) &&
        tree_to_shwi(gimple_assign_rhs1(statement)) == AFTER_MARK)
      gimple_assign_set_rhs1(statement, integer_zero_node);
  return 0;
}

static const pass_data plant_data = {GIMPLE_PASS, "plant", OPTGROUP_NONE, TV_NONE, PROP_ssa, 0, 0,
                                     0,           0};

/* GCC lets a plugin name only a first instance, or all. So there is a copy after each, and one
 * runs. */
struct PlantPass : gimple_opt_pass {
  bool is_chosen;
  explicit PlantPass(bool chosen) : gimple_opt_pass(plant_data, g), is_chosen(chosen) {}
  opt_pass *clone() override {
    return new PlantPass(--chosen_instance == 0);
  }
  bool gate(function * /*fn*/) override {
    return is_chosen;
  }
  unsigned execute(function *fn) override {
    return is_seeded ? plant_fault(fn) : switch_to_after(fn);
  }
};

__attribute__((visibility("default"))) int plugin_init(plugin_name_args *plugin,
                                                       plugin_gcc_version *version) {
  if (!plugin_default_version_check(version, &gcc_version))
    return 1;
  register_pass_info position = {new PlantPass(true), "ssa", 1, PASS_POS_INSERT_AFTER};
  for (int i = 0; i < plugin->argc; i++) {
    const plugin_argument &argument = plugin->argv[i];
    if (strcmp(argument.key, "after") == 0)
      position.reference_pass_name = argument.value;
    else if (strcmp(argument.key, "instance") == 0)
      chosen_instance = (int)strtol(argument.value, NULL, 10);
    else if (strcmp(argument.key, "function") == 0)
      chosen_function = argument.value;
    else if ((is_seeded = strcmp(argument.key, "seed") == 0))
      random_state = strtoull(argument.value, NULL, 10);
  }
  position.ref_pass_instance_number = chosen_instance == 1;
  skipped_functions = (int)pick(3);
  register_callback(plugin->base_name, PLUGIN_PASS_MANAGER_SETUP, NULL, &position);
  return 0;
}
