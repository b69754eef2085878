/* __attribute__((equivcheck_max_depth(K))). It is judged once all functions have their final code.
 */
#include "plugin/depth/routines.h"
#include "plugin/depth/stack.h"

#include "plugin/gimple/lower.h"

extern "C" {
#include "checker/support/json.h"

#include "limits/limits.h"
}

static const char attribute_name[] = "equivcheck_max_depth";

/* A function that has the attribute. */
struct Bound {
  Text name;
  location_t location;
  unsigned limit;
};

/* One copy of its code. If it was inlined, that is a part of another routine. */
struct Claim {
  unsigned provenance;
  Routine routine;
  bool is_inlined;
};

static std::map<unsigned, Bound> bounds; /* By the DECL_UID of the function as it was written. */
static std::vector<Claim> claims;
static std::vector<Call> earlier_calls; /* Of the current function, before equal code is merged. */

/* The C++ front end folds an argument, unless it is a bare name. */
static tree folded(tree value) {
  if (value != error_mark_node)
    value = tree_strip_nop_conversions(tree_strip_any_location_wrapper(value));
  bool is_constant =
      TREE_CODE(value) == CONST_DECL ||
      (lang_GNU_CXX() && VAR_P(value) && TREE_READONLY(value) && !TREE_THIS_VOLATILE(value));
  return is_constant && DECL_INITIAL(value) ? DECL_INITIAL(value) : value;
}

static tree on_attribute(tree *subject, tree, tree args, int, bool *is_dropped) {
  tree limit = folded(TREE_VALUE(args));
  *is_dropped = true;
  if (limit == error_mark_node)
    return NULL_TREE;
  location_t location = DECL_SOURCE_LOCATION(*subject);
  if (TREE_CODE(*subject) != FUNCTION_DECL)
    error_at(location, "equivcheck: %qs applies only to functions", attribute_name);
  else if (TREE_CODE(limit) != INTEGER_CST || !INTEGRAL_TYPE_P(TREE_TYPE(limit)))
    error_at(location, "equivcheck: the argument of %qs is not an integer constant",
             attribute_name);
  else if (tree_int_cst_sgn(limit) < 1)
    error_at(location,
             "equivcheck: the argument of %qs is below 1, and a function holds a frame "
             "of its own",
             attribute_name);
  else
    *is_dropped = false;
  if (!*is_dropped)
    TREE_VALUE(args) = limit;
  return NULL_TREE;
}

static void on_attributes(void *, void *) {
  static const attribute_spec attribute = {attribute_name, 1,   1, true, false, false, false,
                                           on_attribute,   NULL};
  register_attribute(&attribute);
}

/* The least that the function's attributes give, or 0. */
static unsigned limit_of(tree function) {
  unsigned least = 0;
  for (tree found = lookup_attribute(attribute_name, DECL_ATTRIBUTES(function)); found;
       found = lookup_attribute(attribute_name, TREE_CHAIN(found))) {
    tree value = TREE_VALUE(TREE_VALUE(found));
    if (TREE_CODE(value) != INTEGER_CST)
      continue;
    unsigned limit = wi::umin(wi::to_widest(value), +MAX_DEPTH_ATTRIBUTE).to_uhwi();
    least = least && least < limit ? least : limit;
  }
  return least;
}

static void on_definitions(void *, void *data) {
  cgraph_node *node = NULL;
  FOR_EACH_DEFINED_FUNCTION(node) {
    /* An alias is a name for the code of another function. */
    tree code = node->alias && node->analyzed ? node->ultimate_alias_target()->decl : node->decl;
    Bound bound = {routines_target(node->decl).name, DECL_SOURCE_LOCATION(node->decl),
                   limit_of(node->decl)};
    if (!bound.limit)
      continue;
    Bound &known = bounds.insert({DECL_UID(DECL_ORIGIN(code)), bound}).first->second;
    known = bound.limit < known.limit ? bound : known;
    if (flag_generate_lto || node->ifunc_resolver)
      ((std::vector<Message> *)data)
          ->push_back({bound.location,
                       "cannot prove the " + Text(attribute_name) + " of '" + bound.name + "', " +
                           (flag_generate_lto
                                ? "since -flto leaves its final code to the linker; compile this "
                                  "file with -fno-lto"
                                : "since its code is chosen when the program is loaded"),
                       {}});
  }
}

bool max_depth_is_used() {
  return !bounds.empty() && !flag_generate_lto;
}

void max_depth_note_calls(function *fn) {
  earlier_calls = routines_calls(fn);
}

static bool is_part_of(const Call &call, unsigned provenance) {
  return std::count(call.hosts.begin(), call.hosts.end(), provenance) > 0;
}

static int count_like(const std::vector<Call> &calls, const Call &like, unsigned provenance) {
  int count = 0;
  for (const Call &call : calls)
    count += call.spelling == like.spelling && is_part_of(call, provenance);
  return count;
}

/* An inlined function has no frame of its own, and all frames that its calls take count. A call
   that was merged with an equal one lives on in that one. */
