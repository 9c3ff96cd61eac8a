/* Arithmetic on discrete distributions. Everything here is linear in the number of pins. */
#include "pins.h"

#include <string.h>

double pins_mean(Pins pins) {
    double mean = 0;
    for (uint32_t i = 0; i < pins.count; i++) {
        mean += pins.at[i].probability * pins.at[i].value;
    }
    return mean;
}

void pins_add(Pins *pins, double value, double probability) {
    uint32_t i = 0;
    while (i < pins->count && pins->at[i].value < value) {
        i++;
    }
    if (i == pins->count || pins->at[i].value > value) {
        memmove(pins->at + i + 1, pins->at + i, (pins->count++ - i) * sizeof(Pin));
        pins->at[i] = (Pin){value};
    }
    pins->at[i].probability += probability;
}

/* P(max = x) = P(a = x) P(b <= x) + P(a < x) P(b = x) */
void pins_maximum(Pins a, Pins b, Pins *maximum) {
    double a_below = 0;
    double b_below = 0;
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; i < a.count || j < b.count;) {
        const bool a_first = j == b.count || (i < a.count && a.at[i].value < b.at[j].value);
        const double x = a_first ? a.at[i].value : b.at[j].value;
        const double a_here = i < a.count && a.at[i].value == x ? a.at[i++].probability : 0;
        const double b_here = a_first ? 0 : b.at[j++].probability;
        const double probability = a_here * (b_below + b_here) + a_below * b_here;
        if (probability > 0) {
            maximum->at[count++] = (Pin){x, probability};
        }
        a_below += a_here;
        b_below += b_here;
    }
    maximum->count = count;
}

/* Cuts the range into `limit` equal cells, and replaces each cell's pins by one at their centre of
 * mass. No pin moves further than a cell's width, so thin tails survive. */
void pins_merge(Pins from, uint32_t limit, Pins *to) {
    if (limit == 0 || from.count <= limit) {
        memcpy(to->at, from.at, from.count * sizeof(Pin));
        to->count = from.count;
        return;
    }
    const double width = (pins_highest(from) - pins_lowest(from)) / limit;
    to->count = 0;
    for (uint32_t cell = 1, i = 0; i < from.count; cell++) {
        const double end = pins_lowest(from) + cell * width;
        const double first = from.at[i].value;
        double mass = 0;
        double moment = 0;
        for (; i < from.count && (from.at[i].value < end || cell == limit); i++) {
            mass += from.at[i].probability;
            moment += from.at[i].probability * (from.at[i].value - first);
        }
        if (mass > 0) {
            const double centre = first + moment / mass;
            const double last = from.at[i - 1].value; /* which rounding must not pass */
            to->at[to->count++] = (Pin){centre < last ? centre : last, mass};
        }
    }
}

void pins_negate(Pins pins) {
    for (uint32_t i = 0; 2 * i < pins.count; i++) {
        const Pin low = pins.at[i];
        const Pin high = pins.at[pins.count - 1 - i];
        pins.at[i] = (Pin){-high.value, high.probability};
        pins.at[pins.count - 1 - i] = (Pin){-low.value, low.probability};
    }
}
