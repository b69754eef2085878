/* Remembers applications that only look keys up in their maps. The maps themselves seldom recur,
   but the few values that one application reads do: a statement meets the same operands in every
   run of its function, and on both sides.

   With a variable for each map, the application leads to the keys that it read last. Together with
   those and the values that they have now, it leads to the result. Rewriting is deterministic, so a
   run that starts alike and reads the same values ends alike. */
#include "lctrs-core/rewrite/rewrite.h"
#include "lctrs-core/theory/theory.h"

/* How deep among the arguments' constructors a map may lie. */
enum { MAX_BURIAL = 2 };

static unsigned index_of(const Recording *recording, const Term *map) {
  unsigned index = 0;
  while (index < recording->map_count && recording->maps[index] != map)
    index++;
  return index;
}

/* NULL unless all maps are in plain sight. One map that occurs twice gets one variable. */
static Term *without_maps(Terms *terms, Recording *recording, const Symbol *symbol,
                          Term *const *args, unsigned burial) {
  Term *plain[MAX_ARITY];
  for (unsigned i = 0; i < symbol->arity; i++) {
    Term *arg = plain[i] = args[i];
    if (!(arg->flags & TERM_HAS_MAP))
      continue;
    if (arg->op == OP_MAP) {
      unsigned index = index_of(recording, arg);
      if (index == MAP_VARIABLES)
        return NULL;
      recording->maps[index] = arg;
      recording->map_count += index == recording->map_count;
      plain[i] = terms->map_variables[index];
    } else if (arg->op != OP_CONSTRUCTOR || burial == MAX_BURIAL ||
               !(plain[i] = without_maps(terms, recording, arg->symbol, arg->args, burial + 1))) {
      return NULL;
    }
  }
  return term_construct(terms, symbol, plain);
}

/* `keys` lists a map's number and a key for each reading. */
static Term *recollect(Terms *terms, Recording *recording, Term *keys) {
  Term **values = recording->values;
  unsigned count = keys->arity / 2;
  for (unsigned i = 0; i < count; i++) {
    values[i] = map_find(recording->maps[keys->args[2 * i]->value], keys->args[2 * i + 1]);
    if (!values[i])
      return NULL;
  }
  values[count] = keys;
  values[count + 1] = recording->application;
  return term_note(terms, NOTE_READINGS, count + 2, values)->remembered;
}

Term *memo_start(Terms *terms, Recording *recording, const Symbol *symbol, Term *const *args) {
  recording->map_count = recording->count = 0;
  recording->application = without_maps(terms, recording, symbol, args, 0);
  if (!recording->application)
    return NULL;
  Term *keys = recording->application->keys;
  Term *result = keys ? recollect(terms, recording, keys) : NULL;
  terms->recording = result ? NULL : recording;
  return result;
}

void memo_reading(Terms *terms, const Term *map, Term *key, Term *value) {
  Recording *recording = terms->recording;
  unsigned index = index_of(recording, map);
  Term *number = terms->small_ints[index];
  for (unsigned i = 0; i < recording->count; i++)
    if (recording->keys[2 * i + 1] == key && recording->keys[2 * i] == number)
      return;
  if (index == recording->map_count || recording->count == MAX_READINGS ||
      (value->flags & TERM_HAS_MAP)) {
    terms->recording = NULL;
    return;
  }
  recording->keys[2 * recording->count] = number;
  recording->keys[2 * recording->count + 1] = key;
  recording->values[recording->count++] = value;
}

void memo_finish(Terms *terms, Recording *recording, Term *result) {
  bool is_whole = terms->recording == recording;
  terms->recording = NULL;
  if (result->flags & TERM_HAS_MAP)
    recording->application->symbol->axioms->gives_maps = true;
  if (!is_whole || terms_failed(terms) || (result->flags & TERM_HAS_MAP))
    return;
  unsigned count = recording->count;
  Term *keys = recording->application->keys =
      term_note(terms, NOTE_KEYS, 2 * count, recording->keys);
  recording->values[count] = keys;
  recording->values[count + 1] = recording->application;
  term_note(terms, NOTE_READINGS, count + 2, recording->values)->remembered = result;
}
