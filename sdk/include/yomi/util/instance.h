/* Creating an instance: its memory, its options, and the extensions and instances that it uses. */
#ifndef YOMI_UTIL_INSTANCE_H
#define YOMI_UTIL_INSTANCE_H

#include <stdlib.h>
#include <string.h>
#include <yomi/ext/warm_up.h>
#include <yomi/plugin.h>
#include <yomi/util/error.h>

YOMI_BEGIN_DECLS

/* Zeroed memory on a cache line of its own, to release with free; NULL if there is none. It
 * touches every page: take large tables from calloc. */
static inline void *yomi_allocate(size_t count, size_t size) {
    if (size != 0 && count > (SIZE_MAX - 64) / size) {
        return NULL;
    }
    const size_t bytes = (count * size / 64 + 1) * 64;
    void *memory = aligned_alloc(64, bytes);
    return memory ? memset(memory, 0, bytes) : NULL;
}

#define YOMI_NEW(Type, count) ((Type *)yomi_allocate((count), sizeof(Type)))

static inline bool yomi_option_bool(const YomiSetup *setup, const char *name) {
    return setup->option(setup, name)->integer != 0;
}

/* An integer, or the index of a choice. */
static inline int64_t yomi_option_int(const YomiSetup *setup, const char *name) {
    return setup->option(setup, name)->integer;
}

static inline double yomi_option_real(const YomiSetup *setup, const char *name) {
    return setup->option(setup, name)->real;
}

static inline const char *yomi_option_text(const YomiSetup *setup, const char *name) {
    return setup->option(setup, name)->text;
}

/* Whether a text, a file or a reference has a value. */
static inline bool yomi_option_is_set(const YomiSetup *setup, const char *name) {
    return yomi_option_text(setup, name)[0] != '\0';
}

/* An extension of a game, an evaluator or a searcher, or NULL:
 * const YomiUndo *undo = YOMI_EXTENSION(YomiUndo, game, YOMI_UNDO); */
#define YOMI_EXTENSION(Type, instance, id)                                                         \
    ((const Type *)((instance)->extension ? (instance)->extension((instance), (id)) : NULL))

/* A row of the list from which an `extension` function answers. */
typedef struct YomiOffer {
    const char *id;
    const YomiExtension *table;
} YomiOffer;

static inline const YomiExtension *yomi_find_offer(const YomiOffer *offers, size_t count,
                                                   const char *id) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(offers[i].id, id) == 0) {
            return offers[i].table;
        }
    }
    return NULL;
}

/* Refuses a game with another number of players. The host adds the plugin's name. */
static inline bool yomi_require_players(const YomiSetup *setup, uint32_t players,
                                        YomiError *error) {
    if (setup->game->players == players) {
        return true;
    }
    yomi_fail(error, "needs a %s-player game, and %s has %u", players == 1 ? "one" : "two",
              setup->game_name, setup->game->players);
    return false;
}

/* The game's extension, or NULL with an error that names it. */
static inline const YomiExtension *yomi_require_extension(const YomiSetup *setup, const char *id,
                                                          YomiError *error) {
    const YomiExtension *table = YOMI_EXTENSION(YomiExtension, setup->game, id);
    if (!table) {
        yomi_fail(error, "needs the extension %s, which the game %s lacks", id, setup->game_name);
    }
    return table;
}

/* Creates the evaluator that an option names, and returns its extension `id`; NULL with an error if
 * it has none. The caller destroys `*evaluator` either way. */
static inline const YomiExtension *yomi_new_offering(const YomiSetup *setup, const char *option,
                                                     const char *id, YomiEvaluator **evaluator,
                                                     YomiError *error) {
    *evaluator = setup->new_evaluator(setup, option, error);
    if (!*evaluator) {
        return NULL;
    }
    const YomiExtension *table = YOMI_EXTENSION(YomiExtension, *evaluator, id);
    if (!table) {
        yomi_fail_option(error, option,
                         "'%s' needs the extension %s, which the evaluator '%s' lacks", option, id,
                         yomi_option_text(setup, option));
    }
    return table;
}

/* Has a searcher do its slow preparation, if it has any. Accepts NULL. */
static inline bool yomi_searcher_warm_up(YomiSearcher *searcher, YomiError *error) {
    const YomiWarmUp *table = searcher ? YOMI_EXTENSION(YomiWarmUp, searcher, YOMI_WARM_UP) : NULL;
    return !table || table->warm_up(searcher, error);
}

/* These four accept NULL, so that `destroy` can also clean up after a failed `create`. */
static inline void yomi_evaluator_reset(YomiEvaluator *evaluator, uint64_t seed) {
    if (evaluator && evaluator->reset) {
        evaluator->reset(evaluator, seed);
    }
}

static inline void yomi_evaluator_destroy(YomiEvaluator *evaluator) {
    if (evaluator) {
        evaluator->destroy(evaluator);
    }
}

static inline void yomi_searcher_reset(YomiSearcher *searcher, uint64_t seed) {
    if (searcher && searcher->reset) {
        searcher->reset(searcher, seed);
    }
}

static inline void yomi_searcher_destroy(YomiSearcher *searcher) {
    if (searcher) {
        searcher->destroy(searcher);
    }
}

YOMI_END_DECLS
#endif
