/* Reading small fights from a Go position: liberties, self-atari, dead shapes and ladders. A chain
 * is given by any of its stones. Any thread. */
#ifndef YOMI_VIEWS_GO_TACTICS_H
#define YOMI_VIEWS_GO_TACTICS_H

#include <yomi/views/go.h>

YOMI_BEGIN_DECLS

/* A few distinct points. */
typedef struct YomiGoSet {
    uint32_t count;
    uint16_t points[14];
} YomiGoSet;

static inline bool yomi_go_set_has(const YomiGoSet *set, YomiGoPoint point) {
    bool found = false;
    for (uint32_t i = 0; i < set->count; i++) {
        found |= set->points[i] == point;
    }
    return found;
}

/* A full set stays as it is. */
static inline void yomi_go_set_add(YomiGoSet *set, YomiGoPoint point) {
    if (set->count < YOMI_COUNT(set->points) && !yomi_go_set_has(set, point)) {
        set->points[set->count++] = (uint16_t)point;
    }
}

/* The number of bits in yomi_go_code_matches. */
static inline uint32_t yomi_go_count_matches(uint32_t matches) {
    return (((matches + (matches >> 2)) & 0x3333) * 0x1111) >> 12 & 15;
}

/* The directions 0 to 3 in which a point has this cell, as yomi_go_code_matches gives them. */
static inline uint32_t yomi_go_adjacent(const YomiGoPosition *position, YomiGoPoint point,
                                        YomiGoCell cell) {
    return yomi_go_code_matches(position->codes[point], cell) & YOMI_GO_ADJACENT;
}

/* Takes the first direction out of some matches, and returns the neighbour there. */
static inline YomiGoPoint yomi_go_take_match(YomiGoPoint point, uint32_t *matches) {
    const uint32_t direction = (uint32_t)__builtin_ctz(*matches) / 2;
    *matches &= *matches - 1;
    return yomi_go_neighbour(point, direction);
}

static inline uint32_t yomi_go_open_sides(const YomiGoPosition *position, YomiGoPoint point) {
    return yomi_go_count_matches(yomi_go_adjacent(position, point, YOMI_GO_EMPTY));
}

/* Where a direction goes under each of the eight symmetries. */
static inline uint32_t yomi_go_turn_direction(uint32_t direction, uint32_t symmetry) {
    const uint32_t diagonal = direction & 4;
    const uint32_t mirrored = symmetry & 4 ? (diagonal ? 3 : 4) - (direction & 3) : direction;
    return diagonal | ((mirrored + symmetry) & 3);
}

/* Adds a chain's liberties, until the set has `enough`. */
static inline void yomi_go_add_liberties(const YomiGoPosition *position, YomiGoPoint chain,
                                         uint32_t enough, YomiGoSet *set) {
    YomiGoPoint stone = chain;
    do {
        for (uint32_t open = yomi_go_adjacent(position, stone, YOMI_GO_EMPTY); open;) {
            yomi_go_set_add(set, yomi_go_take_match(stone, &open));
        }
        stone = position->next[stone];
    } while (stone != chain && set->count < enough);
}

/* The liberty of a chain with two that is not `known`. */
static inline YomiGoPoint yomi_go_other_liberty(const YomiGoPosition *position, YomiGoPoint chain,
                                                YomiGoPoint known) {
    return yomi_go_chain(position, chain)->liberty_sum - known;
}

/* Writes the liberties of a chain that has two. */
static inline void yomi_go_two_liberties(const YomiGoPosition *position, YomiGoPoint chain,
                                         YomiGoPoint liberties[2]) {
    uint32_t open = 0;
    while (!(open = yomi_go_adjacent(position, chain, YOMI_GO_EMPTY))) {
        chain = position->next[chain];
    }
    liberties[0] = yomi_go_take_match(chain, &open);
    liberties[1] = yomi_go_other_liberty(position, chain, liberties[0]);
}

/* The directions from the last move, no pass, in which the mover has a chain with at most two
 * liberties, as matches. */
static inline uint32_t yomi_go_pressed(const YomiGoPosition *position) {
    uint32_t short_of_liberties = 0;
    YOMI_GO_UNROLL
    for (uint32_t direction = 0; direction < 4; direction++) {
        const YomiGoPoint near = yomi_go_neighbour(position->last, direction);
        short_of_liberties |= (uint32_t)(yomi_go_liberties(position, near) <= 2) << 2 * direction;
    }
    return short_of_liberties & yomi_go_adjacent(position, position->last, position->mover);
}

