/* For a plugin that owns searchers: asking one for a move, and stopping it in time. */
#ifndef YOMI_UTIL_CONSULT_H
#define YOMI_UTIL_CONSULT_H

#include <yomi/util/limits.h>
#include <yomi/util/state.h>

YOMI_BEGIN_DECLS

/* An observer for an inner search. It passes on the outer observer's stop, adds a deadline, and
 * takes no reports. Any thread. */
typedef struct YomiAlarm {
    YomiObserver observer;
    YomiTimer timer; /* its target is the deadline */
} YomiAlarm;

static inline bool yomi_alarm_rings(const YomiAlarm *alarm) {
    return yomi_timer_expired(&alarm->timer, alarm->timer.target);
}

static inline bool yomi_alarm_poll(YomiObserver *observer) {
    return yomi_alarm_rings((const YomiAlarm *)observer);
}

static inline YomiAlarm yomi_alarm(YomiTimer timer) {
    const YomiAlarm alarm = {{sizeof(YomiObserver), yomi_alarm_poll, NULL}, timer};
    return alarm;
}

/* Searches, and fails unless the answer is a legal move or a resignation. A resignation comes back
 * without a move and with the lowest value. `scratch` has room for max_moves. */
static inline bool yomi_consult(const YomiGame *game, YomiSearcher *searcher,
                                const YomiRequest *request, YomiMove *scratch, YomiResult *result,
                                YomiError *error) {
    yomi_result_init(result);
    if (!searcher->search(searcher, request, result, error)) {
        return false;
    }
    if (result->flags & YOMI_RESULT_RESIGN) {
        result->move = YOMI_NO_MOVE;
        result->value = -game->max_score;
        result->pv_length = 0;
        return true;
    }
    if (!yomi_is_legal(game, request->state, result->move, scratch)) {
        return yomi_fail_system(error, "chose an illegal move");
    }
    if (result->pv_length == 0) {
        yomi_result_set_move(result, result->move);
    }
    return isfinite(result->value) || yomi_fail_system(error, "gave a value that is not finite");
}

YOMI_END_DECLS
#endif
