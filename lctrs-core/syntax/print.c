#include "lctrs-core/syntax/print.h"

#include "lctrs-core/theory/theory.h"

#include <libiberty/safe-ctype.h>
#include <limits.h>
#include <string.h>

/* Deeper subterms are given names, which keeps files within the parser's limit on nesting. */
enum { MAX_INLINE_DEPTH = 40, MAX_SHOWN_MAP = 40 };

typedef struct {
  FILE *out;
  unsigned budget; /* UINT_MAX when printing in full. */
  Table names;     /* The number of each named subterm, as an offset from NULL. */
  Table uses;
  uintptr_t named;
} Printer;

static void print(Printer *printer, Term *term, bool nested);

static void print_id(FILE *out, const char *name, bool as_string) {
  for (const char *next = name; *next; next++)
    as_string |= !ISALNUM(*next) && *next != '_';
  if (!as_string && *name) {
    fprintf(out, "'%s", name);
    return;
  }
  fputc('"', out);
  for (; *name; name++) {
    if (strchr("\"\\\n", *name))
      fputc('\\', out);
    fputc(*name == '\n' ? 'n' : *name, out);
  }
  fputc('"', out);
}

static void print_number(FILE *out, const Term *term) {
  mpz_t value;
  mpz_init(value);
  term_get_number(term, term->width > 1 && term->width <= 128, value);
  gmp_fprintf(out, term->width > 128 ? "0x%Zx" : "%Zd", value);
  if (term->width)
    fprintf(out, "#%u", term->width);
  mpz_clear(value);
}

/* The name of a generated variable is a list of parts. */
static void print_name(Printer *printer, Term *name) {
  if (name->op == OP_ID) {
    fputs(name->name, printer->out);
    return;
  }
  for (; term_is_cons(name); name = name->args[1]) {
    fputc('$', printer->out);
    if (name->args[0]->op == OP_NUMBER)
      print_number(printer->out, name->args[0]);
    else
      print_name(printer, name->args[0]);
  }
}

static void print_separated(Printer *printer, unsigned count, Term *const *args,
                            const char *separator, bool nested) {
  for (unsigned i = 0; i < count; i++) {
    fputs(i ? separator : "", printer->out);
    print(printer, args[i], nested);
    if (printer->budget == 0)
      break;
  }
}

static void print_list(Printer *printer, Term *list) {
  TermVector items = {0};
  for (; term_is_cons(list); list = list->args[1])
    VECTOR_PUSH(items, list->args[0]);
  bool closed = list->op == OP_CONSTRUCTOR;
  if (!closed)
    VECTOR_PUSH(items, list);
  fputc(closed ? '[' : '(', printer->out);
  print_separated(printer, items.count, items.items, closed ? ", " : " ~> ", !closed);
  fputc(closed ? ']' : ')', printer->out);
  VECTOR_FREE(items);
}

static int by_key(const void *one, const void *other) {
  const Term *a = (*(Term *const *)one)->args[0];
  const Term *b = (*(Term *const *)other)->args[0];
  if (a->op == OP_ID && b->op == OP_ID)
    return strverscmp(a->name, b->name);
  return a->op != b->op ? a->op - b->op : (a->hash > b->hash) - (a->hash < b->hash);
}

static unsigned size_up_to(const Term *term, unsigned most) {
  unsigned size = 1;
  for (unsigned i = 0; i < term->arity && size < most; i++)
    size += size_up_to(term->args[i], most - size);
  return size;
}

static void print_map(Printer *printer, Term *map) {
  bool whole = printer->budget == UINT_MAX;
  if (!whole && size_up_to(map, MAX_SHOWN_MAP) >= MAX_SHOWN_MAP) {
    fputs("{...}", printer->out);
    return;
  }
  TermVector entries = {0};
  map_entries(map, &entries);
  if (entries.count)
    qsort(entries.items, entries.count, sizeof(Term *), by_key);
  fputc('{', printer->out);
  print_separated(printer, entries.count, entries.items, whole ? ",\n  " : ", ", false);
  fputc('}', printer->out);
  VECTOR_FREE(entries);
}

static void print_operator(Printer *printer, Term *term, const char *name, bool nested) {
  FILE *out = printer->out;
  if (term->arity == 1) {
    fputs(name, out);
    print(printer, term->args[0], true);
    return;
  }
  fputs(nested ? "(" : "", out);
  if (term->op == OP_ITE) {
    static const char *const words[] = {"if ", " then ", " else "};
    for (unsigned i = 0; i < 3; i++) {
      fputs(words[i], out);
      print(printer, term->args[i], false);
    }
  } else {
    char separator[8];
    snprintf(separator, sizeof separator, " %s ", name);
    print_separated(printer, term->arity, term->args, separator, true);
  }
  fputs(nested ? ")" : "", out);
}

