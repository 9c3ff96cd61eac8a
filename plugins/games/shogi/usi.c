/* USI move lists: one game a line, as the command "position" takes it. */
#include "records.h"

static bool names_a_position(YomiSpan line) {
    return yomi_span_take(&line, "position ") || yomi_span_take(&line, "startpos") ||
           yomi_span_take(&line, "sfen ") || contains(line, "/");
}

static void read_line(Reader *reader, YomiSpan line) {
    YomiRecordBuilder *builder = &reader->builder;
    YomiError error;
    if (line.data[0] == '#') {
        return;
    }
    reader->draft.line = reader->line;
    reader->draft.started = reader->draft.has_content = true;
    if (!names_a_position(line)) {
        yomi_builder_start(builder, NULL);
    } else if (sfen_read_start(reader->shogi, &line, (State *)builder->state, &error)) {
        yomi_builder_start(builder, builder->state);
    } else {
        reader_fail(reader, "%s", error.message);
    }
    for (YomiSpan word; !reader->draft.failed && yomi_span_word(&line, &word);) {
        YomiMove move = YOMI_NO_MOVE;
        if (yomi_span_is(word, "resign") && yomi_span_trim(line).length == 0) {
            reader_close(reader, CLOSING_RESIGNED);
        } else if (sfen_read_move(reader->shogi, state_of(builder->state), word, &move, &error)) {
            reader_play(reader, move, word);
        } else {
            reader_fail(reader, "%s", error.message);
        }
    }
    reader_next_game(reader);
}

static bool read_lists(const YomiGame *game, const char *data, size_t length, YomiRecordSink *sink,
                       YomiError *error) {
    return reader_run(game, (YomiSpan){data, length}, read_line, sink, error);
}

static bool detect(const char *data, size_t length) {
    YomiSpan rest = {data, length};
    for (YomiSpan line; yomi_span_split(&rest, '\n', &line);) {
        if (line.length > 0 && line.data[0] != '#') {
            const bool bare_sfen = line.data[0] != '[' && contains(line, "/") &&
                                   (contains(line, " b ") || contains(line, " w "));
            return bare_sfen || yomi_span_take(&line, "position ") ||
                   yomi_span_take(&line, "startpos");
        }
    }
    return false;
}

static void write_game(Writer *writer) {
    const YomiGame *game = &writer->shogi->game;
    const YomiRecord *record = writer->record;
    char text[YOMI_POSITION_TEXT];
    if (layout_handicap(shogi_position(writer->state)) == 0) {
        fputs("startpos", writer->out);
    } else {
        sfen_format(game, writer->state, text);
        fprintf(writer->out, "sfen %s", text);
    }
    for (uint32_t i = 0; i < record->length; i++) {
        sfen_format_move(game, writer->state, record->moves[i], text);
        fprintf(writer->out, "%s %s", i == 0 ? " moves" : "", text);
        state_play(game, writer->state, record->moves[i], writer->state);
    }
    fputs(writer_closing(writer) == CLOSING_RESIGNED ? " resign\n" : "\n", writer->out);
}

static bool write_list(const YomiGame *game, const YomiRecord *record, FILE *out,
                       YomiError *error) {
    return writer_run(game, record, write_game, ENCODING_UTF8, out, error);
}

const YomiFormat usi_format = {
    sizeof(YomiFormat), 0, "USI", "usi|sfen", JAPANESE_ENCODINGS, detect, read_lists, write_list,
};
