/* A searcher of random moves with one fault. */
#include "fault.h"

#include <yomi/ext/checkpoints.h>
#include <yomi/ext/draft/tree.h>
#include <yomi/ext/evaluators.h>
#include <yomi/ext/resident.h>
#include <yomi/ext/warm_start.h>
#include <yomi/ext/warm_up.h>

typedef struct Broken {
    YomiSearcher base;
    const char *fault;
    const YomiGame *game;
    uint32_t threads;
    YomiRandom own;
    YomiRandom *random;
    YomiMove moves[];
} Broken;

static YomiRandom global_random;

/* Whether the request's only limit is the one that this searcher overlooks. */
static bool overlooks_limit(const Broken *self, const YomiRequest *request) {
    return (HAS(self, "stop") && request->infinite) ||
           (HAS(self, "time") && request->seconds > 0) ||
           (HAS(self, "depth") && request->nodes == 0 && request->depth > 0) ||
           (HAS(self, "clock") && request->clocks[0].remaining > 0) ||
           (HAS(self, "threads") && self->threads > 1);
}

static bool search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                   YomiError *error) {
    Broken *self = (Broken *)searcher;
    const uint32_t count = self->game->legal_moves(self->game, request->state, self->moves);
    if (overlooks_limit(self, request)) {
        hang();
    }
    while (request->infinite && !request->observer->should_stop(request->observer)) {
    }
    yomi_result_set_move(
        result, HAS(self, "illegal") ? 99 : self->moves[yomi_random_below(self->random, count)]);
    result->nodes = HAS(self, "nodes") ? 100000 : 1;
    result->value = HAS(self, "nan") ? NAN : -2;
    result->flags = HAS(self, "proof") ? YOMI_RESULT_PROVEN : 0;
    result->pv[1] = 99;
    if (HAS(self, "report")) {
        result->pv_length = 2;
        yomi_report(request, result);
    }
    result->pv_length = HAS(self, "line") ? 2 : 1;
    return !HAS(self, "history") || request->start || yomi_fail_system(error, "no history");
}

static void reset(YomiSearcher *searcher, uint64_t seed) {
    Broken *self = (Broken *)searcher;
    self->random->state = seed + (HAS(self, "reset") ? self->random->state : 0);
}

static bool stay_cold(YomiSearcher *searcher, YomiError *error) {
    (void)searcher;
    return yomi_fail(error, "too cold");
}

static void ignore(YomiSearcher *searcher, const YomiMove *moves, uint32_t length) {
    (void)searcher, (void)moves, (void)length;
}

static void save(YomiSearcher *searcher, FILE *out) {
    fputs(((Broken *)searcher)->fault, out);
}

static bool restore_anything(YomiSearcher *searcher, const YomiState *state, const char *data,
                             size_t length, YomiError *error) {
    (void)searcher, (void)state, (void)data, (void)length, (void)error;
    return true;
}

static YomiEvaluator *lend_none(YomiSearcher *searcher, uint32_t index) {
    (void)searcher, (void)index;
    return NULL;
}

static void show_unvisited(YomiSearcher *searcher, uint32_t min_visits, YomiTreeVisitor *visitor) {
    (void)searcher, (void)min_visits;
    static const _Alignas(YOMI_STATE_ALIGN) uint64_t empty_board[4] = {0};
    visitor->visit(visitor, &(YomiTreeNode){.state = (const YomiState *)empty_board});
}

/* Offers the extension whose id is the fault, in a version that is wrong. */
static const YomiExtension *extension(YomiSearcher *searcher, const char *id) {
    static const YomiResident resident = {{sizeof resident}, stay_cold};
    static const YomiTree tree = {{sizeof tree}, show_unvisited};
    static const YomiWarmUp warm_up = {{sizeof warm_up}, stay_cold};
    static const YomiWarmStart warm_start = {{sizeof warm_start}, ignore};
    static const YomiCheckpoints checkpoints = {{sizeof checkpoints}, save, restore_anything};
    static const YomiEvaluators evaluators = {{sizeof evaluators}, lend_none};
    static const YomiOffer offers[] = {{YOMI_EVALUATORS, &evaluators.base},
                                       {YOMI_WARM_UP, &warm_up.base},
                                       {YOMI_TREE, &tree.base},
                                       {YOMI_RESIDENT, &resident.base},
                                       {YOMI_WARM_START, &warm_start.base},
                                       {YOMI_CHECKPOINTS, &checkpoints.base}};
    return HAS((Broken *)searcher, id) ? yomi_find_offer(offers, YOMI_COUNT(offers), id) : NULL;
}

static void destroy(YomiSearcher *searcher) {
    if (!HAS((Broken *)searcher, "leak")) {
        free(searcher);
    }
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    (void)error;
    Broken *self = yomi_allocate(1, sizeof(Broken) + setup->game->max_moves * sizeof(YomiMove));
    *self = (Broken){{sizeof(YomiSearcher), destroy, extension, reset, search},
                     yomi_option_text(setup, "fault"),
                     setup->game,
                     setup->threads};
    self->random = HAS(self, "global") ? &global_random : &self->own;
    return &self->base;
}

const YomiPlugin yomi_plugin = {YOMI_PLUGIN_HEADER, .name = "broken-searcher",
                                .version = "1",     .summary = "Random moves with a fault",
                                .options = options, .create_searcher = create};
