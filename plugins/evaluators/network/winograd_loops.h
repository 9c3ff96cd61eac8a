/* The body of the kernel `convolve`; see winograd.h. kernel_loops.h includes it. */
#include "winograd.h"

enum {
    STRIP_VECTORS = STRIP_CHANNELS / FLOATS,
    TILES_AT_ONCE = VECTOR_BYTES == 64   ? 9
                    : VECTOR_BYTES == 32 ? 5
                                         : 3 /* as registers allow */
};

/* Transforms five numbers in a line, which lie `step` apart. */
KERNEL static inline void spread_line(Floats *line, size_t step) {
    const Floats a = line[0], b = line[step], c = line[2 * step], d = line[3 * step];
    const Floats outer = d - b, inner = d - c, near = b - c, first = a - c;
    line[0] = first + first + outer;
    line[step] = inner - (b + b);
    line[2 * step] = inner + (near + near);
    line[3 * step] = outer;
    line[4 * step] = line[4 * step] - c - (outer + outer);
}

/* The way back, which leaves three numbers. */
KERNEL static inline void fold_line(Floats *line, size_t step) {
    const Floats sum = line[step] + line[2 * step], twice = line[3 * step] + line[3 * step];
    line[0] += sum + line[3 * step];
    line[step] += twice - line[2 * step];
    line[2 * step] = sum + (twice + twice) + line[4 * step];
}

KERNEL static inline void spread_tile(const float *const *in, size_t channel, float *to,
                                      size_t step) {
    Floats patch[PATCH_CELLS];
    UNROLL for (size_t column = 0; column < PATCH_SIDE; column++) {
        UNROLL for (size_t cell = column; cell < PATCH_CELLS; cell += PATCH_SIDE) {
            patch[cell] = *(const Floats *)(in[cell] + channel);
        }
        spread_line(patch + column, PATCH_SIDE);
    }
    UNROLL for (size_t first = 0; first < PATCH_CELLS; first += PATCH_SIDE) {
        spread_line(patch + first, 1);
        UNROLL for (size_t cell = first; cell < first + PATCH_SIDE; cell++, to += step) {
            *(Floats *)to = patch[cell];
        }
    }
}

KERNEL static inline void fold_tile(const Convolution *group, float *const *out, size_t channel,
                                    const float *from, size_t step) {
    Floats patch[PATCH_CELLS];
    UNROLL for (size_t first = 0; first < PATCH_CELLS; first += PATCH_SIDE) {
        UNROLL for (size_t cell = first; cell < first + PATCH_SIDE; cell++, from += step) {
            patch[cell] = *(const Floats *)from;
        }
        fold_line(patch + first, 1);
    }
    const Floats bias = *(const Floats *)(group->biases + channel);
    const float leak = group->leak;
    const bool adds = group->adds;
    UNROLL for (size_t column = 0; column < TILE_SIDE; column++) {
        fold_line(patch + column, PATCH_SIDE);
        UNROLL for (size_t row = 0; row < TILE_SIDE; row++) {
            Floats *unit = (Floats *)(out[row * TILE_SIDE + column] + channel);
            Floats sum = patch[row * PATCH_SIDE + column] + bias;
            if (adds) {
                sum += *unit;
            }
            *unit = greater(sum, leak * sum);
        }
    }
}

/* One strip of the products of `count` tiles, at one cell of the patch. */
KERNEL static inline __attribute__((always_inline)) void
multiply_tiles(const Convolution *group, const float *patches, const Floats *weights,
               uint32_t count, float *products) {
    const size_t stride = whole_strips(group->inputs);
    const size_t outputs = group->outputs;
    Floats sums[TILES_AT_ONCE][STRIP_VECTORS] = {{{0}}};
    for (const float *end = patches + group->inputs; patches < end; patches++) {
        Floats row[STRIP_VECTORS];
        UNROLL for (size_t v = 0; v < STRIP_VECTORS; v++) {
            row[v] = *weights++;
        }
        UNROLL for (size_t tile = 0; tile < count; tile++) {
            const Floats number = patches[tile * stride] - (Floats){0};
            UNROLL for (size_t v = 0; v < STRIP_VECTORS; v++) {
                sums[tile][v] = fused(number, row[v], sums[tile][v]);
            }
        }
    }
    UNROLL for (size_t tile = 0; tile < count; tile++) {
        UNROLL for (size_t v = 0; v < STRIP_VECTORS; v++) {
            ((Floats *)(products + tile * outputs))[v] = sums[tile][v];
        }
    }
}

KERNEL static void convolve(const Convolution *group) {
    const size_t inputs = whole_strips(group->inputs);
    const size_t outputs = group->outputs;
    for (size_t tile = 0; tile < GROUP_TILES; tile++) {
        for (size_t channel = 0; channel < inputs; channel += FLOATS) {
            spread_tile(group->in[tile], channel, group->patches + tile * inputs + channel,
                        GROUP_TILES * inputs);
        }
    }
    const Floats *weights = (const Floats *)group->weights;
    for (size_t first = 0; first < PATCH_CELLS * GROUP_TILES; first += GROUP_TILES) {
        for (size_t strip = 0; strip < outputs; strip += STRIP_CHANNELS) {
            UNROLL for (uint32_t tile = 0; tile < GROUP_TILES; tile += TILES_AT_ONCE) {
                const uint32_t left = GROUP_TILES - tile;
                multiply_tiles(group, group->patches + (first + tile) * inputs, weights,
                               left < TILES_AT_ONCE ? left : TILES_AT_ONCE,
                               group->products + (first + tile) * outputs + strip);
            }
            weights += (size_t)group->inputs * STRIP_VECTORS;
        }
    }
    for (size_t tile = 0; tile < GROUP_TILES; tile++) {
        for (size_t channel = 0; channel < outputs; channel += FLOATS) {
            fold_tile(group, group->out[tile], channel, group->products + tile * outputs + channel,
                      GROUP_TILES * outputs);
        }
    }
}