/* Adds the heads of the enemy chains that touch a chain and have this many liberties. */
static inline void yomi_go_add_enemies(const YomiGoPosition *position, YomiGoPoint chain,
                                       uint32_t liberties, YomiGoSet *set) {
    const YomiGoCell enemy = yomi_go_other((YomiGoCell)position->cells[chain]);
    YomiGoPoint stone = chain;
    do {
        YOMI_GO_UNROLL
        for (uint32_t direction = 0; direction < 4; direction++) {
            const YomiGoPoint near = yomi_go_neighbour(stone, direction);
            if ((position->cells[near] == enemy) &
                (yomi_go_liberties(position, near) == liberties)) {
                yomi_go_set_add(set, position->heads[near]);
            }
        }
        stone = position->next[stone];
    } while (stone != chain);
}

/* The liberties that a stone of `colour` on an empty point would have, counted up to `enough`,
 * which is at most 8. Of the points that it frees by capturing, only those beside it count. */
static inline uint32_t yomi_go_liberties_after(const YomiGoPosition *position, YomiGoPoint point,
                                               YomiGoCell colour, uint32_t enough) {
    uint32_t own = 0;  /* directions, as matches */
    uint32_t open = 0; /* empty now, or once the move has captured */
    bool is_plenty = false;
    YOMI_GO_UNROLL
    for (uint32_t direction = 0; direction < 4; direction++) {
        const YomiGoPoint near = yomi_go_neighbour(point, direction);
        const uint32_t liberties = yomi_go_liberties(position, near);
        const bool is_own = position->cells[near] == colour;
        own |= (uint32_t)(is_own & (liberties > 1)) << 2 * direction;
        open |= (uint32_t)((liberties == 1) & !is_own) << 2 * direction;
        is_plenty |= is_own & (liberties > enough);
    }
    open |= yomi_go_adjacent(position, point, YOMI_GO_EMPTY);
    const uint32_t direct = yomi_go_count_matches(open);
    if (is_plenty | (direct >= enough) | !own) {
        return is_plenty || direct >= enough ? enough : direct;
    }
    YomiGoSet set = {1, {(uint16_t)point}}; /* which is no liberty, so counts are one too high */
    while (open) {
        set.points[set.count++] = (uint16_t)yomi_go_take_match(point, &open);
    }
    while (own && set.count <= enough) {
        const YomiGoPoint chain = yomi_go_take_match(point, &own);
        if (yomi_go_liberties(position, chain) == 2) {
            yomi_go_set_add(&set, yomi_go_other_liberty(position, chain, point));
        } else {
            yomi_go_add_liberties(position, chain, enough + 1, &set);
        }
    }
    return set.count > enough ? enough : set.count - 1;
}

/* The size of the chain that the mover would put in atari by playing a legal point, without
 * capturing anything; 0 if there is none. */
static inline uint32_t yomi_go_self_atari(const YomiGoPosition *position, YomiGoPoint point) {
    if (yomi_go_open_sides(position, point) >= 2 ||
        yomi_go_liberties_after(position, point, position->mover, 2) >= 2) {
        return 0;
    }
    YomiGoSet friends = {0, {0}};
    for (uint32_t direction = 0; direction < 4; direction++) {
        const YomiGoPoint near = yomi_go_neighbour(point, direction);
        if (position->cells[near] == position->mover) {
            yomi_go_set_add(&friends, position->heads[near]);
        } else if (yomi_go_liberties(position, near) == 1) {
            return 0;
        }
    }
    uint32_t stones = 1;
    for (uint32_t i = 0; i < friends.count; i++) {
        stones += position->chains[friends.points[i]].stones;
    }
    return stones;
}

#define YOMI_GO_MAX_DEAD_SHAPE 6

/* Whether an eye of this connected shape can be kept from becoming two (nakade). If one move
 * decides that, writes it; if not, 0. */
