/* Discrete distributions of a value, which the paper calls pins (section 3.2). */
#ifndef BAYESIAN_PINS_H
#define BAYESIAN_PINS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct Pin {
    double value;
    double probability; /* above 0 */
    double influence;   /* see qss.c */
} Pin;

/* In ascending order of value. Whoever passes one to be written has made room for it. */
typedef struct Pins {
    Pin *at;
    uint32_t count;
} Pins;

static inline double pins_lowest(Pins pins) {
    return pins.at[0].value;
}

static inline double pins_highest(Pins pins) {
    return pins.at[pins.count - 1].value;
}

double pins_mean(Pins pins);

/* Adds probability at a value, to the pin that stands there or as a new one. */
void pins_add(Pins *pins, double value, double probability);

/* The distribution of the larger of two independent values. `maximum` is neither of them. */
void pins_maximum(Pins a, Pins b, Pins *maximum);

/* Copies with at most `limit` pins (0 for no limit) and the same mean. */
void pins_merge(Pins from, uint32_t limit, Pins *to);

/* Turns to the other player's point of view. */
void pins_negate(Pins pins);

#endif
