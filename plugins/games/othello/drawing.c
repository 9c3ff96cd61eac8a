/* Boards as text and as SVG. */
#include "othello.h"

enum { CELL = 40, MARGIN = 24, SIDE = 8 * CELL, CAPTION = 30 };

#define BLACK_PAINT "#161616"
#define WHITE_PAINT "#f7f7f2"

static const char *status(const YomiGame *game, const YomiState *state) {
    const Board *board = yomi_othello_state(state);
    if (game->is_over(game, state)) {
        return "game over";
    }
    if (yomi_othello_moves(board->mover, board->opponent) == 0) {
        return board->player == BLACK ? "Black must pass" : "White must pass";
    }
    return board->player == BLACK ? "Black to move" : "White to move";
}

static void draw_text(const YomiGame *game, const YomiState *state, FILE *out) {
    const Board *board = yomi_othello_state(state);
    const uint64_t black = board_discs(board, BLACK);
    const uint64_t white = board_discs(board, WHITE);
    const uint64_t legal = yomi_othello_moves(board->mover, board->opponent);
    fputs("  a b c d e f g h\n", out);
    for (uint32_t row = 0; row < 8; row++) {
        fprintf(out, "%u", row + 1);
        for (uint32_t file = 0; file < 8; file++) {
            const uint64_t bit = square_bit(8 * row + file);
            fputs(black & bit ? " X" : white & bit ? " O" : legal & bit ? " +" : " .", out);
        }
        fputc('\n', out);
    }
    fprintf(out, "Black (X) %u, White (O) %u, %s\n", yomi_othello_count(black),
            yomi_othello_count(white), status(game, state));
}

static void draw_grid(FILE *out) {
    fprintf(out, "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n");
    fprintf(out, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"#2e8b57\"/>\n", MARGIN,
            MARGIN, SIDE, SIDE);
    fputs("<path stroke=\"#14432a\" stroke-linecap=\"square\" d=\"", out);
    for (int32_t at = MARGIN; at <= MARGIN + SIDE; at += CELL) {
        fprintf(out, "M%d %dh%dM%d %dv%d", MARGIN, at, SIDE, at, MARGIN, SIDE);
    }
    fputs("\"/>\n", out);
    for (int32_t i = 0; i < 8; i++) {
        const int32_t centre = MARGIN + i * CELL + CELL / 2;
        fprintf(out, "<text x=\"%d\" y=\"%d\">%c</text><text x=\"%d\" y=\"%d\">%d</text>", centre,
                MARGIN - 7, 'a' + i, MARGIN / 2, centre + 5, i + 1);
    }
    fputc('\n', out);
}

static void draw_circles(FILE *out, uint64_t squares, uint32_t radius, const char *paint) {
    for (; squares != 0; squares &= squares - 1) {
        const uint32_t square = yomi_othello_first(squares);
        fprintf(out, "<circle cx=\"%u\" cy=\"%u\" r=\"%u\" fill=\"%s\"/>\n",
                MARGIN + square % 8 * CELL + CELL / 2, MARGIN + square / 8 * CELL + CELL / 2,
                radius, paint);
    }
}

static void draw_svg(const YomiGame *game, const YomiState *start, const YomiMove *moves,
                     uint32_t count, FILE *out) {
    _Alignas(YOMI_STATE_ALIGN) Board board = *yomi_othello_state(start);
    YomiState *state = (YomiState *)&board;
    uint64_t last = 0;
    for (uint32_t i = 0; i < count; i++) {
        game->play(game, state, moves[i], state);
        last = moves[i] == YOMI_OTHELLO_PASS ? last : square_bit(moves[i]);
    }
    const uint64_t black = board_discs(&board, BLACK);
    const uint64_t white = board_discs(&board, WHITE);
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" "
            "font-family=\"sans-serif\" font-size=\"14\" text-anchor=\"middle\">\n",
            SIDE + 2 * MARGIN, MARGIN + SIDE + CAPTION);
    draw_grid(out);
    draw_circles(out, black, CELL / 2 - 3, BLACK_PAINT);
    draw_circles(out, white, CELL / 2 - 3, WHITE_PAINT);
    draw_circles(out, last, 4, "#e03c31");
    fprintf(out, "<text x=\"%d\" y=\"%d\">Black %u, White %u, %s</text>\n</svg>\n",
            MARGIN + SIDE / 2, MARGIN + SIDE + 20, yomi_othello_count(black),
            yomi_othello_count(white), status(game, state));
}

const YomiDrawing othello_drawing = {{sizeof(YomiDrawing)}, draw_text, draw_svg};
