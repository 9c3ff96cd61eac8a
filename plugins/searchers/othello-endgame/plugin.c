/* othello-endgame: solves the last moves exactly, and hands earlier positions to another player.
 * This file narrows the score down by repeated tests, as MTD(f) does, and keeps to the limits. */
#include "solver.h"

#include <yomi/ext/resident.h>
#include <yomi/util/excluded.h>
#include <yomi/util/pages.h>

enum { INSTANT_EMPTIES = 12 }; /* solved within about a millisecond */

typedef struct Endgame {
    YomiSearcher searcher;
    const YomiGame *game;
    YomiSearcher *inner;
    YomiEvaluator *evaluator; /* or NULL */
    uint32_t empties;
    Solver solver;
} Endgame;

static const YomiOption options[] = {
    {"inner", YOMI_OPTION_PLAYER, NULL, "plays earlier positions, and any that run out of time"},
    {"empties", YOMI_OPTION_INT, "14", "solve positions with at most this many empty squares", 0,
     YOMI_OTHELLO_MAX_PLAYED},
    {"evaluator", YOMI_OPTION_EVALUATOR, "", "orders moves, which speeds up deep endgames"},
    {"memory", YOMI_OPTION_INT, "64", "megabytes that the transposition table may take", 1, 65536},
    {NULL},
};

static Position position_of(const YomiOthelloState *board) {
    return (Position){board->mover, board->opponent};
}

static uint32_t empties_of(const YomiOthelloState *board) {
    return YOMI_OTHELLO_MAX_PLAYED - board->played;
}

static int32_t guess_score(Endgame *self, const YomiOthelloState *board) {
    if (!self->evaluator) {
        return 0;
    }
    const uint32_t depth = empties_of(board) > 10 ? (empties_of(board) - 10) * 2 / 3 : 0;
    const YomiValue value =
        look_ahead(&self->solver, position_of(board), depth, -INFINITY, INFINITY);
    return 2 * (int32_t)lrintf(fminf(fmaxf(value, -MAX_SCORE), MAX_SCORE) / 2);
}

/* Follows moves that keep the score. The table has most of the answers already. */
static void extend_line(Endgame *self, const YomiState *root, int32_t score, YomiResult *result) {
    _Alignas(YOMI_STATE_ALIGN) YomiOthelloState board = *yomi_othello_state(root);
    YomiState *state = (YomiState *)&board;
    for (YomiMove move = result->move;; result->pv[result->pv_length++] = move) {
        self->game->play(self->game, state, move, state);
        score = -score;
        if (self->game->is_over(self->game, state)) {
            return;
        }
        self->solver.test(&self->solver, position_of(&board), score - 1, &move);
        if (self->solver.stopped) {
            return;
        }
    }
}

/* The solver's test at the root. If moves are excluded, it tests the others one by one. */
static int32_t test_root(Endgame *self, const YomiRequest *request, int32_t bound, YomiMove *best) {
    const YomiGame *game = self->game;
    Solver *solver = &self->solver;
    if (request->excluded_count == 0) {
        return solver->test(solver, position_of(yomi_othello_state(request->state)), bound, best);
    }
    YomiMove moves[YOMI_OTHELLO_SQUARES];
    const uint32_t count = yomi_allowed_moves(game, request, moves);
    int32_t highest = INT32_MIN;
    for (uint32_t i = 0; i < count && highest < bound; i++) {
        _Alignas(YOMI_STATE_ALIGN) YomiOthelloState board;
        YomiState *child = (YomiState *)&board;
        YomiMove reply;
        game->play(game, request->state, moves[i], child);
        const int32_t score = game->is_over(game, child)
                                  ? -(int32_t)game->score(game, child)
                                  : -solver->test(solver, position_of(&board), -bound, &reply);
        if (score > highest) {
            highest = score;
            *best = moves[i];
        }
    }
    return highest;
}

/* `result` starts with a move to fall back on. If time runs out, that move is replaced only by one
 * that is proven to win or to beat the expected score. */
static void solve(Endgame *self, const YomiRequest *request, YomiResult *result) {
    const YomiOthelloState *board = yomi_othello_state(request->state);
    Solver *solver = &self->solver;
    int32_t lower = -MAX_SCORE - 2; /* until a move is known to achieve it */
    int32_t upper = MAX_SCORE;
    int32_t score = guess_score(self, board);
    YomiMove best = YOMI_NO_MOVE;
    while (lower < upper) {
        const int32_t bound = score == lower ? score + 1 : score - 1;
        YomiMove move = YOMI_NO_MOVE;
        score = test_root(self, request, bound, &move);
        if (solver->stopped) {
            break;
        }
        best = score > bound ? move : best;
        *(score > bound ? &lower : &upper) = score;
    }
    if (best != YOMI_NO_MOVE && (lower == upper || lower > 0 || (YomiValue)lower > result->value)) {
        yomi_result_set_move(result, best);
        result->value = (YomiValue)lower;
        result->flags = 0;
    }
    if (lower == upper) {
        result->flags = YOMI_RESULT_PROVEN;
        result->depth = empties_of(board);
        extend_line(self, request->state, lower, result);
    }
}

static bool prepare_table(Table *table, uint32_t empties, YomiError *error) {
    if (!table->buckets) {
        table->buckets = yomi_pages_new(sizeof(Bucket) << table->max_bits);
    }
    const uint32_t wanted = empties > table->bits ? empties : table->bits;
    table->bits = wanted < table->max_bits ? wanted : table->max_bits;
    return table->buckets || yomi_fail_memory(error);
}

