/* Turns random bits into a standard normal number, without a branch or a call.
 *
 * It inverts the distribution function by interpolating in a table. The table is indexed by the
 * leading bits of the tail probability as a float, so its steps shrink as the tail thins out: the
 * error stays below 0.0001 all the way to the largest result, 6.3. */
#ifndef NOISE_GAUSSIAN_H
#define NOISE_GAUSSIAN_H

#include <yomi/yomi.h>

enum {
    GAUSSIAN_OCTAVES = 31,
    GAUSSIAN_STEP_BITS = 5,                           /* 32 steps in each octave */
    GAUSSIAN_FRACTION_BITS = 23 - GAUSSIAN_STEP_BITS, /* the rest of a float's mantissa */
    GAUSSIAN_STEPS = GAUSSIAN_OCTAVES << GAUSSIAN_STEP_BITS,
    GAUSSIAN_FIRST_STEP = 127 << GAUSSIAN_STEP_BITS /* the leading bits of 1.0F */
};

typedef struct Gaussian {
    YomiShared shared;
    float magnitudes[GAUSSIAN_STEPS + 2];
} Gaussian;

/* The table that all instances share; NULL with an error if memory is short. */
const Gaussian *gaussian_share(const YomiSetup *setup, YomiError *error);

static inline float gaussian_from_bits(const Gaussian *gaussian, uint32_t bits) {
    /* The result is further from 0 than a share of 1 - rank / 2^31 of all results. */
    const union {
        float number;
        uint32_t bits;
    } rank = {(float)(int32_t)((bits >> 1) | 1)};
    const uint32_t step = (rank.bits >> GAUSSIAN_FRACTION_BITS) - GAUSSIAN_FIRST_STEP;
    const float fraction = (float)(rank.bits & ((1U << GAUSSIAN_FRACTION_BITS) - 1)) *
                           (1.0F / (1U << GAUSSIAN_FRACTION_BITS));
    const float *ends = &gaussian->magnitudes[step];
    union {
        float number;
        uint32_t bits;
    } result = {ends[0] + fraction * (ends[1] - ends[0])};
    result.bits ^= bits << 31; /* the sign */
    return result.number;
}

#endif
