/* Verdicts as GCC diagnostics. */
#include "plugin/session.h"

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
  bool as_error = global_dc->warning_as_error_requested;
  bool show_caret = global_dc->show_caret;
  global_dc->warning_as_error_requested = false;
  bool shown = emit_diagnostic(kind, message.location, 0, "equivcheck: %s", message.text.c_str());
  global_dc->warning_as_error_requested = as_error;
  global_dc->show_caret = false;
  for (const Text &note : message.notes)
    if (shown)
      inform(message.location, "%s", note.c_str());
  global_dc->show_caret = show_caret;
}

void diagnostics_trouble(const Text &text) {
  bool inhibited = global_dc->dc_inhibit_warnings;
  global_dc->dc_inhibit_warnings = false;
  diagnostics_emit(DK_WARNING, {UNKNOWN_LOCATION, text, {}});
  global_dc->dc_inhibit_warnings = inhibited;
}
