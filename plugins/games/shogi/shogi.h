/* The game's instance and state, and what its files offer one another. */
#ifndef SHOGI_H
#define SHOGI_H

#include <yomi/ext/drawing.h>
#include <yomi/ext/fields.h>
#include <yomi/ext/planes.h>
#include <yomi/ext/shortcuts.h>
#include <yomi/ext/tactics.h>
#include <yomi/util/text.h>
#include <yomi/views/shogi.h>
#include <yomi/yomi.h>

/* With both kings no position has more than 593 moves. The rest is for a missing king, the
 * declaration, and drops being written eight at a time. */
enum { MAX_MOVES = 640, MAX_SCORE = 30000, MAX_IN_HAND = 18, MAX_MOVE_NUMBER = 1000000 };

/* The order in which every notation lists a hand. */
static const uint8_t hand_order[] = {SHOGI_ROOK,   SHOGI_BISHOP, SHOGI_GOLD, SHOGI_SILVER,
                                     SHOGI_KNIGHT, SHOGI_LANCE,  SHOGI_PAWN};

typedef enum Encoding { ENCODING_AUTO, ENCODING_UTF8, ENCODING_SHIFT_JIS } Encoding;

typedef struct Shogi {
    YomiGame game;
    YomiShogiView view;
    uint32_t handicap;
    Encoding encoding; /* of the records written */
    ShogiTables tables;
    ShogiBitboard alive[SHOGI_PIECES]; /* where a piece would still have a move */
    /* By a king's square, a side and a type: from where it reaches a square next to the king. */
    ShogiBitboard besiegers[SHOGI_SQUARES + 1][2][SHOGI_KING + 1];
    uint64_t board_keys[SHOGI_PIECES][SHOGI_SQUARES];
    uint64_t hand_keys[2][SHOGI_HAND_TYPES][MAX_IN_HAND]; /* of the first piece, the second... */
    uint8_t tension[SHOGI_PIECES][SHOGI_SQUARES];
} Shogi;

/* How the game ended, unless for want of a move. */
typedef enum Verdict {
    VERDICT_NONE,
    VERDICT_DECLARED,
    VERDICT_REPEATED,
    VERDICT_CHECKED_FOREVER,  /* the side to move was, so it wins */
    VERDICT_CHECKING_FOREVER, /* the side to move was, so it loses */
    VERDICT_CAPPED
} Verdict;

enum { MANY_CHECKERS = SHOGI_NOWHERE + 1, FILTER_SIZE = 1024 };

/* A position of the game so far, and how it arose. */
typedef struct Step {
    uint64_t hash;
    YomiMove move;
    uint8_t captured;
    uint8_t checker; /* a square, SHOGI_NOWHERE or MANY_CHECKERS */
    uint8_t repeats; /* earlier occurrences */
} Step;

typedef struct State {
    ShogiPosition position;
    uint64_t hands_hash;   /* their part of the hash */
    uint32_t ply;          /* moves played since steps[0] */
    uint32_t first_number; /* the move number there */
    Verdict verdict;
    uint8_t filter[FILTER_SIZE]; /* counts the steps by hash, so that few moves search them */
    Step steps[];                /* ply + 1 of max_length + 1 are in use */
} State;

static inline const Shogi *shogi_of(const YomiGame *game) {
    return (const Shogi *)game;
}

static inline const State *state_of(const YomiState *state) {
    return (const State *)state;
}

/* The squares next to the other king that `side` attacks. That king shields none of them. */
SHOGI_INLINE ShogiBitboard besieged(const Shogi *shogi, const ShogiPosition *position,
                                    uint32_t side) {
    const ShogiTables *tables = &shogi->tables;
    const uint32_t king = position->kings[side ^ 1];
    const ShogiBitboard occupied = shogi_occupied(position) ^ tables->bit[king];
    ShogiBitboard pieces = 0;
#pragma GCC unroll 8
    for (uint32_t type = SHOGI_PAWN; type <= SHOGI_KING; type++) {
        pieces |= position->movers[type] & shogi->besiegers[king][side][type];
    }
    ShogiBitboard attacked = 0;
    for (pieces &= position->sides[side]; pieces; pieces &= pieces - 1) {
        const uint32_t from = shogi_first(pieces);
        attacked |= shogi_attacks(tables, position->board[from], from, occupied);
    }
    return attacked & tables->reach[SHOGI_KING][king];
}

