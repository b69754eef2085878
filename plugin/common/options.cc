#include "plugin/common/options.h"

extern "C" {
#include "checker/run/cache.h"
#include "checker/run/client.h"

#include "limits/limits.h"
}

static std::vector<Text> split(const char *list) {
  std::vector<Text> items;
  for (const char *end = list; end; list = end + 1) {
    end = strchr(list, ',');
    items.push_back(end ? Text(list, end) : list);
  }
  return items;
}

static bool check_known(const char *what, const Text &word, const std::vector<Text> &known) {
  const Text *nearest = NULL;
  edit_distance_t least = MAX_EDIT_DISTANCE;
  for (const Text &other : known) {
    edit_distance_t distance = get_edit_distance(word.c_str(), other.c_str());
    if (other == word)
      return true;
    if (distance < least) {
      least = distance;
      nearest = &other;
    }
  }
  error("equivcheck: unknown %s %qs; did you mean %qs?", what, word.c_str(),
        nearest ? nearest->c_str() : "");
  return false;
}

static bool read_verdicts(Options *options, const char *value) {
  std::vector<Text> names(VERDICT_COUNT);
  for (int verdict = 0; verdict < VERDICT_COUNT; verdict++)
    names[verdict] = verdict_name((Verdict)verdict);
  for (const Text &name : split(value)) {
    if (!check_known("verdict", name, names))
      return false;
    options->fail_on[verdict_named(name.c_str())] = true;
  }
  return true;
}

static bool read_count(const char *key, const char *value, int most, unsigned *count) {
  char *end = NULL;
  long number = strtol(value, &end, 10);
  *count = (unsigned)number;
  if (ISDIGIT(*value) && !*end && number >= 1 && number <= most)
    return true;
  error("equivcheck: %qs must be a whole number from 1 to %d, not %qs", key, most, value);
  return false;
}

static bool read_size(const char *value, uint64_t *size) {
  *size = cache_read_size(value);
  if (!*size)
    error("equivcheck: %<cache-size%> takes %s, not %qs", CACHE_SIZE_SYNTAX, value);
  return *size != 0;
}

static bool read_argument(Options *options, const Text &key, const char *value) {
  std::map<Text, std::vector<Text> *> lists = {
      {"passes", &options->passes}, {"skip", &options->skip}, {"functions", &options->functions}};
  std::map<Text, Text *> folders = {
      {"report", &options->report},       {"export", &options->export_folder},
      {"semantics", &options->semantics}, {"capture", &options->capture},
      {"cache", &options->cache},         {"compare", &options->compare},
      {"conform", &options->conform}};
  if (key != "compare" && key != "conform" &&
      !check_known("argument", key,
                   {"passes", "skip", "functions", "report", "summary", "fail-on", "export",
                    "semantics", "effort", "stack", "capture", "cache", "cache-size", "budget"}))
    return false;
  if (key == "summary" ? value != NULL : !value || !*value) {
    error(key == "summary" ? "equivcheck: %qs takes no value" : "equivcheck: %qs needs a value",
          key.c_str());
    return false;
  }
  if (key == "fail-on")
    return read_verdicts(options, value);
  if (key == "effort")
    return read_count("effort", value, MAX_EFFORT, &options->effort);
  if (key == "budget")
    return read_count("budget", value, MAX_BUDGET, &options->budget);
  if (key == "cache-size")
    return read_size(value, &options->cache_size);
  if (key == "stack")
    return read_count("stack", value, MAX_STACK_ARGUMENT, &options->stack);
  if (lists.count(key))
    for (const Text &item : split(value))
      lists[key]->push_back(item);
  else if (folders.count(key))
    *folders[key] = value;
  else
    options->summary = true;
  return true;
}

bool options_read(Options *options, const plugin_name_args *plugin) {
  bool valid = true;
  options->effort = 1;
  for (int i = 0; i < plugin->argc; i++)
    valid &= read_argument(options, plugin->argv[i].key, plugin->argv[i].value);
  return valid;
}

bool options_may_fail(const Options &options) {
  return std::count(options.fail_on, options.fail_on + VERDICT_COUNT, true) > 0;
}

/* The digits that the pass's dump file has after its name. */
static const char *instance_suffix(const opt_pass *pass) {
  const dump_file_info *dump = pass->static_pass_number > 0 && *pass->name != '*'
                                   ? g->get_dumps()->get_dump_file_info(pass->static_pass_number)
                                   : NULL;
  const char *name = dump && dump->swtch ? strchr(dump->swtch, '-') : NULL;
  size_t length = strlen(pass->name);
  return name && strncmp(name + 1, pass->name, length) == 0 ? name + 1 + length : "";
}

