/* Calls of each kind, the heap, and output. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node {
  struct node *next;
  const char *name;
  double weight;
};

static double total(int count, ...) {
  va_list list;
  double sum = 0;
  va_start(list, count);
  while (count--)
    sum += va_arg(list, struct node *)->weight * va_arg(list, double);
  va_end(list);
  return sum;
}

static int length(const struct node *node) {
  return node ? (int)strlen(node->name) + length(node->next) : 0;
}

struct node last = {NULL, "last", 0.5};
int (*volatile measure)(const struct node *) = length;

int main(int argc, char **argv) {
  struct node *first = malloc(sizeof *first);
  *first = (struct node){&last, argv[argc - 1], 3};
  printf("%s %d %.2f\n", first->name, measure(first), total(2, first, 2.0, &last, -1.0));
  int status = measure(first) % 7;
  free(first);
  return status;
}
