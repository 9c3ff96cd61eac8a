/* The versioned, compressed container of weights and checkpoints. */
#include <inttypes.h>
#include <stdlib.h>
#include <yomi/util/error.h>
#include <yomi/util/file.h>
#include <yomi/util/store.h>

#define ZLIB_CONST
#include <zlib.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "payloads are stored as in memory");

enum {
    GZIP_WINDOW = MAX_WBITS + 16,
    MAX_HEADER = 128,
    QUICKLY_PACKED = 1 << 20, /* bytes; zlib takes about 30 ms for them */
    MAX_RATIO = 1032          /* deflate packs no tighter */
};

static void deflate_to(z_stream *stream, const uint8_t *data, size_t length, bool last, FILE *out) {
    stream->next_in = data;
    stream->avail_in = (uInt)length;
    do {
        uint8_t chunk[1 << 14];
        stream->next_out = chunk;
        stream->avail_out = sizeof chunk;
        deflate(stream, last ? Z_FINISH : Z_NO_FLUSH);
        fwrite(chunk, 1, sizeof chunk - stream->avail_out, out);
        stream->next_out = NULL;
    } while (stream->avail_out == 0);
}

static bool write_at_level(int32_t level, const char *path, const char *kind, uint32_t version,
                           const void *payload, size_t length, YomiError *error) {
    if (length > YOMI_MAX_FILE_SIZE - MAX_HEADER) {
        yomi_fail(error, "larger than the limit of %zu MiB", YOMI_MAX_FILE_SIZE >> 20);
        return yomi_error_locate(error, path);
    }
    z_stream stream = {0};
    if (deflateInit2(&stream, level, Z_DEFLATED, GZIP_WINDOW, MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY) !=
        Z_OK) {
        return yomi_fail_memory(error);
    }
    YomiOutput output;
    const bool opened = yomi_output_open(&output, path, error);
    if (opened) {
        char header[MAX_HEADER];
        snprintf(header, sizeof header, "yomi %s %u\n", kind, version);
        deflate_to(&stream, (const uint8_t *)header, strlen(header), false, output.stream);
        deflate_to(&stream, payload, length, true, output.stream);
    }
    deflateEnd(&stream);
    return opened && yomi_output_commit(&output, error);
}

bool yomi_store_write(const char *path, const char *kind, uint32_t version, const void *payload,
                      size_t length, YomiError *error) {
    return write_at_level(Z_DEFAULT_COMPRESSION, path, kind, version, payload, length, error);
}

bool yomi_store_write_quickly(const char *path, const char *kind, uint32_t version,
                              const void *payload, size_t length, YomiError *error) {
    const int32_t level = length > QUICKLY_PACKED ? Z_NO_COMPRESSION : Z_DEFAULT_COMPRESSION;
    return write_at_level(level, path, kind, version, payload, length, error);
}

static bool fail_too_large(YomiError *error) {
    return yomi_fail(error, "damaged, or unpacks to more than the limit of %zu MiB",
                     YOMI_MAX_FILE_SIZE >> 20);
}

/* Makes room for more output, up to one byte past the limit. */
static bool grow(z_stream *stream, YomiBytes *bytes, size_t *capacity, YomiError *error) {
    if (*capacity > YOMI_MAX_FILE_SIZE) {
        return fail_too_large(error);
    }
    const size_t wanted = 2 * (*capacity + stream->avail_in) + 4096;
    *capacity = wanted > YOMI_MAX_FILE_SIZE ? YOMI_MAX_FILE_SIZE + 1 : wanted;
    char *grown = realloc(bytes->data, *capacity + 1);
    if (!grown) {
        return yomi_fail_memory(error);
    }
    bytes->data = grown;
    return true;
}

/* Moves past the zeros with which tapes and some tools pad a file. False at the file's end. */
static bool find_next_member(z_stream *stream) {
    while (stream->avail_in > 0 && *stream->next_in == 0) {
        stream->next_in++;
        stream->avail_in--;
    }
    return stream->avail_in > 0 && inflateReset(stream) == Z_OK;
}

