/* Visits every move of some record files. */
#include "walk.h"

#include <yomi/util/records.h>

bool walk_goes_on(YomiTraining *training, YomiError *error) {
    return !training->should_stop(training) ||
           yomi_fail_system(error, "interrupted; no weights were written");
}

static bool take(YomiRecordSink *sink, const YomiRecord *record, YomiError *error) {
    Walk *walk = (Walk *)sink;
    yomi_state_copy(walk->game, record->start, walk->state);
    for (uint32_t i = 0; i < record->length; i++) {
        if (!walk->visit(walk, walk->state, record->moves[i], error)) {
            return false;
        }
        walk->game->play(walk->game, walk->state, record->moves[i], walk->state);
    }
    walk->games++;
    return walk_goes_on(walk->training, error);
}

static void skip(YomiRecordSink *sink, const YomiError *error) {
    Walk *walk = (Walk *)sink;
    if (!walk->quiet) {
        char line[sizeof error->message + 32];
        snprintf(line, sizeof line, "skipped a game: %s", error->message);
        walk->training->log(walk->training, line);
    }
}

bool walk_files(Walk *walk, const YomiOptionValue *files, YomiError *error) {
    walk->sink = (YomiRecordSink){sizeof walk->sink, take, skip};
    walk->state = yomi_states_new(walk->game, 1);
    bool ok = walk->state || yomi_fail_memory(error);
    for (uint32_t i = 0; ok && i < files->count; i++) {
        ok = yomi_records_read(walk->game, files->items[i], &walk->sink, error);
    }
    free(walk->state);
    walk->state = NULL;
    return ok;
}
