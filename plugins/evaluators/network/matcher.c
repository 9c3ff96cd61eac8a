/* Pairs each feature with its image. One feature is the image of another if it is present in just
 * those mirrored positions whose originals have the other. */
#include "matcher.h"

enum { MIRRORED_POSITIONS = 6000 };

/* The share of all sightings of features that may go without an image. Rare features lack one when
 * no random game came across it. */
#define MAX_UNMATCHED 0.01

/* Where a feature was seen, as a sum of one hash for each position. */
struct Sighting {
    uint64_t signature;
    uint32_t count;
    uint32_t feature;
};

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

/* False if too much goes without an image. When the sides swap, a feature that says whose turn it
 * is has none. */
static bool match_features(const Matcher *matcher, uint16_t *map) {
    const Sighting *originals = matcher->originals;
    const Sighting *images = matcher->mirrored;
    const uint32_t count = matcher->inputs->features;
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
    const double excused =
        mirror_swaps(matcher->probe, &matcher->images) ? matcher->images.count : 0;
    return unmatched <= MAX_UNMATCHED * total + excused;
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

bool matcher_init(Matcher *matcher, const Inputs *inputs, const Probe *probe,
                  const YomiState *start, YomiError *error) {
    *matcher = (Matcher){inputs, probe, axes_find(probe, true),
                         .originals = YOMI_NEW(Sighting, inputs->features),
                         .mirrored = YOMI_NEW(Sighting, inputs->features)};
    matcher->axes = matcher->axes.has_cells ? matcher->axes : axes_find(probe, false);
    if (!probe_make_images(&matcher->images, probe, start, MIRRORED_POSITIONS) ||
        !matcher->originals || !matcher->mirrored) {
        return yomi_fail_memory(error);
    }
    if (!reader_init(&matcher->reader, inputs, error)) {
        return false;
    }
    sight(inputs, &matcher->reader, probe, matcher->images.count, matcher->originals);
    return true;
}

void matcher_destroy(Matcher *matcher) {
    reader_destroy(&matcher->reader);
    probe_destroy(&matcher->images);
    free(matcher->originals);
    free(matcher->mirrored);
}

bool matcher_run(Matcher *matcher, Symmetry *symmetry, YomiError *error) {
    const Inputs *inputs = matcher->inputs;
    if (!symmetry_new(symmetry, inputs, error)) {
        return false;
    }
    sight(inputs, &matcher->reader, &matcher->images, matcher->images.count, matcher->mirrored);
    if (match_features(matcher, symmetry->features)) {
        match_moves(inputs, matcher->probe, &matcher->images, symmetry->codes);
    } else {
        symmetry_destroy(symmetry);
    }
    return true;
}
