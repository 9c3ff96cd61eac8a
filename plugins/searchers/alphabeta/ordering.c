/* Lists and ranks moves for ordering.h, and learns from refutations. */
#include "ordering.h"

/* Ranks fall into bands, within which a capture goes by its gain and a quiet move by history. */
enum {
    RANK_HINT = 1 << 30,
    RANK_CAPTURE = 1 << 28,
    RANK_KILLER = 1 << 26,
    RANK_LOSING_CAPTURE = -(1 << 28),
    BAND = 1 << 24, /* no rank is further from its band's */

    STATIC_ORDER_DEPTH = 3 * PLY /* from here, valuing each child costs less than it saves */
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

/* On the scale of history: 0 for a middling prior, and a quarter of its limit for each doubling. */
static inline int32_t rank_of_prior(float prior) {
    return log2_sixteenths(32 * prior) * (HISTORY_LIMIT / 4 / 16);
}

static inline bool is_quiet_rank(int32_t rank) {
    return abs(rank) < RANK_CAPTURE - BAND;
}

/* Adds the `count` moves that were just written after the listed ones. A game without move codes
 * gets them from the moves' own bits. */
static inline void list_moves(Picker *picker, Worker *worker, uint32_t count) {
    const YomiMove *moves = picker->list.moves + picker->listed;
    uint32_t *codes = picker->list.codes + picker->listed;
    Frame *frame = current_frame(worker);
    picker->listed += count;
    frame->moves_end = frame[-1].moves_end + picker->listed;
    if (worker->codes) {
        worker->codes->encode(worker->game, worker->path.state, moves, count, codes);
        return;
    }
    const uint32_t player = worker->game->player(worker->game, worker->path.state);
    for (uint32_t i = 0; i < count; i++) {
        codes[i] = (uint32_t)yomi_mix(2 * (uint64_t)moves[i] + player) % worker->history.code_count;
    }
}

static inline bool has_key(const Picker *picker, uint32_t keys, YomiMove move) {
    for (uint32_t i = 0; i < keys; i++) {
        if (picker->list.moves[key_index(picker->list.keys[i])] == move) {
            return true;
        }
    }
    return false;
}

static inline YomiValue gain_of(const Worker *worker, YomiMove move) {
    return worker->tactics ? worker->tactics->gain(worker->game, worker->path.state, move) : 0;
}

static inline int32_t rank_capture(const Worker *worker, YomiMove move, YomiValue gain) {
    const YomiValue outcome = worker->tactics->exchange(worker->game, worker->path.state, move);
    return (outcome >= 0 ? RANK_CAPTURE : RANK_LOSING_CAPTURE) +
           rank_of_value(worker, gain + outcome / 2);
}

/* Gives a key to each listed move from `first` on that has none from an earlier stage. */
static void rank_moves(Picker *picker, Worker *worker, uint32_t first) {
    const MoveStack list = picker->list;
    const YomiMove *killers = current_frame(worker)->killers;
    const uint32_t earlier = picker->count;
    const bool quiets_have_keys = picker->stage == STAGE_CHECKS || picker->quiet_tactics;
    for (uint32_t i = first; i < picker->listed; i++) {
        const YomiMove move = list.moves[i];
        const YomiValue gain = gain_of(worker, move);
        if (move == picker->hint ||
            ((gain > 0 || quiets_have_keys) && has_key(picker, earlier, move))) {
            continue;
        }
        int32_t rank = RANK_KILLER + (move == killers[0]);
        if (gain > 0 || picker->stage == STAGE_CAPTURES) {
            rank = rank_capture(worker, move, gain);
            picker->quiet_tactics |= gain <= 0;
        } else if (move != killers[0] && move != killers[1]) {
            rank = history_score(&worker->history, picker->contexts, list.codes[i]);
            rank += i < picker->priors_end ? rank_of_prior(list.ratings[i]) : 0;
        }
        list.keys[picker->count++] = make_key(rank, i);
    }
}

/* Where positions are quiet, a child's static value is the best guide to its search value. */
static void rank_by_static_value(Picker *picker, Worker *worker, uint32_t first) {
    const MoveStack list = picker->list;
    const uint32_t count = picker->listed - first;
    const uint32_t finished =
        yomi_path_evaluate_moves(&worker->path, list.moves + first, count, list.ratings + first);
    picker->previews = worker->settings.preview > 0;
    worker->nodes += count;
    worker->evaluations += count - finished;
    for (uint32_t i = first; i < picker->listed; i++) {
        list.keys[picker->count] = make_key(rank_of_value(worker, list.ratings[i]), i);
        picker->count += list.moves[i] != picker->hint;
    }
}

/* The table's move may belong to another position with the same check bits. */
static void add_hint(Picker *picker, Worker *worker) {
    const YomiState *state = worker->path.state;
    const YomiMove hint = picker->hint;
    const bool wanted = hint != YOMI_NO_MOVE &&
                        (picker->depth > 0 || picker->in_check || gain_of(worker, hint) > 0);
    if (!wanted ||
        !(worker->shortcuts ? worker->shortcuts->is_legal(worker->game, state, hint)
                            : yomi_is_legal(worker->game, state, hint, picker->list.moves))) {
        picker->hint = YOMI_NO_MOVE;
        return;
    }
    picker->list.moves[0] = hint;
    list_moves(picker, worker, 1);
    picker->list.keys[picker->count++] = make_key(RANK_HINT, 0);
}

static void add_rest(Picker *picker, Worker *worker) {
    const YomiState *state = worker->path.state;
    const uint32_t first = picker->listed;
    YomiMove *moves = picker->list.moves + first;
    const uint32_t count = worker->game->legal_moves(worker->game, state, moves);
    list_moves(picker, worker, count);
    if (worker->priors && picker->depth >= worker->settings.priors_depth) {
        worker->priors->priors(worker->policy, state, moves, count, picker->list.ratings + first);
        picker->priors_start = first;
        picker->priors_end = picker->listed;
    } else if (!worker->tactics &&
               (picker->depth >= STATIC_ORDER_DEPTH || worker->settings.preview > 0) &&
               count > picker->count + 1) {
        rank_by_static_value(picker, worker, first);
        return;
    }
    rank_moves(picker, worker, first);
}

static void add_tactical(Picker *picker, Worker *worker) {
    const YomiTactics *tactics = worker->tactics;
    const uint32_t first = picker->listed;
    const uint32_t count =
        (picker->stage == STAGE_CHECKS ? tactics->checking_moves : tactics->tactical_moves)(
            worker->game, worker->path.state, picker->list.moves + first);
    list_moves(picker, worker, count);
    rank_moves(picker, worker, first);
}

static void add_stage(Picker *picker, Worker *worker) {
    switch (picker->stage) {
    case STAGE_HINT:
        add_hint(picker, worker);
        picker->stage = worker->tactics && !picker->in_check ? STAGE_CAPTURES : STAGE_REST;
        break;
    case STAGE_CAPTURES:
        add_tactical(picker, worker);
        picker->stage = picker->depth == 0 ? STAGE_NONE
                        : picker->narrowed ? STAGE_CHECKS
                                           : STAGE_REST;
        break;
    case STAGE_REST:
        add_rest(picker, worker);
        picker->stage = STAGE_NONE;
        break;
    default:
        if (worker->tactics) {
            add_tactical(picker, worker);
        }
        picker->stage = STAGE_NONE;
    }
}

/* One step of a selection sort, since most nodes end long before their last move. */
static inline int64_t select_highest(int64_t *keys, uint32_t count) {
    int64_t highest = keys[0];
    for (uint32_t i = 1; i < count; i++) {
        const int64_t key = keys[i];
        keys[i] = key < highest ? key : highest;
        highest = key < highest ? highest : key;
    }
    return keys[0] = highest;
}

/* Brings the next move's key to the front. Losing captures wait for the later stages. */
static inline bool select_next(Picker *picker, Worker *worker) {
    for (;; add_stage(picker, worker)) {
        const uint32_t left = picker->count - picker->next;
        const int64_t key = left > 0 ? select_highest(picker->list.keys + picker->next, left) : 0;
        if (picker->stage == STAGE_NONE || key_rank(key) >= RANK_KILLER) {
            return left > 0;
        }
    }
}

bool picker_next(Picker *picker, Worker *worker, Candidate *candidate) {
    if (!select_next(picker, worker)) {
        return false;
    }
    const int64_t key = picker->list.keys[picker->next++];
    const uint32_t index = key_index(key);
    const int32_t rank = key_rank(key);
    const YomiMove move = picker->list.moves[index];
    const YomiTactics *tactics = worker->tactics;
    const bool has_prior = index >= picker->priors_start && index < picker->priors_end;
    *candidate = (Candidate){
        .move = move,
        .code = picker->list.codes[index],
        .history = tactics && abs(rank) <= BAND ? rank : 0,
        .prior = has_prior ? picker->list.ratings[index] : NAN,
        .preview = picker->previews && rank != RANK_HINT ? picker->list.ratings[index] : NAN,
        .quiet = rank == RANK_HINT ? gain_of(worker, move) <= 0 : is_quiet_rank(rank),
        .favoured = rank >= RANK_KILLER,
        .gives_check = tactics && tactics->gives_check(worker->game, worker->path.state, move),
    };
    return true;
}

void picker_narrow(Picker *picker) {
    if (picker->narrowed) {
        return;
    }
    int64_t *keys = picker->list.keys;
    uint32_t kept = picker->next;
    for (uint32_t i = picker->next; i < picker->count; i++) {
        keys[kept] = keys[i];
        kept += !is_quiet_rank(key_rank(keys[i]));
    }
    picker->count = kept;
    picker->narrowed = true;
    picker->stage = picker->stage < STAGE_REST ? picker->stage : STAGE_CHECKS;
}

void picker_reward(const Picker *picker, Worker *worker, const Candidate *refutation) {
    if (!refutation->quiet) {
        return;
    }
    YomiMove *killers = current_frame(worker)->killers;
    if (worker->settings.killers && killers[0] != refutation->move) {
        killers[1] = killers[0];
        killers[0] = refutation->move;
    }
    if (!worker->settings.history) {
        return;
    }
    const int32_t plies = picker->depth / PLY;
    const int32_t boost = worker->settings.quick_history ? 16 : 4;
    const int32_t bonus = clamp(16 * plies * (plies + boost), 0, HISTORY_LIMIT / 4);
    const uint32_t most_blamed = 32;
    history_reward(&worker->history, picker->contexts, refutation->code, bonus);
    for (uint32_t i = 0; i + 1 < picker->next && i < most_blamed; i++) {
        const int64_t key = picker->list.keys[i];
        if (key_rank(key) == RANK_HINT || is_quiet_rank(key_rank(key))) {
            history_reward(&worker->history, picker->contexts, picker->list.codes[key_index(key)],
                           -bonus);
        }
    }
}
