/* The derived rule Climb (docs/compare.md): a function that first calls itself on n - 1, and
   perhaps on n - 2, does what a loop does that counts up to n. That it has this normal form is for
   the kernel to prove. */
#include "checker/recursion/recursion.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

#include <string.h>

typedef struct {
  const Recursion *recursion;
  const Problem *problem;
  Terms *terms;
  Term *names;      /* Of the parameters. */
  TermVector calls; /* The recursive ones. */
  unsigned parameter;
  int64_t bottom;  /* The calls are made where the parameter is above this. */
  unsigned floor;  /* If not 0, only so many values from `bottom` down make none. */
  unsigned reach;  /* The calls are on n - 1 up to n - reach. */
  bool is_swapped; /* The first is on n - 2. */
  Term *program;   /* The one being built. */
} Climber;

static Term *id(const Climber *climber, const char *name) {
  return term_id(climber->terms, name);
}

static Term *counter(const Climber *climber) {
  return code_item(climber->names, climber->parameter);
}

static ValueKind kind_of(const Climber *climber) {
  return problem_parameter(climber->problem, climber->parameter).kind;
}

static bool is_signed(const Climber *climber) {
  return kind_of(climber) == KIND_SIGNED;
}

static Term *sign_of(const Climber *climber) {
  return code_constant(climber->problem, is_signed(climber) ? "signed" : "unsigned");
}

static Term *number(const Climber *climber, int64_t value) {
  return term_number(climber->terms, problem_parameter(climber->problem, climber->parameter).width,
                     value);
}

static Term *is_less(const Climber *climber, Term *a, Term *b) {
  return CODE(climber->problem, "is_less", sign_of(climber), a, b);
}

static Term *is_above(const Climber *climber) {
  return is_less(climber, number(climber, climber->bottom), counter(climber));
}

static Term *is_below(const Climber *climber) {
  return climber->floor ? is_less(climber, counter(climber),
                                  number(climber, climber->bottom + 1 - climber->floor))
                        : term_number(climber->terms, 1, 0);
}

/* The parameters, with a value in place of the counter. */
static Term *arguments_with(const Climber *climber, Term *value) {
  TermVector args = {0};
  CODE_EACH (rest, climber->names)
    VECTOR_PUSH(args, rest->args[0] == counter(climber) ? value : rest->args[0]);
  Term *list = term_list(climber->terms, args.count, args.items);
  VECTOR_FREE(args);
  return list;
}

static Term *result_width(const Climber *climber) {
  return climber->calls.items[0]->args[CODE_WIDTH];
}

/* A list of the name, or an empty one if the function has no result. */
static Term *results(const Climber *climber, const char *name) {
  return result_width(climber)->value ? CODE_LIST(climber->terms, id(climber, name))
                                      : climber->terms->nil;
}

static bool is_older(const Climber *climber, const Term *call) {
  return climber->reach > 1 && (call == climber->calls.items[0]) == climber->is_swapped;
}

static Term *result_of(const Climber *climber, const Term *call) {
  return id(climber, is_older(climber, call) ? "x0_older" : "x0_result");
}

static void define(Climber *climber, const char *name, Term *names, Term *code) {
  climber->program = map_update(climber->terms, climber->program, id(climber, name),
                                CODE(climber->problem, "block", names, code));
}

static Term *jump_to(const Climber *climber, const char *name, Term *args) {
  return CODE(climber->problem, "jump", id(climber, name), args);
}

/* One copy of the function's blocks. */
typedef struct {
  const char *name; /* Of its entry. */
  const char *exit;
  bool has_results; /* Its recursive calls have been made already. Otherwise it makes none. */
} Copy;

static Term *block_in(const Climber *climber, const Copy *copy, const Term *name) {
  if (name == id(climber, "entry") || name == id(climber, "exit"))
    return id(climber, name == id(climber, "entry") ? copy->name : copy->exit);
  char *text = concat(name->name, "_", copy->name, NULL);
  Term *renamed = id(climber, text);
  free(text);
  return renamed;
}

