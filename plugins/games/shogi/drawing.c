/* Boards as text and as SVG. */
#include "japanese.h"

/* The picture has White's hand on the left and Black's on the right. */
enum {
    CELL = 40,
    LEFT = 68,
    TOP = 26,
    WIDTH = 2 * LEFT + 9 * CELL + 14,
    HEIGHT = TOP + 9 * CELL + 10
};

static void draw_text(const YomiGame *game, const YomiState *state, FILE *out) {
    (void)game;
    diagram_write(shogi_position(state), true, out);
}

static uint32_t x_of(uint32_t square) {
    return LEFT + (8 - square / 9) * CELL;
}

static uint32_t y_of(uint32_t square) {
    return TOP + square % 9 * CELL;
}

static void draw_piece(uint32_t piece, uint32_t x, uint32_t y, FILE *out) {
    fprintf(
        out,
        "<g transform=\"translate(%u %u)%s\"><path d=\"M0-18l12 5 4 30h-32l4-30z\" "
        "fill=\"#fbeecb\" stroke=\"#6b4f23\"/><text y=\"10\" font-size=\"21\"%s>%s</text></g>\n",
        x + CELL / 2, y + CELL / 2, shogi_side(piece) == SHOGI_WHITE ? " rotate(180)" : "",
        shogi_type(piece) > SHOGI_KING ? " fill=\"#b3170f\"" : "", kanji_pieces[shogi_type(piece)]);
}

static void highlight(uint32_t square, const char *colour, FILE *out) {
    fprintf(out, "<rect x=\"%u\" y=\"%u\" width=\"%d\" height=\"%d\" fill=\"%s\"/>\n", x_of(square),
            y_of(square), CELL, CELL, colour);
}

static void draw_grid(FILE *out) {
    fputs("<path stroke=\"#3d2c10\" stroke-linecap=\"square\" d=\"", out);
    for (uint32_t i = 0; i <= 9; i++) {
        fprintf(out, "M%d %uh%dM%u %dv%d", LEFT, TOP + i * CELL, 9 * CELL, LEFT + i * CELL, TOP,
                9 * CELL);
    }
    fputs("\"/>\n<g font-size=\"13\">", out);
    for (uint32_t i = 0; i < 9; i++) {
        fprintf(out, "<text x=\"%u\" y=\"%d\">%u</text><text x=\"%d\" y=\"%u\">%s</text>",
                x_of(9 * i) + CELL / 2, TOP - 7, i + 1, LEFT + 9 * CELL + 11,
                y_of(i) + CELL / 2 + 5, kanji_numbers[i + 1]);
    }
    for (uint32_t star = 0; star < 4; star++) {
        fprintf(out, "<circle cx=\"%u\" cy=\"%u\" r=\"2.5\"/>", LEFT + (3 + star % 2 * 3) * CELL,
                TOP + (3 + star / 2 * 3) * CELL);
    }
    fputs("</g>\n", out);
}

/* A hand grows from its owner's edge, past a mark that is underlined for the side to move. */
static void draw_hand(const ShogiPosition *position, uint32_t side, FILE *out) {
    const uint32_t x = side == SHOGI_BLACK ? LEFT + 9 * CELL + 22 : 6;
    uint32_t y = y_of(side == SHOGI_BLACK ? 8 : 0);
    fprintf(out, "<path d=\"M%u %ul8 4 3 18h-22l3-18z%s\" fill=\"%s\" stroke=\"#000\"/>\n",
            x + CELL / 2, y + 6, side == position->side ? "m-11 27h22v2h-22z" : "",
            side == SHOGI_BLACK ? "#000" : "#fff");
    for (uint32_t i = 0; i < YOMI_COUNT(hand_order); i++) {
        const uint32_t count = position->hands[side][hand_order[i]];
        if (count > 0) {
            y = side == SHOGI_BLACK ? y - CELL : y + CELL;
            draw_piece(shogi_piece(side, hand_order[i]), x, y, out);
        }
        if (count > 1) {
            fprintf(out, "<text x=\"%u\" y=\"%u\" font-size=\"14\">%u</text>\n", x + CELL + 7,
                    y + CELL - 6, count);
        }
    }
}

static void draw_position(const ShogiPosition *position, FILE *out) {
    const YomiMove last = position->last_move;
    if (last < SHOGI_WIN) {
        highlight(shogi_to(last), "#e0913a", out);
    }
    if (last < SHOGI_WIN && !shogi_is_drop(last)) {
        highlight(shogi_from(last), "#e6b25c", out);
    }
    draw_grid(out);
    for (uint32_t square = 0; square < SHOGI_SQUARES; square++) {
        if (position->board[square]) {
            draw_piece(position->board[square], x_of(square), y_of(square), out);
        }
    }
    draw_hand(position, SHOGI_BLACK, out);
    draw_hand(position, SHOGI_WHITE, out);
}

static void draw_svg(const YomiGame *game, const YomiState *start, const YomiMove *moves,
                     uint32_t count, FILE *out) {
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" lang=\"ja\" "
            "font-family=\"serif\" text-anchor=\"middle\">\n"
            "<rect width=\"%d\" height=\"%d\" fill=\"#ecca82\"/>\n",
            WIDTH, HEIGHT, WIDTH, HEIGHT);
    YomiState *state = yomi_states_new(game, 1);
    if (state) {
        yomi_state_copy(game, start, state);
        for (uint32_t i = 0; i < count; i++) {
            state_play(game, state, moves[i], state);
        }
        draw_position(shogi_position(state), out);
    }
    free(state);
    fputs("</svg>\n", out);
}

const YomiDrawing shogi_drawing = {{sizeof(YomiDrawing)}, draw_text, draw_svg};
