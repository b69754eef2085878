#include "checker/run/cache.h"

#include "checker/protocol/verdict.h"
#include "checker/support/files.h"
#include "checker/support/json.h"
#include "limits/limits.h"

#include <errno.h>
#include <libiberty/safe-ctype.h>
#include <limits.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* SQLite's header has room for both numbers. The first spells "eqvc". */
enum { APPLICATION = 0x65717663, CACHE_FORMAT = 2 };
enum { SECONDS_UNSAVED = 2 };

uint64_t cache_read_size(const char *text) {
  static const char units[] = "KMGT";
  char *end = NULL;
  uint64_t size = strtoull(text, &end, 10);
  const char *unit = *end ? strchr(units, TOUPPER(*end)) : NULL;
  unsigned shift = unit ? 10 * (unsigned)(unit - units + 1) : 0;
  if (!ISDIGIT(*text) || end[unit != NULL] || size > (uint64_t)INT64_MAX >> shift)
    return 0;
  return size << shift >= LEAST_CACHE_SIZE ? size << shift : 0;
}

static void warn(Cache *cache, const char *what, const char *cause) {
  if (!*cache->warning)
    snprintf(cache->warning, sizeof cache->warning, "the cache '%s' %s: %s", cache->path, what,
             cause);
}

static bool bypass(Cache *cache, const char *cause) {
  warn(cache, "is bypassed", cause);
  cache->is_bypassed = true;
  return false;
}

static bool is_damaged(const Cache *cache) {
  int code = sqlite3_errcode(cache->database);
  return code == SQLITE_CORRUPT || code == SQLITE_NOTADB;
}

static bool fail(Cache *cache) {
  return bypass(cache, is_damaged(cache) ? "it is damaged or is no cache; delete it to start afresh"
                                         : sqlite3_errmsg(cache->database));
}

static bool execute(const Cache *cache, const char *statements) {
  return sqlite3_exec(cache->database, statements, NULL, NULL, NULL) == SQLITE_OK;
}

static sqlite3_stmt *prepare(const Cache *cache, const char *text) {
  sqlite3_stmt *statement = NULL;
  sqlite3_prepare_v2(cache->database, text, -1, &statement, NULL);
  return statement;
}

/* False if the file is not a cache that this release can use. */
static bool inspect(Cache *cache, bool *is_blank) {
  sqlite3_stmt *query = prepare(cache, "SELECT *, (SELECT count(*) FROM sqlite_master) "
                                       "FROM pragma_application_id, pragma_user_version");
  if (sqlite3_step(query) != SQLITE_ROW)
    fail(cache);
  int application = sqlite3_column_int(query, 0);
  *is_blank = application == 0 && sqlite3_column_int(query, 2) == 0;
  if (!*is_blank && application != APPLICATION)
    bypass(cache, "it is another program's database");
  cache->format = sqlite3_column_int(query, 1);
  if (cache->format > CACHE_FORMAT)
    bypass(cache, "its format is newer than this release reads");
  sqlite3_finalize(query);
  return !cache->is_bypassed;
}

static bool create_table(Cache *cache) {
  char statements[512];
  snprintf(statements, sizeof statements,
           "BEGIN IMMEDIATE; CREATE TABLE IF NOT EXISTS outcomes"
           " (key TEXT PRIMARY KEY, effort INTEGER, outcome TEXT, seal TEXT, used INTEGER) WITHOUT "
           "ROWID;"
           "PRAGMA application_id = %d; PRAGMA user_version = %d; COMMIT",
           APPLICATION, CACHE_FORMAT);
  return execute(cache, statements) || fail(cache);
}

