/* Searches one move: with the `player` if there is one, and otherwise only until it is quiet. */
#include "comparison.h"

#include <yomi/util/consult.h>

/* Moves the most promising of the remaining moves to the front. */
static YomiMove take_best(YomiMove *moves, YomiValue *gains, uint32_t count) {
    uint32_t best = 0;
    for (uint32_t i = 1; i < count; i++) {
        best = gains[i] > gains[best] ? i : best;
    }
    const YomiMove move = moves[best];
    moves[best] = moves[0];
    gains[best] = gains[0];
    return move;
}

static void quiesce(Worker *worker, YomiValue alpha, YomiValue beta, Leaf *leaf);

/* The same after a move, for its player. */
static void quiesce_after(Worker *worker, YomiMove move, YomiValue alpha, YomiValue beta,
                          Leaf *leaf) {
    const YomiGame *game = worker->game;
    YomiPath *path = &worker->path;
    const uint32_t mover = game->player(game, path->state);
    yomi_path_push(path, move);
    const bool same = game->player(game, path->state) == mover;
    quiesce(worker, same ? alpha : -beta, same ? beta : -alpha, leaf);
    leaf->value = same ? leaf->value : -leaf->value;
    yomi_path_pop(path);
}

static void stand_pat(const YomiPath *path, bool over, Leaf *leaf) {
    leaf->value = over ? path->game->score(path->game, path->state) : yomi_path_evaluate(path);
    leaf->exact = over;
    leaf->length = path->ply;
    memcpy(leaf->line, path->moves, path->ply * sizeof(YomiMove));
}

/* Answers checks, and plays the captures that do not lose material. */
static void quiesce(Worker *worker, YomiValue alpha, YomiValue beta, Leaf *leaf) {
    const YomiGame *game = worker->game;
    const YomiTactics *tactics = worker->tactics;
    const YomiPath *path = &worker->path;
    const bool over = game->is_over(game, path->state);
    if (over || !tactics || path->ply > MAX_QUIESCENCE_PLIES) {
        stand_pat(path, over, leaf);
        return;
    }
    const bool in_check = tactics->in_check(game, path->state);
    leaf->value = -INFINITY;
    leaf->exact = true;
    leaf->length = 0;
    if (!in_check) {
        stand_pat(path, false, leaf);
    }
    if (leaf->value >= beta) {
        return;
    }
    YomiMove *moves = worker->moves + (size_t)(path->ply - 1) * game->max_moves;
    YomiValue *gains = worker->gains + (size_t)(path->ply - 1) * game->max_moves;
    const uint32_t count = in_check ? game->legal_moves(game, path->state, moves)
                                    : tactics->tactical_moves(game, path->state, moves);
    for (uint32_t i = 0; i < count; i++) {
        gains[i] = tactics->gain(game, path->state, moves[i]);
    }
    for (uint32_t i = 0; i < count && leaf->value < beta; i++) {
        const YomiMove move = take_best(moves + i, gains + i, count - i);
        const bool needed = in_check && leaf->value <= -game->max_score;
        if (needed || tactics->exchange(game, path->state, move) >= 0) {
            Leaf reply;
            quiesce_after(worker, move, fmaxf(alpha, leaf->value), beta, &reply);
            if (reply.value > leaf->value) {
                memcpy(leaf, &reply, offsetof(Leaf, line) + reply.length * sizeof(YomiMove));
            }
        }
    }
}

/* Goes on from the end of the path by the player's principal variation. */
static void ask_player(Worker *worker, Leaf *leaf) {
    const YomiGame *game = worker->game;
    YomiPath *path = &worker->path;
    YomiRequest request = yomi_request(path->state);
    request.observer = worker->observer;
    YomiResult result;
    if (!yomi_consult(game, worker->player, &request, worker->moves, &result, &worker->error)) {
        worker->failed = true;
        return;
    }
    leaf->value = result.value;
    leaf->exact = result.flags & (YOMI_RESULT_PROVEN | YOMI_RESULT_RESIGN);
    for (uint32_t i = 0; i < result.pv_length && leaf->length < MAX_LEAF_PLIES; i++) {
        leaf->line[leaf->length++] = result.pv[i];
    }
}

void find_leaf(Worker *worker, YomiMove move, YomiValue alpha, YomiValue beta, Leaf *leaf) {
    if (!worker->player) {
        quiesce_after(worker, move, alpha, beta, leaf);
        return;
    }
    const YomiGame *game = worker->game;
    YomiPath *path = &worker->path;
    const uint32_t mover = game->player(game, path->state);
    yomi_path_push(path, move);
    stand_pat(path, game->is_over(game, path->state), leaf);
    if (!leaf->exact && !worker->failed) {
        ask_player(worker, leaf);
    }
    leaf->value = yomi_value_for(game, path->state, mover, leaf->value);
    yomi_path_pop(path);
}
