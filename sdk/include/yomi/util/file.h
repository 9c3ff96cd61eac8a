/* Reading whole files, and replacing them so that a crash leaves the old or the new. Links with
 * the SDK library. Any thread. Messages name the file. */
#ifndef YOMI_UTIL_FILE_H
#define YOMI_UTIL_FILE_H

#include <yomi/util/text.h>

YOMI_BEGIN_DECLS

#define YOMI_MAX_FILE_SIZE ((size_t)1 << 30)

bool yomi_file_read(const char *path, YomiBytes *bytes, YomiError *error);

/* The same, but refuses more than so many mebibytes without reading on. */
bool yomi_file_read_up_to(const char *path, uint32_t mebibytes, YomiBytes *bytes, YomiError *error);

/* Reads and decodes; see yomi_text_decode. */
bool yomi_file_read_text(const char *path, const char *legacy_encoding, YomiBytes *text,
                         YomiError *error);

/* What follows the last dot of the file's name, or "". */
const char *yomi_file_suffix(const char *path);

/* A file being written beside its final place. */
typedef struct YomiOutput {
    FILE *stream;
    char *path;
    char *temporary; /* NULL when writing straight to a device or a pipe */
} YomiOutput;

bool yomi_output_open(YomiOutput *output, const char *path, YomiError *error);

/* Puts the file in place and closes it. It reports any earlier failed write to the stream. */
bool yomi_output_commit(YomiOutput *output, YomiError *error);

/* Closes it and leaves the old file. Harmless after a commit or a failed open. */
void yomi_output_discard(YomiOutput *output);

YOMI_END_DECLS
#endif
