/* Assembles games from the lines of a record file, whatever its format. */
#include "records.h"

const ClosingWords closings[CLOSING_COUNT] = {
    [CLOSING_NONE] = {"", NULL, FATE_OPEN, YOMI_ENDING_UNKNOWN},
    [CLOSING_RESIGNED] = {"投了", "TORYO", FATE_LOSS, YOMI_ENDING_RESIGNATION},
    [CLOSING_MATED] = {"詰み", "TSUMI", FATE_LOSS, YOMI_ENDING_RULES},
    [CLOSING_TIME_LOSS] = {"切れ負け", "TIME_UP", FATE_LOSS, YOMI_ENDING_TIME},
    [CLOSING_FOUL_LOSS] = {"反則負け", "ILLEGAL_MOVE", FATE_LOSS, YOMI_ENDING_FORFEIT},
    [CLOSING_FOUL_WIN] = {"反則勝ち", NULL, FATE_WIN, YOMI_ENDING_FORFEIT},
    [CLOSING_DECLARED] = {"入玉勝ち", "KACHI", FATE_WIN, YOMI_ENDING_RULES},
    [CLOSING_DEFAULT_WIN] = {"不戦勝", NULL, FATE_WIN, YOMI_ENDING_FORFEIT},
    [CLOSING_DEFAULT_LOSS] = {"不戦敗", NULL, FATE_LOSS, YOMI_ENDING_FORFEIT},
    [CLOSING_REPETITION] = {"千日手", "SENNICHITE", FATE_DRAW, YOMI_ENDING_RULES},
    [CLOSING_IMPASSE] = {"持将棋", "JISHOGI", FATE_DRAW, YOMI_ENDING_RULES},
    [CLOSING_CAPPED] = {"最大手数", "MAX_MOVES", FATE_DRAW, YOMI_ENDING_RULES},
    [CLOSING_DRAWN] = {"引き分け", "HIKIWAKE", FATE_DRAW, YOMI_ENDING_RULES},
    [CLOSING_NO_MATE] = {"不詰", "FUZUMI", FATE_OPEN, YOMI_ENDING_UNKNOWN},
    [CLOSING_SUSPENDED] = {"中断", "CHUDAN", FATE_OPEN, YOMI_ENDING_UNKNOWN},
};

YomiOutcome outcome_of(Fate fate, uint32_t side) {
    if (fate == FATE_OPEN || fate == FATE_DRAW) {
        return fate == FATE_DRAW ? YOMI_OUTCOME_DRAW : YOMI_OUTCOME_UNKNOWN;
    }
    return (fate == FATE_WIN) == (side == SHOGI_BLACK) ? YOMI_OUTCOME_FIRST_WINS
                                                       : YOMI_OUTCOME_SECOND_WINS;
}

bool contains(YomiSpan text, const char *part) {
    return memmem(text.data, text.length, part, strlen(part)) != NULL;
}

void reader_fail(Reader *reader, const char *format, ...) {
    Draft *draft = &reader->draft;
    if (!draft->failed && !draft->has_illegal) {
        va_list arguments;
        va_start(arguments, format);
        yomi_error_set(&draft->error, YOMI_ERROR_INPUT, format, arguments);
        va_end(arguments);
        draft->error.line = reader->line;
    }
    draft->failed = draft->has_content = true;
}

void reader_tag(Reader *reader, Tag tag, YomiSpan text) {
    text = yomi_span_trim(text);
    /* A text that is too long is cut between two characters. */
    size_t length = text.length < TAG_SIZE ? text.length : TAG_SIZE - 1;
    while (length > 0 && length < text.length && (text.data[length] & 0xc0) == 0x80) {
        length--;
    }
    yomi_span_copy((YomiSpan){text.data, length}, reader->draft.tags[tag], TAG_SIZE);
}

const State *reader_state(Reader *reader) {
    Draft *draft = &reader->draft;
    YomiRecordBuilder *builder = &reader->builder;
    if (!draft->started && !draft->failed) {
        YomiError error;
        if (draft->has_rest[SHOGI_BLACK] || draft->has_rest[SHOGI_WHITE]) {
            layout_give_rest(&draft->layout, draft->has_rest[SHOGI_WHITE]);
        }
        if (draft->needs_board && !draft->board_rows) {
            reader_fail(reader, "the handicap above is unknown, and there is no board");
        } else if (draft->board_rows != 0 && draft->board_rows != (1U << 9) - 1) {
            reader_fail(reader, "the board above does not have nine ranks");
        } else if (!layout_start(reader->shogi, &draft->layout, (State *)builder->state, &error)) {
            reader_fail(reader, "%s", error.message);
        } else {
            yomi_builder_start(builder, builder->state);
        }
    }
    draft->started = draft->has_content = true;
    return draft->failed ? NULL : state_of(builder->state);
}

