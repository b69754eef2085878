/* A request on its way to a worker. The parts that seldom change from one pair to the next travel
   apart, and so does plain text: to parse all as JSON would cost as much as the proof.

   A request is one line. Each part ends in ASCII's record separator, and has the unit separator in
   place of each line break. Neither JSON nor a term has these two bytes. */
#ifndef CHECKER_PROTOCOL_WIRE_H
#define CHECKER_PROTOCOL_WIRE_H

#include "checker/support/bytes.h"

/* The first four are JSON. Any other part that is not empty takes the place of the field of its
   name in the first. */
typedef enum {
  WIRE_FIELDS,
  WIRE_INSTANCE,
  WIRE_PARAMETERS,
  WIRE_OBJECTS,
  WIRE_CONTEXT,
  WIRE_BEFORE,
  WIRE_AFTER,
  WIRE_DECLARED_BEFORE,
  WIRE_DECLARED_AFTER,
  WIRE_EARLIEST,
  WIRE_PARTS
} WirePart;

/* Adds the line, with its line break. */
void wire_write(Bytes *out, const Span parts[WIRE_PARTS]);
/* Cuts a line up in place, and puts a zero byte after each part. False if it is no request. */
bool wire_read(char *line, size_t size, Span parts[WIRE_PARTS]);

#endif
