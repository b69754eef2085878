/* A capture holds the tasks of one compilation, in zstd frames that each have a checksum. The first
   frame is the header of a report, with `capture_format`, `pairs` and `unchanged`. Each later one
   has whole tasks. A part is a line with its size, its text and a line break; or the line "=" if
   the task before has it. */
#ifndef CHECKER_RUN_CAPTURE_H
#define CHECKER_RUN_CAPTURE_H

#include "checker/run/task.h"
#include "checker/support/digest.h"

/* This also covers the fields of requests and the terms in them. */
enum { CAPTURE_FORMAT = 3 };
#define CAPTURE_EXTENSION ".pairs"

/* Zeroed, it is empty. It stays in memory until it is saved. */
typedef struct {
  Bytes tasks; /* Not yet compressed. */
  Bytes frames;
  long pairs;
  Task last;
  struct ZSTD_CCtx_s *compressor;
} CaptureWriter;

void capture_add(CaptureWriter *writer, const Task *task);
/* Frees the writer. On failure, leaves no file, and the cause in errno. */
bool capture_save(CaptureWriter *writer, const char *folder, const json_t *header, long unchanged);

typedef struct {
  json_t *header;
  Digest digest;
  char error[256]; /* Empty unless reading failed. */
  Bytes file, frame;
  Span frames_left, tasks_left;
  long pairs_read;
  Task task; /* The latest. */
} CaptureReader;

/* The reader must be closed even if this fails. */
bool capture_open(CaptureReader *reader, const char *path);
/* Reads the next task. False at the end, or on failure. */
bool capture_next(CaptureReader *reader);
void capture_close(CaptureReader *reader);

#endif
