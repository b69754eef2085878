/* The `prove` and `run` statements. */
#include "lctrs-core/syntax/parser.h"

#include "lctrs-core/theory/theory.h"
#include "limits/limits.h"

static Language parse_language(Parser *parser) {
  Token at = parser->token;
  Term *name = parser_word(parser, "a semantics");
  Language language = {module_find(parser->module, name, SPACE_SEMANTICS), {0}};
  if (!language.semantics) {
    parser_fail(parser, at, "there is no semantics '%s'", name->name);
    return language;
  }
  for (unsigned i = 0; i < language.semantics->parameter_count; i++) {
    parser_expect(parser, i ? "," : "(");
    language.arguments[i] = parse_sorted(parser, language.semantics->parameters[i]->sort).term;
  }
  if (language.semantics->parameter_count)
    parser_expect(parser, ")");
  return language;
}

static Term *parse_constraint(Parser *parser) {
  return parser_accept(parser, "if") ? parse_term(parser, SORT_BOOL) : parser->terms->yes;
}

static Goal parse_goal(Parser *parser) {
  Goal goal = {.sides[LEFT] = parse_term(parser, SORT_ANY)};
  parser_expect(parser, "~");
  goal.sides[RIGHT] = parse_term(parser, SORT_ANY);
  goal.constraint = parse_constraint(parser);
  return goal;
}

static Goal parse_formula(Parser *parser) {
  Goal goal = parse_goal(parser);
  TermVector parts = {0};
  if (parser_accept(parser, "decreases"))
    do
      VECTOR_PUSH(parts, parse_term(parser, SORT_INT));
    while (parser_accept(parser, ","));
  if (parts.count)
    goal.measure = term_list(parser->terms, parts.count, parts.items);
  VECTOR_FREE(parts);
  return goal;
}

static int parse_side(Parser *parser) {
  if (parser_accept(parser, "left"))
    return LEFT;
  if (!parser_accept(parser, "right"))
    parser_expected(parser, "'left' or 'right'");
  return RIGHT;
}

static Binding parse_binding(Parser *parser) {
  Binding binding = {.side = parse_side(parser)};
  binding.position = parse_term(parser, SORT_LIST);
  parser_expect(parser, "=");
  binding.value = parse_term(parser, SORT_ANY);
  return binding;
}

static void parse_side_condition(Parser *parser, Term **conditions) {
  int side = parse_side(parser);
  Term *condition = parse_term(parser, SORT_BOOL);
  conditions[side] =
      conditions[side] ? logic_and(parser->terms, conditions[side], condition) : condition;
}

static RewriteLemma parse_lemma(Parser *parser) {
  RewriteLemma lemma = {.from = parse_term(parser, SORT_ANY)};
  parser_expect(parser, "=");
  lemma.to = parse_term(parser, SORT_ANY);
  return lemma;
}

static Circularity parse_loop(Parser *parser) {
  Circularity loop = {.points[LEFT] = parse_term(parser, SORT_ANY)};
  if (parser_accept(parser, "~"))
    loop.points[RIGHT] = parse_term(parser, SORT_ANY);
  if (parser_accept(parser, "at"))
    loop.ordinal = parse_term(parser, SORT_INT);
  parser_expect(parser, "{");
  while (parser_in_block(parser)) {
    if (parser_accept(parser, "counter"))
      loop.counter = parse_term(parser, SORT_ANY);
    else if (parser_accept(parser, "last"))
      loop.last = parse_term(parser, SORT_ANY);
    else if (parser_accept(parser, "ending"))
      VECTOR_PUSH(loop.endings, parse_term(parser, SORT_BOOL));
    else if (parser_accept(parser, "when"))
      parse_side_condition(parser, loop.when);
    else if (parser_accept(parser, "while"))
      parse_side_condition(parser, loop.whiles);
    else if (parser_accept(parser, "rewrite"))
      VECTOR_PUSH(loop.lemmas, parse_lemma(parser));
    else if (parser_accept(parser, "entry"))
      VECTOR_PUSH(loop.entries, parse_binding(parser));
    else if (parser_accept(parser, "invariant"))
      VECTOR_PUSH(loop.invariants, parse_term(parser, SORT_BOOL));
    else if (parser_accept(parser, "decreases"))
      VECTOR_PUSH(loop.measures, parse_term(parser, SORT_ANY));
    else
      VECTOR_PUSH(loop.bindings, parse_binding(parser));
    parser_expect(parser, ";");
  }
  return loop;
}

