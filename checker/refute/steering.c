/* Each equality gets an input of its own, which the secant method moves. Meanwhile the equalities
   are held true, so that runs reach them all. */
#include "checker/refute/steering.h"

#include "limits/limits.h"

#include <math.h>
#include <string.h>

typedef struct {
  Node *goals[STEERING_GOALS];
  unsigned goal_count;
  const Input *moved[STEERING_GOALS];
  unsigned moved_count;
  double side; /* If not 0, the first goal is an order, and its gap must get this sign. */
} System;

/* In bytes, or 0 if they are not floats. A comparison with zero leaves out the sign. */
static unsigned size_of_sides(const Comparison *comparison) {
  const Node *node = comparison->node;
  unsigned width = node->args[node->arity - 1]->width;
  bool is_float = node->op == OP_FLOAT || (node->op == OP_EQUAL && comparison->operand.is_float);
  return !is_float ? 0 : width == 31 || width == 32 ? 4 : width == 63 || width == 64 ? 8 : 0;
}

static bool is_order(const Node *node) {
  return node->op == OP_FLOAT && strcmp(node->term->args[0]->name, "equal") != 0;
}

static const Comparison *last_seen(const Steering *steering, const Node *goal) {
  VECTOR_EACH (comparison, steering->native->comparisons)
    if (comparison->node == goal)
      return comparison;
  return NULL;
}

/* Between the sides in the last run. A NaN if it did not get there. */
static double gap(const Steering *steering, const Node *goal) {
  const Comparison *comparison = last_seen(steering, goal);
  unsigned size = comparison ? size_of_sides(comparison) : 0;
  return size ? guesses_from_float(size, comparison->operand.word) -
                    guesses_from_float(size, comparison->other)
              : NAN;
}

static double gap_at(const Steering *steering, const Node *goal, Input *input, uint64_t bits) {
  input->value = bits & low_bits(8 * input->size);
  steering->run(steering->context);
  return gap(steering, goal);
}

/* One of the nearest floats to the input's: 0, 1, -1, 2, -2... steps from it. */
static uint64_t neighbour(uint64_t bits, unsigned number) {
  return number % 2 ? bits + (number + 1) / 2 : bits - number / 2;
}

static bool is_met(const System *system, const Node *goal, double gap) {
  return goal == system->goals[0] && system->side != 0 ? gap * system->side > 0 : gap == 0;
}

static bool close_gap(const Steering *steering, const System *system, const Node *goal,
                      Input *input) {
  unsigned size = input->size;
  double x = guesses_from_float(size, input->value);
  x = fabs(x) > 1e-6 && fabs(x) < 1e6 ? x : 1;
  double y = gap_at(steering, goal, input, guesses_float(size, x));
  double next = x * 2;
  for (unsigned step = 0; step < STEERING_SECANTS && y != 0 && !is_met(system, goal, y); step++) {
    double next_y = gap_at(steering, goal, input, guesses_float(size, next));
    if (!isfinite(next_y) || (next_y == y && step == 0))
      return false;
    if (next_y == y)
      break;
    next = guesses_from_float(size, input->value);
    double slope = (next_y - y) / (next - x);
    x = next;
    y = next_y;
    next = x - y / slope;
  }
  uint64_t nearest = input->value;
  for (unsigned i = 1; i <= STEERING_NEIGHBOURS && !is_met(system, goal, y); i++)
    y = gap_at(steering, goal, input, neighbour(nearest, i));
  return is_met(system, goal, y);
}

static bool is_free(const System *system, const Input *input) {
  for (unsigned i = 0; i < system->moved_count; i++)
    if (system->moved[i] == input)
      return false;
  return !input->is_pinned && (input->size == 4 || input->size == 8);
}

/* Tries the input that the comparison is thought to come from, and then those after it. */
static bool reach(const Steering *steering, System *system, const Node *goal) {
  const Comparison *comparison = last_seen(steering, goal);
  unsigned count = steering->inputs->count;
  unsigned first = comparison ? comparison->operand.origin - 1 : 0;
  for (unsigned i = 0; comparison && i < count && i < STEERING_INPUTS; i++) {
    Input *input = &steering->inputs->items[(first + i) % count];
    uint64_t old = input->value;
    if (is_free(system, input) && close_gap(steering, system, goal, input)) {
      system->moved[system->moved_count++] = input;
      return true;
    }
    input->value = old;
  }
  return false;
}

static bool solve(const Steering *steering, System *system) {
  for (;;) {
    unsigned open = 0;
    while (open < system->goal_count &&
           is_met(system, system->goals[open], gap(steering, system->goals[open])))
      open++;
    if (open == system->goal_count)
      return true;
    if (system->moved_count == STEERING_GOALS || !reach(steering, system, system->goals[open]))
      return false;
  }
}

bool steering_equalize(const Steering *steering, unsigned most_attempts) {
  const Comparison *chosen = NULL;
  unsigned count = 0;
  VECTOR_EACH (comparison, steering->native->comparisons)
    if (size_of_sides(comparison) && !(comparison->node->outcomes & OUTCOME_SAME) &&
        comparison->node->steerings < most_attempts && comparison->node->steerings < UINT8_MAX &&
        guesses_pick(steering->guesses, ++count) == 0)
      chosen = comparison;
  if (!chosen)
    return false;
  chosen->node->steerings++;
  System system = {{chosen->node}, .goal_count = 1};
  if (is_order(chosen->node) && chosen->node->steerings % 2)
    system.side = gap(steering, chosen->node) > 0 ? -1 : 1;
  VECTOR_EACH (comparison, steering->native->comparisons)
    if (comparison < chosen && size_of_sides(comparison) && comparison->outcome == OUTCOME_SAME &&
        system.goal_count < STEERING_GOALS)
      (system.goals[system.goal_count++] = comparison->node)->is_held = true;
  steering->native->is_probing = true;
  bool is_solved = solve(steering, &system);
  steering->native->is_probing = false;
  for (unsigned i = 0; i < system.goal_count; i++)
    system.goals[i]->is_held = false;
  return is_solved;
}
