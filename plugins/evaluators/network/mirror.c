/* Guesses a game's symmetries, and tries each guess by replaying random games in the mirror.
 *
 * A game with ext/symmetries.h needs no guessing. In any other, moves usually name cells, as in
 * "c3-d4", or a column, as in "4". A guess rewrites those names as a turn or a reflection of the
 * board would. It holds if every mirrored move is legal, and each game ends as it did before. */
#include "mirror.h"

/* The guess's bits mean what a YomiGridMap's number does: 4 transposes, then 2 and 1 mirror. */
static bool map_name(const Axes *axes, uint32_t guess, Name *name) {
    const int32_t numbers = axes->highest - axes->lowest + 1;
    int32_t column = axes_column(axes, name->letter);
    const bool has_letter = column >= 0;
    int32_t row = name->number - axes->lowest;
    if (guess & 4) {
        if (!axes->has_cells || numbers != axes->letter_count) {
            return false;
        }
        const int32_t old_row = row;
        row = column;
        column = old_row;
    }
    if (has_letter) {
        name->letter = (uint8_t)axes->letters[guess & 1 ? axes->letter_count - 1 - column : column];
    }
    if (name->number >= 0) {
        name->number = axes->lowest + (guess & 2 ? numbers - 1 - row : row);
    }
    return true;
}

/* An edge such as "a1-b1" may be spelled from its other end in the mirror, so `reversed` is tried
 * second. */
static bool map_text(const Axes *axes, uint32_t guess, bool reversed, const char *text,
                     char image[2 * YOMI_MOVE_TEXT]) {
    Name names[MAX_NAMES];
    const uint32_t count = names_find(text, axes->has_cells, names);
    uint32_t copied = 0;
    for (uint32_t n = 0; n < count; n++) {
        Name name = names[reversed ? count - 1 - n : n];
        if (!map_name(axes, guess, &name)) {
            return false;
        }
        memcpy(image, text + copied, names[n].at - copied);
        image += names[n].at - copied;
        copied = names[n].at + names[n].length;
        if (name.letter >= 0) {
            *image++ = (char)name.letter;
        }
        image += name.number >= 0 ? snprintf(image, 7, "%d", name.number) : 0;
    }
    memcpy(image, text + copied, strlen(text + copied) + 1);
    return true;
}

static bool map_move(const Probe *probe, uint32_t index, const Axes *axes, uint32_t guess,
                     const YomiState *image, YomiMove *move) {
    char text[YOMI_MOVE_TEXT];
    probe->game->format_move(probe->game, probe_state(probe, index), probe->played[index], text);
    for (uint32_t reversed = 0; reversed < 2; reversed++) {
        char mapped[2 * YOMI_MOVE_TEXT];
        YomiError ignored;
        if (map_text(axes, guess, reversed, text, mapped) &&
            yomi_parse_move(probe->game, image, mapped, move, &ignored)) {
            return true;
        }
    }
    return false;
}

bool mirror_agrees(const YomiGame *game, const YomiState *state, const YomiState *image,
                   bool swaps) {
    const bool is_over = game->is_over(game, state);
    return is_over == game->is_over(game, image) &&
           (game->player(game, state) ^ swaps) == game->player(game, image) &&
           (!is_over || game->score(game, state) == game->score(game, image));
}

bool mirror_games(const Probe *probe, const Axes *axes, uint32_t guess, Probe *images) {
    const YomiGame *game = probe->game;
    /* A guess that mirrors an axis which the moves lack would repeat another guess. */
    bool holds = (!(guess & 1) || axes->letter_count > 1) && (!(guess & 2) || axes->highest > 0);
    YomiState *scratch = yomi_states_new(game, 1);
    for (uint32_t i = 0; holds && i < images->count; i++) {
        YomiState *image = yomi_state_at(game, images->states, i);
        YomiState *next = yomi_state_at(game, images->states, i + 1);
        if (i > 0 && probe->opens[i]) {
            yomi_state_copy(game, images->states, image);
        }
        holds = scratch && map_move(probe, i, axes, guess, image, &images->played[i]);
        if (holds) {
            game->play(game, image, images->played[i], next);
            game->play(game, probe_state(probe, i), probe->played[i], scratch);
            holds = mirror_agrees(game, scratch, next, mirror_swaps(probe, images));
        }
    }
    free(scratch);
    return holds;
}

void mirror_as_declared(const Probe *probe, const YomiSymmetries *declared, uint32_t symmetry,
                        Probe *images) {
    const YomiGame *game = probe->game;
    for (uint32_t i = 0; i < images->count; i++) {
        declared->transform_state(game, symmetry, probe_state(probe, i),
                                  yomi_state_at(game, images->states, i));
        images->played[i] = declared->transform_move(game, symmetry, probe->played[i]);
    }
}
