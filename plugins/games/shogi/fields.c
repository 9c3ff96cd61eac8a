/* The parts of a position by name, for evaluators written without the SDK. */
#include "shogi.h"

static uint64_t read_player(const YomiGame *game, const YomiState *state) {
    (void)game;
    return shogi_position(state)->side;
}

static uint64_t read_number(const YomiGame *game, const YomiState *state) {
    (void)game;
    return state_of(state)->first_number + state_of(state)->ply;
}

static uint64_t read_progress(const YomiGame *game, const YomiState *state) {
    (void)game;
    return (uint64_t)shogi_progress(shogi_position(state));
}

static uint64_t read_check(const YomiGame *game, const YomiState *state) {
    (void)game;
    return shogi_position(state)->in_check;
}

static void read_board(const YomiGame *game, const YomiState *state, int8_t *cells) {
    (void)game;
    const ShogiPosition *position = shogi_position(state);
    for (uint32_t i = 0; i < SHOGI_SQUARES; i++) {
        const uint32_t piece = position->board[9 * (8 - i % 9) + i / 9];
        const int32_t type = (int32_t)shogi_type(piece);
        cells[i] = (int8_t)(shogi_side(piece) == SHOGI_BLACK ? type : -type);
    }
}

static void read_hands(const YomiGame *game, const YomiState *state, int8_t *cells) {
    (void)game;
    const ShogiPosition *position = shogi_position(state);
    memcpy(cells, &position->hands[SHOGI_BLACK][SHOGI_PAWN], SHOGI_GOLD);
    memcpy(cells + SHOGI_GOLD, &position->hands[SHOGI_WHITE][SHOGI_PAWN], SHOGI_GOLD);
}

static const YomiField fields[] = {
    {"board", YOMI_FIELD_ARRAY, SHOGI_SQUARES,
     "9a, 8a ... 1i: 1 to 8 for Black's P L N S B R G K, 8 more if promoted; White's negative",
     NULL, read_board},
    {"hands", YOMI_FIELD_ARRAY, 2 * SHOGI_GOLD, "Black's counts of P L N S B R G, then White's",
     NULL, read_hands},
    {"player", YOMI_FIELD_NUMBER, 0, "the side to move: 0 for Black, 1 for White", read_player},
    {"move_number", YOMI_FIELD_NUMBER, 0, "of the next move, from 1", read_number},
    {"progress", YOMI_FIELD_NUMBER, 0, "from 0 to 127", read_progress},
    {"in_check", YOMI_FIELD_NUMBER, 0, "1 if the side to move is in check", read_check},
};

const YomiFields shogi_fields = {{sizeof(YomiFields)}, YOMI_COUNT(fields), fields};
