/* The container of weights and checkpoints: a gzip stream that starts with the line
 * "yomi KIND VERSION\n". Payloads are little-endian. Links with the SDK library. Any thread. */
#ifndef YOMI_UTIL_STORE_H
#define YOMI_UTIL_STORE_H

#include <yomi/util/text.h>

YOMI_BEGIN_DECLS

/* Writes atomically. `kind` is one word, such as "pattern-weights". */
bool yomi_store_write(const char *path, const char *kind, uint32_t version, const void *payload,
                      size_t length, YomiError *error);

/* The same, but a payload of more than a megabyte is left uncompressed. It is for
 * files that are written again and again while other work waits. */
bool yomi_store_write_quickly(const char *path, const char *kind, uint32_t version,
                              const void *payload, size_t length, YomiError *error);

/* Reads a payload of this kind, aligned as by malloc. A damaged file, another kind and a version
 * past `newest` are refused by name. `version` may be NULL. */
bool yomi_store_read(const char *path, const char *kind, uint32_t newest, uint32_t *version,
                     YomiBytes *payload, YomiError *error);

/* Reads any gzip file whole, for other programs' formats. */
bool yomi_gzip_read(const char *path, YomiBytes *bytes, YomiError *error);

YOMI_END_DECLS
#endif
