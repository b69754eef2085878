/* The numbers that the rules leave open, as this machine and its libm have them. */
#include "checker/conform/environment.h"

#include "lctrs-core/theory/theory.h"

#include <ctype.h>
#include <dlfcn.h>
#include <errno.h>
#include <string.h>

__extension__ typedef __float128 Quad;
__extension__ typedef __int128 Wide;
__extension__ typedef unsigned __int128 UnsignedWide;
__extension__ typedef _Complex float __attribute__((mode(TC))) ComplexQuad;

typedef union {
  unsigned char bytes[32];
  long word;
  Wide wide;
  float f32;
  double f64;
  long double f80;
  Quad f128;
  _Complex float c32;
  _Complex double c64;
  _Complex long double c80;
  ComplexQuad c128;
} Number;

enum { MAX_OPERANDS = 3, MAX_NAME = 32 };

void numbers_export(const Term *number, void *bytes) {
  mpz_t value;
  mpz_init(value);
  term_get_number(number, false, value);
  memset(bytes, 0, (number->width + 7) / 8);
  mpz_export(bytes, NULL, -1, 1, 0, 0, value);
  mpz_clear(value);
}

Term *numbers_import(Terms *terms, const void *bytes, unsigned width) {
  mpz_t value;
  mpz_init(value);
  mpz_import(value, (width + 7) / 8, -1, 1, 0, 0, bytes);
  Term *number = term_large_number(terms, width, value);
  mpz_clear(value);
  return number;
}

static bool read_number(const Term *term, Number *number) {
  memset(number, 0, sizeof *number);
  bool fits = term->op == OP_NUMBER && term->width <= 8 * sizeof *number;
  if (fits)
    numbers_export(term, number);
  return fits;
}

/* Gives a macro the member and the type for floats of this width. */
#define BY_WIDTH(width, STATEMENT)                                                                 \
  switch (width) {                                                                                 \
  case 32:                                                                                         \
    STATEMENT(f32, float);                                                                         \
    break;                                                                                         \
  case 64:                                                                                         \
    STATEMENT(f64, double);                                                                        \
    break;                                                                                         \
  case 80:                                                                                         \
    STATEMENT(f80, long double);                                                                   \
    break;                                                                                         \
  case 128:                                                                                        \
    STATEMENT(f128, Quad);                                                                         \
    break;                                                                                         \
  default:                                                                                         \
    return NULL;                                                                                   \
  }

/* A function of <math.h>, with its operands as semantics/math.lctrs packs them. */
static Term *ideal(Terms *terms, const Term *operation) {
  static const char binary[] = " FMOD REMAINDER FMIN FMAX LDEXP SCALBN ";
  const char *name = operation->args[0]->name;
  unsigned width = operation->width;
  Term *args[] = {operation->args[2], operation->args[3], NULL};
  const char *found = strstr(binary, name);
  unsigned count = found && found[-1] == ' ' && found[strlen(name)] == ' ' ? 2 : 1;
  if (strcmp(name, "FMA") == 0) {
    args[2] = bits_extract(terms, args[1], 0, width);
    args[1] = bits_extract(terms, args[0], 0, width);
    args[0] = bits_extract(terms, args[0], width, width);
    count = 3;
  }
  return numbers_operation(terms, name, width, (Arguments){args, count}, NULL);
}

/* The theory computes all but NaNs, conversions at or past the end of a range, and those from
   integers of more than 64 bits. */
