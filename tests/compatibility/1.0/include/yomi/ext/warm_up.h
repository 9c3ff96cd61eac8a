/* Searcher extension: slow preparation, such as starting another program, that a host can have
 * done before any clock runs. On the searcher's thread. */
#ifndef YOMI_EXT_WARM_UP_H
#define YOMI_EXT_WARM_UP_H

#include <yomi/searcher.h>

YOMI_BEGIN_DECLS

#define YOMI_WARM_UP "yomi.warm-up/1"

typedef struct YomiWarmUp {
    YomiExtension base;

    /* Comes after `reset`, or not at all: then the first search does the work. Failing forfeits
     * the game. */
    bool (*warm_up)(YomiSearcher *searcher, YomiError *error);
} YomiWarmUp;

YOMI_END_DECLS
#endif
