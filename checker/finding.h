/* A record in words, as diagnostics and reports show it. */
#ifndef CHECKER_FINDING_H
#define CHECKER_FINDING_H

#include <jansson.h>

/* A new string, such as "pass 'ccp' (instance 1) miscompiled 'f'". */
json_t *finding_headline(const json_t *record);
/* A new string, such as "n = 1, p[0] = 2". */
json_t *finding_input(const json_t *counterexample);
/* A new array of strings: the input, both results, what changed, and any note on the stack. */
json_t *finding_notes(const json_t *record);

#endif
