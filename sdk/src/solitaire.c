/* Runs a one-player method as a searcher. */
#include "solitaire_checkpoints.h"

#include <yomi/ext/warm_start.h>
#include <yomi/util/solitaire.h>

enum { PLAYOUTS_A_POLL = 16 };

/* The header of an allocation. */
typedef struct YomiBlock {
    struct YomiBlock *next;
} YomiBlock;

void *yomi_solitaire_allocate(YomiSolitaire *solitaire, size_t count, size_t size) {
    /* From calloc, so that the untouched bulk of a worst-case array costs nothing. */
    const size_t margin = sizeof(YomiBlock) + YOMI_STATE_ALIGN;
    YomiBlock *block =
        count <= (SIZE_MAX - margin) / size ? calloc(count * size + margin, 1) : NULL;
    if (!block) {
        solitaire->out_of_memory = true;
        return NULL;
    }
    block->next = solitaire->blocks;
    solitaire->blocks = block;
    return (char *)(block + 1) + -(uintptr_t)(block + 1) % YOMI_STATE_ALIGN;
}

YomiState *yomi_solitaire_new_state(YomiSolitaire *solitaire) {
    return yomi_solitaire_allocate(solitaire, 1, solitaire->game->state_size);
}

YomiLine yomi_solitaire_new_line(YomiSolitaire *solitaire) {
    const YomiGame *game = solitaire->game;
    YomiLine line = {.score = -INFINITY};
    /* A playout wants room for max_length moves after those that lead to it. */
    line.moves = yomi_solitaire_allocate(solitaire, 2 * game->max_length, sizeof(YomiMove));
    if (solitaire->codes) {
        line.codes = yomi_solitaire_allocate(solitaire, game->max_length, sizeof(uint32_t));
        line.choices = yomi_solitaire_allocate(
            solitaire, (size_t)game->max_length * game->max_moves, sizeof(YomiChoice));
    }
    return line;
}

void yomi_line_copy(const YomiLine *from, YomiLine *to) {
    to->score = from->score;
    to->length = from->length;
    to->choice_count = from->choice_count;
    memcpy(to->moves, from->moves, from->length * sizeof(YomiMove));
    if (from->codes) {
        memcpy(to->codes, from->codes, from->length * sizeof(uint32_t));
        memcpy(to->choices, from->choices, from->choice_count * sizeof(YomiChoice));
    }
}

static void fill_result(const YomiSolitaire *solitaire, YomiResult *result) {
    result->move = solitaire->best.moves[0];
    result->value = solitaire->best.score;
    result->nodes = solitaire->playouts;
    result->pv_length = solitaire->best.length;
    memcpy(result->pv, solitaire->best.moves, solitaire->best.length * sizeof(YomiMove));
}

static void count_playout(YomiSolitaire *solitaire, const YomiLine *line) {
    solitaire->playouts++;
    if (line->score > solitaire->best.score) {
        yomi_line_copy(line, &solitaire->best);
        YomiResult result;
        yomi_result_init(&result);
        fill_result(solitaire, &result);
        yomi_report(solitaire->request, &result);
    }
}

bool yomi_solitaire_must_stop(YomiSolitaire *solitaire) {
    solitaire->resuming = false;
    if (solitaire->playouts >= solitaire->max_playouts) {
        return true;
    }
    if (solitaire->playouts < solitaire->next_poll) {
        return false;
    }
    solitaire->next_poll = solitaire->playouts + PLAYOUTS_A_POLL;
    return yomi_timer_expired(&solitaire->timer, solitaire->timer.target);
}

void yomi_solitaire_play_out(YomiSolitaire *solitaire, YomiState *state, YomiLine *line) {
    const YomiGame *game = solitaire->game;
    if (solitaire->playout && !game->is_over(game, state)) {
        YomiTrace trace = {line->moves, NULL, line->length};
        line->score = solitaire->playout->play_out(game, state, &solitaire->random, &trace);
        line->length = trace.length;
    } else {
        for (uint32_t count; (count = game->legal_moves(game, state, solitaire->legal)) > 0;) {
            const YomiMove move = solitaire->legal[yomi_random_below(&solitaire->random, count)];
            line->moves[line->length++] = move;
            game->play(game, state, move, state);
        }
        line->score = game->score(game, state);
    }
    count_playout(solitaire, line);
}