/* The evaluator's choice without search, or just the first move. */
static void glance(Endgame *self, const YomiRequest *request, YomiResult *result) {
    YomiPath *path = &self->solver.path;
    YomiMove moves[YOMI_OTHELLO_SQUARES];
    YomiValue values[YOMI_OTHELLO_SQUARES] = {0};
    const uint32_t count = yomi_allowed_moves(self->game, request, moves);
    if (self->evaluator) {
        yomi_path_start(path, request->state);
        yomi_path_evaluate_moves(path, moves, count, values);
    }
    uint32_t best = 0;
    for (uint32_t i = 1; i < count; i++) {
        best = values[i] > values[best] ? i : best;
    }
    yomi_result_set_move(result, moves[best]);
    result->value = values[best];
}

/* Whether a slow core may well run out of time. It needs a fifth of a second for the usual position
 * with 20 empty squares, and about twice as long for each square more. */
static bool is_doubtful(const YomiTimer *timer, uint32_t empties) {
    return timer->maximum > 0 && timer->maximum < ldexp(0.4, (int32_t)empties - 20);
}

/* Finds the move to play if the solver does not finish. Under a limit, the inner player gets up to
 * a quarter of it, and two fifths where the solver may well fail. */
static bool find_fallback(Endgame *self, const YomiRequest *request, uint32_t empties,
                          YomiResult *result, YomiError *error) {
    const YomiTimer *timer = &self->solver.timer;
    if (request->nodes == 0 && (timer->maximum == 0 || empties <= INSTANT_EMPTIES)) {
        glance(self, request, result);
        return true;
    }
    YomiRequest part = yomi_request_copy(request);
    const bool doubtful = is_doubtful(timer, empties);
    part.seconds = timer->target * (doubtful ? 0.4 : 0.25);
    part.nodes = (request->nodes + 3) / 4;
    part.depth =
        doubtful ? 0 : empties / 2 + 1; /* a deeper plain search costs as much as solving */
    return self->inner->search(self->inner, &part, result, error);
}

static bool search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                   YomiError *error) {
    Endgame *self = (Endgame *)searcher;
    Solver *solver = &self->solver;
    const uint32_t empties = empties_of(yomi_othello_state(request->state));
    if (empties > self->empties || (request->depth > 0 && request->depth < empties)) {
        return self->inner->search(self->inner, request, result, error);
    }
    solver->timer = yomi_timer_start(self->game, request);
    if (!prepare_table(&solver->table, empties, error) ||
        !find_fallback(self, request, empties, result, error)) {
        return false;
    }
    solver->nodes = result->nodes;
    solver->node_limit = request->nodes;
    solver->next_poll = 0;
    solver->stopped = false;
    solve(self, request, result);
    result->nodes = solver->nodes;
    yomi_report(request, result);
    return true;
}

static void reset(YomiSearcher *searcher, uint64_t seed) {
    Endgame *self = (Endgame *)searcher;
    self->solver.table.game++;
    self->solver.table.bits = 1;
    /* The inner player plays as it would on its own. */
    yomi_searcher_reset(self->inner, seed);
    yomi_evaluator_reset(self->evaluator, yomi_derive_seed(seed, 0));
}

static bool reserve(YomiSearcher *searcher, YomiError *error) {
    Endgame *self = (Endgame *)searcher;
    Table *table = &self->solver.table;
    if (!prepare_table(table, 0, error)) {
        return false;
    }
    yomi_pages_touch(table->buckets, sizeof(Bucket) << table->max_bits);
    return yomi_searcher_reserve(self->inner, error);
}

static const YomiExtension *extension(YomiSearcher *searcher, const char *id) {
    static const YomiResident resident = {{sizeof resident}, reserve};
    (void)searcher;
    return strcmp(id, YOMI_RESIDENT) == 0 ? &resident.base : NULL;
}

static void destroy(YomiSearcher *searcher) {
    Endgame *self = (Endgame *)searcher;
    yomi_pages_free(self->solver.table.buckets, sizeof(Bucket) << self->solver.table.max_bits);
    yomi_path_destroy(&self->solver.path);
    yomi_evaluator_destroy(self->evaluator);
    yomi_searcher_destroy(self->inner);
    free(self);
}

static bool create_parts(Endgame *self, const YomiSetup *setup, YomiError *error) {
    self->inner = setup->new_player(setup, "inner", 0, error);
    if (!self->inner || !yomi_option_is_set(setup, "evaluator")) {
        return self->inner != NULL;
    }
    self->evaluator = setup->new_evaluator(setup, "evaluator", error);
    YomiPath path;
    if (!self->evaluator ||
        !yomi_path_init(&path, self->game, self->evaluator, MAX_LOOKAHEAD, error)) {
        return false;
    }
    self->solver.path = path;
    return true;
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    if (!yomi_require_extension(setup, YOMI_OTHELLO_VIEW, error)) {
        return NULL;
    }
    Endgame *self = YOMI_NEW(Endgame, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    self->searcher = (YomiSearcher){.size = sizeof(YomiSearcher),
                                    .destroy = destroy,
                                    .extension = extension,
                                    .reset = reset,
                                    .search = search};
    self->game = setup->game;
    self->empties = (uint32_t)yomi_option_int(setup, "empties");
    const uint64_t buckets = ((uint64_t)yomi_option_int(setup, "memory") << 20) / sizeof(Bucket);
    self->solver.table = (Table){.max_bits = 63 - (uint32_t)__builtin_clzll(buckets), .game = 1};
    self->solver.test = test_portable;
#if YOMI_X86_64
    self->solver.test = yomi_cpu_has_avx2() ? test_avx2 : test_portable;
#endif
    if (!create_parts(self, setup, error)) {
        destroy(&self->searcher);
        return NULL;
    }
    return &self->searcher;
}

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "othello-endgame",
    .version = "1.0.0",
    .summary = "Solves Othello endgames exactly, and leaves earlier positions to another player",
    .options = options,
    .create_searcher = create,
};
