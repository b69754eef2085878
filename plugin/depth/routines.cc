#include "plugin/depth/routines.h"

#include "plugin/gimple/lower.h"

extern "C" {
#include "checker/support/json.h"
}

static std::map<unsigned, Routine> finals; /* By DECL_UID. */

static Text symbol_of(tree function) {
  const char *name = DECL_ASSEMBLER_NAME_SET_P(function)
                         ? IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME_RAW(function))
                         : "";
  return name + (*name == '*');
}

static Text name_of(tree function) {
  tree origin = DECL_ORIGIN(function);
  return DECL_NAME(origin) ? lang_hooks.decl_printable_name(origin, 0) : symbol_of(function);
}

/* The definition that an alias stands for. One that a resolver chooses has no body of its own. */
static cgraph_node *definition_of(cgraph_node *node) {
  return node && node->alias && node->analyzed && !node->ifunc_resolver
             ? node->ultimate_alias_target()
             : node;
}

Target routines_target(tree function) {
  const cgraph_node *node = definition_of(cgraph_node::get(function));
  return {DECL_UID(node ? node->decl : function), symbol_of(function), name_of(function),
          node && node->definition && !DECL_EXTERNAL(node->decl)};
}

std::vector<tree> routines_inlined_at(location_t location) {
  std::vector<tree> functions;
  for (tree block = LOCATION_BLOCK(location); block && TREE_CODE(block) == BLOCK;
       block = BLOCK_SUPERCONTEXT(block)) {
    tree origin = block_ultimate_origin(block);
    if (origin && TREE_CODE(origin) == FUNCTION_DECL && inlined_function_outer_scope_p(block))
      functions.push_back(origin);
  }
  return functions;
}

static std::vector<unsigned> hosts_at(location_t location) {
  std::vector<unsigned> hosts;
  for (tree host : routines_inlined_at(location))
    hosts.push_back(DECL_UID(host));
  return hosts;
}

static Call call_of(function *fn, gcall *statement) {
  tree callee = gimple_call_fndecl(statement);
  Call call = {};
  call.block = gimple_bb(statement);
  call.spelling = callee ? "f" + text_int(routines_target(callee).uid) : "indirect";
  call.location = gimple_location(statement);
  call.is_direct = callee && !fndecl_built_in_p(callee, BUILT_IN_APPLY);
  call.is_tail = gimple_call_tail_p(statement);
  std::vector<tree> functions(call.is_direct, callee);
  call.is_open =
      !call.is_direct && (callee || !tables_targets(gimple_call_fn(statement), &functions));
  for (tree function : functions)
    call.targets.push_back(routines_target(function));
  call.why = call.is_tail ? "" : kept_frames_reason(fn, statement);
  call.hosts = hosts_at(call.location);
  return call;
}

static Call call_of(const gasm *statement) {
  Call call = {};
  call.spelling = "asm";
  call.location = gimple_location(statement);
  call.is_open = true;
  call.hosts = hosts_at(call.location);
  return call;
}

std::vector<Call> routines_calls(function *fn) {
  std::vector<Call> calls;
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, fn) {
    std::map<Text, unsigned> counts;
    size_t first = calls.size();
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at)) {
      const gasm *code = dyn_cast<gasm *>(gsi_stmt(at));
      if (code &&
          observers_has_word(gimple_asm_string(code), {"call", "callq", "lcall", "bl", "blr"}))
        calls.push_back(call_of(code));
      gcall *statement = dyn_cast<gcall *>(gsi_stmt(at));
      if (!statement || gimple_call_internal_p(statement))
        continue;
      calls.push_back(call_of(fn, statement));
      calls.back().ordinal = counts[calls.back().spelling]++;
    }
    for (size_t i = first; i < calls.size(); i++)
      calls[i].count = counts[calls[i].spelling];
  }
  return calls;
}

Routine routines_take(function *fn) {
  Routine routine = {DECL_UID(fn->decl), name_of(fn->decl), snapshot_take(fn, Snapshot()),
                     routines_calls(fn)};
  /* The lowering gives each activation the same further arguments. */
  if (stdarg_p(TREE_TYPE(fn->decl)) && routine.snapshot.unsupported.empty())
    routine.snapshot.unsupported = "a variable number of arguments";
  return routine;
}

void routines_keep(const Routine &routine) {
  finals[routine.uid] = routine;
}

/* The functions that a request is about. */
struct Closure {
  std::map<unsigned, cgraph_node *> nodes;
  std::map<Text, cgraph_node *> symbols;
  std::map<unsigned, Routine> present;
  std::map<unsigned, const Routine *> routines; /* NULL for one whose code is not at hand. */
  std::vector<Target> addressed;                /* Those whose address is taken in them. */
  std::vector<location_t> locations;
};

/* A builtin or a library call goes to the function of that name, if the file defines one. */
static Target resolved(const Closure &closure, const Target &target) {
  auto namesake = closure.symbols.find(target.symbol);
  return target.is_defined || namesake == closure.symbols.end()
             ? target
             : routines_target(namesake->second->decl);
}

