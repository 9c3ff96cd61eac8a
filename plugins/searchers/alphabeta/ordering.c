/* Rates moves for ordering.h, and learns from refutations. */
#include "ordering.h"

/* Ranks fall into bands, within which a capture goes by its gain and a quiet move by history. */
enum {
    RANK_HINT = 1 << 30,
    RANK_CAPTURE = 1 << 28,
    RANK_KILLER = 1 << 26,
    RANK_LOSING_CAPTURE = -(1 << 28),
    BAND = 1 << 24, /* no rank is further from its band's */

    STATIC_ORDER_DEPTH = 3 * PLY, /* from here, valuing each child costs less than it saves */
    PRIORS_DEPTH = 2 * PLY,
    RANK_PER_PRIOR_BIT = 2048
};

static inline int64_t make_key(int32_t rank, uint32_t index) {
    return (int64_t)rank * ((int64_t)1 << 32) + (UINT32_MAX - index);
}

static inline uint32_t key_index(int64_t key) {
    return UINT32_MAX - (uint32_t)key;
}

static inline int32_t key_rank(int64_t key) {
    return (int32_t)(key >> 32);
}

static inline int32_t rank_of_value(const Worker *worker, YomiValue value) {
    return (int32_t)larger(-BAND, smaller(value * (1024 / worker->settings.margin), BAND));
}

/* Codes for moves[first] onwards. A game without any gets them from the moves' own bits. */
static void encode(const Picker *picker, const Worker *worker, uint32_t first, uint32_t count) {
    const YomiMove *moves = picker->list.moves + first;
    uint32_t *codes = picker->list.codes + first;
    if (worker->codes) {
        worker->codes->encode(worker->game, worker->path.state, moves, count, codes);
        return;
    }
    const uint32_t player = worker->game->player(worker->game, worker->path.state);
    for (uint32_t i = 0; i < count; i++) {
        codes[i] = (uint32_t)yomi_mix(2 * (uint64_t)moves[i] + player) % worker->history.code_count;
    }
}

static inline int32_t rank_move(const Picker *picker, const Worker *worker, const Frame *frame,
                                uint32_t index) {
    const YomiMove move = picker->list.moves[index];
    const YomiTactics *tactics = worker->tactics;
    const YomiValue gain = tactics ? tactics->gain(worker->game, worker->path.state, move) : 0;
    if (gain > 0) {
        const YomiValue outcome = tactics->exchange(worker->game, worker->path.state, move);
        return (outcome >= 0 ? RANK_CAPTURE : RANK_LOSING_CAPTURE) +
               rank_of_value(worker, gain + outcome / 2);
    }
    if (move == frame->killers[0] || move == frame->killers[1]) {
        return RANK_KILLER + (move == frame->killers[0]);
    }
    const int32_t rank =
        history_score(&worker->history, picker->contexts, picker->list.codes[index]);
    return picker->has_priors
               ? rank + log2_sixteenths(picker->list.ratings[index]) * (RANK_PER_PRIOR_BIT / 16)
               : rank;
}

/* Where positions are quiet, a child's static value is the best guide to its search value. */
static void rank_by_static_value(Picker *picker, Worker *worker) {
    const MoveStack list = picker->list;
    const uint32_t first = picker->next;
    const uint32_t count = picker->count - first;
    worker->nodes += count;
    worker->evaluations += count - yomi_path_evaluate_moves(&worker->path, list.moves + first,
                                                            count, list.ratings + first);
    for (uint32_t i = first; i < picker->count; i++) {
        list.keys[i] = make_key(rank_of_value(worker, list.ratings[i]), i);
    }
}

/* Gives a key to each move that has not been handed out. */
static void rate(Picker *picker, Worker *worker) {
    const MoveStack list = picker->list;
    picker->rated = true;
    encode(picker, worker, picker->next, picker->count - picker->next);
    if (worker->priors && picker->depth >= (worker->settings.realization ? PLY : PRIORS_DEPTH)) {
        worker->priors->priors(worker->policy, worker->path.state, list.moves, picker->count,
                               list.ratings);
        picker->has_priors = true;
    } else if (!worker->tactics && picker->depth >= STATIC_ORDER_DEPTH &&
               picker->count - picker->next > 1) {
        rank_by_static_value(picker, worker);
        return;
    }
    const Frame *frame = current_frame(worker);
    for (uint32_t i = picker->next; i < picker->count; i++) {
        list.keys[i] = make_key(rank_move(picker, worker, frame, i), i);
    }
}

