/* Saves the first and the last snapshot of every function, with the initial values of variables.
   checker/conform/program.h describes the file. */
#include "plugin/conform.h"

#include "plugin/gimple/lower.h"

extern "C" {
#include "checker/support/json.h"
}

/* All functions at one point of their compilation. */
struct Stage {
  Bodies bodies;
  Snapshot data; /* Declares the functions, the variables, and what those point to. */
  json_t *variables = json_object(), *unsupported = json_object(), *rows = json_object();
  Text main;
};

static Stage first, last;
static const Options *settings;
static bool has_hooks; /* Some function runs before or after `main`. */

/* As GCC's source spells them, which is not always as it prints them. */
static const char *const tree_code_names[] = {
#define DEFTREECODE(symbol, name, kind, length) #symbol,
#include "tree.def"
#undef DEFTREECODE
};

static Text row_of(tree_code code) {
  return code < ARRAY_SIZE(tree_code_names) ? tree_code_names[code] : "";
}

/* As in testsuite/conform/operations.h. */
static Text type_name(tree type) {
  if (VECTOR_TYPE_P(type))
    return (int_size_in_bytes(type) == 32 ? "w" : "v") + type_name(TREE_TYPE(type));
  if (TREE_CODE(type) == COMPLEX_TYPE)
    return "c" + type_name(TREE_TYPE(type));
  if (SCALAR_FLOAT_TYPE_P(type) || INTEGRAL_TYPE_P(type))
    return text_numbered(FLOAT_TYPE_P(type)    ? "f"
                         : TYPE_UNSIGNED(type) ? "u"
                                               : "i",
                         TYPE_PRECISION(type));
  return POINTER_TYPE_P(type) ? "pointer" : "other";
}

static Text row_of(const gcall *call) {
  if (gimple_call_internal_p(call))
    return internal_fn_name(gimple_call_internal_fn(call));
  tree callee = gimple_call_fndecl(call);
  if (gimple_call_builtin_p(call, BUILT_IN_NORMAL)) {
    int code = DECL_FUNCTION_CODE(callee);
    return code < BUILT_IN_COMPLEX_MUL_MIN    ? built_in_names[code]
           : code <= BUILT_IN_COMPLEX_MUL_MAX ? "BUILT_IN_COMPLEX_MUL"
                                              : "BUILT_IN_COMPLEX_DIV";
  }
  return gimple_call_builtin_p(call, BUILT_IN_MD) ? IDENTIFIER_POINTER(DECL_NAME(callee)) : "";
}

/* Adds the operations that a statement has: by name, and with the type of each operand. */
static void add_rows(const gimple *statement, json_t *rows) {
  std::vector<Text> names;
  std::set<Text> suffixes = {""};
  if (const gcall *call = dyn_cast<const gcall *>(statement))
    names.push_back(row_of(call));
  else if (is_gimple_assign(statement))
    names.push_back(row_of(gimple_assign_rhs_code(statement)));
  else if (gimple_code(statement) == GIMPLE_COND)
    names.push_back(row_of(gimple_cond_code(statement)));
  else
    return;
  for (unsigned i = 0; i < gimple_num_ops(statement); i++)
    for (tree part = gimple_op(statement, i); part;
         part = EXPR_P(part) ? TREE_OPERAND(part, 0) : NULL_TREE) {
      suffixes.insert(":" + type_name(TREE_TYPE(part)));
      if (EXPR_P(part))
        names.push_back(row_of(TREE_CODE(part)));
    }
  for (const Text &name : names)
    for (const Text &suffix : suffixes)
      json_object_set_new(rows, (name + suffix).c_str(), json_true());
}

/* The oracle knows only an `asm` with no text, whose outputs are its last inputs. */
static bool is_idle(const gasm *code) {
  unsigned outputs = gimple_asm_noutputs(code);
  unsigned inputs = gimple_asm_ninputs(code);
  bool is_idle = !*gimple_asm_string(code) && outputs <= inputs && !gimple_asm_nlabels(code);
  for (unsigned i = 0; is_idle && i < outputs; i++) {
    tree input = gimple_asm_input_op(code, inputs - outputs + i);
    tree output = TREE_VALUE(gimple_asm_output_op(code, i));
    is_idle = (TREE_STRING_POINTER(TREE_VALUE(TREE_PURPOSE(input))) == text_int(i) &&
               TYPE_MODE(TREE_TYPE(output)) == TYPE_MODE(TREE_TYPE(TREE_VALUE(input)))) ||
              operand_equal_p(TREE_VALUE(input), output, OEP_MATCH_SIDE_EFFECTS);
  }
  return is_idle;
}