void reader_refuse(Reader *reader, YomiSpan text, const char *reason) {
    Draft *draft = &reader->draft;
    const bool had_failed = draft->failed || draft->has_illegal;
    reader_fail(reader, "'%.*s' is not a legal move: %s", YOMI_SPAN(text), reason);
    draft->failed = had_failed;
    draft->has_illegal = true;
}

void reader_play(Reader *reader, YomiMove move, YomiSpan text) {
    const State *state = reader_state(reader);
    if (!state) {
        return;
    }
    const char *reason = rules_objection(reader->shogi, state, move);
    if (reason || reader->draft.has_illegal) {
        reader_refuse(reader, text, reason ? reason : "it follows another");
        reader->draft.is_foul = !state->verdict && move != SHOGI_WIN &&
                                !rules_impossibility(reader->shogi, &state->position, move);
    } else if (!yomi_builder_play(&reader->builder, move, &reader->draft.error)) {
        reader->draft.failed = true;
    }
}

void reader_note(Reader *reader, YomiNote note) {
    const Draft *draft = &reader->draft;
    if (note.flags && draft->started && !draft->failed && !draft->closed && !draft->has_illegal &&
        reader->builder.record.length > 0) {
        yomi_builder_note(&reader->builder, note);
    }
}

void reader_close(Reader *reader, Closing closing) {
    const State *state = reader_state(reader);
    if (state && !reader->draft.closed) {
        reader->builder.record.outcome = outcome_of(closings[closing].fate, state->position.side);
        reader->builder.record.ending = closings[closing].ending;
    }
    reader->draft.closed = true;
}

/* Completes the record, and says whether it is sound. */
static bool complete(Reader *reader) {
    const Draft *draft = &reader->draft;
    YomiRecord *record = &reader->builder.record;
    const State *state = reader_state(reader);
    if (!state) {
        return false;
    }
    const YomiEnding stated = record->ending;
    if (draft->has_illegal) {
        record->outcome = outcome_of(FATE_LOSS, state->position.side);
        record->ending = YOMI_ENDING_FORFEIT;
    }
    yomi_builder_finish(&reader->builder);
    record->line = draft->line;
    record->names[SHOGI_BLACK] = draft->tags[TAG_BLACK][0] ? draft->tags[TAG_BLACK] : NULL;
    record->names[SHOGI_WHITE] = draft->tags[TAG_WHITE][0] ? draft->tags[TAG_WHITE] : NULL;
    record->event = draft->tags[TAG_EVENT][0] ? draft->tags[TAG_EVENT] : NULL;
    record->date = draft->tags[TAG_DATE][0] ? draft->tags[TAG_DATE] : NULL;
    return !draft->has_illegal || draft->is_foul || stated == YOMI_ENDING_FORFEIT;
}

void reader_next_game(Reader *reader) {
    YomiRecordSink *sink = reader->sink;
    if (reader->draft.has_content) {
        reader->games++;
        if (complete(reader)) {
            reader->stopped = !sink->take(sink, &reader->builder.record, reader->fatal);
        } else {
            sink->skip(sink, &reader->draft.error);
        }
    }
    reader->draft = (Draft){.layout = layout_opening(0), .line = reader->line};
}

bool reader_run(const YomiGame *game, YomiSpan text, ReadLine *read_line, YomiRecordSink *sink,
                YomiError *error) {
    Reader reader = {.shogi = shogi_of(game), .sink = sink, .fatal = error, .line = 1};
    if (!yomi_builder_init(&reader.builder, game, error)) {
        return false;
    }
    reader_next_game(&reader);
    uint32_t number = 0;
    for (YomiSpan line; !reader.stopped && yomi_span_split(&text, '\n', &line);) {
        number++;
        if (line.length > 0) {
            reader.line = number;
            read_line(&reader, line);
        }
    }
    if (!reader.stopped) {
        reader_next_game(&reader);
    }
    yomi_builder_destroy(&reader.builder);
    return !reader.stopped && (reader.games > 0 || yomi_fail(error, "there is no game in it"));
}
