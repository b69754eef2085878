/* Follows a pointer back to the constants that it may have been read from. */
#include "plugin/depth/routines.h"

#include "limits/limits.h"

/* A function or a variable, and an offset from its start. */
typedef std::pair<tree, HOST_WIDE_INT> Address;

/* What a pointer may hold: one of the addresses, plus any multiple of the stride. */
struct Trace {
  std::set<Address> addresses;
  HOST_WIDE_INT stride;
  std::map<tree, HOST_WIDE_INT> names; /* The SSA names met since the last load, with offsets. */
  unsigned *budget;
};

static bool add_values(Trace *trace, tree value, HOST_WIDE_INT offset);

static bool is_small(tree value) {
  return TREE_CODE(value) == INTEGER_CST &&
         wi::min_precision(wi::to_wide(value), SIGNED) <= HOST_BITS_PER_INT;
}

/* An operation on integers, as a tree or as the definition of an SSA name. */
struct Operation {
  tree_code code;
  tree first, second;
};

static Operation operation_of(tree value) {
  gimple *definition = TREE_CODE(value) == SSA_NAME ? SSA_NAME_DEF_STMT(value) : NULL;
  if (definition && is_gimple_assign(definition))
    return {gimple_assign_rhs_code(definition), gimple_assign_rhs1(definition),
            gimple_assign_rhs2(definition)};
  return {TREE_CODE(value), EXPR_P(value) ? TREE_OPERAND(value, 0) : NULL_TREE,
          BINARY_CLASS_P(value) ? TREE_OPERAND(value, 1) : NULL_TREE};
}

static bool is_arithmetic(tree_code code) {
  return code == MULT_EXPR || code == PLUS_EXPR || code == MINUS_EXPR;
}

/* How many bits an integer needs at most as a signed number, once it is as wide as a pointer. */
static unsigned bits_of(tree value, unsigned depth) {
  if (!INTEGRAL_TYPE_P(TREE_TYPE(value)))
    return POINTER_SIZE;
  unsigned precision = TYPE_PRECISION(TREE_TYPE(value));
  if (precision != POINTER_SIZE)
    return precision + 1;
  if (TREE_CODE(value) == INTEGER_CST)
    return wi::min_precision(wi::to_wide(value), SIGNED);
  unsigned most = TREE_CODE(value) == SSA_NAME
                      ? wi::min_precision(get_nonzero_bits(value), UNSIGNED) + 1
                      : precision;
  Operation operation = operation_of(value);
  if (depth < TARGETS_OFFSET_DEPTH && CONVERT_EXPR_CODE_P(operation.code))
    return std::min(most, bits_of(operation.first, depth + 1));
  if (depth == TARGETS_OFFSET_DEPTH || !is_arithmetic(operation.code))
    return most;
  unsigned a = bits_of(operation.first, depth + 1);
  unsigned b = bits_of(operation.second, depth + 1);
  return operation.code == MULT_EXPR ? a + b : std::max(a, b) + 1;
}

/* Whether an offset of this size is too small to wrap around, even in a sum with all the others. */
static bool cannot_wrap(unsigned bits) {
  return bits + floor_log2(TARGETS_FOLLOWED) + 2 <= POINTER_SIZE;
}

/* A number of which an integer is a multiple. Only a power of two survives wrapping around. What is
   no SSA name scales the index of an array, which must be within its bounds. */
static HOST_WIDE_INT factor_of(tree value, unsigned depth) {
  if (is_small(value))
    return abs_hwi(wi::to_wide(value).to_shwi());
  Operation operation = operation_of(value);
  if (depth == TARGETS_OFFSET_DEPTH || TYPE_PRECISION(TREE_TYPE(value)) != POINTER_SIZE ||
      !is_arithmetic(operation.code) ||
      (TREE_CODE(value) == SSA_NAME && !cannot_wrap(bits_of(value, 0))))
    return HOST_WIDE_INT_1 << std::min(tree_ctz(value), 16U);
  HOST_WIDE_INT a = factor_of(operation.first, depth + 1);
  HOST_WIDE_INT b = factor_of(operation.second, depth + 1);
  return operation.code == MULT_EXPR ? std::max(a, b) : gcd(a, b);
}

/* The same for the index of a TARGET_MEM_REF, times its step. */
static HOST_WIDE_INT factor_of_scaled(tree index, tree step) {
  if (!step)
    return factor_of(index, 0);
  HOST_WIDE_INT factor = factor_of(step, 0);
  return cannot_wrap(bits_of(index, 0) + bits_of(step, 0)) ? factor : least_bit_hwi(factor);
}

/* Gives the constant part of an offset, and leaves the rest to the stride. */
static HOST_WIDE_INT constant_part(Trace *trace, tree offset) {
  if (!offset || is_small(offset))
    return offset ? wi::to_wide(offset).to_shwi() : 0;
  if (TREE_CODE(offset) == PLUS_EXPR)
    return constant_part(trace, TREE_OPERAND(offset, 0)) +
           constant_part(trace, TREE_OPERAND(offset, 1));
  trace->stride = gcd(trace->stride, INTEGRAL_TYPE_P(TREE_TYPE(offset)) ? factor_of(offset, 0) : 1);
  return 0;
}

