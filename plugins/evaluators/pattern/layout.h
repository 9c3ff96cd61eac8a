/* The 11 patterns, their 46 places on the board, and how their configurations are numbered.
 *
 * A configuration is a number in balanced ternary with a digit for each square: -1 for the side to
 * move, 0 for empty, 1 for the opponent. Handing the turn over just negates it. */
#ifndef LAYOUT_H
#define LAYOUT_H

#include <yomi/views/othello_bits.h>

enum {
    PATTERN_COUNT = 11,
    PLACE_COUNT = 46,
    ENTRY_COUNT = 167265, /* configurations of all patterns */

    /* A stage's weights: two terms, then one for each configuration and its mirror image. */
    CONSTANT_WEIGHT = 0,
    PARITY_WEIGHT = 1,
    STAGE_WEIGHTS = 2 + 113877
};

/* The squares of one place are listed twice, lowest digit first. Files keep Zebra's order. Tables
 * start with the squares that change most, so that a search finds more in each cache line. */
typedef struct Pattern {
    uint32_t places;
    uint32_t entries; /* 3 to the number of squares */
    const char *in_files;
    const char *in_tables;
} Pattern;

static const Pattern patterns[PATTERN_COUNT] = {
    {4, 59049, "a1b1c1d1e1f1g1h1b2g2", "d1e1c1f1b1g1b2g2a1h1"}, /* edge and X-squares */
    {4, 6561, "a2b2c2d2e2f2g2h2", "d2e2c2f2b2g2a2h2"},          /* rows */
    {4, 6561, "a3b3c3d3e3f3g3h3", "d3e3c3f3b3g3a3h3"},
    {4, 6561, "a4b4c4d4e4f4g4h4", "d4e4c4f4b4g4a4h4"},
    {2, 6561, "a1b2c3d4e5f6g7h8", "d4e5c3f6b2g7a1h8"}, /* diagonals */
    {4, 2187, "a2b3c4d5e6f7g8", "d5c4e6b3f7a2g8"},
    {4, 729, "a3b4c5d6e7f8", "c5d6b4e7a3f8"},
    {4, 243, "a4b5c6d7e8", "c6b5d7a4e8"},
    {4, 81, "a5b6c7d8", "b6c7a5d8"},
    {4, 19683, "a1b1c1a2b2c2a3b3c3", "c3c2b3c1a3b2b1a2a1"},     /* corner 3x3 */
    {8, 59049, "a1b1c1d1e1a2b2c2d2e2", "e2d2c2e1d1c1b2b1a2a1"}, /* corner 5x2 */
};

/* The configuration at each place, padded to three vectors. */
typedef int16_t Lanes __attribute__((vector_size(32)));
typedef union Configurations {
    Lanes lanes[3];
    int16_t at[48];
} Configurations;

/* An entry is a configuration's index in a table that holds all patterns, one after another. */
typedef struct Layout {
    /* What an opponent's disc on a square adds at each place. The pass adds nothing. */
    Configurations digits[YOMI_OTHELLO_SQUARES + 1];
    uint32_t empty_entry[PLACE_COUNT]; /* the entry of configuration 0 */
    uint32_t weight_of[ENTRY_COUNT];   /* its index among a stage's weights */
} Layout;

void layout_init(Layout *layout);

#define GENERIC __attribute__((always_inline)) static inline

GENERIC void configurations_add(Configurations *sum, const Configurations *term) {
    sum->lanes[0] += term->lanes[0];
    sum->lanes[1] += term->lanes[1];
    sum->lanes[2] += term->lanes[2];
}

GENERIC void configurations_subtract(Configurations *sum, const Configurations *term) {
    sum->lanes[0] -= term->lanes[0];
    sum->lanes[1] -= term->lanes[1];
    sum->lanes[2] -= term->lanes[2];
}

GENERIC void configurations_of(const Layout *layout, const YomiOthelloState *board,
                               Configurations *configurations) {
    Configurations sum = {0};
    for (uint64_t discs = board->opponent; discs != 0; discs &= discs - 1) {
        configurations_add(&sum, &layout->digits[yomi_othello_first(discs)]);
    }
    for (uint64_t discs = board->mover; discs != 0; discs &= discs - 1) {
        configurations_subtract(&sum, &layout->digits[yomi_othello_first(discs)]);
    }
    configurations->lanes[0] = sum.lanes[0];
    configurations->lanes[1] = sum.lanes[1];
    configurations->lanes[2] = sum.lanes[2];
}

#endif
