/* Walks up and down a line of play for a depth-first search. It takes moves back if the game can
 * and copies states if not, and keeps an incremental evaluator in step. One thread at a time. */
#ifndef YOMI_UTIL_PATH_H
#define YOMI_UTIL_PATH_H

#include <yomi/ext/children.h>
#include <yomi/ext/incremental.h>
#include <yomi/ext/null_move.h>
#include <yomi/ext/undo.h>
#include <yomi/util/state.h>

YOMI_BEGIN_DECLS

typedef struct YomiPath {
    const YomiGame *game;
    const YomiUndo *undo;
    const YomiNullMoves *null_moves;
    YomiEvaluator *evaluator;
    const YomiIncremental *incremental;
    const YomiChildren *batches;
    YomiState *state; /* the end of the line */
    YomiMove *moves;  /* the line */
    uint32_t ply;     /* its length */
    size_t state_step;
    size_t accumulator_step;
    YomiState *states;
    char *accumulators;
    YomiState *children; /* these two are room for one batch */
    bool *finished;
} YomiPath;

static inline void yomi_path_destroy(YomiPath *path) {
    free(path->moves);
    free(path->states);
    free(path->accumulators);
    free(path->children);
    free(path->finished);
    path->moves = NULL;
    path->states = path->children = NULL;
    path->accumulators = NULL;
    path->finished = NULL;
}

/* Makes room for lines of `max_ply` moves. The evaluator is borrowed, and may be NULL. */
static inline bool yomi_path_init(YomiPath *path, const YomiGame *game, YomiEvaluator *evaluator,
                                  uint32_t max_ply, YomiError *error) {
    memset(path, 0, sizeof *path);
    path->game = game;
    path->undo = YOMI_EXTENSION(YomiUndo, game, YOMI_UNDO);
    path->null_moves = YOMI_EXTENSION(YomiNullMoves, game, YOMI_NULL_MOVES);
    path->evaluator = evaluator;
    path->incremental =
        evaluator ? YOMI_EXTENSION(YomiIncremental, evaluator, YOMI_INCREMENTAL) : NULL;
    path->batches =
        path->incremental ? YOMI_EXTENSION(YomiChildren, evaluator, YOMI_CHILDREN) : NULL;
    path->state_step = path->undo ? 0 : yomi_stride(game->state_size);
    path->accumulator_step =
        path->incremental ? yomi_stride(path->incremental->accumulator_size) : 0;
    path->moves = YOMI_NEW(YomiMove, max_ply);
    path->states = yomi_states_new(game, path->undo ? 1 : (size_t)max_ply + 1);
    path->accumulators = (char *)yomi_allocate((size_t)max_ply + 1, path->accumulator_step);
    path->children = yomi_states_new(game, path->batches ? game->max_moves : 0);
    path->finished = YOMI_NEW(bool, game->max_moves);
    if (!path->moves || !path->states || !path->accumulators || !path->children ||
        !path->finished) {
        yomi_path_destroy(path);
        return yomi_fail_memory(error);
    }
    return true;
}

static inline YomiAccumulator *yomi_path_accumulator(const YomiPath *path, uint32_t ply) {
    return (YomiAccumulator *)(path->accumulators + ply * path->accumulator_step);
}

/* Starts an empty line at a copy of `root`. */
static inline void yomi_path_start(YomiPath *path, const YomiState *root) {
    path->ply = 0;
    path->state = path->states;
    yomi_state_copy(path->game, root, path->state);
    if (path->incremental) {
        path->incremental->refresh(path->evaluator, path->state, yomi_path_accumulator(path, 0));
    }
}

/* The two halves of yomi_path_push, for a search with something to do in between. */
static inline void yomi_path_play(YomiPath *path, YomiMove move) {
    YomiState *child = (YomiState *)((char *)path->state + path->state_step);
    if (move == YOMI_NULL_MOVE) {
        path->null_moves->play(path->game, path->state, child);
    } else {
        path->game->play(path->game, path->state, move, child);
    }
    path->state = child;
    path->moves[path->ply++] = move;
}

