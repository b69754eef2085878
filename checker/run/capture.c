#include "checker/run/capture.h"

#include "checker/support/files.h"
#include "checker/support/json.h"
#include "limits/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zstd.h>

/* A frame ends with the task that takes it past FRAME_BYTES. */
enum { FRAME_BYTES = 2 << 20, LEVEL = 1, WINDOW_BITS = 22 };

static void add_frame(CaptureWriter *writer, Bytes *text, Bytes *out) {
  if (!writer->compressor && (writer->compressor = ZSTD_createCCtx())) {
    ZSTD_CCtx_setParameter(writer->compressor, ZSTD_c_compressionLevel, LEVEL);
    ZSTD_CCtx_setParameter(writer->compressor, ZSTD_c_windowLog, WINDOW_BITS);
    ZSTD_CCtx_setParameter(writer->compressor, ZSTD_c_checksumFlag, 1);
  }
  size_t most = ZSTD_compressBound(text->size);
  char *room = writer->compressor && !text->failed ? bytes_reserve(out, most) : NULL;
  size_t size = room ? ZSTD_compress2(writer->compressor, room, most, text->data, text->size) : 0;
  if (room && !ZSTD_isError(size))
    bytes_commit(out, size);
  else
    out->failed = true;
  text->size = 0;
}

static void add_part(Bytes *out, Span text) {
  char size[24];
  bytes_add(out, size, (size_t)snprintf(size, sizeof size, "%zu\n", text.size));
  bytes_add(out, text.data, text.size);
  bytes_add(out, "\n", 1);
}

void capture_add(CaptureWriter *writer, const Task *task) {
  writer->tasks.failed |= task->failed;
  for (PartKind kind = 0; kind < PART_COUNT; kind++)
    if (task_repeats(task, kind, &writer->last))
      bytes_add_text(&writer->tasks, "=\n");
    else
      add_part(&writer->tasks, task_part(task, kind));
  task_free(&writer->last);
  writer->last = task_copy(task);
  writer->pairs++;
  if (writer->tasks.size >= FRAME_BYTES)
    add_frame(writer, &writer->tasks, &writer->frames);
}

bool capture_save(CaptureWriter *writer, const char *folder, const json_t *header, long unchanged) {
  if (writer->tasks.size || writer->tasks.failed)
    add_frame(writer, &writer->tasks, &writer->frames);
  json_t *whole = json_pack("{s:i,s:I,s:I}", "capture_format", CAPTURE_FORMAT, "pairs",
                            (json_int_t)writer->pairs, "unchanged", (json_int_t)unchanged);
  json_object_update(whole, (json_t *)header);
  json_append(&writer->tasks, whole);
  json_decref(whole);
  bytes_add_text(&writer->tasks, "\n");
  Bytes file = {.failed = writer->frames.failed};
  add_frame(writer, &writer->tasks, &file);
  bytes_add(&file, writer->frames.data, writer->frames.size);
  errno = ENOMEM;
  bool saved = !file.failed && files_save_new(folder, files_base_name(json_field(header, "source")),
                                              CAPTURE_EXTENSION, bytes_span(&file));
  free(file.data);
  free(writer->tasks.data);
  free(writer->frames.data);
  task_free(&writer->last);
  ZSTD_freeCCtx(writer->compressor);
  *writer = (CaptureWriter){0};
  return saved;
}

static bool read_frame(CaptureReader *reader) {
  Span *left = &reader->frames_left;
  size_t packed = ZSTD_findFrameCompressedSize(left->data, left->size);
  unsigned long long size = ZSTD_getFrameContentSize(left->data, left->size);
  reader->frame.size = 0;
  if (ZSTD_isError(packed) || size > CAPTURE_FRAME_BYTES || !bytes_reserve(&reader->frame, size) ||
      ZSTD_decompress(reader->frame.data, size, left->data, packed) != size)
    return false;
  bytes_commit(&reader->frame, size);
  *left = (Span){left->data + packed, left->size - packed};
  reader->tasks_left = bytes_span(&reader->frame);
  return true;
}

bool capture_open(CaptureReader *reader, const char *path) {
  *reader = (CaptureReader){0};
  int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0 || !files_read(file, &reader->file))
    snprintf(reader->error, sizeof reader->error, "%s", strerror(errno));
  if (file >= 0)
    close(file);
  reader->frames_left = bytes_span(&reader->file);
  reader->digest = digest_of(reader->frames_left);
  if (*reader->error)
    return false;
  if (read_frame(reader)) {
    Span line = span_cut(&reader->tasks_left, '\n');
    reader->header = json_loadb(line.data, line.size, 0, NULL);
  }
  long format = json_count(reader->header, "capture_format");
  if (format > CAPTURE_FORMAT)
    snprintf(reader->error, sizeof reader->error,
             "capture format %ld is newer than this release reads (%d)", format, CAPTURE_FORMAT);
  else if (format < 1 || json_count(reader->header, "pairs") < 0)
    snprintf(reader->error, sizeof reader->error, "truncated, damaged, or not a capture");
  return !*reader->error;
}

static bool read_part(CaptureReader *reader, Task *task, PartKind kind) {
  Span *left = &reader->tasks_left;
  Span line = span_cut(left, '\n');
  if (line.size == 1 && *line.data == '=') {
    task_repeat(task, kind, &reader->task);
    return true;
  }
  char *end = NULL;
  size_t size = line.size ? strtoul(line.data, &end, 10) : 0;
  if (!line.size || end != line.data + line.size || size >= left->size)
    return false;
  task_set_part(task, kind, (Span){left->data, size});
  *left = (Span){left->data + size + 1, left->size - size - 1};
  return true;
}

bool capture_next(CaptureReader *reader) {
  long pairs = json_count(reader->header, "pairs");
  if (*reader->error || reader->pairs_read == pairs)
    return false;
  Task task = {0};
  bool is_whole = reader->tasks_left.size || read_frame(reader);
  static const PartKind ends[CAPTURE_FORMAT] = {PART_EARLIEST, PART_DECLARED_BEFORE, PART_COUNT};
  PartKind end = ends[json_count(reader->header, "capture_format") - 1];
  for (PartKind kind = 0; is_whole && kind < end; kind++)
    is_whole = read_part(reader, &task, kind);
  task_free(&reader->task);
  reader->task = task;
  if (task.failed) {
    snprintf(reader->error, sizeof reader->error, "%s", strerror(ENOMEM));
    return false;
  }
  if (!is_whole) {
    snprintf(reader->error, sizeof reader->error, "truncated or damaged after %ld of %ld pairs",
             reader->pairs_read, pairs);
    return false;
  }
  reader->pairs_read++;
  return true;
}

void capture_close(CaptureReader *reader) {
  json_decref(reader->header);
  task_free(&reader->task);
  free(reader->file.data);
  free(reader->frame.data);
}
