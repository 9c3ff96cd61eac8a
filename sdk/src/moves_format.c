/* The record format that every game has: one game a line. util/records.h shows its syntax. A
 * move has no brace or square bracket in it, so those can mark everything else. */
#include <yomi/ext/seats.h>
#include <yomi/util/numbers.h>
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

/* A text stands in quotes. Its line breaks, closing braces and backslashes are \n, \) and \\. */
static bool read_quoted(YomiRecordBuilder *builder, YomiSpan quoted, const uint32_t *seat,
                        YomiError *error) {
    char *text = malloc(quoted.length);
    if (!text) {
        return yomi_fail_memory(error);
    }
    size_t length = 0;
    for (size_t i = 1; i + 1 < quoted.length; i++) {
        const bool escaped = quoted.data[i] == '\\' && i + 2 < quoted.length;
        const char c = quoted.data[i += escaped];
        text[length++] = (char)(!escaped ? c : c == 'n' ? '\n' : c == ')' ? '}' : c);
    }
    if (seat) {
        yomi_builder_name(builder, *seat, (YomiSpan){text, length});
    } else {
        yomi_builder_comment(builder, builder->record.length, (YomiSpan){text, length});
    }
    free(text);
    return true;
}

static bool is_quoted(YomiSpan text) {
    return text.length >= 2 && text.data[0] == '"' && text.data[text.length - 1] == '"';
}

static bool take_score(YomiSpan *rest, YomiValue *score) {
    YomiSpan word;
    double number = 0;
    const bool taken =
        yomi_span_word(rest, &word) && yomi_span_real(word, &number) && fabs(number) < 1e30;
    *score = taken ? (YomiValue)number : 0;
    return taken;
}

static YomiEnding ending_of(YomiSpan word) {
    return (YomiEnding)index_of(yomi_span_trim(word), ending_words, YOMI_COUNT(ending_words));
}

/* What follows "scores": a number for each seat, and perhaps an ending. */
static bool read_scores(YomiRecordBuilder *builder, YomiSpan rest, YomiError *error) {
    YomiValue scores[YOMI_MAX_SEATS] = {0};
    bool sound = true;
    for (uint32_t seat = 0; seat < builder->game->players && seat < YOMI_MAX_SEATS; seat++) {
        sound = sound && take_score(&rest, &scores[seat]);
    }
    if (!sound || (yomi_span_trim(rest).length > 0 && !ending_of(rest))) {
        return yomi_fail(error, "{scores ...} needs a number for each of the %u seats",
                         builder->game->players);
    }
    yomi_builder_scores(builder, scores);
    builder->record.ending = ending_of(rest);
    return true;
}

/* What follows an outcome: an ending, or "by" and the winner's margin. */
static void read_outcome(YomiRecordBuilder *builder, YomiOutcome outcome, YomiSpan rest) {
    YomiValue margin = 0;
    builder->record.outcome = outcome;
    builder->record.ending = ending_of(rest);
    if (yomi_span_take(&rest, " by ") && take_score(&rest, &margin) && margin >= 0 &&
        margin <= builder->game->max_score && (margin == 0) == (outcome == YOMI_OUTCOME_DRAW)) {
        yomi_builder_margin(builder, outcome == YOMI_OUTCOME_SECOND_WINS ? -margin : margin);
        builder->record.ending = YOMI_ENDING_RULES;
    }
}

/* Anything between braces that has no other meaning is a comment too. */
static bool read_braces(YomiRecordBuilder *builder, YomiSpan inside, YomiError *error) {
    if (is_quoted(inside)) {
        return read_quoted(builder, inside, NULL, error);
    }
    const uint32_t seats = builder->game->players;
    YomiSpan rest = inside;
    YomiSpan word = {0};
    int64_t number = 0;
    yomi_span_word(&rest, &word);
    const uint32_t outcome = index_of(word, outcome_words, YOMI_COUNT(outcome_words));
    if (seats > 2 && yomi_span_is(word, "scores")) {
        return read_scores(builder, rest, error);
    }
    if (outcome != 0) {
        read_outcome(builder, (YomiOutcome)outcome, rest);
        return seats <= 2 || yomi_fail(error, "with %u seats, the result is {scores ...}", seats);
    }
    if (yomi_span_is(word, "seat") && yomi_span_word(&rest, &word) &&
        yomi_span_int(word, &number) && is_quoted(yomi_span_trim(rest))) {
        const uint32_t seat = (uint32_t)number - 1;
        return number >= 1 && number <= seats
                   ? read_quoted(builder, yomi_span_trim(rest), &seat, error)
                   : yomi_fail(error, "the seats are numbered from 1 to %u", seats);
    }
    yomi_builder_read_comment(builder, inside);
    return true;
}

static bool read_move(YomiRecordBuilder *builder, YomiSpan *line, YomiError *error) {
    YomiSpan rest = *line;
    YomiSpan word = *line;
    size_t length = 1;
    yomi_span_word(&rest, &word);
    while (length < word.length && !strchr("{[]", word.data[length])) {
        length++;
    }
    *line = (YomiSpan){line->data + length, line->length - length};
    return yomi_builder_play_text(builder, (YomiSpan){word.data, length}, error) ||
           yomi_fail(error, "move %u: %s", builder->record.length + 1, error->message);
}

static bool read_item(YomiRecordBuilder *builder, YomiSpan *line, YomiError *error) {
    YomiSpan inside = {0};
    if (line->data[0] == '{') {
        return take_enclosed(line, '}', &inside, error) && read_braces(builder, inside, error);
    }
    if (yomi_span_take(line, "[")) {
        return yomi_builder_branch(builder, builder->record.length - 1) ||
               yomi_fail(error, "a variation follows the move that it replaces; a game may have "
                                "10000, nested 200 deep");
    }
    if (yomi_builder_depth(builder) > 0 && yomi_span_take(line, "]")) {
        yomi_builder_rejoin(builder);
        return true;
    }
    return read_move(builder, line, error);
}

