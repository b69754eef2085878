/* equivcheck compare: runs the compiler on both files, and shows the record that the plugin prints
   (plugin/compare/compare.cc). */
#include "checker/protocol/verdict.h"
#include "checker/report/finding.h"
#include "checker/support/json.h"
#include "cli/commands.h"
#include "cli/scratch.h"
#include "lctrs-core/syntax/source.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const side_names[SIDES] = {"old", "new"};

typedef struct {
  const char *files[SIDES], *function, *effort, *export_folder;
  bool as_json;
  char **flags; /* Ends with NULL. */
  Arena arena;
  const char *plugin, *folder;
} Comparison;

typedef VECTOR(const char *) Words;

static const char *joined(Comparison *comparison, const char *first, const char *second) {
  obstack_grow(&comparison->arena, first, strlen(first));
  return obstack_copy0(&comparison->arena, second, strlen(second));
}

static bool refuse(const char *complaint, const char *word) {
  cli_usage_error(complaint, word);
  return false;
}

/* Takes `--name VALUE` or `--name=VALUE`. A value that is missing is empty. */
static bool take_value(char ***word, const char *name, const char **value) {
  size_t length = strlen(name);
  const char *text = **word;
  if (strncmp(text, name, length) != 0 || (text[length] && text[length] != '='))
    return false;
  *value = text[length] ? text + length + 1 : (*word)[1] ? *++*word : "";
  return true;
}

static bool read_arguments(Comparison *comparison, char **word) {
  int files = 0;
  for (; *word && strcmp(*word, "--") != 0; word++) {
    if (take_value(&word, "--function", &comparison->function) ||
        take_value(&word, "--effort", &comparison->effort) ||
        take_value(&word, "--export", &comparison->export_folder))
      continue;
    if (strcmp(*word, "--json") == 0)
      comparison->as_json = true;
    else if (**word == '-')
      return refuse("the compiler's flags go after '--'; unknown option", *word);
    else if (files == SIDES)
      return refuse("compare takes two files, and a third is", *word);
    else
      comparison->files[files++] = *word;
  }
  comparison->flags = *word ? word + 1 : word;
  /* Files that are still missing come first after '--', and another may end them. */
  for (word = comparison->flags;
       files < SIDES && *word && (**word != '-' || access(*word, F_OK) == 0);) {
    comparison->files[files++] = *word++;
    comparison->flags = *word && strcmp(*word, "--") == 0 ? word + 1 : word;
  }
  if (files < SIDES)
    return refuse("compare needs two files", NULL);
  return *comparison->function || refuse("compare needs --function and a name", NULL);
}

/* The plugin is beside the command in a build, and in ../lib once installed. */
static const char *find_plugin(Comparison *comparison) {
  char command[PATH_MAX];
  if (realpath("/proc/self/exe", command)) {
    const char *folder = dirname(command);
    const char *places[] = {joined(comparison, folder, "/equivcheck.so"),
                            joined(comparison, folder, "/../lib/equivcheck.so")};
    for (size_t i = 0; i < ARRAY_SIZE(places); i++)
      if (access(places[i], R_OK) == 0)
        return places[i];
  }
  return "equivcheck.so";
}

static const char *temporary(Comparison *comparison, const char *stem, const char *extension) {
  return joined(comparison, joined(comparison, comparison->folder, stem), extension);
}

static void add_words(Words *words, const char *const *more) {
  for (; *more; more++)
    VECTOR_PUSH(*words, *more);
}

/* Runs the compiler for one stage of the plugin, and frees the words. Its messages go to the user.
   `printed` names a file for its standard output, or is NULL. */