/* The index of one of the legal moves, by weight; without weights, all are equal. */
static uint32_t draw(YomiSolitaire *solitaire, const float *weights, uint32_t count) {
    if (!weights) {
        return yomi_random_below(&solitaire->random, count);
    }
    double total = 0;
    for (uint32_t i = 0; i < count; i++) {
        total += weights[solitaire->legal_codes[i]];
    }
    double rest = total * yomi_random_unit(&solitaire->random);
    for (uint32_t i = 0; i + 1 < count; i++) {
        rest -= weights[solitaire->legal_codes[i]];
        if (rest < 0) {
            return i;
        }
    }
    return count - 1;
}

static uint32_t find_legal(const YomiSolitaire *solitaire, uint32_t count, YomiMove move) {
    uint32_t index = 0;
    while (index < count && solitaire->legal[index] != move) {
        index++;
    }
    return index;
}

/* Plays a line through the core ABI: its first `given` moves as they stand, then drawn ones. */
static void walk(YomiSolitaire *solitaire, const float *weights, uint32_t given, YomiLine *line) {
    const YomiGame *game = solitaire->game;
    YomiState *state = solitaire->scratch;
    yomi_state_copy(game, solitaire->root, state);
    line->length = 0;
    line->choice_count = 0;
    for (uint32_t count; (count = game->legal_moves(game, state, solitaire->legal)) > 0;) {
        const uint32_t step = line->length++;
        if (line->codes) {
            solitaire->codes->encode(game, state, solitaire->legal, count, solitaire->legal_codes);
        }
        uint32_t index = step < given ? find_legal(solitaire, count, line->moves[step]) : count;
        if (index == count) {
            index = draw(solitaire, weights, count);
        }
        if (line->codes) {
            line->codes[step] = solitaire->legal_codes[index];
            for (uint32_t i = 0; i < count; i++) {
                line->choices[line->choice_count++] =
                    (YomiChoice){solitaire->legal_codes[i], (uint16_t)step, (uint16_t)(step + 1)};
            }
        }
        line->moves[step] = solitaire->legal[index];
        game->play(game, state, line->moves[step], state);
    }
    line->score = game->score(game, state);
}

void yomi_solitaire_play_policy(YomiSolitaire *solitaire, const float *weights, YomiLine *line) {
    if (solitaire->policy_playout) {
        YomiTrace trace = {line->moves, line->codes, 0};
        yomi_state_copy(solitaire->game, solitaire->root, solitaire->scratch);
        line->score = solitaire->policy_playout->play_out(solitaire->game, solitaire->scratch,
                                                          weights, &solitaire->random, &trace,
                                                          line->choices, &line->choice_count);
        line->length = trace.length;
    } else {
        walk(solitaire, weights, 0, line);
    }
    count_playout(solitaire, line);
}

void yomi_solitaire_count(YomiSolitaire *solitaire, YomiLine *line) {
    if (line->score > solitaire->best.score) {
        walk(solitaire, NULL, line->length, line); /* the best line is saved with its choices */
    }
    count_playout(solitaire, line);
}

bool yomi_solitaire_replay(YomiSolitaire *solitaire, const YomiMove *moves, uint32_t length,
                           YomiState *state) {
    const YomiGame *game = solitaire->game;
    yomi_state_copy(game, solitaire->root, state);
    for (uint32_t i = 0; i < length; i++) {
        if (!yomi_is_legal(game, state, moves[i], solitaire->legal)) {
            return false;
        }
        game->play(game, state, moves[i], state);
    }
    return true;
}

static void suggest(YomiSearcher *searcher, const YomiMove *moves, uint32_t length) {
    YomiSolitaire *solitaire = (YomiSolitaire *)searcher;
    memcpy(solitaire->hint.moves, moves, length * sizeof(YomiMove));
    solitaire->hint.length = length;
    solitaire->suggested = true;
}

static void begin_search(YomiSolitaire *solitaire, const YomiState *state) {
    yomi_state_copy(solitaire->game, state, solitaire->root);
    solitaire->playouts = 0;
    solitaire->best.score = -INFINITY;
    solitaire->hint.score = -INFINITY;
    if (solitaire->suggested) {
        walk(solitaire, NULL, solitaire->hint.length, &solitaire->hint);
        count_playout(solitaire, &solitaire->hint);
    }
}

