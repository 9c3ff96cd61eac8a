/* Starting positions: the handicaps, and the checks that any other must pass. */
#include "shogi.h"

const Handicap handicaps[HANDICAP_COUNT] = {
    {"平手", ""},
    {"香落ち", "11"},
    {"右香落ち", "91"},
    {"角落ち", "22"},
    {"飛車落ち", "82"},
    {"飛香落ち", "8211"},
    {"二枚落ち", "8222"},
    {"三枚落ち", "822211"},
    {"四枚落ち", "82221191"},
    {"五枚落ち", "8222119181"},
    {"左五枚落ち", "8222119121"},
    {"六枚落ち", "822211912181"},
    {"左七枚落ち", "82221191218131"},
    {"右七枚落ち", "82221191218171"},
    {"八枚落ち", "8222119121813171"},
    {"十枚落ち", "82221191218131714161"},
};

static const uint32_t in_a_set[SHOGI_HAND_TYPES] = {0, 18, 4, 4, 4, 2, 2, 4};

static void place_pair(Layout *layout, uint32_t square, uint32_t type) {
    layout->board[square] = (uint8_t)shogi_piece(SHOGI_BLACK, type);
    layout->board[shogi_seen_by(SHOGI_WHITE, square)] = (uint8_t)shogi_piece(SHOGI_WHITE, type);
}

Layout layout_opening(uint32_t handicap) {
    static const uint8_t back_rank[] = {SHOGI_LANCE, SHOGI_KNIGHT, SHOGI_SILVER, SHOGI_GOLD,
                                        SHOGI_KING};
    Layout layout = {.side = handicap == 0 ? SHOGI_BLACK : SHOGI_WHITE, .number = 1};
    for (uint32_t file = 0; file < 9; file++) {
        place_pair(&layout, 9 * file + 8, back_rank[file < 5 ? file : 8 - file]);
        place_pair(&layout, 9 * file + 6, SHOGI_PAWN);
    }
    place_pair(&layout, 9 * 1 + 7, SHOGI_ROOK);
    place_pair(&layout, 9 * 7 + 7, SHOGI_BISHOP);
    for (const char *at = handicaps[handicap].removed; *at; at += 2) {
        layout.board[9 * (at[0] - '1') + at[1] - '1'] = SHOGI_EMPTY;
    }
    return layout;
}

uint32_t layout_handicap(const ShogiPosition *position) {
    static const uint8_t empty_hands[2][SHOGI_HAND_TYPES];
    for (uint32_t handicap = 0; handicap < HANDICAP_COUNT; handicap++) {
        const Layout layout = layout_opening(handicap);
        if (layout.side == position->side &&
            memcmp(layout.board, position->board, sizeof layout.board) == 0 &&
            memcmp(empty_hands, position->hands, sizeof empty_hands) == 0) {
            return handicap;
        }
    }
    return HANDICAP_COUNT;
}

static uint64_t count_in_use(const Layout *layout, uint32_t type) {
    uint64_t count = (uint64_t)layout->hands[SHOGI_BLACK][type] + layout->hands[SHOGI_WHITE][type];
    for (uint32_t square = 0; square < SHOGI_SQUARES; square++) {
        count += shogi_hand_type(layout->board[square]) == type;
    }
    return count;
}

void layout_give_rest(Layout *layout, uint32_t side) {
    for (uint32_t type = SHOGI_PAWN; type < SHOGI_HAND_TYPES; type++) {
        const uint64_t used = count_in_use(layout, type);
        layout->hands[side][type] += used < in_a_set[type] ? in_a_set[type] - (uint32_t)used : 0;
    }
}

/* Two pawns on a file and pieces without a move pass, because composed problems have them. */
bool layout_start(const Shogi *shogi, const Layout *layout, State *state, YomiError *error) {
    static const char *const names[SHOGI_HAND_TYPES] = {"",        "pawns",   "lances", "knights",
                                                        "silvers", "bishops", "rooks",  "golds"};
    for (uint32_t type = SHOGI_PAWN; type < SHOGI_HAND_TYPES; type++) {
        if (count_in_use(layout, type) > in_a_set[type]) {
            return yomi_fail(error, "the position has more than %u %s", in_a_set[type],
                             names[type]);
        }
    }
    uint32_t kings[2] = {0, 0};
    for (uint32_t square = 0; square < SHOGI_SQUARES; square++) {
        kings[shogi_side(layout->board[square])] += shogi_type(layout->board[square]) == SHOGI_KING;
    }
    if (kings[0] > 1 || kings[1] > 1 || kings[0] + kings[1] == 0) {
        return yomi_fail(error, "the position needs a king, and at most one for each side");
    }
    state_begin(shogi, layout, state);
    const ShogiPosition *position = &state->position;
    if (shogi_attackers(&shogi->tables, position, layout->side, position->kings[layout->side ^ 1],
                        shogi_occupied(position))) {
        return yomi_fail(error, "the side that is not to move is in check");
    }
    return true;
}
