#include "checker/program/link.h"

#include "checker/program/read.h"
#include "lctrs-core/theory/theory.h"

#include <assert.h>
#include <string.h>

typedef struct {
  Link *link;
  const Problem *problem;
  Terms *terms;
  const Pair *source;
  int side;
  bool keeps_frames;
  CallGraph graph;
  Heights heights;
  Table linked; /* The routines that are, or are due to be. */
  VECTOR(const char *) waiting;
  /* The function at hand. */
  const char *function;
  const Calls *calls;
  bool *placed; /* Which of its calls have been found in its code. */
  Term *block, *edges;
} Linker;

static Term *name_in(Terms *terms, const char *name, const char *function) {
  char *text = concat(name, "_", function, NULL);
  Term *id = term_id(terms, text);
  free(text);
  return id;
}

Term *link_routine(Terms *terms, const char *function) {
  return name_in(terms, "routine", function);
}

static bool is_root(const Linker *linker, const char *function) {
  return strcmp(function, graph_root_name(linker->source)) == 0;
}

/* The routine of a function, which is then due to be linked. NULL if it has no body. */
static Term *routine_of(Linker *linker, const char *function) {
  if (!is_root(linker, function) && !pair_body(linker->source, function))
    return NULL;
  Term *routine = link_routine(linker->terms, function);
  if (!table_get(&linker->linked, routine, NULL))
    VECTOR_PUSH(linker->waiting, function);
  table_put(&linker->linked, routine, NULL, routine);
  return routine;
}

/* Gives jumps their targets' new names. What ends with the frame is left to the rules for frames.
 */
static Term *moved(Linker *linker, Term *term) {
  if (term->op != OP_CONSTRUCTOR || term->arity == 0)
    return term;
  if (code_is(term, "outliving"))
    return moved(linker, term->args[0]);
  Term *args[term->arity];
  for (unsigned i = 0; i < term->arity; i++)
    args[i] = moved(linker, term->args[i]);
  if (code_is(term, "jump"))
    args[0] = name_in(linker->terms, args[0]->name, linker->function);
  Term *result = term_construct(linker->terms, term->symbol, args);
  if (code_is(term, "jump"))
    linker->edges = term_cons(linker->terms, result, linker->edges);
  return result;
}

static Term *number_of(Linker *linker, const Call *entry) {
  VECTOR_PUSH(linker->link->calls, entry);
  return term_int(linker->terms, linker->link->calls.count - 1);
}

static Term *invocation(Linker *linker, const Call *entry, Term *number, const char *function,
                        Term *call, Term *handler) {
  const Problem *problem = linker->problem;
  Terms *terms = linker->terms;
  Term *routine = routine_of(linker, function);
  if (!routine)
    return NULL;
  Term *start = name_in(terms, "entry", function);
  bool is_tail = entry && !graph_added(entry) && !linker->keeps_frames;
  Table *callees = &linker->link->callees[linker->side];
  Term *known = table_get(callees, linker->block, NULL);
  if (is_tail)
    linker->edges = term_cons(terms, CODE(problem, "jump", start, terms->nil), linker->edges);
  else
    table_put(callees, linker->block, NULL,
              code_append(terms, known ? known : terms->nil,
                          CODE_LIST(terms, CODE_LIST(terms, number, start))));
  Term *site = CODE(problem, "site", number, term_bool(terms, is_tail), call, handler);
  return CODE_LIST(terms, CODE(problem, "invoke", site, routine));
}

/* A call that stays an event, though it takes frames. */
static Term *unentered(const Linker *linker, const Call *entry, Term *number, unsigned height,
                       Term *event) {
  const Problem *problem = linker->problem;
  Terms *terms = linker->terms;
  unsigned added = graph_added(entry);
  if (height > 1)
    event = term_cons(
        terms, CODE(problem, "may_occupy", number, term_int(terms, height - 1 + added)), event);
  return term_cons(terms, CODE(problem, "occupy", number, term_int(terms, added)), event);
}

static Term *call_of(Linker *linker, const Call *entry, Term *number, const Callee *callee,
                     Term *event, Term *handler) {
  if (!callee->function)
    return unentered(linker, entry, number, 1, event);
  Term *code = invocation(linker, entry, number, callee->function, event->args[0], handler);
  return code ? code
              : unentered(
                    linker, entry, number, graph_height(&linker->heights, callee),
                    term_cons(linker->terms, code_constant(linker->problem, "unfollowed"), event));
}

