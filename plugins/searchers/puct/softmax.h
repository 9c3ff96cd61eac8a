/* Turns values into probabilities, with the same rounding on every machine. */
#ifndef PUCT_SOFTMAX_H
#define PUCT_SOFTMAX_H

#include <yomi/yomi.h>

/* The compiler maps these to the vector registers that every 64-bit processor has. */
enum { LANES = 4 };
typedef float Floats __attribute__((vector_size(LANES * sizeof(float))));
typedef int32_t Integers __attribute__((vector_size(LANES * sizeof(int32_t))));

/* exp(x) for x <= 0, within 4 parts in a million, and 0 where a float would lose it. The C
 * library's is slower and picks its code by processor. */
static inline Floats exponentials(Floats x) {
    const Integers large_enough = x > -80.0F;
    const Floats power = (Floats)((Integers)x & large_enough) * 1.44269504F; /* of 2 */
    const Integers whole = __builtin_convertvector(power - 0.5F, Integers);
    const Floats r = (power - __builtin_convertvector(whole, Floats)) * 0.69314718F;
    const Floats r2 = r * r;
    const Floats series = (1.0F + r) + r2 * (1.0F / 2 + r * (1.0F / 6)) +
                          r2 * r2 * (1.0F / 24 + r * (1.0F / 120) + r2 * (1.0F / 720));
    return (Floats)((Integers)(series * (Floats)((whole + 127) << 23)) & large_enough);
}

/* Writes softmax(scale * values). Both arrays have room for LANES more than `count`. */
static inline void softmax(const YomiValue *values, uint32_t count, float scale,
                           float *probabilities) {
    YomiValue highest = values[0];
    for (uint32_t i = 1; i < count; i++) {
        highest = values[i] > highest ? values[i] : highest;
    }
    Floats sums = {0};
    for (uint32_t i = 0; i < count; i += LANES) {
        const Integers wanted = (Integers){0, 1, 2, 3} < (int32_t)(count - i);
        Floats x;
        memcpy(&x, values + i, sizeof x);
        x = (Floats)((Integers)((x - highest) * scale) & wanted);
        x = (Floats)((Integers)exponentials(x) & wanted);
        memcpy(probabilities + i, &x, sizeof x);
        sums += x;
    }
    const float share = 1 / ((sums[0] + sums[1]) + (sums[2] + sums[3]));
    for (uint32_t i = 0; i < count; i += LANES) {
        Floats x;
        memcpy(&x, probabilities + i, sizeof x);
        x *= share;
        memcpy(probabilities + i, &x, sizeof x);
    }
}

#endif
