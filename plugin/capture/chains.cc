/* Whether the pairs of a function lead from its first snapshot to its last. */
#include "plugin/capture/session.h"

void chains_skip(Session *session, tree function) {
  session->chains[DECL_UID(function)].has_skipped = true;
}

void chains_observe(Session *session, tree function, bool is_first, bool has_unchecked_change) {
  Chain &chain = session->chains[DECL_UID(function)];
  chain.is_broken |= is_first ? chain.has_skipped : has_unchecked_change;
  chain.has_skipped = false;
}

void chains_add_pair(Session *session, tree function, const json_t *record) {
  Chain &chain = session->chains[DECL_UID(function)];
  if (!chain.pairs++)
    chain.place =
        json_pack("{s:O,s:O,s:O}", "file", json_object_get(record, "file"), "function",
                  json_object_get(record, "function"), "line", json_object_get(record, "line"));
}

json_t *chains_take(Session *session) {
  json_t *list = json_array();
  for (const auto &entry : session->chains) {
    const Chain &chain = entry.second;
    if (chain.place && !chain.is_broken && !chain.has_skipped) {
      json_object_set_new(chain.place, "pairs", json_integer(chain.pairs));
      json_array_append(list, chain.place);
    }
    json_decref(chain.place);
  }
  session->chains.clear();
  return list;
}
