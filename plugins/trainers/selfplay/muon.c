/* Muon, a method of descent for the matrices inside a deep network. A gradient is dominated by a
 * few directions, and Adam follows those. Muon steps equally far in all directions, by making the
 * momentum orthogonal, and so learns more from each example. */
#include "selfplay.h"

enum { BLOCK = YOMI_ROW_WIDTH, ITERATIONS = 5 };

#define MOMENTUM 0.95F
#define ADAM_STEP 0.2F /* the usual size of Adam's step, in units of the rate */

/* A matrix whose rows and columns may be exchanged. */
typedef struct Factor {
    const float *numbers;
    size_t row_stride, column_stride;
} Factor;

/* out = left * right. `right` has `depth` rows, and it and `out` have `columns` columns. */
static void multiply(Factor left, const float *restrict right, uint32_t rows, uint32_t depth,
                     size_t columns, float *restrict out) {
    for (size_t row = 0; row < rows; row++) {
        for (size_t first = 0; first < columns; first += BLOCK) {
            float sums[BLOCK] = {0};
            for (size_t k = 0; k < depth; k++) {
                const float factor = left.numbers[row * left.row_stride + k * left.column_stride];
#pragma GCC unroll 16
                for (size_t i = 0; i < BLOCK; i++) {
                    sums[i] += factor * right[k * columns + first + i];
                }
            }
            memcpy(out + row * columns + first, sums, sizeof sums);
        }
    }
}

static void multiply_square(const float *left, const float *right, uint32_t size, float *out) {
    multiply((Factor){left, size, 1}, right, size, size, size, out);
}

/* Writes the square matrix that makes `tall` nearly orthogonal when it multiplies it. Each step of
 * Newton and Schulz is a polynomial in the Gram matrix, so only small matrices are needed. */
static void find_whitener(const float *tall, YomiMatrix matrix, float *whitener, float *room) {
    const uint32_t size = matrix.columns;
    const size_t area = (size_t)size * size;
    float *gram = room;
    float *polynomial = room + area;
    float *product = room + 2 * area;
    multiply((Factor){tall, 1, size}, tall, size, matrix.rows, size, gram);
    float trace = 1e-10F; /* far above what the tiny terms of the momentum give */
    for (size_t i = 0; i < area; i += size + 1) {
        trace += gram[i];
    }
    for (size_t i = 0; i < area; i++) {
        gram[i] /= trace;
        whitener[i] = i % (size + 1) == 0 ? 1 / sqrtf(trace) : 0;
    }
    for (uint32_t iteration = 0; iteration < ITERATIONS; iteration++) {
        multiply_square(gram, gram, size, product);
        for (size_t i = 0; i < area; i++) {
            polynomial[i] = 2.0315F * product[i] - 4.775F * gram[i];
        }
        for (size_t i = 0; i < area; i += size + 1) {
            polynomial[i] += 3.4445F;
        }
        multiply_square(whitener, polynomial, size, product);
        memcpy(whitener, product, area * sizeof *product);
        multiply_square(gram, polynomial, size, product);
        multiply_square(polynomial, product, size, gram);
    }
}

/* Rectified inputs are all positive, so a step that moves a column's weights together shifts its
 * unit in every position. That would drown what the unit has to learn. */
static void centre_columns(float *numbers, YomiMatrix matrix) {
    for (size_t first = 0; first < matrix.columns; first += BLOCK) {
        float sums[BLOCK] = {0};
        for (size_t row = 0; row < matrix.rows; row++) {
            for (size_t i = 0; i < BLOCK; i++) {
                sums[i] += numbers[row * matrix.columns + first + i];
            }
        }
        for (size_t row = 0; row < matrix.rows; row++) {
            for (size_t i = 0; i < BLOCK; i++) {
                numbers[row * matrix.columns + first + i] -= sums[i] / (float)matrix.rows;
            }
        }
    }
}

size_t muon_room(YomiMatrix matrix) {
    return ((size_t)matrix.rows + 4 * (size_t)matrix.columns) * matrix.columns;
}

void muon_step(const Descent *descent, YomiMatrix matrix, float rate, float shrink) {
    const size_t count = (size_t)matrix.rows * matrix.columns;
    float *weights = descent->weights + matrix.at;
    float *gradient = descent->gradients + matrix.at;
    float *momentum = descent->momentum + matrix.at;
    float *step = descent->room;
    float *whitener = step + count;
    for (size_t i = 0; i < count; i++) {
        /* The tiny term keeps the numbers from becoming subnormal, which is slow. */
        momentum[i] = MOMENTUM * momentum[i] + gradient[i] + 1e-12F;
        gradient[i] += MOMENTUM * momentum[i];
    }
    centre_columns(gradient, matrix);
    find_whitener(gradient, matrix, whitener, whitener + (size_t)matrix.columns * matrix.columns);
    multiply((Factor){gradient, matrix.columns, 1}, whitener, matrix.rows, matrix.columns,
             matrix.columns, step);
    const float length = rate * ADAM_STEP * sqrtf((float)matrix.rows);
    for (size_t i = 0; i < count; i++) {
        weights[i] = shrink * weights[i] - length * step[i];
        gradient[i] = 0;
    }
}
