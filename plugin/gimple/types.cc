/* The types of accesses, by name. When `compare` reads two files together, GCC gives one alias set
   to types of like layout, such as long and long long. It holds them apart when it compiles either.
 */
#include "plugin/gimple/lower.h"

#include "limits/limits.h"

static Text declared_name(tree type) {
  Text name = TYPE_IDENTIFIER(type) ? IDENTIFIER_POINTER(TYPE_IDENTIFIER(type)) : "unnamed";
  tree decl = TYPE_NAME(type);
  if (TREE_CODE(type) == ENUMERAL_TYPE && decl && DECL_P(decl) && DECL_ASSEMBLER_NAME_SET_P(decl))
    return IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME_RAW(decl));
  if (TREE_CODE(type) != INTEGER_TYPE)
    return name;
  for (const char *sign : {"unsigned ", " unsigned", "signed "})
    if (name.find(sign) != Text::npos)
      name.erase(name.find(sign), strlen(sign));
  return TYPE_PRECISION(type) == 128 ? "__int128" : name;
}

static Text spelling_of(tree type, unsigned depth) {
  type = TYPE_MAIN_VARIANT(type);
  if (depth == TYPE_NAME_NESTING || !TREE_TYPE(type) || INTEGRAL_TYPE_P(type))
    return declared_name(type);
  Text text = spelling_of(TREE_TYPE(type), depth + 1);
  if (!FUNC_OR_METHOD_TYPE_P(type))
    return POINTER_TYPE_P(type) ? text + "*" : text;
  text += "(";
  for (tree rest = TYPE_ARG_TYPES(type); rest; rest = TREE_CHAIN(rest))
    text += spelling_of(TREE_VALUE(rest), depth + 1) + ",";
  return text + ")";
}

Text types_name(tree type) {
  Text name = spelling_of(type, 0);
  bool is_byte = name == "char" || name == "St4byte";
  return is_byte || name.compare(0, strlen("void*"), "void*") == 0 ? "" : name;
}

static std::map<alias_set_type, std::set<alias_set_type>> member_sets;

alias_set_type types_alias_set(tree type) {
  static std::set<unsigned> seen;
  alias_set_type set = get_alias_set(type);
  type = TYPE_MAIN_VARIANT(strip_array_types(type));
  if (!set || !seen.insert(TYPE_UID(type)).second)
    return set;
  std::vector<tree> parts;
  if (TREE_CODE(type) == COMPLEX_TYPE)
    parts.push_back(TREE_TYPE(type));
  for (tree field = RECORD_OR_UNION_TYPE_P(type) ? TYPE_FIELDS(type) : NULL_TREE; field;
       field = DECL_CHAIN(field))
    if (TREE_CODE(field) == FIELD_DECL)
      parts.push_back(TREE_TYPE(field));
  for (tree part : parts) {
    alias_set_type inner = types_alias_set(part);
    std::set<alias_set_type> below = member_sets[inner];
    below.insert(inner);
    member_sets[set].insert(below.begin(), below.end());
  }
  return set;
}

bool types_has_member(alias_set_type whole, alias_set_type part) {
  return member_sets[whole].count(part);
}

/* GCC takes it that an array or a vector is all there, and so is no part of a smaller variable. */
static void note_array(Lowering *lowering, tree whole) {
  if (TREE_CODE(whole) == MEM_REF &&
      (TREE_CODE(TREE_TYPE(whole)) == ARRAY_TYPE || VECTOR_TYPE_P(TREE_TYPE(whole))) &&
      get_alias_set(whole) && !provenance_of(lowering, TREE_OPERAND(whole, 0)))
    lowering->snapshot->largest_array =
        std::max<int64_t>(lowering->snapshot->largest_array, int_size_in_bytes(TREE_TYPE(whole)));
}

/* The compiler chooses the type of that load, and nothing writes such a table. */
static bool reads_virtual_table(gimple *statement) {
  tree value =
      statement && gimple_assign_load_p(statement) ? gimple_assign_lhs(statement) : NULL_TREE;
  use_operand_p use = NULL;
  gimple *user = NULL;
  if (!value || TREE_CODE(value) != SSA_NAME || !single_imm_use(value, &use, &user) ||
      !is_gimple_call(user))
    return false;
  tree callee = gimple_call_fn(user);
  return callee && TREE_CODE(callee) == OBJ_TYPE_REF && OBJ_TYPE_REF_EXPR(callee) == value;
}

void types_note_access(Lowering *lowering, tree reference, bool is_written) {
  if (!lowering->is_source || reads_virtual_table(lowering->statement))
    return;
  std::vector<tree> path;
  for (; handled_component_p(reference); reference = TREE_OPERAND(reference, 0)) {
    note_array(lowering, TREE_OPERAND(reference, 0));
    if (TREE_CODE(reference) == COMPONENT_REF && !DECL_BIT_FIELD_TYPE(TREE_OPERAND(reference, 1)))
      path.push_back(TREE_TYPE(reference));
  }
  types_alias_set(TREE_TYPE(reference));
  std::vector<TypeUse> &uses = lowering->snapshot->types;
  if (TREE_CODE(reference) == MEM_REF) {
    tree pointer = TREE_TYPE(TREE_OPERAND(reference, 1));
    if (TYPE_REF_CAN_ALIAS_ALL(pointer)) {
      uses.push_back({"", 0, true, is_written});
      return;
    }
    uses.push_back({types_name(TREE_TYPE(pointer)), types_alias_set(TREE_TYPE(pointer)),
                    TREE_CODE(TREE_OPERAND(reference, 0)) != ADDR_EXPR, is_written});
  } else if (DECL_P(reference) && may_be_aliased(reference)) {
    path.push_back(TREE_TYPE(reference));
  } else {
    return;
  }
  for (tree type : path)
    uses.push_back({types_name(type), get_alias_set(type), false, is_written});
}
