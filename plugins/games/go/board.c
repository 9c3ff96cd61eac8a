/* The stones on the board: chains, their liberties, captures and areas.
 *
 * Playouts spend their time here, mostly on mispredicted branches. So the bookkeeping treats all
 * four neighbours alike, and lets those that are not stones update chain 0, which means nothing. */
#include "board.h"

#include <string.h>

enum { PLENTY = 1000 }; /* chain 0's liberties */

static inline void toggle_cell(YomiGoPosition *position, YomiGoPoint point, YomiGoCell colour) {
    position->cells[point] ^= (uint8_t)colour;
    position->hash ^= board_key(point, colour);
    YOMI_GO_UNROLL
    for (uint32_t direction = 0; direction < 8; direction++) {
        position->codes[yomi_go_neighbour(point, direction ^ 2)] ^=
            (uint16_t)(colour << 2 * direction);
    }
}

static inline void list_empty(YomiGoPosition *position, YomiGoPoint point) {
    position->empty_index[point] = (uint16_t)position->empty_count;
    position->empties[position->empty_count++] = (uint16_t)point;
}

static inline void unlist_empty(YomiGoPosition *position, YomiGoPoint point) {
    const uint16_t moved = position->empties[--position->empty_count];
    position->empty_index[moved] = position->empty_index[point];
    position->empties[position->empty_index[point]] = moved;
}

void board_clear(YomiGoPosition *position, uint32_t size, float komi) {
    memset(position, 0, sizeof *position);
    memset(position->cells, YOMI_GO_EDGE, sizeof position->cells);
    memset(position->codes, 0xff, sizeof position->codes);
    for (uint32_t row = 0; row < size; row++) {
        for (uint32_t column = 0; column < size; column++) {
            toggle_cell(position, yomi_go_point(column, row), YOMI_GO_EDGE);
            list_empty(position, yomi_go_point(column, row));
        }
    }
    position->hash = size;
    position->size = size;
    position->komi = komi;
    position->mover = YOMI_GO_BLACK;
    position->chains[0].liberties = PLENTY;
}

/* The chain in each direction, or 0 if there is none or an earlier direction has it too. */
static inline void find_adjacent(const YomiGoPosition *position, YomiGoPoint point,
                                 YomiGoPoint heads[4]) {
    YOMI_GO_UNROLL
    for (uint32_t direction = 0; direction < 4; direction++) {
        const YomiGoPoint head = position->heads[yomi_go_neighbour(point, direction)];
        bool repeated = false;
        YOMI_GO_UNROLL
        for (uint32_t earlier = 0; earlier < direction; earlier++) {
            repeated |= heads[earlier] == head;
        }
        heads[direction] = head & ((YomiGoPoint)repeated - 1);
    }
}

/* Gives a liberty to each of these chains (change 1), or takes it (change -1). */
static inline void change_liberties(YomiGoPosition *position, const YomiGoPoint heads[4],
                                    YomiGoPoint liberty, int32_t change) {
    YOMI_GO_UNROLL
    for (uint32_t direction = 0; direction < 4; direction++) {
        YomiGoChain *chain = &position->chains[heads[direction]];
        chain->liberties = (uint16_t)(chain->liberties + change);
        chain->liberty_sum = (uint16_t)(chain->liberty_sum + change * (int32_t)liberty);
    }
    position->chains[0].liberties = PLENTY;
    position->chains[0].liberty_sum = 0;
}

