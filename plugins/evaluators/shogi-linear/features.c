/* Lists a position's terms one by one, for trainers. It defines what sums.c computes faster. */
#include "activity.h"

typedef struct List {
    YomiFeature *next;
    float sign;  /* of the side to move */
    float phase; /* from -1 to 1 */
} List;

static inline void add(List *list, uint32_t term, int32_t for_black) {
    const float amount = list->sign * (float)for_black;
    if (for_black != 0) {
        *list->next++ = (YomiFeature){2 * term, amount};
        *list->next++ = (YomiFeature){2 * term + 1, amount * list->phase};
    }
}

/* Each pair once: with the pieces on higher squares. */
static void add_pairs(List *list, const ShogiPosition *position, uint32_t square) {
    const int32_t file = (int32_t)square / 9;
    const int32_t rank = (int32_t)square % 9;
    const int32_t lowest = rank > PAIR_RANKS ? rank - PAIR_RANKS : 0;
    for (int32_t f = file; f <= file + PAIR_FILES && f < 9; f++) {
        for (int32_t r = f == file ? rank + 1 : lowest; r <= rank + PAIR_RANKS && r < 9; r++) {
            const uint32_t other = position->board[9 * f + r];
            if (other) {
                const SignedTerm pair =
                    pair_term(position->board[square], other, f - file, r - rank);
                add(list, pair.term, pair.sign);
            }
        }
    }
}

static void add_placed(List *list, const ShogiPosition *position, uint32_t square) {
    const uint32_t piece = position->board[square];
    add(list, square_term(piece, square), sign_of(shogi_side(piece)));
    for (uint32_t side = 0; side < 2; side++) {
        if (position->kings[side] != SHOGI_NOWHERE && position->kings[side] != square) {
            const uint32_t king = shogi_seen_by(side, position->kings[side]);
            const uint32_t seen = shogi_seen_by(side, square);
            add(list, king_offset_term(king, kind_of(side, piece), seen), sign_of(side));
            add(list, king_piece_term(king, kind_of(side, piece), seen), sign_of(side));
        }
    }
    add_pairs(list, position, square);
}

static void add_held(List *list, const ShogiPosition *position, uint32_t piece, uint32_t nth) {
    add(list, hand_term(shogi_type(piece), nth), sign_of(shogi_side(piece)));
    for (uint32_t side = 0; side < 2; side++) {
        if (position->kings[side] != SHOGI_NOWHERE) {
            const uint32_t king = shogi_seen_by(side, position->kings[side]);
            add(list, king_hand_term(king, kind_of(side, piece), nth), sign_of(side));
        }
    }
}

uint32_t features_list(YomiEvaluator *evaluator, const YomiState *state, YomiFeature *features) {
    const ShogiPosition *position = shogi_position(state);
    List list = {features, (float)sign_of(position->side),
                 (float)(2 * shogi_progress(position) - SHOGI_MAX_PROGRESS) / SHOGI_MAX_PROGRESS};
    int32_t surplus[SHOGI_TYPES] = {0}; /* Black's */
    for (ShogiBitboard rest = shogi_occupied(position); rest; rest &= rest - 1) {
        const uint32_t piece = position->board[shogi_first(rest)];
        surplus[shogi_type(piece)] += sign_of(shogi_side(piece));
        add_placed(&list, position, shogi_first(rest));
    }
    uint32_t terms[2][MAX_ACTIVITY];
    Tally tallies[2] = {{.list = terms[SHOGI_BLACK]}, {.list = terms[SHOGI_WHITE]}};
    find_activity((Linear *)evaluator, position, zone_terms, &tallies[SHOGI_BLACK],
                  &tallies[SHOGI_WHITE]);
    for (uint32_t side = 0; side < 2; side++) {
        for (uint32_t type = SHOGI_PAWN; type < SHOGI_HAND_TYPES; type++) {
            surplus[type] += sign_of(side) * position->hands[side][type];
            for (uint32_t nth = 0; nth < position->hands[side][type]; nth++) {
                add_held(&list, position, shogi_piece(side, type), nth);
            }
        }
        for (const uint32_t *term = terms[side]; term < tallies[side].list; term++) {
            add(&list, *term, sign_of(side));
        }
    }
    for (uint32_t type = SHOGI_PAWN; type <= SHOGI_DRAGON; type++) {
        add(&list, TERM(material[type]), surplus[type]);
    }
    return (uint32_t)(list.next - features);
}
