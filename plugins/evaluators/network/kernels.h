/* The loops that no library has: sums of chosen rows, and the arithmetic of play. Each is compiled
 * three times from kernel_loops.h. The three give equal results, bit for bit. */
#ifndef NETWORK_KERNELS_H
#define NETWORK_KERNELS_H

#include "model.h"

enum {
    ACTIVATION_ONE = 256, /* 1 in the quantised sparse layer */
    TABLE_ONE = 512       /* 1 in the quantised table of patterns */
};

/* Rows to add to a sum, and rows to take from it. */
typedef struct Changes {
    const int16_t **added;
    const int16_t **removed;
    uint32_t added_count;
    uint32_t removed_count;
} Changes;

typedef struct Convolution Convolution;

struct Kernels {
    /* to = from + the changes. Sums wrap around, so they never depend on the order. `width` is a
     * multiple of WINDOW_STEP. */
    void (*update)(const int16_t *from, const Changes *changes, uint32_t width, int16_t *to);

    /* Clips the sums, and multiplies them by a matrix that holds, for each pair of inputs, the two
     * weights of each of HEAD_UNITS outputs. */
    void (*multiply)(const int16_t *sums, const int16_t *matrix, uint32_t width, int32_t *out);

    /* out = the sum of the rows that the windows' numbers pick from a head's table. */
    void (*look_up)(const int16_t *table, const Patterns *patterns, const uint16_t *numbers,
                    int32_t *out);

    /* Writes the rows that an item's windows pick, and starts to fetch them from `table`. */
    void (*pick)(const float *table, const Patterns *patterns, const Item *item, uint32_t *rows);

    /* out += the sum of `count` rows. */
    void (*add_rows)(const float *table, const uint32_t *rows, uint32_t count, float *out);

    /* out = the clipped sum of the layer's biases and an item's rows, times `gain`. */
    void (*gather)(const float *weights, Layer layer, const Item *item, float gain, float *out);

    /* The reverse: adds the slopes of the units that were not clipped to the item's rows. */
    void (*scatter)(float *gradient, Layer layer, const Item *item, float gain, const float *out,
                    const float *slopes);

    /* to = factor * from, rounded and limited to 16 bits. `count` is a multiple of 16. */
    void (*round)(const float *from, float factor, uint32_t count, int16_t *to);

    /* to += factor * from. `count` is a multiple of 16. */
    void (*add)(float *to, const float *from, float factor, uint32_t count);

    /* See winograd.h. Only this kernel's last digits depend on the processor. */
    void (*convolve)(const Convolution *group);
};

/* The quickest that this processor has. YOMI_PORTABLE=1 in the environment picks the portable ones,
 * and YOMI_PORTABLE=avx2 those for AVX2. */
const Kernels *kernels_choose(void);

extern const Kernels portable_kernels;
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;

/* The sum of a[i] * b[i], in an order that the compiler can turn into vector code. `count` is a
 * multiple of 8. */
static inline float dot(const float *a, const float *b, uint32_t count) {
    float sums[8] = {0};
    for (uint32_t at = 0; at < count; at += 8) {
        for (uint32_t lane = 0; lane < 8; lane++) {
            sums[lane] += a[at + lane] * b[at + lane];
        }
    }
    return ((sums[0] + sums[4]) + (sums[2] + sums[6])) +
           ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

#endif
