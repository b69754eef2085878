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

const Object *naming_object(const Problem *problem, uint64_t address) {
  Objects objects = problem->pair->objects;
  uint64_t index = region_of(problem, address) - 1;
  return index < objects.count ? &objects.items[index] : NULL;
}

uint64_t naming_initial(const Problem *problem, uint64_t address, unsigned size) {
  const Object *object = naming_object(problem, address);
  uint64_t value = 0;
  for (unsigned i = size; object && object->initial && i-- > 0;) {
    uint64_t at = (uint64_t)offset_of(problem, address) + i;
    char byte[3] = "";
    if (at < object->initial_size)
      memcpy(byte, object->initial + 2 * at, 2);
    value = value << 8 | strtoul(byte, NULL, 16);
  }
  return value;
}

const Parameter *naming_parameter(const Problem *problem, uint64_t address) {
  Parameters parameters = problem->pair->parameters;
  uint64_t index =
      region_of(problem, address) - region_of(problem, naming_argument_start(problem, 0));
  return index < parameters.count ? &parameters.items[index] : NULL;
}

/* The block of a parameter or of another pointer that an address is in. It has no name if there is
 * none. */
static NamedRegion block_at(const Naming *naming, uint64_t address) {
  uint64_t region = region_of(naming->problem, address);
  const Parameter *parameter = naming_parameter(naming->problem, address);
  if (parameter)
    return (NamedRegion){region, parameter->name, parameter->layout, parameter->layout};
  VECTOR_EACH (block, naming->blocks)
    if (block->region == region)
      return *block;
  return (NamedRegion){0};
}

bool naming_add_block(Naming *naming, uint64_t address, const Cell *pointer) {
  const Problem *problem = naming->problem;
  if (block_at(naming, address).name || offset_of(problem, address) != 0 ||
      address < naming_argument_start(problem, 0) || strlen(pointer->name) > MAX_BLOCK_NAME)
    return false;
  VECTOR_PUSH(naming->blocks,
              {region_of(problem, address), checker_keep(problem->checker, pointer->name),
               pointer->target, pointer->whole});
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

static int64_t size_of(const Layout *layout) {
  return layout ? layout->size : 0;
}

void naming_print_address(FILE *out, const Naming *naming, uint64_t address) {
  const Problem *problem = naming->problem;
  const Object *object = naming_object(problem, address);
  NamedRegion block = block_at(naming, address);
  int64_t offset = offset_of(problem, address);
  int64_t stride = size_of(block.layout);
  if (region_of(problem, address) == 0) {
    fprintf(out, address ? "%" PRIu64 : "NULL", address);
    return;
  }
  if (stride > 0 && offset % stride == 0)
    offset /= stride;
  else if (offset)
    fputs("(char *)", out);
  if (object || block.name)
    fprintf(out, "%s%s", object && *object->name != '"' ? "&" : "",
            object ? object->name : block.name);
  else
    fprintf(out, "&block%" PRIu64, region_of(problem, address));
  if (offset)
    fprintf(out, " %c %" PRId64, offset < 0 ? '-' : '+', imaxabs(offset));
}

static bool is_record(const Layout *layout) {
  return layout && layout->record >= 0;
}

static const Field *field_at(const Layout *layout, int64_t offset) {
  VECTOR_EACH (field, layout->fields) {
    int64_t size = size_of(field->layout);
    if (offset >= field->offset && (offset - field->offset < size || size < 0))
      return field;
  }
  return NULL;
}

/* Writes the subscripts and fields that lead to a scalar. Gives its layout, or NULL. */
static const Layout *descend(FILE *out, const Layout *layout, int64_t *offset,
                             const char *separator) {
  if (!layout)
    return NULL;
  const Layout *element = layout->element;
  const Field *field = field_at(layout, *offset);
  if (size_of(element) > 0 && *offset >= 0) {
    fprintf(out, "[%" PRId64 "]", *offset / element->size);
    *offset %= element->size;
    return descend(out, element, offset, ".");
  }
  if (field) {
    fprintf(out, "%s%s", *field->name ? separator : "", field->name);
    *offset -= field->offset;
    return descend(out, field->layout, offset, *field->name ? "." : separator);
  }
  bool is_scalar = !element && !is_record(layout) && layout->size <= MAX_SCALAR;
  return is_scalar && *offset >= 0 && *offset < layout->size ? layout : NULL;
}

/* The record with this number, within a layout. */
static const Layout *record_in(const Layout *layout, int number) {
  if (!layout || layout->record == number)
    return layout;
  const Layout *found = record_in(layout->element, number);
  found = found ? found : record_in(layout->target, number);
  for (unsigned i = 0; i < layout->fields.count && !found; i++)
    found = record_in(layout->fields.items[i].layout, number);
  return found;
}

Cell naming_cell(const Naming *naming, uint64_t address) {
  const Problem *problem = naming->problem;
  Cell cell = {.address = address, .size = 1, .kind = KIND_UNSIGNED};
  NamedRegion holder = block_at(naming, address);
  bool is_block = holder.name != NULL;
  const Object *object = is_block ? NULL : naming_object(problem, address);
  if (object)
    holder =
        (NamedRegion){region_of(problem, address), object->name, object->layout, object->layout};
  const Layout *layout = holder.layout;
  int64_t offset = offset_of(problem, address);
  int64_t stride = size_of(layout);
  if (region_of(problem, address) + 1 == region_of(problem, naming_argument_start(problem, 0)) &&
      offset >= 0 && offset < 4)
    return (Cell){address - (uint64_t)offset, 4, KIND_SIGNED, .name = "errno"};
  FILE *out = fmemopen(cell.name, sizeof cell.name - 1, "w");
  fputs(holder.name ? holder.name : "", out);
  bool by_arrow = is_block && offset >= 0 && offset < stride && is_record(layout);
  if (is_block && stride > 0 && !by_arrow) {
    int64_t within = (offset % stride + stride) % stride;
    fprintf(out, "[%" PRId64 "]", (offset - within) / stride);
    offset = within;
  }
  const Layout *scalar = descend(out, layout, &offset, by_arrow ? "->" : ".");
  if (scalar) {
    cell.address -= (uint64_t)offset;
    cell.size = (unsigned)size_of(scalar);
    cell.kind = scalar->kind;
    cell.whole = holder.whole;
    cell.target =
        scalar->target_record >= 0 ? record_in(cell.whole, scalar->target_record) : scalar->target;
  } else {
    rewind(out);
    fputs("the byte at ", out);
    naming_print_address(out, naming, address);
  }
  fputc(0, out);
  fclose(out);
  return cell;
}
