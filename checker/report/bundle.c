/* The files that a GCC bug report needs. */
#include "checker/report/summary.h"

#include "checker/support/digest.h"
#include "checker/support/encoding.h"
#include "checker/support/files.h"

#include <errno.h>
#include <libiberty/libiberty.h>
#include <libiberty/safe-ctype.h>
#include <string.h>

static const json_t *compilation_of(const json_t *finding) {
  return json_object_get(finding, "compilation");
}

static const char *driver_of(const json_t *finding) {
  return json_field(json_object_get(finding, "counterexample"), "driver");
}

/* As one word of a shell command, after a space. */
static void print_word(FILE *out, const char *word) {
  bool is_plain = *word;
  for (const char *next = word; *next; next++)
    is_plain &= ISALNUM(*next) || strchr("+,-./:=_", *next);
  fputs(is_plain ? " " : " '", out);
  for (; *word; word++)
    fprintf(out, *word == '\'' ? "'\\''" : "%c", *word);
  fputs(is_plain ? "" : "'", out);
}

static void print_field(FILE *out, const json_t *compilation, const char *key) {
  char *word = encoding_get(compilation, key);
  print_word(out, word);
  free(word);
}

static void print_command(FILE *out, const json_t *compilation) {
  const json_t *flags = json_object_get(compilation, "flags");
  if (*json_field(compilation, "command"))
    print_field(out, compilation, "command");
  else
    print_word(out, "gcc");
  for (size_t i = 0; i < json_array_size(flags); i++) {
    char *flag = encoding_get_item(compilation, "flags", i);
    if (json_is_string(json_array_get(flags, i)))
      print_word(out, flag);
    free(flag);
  }
}

static void print_report(FILE *out, const json_t *finding) {
  const json_t *compilation = compilation_of(finding);
  text_print_finding(out, finding);
  if (strchr(json_field(finding, "disable_all"), ' '))
    fprintf(out, "  if another instance then does the same: %s\n",
            json_field(finding, "disable_all"));
  fprintf(out, "\ncompiler: %s\ndirectory: %s\ncommand:", json_field(compilation, "compiler"),
          json_field(compilation, "directory"));
  print_command(out, compilation);
  fputs(" -c", out);
  print_field(out, compilation, "source");
  fputs("\n\nbefore.gimple and after.gimple have the function on either side of the pass.\n"
        "reproduce.sh writes the preprocessed source that GCC's bug tracker asks for.\n",
        out);
  fputs(*driver_of(finding)
            ? "It also runs driver.c, which calls the function on the input above.\n"
            : "There is no driver: that needs a wrong result from a C function, on an input of\n"
              "scalars and plain memory.\n",
        out);
}

static void print_before(FILE *out, const json_t *finding) {
  fputs(json_field(json_object_get(finding, "gimple"), "before"), out);
}

static void print_after(FILE *out, const json_t *finding) {
  fputs(json_field(json_object_get(finding, "gimple"), "after"), out);
}

/* An #include has no escapes, so reproduce.sh names a source that it cannot. */
static char *includable_source(const json_t *finding) {
  char *source = encoding_get(compilation_of(finding), "source");
  char *directory = encoding_get(compilation_of(finding), "directory");
  char *path = *source == '/' ? xstrdup(source) : concat(directory, "/", source, NULL);
  free(source);
  free(directory);
  if (!strpbrk(path, "\"\n\r") && !strstr(path, "??"))
    return path;
  free(path);
  return NULL;
}

static void print_driver(FILE *out, const json_t *finding) {
  char *source = includable_source(finding);
  if (source)
    fprintf(out, "#define main main_of_the_source\n#include \"%s\"\n", source);
  fprintf(out, "#undef main\n\n%s", driver_of(finding));
  free(source);
}

/* What the source calls but does not define is not needed on the driver's input. */
static void print_script(FILE *out, const json_t *finding) {
  const json_t *compilation = compilation_of(finding);
  fputs("#!/bin/sh\nset -e\nhere=$(cd \"$(dirname \"$0\")\" && pwd)\ncd", out);
  print_field(out, compilation, "directory");
  fputs("\ncompile() {\n ", out);
  print_command(out, compilation);
  fputs(" -w \"$@\"\n}\ncompile -E -o \"$here/source.i\"", out);
  print_field(out, compilation, "source");
  fputc('\n', out);
  if (!*driver_of(finding))
    return;
  fputs("run() {\n  compile \"$@\" -no-pie -Wl,--unresolved-symbols=ignore-all", out);
  char *path = includable_source(finding);
  if (!path) {
    fputs(" -Dmain=main_of_the_source -include", out);
    print_field(out, compilation, "source");
  }
  free(path);
  fputs(" \\\n    \"$here/driver.c\" -o \"$here/driver\" -lm && \"$here/driver\"\n}\n", out);
  const char *flags = json_field(finding, "disable_all");
  if (*flags) {
    fputs("echo 'Without the pass:'\nrun", out);
    for (Span rest = {flags, strlen(flags)}; rest.size;) {
      Span span = span_cut(&rest, ' ');
      char *flag = xstrndup(span.data, span.size);
      print_word(out, flag);
      free(flag);
    }
    fputs(" || true\n", out);
  }
  fputs("echo 'As it was compiled:'\nrun\n", out);
}

static bool write_file(const char *folder, const char *name, const json_t *finding,
                       void (*print)(FILE *, const json_t *)) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out)
    return false;
  print(out, finding);
  bool is_whole = !ferror(out);
  is_whole &= fclose(out) == 0 && text;
  errno = ENOMEM;
  bool written = is_whole && files_save_as(folder, name, (Span){text, size}, print == print_script);
  free(text);
  return written;
}

/* Findings can share a fingerprint, so the name has a digest of the whole place. */
static char *name_of(const json_t *finding) {
  char *place =
      xasprintf("%s\n%ld\n%s\n%s", json_field(finding, "path"), json_count(finding, "line"),
                json_field(finding, "function"), json_field(finding, "fingerprint"));
  char *name =
      xasprintf("%.60s-%.30s%ld-%.8s", json_field(finding, "function"), json_field(finding, "pass"),
                json_count(finding, "instance"), digest_of((Span){place, strlen(place)}).text);
  free(place);
  files_sanitize_name(name);
  return name;
}

bool bundle_write(const char *folder, json_t *finding) {
  char *name = name_of(finding);
  char *path = concat(folder, "/", name, NULL);
  bool written = files_make_folder(path) && write_file(path, "report.txt", finding, print_report) &&
                 write_file(path, "before.gimple", finding, print_before) &&
                 write_file(path, "after.gimple", finding, print_after) &&
                 write_file(path, "reproduce.sh", finding, print_script) &&
                 (!*driver_of(finding) || write_file(path, "driver.c", finding, print_driver));
  if (written)
    encoding_set(finding, "bundle", path);
  free(name);
  free(path);
  return written;
}
