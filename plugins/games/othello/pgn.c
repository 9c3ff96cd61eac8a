/* PGN as Othello programs write it: passes are implied, and the result counts discs ("34-30").
 * A FEN tag holds the first position, in our position text. Variations are passed over. */
#include "records.h"

#include <ctype.h>

typedef enum Tag {
    TAG_EVENT,
    TAG_DATE,
    TAG_BLACK,
    TAG_WHITE,
    TAG_RESULT,
    TAG_TERMINATION,
    TAG_FEN,
    TAG_COUNT
} Tag;

static const char *const tag_names[TAG_COUNT] = {"Event",  "Date",        "Black", "White",
                                                 "Result", "Termination", "FEN"};

/* By YomiEnding. The rules' own ending needs no tag. */
static const char *const terminations[] = {NULL, NULL, "resignation", "time forfeit",
                                           "rules infraction"};

/* By YomiOutcome. */
static const char *const outcomes[] = {"*", "1-0", "0-1", "1/2-1/2"};

enum { TAG_TEXT = 4096 };

typedef struct Reader {
    YomiRecordBuilder builder;
    YomiRecordSink *sink;
    const char *at, *end;
    uint32_t line;

    /* The game being read. */
    uint32_t first_line; /* 0 between games */
    uint32_t tags_seen;  /* a bit for each Tag */
    uint32_t variations; /* how deep inside them */
    bool in_moves;
    bool failed;
    YomiError cause;
    char tags[TAG_COUNT][TAG_TEXT];
} Reader;

/* Keeps a game's first fault. Reading goes on, to find where the next game starts. */
static void reject(Reader *reader, const char *cause) {
    if (!reader->failed) {
        reader->failed = true;
        yomi_fail_at(&reader->cause, reader->line, "%s", cause);
    }
}

static void open_game(Reader *reader) {
    if (reader->first_line == 0) {
        reader->first_line = reader->line;
        yomi_builder_start(&reader->builder, NULL);
    }
}

/* Reads "34-30" or one of `outcomes`. With "*" the record stays as it is. */
static bool read_result(YomiSpan text, YomiRecord *record) {
    for (uint32_t outcome = 0; outcome < YOMI_COUNT(outcomes); outcome++) {
        if (yomi_span_is(text, outcomes[outcome])) {
            record->outcome = outcome > 0 ? (YomiOutcome)outcome : record->outcome;
            return true;
        }
    }
    YomiSpan first;
    int64_t black;
    int64_t white;
    if (!yomi_span_split(&text, '-', &first) || !yomi_span_int(first, &black) ||
        !yomi_span_int(yomi_span_trim(text), &white) || black < 0 || white < 0 ||
        black > YOMI_OTHELLO_SQUARES - white) {
        return false;
    }
    const int64_t winner_gets = YOMI_OTHELLO_SQUARES - 2 * (black < white ? black : white);
    if (black + white > 0) { /* "0-0" stands for unknown */
        record_set_margin(record, (int32_t)(winner_gets * ((black > white) - (black < white))));
    }
    return true;
}

static const char *tag_text(const Reader *reader, Tag tag) {
    const char *text = reader->tags[tag];
    return reader->tags_seen & 1U << tag && strspn(text, "?.") < strlen(text) ? text : NULL;
}

static void apply_tags(Reader *reader) {
    YomiRecord *record = &reader->builder.record;
    yomi_builder_finish(&reader->builder);
    record->line = reader->first_line;
    record->event = tag_text(reader, TAG_EVENT);
    record->date = tag_text(reader, TAG_DATE);
    record->names[BLACK] = tag_text(reader, TAG_BLACK);
    record->names[WHITE] = tag_text(reader, TAG_WHITE);
    if (tag_text(reader, TAG_RESULT)) {
        read_result(yomi_span(reader->tags[TAG_RESULT]), record);
    }
    for (uint32_t ending = 0; ending < YOMI_COUNT(terminations); ending++) {
        if (terminations[ending] && tag_text(reader, TAG_TERMINATION) &&
            strcasecmp(reader->tags[TAG_TERMINATION], terminations[ending]) == 0) {
            record->ending = (YomiEnding)ending;
        }
    }
}

