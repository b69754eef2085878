/* Which shared locals each callee cannot reach (`beyond` in semantics/calls.lctrs).

   For a callee whose calls are events, only the later snapshot counts. Its events and the memory
   that they see must equal those of the earlier one, so an address that it never gives away, the
   earlier one does not give away either. */
#include "plugin/gimple/lower.h"

/* Where the address of a local goes. */
struct Whereabouts {
  bool escapes;
  bool is_passed_on; /* To a body that takes the place of a call, and so to what that calls. */
  std::set<Text> receivers;
};

struct Exposure {
  const std::map<Text, Text> &models;
  const Bodies &bodies;
  std::set<const Snapshot *> seen;
  std::map<Text, Whereabouts> locals; /* By the object whose address they have. */
};

static void exposure_add(Exposure *exposure, const Snapshot &snapshot) {
  if (!exposure->seen.insert(&snapshot).second)
    return;
  for (const auto &entry : snapshot.objects) {
    if (!exposure->models.count(entry.first))
      continue;
    Whereabouts &local = exposure->locals[exposure->models.at(entry.first)];
    local.escapes |= entry.second.escapes;
    for (const Text &receiver : entry.second.receivers) {
      local.receivers.insert(receiver);
      local.is_passed_on |= exposure->bodies.count(receiver) != 0;
    }
  }
  for (const auto &entry : snapshot.callees)
    if (exposure->bodies.count(entry.first))
      exposure_add(exposure, exposure->bodies.at(entry.first));
}

static std::vector<Text> out_of_reach(Exposure *exposure, const Text &name, const Callee &callee) {
  std::vector<Text> names;
  for (const auto &entry : exposure->models) {
    const Whereabouts &local = exposure->locals[entry.first];
    if (entry.first == entry.second && !local.escapes && !local.receivers.count(name) &&
        (!local.is_passed_on || callee.ends_program))
      names.push_back(entry.first);
  }
  return names;
}

Text escapes_describe(const Snapshot &all, const Snapshot &before, const Snapshot &after,
                      const Bodies &bodies, const std::map<Text, Text> &models) {
  Exposure later = {models, bodies, {}, {}};
  exposure_add(&later, after);
  Exposure both = later;
  exposure_add(&both, before);
  std::vector<Text> rows;
  for (const auto &entry : all.callees) {
    Effect effect = entry.second.effect;
    if (bodies.count(entry.first) && !bodies.at(entry.first).is_unfolded)
      continue;
    bool is_event =
        effect == EFFECT_WRITING || effect == EFFECT_LEAVING || callees_is_operator(entry.first);
    std::vector<Text> names = out_of_reach(is_event ? &later : &both, entry.first, entry.second);
    if (!names.empty() && (is_event || effect == EFFECT_READING))
      rows.push_back(text_list({entry.first, text_list(names)}));
  }
  return text_list(rows);
}
