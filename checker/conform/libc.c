/* The functions of the C library that the rules take as events, or as functions that they do not
   know. */
#include "checker/conform/environment.h"

#include <signal.h>
#include <string.h>

enum { MALLOC_ALIGNMENT = 16, ALLOCA_ALIGNMENT = 64, SIGNALLED = 128 };
static const uint64_t MAX_ALLOCATION = (uint64_t)1 << 32;

static uint64_t word(Arguments args, unsigned index) {
  return index < args.count && term_is_small(args.items[index]) ? args.items[index]->value : 0;
}

static uint64_t leave(Environment *environment, int status) {
  environment->has_exited = true;
  environment->status = status;
  return 0;
}

static uint64_t run_exit(Environment *environment, Arguments args) {
  return leave(environment, (uint8_t)word(args, 0));
}

static uint64_t run_abort(Environment *environment, Arguments args) {
  (void)args;
  return leave(environment, SIGNALLED + SIGABRT);
}

static uint64_t run_trap(Environment *environment, Arguments args) {
  (void)args;
  return leave(environment, SIGNALLED + SIGILL);
}

static uint64_t run_errno_location(Environment *environment, Arguments args) {
  (void)args;
  return environment->error_number;
}

/* A function with nested ones saves it for the debugger. */
static uint64_t run_dwarf_cfa(Environment *environment, Arguments args) {
  (void)args;
  return environment_allocate(environment, 0, ALLOCA_ALIGNMENT);
}

static uint64_t run_malloc(Environment *environment, Arguments args) {
  uint64_t size = word(args, 0);
  return size < MAX_ALLOCATION ? environment_allocate(environment, size, MALLOC_ALIGNMENT) : 0;
}

static uint64_t run_alloca(Environment *environment, Arguments args) {
  uint64_t asked = word(args, 1) / 8;
  return environment_allocate(environment, word(args, 0), asked ? asked : ALLOCA_ALIGNMENT);
}

static uint64_t run_free(Environment *environment, Arguments args) {
  Allocation *block = environment_block(environment, word(args, 0));
  if (block)
    block->is_live = false;
  return 0;
}

static uint64_t run_realloc(Environment *environment, Arguments args) {
  const Allocation *old = environment_block(environment, word(args, 0));
  uint64_t kept = !old ? 0 : old->size < word(args, 1) ? old->size : word(args, 1);
  uint64_t start = run_malloc(environment, (Arguments){args.items + 1, args.count > 1});
  if (!start)
    return 0;
  uint8_t *bytes = xmalloc(kept + 1);
  for (uint64_t i = 0; i < kept; i++)
    bytes[i] = environment_byte(environment, word(args, 0) + i);
  environment_write(environment, start, bytes, kept);
  free(bytes);
  run_free(environment, args);
  return start;
}

static uint64_t run_strndup(Environment *environment, Arguments args) {
  char *text =
      environment_string(environment, word(args, 0), args.count > 1 ? word(args, 1) : UINT64_MAX);
  uint64_t start = environment_allocate(environment, strlen(text) + 1, MALLOC_ALIGNMENT);
  environment_write(environment, start, text, strlen(text) + 1);
  free(text);
  return start;
}

static uint64_t run_strchr(Environment *environment, Arguments args) {
  char *text = environment_string(environment, word(args, 0), UINT64_MAX);
  const char *found = strchr(text, (int)word(args, 1));
  uint64_t address = found ? word(args, 0) + (uint64_t)(found - text) : 0;
  free(text);
  return address;
}

static uint64_t run_memchr(Environment *environment, Arguments args) {
  for (uint64_t i = 0; i < word(args, 2) && !*environment->ignorance; i++)
    if (environment_byte(environment, word(args, 0) + i) == (uint8_t)word(args, 1))
      return word(args, 0) + i;
  return 0;
}

static uint64_t run_memcmp(Environment *environment, Arguments args) {
  int difference = 0;
  for (uint64_t i = 0; i < word(args, 2) && !difference && !*environment->ignorance; i++)
    difference = environment_byte(environment, word(args, 0) + i) -
                 environment_byte(environment, word(args, 1) + i);
  return (uint64_t)difference;
}

static uint64_t run_strncpy(Environment *environment, Arguments args) {
  uint64_t size = word(args, 2) < MAX_WIDTH ? word(args, 2) : MAX_WIDTH;
  char *text = environment_string(environment, word(args, 1), size);
  char *padded = strncpy(xmalloc(size + 1), text, size);
  environment_write(environment, word(args, 0), padded, size);
  free(padded);
  free(text);
  return word(args, 0);
}

