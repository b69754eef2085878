/* Holds what two files say of their symbols against each other (plugin/compare/symbols.h). */
#include "plugin/compare/matching.h"
#include "plugin/compare/symbols.h"

extern "C" {
#include "checker/support/json.h"
}

typedef std::set<Text> Texts;
typedef std::vector<const json_t *> Symbols;

struct File {
  const json_t *symbols;
  std::multimap<Text, const json_t *> by_key;
};

static const File &file_of(int version) {
  static File files[VERSIONS];
  File &file = files[version];
  if (file.symbols)
    return file;
  file.symbols =
      json_loads(sources_note(matching_find(version)->decl, NOTE_SYMBOLS).c_str(), 0, NULL);
  for (size_t i = 0; i < json_array_size(file.symbols); i++)
    file.by_key.emplace(json_field(json_array_get(file.symbols, i), "key"),
                        json_array_get(file.symbols, i));
  return file;
}

static bool is_set(const json_t *symbol, const char *field) {
  return json_is_true(json_object_get(symbol, field));
}

/* The first text in a field of one symbol that the other, which may be NULL, lacks. */
static Text surplus(const json_t *symbol, const json_t *other, const char *field) {
  const json_t *mine = json_object_get(symbol, field);
  const json_t *theirs = json_object_get(other, field);
  for (size_t i = 0; i < json_array_size(mine); i++) {
    bool is_shared = false;
    for (size_t j = 0; j < json_array_size(theirs); j++)
      is_shared |= json_equal(json_array_get(mine, i), json_array_get(theirs, j));
    if (!is_shared)
      return json_string_value(json_array_get(mine, i));
  }
  return "";
}

/* The function comes first. */
static Symbols reached_from(const cgraph_node *function, int version) {
  const File &file = file_of(version);
  Symbols reached;
  auto namesakes = file.by_key.equal_range(sources_note(function->decl, NOTE_KEY));
  for (auto entry = namesakes.first; entry != namesakes.second; ++entry)
    if (is_set(entry->second, "defined"))
      reached.push_back(entry->second);
  std::set<const json_t *> seen(reached.begin(), reached.end());
  for (size_t next = 0; next < reached.size(); next++) {
    const json_t *refers = json_object_get(reached[next], "refers");
    for (size_t i = 0; i < json_array_size(refers); i++) {
      const json_t *symbol =
          json_array_get(file.symbols, json_integer_value(json_array_get(refers, i)));
      if (seen.insert(symbol).second)
        reached.push_back(symbol);
    }
  }
  return reached;
}

static void object(Review *review, const Text &objection) {
  if (review->objection.empty())
    review->objection = objection;
}

static Text quoted_name(const json_t *symbol) {
  return "'" + Text(json_field(symbol, "name")) + "'";
}

/* `other` is NULL for a definition that only this file has. */
static void compare_symbols(const json_t *symbol, const json_t *other, int version,
                            Review *review) {
  Text only = version == OLD ? "only the old file " : "only the new file ";
  Text only_other = version == OLD ? "only the new file " : "only the old file ";
  /* What holds of a definition is seen in it. */
  bool is_seen = other && is_set(other, "defined") && !is_set(symbol, "defined");
  Text promise = is_seen ? "" : surplus(symbol, other, "promises");
  review->is_refutable &= promise.empty();
  if (!promise.empty() && version == NEW)
    object(review, only + "promises " + promise + " for " + quoted_name(symbol));
  for (const char *field : {"traits", "unknown", "options"}) {
    Text mine = other || strcmp(field, "options") != 0 ? surplus(symbol, other, field) : "";
    Text theirs = surplus(other, symbol, field);
    if (mine.empty() && theirs.empty())
      continue;
    review->is_refutable = false;
    object(review, (mine.empty() ? only_other + "has " + theirs : only + "has " + mine) + " for " +
                       quoted_name(symbol));
  }
}

static void review_alone(const json_t *symbol, const json_t *function, int version,
                         Review *review) {
  Text doubt = surplus(symbol, NULL, "doubts");
  Text risk = surplus(symbol, NULL, "risks");
  /* Code moves between a helper and its caller, so the two must be compiled alike. */
  if (symbol != function && is_set(symbol, "has_code")) {
    if (!surplus(symbol, NULL, "unknown").empty())
      doubt = "has the attribute " + surplus(symbol, NULL, "unknown");
    if (!(surplus(symbol, function, "options") + surplus(function, symbol, "options")).empty())
      doubt = "is compiled with other options than " + quoted_name(function);
  }
  review->is_refutable &= doubt.empty() && risk.empty() && !is_set(symbol, "is_numbered");
  for (const Text &reason : {doubt, version == NEW ? risk : "", surplus(symbol, NULL, "cautions")})
    if (!reason.empty())
      object(review, quoted_name(symbol) + " " + reason);
}

Review review_of(cgraph_node *const *functions) {
  Review review = {"", true};
  Symbols reached[] = {reached_from(functions[OLD], OLD), reached_from(functions[NEW], NEW)};
  if (reached[OLD].empty() || reached[NEW].empty())
    return {"the declarations of a file were lost", false};
  if (sources_note(functions[OLD]->decl, NOTE_FILE_ASM) !=
      sources_note(functions[NEW]->decl, NOTE_FILE_ASM))
    object(&review, "the files differ in their file-scope asm");
  for (int version : {NEW, OLD})
    for (const json_t *symbol : reached[version]) {
      review_alone(symbol, reached[version][0], version, &review);
      auto namesakes = file_of(!version).by_key.equal_range(json_field(symbol, "key"));
      if (symbol == reached[version][0])
        compare_symbols(symbol, reached[!version][0], version, &review);
      else if (namesakes.first != namesakes.second)
        for (auto other = namesakes.first; other != namesakes.second; ++other)
          compare_symbols(symbol, other->second, version, &review);
      else if (is_set(symbol, "defined")) /* Any other is taken to be as it is declared. */
        compare_symbols(symbol, NULL, version, &review);
    }
  return review;
}

std::set<Text> review_library(cgraph_node *const *functions) {
  Texts labels;
  for (int version = OLD; version < VERSIONS; version++)
    for (const auto &entry : file_of(version).by_key)
      if (json_object_get(entry.second, "library") &&
          entry.first != sources_note(functions[version]->decl, NOTE_KEY))
        labels.insert(json_field(entry.second, "library"));
  return labels;
}
