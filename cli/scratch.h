/* The command's one temporary folder. It is also removed if a signal ends the command. */
#ifndef CLI_SCRATCH_H
#define CLI_SCRATCH_H

/* Its path, or NULL after printing why it cannot be made. */
const char *scratch_create(void);
/* Removes it with the files in it, whoever wrote them. */
void scratch_remove(void);

#endif
