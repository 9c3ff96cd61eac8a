/* Checks the windows, and works out what each feature adds to their numbers. */
#include "patterns.h"

uint32_t window_rows(uint32_t cells, uint32_t kinds) {
    uint32_t rows = 1;
    for (uint32_t cell = 0; cell < cells; cell++) {
        rows *= kinds + 1;
    }
    return rows;
}

static bool is_sound(const Window *window, uint32_t features) {
    bool sound = window->cells <= MAX_WINDOW_CELLS && window->kinds <= MAX_KINDS &&
                 window->start < MAX_TABLE_ROWS &&
                 window_rows(window->cells, window->kinds) <= UINT16_MAX + 1;
    for (uint32_t i = 0; sound && i < (uint32_t)window->cells * window->kinds; i++) {
        const uint32_t feature = window->features[i / window->kinds][i % window->kinds];
        sound = feature < features || feature == NO_CODE;
    }
    return sound;
}

static void write_digits(Patterns *patterns, uint32_t index) {
    const Window *window = &patterns->windows[index];
    for (uint32_t cell = 0; cell < window->cells; cell++) {
        for (uint32_t kind = 0; kind < window->kinds; kind++) {
            const size_t feature = window->features[cell][kind];
            if (feature != NO_CODE) {
                patterns->digits[feature * patterns->padded + index] =
                    (uint16_t)((kind + 1) * window_rows(cell, window->kinds));
            }
        }
    }
}

bool patterns_settle(Patterns *patterns, const Inputs *inputs, YomiError *error) {
    patterns->padded = (patterns->count + WINDOW_STEP - 1) / WINDOW_STEP * WINDOW_STEP;
    patterns->digits = YOMI_NEW(uint16_t, (size_t)inputs->features * patterns->padded);
    if (!patterns->digits) {
        return yomi_fail_memory(error);
    }
    for (uint32_t i = 0; i < patterns->count; i++) {
        const Window *window = &patterns->windows[i];
        if (!is_sound(window, inputs->features)) {
            return yomi_fail(error, "the file is damaged: a pattern does not fit the game");
        }
        const uint32_t rows = window_rows(window->cells, window->kinds);
        patterns->starts[i] = window->start;
        patterns->lasts[i] = (uint16_t)(rows - 1);
        if (window->start + rows > patterns->rows) {
            patterns->rows = window->start + rows;
        }
        write_digits(patterns, i);
    }
    return true;
}

void patterns_destroy(Patterns *patterns) {
    free(patterns->digits);
}