/* Hands over the game that has been read, if there is one. */
static bool close_game(Reader *reader, YomiError *error) {
    bool going = true;
    if (reader->variations > 0) {
        reject(reader, "a variation lacks its closing ')'");
    }
    if (reader->failed) {
        reader->sink->skip(reader->sink, &reader->cause);
    } else if (reader->first_line > 0) {
        apply_tags(reader);
        going = reader->sink->take(reader->sink, &reader->builder.record, error);
    }
    reader->first_line = reader->tags_seen = reader->variations = 0;
    reader->in_moves = reader->failed = false;
    return going;
}

static const char *skip_blanks(const char *at) {
    return at + strspn(at, " \t");
}

/* Reads `"value"]`. WTHOR leaves quotes unescaped, so only one before a bracket ends the value. */
static bool read_tag_value(Reader *reader, char value[TAG_TEXT]) {
    const char *at = skip_blanks(reader->at);
    const bool quoted = *at == '"';
    size_t length = 0;
    for (at += quoted; at < reader->end && *at != '\n'; at++) {
        if (quoted && *at == '"' && *skip_blanks(at + 1) == ']') {
            reader->at = skip_blanks(at + 1) + 1;
            value[length < TAG_TEXT ? length : 0] = '\0';
            return length < TAG_TEXT;
        }
        at += *at == '\\' && (at[1] == '"' || at[1] == '\\');
        if (length < TAG_TEXT) {
            value[length++] = *at;
        }
    }
    reader->at = at;
    return false;
}

static bool read_tag(Reader *reader, YomiError *error) {
    const char *start = skip_blanks(reader->at + 1);
    const YomiSpan name = {start, strcspn(start, " \t\"]\n")};
    Tag tag = 0;
    while (tag < TAG_COUNT && !yomi_span_is(name, tag_names[tag])) {
        tag++;
    }
    if ((reader->in_moves || reader->tags_seen & 1U << tag) && !close_game(reader, error)) {
        return false;
    }
    open_game(reader);

    char ignored[TAG_TEXT];
    YomiError cause;
    reader->at = name.data + name.length;
    if (!read_tag_value(reader, tag < TAG_COUNT ? reader->tags[tag] : ignored)) {
        reject(reader, "a tag must read [Name \"value\"], in under 4096 bytes");
    } else if (tag == TAG_FEN &&
               !record_start_at(&reader->builder, yomi_span(reader->tags[tag]), &cause)) {
        reject(reader, cause.message);
    } else if (tag < TAG_COUNT) {
        reader->tags_seen |= 1U << tag;
    }
    return true;
}

/* A comment that is never closed ends at the next game's tags, and spoils only its own game. */
static void read_comment(Reader *reader) {
    const char *start = reader->at + 1;
    const char *at = start;
    uint32_t lines = 0;
    for (; at < reader->end && *at != '}' && strncmp(at, "\n[Event ", 8) != 0; at++) {
        lines += *at == '\n';
    }
    if (*at != '}') {
        reject(reader, "a comment lacks its closing '}'");
    } else if (reader->in_moves && reader->variations == 0 && reader->builder.record.length > 0) {
        const YomiNote note = yomi_note_parse((YomiSpan){start, (size_t)(at - start)});
        if (note.flags != 0) {
            yomi_builder_note(&reader->builder, note);
        }
    }
    reader->line += lines;
    reader->at = at + (*at == '}');
}

/* "12...f5!?" is "f5". A bare move number, or a glyph such as "$1", leaves nothing. */
static YomiSpan moves_in(YomiSpan word) {
    size_t start = word.data[0] == '$';
    while (start < word.length &&
           (isdigit((unsigned char)word.data[start]) || word.data[start] == '.')) {
        start++;
    }
    while (word.length > start && strchr("!?,", word.data[word.length - 1])) {
        word.length--;
    }
    return (YomiSpan){word.data + start, word.length - start};
}

static bool read_word(Reader *reader, YomiError *error) {
    YomiSpan rest = {reader->at, 1 + strcspn(reader->at + 1, " \t\n{}();[")};
    reader->at += rest.length;
    for (YomiSpan word; reader->variations == 0 && yomi_span_word(&rest, &word);) {
        open_game(reader);
        reader->in_moves = true;
        YomiRecord unused = {0};
        YomiError cause;
        const bool may_end = word.data[0] == '*' || memchr(word.data, '-', word.length);
        if (may_end && read_result(word, &unused)) {
            if (!tag_text(reader, TAG_RESULT) || word.data[0] != '*') {
                yomi_span_copy(word, reader->tags[TAG_RESULT], TAG_TEXT);
                reader->tags_seen |= 1U << TAG_RESULT;
            }
            return close_game(reader, error);
        }
        if (!reader->failed && !record_play_word(&reader->builder, moves_in(word), &cause)) {
            reject(reader, cause.message);
        }
    }
    return true;
}

