/* The addresses of objects. Nothing is known of one but its alignment, that the object keeps clear
   of both ends of the address space, and that it overlaps no object of another number. */
#include "lctrs-core/theory/theory.h"

enum { PLACED_WIDTH, PLACED_NUMBER, PLACED_SIZE, PLACED_ALIGNMENT };
/* No object is this near to address 0, or twice as near to the last. */
enum { MARGIN = 4096, LEAST_WIDTH = 16 };

static Bounds sizes_of(Terms *terms, const Term *address) {
  return bounds_of(terms, address->args[PLACED_SIZE]);
}

bool placement_is_known(Terms *terms, const Term *term) {
  if (term->op != OP_UNINTERPRETED || !term->symbol->places || term->width < LEAST_WIDTH ||
      term->width > 64)
    return false;
  const Term *alignment = term->args[PLACED_ALIGNMENT];
  uint64_t most = low_bits(term->width - 2);
  return term_is_small(term->args[PLACED_NUMBER]) && term_is_small(alignment) &&
         alignment->value - 1 < most && !(alignment->value & (alignment->value - 1)) &&
         term->args[PLACED_SIZE]->width == term->width && sizes_of(terms, term).umax <= most;
}

Bounds placement_bounds(Terms *terms, const Term *address, Bounds anything) {
  anything.zeros = address->args[PLACED_ALIGNMENT]->value - 1;
  anything.umin = MARGIN;
  anything.umax -= 2 * (uint64_t)MARGIN + sizes_of(terms, address).umin;
  return anything;
}

bool placement_are_distinct(Terms *terms, const Term *a, const Term *b) {
  return a->symbol == b->symbol && a->width == b->width && placement_is_known(terms, a) &&
         placement_is_known(terms, b) && a->args[PLACED_NUMBER] != b->args[PLACED_NUMBER];
}

Term *placement_size(const Term *address) {
  return address->args[PLACED_SIZE];
}

/* The address that a summand takes away, or NULL. */
static const Term *subtracted(const Term *summand) {
  return summand->op == OP_MULTIPLY && term_is_value(summand->args[0], low_bits(summand->width))
             ? summand->args[1]
             : NULL;
}

bool placement_find_distance(Terms *terms, const Term *sum, Distance *distance) {
  for (unsigned i = 0; i < sum->arity; i++)
    for (unsigned j = 0; placement_is_known(terms, sum->args[i]) && j < sum->arity; j++) {
      const Term *other = subtracted(sum->args[j]);
      if (other && placement_are_distinct(terms, sum->args[i], other) &&
          sizes_of(terms, other).umin > 0 && sizes_of(terms, sum->args[i]).umin > 0) {
        *distance = (Distance){{i, j},
                               sizes_of(terms, other).umin,
                               -sizes_of(terms, sum->args[i]).umin & low_bits(sum->width)};
        return true;
      }
    }
  return false;
}

bool placement_occurs(const Term *term) {
  for (unsigned i = 0; term->op == OP_ADD && i < term->arity; i++)
    if (placement_occurs(term->args[i]))
      return true;
  return term->op == OP_UNINTERPRETED && term->symbol->places;
}
