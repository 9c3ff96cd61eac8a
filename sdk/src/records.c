/* Chooses among a game's record formats, and reads a file with the chosen one. */
#include <yomi/util/instance.h>
#include <yomi/util/records.h>

/* The game's own formats, then the common one, then NULL. */
static const YomiFormat *format_at(const YomiGame *game, uint32_t index) {
    const YomiRecords *records = YOMI_EXTENSION(YomiRecords, game, YOMI_RECORDS);
    const uint32_t count = records ? records->count : 0;
    return index < count ? records->formats[index] : index == count ? &yomi_moves_format : NULL;
}

static bool has_suffix(const YomiFormat *format, const char *path) {
    YomiSpan rest = yomi_span(format->suffixes);
    for (YomiSpan suffix; yomi_span_split(&rest, '|', &suffix);) {
        if (yomi_span_is(suffix, yomi_file_suffix(path))) {
            return true;
        }
    }
    return false;
}

static bool detects(const YomiFormat *format, YomiBytes bytes) {
    if (!format->read || !format->detect) {
        return false;
    }
    if (format->flags & YOMI_FORMAT_BINARY) {
        return format->detect(bytes.data, bytes.length);
    }
    YomiBytes text;
    YomiError ignored;
    const bool detected =
        yomi_text_decode(bytes.data, bytes.length, format->legacy_encoding, &text, &ignored) &&
        format->detect(text.data, text.length);
    free(text.data);
    return detected;
}

/* The suffix decides, except that people save anything as .txt. */
static const YomiFormat *choose_reader(const YomiGame *game, const char *path, YomiBytes bytes) {
    const YomiFormat *named = NULL;
    const YomiFormat *format = NULL;
    for (uint32_t i = 0; !named && (format = format_at(game, i)); i++) {
        named = format->read && has_suffix(format, path) ? format : NULL;
    }
    const bool vague = yomi_span_is(yomi_span(yomi_file_suffix(path)), "txt");
    if (named && (!vague || detects(named, bytes))) {
        return named;
    }
    for (uint32_t i = 0; (format = format_at(game, i)); i++) {
        if (detects(format, bytes)) {
            return format;
        }
    }
    return named ? named : &yomi_moves_format;
}

/* Stands before the caller's sink and puts the file's name on each cause. */
typedef struct LocatingSink {
    YomiRecordSink base;
    YomiRecordSink *inner;
    const char *path;
} LocatingSink;

static bool take(YomiRecordSink *sink, const YomiRecord *record, YomiError *error) {
    YomiRecordSink *inner = ((LocatingSink *)sink)->inner;
    return inner->take(inner, record, error);
}

static void skip(YomiRecordSink *sink, const YomiError *error) {
    const LocatingSink *locating = (LocatingSink *)sink;
    YomiError located = *error;
    yomi_error_locate(&located, locating->path);
    locating->inner->skip(locating->inner, &located);
}

bool yomi_records_read(const YomiGame *game, const char *path, YomiRecordSink *sink,
                       YomiError *error) {
    YomiBytes bytes;
    if (!yomi_file_read(path, &bytes, error)) {
        return false;
    }
    const YomiFormat *format = choose_reader(game, path, bytes);
    bool read = true;
    if (!(format->flags & YOMI_FORMAT_BINARY)) {
        const YomiBytes raw = bytes;
        read = yomi_text_decode(raw.data, raw.length, format->legacy_encoding, &bytes, error);
        free(raw.data);
    }
    LocatingSink locating = {{sizeof(YomiRecordSink), take, skip}, sink, path};
    read = read && format->read(game, bytes.data, bytes.length, &locating.base, error);
    free(bytes.data);
    return read || yomi_error_locate(error, path);
}

const YomiFormat *yomi_records_writer(const YomiGame *game, const char *path, YomiError *error) {
    char choices[512] = "";
    const YomiFormat *format = NULL;
    for (uint32_t i = 0; (format = format_at(game, i)); i++) {
        if (!format->write) {
            continue;
        }
        if (has_suffix(format, path)) {
            return format;
        }
        YomiSpan rest = yomi_span(format->suffixes);
        for (YomiSpan suffix; yomi_span_split(&rest, '|', &suffix);) {
            const size_t used = strlen(choices);
            snprintf(choices + used, sizeof choices - used, " .%.*s", YOMI_SPAN(suffix));
        }
    }
    yomi_fail(error, "the suffix names no format that this game writes; use one of%s", choices);
    yomi_error_locate(error, path);
    return NULL;
}