static Term *copied(const Climber *climber, const Copy *copy, Term *term) {
  if (term->op != OP_CONSTRUCTOR || term->arity == 0)
    return term;
  if (term_is_cons(term) && last_calls_is_recursive(climber->recursion, term->args[0])) {
    Term *call = term->args[0];
    Term *rest = term->args[1];
    while (term_is_cons(rest) &&
           (code_is(rest->args[0], "if_thrown") || code_is(rest->args[0], "received")))
      rest = rest->args[1];
    if (!copy->has_results)
      return CODE_LIST(climber->terms, code_constant(climber->problem, "unreachable"));
    rest = copied(climber, copy, rest);
    Term *set = CODE(climber->problem, "set", call->args[CODE_RESULT], result_of(climber, call));
    return call->args[CODE_WIDTH]->value ? term_cons(climber->terms, set, rest) : rest;
  }
  Term *args[term->arity];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = copied(climber, copy, term->args[i]);
  if (code_is(term, "jump"))
    args[0] = block_in(climber, copy, args[0]);
  return term_construct(climber->terms, term->symbol, args);
}

/* Gives the jump that runs the copy with this value of the counter. */
static Term *add_copy(Climber *climber, Copy copy, Term *value) {
  TermVector blocks = code_blocks(climber->recursion->program);
  VECTOR_EACH (entry, blocks) {
    Term *name = (*entry)->args[0];
    Term *block = code_renamed(climber->terms, copied(climber, &copy, (*entry)->args[1]),
                               LOCAL_REGISTER, copy.name);
    Term *code = block->args[CODE_STATEMENTS];
    if (name != id(climber, "exit"))
      define(climber, block_in(climber, &copy, name)->name, block->args[CODE_NAMES],
             name == id(climber, "entry") ? folding_clear_locals(climber->recursion, code) : code);
  }
  VECTOR_FREE(blocks);
  return jump_to(climber, copy.name, arguments_with(climber, value));
}

static void start_program(Climber *climber) {
  Term *exit = id(climber, "exit");
  climber->program = map_update(climber->terms, climber->terms->empty_map, exit,
                                map_find(climber->recursion->program, exit));
}

static Term *normal_form(Climber *climber) {
  const Problem *problem = climber->problem;
  Terms *terms = climber->terms;
  start_program(climber);
  Term *code =
      CODE_LIST(terms, add_copy(climber, (Copy){"b0_upper", "exit", true}, counter(climber)));
  for (unsigned i = climber->reach; i-- > 0;) {
    const Term *call = climber->calls.items[i];
    Term *lower = CODE(problem, "binary", CODE(problem, "subtract", sign_of(climber)),
                       counter(climber), number(climber, 1 + is_older(climber, call)));
    code =
        CODE(problem, "early_call", result_of(climber, call), call->args[CODE_WIDTH],
             call->args[CODE_TARGET],
             term_cons(terms, call->args[CODE_ARGUMENTS]->args[0], arguments_with(climber, lower)),
             code);
  }
  define(climber, "b0_calls", terms->nil, code);
  Term *recurs =
      CODE(problem, "binary", code_constant(problem, "or"), is_above(climber), is_below(climber));
  Term *ends = add_copy(climber, (Copy){"b0_lower", "exit", false}, counter(climber));
  define(climber, "entry", climber->names,
         CODE_LIST(terms, CODE(problem, "branch", recurs, jump_to(climber, "b0_calls", terms->nil),
                               ends)));
  return climber->program;
}

/* The block 'b0_rung takes the result for 'x0_step, and goes on up to 'x0_top. */
static void add_rungs(Climber *climber, bool may_assume) {
  const Problem *problem = climber->problem;
  Terms *terms = climber->terms;
  Term *step = id(climber, "x0_step");
  Term *up =
      add_copy(climber, (Copy){"b0_upper", climber->reach > 1 ? "b0_rise" : "b0_rung", true}, step);
  Term *known = is_less(climber, number(climber, climber->bottom), step);
  Term *code =
      may_assume ? CODE_LIST(terms, CODE(problem, "holds", known), up) : CODE_LIST(terms, up);
  define(climber, "b0_step", terms->nil,
         CODE(problem, "stepping", sign_of(climber), number(climber, 1), code));
  define(climber, "b0_rung", results(climber, "x0_result"),
         CODE(problem, "rung", sign_of(climber), results(climber, "x0_result")));
  if (climber->reach > 1)
    define(climber, "b0_rise", results(climber, "x0_newer"),
           CODE(problem, "rising", id(climber, "x0_newer")));
}

