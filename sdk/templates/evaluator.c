/* @NAME@: an evaluator for yomi. It starts as mobility, which suits any two-player game: having
 * more moves than the opponent is good. <yomi/evaluator.h> states what each function must do, and
 * `yomi plugin test` checks it. To see one game's board, ask yomi_require_extension for its view
 * from <yomi/views/>.
 *
 * Without CMake:
 *     cc -shared -fPIC -O2 @NAME@.c -o @NAME@.so $(pkg-config --cflags --libs yomi-sdk) */
#include <yomi/yomi.h>

/* An instance: the table of functions, and then all that it owns. Each thread of a search gets
 * its own, so it needs no locks. Keep nothing in globals. */
typedef struct Evaluator {
    YomiEvaluator base;
    const YomiGame *game;
    float weight;
    YomiState *child;
    YomiMove *moves;
    YomiMove *replies;
} Evaluator;

/* The value of an unfinished game for the side to move, in the game's own unit. */
static YomiValue evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    Evaluator *self = (Evaluator *)evaluator;
    const YomiGame *game = self->game;
    const uint32_t count = game->legal_moves(game, state, self->moves);
    uint32_t replies = 0;
    for (uint32_t i = 0; i < count; i++) {
        game->play(game, state, self->moves[i], self->child);
        replies += game->legal_moves(game, self->child, self->replies);
    }
    const float lead = (float)count - (float)replies / (float)count;
    return self->weight * lead * game->win_scale;
}

static void destroy(YomiEvaluator *evaluator) {
    Evaluator *self = (Evaluator *)evaluator;
    free(self->child);
    free(self->moves);
    free(self->replies);
    free(self);
}

/* Refuse here what cannot work, and allocate here so that evaluate need not. */
static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    if (!yomi_require_players(setup, 2, error)) {
        return NULL;
    }
    Evaluator *self = YOMI_NEW(Evaluator, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    *self = (Evaluator){
        .base = {.size = sizeof(YomiEvaluator), .destroy = destroy, .evaluate = evaluate},
        .game = setup->game,
        .weight = (float)yomi_option_real(setup, "weight"),
        .child = yomi_states_new(setup->game, 1),
        .moves = YOMI_NEW(YomiMove, setup->game->max_moves),
        .replies = YOMI_NEW(YomiMove, setup->game->max_moves),
    };
    if (!self->child || !self->moves || !self->replies) {
        destroy(&self->base);
        yomi_fail_memory(error);
        return NULL;
    }
    return &self->base;
}

/* Name, type, default, help and range. Manifests set them in [evaluator.NAME]. */
static const YomiOption options[] = {
    {"weight", YOMI_OPTION_REAL, "0.1", "log-odds of winning for each extra move", .min = -10,
     .max = 10},
    {NULL},
};

/* The one symbol that a plugin exports. */
const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER, .name = "@NAME@",
    .version = "0.1.0", .summary = "Prefers having more moves than the opponent",
    .options = options, .create_evaluator = create,
};
