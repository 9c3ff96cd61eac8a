/* Pentasol files: comments after #, a reference point, then one move a line. */
#include "morpion.h"

#include <yomi/util/records.h>

/* Takes the next line that holds more than a comment, and counts the lines passed. */
static bool next_line(YomiSpan *rest, YomiSpan *line, uint32_t *number) {
    while (yomi_span_split(rest, '\n', line)) {
        ++*number;
        const char *comment = memchr(line->data, '#', line->length);
        if (comment) {
            *line = yomi_span_trim((YomiSpan){line->data, (size_t)(comment - line->data)});
        }
        if (line->length > 0) {
            return true;
        }
    }
    return false;
}

static bool read_reference(YomiSpan line, Point *reference) {
    return notation_take_point(&line, reference) && yomi_span_trim(line).length == 0;
}

static bool detect(const char *data, size_t length) {
    YomiSpan rest = {data, length};
    YomiSpan line;
    uint32_t number = 0;
    Point reference;
    return next_line(&rest, &line, &number) && read_reference(line, &reference);
}

static bool read_moves(YomiRecordBuilder *builder, YomiSpan rest, YomiError *error) {
    YomiSpan line;
    uint32_t number = 0;
    Point reference;
    if (!next_line(&rest, &line, &number)) {
        return yomi_fail(error, "there is no game: it starts with a reference point, such as "
                                "(28,28)");
    }
    if (!read_reference(line, &reference)) {
        return yomi_fail_at(error, number, "expected a reference point such as (28,28), not '%.*s'",
                            YOMI_SPAN(line));
    }
    builder->record.line = number;
    while (next_line(&rest, &line, &number)) {
        YomiMove move;
        if (!notation_read(morpion_of(builder->game), board_of(builder->state), line, reference,
                           &move, error) ||
            !yomi_builder_play(builder, move, error)) {
            return yomi_fail_at(error, number, "move %u: %s", builder->record.length + 1,
                                error->message);
        }
    }
    yomi_builder_finish(builder);
    return true;
}

static bool read_game(const YomiGame *game, const char *data, size_t length, YomiRecordSink *sink,
                      YomiError *error) {
    YomiRecordBuilder builder;
    if (!yomi_builder_init(&builder, game, error)) {
        return false;
    }
    yomi_builder_start(&builder, NULL);
    const bool done = read_moves(&builder, (YomiSpan){data, length}, error) &&
                      sink->take(sink, &builder.record, error);
    yomi_builder_destroy(&builder);
    return done;
}

static void write_comment(const char *label, const char *text, FILE *out) {
    if (text && text[0] != '\0') {
        fprintf(out, "# %s", label);
        for (; *text; text++) {
            fputc((unsigned char)*text < ' ' ? ' ' : *text, out);
        }
        fputc('\n', out);
    }
}

static bool write_game(const YomiGame *game, const YomiRecord *record, FILE *out,
                       YomiError *error) {
    if (board_of(record->start)->length > 0) {
        return yomi_fail(error, "a Pentasol file starts from the bare cross, and this game does "
                                "not: write it as .moves");
    }
    _Alignas(YOMI_STATE_ALIGN) Board end;
    yomi_record_replay(game, record, record->length, (YomiState *)&end);
    const Bounds bounds = board_bounds(&end);
    fprintf(out, "# %s, %u moves\n", rule_name(morpion_of(game)), record->length);
    write_comment("Found by: ", record->names[0], out);
    write_comment("", record->event, out);
    fprintf(out, "(%d,%d)\n", REFERENCE, REFERENCE);
    for (uint32_t i = 0; i < record->length; i++) {
        const Notation notation = notation_of(bounds, record->moves[i]);
        fprintf(out, "(%d,%d) %c %s\n", notation.dot.x, notation.dot.y, notation.direction,
                notation.offset);
    }
    return true;
}

static const YomiFormat pentasol = {
    .size = sizeof(YomiFormat),
    .flags = YOMI_FORMAT_ONE_GAME,
    .name = "Pentasol",
    .suffixes = "txt|psol",
    .detect = detect,
    .read = read_game,
    .write = write_game,
};

static const YomiFormat *const formats[] = {&pentasol};

const YomiRecords morpion_records = {{sizeof(YomiRecords)}, YOMI_COUNT(formats), formats};
