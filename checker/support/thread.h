/* Terms are walked recursively, so a command needs a larger stack than a process starts with. */
#ifndef CHECKER_SUPPORT_THREAD_H
#define CHECKER_SUPPORT_THREAD_H

/* Gives the status of the command. If no thread can be had, it runs on the caller's stack. */
int thread_run_deep(int (*command)(int count, char **args), int count, char **args);

#endif
