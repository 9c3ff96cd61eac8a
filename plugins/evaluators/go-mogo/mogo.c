/* Playouts in MoGo's style. The first rule that yields a move decides:
 *   1. save the stones that the last move put in atari, or take that move's own if they are;
 *   2. play a 3x3 pattern beside the last move;
 *   3. capture anywhere;
 *   4. play at random. */
#include "shapes.h"

#include <yomi/views/go_playout.h>
#include <yomi/views/go_tactics.h>

typedef struct Mogo {
    YomiGoPolicy base;
    const Shapes *shapes;
    bool escapes, patterns, captures;

    /* For Black and for White: a stone of each chain in atari, and some that no longer are. */
    uint32_t endangered_count[2];
    uint16_t endangered[2][YOMI_GO_MAX_AREA];
} Mogo;

static YomiGoPoint pick(const YomiGoSet *moves, YomiRandom *random) {
    return moves->count ? moves->points[yomi_random_below(random, moves->count)] : YOMI_GO_PASS;
}

static YomiGoPoint answer_atari(const Mogo *mogo, const YomiGoPosition *position,
                                YomiRandom *random) {
    YomiGoSet prey = {0};
    YomiGoSet moves = {0};
    if (yomi_go_liberties(position, position->last) == 1) {
        yomi_go_set_add(&prey, position->heads[position->last]);
    }
    for (uint32_t own = yomi_go_adjacent(position, position->last, position->mover); own;) {
        const YomiGoPoint chain = yomi_go_take_match(position->last, &own);
        if (yomi_go_liberties(position, chain) == 1) {
            yomi_go_add_enemies(position, chain, 1, &prey);
            if (yomi_go_escape(mogo->base.view, position, chain) != YOMI_GO_ESCAPE_FAILS) {
                yomi_go_set_add(&moves, yomi_go_chain(position, chain)->liberty_sum);
            }
        }
    }
    for (uint32_t i = 0; i < prey.count; i++) {
        const YomiGoPoint point = position->chains[prey.points[i]].liberty_sum;
        if (point != position->ko) {
            yomi_go_set_add(&moves, point);
        }
    }
    return pick(&moves, random);
}

static YomiGoPoint match_pattern(const Mogo *mogo, const YomiGoPosition *position,
                                 YomiRandom *random) {
    YomiGoSet moves = {0};
    YOMI_GO_UNROLL
    for (uint32_t direction = 0; direction < 8; direction++) {
        const YomiGoPoint point = yomi_go_neighbour(position->last, direction);
        moves.points[moves.count] = (uint16_t)point;
        moves.count += (position->cells[point] == YOMI_GO_EMPTY) &
                       ((mogo->shapes->movers[position->codes[point]] & position->mover) != 0);
    }
    while (moves.count > 0) {
        const uint32_t index = yomi_random_below(random, moves.count);
        const YomiGoPoint point = moves.points[index];
        if (yomi_go_is_sensible(position, point) && !yomi_go_self_atari(position, point)) {
            return point;
        }
        moves.points[index] = moves.points[--moves.count];
    }
    return YOMI_GO_PASS;
}

static YomiGoPoint reply(YomiEvaluator *evaluator, const YomiGoPosition *position,
                         YomiRandom *random) {
    const Mogo *mogo = (const Mogo *)evaluator;
    if (position->last == YOMI_GO_PASS) {
        return YOMI_GO_PASS;
    }
    const YomiGoPoint point = mogo->escapes ? answer_atari(mogo, position, random) : YOMI_GO_PASS;
    return point == YOMI_GO_PASS && mogo->patterns ? match_pattern(mogo, position, random) : point;
}

static void note_if_endangered(Mogo *mogo, const YomiGoPosition *position, YomiGoPoint stone) {
    if (yomi_go_liberties(position, stone) == 1) {
        const uint32_t side = position->cells[stone] - 1U;
        if (mogo->endangered_count[side] < YOMI_GO_MAX_AREA) {
            mogo->endangered[side][mogo->endangered_count[side]++] = (uint16_t)stone;
        }
    }
}