static bool run_compiler(Comparison *comparison, Words *words, const char *stage,
                         const char *printed) {
  const char *argument = joined(comparison, "-fplugin-arg-equivcheck-compare=", stage);
  add_words(words,
            (const char *[]){
                joined(comparison, "-fplugin=", comparison->plugin),
                joined(comparison, argument, joined(comparison, ":", comparison->function)),
                joined(comparison, "-fplugin-arg-equivcheck-effort=", comparison->effort), NULL});
  if (printed && comparison->export_folder)
    VECTOR_PUSH(*words,
                joined(comparison, "-fplugin-arg-equivcheck-export=", comparison->export_folder));
  VECTOR_PUSH(*words, NULL);
  int status = 0;
  int error = 0;
  const char *failure = pex_one(PEX_SEARCH | PEX_LAST, words->items[0], (char *const *)words->items,
                                "equivcheck", printed, NULL, &status, &error);
  if (failure)
    fprintf(stderr, "equivcheck: cannot run %s: %s\n", words->items[0],
            error ? strerror(error) : failure);
  VECTOR_FREE(*words);
  return !failure && status == 0;
}

static bool write_copy(const char *path, const char *original, const char *text) {
  FILE *file = fopen(path, "w");
  if (!file)
    return false;
  fputs("#line 1 \"", file);
  for (; *original; original++)
    fprintf(file, "\\%03o", (unsigned char)*original);
  fprintf(file, "\"\n%s", text);
  bool is_whole = !ferror(file);
  return fclose(file) == 0 && is_whole;
}

/* Adds a source file to a command line. The compiler gets a copy of a pipe, or of UTF-16 text. */
static bool add_source(Comparison *comparison, int side, Words *words) {
  const char *path = comparison->files[side];
  const char *cause = NULL;
  char *text = source_read(path, &cause);
  struct stat facts;
  if (text && stat(path, &facts) == 0 && (size_t)facts.st_size == strlen(text)) {
    VECTOR_PUSH(*words, *path == '@' || *path == '-' ? joined(comparison, "./", path) : path);
  } else if (text) {
    const char *copy = temporary(comparison, side_names[side], ".copy");
    cause = write_copy(copy, path, text) ? NULL : strerror(errno);
    const char *folder = dirname((char *)joined(comparison, path, ""));
    add_words(words, (const char *[]){"-iquote", folder, copy, NULL});
  }
  if (cause)
    fprintf(stderr, "%s: error: %s\n", path, cause);
  free(text);
  return !cause;
}

/* The files are compiled at -O0, but see the macros of the user's level. */
static void add_level(const Comparison *comparison, Words *words) {
  const char *level = "0";
  bool inlines = true;
  for (char **flag = comparison->flags; *flag; flag++)
    if (strncmp(*flag, "-O", 2) == 0)
      level = *flag + 2;
    else if (strcmp(*flag, "-finline") == 0 || strcmp(*flag, "-fno-inline") == 0)
      inlines = strcmp(*flag, "-finline") == 0;
  if (strcmp(level, "0") != 0)
    VECTOR_PUSH(*words, "-D__OPTIMIZE__");
  if (strcmp(level, "0") != 0 && inlines)
    VECTOR_PUSH(*words, "-U__NO_INLINE__");
  if (strcmp(level, "s") == 0 || strcmp(level, "z") == 0)
    VECTOR_PUSH(*words, "-D__OPTIMIZE_SIZE__");
}

static bool compile_side(Comparison *comparison, int side, const char *object) {
  Words words = {0};
  add_words(&words, (const char *[]){EQUIVCHECK_TARGET_GCC, "-fstrict-aliasing", "-xc", NULL});
  add_level(comparison, &words);
  add_words(&words, (const char *const *)comparison->flags);
  add_words(&words, (const char *[]){"-O0", "-g0", "-flto", "-fno-fat-lto-objects", "-c", "-o",
                                     object, NULL});
  if (add_source(comparison, side, &words))
    return run_compiler(comparison, &words, side_names[side], NULL);
  VECTOR_FREE(words);
  return false;
}