static Routine part_of(const Routine &host, unsigned provenance) {
  Routine part = {0, host.name, {}, {}};
  for (Call call : host.calls)
    if (is_part_of(call, provenance) ||
        count_like(host.calls, call, provenance) < count_like(earlier_calls, call, provenance)) {
      call.why = call.is_tail ? "" : call.why;
      call.is_tail = false;
      part.calls.push_back(call);
    }
  if (!part.calls.empty())
    part.snapshot = host.snapshot;
  return part;
}

void max_depth_claim(function *fn, const Routine &routine) {
  const cgraph_node *node = cgraph_node::get(fn->decl);
  for (const auto &entry : bounds) {
    /* What was split off a function is reached through the rest of it. */
    bool is_whole = entry.first == DECL_UID(DECL_ORIGIN(fn->decl)) && !(node && node->split_part);
    Claim claim = {entry.first, is_whole ? routine : part_of(routine, entry.first), !is_whole};
    if (!claim.routine.calls.empty())
      claims.push_back(claim);
  }
  earlier_calls.clear();
}

static bool has_part(function *fn, unsigned provenance) {
  if (snapshot_is_possible(fn))
    for (const Call &call : routines_calls(fn))
      if (is_part_of(call, provenance))
        return true;
  return false;
}

/* A caller that GCC replaces by an equal function loses its record of what was inlined into it.
   Such a part is judged as it was until then. */
void max_depth_follow_merges(bool is_merging) {
  static std::map<unsigned, std::vector<Claim>> parts; /* By the caller's DECL_UID. */
  cgraph_node *node = NULL;
  if (!is_merging && parts.empty())
    return;
  FOR_EACH_DEFINED_FUNCTION(node) {
    function *fn = DECL_STRUCT_FUNCTION(node->decl);
    for (const auto &entry : bounds)
      if (is_merging && has_part(fn, entry.first))
        parts[DECL_UID(node->decl)].push_back(
            {entry.first, part_of(routines_take(fn), entry.first), true});
      else if (!is_merging && has_part(fn, entry.first))
        parts.erase(DECL_UID(node->decl));
  }
  if (is_merging)
    return;
  for (const auto &entry : parts)
    claims.insert(claims.end(), entry.second.begin(), entry.second.end());
  parts.clear();
}

static Text frames(unsigned count) {
  return text_int(count) + (count == 1 ? " frame" : " frames");
}

/* Returns whether the claim is proved. If not, reports an error. */
static bool judge(Client *client, const Claim &claim) {
  const Bound &bound = bounds[claim.provenance];
  json_t *request =
      json_pack("{s:o,s:s,s:i,s:b}", "function", json_text(bound.name.c_str()), "pass", "max_depth",
                "max_depth", bound.limit, "inlined", claim.is_inlined);
  std::vector<location_t> locations = routines_describe(claim.routine, claim.routine, request);
  json_t *outcome = client_check(client, request);
  json_decref(request);
  bool is_proved = verdict_named(json_field(outcome, "verdict")) == VERDICT_PROVED;
  Text subject = "'" + bound.name + "'" +
                 (claim.is_inlined ? ", as inlined into '" + claim.routine.name + "'," : "");
  Text limit = "the " + frames(bound.limit) + " of its " + attribute_name;
  Text input = json_field(outcome, "input");
  auto_diagnostic_group group;
  if (!is_proved && input.empty())
    diagnostics_emit(DK_ERROR, {bound.location,
                                "cannot prove that " + subject + " stays within " + limit,
                                {json_field(outcome, "reason")}});
  else if (!is_proved)
    diagnostics_emit(
        DK_ERROR, {bound.location, subject + " can hold more than " + limit, {"input: " + input}});
  size_t number = json_count(outcome, "call");
  if (!is_proved && json_object_get(outcome, "call") && number < locations.size())
    inform(LOCATION_LOCUS(locations[number]) ? LOCATION_LOCUS(locations[number]) : bound.location,
           "%s", json_field(outcome, "note"));
  json_decref(outcome);
  return is_proved;
}

static void on_finish(void *, void *data) {
  Client *client = (Client *)data;
  if (flag_compare_debug) /* The first of the two compilations has judged them. */
    return;
  std::set<unsigned> failed;
  /* An error is best explained on the function itself. */
  for (bool is_inlined : {false, true})
    for (const Claim &claim : claims)
      if (claim.is_inlined == is_inlined && !failed.count(claim.provenance) &&
          !judge(client, claim))
        failed.insert(claim.provenance);
  client_stop(client);
}

void max_depth_register(const char *plugin_name, Client *client, std::vector<Message> *errors) {
  register_callback(plugin_name, PLUGIN_ATTRIBUTES, on_attributes, NULL);
  register_callback(plugin_name, PLUGIN_ALL_IPA_PASSES_START, on_definitions, errors);
  register_callback(plugin_name, PLUGIN_FINISH_UNIT, on_finish, client);
}
