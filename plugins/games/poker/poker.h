/* What the files of poker share: the state, the rules' numbers, and who sees which card. */
#ifndef POKER_H
#define POKER_H

#include <yomi/ext/drawing.h>
#include <yomi/ext/planes.h>
#include <yomi/util/chance.h>
#include <yomi/yomi.h>

/* A check is a call of nothing, and a bet is a round's first raise. Nature's moves are cards:
 * FIRST_CARD + rank * suits + suit. */
enum { FOLD, CALL, RAISE, ACTIONS, FIRST_CARD = ACTIONS };

/* A card for each seat, the board, and two rounds of at most 3 * seats - 2 actions. */
enum { MAX_LENGTH = 7 * YOMI_MAX_SEATS - 3, MAX_CARDS = 2 * (YOMI_MAX_SEATS + 1) };

/* The viewer of records and reports, who sees every card. */
#define ALL_SEEING UINT32_MAX

/* The betting never depends on the cards, so `moves` and `board` alone hold them. */
struct YomiState {
    uint8_t moves[MAX_LENGTH]; /* the whole hand so far; moves[seat] is that seat's card */
    uint8_t length;
    uint8_t board; /* the public card, or 0 before it is dealt */
    uint8_t mover;
    uint8_t waiting; /* players still to act in this round; 0 when a card or the end is due */
    uint8_t raises;  /* in this round */
    uint8_t highest; /* the stake to match */
    uint8_t folded;  /* a bit for each seat */
    uint8_t stakes[YOMI_MAX_SEATS];
};

typedef struct Variant {
    uint8_t suits;
    uint8_t max_raises; /* in a round */
    bool has_board;     /* and with it a second round */
    uint8_t bets[2];    /* by round */
} Variant;

typedef struct Poker {
    YomiGame game;
    YomiPlanes planes;
    Variant variant;
    uint32_t cards;
} Poker;

static inline const Poker *poker_of(const YomiGame *game) {
    return (const Poker *)game;
}

static inline uint32_t card_rank(const YomiGame *game, YomiMove card) {
    return (card - FIRST_CARD) / poker_of(game)->variant.suits;
}

static inline uint32_t card_suit(const YomiGame *game, YomiMove card) {
    return (card - FIRST_CARD) % poker_of(game)->variant.suits;
}

/* The deck has one rank more than there are players, and kings are the highest. */
static inline char card_letter(const YomiGame *game, YomiMove card) {
    return "56789TJQK"[YOMI_MAX_SEATS - game->players + card_rank(game, card)];
}

static inline bool has_folded(const YomiState *state, uint32_t seat) {
    return (state->folded >> seat & 1) != 0;
}

static inline uint32_t players_in(const YomiGame *game, const YomiState *state) {
    return game->players - (uint32_t)__builtin_popcount(state->folded);
}

/* A showdown opens the cards of those who are still in. */
static inline bool sees_card(const YomiGame *game, const YomiState *state, uint32_t viewer,
                             uint32_t seat) {
    return viewer == seat || viewer == ALL_SEEING ||
           (game->is_over(game, state) && players_in(game, state) > 1 && !has_folded(state, seat));
}

YomiValue poker_seat_score(const YomiGame *game, const YomiState *state, uint32_t seat);

/* Writes the hand's moves as words, with "?" for each card that `viewer` has not seen. */
void poker_format_moves(const YomiGame *game, const YomiState *state, uint32_t viewer, char *text);

YomiPlanes poker_planes(const YomiGame *game);
void poker_view_text(const YomiGame *game, const YomiState *state, uint32_t viewer, FILE *out);
void poker_view_svg(const YomiGame *game, const YomiState *state, uint32_t viewer, FILE *out);
extern const YomiHidden poker_hidden;
extern const YomiDrawing poker_drawing;

#endif