/* `event` is the call with the statements that belong to it as an event. */
static Term *link_entry(Linker *linker, const Call *entry, Term *event, Term *handler) {
  const Problem *problem = linker->problem;
  Terms *terms = linker->terms;

  Term *number = number_of(linker, entry);

  if (entry->callees.count == 1 && !entry->is_open)
    return call_of(linker, entry, number, entry->callees.items, event, handler);
  Term *choices = terms->nil;
  unsigned others =
      entry->is_open ? GRAPH_UNBOUNDED : 0; /* The height of those that are no choice. */
  VECTOR_EACH (callee, entry->callees) {
    Term *object = term_id(terms, callee->object);
    unsigned height = graph_height(&linker->heights, callee);
    if (code_storage(map_find(problem->programs[linker->side], object)))
      choices = term_cons(
          terms, CODE_LIST(terms, object, call_of(linker, entry, number, callee, event, handler)),
          choices);
    else
      others = height > others ? height : others;
  }
  Term *otherwise = others ? unentered(linker, entry, number, others, event)
                           : CODE_LIST(terms, code_constant(problem, "unreachable"));
  return CODE_LIST(terms, CODE(problem, "dispatch", event->args[0]->args[CODE_ARGUMENTS]->args[0],
                               choices, otherwise));
}

static long count_calls(Term *code, const char *target) {
  long count = 0;
  CODE_EACH (rest, code)
    count += code_calls(rest->args[0], target);
  return count;
}

/* The entry of the call with which `rest` starts, or NULL. `block` is its name and what it holds.
 */
static const Call *entry_for(Linker *linker, const Term *block, Term *rest) {
  for (unsigned i = 0; linker->calls && i < linker->calls->count; i++) {
    const Call *entry = &linker->calls->items[i];
    const char *target = entry->target;
    long count = entry->count;
    if (strcmp(entry->block, block->args[0]->name) == 0 && code_calls(rest->args[0], target) &&
        count_calls(block->args[1]->args[CODE_STATEMENTS], target) == count &&
        count_calls(rest, target) == count - entry->ordinal) {
      linker->placed[i] = true;
      return entry;
    }
  }
  return NULL;
}

static Term *link_call(Linker *linker, const Term *block, Term *rest, Term *event) {
  Term *call = event->args[0];
  Term *next = code_item(event, 1);
  Term *handler = next && code_is(next, "if_thrown")
                      ? next->args[1]
                      : code_constant(linker->problem, "unreachable");
  if (linker->calls) {
    const Call *entry = entry_for(linker, block, rest);
    return entry ? link_entry(linker, entry, event, handler) : event;
  }
  const char *function = call->args[CODE_TARGET]->name;
  VECTOR_EACH (name, linker->source->self)
    if (code_calls(call, *name))
      function = graph_root_name(linker->source);
  Term *code = invocation(linker, NULL, number_of(linker, NULL), function, call, handler);
  return code ? code : event;
}

static Term *link_code(Linker *linker, const Term *block) {
  Terms *terms = linker->terms;
  TermVector linked = {0};
  for (Term *rest = block->args[1]->args[CODE_STATEMENTS]; term_is_cons(rest);) {
    Term *statement = rest->args[0];
    Term *end = rest->args[1];
    while (code_is(statement, "call") && term_is_cons(end) &&
           (code_is(end->args[0], "if_thrown") || code_is(end->args[0], "received")))
      end = end->args[1];
    Term *part = moved(linker, code_until(terms, rest, end));
    if (code_is(statement, "call"))
      part = link_call(linker, block, rest, part);
    if (!code_is(statement, "drop_frame") && !code_is(statement, "frameless"))
      CODE_EACH (item, part)
        VECTOR_PUSH(linked, item->args[0]);
    rest = end;
  }
  Term *list = term_list(terms, linked.count, linked.items);
  VECTOR_FREE(linked);
  return list;
}

static void define(Linker *linker, Term *name, Term *declaration) {
  Term **program = &linker->link->problem.programs[linker->side];
  *program = map_update(linker->terms, *program, name, declaration);
}

/* A call that is not in the code, such as one that GCC makes up, may come at any time. */
static Term *with_unplaced(Linker *linker, Term *code) {
  for (unsigned i = 0; linker->calls && i < linker->calls->count; i++) {
    const Call *entry = &linker->calls->items[i];
    if (!linker->placed[i])
      code = term_cons(linker->terms,
                       CODE(linker->problem, "may_occupy", number_of(linker, entry),
                            term_int(linker->terms, graph_reach(&linker->heights, entry))),
                       code);
  }
  return code;
}

static Parameters parameters_of(const Pair *pair, const char *function) {
  const Body *body = pair_body(pair, function);
  return strcmp(function, graph_root_name(pair)) == 0 ? pair->parameters
         : body                                       ? body->parameters
                                                      : (Parameters){0};
}

static Term *widths_of(const Linker *linker, Term *names) {
  Parameters parameters = parameters_of(linker->source, linker->function);
  TermVector items = {0};
  CODE_EACH (rest, names)
    VECTOR_PUSH(items,
                term_int(linker->terms,
                         items.count < parameters.count ? parameters.items[items.count].width : 0));
  Term *list = term_list(linker->terms, items.count, items.items);
  VECTOR_FREE(items);
  return list;
}