int options_pass_instance(const opt_pass *pass) {
  return std::max((int)strtol(instance_suffix(pass), NULL, 10), 1);
}

/* GCC reads -fdisable before plugins add their passes. The virtual table of one of its own lies
   below its variables, and a plugin is loaded above them. */
static bool is_from_plugin(const opt_pass *pass) {
  return *(const uintptr_t *)pass > (uintptr_t)&g;
}

Text options_disabling_flag(const opt_pass *pass) {
  if (pass->static_pass_number <= 0 || *pass->name == '*' || is_from_plugin(pass))
    return "";
  return Text(pass->type == GIMPLE_PASS ? "-fdisable-tree-" : "-fdisable-ipa-") + pass->name +
         instance_suffix(pass);
}

static std::vector<Text> names_of(const opt_pass *pass) {
  Text instance = pass->name + std::to_string(options_pass_instance(pass));
  return {pass->name, instance, Text("tree-") + pass->name + instance_suffix(pass)};
}

static void collect_passes(const opt_pass *pass, std::vector<const opt_pass *> *passes) {
  for (; pass; pass = pass->next) {
    if (pass->name && pass->type != RTL_PASS)
      passes->push_back(pass);
    collect_passes(pass->sub, passes);
  }
}

static std::vector<const opt_pass *> all_passes() {
  const gcc::pass_manager *manager = g->get_passes();
  std::vector<const opt_pass *> passes;
  for (const opt_pass *list :
       {manager->all_lowering_passes, manager->all_small_ipa_passes,
        manager->all_regular_ipa_passes, manager->all_late_ipa_passes, manager->all_passes})
    collect_passes(list, &passes);
  return passes;
}

const Text &options_disabling_flags(const opt_pass *pass) {
  static std::map<Text, Text> by_name;
  if (by_name.empty())
    for (const opt_pass *other : all_passes()) {
      Text &flags = by_name[other->name];
      flags += (flags.empty() ? "" : " ") + options_disabling_flag(other);
    }
  return by_name[pass->name];
}

bool options_check_passes(const Options &options) {
  if (options.passes.empty() && options.skip.empty())
    return true;
  std::vector<Text> names;
  for (const opt_pass *pass : all_passes())
    for (const Text &name : names_of(pass))
      names.push_back(name);
  bool valid = true;
  for (const std::vector<Text> &list : {options.passes, options.skip})
    for (const Text &name : list)
      valid &= check_known("pass", name, names);
  return valid;
}

static bool names_pass(const std::vector<Text> &list, const opt_pass *pass) {
  if (list.empty())
    return false;
  std::vector<Text> names = names_of(pass);
  return std::find_first_of(list.begin(), list.end(), names.begin(), names.end()) != list.end();
}

bool options_select_pass(const Options &options, const opt_pass *pass) {
  return pass->name && (options.passes.empty() || names_pass(options.passes, pass)) &&
         !names_pass(options.skip, pass);
}

const Text &options_qualified_name(tree function) {
  static std::map<unsigned, Text> names;
  auto entry = names.emplace(DECL_UID(function), "");
  if (entry.second && lang_GNU_CXX() && DECL_NAME(function)) {
    const char *own = IDENTIFIER_POINTER(DECL_NAME(function));
    const char *suffix = strchr(own, '.');
    Text name =
        lang_hooks.decl_printable_name(DECL_ORIGIN(function), 1) + Text(suffix ? suffix : "");
    entry.first->second = name == own ? "" : name;
  }
  return entry.first->second;
}

static bool is_named(const Text &name, const Text &wanted) {
  return name == wanted || name.compare(0, wanted.size() + 1, wanted + ".") == 0;
}

/* A clone's name is that of its origin, a dot, and more. */
bool options_select_function(const Options &options, tree function) {
  Text name = DECL_NAME(function) ? IDENTIFIER_POINTER(DECL_NAME(function)) : "";
  bool is_selected = options.functions.empty();
  for (const Text &wanted : options.functions)
    if (is_named(name, wanted) ||
        (!wanted.empty() && is_named(options_qualified_name(function), wanted))) {
      options.matched.insert(wanted);
      is_selected = true;
    }
  return is_selected;
}
