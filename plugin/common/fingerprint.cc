/* Whatever the lowering reads, and a pass can change, must be hashed here. Passes rewrite operands
   in place, so those are hashed by value. An address stands for a node only where the node is never
   altered, or where its identity matters: GCC collects garbage after a pass, so two nodes that are
   live on either side of one pass do not share an address. */
#include "plugin/common/fingerprint.h"

#include "plugin/common/versions.h"

#include "limits/limits.h"

/* Only a hash of them is kept: the words of a large function would push GCC's data out of the
 * cache. */
struct Words {
  uint64_t hash;
  bool is_in_initializer;
  void push_back(uint64_t word) {
    __uint128_t product = (__uint128_t)(hash ^ word ^ 0x243f6a8885a308d3) * 0x9e3779b97f4a7c15;
    hash = (uint64_t)product ^ (uint64_t)(product >> 64);
  }
};

static void add_address(Words *words, const void *address) {
  words->push_back((uintptr_t)address);
}

static void add_bytes(Words *words, const void *bytes, size_t size) {
  for (size_t done = 0; done < size; done += 8) {
    uint64_t word = 0;
    memcpy(&word, (const char *)bytes + done, std::min<size_t>(size - done, 8));
    words->push_back(word);
  }
}

/* Its code, its flags, and a number whose use depends on the code, such as an SSA version. */
static uint64_t header_of(tree node) {
  tree_base base = node->base;
  base.visited = base.nowarning_flag = base.used_flag = base.asm_written_flag = 0;
  uint64_t word = 0;
  static_assert(sizeof base == sizeof word, "a tree's header is one word");
  memcpy(&word, &base, sizeof word);
  return word;
}

static void add_initializer(Words *words, tree initial);

static void add_declaration(Words *words, tree decl) {
  if (VAR_P(decl) && TREE_READONLY(decl) && is_global_var(decl) && !words->is_in_initializer)
    add_initializer(words, DECL_INITIAL(decl));
  uint64_t flags = DECL_NOT_GIMPLE_REG_P(decl);
  if (TREE_CODE(decl) == FUNCTION_DECL)
    flags = DECL_PURE_P(decl) | DECL_LOOPING_CONST_OR_PURE_P(decl) << 1 | DECL_IS_MALLOC(decl) << 2;
  words->push_back(DECL_UID(decl) | (uint64_t)decl->decl_common.align << 32 | flags << 48);
}

static void add_number(Words *words, const wide_int &number) {
  words->push_back(number.get_len());
  for (unsigned i = 0; i < number.get_len(); i++)
    words->push_back(number.elt(i));
}

static void add_notes(Words *words, tree name) {
  if (POINTER_TYPE_P(TREE_TYPE(name)) && SSA_NAME_PTR_INFO(name)) {
    const ptr_info_def *info = SSA_NAME_PTR_INFO(name);
    words->push_back((uint64_t)info->align << 32 | info->misalign);
    words->push_back(info->pt.null);
  } else if (const Recorded *recorded = versions_recorded(name)) {
    for (const wide_int &end : recorded->ends)
      add_number(words, end);
    add_number(words, recorded->known_mask);
    add_number(words, recorded->known_bits);
  }
}

static void add_other_tree(Words *words, tree node);

/* Most operands are names, or are missing. */
static inline void add_tree(Words *words, tree node) {
  words->push_back(node ? header_of(node) : 0);
  if (node && TREE_CODE(node) == SSA_NAME) {
    add_address(words, node->typed.type);
    add_address(words, node);
    add_address(words, node->ssa_name.var);
    if (SSA_NAME_IS_DEFAULT_DEF(node))
      add_notes(words, node);
  } else if (node) {
    add_other_tree(words, node);
  }
}