/* The journal is SQLite's default one, since a write-ahead log does not work across machines. */
static bool open_database(Cache *cache) {
  struct stat status;
  bool is_folder = !*files_base_name(cache->path) ||
                   (stat(cache->path, &status) == 0 && S_ISDIR(status.st_mode));
  char path[PATH_MAX];
  /* The dot keeps SQLite from reading a name as a URI. */
  if (snprintf(path, sizeof path, "%s%s%s", *cache->path == '/' ? "" : "./", cache->path,
               is_folder ? "/verdicts.sqlite" : "") >= PATH_MAX)
    return bypass(cache, strerror(ENAMETOOLONG));
  char *slash = strrchr(path, '/');
  *slash = 0;
  files_make_folder(path);
  *slash = '/';
  if (sqlite3_open(path, &cache->database) != SQLITE_OK)
    return fail(cache);
  sqlite3_busy_timeout(cache->database, CACHE_PATIENCE);
  bool is_blank = false;
  if (!inspect(cache, &is_blank) || (is_blank && !create_table(cache)))
    return false;
  cache->lookup = prepare(cache, "SELECT effort, outcome, seal FROM outcomes WHERE key = ?");
  return cache->lookup || fail(cache);
}

bool cache_is_usable(Cache *cache) {
  return cache->path && !cache->is_bypassed && (cache->lookup || open_database(cache));
}

/* SQLite does not notice damage within a row. */
static Digest seal_of(const Digest *key, unsigned effort, const char *outcome) {
  char facts[3 * sizeof(Digest)];
  int size = snprintf(facts, sizeof facts, "%s %u %s", key->text, effort,
                      digest_of((Span){outcome, strlen(outcome)}).text);
  return digest_of((Span){facts, (size_t)size});
}

static const char *column_text(sqlite3_stmt *statement, int column) {
  const unsigned char *text = sqlite3_column_text(statement, column);
  return text ? (const char *)text : "";
}

/* Format 1 lacks the time of each entry's last use. Another process may have added it by now. */
static bool migrate(Cache *cache) {
  bool is_blank = false;
  if (cache->format < CACHE_FORMAT && !inspect(cache, &is_blank))
    return false;
  return cache->format == CACHE_FORMAT ||
         execute(cache, "ALTER TABLE outcomes ADD COLUMN used INTEGER; PRAGMA user_version = 2");
}

static bool write_unsaved(const Cache *cache) {
  sqlite3_stmt *insert =
      prepare(cache, "INSERT OR REPLACE INTO outcomes VALUES (?1, ?3, ?4, ?5, ?2)");
  sqlite3_stmt *touch = prepare(cache, "UPDATE outcomes SET used = ?2 WHERE key = ?1");
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  bool is_written = insert && touch;
  for (unsigned i = 0; is_written && i < cache->unsaved_count; i++) {
    const CacheEntry *entry = &cache->unsaved[i];
    sqlite3_stmt *statement = entry->outcome ? insert : touch;
    sqlite3_bind_text(statement, 1, entry->key.text, -1, SQLITE_STATIC);
    sqlite3_bind_int64(statement, 2, now.tv_sec * 1000000 + now.tv_nsec / 1000);
    if (entry->outcome) {
      Digest seal = seal_of(&entry->key, entry->effort, entry->outcome);
      sqlite3_bind_int64(insert, 3, entry->effort);
      sqlite3_bind_text(insert, 4, entry->outcome, -1, SQLITE_STATIC);
      sqlite3_bind_text(insert, 5, seal.text, -1, SQLITE_TRANSIENT);
    }
    is_written = sqlite3_step(statement) == SQLITE_DONE;
    sqlite3_reset(statement);
  }
  sqlite3_finalize(insert);
  sqlite3_finalize(touch);
  return is_written;
}

/* Entries are saved in batches, so that the file is seldom locked. A cache that cannot be written
   is still read, and that is no news unless an outcome is lost. */
