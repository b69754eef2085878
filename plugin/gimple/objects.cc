/* Describes the objects and the kinds of access that a function has. */
#include "plugin/gimple/lower.h"

#include "limits/limits.h"

static const uint64_t UNKNOWN_SIZE = 1ULL << 40;

const char *objects_kind(tree type) {
  if (POINTER_TYPE_P(type))
    return "pointer";
  if (SCALAR_FLOAT_TYPE_P(type) && (TYPE_MODE(type) == SFmode || TYPE_MODE(type) == DFmode))
    return "float";
  if (!INTEGRAL_TYPE_P(type))
    return "bits";
  return TYPE_UNSIGNED(type) ? "unsigned" : "signed";
}

static Text constant_contents(Lowering *lowering, tree decl, uint64_t size, const Text &name) {
  tree initial = error_mark_node;
  if (TREE_CODE(decl) == CONST_DECL)
    initial = DECL_INITIAL(decl);
  else if (TREE_CODE(decl) == FUNCTION_DECL || TREE_CODE(decl) == LABEL_DECL)
    initial = NULL_TREE;
  else if (VAR_P(decl) && is_global_var(decl) && TREE_READONLY(decl) && !TREE_THIS_VOLATILE(decl))
    initial = ctor_for_folding(decl);
  else
    return "";
  return initial == error_mark_node && !DECL_EXTERNAL(decl) && !DECL_WEAK(decl) &&
                 !(VAR_P(decl) && DECL_COMMON(decl))
             ? ""
             : initializers_lower(lowering, initial, size, name);
}

static Text quoted(tree string) {
  enum { MAX_SHOWN = 40 };
  int length = TREE_STRING_LENGTH(string);
  const char *bytes = TREE_STRING_POINTER(string);
  length -= length > 0 && !bytes[length - 1];
  Text text = "\"";
  for (int i = 0; i < std::min<int>(length, MAX_SHOWN); i++) {
    unsigned char byte = bytes[i];
    if (byte == '\n' || byte == '"' || byte == '\\')
      text += {'\\', byte == '\n' ? 'n' : (char)byte};
    else if (ISPRINT(byte))
      text += (char)byte;
    else
      text += {'\\', (char)('0' + (byte >> 6)), (char)('0' + (byte >> 3 & 7)),
               (char)('0' + (byte & 7))};
  }
  return text + (length > MAX_SHOWN ? "\"..." : "\"");
}

uint64_t objects_string_size(tree string) {
  int64_t typed = std::min<int64_t>(int_size_in_bytes(TREE_TYPE(string)), MAX_VALUE_BYTES);
  return std::max<int64_t>({typed, TREE_STRING_LENGTH(string), 1});
}

/* Equal literals are one object, as they are once linked. */
static Text declare_string(Lowering *lowering, tree string) {
  static std::map<Text, unsigned> numbers;
  Text bytes(TREE_STRING_POINTER(string), TREE_STRING_LENGTH(string));
  bytes.resize(objects_string_size(string));
  /* The linker merges only those of one character type, and a wide one is aligned further. */
  unsigned unit = TYPE_ALIGN_UNIT(TREE_TYPE(TREE_TYPE(string)));
  Text key = bytes + (char)(lowering->is_source ? unit : 0);
  Text name = "'s" + text_int(numbers.insert({key, numbers.size()}).first->second);
  Object &object = lowering->snapshot->objects[name];
  object.source_name = quoted(string);
  object.size = bytes.size();
  /* GCC aligns a long one further, but not at every level of optimization. */
  object.alignment = std::max<uint64_t>(
      object.alignment, lowering->is_source ? unit : get_object_alignment(string) / 8);
  object.addressable = true;
  if (int_size_in_bytes(TREE_TYPE(string)) > (int64_t)bytes.size() &&
      !(lowering->statement && gimple_assign_single_p(lowering->statement) &&
        gimple_assign_rhs1(lowering->statement) == string))
    lower_unsupported(lowering, "string of this size");
  object.constant = initializers_lower(lowering, string, bytes.size(), name);
  return name;
}

static tree final_field(tree record) {
  tree last = NULL_TREE;
  for (tree field = TYPE_FIELDS(record); field; field = DECL_CHAIN(field))
    last = TREE_CODE(field) == FIELD_DECL ? field : last;
  return last;
}

/* Whether the last member is an array, which the definition may make longer. */
static bool is_open_ended(tree type) {
  while (TREE_CODE(type) == RECORD_TYPE && final_field(type))
    type = TREE_TYPE(final_field(type));
  return TREE_CODE(type) == ARRAY_TYPE && int_size_in_bytes(type) <= 0;
}