Term *numbers_float(Terms *terms, const Term *operation) {
  const char *name = operation->args[0]->name;
  if (isupper((unsigned char)*name))
    return ideal(terms, operation);
  unsigned given = operation->args[2]->width;
  Number a;
  Number b;
  Number result = {0};
  if (!read_number(operation->args[2], &a) || !read_number(operation->args[3], &b))
    return NULL;
  if (strncmp(name, "from_", strlen("from_")) == 0) {
    bool is_signed = strcmp(name, "from_signed") == 0;
    Wide whole = (Wide)((UnsignedWide)a.wide << (128 - given)) >> (128 - given);
#define CONVERT(member, Type) result.member = is_signed ? (Type)whole : (Type)(UnsignedWide)a.wide
    BY_WIDTH(operation->width, CONVERT)
    return numbers_import(terms, &result, operation->width);
  }
  Quad x = 0;
  Quad y = 0;
#define WIDEN(member, Type) x = a.member, y = b.member
  BY_WIDTH(given, WIDEN)
  if (strncmp(name, "to_", strlen("to_")) == 0) {
    Quad most = (Quad)((UnsignedWide)1 << 127);
    result.wide = x >= -most && x < most ? (Wide)x : 0;
    return numbers_import(terms, &result, operation->width);
  }
  x = !strcmp(name, "add")        ? x + y
      : !strcmp(name, "multiply") ? x * y
      : !strcmp(name, "divide")   ? x / y
                                  : x;
#define NARROW(member, Type) result.member = (Type)x
  BY_WIDTH(operation->width, NARROW)
  return __builtin_isnan(x) ? numbers_import(terms, &result, operation->width) : NULL;
}

/* In a shape, f is the float, i an integer and e a long double. The result comes first. A shape
   that ends with > is that of a function whose result is then converted to an integer. */
static const struct {
  const char *name, *function, *shape;
} irregular[] = {
    {"LDEXP", "scalbln", "ffi"}, {"SCALBLN", "scalbln", "ffi"}, {"JN", "jn", "fif"},
    {"YN", "yn", "fif"},         {"ILOGB", "ilogb", "if"},      {"FINITE", "finite", "if"},
    {"ISINF", "isinf", "if"},    {"ISNAN", "isnan", "if"},      {"IRINT", "lrint", "if"},
    {"LRINT", "lrint", "if"},    {"LLRINT", "lrint", "if"},     {"IROUND", "lround", "if"},
    {"LROUND", "lround", "if"},  {"LLROUND", "lround", "if"},   {"ICEIL", "ceil", "ff>"},
    {"LCEIL", "ceil", "ff>"},    {"LLCEIL", "ceil", "ff>"},     {"IFLOOR", "floor", "ff>"},
    {"LFLOOR", "floor", "ff>"},  {"LLFLOOR", "floor", "ff>"},   {"NEXTTOWARD", "nexttoward", "ffe"},
    {"min_expr", "fmin", "fff"}, {"max_expr", "fmax", "fff"}};