static void parse_part(Parser *parser, Query *query) {
  if (parser_accept(parser, "loop")) {
    VECTOR_PUSH(query->loops, parse_loop(parser));
    return;
  }
  if (parser_accept(parser, "semantics")) {
    query->languages[LEFT] = parse_language(parser);
    query->languages[RIGHT] =
        parser_accept(parser, "~") ? parse_language(parser) : query->languages[LEFT];
  } else if (parser_accept(parser, query->goals.count ? "circularity" : "goal")) {
    VECTOR_PUSH(query->goals, parse_formula(parser));
  } else if (parser_accept(parser, "base")) {
    VECTOR_PUSH(query->bases, parse_goal(parser));
  } else if (parser_accept(parser, "order")) {
    query->orders[LEFT] = parse_term(parser, SORT_LIST);
    parser_expect(parser, "~");
    query->orders[RIGHT] = parse_term(parser, SORT_LIST);
  } else if (parser_accept(parser, "bound")) {
    query->bound = parser_count(parser, 1, MAX_BOUND);
    query->bound_given = true;
  } else if (parser_accept(parser, "effort")) {
    query->effort = parser_count(parser, 1, MAX_EFFORT);
  } else if (parser_accept(parser, "expect")) {
    parser_expect(parser, "failure");
    query->expect_failure = true;
  } else {
    parser_expected(parser, query->goals.count ? "a part of a query" : "'semantics' or 'goal'");
  }
  parser_expect(parser, ";");
}

static Query new_query(Parser *parser, QueryKind kind) {
  unsigned column = 0;
  return (Query){.kind = kind,
                 .file = term_id(parser->terms, parser->file)->name,
                 .line = parser_line(parser, parser->token, &column),
                 .bound = DEFAULT_BOUND,
                 .effort = 1};
}

static const char *flaw_of(const Query *query) {
  if (!query->languages[LEFT].semantics || !query->goals.count)
    return "a query needs a 'semantics' and a 'goal'";
  if (query->kind != QUERY_REFINEMENT && (query->loops.count || query->orders[LEFT]))
    return "only a refinement takes an 'order' and loops";
  if (query->kind == QUERY_REFINEMENT && (query->goals.count > 1 || !query->orders[LEFT]))
    return "a refinement needs an 'order', and its circularities are loops";
  return NULL;
}

void parse_prove(Parser *parser) {
  Token at = parser->token;
  Query query = new_query(parser, QUERY_REFINEMENT);
  if (!parser_accept(parser, "refinement")) {
    query.kind = parser_at(parser, "full") ? QUERY_FULL : QUERY_PARTIAL;
    if (!parser_accept(parser, "full") && !parser_accept(parser, "partial"))
      parser_expected(parser, "'full', 'partial' or 'refinement'");
    query.both_ways = parser_accept(parser, "equivalence");
    if (!query.both_ways && !parser_accept(parser, "simulation"))
      parser_expected(parser, "'simulation' or 'equivalence'");
  }
  query.name = parser_id(parser)->name;
  parser_expect(parser, "{");
  while (parser_in_block(parser))
    parse_part(parser, &query);
  if (flaw_of(&query))
    parser_fail(parser, at, "%s", flaw_of(&query));
  VECTOR_PUSH(parser->module->queries, query);
}

void parse_run(Parser *parser) {
  Query query = new_query(parser, QUERY_RUN);
  query.languages[LEFT] = parse_language(parser);
  Goal goal = {.sides[LEFT] = parse_term(parser, SORT_ANY)};
  goal.constraint = parse_constraint(parser);
  query.bound =
      parser_accept(parser, "bound") ? parser_count(parser, 1, MAX_BOUND) : DEFAULT_RUN_BOUND;
  parser_expect(parser, ";");
  VECTOR_PUSH(query.goals, goal);
  VECTOR_PUSH(parser->module->queries, query);
}