/* The size of an aggregate that may be defined elsewhere has a lower bound only. A counterexample
   keeps within its type, if that has an end. */
static void measure(Object *object, tree decl) {
  tree type = TREE_TYPE(decl);
  if (TREE_CODE(decl) == FUNCTION_DECL || TREE_CODE(decl) == LABEL_DECL)
    return;
  tree size = TREE_CODE(decl) == CONST_DECL ? TYPE_SIZE_UNIT(type) : DECL_SIZE_UNIT(decl);
  bool is_known = size && tree_fits_uhwi_p(size);
  object->size = is_known ? std::min<uint64_t>(tree_to_uhwi(size), UNKNOWN_SIZE) : UNKNOWN_SIZE;
  bool may_be_elsewhere =
      DECL_EXTERNAL(decl) || (VAR_P(decl) && TREE_PUBLIC(decl) && !DECL_COMDAT(decl) &&
                              (DECL_WEAK(decl) || DECL_COMMON(decl)));
  if (!is_known || (may_be_elsewhere && AGGREGATE_TYPE_P(type)))
    object->least_size = is_known ? (int64_t)object->size : 0;
  if (DECL_EXTERNAL(decl) && is_open_ended(type))
    object->size = UNKNOWN_SIZE;
}

tree objects_canonical(tree decl) {
  bool is_library = TREE_CODE(decl) == FUNCTION_DECL && fndecl_built_in_p(decl, BUILT_IN_NORMAL) &&
                    !DECL_INITIAL(decl) && builtin_decl_explicit_p(DECL_FUNCTION_CODE(decl));
  return is_library ? builtin_decl_explicit(DECL_FUNCTION_CODE(decl)) : decl;
}

static Text declare_symbol(Lowering *lowering, tree object) {
  object = objects_canonical(object);
  bool is_symbol = TREE_CODE(object) == FUNCTION_DECL || (VAR_P(object) && is_global_var(object));
  symtab_node *node = is_symbol ? symtab_node::get(object) : NULL;
  while (node && node->alias && node->analyzed && !node->ifunc_resolver &&
         (node->cpp_implicit_alias || node->weakref || calls_is_fixed_alias(node))) {
    node = node->get_alias_target();
    object = node->decl;
  }
  if (node && node->ifunc_resolver && lowering->is_source)
    lower_unsupported(lowering, "ifunc");
  Text name = text_numbered("'o", DECL_UID(object));
  if (lowering->snapshot->objects.count(name))
    return name;
  if (VAR_P(object) && (DECL_HARD_REGISTER(object) || (node && node->alias)))
    lower_unsupported(lowering, DECL_HARD_REGISTER(object) ? "register variable" : "alias");
  varpool_node *variable = safe_dyn_cast<varpool_node *>(node);
  Object &entry = lowering->snapshot->objects[name];
  entry.source_name =
      DECL_NAME(object) ? IDENTIFIER_POINTER(DECL_NAME(object)) : "D." + text_int(DECL_UID(object));
  entry.layout = layouts_of(TREE_TYPE(object));
  measure(&entry, object);
  entry.is_external = is_symbol && DECL_EXTERNAL(object);
  entry.is_weak = entry.is_external && DECL_WEAK(object) && !DECL_COMDAT(object);
  entry.is_read_only = TREE_READONLY(object);
  if (lowering->is_source && (VAR_P(object) || TREE_CODE(object) == PARM_DECL))
    entry.declared_set = types_alias_set(TREE_TYPE(object));
  lowering->snapshot->hides_restrict |=
      VAR_P(object) && is_symbol &&
      (TYPE_RESTRICT(TREE_TYPE(object)) || members_have_restrict(TREE_TYPE(object)));
  entry.alignment = std::max({DECL_ALIGN_UNIT(object), get_object_alignment(object) / 8, 1U});
  /* GCC takes a function's address to be even, and yet may put one of C anywhere. */
  if (lowering->is_source && TREE_CODE(object) == FUNCTION_DECL)
    entry.alignment = std::max(DECL_ALIGN_UNIT(object), 1U);
  entry.is_local = auto_var_in_fn_p(object, lowering->fn->decl) && TREE_CODE(object) != LABEL_DECL;
  entry.is_label = TREE_CODE(object) == LABEL_DECL;
  entry.is_function = TREE_CODE(object) == FUNCTION_DECL && !fndecl_built_in_p(object);
  entry.is_parameter = TREE_CODE(object) == PARM_DECL;
  entry.is_public = TREE_PUBLIC(object);
  entry.original = DECL_UID(DECL_ORIGIN(object));
  entry.addressable = may_be_aliased(object);
  entry.is_writeonly = variable && variable->writeonly;
  entry.constant = constant_contents(lowering, object, entry.size, name);
  if (variable && entry.constant.empty())
    initializers_describe(object, &entry);
  return name;
}