/* A search with a limit starts afresh until the limit is reached; one without runs once. */
static bool search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                   YomiError *error) {
    (void)error;
    YomiSolitaire *solitaire = (YomiSolitaire *)searcher;
    solitaire->request = request;
    solitaire->timer = yomi_timer_start(solitaire->game, request);
    const bool counted = request->nodes > 0 && !request->infinite;
    const bool restarts = counted || request->infinite || solitaire->timer.maximum > 0;
    solitaire->max_playouts = counted ? request->nodes : UINT64_MAX;
    solitaire->next_poll = 1; /* there must be a line to return */
    if (!solitaire->resuming) {
        begin_search(solitaire, request->state);
    }
    solitaire->suggested = false;
    while (solitaire->method->run(solitaire) && restarts) {
    }
    fill_result(solitaire, result);
    return true;
}

static void reset(YomiSearcher *searcher, uint64_t seed) {
    YomiSolitaire *solitaire = (YomiSolitaire *)searcher;
    solitaire->random = yomi_random(seed);
    solitaire->resuming = false;
    solitaire->suggested = false;
}

static const YomiExtension *extension(YomiSearcher *searcher, const char *id) {
    (void)searcher;
    static const YomiWarmStart warm_start = {{sizeof warm_start}, suggest};
    static const YomiOffer offers[] = {{YOMI_CHECKPOINTS, &yomi_solitaire_checkpoints.base},
                                       {YOMI_WARM_START, &warm_start.base}};
    return yomi_find_offer(offers, YOMI_COUNT(offers), id);
}

static void destroy(YomiSearcher *searcher) {
    for (YomiBlock *block = ((YomiSolitaire *)searcher)->blocks; block;) {
        YomiBlock *next = block->next;
        free(block);
        block = next;
    }
    free(searcher);
}

static bool suits(const YomiSetup *setup, const YomiMethod *method, YomiError *error) {
    if (!yomi_require_players(setup, 1, error)) {
        return false;
    }
    if (setup->game->max_length > YOMI_MAX_LINE) {
        return yomi_fail(error, "returns lines of up to %d moves, and a game of %s may last %u",
                         YOMI_MAX_LINE, setup->game_name, setup->game->max_length);
    }
    return !method->uses_policy || yomi_require_extension(setup, YOMI_MOVE_CODES, error);
}

YomiSolitaire *yomi_solitaire_new(const YomiSetup *setup, const YomiMethod *method, size_t size,
                                  YomiError *error) {
    if (!suits(setup, method, error)) {
        return NULL;
    }
    YomiSolitaire *solitaire = yomi_allocate(1, size);
    if (!solitaire) {
        yomi_fail_memory(error);
        return NULL;
    }
    const YomiGame *game = setup->game;
    *solitaire = (YomiSolitaire){
        .searcher = {sizeof(YomiSearcher), destroy, extension, reset, search},
        .method = method,
        .game = game,
        .codes = method->uses_policy ? YOMI_EXTENSION(YomiMoveCodes, game, YOMI_MOVE_CODES) : NULL,
        .playout = YOMI_EXTENSION(YomiPlayout, game, YOMI_PLAYOUT),
        .policy_playout = YOMI_EXTENSION(YomiPolicyPlayout, game, YOMI_POLICY_PLAYOUT),
    };
    solitaire->root = yomi_solitaire_new_state(solitaire);
    solitaire->scratch = yomi_solitaire_new_state(solitaire);
    solitaire->best = yomi_solitaire_new_line(solitaire);
    solitaire->hint = yomi_solitaire_new_line(solitaire);
    solitaire->legal = yomi_solitaire_allocate(solitaire, game->max_moves, sizeof(YomiMove));
    solitaire->legal_codes = yomi_solitaire_allocate(solitaire, game->max_moves, sizeof(uint32_t));
    return solitaire;
}

YomiSearcher *yomi_solitaire_finish(YomiSolitaire *solitaire, YomiError *error) {
    if (solitaire->out_of_memory) {
        destroy(&solitaire->searcher);
        yomi_fail_memory(error);
        return NULL;
    }
    return &solitaire->searcher;
}