static inline void yomi_path_update(YomiPath *path) {
    if (path->incremental) {
        const uint32_t parent = path->ply - 1;
        path->incremental->update(path->evaluator, yomi_path_accumulator(path, parent),
                                  path->moves[parent], path->state,
                                  yomi_path_accumulator(path, path->ply));
    }
}

/* Plays a legal move, or YOMI_NULL_MOVE if the game has null moves. */
static inline void yomi_path_push(YomiPath *path, YomiMove move) {
    yomi_path_play(path, move);
    yomi_path_update(path);
}

static inline void yomi_path_pop(YomiPath *path) {
    path->ply--;
    if (path->undo) {
        path->undo->undo(path->game, path->state, path->moves[path->ply]);
    }
    path->state = (YomiState *)((char *)path->state - path->state_step);
}

/* The evaluator's value of the unfinished game at the end of the line. */
static inline YomiValue yomi_path_evaluate(const YomiPath *path) {
    if (path->incremental) {
        return path->incremental->evaluate(path->evaluator, path->state,
                                           yomi_path_accumulator(path, path->ply));
    }
    return path->evaluator->evaluate(path->evaluator, path->state);
}

/* The score at the end of the line if the game is over there, or else the evaluator's value. */
static inline YomiValue yomi_path_value(const YomiPath *path) {
    const YomiGame *game = path->game;
    return game->is_over(game, path->state) ? game->score(game, path->state)
                                            : yomi_path_evaluate(path);
}

static inline uint32_t yomi_path_evaluate_batch(YomiPath *path, const YomiMove *moves,
                                                uint32_t count, YomiValue *values) {
    const YomiGame *game = path->game;
    const YomiBatch batch = {path->state,    yomi_path_accumulator(path, path->ply),
                             moves,          count,
                             path->children, path->finished,
                             values};
    const uint32_t finished = path->batches->evaluate(path->evaluator, &batch);
    for (uint32_t i = 0; i < count; i++) {
        values[i] = (game->flags & YOMI_GAME_ALTERNATES)
                        ? -values[i]
                        : yomi_value_for(game, yomi_state_at(game, path->children, i),
                                         game->player(game, path->state), values[i]);
    }
    return finished;
}

/* Writes yomi_path_value after each legal move given, for the player who makes it. Returns how
 * many of the moves end the game; `finished` then says which. The line needs room for one more. */
static inline uint32_t yomi_path_evaluate_moves(YomiPath *path, const YomiMove *moves,
                                                uint32_t count, YomiValue *values) {
    if (path->batches) {
        return yomi_path_evaluate_batch(path, moves, count, values);
    }
    const YomiGame *game = path->game;
    const bool alternates = (game->flags & YOMI_GAME_ALTERNATES) != 0;
    const uint32_t mover = alternates ? 0 : game->player(game, path->state);
    uint32_t finished = 0;
    for (uint32_t i = 0; i < count; i++) {
        yomi_path_push(path, moves[i]);
        const bool over = game->is_over(game, path->state);
        const YomiValue value = over ? game->score(game, path->state) : yomi_path_evaluate(path);
        values[i] = alternates ? -value : yomi_value_for(game, path->state, mover, value);
        path->finished[i] = over;
        finished += over;
        yomi_path_pop(path);
    }
    return finished;
}

/* A snapshot holds the end of a line, for a search that jumps between lines. */
static inline size_t yomi_path_snapshot_size(const YomiPath *path) {
    return yomi_stride(path->game->state_size) + path->accumulator_step;
}

static inline void yomi_path_save(const YomiPath *path, char *snapshot) {
    memcpy(snapshot, yomi_path_accumulator(path, path->ply), path->accumulator_step);
    memcpy(snapshot + path->accumulator_step, path->state, path->game->state_size);
}

/* Starts an empty line at a saved position. */
static inline void yomi_path_restore(YomiPath *path, const char *snapshot) {
    path->ply = 0;
    path->state = path->states;
    memcpy(path->accumulators, snapshot, path->accumulator_step);
    memcpy(path->state, snapshot + path->accumulator_step, path->game->state_size);
}

YOMI_END_DECLS
#endif
