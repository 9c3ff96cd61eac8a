/* The record format that every game has: one game a line. */
#include <yomi/util/records.h>
#include <yomi/util/state.h>

static const char *const outcome_words[] = {"", "1-0", "0-1", "1/2"};
static const char *const ending_words[] = {"", "", "resignation", "time", "forfeit"};

static uint32_t index_of(YomiSpan word, const char *const *words, size_t count) {
    for (uint32_t i = 1; i < count; i++) {
        if (yomi_span_is(word, words[i])) {
            return i;
        }
    }
    return 0;
}

/* Takes what stands between the bracket at the start of `line` and its partner. */
static bool take_enclosed(YomiSpan *line, char closing, YomiSpan *inside, YomiError *error) {
    if (!memchr(line->data, closing, line->length)) {
        return yomi_fail(error, "'%c' has no closing '%c'", line->data[0], closing);
    }
    *line = (YomiSpan){line->data + 1, line->length - 1};
    return yomi_span_split(line, closing, inside);
}

static bool read_position(YomiRecordBuilder *builder, YomiSpan *line, YomiError *error) {
    YomiSpan inside = {0};
    char text[YOMI_POSITION_TEXT];
    if (!take_enclosed(line, ']', &inside, error)) {
        return false;
    }
    if (!yomi_span_copy(inside, text, sizeof text)) {
        return yomi_fail(error, "the position is longer than %d bytes", YOMI_POSITION_TEXT - 1);
    }
    if (!builder->game->parse_position(builder->game, text, builder->start, error)) {
        return false;
    }
    yomi_builder_start(builder, builder->start);
    return true;
}

static void read_comment(YomiRecordBuilder *builder, YomiSpan comment) {
    yomi_builder_note(builder, yomi_note_parse(comment));
    YomiSpan word = {0};
    yomi_span_word(&comment, &word);
    const uint32_t outcome = index_of(word, outcome_words, YOMI_COUNT(outcome_words));
    if (outcome != 0) {
        builder->record.outcome = (YomiOutcome)outcome;
        builder->record.ending =
            (YomiEnding)index_of(yomi_span_trim(comment), ending_words, YOMI_COUNT(ending_words));
    }
}

static bool read_move(YomiRecordBuilder *builder, YomiSpan *line, YomiError *error) {
    YomiSpan rest = *line;
    YomiSpan word = *line;
    yomi_span_word(&rest, &word);
    const char *brace = memchr(word.data, '{', word.length);
    word.length = brace ? (size_t)(brace - word.data) : word.length;
    *line = (YomiSpan){line->data + word.length, line->length - word.length};
    return yomi_builder_play_text(builder, word, error) ||
           yomi_fail(error, "move %u: %s", builder->record.length + 1, error->message);
}

bool yomi_builder_read_line(YomiRecordBuilder *builder, YomiSpan line, YomiError *error) {
    yomi_builder_start(builder, NULL);
    line = yomi_span_trim(line);
    if (line.length > 0 && line.data[0] == '[' && !read_position(builder, &line, error)) {
        return false;
    }
    while ((line = yomi_span_trim(line)).length > 0 && line.data[0] != '#') {
        YomiSpan comment = {0};
        if (line.data[0] != '{') {
            if (!read_move(builder, &line, error)) {
                return false;
            }
        } else if (take_enclosed(&line, '}', &comment, error)) {
            read_comment(builder, comment);
        } else {
            return false;
        }
    }
    yomi_builder_finish(builder);
    return true;
}

static bool read_games(const YomiGame *game, const char *data, size_t length, YomiRecordSink *sink,
                       YomiError *error) {
    YomiRecordBuilder builder;
    if (!yomi_builder_init(&builder, game, error)) {
        return false;
    }
    YomiSpan rest = {data, length};
    YomiSpan line;
    bool reading = true;
    for (uint32_t number = 1; reading && yomi_span_split(&rest, '\n', &line); number++) {
        if (line.length == 0 || line.data[0] == '#') {
            continue;
        }
        if (yomi_builder_read_line(&builder, line, error)) {
            builder.record.line = number;
            reading = sink->take(sink, &builder.record, error);
        } else {
            error->line = number;
            sink->skip(sink, error);
        }
    }
    yomi_builder_destroy(&builder);
    return reading;
}

static bool write_game(const YomiGame *game, const YomiRecord *record, FILE *out,
                       YomiError *error) {
    YomiState *state = yomi_states_new(game, 1);
    if (!state) {
        return yomi_fail_memory(error);
    }
    yomi_state_copy(game, record->start, state);
    const char *separator = "";
    char text[YOMI_POSITION_TEXT];
    /* Without its position, a game of no moves would be a blank line. */
    if (record->length == 0 || !yomi_is_opening(game, state)) {
        game->format_position(game, state, text);
        fprintf(out, "[%s]", text);
        separator = " ";
    }
    for (uint32_t i = 0; i < record->length; i++) {
        game->format_move(game, state, record->moves[i], text);
        game->play(game, state, record->moves[i], state);
        fprintf(out, "%s%s", separator, text);
        separator = " ";
        yomi_note_format(record->notes ? record->notes[i] : (YomiNote){0}, text);
        if (text[0] != '\0') {
            fprintf(out, "{%s}", text);
        }
    }
    if (record->outcome != YOMI_OUTCOME_UNKNOWN) {
        const char *ending = ending_words[record->ending];
        fprintf(out, " {%s%s%s}", outcome_words[record->outcome], ending[0] ? " " : "", ending);
    }
    fputc('\n', out);
    free(state);
    return true;
}

const YomiFormat yomi_moves_format = {
    .size = sizeof(YomiFormat),
    .name = "moves",
    .suffixes = "moves",
    .read = read_games,
    .write = write_game,
};