static void print_application(Printer *printer, Term *term, bool nested) {
  const Builtin *builtin = theory_builtin(term->op);
  const char *name = builtin ? builtin->name : term->symbol->name;
  if (builtin && (term->op == OP_ITE || !ISALPHA(*name))) {
    print_operator(printer, term, name, nested);
    return;
  }
  bool angles = *name == '<';
  fprintf(printer->out, "%s%s", angles ? "<" : name, angles || !term->arity ? "" : "(");
  print_separated(printer, term->arity, term->args, ", ", angles);
  fputs(angles ? ">" : term->arity ? ")" : "", printer->out);
}

static void print(Printer *printer, Term *term, bool nested) {
  FILE *out = printer->out;
  uintptr_t number = (uintptr_t)table_get(&printer->names, term, NULL);
  if (number) {
    fprintf(out, "$t%lu", number);
    return;
  }
  if (printer->budget != UINT_MAX && (printer->budget == 0 || --printer->budget == 0)) {
    fputs("...", out);
    return;
  }
  if (term->op == OP_ERROR)
    fputs("?", out);
  else if (term->op == OP_BOOL)
    fputs(term->value ? "true" : "false", out);
  else if (term->op == OP_NUMBER)
    print_number(out, term);
  else if (term->op == OP_ID)
    print_id(out, term->name, false);
  else if (term->op == OP_VARIABLE)
    print_name(printer, term->args[0]);
  else if (term->op == OP_MAP)
    print_map(printer, term);
  else if (term->op == OP_ENTRY)
    print_separated(printer, 2, term->args, " |-> ", false);
  else if (term_is_cons(term))
    print_list(printer, term);
  else
    print_application(printer, term, nested);
}

void print_term(FILE *out, Term *term, unsigned limit) {
  print(&(Printer){.out = out, .budget = limit}, term, false);
}

char *print_to_string(Term *term, unsigned limit) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  print_term(out, term, limit);
  fclose(out);
  return text;
}

static void count_uses(Printer *printer, Term *term) {
  const char *uses = table_get(&printer->uses, term, NULL);
  table_put(&printer->uses, term, NULL, uses + 1);
  if (uses)
    return;
  if (term->op == OP_VARIABLE) {
    fputs("var ", printer->out);
    print_name(printer, term->args[0]);
    fprintf(printer->out, term->width ? " : %s<%u>;\n" : " : %s;\n", term->sort->name, term->width);
    return;
  }
  for (unsigned i = 0; i < term->arity; i++)
    count_uses(printer, term->args[i]);
}

/* Declares whole maps, and builtin subterms that are shared or deep. Returns the depth left. */
static unsigned name_subterms(Printer *printer, Term *term, bool within_map) {
  if (term->op == OP_VARIABLE || table_get(&printer->names, term, NULL))
    return 0;
  unsigned depth = 0;
  for (unsigned i = 0; i < term->arity; i++) {
    unsigned below = name_subterms(printer, term->args[i], term->op == OP_MAP) + 1;
    depth = below > depth ? below : depth;
  }
  bool shared = (uintptr_t)table_get(&printer->uses, term, NULL) > 1;
  if (term->op == OP_MAP ? within_map || !depth
                         : !sort_is_builtin(term->sort) || depth <= (shared ? 1 : MAX_INLINE_DEPTH))
    return depth;
  fprintf(printer->out, "let $t%lu = ", printer->named + 1);
  print(printer, term, false);
  fputs(";\n", printer->out);
  table_put(&printer->names, term, NULL, (const char *)NULL + ++printer->named);
  return 0;
}

static void collect_goals(const GoalVector *goals, TermVector *all) {
  VECTOR_EACH (goal, *goals) {
    VECTOR_PUSH(*all, goal->sides[LEFT]);
    VECTOR_PUSH(*all, goal->sides[RIGHT]);
    VECTOR_PUSH(*all, goal->constraint);
    if (goal->measure)
      VECTOR_PUSH(*all, goal->measure);
  }
}

static void print_after(Printer *printer, const char *text, Term *term) {
  fputs(text, printer->out);
  print(printer, term, false);
}

static void print_axioms(Printer *printer, const GoalVector *axioms) {
  FILE *out = printer->out;
  VECTOR_EACH (axiom, *axioms) {
    Term *head = axiom->sides[LEFT];
    if (axiom == axioms->items || axiom[-1].sides[LEFT] != head) {
      fprintf(out, "function %s", head->symbol->name);
      for (unsigned i = 0; i < head->arity; i++)
        fprintf(out, "%s%s", i ? ", " : "(", head->args[i]->sort->name);
      fprintf(out, ") : %s;\n", head->sort->name);
    }
    count_uses(printer, head);
    print_after(printer, "axiom ", head);
    print_after(printer, " = ", axiom->sides[RIGHT]);
    if (axiom->constraint->op != OP_BOOL)
      print_after(printer, " if ", axiom->constraint);
    fputs(";\n", out);
  }
}

