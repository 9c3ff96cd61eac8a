/* Turns a game's symmetries into maps of features and move codes, with which one example teaches as
 * much as several.
 *
 * Planes declare their symmetries. For discovered features, random games are replayed in a mirror:
 * one feature is the image of another if it is present in just those mirrored positions whose
 * originals have the other. */
#include "board.h"
#include "mirror.h"

#include <yomi/ext/symmetries.h>

enum { MIRRORED_POSITIONS = 6000 };

/* The share of all sightings of features that may go without an image. Rare features lack one when
 * no random game came across it. */
#define MAX_UNMATCHED 0.01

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

/* Where a feature was seen, as a sum of one hash for each position. */
typedef struct Sighting {
    uint64_t signature;
    uint32_t count;
    uint32_t feature;
} Sighting;

static int compare_sightings(const void *left, const void *right) {
    const Sighting *a = left;
    const Sighting *b = right;
    if (a->signature != b->signature) {
        return a->signature < b->signature ? -1 : 1;
    }
    return (a->feature > b->feature) - (a->feature < b->feature);
}

/* Writes a sighting for each feature, sorted by signature. */
static void sight(const Inputs *inputs, Reader *reader, const Probe *probe, uint32_t count,
                  Sighting *sightings) {
    for (uint32_t feature = 0; feature < inputs->features; feature++) {
        sightings[feature] = (Sighting){.feature = feature};
    }
    for (uint32_t i = 0; i < count; i++) {
        reader_read(reader, inputs, probe_state(probe, i));
        for (uint32_t word = 0; word < inputs->words; word++) {
            for (uint64_t bits = reader->bits[word]; bits != 0; bits &= bits - 1) {
                Sighting *sighting = &sightings[64 * word + (uint32_t)__builtin_ctzll(bits)];
                sighting->signature += yomi_derive_seed(1, i);
                sighting->count++;
            }
        }
    }
    qsort(sightings, inputs->features, sizeof *sightings, compare_sightings);
}

/* False if too much goes without an image. */
static bool match_features(const Sighting *originals, const Sighting *images, uint32_t count,
                           uint16_t *map) {
    double total = 0;
    double unmatched = 0;
    for (uint32_t i = 0, j = 0; i < count; i++) {
        while (j < count && images[j].signature < originals[i].signature) {
            j++;
        }
        total += originals[i].count;
        if (originals[i].count > 0 && j < count && images[j].signature == originals[i].signature) {
            map[originals[i].feature] = (uint16_t)images[j++].feature;
        } else {
            unmatched += originals[i].count;
        }
    }
    return unmatched <= MAX_UNMATCHED * total;
}

static void match_moves(const Inputs *inputs, const Probe *probe, const Probe *images,
                        uint16_t *map) {
    for (uint32_t i = 0; i < images->count; i++) {
        if (images->played[i] != YOMI_NO_MOVE &&
            !yomi_is_chance(&inputs->rules, probe_state(probe, i))) {
            const MoveCode code = inputs_move_code(inputs, probe_state(probe, i), probe->played[i]);
            map[code.parts[0]] =
                inputs_move_code(inputs, probe_state(images, i), images->played[i]).parts[0];
        }
    }
}

typedef struct Search {
    const Inputs *inputs;
    const Probe *probe;
    Probe images;
    Reader reader;
    Sighting *originals, *mirrored;
} Search;

/* Adds the symmetry that the search's images show, if the features follow it too. */
static bool adopt_images(Symmetries *symmetries, Search *search, YomiError *error) {
    const Inputs *inputs = search->inputs;
    Symmetry *symmetry = &symmetries->maps[symmetries->count];
    if (!symmetry_new(symmetry, inputs, error)) {
        return false;
    }
    sight(inputs, &search->reader, &search->images, search->images.count, search->mirrored);
    if (match_features(search->originals, search->mirrored, inputs->features, symmetry->features)) {
        match_moves(inputs, search->probe, &search->images, symmetry->codes);
        symmetries->count++;
    } else {
        symmetry_destroy(symmetry);
    }
    return true;
}

/* Turns are slower to try than names, so they only take the place of fewer symmetries. */
static bool try_turns(Symmetries *symmetries, Search *search, const Board *board,
                      YomiError *error) {
    Turns turns;
    turns_find(&turns, board, search->inputs, search->probe);
    Symmetries turned = {.count = 1};
    bool sound = true;
    for (uint32_t i = 0; sound && i < turns.count && turns.count >= symmetries->count; i++) {
        sound =
            !turn_games(&turns.list[i], board, search->inputs, search->probe, &search->images) ||
            adopt_images(&turned, search, error);
    }
    const bool is_better = turned.count > symmetries->count;
    symmetries_destroy(is_better ? symmetries : &turned);
    *symmetries = is_better ? turned : *symmetries;
    return sound;
}

static bool discover(Symmetries *symmetries, const Inputs *inputs, const Probe *probe,
                     const Board *board, YomiError *error) {
    Search search = {inputs, probe, .originals = YOMI_NEW(Sighting, inputs->features),
                     .mirrored = YOMI_NEW(Sighting, inputs->features)};
    const bool has_room = probe_make_images(&search.images, probe, MIRRORED_POSITIONS) &&
                          search.originals && search.mirrored;
    bool sound =
        (has_room || yomi_fail_memory(error)) && reader_init(&search.reader, inputs, error);
    if (sound) {
        sight(inputs, &search.reader, probe, search.images.count, search.originals);
    }
    Axes axes = axes_find(probe, true);
    axes = axes.has_cells ? axes : axes_find(probe, false);
    for (uint32_t guess = 1; sound && guess <= MIRROR_GUESSES; guess++) {
        sound = !mirror_games(probe, &axes, guess, &search.images) ||
                adopt_images(symmetries, &search, error);
    }
    if (sound && symmetries->count <= MIRROR_GUESSES &&
        !YOMI_EXTENSION(YomiSymmetries, probe->game, YOMI_SYMMETRIES)) {
        sound = try_turns(symmetries, &search, board, error);
    }
    reader_destroy(&search.reader);
    probe_destroy(&search.images);
    free(search.originals);
    free(search.mirrored);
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
