/* Vectors and complex numbers, lane by lane. */
#include "plugin/gimple/lower.h"

#include "plugin/common/versions.h"

#include "limits/limits.h"

static bool has_lanes(tree type) {
  return VECTOR_TYPE_P(type) || TREE_CODE(type) == COMPLEX_TYPE;
}

unsigned vectors_count(Lowering *lowering, tree type) {
  if (!VECTOR_TYPE_P(type))
    return 2;
  unsigned HOST_WIDE_INT count = 0;
  bool is_fixed = TYPE_VECTOR_SUBPARTS(type).is_constant(&count);
  if (is_fixed && count <= MAX_LANES)
    return count;
  lower_unsupported(lowering, is_fixed ? "vector of this many lanes" : "scalable vector");
  return 1;
}

Operand vectors_lane(Lowering *lowering, const Operand &whole, unsigned lane) {
  if (!has_lanes(whole.type))
    return whole;
  tree type = TREE_TYPE(whole.type);
  unsigned stride = values_width(lowering, whole.type) / vectors_count(lowering, whole.type);
  return {values_slice(whole.value, lane * stride, values_width(lowering, type)), type};
}

/* A lane of two vectors laid end to end. */
static Operand lane_of_both(Lowering *lowering, const Operands &args, unsigned lane) {
  unsigned count = vectors_count(lowering, args[0].type);
  return vectors_lane(lowering, args[lane / count % 2], lane % count);
}

static Text permuted_lane(Lowering *lowering, const Operands &args, unsigned lane) {
  unsigned width = values_width(lowering, TREE_TYPE(args[0].type));
  unsigned bits = exact_log2(2 * (uint64_t)vectors_count(lowering, args[0].type));
  Text index = text_node("resize",
                         {"unsigned", vectors_lane(lowering, args[2], lane).value, text_int(bits)});
  Text count =
      text_node("binary", {"multiply(unsigned)", text_node("resize", {"unsigned", index, "32"}),
                           text_bits(width, 32)});
  Text both = values_join({args[0].value, args[1].value});
  return values_slice(text_node("binary", {"shift_right(unsigned)", both, count}), 0, width);
}

/* Operations whose operands have twice as many lanes as their result, and which of those they take.
 */
static const struct {
  tree_code code, on_lanes;
  bool is_high;
  unsigned stride, first;
} widenings[] = {{VEC_UNPACK_LO_EXPR, NOP_EXPR, false, 1, 0},
                 {VEC_UNPACK_HI_EXPR, NOP_EXPR, true, 1, 0},
                 {VEC_UNPACK_FLOAT_LO_EXPR, FLOAT_EXPR, false, 1, 0},
                 {VEC_UNPACK_FLOAT_HI_EXPR, FLOAT_EXPR, true, 1, 0},
                 {VEC_UNPACK_FIX_TRUNC_LO_EXPR, FIX_TRUNC_EXPR, false, 1, 0},
                 {VEC_UNPACK_FIX_TRUNC_HI_EXPR, FIX_TRUNC_EXPR, true, 1, 0},
                 {VEC_WIDEN_MULT_LO_EXPR, WIDEN_MULT_EXPR, false, 1, 0},
                 {VEC_WIDEN_MULT_HI_EXPR, WIDEN_MULT_EXPR, true, 1, 0},
                 {VEC_WIDEN_MULT_EVEN_EXPR, WIDEN_MULT_EXPR, false, 2, 0},
                 {VEC_WIDEN_MULT_ODD_EXPR, WIDEN_MULT_EXPR, false, 2, 1}};

/* These add narrow terms to the lanes of their last operand. GCC leaves open which term goes to
   which lane, so this follows x86: neighbours together, and differences in groups of eight. */
static Text accumulated(Lowering *lowering, tree_code code, tree part, const Operands &args,
                        unsigned lane) {
  unsigned width = values_width(lowering, part);
  unsigned share =
      vectors_count(lowering, args[0].type) / vectors_count(lowering, args.back().type);
  unsigned group = code == SAD_EXPR && share == 4 ? 8 : share;
  if (!share)
    return lower_unsupported(lowering, get_tree_code_name(code));
  Text sum = vectors_lane(lowering, args.back(), lane).value;
  for (unsigned i = lane * share; lane * share % group == 0 && i < lane * share + group; i++) {
    Operand a = vectors_lane(lowering, args[0], i);
    Operand b = vectors_lane(lowering, args[1], i);
    Text term = values_resize(lowering, a.value, a.type, width);
    if (code == DOT_PROD_EXPR)
      term = operations_on_scalars(lowering, WIDEN_MULT_EXPR, part, {a, b});
    else if (code == SAD_EXPR)
      term = text_node("binary",
                       {"distance(signed)", term, values_resize(lowering, b.value, b.type, width)});
    sum = text_node("binary", {"add(unsigned)", sum, term});
  }
  return sum;
}

