/* Reads the names of cells in a move's text, as in "c3-d4", or of a column, as in "4". */
#ifndef NETWORK_NAMES_H
#define NETWORK_NAMES_H

#include "inputs.h"

enum { MAX_NAMES = 4 };

/* A column, a row or both, within a move's text. */
typedef struct Name {
    uint32_t at, length;
    int32_t letter; /* or -1 */
    int32_t number; /* or -1 */
} Name;

/* The letters and numbers that a game's moves use. */
typedef struct Axes {
    bool uses[128];
    char letters[128];
    int32_t letter_count;
    int32_t lowest, highest;
    bool has_cells; /* a letter with a number; other letters, such as the x of a capture, stay */
} Axes;

/* These return how many names they wrote. */
uint32_t names_find(const char *text, bool cells_only, Name names[MAX_NAMES]);
uint32_t names_of_move(const Probe *probe, uint32_t index, bool cells_only, Name names[MAX_NAMES]);

Axes axes_find(const Probe *probe, bool cells_only);

/* -1 for a letter that no move of the probe has. */
int32_t axes_column(const Axes *axes, int32_t letter);

#endif