/* Adds the addresses that a reference may have. */
static bool add_places(Trace *trace, tree reference, HOST_WIDE_INT offset) {
  poly_int64 size, position;
  tree variable = NULL_TREE;
  machine_mode mode = VOIDmode;
  int flags[3] = {};
  tree base = get_inner_reference(reference, &size, &position, &variable, &mode, &flags[0],
                                  &flags[1], &flags[2]);
  offset += position.to_constant() / BITS_PER_UNIT + constant_part(trace, variable);
  if (TREE_CODE(base) == TARGET_MEM_REF) {
    if (TMR_INDEX(base))
      trace->stride = gcd(trace->stride, factor_of_scaled(TMR_INDEX(base), TMR_STEP(base)));
    offset += constant_part(trace, TMR_INDEX2(base));
  }
  if (TREE_CODE(base) == MEM_REF || TREE_CODE(base) == TARGET_MEM_REF)
    return add_values(trace, TREE_OPERAND(base, 0),
                      offset + constant_part(trace, TREE_OPERAND(base, 1)));
  trace->addresses.insert({base, offset});
  return true;
}

/* Adds the pointers of an initializer that lie at `wanted`, give or take a multiple of `stride`. */
static bool add_contents(Trace *trace, tree initial, HOST_WIDE_INT wanted, HOST_WIDE_INT stride,
                         HOST_WIDE_INT offset) {
  if (TREE_CODE(initial) != CONSTRUCTOR)
    return (stride ? wanted % stride : wanted) != 0 || CONSTANT_CLASS_P(initial) ||
           add_values(trace, tree_strip_nop_conversions(initial), offset);
  bool is_array = TREE_CODE(TREE_TYPE(initial)) == ARRAY_TYPE;
  for (unsigned i = 0; i < CONSTRUCTOR_NELTS(initial); i++) {
    const constructor_elt *element = CONSTRUCTOR_ELT(initial, i);
    tree index = element->index;
    bool is_field = index && TREE_CODE(index) == FIELD_DECL;
    HOST_WIDE_INT size = is_array ? int_size_in_bytes(TREE_TYPE(TREE_TYPE(initial))) : 1;
    bool is_exact = is_field || (is_array && index && is_small(index));
    HOST_WIDE_INT start = is_field   ? int_byte_position(index)
                          : is_exact ? size * wi::to_wide(index).to_shwi()
                                     : 0;
    if (!add_contents(trace, element->value, wanted - start, is_exact ? stride : gcd(stride, size),
                      offset))
      return false;
  }
  return true;
}

static bool add_loaded(Trace *trace, tree reference, HOST_WIDE_INT offset) {
  Trace tables = {{}, 0, {}, trace->budget};
  if (!add_places(&tables, reference, 0) || tables.addresses.empty())
    return false;
  for (const Address &address : tables.addresses) {
    tree table = address.first;
    if (TREE_CODE(table) == STRING_CST || TREE_CODE(table) == FUNCTION_DECL)
      continue;
    tree initial = VAR_P(table) && is_global_var(table) ? ctor_for_folding(table) : error_mark_node;
    if (initial == error_mark_node ||
        (initial && !add_contents(trace, initial, address.second, tables.stride, offset)))
      return false;
  }
  return true;
}

static bool add_defined(Trace *trace, gimple *definition, HOST_WIDE_INT offset) {
  if (gphi *phi = dyn_cast<gphi *>(definition)) {
    for (unsigned i = 0; i < gimple_phi_num_args(phi); i++)
      if (!add_values(trace, gimple_phi_arg_def(phi, i), offset))
        return false;
    return true;
  }
  if (!is_gimple_assign(definition))
    return false;
  tree_code code = gimple_assign_rhs_code(definition);
  if (gimple_assign_load_p(definition))
    return add_loaded(trace, gimple_assign_rhs1(definition), offset);
  if (code == COND_EXPR)
    return add_values(trace, gimple_assign_rhs2(definition), offset) &&
           add_values(trace, gimple_assign_rhs3(definition), offset);
  if (code == POINTER_PLUS_EXPR)
    offset += constant_part(trace, gimple_assign_rhs2(definition));
  return (gimple_assign_single_p(definition) || CONVERT_EXPR_CODE_P(code) ||
          code == POINTER_PLUS_EXPR) &&
         add_values(trace, gimple_assign_rhs1(definition), offset);
}

static bool add_values(Trace *trace, tree value, HOST_WIDE_INT offset) {
  *trace->budget += TREE_CODE(value) == SSA_NAME;
  if (!POINTER_TYPE_P(TREE_TYPE(value)) || *trace->budget > TARGETS_FOLLOWED)
    return false;
  if (TREE_CODE(value) == POINTER_PLUS_EXPR)
    return add_values(trace, tree_strip_nop_conversions(TREE_OPERAND(value, 0)),
                      offset + constant_part(trace, TREE_OPERAND(value, 1)));
  if (TREE_CODE(value) == ADDR_EXPR)
    return add_places(trace, TREE_OPERAND(value, 0), offset);
  if (TREE_CODE(value) != SSA_NAME)
    return integer_zerop(value);
  /* A name that is met again, as in a loop, may be moved by the difference any number of times. */
  auto met = trace->names.insert({value, offset});
  trace->stride = gcd(trace->stride, abs_hwi(offset - met.first->second));
  return !met.second || add_defined(trace, SSA_NAME_DEF_STMT(value), offset);
}

bool tables_targets(tree pointer, std::vector<tree> *functions) {
  unsigned budget = 0;
  Trace trace = {{}, 0, {}, &budget};
  if (!add_values(&trace, pointer, 0))
    return false;
  for (const Address &address : trace.addresses)
    if (TREE_CODE(address.first) == FUNCTION_DECL)
      functions->push_back(address.first);
  std::sort(functions->begin(), functions->end(),
            [](tree a, tree b) { return DECL_UID(a) < DECL_UID(b); });
  functions->erase(std::unique(functions->begin(), functions->end()), functions->end());
  return !functions->empty();
}
