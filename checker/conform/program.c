#include "checker/conform/program.h"

#include "checker/protocol/decode.h"
#include "lctrs-core/theory/memory.h"

#include <string.h>

const char *program_link(Program *program, Checker *checker, const json_t *stage) {
  Terms *terms = checker->terms;
  *program = (Program){.checker = checker, .stage = stage, .problem = &program->link.problem};
  const char *start = json_field(stage, "main");
  arena_init(&program->arena);
  program->pair = decode_pair(&program->arena, stage);
  program->link = (Link){.source = &program->pair, .first_function = start, .is_whole = true};
  if (!pair_body(&program->pair, start))
    return "main has no lowering";
  if (!link_start(&program->link, checker))
    return checker->module->error ? checker->module->error
           : terms_failed(terms)  ? terms->failure
                                  : "the program cannot be linked";
  program->code = map_update(terms, program->problem->programs[LEFT], term_id(terms, "mode"),
                             term_int(terms, MODE_PROVING));
  return NULL;
}

Term *program_address(const Program *program, const char *object) {
  const Problem *problem = program->problem;
  Terms *terms = program->checker->terms;
  Term *result = CODE(problem, "eval", CODE(problem, "address", term_id(terms, object)),
                      CODE(problem, "machine", terms->empty_map, program->code, terms->empty_map));
  return code_is(result, "got") ? result->args[0] : terms->error;
}

void program_find_objects(Program *program) {
  const char *object = NULL;
  json_t *name = NULL;
  json_object_foreach (json_object_get(program->stage, "names"), object, name)
    table_put(&program->objects, program_address(program, object), NULL, (void *)object);
}

Term *program_first_memory(const Program *program, Term *background) {
  Terms *terms = program->checker->terms;
  Term *memory = background;
  const char *object = NULL;
  json_t *variable = NULL;
  json_object_foreach (json_object_get(program->stage, "variables"), object, variable) {
    Term *parts =
        problem_term(program->problem, "contents", json_field(variable, "contents"), SORT_LIST);
    if (!parts)
      return terms_fail(terms, "the contents of a variable cannot be read");
    Term *bytes =
        CODE(program->problem, "patched", code_item(parts, 0), code_item(parts, 1), program->code);
    Term *args[] = {memory,
                    program_address(program, object),
                    term_number(terms, 64, json_count(variable, "size")),
                    term_int(terms, -1),
                    bytes,
                    term_number(terms, 64, 0)};
    memory = theory_apply(terms, OP_SPLICE, ARRAY_SIZE(args), args);
  }
  return memory;
}

const char *program_object(const Program *program, const char *name) {
  const char *object = NULL;
  json_t *own = NULL;
  json_object_foreach (json_object_get(program->stage, "names"), object, own)
    if (strcmp(json_string_value(own), name) == 0)
      return object;
  return NULL;
}

const char *program_object_at(const Program *program, const Term *address) {
  return table_get(&program->objects, address, NULL);
}

Term *program_routine(const Program *program, const char *object) {
  char *function = concat("f", object + 1, NULL);
  Term *routine = link_routine(program->checker->terms, function);
  free(function);
  return *object == 'o' && map_find(program->code, routine) ? routine : NULL;
}

void program_free(Program *program) {
  link_free(&program->link);
  table_free(&program->objects);
  arena_free(&program->arena);
}