static void save(Cache *cache) {
  bool has_outcome = false;
  for (unsigned i = 0; i < cache->unsaved_count; i++)
    has_outcome |= cache->unsaved[i].outcome != NULL;
  if (cache->unsaved_count && !cache->is_bypassed &&
      !(execute(cache, "BEGIN IMMEDIATE") && migrate(cache) && write_unsaved(cache) &&
        execute(cache, "COMMIT"))) {
    if (is_damaged(cache) || sqlite3_errcode(cache->database) == SQLITE_BUSY)
      fail(cache);
    else if (has_outcome)
      warn(cache, "is not updated", sqlite3_errmsg(cache->database));
    execute(cache, "ROLLBACK");
  }
  while (cache->unsaved_count)
    free(cache->unsaved[--cache->unsaved_count].outcome);
}

static void add_unsaved(Cache *cache, CacheEntry entry) {
  if (!cache->unsaved_count)
    cache->unsaved_since = time(NULL);
  cache->unsaved[cache->unsaved_count++] = entry;
  if (cache->unsaved_count == CACHE_BATCH || time(NULL) - cache->unsaved_since >= SECONDS_UNSAVED)
    save(cache);
}

json_t *cache_find(Cache *cache, const Digest *key, unsigned effort) {
  sqlite3_stmt *lookup = cache->lookup;
  sqlite3_bind_text(lookup, 1, key->text, -1, SQLITE_TRANSIENT);
  int result = sqlite3_step(lookup);
  json_t *outcome = NULL;
  unsigned spent = 0;
  if (result == SQLITE_ROW) {
    spent = (unsigned)sqlite3_column_int(lookup, 0);
    const char *text = column_text(lookup, 1);
    if (strcmp(seal_of(key, spent, text).text, column_text(lookup, 2)) == 0)
      outcome = json_loads(text, 0, NULL);
    else
      warn(cache, "has damaged entries", "their pairs are checked again");
  } else if (result != SQLITE_DONE) {
    fail(cache);
  }
  sqlite3_reset(lookup);
  Verdict verdict = verdict_of_record(outcome);
  bool is_final = (verdict == VERDICT_PROVED || verdict == VERDICT_MISCOMPILED) &&
                  !json_object_get(outcome, "stack");
  if (spent < effort && !is_final) {
    json_decref(outcome);
    return NULL;
  }
  json_object_set_new(outcome, "ms", json_real(0));
  if (outcome)
    add_unsaved(cache, (CacheEntry){.key = *key});
  return outcome;
}

void cache_keep(Cache *cache, const Digest *key, unsigned effort, const json_t *outcome) {
  add_unsaved(cache, (CacheEntry){*key, effort, json_dumps(outcome, JSON_COMPACT)});
}

static uint64_t file_size(const Cache *cache) {
  sqlite3_stmt *query =
      prepare(cache, "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size");
  int64_t size = sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_int64(query, 0) : 0;
  sqlite3_finalize(query);
  return (uint64_t)size;
}

/* Shrinking rewrites the file, so it makes room for a quarter more. */
static void evict(Cache *cache) {
  uint64_t size = 0;
  for (int deleted = -1; deleted != sqlite3_total_changes(cache->database) &&
                         (size = file_size(cache)) > cache->size;) {
    deleted = sqlite3_total_changes(cache->database);
    char statements[256];
    snprintf(statements, sizeof statements,
             "DELETE FROM outcomes WHERE key IN (SELECT key FROM outcomes ORDER BY used LIMIT"
             " (SELECT 1 + count(*) * %d / 1000 FROM outcomes)); COMMIT; VACUUM",
             (int)(1000 - 750 * (double)cache->size / (double)size));
    if (!(execute(cache, "BEGIN IMMEDIATE") && migrate(cache) && execute(cache, statements))) {
      warn(cache, "is not cut to its size", sqlite3_errmsg(cache->database));
      execute(cache, "ROLLBACK");
      return;
    }
  }
}

void cache_close(Cache *cache) {
  save(cache);
  if (cache->size && cache->lookup && !cache->is_bypassed)
    evict(cache);
  sqlite3_finalize(cache->lookup);
  sqlite3_close(cache->database);
  cache->lookup = NULL;
  cache->database = NULL;
}
