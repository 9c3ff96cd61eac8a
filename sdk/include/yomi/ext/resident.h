/* Searcher extension: takes a search's memory from the system ahead of time. Large tables cost
 * nothing until they are touched, so a first search would spend its clock on page faults. A
 * protocol asks for this when the GUI expects a delay. Matches do not, as they create many
 * short-lived players. On the searcher's thread. */
#ifndef YOMI_EXT_RESIDENT_H
#define YOMI_EXT_RESIDENT_H

#include <yomi/util/instance.h>

YOMI_BEGIN_DECLS

#define YOMI_RESIDENT "yomi.draft.resident/1"

typedef struct YomiResident {
    YomiExtension base;

    /* Allocates and touches all the memory that the options allow, also that of the searchers
     * inside this one. It may come at any time between searches, changes no result, and is quick
     * when repeated. The memory stays through `reset`. */
    bool (*reserve)(YomiSearcher *searcher, YomiError *error);
} YomiResident;

/* Has a searcher take its memory, if it can. Accepts NULL. */
static inline bool yomi_searcher_reserve(YomiSearcher *searcher, YomiError *error) {
    const YomiResident *table =
        searcher ? YOMI_EXTENSION(YomiResident, searcher, YOMI_RESIDENT) : NULL;
    return !table || table->reserve(searcher, error);
}

YOMI_END_DECLS
#endif
