/* @NAME@: a searcher for yomi. It starts as flat sampling: it values each move's position again
 * and again, and plays the best mean. <yomi/searcher.h> states what each function must do, and
 * `yomi plugin test` checks it.
 *
 * Without CMake:
 *     cc -shared -fPIC -O2 @NAME@.c -o @NAME@.so $(pkg-config --cflags --libs yomi-sdk) */
#include <yomi/yomi.h>

/* For a search that neither the manifest nor the request limits. */
enum { FALLBACK_SAMPLES = 1000 };

/* An instance: the table of functions, and then all that it owns. Keep nothing in globals. */
typedef struct Searcher {
    YomiSearcher base;
    const YomiGame *game;
    YomiEvaluator *evaluator;
    uint64_t samples;
    YomiState *child;
    YomiMove *moves;
    double *totals; /* by move */
} Searcher;

/* The value of a move for the side that plays it. Turns need not alternate, so ask whose it is. */
static YomiValue sample(Searcher *self, const YomiState *state, YomiMove move) {
    const YomiGame *game = self->game;
    game->play(game, state, move, self->child);
    const YomiValue value = yomi_static_value(game, self->evaluator, self->child);
    return yomi_value_for(game, self->child, game->player(game, state), value);
}

static uint64_t sample_limit(const Searcher *self, const YomiRequest *request,
                             const YomiTimer *timer) {
    const uint64_t limit = yomi_tighter(self->samples, request->nodes);
    if (request->infinite || (limit == 0 && timer->maximum > 0)) {
        return UINT64_MAX;
    }
    return limit > 0 ? limit : FALLBACK_SAMPLES;
}

static bool search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                   YomiError *error) {
    (void)error;
    Searcher *self = (Searcher *)searcher;
    const YomiTimer timer = yomi_timer_start(self->game, request);
    const uint64_t limit = sample_limit(self, request, &timer);
    const uint32_t count = self->game->legal_moves(self->game, request->state, self->moves);
    memset(self->totals, 0, count * sizeof *self->totals);

    /* One round always runs, so that there is a move however early the search is stopped. */
    uint64_t rounds = 0;
    uint32_t best = 0;
    do {
        for (uint32_t i = 0; i < count; i++) {
            self->totals[i] += sample(self, request->state, self->moves[i]);
        }
        rounds++;
    } while (rounds * count < limit && !yomi_timer_expired(&timer, timer.target));

    for (uint32_t i = 1; i < count; i++) {
        best = self->totals[i] > self->totals[best] ? i : best;
    }
    yomi_result_set_move(result, self->moves[best]);
    result->value = (YomiValue)(self->totals[best] / (double)rounds);
    result->nodes = result->evaluations = rounds * count;
    result->depth = 1;
    return true;
}

/* Called before each game. Derive all randomness from the seed, so that matches repeat. */
static void reset(YomiSearcher *searcher, uint64_t seed) {
    yomi_evaluator_reset(((Searcher *)searcher)->evaluator, yomi_derive_seed(seed, 0));
}

static void destroy(YomiSearcher *searcher) {
    Searcher *self = (Searcher *)searcher;
    yomi_evaluator_destroy(self->evaluator);
    free(self->child);
    free(self->moves);
    free(self->totals);
    free(self);
}

/* Refuse here what cannot work, and allocate here so that the search need not. */
static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    if (!yomi_require_players(setup, 2, error)) {
        return NULL;
    }
    Searcher *self = YOMI_NEW(Searcher, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    *self = (Searcher){
        .base = {.size = sizeof(YomiSearcher),
                 .destroy = destroy,
                 .reset = reset,
                 .search = search},
        .game = setup->game,
        .evaluator = setup->new_evaluator(setup, "evaluator", error),
        .samples = (uint64_t)yomi_option_int(setup, "samples"),
        .child = yomi_states_new(setup->game, 1),
        .moves = YOMI_NEW(YomiMove, setup->game->max_moves),
        .totals = YOMI_NEW(double, setup->game->max_moves),
    };
    const bool allocated = (self->child && self->moves && self->totals) || yomi_fail_memory(error);
    if (!allocated || !self->evaluator) {
        destroy(&self->base);
        return NULL;
    }
    return &self->base;
}

/* Name, type, default (NULL if required), help and range. Manifests set them in [player.NAME]. */
static const YomiOption options[] = {
    {"evaluator", YOMI_OPTION_EVALUATOR, NULL, .help = "values the position after each move"},
    {"samples", YOMI_OPTION_INT, "0", "evaluations a move; 0 for no limit of its own", .max = 1e12},
    {NULL},
};

/* The one symbol that a plugin exports. */
const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER, .name = "@NAME@",
    .version = "0.1.0", .summary = "Plays the move with the best mean value",
    .options = options, .create_searcher = create,
};
