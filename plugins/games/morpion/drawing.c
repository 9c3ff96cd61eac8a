/* The board in a terminal, and a game as SVG with its dots numbered. */
#include "morpion.h"

enum { PITCH = 32 }; /* between points in the picture */

/* Whether a line runs from the point to its next one. */
static bool has_segment(const Board *board, Point point, Direction direction) {
    return seen_from(board->starts[track_of(point, direction)], place_of(point, direction) - 3) &
           15;
}

static bool is_playable(const Board *board, Point point) {
    for (uint32_t i = 0; i < board->count; i++) {
        const Point dot = move_dot(board->moves[i]);
        if (wrap(point.x) == (uint32_t)dot.x && wrap(point.y) == (uint32_t)dot.y) {
            return true;
        }
    }
    return false;
}

static void draw_text_row(const Board *board, int32_t y, int32_t left, int32_t right, FILE *out) {
    fprintf(out, "%3d ", y);
    for (Point point = {left, y}; point.x <= right; point.x++) {
        fputc(board_has_dot(board, point) ? 'o' : is_playable(board, point) ? '+' : '.', out);
        fputs(point.x == right ? "\n    " : has_segment(board, point, ACROSS) ? "---" : "   ", out);
    }
    for (Point point = {left, y}; point.x < right; point.x++) {
        const bool falling = has_segment(board, point, FALLING);
        const bool rising = has_segment(board, (Point){point.x, y + 1}, RISING);
        fprintf(out, "%c %c ", has_segment(board, point, DOWN) ? '|' : ' ',
                " \\/X"[falling + 2 * rising]);
    }
    fputc('\n', out);
}

static void draw_text(const YomiGame *game, const YomiState *state, FILE *out) {
    const Board *board = board_of(state);
    const Bounds bounds = board_bounds(board);
    fputc(' ', out);
    for (int32_t x = bounds.first.x - 1; x <= bounds.last.x + 1; x++) {
        fprintf(out, "%4d", x);
    }
    fputc('\n', out);
    for (int32_t y = bounds.first.y - 1; y <= bounds.last.y + 1; y++) {
        draw_text_row(board, y, bounds.first.x - 1, bounds.last.x + 1, out);
    }
    fprintf(out, "%s, %u moves%s\n", rule_name(morpion_of(game)), board->length,
            board->count > 0 ? "; + marks where a dot may go" : "");
}

static void draw_grid(Bounds bounds, FILE *out) {
    const Point first = {PITCH * (bounds.first.x - 1), PITCH * (bounds.first.y - 1)};
    const Point size = {PITCH * (bounds.last.x + 1) - first.x,
                        PITCH * (bounds.last.y + 1) - first.y};
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"%d %d %d %d\" "
            "font-family=\"sans-serif\" font-size=\"10\" text-anchor=\"middle\">\n"
            "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n"
            "<path stroke=\"#e3e8ee\" d=\"",
            first.x, first.y, size.x, size.y, first.x, first.y, size.x, size.y);
    for (int32_t x = bounds.first.x; x <= bounds.last.x; x++) {
        fprintf(out, "M%d %dv%d", PITCH * x, first.y, size.y);
    }
    for (int32_t y = bounds.first.y; y <= bounds.last.y; y++) {
        fprintf(out, "M%d %dh%d", first.x, PITCH * y, size.x);
    }
    fputs("\"/>\n", out);
}

/* A line stops short of its end dots, so that two that touch can be told apart. */
static void draw_lines_from(const Board *board, Point point, FILE *out) {
    for (Direction direction = 0; direction < DIRECTIONS; direction++) {
        if (board->starts[track_of(point, direction)] >> place_of(point, direction) & 1) {
            const int32_t gap = direction <= DOWN ? 13 : 10;
            const Point from =
                point_along((Point){PITCH * point.x, PITCH * point.y}, direction, gap);
            const Point to = point_along(from, direction, 4 * PITCH - 2 * gap);
            fprintf(out, "<path d=\"M%d %dL%d %d\" stroke=\"#2a6fb0\" stroke-width=\"1.5\"/>\n",
                    from.x, from.y, to.x, to.y);
        }
    }
}

static void draw_svg(const YomiGame *game, const YomiState *start, const YomiMove *moves,
                     uint32_t count, FILE *out) {
    Board end = *board_of(start);
    for (uint32_t i = 0; i < count; i++) {
        board_play(&end, moves[i], morpion_of(game)->reach);
    }
    const Bounds bounds = board_bounds(&end);
    draw_grid(bounds, out);
    for (Point point = bounds.first; point.y <= bounds.last.y; point.y++) {
        for (point.x = bounds.first.x; point.x <= bounds.last.x; point.x++) {
            draw_lines_from(&end, point, out);
        }
    }
    for (Point point = bounds.first; point.y <= bounds.last.y; point.y++) {
        for (point.x = bounds.first.x; point.x <= bounds.last.x; point.x++) {
            if (board_has_dot(board_of(start), point)) {
                fprintf(out, "<circle cx=\"%d\" cy=\"%d\" r=\"6\" fill=\"#222\"/>\n",
                        PITCH * point.x, PITCH * point.y);
            }
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        const Point dot = bounds_locate(bounds, moves[i]);
        fprintf(out,
                "<circle cx=\"%d\" cy=\"%d\" r=\"10\" fill=\"#fff\" stroke=\"#222\"/>"
                "<text x=\"%d\" y=\"%d\" dy=\"3.5\" fill=\"#222\">%u</text>\n",
                PITCH * dot.x, PITCH * dot.y, PITCH * dot.x, PITCH * dot.y,
                board_of(start)->length + i + 1);
    }
    fputs("</svg>\n", out);
}

const YomiDrawing morpion_drawing = {{sizeof(YomiDrawing)}, draw_text, draw_svg};
