/* Reading what ext/planes.h shows: sizes, features, move numbers and grid maps. */
#ifndef YOMI_UTIL_PLANES_H
#define YOMI_UTIL_PLANES_H

#include <string.h>
#include <yomi/ext/planes.h>

YOMI_BEGIN_DECLS

static inline uint32_t yomi_planes_cells(const YomiPlanes *planes) {
    return planes->rows * planes->columns;
}

static inline uint32_t yomi_planes_features(const YomiPlanes *planes) {
    return planes->planes * yomi_planes_cells(planes) + planes->facts;
}

/* The length of the array that `observe` writes to. */
static inline uint32_t yomi_planes_words(const YomiPlanes *planes) {
    return (yomi_planes_features(planes) + 63) / 64;
}

static inline bool yomi_has_feature(const uint64_t *bits, uint32_t feature) {
    return (bits[feature / 64] >> feature % 64 & 1) != 0;
}

/* Clears `bits`, and adds the features that `viewer` sees. */
static inline void yomi_planes_observe(const YomiPlanes *planes, const YomiGame *game,
                                       const YomiState *state, uint32_t viewer, uint64_t *bits) {
    memset(bits, 0, yomi_planes_words(planes) * sizeof *bits);
    planes->observe(game, state, viewer, bits);
}

/* Numbers a move by its kind, its origin and its target. "No cell" comes after the last cell. */
static inline uint32_t yomi_grid_move_index(const YomiPlanes *planes, YomiGridMove move) {
    const uint32_t cells = yomi_planes_cells(planes);
    const uint32_t from = move.from == YOMI_NO_CELL ? cells : move.from;
    const uint32_t to = move.to == YOMI_NO_CELL ? cells : move.to;
    return (planes->moves_pieces ? move.kind * (cells + 1) + from : move.kind) * (cells + 1) + to;
}

/* Every move's number is below this. It is 0 for a game that does not number its moves. */
static inline uint32_t yomi_planes_move_count(const YomiPlanes *planes) {
    if (planes->move_index || !planes->locate) {
        return planes->move_index ? planes->move_count : 0;
    }
    const YomiGridMove last = {YOMI_NO_CELL, YOMI_NO_CELL,
                               planes->move_kinds > 0 ? planes->move_kinds - 1 : 0};
    return yomi_grid_move_index(planes, last) + 1;
}

static inline uint32_t yomi_planes_move_index(const YomiPlanes *planes, const YomiGame *game,
                                              const YomiState *state, YomiMove move) {
    return planes->move_index ? planes->move_index(game, state, move)
                              : yomi_grid_move_index(planes, planes->locate(game, state, move));
}

/* The image of a cell under one map. YOMI_NO_CELL stays as it is. */
static inline uint32_t yomi_grid_map_cell(const YomiPlanes *planes, YomiGridMap map,
                                          uint32_t cell) {
    if (cell == YOMI_NO_CELL) {
        return cell;
    }
    /* A map's bit number says what it does: 4 transposes, then 2 and 1 mirror. */
    const uint32_t steps = (uint32_t)__builtin_ctz((uint32_t)map);
    const uint32_t row = steps & 4 ? cell % planes->columns : cell / planes->columns;
    const uint32_t column = steps & 4 ? cell / planes->columns : cell % planes->columns;
    return (steps & 2 ? planes->rows - 1 - row : row) * planes->columns +
           (steps & 1 ? planes->columns - 1 - column : column);
}

YOMI_END_DECLS
#endif