static bool link_function(Linker *linker, const char *function) {
  const Problem *problem = linker->problem;
  Terms *terms = linker->terms;
  Term *program =
      is_root(linker, function)
          ? problem_blocks(problem, linker->side)
          : problem_term(problem, "program", pair_body(linker->source, function)->blocks, SORT_MAP);
  if (!program || !map_find(program, term_id(terms, "entry")))
    return false;
  linker->function = function;
  const DepthClaim *claim = linker->source->depth;
  linker->calls = claim ? graph_calls(&linker->graph, depth_claim_caller(claim, function)) : NULL;
  linker->placed = xcalloc(linker->calls ? linker->calls->count : 0, sizeof(bool));
  Term **graph = &linker->link->graphs[linker->side];
  TermVector blocks = code_blocks(program);
  VECTOR_EACH (entry, blocks) {
    Term *const *block = (*entry)->args[1]->args;
    linker->block = name_in(terms, (*entry)->args[0]->name, function);
    linker->edges = terms->nil;
    Term *code = link_code(linker, *entry);
    define(linker, linker->block, CODE(problem, "block", block[CODE_NAMES], code));
    *graph = map_update(terms, *graph, linker->block, linker->edges);
  }
  Term *start = name_in(terms, "entry", function);
  const Term *entry = map_find(problem->programs[linker->side], start);
  if (!terms_failed(terms)) {
    Term *names = entry->args[CODE_NAMES];
    define(linker, start,
           CODE(problem, "block", names, with_unplaced(linker, entry->args[CODE_STATEMENTS])));
    define(linker, routine_of(linker, function),
           CODE(problem, "routine", start, widths_of(linker, names)));
  }
  VECTOR_FREE(blocks);
  free(linker->placed);
  return !terms_failed(terms);
}

static void define_locals(Linker *linker) {
  Terms *terms = linker->terms;
  Term *program = linker->problem->programs[linker->side];
  Term *locals = terms->nil;
  unsigned regions = 0;
  CODE_EACH (rest, map_find(program, term_id(terms, "objects"))) {
    const Term *storage = code_storage(map_find(program, rest->args[0]));
    regions += code_is(storage, "local");
    if (code_is(storage, "local") || code_is(storage, "own"))
      locals = term_cons(terms, rest->args[0], locals);
  }
  define(linker, term_id(terms, "locals"), locals);
  define(linker, term_id(terms, "frame_regions"), term_int(terms, regions));
  linker->link->regions = regions;
}

static bool link_side(Link *link, int side) {
  const Problem *problem = &link->problem;
  Terms *terms = problem->checker->terms;
  Linker linker = {.link = link,
                   .problem = problem,
                   .terms = terms,
                   .source = link->source,
                   .side = side,
                   .keeps_frames = link->first_function != NULL};
  if (link->graph) {
    linker.graph = *link->graph;
    linker.graph.side = side;
    linker.heights = graph_heights(&linker.graph);
  }
  const char *start = link->first_function ? link->first_function : graph_root_name(link->source);
  link->graphs[side] = terms->empty_map;
  link->problem.orders[side] = NULL;
  define_locals(&linker);
  Term *routine = routine_of(&linker, start);
  bool valid = routine != NULL;
  if (link->is_whole)
    VECTOR_EACH (body, link->source->bodies)
      routine_of(&linker, body->name);
  while (valid && linker.waiting.count > 0)
    valid = link_function(&linker, linker.waiting.items[--linker.waiting.count]);
  if (valid) {
    link->start = name_in(terms, "entry", start);
    Term *names = map_find(problem->programs[side], link->start)->args[CODE_NAMES];
    Term *begin = CODE(problem, "begin", routine, term_int(terms, link->first_depth), names);
    define(&linker, term_id(terms, "entry"),
           CODE(problem, "block", names, CODE_LIST(terms, begin)));
  }
  VECTOR_FREE(linker.waiting);
  free(linker.heights.of);
  table_free(&linker.linked);
  return valid && !terms_failed(terms);
}

bool link_start(Link *link, Checker *checker) {
  const Pair *source = link->source;
  assert(!link->graph == !source->depth);
  link->first_depth = link->first_function || !source->depth || !source->depth->is_inlined;
  link->pair = *source;
  link->pair.bodies.count = 0;
  if (link->first_function)
    link->pair.parameters = parameters_of(source, link->first_function);
  link->problem = (Problem){.checker = checker, .pair = &link->pair};
  return source->sides[LEFT].blocks && module_semantics(checker->module, "Calling") &&
         read_problem(&link->problem, NULL) && link_side(link, LEFT) && link_side(link, RIGHT);
}

void link_free(Link *link) {
  VECTOR_FREE(link->problem.arguments);
  VECTOR_FREE(link->calls);
  for (int side = LEFT; side < SIDES; side++)
    table_free(&link->callees[side]);
}

Language link_language(Checker *checker, const char *name, unsigned limit) {
  return (Language){module_semantics(checker->module, name), {term_int(checker->terms, limit)}};
}
