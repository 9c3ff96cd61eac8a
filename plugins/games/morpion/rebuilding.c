/* Plays a known game again with a few changes. Most of its lines are drawn without a look at the
 * moves that they open: those are found afterwards, a whole track at a time. */
#include "morpion.h"

/* In moves, for the promise of an outline in 5T. In 5D any such cost lowers the scores. */
#define TRACK_COST 0.8F

/* Moves that were legal when they were found, by how much they are wished for. A line enters once,
 * when it has four dots. */
typedef struct Waiting {
    uint64_t wanted[TRACKS]; /* the starts of the wanted lines that were skipped */
    const YomiWishes *wishes;
    uint32_t first_count, other_count, last_count;
    YomiMove first[LINES], other[LINES], last[LINES];
} Waiting;

/* The places of a line that have no dot, in five bits. */
ALWAYS_INLINE uint32_t holes_of(const Board *board, uint32_t line) {
    return ~(uint32_t)seen_from(board->dots[line / SIDE], line) & ((1U << LINE_DOTS) - 1);
}

/* The move that fills a line's only hole. */
ALWAYS_INLINE YomiMove move_of(uint32_t line, uint32_t holes) {
    static const uint8_t slopes[DIRECTIONS] = {0, 0, 1, SIDE - 1};
    const uint32_t track = line / SIDE;
    const uint32_t place = (line + (uint32_t)__builtin_ctz(holes)) % SIDE;
    const uint32_t across = (track + slopes[track / SIDE] * place) % SIDE;
    const uint32_t turn = track / SIDE == DOWN ? 8 : 0;
    return place << turn | across << (8 - turn) | track << TRACK_SHIFT | line << START_SHIFT;
}

ALWAYS_INLINE void note(YomiTrace *trace, YomiMove move) {
    trace->moves[trace->length] = move;
    trace->codes[trace->length++] = move_line(move);
}

ALWAYS_INLINE void draw_wanted(Board *board, Waiting *waiting, uint32_t reach, YomiTrace *trace) {
    const YomiWishes wishes = *waiting->wishes;
    for (uint32_t i = 0; i < wishes.wanted_count; i++) {
        const uint32_t line = wishes.wanted[i];
        const uint32_t holes = holes_of(board, line);
        const uint64_t start = UINT64_C(1) << line % SIDE;
        const bool has_one_hole = holes != 0 && (holes & (holes - 1)) == 0;
        if (!has_one_hole || board_blocks(board, move_of(line, holes), reach)) {
            waiting->wanted[line / SIDE] |= start;
            continue;
        }
        const YomiMove move = move_of(line, holes);
        const Point dot = move_dot(move);
        board->starts[line / SIDE] |= start;
#pragma GCC unroll 4
        for (Direction direction = 0; direction < DIRECTIONS; direction++) {
            board->dots[track_of(dot, direction)] |= UINT64_C(1) << place_of(dot, direction);
        }
        note(trace, move);
    }
}

ALWAYS_INLINE void enqueue(Waiting *waiting, YomiMove move) {
    const uint32_t is_wanted = waiting->wanted[move_track(move)] >> move_start(move) & 1;
    waiting->first[waiting->first_count] = move;
    waiting->first_count += is_wanted;
    waiting->other[waiting->other_count] = move;
    waiting->other_count += !is_wanted;
}

/* False if the track is empty. */
ALWAYS_INLINE bool scan_track(const Board *board, Waiting *waiting, uint32_t reach,
                              uint32_t track) {
    const uint64_t drawn = seen_from(board->starts[track], SIDE - reach);
    uint64_t starts = legal_starts(board->dots[track], drawn, reach);
    for (; starts != 0; starts &= starts - 1) {
        const uint32_t line = track * SIDE + (uint32_t)__builtin_ctzll(starts);
        enqueue(waiting, move_of(line, holes_of(board, line)));
    }
    return board->dots[track] != 0;
}

