/* A game. It is deterministic, with perfect information and one or two players, unless it offers
 * ext/chance.h, ext/draft/hidden.h or ext/seats.h.
 *
 * A plugin fills a YomiGame, usually as the first member of a struct that also holds its options.
 * A game never changes after creation, so any thread may call any function at any time; a state
 * belongs to one thread while it is being written. */
#ifndef YOMI_GAME_H
#define YOMI_GAME_H

#include <yomi/base.h>

YOMI_BEGIN_DECLS

/* Buffer sizes, the terminating zero included. */
#define YOMI_MOVE_TEXT 32
#define YOMI_POSITION_TEXT 4096

typedef enum YomiGameFlag {
    /* Two players, and every move hands the turn over. Searchers may then skip `player`. */
    YOMI_GAME_ALTERNATES = 1,
    /* Final scores are margins on the evaluators' scale (discs, points). Without this flag a
     * two-player game scores only -max_score, 0 and max_score. */
    YOMI_GAME_MARGINS = 2,
    /* One player, and a later move of a line that is legal now may be played first: the rest of
     * the line stays legal and reaches the same score. */
    YOMI_GAME_COMMUTES = 4
} YomiGameFlag;

typedef struct YomiGame YomiGame;
struct YomiGame {
    uint32_t size;       /* sizeof(YomiGame) */
    uint32_t players;    /* 1 or 2; more with ext/seats.h */
    uint32_t state_size; /* bytes */
    uint32_t max_moves;  /* no position has more legal moves */
    uint32_t max_length; /* no game lasts more moves, from any position */
    uint32_t flags;      /* YomiGameFlag bits */
    const char *unit;    /* of values, such as "discs" */
    YomiValue max_score; /* no final score is further from 0 */
    YomiValue win_scale; /* a value v wins with probability 1 / (1 + exp(-v / win_scale)) */

    /* Frees the game, after everything that uses it. NULL if there is nothing to free. */
    void (*destroy)(const YomiGame *game);

    /* The extension with this id, or NULL. May itself be NULL. */
    const YomiExtension *(*extension)(const YomiGame *game, const char *id);

    /* Writes the opening position. */
    void (*start)(const YomiGame *game, YomiState *state);

    /* The side to move, from 0. A finished game has one too, and `score` is that side's result. */
    uint32_t (*player)(const YomiGame *game, const YomiState *state);

    /* Writes the legal moves to `moves`, which has room for max_moves, and returns their number:
     * 0 exactly when the game is over. A pass is a move. Equal states give the same order. */
    uint32_t (*legal_moves)(const YomiGame *game, const YomiState *state, YomiMove *moves);

    /* Writes to `to` the state after a legal move. `to` may be `from`. */
    void (*play)(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to);

    /* Whether no move is left. Searchers ask at every leaf, so it should be quick when the game
     * goes on. */
    bool (*is_over)(const YomiGame *game, const YomiState *state);

    /* The result of a finished game for the side to move. With two players, above 0 is a win and
     * 0 a draw. A one-player game also answers before the end, with the score so far. */
    YomiValue (*score)(const YomiGame *game, const YomiState *state);

    /* 64 well-mixed bits of the position and the side to move, equal in every run. */
    uint64_t (*hash)(const YomiGame *game, const YomiState *state);

    /* Writes a legal move as one word without spaces, braces or square brackets. */
    void (*format_move)(const YomiGame *game, const YomiState *state, YomiMove move,
                        char text[YOMI_MOVE_TEXT]);

    /* Reads a move and checks that it is legal. If this is NULL, yomi_parse_move compares the
     * text with each legal move's. */
    bool (*parse_move)(const YomiGame *game, const YomiState *state, const char *text,
                       YomiMove *move, YomiError *error);

    /* Writes the position on one line without square brackets. It may leave out history, such as
     * the earlier positions that a rule on repetition needs. */
    void (*format_position)(const YomiGame *game, const YomiState *state,
                            char text[YOMI_POSITION_TEXT]);

    /* Reads what format_position writes, and refuses what the other functions cannot handle. */
    bool (*parse_position)(const YomiGame *game, const char *text, YomiState *state,
                           YomiError *error);
};

YOMI_END_DECLS
#endif
