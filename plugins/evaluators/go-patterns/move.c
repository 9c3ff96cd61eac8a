/* The tactical and geometric features of a move. */
#include "move.h"

#include <string.h>

enum {
    LINES = 6,
    PHASES = 5,
    FARTHEST = 20,
    NEIGHBOUR_KINDS = 10, /* empty, edge, and each colour with 1, 2, 3 or more liberties */
    STAKES = 4            /* 1, 2, up to 5, or more stones */
};

/* A fight's feature is its kind, its stake, and whether the last move caused it. */
enum { CAPTURE_KINDS = 4, EXTENSION_KINDS = 3, ATARI_KINDS = 4, DEFENCE_KINDS = 6 };

YomiFeatureGroup move_group(Group group) {
    static const YomiFeatureGroup groups[FIRST_LEARNED] = {
        [GROUP_LINE] = {"line", LINES * PHASES + 2},
        [GROUP_LAST] = {"last move", FARTHEST},
        [GROUP_EARLIER] = {"move before last", 2 * FARTHEST},
        [GROUP_LIBERTIES] = {"liberties",
                             NEIGHBOUR_KINDS * NEIGHBOUR_KINDS * NEIGHBOUR_KINDS * NEIGHBOUR_KINDS},
        [GROUP_CAPTURE] = {"capture", CAPTURE_KINDS * STAKES * 2},
        [GROUP_EXTENSION] = {"extension", EXTENSION_KINDS * STAKES * 2},
        [GROUP_ATARI] = {"atari", ATARI_KINDS * STAKES * 2},
        [GROUP_DEFENCE] = {"defence", DEFENCE_KINDS * STAKES * 2},
        [GROUP_SELF_ATARI] = {"self-atari", STAKES},
    };
    return groups[group];
}

