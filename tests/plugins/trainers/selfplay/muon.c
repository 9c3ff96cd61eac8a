/* Muon's step, on a gradient whose directions are known. */
#include "selfplay.h"
#include "support.h"

enum { ROWS = 64, COLUMNS = 16 };

/* The columns of a Hadamard matrix are orthogonal. */
static float hadamard(uint32_t row, uint32_t column) {
    return __builtin_parity(row & column) ? -1.F : 1.F;
}

Test(muon, it_steps_about_as_far_in_weak_directions_as_in_strong_ones) {
    float weights[ROWS * COLUMNS] = {0};
    float gradient[ROWS * COLUMNS] = {0};
    float momentum[ROWS * COLUMNS] = {0};
    for (uint32_t i = 0; i < ROWS * COLUMNS; i++) {
        for (uint32_t k = 0; k < COLUMNS; k++) { /* the strengths span a factor of 50 */
            gradient[i] +=
                powf(1.3F, (float)k) * hadamard(i / COLUMNS, k) * hadamard(i % COLUMNS, k);
        }
    }
    const YomiMatrix matrix = {0, ROWS, COLUMNS};
    const Descent descent = {.weights = weights,
                             .gradients = gradient,
                             .momentum = momentum,
                             .room = YOMI_NEW(float, muon_room(matrix))};
    muon_step(&descent, matrix, 1, 1);
    for (uint32_t k = 0; k < COLUMNS; k++) {
        double along = 0;
        for (uint32_t i = 0; i < ROWS * COLUMNS; i++) {
            along -= weights[i] * hadamard(i / COLUMNS, k) * hadamard(i % COLUMNS, k);
            cr_assert_eq(gradient[i], 0);
        }
        const double length = along / sqrt(ROWS * COLUMNS) / (0.2 * sqrt(ROWS));
        /* Direction 0 moves all weights of a column together, and is left out. */
        cr_expect(k == 0 ? fabs(length) < 1e-3 : length > 0.6 && length < 1.25, "direction %u: %g",
                  k, length);
    }
    free(descent.room);
}