static inline void remember_killer(Worker *worker, YomiMove move) {
    YomiMove *killers = current_frame(worker)->killers;
    if (worker->settings.killers && killers[0] != move) {
        killers[1] = killers[0];
        killers[0] = move;
    }
}

/* Swaps `move` to the front of the list, if it is there. */
static inline bool bring_to_front(YomiMove *moves, uint32_t count, YomiMove move) {
    for (uint32_t i = 0; i < count; i++) {
        if (moves[i] == move) {
            moves[i] = moves[0];
            moves[0] = move;
            return true;
        }
    }
    return false;
}

void picker_start(Picker *picker, Worker *worker, MoveSet set, int32_t depth, YomiMove hint) {
    const YomiGame *game = worker->game;
    const MoveStack stack = worker->stack;
    Frame *frame = current_frame(worker);
    const uint32_t start = frame[-1].moves_end;
    YomiMove *moves = stack.moves + start;
    const uint32_t count = set == MOVES_LEGAL
                               ? game->legal_moves(game, worker->path.state, moves)
                               : worker->tactics->tactical_moves(game, worker->path.state, moves);
    frame->moves_end = start + count;
    *picker = (Picker){
        .list = {moves, stack.codes + start, stack.ratings + start, stack.keys + start},
        .count = count,
        .depth = depth,
        .contexts = {frame[-1].context, frame[-2].context},
        .hinted = hint != YOMI_NO_MOVE && bring_to_front(moves, count, hint),
    };
}

/* One step of a selection sort, since most nodes end long before their last move. */
static inline void select_highest(int64_t *keys, uint32_t count) {
    int64_t highest = keys[0];
    for (uint32_t i = 1; i < count; i++) {
        const int64_t key = keys[i];
        keys[i] = key < highest ? key : highest;
        highest = key < highest ? highest : key;
    }
    keys[0] = highest;
}

bool picker_next(Picker *picker, Worker *worker, Candidate *candidate) {
    const MoveStack list = picker->list;
    if (picker->next == picker->count) {
        return false;
    }
    if (picker->next == 0 && picker->hinted) {
        encode(picker, worker, 0, 1);
        list.keys[0] = make_key(RANK_HINT, 0);
    } else {
        if (!picker->rated) {
            rate(picker, worker);
        }
        if (!picker->unsorted) {
            select_highest(list.keys + picker->next, picker->count - picker->next);
        }
    }
    const int64_t key = list.keys[picker->next++];
    const uint32_t index = key_index(key);
    const int32_t rank = key_rank(key);
    const YomiMove move = list.moves[index];
    const YomiTactics *tactics = worker->tactics;
    *candidate = (Candidate){
        .move = move,
        .code = list.codes[index],
        .history = abs(rank) <= BAND ? rank : 0,
        .prior = picker->has_priors ? list.ratings[index] : NAN,
        .quiet = rank == RANK_HINT
                     ? !tactics || tactics->gain(worker->game, worker->path.state, move) <= 0
                     : abs(rank) < RANK_CAPTURE - BAND,
        .favoured = rank >= RANK_KILLER,
        .gives_check = tactics && tactics->gives_check(worker->game, worker->path.state, move),
    };
    return true;
}

void picker_reward(const Picker *picker, Worker *worker, const Candidate *refutation) {
    if (!refutation->quiet) {
        return;
    }
    remember_killer(worker, refutation->move);
    if (!worker->settings.history) {
        return;
    }
    const int32_t plies = picker->depth / PLY;
    const int32_t bonus = clamp(16 * plies * (plies + 4), 0, HISTORY_LIMIT / 4);
    const uint32_t most_blamed = 32;
    history_reward(&worker->history, picker->contexts, refutation->code, bonus);
    for (uint32_t i = 0; i + 1 < picker->next && i < most_blamed; i++) {
        const int64_t key = picker->list.keys[i];
        if (key_rank(key) == RANK_HINT || abs(key_rank(key)) < RANK_CAPTURE - BAND) {
            history_reward(&worker->history, picker->contexts, picker->list.codes[key_index(key)],
                           -bonus);
        }
    }
}
