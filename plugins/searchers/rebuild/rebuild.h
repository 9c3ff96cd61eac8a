/* Local search for one-player games whose moves commute.
 *
 * Such a game is a set of moves. To rebuild it, force or forbid a few moves and play again,
 * preferring the rest of the set wherever it is still legal. pool.c and niches.c are two ways to
 * choose which games to rebuild, and rebuild.c holds what they share. */
#ifndef REBUILD_H
#define REBUILD_H

#include <yomi/util/solitaire.h>

enum { MAX_CHANGES = 16 };

/* Weights in a playout's policy. */
#define NEUTRAL 1.0F
#define PREFERRED 1e4F

/* The first member of each method's own struct. */
typedef struct Rebuild {
    YomiSolitaire frame;
    uint32_t tries;
    uint32_t changes;
    float margin;
    float par; /* infinite if there is none */
    uint64_t patience;

    YomiValue peak;  /* the best score of this run */
    uint64_t stale;  /* playouts since it was found */
    float *policy;   /* NEUTRAL between playouts */
    YomiLine parent; /* the game being visited, with the choices that it met */
    YomiLine child;
} Rebuild;

static inline void weigh(float *policy, const uint32_t *codes, uint32_t count, float weight) {
    for (uint32_t i = 0; i < count; i++) {
        policy[codes[i]] = weight;
    }
}

/* Each makes a method's struct, and leaves the members of Rebuild to the caller. */
Rebuild *pool_new(const YomiSetup *setup, YomiError *error);
Rebuild *niches_new(const YomiSetup *setup, YomiError *error);

/* Starts a run, or takes a resumed one up. */
void rebuild_begin(Rebuild *rebuild);
bool rebuild_goes_on(const Rebuild *rebuild);
void rebuild_note_score(Rebuild *rebuild, YomiValue score);

/* The warm start, or else a random game. */
const YomiLine *rebuild_first_line(Rebuild *rebuild);

/* These write or read parts of a checkpoint: the run's progress, and a set of move codes. */
bool rebuild_transfer(Rebuild *rebuild, YomiArchive *archive);
bool rebuild_transfer_set(const Rebuild *rebuild, YomiArchive *archive, uint32_t *set,
                          uint32_t length);

#endif
