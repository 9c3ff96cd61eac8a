/* Makes and takes back moves, and notices repetitions and the move cap. */
#include "shogi.h"

#define WHITE_TO_MOVE UINT64_C(0x9d39247e33776d41)

static const uint8_t tension_in_hand[SHOGI_HAND_TYPES] = {0, 1, 5, 5, 7, 4, 7, 8};

/* Counts a piece in (+1) or out (-1) of the sums. */
static inline void account(ShogiPosition *position, uint32_t piece, int32_t tension, int32_t sign) {
    position->material += (shogi_side(piece) == SHOGI_BLACK ? sign : -sign) * shogi_worth(piece);
    position->tension += sign * tension;
}

static inline void toggle(const Shogi *shogi, ShogiPosition *position, uint32_t piece,
                          uint32_t square) {
    static const uint8_t moves_as[SHOGI_TYPES] = {
        SHOGI_EMPTY,  SHOGI_PAWN, SHOGI_LANCE, SHOGI_KNIGHT, SHOGI_SILVER,
        SHOGI_BISHOP, SHOGI_ROOK, SHOGI_GOLD,  SHOGI_KING,   SHOGI_GOLD,
        SHOGI_GOLD,   SHOGI_GOLD, SHOGI_GOLD,  SHOGI_BISHOP, SHOGI_ROOK};
    const ShogiBitboard bit = shogi->tables.bit[square];
    position->sides[shogi_side(piece)] ^= bit;
    position->movers[moves_as[shogi_type(piece)]] ^= bit;
    if (shogi_type(piece) >= SHOGI_HORSE) {
        position->movers[SHOGI_KING] ^= bit;
    }
}

/* These four return the change of the hash. */
static inline uint64_t put(const Shogi *shogi, ShogiPosition *position, uint32_t piece,
                           uint32_t square) {
    toggle(shogi, position, piece, square);
    account(position, piece, shogi->tension[piece][square], 1);
    position->board[square] = (uint8_t)piece;
    if (shogi_type(piece) == SHOGI_KING) {
        position->kings[shogi_side(piece)] = (uint8_t)square;
    }
    return shogi->board_keys[piece][square];
}

static inline uint64_t lift(const Shogi *shogi, ShogiPosition *position, uint32_t piece,
                            uint32_t square) {
    toggle(shogi, position, piece, square);
    account(position, piece, shogi->tension[piece][square], -1);
    position->board[square] = SHOGI_EMPTY;
    return shogi->board_keys[piece][square];
}

static inline uint64_t put_in_hand(const Shogi *shogi, State *state, uint32_t side, uint32_t type) {
    const uint64_t key = shogi->hand_keys[side][type][state->position.hands[side][type]++];
    account(&state->position, shogi_piece(side, type), tension_in_hand[type], 1);
    state->hands_hash ^= key;
    return key;
}

static inline uint64_t take_from_hand(const Shogi *shogi, State *state, uint32_t side,
                                      uint32_t type) {
    const uint64_t key = shogi->hand_keys[side][type][--state->position.hands[side][type]];
    account(&state->position, shogi_piece(side, type), tension_in_hand[type], -1);
    state->hands_hash ^= key;
    return key;
}

static inline uint8_t find_checker(const Shogi *shogi, const ShogiPosition *position,
                                   uint32_t side) {
    const ShogiBitboard checkers = shogi_attackers(&shogi->tables, position, side ^ 1,
                                                   position->kings[side], shogi_occupied(position));
    if (!checkers) {
        return SHOGI_NOWHERE;
    }
    return checkers & (checkers - 1) ? MANY_CHECKERS : (uint8_t)shogi_first(checkers);
}

/* Copies to the position what the view shows of its step. */
static inline void publish(ShogiPosition *position, const Step *step) {
    position->last_move = step->move;
    position->captured = step->captured;
    position->in_check = step->checker != SHOGI_NOWHERE;
}

void state_begin(const Shogi *shogi, const Layout *layout, State *state) {
    ShogiPosition *position = &state->position;
    memset(state, 0, shogi->game.state_size);
    state->first_number = layout->number;
    position->side = (uint8_t)layout->side;
    position->kings[SHOGI_BLACK] = position->kings[SHOGI_WHITE] = SHOGI_NOWHERE;
    uint64_t hash = layout->side == SHOGI_WHITE ? WHITE_TO_MOVE : 0;
    for (uint32_t square = 0; square < SHOGI_SQUARES; square++) {
        hash ^= layout->board[square] ? put(shogi, position, layout->board[square], square) : 0;
    }
    for (uint32_t side = 0; side < 2; side++) {
        for (uint32_t type = SHOGI_PAWN; type < SHOGI_HAND_TYPES; type++) {
            while (position->hands[side][type] < layout->hands[side][type]) {
                hash ^= put_in_hand(shogi, state, side, type);
            }
        }
    }
    state->steps[0] =
        (Step){hash, YOMI_NO_MOVE, SHOGI_EMPTY, find_checker(shogi, position, layout->side), 0};
    state->filter[hash % FILTER_SIZE] = 1;
    publish(position, &state->steps[0]);
}

