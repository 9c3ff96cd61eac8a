/* Transcripts: one game a line, as "f5d6c3". Passes are implied, and # or ; starts a comment. */
#include "records.h"

static bool read_transcript(YomiRecordBuilder *builder, YomiSpan line, YomiError *error) {
    YomiSpan moves = line;
    yomi_span_split(&line, '#', &moves);
    line = moves;
    yomi_span_split(&line, ';', &moves);

    yomi_builder_start(builder, NULL);
    for (YomiSpan piece; yomi_span_split(&moves, ',', &piece);) {
        for (YomiSpan word; yomi_span_word(&piece, &word);) {
            if (!record_play_word(builder, word, error)) {
                return false;
            }
        }
    }
    yomi_builder_finish(builder);
    return builder->record.length > 0 || yomi_fail(error, "the line has no moves");
}

static bool read_transcripts(const YomiGame *game, const char *data, size_t length,
                             YomiRecordSink *sink, YomiError *error) {
    return records_read_lines(game, (YomiSpan){data, length}, read_transcript, sink, error);
}

static bool detect_transcripts(const char *data, size_t length) {
    const YomiSpan line = records_first_line((YomiSpan){data, length});
    YomiMove square;
    return line.length >= 4 && othello_read_square(line.data, &square) &&
           othello_read_square(line.data + 2, &square);
}

static bool write_transcript(const YomiGame *game, const YomiRecord *record, FILE *out,
                             YomiError *error) {
    if (!yomi_is_opening(game, record->start) || record->length == 0) {
        return yomi_fail(error, "a transcript needs moves from the opening position; use .pgn");
    }
    for (uint32_t i = 0; i < record->length; i++) {
        if (record->moves[i] != YOMI_OTHELLO_PASS) {
            char text[YOMI_MOVE_TEXT];
            othello_format_move(game, NULL, record->moves[i], text);
            fputs(text, out);
        }
    }
    fputc('\n', out);
    return true;
}

const YomiFormat othello_transcripts = {
    .size = sizeof(YomiFormat),
    .name = "transcript",
    .suffixes = "txt",
    .detect = detect_transcripts,
    .read = read_transcripts,
    .write = write_transcript,
};
