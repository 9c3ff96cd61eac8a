/* Reads the main lines of an SGF collection: first what a game's text says, then whether the rules
 * allow it. */
#include "go.h"
#include "sgf_syntax.h"

#include <yomi/util/records.h>

enum { TEXT_SIZE = 256 };

typedef struct SgfMove {
    YomiGoCell colour;
    YomiSpan value;
    YomiNote note;
} SgfMove;

/* What the main line says. SZ may come after the points that it explains, so those wait. */
typedef struct SgfGame {
    YomiSpan text;
    uint32_t line; /* of its start */
    uint32_t size;
    uint32_t handicap;
    float komi;
    YomiGoCell first;                                  /* PL, or YOMI_GO_EMPTY */
    uint8_t setup[YOMI_GO_MAX_SIZE][YOMI_GO_MAX_SIZE]; /* by row from the top, and column */
    const char *late_setup;                            /* AB, AW or AE after a move */
    const char *farthest;                              /* the setup value that needs `reach` */
    uint32_t reach;
    YomiNote note; /* of the current node */
    bool node_has_move;
    char names[2][TEXT_SIZE], event[TEXT_SIZE], date[TEXT_SIZE], result[TEXT_SIZE];
    uint32_t length;
    SgfMove moves[YOMI_GO_MAX_LENGTH];
} SgfGame;

static uint32_t line_of(const SgfGame *sgf, const char *at) {
    return sgf->line + sgf_count_lines(sgf->text.data, at);
}

/* Two small letters, the column and then the row from the top. */
static bool parse_coordinates(YomiSpan value, uint32_t size, uint32_t *x, uint32_t *y) {
    if (value.length != 2) {
        return false;
    }
    *x = (uint32_t)((value.data[0] | 0x20) - 'a');
    *y = (uint32_t)((value.data[1] | 0x20) - 'a');
    return *x < size && *y < size;
}

/* A decimal comma is accepted too. */
static bool parse_number(YomiSpan value, double *number) {
    char text[32];
    if (!yomi_span_copy(value, text, sizeof text)) {
        return false;
    }
    char *comma = strchr(text, ',');
    if (comma) {
        *comma = '.';
    }
    return yomi_span_real(yomi_span(text), number);
}

/* Servers write hundredths (750), and Chinese ones count in stones, of two points each (3.75). */
static bool read_komi(SgfGame *sgf, YomiSpan value) {
    double komi = 0;
    int64_t hundredths = 0;
    if (!parse_number(value, &komi)) {
        return false;
    }
    if (yomi_span_int(value, &hundredths) && fabs(komi) >= 50 && hundredths % 25 == 0 &&
        hundredths != 75) {
        komi /= 100;
    }
    if (komi == 2.75 || komi == 3.25 || komi == 3.75) {
        komi *= 2;
    }
    if (fabs(komi) > GO_MAX_KOMI) {
        return false;
    }
    sgf->komi = (float)komi;
    return true;
}

static bool read_size(SgfGame *sgf, YomiSpan value) {
    YomiSpan first = value;
    int64_t columns = 0;
    int64_t rows = 0;
    yomi_span_split(&value, ':', &first);
    if (!yomi_span_int(first, &columns) || columns < YOMI_GO_MIN_SIZE ||
        columns > YOMI_GO_MAX_SIZE ||
        (value.length > 0 && (!yomi_span_int(value, &rows) || rows != columns))) {
        return false;
    }
    sgf->size = (uint32_t)columns;
    return true;
}

/* A point, or a rectangle such as aa:cc. */
static bool read_setup(SgfGame *sgf, YomiSpan value, YomiGoCell cell) {
    const bool is_rectangle = value.length == 5 && value.data[2] == ':';
    const YomiSpan from = {value.data, is_rectangle ? 2 : value.length};
    const YomiSpan to = {value.data + (is_rectangle ? 3 : 0), from.length};
    uint32_t left, top, right, bottom;
    if (!parse_coordinates(from, YOMI_GO_MAX_SIZE, &left, &top) ||
        !parse_coordinates(to, YOMI_GO_MAX_SIZE, &right, &bottom) || left > right || top > bottom) {
        return false;
    }
    if (sgf->length > 0) {
        sgf->late_setup = value.data;
        return true;
    }
    for (uint32_t y = top; y <= bottom; y++) {
        memset(&sgf->setup[y][left], (int)cell, right - left + 1);
    }
    if (right >= sgf->reach || bottom >= sgf->reach) {
        sgf->reach = (right > bottom ? right : bottom) + 1;
        sgf->farthest = value.data;
    }
    return true;
}

