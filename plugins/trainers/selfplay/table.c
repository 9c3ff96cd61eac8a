/* Fits a learner's table, by plain descent on just the rows that a batch read.
 *
 * Adam would have to visit every row at every step, and would move a rare row as far for a small
 * error as for a large one. Here a step follows the error, and shrinks for rows that are read
 * often, since their many steps add up. */
#include "selfplay.h"

#include <yomi/util/cpu.h>

enum { FORGET_EVERY = 256 }; /* steps */

#define USES_MEMORY 0.6F  /* the share of a row's uses that is remembered then */
#define USUAL_USES 3000.F /* a row with so many learns at 0.7 of the rate */
#define RATE_SHARE 0.2F   /* of the other weights' rate, since many rows move for each example */

/* Half a row, which fits in an AVX2 register. */
typedef float Half
    __attribute__((vector_size(YOMI_ROW_WIDTH / 2 * sizeof(float)), aligned(4), may_alias));

static float typical_slope(const Half *slopes, size_t examples) {
    Half squares = {0};
    for (size_t i = 0; i < 2 * examples; i++) {
        squares += slopes[i] * slopes[i];
    }
    float sum = 1e-12F;
    for (uint32_t i = 0; i < YOMI_ROW_WIDTH / 2; i++) {
        sum += squares[i];
    }
    return sqrtf(sum / (float)(examples * YOMI_ROW_WIDTH));
}

static inline __attribute__((always_inline)) void move_rows(const Descent *descent,
                                                            uint32_t examples, float rate) {
    const Half *slopes = (const Half *)descent->table.slopes;
    const float step = RATE_SHARE * rate / typical_slope(slopes, examples);
    Half *table = (Half *)(descent->weights + descent->dense);
    float *uses = descent->variance + descent->dense;
    const uint32_t *row = descent->table.rows;
    for (size_t example = 0; example < examples; example++) {
        const Half first = step * slopes[2 * example];
        const Half second = step * slopes[2 * example + 1];
        for (const uint32_t *end = row + descent->lookups; row < end; row++) {
            uses[*row] += 1 / USUAL_USES;
            const float share = 1 / sqrtf(1 + uses[*row]);
            table[2 * (size_t)*row] -= share * first;
            table[2 * (size_t)*row + 1] -= share * second;
        }
    }
}

#if YOMI_X86_64
YOMI_AVX2 static void move_rows_with_avx2(const Descent *descent, uint32_t examples, float rate) {
    move_rows(descent, examples, rate);
}
#endif

void table_step(SelfPlay *self, float rate, bool has_avx2) {
    const Descent *descent = &self->descent;
    if (self->progress->steps % FORGET_EVERY == 0) {
        float *uses = descent->variance + descent->dense;
        for (uint32_t row = 0; row < descent->table_rows; row++) {
            uses[row] = USES_MEMORY * uses[row] + 1e-20F; /* never subnormal, which is slow */
        }
    }
#if YOMI_X86_64
    if (has_avx2) {
        move_rows_with_avx2(descent, self->settings.batch, rate);
        return;
    }
#endif
    (void)has_avx2;
    move_rows(descent, self->settings.batch, rate);
}