/* Moves a stone into a chain, with those of its liberties that the chain lacks. */
static inline void absorb(YomiGoPosition *position, YomiGoPoint head, YomiGoPoint stone) {
    /* The chain already has the liberties that one of its stones lies beyond or beside. */
    uint32_t known = 0;
    YOMI_GO_UNROLL
    for (uint32_t direction = 0; direction < 4; direction++) {
        const YomiGoPoint beyond =
            yomi_go_neighbour(yomi_go_neighbour(stone, direction), direction);
        const YomiGoPoint beside = yomi_go_neighbour(stone, direction + 4);
        const uint32_t bit = 1U << 2 * direction;
        known |= (position->heads[beyond] == head ? bit : 0) |
                 (position->heads[beside] == head ? bit | 1U << 2 * ((direction + 1) & 3) : 0);
    }
    const uint32_t fresh = yomi_go_code_matches(position->codes[stone], YOMI_GO_EMPTY) & ~known;
    const uint32_t north = fresh & 1, east = fresh >> 2 & 1, south = fresh >> 4 & 1,
                   west = fresh >> 6 & 1;
    const uint32_t gained = north + east + south + west;
    YomiGoChain *chain = &position->chains[head];
    chain->liberties = (uint16_t)(chain->liberties + gained);
    chain->liberty_sum = (uint16_t)(chain->liberty_sum + gained * stone + east - west +
                                    (north - south) * YOMI_GO_STRIDE);
    chain->stones++;
    position->heads[stone] = (uint16_t)head;
}

/* Joins two chains under the larger one's head, and returns it. */
static YomiGoPoint merge(YomiGoPosition *position, YomiGoPoint a, YomiGoPoint b) {
    const YomiGoPoint large = position->chains[a].stones >= position->chains[b].stones ? a : b;
    const YomiGoPoint small = a ^ b ^ large;
    YomiGoPoint stone = small;
    do {
        absorb(position, large, stone);
        stone = position->next[stone];
    } while (stone != small);
    const uint16_t after_large = position->next[large];
    position->next[large] = position->next[small];
    position->next[small] = after_large;
    return large;
}

static void remove_chain(YomiGoPosition *position, YomiGoPoint head) {
    const YomiGoCell colour = (YomiGoCell)position->cells[head];
    position->captured += position->chains[head].stones;
    YomiGoPoint stone = head;
    do {
        YomiGoPoint heads[4];
        position->heads[stone] = 0;
        toggle_cell(position, stone, colour);
        list_empty(position, stone);
        find_adjacent(position, stone, heads);
        change_liberties(position, heads, stone, 1);
        stone = position->next[stone];
    } while (stone != head);
}

/* Adds a stone, and returns a bit for each direction where an enemy has lost its last liberty. */
static inline uint32_t add_stone(YomiGoPosition *position, YomiGoPoint point, YomiGoCell colour) {
    YomiGoPoint heads[4];
    find_adjacent(position, point, heads);
    change_liberties(position, heads, point, -1);
    toggle_cell(position, point, colour);
    unlist_empty(position, point);

    uint32_t friends = 0;
    uint32_t breathless = 0;
    YOMI_GO_UNROLL
    for (uint32_t direction = 0; direction < 4; direction++) {
        friends |= (uint32_t)(position->cells[heads[direction]] == colour) << direction;
        breathless |= (uint32_t)(position->chains[heads[direction]].liberties == 0) << direction;
    }

    /* The stone joins its first friend, or else an empty chain of its own. */
    memset(&position->chains[point], 0, sizeof(YomiGoChain));
    position->next[point] = (uint16_t)point;
    YomiGoPoint head = friends ? heads[__builtin_ctz(friends)] : point;
    absorb(position, head, point);
    position->next[point] = position->next[head];
    position->next[head] = (uint16_t)point;
    for (uint32_t rest = friends & (friends - 1); rest; rest &= rest - 1) {
        head = merge(position, head, heads[__builtin_ctz(rest)]);
    }
    return breathless & ~friends;
}

void board_put(YomiGoPosition *position, YomiGoPoint point, YomiGoCell colour) {
    add_stone(position, point, colour);
}

static void capture(YomiGoPosition *position, YomiGoPoint point, YomiGoCell colour,
                    uint32_t directions) {
    for (; directions; directions &= directions - 1) {
        const YomiGoPoint victim = yomi_go_neighbour(point, (uint32_t)__builtin_ctz(directions));
        remove_chain(position, position->heads[victim]);
    }
    position->prisoners[colour - 1] += position->captured;
    const YomiGoChain *own = yomi_go_chain(position, point);
    if (position->captured == 1 && own->stones == 1 && own->liberties == 1) {
        position->ko = own->liberty_sum;
    }
}

