/* Finds the names of cells in moves, and the letters and numbers that they use. */
#include "names.h"

#include <ctype.h>

enum { MAX_INDEX = 1000 };

uint32_t names_find(const char *text, bool cells_only, Name names[MAX_NAMES]) {
    uint32_t count = 0;
    for (uint32_t at = 0; text[at] != '\0' && count < MAX_NAMES;) {
        Name name = {at, 0, -1, -1};
        const bool is_letter = isalpha((uint8_t)text[at]) && (uint8_t)text[at] < 128;
        if (is_letter && (isdigit((uint8_t)text[at + 1]) || (at == 0 && text[1] == '\0'))) {
            name.letter = (uint8_t)text[at++];
        }
        for (; isdigit((uint8_t)text[at]) && name.number < MAX_INDEX; at++) {
            name.number = 10 * (name.number < 0 ? 0 : name.number) + (text[at] - '0');
        }
        name.length = at - name.at;
        at += name.length == 0;
        if (name.length > 0 && (!cells_only || (name.letter >= 0 && name.number >= 0))) {
            names[count++] = name;
        }
    }
    return count;
}

uint32_t names_of_move(const Probe *probe, uint32_t index, bool cells_only, Name names[MAX_NAMES]) {
    char text[YOMI_MOVE_TEXT];
    probe->game->format_move(probe->game, probe_state(probe, index), probe->played[index], text);
    return names_find(text, cells_only, names);
}

Axes axes_find(const Probe *probe, bool cells_only) {
    Axes axes = {.lowest = INT32_MAX, .highest = -1};
    for (uint32_t i = 0; i < probe->count; i++) {
        Name names[MAX_NAMES];
        for (uint32_t n = names_of_move(probe, i, cells_only, names); n-- > 0;) {
            const Name name = names[n];
            axes.has_cells |= name.letter >= 0 && name.number >= 0;
            axes.uses[name.letter < 0 ? 0 : name.letter] = true;
            axes.lowest = name.number >= 0 && name.number < axes.lowest ? name.number : axes.lowest;
            axes.highest = name.number > axes.highest ? name.number : axes.highest;
        }
    }
    for (int32_t letter = 1; letter < 128; letter++) {
        if (axes.uses[letter]) {
            axes.letters[axes.letter_count++] = (char)letter;
        }
    }
    axes.has_cells &= axes.letter_count > 1; /* a single letter is a sign, as in "9x18" */
    return axes;
}

int32_t axes_column(const Axes *axes, int32_t letter) {
    const char *found = letter > 0 ? strchr(axes->letters, letter) : NULL;
    return found ? (int32_t)(found - axes->letters) : -1;
}
