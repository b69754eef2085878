/* GCC's headers, in the order that they need. */
#ifndef PLUGIN_GCC_H
#define PLUGIN_GCC_H

#include <initializer_list>
#include <jansson.h>
#include <memory>
#include <unordered_map>

#define INCLUDE_ALGORITHM
#define INCLUDE_MAP
#define INCLUDE_SET
#define INCLUDE_STRING
#define INCLUDE_VECTOR
#include "gcc-plugin.h"

#include "backend.h"
#include "tree.h"

#include "gimple.h"

#include "ssa.h"

#include "alias.h"
#include "attribs.h"
#include "builtins.h"
#include "calls.h"
#include "cfganal.h"
#include "cfgloop.h"
#include "cgraph.h"
#include "context.h"
#include "diagnostic.h"
#include "except.h"
#include "fold-const.h"
#include "gimple-iterator.h"
#include "gimple-pretty-print.h"
#include "internal-fn.h"
#include "langhooks.h"
#include "spellcheck.h"
#include "stmt.h"
#include "target.h"
#include "tree-cfg.h"
#include "tree-dfa.h"
#include "tree-eh.h"
#include "tree-into-ssa.h"
#include "tree-pass.h"

#include "pass_manager.h"

#include "ipa-modref-tree.h"

#include "ipa-modref.h"

#endif
