/* The 3x3 patterns of MoGo (Gelly, Wang, Munos and Teytaud, 2006): hane, cuts and the edge. */
#include "shapes.h"

#include <yomi/views/go_tactics.h>
#include <yomi/yomi.h>

/* Three rows around the move, *. X and O are the two colours, either way round; x is anything but
 * X, o anything but O, ? any point, and # the edge. */
typedef struct Pattern {
    const char *rows;
    const char *movers;
} Pattern;

static const Pattern patterns[] = {
    {"XOX .*. ???", "XO"}, /* hane between two stones */
    {"XO. .*. ?.?", "XO"}, /* hane that cannot be cut */
    {"XO? X*. ?.?", "XO"}, /* the turn */
    {"XOO .*. ?.?", "X"},  /* hane at the head of two */
    {"XO? O*X ???", "XO"}, /* the cut, unless the cutting stone would be in atari at once */
    {"XO? O*? ?X?", "XO"}, /**/
    {"XO? O*. ?.?", "XO"}, /**/
    {"XO? O*O ?O?", "XO"}, /**/
    {"?X? O*O ooo", "XO"}, /* pushing through */
    {"X.? O*? ###", "XO"}, /* chasing along the edge */
    {"?X? x*O ###", "XO"}, /* blocking on the edge */
    {"?XO ?*? ###", "X"},  /* the descent */
    {"?XO ?*x ###", "O"},  /* hane on the edge */
    {"?XO O*X ###", "O"},  /* the cut on the edge */
};

/* A bit for each cell that a letter allows. */
static uint32_t allowed_cells(char letter, YomiGoCell x) {
    const uint32_t empty = 1U << YOMI_GO_EMPTY;
    const uint32_t own = 1U << x;
    const uint32_t other = 1U << yomi_go_other(x);
    switch (letter) {
    case 'X':
        return own;
    case 'O':
        return other;
    case 'x':
        return empty | other;
    case 'o':
        return empty | own;
    case '.':
        return empty;
    case '#':
        return 1U << YOMI_GO_EDGE;
    default:
        return empty | own | other;
    }
}

/* Marks every code that goes on from `code` with allowed cells, from `direction` to the last. */
static void mark(Shapes *shapes, const uint32_t allowed[8], uint32_t direction, uint32_t code,
                 uint32_t movers) {
    if (direction == 8) {
        shapes->movers[code] |= (uint8_t)movers;
        return;
    }
    for (uint32_t cell = 0; cell < 4; cell++) {
        if (allowed[direction] >> cell & 1) {
            mark(shapes, allowed, direction + 1, code | cell << 2 * direction, movers);
        }
    }
}

static void add_pattern(Shapes *shapes, const Pattern *pattern, uint32_t symmetry, YomiGoCell x) {
    static const uint8_t letter_of_direction[8] = {1, 6, 9, 4, 2, 10, 8, 0};
    uint32_t allowed[8];
    for (uint32_t direction = 0; direction < 8; direction++) {
        allowed[yomi_go_turn_direction(direction, symmetry)] =
            allowed_cells(pattern->rows[letter_of_direction[direction]], x);
    }
    const uint32_t movers = (strchr(pattern->movers, 'X') ? x : 0) |
                            (strchr(pattern->movers, 'O') ? yomi_go_other(x) : 0);
    mark(shapes, allowed, 0, 0, movers);
}

static void destroy(YomiShared *shapes) {
    free(shapes);
}

YomiShared *shapes_build(const YomiSetup *setup, const char *key, YomiError *error) {
    (void)setup;
    (void)key;
    Shapes *shapes = YOMI_NEW(Shapes, 1);
    if (!shapes) {
        yomi_fail_memory(error);
        return NULL;
    }
    shapes->base.destroy = destroy;
    for (size_t i = 0; i < YOMI_COUNT(patterns); i++) {
        for (uint32_t symmetry = 0; symmetry < 8; symmetry++) {
            add_pattern(shapes, &patterns[i], symmetry, YOMI_GO_BLACK);
            add_pattern(shapes, &patterns[i], symmetry, YOMI_GO_WHITE);
        }
    }
    return &shapes->base;
}