static const Routine *routine_of(Closure *closure, unsigned uid) {
  if (finals.count(uid))
    return &finals[uid];
  const cgraph_node *node = closure->nodes.count(uid) ? closure->nodes[uid] : NULL;
  function *fn = node && !node->clone_of ? DECL_STRUCT_FUNCTION(node->decl) : NULL;
  return snapshot_is_possible(fn) ? &(closure->present[uid] = routines_take(fn)) : NULL;
}

static void add_callees(Closure *closure, const Routine &routine);

static void add_target(Closure *closure, const Target &target) {
  if (!target.is_defined || closure->routines.count(target.uid))
    return;
  if (const Routine *routine = closure->routines[target.uid] = routine_of(closure, target.uid))
    add_callees(closure, *routine);
}

static void add_callees(Closure *closure, const Routine &routine) {
  for (const Call &call : routine.calls)
    for (const Target &target : call.targets)
      add_target(closure, resolved(*closure, target));
}

/* A pointer of unknown value may be seen, once the code is run, to hold a function that it names.
 */
static void add_addressed(Closure *closure, const Routine &root) {
  std::set<unsigned> seen;
  for (size_t before = 0; before != closure->routines.size() + 1;) {
    before = closure->routines.size() + 1;
    std::vector<const Routine *> routines = {&root};
    bool is_open = false;
    for (const auto &entry : closure->routines)
      if (entry.second)
        routines.push_back(entry.second);
    for (const Routine *routine : routines)
      for (const Call &call : routine->calls)
        is_open |= call.is_open;
    for (const auto &entry : closure->nodes)
      for (const Routine *routine : routines)
        if (is_open && entry.second->address_taken &&
            routine->snapshot.objects.count("'o" + text_int(entry.first)) &&
            seen.insert(entry.first).second) {
          closure->addressed.push_back(routines_target(entry.second->decl));
          add_target(closure, closure->addressed.back());
        }
  }
}

static json_t *describe_targets(const Closure &closure, const Call &call) {
  json_t *list = json_array();
  for (const Target &named : call.is_open ? closure.addressed : call.targets) {
    Target target = resolved(closure, named);
    Text function = "f" + text_int(target.uid);
    json_array_append_new(list, json_pack("{s:s*,s:s,s:o}", "function",
                                          target.is_defined ? function.c_str() : NULL, "object",
                                          ("o" + text_int(named.uid)).c_str(), "name",
                                          json_text(target.name.c_str())));
  }
  return list;
}

static json_t *describe_calls(Closure *closure, const Routine &routine) {
  std::map<const void *, unsigned> blocks(routine.snapshot.numbers.begin(),
                                          routine.snapshot.numbers.end());
  json_t *list = json_array();
  for (const Call &call : routine.calls) {
    Text block = blocks.count(call.block) ? "b" + text_int(blocks[call.block]) : "";
    Text unsupported = routine.snapshot.unsupported;
    json_array_append_new(
        list, json_pack("{s:i,s:s,s:s,s:i,s:i,s:b,s:b,s:b,s:o,s:o,s:o,s:o}", "number",
                        (int)closure->locations.size(), "block", block.c_str(), "target",
                        call.spelling.c_str(), "ordinal", call.ordinal, "count", call.count, "tail",
                        call.is_tail, "direct", call.is_direct, "open", call.is_open, "callees",
                        describe_targets(*closure, call), "caller", json_text(routine.name.c_str()),
                        "why", json_text(call.why.c_str()), "unsupported",
                        json_text(unsupported.c_str())));
    closure->locations.push_back(call.location);
  }
  return list;
}

std::vector<location_t> routines_describe(const Routine &before, const Routine &after,
                                          json_t *request) {
  Closure closure;
  cgraph_node *node = NULL;
  FOR_EACH_FUNCTION(node) {
    if (!node->inlined_to)
      closure.nodes[DECL_UID(node->decl)] = node;
    if (node->definition && !node->inlined_to && !symbol_of(node->decl).empty())
      closure.symbols[symbol_of(node->decl)] = node;
  }
  closure.routines[before.uid] = &before;
  add_callees(&closure, before);
  add_callees(&closure, after);
  add_addressed(&closure, before);
  Bodies bodies;
  json_t *calls = json_object();
  for (const auto &entry : closure.routines) {
    Text name = "f" + text_int(entry.first);
    if (entry.second)
      json_object_set_new(calls, name.c_str(), describe_calls(&closure, *entry.second));
    if (entry.second && entry.second->snapshot.unsupported.empty())
      bodies["'" + name] = entry.second->snapshot;
  }
  /* The function is among its own bodies, so the context allows for several activations of it. */
  if (before.snapshot.unsupported.empty() && after.snapshot.unsupported.empty())
    context_describe(before.snapshot, after.snapshot, bodies, request);
  json_object_update_new(request, json_pack("{s:[s],s:o}", "self",
                                            ("f" + text_int(before.uid)).c_str(), "calls", calls));
  if (&after != &before)
    json_object_set_new(request, "calls_after", describe_calls(&closure, after));
  return closure.locations;
}
