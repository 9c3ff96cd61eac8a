/* Reads the engine's `info` lines. Whatever makes no sense in them is left out. */
#include "usi.h"

static uint64_t take_count(YomiSpan *words, uint64_t most) {
    YomiSpan word;
    int64_t number = 0;
    if (!yomi_span_word(words, &word) || !yomi_span_int(word, &number) || number < 0) {
        return 0;
    }
    return (uint64_t)number < most ? (uint64_t)number : most;
}

/* "cp 35", "mate 7", "mate -4", "mate +" or "mate -". */
static bool take_score(const YomiGame *game, YomiSpan *words, YomiResult *line) {
    YomiSpan kind;
    YomiSpan amount;
    double number = 0;
    if (!yomi_span_word(words, &kind) || !yomi_span_word(words, &amount)) {
        return false;
    }
    if (yomi_span_is(kind, "mate")) {
        const bool loses = amount.data[0] == '-' || yomi_span_is(amount, "0");
        line->value = loses ? -game->max_score : game->max_score;
        return true;
    }
    if (!yomi_span_is(kind, "cp") || !yomi_span_real(amount, &number)) {
        return false;
    }
    line->value = (YomiValue)fmin(fmax(number, -game->max_score), game->max_score);
    return true;
}

static void take_moves(Usi *usi, const YomiState *root, YomiSpan *words, YomiResult *line) {
    const YomiGame *game = usi->game;
    YomiState *state = usi->scratch;
    YomiSpan word;
    YomiError ignored;
    char text[YOMI_MOVE_TEXT];
    yomi_state_copy(game, root, state);
    while (line->pv_length < YOMI_MAX_LINE && !game->is_over(game, state) &&
           yomi_span_word(words, &word) && yomi_span_copy(word, text, sizeof text) &&
           yomi_parse_move(game, state, text, &line->pv[line->pv_length], &ignored)) {
        game->play(game, state, line->pv[line->pv_length++], state);
    }
    line->move = line->pv_length > 0 ? line->pv[0] : YOMI_NO_MOVE;

    /* The engine's rules may differ from ours, so its mate counts as proven only if we see it. */
    if (line->value != 0 && game->is_over(game, state) &&
        yomi_value_for(game, state, game->player(game, root), game->score(game, state)) ==
            line->value) {
        line->flags |= YOMI_RESULT_PROVEN;
    }
}

bool usi_read_info(Usi *usi, const YomiState *root, YomiSpan words, YomiResult *line) {
    bool has_value = false;
    YomiSpan key;
    yomi_result_init(line);
    while (yomi_span_word(&words, &key) && !yomi_span_is(key, "string")) {
        if (yomi_span_is(key, "depth")) {
            line->depth = (uint32_t)take_count(&words, UINT32_MAX);
        } else if (yomi_span_is(key, "nodes")) {
            line->nodes = take_count(&words, UINT64_MAX);
        } else if (yomi_span_is(key, "multipv")) {
            const uint32_t place = (uint32_t)take_count(&words, UINT32_MAX);
            line->rank = place > 0 ? place - 1 : 0;
        } else if (yomi_span_is(key, "score")) {
            has_value = take_score(usi->game, &words, line);
        } else if (yomi_span_is(key, "pv")) {
            take_moves(usi, root, &words, line);
            break;
        }
    }
    return has_value && line->move != YOMI_NO_MOVE;
}
