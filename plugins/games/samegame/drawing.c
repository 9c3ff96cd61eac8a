/* The board in a terminal and as SVG. */
#include "samegame.h"

enum { TILE = 24 }; /* a tile's side in the picture */

static void draw_text(const YomiGame *game, const YomiState *state, FILE *out) {
    const SameGame *same = (const SameGame *)game;
    const Board *board = (const Board *)state;
    for (uint32_t row = same->height; row-- > 0;) {
        fprintf(out, "%2u ", row + 1);
        for (uint32_t column = 0; column < same->width; column++) {
            fprintf(out, " %c", ".123456789"[board->cells[cell_at(column, row)]]);
        }
        fputc('\n', out);
    }
    fputs("   ", out);
    for (uint32_t column = 0; column < same->width; column++) {
        fprintf(out, " %c", (char)('a' + column));
    }
    fprintf(out, "\n%u points\n", board->score);
}

static void draw_svg(const YomiGame *game, const YomiState *start, const YomiMove *moves,
                     uint32_t count, FILE *out) {
    static const char *const fills[MAX_COLOURS] = {"#e69f00", "#56b4e9", "#009e73",
                                                   "#f0e442", "#0072b2", "#d55e00",
                                                   "#cc79a7", "#999999", "#332288"};
    const SameGame *same = (const SameGame *)game;
    _Alignas(YOMI_STATE_ALIGN) Board board = *(const Board *)start;
    for (uint32_t i = 0; i < count; i++) {
        game->play(game, (YomiState *)&board, moves[i], (YomiState *)&board);
    }
    const uint32_t width = same->width * TILE;
    const uint32_t height = same->height * TILE;
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %u %u\">\n"
            "<rect width=\"%u\" height=\"%u\" fill=\"#f4f4f4\"/>\n"
            "<text x=\"4\" y=\"%u\" font-family=\"sans-serif\" font-size=\"14\">%u</text>\n",
            width, height + TILE, width, height + TILE, height + TILE - 7, board.score);
    for (uint32_t column = 0; column < same->width; column++) {
        for (uint32_t row = 0; board.cells[cell_at(column, row)]; row++) {
            fprintf(out,
                    "<rect x=\"%u\" y=\"%u\" width=\"%d\" height=\"%d\" rx=\"3\" fill=\"%s\"/>\n",
                    column * TILE + 1, height - (row + 1) * TILE + 1, TILE - 2, TILE - 2,
                    fills[board.cells[cell_at(column, row)] - 1]);
        }
    }
    fputs("</svg>\n", out);
}

const YomiDrawing samegame_drawing = {{sizeof(YomiDrawing)}, draw_text, draw_svg};
