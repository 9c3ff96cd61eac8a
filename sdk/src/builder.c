/* Builds a record move by move, and replays one. */
#include <yomi/util/records.h>
#include <yomi/util/state.h>

bool yomi_builder_init(YomiRecordBuilder *builder, const YomiGame *game, YomiError *error) {
    *builder = (YomiRecordBuilder){
        .game = game,
        .pass = YOMI_EXTENSION(YomiPass, game, YOMI_PASS),
        .start = yomi_states_new(game, 1),
        .state = yomi_states_new(game, 1),
        .moves = YOMI_NEW(YomiMove, game->max_length),
        .notes = YOMI_NEW(YomiNote, game->max_length),
        .scratch = YOMI_NEW(YomiMove, game->max_moves),
    };
    if (!builder->start || !builder->state || !builder->moves || !builder->notes ||
        !builder->scratch) {
        yomi_builder_destroy(builder);
        return yomi_fail_memory(error);
    }
    yomi_builder_start(builder, NULL);
    return true;
}

void yomi_builder_destroy(YomiRecordBuilder *builder) {
    free(builder->start);
    free(builder->state);
    free(builder->moves);
    free(builder->notes);
    free(builder->scratch);
    *builder = (YomiRecordBuilder){0};
}

void yomi_builder_start(YomiRecordBuilder *builder, const YomiState *start) {
    const YomiGame *game = builder->game;
    if (!start) {
        game->start(game, builder->start);
    } else if (start != builder->start) {
        yomi_state_copy(game, start, builder->start);
    }
    yomi_state_copy(game, builder->start, builder->state);
    builder->record =
        (YomiRecord){.size = sizeof(YomiRecord), .start = builder->start, .moves = builder->moves};
}

bool yomi_builder_play(YomiRecordBuilder *builder, YomiMove move, YomiError *error) {
    const YomiGame *game = builder->game;
    if (builder->record.length == game->max_length) {
        return yomi_fail(error, "the game is longer than the limit of %u moves", game->max_length);
    }
    game->play(game, builder->state, move, builder->state);
    builder->notes[builder->record.length] = (YomiNote){0};
    builder->moves[builder->record.length++] = move;
    return true;
}

static bool must_pass(YomiRecordBuilder *builder) {
    return builder->pass && builder->pass->implied &&
           yomi_is_legal(builder->game, builder->state, builder->pass->move, builder->scratch);
}

bool yomi_builder_play_text(YomiRecordBuilder *builder, YomiSpan text, YomiError *error) {
    const YomiGame *game = builder->game;
    char word[2 * YOMI_MOVE_TEXT];
    if (!yomi_span_copy(text, word, sizeof word)) {
        return yomi_fail(error, "'%s...' is not a move", word);
    }
    YomiMove move = YOMI_NO_MOVE;
    if (!yomi_parse_move(game, builder->state, word, &move, error) &&
        !(must_pass(builder) && yomi_builder_play(builder, builder->pass->move, error) &&
          yomi_parse_move(game, builder->state, word, &move, error))) {
        return false;
    }
    return yomi_builder_play(builder, move, error);
}

void yomi_builder_note(YomiRecordBuilder *builder, YomiNote note) {
    if (builder->record.length > 0 && note.flags != 0) {
        builder->notes[builder->record.length - 1] = note;
        builder->record.notes = builder->notes;
    }
}

void yomi_builder_finish(YomiRecordBuilder *builder) {
    const YomiGame *game = builder->game;
    YomiRecord *record = &builder->record;
    if (!game->is_over(game, builder->state)) {
        return;
    }
    record->ending = YOMI_ENDING_RULES;
    record->has_score = true;
    /* Adding 0 turns a draw's -0 into 0. */
    record->score = yomi_value_for(game, builder->state, 0, game->score(game, builder->state)) + 0;
    if (game->players == 2) {
        record->outcome = record->score > 0   ? YOMI_OUTCOME_FIRST_WINS
                          : record->score < 0 ? YOMI_OUTCOME_SECOND_WINS
                                              : YOMI_OUTCOME_DRAW;
    }
}

void yomi_record_replay(const YomiGame *game, const YomiRecord *record, uint32_t length,
                        YomiState *state) {
    yomi_state_copy(game, record->start, state);
    for (uint32_t i = 0; i < length; i++) {
        game->play(game, state, record->moves[i], state);
    }
}

bool yomi_is_opening(const YomiGame *game, const YomiState *state) {
    YomiState *opening = yomi_states_new(game, 1);
    if (!opening) {
        return false; /* the safe answer: the caller spells the position out */
    }
    char texts[2][YOMI_POSITION_TEXT];
    game->start(game, opening);
    game->format_position(game, opening, texts[0]);
    game->format_position(game, state, texts[1]);
    free(opening);
    return strcmp(texts[0], texts[1]) == 0;
}