static Text apply_to_lane(Lowering *lowering, tree_code code, tree type, const Operands &args,
                          unsigned lane) {
  static const std::map<tree_code, tree_code> narrowings = {
      {VEC_PACK_TRUNC_EXPR, NOP_EXPR},
      {VEC_PACK_FIX_TRUNC_EXPR, FIX_TRUNC_EXPR},
      {VEC_PACK_FLOAT_EXPR, FLOAT_EXPR}};
  tree part = TREE_TYPE(type);
  unsigned count = vectors_count(lowering, type);
  if (code == COMPLEX_EXPR)
    return args[lane].value;
  if (code == VEC_PERM_EXPR)
    return permuted_lane(lowering, args, lane);
  if (code == DOT_PROD_EXPR || code == SAD_EXPR || code == WIDEN_SUM_EXPR)
    return accumulated(lowering, code, part, args, lane);
  if (narrowings.count(code))
    return operations_on_scalars(lowering, narrowings.at(code), part,
                                 {lane_of_both(lowering, args, lane)});
  if (code == CONJ_EXPR)
    return lane ? operations_on_scalars(lowering, NEGATE_EXPR, part,
                                        {vectors_lane(lowering, args[0], 1)})
                : vectors_lane(lowering, args[0], 0).value;
  for (const auto &row : widenings)
    if (row.code == code) {
      lane = (row.is_high ? count : 0) + lane * row.stride + row.first;
      count *= 2;
      code = row.on_lanes;
    }
  Operands parts;
  for (const Operand &arg : args) {
    if (has_lanes(arg.type) && vectors_count(lowering, arg.type) != count)
      return lower_unsupported(lowering, get_tree_code_name(code));
    parts.push_back(vectors_lane(lowering, arg, lane));
  }
  if (TREE_CODE_CLASS(code) != tcc_comparison)
    return operations_on_scalars(lowering, code, part, parts);
  /* A lane that is true has all its bits set. */
  return text_node("resize",
                   {"signed", operations_on_scalars(lowering, code, boolean_type_node, parts),
                    text_int(values_width(lowering, part))});
}

Operands vectors_complex_product(Lowering *lowering, tree type, const Operands &args) {
  tree part = TREE_TYPE(type);
  Operands products;
  for (unsigned i = 0; i < 4; i++)
    products.push_back({operations_on_scalars(lowering, MULT_EXPR, part,
                                              {vectors_lane(lowering, args[0], i / 2),
                                               vectors_lane(lowering, args[1], i % 2)}),
                        part});
  return {{operations_on_scalars(lowering, MINUS_EXPR, part, {products[0], products[3]}), part},
          {operations_on_scalars(lowering, PLUS_EXPR, part, {products[1], products[2]}), part}};
}

Text vectors_apply(Lowering *lowering, tree_code code, tree type, const Operands &args) {
  if ((code == MULT_EXPR || code == RDIV_EXPR) && COMPLEX_FLOAT_TYPE_P(type))
    return floats_complex(lowering, code, type, args, false);
  if (code == MULT_EXPR && TREE_CODE(type) == COMPLEX_TYPE)
    return vectors_apply(lowering, COMPLEX_EXPR, type,
                         vectors_complex_product(lowering, type, args));
  bool by_lanes = VECTOR_TYPE_P(type)
                      ? code != COND_EXPR
                      : TREE_CODE(type) == COMPLEX_TYPE &&
                            (code == COMPLEX_EXPR || code == CONJ_EXPR || code == PLUS_EXPR ||
                             code == MINUS_EXPR || code == NEGATE_EXPR);
  if (!by_lanes)
    return operations_on_scalars(lowering, code, type, args);
  std::vector<Text> lanes;
  unsigned stride = values_width(lowering, type) / vectors_count(lowering, type);
  for (unsigned lane = 0; lane < vectors_count(lowering, type); lane++)
    lanes.push_back(values_resize(lowering, apply_to_lane(lowering, code, type, args, lane),
                                  TREE_TYPE(type), stride));
  return values_join(lanes);
}