static void add_other_tree(Words *words, tree node) {
  if (CODE_CONTAINS_STRUCT(TREE_CODE(node), TS_TYPED))
    add_address(words, TREE_TYPE(node));
  switch (TREE_CODE(node)) {
  case INTEGER_CST:
    for (int i = 0; i < TREE_INT_CST_NUNITS(node); i++)
      words->push_back(TREE_INT_CST_ELT(node, i));
    break;
  case REAL_CST:
    add_bytes(words, TREE_REAL_CST_PTR(node), sizeof(real_value));
    break;
  case STRING_CST:
    words->push_back(TREE_STRING_LENGTH(node));
    add_bytes(words, TREE_STRING_POINTER(node), TREE_STRING_LENGTH(node));
    break;
  case COMPLEX_CST:
    add_tree(words, TREE_REALPART(node));
    add_tree(words, TREE_IMAGPART(node));
    break;
  case VECTOR_CST:
    for (unsigned i = 0; i < vector_cst_encoded_nelts(node); i++)
      add_tree(words, VECTOR_CST_ENCODED_ELT(node, i));
    break;
  case CONSTRUCTOR:
    words->push_back(CONSTRUCTOR_NELTS(node));
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS(node); i++)
      add_tree(words, CONSTRUCTOR_ELT(node, i)->value);
    break;
  case TREE_LIST:
    add_tree(words, TREE_PURPOSE(node));
    add_tree(words, TREE_VALUE(node));
    break;
  default:
    if (DECL_P(node))
      add_declaration(words, node);
    else if (EXPR_P(node))
      for (int i = 0; i < TREE_OPERAND_LENGTH(node); i++)
        add_tree(words, TREE_OPERAND(node, i));
    else
      add_address(words, node);
  }
}

/* A large one is known by its address alone. */
static void add_initializer(Words *words, tree initial) {
  bool is_small = initial && initial != error_mark_node &&
                  (uint64_t)int_size_in_bytes(TREE_TYPE(initial)) <= FINGERPRINT_BYTES;
  words->is_in_initializer = true;
  if (is_small)
    add_tree(words, initial);
  else
    add_address(words, initial);
  words->is_in_initializer = false;
}

uint64_t fingerprint_of_initializer(tree initial) {
  Words words = {};
  add_initializer(&words, initial);
  return words.hash;
}

static void add_result(Words *words, tree result) {
  if (result && TREE_CODE(result) == SSA_NAME)
    add_notes(words, result);
}

static void add_phi(Words *words, gphi *phi) {
  add_tree(words, gimple_phi_result(phi));
  for (unsigned i = 0; i < gimple_phi_num_args(phi); i++) {
    words->push_back(gimple_phi_arg_edge(phi, i)->src->index);
    add_tree(words, gimple_phi_arg_def(phi, i));
  }
}

static void add_handlers(Words *words, function *fn, const geh_dispatch *statement) {
  eh_region region = get_eh_region_from_number_fn(fn, gimple_eh_dispatch_region(statement));
  words->push_back(region->index);
  for (eh_catch handler = region->type == ERT_TRY ? region->u.eh_try.first_catch : NULL; handler;
       handler = handler->next_catch) {
    add_address(words, handler->type_list);
    add_tree(words, handler->label);
  }
}

/* What it holds beside its operands. Returns whether that is all. */
static bool add_particulars(Words *words, function *fn, gimple *statement) {
  switch (gimple_code(statement)) {
  case GIMPLE_CALL:
    words->push_back(gimple_call_internal_p(statement)
                         ? (unsigned)gimple_call_internal_fn(statement)
                         : TYPE_UID(gimple_call_fntype(statement)));
    return true;
  case GIMPLE_ASM: {
    const gasm *assembly = as_a<gasm *>(statement);
    words->push_back(gimple_asm_ninputs(assembly) | gimple_asm_noutputs(assembly) << 8 |
                     gimple_asm_nlabels(assembly) << 16);
    add_bytes(words, gimple_asm_string(assembly), strlen(gimple_asm_string(assembly)) + 1);
    for (unsigned i = 0; i < gimple_asm_noutputs(assembly); i++)
      add_result(words, TREE_VALUE(gimple_asm_output_op(assembly, i)));
    return true;
  }
  case GIMPLE_SWITCH:
    for (unsigned i = 0; i < gimple_switch_num_labels(as_a<gswitch *>(statement)); i++)
      add_address(words, gimple_switch_label_bb(fn, as_a<gswitch *>(statement), i));
    return true;
  case GIMPLE_RESX:
    words->push_back(gimple_resx_region(as_a<gresx *>(statement)));
    return true;
  case GIMPLE_EH_DISPATCH:
    add_handlers(words, fn, as_a<geh_dispatch *>(statement));
    return true;
  case GIMPLE_ASSIGN:
  case GIMPLE_COND:
  case GIMPLE_RETURN:
  case GIMPLE_GOTO:
  case GIMPLE_LABEL:
  case GIMPLE_NOP:
    return true;
  default:
    return false;
  }
}

