#include "plugin/stack.h"

void stack_register(const char *, Session *) {}

void stack_describe(const Pair &, const Options &, json_t *) {}