static void *find_function(const char *name, unsigned width) {
  static void *library;
  library = library ? library : dlopen("libm.so.6", RTLD_LAZY);
  char symbol[MAX_NAME];
  snprintf(symbol, sizeof symbol, "%s%s", name,
           width == 32    ? "f"
           : width == 80  ? "l"
           : width == 128 ? "f128"
                          : "");
  for (char *at = symbol; *at; at++)
    *at = (char)tolower((unsigned char)*at);
  return library ? dlsym(library, symbol) : NULL;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `Type` is a type. */
#define CALL(member, Type)                                                                         \
  if (!strcmp(shape, "ff"))                                                                        \
    result.member = ((Type(*)(Type))function)(x[0].member);                                        \
  else if (!strcmp(shape, "fff"))                                                                  \
    result.member = ((Type(*)(Type, Type))function)(x[0].member, x[1].member);                     \
  else if (!strcmp(shape, "ffff"))                                                                 \
    result.member = ((Type(*)(Type, Type, Type))function)(x[0].member, x[1].member, x[2].member);  \
  else if (!strcmp(shape, "ffi"))                                                                  \
    result.member = ((Type(*)(Type, long))function)(x[0].member, x[1].word);                       \
  else if (!strcmp(shape, "fif"))                                                                  \
    result.member = ((Type(*)(int, Type))function)((int)x[0].word, x[1].member);                   \
  else if (!strcmp(shape, "ffe"))                                                                  \
    result.member = ((Type(*)(Type, long double))function)(x[0].member, x[1].f80);                 \
  else if (!strcmp(shape, "ff>"))                                                                  \
    result.word = (long)((Type(*)(Type))function)(x[0].member);                                    \
  else                                                                                             \
    result.word = ((long (*)(Type))function)(x[0].member)
/* NOLINTEND(bugprone-macro-parentheses) */

static Term *from_libm(Terms *terms, const char *name, unsigned width, Arguments args, Number *x,
                       int *error) {
  const char *shape = &"ffff"[MAX_OPERANDS - args.count];
  for (size_t i = 0; i < ARRAY_SIZE(irregular); i++) {
    size_t length = strlen(irregular[i].name);
    if (!strncmp(irregular[i].name, name, length) && (!name[length] || name[length] == '_')) {
      shape = irregular[i].shape;
      name = irregular[i].function;
      break;
    }
  }
  if (strcspn(shape, ">") != args.count + 1)
    return NULL;
  for (unsigned i = 0; i < args.count; i++)
    if (shape[i + 1] == 'i')
      x[i].word = sign_extended((uint64_t)x[i].word, args.items[i]->width);
  unsigned format = args.items[shape[1] == 'i']->width;
  void *function = find_function(name, format);
  if (!function)
    return NULL;
  Number result = {0};
  errno = 0;
  /* NOLINTNEXTLINE(bugprone-branch-clone): two shapes are one for long double. */
  BY_WIDTH(format, CALL)
  if (error)
    *error = errno;
  return numbers_import(terms, &result, width ? width : format);
}

static Term *power(Terms *terms, unsigned width, const Number *x) {
  Number result = {0};
  if (width == 32)
    result.f32 = __builtin_powif(x[0].f32, (int)x[1].word);
  else if (width == 64)
    result.f64 = __builtin_powi(x[0].f64, (int)x[1].word);
  else
    result.f80 = __builtin_powil(x[0].f80, (int)x[1].word);
  return numbers_import(terms, &result, width);
}

/* By the name that plugin/gimple/operations/floats.cc gives it, which has the machine mode. */
static Term *on_complex(Terms *terms, const char *name, unsigned width, const Number *x) {
  bool divides = name[0] == 'r';
  const char *modes = name + strlen("mult_expr");
  Number result = {0};
#define OPERATE(member)                                                                            \
  (result.member = divides ? x[0].member / x[1].member : x[0].member * x[1].member)
  if (!strcmp(modes, "_SC_SC"))
    OPERATE(c32);
  else if (!strcmp(modes, "_DC_DC"))
    OPERATE(c64);
  else if (!strcmp(modes, "_XC_XC"))
    OPERATE(c80);
  else if (!strcmp(modes, "_TC_TC"))
    OPERATE(c128);
  else
    return NULL;
  return numbers_import(terms, &result, width);
}

Term *numbers_operation(Terms *terms, const char *name, unsigned width, Arguments args,
                        int *error) {
  /* Any value will do for these, and the rules see to it that it is not zero where it must not be.
   */
  static const char *const arbitrary[] = {"SIGNBIT", "as_zero_as", "memcmp",
                                          "strcmp",  "strncmp",    "is_constant"};
  for (size_t i = 0; i < ARRAY_SIZE(arbitrary); i++)
    if (strcmp(arbitrary[i], name) == 0)
      return term_number(terms, width, 0);
  Number x[MAX_OPERANDS];
  if (args.count == 0 || args.count > MAX_OPERANDS)
    return NULL;
  for (unsigned i = 0; i < args.count; i++)
    if (!read_number(args.items[i], &x[i]))
      return NULL;
  if (args.count == 2 && strcmp(name, "object_size") == 0)
    return term_number(terms, width, x[1].word & 2 ? 0 : -1);
  if (args.count == 2 && strcmp(name, "POWI") == 0)
    return power(terms, width ? width : args.items[0]->width, x);
  if (args.count == 2 && (!strncmp(name, "mult_expr", strlen("mult_expr")) ||
                          !strncmp(name, "rdiv_expr", strlen("rdiv_expr"))))
    return on_complex(terms, name, width, x);
  return from_libm(terms, name, width, args, x, error);
}
