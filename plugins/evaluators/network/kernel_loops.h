/* The bodies of the kernels. The file that includes this defines VECTOR_BYTES, KERNEL (the
 * functions' attributes) and KERNELS (the table's name), and afterwards the four functions that are
 * only declared here. Each loop keeps a tile of vectors in registers while it visits the rows. */
#include "kernels.h"

typedef uint16_t Shorts __attribute__((vector_size(VECTOR_BYTES), aligned(2), may_alias));
typedef uint32_t Words __attribute__((vector_size(VECTOR_BYTES), aligned(4), may_alias));
typedef int32_t Masks __attribute__((vector_size(VECTOR_BYTES)));
typedef float Floats __attribute__((vector_size(VECTOR_BYTES), aligned(4), may_alias));
typedef uint32_t RowWords __attribute__((vector_size(2 * HEAD_UNITS), aligned(2), may_alias));
typedef int32_t SignedRow __attribute__((vector_size(2 * HEAD_UNITS)));
typedef int16_t Halves __attribute__((vector_size(VECTOR_BYTES / 2), aligned(2), may_alias));
typedef uint32_t Pair __attribute__((may_alias));

enum {
    SHORTS = VECTOR_BYTES / 2,
    FLOATS = VECTOR_BYTES / 4,
    SHORT_TILE = VECTOR_BYTES == 64 ? 4 : 8,
    FLOAT_TILE = 8,
    HEAD_VECTORS = HEAD_UNITS / FLOATS,
    CLIPPED = 8 * ACTIVATION_ONE - 1
};

#define UNROLL _Pragma("GCC unroll 16")

/* Limits signed numbers to between 0 and CLIPPED. */
KERNEL static inline Shorts clip(Shorts sums);

/* Multiplies signed numbers, and adds each two neighbouring products. */
KERNEL static inline Words multiply_pairs(Shorts a, Shorts b);

/* a * b + c, rounded once or twice. */
KERNEL static inline Floats fused(Floats a, Floats b, Floats c);

KERNEL static inline Floats greater(Floats a, Floats b);

#include "winograd_loops.h"

KERNEL static inline __attribute__((always_inline)) void update_tile(const int16_t *from,
                                                                     const Changes *changes,
                                                                     uint32_t at, uint32_t vectors,
                                                                     int16_t *to) {
    Shorts tile[SHORT_TILE];
    UNROLL for (uint32_t v = 0; v < vectors; v++) {
        tile[v] = ((const Shorts *)(from + at))[v];
    }
    for (uint32_t i = 0; i < changes->added_count; i++) {
        UNROLL for (uint32_t v = 0; v < vectors; v++) {
            tile[v] += ((const Shorts *)(changes->added[i] + at))[v];
        }
    }
    for (uint32_t i = 0; i < changes->removed_count; i++) {
        UNROLL for (uint32_t v = 0; v < vectors; v++) {
            tile[v] -= ((const Shorts *)(changes->removed[i] + at))[v];
        }
    }
    UNROLL for (uint32_t v = 0; v < vectors; v++) {
        ((Shorts *)(to + at))[v] = tile[v];
    }
}

KERNEL static void update(const int16_t *from, const Changes *changes, uint32_t width,
                          int16_t *to) {
    uint32_t at = 0;
    for (; at + SHORT_TILE * SHORTS <= width; at += SHORT_TILE * SHORTS) {
        update_tile(from, changes, at, SHORT_TILE, to);
    }
    for (; at + 2 * WINDOW_STEP <= width; at += 2 * WINDOW_STEP) {
        update_tile(from, changes, at, 2 * WINDOW_STEP / SHORTS, to);
    }
    if (at < width) {
        update_tile(from, changes, at, WINDOW_STEP / SHORTS, to);
    }
}

/* Features that should exclude each other may not, so a number may pass its window's last row. */
KERNEL static inline void find_rows(const Patterns *patterns, const uint16_t *numbers,
                                    uint32_t *restrict rows) {
    for (uint32_t at = 0; at < patterns->padded; at += WINDOW_STEP) {
        const uint16_t *number = numbers + at;
        const uint16_t *last = patterns->lasts + at;
        const uint32_t *start = patterns->starts + at;
        for (size_t i = 0; i < WINDOW_STEP; i++) {
            rows[at + i] = start[i] + (number[i] < last[i] ? number[i] : last[i]);
        }
    }
}

/* The sum can pass 16 bits. So rows are added as words of two numbers, with the low one made
 * positive. The high ones are also added alone, and taken out in the end. */
KERNEL static void look_up(const int16_t *table, const Patterns *patterns, const uint16_t *numbers,
                           int32_t *out) {
    _Alignas(64) uint32_t rows[MAX_WINDOWS];
    find_rows(patterns, numbers, rows);
    RowWords whole = {0};
    SignedRow odds = {0};
    for (uint32_t i = 0; i < patterns->count; i++) {
        const RowWords row = ((const RowWords *)table)[rows[i]];
        whole += row ^ 0x8000U;
        odds += (SignedRow)row >> 16;
    }
    const RowWords evens = whole - ((RowWords)odds << 16) - 0x8000U * patterns->count;
    for (size_t pair = 0; pair < HEAD_UNITS / 2; pair++) {
        out[2 * pair] = (int32_t)evens[pair];
        out[2 * pair + 1] = odds[pair];
    }
}