static void add_function(Stage *stage, function *fn, const Text &number) {
  Snapshot snapshot = snapshot_take(fn, Snapshot());
  std::map<const void *, unsigned> numbers(snapshot.numbers.begin(), snapshot.numbers.end());
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, fn) {
    json_t *rows = json_object();
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at)) {
      add_rows(gsi_stmt(at), rows);
      const gasm *code = dyn_cast<gasm *>(gsi_stmt(at));
      if (code && !is_idle(code) && snapshot.unsupported.empty())
        snapshot.unsupported = "asm that does something";
    }
    json_object_set_new(stage->rows, (text_numbered("b", numbers[block]) + "_f" + number).c_str(),
                        rows);
  }
  if (DECL_NAME(fn->decl) && MAIN_NAME_P(DECL_NAME(fn->decl)))
    stage->main = "f" + number;
  has_hooks |= DECL_STATIC_CONSTRUCTOR(fn->decl) || DECL_STATIC_DESTRUCTOR(fn->decl);
  if (snapshot.unsupported.empty())
    stage->bodies["'f" + number] = snapshot;
  else
    json_object_set_new(stage->unsupported, ("o" + number).c_str(),
                        json_text(snapshot.unsupported.c_str()));
}

static void add_variables(Stage *stage, function *fn) {
  Lowering lowering;
  lowering.fn = fn;
  lowering.snapshot = &stage->data;
  objects_declare(&lowering, fn->decl);
  varpool_node *node = NULL;
  FOR_EACH_DEFINED_VARIABLE(node) {
    tree decl = node->decl;
    if (node->alias || DECL_EXTERNAL(decl) || DECL_HARD_REGISTER(decl))
      continue;
    Text name = objects_declare(&lowering, decl);
    if (json_object_get(stage->variables, name.c_str() + 1))
      continue;
    uint64_t size = stage->data.objects.at(name).size;
    Text contents = "[" + initializers_lower(&lowering, DECL_INITIAL(decl), size, name) + "]";
    json_object_set_new(
        stage->variables, name.c_str() + 1,
        json_pack("{s:I,s:s}", "size", (json_int_t)size, "contents", contents.c_str()));
  }
}

static void on_pass(void *data, void *) {
  static std::set<unsigned> seen;
  /* Functions that are made from others come after the first stage. */
  static bool is_early = true;
  const opt_pass *pass = (const opt_pass *)data;
  is_early &= !pass->name || strcmp(pass->name, "opt_local_passes") != 0;
  if (!snapshot_is_possible(cfun))
    return;
  bool is_last = pass->name && strcmp(pass->name, "expand") == 0;
  if (!is_last && !(is_early && seen.insert(DECL_UID(cfun->decl)).second))
    return;
  add_function(is_last ? &last : &first, cfun, text_int(DECL_UID(cfun->decl)));
  add_variables(is_last ? &last : &first, cfun);
}

static json_t *describe_stage(Stage *stage) {
  Bodies bodies = stage->bodies;
  json_t *names = json_object();
  for (const auto &body : stage->bodies) {
    for (const auto &entry : body.second.callees)
      if (entry.second.library && !bodies.count(entry.first))
        bodies[entry.first].program = entry.second.library;
    for (const auto &entry : body.second.objects)
      json_object_set_new(names, entry.first.c_str() + 1,
                          json_text(entry.second.source_name.c_str()));
  }
  for (const auto &entry : stage->data.objects)
    json_object_set_new(names, entry.first.c_str() + 1,
                        json_text(entry.second.source_name.c_str()));
  json_t *request = json_pack("{s:b,s:s,s:o,s:O,s:O,s:O}", "whole", true, "main",
                              stage->main.c_str(), "names", names, "variables", stage->variables,
                              "unsupported", stage->unsupported, "rows", stage->rows);
  stage->data.program = "{'entry|->block([],[unreachable])}";
  stage->data.result_kind = "bits";
  context_describe(stage->data, stage->data, bodies, request);
  return request;
}

/* The builtins that arithmetic.cc takes by their attributes, each with its result and parameters.
 */
static json_t *describe_builtins() {
  json_t *list = json_array();
  for (int code = BUILT_IN_NONE + 1; code < END_BUILTINS; code++) {
    tree decl = builtin_decl_explicit((built_in_function)code);
    if (!decl || !arithmetic_takes_builtin(decl))
      continue;
    Text line = Text(built_in_names[code]) + " " + IDENTIFIER_POINTER(DECL_NAME(decl)) + " " +
                type_name(TREE_TYPE(TREE_TYPE(decl)));
    for (tree rest = TYPE_ARG_TYPES(TREE_TYPE(decl)); rest && rest != void_list_node;
         rest = TREE_CHAIN(rest))
      line += " " + type_name(TREE_VALUE(rest));
    json_array_append_new(list, json_text(line.c_str()));
  }
  return list;
}

static void on_finish(void *, void *) {
  if (seen_error())
    return;
  json_t *program =
      json_pack("{s:o,s:o,s:b,s:o}", "first", describe_stage(&first), "last", describe_stage(&last),
                "hooks", has_hooks, "builtins", describe_builtins());
  if (json_dump_file(program, settings->conform.c_str(), JSON_COMPACT) != 0)
    error("equivcheck: cannot write %qs: %m", settings->conform.c_str());
  json_decref(program);
}

void conform_register(const char *plugin_name, const Options *options) {
  settings = options;
  register_callback(plugin_name, PLUGIN_PASS_EXECUTION, on_pass, NULL);
  register_callback(plugin_name, PLUGIN_FINISH_UNIT, on_finish, NULL);
}