static bool read_move(SgfGame *sgf, YomiSpan value, YomiGoCell colour, YomiError *error) {
    if (sgf->late_setup) {
        return yomi_fail_at(error, line_of(sgf, sgf->late_setup),
                            "stones are set up in the middle of the game");
    }
    if (sgf->length == YOMI_GO_MAX_LENGTH) {
        return yomi_fail_at(error, line_of(sgf, value.data), "the game has over %d moves",
                            YOMI_GO_MAX_LENGTH);
    }
    sgf->moves[sgf->length++] = (SgfMove){colour, value, sgf->note};
    sgf->node_has_move = true;
    return true;
}

static void read_text(SgfGame *sgf, const char *name, YomiSpan value) {
    const struct {
        const char *name;
        char *text;
    } texts[] = {{"PB", sgf->names[0]},
                 {"PW", sgf->names[1]},
                 {"EV", sgf->event},
                 {"DT", sgf->date},
                 {"RE", sgf->result}};
    for (size_t i = 0; i < YOMI_COUNT(texts); i++) {
        if (strcmp(name, texts[i].name) == 0) {
            sgf_unescape(value, texts[i].text, TEXT_SIZE);
        }
    }
    if (strcmp(name, "GN") == 0 && !sgf->event[0]) {
        sgf_unescape(value, sgf->event, TEXT_SIZE);
    }
    if (strcmp(name, "C") == 0) {
        sgf->note = yomi_note_parse(value);
        if (sgf->node_has_move) {
            sgf->moves[sgf->length - 1].note = sgf->note;
        }
    }
}

/* What is wrong with a value, or NULL. Unknown properties are passed over, as SGF asks. */
static const char *read_property(SgfGame *sgf, const char *name, YomiSpan value) {
    int64_t number = 0;
    if (strcmp(name, "AB") == 0 || strcmp(name, "AW") == 0 || strcmp(name, "AE") == 0) {
        const YomiGoCell cell = name[1] == 'B'   ? YOMI_GO_BLACK
                                : name[1] == 'W' ? YOMI_GO_WHITE
                                                 : YOMI_GO_EMPTY;
        return read_setup(sgf, value, cell) ? NULL : "is not a point";
    }
    if (strcmp(name, "SZ") == 0) {
        return read_size(sgf, value) ? NULL : "is not a square board of size 5 to 19";
    }
    if (strcmp(name, "KM") == 0) {
        return read_komi(sgf, value) ? NULL : "is not a komi";
    }
    if (strcmp(name, "GM") == 0) {
        return yomi_span_is(value, "1") ? NULL : "is another game than Go";
    }
    if (strcmp(name, "HA") == 0 && yomi_span_int(value, &number) && number >= 0 &&
        number < YOMI_GO_MAX_AREA) {
        sgf->handicap = (uint32_t)number;
    } else if (strcmp(name, "PL") == 0 && sgf->length == 0) {
        const bool white = yomi_span_is(value, "W") || yomi_span_is(value, "2");
        sgf->first = white ? YOMI_GO_WHITE : YOMI_GO_BLACK;
    } else {
        read_text(sgf, name, value);
    }
    return NULL;
}

static bool read_value(SgfGame *sgf, const SgfScanner *scanner, YomiError *error) {
    const char *name = scanner->name;
    const YomiSpan value = yomi_span_trim(scanner->text);
    if (strcmp(name, "B") == 0 || strcmp(name, "W") == 0) {
        return read_move(sgf, value, name[0] == 'B' ? YOMI_GO_BLACK : YOMI_GO_WHITE, error);
    }
    const char *fault = value.length > 0 ? read_property(sgf, name, value) : NULL;
    return !fault || yomi_fail_at(error, line_of(sgf, value.data), "%s[%.*s] %s", name,
                                  YOMI_SPAN(value), fault);
}

/* The main line takes the first branch everywhere, so it ends at the first ')'. */
static bool read_main_line(SgfGame *sgf, YomiError *error) {
    SgfScanner scanner = sgf_scanner(sgf->text, SGF_SINGLE_BYTES);
    for (SgfToken token; (token = sgf_next(&scanner)) != SGF_CLOSE;) {
        if (token == SGF_END || (token == SGF_JUNK && scanner.at == scanner.end)) {
            return yomi_fail_at(error, line_of(sgf, scanner.text.data),
                                "the game is cut off before its ')'");
        }
        if (token == SGF_JUNK) {
            return yomi_fail_at(error, line_of(sgf, scanner.text.data),
                                "expected ';' or a property such as B[dd] after move %u",
                                sgf->length);
        }
        if (token == SGF_NODE) {
            sgf->note = (YomiNote){0};
            sgf->node_has_move = false;
        } else if (token == SGF_VALUE && !read_value(sgf, &scanner, error)) {
            return false;
        }
    }
    return true;
}

