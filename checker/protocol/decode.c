#include "checker/protocol/decode.h"

#include "checker/support/json.h"

#include <string.h>

/* Sets a LIST to what `read` makes of each item of a JSON array. */
#define DECODE_LIST(list, arena, array, read)                                                      \
  do {                                                                                             \
    const json_t *array_ = (array);                                                                \
    (list).count = (unsigned)json_array_size(array_);                                              \
    __typeof__(read(arena, NULL)) *items_ = arena_new(arena, (list).count * sizeof *items_);       \
    for (unsigned i_ = 0; i_ < (list).count; i_++)                                                 \
      items_[i_] = read(arena, json_array_get(array_, i_));                                        \
    (list).items = items_;                                                                         \
  } while (0)

static const char *optional_text(const json_t *object, const char *key) {
  return json_string_value(json_object_get(object, key));
}

static const char *nonempty_text(const json_t *object, const char *key) {
  const char *text = json_field(object, key);
  return *text ? text : NULL;
}

static bool is_set(const json_t *object, const char *key) {
  return json_is_true(json_object_get(object, key));
}

static int index_in(const json_t *number) {
  return json_is_integer(number) ? (int)json_integer_value(number) : -1;
}

static ValueKind kind_in(const json_t *object, const char *key) {
  static const char *const names[] = {[KIND_SIGNED] = "signed",
                                      [KIND_UNSIGNED] = "unsigned",
                                      [KIND_POINTER] = "pointer",
                                      [KIND_FLOAT] = "float",
                                      [KIND_BITS] = "bits"};
  const char *name = json_field(object, key);
  for (ValueKind kind = KIND_SIGNED; kind < ARRAY_SIZE(names); kind++)
    if (strcmp(names[kind], name) == 0)
      return kind;
  return KIND_UNKNOWN;
}

static const char *read_name(Arena *arena, const json_t *name) {
  (void)arena;
  return json_is_string(name) ? json_string_value(name) : "";
}

/* The keys of an object: all, or those whose value is true. */
static Names read_keys(Arena *arena, json_t *object, bool all) {
  const char **items = arena_new(arena, json_object_size(object) * sizeof *items);
  unsigned count = 0;
  const char *key = NULL;
  json_t *value = NULL;
  json_object_foreach (object, key, value)
    if (all || json_is_true(value))
      items[count++] = key;
  return (Names){items, count};
}

static const Layout *read_layout(Arena *arena, const json_t *object, const char *key);

static Field read_field(Arena *arena, const json_t *field) {
  return (Field){json_field(field, "name"), json_count(field, "offset"),
                 read_layout(arena, field, "layout")};
}

static const Layout *read_layout(Arena *arena, const json_t *object, const char *key) {
  const json_t *from = json_object_get(object, key);
  if (!json_is_object(from))
    return NULL;
  Layout layout = {.kind = kind_in(from, "kind"),
                   .size = json_count(from, "size"),
                   .element = read_layout(arena, from, "element"),
                   .record = index_in(json_object_get(from, "number")),
                   .target = read_layout(arena, from, "target"),
                   .target_record = index_in(json_object_get(from, "target"))};
  DECODE_LIST(layout.fields, arena, json_object_get(from, "fields"), read_field);
  return arena_copy(arena, &layout, sizeof layout);
}

/* 0, which no value has, if it is out of range. */
static unsigned width_in(const json_t *number) {
  json_int_t width = json_integer_value(number);
  return width > 0 && width <= MAX_WIDTH ? (unsigned)width : 0;
}

static Parameter read_parameter(Arena *arena, const json_t *parameter) {
  return (Parameter){.name = json_field(parameter, "name"),
                     .kind = kind_in(parameter, "kind"),
                     .width = width_in(json_object_get(parameter, "width")),
                     .layout = read_layout(arena, parameter, "layout"),
                     .is_restricted = is_set(parameter, "restricted"),
                     .may_overlap = json_object_get(parameter, "like") != NULL,
                     .like = (unsigned)json_count(parameter, "like"),
                     .stride = json_count(parameter, "stride")};
}

