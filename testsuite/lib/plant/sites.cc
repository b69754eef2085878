/* Chooses where a fault goes: by a seed, or by the number of its site. */
#include "testsuite/lib/plant/plant.h"

static const struct {
  const char *name;
  bool (*plant)(gimple *);
} kinds[] = {{"operator", change_operator},
             {"constant", change_constant},
             {"comparison", change_comparison},
             {"drop", drop_effect},
             {"delay", delay_effect},
             {"phi", change_phi},
             {"argument", change_argument},
             {"argument-type", change_argument_type},
             {"builtin", change_builtin},
             {"exception", change_exception_edge},
             {"asm", change_asm},
             {"initializer", change_initializer},
             {"call-attribute", add_call_attribute},
             {"callee-attribute", add_callee_attribute},
             {"hoist", hoist_load}};

/* A seed chooses among the first kinds. */
enum { SEEDED_KINDS = 6 };

struct Sites {
  unsigned count;
  std::set<unsigned> wanted;
};

static Sites all_sites[PLACES][ARRAY_SIZE(kinds)];
static Sites *current_sites; /* NULL under a seed. */
static std::string current_prefix;
static bool has_planted, has_list, makes_copies;
static uint64_t random_state;
static int skipped_functions;
static const char *chosen_function;

unsigned sites_pick(unsigned count) {
  random_state = random_state * 6364136223846793005U + 1442695040888963407U;
  return (random_state >> 33) % count;
}

void sites_seed(uint64_t seed, const char *function_or_null) {
  random_state = seed;
  chosen_function = function_or_null;
  skipped_functions = (int)sites_pick(3);
}

static std::string prefix_of(unsigned kind, unsigned place) {
  return kinds[kind].name + ("." + std::to_string(place));
}

static bool want(const std::string &fault) {
  size_t dot = fault.rfind('.');
  for (unsigned place = 0; place < PLACES; place++)
    for (unsigned kind = 0; kind < ARRAY_SIZE(kinds); kind++)
      if (fault.substr(0, dot) == prefix_of(kind, place)) {
        all_sites[place][kind].wanted.insert(strtoul(&fault[dot + 1], NULL, 10));
        return true;
      }
  return false;
}

bool sites_want(const char *list, bool in_copies) {
  has_list = true;
  makes_copies = in_copies;
  for (;; list++) {
    size_t length = strcspn(list, ",");
    if (!want(std::string(list, length)))
      return false;
    list += length;
    if (!*list)
      return true;
  }
}

bool sites_are_wanted(unsigned place) {
  bool is_wanted = !has_list;
  for (const Sites &sites : all_sites[place])
    is_wanted |= sites.wanted.lower_bound(sites.count) != sites.wanted.end();
  return is_wanted && !has_planted;
}

/* Makes the compiler's output go on in another file, which starts with what has been written. */
static bool continue_in(const std::string &path) {
  FILE *written = fopen(asm_file_name, "r");
  if (!written || !freopen(path.c_str(), "w", asm_out_file))
    return false;
  for (int byte = getc(written); byte != EOF; byte = getc(written))
    putc(byte, asm_out_file);
  return fclose(written) == 0;
}

/* True in a copy of the compiler, which has the work so far for free. One that fails leaves no
 * file. */
static bool fork_for(const std::string &fault) {
  std::string path = std::string(asm_file_name, lbasename(asm_file_name)) + fault + ".s";
  fflush(NULL);
  pid_t copy = fork();
  if (copy == 0) {
    if (!continue_in(path))
      _exit(1);
    return true;
  }
  int status = 1;
  if (copy < 0 || waitpid(copy, &status, 0) < 0 || status != 0)
    unlink(path.c_str());
  return false;
}

bool sites_is_chosen() {
  if (!current_sites)
    return true;
  unsigned site = current_sites->count++;
  random_state = site;
  return current_sites->wanted.count(site) &&
         (!makes_copies || fork_for(current_prefix + "." + std::to_string(site)));
}

std::vector<gimple *> sites_statements(function *fn) {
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

static unsigned announce(function *fn, unsigned kind) {
  has_planted = true;
  printf("planted %s in %s\n", kinds[kind].name, function_name(fn));
  mark_virtual_operands_for_renaming(fn);
  return TODO_update_ssa_only_virtuals;
}

unsigned sites_plant_seeded(function *fn) {
  std::vector<gimple *> statements = sites_statements(fn);
  bool is_skipped =
      chosen_function ? strcmp(function_name(fn), chosen_function) != 0 : skipped_functions-- > 0;
  if (has_planted || statements.empty() || is_skipped)
    return 0;
  for (int tries = 0; tries < 2 * SEEDED_KINDS; tries++) {
    unsigned kind = sites_pick(SEEDED_KINDS);
    size_t first = sites_pick(statements.size());
    for (size_t i = 0; i < statements.size(); i++)
      if (kinds[kind].plant(statements[(first + i) % statements.size()]))
        return announce(fn, kind);
  }
  return 0;
}

static unsigned visit_kind(function *fn, const std::vector<gimple *> &statements, unsigned kind) {
  for (gimple *statement : statements)
    if (!is_gimple_debug(statement) && kinds[kind].plant(statement)) {
      bool cuts_edges = kinds[kind].plant == change_exception_edge ||
                        kinds[kind].plant == add_call_attribute ||
                        kinds[kind].plant == add_callee_attribute;
      if (gimple_bb(statement) && gimple_code(statement) != GIMPLE_PHI)
        update_stmt(statement);
      if (symtab->state < IPA_SSA_AFTER_INLINING)
        cgraph_edge::rebuild_edges();
      return announce(fn, kind) | (cuts_edges ? TODO_cleanup_cfg : 0);
    }
  return 0;
}

unsigned sites_visit(function *fn, unsigned place) {
  std::vector<gimple *> statements = sites_statements(fn);
  bool had_dominators = dom_info_available_p(CDI_DOMINATORS);
  calculate_dominance_info(CDI_DOMINATORS);
  unsigned todo = 0;
  for (unsigned kind = 0; kind < ARRAY_SIZE(kinds) && !todo; kind++) {
    current_sites = &all_sites[place][kind];
    current_prefix = prefix_of(kind, place);
    if (!has_list || !current_sites->wanted.empty())
      todo = visit_kind(fn, statements, kind);
  }
  if (!had_dominators || todo)
    free_dominance_info(CDI_DOMINATORS);
  return todo;
}

void sites_print_survey() {
  for (unsigned kind = 0; kind < ARRAY_SIZE(kinds); kind++)
    for (unsigned place = 0; place < PLACES; place++)
      if (all_sites[place][kind].count)
        printf("%s %u\n", prefix_of(kind, place).c_str(), all_sites[place][kind].count);
}
