/* Derives the places and the mirror images from each pattern's squares and the board's eight
 * symmetries. */
#include "layout.h"

#include <string.h>

enum { MAX_SQUARES = 10, SYMMETRIES = 8 };

typedef struct Place {
    uint32_t length;
    uint32_t squares[MAX_SQUARES];
    uint64_t mask;
} Place;

static Place place_under(const char *squares, uint32_t symmetry) {
    Place place = {0};
    for (const char *name = squares; *name != '\0'; name += 2) {
        const uint32_t file = (uint32_t)(name[0] - 'a') ^ (symmetry & 1 ? 7 : 0);
        const uint32_t row = (uint32_t)(name[1] - '1') ^ (symmetry & 2 ? 7 : 0);
        const uint32_t square = symmetry & 4 ? 8 * file + row : 8 * row + file;
        place.squares[place.length++] = square;
        place.mask |= UINT64_C(1) << square;
    }
    return place;
}

/* A place for each different set of squares that a symmetry gives. */
static void add_places(Layout *layout, const Pattern *pattern, uint32_t first_place,
                       uint32_t first_entry) {
    uint64_t masks[SYMMETRIES];
    uint32_t next = first_place;
    for (uint32_t symmetry = 0; symmetry < SYMMETRIES; symmetry++) {
        const Place place = place_under(pattern->in_tables, symmetry);
        bool repeated = false;
        for (uint32_t earlier = 0; earlier < symmetry; earlier++) {
            repeated |= masks[earlier] == place.mask;
        }
        masks[symmetry] = place.mask;
        if (repeated) {
            continue;
        }
        for (uint32_t i = 0, power = 1; i < place.length; i++, power *= 3) {
            layout->digits[place.squares[i]].at[next] = (int16_t)power;
        }
        layout->empty_entry[next++] = first_entry + pattern->entries / 2;
    }
}

/* The first place read in another order, or in the same order if the pattern has no mirror. */
static Place mirror_of(const Pattern *pattern) {
    const Place first = place_under(pattern->in_files, 0);
    for (uint32_t symmetry = 1; symmetry < SYMMETRIES; symmetry++) {
        const Place image = place_under(pattern->in_files, symmetry);
        if (image.mask == first.mask &&
            memcmp(image.squares, first.squares, sizeof first.squares) != 0) {
            return image;
        }
    }
    return first;
}

static uint32_t power_of(const Layout *layout, uint32_t square, uint32_t place) {
    return (uint16_t)layout->digits[square].at[place];
}

/* Numbers a pattern's weights from `weight` on, in the order of files, and returns the next
 * number. A configuration shares the weight of its mirror image if that came first. */
static uint32_t number_weights(Layout *layout, const Pattern *pattern, uint32_t first_place,
                               uint32_t first_entry, uint32_t weight) {
    const Place place = place_under(pattern->in_files, 0);
    const Place mirror = mirror_of(pattern);
    uint32_t *weight_of = layout->weight_of + first_entry;
    for (uint32_t number = 0; number < pattern->entries; number++) {
        uint32_t entry = 0;
        uint32_t image = 0;
        for (uint32_t i = 0, rest = number; i < place.length; i++, rest /= 3) {
            entry += rest % 3 * power_of(layout, place.squares[i], first_place);
            image += rest % 3 * power_of(layout, mirror.squares[i], first_place);
        }
        weight_of[entry] = weight_of[image] != 0 ? weight_of[image] : weight++;
    }
    return weight;
}

void layout_init(Layout *layout) {
    memset(layout, 0, sizeof *layout);
    uint32_t place = 0;
    uint32_t entry = 0;
    uint32_t weight = PARITY_WEIGHT + 1;
    for (const Pattern *pattern = patterns; pattern < patterns + PATTERN_COUNT; pattern++) {
        add_places(layout, pattern, place, entry);
        weight = number_weights(layout, pattern, place, entry, weight);
        place += pattern->places;
        entry += pattern->entries;
    }
}