Text objects_declare(Lowering *lowering, tree object) {
  if (const Text **known = lowering->object_names.get(object))
    return **known;
  Text name = (TREE_CODE(object) == STRING_CST ? declare_string : declare_symbol)(lowering, object);
  lowering->object_names.put(object, &lowering->snapshot->objects.find(name)->first);
  return name;
}

const char *objects_storage(const Object &object) {
  if (!object.constant.empty())
    return "constant";
  if (!object.exposed && (object.is_local || object.is_writeonly))
    return "own";
  return object.is_local ? "local" : "global";
}

/* Indices are left out, so that a tag survives their becoming constant. Returns whether the path is
   one that the alias oracle trusts. */
static bool find_path(tree reference, std::vector<Field> *path) {
  if (!handled_component_p(reference))
    return DECL_P(reference) ||
           (TREE_CODE(reference) == MEM_REF &&
            TYPE_MAIN_VARIANT(TREE_TYPE(TREE_TYPE(TREE_OPERAND(reference, 1)))) ==
                TYPE_MAIN_VARIANT(TREE_TYPE(reference)));
  tree outer = TREE_OPERAND(reference, 0);
  if (!find_path(outer, path))
    return false;
  if (TREE_CODE(reference) != COMPONENT_REF)
    return TREE_CODE(reference) == ARRAY_REF;
  tree field = TREE_OPERAND(reference, 1);
  alias_set_type record = get_alias_set(TREE_TYPE(outer));
  if (TREE_CODE(TREE_TYPE(outer)) != RECORD_TYPE || !record ||
      !tree_fits_shwi_p(DECL_FIELD_OFFSET(field)))
    return false;
  int64_t low = int_bit_position(field);
  /* The last field may run on past its declared end. */
  bool is_open = !tree_fits_shwi_p(DECL_SIZE(field)) ||
                 (!DECL_CHAIN(field) && AGGREGATE_TYPE_P(TREE_TYPE(field)));
  path->push_back(
      {record, low / 8, is_open ? INT64_MAX : (low + tree_to_shwi(DECL_SIZE(field)) + 7) / 8});
  return true;
}

static bool names_member(tree reference) {
  while (handled_component_p(reference) && TREE_CODE(reference) != COMPONENT_REF)
    reference = TREE_OPERAND(reference, 0);
  return TREE_CODE(reference) == COMPONENT_REF;
}

Text objects_tag(Lowering *lowering, tree reference, tree pointer, tree provenance,
                 bool is_written) {
  Tag tag = {0,     0,     {},    provenance ? objects_declare(lowering, provenance) : "",
             false, false, false, 0};
  if (pointer) {
    tree restrict_base = provenance_restrict_base(lowering, pointer);
    tag.restrict_base = restrict_base ? lower_number(lowering, restrict_base) : 0;
    tag.is_incoming = provenance_is_incoming(lowering, pointer);
  }
  tag.is_direct = provenance && (!pointer || TREE_CODE(pointer) == ADDR_EXPR);
  if (reference && opt_for_fn(lowering->fn->decl, flag_strict_aliasing)) {
    ao_ref access;
    ao_ref_init(&access, reference);
    tag.access_set = ao_ref_alias_set(&access);
    tag.base_set = ao_ref_base_alias_set(&access);
    if (!tag.base_set || !find_path(reference, &tag.path))
      tag.path.clear();
    /* A byte may be of any type, but GCC tells one that is a member from the other members. */
    if (!tag.access_set && tag.path.empty() && !(lowering->is_source && names_member(reference)))
      tag.base_set = 0;
    types_note_access(lowering, reference, is_written);
  }
  Text name = text_numbered("'t", tag.access_set);
  name += text_numbered("_", tag.base_set);
  for (const Field &field : tag.path)
    name.append(text_numbered("_", field.record))
        .append(text_numbered("f", field.first))
        .append(text_numbered("e", field.end % INT64_MAX));
  name += provenance ? tag.provenance.c_str() + 1 : tag.is_incoming ? "p" : "";
  if (provenance && !tag.is_direct)
    name += "i";
  if (tag.restrict_base)
    name += text_numbered("r", tag.restrict_base);
  std::map<Text, Tag> &tags = lowering->snapshot->tags;
  auto known = tags.lower_bound(name);
  if (known == tags.end() || known->first != name)
    known = tags.emplace_hint(known, name, std::move(tag));
  known->second.is_written |= is_written;
  return name;
}