KERNEL static void pick(const float *table, const Patterns *patterns, const Item *item,
                        uint32_t *rows) {
    _Alignas(64) uint16_t numbers[MAX_WINDOWS];
    _Alignas(64) uint32_t own[MAX_WINDOWS];
    for (uint32_t at = 0; at < patterns->padded; at += SHORTS) {
        Shorts sum = {0};
        for (uint32_t i = 0; i < item->feature_count; i++) {
            sum += *(const Shorts *)(patterns->digits + item->features[i] * patterns->padded + at);
        }
        *(Shorts *)(numbers + at) = sum;
    }
    find_rows(patterns, numbers, own);
    for (uint32_t i = 0; i < patterns->count; i++) {
        rows[i] = item->head * patterns->rows + own[i];
        __builtin_prefetch(table + (size_t)rows[i] * HEAD_UNITS, 0, 2);
    }
}

KERNEL static void add_rows(const float *table, const uint32_t *rows, uint32_t count, float *out) {
    UNROLL for (uint32_t v = 0; v < HEAD_VECTORS; v++) {
        Floats sum = ((const Floats *)out)[v];
        for (uint32_t i = 0; i < count; i++) {
            sum += ((const Floats *)(table + (size_t)rows[i] * HEAD_UNITS))[v];
        }
        ((Floats *)out)[v] = sum;
    }
}

KERNEL static void multiply(const int16_t *sums, const int16_t *matrix, uint32_t width,
                            int32_t *out) {
    _Alignas(64) Shorts clipped[MAX_WIDTH / SHORTS];
    for (uint32_t v = 0; v < width / SHORTS; v++) {
        clipped[v] = clip(((const Shorts *)sums)[v]);
    }
    Words totals[4] = {{0}};
    const Shorts *row = (const Shorts *)matrix;
    for (uint32_t first = 0; first < width / 2; first += 8) {
        UNROLL for (uint32_t step = 0; step < 8 * HEAD_VECTORS; step++) {
            const Words pair = (Words){0} + ((const Pair *)clipped)[first + step / HEAD_VECTORS];
            totals[step % 4] += multiply_pairs((Shorts)pair, *row++);
        }
    }
    UNROLL for (uint32_t v = HEAD_VECTORS; v < 4; v++) {
        totals[v % HEAD_VECTORS] += totals[v];
    }
    memcpy(out, totals, HEAD_UNITS * sizeof *out);
}

KERNEL static void gather(const float *weights, Layer layer, const Item *item, float gain,
                          float *out) {
    for (uint32_t at = 0; at < layer.outputs; at += FLOAT_TILE * FLOATS) {
        Floats tile[FLOAT_TILE];
        UNROLL for (uint32_t v = 0; v < FLOAT_TILE; v++) {
            tile[v] = ((const Floats *)(weights + layer_biases(layer) + at))[v];
        }
        for (uint32_t i = 0; i < item->feature_count; i++) {
            const float *row = weights + layer.at + item->features[i] * layer.outputs + at;
            UNROLL for (uint32_t v = 0; v < FLOAT_TILE; v++) {
                tile[v] += ((const Floats *)row)[v];
            }
        }
        const Floats most = (Floats){0} + MAX_ACTIVATION;
        UNROLL for (uint32_t v = 0; v < FLOAT_TILE; v++) {
            const Floats sum = gain * tile[v];
            const Masks low = sum < most;
            ((Floats *)(out + at))[v] =
                (Floats)(((Masks)sum & low & (sum > 0)) | ((Masks)most & ~low));
        }
    }
}

KERNEL static void scatter(float *gradient, Layer layer, const Item *item, float gain,
                           const float *out, const float *slopes) {
    for (uint32_t at = 0; at < layer.outputs; at += FLOAT_TILE * FLOATS) {
        Floats tile[FLOAT_TILE];
        UNROLL for (uint32_t v = 0; v < FLOAT_TILE; v++) {
            const Floats unit = ((const Floats *)(out + at))[v];
            const Floats slope = gain * ((const Floats *)(slopes + at))[v];
            tile[v] = (Floats)((Masks)slope & (unit > 0) & (unit < MAX_ACTIVATION));
        }
        /* The biases are the row after the last feature's. */
        for (uint32_t i = 0; i <= item->feature_count; i++) {
            const uint32_t feature = i < item->feature_count ? item->features[i] : layer.inputs;
            float *row = gradient + layer.at + feature * layer.outputs + at;
            UNROLL for (uint32_t v = 0; v < FLOAT_TILE; v++) {
                ((Floats *)row)[v] += tile[v];
            }
        }
    }
}

KERNEL static void round_all(const float *from, float factor, uint32_t count, int16_t *to) {
    const Floats limit = (Floats){0} + INT16_MAX;
    const Masks sign = (Masks){0} + INT32_MIN;
    for (uint32_t at = 0; at < count; at += FLOATS) {
        const Masks number = (Masks)(factor * *(const Floats *)(from + at));
        const Masks low = (Floats)(number & ~sign) < limit;
        const Floats size = (Floats)((number & ~sign & low) | ((Masks)limit & ~low)) + 0.49F;
        const Masks whole = __builtin_convertvector((Floats)((Masks)size | (number & sign)), Masks);
        *(Halves *)(to + at) = __builtin_convertvector(whole, Halves);
    }
}

KERNEL static void add(float *to, const float *from, float factor, uint32_t count) {
    for (uint32_t v = 0; v < count / FLOATS; v++) {
        ((Floats *)to)[v] += factor * ((const Floats *)from)[v];
    }
}

const Kernels KERNELS = {update, multiply, look_up,   pick, add_rows,
                         gather, scatter,  round_all, add,  convolve};