/* One conversion, which is the whole of `format`. */
static char *converted(Environment *environment, const char *format, const Term *value) {
  char letter = format[strlen(format) - 1];
  union {
    uint64_t word;
    double twice;
    long double extended;
  } number = {0};
  if (value && value->width <= 8 * sizeof number)
    numbers_export(value, &number);
  if (!value || strchr(format, '*') || !strchr("diouxXcsaAeEfFgG", letter)) {
    environment_give_up(environment, "no model of the format %s", format);
    return xstrdup("");
  }
  if (strchr("aAeEfFgG", letter))
    return strchr(format, 'L') ? xasprintf(format, number.extended)
                               : xasprintf(format, number.twice);
  if (letter != 's')
    return xasprintf(format, number.word);
  char *text = environment_string(environment, number.word, UINT64_MAX);
  char *result = xasprintf(format, text);
  free(text);
  return result;
}

/* Adds what the format at `first` makes of the arguments after it, and gives its length. */
static uint64_t print(Environment *environment, Arguments args, unsigned first, Bytes *out) {
  char *format = environment_string(environment, word(args, first), UINT64_MAX);
  size_t before = out->size;
  for (const char *at = format; *at; at++) {
    size_t length = *at == '%' ? 1 + strspn(at + 1, "#0123456789-+ .*hlLjzt") : 0;
    if (!length || !at[length] || at[length] == '%') {
      bytes_add(out, at, 1);
      at += at[length] ? length : length - 1;
      continue;
    }
    char *conversion = xstrndup(at, length + 1);
    char *text =
        converted(environment, conversion, ++first < args.count ? args.items[first] : NULL);
    bytes_add(out, text, at[length] == 'c' && !*text ? 1 : strlen(text));
    free(text);
    free(conversion);
    at += length;
  }
  free(format);
  return out->size - before;
}

static uint64_t run_printf(Environment *environment, Arguments args) {
  return print(environment, args, 0, &environment->output);
}

static uint64_t print_into(Environment *environment, Arguments args, unsigned format,
                           uint64_t room) {
  Bytes text = {0};
  uint64_t length = print(environment, args, format, &text);
  if (room) {
    uint64_t kept = length < room ? length : room - 1;
    environment_write(environment, word(args, 0), text.data, kept);
    environment_write(environment, word(args, 0) + kept, "", 1);
  }
  free(text.data);
  return length;
}

static uint64_t run_sprintf(Environment *environment, Arguments args) {
  return print_into(environment, args, 1, UINT64_MAX);
}

static uint64_t run_snprintf(Environment *environment, Arguments args) {
  return print_into(environment, args, 2, word(args, 1));
}

static uint64_t run_puts(Environment *environment, Arguments args) {
  char *text = environment_string(environment, word(args, 0), UINT64_MAX);
  uint64_t length = strlen(text) + 1;
  bytes_add_text(&environment->output, text);
  bytes_add_text(&environment->output, "\n");
  free(text);
  return length;
}

static uint64_t run_putchar(Environment *environment, Arguments args) {
  uint8_t byte = (uint8_t)word(args, 0);
  bytes_add(&environment->output, &byte, 1);
  return byte;
}

static const struct {
  const char *name;
  uint64_t (*run)(Environment *environment, Arguments args);
} functions[] = {{"exit", run_exit},
                 {"_exit", run_exit},
                 {"abort", run_abort},
                 {"trap", run_trap},
                 {"__errno_location", run_errno_location},
                 {"dwarf_cfa", run_dwarf_cfa},
                 {"malloc", run_malloc},
                 {"alloca", run_alloca},
                 {"alloca_with_align", run_alloca},
                 {"free", run_free},
                 {"realloc", run_realloc},
                 {"strdup", run_strndup},
                 {"strndup", run_strndup},
                 {"strchr", run_strchr},
                 {"memchr", run_memchr},
                 {"memcmp", run_memcmp},
                 {"strncpy", run_strncpy},
                 {"printf", run_printf},
                 {"sprintf", run_sprintf},
                 {"snprintf", run_snprintf},
                 {"puts", run_puts},
                 {"putchar", run_putchar}};

Term *libc_call(Environment *environment, const char *name, Arguments args) {
  static const char prefix[] = "__builtin_";
  name += strncmp(name, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
  for (size_t i = 0; i < ARRAY_SIZE(functions); i++)
    if (strcmp(functions[i].name, name) == 0)
      return term_number(environment->terms, 64, (int64_t)functions[i].run(environment, args));
  return environment_give_up(environment, "no model of %s", name);
}
