/* The geometry of the patterns. Stored weights depend on every number here. */
#include "rings.h"

#include <stdlib.h>
#include <string.h>
#include <yomi/util/random.h>

enum { LAST_MOVE = 4 }; /* hashed like a fifth kind of cell */

static Hashes hashes_of(int32_t x, int32_t y, uint32_t cell) {
    Hashes hashes = {0};
    for (uint32_t symmetry = 0; symmetry < 8; symmetry++) {
        const int32_t a = (symmetry & 1 ? -x : x) + REACH;
        const int32_t b = (symmetry & 2 ? -y : y) + REACH;
        const int32_t place = symmetry & 4 ? a * SPAN + b : b * SPAN + a;
        hashes.halves[symmetry / 4][symmetry % 4] =
            (uint32_t)yomi_derive_seed((uint64_t)place, cell);
    }
    return hashes;
}

static void add_point(Rings *rings, uint32_t ring, uint32_t index, int32_t x, int32_t y) {
    rings->offsets[index] = y * WIDTH + x;
    for (uint32_t cell = 0; cell < 4; cell++) {
        rings->cells[index][cell] = hashes_of(x, y, cell);
    }
    rings->last_move[y + REACH][x + REACH] = hashes_of(x, y, LAST_MOVE);
    rings->ring_of[y + REACH][x + REACH] = (uint8_t)ring;
}

void rings_init(Rings *rings) {
    static const uint32_t radii[RING_COUNT] = {3, 4, 5, 6, 7, 8, 9, 10, 12, 2 * REACH};
    memset(rings->ring_of, RING_COUNT, sizeof rings->ring_of);
    uint32_t count = 0;
    for (uint32_t ring = 0; ring < RING_COUNT; ring++) {
        for (int32_t place = 0; place < SPAN * SPAN; place++) {
            const int32_t x = place % SPAN - REACH;
            const int32_t y = place / SPAN - REACH;
            const uint32_t distance = distance_of(x, y);
            if (distance > (ring ? radii[ring - 1] : 0) && distance <= radii[ring]) {
                add_point(rings, ring, count++, x, y);
            }
        }
        rings->ends[ring] = count;
    }
}

static uint32_t grid_index(uint32_t column, uint32_t row) {
    return (row + REACH) * WIDTH + column + REACH;
}

void grid_init(Grid *grid, const YomiGoPosition *position) {
    const uint8_t seen_as[3] = {YOMI_GO_EMPTY, (uint8_t)position->mover,
                                (uint8_t)yomi_go_other(position->mover)};
    const uint32_t size = position->size;
    grid->position = position;
    memset(grid->cells, YOMI_GO_EDGE, sizeof grid->cells);
    for (uint32_t row = 0; row < size; row++) {
        for (uint32_t column = 0; column < size; column++) {
            grid->cells[grid_index(column, row)] =
                seen_as[position->cells[yomi_go_point(column, row)]];
        }
    }
}

void probe_start(Probe *probe, const Rings *rings, const Grid *grid, YomiGoPoint point) {
    const YomiGoPoint last = grid->position->last;
    const uint32_t column = yomi_go_column(point);
    const uint32_t row = yomi_go_row(point);
    *probe = (Probe){.centre = &grid->cells[grid_index(column, row)], .last_ring = RING_COUNT};
    const uint32_t x = yomi_go_column(last) - column + REACH;
    const uint32_t y = yomi_go_row(last) - row + REACH;
    if (last != YOMI_GO_PASS && x < SPAN && y < SPAN) {
        probe->last_ring = rings->ring_of[y][x];
        probe->last_move = &rings->last_move[y][x];
    }
}
