/* Reads the JSON in which the plugin describes a pair. The result lives in the arena, and borrows
   its texts from the JSON. A field that is missing or of the wrong type gets an empty value. */
#ifndef CHECKER_PROTOCOL_DECODE_H
#define CHECKER_PROTOCOL_DECODE_H

#include "checker/protocol/pair.h"

#include <jansson.h>

Pair decode_pair(Arena *arena, const json_t *request);
Parameters decode_parameters(Arena *arena, const json_t *list);
Objects decode_objects(Arena *arena, const json_t *list);

#endif
