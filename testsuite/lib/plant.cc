/* A GCC plugin for tests. It adds a pass, `plant`, that changes a function on purpose.

   after=PASS, instance=N   where the pass goes; after `ssa` by default
   seed=N                   plant one random fault in a plain statement, and say which on standard
   output function=NAME            plant it in this function With no seed, the pass makes the macro
   AFTER of after.h true.

   These put the pass at each of `places` instead. A FAULT is KIND.PLACE.SITE, with numbers from 0.
   survey                   print "KIND.PLACE COUNT" for the sites that the unit has
   fault=FAULT              plant this one, and say which on standard output
   faults=FAULT,...         plant each in a copy of the compiler, which writes FAULT.s beside the
   output */
#include "testsuite/lib/plant/plant.h"

#include "plugin-version.h"

__attribute__((visibility("default"))) int plugin_is_GPL_compatible;

enum { AFTER_MARK = 0x5eed };

struct Place {
  const char *pass;
  int instance;
};

static Place places[PLACES] = {{"ssa", 1}, {"dse", 1}, {"forwprop", 2}, {"forwprop", 4}};
static bool is_seeded, has_sites;

static unsigned switch_to_after(function *fn) {
  for (gimple *statement : sites_statements(fn))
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
  unsigned place;
  bool is_chosen;
  PlantPass(unsigned where, bool chosen)
      : gimple_opt_pass(plant_data, g), place(where), is_chosen(chosen) {}
  opt_pass *clone() override {
    return new PlantPass(place, --places[place].instance == 0);
  }
  bool gate(function * /*fn*/) override {
    return is_chosen && (!has_sites || sites_are_wanted(place));
  }
  unsigned execute(function *fn) override {
    if (has_sites)
      return sites_visit(fn, place);
    return is_seeded ? sites_plant_seeded(fn) : switch_to_after(fn);
  }
};

static void print_survey(void * /*event*/, void * /*data*/) {
  sites_print_survey();
}

__attribute__((visibility("default"))) int plugin_init(plugin_name_args *plugin,
                                                       plugin_gcc_version *version) {
  if (!plugin_default_version_check(version, &gcc_version))
    return 1;
  const char *chosen_function = NULL;
  uint64_t seed = 0;
  for (int i = 0; i < plugin->argc; i++) {
    std::string key = plugin->argv[i].key;
    const char *value = plugin->argv[i].value ? plugin->argv[i].value : "";
    is_seeded |= key == "seed";
    has_sites |= key == "survey" || key == "fault" || key == "faults";
    if (key == "after")
      places[0].pass = value;
    else if (key == "instance")
      places[0].instance = (int)strtol(value, NULL, 10);
    else if (key == "function")
      chosen_function = value;
    else if (key == "seed")
      seed = strtoull(value, NULL, 10);
    else if (key == "survey")
      register_callback(plugin->base_name, PLUGIN_FINISH_UNIT, print_survey, NULL);
    else if ((key == "fault" || key == "faults") && !sites_want(value, key == "faults"))
      return 1;
  }
  sites_seed(seed, chosen_function);
  for (unsigned place = 0; place < (has_sites ? PLACES : 1); place++) {
    register_pass_info position = {new PlantPass(place, true), places[place].pass,
                                   places[place].instance == 1, PASS_POS_INSERT_AFTER};
    register_callback(plugin->base_name, PLUGIN_PASS_MANAGER_SETUP, NULL, &position);
  }
  return 0;
}
