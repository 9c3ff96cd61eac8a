/* What writing a record takes in any format: its encoding, its tags and its closing word. */
#include "records.h"

void writer_tag(const Writer *writer, const char *key, const char *text) {
    if (!text) {
        return;
    }
    fputs(key, writer->out);
    for (; *text; text++) {
        fputc((unsigned char)*text < ' ' ? ' ' : *text, writer->out);
    }
    fputc('\n', writer->out);
}

void writer_note(const Writer *writer, const char *prefix, uint32_t index) {
    if (writer->record->notes && writer->record->notes[index].flags) {
        char text[YOMI_NOTE_TEXT];
        yomi_note_format(writer->record->notes[index], text);
        writer_tag(writer, prefix, text);
    }
}

static Closing closing_by_rules(const Writer *writer) {
    const State *state = state_of(writer->state);
    switch (state->verdict) {
    case VERDICT_REPEATED:
        return CLOSING_REPETITION;
    case VERDICT_CHECKED_FOREVER:
        return CLOSING_FOUL_WIN;
    case VERDICT_CHECKING_FOREVER:
        return CLOSING_FOUL_LOSS;
    default:
        return generate_any(writer->shogi, state) ? CLOSING_IMPASSE : CLOSING_MATED;
    }
}

Closing writer_closing(const Writer *writer) {
    const YomiRecord *record = writer->record;
    if (writer->length < record->length) {
        return CLOSING_DECLARED;
    }
    if (rules_is_over(&writer->shogi->game, writer->state)) {
        return closing_by_rules(writer);
    }
    if (record->outcome == YOMI_OUTCOME_UNKNOWN || record->outcome == YOMI_OUTCOME_DRAW) {
        return record->outcome == YOMI_OUTCOME_DRAW ? CLOSING_IMPASSE : CLOSING_SUSPENDED;
    }
    if (record->outcome == outcome_of(FATE_WIN, shogi_position(writer->state)->side)) {
        return record->ending == YOMI_ENDING_RULES     ? CLOSING_DECLARED
               : record->ending == YOMI_ENDING_FORFEIT ? CLOSING_FOUL_WIN
                                                       : CLOSING_DEFAULT_WIN;
    }
    return record->ending == YOMI_ENDING_TIME      ? CLOSING_TIME_LOSS
           : record->ending == YOMI_ENDING_FORFEIT ? CLOSING_FOUL_LOSS
                                                   : CLOSING_RESIGNED;
}

/* The whole game as bytes in the writer's encoding. */
static bool render(Writer *writer, WriteGame *write_game, YomiBytes *bytes, YomiError *error) {
    YomiBytes text = {NULL, 0};
    writer->out = open_memstream(&text.data, &text.length);
    if (!writer->out) {
        return yomi_fail_memory(error);
    }
    yomi_state_copy(&writer->shogi->game, writer->record->start, writer->state);
    write_game(writer);
    const bool done = fclose(writer->out) == 0
                          ? yomi_text_convert(text.data, text.length, "UTF-8",
                                              writer->shift_jis ? "CP932" : "UTF-8", bytes, error)
                          : yomi_fail_memory(error);
    free(text.data);
    return done;
}

bool writer_run(const YomiGame *game, const YomiRecord *record, WriteGame *write_game,
                Encoding custom, FILE *out, YomiError *error) {
    const Encoding chosen = shogi_of(game)->encoding;
    const bool declares = record->length > 0 && record->moves[record->length - 1] == SHOGI_WIN;
    Writer writer = {
        .shogi = shogi_of(game),
        .record = record,
        .state = yomi_states_new(game, 1),
        .length = record->length - declares,
        .shift_jis = (chosen == ENCODING_AUTO ? custom : chosen) == ENCODING_SHIFT_JIS,
        .follows_another = ftell(out) > 0,
    };
    YomiBytes bytes = {NULL, 0};
    bool done = writer.state ? render(&writer, write_game, &bytes, error) : yomi_fail_memory(error);
    if (!done && writer.state && writer.shift_jis && chosen == ENCODING_AUTO) {
        writer.shift_jis = false; /* rather than lose a name that Shift_JIS cannot spell */
        done = render(&writer, write_game, &bytes, error);
    }
    if (done) {
        fwrite(bytes.data, 1, bytes.length, out);
    }
    free(bytes.data);
    free(writer.state);
    return done;
}
