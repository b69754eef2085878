/* Guesses, for an error message, why GCC did not mark a call as a tail call. */
#include "plugin/depth/routines.h"

#include "limits/limits.h"

/* What the caller does between a call and its return. */
enum Sequel { SEQUEL_NOTHING, SEQUEL_ARITHMETIC, SEQUEL_OTHER };

static Sequel sequel_of(gcall *call) {
  Sequel sequel = SEQUEL_NOTHING;
  gimple_stmt_iterator at = gsi_for_stmt(call);
  gsi_next(&at);
  for (unsigned blocks = 0; blocks < KEPT_FRAME_BLOCKS; blocks++) {
    for (; !gsi_end_p(at); gsi_next(&at)) {
      gimple *statement = gsi_stmt(at);
      enum gimple_code code = gimple_code(statement);
      if (code == GIMPLE_RETURN)
        return sequel;
      if (code == GIMPLE_DEBUG || code == GIMPLE_LABEL || code == GIMPLE_PREDICT ||
          code == GIMPLE_NOP || gimple_clobber_p(statement))
        continue;
      if (code != GIMPLE_ASSIGN || gimple_vuse(statement))
        return SEQUEL_OTHER;
      if (!gimple_assign_single_p(statement))
        sequel = SEQUEL_ARITHMETIC;
    }
    if (!single_succ_p(gsi_bb(at)))
      break;
    at = gsi_start_bb(single_succ(gsi_bb(at)));
  }
  return SEQUEL_OTHER;
}

static tree addressed_local(function *fn) {
  for (tree parameter = DECL_ARGUMENTS(fn->decl); parameter; parameter = DECL_CHAIN(parameter))
    if (TREE_ADDRESSABLE(parameter) && DECL_NAME(parameter))
      return parameter;
  for (unsigned i = 0; i < vec_safe_length(fn->local_decls); i++) {
    tree local = (*fn->local_decls)[i];
    if (auto_var_in_fn_p(local, fn->decl) && TREE_ADDRESSABLE(local) && DECL_NAME(local))
      return local;
  }
  return NULL_TREE;
}

Text kept_frames_reason(function *fn, gcall *call) {
  if (gimple_call_noreturn_p(call))
    return "GCC never jumps to a function that does not return";
  if (stmt_can_throw_internal(fn, call))
    return "the caller has to handle an exception from it, or to clean up after one";
  Sequel sequel = sequel_of(call);
  if (sequel == SEQUEL_OTHER)
    return "the caller has more to do after it";
  bool is_off = !opt_for_fn(fn->decl, optimize) || opt_for_fn(fn->decl, optimize_debug) ||
                !opt_for_fn(fn->decl, flag_optimize_sibling_calls);
  Text off = "tail calls are not optimized here, as they are by -O2, -Os, or -O1 with "
             "-foptimize-sibling-calls";
  if (sequel == SEQUEL_ARITHMETIC)
    return "the caller computes with its result" + (is_off ? ", and " + off : "");
  if (is_off)
    return off;
  if (fn->calls_alloca || fn->calls_setjmp || fn->stdarg)
    return fn->calls_alloca   ? "the caller uses alloca or an array of variable length"
           : fn->calls_setjmp ? "the caller uses setjmp"
                              : "the caller takes a variable number of arguments";
  if (tree local = addressed_local(fn))
    return Text("the callee may use the caller's '") + IDENTIFIER_POINTER(DECL_NAME(local)) +
           "', whose address is taken";
  return "";
}
