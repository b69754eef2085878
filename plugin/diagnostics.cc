/* Verdicts as GCC diagnostics. */
#include "plugin/session.h"

#include "plugin/versions.h"

extern "C" {
#include "checker/finding.h"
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

void diagnostics_emit(diagnostic_t kind, const Message &message) {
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

void diagnostics_trouble(const Text &text) {
  bool inhibited = versions_swap_switch(SWITCH_HIDE_WARNINGS, false);
  diagnostics_emit(DK_WARNING, {UNKNOWN_LOCATION, text, {}});
  versions_swap_switch(SWITCH_HIDE_WARNINGS, inhibited);
}
