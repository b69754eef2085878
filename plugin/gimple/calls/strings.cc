/* The functions of <string.h>, and calloc. Those that passes turn into one another are put in terms
   of the same few: strlen, memcmp, malloc, and operations on blocks. */
#include "plugin/gimple/lower.h"

#include "limits/limits.h"

static Text argument(Lowering *lowering, const gcall *call, unsigned index) {
  return values_operand(lowering, gimple_call_arg(call, index));
}

static Text uncaptured(Lowering *lowering, tree pointer) {
  lowering->is_uncaptured = true;
  Text value = values_operand(lowering, pointer);
  lowering->is_uncaptured = false;
  lower_emit(lowering, text_node("nonnull", {value}));
  return value;
}

bool strings_returns_target(const gcall *call) {
  static const std::set<combined_fn> functions = {
      CFN_BUILT_IN_MEMCPY, CFN_BUILT_IN_MEMMOVE, CFN_BUILT_IN_MEMSET, CFN_BUILT_IN_MEMPCPY,
      CFN_BUILT_IN_STRCPY, CFN_BUILT_IN_STPCPY,  CFN_BUILT_IN_STRCAT};
  return functions.count(gimple_call_combined_fn(call));
}

/* Gives the first argument, moved on by `offset` if there is one. */
static void give_target(Lowering *lowering, const gcall *call, const Text &offset = "") {
  if (!gimple_call_lhs(call))
    return;
  bool is_followed = TREE_CODE(gimple_call_lhs(call)) == SSA_NAME &&
                     provenance_is_followed(lowering, gimple_call_lhs(call));
  Text target =
      (is_followed ? values_contained : values_operand)(lowering, gimple_call_arg(call, 0));
  lower_assign(lowering, gimple_call_lhs(call),
               offset.empty() ? target : text_node("offset", {target, offset}));
}

static bool is_constant(Lowering *lowering, tree pointer) {
  tree provenance = provenance_of(lowering, pointer);
  return provenance &&
         !lowering->snapshot->objects.at(objects_declare(lowering, provenance)).constant.empty();
}

/* An assignment may copy an object onto itself, and these functions may not. GCC takes them to, and
   makes a copy of a fixed length an assignment, so only an author is held to that, and only for the
   other lengths. */
static void keep_apart(Lowering *lowering, const gcall *call, const Text &offset, unsigned source,
                       const Text &length) {
  Text target = text_node(
      "binary", {"add(unsigned)", values_contained(lowering, gimple_call_arg(call, 0)), offset});
  Text difference = text_node(
      "binary", {"xor", target, values_contained(lowering, gimple_call_arg(call, source))});
  admission_require(lowering, difference);
  if (lowering->is_source && !length.empty() &&
      !is_constant(lowering, gimple_call_arg(call, source)))
    lower_emit(lowering, text_node("apart", {difference, length}));
}

static void emit_block_operation(Lowering *lowering, const gcall *call, const char *name) {
  if (strcmp(name, "copy") == 0)
    keep_apart(lowering, call, "0#64", 1,
               TREE_CODE(gimple_call_arg(call, 2)) == INTEGER_CST ? ""
                                                                  : argument(lowering, call, 2));
  Text source = strcmp(name, "fill") == 0 ? values_slice(argument(lowering, call, 1), 0, 8)
                                          : places_at(lowering, gimple_call_arg(call, 1));
  lower_emit(lowering, text_node(name, {places_written_at(lowering, gimple_call_arg(call, 0)),
                                        source, argument(lowering, call, 2)}));
}

static bool is_short_constant(Lowering *lowering, tree string) {
  tree provenance = provenance_of(lowering, string);
  const Object *object =
      provenance ? &lowering->snapshot->objects.at(objects_declare(lowering, provenance)) : NULL;
  return object && object->size <= MAX_MEASURED_STRING &&
         object->constant.compare(0, 5, "table") == 0;
}

static void measure(Lowering *lowering, tree string, const Text &name) {
  if (is_short_constant(lowering, string)) {
    lower_emit(lowering,
               text_node("set", {name, text_node("string_length", {places_at(lowering, string)})}));
    return;
  }
  calls_lower_builtin(lowering, BUILT_IN_STRLEN, name, 64, {uncaptured(lowering, string)});
  /* The string and its end fit an object, and so a ptrdiff_t. */
  lower_emit(lowering, text_node("claim_range", {name, "0#64", text_bits(INT64_MAX - 2, 64)}));
}

/* Leaves the length in 'result_length. */
static void copy_string(Lowering *lowering, const gcall *call, const Text &offset,
                        unsigned source = 1) {
  measure(lowering, gimple_call_arg(call, source), "'result_length");
  keep_apart(lowering, call, offset, source, "1#64");
  lower_emit(lowering,
             text_node("copy", {places_written_at(lowering, gimple_call_arg(call, 0), offset),
                                places_at(lowering, gimple_call_arg(call, source)),
                                "binary(add(unsigned),'result_length,1#64)"}));
}

