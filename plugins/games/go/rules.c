/* Which moves are legal and when a game ends, and the uniform playout. */
#include "go.h"

#include <yomi/views/go_playout.h>

const YomiGoView go_view = {{sizeof go_view}, board_play, board_score};

bool go_is_over(const YomiGame *game, const YomiState *state) {
    (void)game;
    const YomiGoPosition *position = yomi_go_position(state);
    return position->passes >= 2 || position->length >= YOMI_GO_MAX_LENGTH;
}

void go_forget_history(const YomiGame *game, YomiState *state) {
    if (go_game(game)->superko) {
        GoState *whole = (GoState *)state;
        memset(&whole->history, 0, sizeof whole->history);
        memcpy(whole->history.visitors, whole->position.cells, YOMI_GO_POINTS);
    }
}

static bool repeats_position(const YomiGame *game, const YomiState *state, YomiGoPoint point) {
    const GoState *whole = (const GoState *)state;
    if (!go_game(game)->superko || !(whole->history.visitors[point] & whole->position.mover)) {
        return false;
    }
    const uint64_t hash = board_hash_after(&whole->position, point);
    for (uint32_t i = 0; i < whole->history.count; i++) {
        if (whole->history.hashes[i] == hash) {
            return true;
        }
    }
    return false;
}

const char *go_objection(const YomiGame *game, const YomiState *state, YomiGoPoint point) {
    const YomiGoPosition *position = yomi_go_position(state);
    if (go_is_over(game, state)) {
        return "comes after the end";
    }
    if (point == YOMI_GO_PASS) {
        return NULL;
    }
    if (position->cells[point] != YOMI_GO_EMPTY) {
        return position->cells[point] == YOMI_GO_EDGE ? "is off the board" : "is occupied";
    }
    if (!yomi_go_is_legal(position, point)) {
        return point == position->ko ? "retakes a ko" : "is suicide";
    }
    return repeats_position(game, state, point) ? "repeats a position" : NULL;
}

uint32_t go_legal_moves(const YomiGame *game, const YomiState *state, YomiMove *moves) {
    if (go_is_over(game, state)) {
        return 0;
    }
    const YomiGoPosition *position = yomi_go_position(state);
    const uint32_t size = position->size;
    uint32_t count = 0;
    for (uint32_t row = 0; row < size; row++) {
        for (YomiGoPoint point = yomi_go_point(0, row); point < yomi_go_point(size, row); point++) {
            if (position->cells[point] == YOMI_GO_EMPTY && yomi_go_is_legal(position, point) &&
                !repeats_position(game, state, point)) {
                moves[count++] = yomi_go_move(size, point);
            }
        }
    }
    moves[count++] = YOMI_GO_PASS;
    return count;
}

void go_play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    if (to != from) {
        yomi_state_copy(game, from, to);
    }
    YomiGoPosition *position = go_position(to);
    const YomiGoPoint point = yomi_go_move_point(move);
    if (go_game(game)->superko && point != YOMI_GO_PASS) {
        GoHistory *history = &((GoState *)to)->history;
        history->hashes[history->count++] = position->hash;
        history->visitors[point] |= (uint8_t)position->mover;
    }
    board_play(position, point);
}

static YomiGoPoint uniform_step(YomiEvaluator *policy, YomiGoPosition *position,
                                YomiRandom *random) {
    (void)policy;
    const YomiGoPoint point = yomi_go_draw(position, random, yomi_go_is_sensible);
    board_play(position, point);
    return point;
}

__attribute__((flatten)) static YomiValue play_out(const YomiGame *game, YomiState *state,
                                                   YomiRandom *random, YomiTrace *trace) {
    (void)game;
    return yomi_go_play_out(&go_view, uniform_step, NULL, state, random, trace);
}

const YomiPlayout go_playout = {{sizeof go_playout}, play_out};
