/* Many games in little memory, for trainers. Links with the SDK library. Any thread may read. */
#ifndef YOMI_UTIL_COLLECTION_H
#define YOMI_UTIL_COLLECTION_H

#include <yomi/option.h>
#include <yomi/trainer.h>
#include <yomi/util/records.h>

YOMI_BEGIN_DECLS

typedef struct YomiPly {
    YomiMove move;
    YomiValue value; /* a search's, before the move and for the mover; NAN if there was none */
} YomiPly;

/* The head of one block of memory, to release with free: the plies, the text of the first position
 * and the marks follow it. Positions are replayed when needed, so each costs only its ply. */
typedef struct YomiPackedGame {
    uint32_t length;
    uint32_t first;       /* earlier moves only lead to the part that is learned from */
    uint32_t proven_from; /* values from here on are exact */
    uint16_t start_size;  /* of the first position's text; 0 for the opening */
    uint16_t has_marks;   /* 1 if a bit for each ply follows that text */
    YomiValue result;     /* for player 0; NAN if unknown */
} YomiPackedGame;

static inline YomiPly *yomi_packed_plies(const YomiPackedGame *game) {
    return (YomiPly *)(game + 1);
}

size_t yomi_packed_size(const YomiPackedGame *game);
const char *yomi_packed_start_text(const YomiPackedGame *game);
void yomi_packed_start(const YomiGame *rules, const YomiPackedGame *game, YomiState *state);
bool yomi_packed_is_marked(const YomiPackedGame *game, uint32_t ply);

/* NULL if memory is short. With `needs_margin`, a game with margins whose record names only the
 * winner has no result. */
YomiPackedGame *yomi_pack_record(const YomiGame *rules, const YomiRecord *record, bool needs_margin,
                                 YomiState *scratch);

/* Starts zeroed. */
typedef struct YomiCollection {
    YomiPackedGame **at;
    size_t count;
    size_t capacity;
} YomiCollection;

/* Takes ownership, also on failure. */
bool yomi_collection_append(YomiCollection *games, YomiPackedGame *game, YomiError *error);
void yomi_collection_destroy(YomiCollection *games);
uint64_t yomi_collection_hash(uint64_t hash, const YomiCollection *games);

typedef struct YomiCollecting {
    const YomiGame *rules;
    YomiTraining *training; /* hears of games that are left out, and may interrupt */
    bool needs_margin;      /* see yomi_pack_record */
    size_t limit;           /* the most games to take; 0 for all */
} YomiCollecting;

/* Appends the games of an option's files. Files that hold no game at all are an error. */
bool yomi_collection_read(YomiCollection *games, const YomiOptionValue *files, YomiCollecting how,
                          YomiError *error);

YOMI_END_DECLS
#endif
