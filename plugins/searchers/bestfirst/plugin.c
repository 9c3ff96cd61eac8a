/* The bestfirst plugin: its options, and the life of an instance. */
#include "bestfirst.h"

#include <yomi/ext/evaluators.h>
#include <yomi/util/pages.h>

enum { MAX_SLOTS = 1 << 17 };

static void reset(YomiSearcher *searcher, uint64_t seed) {
    BestFirst *self = (BestFirst *)searcher;
    self->is_reusable = false;
    self->edges[0] = (Edge){0};
    self->random = yomi_random(yomi_derive_seed(seed, 1));
    yomi_evaluator_reset(self->evaluator, seed);
}

static YomiEvaluator *evaluator_at(YomiSearcher *searcher, uint32_t index) {
    return index == 0 ? ((BestFirst *)searcher)->evaluator : NULL;
}

static const YomiExtension *extension(YomiSearcher *searcher, const char *id) {
    (void)searcher;
    static const YomiEvaluators evaluators = {{sizeof evaluators}, evaluator_at};
    static const YomiTree tree = {{sizeof tree}, bestfirst_walk};
    const YomiOffer offers[] = {{YOMI_EVALUATORS, &evaluators.base}, {YOMI_TREE, &tree.base}};
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void destroy(YomiSearcher *searcher) {
    BestFirst *self = (BestFirst *)searcher;
    yomi_evaluator_destroy(self->evaluator);
    yomi_pages_free(self->edges, self->capacity * sizeof(Edge));
    yomi_pages_free(self->expansions, self->expansion_slots * sizeof(Expansion));
    free(self->root);
    free(self->states);
    free(self->child);
    free(self->moves);
    free(self);
}

static bool make_room(BestFirst *self, size_t megabytes, YomiError *error) {
    const YomiGame *game = self->game;
    self->max_ply = (uint32_t)yomi_tighter(game->max_length, YOMI_MAX_LINE);
    self->capacity = (uint32_t)((megabytes << 20) / sizeof(Edge)) + 2 * game->max_moves + 2;
    self->edges = yomi_pages_new(self->capacity * sizeof(Edge));
    self->root = yomi_states_new(game, 1);
    self->states = yomi_states_new(game, self->max_ply + 2);
    self->child = yomi_states_new(game, 1);
    self->moves = YOMI_NEW(YomiMove, game->max_moves);
    return (self->edges && self->root && self->states && self->child && self->moves) ||
           yomi_fail_memory(error);
}

/* Most transpositions lead to recent positions, so a table that fits in the cache will do. */
static bool make_table(BestFirst *self, YomiError *error) {
    self->expansion_slots = 1;
    while (self->expansion_slots < MAX_SLOTS && self->expansion_slots < self->capacity / 32) {
        self->expansion_slots *= 2;
    }
    self->expansions = yomi_pages_new(self->expansion_slots * sizeof(Expansion));
    return self->expansions || yomi_fail_memory(error);
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    BestFirst *self = YOMI_NEW(BestFirst, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    *self = (BestFirst){
        .searcher = {sizeof(YomiSearcher), destroy, extension, reset, bestfirst_search},
        .game = setup->game,
        .worth = yomi_worth(setup->game),
        .nodes = (uint64_t)yomi_option_int(setup, "nodes"),
        .exploration = (float)yomi_option_real(setup, "exploration"),
        .averaging = (float)yomi_option_real(setup, "averaging"),
        .temperature = (float)yomi_option_real(setup, "temperature"),
        .burst = (float)yomi_option_real(setup, "burst"),
        .lines = (uint32_t)yomi_option_int(setup, "multipv"),
        .reuses = yomi_option_bool(setup, "reuse"),
    };
    if (!yomi_require_players(setup, 2, error) ||
        !(self->evaluator = setup->new_evaluator(setup, "evaluator", error)) ||
        !make_room(self, (size_t)yomi_option_int(setup, "memory"), error) ||
        (yomi_option_bool(setup, "transpositions") && !make_table(self, error))) {
        destroy(&self->searcher);
        return NULL;
    }
    return &self->searcher;
}

static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, "gives the values of leaves"},
    {"nodes", YOMI_OPTION_INT, "0",
     "positions to evaluate for each move; 0 is no limit, or 10,000 if nothing limits", 0, 1e15},
    {"exploration", YOMI_OPTION_REAL, "0.15",
     "the bonus of little-tried moves, where a win is 1 and a loss -1", 0, 10},
    {"averaging", YOMI_OPTION_REAL, "0.5",
     "the share of a move's value that is the mean of its leaves; the rest is their minimax", 0, 1},
    {"temperature", YOMI_OPTION_REAL, "0",
     "how much worse than the best a played move may be, on the same scale; varies self-play", 0,
     10},
    {"burst", YOMI_OPTION_REAL, "0.12",
     "a chosen move gets this share of its visits in a row, which spares walks from the root", 0,
     1},
    {"reuse", YOMI_OPTION_BOOL, "true", "keep the subtree of the moves played"},
    {"transpositions", YOMI_OPTION_BOOL, "true",
     "lines of one length that reach the same position share what is known of it"},
    {"memory", YOMI_OPTION_INT, "256", "megabytes of tree at which the search ends", 1, 32000},
    {"multipv", YOMI_OPTION_INT, "1", "how many of the best moves get a value and a line", 1, 1024},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "bestfirst",
    .version = "1.1.0",
    .summary = "Best-first minimax search with exploration, for quick learned evaluators",
    .options = options,
    .create_searcher = create,
};
