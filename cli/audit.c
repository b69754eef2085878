/* equivcheck audit: proves files again under an audit, and sums up what cvc5 said. */
#include "checker/audit/audit.h"
#include "checker/program/library.h"
#include "checker/support/files.h"
#include "checker/support/paths.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "limits/limits.h"

#include <errno.h>

/* Terms are simplified as they are read, so the audit has to hear that too. */
static bool audit_file(Audit *audit, const char *path, ProofCounts *counts) {
  Module *module = module_new(library_files);
  audit_attach(audit, module->terms, path);
  return cli_read_into(module, path) && prove_quietly(module, path, counts);
}

static int by_name(const void *one, const void *other) {
  return strcmp(((const Tally *)one)->name, ((const Tally *)other)->name);
}

static void print_row(const Tally *tally) {
  printf("%-24s %12lu", tally->name, tally->uses);
  for (AuditOutcome outcome = 0; outcome < AUDIT_OUTCOMES; outcome++)
    printf(" %12lu", tally->instances[outcome]);
  putchar('\n');
}

static void add_tally(Tally *sum, const Tally *tally) {
  sum->uses += tally->uses;
  for (AuditOutcome outcome = 0; outcome < AUDIT_OUTCOMES; outcome++)
    sum->instances[outcome] += tally->instances[outcome];
}

static int print_table(Audit *audit, ProofCounts counts) {
  printf("%-24s %12s", "rewrite", "uses");
  for (AuditOutcome outcome = 0; outcome < AUDIT_OUTCOMES; outcome++)
    printf(" %12s", audit_outcome_names[outcome]);
  putchar('\n');
  if (audit->tallies.count)
    qsort(audit->tallies.items, audit->tallies.count, sizeof(Tally), by_name);
  Tally rewrites = {.name = "all rewrites"};
  Tally entailments = {.name = "entailments"};
  VECTOR_EACH (tally, audit->tallies) {
    add_tally(tally->name == audit_entailment ? &entailments : &rewrites, tally);
    if (tally->name != audit_entailment)
      print_row(tally);
  }
  print_row(&rewrites);
  print_row(&entailments);
  printf("%u of %u queries proved\n", counts.proved, counts.asked);
  add_tally(&rewrites, &entailments);
  return rewrites.instances[AUDIT_CONTRADICTED] ? STATUS_UNEXPECTED
         : rewrites.instances[AUDIT_UNDECIDED]  ? STATUS_UNDECIDED
                                                : STATUS_EXPECTED;
}

static int audit_files(const Paths *paths, unsigned effort, const char *keep_folder) {
  Audit audit;
  audit_init(&audit, effort, keep_folder);
  if (cvc5_probe(&audit.cvc5) && keep_folder && !files_make_folder(keep_folder))
    audit.keep_error = errno;
  ProofCounts counts = {0};
  bool all_read = true;
  for (unsigned i = 0; i < paths->count && !audit_has_failed(&audit); i++)
    all_read &= audit_file(&audit, paths->items[i], &counts);
  int status = STATUS_BAD_INPUT;
  if (audit.keep_error)
    fprintf(stderr, "equivcheck: error: cannot write in %s: %s\n", keep_folder,
            strerror(audit.keep_error));
  else if (audit_has_failed(&audit))
    fprintf(stderr, "equivcheck: error: %s\n", audit.cvc5.failure);
  else if (counts.asked)
    status = print_table(&audit, counts);
  audit_free(&audit);
  return all_read ? status : STATUS_BAD_INPUT;
}

int command_audit(int count, char **args) {
  const char *keep_folder = NULL;
  const char *effort_text = "1";
  int files = arguments_read(
      count, args, (Option[]){{"keep", 0, &keep_folder}, {"effort", 0, &effort_text}, {0}});
  if (files < 0)
    return STATUS_BAD_INPUT;
  long effort = arguments_number(effort_text, 0, MAX_EFFORT);
  if (!effort)
    return cli_usage_error("--effort takes a whole number from 1 to 10000, not", effort_text);
  if (files == 0)
    return cli_usage_error("'audit' needs a file", NULL);
  Paths paths = {0};
  const char *wrong = NULL;
  for (int i = 0; i < files && !wrong; i++) {
    wrong = paths_add(&paths, args[i], ".lctrs");
    if (wrong)
      fprintf(stderr, "%s: error: %s\n", args[i], wrong);
  }
  int status = wrong ? STATUS_BAD_INPUT : audit_files(&paths, (unsigned)effort, keep_folder);
  paths_free(&paths);
  return status;
}