static Parameter read_width(Arena *arena, const json_t *width) {
  (void)arena;
  return (Parameter){.name = "", .width = width_in(width)};
}

Parameters decode_parameters(Arena *arena, const json_t *list) {
  Parameters parameters;
  DECODE_LIST(parameters, arena, list, read_parameter);
  return parameters;
}

static Object read_object(Arena *arena, const json_t *object) {
  const json_t *digits = json_object_get(object, "initial");
  return (Object){json_field(object, "name"), read_layout(arena, object, "layout"),
                  json_string_value(digits), json_string_length(digits) / 2};
}

Objects decode_objects(Arena *arena, const json_t *list) {
  Objects objects;
  DECODE_LIST(objects, arena, list, read_object);
  return objects;
}

static Bodies read_bodies(Arena *arena, json_t *bodies) {
  Body *items = arena_new(arena, json_object_size(bodies) * sizeof *items);
  unsigned count = 0;
  const char *name = NULL;
  json_t *from = NULL;
  json_object_foreach (bodies, name, from) {
    const json_t *widths = json_object_get(from, "widths");
    Body body = {.name = name,
                 .blocks = json_field(from, "program"),
                 .prologue = json_field(from, "prologue"),
                 .epilogue = json_field(from, "epilogue"),
                 .cleanup = json_field(from, "cleanup"),
                 .is_library = !widths,
                 .is_unfolded = is_set(from, "unfolded"),
                 .is_variadic = is_set(from, "variadic"),
                 .is_claimed_pure = nonempty_text(from, "claims") != NULL,
                 .is_claimed_const = strcmp(json_field(from, "claims"), "const") == 0};
    DECODE_LIST(body.parameters, arena, widths, read_width);
    items[count++] = body;
  }
  return (Bodies){items, count};
}

static Target read_target(Arena *arena, const json_t *target) {
  (void)arena;
  return (Target){json_field(target, "callee"), json_field(target, "object")};
}

static LoopBound read_bound(Arena *arena, const json_t *bound) {
  return (LoopBound){read_name(arena, json_array_get(bound, 0)),
                     read_name(arena, json_array_get(bound, 1)),
                     json_integer_value(json_array_get(bound, 2))};
}

static Call read_call(Arena *arena, DepthClaim *claim, const json_t *from) {
  const json_t *list = json_object_get(from, "callees");
  unsigned count = (unsigned)json_array_size(list);
  Callee *callees = arena_new(arena, count * sizeof *callees);
  for (unsigned i = 0; i < count; i++) {
    const json_t *callee = json_array_get(list, i);
    const char *function = optional_text(callee, "function");
    callees[i] =
        (Callee){json_field(callee, "name"), json_field(callee, "object"), function,
                 function ? depth_claim_caller(claim, function) : NO_CALLER, claim->callee_count++};
  }
  return (Call){.block = json_field(from, "block"),
                .target = json_field(from, "target"),
                .ordinal = json_count(from, "ordinal"),
                .count = json_count(from, "count"),
                .callees = {callees, count},
                .is_open = is_set(from, "open"),
                .is_tail = is_set(from, "tail"),
                .number = json_count(from, "number"),
                .is_direct = is_set(from, "direct"),
                .is_in_asm = strcmp(json_field(from, "target"), "asm") == 0,
                .caller = json_field(from, "caller"),
                .why_kept = nonempty_text(from, "why"),
                .unsupported = nonempty_text(from, "unsupported")};
}

/* The callers must have their names. */
static Calls read_calls(Arena *arena, DepthClaim *claim, const json_t *list) {
  unsigned count = (unsigned)json_array_size(list);
  Call *calls = arena_new(arena, count * sizeof *calls);
  for (unsigned i = 0; i < count; i++)
    calls[i] = read_call(arena, claim, json_array_get(list, i));
  return (Calls){calls, count};
}

