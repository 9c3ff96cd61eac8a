/* Reads whole files, and replaces files atomically. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <yomi/util/error.h>
#include <yomi/util/file.h>

static bool fail_too_large(size_t limit, YomiError *error) {
    return yomi_fail(error, "larger than the limit of %zu MiB", limit >> 20);
}

/* `expected` is only a hint: a pipe has no size. */
static bool read_stream(FILE *stream, size_t expected, size_t limit, YomiBytes *bytes,
                        YomiError *error) {
    for (size_t capacity = expected + 4096;; capacity *= 2) {
        capacity = capacity > limit ? limit + 1 : capacity;
        char *grown = realloc(bytes->data, capacity + 1);
        if (!grown) {
            return yomi_fail_memory(error);
        }
        bytes->data = grown;
        bytes->length += fread(grown + bytes->length, 1, capacity - bytes->length, stream);
        grown[bytes->length] = '\0';
        if (ferror(stream)) {
            return yomi_fail(error, "cannot read: %s", strerror(errno));
        }
        if (bytes->length > limit) {
            return fail_too_large(limit, error);
        }
        if (feof(stream)) {
            return true;
        }
    }
}

bool yomi_file_read_up_to(const char *path, uint32_t mebibytes, YomiBytes *bytes,
                          YomiError *error) {
    const size_t limit = (size_t)mebibytes << 20;
    *bytes = (YomiBytes){0};
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        yomi_fail(error, "cannot open: %s", strerror(errno));
        return yomi_error_locate(error, path);
    }
    struct stat status;
    const bool sized = fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode);
    const size_t expected = sized ? (size_t)status.st_size : 0;
    const bool read = expected > limit ? fail_too_large(limit, error)
                                       : read_stream(stream, expected, limit, bytes, error);
    fclose(stream);
    if (!read) {
        free(bytes->data);
        *bytes = (YomiBytes){0};
        return yomi_error_locate(error, path);
    }
    return true;
}

bool yomi_file_read(const char *path, YomiBytes *bytes, YomiError *error) {
    return yomi_file_read_up_to(path, YOMI_MAX_FILE_SIZE >> 20, bytes, error);
}

bool yomi_file_read_text(const char *path, const char *legacy_encoding, YomiBytes *text,
                         YomiError *error) {
    YomiBytes bytes;
    *text = (YomiBytes){0};
    const bool decoded = yomi_file_read(path, &bytes, error) &&
                         yomi_text_decode(bytes.data, bytes.length, legacy_encoding, text, error);
    free(bytes.data);
    return decoded || yomi_error_locate(error, path);
}

const char *yomi_file_suffix(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : "";
}

static bool fail_writing(YomiOutput *output, const char *path, YomiError *error) {
    yomi_fail_system(error, "cannot write: %s", strerror(errno));
    yomi_error_locate(error, path);
    yomi_output_discard(output);
    return false;
}

static FILE *open_temporary(YomiOutput *output, const struct stat *old) {
    for (uint32_t attempt = 0; attempt < 1000; attempt++) {
        char *name = NULL;
        if (asprintf(&name, "%s.%d-%u.tmp", output->path, getpid(), attempt) < 0) {
            return NULL;
        }
        FILE *stream = fopen(name, "wbxe");
        if (stream) {
            output->temporary = name;
            if (old) {
                fchmod(fileno(stream), old->st_mode & 0777);
            }
            return stream;
        }
        free(name);
        if (errno != EEXIST) {
            break;
        }
    }
    return NULL;
}

bool yomi_output_open(YomiOutput *output, const char *path, YomiError *error) {
    *output = (YomiOutput){0};
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    const bool replaceable = !exists || S_ISREG(old.st_mode);
    /* Through a link, it is the file behind it that changes. */
    output->path = exists && replaceable ? realpath(path, NULL) : strdup(path);
    if (output->path) {
        output->stream =
            replaceable ? open_temporary(output, exists ? &old : NULL) : fopen(path, "wbe");
    }
    return output->stream || fail_writing(output, path, error);
}

bool yomi_output_commit(YomiOutput *output, YomiError *error) {
    if (fflush(output->stream) != 0 || ferror(output->stream)) {
        return fail_writing(output, output->path, error);
    }
    if (output->temporary) {
        if (fsync(fileno(output->stream)) != 0 || rename(output->temporary, output->path) != 0) {
            return fail_writing(output, output->path, error);
        }
        free(output->temporary);
        output->temporary = NULL;
    }
    yomi_output_discard(output);
    return true;
}

void yomi_output_discard(YomiOutput *output) {
    if (output->stream) {
        fclose(output->stream);
    }
    if (output->temporary) {
        unlink(output->temporary);
    }
    free(output->temporary);
    free(output->path);
    *output = (YomiOutput){0};
}
