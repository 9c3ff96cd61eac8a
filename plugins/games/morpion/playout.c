/* Uniformly random games. A move that has become illegal stays in the list until it is drawn and
 * thrown away, which is cheaper than looking for it after every move. */
#include "morpion.h"

static YomiValue play_out(const YomiGame *game, YomiState *state, YomiRandom *random,
                          YomiTrace *trace) {
    const uint32_t reach = morpion_of(game)->reach;
    Board *board = (Board *)state;
    YomiRandom stream = *random;
    YomiMove candidates[LINES]; /* a line enters once, when it gets its fourth dot */
    YomiMove played[MAX_LENGTH];
    uint32_t count = board->count;
    uint32_t length = 0;
    memcpy(candidates, board->moves, count * sizeof(YomiMove));
    while (count > 0) {
        const uint32_t drawn = yomi_random_below(&stream, count);
        const YomiMove move = candidates[drawn];
        candidates[drawn] = candidates[--count];
        if (board_has_dot(board, move_dot(move)) || board_blocks(board, move, reach)) {
            continue;
        }
        played[length++] = move;
        for (Openings openings = board_draw(board, move, reach); openings.starts;) {
            candidates[count++] = openings_take(&openings);
        }
    }
    *random = stream;
    if (trace) {
        if (trace->moves) {
            memcpy(trace->moves + trace->length, played, length * sizeof(YomiMove));
        }
        for (uint32_t i = 0; trace->codes && i < length; i++) {
            trace->codes[trace->length + i] = move_line(played[i]);
        }
        trace->length += length;
    }
    return (YomiValue)board->length;
}

const YomiPlayout uniform_playout = {{sizeof(YomiPlayout)}, play_out};
