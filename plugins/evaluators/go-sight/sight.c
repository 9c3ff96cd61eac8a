/* What a network sees of a Go position: stones, liberties, ladders, the last moves, and how much a
 * quick policy likes each move. The network then only has to learn where that policy is wrong. */
#include <yomi/ext/draft/sight.h>
#include <yomi/ext/playout.h>
#include <yomi/ext/priors.h>
#include <yomi/views/go_tactics.h>
#include <yomi/yomi.h>

/* A pair of planes is the mover's and then the opponent's. */
enum {
    PLANE_EMPTY = 0, /* with the stones, it gives every point of the board a feature */
    PLANE_STONES = 1,
    PLANE_LIBERTIES = 3, /* four pairs: stones whose chain has one to four liberties */
    PLANE_LADDER = 11,   /* a pair: stones that a ladder takes */
    PLANE_KO = 13,
    PLANE_LAST_MOVE = 14,
    PLANE_EARLIER_MOVE = 15,
    PLANE_LIKED = 16, /* one for each of `likings` */
    PLANE_COUNT = 28,
    FACT_HAS_KOMI = PLANE_COUNT * YOMI_GO_MAX_AREA,
    FACT_GIVES_KOMI,
    FACT_OPPONENT_PASSED,
    FACT_COUNT = 3,
    JUDGING_PLAYOUTS = 32
};

/* A move's prior as a share of the highest. It is shown on each plane whose share it reaches. */
static const float likings[PLANE_COUNT - PLANE_LIKED] = {1e-4F, 5e-4F, 2e-3F, 5e-3F, 0.012F, 0.025F,
                                                         0.05F, 0.1F,  0.2F,  0.35F, 0.6F,   1};

typedef struct Sight {
    YomiEvaluator base;
    const YomiGame *game;
    const YomiGoView *view;
    YomiEvaluator *policy;
    const YomiPriors *priors;
    YomiEvaluator *playouts;
    const YomiSimulation *simulation;
    YomiState *state;
    uint32_t size;
    float komi;
} Sight;

/* Every board lies in one corner of the largest. */
static uint32_t cell_of(YomiGoPoint point) {
    return point == YOMI_GO_PASS ? YOMI_NO_CELL
                                 : yomi_go_row(point) * YOMI_GO_MAX_SIZE + yomi_go_column(point);
}

static void mark(uint64_t *bits, uint32_t plane, YomiGoPoint point) {
    if (point != YOMI_GO_PASS) {
        yomi_add_feature(bits, plane * YOMI_GO_MAX_AREA + cell_of(point));
    }
}

static bool dies_in_ladder(const YomiGoView *view, const YomiGoPosition *position,
                           YomiGoPoint chain) {
    const uint32_t liberties = yomi_go_liberties(position, chain);
    if (liberties != 2) {
        return liberties == 1 && yomi_go_escape(view, position, chain) == YOMI_GO_ESCAPE_FAILS;
    }
    YomiGoPoint both[2];
    yomi_go_two_liberties(position, chain, both);
    return yomi_go_atari_wins(view, position, chain, both[0]) ||
           yomi_go_atari_wins(view, position, chain, both[1]);
}

static void show_chain(const YomiGoView *view, const YomiGoPosition *position, YomiGoPoint head,
                       uint64_t *bits) {
    const uint32_t side = position->cells[head] != position->mover;
    const uint32_t liberties = yomi_go_liberties(position, head);
    const bool is_laddered = dies_in_ladder(view, position, head);
    YomiGoPoint stone = head;
    do {
        mark(bits, PLANE_STONES + side, stone);
        if (liberties <= 4) {
            mark(bits, PLANE_LIBERTIES + 2 * (liberties - 1) + side, stone);
        }
        if (is_laddered) {
            mark(bits, PLANE_LADDER + side, stone);
        }
        stone = position->next[stone];
    } while (stone != head);
}

static void show_likings(const Sight *sight, const YomiState *state, uint64_t *bits) {
    YomiMove moves[YOMI_GO_MAX_AREA + 1];
    float priors[YOMI_GO_MAX_AREA + 1];
    const uint32_t count = sight->game->legal_moves(sight->game, state, moves);
    sight->priors->priors(sight->policy, state, moves, count, priors);
    float highest = 0;
    for (uint32_t i = 0; i < count; i++) {
        highest = priors[i] > highest ? priors[i] : highest;
    }
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t level = 0;
             level < YOMI_COUNT(likings) && priors[i] >= likings[level] * highest; level++) {
            mark(bits, PLANE_LIKED + level, yomi_go_move_point(moves[i]));
        }
    }
}

static void observe(YomiEvaluator *evaluator, const YomiState *state, uint64_t *bits) {
    const Sight *sight = (Sight *)evaluator;
    const YomiGoPosition *position = yomi_go_position(state);
    for (YomiGoPoint point = 1; point < yomi_go_point(0, position->size); point++) {
        if (position->cells[point] == YOMI_GO_EMPTY) {
            mark(bits, PLANE_EMPTY, point);
        } else if (position->heads[point] == point) {
            show_chain(sight->view, position, point, bits);
        }
    }
    mark(bits, PLANE_KO, position->ko);
    mark(bits, PLANE_LAST_MOVE, position->last);
    mark(bits, PLANE_EARLIER_MOVE, position->before_last);
    show_likings(sight, state, bits);
    yomi_add_feature(bits, position->mover == YOMI_GO_WHITE ? FACT_HAS_KOMI : FACT_GIVES_KOMI);
    if (position->passes > 0) {
        yomi_add_feature(bits, FACT_OPPONENT_PASSED);
    }
}

