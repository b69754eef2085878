#include "plugin/compare.h"

void compare_register(const char *, const Options *) {}
