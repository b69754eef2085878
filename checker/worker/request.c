#include "checker/worker/request.h"

#include "checker/protocol/decode.h"
#include "checker/protocol/wire.h"

#include <string.h>

static void clear(DecodedPart *part) {
  if (part->json)
    arena_free(&part->arena);
  json_decref(part->json);
  free(part->text.data);
  *part = (DecodedPart){0};
}

/* Whether there is new JSON to decode. If the text is not JSON, the part is left with none. */
static bool renew(DecodedPart *part, Span text) {
  if (part->json && part->text.size == text.size &&
      memcmp(part->text.data, text.data, text.size) == 0)
    return false;
  clear(part);
  bytes_add(&part->text, text.data, text.size);
  part->json = json_loadb(text.data, text.size, 0, NULL);
  if (part->json)
    arena_init(&part->arena);
  return part->json != NULL;
}

static void take_text(const char **field, Span part) {
  *field = part.size ? part.data : *field;
}

bool request_read(RequestReader *reader, char *line, size_t size, Pair *pair) {
  Span parts[WIRE_PARTS];
  if (!wire_read(line, size, parts))
    return false;
  DecodedPart *part = &reader->fields_part;
  if (renew(part, parts[WIRE_FIELDS]))
    reader->fields = decode_pair(&part->arena, part->json);
  bool is_valid = part->json != NULL;
  *pair = reader->fields;
  if (parts[WIRE_PARAMETERS].size) {
    part = &reader->parameters_part;
    if (renew(part, parts[WIRE_PARAMETERS]))
      reader->parameters = decode_parameters(&part->arena, part->json);
    is_valid &= part->json != NULL;
    pair->parameters = reader->parameters;
  }
  if (parts[WIRE_OBJECTS].size) {
    part = &reader->objects_part;
    if (renew(part, parts[WIRE_OBJECTS]))
      reader->objects = decode_objects(&part->arena, part->json);
    is_valid &= part->json != NULL;
    pair->objects = reader->objects;
  }
  if (parts[WIRE_INSTANCE].size)
    pair->instance = (int)strtol(parts[WIRE_INSTANCE].data, NULL, 10);
  for (int side = LEFT; side < SIDES; side++) {
    take_text(&pair->sides[side].context, parts[WIRE_CONTEXT]);
    take_text(&pair->sides[side].blocks, parts[side == LEFT ? WIRE_BEFORE : WIRE_AFTER]);
    take_text(&pair->sides[side].declarations, parts[WIRE_DECLARED_BEFORE + side]);
  }
  take_text(&pair->earliest, parts[WIRE_EARLIEST]);
  return is_valid;
}

void request_reader_free(RequestReader *reader) {
  clear(&reader->fields_part);
  clear(&reader->parameters_part);
  clear(&reader->objects_part);
}