static bool read_token(Reader *reader, YomiError *error) {
    const char next = *reader->at;
    if (next == '[') {
        return read_tag(reader, error);
    }
    if (next == '{') {
        read_comment(reader);
    } else if (next == ';' || next == '%' || next == '#') {
        reader->at += strcspn(reader->at, "\n");
    } else if (next == '(' || (next == ')' && reader->variations > 0)) {
        reader->variations += next == '(' ? 1 : UINT32_MAX;
        reader->in_moves = true;
        reader->at++;
    } else if (isspace((unsigned char)next)) {
        reader->line += next == '\n';
        reader->at++;
    } else {
        return read_word(reader, error);
    }
    return true;
}

static bool read_pgn(const YomiGame *game, const char *data, size_t length, YomiRecordSink *sink,
                     YomiError *error) {
    Reader reader = {.sink = sink, .at = data, .end = data + length, .line = 1};
    if (!yomi_builder_init(&reader.builder, game, error)) {
        return false;
    }
    bool going = true;
    while (going && reader.at < reader.end) {
        going = read_token(&reader, error);
    }
    going = going && close_game(&reader, error);
    yomi_builder_destroy(&reader.builder);
    return going;
}

static bool detect_pgn(const char *data, size_t length) {
    const YomiSpan line = records_first_line((YomiSpan){data, length});
    return line.length > 0 && line.data[0] == '[' && memchr(line.data, '"', line.length);
}

static void write_tag(FILE *out, Tag tag, const char *text) {
    fprintf(out, "[%s \"", tag_names[tag]);
    for (const char *at = text ? text : "?"; *at != '\0'; at++) {
        if (*at == '"' || *at == '\\') {
            fputc('\\', out);
        }
        fputc(iscntrl((unsigned char)*at) ? ' ' : *at, out);
    }
    fputs("\"]\n", out);
}

/* Two moves a line, as WTHOR's own PGN has them. */
static void write_moves(const YomiGame *game, const YomiRecord *record, FILE *out) {
    uint32_t written = 0;
    for (uint32_t i = 0; i < record->length; i++) {
        char move[YOMI_MOVE_TEXT];
        char note[YOMI_NOTE_TEXT] = "";
        if (record->moves[i] == YOMI_OTHELLO_PASS) {
            continue;
        }
        if (written++ % 2 == 0) {
            fprintf(out, "\n%u.", written / 2 + 1);
        }
        othello_format_move(game, NULL, record->moves[i], move);
        fprintf(out, " %c%c", toupper(move[0]), move[1]);
        if (record->notes) {
            yomi_note_format(record->notes[i], note);
        }
        if (note[0] != '\0') {
            fprintf(out, " {%s}", note);
        }
    }
}

static bool write_pgn(const YomiGame *game, const YomiRecord *record, FILE *out, YomiError *error) {
    (void)error;
    char result[32];
    const int32_t margin = record->has_score ? (int32_t)record->score : 1;
    if (margin % 2 == 0) {
        snprintf(result, sizeof result, "%d-%d", 32 + margin / 2, 32 - margin / 2);
    } else {
        snprintf(result, sizeof result, "%s", outcomes[record->outcome]);
    }
    write_tag(out, TAG_EVENT, record->event);
    write_tag(out, TAG_DATE, record->date);
    write_tag(out, TAG_BLACK, record->names[BLACK]);
    write_tag(out, TAG_WHITE, record->names[WHITE]);
    write_tag(out, TAG_RESULT, result);
    if (terminations[record->ending]) {
        write_tag(out, TAG_TERMINATION, terminations[record->ending]);
    }
    if (!yomi_is_opening(game, record->start)) {
        char position[YOMI_POSITION_TEXT];
        othello_format_position(game, record->start, position);
        write_tag(out, TAG_FEN, position);
    }
    write_moves(game, record, out);
    fprintf(out, "\n%s\n\n", result);
    return true;
}

const YomiFormat othello_pgn = {
    .size = sizeof(YomiFormat),
    .name = "PGN",
    .suffixes = "pgn",
    .detect = detect_pgn,
    .read = read_pgn,
    .write = write_pgn,
};