/* The fourth occurrence is a draw, unless one side gave check with every move since the first. */
static Verdict judge_repetition(const State *state) {
    const Step *now = &state->steps[state->ply];
    bool checked[2] = {true, true}; /* the side to move, and the other */
    for (const Step *step = now; step->hash != now->hash || step->repeats > 0; step--) {
        checked[(now - step) % 2] &= step->checker != SHOGI_NOWHERE;
    }
    if (checked[0] == checked[1]) {
        return VERDICT_REPEATED;
    }
    return checked[0] ? VERDICT_CHECKED_FOREVER : VERDICT_CHECKING_FOREVER;
}

/* Looks back for the same position, but not past a null move. */
static void count_repeats(State *state) {
    Step *now = &state->steps[state->ply];
    for (const Step *step = now; step > state->steps && step->move != YOMI_NULL_MOVE; step--) {
        if (step[-1].hash == now->hash) {
            now->repeats = step[-1].repeats + 1;
            state->verdict = now->repeats == 3 ? judge_repetition(state) : state->verdict;
            return;
        }
    }
}

/* Hands the turn over once the pieces have moved. */
static inline void advance(const Shogi *shogi, State *state, Step step) {
    step.hash ^= state->steps[state->ply].hash ^ WHITE_TO_MOVE;
    state->steps[++state->ply] = step;
    state->position.side ^= 1;
    publish(&state->position, &step);
    if (state->ply == shogi->game.max_length) {
        state->verdict = VERDICT_CAPPED;
    }
    if (state->filter[step.hash % FILTER_SIZE]++ > 0) {
        count_repeats(state);
    }
}

static inline State *copy_of(const YomiState *from, YomiState *to) {
    if (from != to) {
        memcpy(to, from, offsetof(State, steps) + (state_of(from)->ply + 1) * sizeof(Step));
    }
    return (State *)to;
}

void state_play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to) {
    const Shogi *shogi = shogi_of(game);
    State *state = copy_of(from, to);
    ShogiPosition *position = &state->position;
    const uint32_t side = position->side;
    Step step = {.move = move, .checker = SHOGI_NOWHERE};
    if (move == SHOGI_WIN) {
        advance(shogi, state, step);
        state->verdict = VERDICT_DECLARED;
        return;
    }
    const uint32_t piece = shogi_mover(position, move);
    const uint32_t target = shogi_to(move);
    step.captured = position->board[target];
    step.hash = shogi_is_drop(move) ? take_from_hand(shogi, state, side, shogi_type(piece))
                                    : lift(shogi, position, piece, shogi_from(move));
    if (step.captured) {
        step.hash ^= lift(shogi, position, step.captured, target);
        step.hash ^= put_in_hand(shogi, state, side, shogi_hand_type(step.captured));
    }
    step.hash ^= put(shogi, position, piece + shogi_promotion(move), target);
    step.checker = find_checker(shogi, position, side ^ 1);
    advance(shogi, state, step);
}

void state_pass(const YomiGame *game, const YomiState *from, YomiState *to) {
    advance(shogi_of(game), copy_of(from, to),
            (Step){.move = YOMI_NULL_MOVE, .checker = SHOGI_NOWHERE});
}

void state_undo(const YomiGame *game, YomiState *undone, YomiMove move) {
    const Shogi *shogi = shogi_of(game);
    State *state = (State *)undone;
    ShogiPosition *position = &state->position;
    const uint32_t captured = position->captured;
    const uint32_t side = position->side ^= 1;
    state->filter[state->steps[state->ply].hash % FILTER_SIZE]--;
    state->verdict = VERDICT_NONE;
    publish(position, &state->steps[--state->ply]);
    if (move >= SHOGI_WIN) { /* or the null move */
        return;
    }
    const uint32_t target = shogi_to(move);
    const uint32_t piece = position->board[target];
    lift(shogi, position, piece, target);
    if (shogi_is_drop(move)) {
        put_in_hand(shogi, state, side, shogi_type(piece));
        return;
    }
    put(shogi, position, piece - shogi_promotion(move), shogi_from(move));
    if (captured) {
        take_from_hand(shogi, state, side, shogi_hand_type(captured));
        put(shogi, position, captured, target);
    }
}
