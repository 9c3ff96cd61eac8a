/* Searcher extension: sets out from a known line of a one-player game. On the searcher's thread. */
#ifndef YOMI_EXT_WARM_START_H
#define YOMI_EXT_WARM_START_H

#include <yomi/searcher.h>

YOMI_BEGIN_DECLS

#define YOMI_WARM_START "yomi.warm-start/1"

typedef struct YomiWarmStart {
    YomiExtension base;

    /* Copies a line, finished or not, that is legal from the next search's position. That search
     * tries to improve on it, and returns nothing worse than a finished one. Call it after
     * `reset`. */
    void (*suggest)(YomiSearcher *searcher, const YomiMove *moves, uint32_t length);
} YomiWarmStart;

YOMI_END_DECLS
#endif
