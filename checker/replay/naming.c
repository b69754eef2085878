#include "checker/replay/naming.h"

#include "lctrs-core/theory/theory.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_SCALAR = 16, MAX_BLOCK_NAME = 120 };

static uint64_t by_rules(const Problem *problem, const char *name, unsigned width, uint64_t value) {
  Term *number = term_number(problem->checker->terms, width, (int64_t)value);
  return problem_apply(problem, name, 1, &number)->value;
}

static uint64_t region_of(const Problem *problem, uint64_t address) {
  return by_rules(problem, "region", 64, address);
}

static int64_t offset_of(const Problem *problem, uint64_t address) {
  return (int64_t)(address - by_rules(problem, "start_of", 0, region_of(problem, address)));
}

uint64_t naming_argument_start(const Problem *problem, unsigned index) {
  return by_rules(problem, "argument_start", 0, index);
}

bool naming_is_address(const Problem *problem, uint64_t number) {
  return imaxabs(offset_of(problem, number)) < INT32_MAX;
}

const json_t *naming_object(const Problem *problem, uint64_t address) {
  return json_array_get(json_object_get(problem->request, "objects"),
                        region_of(problem, address) - 1);
}

uint64_t naming_initial(const Problem *problem, uint64_t address, unsigned size) {
  const json_t *digits = json_object_get(naming_object(problem, address), "initial");
  uint64_t value = 0;
  for (unsigned i = size; digits && i-- > 0;) {
    uint64_t at = (uint64_t)offset_of(problem, address) + i;
    char byte[3] = "";
    if (at < json_string_length(digits) / 2)
      memcpy(byte, json_string_value(digits) + 2 * at, 2);
    value = value << 8 | strtoul(byte, NULL, 16);
  }
  return value;
}

const json_t *naming_parameter(const Problem *problem, uint64_t address) {
  return json_array_get(json_object_get(problem->request, "parameters"),
                        region_of(problem, address) -
                            region_of(problem, naming_argument_start(problem, 0)));
}

/* The parameter or other pointer whose block an address is in, or NULL. */
static const json_t *pointer_at(const Naming *naming, uint64_t address) {
  char key[32];
  snprintf(key, sizeof key, "%" PRIu64, region_of(naming->problem, address));
  const json_t *parameter = naming_parameter(naming->problem, address);
  return parameter ? parameter : json_object_get(naming->blocks, key);
}

bool naming_add_block(Naming *naming, uint64_t address, const Cell *pointer) {
  const Problem *problem = naming->problem;
  if (pointer_at(naming, address) || offset_of(problem, address) != 0 ||
      address < naming_argument_start(problem, 0) || strlen(pointer->name) > MAX_BLOCK_NAME)
    return false;
  char key[32];
  snprintf(key, sizeof key, "%" PRIu64, region_of(problem, address));
  naming->blocks = naming->blocks ? naming->blocks : json_object();
  json_object_set_new(naming->blocks, key,
                      json_pack("{s:o,s:O*,s:O*}", "name", json_text(pointer->name), "layout",
                                pointer->target, "whole", pointer->whole));
  return true;
}

Placement naming_placement(const Problem *problem, uint64_t address) {
  const Term *program = problem->programs[LEFT];
  const Term *names = map_find(program, term_id(problem->checker->terms, "objects"));
  for (; term_is_cons(names); names = names->args[1]) {
    const Term *object = map_find(program, names->args[0]);
    if (object->args[0]->value != region_of(problem, address))
      continue;
    bool is_literal = names->args[0]->name[0] == 's';
    bool is_code = term_is_value(object->args[1], 0);
    return is_literal || is_code || strcmp(object->args[3]->symbol->name, "global") == 0
               ? PLACED_FIRMLY
               : PLACED_FREELY;
  }
  return PLACED_ELSEWHERE;
}

static int64_t size_of(const json_t *layout) {
  return json_integer_value(json_object_get(layout, "size"));
}

void naming_print_address(FILE *out, const Naming *naming, uint64_t address) {
  const Problem *problem = naming->problem;
  const json_t *object = naming_object(problem, address);
  const json_t *parameter = pointer_at(naming, address);
  int64_t offset = offset_of(problem, address);
  int64_t stride = size_of(json_object_get(parameter, "layout"));
  if (region_of(problem, address) == 0) {
    fprintf(out, address ? "%" PRIu64 : "NULL", address);
    return;
  }
  if (stride > 0 && offset % stride == 0)
    offset /= stride;
  else if (offset)
    fputs("(char *)", out);
  if (object || parameter)
    fprintf(out, "%s%s", object && *json_field(object, "name") != '"' ? "&" : "",
            json_field(object ? object : parameter, "name"));
  else
    fprintf(out, "&block%" PRIu64, region_of(problem, address));
  if (offset)
    fprintf(out, " %c %" PRId64, offset < 0 ? '-' : '+', imaxabs(offset));
}

