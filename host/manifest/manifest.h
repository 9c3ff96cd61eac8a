/* A manifest as written: sections of keys and values, each knowing where it came from. */
#ifndef HOST_MANIFEST_MANIFEST_H
#define HOST_MANIFEST_MANIFEST_H

#include "base/region.h"

enum { MANIFEST_MAX_MEBIBYTES = 4, MANIFEST_MAX_SECTIONS = 10000, MANIFEST_MAX_KEYS = 256 };

typedef struct Origin {
    const char *file;   /* as the user named it, or the text of a --set */
    const char *folder; /* against which relative paths are read */
    uint32_t line;      /* 0 for a --set */
} Origin;

typedef struct Entry {
    const char *key;
    const char *value;
    Origin origin;
    bool for_former_plugin; /* a later file or override gave its section another plugin */
} Entry;

typedef enum SectionKind {
    SECTION_GAME,
    SECTION_EVALUATOR,
    SECTION_PLAYER,
    SECTION_TRAIN,
    SECTION_MATCH, /* from here on, a section names no plugin */
    SECTION_LEAGUE,
    SECTION_SOLVE,
    SECTION_BENCH,
    SECTION_TUNE,
    SECTION_KINDS
} SectionKind;

typedef struct Section {
    SectionKind kind;
    uint32_t index;    /* in the manifest */
    const char *name;  /* "fast" in [player.fast]; the kind's word where there is no name */
    const char *title; /* "player.fast" */
    Origin origin;
    Entry *entries;
    uint32_t entry_count;
} Section;

/* Starts as {.region = region}. */
typedef struct Manifest {
    Region *region;
    Origin origin; /* the file as a whole */
    Section **sections;
    uint32_t section_count;
    const char **files; /* read so far, so that each is included once */
    uint32_t file_count;
} Manifest;

/* Adds a file, or text that came from `name`, and what it includes. */
bool manifest_read(Manifest *manifest, const char *path, YomiError *error);
bool manifest_parse(Manifest *manifest, const char *text, const char *name, YomiError *error);

/* Applies one "SECTION.KEY=VALUE". */
bool manifest_override(Manifest *manifest, const char *assignment, YomiError *error);

/* Finds or adds the section with this title. A later file may reopen an earlier one's. */
Section *manifest_open_section(Manifest *manifest, YomiSpan title, Origin origin, YomiError *error);

/* Sets a key. A later file replaces an earlier one's value; one file may not set it twice. */
bool section_set(Region *region, Section *section, Entry entry, YomiError *error);

/* Names and keys match in any letter case. A NULL name matches any. */
const Section *manifest_section(const Manifest *manifest, SectionKind kind, const char *name);
const Entry *section_entry(const Section *section, const char *key);

/* Like manifest_section, but a missing one is an error that suggests another. */
const Section *manifest_require(const Manifest *manifest, SectionKind kind, const char *name,
                                YomiError *error);

const char *section_kind_word(SectionKind kind);

/* Puts the origin in front of the error's message, even if that already names another file.
 * Returns false. */
bool origin_blame(Origin origin, YomiError *error);

#endif
