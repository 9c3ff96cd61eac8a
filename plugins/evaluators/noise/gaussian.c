/* Builds the table of gaussian.h. */
#include "gaussian.h"

/* The z that a normal number's magnitude exceeds with this probability, by Newton's method. */
static double magnitude_at(double probability, double guess) {
    const double root_half = sqrt(0.5);
    const double peak = 0.7978845608028654; /* of the magnitude's density: sqrt(2 / pi) */
    double z = guess;
    for (uint32_t round = 0; round < 4; round++) {
        z += (erfc(z * root_half) - probability) / (peak * exp(-0.5 * z * z));
    }
    return z;
}

static void destroy(YomiShared *shared) {
    free(shared);
}

static YomiShared *build(const YomiSetup *setup, const char *key, YomiError *error) {
    (void)setup;
    (void)key;
    Gaussian *gaussian = YOMI_NEW(Gaussian, 1);
    if (!gaussian) {
        yomi_fail_memory(error);
        return NULL;
    }
    gaussian->shared.destroy = destroy;
    const int32_t per_octave = 1 << GAUSSIAN_STEP_BITS;
    double z = 0;
    for (int32_t step = GAUSSIAN_STEPS - 1; step >= 0; step--) {
        const double mantissa = 1 + (double)(step % per_octave) / per_octave;
        z = magnitude_at(ldexp(mantissa, step / per_octave - GAUSSIAN_OCTAVES), z);
        gaussian->magnitudes[step] = (float)z;
    }
    return &gaussian->shared;
}

const Gaussian *gaussian_share(const YomiSetup *setup, YomiError *error) {
    return (const Gaussian *)setup->share(setup, "gaussian", build, error);
}
