#include "plugin/common/diagnostics.h"

#include "plugin/common/versions.h"

#include "opts.h"
#include "toplev.h"

extern "C" {
#include "checker/report/finding.h"
}

Message diagnostics_describe(location_t location, const json_t *record) {
  json_t *headline = finding_headline(record);
  json_t *notes = finding_notes(record);
  Message message = {location, headline ? json_string_value(headline) : "", {}};
  for (size_t i = 0; i < json_array_size(notes); i++)
    message.notes.emplace_back(json_string_value(json_array_get(notes, i)));
  json_decref(headline);
  json_decref(notes);
  return message;
}

static void emit(diagnostic_t kind, const Message &message) {
  auto_diagnostic_group group;
  bool as_error = versions_swap_switch(SWITCH_WARNINGS_ARE_ERRORS, false);
  bool shown = emit_diagnostic(kind, message.location, 0, "equivcheck: %s", message.text.c_str());
  versions_swap_switch(SWITCH_WARNINGS_ARE_ERRORS, as_error);
  bool show_source = versions_swap_switch(SWITCH_SHOW_SOURCE, false);
  for (const Text &note : message.notes)
    if (shown)
      inform(message.location, "%s", note.c_str());
  versions_swap_switch(SWITCH_SHOW_SOURCE, show_source);
}

/* GCC drops a warning at a place in a system header. The fault is the compiler's and not the
   header's, so for the moment that part of it counts as the user's own. */
void diagnostics_emit(diagnostic_t kind, const Message &message) {
  const line_map_ordinary *map = NULL;
  Message placed = message;
  if (kind == DK_WARNING && in_system_header_at(message.location))
    placed.location = LOCATION_LOCUS(
        linemap_resolve_location(line_table, message.location, LRK_MACRO_EXPANSION_POINT, &map));
  unsigned char is_system = 0;
  if (map)
    std::swap(const_cast<line_map_ordinary *>(map)->sysp, is_system);
  emit(kind, placed);
  if (map)
    std::swap(const_cast<line_map_ordinary *>(map)->sysp, is_system);
}

void diagnostics_trouble(const Text &text) {
  bool inhibited = versions_swap_switch(SWITCH_HIDE_WARNINGS, false);
  diagnostics_emit(DK_WARNING, {UNKNOWN_LOCATION, text, {}});
  versions_swap_switch(SWITCH_HIDE_WARNINGS, inhibited);
}

static bool is_format_text() {
  for (unsigned i = 0; i < save_decoded_options_count; i++) {
    const cl_decoded_option &option = save_decoded_options[i];
    if (option.opt_index == OPT_fdiagnostics_format_ && strcmp(option.arg, "text") != 0)
      return false;
  }
  return true;
}

bool diagnostics_may_draw() {
  const char *terminal = getenv("TERM");
  return is_format_text() && tcgetpgrp(STDERR_FILENO) == getpgrp() &&
         !(terminal && strcmp(terminal, "dumb") == 0);
}

void diagnostics_line(const Text &text) {
  if (is_format_text())
    fnotice(stderr, "equivcheck: %s\n", text.c_str());
  else
    diagnostics_emit(DK_NOTE, {UNKNOWN_LOCATION, text, {}});
}
