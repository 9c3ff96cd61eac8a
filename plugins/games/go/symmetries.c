/* The eight turns and reflections of the board. An image keeps no superko history. */
#include "go.h"

static YomiGoPoint image(uint32_t symmetry, uint32_t size, YomiGoPoint point) {
    if (point == YOMI_GO_PASS) {
        return point;
    }
    const uint32_t x = symmetry & 1 ? size - 1 - yomi_go_column(point) : yomi_go_column(point);
    const uint32_t y = symmetry & 2 ? size - 1 - yomi_go_row(point) : yomi_go_row(point);
    return symmetry & 4 ? yomi_go_point(y, x) : yomi_go_point(x, y);
}

static YomiMove transform_move(const YomiGame *game, uint32_t symmetry, YomiMove move) {
    (void)game;
    const uint32_t size = move >> 16;
    return yomi_go_move(size, image(symmetry, size, yomi_go_move_point(move)));
}

static void transform_state(const YomiGame *game, uint32_t symmetry, const YomiState *from,
                            YomiState *to) {
    if (symmetry == 0) {
        memmove(to, from, game->state_size);
        return;
    }
    const YomiGoPosition old = *yomi_go_position(from);
    YomiGoPosition *position = go_position(to);
    board_clear(position, old.size, old.komi);
    for (YomiGoPoint point = 0; point < YOMI_GO_POINTS; point++) {
        if (old.heads[point]) {
            board_put(position, image(symmetry, old.size, point), (YomiGoCell)old.cells[point]);
        }
    }
    position->mover = old.mover;
    position->ko = image(symmetry, old.size, old.ko);
    position->last = image(symmetry, old.size, old.last);
    position->before_last = image(symmetry, old.size, old.before_last);
    position->passes = old.passes;
    position->length = old.length;
    memcpy(position->prisoners, old.prisoners, sizeof old.prisoners);
    go_forget_history(game, to);
}

const YomiSymmetries go_symmetries = {{sizeof go_symmetries}, 8, transform_state, transform_move};