bool yomi_builder_read_line(YomiRecordBuilder *builder, YomiSpan line, YomiError *error) {
    yomi_builder_start(builder, NULL);
    line = yomi_span_trim(line);
    if (line.length > 0 && line.data[0] == '[' && !read_position(builder, &line, error)) {
        return false;
    }
    while ((line = yomi_span_trim(line)).length > 0 && line.data[0] != '#') {
        if (!read_item(builder, &line, error)) {
            return false;
        }
    }
    if (yomi_builder_depth(builder) > 0) {
        return yomi_fail(error, "'[' has no closing ']'");
    }
    /* A stated margin or ending outranks the rules, which may count dead stones as alive. */
    if (!builder->record.has_score && builder->record.ending <= YOMI_ENDING_RULES) {
        yomi_builder_finish(builder);
    }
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

typedef struct Writer {
    const YomiGame *game;
    FILE *out;
    const char *separator; /* before the next item */
} Writer;

static void write_word(Writer *writer, const char *word) {
    fprintf(writer->out, "%s%s", writer->separator, word);
    writer->separator = " ";
}

static void write_quoted(Writer *writer, const char *opening, const char *text) {
    if (!text) {
        return;
    }
    write_word(writer, opening);
    fputc('"', writer->out);
    for (; *text; text++) {
        if (*text == '\n' || *text == '}' || *text == '\\') {
            fprintf(writer->out, "\\%c", *text == '\n' ? 'n' : *text == '}' ? ')' : '\\');
        } else {
            fputc((uint8_t)*text < ' ' ? ' ' : *text, writer->out);
        }
    }
    fputs("\"}", writer->out);
}

/* Plays the line on `state` as it writes it. False if memory is short. */
static bool write_line(Writer *writer, const YomiRecord *line, YomiState *state) {
    const YomiGame *game = writer->game;
    write_quoted(writer, "{", yomi_record_remark(line, 0)->comment);
    bool written = true;
    for (uint32_t i = 0; written && i < line->length; i++) {
        char text[YOMI_MOVE_TEXT + YOMI_NOTE_TEXT];
        game->format_move(game, state, line->moves[i], text);
        write_word(writer, text);
        yomi_note_format(line->notes ? line->notes[i] : (YomiNote){0}, text);
        if (text[0] != '\0') {
            fprintf(writer->out, "{%s}", text);
        }
        write_quoted(writer, "{", yomi_record_remark(line, i + 1)->comment);
        const YomiRemark *before = yomi_record_remark(line, i);
        for (uint32_t v = 0; written && v < before->variation_count; v++) {
            YomiState *fork = yomi_states_new(game, 1);
            write_word(writer, "[");
            writer->separator = "";
            written = fork && write_line(writer, before->variations[v],
                                         memcpy(fork, state, game->state_size));
            fputc(']', writer->out);
            writer->separator = " ";
            free(fork);
        }
        game->play(game, state, line->moves[i], state);
    }
    return written;
}

/* Whether the record's margin is one that a reader could not get from the rules. */
static bool states_margin(const YomiGame *game, const YomiRecord *record, const YomiState *end) {
    return record->has_score && (game->flags & YOMI_GAME_MARGINS) &&
           (!game->is_over(game, end) ||
            yomi_value_for(game, end, 0, game->score(game, end)) != record->score);
}

static void write_result(Writer *writer, const YomiRecord *record, const YomiState *end) {
    const YomiGame *game = writer->game;
    const char *ending = ending_words[record->ending];
    if (game->players > 2) {
        for (uint32_t seat = 0; seat < game->players; seat++) {
            char opening[32];
            snprintf(opening, sizeof opening, "{seat %u ", seat + 1);
            write_quoted(writer, opening, yomi_record_name(record, seat));
        }
        if (record->seat_scores) {
            fputs(" {scores", writer->out);
            for (uint32_t seat = 0; seat < game->players; seat++) {
                yomi_fprintf(writer->out, " %.9g", record->seat_scores[seat]);
            }
            fprintf(writer->out, "%s%s}", ending[0] ? " " : "", ending);
        }
    } else if (record->outcome != YOMI_OUTCOME_UNKNOWN) {
        fprintf(writer->out, " {%s%s%s", outcome_words[record->outcome], ending[0] ? " " : "",
                ending);
        if (!ending[0] && states_margin(game, record, end)) {
            yomi_fprintf(writer->out, " by %g", fabsf(record->score));
        }
        fputc('}', writer->out);
    }
}

static bool write_game(const YomiGame *game, const YomiRecord *given, FILE *out, YomiError *error) {
    const YomiRecord record = yomi_record_widen(given);
    YomiState *state = yomi_states_new(game, 1);
    if (!state) {
        return yomi_fail_memory(error);
    }
    yomi_state_copy(game, record.start, state);
    Writer writer = {game, out, ""};
    /* Without its position, a game of no moves would be a blank line. */
    if (record.length == 0 || !yomi_is_opening(game, state)) {
        char text[YOMI_POSITION_TEXT];
        game->format_position(game, state, text);
        fprintf(out, "[%s]", text);
        writer.separator = " ";
    }
    const bool written = write_line(&writer, &record, state);
    write_result(&writer, &record, state);
    fputc('\n', out);
    free(state);
    return written || yomi_fail_memory(error);
}

const YomiFormat yomi_moves_format = {
    .size = sizeof(YomiFormat),
    .name = "moves",
    .suffixes = "moves",
    .read = read_games,
    .write = write_game,
};
