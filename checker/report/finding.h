/* Records in words, as diagnostics and reports show them. */
#ifndef CHECKER_REPORT_FINDING_H
#define CHECKER_REPORT_FINDING_H

#include <jansson.h>
#include <stdbool.h>

/* The function's name as its source has it. */
const char *finding_name(const json_t *record);
/* A new string, such as "pass 'ccp' (instance 1) miscompiled 'f'". */
json_t *finding_headline(const json_t *record);
/* A new string, such as "n = 1, p[0] = 2". */
json_t *finding_input(const json_t *counterexample);
/* A new string for the field `where`, and a line for each changed statement if those are wanted. */
json_t *finding_where(const json_t *where, bool has_changes);
/* A new array of strings: the input, both results, where, what changed, and any note on the stack.
 */
json_t *finding_notes(const json_t *record);

/* The length of a reason without the line that it names. */
int finding_cause_length(const char *reason);
/* If the record is `unsupported`, counts it in an object whose keys are causes. */
void finding_count_unsupported(json_t *causes, const json_t *record);
/* A new string with the commonest cause, if those are most of the pairs. Otherwise NULL. */
json_t *finding_mostly_unsupported(json_t *causes, long pairs);
/* A new string about a name in `functions=` that selected nothing. */
json_t *finding_unmatched(const char *name);

#endif