/* A new report record, or NULL after an error has been printed. */
static json_t *compare(Comparison *comparison) {
  const char *objects[SIDES];
  for (int side = LEFT; side < SIDES; side++) {
    objects[side] = temporary(comparison, side_names[side], ".o");
    if (!compile_side(comparison, side, objects[side]))
      return NULL;
  }
  const char *printed = temporary(comparison, "record", ".json");
  Words words = {0};
  add_words(&words, (const char *[]){EQUIVCHECK_TARGET_GCC, "-fstrict-aliasing", NULL});
  for (char **flag = comparison->flags; *flag; flag++)
    if (strncmp(*flag, "-m", 2) == 0 || strcmp(*flag, "-fno-strict-aliasing") == 0)
      VECTOR_PUSH(words, *flag);
  add_words(&words, (const char *[]){"-xlto", "-w", "-S", "-o", temporary(comparison, "both", ".s"),
                                     objects[LEFT], objects[RIGHT], NULL});
  if (!run_compiler(comparison, &words, "both", printed))
    return NULL;
  json_t *record = json_load_file(printed, 0, NULL);
  if (!record)
    fputs("equivcheck: the plugin gave no verdict\n", stderr);
  return record;
}

static void print_counterexample(const Comparison *comparison, const json_t *counterexample) {
  static const char *const parts[] = {"arguments", "environment"};
  bool is_first = true;
  fputs("  input: ", stdout);
  for (size_t part = 0; part < ARRAY_SIZE(parts); part++) {
    const json_t *list = json_object_get(counterexample, parts[part]);
    for (size_t i = 0; i < json_array_size(list); i++, is_first = false)
      printf("%s%s = %s", is_first ? "" : ", ", json_field(json_array_get(list, i), "name"),
             json_field(json_array_get(list, i), "value"));
  }
  printf("%s\n  %s: %s\n  %s: %s\n", is_first ? "any" : "", comparison->files[LEFT],
         json_field(counterexample, "before"), comparison->files[RIGHT],
         json_field(counterexample, "after"));
}

static void print_record(const Comparison *comparison, const json_t *record) {
  const char *reason = json_field(record, "reason");
  printf("%s: %s%s%s\n", comparison->function, json_field(record, "verdict"), *reason ? ": " : "",
         reason);
  const json_t *open = json_object_get(record, "open");
  for (size_t i = 0; i < json_array_size(open); i++)
    printf("  open: %s\n", json_string_value(json_array_get(open, i)));
  if (json_object_get(record, "counterexample"))
    print_counterexample(comparison, json_object_get(record, "counterexample"));
  if (json_object_get(record, "where")) {
    json_t *where = finding_where(json_object_get(record, "where"), false);
    printf("  %s\n", json_string_value(where));
    json_decref(where);
  }
  if (*json_field(record, "searched"))
    printf("  searched: %s\n", json_field(record, "searched"));
}

static int show(const Comparison *comparison, const json_t *record) {
  if (comparison->as_json) {
    json_dumpf(record, stdout, JSON_REAL_PRECISION(7));
    putchar('\n');
  } else {
    print_record(comparison, record);
  }
  if (json_object_get(record, "counterexample"))
    return STATUS_UNEXPECTED;
  return verdict_of_record(record) == VERDICT_PROVED ? STATUS_EXPECTED : STATUS_UNDECIDED;
}

int command_compare(int count, char **args) {
  Comparison comparison = {.function = "", .effort = "8"};
  (void)count;
  if (!read_arguments(&comparison, args))
    return STATUS_BAD_INPUT;
  arena_init(&comparison.arena);
  comparison.plugin = find_plugin(&comparison);
  const char *folder = scratch_create();
  json_t *record = NULL;
  if (folder) {
    comparison.folder = joined(&comparison, folder, "/");
    record = compare(&comparison);
    scratch_remove();
  }
  int status = record ? show(&comparison, record) : STATUS_BAD_INPUT;
  json_decref(record);
  arena_free(&comparison.arena);
  return status;
}