/* A position as a file or a text describes it, not yet checked. */
typedef struct Layout {
    uint8_t board[SHOGI_SQUARES];
    uint32_t hands[2][SHOGI_HAND_TYPES];
    uint32_t side;
    uint32_t number; /* of the next move */
} Layout;

typedef struct Handicap {
    const char *japanese;
    const char *removed; /* White's squares, each as a file and a rank digit */
} Handicap;

/* In the order of HANDICAP_CHOICES. */
enum { HANDICAP_COUNT = 16 };
#define HANDICAP_CHOICES                                                                           \
    "none|lance|right-lance|bishop|rook|rook-lance|2-piece|3-piece|4-piece|5-piece|left-5-piece|"  \
    "6-piece|left-7-piece|right-7-piece|8-piece|10-piece"
extern const Handicap handicaps[HANDICAP_COUNT];

/* tables.c */
void tables_fill(Shogi *shogi);

/* layout.c */
Layout layout_opening(uint32_t handicap);
void layout_give_rest(Layout *layout, uint32_t side); /* the pieces of the set not in use */
bool layout_start(const Shogi *shogi, const Layout *layout, State *state, YomiError *error);
uint32_t layout_handicap(const ShogiPosition *position); /* HANDICAP_COUNT if it is none */

/* play.c */
void state_begin(const Shogi *shogi, const Layout *layout, State *state);
void state_play(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to);
void state_pass(const YomiGame *game, const YomiState *from, YomiState *to);
void state_undo(const YomiGame *game, YomiState *undone, YomiMove move);

/* generate.c */
uint32_t generate_legal(const YomiGame *game, const YomiState *state, YomiMove *moves);
uint32_t generate_tactical(const YomiGame *game, const YomiState *state, YomiMove *moves);
uint32_t generate_checks(const YomiGame *game, const YomiState *state, YomiMove *moves);
bool generate_any(const Shogi *shogi, const State *state); /* whatever the verdict */

/* rules.c */
bool rules_may_declare(const Shogi *shogi, const ShogiPosition *position);
bool rules_pawn_drop_mates(const Shogi *shogi, const ShogiPosition *position, uint32_t to);
bool rules_is_over(const YomiGame *game, const YomiState *state);
YomiValue rules_score(const YomiGame *game, const YomiState *state);

/* Why a move cannot be made at all, why one that can is a foul, and either or the end of the
 * game. NULL if there is no such reason. */
const char *rules_impossibility(const Shogi *shogi, const ShogiPosition *position, YomiMove move);
const char *rules_foul(const Shogi *shogi, const ShogiPosition *position, YomiMove move);
const char *rules_objection(const Shogi *shogi, const State *state, YomiMove move);

/* shortcuts.c */
extern const YomiShortcuts shogi_shortcuts;

/* tactics.c */
extern const YomiTactics shogi_tactics;
bool tactics_gives_check(const YomiGame *game, const YomiState *state, YomiMove move);

/* sfen.c */
void sfen_format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                      char text[YOMI_MOVE_TEXT]);
bool sfen_parse_move(const YomiGame *game, const YomiState *state, const char *text, YomiMove *move,
                     YomiError *error);
void sfen_format(const YomiGame *game, const YomiState *state, char text[YOMI_POSITION_TEXT]);
bool sfen_parse(const YomiGame *game, const char *text, YomiState *state, YomiError *error);
bool sfen_read_move(const Shogi *shogi, const State *state, YomiSpan word, YomiMove *move,
                    YomiError *error);

/* Takes a position, and the word "moves" if it follows, from the front of `rest`. */
bool sfen_read_start(const Shogi *shogi, YomiSpan *rest, State *state, YomiError *error);

/* fields.c, planes.c and drawing.c */
extern const YomiFields shogi_fields;
extern const YomiPlanes shogi_planes;
extern const YomiDrawing shogi_drawing;

#endif