__attribute__((flatten)) void board_play(YomiGoPosition *position, YomiGoPoint point) {
    const YomiGoCell colour = position->mover;
    position->mover = yomi_go_other(colour);
    position->before_last = position->last;
    position->last = point;
    position->length++;
    position->ko = 0;
    position->captured = 0;
    if (point == YOMI_GO_PASS) {
        position->passes++;
        return;
    }
    position->passes = 0;
    const uint32_t victims = add_stone(position, point, colour);
    if (victims) {
        capture(position, point, colour, victims);
    }
}

uint64_t board_hash_after(const YomiGoPosition *position, YomiGoPoint point) {
    const YomiGoCell enemy = yomi_go_other(position->mover);
    uint64_t hash = position->hash ^ board_key(point, position->mover);
    YomiGoPoint heads[4];
    find_adjacent(position, point, heads);
    for (uint32_t direction = 0; direction < 4; direction++) {
        const YomiGoPoint head = heads[direction];
        if (position->cells[head] == enemy && position->chains[head].liberties == 1) {
            YomiGoPoint stone = head;
            do {
                hash ^= board_key(stone, enemy);
                stone = position->next[stone];
            } while (stone != head);
        }
    }
    return hash;
}

/* Gives the empty region around `seed` to the one colour that borders it, or to neither. */
static void claim_region(const YomiGoPosition *position, YomiGoPoint seed, bool *seen,
                         uint8_t *owners) {
    uint16_t region[YOMI_GO_MAX_AREA];
    uint32_t count = 0;
    uint32_t borders = 0; /* the colours' bits */
    region[count++] = (uint16_t)seed;
    seen[seed] = true;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t direction = 0; direction < 4; direction++) {
            const YomiGoPoint near = yomi_go_neighbour(region[i], direction);
            const uint8_t cell = position->cells[near];
            borders |= cell == YOMI_GO_EDGE ? 0 : cell;
            if (cell == YOMI_GO_EMPTY && !seen[near]) {
                seen[near] = true;
                region[count++] = (uint16_t)near;
            }
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        owners[region[i]] = (uint8_t)(borders == (YOMI_GO_BLACK | YOMI_GO_WHITE) ? 0 : borders);
    }
}

void board_owners(const YomiGoPosition *position, uint8_t owners[YOMI_GO_POINTS]) {
    bool seen[YOMI_GO_POINTS] = {false};
    memcpy(owners, position->cells, YOMI_GO_POINTS);
    for (uint32_t i = 0; i < position->empty_count; i++) {
        if (!seen[position->empties[i]]) {
            claim_region(position, position->empties[i], seen, owners);
        }
    }
}

static int32_t black_lead(const uint8_t cells[YOMI_GO_POINTS]) {
    int16_t lead = 0;
    for (YomiGoPoint point = 0; point < YOMI_GO_POINTS; point++) {
        lead = (int16_t)(lead + (cells[point] == YOMI_GO_BLACK) - (cells[point] == YOMI_GO_WHITE));
    }
    return lead;
}

float board_score(const YomiGoPosition *position) {
    /* A playout usually ends with single empty points, whose codes tell their owners. */
    int32_t lead = 0;
    for (uint32_t i = 0; i < position->empty_count; i++) {
        const uint32_t code = position->codes[position->empties[i]];
        if (yomi_go_code_matches(code, YOMI_GO_EMPTY) & YOMI_GO_ADJACENT) {
            uint8_t owners[YOMI_GO_POINTS];
            board_owners(position, owners);
            return (float)black_lead(owners) - position->komi;
        }
        lead += !(yomi_go_code_matches(code, YOMI_GO_WHITE) & YOMI_GO_ADJACENT);
        lead -= !(yomi_go_code_matches(code, YOMI_GO_BLACK) & YOMI_GO_ADJACENT);
    }
    return (float)(lead + black_lead(position->cells)) - position->komi;
}