static YomiGoPoint capture_anywhere(Mogo *mogo, const YomiGoPosition *position,
                                    YomiRandom *random) {
    const YomiGoCell enemy = yomi_go_other(position->mover);
    uint16_t *stones = mogo->endangered[enemy - 1];
    uint32_t *count = &mogo->endangered_count[enemy - 1];
    while (*count > 0) {
        const uint32_t index = yomi_random_below(random, *count);
        const YomiGoChain *chain = yomi_go_chain(position, stones[index]);
        if (position->cells[stones[index]] == enemy && chain->liberties == 1) {
            return chain->liberty_sum == position->ko ? YOMI_GO_PASS : chain->liberty_sum;
        }
        stones[index] = stones[--*count];
    }
    return YOMI_GO_PASS;
}

static bool is_playable(const YomiGoPosition *position, YomiGoPoint point) {
    return yomi_go_is_sensible(position, point) &&
           !yomi_go_is_blunder(position, point, yomi_go_self_atari(position, point));
}

static YomiGoPoint step(YomiEvaluator *evaluator, YomiGoPosition *position, YomiRandom *random) {
    Mogo *mogo = (Mogo *)evaluator;
    YomiGoPoint point = reply(evaluator, position, random);
    if (point == YOMI_GO_PASS && mogo->captures) {
        point = capture_anywhere(mogo, position, random);
    }
    if (point == YOMI_GO_PASS) {
        point = yomi_go_draw(position, random, is_playable);
    }
    mogo->base.view->play(position, point);
    if (point != YOMI_GO_PASS) {
        note_if_endangered(mogo, position, point);
        YOMI_GO_UNROLL
        for (uint32_t direction = 0; direction < 4; direction++) {
            note_if_endangered(mogo, position, yomi_go_neighbour(point, direction));
        }
    }
    return point;
}

static YomiValue simulate(YomiEvaluator *evaluator, YomiState *state, YomiRandom *random,
                          YomiTrace *trace) {
    Mogo *mogo = (Mogo *)evaluator;
    const YomiGoPosition *position = yomi_go_position(state);
    mogo->endangered_count[0] = mogo->endangered_count[1] = 0;
    for (YomiGoPoint point = 1; point < yomi_go_point(0, position->size); point++) {
        if (position->heads[point] == point) {
            note_if_endangered(mogo, position, point);
        }
    }
    return yomi_go_play_out(mogo->base.view, step, evaluator, state, random, trace);
}

static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    static const YomiGoReplies replies = {{sizeof replies}, reply};
    return strcmp(id, YOMI_GO_REPLIES) == 0 ? &replies.base
                                            : yomi_go_policy_extension(evaluator, id);
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    const Shapes *shapes = (const Shapes *)setup->share(setup, "shapes", shapes_build, error);
    Mogo *mogo = shapes ? (Mogo *)yomi_go_policy_new(setup, sizeof *mogo, simulate, error) : NULL;
    if (!mogo) {
        return NULL;
    }
    mogo->base.base.extension = extension;
    mogo->shapes = shapes;
    mogo->escapes = yomi_option_bool(setup, "escapes");
    mogo->patterns = yomi_option_bool(setup, "patterns");
    mogo->captures = yomi_option_bool(setup, "captures");
    return &mogo->base.base;
}

static const YomiOption options[] = {
    {"escapes", YOMI_OPTION_BOOL, "true", "answer an atari by capturing or extending"},
    {"patterns", YOMI_OPTION_BOOL, "true", "play 3x3 patterns beside the last move"},
    {"captures", YOMI_OPTION_BOOL, "true", "capture anywhere before playing at random"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "go-mogo",
    .version = "1.0.0",
    .summary = "Go playouts in MoGo's style: rules around the last move, else at random",
    .options = options,
    .create_evaluator = create,
};
