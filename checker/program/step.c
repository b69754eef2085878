#include "checker/program/step.h"

ConcreteStep step_choose(const Terms *terms, const Derivative *derivative, Decide *decide,
                         void *context) {
  VECTOR_EACH (successor, derivative->successors) {
    Term *truth = decide(context, successor->condition);
    if (truth == terms->no)
      continue;
    for (unsigned i = successor->first_requirement;
         truth == terms->yes && i < successor->end_requirement; i++) {
      truth = decide(context, derivative->requirements.items[i].condition);
      if (truth == terms->no)
        return (ConcreteStep){.broken = &derivative->requirements.items[i]};
    }
    return truth == terms->yes ? (ConcreteStep){.taken = successor}
                               : (ConcreteStep){.undecided = truth};
  }
  return (ConcreteStep){0};
}