static inline bool yomi_go_is_dead_shape(const YomiGoSet *shape, YomiGoPoint *vital) {
    uint32_t contacts = 0;
    uint32_t most = 0;
    YomiGoPoint centre = 0;
    for (uint32_t i = 0; i < shape->count; i++) {
        uint32_t own = 0;
        for (uint32_t direction = 0; direction < 4; direction++) {
            own += yomi_go_set_has(shape, yomi_go_neighbour(shape->points[i], direction));
        }
        contacts += own;
        centre = own > most ? shape->points[i] : centre;
        most = own > most ? own : most;
    }
    /* Dead are the shapes in which one point touches all others, or all but the far corner of a
     * square. Only a square gives as many contacts as points. */
    const bool has_square = contacts == 2 * shape->count;
    const bool dead = most + 1 + has_square == shape->count;
    *vital = dead && shape->count >= 3 && !(has_square && shape->count == 4) ? centre : 0;
    return dead;
}

/* Whether a self-atari of so many stones gives up too much: it is no sacrifice in a dead shape,
 * and would only spoil a seki or a capturing race. */
static inline bool yomi_go_is_blunder(const YomiGoPosition *position, YomiGoPoint point,
                                      uint32_t stones) {
    if (stones <= 3 || stones > YOMI_GO_MAX_DEAD_SHAPE) {
        return stones > 3;
    }
    YomiGoSet shape = {1, {(uint16_t)point}};
    for (uint32_t i = 0; i < shape.count; i++) {
        const YomiGoPoint stone = shape.points[i];
        for (uint32_t own = yomi_go_adjacent(position, stone, position->mover); own;) {
            yomi_go_set_add(&shape, yomi_go_take_match(stone, &own));
        }
    }
    YomiGoPoint vital = 0;
    return !yomi_go_is_dead_shape(&shape, &vital);
}

/* The vital point of the eye space around an empty point, if only the mover's opponent borders it
 * and one move decides whether it makes two eyes; else 0. */
static inline YomiGoPoint yomi_go_vital_point(const YomiGoPosition *position, YomiGoPoint point) {
    YomiGoSet space = {1, {(uint16_t)point}};
    for (uint32_t i = 0; i < space.count; i++) {
        const YomiGoPoint inside = space.points[i];
        const uint32_t around = yomi_go_code_matches(position->codes[inside], YOMI_GO_EMPTY);
        if (space.count > YOMI_GO_MAX_DEAD_SHAPE || yomi_go_count_matches(around) > 5 ||
            yomi_go_adjacent(position, inside, position->mover)) {
            return 0;
        }
        for (uint32_t open = around & YOMI_GO_ADJACENT; open;) {
            yomi_go_set_add(&space, yomi_go_take_match(inside, &open));
        }
    }
    YomiGoPoint vital = 0;
    return space.count >= 3 && yomi_go_is_dead_shape(&space, &vital) ? vital : 0;
}

/* A vital point of an eye space beside the last move, which is no pass; or 0. */
static inline YomiGoPoint yomi_go_new_vital_point(const YomiGoPosition *position) {
    uint32_t enclosed = 0;
    YOMI_GO_UNROLL
    for (uint32_t direction = 0; direction < 4; direction++) { /* few need a closer look */
        const YomiGoPoint near = yomi_go_neighbour(position->last, direction);
        const uint32_t open = yomi_go_code_matches(position->codes[near], YOMI_GO_EMPTY);
        const bool is_narrow = yomi_go_count_matches(open) <= 4;
        const bool is_walled = yomi_go_adjacent(position, near, position->mover) == 0;
        const bool goes_on = (open & YOMI_GO_ADJACENT) != 0;
        enclosed |= (uint32_t)(is_narrow & is_walled & goes_on) << 2 * direction;
    }
    enclosed &= yomi_go_adjacent(position, position->last, YOMI_GO_EMPTY);
    YomiGoPoint vital = 0;
    while (enclosed && !vital) {
        vital = yomi_go_vital_point(position, yomi_go_take_match(position->last, &enclosed));
    }
    return vital;
}

/* Whether a chain with two liberties plainly gets out at `way` after an atari on `attack`. */
static inline bool yomi_go_runs_free(const YomiGoPosition *position, YomiGoPoint chain,
                                     YomiGoPoint attack, YomiGoPoint way) {
    const YomiGoCell colour = (YomiGoCell)position->cells[chain];
    return yomi_go_liberties_after(position, way, colour, 4) >= 4 ||
           yomi_go_liberties_after(position, attack, yomi_go_other(colour), 2) < 2;
}

