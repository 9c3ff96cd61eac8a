/* Puts a player's `time` into its requests. */
#include "compose/timed.h"

#include <yomi/yomi.h>

typedef struct Timed {
    YomiSearcher base;
    YomiSearcher *inner;
    double seconds;
} Timed;

static void destroy(YomiSearcher *searcher) {
    yomi_searcher_destroy(((Timed *)searcher)->inner);
    free(searcher);
}

static void reset(YomiSearcher *searcher, uint64_t seed) {
    yomi_searcher_reset(((Timed *)searcher)->inner, seed);
}

static bool search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                   YomiError *error) {
    const Timed *timed = (Timed *)searcher;
    YomiRequest limited = yomi_request_copy(request);
    if (limited.seconds == 0 || timed->seconds < limited.seconds) {
        limited.seconds = timed->seconds;
    }
    return timed->inner->search(timed->inner, &limited, result, error);
}

static bool warm_up(YomiSearcher *searcher, YomiError *error) {
    return yomi_searcher_warm_up(((Timed *)searcher)->inner, error);
}

static const YomiExtension *extension(YomiSearcher *searcher, const char *id) {
    static const YomiWarmUp table = {{sizeof table}, warm_up};
    (void)searcher;
    return strcmp(id, YOMI_WARM_UP) == 0 ? &table.base : NULL;
}

YomiSearcher *timed_new(YomiSearcher *inner, double seconds, YomiError *error) {
    Timed *timed = YOMI_NEW(Timed, 1);
    if (!timed) {
        yomi_searcher_destroy(inner);
        yomi_fail_memory(error);
        return NULL;
    }
    *timed = (Timed){{sizeof(YomiSearcher), destroy, extension, reset, search}, inner, seconds};
    return &timed->base;
}

YomiSearcher *timed_unwrap(YomiSearcher *searcher) {
    return searcher->search == search ? ((Timed *)searcher)->inner : searcher;
}
