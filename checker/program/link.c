#include "checker/program/link.h"

#include "checker/program/call_graph.h"
#include "lctrs-core/theory/theory.h"

#include <string.h>

typedef struct {
  Link *link;
  const Problem *problem;
  Terms *terms;
  const json_t *request; /* As it came. */
  int side;
  bool keeps_frames;
  json_t *heights, *linked;
  VECTOR(const char *) waiting;
  /* The function at hand. */
  const char *function;
  const json_t *calls;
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
  return strcmp(function, graph_root(linker->request)) == 0;
}

static const json_t *body_of(const Linker *linker, const char *function) {
  return json_object_get(json_object_get(linker->request, "bodies"), function);
}

/* The routine of a function, which is then due to be linked. NULL if it has no body. */
static Term *routine_of(Linker *linker, const char *function) {
  if (!is_root(linker, function) && !body_of(linker, function))
    return NULL;
  if (!json_object_get(linker->linked, function))
    VECTOR_PUSH(linker->waiting, function);
  json_object_set_new(linker->linked, function, json_true());
  return link_routine(linker->terms, function);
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

static Term *number_of(Linker *linker, const json_t *entry) {
  json_t *calls = linker->link->calls;
  json_array_append(calls, entry ? (json_t *)entry : json_null());
  return term_int(linker->terms, (int64_t)json_array_size(calls) - 1);
}

static Term *invocation(Linker *linker, const json_t *entry, Term *number, const char *function,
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
static Term *unentered(const Linker *linker, const json_t *entry, Term *number, unsigned height,
                       Term *event) {
  const Problem *problem = linker->problem;
  Terms *terms = linker->terms;
  unsigned added = graph_added(entry);
  if (height > 1)
    event = term_cons(
        terms, CODE(problem, "may_occupy", number, term_int(terms, height - 1 + added)), event);
  return term_cons(terms, CODE(problem, "occupy", number, term_int(terms, added)), event);
}

static Term *call_of(Linker *linker, const json_t *entry, Term *number, const json_t *callee,
                     Term *event, Term *handler) {
  if (!json_object_get(callee, "function"))
    return unentered(linker, entry, number, 1, event);
  Term *code =
      invocation(linker, entry, number, json_field(callee, "function"), event->args[0], handler);
  return code ? code
              : unentered(
                    linker, entry, number, graph_height(linker->heights, callee),
                    term_cons(linker->terms, code_constant(linker->problem, "unfollowed"), event));
}

/* `event` is the call with the statements that belong to it as an event. */
static Term *link_entry(Linker *linker, const json_t *entry, Term *event, Term *handler) {
  const Problem *problem = linker->problem;
  Terms *terms = linker->terms;
  const json_t *callees = json_object_get(entry, "callees");
  Term *number = number_of(linker, entry);
  bool is_open = json_is_true(json_object_get(entry, "open"));
  if (json_array_size(callees) == 1 && !is_open)
    return call_of(linker, entry, number, json_array_get(callees, 0), event, handler);
  Term *choices = terms->nil;
  unsigned others = is_open ? GRAPH_UNBOUNDED : 0; /* The height of those that are no choice. */
  for (size_t i = 0; i < json_array_size(callees); i++) {
    const json_t *callee = json_array_get(callees, i);
    Term *object = term_id(terms, json_field(callee, "object"));
    unsigned height = graph_height(linker->heights, callee);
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
static const json_t *entry_for(Linker *linker, const Term *block, Term *rest) {
  for (size_t i = 0; i < json_array_size(linker->calls); i++) {
    const json_t *entry = json_array_get(linker->calls, i);
    const char *target = json_field(entry, "target");
    long count = json_count(entry, "count");
    if (strcmp(json_field(entry, "block"), block->args[0]->name) == 0 &&
        code_calls(rest->args[0], target) &&
        count_calls(block->args[1]->args[CODE_STATEMENTS], target) == count &&
        count_calls(rest, target) == count - json_count(entry, "ordinal")) {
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
    const json_t *entry = entry_for(linker, block, rest);
    return entry ? link_entry(linker, entry, event, handler) : event;
  }
  const char *function = call->args[CODE_TARGET]->name;
  const json_t *names = json_object_get(linker->request, "self");
  for (size_t i = 0; i < json_array_size(names); i++)
    if (code_calls(call, json_string_value(json_array_get(names, i))))
      function = graph_root(linker->request);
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
  for (size_t i = 0; i < json_array_size(linker->calls); i++) {
    const json_t *entry = json_array_get(linker->calls, i);
    if (!linker->placed[i])
      code = term_cons(linker->terms,
                       CODE(linker->problem, "may_occupy", number_of(linker, entry),
                            term_int(linker->terms, graph_reach(linker->heights, entry))),
                       code);
  }
  return code;
}

static Term *widths_of(const Linker *linker, Term *names) {
  json_t *widths = is_root(linker, linker->function)
                       ? link_widths(linker->request)
                       : json_incref(json_object_get(body_of(linker, linker->function), "widths"));
  TermVector items = {0};
  CODE_EACH (rest, names)
    VECTOR_PUSH(items,
                term_int(linker->terms, json_integer_value(json_array_get(widths, items.count))));
  Term *list = term_list(linker->terms, items.count, items.items);
  VECTOR_FREE(items);
  json_decref(widths);
  return list;
}

static bool link_function(Linker *linker, const char *function) {
  const Problem *problem = linker->problem;
  Terms *terms = linker->terms;
  Term *program = is_root(linker, function)
                      ? problem_term(problem, linker->request,
                                     linker->side == LEFT ? "before" : "after", SORT_MAP)
                      : problem_term(problem, body_of(linker, function), "program", SORT_MAP);
  if (!program || !map_find(program, term_id(terms, "entry")))
    return false;
  linker->function = function;
  linker->calls = graph_calls(linker->request, linker->side, function);
  linker->placed = xcalloc(json_array_size(linker->calls) + 1, sizeof(bool));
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

static bool link_side(Link *link, const json_t *request, int side, const char *start) {
  const Problem *problem = &link->problem;
  Terms *terms = problem->checker->terms;
  Linker linker = {.link = link,
                   .problem = problem,
                   .terms = terms,
                   .request = request,
                   .side = side,
                   .keeps_frames = start != NULL,
                   .heights = graph_heights(request, side),
                   .linked = json_object()};
  start = start ? start : graph_root(request);
  link->graphs[side] = terms->empty_map;
  link->problem.orders[side] = NULL;
  define_locals(&linker);
  Term *routine = routine_of(&linker, start);
  bool valid = routine != NULL;
  const char *function = NULL;
  json_t *body = NULL;
  if (json_is_true(json_object_get(request, "whole")))
    json_object_foreach (json_object_get(request, "bodies"), function, body)
      routine_of(&linker, function);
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
  json_decref(linker.heights);
  json_decref(linker.linked);
  return valid && !terms_failed(terms);
}

bool link_start(Link *link, Checker *checker, const json_t *request, const char *start) {
  *link = (Link){.request = json_copy((json_t *)request),
                 .calls = json_array(),
                 .first_depth = start || !json_is_true(json_object_get(request, "inlined"))};
  link->problem = (Problem){.checker = checker, .request = link->request};
  json_object_del(link->request, "bodies");
  if (start && strcmp(start, graph_root(request)) != 0) {
    const json_t *body = json_object_get(json_object_get(request, "bodies"), start);
    json_object_set_new(link->request, "parameters",
                        link_parameters(json_object_get(body, "widths")));
  }
  return json_object_get(request, "before") && module_semantics(checker->module, "Calling") &&
         !problem_read(&link->problem) && link_side(link, request, LEFT, start) &&
         link_side(link, request, RIGHT, start);
}

void link_free(Link *link) {
  VECTOR_FREE(link->problem.arguments);
  json_decref(link->request);
  json_decref(link->calls);
  for (int side = LEFT; side < SIDES; side++)
    table_free(&link->callees[side]);
}

Language link_language(Checker *checker, const char *name, unsigned limit) {
  return (Language){module_semantics(checker->module, name), {term_int(checker->terms, limit)}};
}

json_t *link_widths(const json_t *request) {
  const json_t *parameters = json_object_get(request, "parameters");
  json_t *widths = json_array();
  for (size_t i = 0; i < json_array_size(parameters); i++)
    json_array_append(widths, json_object_get(json_array_get(parameters, i), "width"));
  return widths;
}

json_t *link_parameters(const json_t *widths) {
  json_t *parameters = json_array();
  for (size_t i = 0; i < json_array_size(widths); i++)
    json_array_append_new(parameters, json_pack("{s:O}", "width", json_array_get(widths, i)));
  return parameters;
}
