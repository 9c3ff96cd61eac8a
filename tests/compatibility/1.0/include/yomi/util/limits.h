/* A search's request and result, and the question that every searcher asks: must I stop? */
#ifndef YOMI_UTIL_LIMITS_H
#define YOMI_UTIL_LIMITS_H

#include <string.h>
#include <time.h>
#include <yomi/game.h>
#include <yomi/searcher.h>

YOMI_BEGIN_DECLS

/* Seconds since some fixed moment. */
static inline double yomi_now(void) {
    struct timespec now;
#ifdef CLOCK_MONOTONIC
    clock_gettime(CLOCK_MONOTONIC, &now);
#else /* strict ISO C hides POSIX clocks */
    timespec_get(&now, TIME_UTC);
#endif
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* A request without history or limits. */
static inline YomiRequest yomi_request(const YomiState *state) {
    YomiRequest request;
    memset(&request, 0, sizeof request);
    request.size = sizeof request;
    request.state = state;
    return request;
}

static inline bool yomi_request_excludes(const YomiRequest *request, YomiMove move) {
    for (uint32_t i = 0; i < request->excluded_count; i++) {
        if (request->excluded[i] == move) {
            return true;
        }
    }
    return false;
}

/* A copy to change and pass on. The caller may have been built with a shorter or a longer
 * YomiRequest, so plain assignment will not do. */
static inline YomiRequest yomi_request_copy(const YomiRequest *request) {
    YomiRequest copy = yomi_request(NULL);
    memcpy(&copy, request, request->size < sizeof copy ? request->size : sizeof copy);
    copy.size = sizeof copy;
    return copy;
}

static inline void yomi_result_init(YomiResult *result) {
    memset(result, 0, offsetof(YomiResult, pv));
    result->size = sizeof *result;
    result->move = YOMI_NO_MOVE;
}

/* Makes `move` the answer and the whole of its line. */
static inline void yomi_result_set_move(YomiResult *result, YomiMove move) {
    result->move = move;
    result->pv[0] = move;
    result->pv_length = 1;
}

static inline void yomi_report(const YomiRequest *request, const YomiResult *result) {
    if (request->observer && request->observer->report) {
        request->observer->report(request->observer, result);
    }
}

/* The tighter of two limits, where 0 is none. */
static inline uint64_t yomi_tighter(uint64_t a, uint64_t b) {
    return a == 0 || (b != 0 && b < a) ? b : a;
}

/* The time that one search may take. Any thread may read it. */
typedef struct YomiTimer {
    YomiObserver *observer;
    double started;
    double target;  /* seconds that the move should take; 0 without a time limit */
    double maximum; /* seconds that it must not pass; 0 without a time limit */
} YomiTimer;

/* Starts the timer from the request's `seconds` and the mover's clock. */
static inline YomiTimer yomi_timer_start(const YomiGame *game, const YomiRequest *request) {
    const double moves_left = 30;
    const double lag = 0.02; /* kept back for returning the move */
    YomiTimer timer = {request->observer, yomi_now(), 0, 0};
    if (request->infinite) {
        return timer;
    }
    const YomiClock *clock = &request->clocks[game->player(game, request->state) & 1];
    const double available = clock->remaining + clock->byoyomi;
    if (available + clock->increment > 0) {
        const double safe = available > 4 * lag ? available - lag : available * 0.75 + 1e-6;
        const double share = clock->remaining / moves_left;
        const double extra = clock->increment + clock->byoyomi;
        timer.maximum = 4 * share + extra < safe ? 4 * share + extra : safe;
        timer.target = share + extra < timer.maximum ? share + extra : timer.maximum;
    }
    if (request->seconds > 0 && (timer.maximum == 0 || request->seconds < timer.maximum)) {
        timer.maximum = request->seconds;
        if (timer.target == 0 || timer.target > timer.maximum) {
            timer.target = timer.maximum;
        }
    }
    return timer;
}

static inline double yomi_timer_elapsed(const YomiTimer *timer) {
    return yomi_now() - timer->started;
}

/* Whether the observer says stop, or `seconds` (the timer's target or maximum) have passed. It
 * reads the clock, so ask about once a millisecond and not at every node. */
static inline bool yomi_timer_expired(const YomiTimer *timer, double seconds) {
    YomiObserver *observer = timer->observer;
    return (observer && observer->should_stop && observer->should_stop(observer)) ||
           (seconds > 0 && yomi_timer_elapsed(timer) >= seconds);
}

/* Whether the request leaves the search's length to the searcher. If its options do too, it
 * falls back on a modest default. */
static inline bool yomi_request_is_open(const YomiRequest *request, const YomiTimer *timer) {
    return !request->infinite && request->nodes == 0 && request->depth == 0 && timer->maximum == 0;
}

YOMI_END_DECLS
#endif