/* Plays the mover's atari on a chain with two liberties, and the chain's run. Returns the chain's
 * liberties after that; 3 if it has a better answer. */
static inline uint32_t yomi_go_chase(const YomiGoView *view, YomiGoPosition *board,
                                     YomiGoPoint chain, YomiGoPoint attack) {
    if (!yomi_go_is_legal(board, attack)) {
        return 3;
    }
    view->play(board, attack);
    YomiGoSet prey = {0, {0}};
    yomi_go_add_enemies(board, chain, 1, &prey);
    if (prey.count > 0 || yomi_go_liberties(board, chain) > 1) {
        return 3;
    }
    const YomiGoPoint way = yomi_go_chain(board, chain)->liberty_sum;
    if (!yomi_go_is_legal(board, way)) {
        return 0;
    }
    view->play(board, way);
    return yomi_go_liberties(board, chain);
}

/* Whether the mover captures a chain by ataris alone. It plays on `board`. After `forks` choices
 * between two ataris, it follows only one. */
static inline bool yomi_go_read_ladder(const YomiGoView *view, YomiGoPosition *board,
                                       YomiGoPoint chain, uint32_t forks) {
    uint32_t liberties = yomi_go_liberties(board, chain);
    while (liberties == 2) { /* the chain grows each time, so this ends */
        YomiGoPoint both[2];
        yomi_go_two_liberties(board, chain, both);
        const YomiGoPoint a = both[0];
        const YomiGoPoint b = both[1];
        const bool try_a = !yomi_go_runs_free(board, chain, a, b);
        const bool try_b = !yomi_go_runs_free(board, chain, b, a);
        if (try_a && try_b && forks > 0) {
            YomiGoPosition branch = *board;
            if (yomi_go_chase(view, &branch, chain, b) <= 2 &&
                yomi_go_read_ladder(view, &branch, chain, --forks)) {
                return true;
            }
        }
        liberties = try_a || try_b ? yomi_go_chase(view, board, chain, try_a ? a : b) : 3;
    }
    return liberties < 2;
}

#define YOMI_GO_LADDER_FORKS 4

/* Whether an atari on a chain with two liberties starts a ladder that takes it, whoever is to
 * move. */
static inline bool yomi_go_atari_wins(const YomiGoView *view, const YomiGoPosition *position,
                                      YomiGoPoint chain, YomiGoPoint attack) {
    if (yomi_go_runs_free(position, chain, attack,
                          yomi_go_other_liberty(position, chain, attack))) {
        return false;
    }
    YomiGoPosition board = *position;
    if (board.mover == board.cells[chain]) {
        view->play(&board, YOMI_GO_PASS);
    }
    return yomi_go_chase(view, &board, chain, attack) <= 2 &&
           yomi_go_read_ladder(view, &board, chain, YOMI_GO_LADDER_FORKS);
}

typedef enum YomiGoEscape {
    YOMI_GO_ESCAPE_FAILS,  /* it is still in atari, or in a ladder */
    YOMI_GO_ESCAPE_NARROW, /* two liberties */
    YOMI_GO_ESCAPE_CLEAR
} YomiGoEscape;

/* What comes of extending a chain in atari, whoever is to move. */
static inline YomiGoEscape yomi_go_escape(const YomiGoView *view, const YomiGoPosition *position,
                                          YomiGoPoint chain) {
    const YomiGoCell colour = (YomiGoCell)position->cells[chain];
    const YomiGoPoint way = yomi_go_chain(position, chain)->liberty_sum;
    const uint32_t liberties = yomi_go_liberties_after(position, way, colour, 3);
    if (liberties != 2) {
        return liberties < 2 ? YOMI_GO_ESCAPE_FAILS : YOMI_GO_ESCAPE_CLEAR;
    }
    YomiGoPosition board = *position;
    board.mover = colour;
    view->play(&board, way);
    return yomi_go_read_ladder(view, &board, chain, YOMI_GO_LADDER_FORKS) ? YOMI_GO_ESCAPE_FAILS
                                                                          : YOMI_GO_ESCAPE_NARROW;
}

YOMI_END_DECLS
#endif
