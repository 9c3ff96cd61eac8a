/* Plays the move with the best static value, and breaks ties at random. */
#include <yomi/yomi.h>

typedef struct Greedy {
    YomiSearcher base;
    const YomiGame *game;
    YomiEvaluator *evaluator;
    YomiRandom random;
    YomiState *child;
    YomiMove *moves;
} Greedy;

static bool search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                   YomiError *error) {
    (void)error;
    Greedy *self = (Greedy *)searcher;
    const YomiGame *game = self->game;
    const uint32_t mover = game->player(game, request->state);
    const uint32_t count = game->legal_moves(game, request->state, self->moves);
    const uint32_t first = yomi_random_below(&self->random, count);
    for (uint32_t i = 0; i < count; i++) {
        const YomiMove move = self->moves[(first + i) % count];
        game->play(game, request->state, move, self->child);
        const YomiValue value = yomi_value_for(
            game, self->child, mover, yomi_static_value(game, self->evaluator, self->child));
        if (i == 0 || value > result->value) {
            yomi_result_set_move(result, move);
            result->value = value;
        }
    }
    result->nodes = count;
    result->depth = 1;
    yomi_report(request, result);
    return true;
}

static void reset(YomiSearcher *searcher, uint64_t seed) {
    ((Greedy *)searcher)->random = yomi_random(seed);
    yomi_evaluator_reset(((Greedy *)searcher)->evaluator, yomi_derive_seed(seed, 0));
}

static void destroy(YomiSearcher *searcher) {
    Greedy *self = (Greedy *)searcher;
    yomi_evaluator_destroy(self->evaluator);
    free(self->child);
    free(self->moves);
    free(self);
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    if (!yomi_require_players(setup, 2, error)) {
        return NULL;
    }
    Greedy *self = YOMI_NEW(Greedy, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    *self = (Greedy){{sizeof(YomiSearcher), destroy, NULL, reset, search},
                     setup->game,
                     setup->new_evaluator(setup, "evaluator", error),
                     yomi_random(0),
                     yomi_states_new(setup->game, 1),
                     YOMI_NEW(YomiMove, setup->game->max_moves)};
    if (!self->evaluator || !((self->child && self->moves) || yomi_fail_memory(error))) {
        destroy(&self->base);
        return NULL;
    }
    return &self->base;
}

static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, "values the position after each move"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,   .name = "frozen-searcher", .version = "1",
    .summary = "One ply", .options = options,        .create_searcher = create,
};
