/* Turns a game's symmetries into maps of features and move codes, with which one example
 * teaches as much as several.
 *
 * Planes declare their symmetries. For discovered features, random games are replayed in a mirror.
 */
#include "matcher.h"

bool symmetry_new(Symmetry *symmetry, const Inputs *inputs, YomiError *error) {
    symmetry->features = YOMI_NEW(uint16_t, inputs->features);
    symmetry->codes = YOMI_NEW(uint16_t, inputs->move_codes);
    if (!symmetry->features || !symmetry->codes) {
        return yomi_fail_memory(error);
    }
    memset(symmetry->features, 0xFF, inputs->features * sizeof(uint16_t));
    memset(symmetry->codes, 0xFF, inputs->move_codes * sizeof(uint16_t));
    return true;
}

void symmetry_destroy(Symmetry *symmetry) {
    free(symmetry->features);
    free(symmetry->codes);
    *symmetry = (Symmetry){0};
}

/* A last plane or fact without a partner stays as it is. */
static uint32_t partner(uint32_t index, uint32_t count, bool swaps) {
    return swaps && (index ^ 1) < count ? index ^ 1 : index;
}

bool symmetry_of_grid(Symmetry *symmetry, const Inputs *inputs, YomiGridMap map, bool swaps,
                      YomiError *error) {
    const YomiPlanes *planes = inputs->planes;
    if (map >= YOMI_GRID_TRANSPOSE && planes->rows != planes->columns) {
        return yomi_fail(error, "the game declares a symmetry that needs a square grid");
    }
    if (!symmetry_new(symmetry, inputs, error)) {
        return false;
    }
    const uint32_t cells = yomi_planes_cells(planes);
    const uint32_t on_grid = planes->planes * cells;
    for (uint32_t feature = 0; feature < inputs->features; feature++) {
        symmetry->features[feature] =
            (uint16_t)(feature < on_grid
                           ? partner(feature / cells, planes->planes, swaps) * cells +
                                 yomi_grid_map_cell(planes, map, feature % cells)
                           : on_grid + partner(feature - on_grid, planes->facts, swaps));
    }
    /* Codes without cells keep their meaning only where no cell moves. */
    for (uint32_t code = 0; code < inputs->move_codes; code++) {
        const uint32_t cell = code % (cells + 1);
        if (planes->locate && cell < cells) {
            symmetry->codes[code] = (uint16_t)(code - cell + yomi_grid_map_cell(planes, map, cell));
        } else if (planes->locate || swaps) {
            symmetry->codes[code] = (uint16_t)code;
        }
    }
    return true;
}

static bool add_symmetry(Symmetries *symmetries, Matcher *matcher, YomiError *error) {
    Symmetry *symmetry = &symmetries->maps[symmetries->count];
    const bool sound = matcher_run(matcher, symmetry, error);
    symmetries->count += sound && symmetry->features;
    return sound;
}

/* Isometries are slower to try than names, so they only take the place of fewer symmetries. */
static bool try_isometries(Symmetries *symmetries, Matcher *matcher, const Board *board,
                           YomiError *error) {
    const Probe *probe = matcher->probe;
    Isometries isometries;
    isometries_find(&isometries, board, matcher->inputs, probe, probe->states);
    Symmetries found = {.count = 1};
    bool sound = true;
    for (uint32_t i = 0; sound && i < isometries.count && isometries.count >= symmetries->count;
         i++) {
        sound = !isometry_replay(&isometries.list[i], board, matcher->inputs, probe,
                                 &matcher->images) ||
                add_symmetry(&found, matcher, error);
    }
    const bool is_better = found.count > symmetries->count;
    symmetries_destroy(is_better ? symmetries : &found);
    *symmetries = is_better ? found : *symmetries;
    return sound;
}

static bool discover(Symmetries *symmetries, const Inputs *inputs, const Probe *probe,
                     const Board *board, YomiError *error) {
    const YomiSymmetries *declared = YOMI_EXTENSION(YomiSymmetries, probe->game, YOMI_SYMMETRIES);
    Matcher matcher;
    bool sound = matcher_init(&matcher, inputs, probe, probe->states, error);
    for (uint32_t i = 1; sound && declared && i < yomi_tighter(declared->count, MAX_SYMMETRIES);
         i++) {
        mirror_as_declared(probe, declared, i, &matcher.images);
        sound = add_symmetry(symmetries, &matcher, error);
    }
    for (uint32_t guess = 1; sound && !declared && guess < MIRROR_GUESSES; guess++) {
        sound = !mirror_games(probe, &matcher.axes, guess, &matcher.images) ||
                add_symmetry(symmetries, &matcher, error);
    }
    if (sound && !declared && symmetries->count < MIRROR_GUESSES) {
        sound = try_isometries(symmetries, &matcher, board, error);
    }
    matcher_destroy(&matcher);
    return sound;
}

bool symmetries_find(Symmetries *symmetries, const Inputs *inputs, const Probe *probe,
                     const Board *board, YomiError *error) {
    *symmetries = (Symmetries){.count = 1};
    if (!inputs->planes) {
        return discover(symmetries, inputs, probe, board, error);
    }
    for (uint32_t map = 2; map < YOMI_GRID_ALL; map *= 2) {
        if ((inputs->planes->symmetries & map) &&
            !symmetry_of_grid(&symmetries->maps[symmetries->count++], inputs, (YomiGridMap)map,
                              false, error)) {
            return false;
        }
    }
    return true;
}

void symmetries_destroy(Symmetries *symmetries) {
    for (uint32_t i = 0; i < MAX_SYMMETRIES; i++) {
        symmetry_destroy(&symmetries->maps[i]);
    }
}