/* Returns whether the format is plain text, or "%s". */
static bool print_string(Lowering *lowering, const gcall *call) {
  const char *format = c_getstr(gimple_call_arg(call, 1));
  unsigned count = gimple_call_num_args(call);
  bool is_copy = format && (count == 2 ? !strchr(format, '%')
                                       : count == 3 && strcmp(format, "%s") == 0 &&
                                             POINTER_TYPE_P(TREE_TYPE(gimple_call_arg(call, 2))));
  if (is_copy)
    copy_string(lowering, call, "0#64", count - 1);
  if (is_copy && gimple_call_lhs(call))
    lower_assign(lowering, gimple_call_lhs(call), values_slice("'result_length", 0, 32));
  return is_copy;
}

/* Of the result, only whether it is zero is specified. */
static void test_equality(Lowering *lowering, const gcall *call, built_in_function comparison) {
  std::vector<Text> args = {uncaptured(lowering, gimple_call_arg(call, 0)),
                            uncaptured(lowering, gimple_call_arg(call, 1))};
  if (comparison != BUILT_IN_STRCMP)
    args.push_back(argument(lowering, call, 2));
  calls_lower_builtin(lowering, comparison, "'result32", 32, args);
  if (gimple_call_lhs(call))
    lower_assign(lowering, gimple_call_lhs(call), "as_zero_as('result32)");
}

/* GCC may expand it as a comparison of so many bytes. That is the same as one of strings if a
   constant ends there, or for strncmp goes on, and both sides can be read that far. */
static bool test_strings(Lowering *lowering, const gcall *call, built_in_function comparison) {
  tree count = gimple_call_arg(call, 2);
  unsigned known = !is_short_constant(lowering, gimple_call_arg(call, 0));
  if (!is_short_constant(lowering, gimple_call_arg(call, known)) || !tree_fits_uhwi_p(count) ||
      tree_to_uhwi(count) - 1 >= MAX_MEASURED_STRING)
    return false;
  uint64_t bytes = tree_to_uhwi(count);
  measure(lowering, gimple_call_arg(call, known), "'result_length");
  lower_emit(lowering,
             text_node("claim_range",
                       {"'result_length", text_bits(bytes - 1, 64),
                        text_bits(comparison == BUILT_IN_STRCMP ? 0 : MAX_MEASURED_STRING, 64)}));
  Text other = places_at(lowering, gimple_call_arg(call, !known));
  lower_emit(lowering, text_node("set", {text_numbered("'result", 8 * bytes),
                                         text_node("load", {other, text_int((int64_t)bytes)})}));
  test_equality(lowering, call, comparison);
  return true;
}

static bool allocate_cleared(Lowering *lowering, const gcall *call) {
  tree target = gimple_call_lhs(call);
  if (!target || TREE_CODE(target) != SSA_NAME)
    return false;
  Text name = lower_name(lowering, target);
  Text size = text_node(
      "binary", {"saturated_product", argument(lowering, call, 0), argument(lowering, call, 1)});
  allocations_announce(lowering, target);
  calls_lower_builtin(lowering, BUILT_IN_MALLOC, name, 64, {size});
  allocations_open(lowering, call, size);
  lower_emit(lowering, text_node("received", {name}));
  builtins_claim_result(lowering, call, name);
  lower_claims(lowering, target);
  Text block =
      allocations_place(lowering, target, text_node("loose", {"'anywhere", name, "1", "'untyped"}));
  lower_emit(lowering, text_node("clear_block", {block, name, size}));
  return true;
}

bool strings_lower_call(Lowering *lowering, const gcall *call) {
  switch (gimple_call_combined_fn(call)) {
  case CFN_BUILT_IN_MEMCPY:
    emit_block_operation(lowering, call, "copy");
    break;
  case CFN_BUILT_IN_MEMMOVE:
    emit_block_operation(lowering, call, "move");
    break;
  case CFN_BUILT_IN_MEMSET:
    emit_block_operation(lowering, call, "fill");
    break;
  case CFN_BUILT_IN_MEMPCPY:
    emit_block_operation(lowering, call, "copy");
    give_target(lowering, call, argument(lowering, call, 2));
    return true;
  case CFN_BUILT_IN_STRCPY:
    copy_string(lowering, call, "0#64");
    break;
  case CFN_BUILT_IN_STPCPY:
    copy_string(lowering, call, "0#64");
    give_target(lowering, call, "'result_length");
    return true;
  case CFN_BUILT_IN_STRCAT:
    measure(lowering, gimple_call_arg(call, 0), "'result_end");
    copy_string(lowering, call, "'result_end");
    break;
  case CFN_BUILT_IN_STRLEN:
    measure(lowering, gimple_call_arg(call, 0), "'result_length");
    if (gimple_call_lhs(call))
      lower_assign(lowering, gimple_call_lhs(call), "'result_length");
    return true;
  case CFN_BUILT_IN_MEMCMP_EQ:
    test_equality(lowering, call, BUILT_IN_MEMCMP);
    return true;
  case CFN_BUILT_IN_STRCMP_EQ:
    return test_strings(lowering, call, BUILT_IN_STRCMP);
  case CFN_BUILT_IN_STRNCMP_EQ:
    return test_strings(lowering, call, BUILT_IN_STRNCMP);
  case CFN_BUILT_IN_SPRINTF:
    return print_string(lowering, call);
  case CFN_BUILT_IN_CALLOC:
    return allocate_cleared(lowering, call);
  default:
    return false;
  }
  give_target(lowering, call);
  return true;
}
