/* A capture holds the tasks (task.h) of one compilation. It is JSON Lines in zstd frames, each with
   a checksum. The first frame is a header: that of a report, with `capture_format`, `pairs` and
   `unchanged`. Each later one has whole tasks. Compression removes what one pair shares with the
   next, which is nearly all. */
#ifndef CHECKER_BATCH_CAPTURE_H
#define CHECKER_BATCH_CAPTURE_H

#include "checker/digest.h"

#include <jansson.h>

/* This also covers the fields of requests and the terms in them. */
enum { CAPTURE_FORMAT = 1 };
#define CAPTURE_EXTENSION ".pairs"

/* Zeroed, it is empty. It stays in memory until it is saved. */
typedef struct {
  Bytes tasks; /* Not yet compressed. */
  Bytes frames;
  long pairs;
  struct ZSTD_CCtx_s *compressor;
} CaptureWriter;

/* To be called after each task is written to `tasks`. */
void capture_count(CaptureWriter *writer);
/* Frees the writer. On failure, leaves no file, and the cause in errno. */
bool capture_save(CaptureWriter *writer, const char *folder, const json_t *header, long unchanged);

typedef struct {
  json_t *header;
  Digest digest;
  char error[256]; /* Empty unless reading failed. */
  Bytes file, frame;
  Span frames_left, tasks_left;
  long pairs_read;
} CaptureReader;

/* The reader must be closed even if this fails. */
bool capture_open(CaptureReader *reader, const char *path);
/* False at the end, or on failure. The task lasts until the next call. */
bool capture_next(CaptureReader *reader, Span *task);
void capture_close(CaptureReader *reader);

#endif