static bool is_pass(const SgfMove *move) {
    return move->value.length == 0 || yomi_span_is(move->value, "tt") ||
           yomi_span_is(move->value, "pass");
}

/* HA should come with AB, but servers also write its stones as moves, or not at all. Returns how
 * many moves were such stones. */
static uint32_t complete_handicap(const SgfGame *sgf, uint8_t *cells) {
    uint32_t run = 0;
    uint32_t x, y;
    if (sgf->handicap < 2 || sgf->reach > 0) {
        return 0;
    }
    while (run < sgf->length && sgf->moves[run].colour == YOMI_GO_BLACK &&
           parse_coordinates(sgf->moves[run].value, sgf->size, &x, &y)) {
        run++;
    }
    YomiGoPoint points[YOMI_BOARD_MAX_HANDICAP];
    if (run == 0 && go_handicap(sgf->size, sgf->handicap, points)) {
        for (uint32_t i = 0; i < sgf->handicap; i++) {
            cells[points[i]] = YOMI_GO_BLACK;
        }
    }
    if (run != sgf->handicap) {
        return 0;
    }
    for (uint32_t i = 0; i < run && parse_coordinates(sgf->moves[i].value, sgf->size, &x, &y);
         i++) {
        cells[yomi_go_point(x, sgf->size - 1 - y)] = YOMI_GO_BLACK;
    }
    return run;
}

/* Starts the record, and tells at which of the moves play begins. */
static bool set_up(const SgfGame *sgf, YomiRecordBuilder *builder, uint32_t *first_move,
                   YomiError *error) {
    if (sgf->reach > sgf->size) {
        return yomi_fail_at(error, line_of(sgf, sgf->farthest), "a setup stone is off the board");
    }
    uint8_t cells[YOMI_GO_POINTS] = {0};
    for (uint32_t y = 0; y < sgf->size; y++) {
        memcpy(&cells[yomi_go_point(0, sgf->size - 1 - y)], sgf->setup[y], sgf->size);
    }
    *first_move = complete_handicap(sgf, cells);

    GoState start;
    board_clear(&start.position, sgf->size, sgf->komi);
    if (go_arrange(&start.position, cells)) {
        return yomi_fail_at(error, sgf->line, "a setup stone has no liberty");
    }
    if (*first_move < sgf->length) {
        start.position.mover = sgf->moves[*first_move].colour;
    } else if (sgf->first != YOMI_GO_EMPTY) {
        start.position.mover = sgf->first;
    } else if (sgf->handicap >= 2) {
        start.position.mover = YOMI_GO_WHITE;
    }
    go_forget_history(builder->game, (YomiState *)&start);
    yomi_builder_start(builder, (YomiState *)&start);
    return true;
}

static bool play_move(const SgfGame *sgf, uint32_t index, YomiRecordBuilder *builder,
                      YomiError *error) {
    const SgfMove *move = &sgf->moves[index];
    /* One colour moving twice means that the other passed. */
    const bool out_of_turn = move->colour != yomi_go_position(builder->state)->mover;
    if (out_of_turn && !go_is_over(builder->game, builder->state)) {
        if (!yomi_builder_play(builder, YOMI_GO_PASS, error)) {
            return false;
        }
        yomi_builder_note(builder, (YomiNote){.flags = YOMI_NOTE_IMPLIED});
    }
    if (is_pass(move) && go_is_over(builder->game, builder->state)) {
        return true;
    }
    uint32_t x, y;
    const bool on_board = parse_coordinates(move->value, sgf->size, &x, &y);
    const YomiGoPoint point = on_board ? yomi_go_point(x, sgf->size - 1 - y) : YOMI_GO_PASS;
    const char *objection = on_board || is_pass(move)
                                ? go_objection(builder->game, builder->state, point)
                                : "is not on the board";
    if (objection) {
        return yomi_fail_at(error, line_of(sgf, move->value.data), "move %u, %c[%.*s], %s",
                            index + 1, move->colour == YOMI_GO_BLACK ? 'B' : 'W',
                            YOMI_SPAN(move->value), objection);
    }
    if (!yomi_builder_play(builder, yomi_go_move(sgf->size, point), error)) {
        return false;
    }
    yomi_builder_note(builder, move->note);
    return true;
}

static bool play_moves(const SgfGame *sgf, uint32_t first, YomiRecordBuilder *builder,
                       YomiError *error) {
    uint32_t stones_end = sgf->length;
    while (stones_end > 0 && is_pass(&sgf->moves[stones_end - 1])) {
        stones_end--;
    }
    for (uint32_t i = first; i < sgf->length; i++) {
        if (i + 1 < stones_end && is_pass(&sgf->moves[i]) && is_pass(&sgf->moves[i + 1])) {
            i++; /* play was resumed, so these two did not end it */
        } else if (!play_move(sgf, i, builder, error)) {
            return false;
        }
    }
    return true;
}

