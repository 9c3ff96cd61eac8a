/* The residual shape's convolutions in play, by Winograd's F(3x3, 3x3) as Lavin and Gray describe
 * it in "Fast Algorithms for Convolutional Neural Networks". A tile of 3 by 3 cells depends on the
 * 5 by 5 around it. With both those and the weights transformed, it takes 25 products for each
 * pair of channels in place of 81. oneDNN has no such method for AVX2. */
#ifndef NETWORK_WINOGRAD_H
#define NETWORK_WINOGRAD_H

#include "tower.h"

enum {
    TILE_SIDE = 3,
    PATCH_SIDE = TILE_SIDE + 2,
    PATCH_CELLS = PATCH_SIDE * PATCH_SIDE,
    GROUP_TILES = 9,    /* share each reading of the weights */
    STRIP_CHANNELS = 16 /* outputs whose weights lie together */
};

/* One convolution of a group of tiles. Cells off the board read zeros and write to a spare row. */
struct Convolution {
    const float *in[GROUP_TILES][PATCH_CELLS];
    float *out[GROUP_TILES][TILE_SIDE * TILE_SIDE];
    const float *weights; /* by cell of the patch, strip, input, and output of the strip */
    const float *biases;
    uint32_t inputs, outputs; /* channels; a row of `in` is read in whole strips */
    bool adds;                /* to what `out` holds, before the units bend */
    float leak;
    float *patches, *products; /* room for the channels of each tile at each cell of the patch */
};

static inline size_t whole_strips(size_t channels) {
    return (channels + STRIP_CHANNELS - 1) / STRIP_CHANNELS * STRIP_CHANNELS;
}

/* The transformed weights of one model, and room to work in. Start it zeroed. */
typedef struct Winograd {
    uint64_t serial; /* of the weights that it holds; 0 for none */
    float *weights;
    float *room;
} Winograd;

/* As tower_forward, for a pass without a gradient. It overwrites the images' slopes. */
bool winograd_forward(Winograd *winograd, const Pass *pass, Stack stack);
void winograd_destroy(Winograd *winograd);

#endif
