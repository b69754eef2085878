/* Outcomes kept in an SQLite file that many processes share. Trouble with it costs only time: the
   cache is bypassed, and says why. One cache is for one thread. */
#ifndef CHECKER_RUN_CACHE_H
#define CHECKER_RUN_CACHE_H

#include "checker/support/digest.h"

#include <jansson.h>
#include <stdint.h>
#include <time.h>

enum { CACHE_BATCH = 256 };

typedef struct {
  Digest key;
  unsigned effort;
  char *outcome; /* NULL if the entry was only used. */
} CacheEntry;

/* Set `path`, to NULL for no cache, and `size`, and leave the rest zero. */
typedef struct {
  const char *path; /* A file, or a folder to keep one in. */
  uint64_t size;    /* Unless 0, closing it leaves at most so many bytes. */
  char warning[1024];
  bool is_bypassed;
  int format; /* Of the file, when it was last looked at. */
  struct sqlite3 *database;
  struct sqlite3_stmt *lookup;
  CacheEntry unsaved[CACHE_BATCH];
  unsigned unsaved_count;
  time_t unsaved_since;
} Cache;

#define CACHE_SIZE_SYNTAX "a size from 16K on, such as 500M or 2G"
/* 0 if the text is no such size. */
uint64_t cache_read_size(const char *text);
/* Opens the cache if need be. */
bool cache_is_usable(Cache *cache);
/* A new outcome that took no time, or NULL. One that more effort could improve is not given. */
json_t *cache_find(Cache *cache, const Digest *key, unsigned effort);
void cache_keep(Cache *cache, const Digest *key, unsigned effort, const json_t *outcome);
void cache_close(Cache *cache);

#endif