/* A lane that is not read is 0, unless the call has a last argument that says what it is. */
static Text masked_lane(Lowering *lowering, const gcall *call, const Text &mask, const Text &load,
                        unsigned lane) {
  Text value = text_node("when", {mask, load});
  if (gimple_call_num_args(call) < 4)
    return value;
  Operand others = builtins_argument(lowering, call, 3);
  return text_node("select", {mask, value, vectors_lane(lowering, others, lane).value});
}

static void lower_masked(Lowering *lowering, const gcall *call, bool is_store) {
  tree type = TREE_TYPE(is_store ? gimple_call_arg(call, 3) : gimple_call_lhs(call));
  tree part = VECTOR_TYPE_P(type) ? TREE_TYPE(type) : type;
  unsigned bytes = values_width(lowering, part) / 8;
  std::vector<Text> lanes;
  for (unsigned lane = 0; lane < (VECTOR_TYPE_P(type) ? vectors_count(lowering, type) : 1);
       lane++) {
    Text mask = vectors_lane(lowering, builtins_argument(lowering, call, 2), lane).value;
    Text place = places_at(lowering, gimple_call_arg(call, 0), text_bits(lane * bytes, 64));
    if (is_store)
      lower_emit(
          lowering,
          text_node("store_when",
                    {mask, place,
                     vectors_lane(lowering, builtins_argument(lowering, call, 3), lane).value}));
    else
      lanes.push_back(
          masked_lane(lowering, call, mask, text_node("load", {place, text_int(bytes)}), lane));
  }
  if (!is_store)
    lower_assign(lowering, gimple_call_lhs(call), values_join(lanes));
}

static bool is_gather(const gcall *call) {
  static const char prefix[] = "__builtin_ia32_gather";
  return gimple_call_builtin_p(call, BUILT_IN_MD) && gimple_call_num_args(call) == 5 &&
         VECTOR_TYPE_P(TREE_TYPE(gimple_call_arg(call, 3))) &&
         strncmp(IDENTIFIER_POINTER(DECL_NAME(gimple_call_fndecl(call))), prefix,
                 sizeof prefix - 1) == 0;
}

/* AVX2: (others, base, indices, mask, scale). A lane is read if its mask has the sign bit. */
static Text gathered(Lowering *lowering, const gcall *call) {
  Operand others = builtins_argument(lowering, call, 0);
  Operand indices = builtins_argument(lowering, call, 2);
  Operand mask = builtins_argument(lowering, call, 3);
  Operand scale = builtins_argument(lowering, call, 4);
  unsigned width = values_width(lowering, TREE_TYPE(others.type));
  std::vector<Text> lanes(vectors_count(lowering, others.type), text_bits(0, width));
  for (unsigned lane = 0; lane < lanes.size() && lane < vectors_count(lowering, indices.type);
       lane++) {
    Text index = text_node("resize", {"signed", vectors_lane(lowering, indices, lane).value, "64"});
    Text offset = text_node("binary", {"multiply(unsigned)", index,
                                       values_resize(lowering, scale.value, scale.type, 64)});
    Text place = places_loosely_at(lowering, gimple_call_arg(call, 1), offset);
    Text wanted = values_slice(vectors_lane(lowering, mask, lane).value, width - 1, 1);
    Text value = text_node("when", {wanted, text_node("load", {place, text_int(width / 8)})});
    lanes[lane] = text_node("select", {wanted, value, vectors_lane(lowering, others, lane).value});
  }
  return values_join(lanes);
}

static Text converted(Lowering *lowering, const gcall *call, tree type) {
  Operand whole = builtins_argument(lowering, call, 0);
  tree_code code = FLOAT_TYPE_P(type) == FLOAT_TYPE_P(whole.type) ? NOP_EXPR
                   : FLOAT_TYPE_P(type)                           ? FLOAT_EXPR
                                                                  : FIX_TRUNC_EXPR;
  return vectors_apply(lowering, code, type, {whole});
}

/* An index that names no lane is undefined, as in the array reference that it comes from. */
static Text is_lane(Lowering *lowering, tree vector, const Operand &index, unsigned lane) {
  Text checked = text_node("index", {values_resize(lowering, index.value, index.type, 64),
                                     text_bits(vectors_count(lowering, vector) - 1, 64)});
  return text_node("binary", {"equal", checked, text_bits(lane, 64)});
}