/* The occupied tracks of a direction are neighbours, around that of the cross's corner. */
ALWAYS_INLINE void find_moves(const Board *board, Waiting *waiting, uint32_t reach) {
    for (Direction direction = 0; direction < DIRECTIONS; direction++) {
        const uint32_t base = direction * SIDE;
        const uint32_t middle = track_of((Point){REFERENCE, REFERENCE}, direction);
        uint32_t ahead = 0;
        while (ahead < SIDE && scan_track(board, waiting, reach, base + (middle + ahead) % SIDE)) {
            ahead++;
        }
        uint32_t behind = SIDE - 1;
        while (behind > ahead &&
               scan_track(board, waiting, reach, base + (middle + behind) % SIDE)) {
            behind--;
        }
    }
}

ALWAYS_INLINE bool is_avoided(const YomiWishes *wishes, YomiMove move) {
    bool found = false;
    for (uint32_t i = 0; i < wishes->avoided_count; i++) {
        found |= wishes->avoided[i] == move_line(move);
    }
    return found;
}

/* YOMI_NO_MOVE if none is waiting. */
ALWAYS_INLINE YomiMove take(Waiting *waiting, YomiRandom *random) {
    if (waiting->first_count > 0) {
        return waiting->first[--waiting->first_count];
    }
    while (waiting->other_count > 0) {
        const uint32_t drawn = yomi_random_below(random, waiting->other_count);
        const YomiMove move = waiting->other[drawn];
        waiting->other[drawn] = waiting->other[--waiting->other_count];
        if (!is_avoided(waiting->wishes, move)) {
            return move;
        }
        waiting->last[waiting->last_count++] = move;
    }
    return waiting->last_count > 0 ? waiting->last[--waiting->last_count] : YOMI_NO_MOVE;
}

static YomiValue rebuild(const YomiGame *game, const YomiState *state, const YomiWishes *wishes,
                         YomiRandom *random, YomiTrace *trace) {
    const uint32_t reach = morpion_of(game)->reach;
    YomiRandom stream = *random;
    YomiTrace played = *trace;
    Board board;
    memcpy(&board, state, offsetof(Board, moves));
    Waiting waiting;
    memset(&waiting, 0, offsetof(Waiting, first));
    waiting.wishes = wishes;

    draw_wanted(&board, &waiting, reach, &played);
    find_moves(&board, &waiting, reach);
    for (YomiMove move; (move = take(&waiting, &stream)) != YOMI_NO_MOVE;) {
        if (board_has_dot(&board, move_dot(move)) || board_blocks(&board, move, reach)) {
            continue;
        }
        note(&played, move);
        for (Openings openings = board_draw(&board, move, reach); openings.starts;) {
            enqueue(&waiting, openings_take(&openings));
        }
    }
    *random = stream;
    *trace = played;
    return (YomiValue)(board_of(state)->length + played.length);
}

/* The octagon around the new dots: the first and last track of each direction. A wide figure spends
 * more of its free stubs on its edge (see board.h), so a compact one has more room to grow. */
static YomiOutline outline(const YomiGame *game, const YomiMove *moves, uint32_t length) {
    uint64_t tracks[DIRECTIONS] = {0};
    for (uint32_t i = 0; i < length; i++) {
#pragma GCC unroll 4
        for (Direction direction = 0; direction < DIRECTIONS; direction++) {
            tracks[direction] |= UINT64_C(1) << track_of(move_dot(moves[i]), direction) % SIDE;
        }
    }
    uint64_t edges = 0;
    int32_t span = 0;
    for (Direction direction = 0; direction < DIRECTIONS; direction++) {
        const uint32_t middle = track_of((Point){REFERENCE, REFERENCE}, direction);
        tracks[direction] |= UINT64_C(1) << middle % SIDE;
        const uint64_t centred = seen_from(tracks[direction], middle + SIDE / 2);
        const int32_t before = __builtin_ctzll(centred);
        const int32_t after = __builtin_clzll(centred);
        edges = edges << 16 | (uint64_t)(before << 8 | after);
        span += SIDE - before - after;
    }
    const float cost = morpion_of(game)->reach == REACH_TOUCHING ? TRACK_COST : 0;
    return (YomiOutline){yomi_mix(edges), -cost * (float)span};
}

const YomiRebuilding morpion_rebuilding = {{sizeof(YomiRebuilding)}, rebuild, outline};
