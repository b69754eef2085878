/* Holds a function's calls against the RTL. A marked call may be emitted as an ordinary one, a
   builtin may need no call, and an operation may need one. */
#include "plugin/depth/routines.h"

#include "rtl.h"

#include "memmodel.h"

#include "emit-rtl.h"

#include "limits/limits.h"

struct Emitted {
  Target target; /* With no symbol if the call is indirect. */
  location_t location;
  bool is_jump, has_stack_arguments;
};

/* What each pseudo-register is set to, by its number, before any adding of the GOT's address. NULL
 * if that is not one plain value. */
typedef std::map<unsigned, rtx> Definitions;

static void note_definition(rtx place, const_rtx setter, void *data) {
  if (!REG_P(place) || HARD_REGISTER_P(place))
    return;
  bool is_plain = GET_CODE(setter) == SET && SET_DEST(setter) == place;
  rtx value = is_plain ? SET_SRC(setter) : NULL_RTX;
  auto known = ((Definitions *)data)->insert({REGNO(place), value});
  bool adds_base = value && GET_CODE(value) == PLUS && XEXP(value, 0) == place &&
                   XEXP(value, 1) == pic_offset_table_rtx;
  if (!known.second && !adds_base)
    known.first->second = NULL_RTX;
}

/* The symbol of the function at an address, or NULL. Under -fno-plt or a large code model, the
   address is read from the GOT, or put together in registers. */
static rtx function_at(rtx address, const Definitions &definitions, unsigned depth) {
  if (!address || depth == TARGETS_ADDRESS_DEPTH)
    return NULL_RTX;
  auto within = [&](rtx part) { return function_at(part, definitions, depth + 1); };
  switch (GET_CODE(address)) {
  case SYMBOL_REF:
    return depth == 0 || SYMBOL_REF_FUNCTION_P(address) ? address : NULL_RTX;
  case REG:
    return definitions.count(REGNO(address)) ? within(definitions.at(REGNO(address))) : NULL_RTX;
  case MEM:
    return MEM_READONLY_P(address) ? within(XEXP(address, 0)) : NULL_RTX;
  case CONST:
  case ZERO_EXTEND:
    return within(XEXP(address, 0));
  case UNSPEC:
    return within(XVECEXP(address, 0, 0));
  case PLUS:
  case LO_SUM: {
    rtx second = within(XEXP(address, 1));
    return second ? second : within(XEXP(address, 0));
  }
  default:
    return NULL_RTX;
  }
}

static Emitted emitted_of(rtx_insn *instruction, const Definitions &definitions) {
  rtx call = get_call_rtx_from(instruction);
  rtx callee = call && MEM_P(XEXP(call, 0)) ? XEXP(call, 0) : NULL_RTX;
  rtx address = callee ? XEXP(callee, 0) : NULL_RTX;
  tree named = callee ? MEM_EXPR(callee) : NULL_TREE;
  Emitted emitted = {{},
                     INSN_LOCATION(instruction),
                     SIBLING_CALL_P(instruction) != 0,
                     call && CONST_INT_P(XEXP(call, 1)) && INTVAL(XEXP(call, 1)) > 0};
  rtx symbol = named && !SYMBOL_REF_P(address) ? NULL_RTX : function_at(address, definitions, 0);
  if (named && TREE_CODE(named) == FUNCTION_DECL)
    emitted.target = routines_target(named);
  else if (symbol)
    emitted.target.symbol = emitted.target.name = XSTR(symbol, 0) + (*XSTR(symbol, 0) == '*');
  return emitted;
}

static std::vector<Emitted> emitted_calls() {
  Definitions definitions;
  for (rtx_insn *instruction = get_insns(); instruction; instruction = NEXT_INSN(instruction))
    if (NONDEBUG_INSN_P(instruction))
      note_stores(instruction, note_definition, &definitions);
  std::vector<Emitted> emitted;
  for (rtx_insn *instruction = get_insns(); instruction; instruction = NEXT_INSN(instruction))
    if (CALL_P(instruction))
      emitted.push_back(emitted_of(instruction, definitions));
  return emitted;
}

static bool has_same_callee(const Call &call, const Emitted &emitted) {
  if (!call.is_direct)
    return emitted.target.symbol.empty();
  const Target &target = call.targets[0];
  return target.uid == emitted.target.uid ||
         (!target.symbol.empty() && target.symbol == emitted.target.symbol);
}

static bool has_same_callee(const Call &a, const Call &b) {
  return a.is_direct == b.is_direct && (!a.is_direct || a.targets[0].uid == b.targets[0].uid);
}

/* Only a marked call can become a jump. So all of a kind have, if there are as many jumps as marks.
 */
static bool is_jump(const Call &call, const std::vector<Call> &calls,
                    const std::vector<Emitted> &emitted, bool by_location) {
  int missing = 0;
  for (const Call &other : calls)
    missing += other.is_tail && has_same_callee(call, other) &&
               (!by_location || other.location == call.location);
  for (const Emitted &other : emitted)
    missing -= other.is_jump && has_same_callee(call, other) &&
               (!by_location || other.location == call.location);
  return missing <= 0;
}

static Text why_no_jump(const Call &call, const std::vector<Emitted> &emitted) {
  Text why = "GCC marked it as a tail call, but could not emit a jump";
  for (const Emitted &other : emitted)
    if (!other.is_jump && other.has_stack_arguments && other.location == call.location)
      return why + ", probably because of the arguments that it passes on the stack";
  return cfun->returns_struct ? why + ", because its result is returned in memory" : why;
}

void emitted_correct(std::vector<Call> *calls) {
  std::vector<Emitted> emitted = emitted_calls();
  std::vector<Call> corrected;
  for (Call call : *calls) {
    auto matches = [&call](const Emitted &other) { return has_same_callee(call, other); };
    if (call.is_direct && !call.targets[0].is_defined &&
        std::none_of(emitted.begin(), emitted.end(), matches))
      continue;
    if (call.is_tail && !is_jump(call, *calls, emitted, false) &&
        !is_jump(call, *calls, emitted, true)) {
      call.is_tail = false;
      call.why = why_no_jump(call, emitted);
    }
    corrected.push_back(call);
  }
  for (const Emitted &extra : emitted) {
    int surplus = 0;
    for (const Call &call : *calls)
      surplus -= call.block && has_same_callee(call, extra);
    for (const Emitted &other : emitted)
      surplus += other.target.symbol == extra.target.symbol;
    if (surplus <= 0)
      continue;
    Call call = {};
    call.location = extra.location;
    call.is_direct = !extra.target.symbol.empty();
    call.is_open = !call.is_direct;
    call.is_tail = extra.is_jump;
    call.targets.assign(call.is_direct, extra.target);
    call.why = "GCC made it to carry out an operation";
    for (tree host : routines_inlined_at(extra.location))
      call.hosts.push_back(DECL_UID(host));
    corrected.push_back(call);
  }
  *calls = corrected;
}