/* (vector, value, index) */
static Text with_lane_set(Lowering *lowering, const Operands &args) {
  std::vector<Text> lanes;
  for (unsigned lane = 0; lane < vectors_count(lowering, args[0].type); lane++)
    lanes.push_back(
        text_node("select", {is_lane(lowering, args[0].type, args[2], lane), args[1].value,
                             vectors_lane(lowering, args[0], lane).value}));
  return values_join(lanes);
}

/* (vector, index) */
static Text lane_at(Lowering *lowering, const Operands &args) {
  Text value = vectors_lane(lowering, args[0], 0).value;
  for (unsigned lane = 1; lane < vectors_count(lowering, args[0].type); lane++)
    value = text_node("select", {is_lane(lowering, args[0].type, args[1], lane),
                                 vectors_lane(lowering, args[0], lane).value, value});
  return value;
}

/* The lanes are added in no stated order, so their sum wraps. For floats the order matters, and
   there is no rule. */
static Text reduced(Lowering *lowering, const gcall *call, tree_code code) {
  Operand whole = builtins_argument(lowering, call, 0);
  Operand total = vectors_lane(lowering, whole, 0);
  tree type = code == PLUS_EXPR ? unsigned_type_for(total.type) : total.type;
  for (unsigned lane = 1; lane < vectors_count(lowering, whole.type); lane++)
    total.value =
        operations_on_scalars(lowering, code, type, {total, vectors_lane(lowering, whole, lane)});
  return total.value;
}

static Text chosen(Lowering *lowering, const gcall *call, tree type) {
  Operands args;
  for (unsigned i = 0; i < std::min(gimple_call_num_args(call), 4U); i++)
    args.push_back(builtins_argument(lowering, call, i));
  if (args.size() == 3)
    return vectors_apply(lowering, VEC_COND_EXPR, type, args);
  std::vector<Text> lanes;
  tree_code code = (tree_code)tree_to_uhwi(gimple_call_arg(call, 4));
  for (unsigned lane = 0; lane < vectors_count(lowering, type); lane++) {
    Operands parts;
    for (const Operand &arg : args)
      parts.push_back(vectors_lane(lowering, arg, lane));
    Text test = operations_on_scalars(lowering, code, boolean_type_node, {parts[0], parts[1]});
    lanes.push_back(text_node("select", {test, parts[2].value, parts[3].value}));
  }
  return values_join(lanes);
}

bool vectors_lower_call(Lowering *lowering, const gcall *call) {
  static const std::map<internal_fn, tree_code> reductions = {
      {IFN_REDUC_PLUS, PLUS_EXPR},   {IFN_REDUC_MAX, MAX_EXPR},     {IFN_REDUC_MIN, MIN_EXPR},
      {IFN_REDUC_AND, BIT_AND_EXPR}, {IFN_REDUC_IOR, BIT_IOR_EXPR}, {IFN_REDUC_XOR, BIT_XOR_EXPR}};
  internal_fn code = gimple_call_internal_p(call) ? gimple_call_internal_fn(call) : IFN_LAST;
  tree target = gimple_call_lhs(call);
  if (code == IFN_MASK_STORE || (code == IFN_MASK_LOAD && target))
    lower_masked(lowering, call, code == IFN_MASK_STORE);
  else if (target && reductions.count(code) && INTEGRAL_TYPE_P(TREE_TYPE(target)))
    lower_assign(lowering, target, reduced(lowering, call, reductions.at(code)));
  else if (target && (code == IFN_VCOND || code == IFN_VCONDU || code == IFN_VCONDEQ ||
                      code == IFN_VCOND_MASK))
    lower_assign(lowering, target, chosen(lowering, call, TREE_TYPE(target)));
  else if (target && code == IFN_VEC_CONVERT)
    lower_assign(lowering, target, converted(lowering, call, TREE_TYPE(target)));
  else if (target && code == IFN_VEC_SET)
    lower_assign(lowering, target, with_lane_set(lowering, builtins_arguments(lowering, call)));
  else if (target && versions_is_named(call, "VEC_EXTRACT"))
    lower_assign(lowering, target, lane_at(lowering, builtins_arguments(lowering, call)));
  else if (target && is_gather(call))
    lower_assign(lowering, target, gathered(lowering, call));
  else
    return false;
  return true;
}