/* A file may be several members, as `cat` and parallel compressors make it. */
static bool inflate_all(z_stream *stream, YomiBytes *bytes, YomiError *error) {
    /* The last member ends with its unpacked size, so one that is too large is refused at once. */
    uint32_t last_size = 0;
    memcpy(&last_size, stream->next_in + stream->avail_in - sizeof last_size, sizeof last_size);
    size_t capacity = 0;
    if (last_size > YOMI_MAX_FILE_SIZE && last_size / MAX_RATIO <= stream->avail_in) {
        return fail_too_large(error);
    }
    for (bool more = true; more;) {
        if (bytes->length == capacity && !grow(stream, bytes, &capacity, error)) {
            return false;
        }
        stream->next_out = (uint8_t *)bytes->data + bytes->length;
        stream->avail_out = (uInt)(capacity - bytes->length);
        const int32_t status = inflate(stream, Z_NO_FLUSH);
        bytes->length = capacity - stream->avail_out;
        if (status != Z_OK && status != Z_STREAM_END) {
            return yomi_fail(error, "the file is damaged: %s",
                             stream->msg ? stream->msg : "it ends too early or too late");
        }
        more = status == Z_OK || find_next_member(stream);
    }
    bytes->data[bytes->length] = '\0';
    char *trimmed = realloc(bytes->data, bytes->length + 1);
    bytes->data = trimmed ? trimmed : bytes->data;
    return true;
}

bool yomi_gzip_read(const char *path, YomiBytes *bytes, YomiError *error) {
    *bytes = (YomiBytes){0};
    YomiBytes packed;
    if (!yomi_file_read(path, &packed, error)) {
        return false;
    }
    z_stream stream = {.next_in = (const uint8_t *)packed.data, .avail_in = (uInt)packed.length};
    bool unpacked = false;
    if (packed.length < sizeof(uint32_t) || memcmp(packed.data, "\x1F\x8B", 2) != 0) {
        yomi_fail(error, "the file is damaged or of another kind: it is not gzip data");
    } else if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK) {
        yomi_fail_memory(error);
    } else {
        unpacked = inflate_all(&stream, bytes, error);
        inflateEnd(&stream);
    }
    free(packed.data);
    if (!unpacked) {
        free(bytes->data);
        *bytes = (YomiBytes){0};
        return yomi_error_locate(error, path);
    }
    return true;
}

/* Checks the first line and removes it. */
static bool take_header(YomiBytes *bytes, const char *kind, uint32_t newest, uint32_t *version,
                        YomiError *error) {
    YomiSpan rest = {bytes->data, bytes->length};
    YomiSpan line = {0};
    YomiSpan words[3];
    int64_t number = 0;
    if (!yomi_span_split(&rest, '\n', &line) || line.length > MAX_HEADER ||
        !yomi_span_word(&line, &words[0]) || !yomi_span_is(words[0], "yomi") ||
        !yomi_span_word(&line, &words[1]) || !yomi_span_word(&line, &words[2]) ||
        !yomi_span_int(words[2], &number) || number < 0) {
        return yomi_fail(error, "not a yomi %s file", kind);
    }
    if (!yomi_span_is(words[1], kind)) {
        return yomi_fail(error, "holds %.*s, not %s", YOMI_SPAN(words[1]), kind);
    }
    if (number > newest) {
        return yomi_fail(error, "%s version %" PRId64 " is newer than version %u, which this reads",
                         kind, number, newest);
    }
    if (version) {
        *version = (uint32_t)number;
    }
    memmove(bytes->data, rest.data, rest.length + 1);
    bytes->length = rest.length;
    return true;
}

bool yomi_store_read(const char *path, const char *kind, uint32_t newest, uint32_t *version,
                     YomiBytes *payload, YomiError *error) {
    if (yomi_gzip_read(path, payload, error) &&
        take_header(payload, kind, newest, version, error)) {
        return true;
    }
    free(payload->data);
    *payload = (YomiBytes){0};
    return yomi_error_locate(error, path);
}
