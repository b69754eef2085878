#include "checker/worker/identity.h"

#include "checker/support/digest.h"

#include <link.h>
#include <stdlib.h>
#include <string.h>

static size_t padded(size_t size) {
  return (size + 3) / 4 * 4;
}

static bool add_build_id(Bytes *facts, const char *notes, const char *end) {
  while (notes + sizeof(ElfW(Nhdr)) <= end) {
    const ElfW(Nhdr) *note = (const void *)notes;
    const char *content = notes + sizeof *note + padded(note->n_namesz);
    if (note->n_type == NT_GNU_BUILD_ID) {
      bytes_add(facts, content, note->n_descsz);
      return true;
    }
    notes = content + padded(note->n_descsz);
  }
  return false;
}

/* The program itself has no name here. */
static int add_object(struct dl_phdr_info *object, size_t size, void *data) {
  (void)size;
  if (*object->dlpi_name && !strstr(object->dlpi_name, "libz3"))
    return 0;
  for (const ElfW(Phdr) *part = object->dlpi_phdr; part < object->dlpi_phdr + object->dlpi_phnum;
       part++) {
    const char *start = (const char *)(object->dlpi_addr + part->p_vaddr);
    if (part->p_type == PT_NOTE && add_build_id(data, start, start + part->p_memsz))
      return 0;
  }
  return 1;
}

json_t *identity_greeting(const char *rules) {
  Bytes facts = {0};
  bytes_add_text(&facts, rules);
  bool is_known = dl_iterate_phdr(add_object, &facts) == 0 && !facts.failed;
  Digest digest = digest_of(bytes_span(&facts));
  free(facts.data);
  return json_pack("{s:s,s:s*}", "equivcheck", EQUIVCHECK_VERSION, "prover",
                   is_known ? digest.text : NULL);
}
