/* The list of Othello's record formats, and the steps that their readers share. */
#include "records.h"

static bool play_numbered(YomiRecordBuilder *builder, YomiSpan move, YomiError *error) {
    if (yomi_builder_play_text(builder, move, error)) {
        return true;
    }
    const uint32_t number = yomi_othello_state(builder->state)->played + 1;
    return yomi_fail(error, "move %u: %s", number, error->message);
}

bool record_play_word(YomiRecordBuilder *builder, YomiSpan word, YomiError *error) {
    while (word.length > 0) {
        YomiMove square;
        YomiSpan move = {word.data, word.length < 4 ? word.length : 4};
        const YomiSpan pair = {word.data, 2};
        if (word.length < 2) {
            move = word;
        } else if (!yomi_span_is(move, "pass")) {
            const bool is_move = othello_read_square(word.data, &square) ||
                                 yomi_span_is(pair, "pa") || yomi_span_is(pair, "ps") ||
                                 yomi_span_is(pair, "--");
            move = is_move ? pair : word;
        }
        if (!play_numbered(builder, move, error)) {
            return false;
        }
        word = (YomiSpan){word.data + move.length, word.length - move.length};
    }
    return true;
}

void record_set_margin(YomiRecord *record, int32_t margin) {
    record->has_score = true;
    record->score = (YomiValue)margin;
    record->outcome = margin > 0   ? YOMI_OUTCOME_FIRST_WINS
                      : margin < 0 ? YOMI_OUTCOME_SECOND_WINS
                                   : YOMI_OUTCOME_DRAW;
}

bool record_start_at(YomiRecordBuilder *builder, YomiSpan position, YomiError *error) {
    char text[YOMI_POSITION_TEXT];
    _Alignas(YOMI_STATE_ALIGN) Board board;
    if (!yomi_span_copy(position, text, sizeof text)) {
        return yomi_fail(error, "the position is too long");
    }
    if (!othello_parse_position(builder->game, text, (YomiState *)&board, error)) {
        return false;
    }
    yomi_builder_start(builder, (YomiState *)&board);
    return true;
}

static bool holds_game(YomiSpan line) {
    return line.length > 0 && line.data[0] != '#' && line.data[0] != '%';
}

YomiSpan records_first_line(YomiSpan text) {
    for (YomiSpan line; yomi_span_split(&text, '\n', &line);) {
        if (holds_game(line)) {
            return line;
        }
    }
    return yomi_span("");
}

bool records_read_lines(const YomiGame *game, YomiSpan text, ReadLine *read_line,
                        YomiRecordSink *sink, YomiError *error) {
    YomiRecordBuilder builder;
    if (!yomi_builder_init(&builder, game, error)) {
        return false;
    }
    bool going = true;
    YomiSpan line;
    for (uint32_t number = 1; going && yomi_span_split(&text, '\n', &line); number++) {
        if (!holds_game(line)) {
            continue;
        }
        YomiError cause;
        if (read_line(&builder, line, &cause)) {
            builder.record.line = number;
            going = sink->take(sink, &builder.record, error);
        } else {
            cause.line = number;
            sink->skip(sink, &cause);
        }
    }
    yomi_builder_destroy(&builder);
    return going;
}

static const YomiFormat *const formats[] = {&othello_pgn, &othello_transcripts, &othello_wthor,
                                            &othello_obf};

const YomiRecords othello_records = {{sizeof(YomiRecords)}, YOMI_COUNT(formats), formats};
