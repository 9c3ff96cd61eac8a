/* The one symbol that a plugin exports, and what the host offers while it creates an instance.
 *
 * The host loads a plugin, checks the manifest's keys against its options, and calls its
 * `create` function once for each instance that it needs. Every process that takes part in an
 * experiment loads the plugin afresh, so a plugin is free to hold files and to start threads. */
#ifndef YOMI_PLUGIN_H
#define YOMI_PLUGIN_H

#include <yomi/evaluator.h>
#include <yomi/game.h>
#include <yomi/option.h>
#include <yomi/searcher.h>
#include <yomi/trainer.h>

YOMI_BEGIN_DECLS

/* The first member of read-only data, such as weights, that instances share. */
typedef struct YomiShared YomiShared;
struct YomiShared {
    void (*destroy)(YomiShared *shared);
};

typedef struct YomiSetup YomiSetup;
typedef YomiShared *YomiLoadShared(const YomiSetup *setup, const char *key, YomiError *error);

/* Valid during `create` only, on that thread. What it points to outlives the instance. */
struct YomiSetup {
    uint32_t size;
    uint32_t threads;        /* a player's `threads`, a trainer's --jobs; otherwise 1 */
    const char *name;        /* of the manifest's section */
    const char *folder;      /* the manifest's, against which relative paths are read */
    const char *data_folder; /* NAME.data beside the plugin's file */
    const char *game_name;   /* as the game's plugin declares it, even if loaded by path */
    const YomiGame *game;    /* NULL while the game itself is created */

    /* The value of a declared option. An undeclared name reads as unset and fails the creation. */
    const YomiOptionValue *(*option)(const YomiSetup *setup, const char *name);

    /* A new instance of the evaluator that an option names. Each call makes another, which the
     * caller owns, resets and destroys. */
    YomiEvaluator *(*new_evaluator)(const YomiSetup *setup, const char *option, YomiError *error);

    /* The same for a player; `item` picks one of a list. */
    YomiSearcher *(*new_player)(const YomiSetup *setup, const char *option, uint32_t item,
                                YomiError *error);

    /* This plugin's data for `key`, usually a path. `load` runs only the first time; the host
     * destroys the data after the last instance. */
    const YomiShared *(*share)(const YomiSetup *setup, const char *key, YomiLoadShared *load,
                               YomiError *error);

    /* Since ABI 1.1. All the game's options, defaults included, on one line and sorted by name, as
     * in "komi=7.5 size=9". Equal options give equal lines. See util/identity.h. */
    const char *game_options;
};

/* The kinds of game that a plugin must be written for. The host refuses to combine such a game with
 * a plugin that does not declare them. */
typedef enum YomiHandles {
    YOMI_HANDLES_CHANCE = 1, /* ext/chance.h */
    YOMI_HANDLES_HIDDEN = 2, /* ext/draft/hidden.h */
    YOMI_HANDLES_SEATS = 4   /* ext/seats.h: three or more players */
} YomiHandles;

struct YomiProtocol; /* see protocol.h */

/* An interpreter's: the plugin that a class in a file of source defines. `name` is the class and
 * `kind` the wanted kind, such as "game"; each may be NULL. The result declares the options `file`
 * and `class` beside its own, lives until the interpreter is unloaded, and is the same pointer for
 * the same class. Any thread. */
struct YomiPlugin;
typedef const struct YomiPlugin *YomiOpenScript(const char *path, const char *name,
                                                const char *kind, YomiError *error);

/* Exactly one `create` function is set, or else `open_script`, and it tells the plugin's kind. It
 * returns NULL with an error for what cannot work, such as a game without an extension that the
 * plugin needs. The host creates instances to check a manifest, so leave slow work to the first
 * use. */
typedef struct YomiPlugin {
    uint32_t abi_major; /* these two stay first in every version */
    uint32_t abi_minor;
    uint32_t size;
    const char *name;
    const char *version;
    const char *summary;       /* one line */
    const YomiOption *options; /* ends with a NULL name; may be NULL */

    const YomiGame *(*create_game)(const YomiSetup *setup, YomiError *error);
    YomiSearcher *(*create_searcher)(const YomiSetup *setup, YomiError *error);
    YomiEvaluator *(*create_evaluator)(const YomiSetup *setup, YomiError *error);
    YomiTrainer *(*create_trainer)(const YomiSetup *setup, YomiError *error);

    /* Since ABI 1.1. */
    uint32_t handles; /* YomiHandles bits; a game leaves it 0 */
    struct YomiProtocol *(*create_protocol)(const YomiSetup *setup, YomiError *error);
    YomiOpenScript *open_script;
} YomiPlugin;

/* Define it as: const YomiPlugin yomi_plugin = {YOMI_PLUGIN_HEADER, .name = ...}; */
extern YOMI_EXPORT const YomiPlugin yomi_plugin;
#define YOMI_PLUGIN_HEADER                                                                         \
    .abi_major = YOMI_ABI_MAJOR, .abi_minor = YOMI_ABI_MINOR, .size = sizeof(YomiPlugin)

YOMI_END_DECLS
#endif
