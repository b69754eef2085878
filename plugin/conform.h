/* conform=FILE saves a whole program, for checker/conform/ to run by the rules. */
#ifndef PLUGIN_CONFORM_H
#define PLUGIN_CONFORM_H

#include "plugin/common/options.h"

void conform_register(const char *plugin_name, const Options *options);

#endif
