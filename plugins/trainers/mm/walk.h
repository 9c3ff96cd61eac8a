/* Visits every move of some record files. */
#ifndef MM_WALK_H
#define MM_WALK_H

#include <yomi/ext/records.h>
#include <yomi/yomi.h>

/* Embed it as a first member to give `visit` some context. */
typedef struct Walk Walk;
struct Walk {
    YomiRecordSink sink;
    const YomiGame *game;
    YomiTraining *training;
    bool (*visit)(Walk *walk, const YomiState *state, YomiMove move, YomiError *error);
    bool quiet;     /* says nothing of skipped games */
    uint32_t games; /* so far */
    YomiState *state;
};

/* An interruption is a failure. */
bool walk_files(Walk *walk, const YomiOptionValue *files, YomiError *error);

/* False, with an error, if the user has interrupted. */
bool walk_goes_on(YomiTraining *training, YomiError *error);

#endif
