/* What the files of the Hex plugin share. */
#ifndef HEX_H
#define HEX_H

#include <yomi/ext/drawing.h>
#include <yomi/ext/planes.h>
#include <yomi/ext/playout.h>
#include <yomi/ext/records.h>
#include <yomi/util/text.h>
#include <yomi/yomi.h>

enum { BLACK = 0, WHITE = 1, MAX_SIZE = 19, MAX_CELLS = MAX_SIZE * MAX_SIZE };

/* A move is row * STRIDE + column, or SWAP. */
enum { STRIDE = 32, SWAP = MAX_SIZE * STRIDE };

/* Each player's stones are stored as that player sees the board, with the goal at the bottom: a
 * word for each row for Black, and for each column for White. So one routine serves both. */
struct YomiState {
    uint32_t stones[2][MAX_SIZE];
    uint32_t size;  /* a position's own, because a record may bring another size than the option */
    uint32_t count; /* of stones */
    uint32_t mover;
    uint32_t won; /* 1 if the last move joined its player's edges */
};

typedef struct Hex {
    YomiGame game;
    uint32_t size;
    bool swap;
    YomiPlanes planes;
} Hex;

static inline const Hex *hex_of(const YomiGame *game) {
    return (const Hex *)game;
}

/* The mirror image through the long diagonal, which exchanges the players' edges. */
static inline YomiMove transposed(YomiMove cell) {
    return cell % STRIDE * STRIDE + cell / STRIDE;
}

static inline bool has_stone(const YomiState *state, uint32_t player, YomiMove cell) {
    const YomiMove seen = player == BLACK ? cell : transposed(cell);
    return state->stones[player][seen / STRIDE] >> seen % STRIDE & 1;
}

static inline bool is_empty(const YomiState *state, YomiMove cell) {
    return !has_stone(state, BLACK, cell) && !has_stone(state, WHITE, cell);
}

static inline void put_stone(YomiState *state, uint32_t player, YomiMove cell) {
    const YomiMove seen = player == BLACK ? cell : transposed(cell);
    state->stones[player][seen / STRIDE] |= 1U << seen % STRIDE;
    state->count++;
}

static inline uint32_t move_code(uint32_t player, YomiMove move) {
    return 2 * move + player;
}

/* hex.c. hex_empty_cells needs room for one more than it returns. */
bool hex_connects(const YomiState *state, uint32_t player);
bool hex_may_swap(const YomiGame *game, const YomiState *state);
uint32_t hex_empty_cells(const YomiState *state, YomiMove *cells);

/* notation.c */
bool hex_read_cell(YomiSpan text, uint32_t size, YomiMove *cell);
void hex_format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                     char text[YOMI_MOVE_TEXT]);
bool hex_parse_move(const YomiGame *game, const YomiState *state, const char *text, YomiMove *move,
                    YomiError *error);
void hex_format_position(const YomiGame *game, const YomiState *state,
                         char text[YOMI_POSITION_TEXT]);
bool hex_parse_position(const YomiGame *game, const char *text, YomiState *state, YomiError *error);

/* Completes a position whose stones were put by hand, or refuses it. */
bool hex_settle(YomiState *state, YomiError *error);

/* extensions.c */
const YomiExtension *hex_extension(const YomiGame *game, const char *id);

/* Each in the file of its name. */
YomiPlanes hex_planes(uint32_t size);
extern const YomiPlayout hex_playout;
extern const YomiDrawing hex_drawing;

/* sgf.c */
extern const YomiRecords hex_records;

#endif