/* 1 for Black's and -1 for White's. A playout leaves few points empty, so the neighbours tell. */
static float owner_of(const YomiGoPosition *position, YomiGoPoint point) {
    const bool is_empty = position->cells[point] == YOMI_GO_EMPTY;
    const bool black = is_empty ? yomi_go_adjacent(position, point, YOMI_GO_BLACK) != 0
                                : position->cells[point] == YOMI_GO_BLACK;
    const bool white = is_empty ? yomi_go_adjacent(position, point, YOMI_GO_WHITE) != 0 : !black;
    return (float)(black - white);
}

static void judge(YomiEvaluator *evaluator, const YomiState *last, float *owners) {
    const Sight *sight = (Sight *)evaluator;
    const YomiGoPosition *position = yomi_go_position(sight->state);
    YomiRandom random = yomi_random(yomi_go_position(last)->hash);
    for (uint32_t i = 0; i < JUDGING_PLAYOUTS; i++) {
        yomi_state_copy(sight->game, last, sight->state);
        ((YomiGoPosition *)sight->state)->passes = 0; /* dead stones may still stand */
        sight->simulation->simulate(sight->playouts, sight->state, &random, NULL);
        for (YomiGoPoint point = 1; point < yomi_go_point(0, position->size); point++) {
            if (position->cells[point] != YOMI_GO_EDGE) {
                owners[cell_of(point)] += owner_of(position, point) / JUDGING_PLAYOUTS;
            }
        }
    }
}

/* The planes do not show the komi, so values hold only near the one that they were learned with. */
static bool is_familiar(YomiEvaluator *evaluator, const YomiState *state) {
    const Sight *sight = (Sight *)evaluator;
    const YomiGoPosition *position = yomi_go_position(state);
    return sight->size == 0 ||
           (position->size == sight->size && fabsf(position->komi - sight->komi) <= 1);
}

static YomiGridMove locate(const YomiGame *game, const YomiState *state, YomiMove move) {
    (void)game;
    (void)state;
    return (YomiGridMove){.from = YOMI_NO_CELL, .to = cell_of(yomi_go_move_point(move))};
}

/* It has no values of its own, so this returns those of its policy. */
static YomiValue evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    YomiEvaluator *policy = ((Sight *)evaluator)->policy;
    return policy->evaluate(policy, state);
}

static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    (void)evaluator;
    static const YomiPlanes planes = {
        .base = {sizeof planes},
        .planes = PLANE_COUNT,
        .rows = YOMI_GO_MAX_SIZE,
        .columns = YOMI_GO_MAX_SIZE,
        .facts = FACT_COUNT,
        .locate = locate,
        .symmetries = YOMI_GRID_ALL,
    };
    static const YomiSight table = {{sizeof table}, "go-sight 1", &planes,
                                    observe,        judge,        is_familiar};
    return strcmp(id, YOMI_SIGHT) == 0 ? &table.base : NULL;
}

static void reset(YomiEvaluator *evaluator, uint64_t seed) {
    yomi_evaluator_reset(((Sight *)evaluator)->policy, seed);
}

static void destroy(YomiEvaluator *evaluator) {
    Sight *sight = (Sight *)evaluator;
    yomi_evaluator_destroy(sight->policy);
    yomi_evaluator_destroy(sight->playouts);
    free(sight->state);
    free(sight);
}

static bool assemble(Sight *sight, const YomiSetup *setup, YomiError *error) {
    return (sight->view = (const YomiGoView *)yomi_require_extension(setup, YOMI_GO_VIEW, error)) &&
           (sight->priors = (const YomiPriors *)yomi_new_offering(setup, "priors", YOMI_PRIORS,
                                                                  &sight->policy, error)) &&
           (sight->simulation = (const YomiSimulation *)yomi_new_offering(
                setup, "playouts", YOMI_SIMULATION, &sight->playouts, error)) &&
           ((sight->state = yomi_states_new(setup->game, 1)) || yomi_fail_memory(error));
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    Sight *sight = YOMI_NEW(Sight, 1);
    if (!sight) {
        yomi_fail_memory(error);
        return NULL;
    }
    sight->base = (YomiEvaluator){sizeof(YomiEvaluator), destroy, extension, reset, evaluate};
    sight->game = setup->game;
    sight->size = (uint32_t)yomi_option_int(setup, "size");
    sight->komi = (float)yomi_option_real(setup, "komi");
    if (!assemble(sight, setup, error)) {
        destroy(&sight->base);
        return NULL;
    }
    return &sight->base;
}

static const YomiOption options[] = {
    {"priors", YOMI_OPTION_EVALUATOR, NULL, "a quick policy, whose probabilities are shown"},
    {"playouts", YOMI_OPTION_EVALUATOR, NULL,
     "a playout policy, which tells in learning who holds each point at the end of a game"},
    {"size", YOMI_OPTION_INT, "0",
     "the board on which the network's values hold; 0 for every board and komi", 0,
     YOMI_GO_MAX_SIZE},
    {"komi", YOMI_OPTION_REAL, "7.5", "the komi within a point of which they hold", -1000, 1000},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "go-sight",
    .version = "1.1.0",
    .summary = "Shows a network a Go board of any size, with ladders and a quick policy's moves",
    .options = options,
    .create_evaluator = create,
};
