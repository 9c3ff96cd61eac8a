/* The frame of a Monte Carlo searcher for one-player games: playouts, the best line so far, limits,
 * restarts, checkpoints and warm starts. The plugin adds only its method. Links with the SDK
 * library. One thread at a time. */
#ifndef YOMI_UTIL_SOLITAIRE_H
#define YOMI_UTIL_SOLITAIRE_H

#include <stdio.h>
#include <yomi/ext/move_codes.h>
#include <yomi/ext/policy_playout.h>
#include <yomi/yomi.h>

YOMI_BEGIN_DECLS

/* A game from the searched position to its end. */
typedef struct YomiLine {
    YomiValue score; /* -INFINITY while there is no game in it */
    uint32_t length;
    YomiMove *moves;
    uint32_t *codes; /* this and the rest only for a method that uses a policy */
    YomiChoice *choices;
    uint32_t choice_count;
} YomiLine;

/* A checkpoint being written or read, so that one function describes both. */
typedef struct YomiArchive {
    FILE *out; /* NULL when reading */
    const char *data;
    size_t left;
    uint32_t version; /* when reading, the method's version that wrote it */
} YomiArchive;

typedef struct YomiSolitaire YomiSolitaire;

typedef struct YomiMethod {
    uint32_t version; /* of what `transfer` writes, from 1; it must go on reading older ones */
    bool uses_policy; /* then the game needs move codes */

    /* Searches once, from nothing but `hint`, or from the checkpoint if `resuming` is set. Returns
     * false as soon as yomi_solitaire_must_stop says so. */
    bool (*run)(YomiSolitaire *solitaire);

    /* Writes or reads the method's state at a call of yomi_solitaire_must_stop. False if what it
     * read is not such a state. */
    bool (*transfer)(YomiSolitaire *solitaire, YomiArchive *archive);
} YomiMethod;

/* The first member of the plugin's own struct. */
struct YomiSolitaire {
    YomiSearcher searcher;
    const YomiMethod *method;
    const YomiGame *game;
    const YomiMoveCodes *codes; /* NULL unless the method uses a policy */
    YomiState *root;
    YomiRandom random;
    YomiLine best;
    YomiLine hint; /* the warm start, if it holds a game */
    uint64_t playouts;
    uint64_t max_playouts;
    bool resuming; /* until the method is back at its yomi_solitaire_must_stop */

    /* The rest is the frame's own. */
    const YomiPlayout *playout;
    const YomiPolicyPlayout *policy_playout;
    const YomiRequest *request;
    YomiTimer timer;
    uint64_t next_poll;
    bool suggested;
    YomiState *scratch;
    YomiMove *legal;
    uint32_t *legal_codes;
    struct YomiBlock *blocks;
    bool out_of_memory;
};

/* A zeroed struct of `size` bytes that starts with a ready frame. Refuses an unsuitable game. */
YomiSolitaire *yomi_solitaire_new(const YomiSetup *setup, const YomiMethod *method, size_t size,
                                  YomiError *error);

/* Zeroed memory that lasts as long as the searcher. Use none of it before yomi_solitaire_finish
 * has said that all of it was there. */
void *yomi_solitaire_allocate(YomiSolitaire *solitaire, size_t count, size_t size);
YomiState *yomi_solitaire_new_state(YomiSolitaire *solitaire);
YomiLine yomi_solitaire_new_line(YomiSolitaire *solitaire);

/* Ends `create`: the searcher, or NULL with everything freed. */
YomiSearcher *yomi_solitaire_finish(YomiSolitaire *solitaire, YomiError *error);

/* Ask before a playout. A checkpoint may be taken inside this call and nowhere else. */
bool yomi_solitaire_must_stop(YomiSolitaire *solitaire);

/* Completes a line at random. `state` is the position after its moves, and scratch afterwards. */
void yomi_solitaire_play_out(YomiSolitaire *solitaire, YomiState *state, YomiLine *line);

/* Plays a whole line, with each move drawn in proportion to weights[its code]; see
 * ext/policy_playout.h. */
void yomi_solitaire_play_policy(YomiSolitaire *solitaire, const float *weights, YomiLine *line);

/* Counts a whole line that the method played by other means. It may write the line's choices. */
void yomi_solitaire_count(YomiSolitaire *solitaire, YomiLine *line);

void yomi_line_copy(const YomiLine *from, YomiLine *to);

/* Each writes or reads one thing, and is false if what it read is missing or out of range. */
bool yomi_archive_bytes(YomiArchive *archive, void *bytes, size_t length);
bool yomi_archive_count(YomiArchive *archive, uint32_t *count, uint32_t max);

/* A line that is read must be empty, or a legal game to the end with its true score. */
bool yomi_archive_line(YomiArchive *archive, YomiSolitaire *solitaire, YomiLine *line);

/* Writes the position after moves from the root; false if one of them is illegal. */
bool yomi_solitaire_replay(YomiSolitaire *solitaire, const YomiMove *moves, uint32_t length,
                           YomiState *state);

YOMI_END_DECLS
#endif