static void add_statement(Fingerprint *print, Words *all, function *fn, gimple *statement) {
  Words own = {};
  Words *words = &own;
  words->push_back(gimple_code(statement) | statement->subcode << 8 |
                   (uint64_t)gimple_num_ops(statement) << 32);
  if (gphi *phi = dyn_cast<gphi *>(statement)) {
    add_phi(words, phi);
  } else {
    for (unsigned i = 0; i < gimple_num_ops(statement); i++)
      add_tree(words, gimple_op(statement, i));
    print->is_complete &= add_particulars(words, fn, statement);
    int pad = fn->eh->throw_stmt_table ? lookup_stmt_eh_lp_fn(fn, statement) : 0;
    if (pad)
      add_address(words, get_eh_region_from_lp_number_fn(fn, pad));
  }
  print->statements.push_back({statement, own.hash});
  add_address(words, statement);
  add_result(words, gimple_get_lhs(statement));
  all->push_back(own.hash);
}

void fingerprint_take(function *fn, Fingerprint *print) {
  Words all = {};
  Words *words = &all;
  words->push_back(fn->calls_setjmp | fn->has_nonlocal_label << 1 | fn->after_inlining << 2);
  print->function = DECL_UID(fn->decl);
  print->statements.clear();
  print->is_complete = true;
  add_tree(words, DECL_RESULT(fn->decl));
  add_address(words, TREE_TYPE(fn->decl));
  for (tree parameter : snapshot_parameters(fn)) {
    add_tree(words, parameter);
    add_tree(words, ssa_default_def(fn, parameter));
  }
  for (unsigned i = 1; i < number_of_loops(fn); i++)
    if (get_loop(fn, i) && get_loop(fn, i)->any_upper_bound)
      words->push_back(get_loop(fn, i)->nb_iterations_upper_bound.ulow() + i);
  basic_block block = NULL;
  FOR_ALL_BB_FN(block, fn) {
    add_address(words, block);
    bool is_special = !single_succ_p(block); /* Otherwise, falling through means nothing. */
    words->push_back((uint64_t)EDGE_COUNT(block->succs) << 32 | block->index);
    for (edge jump : block->succs)
      words->push_back(
          (uint64_t)(jump->flags & (EDGE_TRUE_VALUE | EDGE_FALSE_VALUE | EDGE_EH | EDGE_ABNORMAL |
                                    EDGE_FAKE | EDGE_FALLTHRU * is_special))
              << 32 |
          jump->dest->index);
    for (gphi_iterator at = gsi_start_phis(block); !gsi_end_p(at); gsi_next(&at))
      if (!virtual_operand_p(gimple_phi_result(at.phi())))
        add_statement(print, words, fn, at.phi());
    for (gimple_stmt_iterator at = gsi_start_nondebug_bb(block); !gsi_end_p(at);
         gsi_next_nondebug(&at))
      if (gimple_code(gsi_stmt(at)) != GIMPLE_PREDICT)
        add_statement(print, words, fn, gsi_stmt(at));
  }
  print->hash = all.hash;
}

bool fingerprint_is_same(const Fingerprint &earlier, const Fingerprint &later) {
  return earlier.is_complete && earlier.function == later.function && earlier.hash == later.hash;
}