static void declare(Printer *printer, const Query *query) {
  TermVector all = {0};
  print_axioms(printer, &query->axioms);
  collect_goals(&query->goals, &all);
  collect_goals(&query->bases, &all);
  for (int side = LEFT; side < SIDES; side++)
    for (unsigned i = 0; i < query->languages[side].semantics->parameter_count; i++)
      VECTOR_PUSH(all, query->languages[side].arguments[i]);
  VECTOR_EACH (loop, query->loops)
    circularity_terms(loop, &all);
  VECTOR_EACH (term, all)
    count_uses(printer, *term);
  VECTOR_EACH (term, all)
    name_subterms(printer, *term, false);
  VECTOR_FREE(all);
}

static void print_goal(Printer *printer, const char *keyword, const Goal *goal) {
  print_after(printer, keyword, goal->sides[LEFT]);
  print_after(printer, "\n    ~ ", goal->sides[RIGHT]);
  if (goal->constraint->op != OP_BOOL || !goal->constraint->value)
    print_after(printer, "\n    if ", goal->constraint);
  for (Term *rest = goal->measure; rest && term_is_cons(rest); rest = rest->args[1])
    print_after(printer, rest == goal->measure ? "\n    decreases " : ", ", rest->args[0]);
  fputs(";\n", printer->out);
}

static void print_bindings(Printer *printer, const char *keyword, const BindingVector *bindings) {
  VECTOR_EACH (binding, *bindings) {
    fputs(keyword, printer->out);
    print_after(printer, binding->side == LEFT ? "left " : "right ", binding->position);
    print_after(printer, " = ", binding->value);
    fputs(";\n", printer->out);
  }
}

static void print_clause(Printer *printer, const char *keyword, Term *term) {
  if (!term)
    return;
  print_after(printer, keyword, term);
  fputs(";\n", printer->out);
}

static void print_loop(Printer *printer, const Circularity *loop) {
  FILE *out = printer->out;
  print_after(printer, "  loop ", loop->points[LEFT]);
  if (loop->points[RIGHT])
    print_after(printer, " ~ ", loop->points[RIGHT]);
  if (loop->ordinal)
    print_after(printer, " at ", loop->ordinal);
  fputs(" {\n", out);
  print_clause(printer, "    counter ", loop->counter);
  for (int side = LEFT; side < SIDES; side++) {
    print_clause(printer, side == LEFT ? "    when left " : "    when right ", loop->when[side]);
    print_clause(printer, side == LEFT ? "    while left " : "    while right ",
                 loop->whiles[side]);
  }
  print_bindings(printer, "    entry ", &loop->entries);
  print_bindings(printer, "    ", &loop->bindings);
  VECTOR_EACH (invariant, loop->invariants)
    print_clause(printer, "    invariant ", *invariant);
  VECTOR_EACH (lemma, loop->lemmas) {
    print_after(printer, "    rewrite ", lemma->from);
    print_clause(printer, " = ", lemma->to);
  }
  print_clause(printer, "    last ", loop->last);
  VECTOR_EACH (ending, loop->endings)
    print_clause(printer, "    ending ", *ending);
  VECTOR_EACH (measure, loop->measures)
    print_clause(printer, "    decreases ", *measure);
  fputs("  }\n", out);
}

static void print_language(Printer *printer, const char *before, const Language *language) {
  unsigned count = language->semantics->parameter_count;
  fprintf(printer->out, "%s%s%s", before, language->semantics->name, count ? "(" : "");
  print_separated(printer, count, language->arguments, ", ", false);
  fputs(count ? ")" : "", printer->out);
}

void print_query(FILE *out, const Query *query) {
  Printer printer = {.out = out, .budget = UINT_MAX};
  declare(&printer, query);
  if (query->kind == QUERY_REFINEMENT)
    fputs("\nprove refinement ", out);
  else
    fprintf(out, "\nprove %s %s ", query->kind == QUERY_FULL ? "full" : "partial",
            query->both_ways ? "equivalence" : "simulation");
  print_id(out, query->name, true);
  print_language(&printer, " {\n  semantics ", &query->languages[LEFT]);
  print_language(&printer, " ~ ", &query->languages[RIGHT]);
  fprintf(out, ";\n  bound %u;\n  effort %u;\n%s", query->bound, query->effort,
          query->expect_failure ? "  expect failure;\n" : "");
  VECTOR_EACH (goal, query->goals)
    print_goal(&printer, goal == query->goals.items ? "  goal " : "  circularity ", goal);
  VECTOR_EACH (base, query->bases)
    print_goal(&printer, "  base ", base);
  if (query->orders[LEFT]) {
    print_after(&printer, "  order ", query->orders[LEFT]);
    print_after(&printer, "\n    ~ ", query->orders[RIGHT]);
    fputs(";\n", out);
  }
  VECTOR_EACH (loop, query->loops)
    print_loop(&printer, loop);
  fputs("}\n", out);
  table_free(&printer.names);
  table_free(&printer.uses);
}
