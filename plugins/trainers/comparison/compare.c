/* The objective, and its gradient. For each position of a record,
 *
 *     J = sum over the other moves m of T((value(m) - value(recorded move)) / width),
 *
 * where T is the logistic function, and a move's value is that of its search. So J counts, softly,
 * the moves that rank above the recorded one. A search's value is the evaluation of the leaf of its
 * principal variation, and so its gradient is that leaf's features. */
#include "comparison.h"

#define WINDOW_WIDTHS 5 /* further from 0, T counts as flat */

/* Adds `slope` times the gradient of the leaf's value. */
static void add_leaf(Worker *worker, const Leaf *leaf, float slope) {
    const YomiGame *game = worker->game;
    YomiPath *path = &worker->path;
    if (leaf->exact || slope == 0) {
        return;
    }
    const uint32_t mover = game->player(game, path->state);
    for (uint32_t i = 0; i < leaf->length; i++) {
        yomi_path_push(path, leaf->line[i]);
    }
    if (!game->is_over(game, path->state)) {
        const float scale = yomi_value_for(game, path->state, mover, slope) * GRADIENT_ONE;
        const YomiFeature *features = worker->features;
        const uint32_t count =
            worker->trainable->features(worker->evaluator, path->state, worker->features);
        for (uint32_t i = 0; i < count; i++) {
            worker->gradient[features[i].index] += (int64_t)(scale * features[i].amount);
        }
    }
    while (path->ply > 0) {
        yomi_path_pop(path);
    }
}

static void compare_moves(Worker *worker, YomiMove recorded, float width, bool learns) {
    const uint32_t count = worker->game->legal_moves(worker->game, worker->state, worker->siblings);
    if (count < 2) {
        return;
    }
    yomi_path_start(&worker->path, worker->state);
    Leaf teacher;
    find_leaf(worker, recorded, -INFINITY, INFINITY, &teacher);
    const YomiValue alpha = teacher.value - WINDOW_WIDTHS * width;
    const YomiValue beta = teacher.value + WINDOW_WIDTHS * width;
    uint32_t above = 0;
    uint32_t level = 1;
    float objective = 0;
    float slopes = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (worker->siblings[i] == recorded) {
            continue;
        }
        Leaf sibling;
        find_leaf(worker, worker->siblings[i], alpha, beta, &sibling);
        above += sibling.value > teacher.value;
        level += sibling.value == teacher.value;
        const float t = sibling.value <= alpha ? 0
                        : sibling.value >= beta
                            ? 1
                            : 1 / (1 + expf((teacher.value - sibling.value) / width));
        const float slope = learns ? t * (1 - t) : 0;
        add_leaf(worker, &sibling, slope);
        objective += t;
        slopes += slope;
    }
    add_leaf(worker, &teacher, -slopes);
    worker->tally.positions++;
    worker->tally.agreement += above == 0 ? GRADIENT_ONE / level : 0;
    worker->tally.disagreement += (int64_t)(objective * GRADIENT_ONE);
}

void compare_game(const Run *run, Worker *worker, size_t index, bool learns) {
    const Settings *settings = &run->trainer->settings;
    const YomiGame *rules = worker->game;
    const YomiPackedGame *game = run->games.at[index];
    const bool only_marked = index >= run->base_count && settings->extra_moves == EXTRA_MARKED;
    yomi_searcher_reset(worker->player, yomi_derive_seed(run->training->seed, 0));
    yomi_packed_start(rules, game, worker->state);
    for (uint32_t i = 0; i < game->length && !worker->failed && !run_interrupted(run); i++) {
        const YomiMove move = yomi_packed_plies(game)[i].move;
        if (i >= game->first && (!only_marked || yomi_packed_is_marked(game, i))) {
            compare_moves(worker, move, settings->width, learns);
        }
        rules->play(rules, worker->state, move, worker->state);
    }
}
