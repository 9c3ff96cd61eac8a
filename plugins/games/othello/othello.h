/* What the files of the Othello plugin share. */
#ifndef OTHELLO_H
#define OTHELLO_H

#include <yomi/ext/drawing.h>
#include <yomi/ext/fields.h>
#include <yomi/ext/planes.h>
#include <yomi/ext/playout.h>
#include <yomi/ext/records.h>
#include <yomi/ext/symmetries.h>
#include <yomi/views/othello_bits.h>
#include <yomi/yomi.h>

typedef YomiOthelloState Board;

typedef enum Colour { BLACK = 0, WHITE = 1 } Colour;

static inline uint64_t square_bit(uint32_t square) {
    return UINT64_C(1) << square;
}

static inline uint64_t board_discs(const Board *board, Colour colour) {
    return board->player == colour ? board->mover : board->opponent;
}

static inline uint32_t move_code(uint32_t player, YomiMove move) {
    return 2 * move + player;
}

/* rules.c: the functions that depend on the processor. */
typedef struct Rules {
    uint32_t (*legal_moves)(const YomiGame *game, const YomiState *state, YomiMove *moves);
    void (*play)(const YomiGame *game, const YomiState *from, YomiMove move, YomiState *to);
    YomiPlayout playout;
} Rules;

const Rules *othello_rules(void);
void othello_start(const YomiGame *game, YomiState *state);
bool othello_is_over(const YomiGame *game, const YomiState *state);

/* notation.c */
bool othello_read_square(const char *text, YomiMove *square);
void othello_format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                         char text[YOMI_MOVE_TEXT]);
bool othello_parse_move(const YomiGame *game, const YomiState *state, const char *text,
                        YomiMove *move, YomiError *error);
void othello_format_position(const YomiGame *game, const YomiState *state,
                             char text[YOMI_POSITION_TEXT]);
bool othello_parse_position(const YomiGame *game, const char *text, YomiState *state,
                            YomiError *error);

/* Extensions, each in the file of its name. */
extern const YomiDrawing othello_drawing;
extern const YomiFields othello_fields;
extern const YomiPlanes othello_planes;
extern const YomiRecords othello_records;
extern const YomiSymmetries othello_symmetries;

#endif