/* A guarded loop is entered only where the function calls itself. */
static Term *loop_of(Climber *climber, bool is_guarded, bool may_assume) {
  const Problem *problem = climber->problem;
  Terms *terms = climber->terms;
  Term *bottom = number(climber, climber->bottom);
  start_program(climber);
  add_rungs(climber, may_assume);
  Term *start = add_copy(
      climber, (Copy){"b0_first", "b0_rung", false},
      is_guarded ? bottom : CODE(problem, "select", is_above(climber), bottom, counter(climber)));
  if (climber->reach > 1) {
    define(climber, "b0_keep", results(climber, "x0_older"), CODE_LIST(terms, start));
    start = add_copy(climber, (Copy){"b0_zeroth", "b0_keep", false},
                     number(climber, climber->bottom - 1));
  }
  if (is_guarded)
    start = CODE(problem, "branch", is_above(climber), start,
                 add_copy(climber, (Copy){"b0_lower", "exit", false}, counter(climber)));
  define(climber, "entry", climber->names,
         CODE(problem, "climbing", is_below(climber), bottom, counter(climber), start));
  return climber->program;
}

/* Whether two calls with the same arguments must do the same, and need be made only once. */
static bool is_pure(const Climber *climber) {
  static const char *const harmless[] = {"set",      "jump",        "branch",
                                         "switch",   "claim_range", "if_thrown",
                                         "received", "return",      "claim_bits"};
  TermVector blocks = code_blocks(climber->recursion->program);
  bool all = true;
  VECTOR_EACH (entry, blocks)
    CODE_EACH (rest, (*entry)->args[1]->args[CODE_STATEMENTS]) {
      bool is_harmless = last_calls_is_recursive(climber->recursion, rest->args[0]);
      for (size_t i = 0; i < ARRAY_SIZE(harmless); i++)
        is_harmless |= code_is(rest->args[0], harmless[i]);
      all &= is_harmless;
    }
  VECTOR_FREE(blocks);
  return all && result_width(climber)->value;
}

/* The iterations of a loop would share them. */
static bool has_shared_locals(const Recursion *recursion) {
  TermVector entries = code_blocks(recursion->context);
  bool found = false;
  VECTOR_EACH (entry, entries) {
    const Term *storage = code_storage((*entry)->args[1]);
    found |= storage && code_is(storage, "local") &&
             code_mentions(recursion->program, (*entry)->args[0]);
  }
  VECTOR_FREE(entries);
  return found;
}

static bool is_sensible(const Climber *climber) {
  if (climber->is_swapped && climber->reach == 1)
    return false;
  if (is_signed(climber))
    return !climber->floor || climber->floor >= climber->reach;
  return kind_of(climber) == KIND_UNSIGNED && !climber->floor &&
         climber->bottom + 1 >= climber->reach;
}

/* Tries the normal forms in turn, and leaves the climber at one that is proved. */
static bool find_form(Climber *climber, Chain *chain, int side) {
  static const int bottoms[] = {0, 1, 2, -1};
  Term *program = climber->recursion->program;
  unsigned floors = side == LEFT ? 3 : 1;
  for (climber->parameter = 0; counter(climber); climber->parameter++)
    for (unsigned choice = 0; choice < 2 * floors * ARRAY_SIZE(bottoms); choice++) {
      climber->is_swapped = choice % 2;
      climber->floor = choice / 2 % floors;
      climber->bottom = bottoms[choice / 2 / floors];
      if (!is_sensible(climber) || number(climber, 0)->width < 8)
        continue;
      Term *normal = normal_form(climber);
      if (side == LEFT ? recursion_lemma(chain, DERIVED_CLIMB, program, normal)
                       : recursion_lemma(chain, DERIVED_CLIMB, normal, program))
        return true;
    }
  return false;
}

TermVector climbing_loops(const Recursion *recursion, Chain *chain, int side) {
  Terms *terms = recursion->problem->checker->terms;
  const Term *entry = map_find(recursion->program, term_id(terms, "entry"));
  Climber climber = {recursion, recursion->problem, terms, entry ? entry->args[CODE_NAMES] : NULL,
                     .reach = 1};
  TermVector calls = {0};
  code_collect(recursion->program, "call", &calls);
  VECTOR_EACH (call, calls)
    if (last_calls_is_recursive(recursion, *call))
      VECTOR_PUSH(climber.calls, *call);
  VECTOR_FREE(calls);
  bool found = false;
  if (entry && map_find(recursion->program, id(&climber, "exit")) && climber.calls.count &&
      !has_shared_locals(recursion)) {
    found = find_form(&climber, chain, side);
    climber.reach = found ? 1 : CLIMB_REACH;
    found = found || (climber.calls.count == CLIMB_REACH && is_pure(&climber) &&
                      find_form(&climber, chain, side));
  }
  TermVector loops = {0};
  for (int is_guarded = climber.reach > 1; found && is_guarded < 2; is_guarded++)
    VECTOR_PUSH(loops, loop_of(&climber, is_guarded, side == LEFT));
  VECTOR_FREE(climber.calls);
  return loops;
}