static uint32_t smaller(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static uint32_t stake_of(uint32_t stones) {
    return stones <= 2 ? stones - 1 : stones <= 5 ? 2 : 3;
}

static bool touches_last_move(const YomiGoPosition *position, YomiGoPoint head) {
    bool touches = position->heads[position->last] == head;
    for (uint32_t direction = 0; direction < 4 && position->last; direction++) {
        touches |= position->heads[yomi_go_neighbour(position->last, direction)] == head;
    }
    return touches;
}

/* Of several fights on a point, the higher kind counts, and then the higher stake. */
static void mark(Fights *fights, const YomiGoPosition *position, YomiGoPoint point, Group group,
                 uint32_t kind, YomiGoPoint head) {
    const uint32_t stake = stake_of(position->chains[head].stones);
    const uint32_t feature = (kind * STAKES + stake) * 2 + touches_last_move(position, head);
    uint8_t *known = &fights->marks[point][group - GROUP_CAPTURE];
    *known = feature >= *known ? (uint8_t)(feature + 1) : *known;
}

/* Kinds of capture: of stones that are dead anyway, of some that could run, one that relieves a
 * chain in a ladder, and one that saves a chain in atari. */
static void mark_counter_captures(Fights *fights, const YomiGoPosition *position, YomiGoPoint head,
                                  uint32_t kind) {
    YomiGoSet prey = {0};
    yomi_go_add_enemies(position, head, 1, &prey);
    for (uint32_t i = 0; i < prey.count; i++) {
        mark(fights, position, position->chains[prey.points[i]].liberty_sum, GROUP_CAPTURE, kind,
             head);
    }
}

static void read_one_liberty(const YomiGoView *view, const YomiGoPosition *position,
                             YomiGoPoint head, Fights *fights) {
    const YomiGoPoint liberty = position->chains[head].liberty_sum;
    const YomiGoEscape escape = yomi_go_escape(view, position, head);
    if (position->cells[head] == position->mover) {
        mark(fights, position, liberty, GROUP_EXTENSION, escape, head);
        mark_counter_captures(fights, position, head, 3);
    } else {
        mark(fights, position, liberty, GROUP_CAPTURE, escape != YOMI_GO_ESCAPE_FAILS, head);
    }
}

static void read_two_liberties(const YomiGoView *view, const YomiGoPosition *position,
                               YomiGoPoint head, Fights *fights) {
    YomiGoPoint liberties[2];
    yomi_go_two_liberties(position, head, liberties);
    const bool wins[2] = {yomi_go_atari_wins(view, position, head, liberties[0]),
                          yomi_go_atari_wins(view, position, head, liberties[1])};
    const bool in_danger = wins[0] || wins[1];
    const bool is_own = position->cells[head] == position->mover;
    for (uint32_t i = 0; i < 2; i++) {
        if (is_own) {
            const uint32_t after =
                yomi_go_liberties_after(position, liberties[i], position->mover, 4);
            mark(fights, position, liberties[i], GROUP_DEFENCE,
                 3 * in_danger + (after > 2 ? after - 2 : 0), head);
        } else {
            mark(fights, position, liberties[i], GROUP_ATARI, 2U * wins[i] + (position->ko != 0),
                 head);
        }
    }
    if (is_own && in_danger) {
        mark_counter_captures(fights, position, head, 2);
    }
}

void fights_read(const YomiGoView *view, const YomiGoPosition *position, Fights *fights) {
    memset(fights, 0, sizeof *fights);
    for (YomiGoPoint head = 1; head < yomi_go_point(0, position->size); head++) {
        if (position->heads[head] == head && position->chains[head].liberties == 1) {
            read_one_liberty(view, position, head, fights);
        } else if (position->heads[head] == head && position->chains[head].liberties == 2) {
            read_two_liberties(view, position, head, fights);
        }
    }
}

static uint32_t line_feature(const YomiGoPosition *position, YomiGoPoint point) {
    const uint32_t size = position->size;
    const uint32_t x = smaller(yomi_go_column(point), size - 1 - yomi_go_column(point));
    const uint32_t y = smaller(yomi_go_row(point), size - 1 - yomi_go_row(point));
    const uint32_t phase = 8 * (size * size - position->empty_count) / (size * size);
    return smaller(phase, PHASES - 1) * LINES + smaller(smaller(x, y), LINES - 1);
}

/* Sorting each pair of opposite neighbours, and then the pairs, undoes every symmetry. */
static uint32_t liberties_feature(const YomiGoPosition *position, YomiGoPoint point) {
    uint32_t kinds[4];
    YOMI_GO_UNROLL
    for (uint32_t direction = 0; direction < 4; direction++) {
        const YomiGoPoint near = yomi_go_neighbour(point, direction);
        const uint32_t stone = 1 + smaller(yomi_go_liberties(position, near), 4) +
                               4U * (position->cells[near] != position->mover);
        kinds[direction] = position->heads[near] ? stone : position->cells[near] == YOMI_GO_EDGE;
    }
    uint32_t pairs[2];
    for (uint32_t i = 0; i < 2; i++) {
        pairs[i] = smaller(kinds[i] * NEIGHBOUR_KINDS + kinds[i + 2],
                           kinds[i + 2] * NEIGHBOUR_KINDS + kinds[i]);
    }
    const uint32_t base = NEIGHBOUR_KINDS * NEIGHBOUR_KINDS;
    const uint32_t feature = smaller(pairs[0] * base + pairs[1], pairs[1] * base + pairs[0]);
    return feature > 0 ? feature : YOMI_NO_FEATURE;
}

void move_describe(const YomiGoPosition *position, const Fights *fights, YomiGoPoint point,
                   uint32_t features[GROUP_COUNT]) {
    memset(features, 0xff, GROUP_COUNT * sizeof *features); /* YOMI_NO_FEATURE */
    if (point == YOMI_GO_PASS) {
        features[GROUP_LINE] = LINES * PHASES + (position->passes > 0);
        return;
    }
    features[GROUP_LINE] = line_feature(position, point);
    const uint32_t last = position->last ? distance_between(point, position->last) : FARTHEST;
    if (last < FARTHEST) {
        features[GROUP_LAST] = last;
    }
    const uint32_t earlier =
        position->before_last ? distance_between(point, position->before_last) : FARTHEST;
    if (earlier < FARTHEST) {
        /* Following up matters more when the opponent has played elsewhere. */
        features[GROUP_EARLIER] = 2 * earlier + (last > 8);
    }
    features[GROUP_LIBERTIES] = liberties_feature(position, point);
    for (uint32_t group = GROUP_CAPTURE; group <= GROUP_DEFENCE; group++) {
        features[group] = fights->marks[point][group - GROUP_CAPTURE] - 1U;
    }
    const uint32_t stones = yomi_go_self_atari(position, point);
    if (stones > 0) {
        features[GROUP_SELF_ATARI] = stake_of(stones);
    }
}