static const json_t *field_at(const json_t *layout, int64_t offset) {
  const json_t *fields = json_object_get(layout, "fields");
  for (size_t i = 0; i < json_array_size(fields); i++) {
    const json_t *field = json_array_get(fields, i);
    int64_t within = offset - json_integer_value(json_object_get(field, "offset"));
    int64_t size = size_of(json_object_get(field, "layout"));
    if (within >= 0 && (within < size || size < 0))
      return field;
  }
  return NULL;
}

/* Writes the subscripts and fields that lead to a scalar. Gives its layout, or NULL. */
static const json_t *descend(FILE *out, const json_t *layout, int64_t *offset,
                             const char *separator) {
  const json_t *element = json_object_get(layout, "element");
  const json_t *field = field_at(layout, *offset);
  if (size_of(element) > 0 && *offset >= 0) {
    fprintf(out, "[%" PRId64 "]", *offset / size_of(element));
    *offset %= size_of(element);
    return descend(out, element, offset, ".");
  }
  if (field) {
    const char *name = json_field(field, "name");
    fprintf(out, "%s%s", *name ? separator : "", name);
    *offset -= json_integer_value(json_object_get(field, "offset"));
    return descend(out, json_object_get(field, "layout"), offset, *name ? "." : separator);
  }
  bool is_scalar = !element && !json_object_get(layout, "fields") && size_of(layout) <= MAX_SCALAR;
  return is_scalar && *offset >= 0 && *offset < size_of(layout) ? layout : NULL;
}

/* The record with this number, within a layout. */
static const json_t *record_in(const json_t *layout, const json_t *number) {
  if (!json_is_object(layout) || json_equal(json_object_get(layout, "number"), number))
    return json_is_object(layout) ? layout : NULL;
  const json_t *found = record_in(json_object_get(layout, "element"), number);
  found = found ? found : record_in(json_object_get(layout, "target"), number);
  const json_t *fields = json_object_get(layout, "fields");
  for (size_t i = 0; i < json_array_size(fields) && !found; i++)
    found = record_in(json_object_get(json_array_get(fields, i), "layout"), number);
  return found;
}

Cell naming_cell(const Naming *naming, uint64_t address) {
  const Problem *problem = naming->problem;
  Cell cell = {.address = address, .size = 1, .kind = "unsigned"};
  const json_t *parameter = pointer_at(naming, address);
  const json_t *holder = parameter ? parameter : naming_object(problem, address);
  const json_t *layout = json_object_get(holder, "layout");
  int64_t offset = offset_of(problem, address);
  int64_t stride = size_of(layout);
  if (region_of(problem, address) + 1 == region_of(problem, naming_argument_start(problem, 0)) &&
      offset >= 0 && offset < 4)
    return (Cell){address - (uint64_t)offset, 4, "signed", .name = "errno"};
  FILE *out = fmemopen(cell.name, sizeof cell.name - 1, "w");
  fputs(json_field(holder, "name"), out);
  bool by_arrow = parameter && offset >= 0 && offset < stride && json_object_get(layout, "fields");
  if (parameter && stride > 0 && !by_arrow) {
    int64_t within = (offset % stride + stride) % stride;
    fprintf(out, "[%" PRId64 "]", (offset - within) / stride);
    offset = within;
  }
  const json_t *scalar = descend(out, layout, &offset, by_arrow ? "->" : ".");
  if (scalar) {
    cell.address -= (uint64_t)offset;
    cell.size = (unsigned)size_of(scalar);
    cell.kind = json_field(scalar, "kind");
    cell.whole = json_object_get(holder, json_object_get(holder, "whole") ? "whole" : "layout");
    cell.target = json_object_get(scalar, "target");
    cell.target = json_is_integer(cell.target) ? record_in(cell.whole, cell.target) : cell.target;
  } else {
    rewind(out);
    fputs("the byte at ", out);
    naming_print_address(out, naming, address);
  }
  fputc(0, out);
  fclose(out);
  return cell;
}
