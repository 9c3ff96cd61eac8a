/* Searcher extension: saves a search in progress, to go on with it in another process. On the
 * searcher's thread. */
#ifndef YOMI_EXT_CHECKPOINTS_H
#define YOMI_EXT_CHECKPOINTS_H

#include <stdio.h>
#include <yomi/searcher.h>

YOMI_BEGIN_DECLS

#define YOMI_CHECKPOINTS "yomi.checkpoints/1"

typedef struct YomiCheckpoints {
    YomiExtension base;

    /* Writes all that the search needs to go on, with a version. Call it only from inside the
     * observer's should_stop, which this searcher polls on the thread that called `search`. */
    void (*save)(YomiSearcher *searcher, FILE *out);

    /* Makes the next search, which must be of `state`, go on from what an instance with the same
     * options saved. Call it after `reset`. It refuses any other bytes. */
    bool (*restore)(YomiSearcher *searcher, const YomiState *state, const char *data, size_t length,
                    YomiError *error);
} YomiCheckpoints;

YOMI_END_DECLS
#endif
