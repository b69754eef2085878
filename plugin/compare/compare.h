/* The compiler's part of `equivcheck compare`. It takes the place of checking passes. */
#ifndef PLUGIN_COMPARE_COMPARE_H
#define PLUGIN_COMPARE_COMPARE_H

#include "plugin/common/options.h"

void compare_register(const char *plugin_name, const Options *options);

#endif
