/* Reads a manifest's text through inih, and follows its includes.
 *
 * inih cuts long lines and section names, joins an indented line to the one above, and says
 * nothing of empty sections. So it gets each line unindented and tells keys from comments and
 * mistakes, while titles and values are taken from the whole line. */
#include "base/paths.h"
#include "manifest/list.h"
#include "manifest/manifest.h"

#include <ini.h>
#include <stdlib.h>
#include <strings.h>
#include <yomi/util/error.h>
#include <yomi/util/file.h>

enum { MAX_INCLUDE_DEPTH = 16, MAX_FILES = 1000 };

typedef struct Reader {
    Manifest *manifest;
    const struct Reader *includer;
    uint32_t depth;
    Origin origin; /* of the current line */
    YomiSpan line;
    YomiSpan rest;
    Section *section;
    bool awaits_key; /* the line is neither blank, a comment nor a title */
    bool failed;
    YomiError *error;
} Reader;

static bool read_file(Manifest *manifest, const char *path, const Reader *includer,
                      YomiError *error);

static bool read_title(Reader *reader) {
    const YomiSpan line = value_without_comment(reader->line);
    const char *closing = memrchr(line.data, ']', line.length);
    if (!closing) {
        return yomi_fail(reader->error, "the section's title has no closing ']'");
    }
    const YomiSpan after = {closing + 1, (size_t)(line.data + line.length - closing - 1)};
    if (after.length > 0 && after.data[0] != ';' && after.data[0] != '#') {
        return yomi_fail(reader->error, "unexpected '%.*s' after the section's title",
                         YOMI_SPAN(yomi_span_trim(after)));
    }
    const YomiSpan title = {line.data + 1, (size_t)(closing - line.data - 1)};
    reader->section = manifest_open_section(reader->manifest, title, reader->origin, reader->error);
    return reader->section != NULL;
}

static void fail_here(Reader *reader) {
    reader->failed = true;
    if (!reader->error->located) {
        origin_blame(reader->origin, reader->error);
    }
}

static char *feed_line(char *buffer, int capacity, void *context) {
    Reader *reader = context;
    if (reader->awaits_key) {
        yomi_fail(reader->error, "expected 'key = value' or '[section]', not '%.*s'",
                  YOMI_SPAN(reader->line));
        fail_here(reader);
    }
    if (reader->failed || !yomi_span_split(&reader->rest, '\n', &reader->line)) {
        return NULL;
    }
    reader->origin.line++;
    yomi_span_copy(reader->line, buffer, (size_t)capacity - 3);
    reader->awaits_key = !strchr("[;#", buffer[0]);
    if (buffer[0] == '[' && !read_title(reader)) {
        fail_here(reader);
    }
    return buffer;
}

static bool include(const Reader *reader, const char *name) {
    Manifest *manifest = reader->manifest;
    const char *path = path_resolve(manifest->region, reader->origin.folder, name);
    if (!path_is_file(path)) {
        return yomi_fail(reader->error, "cannot include %s: there is no such file", path);
    }
    for (const Reader *outer = reader; outer; outer = outer->includer) {
        if (path_is_same(outer->origin.file, path)) {
            return yomi_fail(reader->error, "a cycle of includes: %s includes itself", name);
        }
    }
    for (uint32_t i = 0; i < manifest->file_count; i++) {
        if (path_is_same(manifest->files[i], path)) {
            return true;
        }
    }
    if (reader->depth == MAX_INCLUDE_DEPTH || manifest->file_count == MAX_FILES) {
        return yomi_fail(reader->error, "includes are limited to %d files, nested %d deep",
                         MAX_FILES, MAX_INCLUDE_DEPTH);
    }
    REGION_PUSH(manifest->region, const char *, manifest->files, manifest->file_count, path);
    return read_file(manifest, path, reader, reader->error);
}

static bool store_entry(Reader *reader, Entry entry) {
    Region *region = reader->manifest->region;
    const bool includes = strcasecmp(entry.key, "include") == 0;
    if (reader->section) {
        return includes ? yomi_fail(reader->error, "'include' must come before the first section")
                        : section_set(region, reader->section, entry, reader->error);
    }
    if (!includes) {
        return yomi_fail(reader->error, "'%s' stands before the first [section]", entry.key);
    }
    const TextList names = value_items(region, entry.value);
    for (uint32_t i = 0; i < names.count; i++) {
        if (!include(reader, names.items[i])) {
            return false;
        }
    }
    return true;
}

static int take_key(void *context, const char *cut_title, const char *key, const char *cut_value) {
    (void)cut_title;
    (void)cut_value;
    Reader *reader = context;
    Region *region = reader->manifest->region;
    const size_t start = strcspn(reader->line.data, "=:") + 1;
    const YomiSpan value = {reader->line.data + start, reader->line.length - start};
    const Entry entry = {region_text(region, yomi_span_trim(yomi_span(key))),
                         region_text(region, value_without_comment(value)), reader->origin};
    reader->awaits_key = false;
    if (!store_entry(reader, entry)) {
        fail_here(reader);
    }
    return !reader->failed;
}

static bool parse(Manifest *manifest, YomiBytes bytes, const char *name, const Reader *includer,
                  YomiError *error) {
    Region *region = manifest->region;
    const Origin origin = {region_text(region, yomi_span(name)), path_folder(region, name), 0};
    if (!includer) {
        manifest->origin = origin;
    }
    YomiBytes text;
    if (!yomi_text_decode(bytes.data, bytes.length, NULL, &text, error)) {
        return yomi_error_locate(error, name);
    }
    Reader reader = {.manifest = manifest,
                     .includer = includer,
                     .depth = includer ? includer->depth + 1 : 0,
                     .origin = origin,
                     .rest = {text.data, text.length},
                     .error = error};
    /* Every line that inih would report has set `failed`, with a better message. */
    ini_parse_stream(feed_line, &reader, take_key, &reader);
    free(text.data);
    return !reader.failed;
}

static bool read_file(Manifest *manifest, const char *path, const Reader *includer,
                      YomiError *error) {
    YomiBytes bytes;
    const bool parsed = yomi_file_read_up_to(path, MANIFEST_MAX_MEBIBYTES, &bytes, error) &&
                        parse(manifest, bytes, path, includer, error);
    free(bytes.data);
    return parsed;
}

bool manifest_read(Manifest *manifest, const char *path, YomiError *error) {
    return read_file(manifest, path, NULL, error);
}

bool manifest_parse(Manifest *manifest, const char *text, const char *name, YomiError *error) {
    const YomiBytes bytes = {region_text(manifest->region, yomi_span(text)), strlen(text)};
    return parse(manifest, bytes, name, NULL, error);
}