static const DepthClaim *read_depth_claim(Arena *arena, const json_t *request) {
  if (!json_object_get(request, "max_depth"))
    return NULL;
  json_t *calls = json_object_get(request, "calls");
  Names names = read_keys(arena, calls, true);
  Caller *callers = arena_new(arena, names.count * sizeof *callers);
  DepthClaim claim = {.max_depth = (unsigned)json_count(request, "max_depth"),
                      .is_inlined = is_set(request, "inlined"),
                      .callers = {callers, names.count}};
  for (unsigned i = 0; i < names.count; i++)
    callers[i].name = names.items[i];
  for (unsigned i = 0; i < names.count; i++)
    callers[i].calls = read_calls(arena, &claim, json_object_get(calls, names.items[i]));
  if (json_object_get(request, "calls_after")) {
    Calls after = read_calls(arena, &claim, json_object_get(request, "calls_after"));
    claim.calls_after = arena_copy(arena, &after, sizeof after);
  }
  return arena_copy(arena, &claim, sizeof claim);
}

Pair decode_pair(Arena *arena, const json_t *request) {
  const json_t *native = json_object_get(request, "native");
  Pair pair = {.function = json_field(request, "function"),
               .pass = json_field(request, "pass"),
               .instance = (int)json_count(request, "instance"),
               .sides = {{.blocks = optional_text(request, "before"),
                          .context = optional_text(request, "context"),
                          .assumed = optional_text(request, "assumed")},
                         {.blocks = optional_text(request, "after"),
                          .context = optional_text(request, "context"),
                          .redeclared = optional_text(request, "redeclared")}},
               .parameters = decode_parameters(arena, json_object_get(request, "parameters")),
               .result = kind_in(request, "result"),
               .objects = decode_objects(arena, json_object_get(request, "objects")),
               .bodies = read_bodies(arena, json_object_get(request, "bodies")),
               .unprovable = nonempty_text(request, "unprovable"),
               .omits_dead_code = is_set(request, "omits_dead_code"),
               .is_thorough = is_set(request, "thorough"),
               .is_refutable = is_set(request, "refutable"),
               .may_spin = is_set(request, "may_spin"),
               .has_stale_bodies = is_set(request, "stale_bodies"),
               .may_move_objects = is_set(request, "moved"),
               .earliest = optional_text(request, "earliest"),
               .is_first = is_set(request, "is_first"),
               .start = optional_text(json_object_get(json_object_get(request, "bodies"), "start"),
                                      "program"),
               .signature = optional_text(native, "signature"),
               .variables = read_keys(arena, json_object_get(native, "variables"), true),
               .public_variables = read_keys(arena, json_object_get(native, "variables"), false),
               .is_recursive = json_object_get(request, "self") != NULL,
               .uncaptured = read_keys(arena, json_object_get(request, "lent"), false),
               .observer = nonempty_text(request, "observer"),
               .depth = read_depth_claim(arena, request)};
  DECODE_LIST(pair.targets, arena, json_object_get(request, "targets"), read_target);
  DECODE_LIST(pair.bounds, arena, json_object_get(request, "bounds"), read_bound);
  DECODE_LIST(pair.self, arena, json_object_get(request, "self"), read_name);
  if (json_object_get(json_object_get(request, "stack"), "max_depth")) {
    Pair stack = decode_pair(arena, json_object_get(request, "stack"));
    pair.stack = arena_copy(arena, &stack, sizeof stack);
  }
  if (json_object_get(request, "rehearsal")) {
    Pair rehearsal = decode_pair(arena, json_object_get(request, "rehearsal"));
    pair.rehearsal = arena_copy(arena, &rehearsal, sizeof rehearsal);
  }
  return pair;
}
