/* Keeps the sections and keys of a manifest, and applies overrides to them.
 *
 * Values are still text here, and no plugin has been consulted. A later file or an override
 * replaces an earlier value, but one file may not give a section or a key twice. An override
 * counts as a file of its own. */
#include "manifest/manifest.h"

#include "base/paths.h"
#include "base/suggest.h"

#include <strings.h>
#include <yomi/util/error.h>

static const char *const kind_words[SECTION_KINDS] = {
    "game", "evaluator", "player", "train", "match", "league", "solve", "bench", "tune"};

const char *section_kind_word(SectionKind kind) {
    return kind_words[kind];
}

bool origin_blame(Origin origin, YomiError *error) {
    error->located = false;
    error->line = origin.line;
    yomi_error_locate(error, origin.file);
    return false;
}

static Section *find_section(const Manifest *manifest, SectionKind kind, const char *name) {
    for (uint32_t i = 0; i < manifest->section_count; i++) {
        Section *section = manifest->sections[i];
        if (section->kind == kind && (!name || strcasecmp(section->name, name) == 0)) {
            return section;
        }
    }
    return NULL;
}

const Section *manifest_section(const Manifest *manifest, SectionKind kind, const char *name) {
    return find_section(manifest, kind, name);
}

const Section *manifest_require(const Manifest *manifest, SectionKind kind, const char *name,
                                YomiError *error) {
    const Section *section = find_section(manifest, kind, name);
    if (section) {
        return section;
    }
    if (!name) {
        yomi_fail(error, "there is no [%s] section", kind_words[kind]);
        return NULL;
    }
    Suggestion suggestion = {.typed = name};
    for (uint32_t i = 0; i < manifest->section_count; i++) {
        if (manifest->sections[i]->kind == kind && manifest->sections[i]->origin.line > 0) {
            suggestion_offer(&suggestion, manifest->sections[i]->name);
        }
    }
    yomi_fail(error, "there is no [%s.%s] section", kind_words[kind], name);
    suggestion_append(&suggestion, error);
    return NULL;
}

static Entry *find_entry(const Section *section, const char *key) {
    for (uint32_t i = 0; i < section->entry_count; i++) {
        if (strcasecmp(section->entries[i].key, key) == 0) {
            return &section->entries[i];
        }
    }
    return NULL;
}

const Entry *section_entry(const Section *section, const char *key) {
    return find_entry(section, key);
}

static bool parse_kind(Region *region, YomiSpan word, SectionKind *kind, YomiError *error) {
    Suggestion suggestion = {.typed = region_text(region, word)};
    for (*kind = 0; *kind < SECTION_KINDS; (*kind)++) {
        if (yomi_span_is(word, kind_words[*kind])) {
            return true;
        }
        suggestion_offer(&suggestion, kind_words[*kind]);
    }
    yomi_fail(error, "unknown section '%.*s'", YOMI_SPAN(word));
    return suggestion_append(&suggestion, error);
}

static bool check_name(SectionKind kind, YomiSpan name, YomiError *error) {
    const char *word = kind_words[kind];
    const bool named = kind == SECTION_EVALUATOR || kind == SECTION_PLAYER;
    if (named && name.length == 0) {
        return yomi_fail(error, "this section needs a name, as in [%s.NAME]", word);
    }
    if (named && memchr(name.data, ',', name.length)) {
        return yomi_fail(error, "a name cannot hold a comma, which separates names in a list");
    }
    if (!named && name.length > 0) {
        return yomi_fail(error, "[%s] takes no name, but has '%.*s'", word, YOMI_SPAN(name));
    }
    return true;
}

Section *manifest_open_section(Manifest *manifest, YomiSpan title, Origin origin,
                               YomiError *error) {
    Region *region = manifest->region;
    YomiSpan word = title;
    yomi_span_split(&title, '.', &word);
    title = yomi_span_trim(title);
    SectionKind kind = SECTION_GAME;
    if (!parse_kind(region, word, &kind, error) || !check_name(kind, title, error)) {
        return NULL;
    }
    const char *name = title.length > 0 ? region_text(region, title) : kind_words[kind];
    Section *section = find_section(manifest, kind, name);
    if (section && section->origin.file == origin.file) {
        yomi_fail(error, "duplicate section [%s]; the first is on line %u", section->title,
                  section->origin.line);
        return NULL;
    }
    if (section) {
        section->origin = origin.line > 0 ? origin : section->origin;
        return section;
    }
    if (manifest->section_count == MANIFEST_MAX_SECTIONS) {
        yomi_fail(error, "more than the limit of %d sections", MANIFEST_MAX_SECTIONS);
        return NULL;
    }
    section = REGION_NEW(region, Section, 1);
    *section = (Section){
        .kind = kind,
        .index = manifest->section_count,
        .name = name,
        .title = title.length > 0 ? region_format(region, "%s.%s", kind_words[kind], name) : name,
        .origin = origin,
    };
    REGION_PUSH(region, Section *, manifest->sections, manifest->section_count, section);
    return section;
}

/* A file's keys were written for the plugin that it named, and the new one may not have them. */
static void note_new_plugin(Section *section, Origin origin) {
    for (uint32_t i = 0; i < section->entry_count; i++) {
        Entry *entry = &section->entries[i];
        entry->for_former_plugin |= entry->origin.line > 0 && entry->origin.file != origin.file;
    }
}

bool section_set(Region *region, Section *section, Entry entry, YomiError *error) {
    Entry *earlier = find_entry(section, entry.key);
    if (earlier && earlier->origin.file == entry.origin.file) {
        return yomi_fail(error, "duplicate key '%s' in [%s]; the first is on line %u", entry.key,
                         section->title, earlier->origin.line);
    }
    if (earlier) {
        if (strcasecmp(entry.key, "plugin") == 0 && strcmp(earlier->value, entry.value) != 0) {
            note_new_plugin(section, entry.origin);
        }
        *earlier = entry;
        return true;
    }
    if (section->entry_count == MANIFEST_MAX_KEYS) {
        return yomi_fail(error, "more than the limit of %d keys in a section", MANIFEST_MAX_KEYS);
    }
    REGION_PUSH(region, Entry, section->entries, section->entry_count, entry);
    return true;
}

bool manifest_override(Manifest *manifest, const char *assignment, YomiError *error) {
    Region *region = manifest->region;
    const Origin origin = {.file = region_format(region, "--set %s", assignment),
                           .folder = path_resolve(region, NULL, ".")};
    const char *equals = strchr(assignment, '=');
    const char *dot = equals ? memrchr(assignment, '.', (size_t)(equals - assignment)) : NULL;
    if (!dot) {
        yomi_fail(error, "expected SECTION.KEY=VALUE");
        return origin_blame(origin, error);
    }
    const YomiSpan title = {assignment, (size_t)(dot - assignment)};
    const Entry entry = {
        .key = region_text(region, yomi_span_trim((YomiSpan){dot + 1, (size_t)(equals - dot - 1)})),
        .value = region_text(region, yomi_span_trim(yomi_span(equals + 1))),
        .origin = origin,
    };
    Section *section = manifest_open_section(manifest, title, origin, error);
    return (section && section_set(region, section, entry, error)) || origin_blame(origin, error);
}