/* RE is "0", "Draw", or a colour, '+' and a margin or a cause. It outranks the count of the board,
 * on which dead stones may still stand. */
static void read_result(const char *result, YomiRecordBuilder *builder) {
    YomiRecord *record = &builder->record;
    const YomiSpan whole = yomi_span(result);
    const char winner = (char)(result[0] & ~0x20);
    double margin = 0;
    if (yomi_span_is(whole, "0") || yomi_span_is(whole, "draw") || yomi_span_is(whole, "jigo")) {
        record->outcome = YOMI_OUTCOME_DRAW;
    } else if ((winner == 'B' || winner == 'W') && result[1] == '+') {
        const char cause = (char)(result[2] & ~0x20);
        record->outcome = winner == 'B' ? YOMI_OUTCOME_FIRST_WINS : YOMI_OUTCOME_SECOND_WINS;
        record->ending = cause == 'R'   ? YOMI_ENDING_RESIGNATION
                         : cause == 'T' ? YOMI_ENDING_TIME
                         : cause == 'F' ? YOMI_ENDING_FORFEIT
                                        : YOMI_ENDING_UNKNOWN;
        if (!parse_number(yomi_span(result + 2), &margin) || margin <= 0 ||
            margin > builder->game->max_score) {
            return;
        }
    } else {
        yomi_builder_finish(builder);
        return;
    }
    record->ending = YOMI_ENDING_RULES;
    record->has_score = true;
    record->score = (YomiValue)(winner == 'W' ? -margin : margin);
}

static bool build_record(SgfGame *sgf, YomiRecordBuilder *builder, YomiError *error) {
    uint32_t first_move = 0;
    if (!read_main_line(sgf, error) || !set_up(sgf, builder, &first_move, error) ||
        !play_moves(sgf, first_move, builder, error)) {
        error->line = error->line > 0 ? error->line : sgf->line;
        return false;
    }
    YomiRecord *record = &builder->record;
    record->line = sgf->line;
    record->names[0] = sgf->names[0][0] ? sgf->names[0] : NULL;
    record->names[1] = sgf->names[1][0] ? sgf->names[1] : NULL;
    record->event = sgf->event[0] ? sgf->event : NULL;
    record->date = sgf->date[0] ? sgf->date : NULL;
    read_result(sgf->result, builder);
    return true;
}

static bool read_games(YomiSpan rest, SgfGame *sgf, YomiRecordBuilder *builder,
                       YomiRecordSink *sink, YomiError *error) {
    const char *counted = rest.data;
    uint32_t line = 1;
    bool going = sgf_find_game(&rest) || yomi_fail(error, "no SGF game: one starts with '(;'");
    while (going && sgf_find_game(&rest)) {
        line += sgf_count_lines(counted, rest.data);
        counted = rest.data;
        memset(sgf, 0, offsetof(SgfGame, moves));
        sgf->line = line;
        sgf->size = YOMI_GO_MAX_SIZE;
        sgf->komi = go_game(builder->game)->komi;
        YomiBytes converted;
        YomiError cause;
        if (!sgf_take_game(&rest, &sgf->text, &converted, error)) {
            return false;
        }
        if (build_record(sgf, builder, &cause)) {
            going = sink->take(sink, &builder->record, error);
        } else {
            sink->skip(sink, &cause);
        }
        free(converted.data);
    }
    return going;
}

bool go_sgf_read(const YomiGame *game, const char *data, size_t length, YomiRecordSink *sink,
                 YomiError *error) {
    /* Each game names its own encoding, but in UTF-16 and UTF-32 not even the syntax is ASCII. */
    YomiBytes wide = {NULL, 0};
    if (memchr(data, '\0', length < 64 ? length : 64) &&
        !yomi_text_decode(data, length, NULL, &wide, error)) {
        return false;
    }
    const YomiSpan text = wide.data ? (YomiSpan){wide.data, wide.length} : (YomiSpan){data, length};
    SgfGame *sgf = YOMI_NEW(SgfGame, 1);
    YomiRecordBuilder builder;
    bool done = sgf ? yomi_builder_init(&builder, game, error) : yomi_fail_memory(error);
    if (done) {
        done = read_games(text, sgf, &builder, sink, error);
        yomi_builder_destroy(&builder);
    }
    free(sgf);
    free(wide.data);
    return done;
}

bool go_sgf_detect(const char *data, size_t length) {
    YomiSpan rest = {data, length < 4096 ? length : 4096};
    return sgf_find_game(&rest);
}
