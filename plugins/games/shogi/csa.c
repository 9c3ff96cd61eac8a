/* CSA, the Computer Shogi Association's format, versions 1 to 3. */
#include "records.h"

static const char codes[SHOGI_TYPES][3] = {"",   "FU", "KY", "KE", "GI", "KA", "HI", "KI",
                                           "OU", "TO", "NY", "NK", "NG", "UM", "RY"};
static const char signs[2] = {'+', '-'};

enum { IN_HAND = SHOGI_NOWHERE, BAD_SQUARE };

static uint32_t take_type(YomiSpan *text) {
    for (uint32_t type = SHOGI_PAWN; type <= SHOGI_DRAGON; type++) {
        if (yomi_span_take(text, codes[type])) {
            return type;
        }
    }
    return SHOGI_EMPTY;
}

static uint32_t take_square(YomiSpan *text) {
    if (yomi_span_take(text, "00")) {
        return IN_HAND;
    }
    const char *digits = text->data;
    if (text->length < 2 || digits[0] < '1' || digits[0] > '9' || digits[1] < '1' ||
        digits[1] > '9') {
        return BAD_SQUARE;
    }
    *text = (YomiSpan){digits + 2, text->length - 2};
    return (uint32_t)(9 * (digits[0] - '1') + digits[1] - '1');
}

static bool take_sign(YomiSpan *text, uint32_t *side) {
    *side = yomi_span_take(text, "-") ? SHOGI_WHITE : SHOGI_BLACK;
    return *side == SHOGI_WHITE || yomi_span_take(text, "+");
}

/* "PI82HI22KA": the opening position, less these pieces. */
static bool read_handicap(Layout *layout, YomiSpan text) {
    *layout = layout_opening(0);
    while (text.length > 0) {
        const uint32_t square = take_square(&text);
        const uint32_t type = take_type(&text);
        if (square >= SHOGI_SQUARES || !type || shogi_type(layout->board[square]) != type) {
            return false;
        }
        layout->board[square] = SHOGI_EMPTY;
    }
    return true;
}

/* "P2 * -HI * ...": a rank, whose spaces may have been lost. */
static bool read_rank(Layout *layout, uint32_t rank, YomiSpan text) {
    for (uint32_t file = 9; file-- > 0;) {
        uint32_t side = SHOGI_BLACK;
        text = yomi_span_trim(text);
        const uint32_t type = take_sign(&text, &side) ? take_type(&text) : SHOGI_EMPTY;
        if (!type && !yomi_span_take(&text, "*")) {
            return false;
        }
        layout->board[9 * file + rank] = (uint8_t)(type ? shogi_piece(side, type) : SHOGI_EMPTY);
    }
    return text.length == 0;
}

/* "P+51OU00FU00AL": single pieces, where 00 is the hand and AL all that are left. */
static bool read_pieces(Layout *layout, uint32_t side, YomiSpan text) {
    while (text.length > 0) {
        if (yomi_span_take(&text, "00AL")) {
            layout_give_rest(layout, side);
            continue;
        }
        const uint32_t square = take_square(&text);
        const uint32_t type = take_type(&text);
        if (square == BAD_SQUARE || !type || (square == IN_HAND && type > SHOGI_GOLD)) {
            return false;
        }
        if (square == IN_HAND) {
            layout->hands[side][type]++;
        } else {
            layout->board[square] = (uint8_t)shogi_piece(side, type);
        }
    }
    return true;
}

static bool read_setup(Draft *draft, YomiSpan text) {
    uint32_t side = SHOGI_BLACK;
    if (!draft->has_content) {
        draft->layout = (Layout){.number = 1};
    }
    draft->has_content = true;
    if (yomi_span_take(&text, "I")) {
        return read_handicap(&draft->layout, text);
    }
    if (take_sign(&text, &side)) {
        return read_pieces(&draft->layout, side, text);
    }
    if (text.length == 0 || text.data[0] < '1' || text.data[0] > '9') {
        return false;
    }
    const uint32_t rank = (uint32_t)(text.data[0] - '1');
    draft->board_rows |= 1U << rank;
    return read_rank(&draft->layout, rank, (YomiSpan){text.data + 1, text.length - 1});
}

/* "+7776FU": the side, the origin, the destination and the piece as it arrives. */
static bool read_move(Reader *reader, YomiSpan statement) {
    YomiSpan text = statement;
    uint32_t side = SHOGI_BLACK;
    take_sign(&text, &side);
    const uint32_t from = take_square(&text);
    const uint32_t to = take_square(&text);
    const uint32_t type = take_type(&text);
    if (from == BAD_SQUARE || to >= SHOGI_SQUARES || !type || text.length > 0) {
        return false;
    }
    const State *state = reader_state(reader);
    if (!state) {
        return true;
    }
    const uint32_t piece = shogi_piece(side, type);
    const uint32_t standing = from == IN_HAND ? SHOGI_EMPTY : state->position.board[from];
    if (side != state->position.side) {
        reader_refuse(reader, statement, "it is the other side's turn");
    } else if (from == IN_HAND && type <= SHOGI_GOLD) {
        reader_play(reader, shogi_drop(type, to), statement);
    } else if (standing == piece || (type > SHOGI_KING && standing + SHOGI_PROMOTION == piece)) {
        reader_play(reader, shogi_move(from, to) | (standing == piece ? 0 : SHOGI_PROMOTES),
                    statement);
    } else {
        reader_refuse(reader, statement, "that piece is not there");
    }
    return true;
}

static void read_closing(Reader *reader, YomiSpan word) {
    const State *state = reader_state(reader);
    Closing closing = CLOSING_SUSPENDED; /* also MATTA, ERROR and words yet to come */
    uint32_t side = SHOGI_BLACK;
    if (state && take_sign(&word, &side) && yomi_span_is(word, "ILLEGAL_ACTION")) {
        closing = side == state->position.side ? CLOSING_FOUL_LOSS : CLOSING_FOUL_WIN;
    }
    if (yomi_span_is(word, "OUTE_SENNICHITE")) {
        closing = CLOSING_FOUL_WIN;
    }
    for (Closing each = CLOSING_NONE; each < CLOSING_COUNT; each++) {
        closing = closings[each].csa && yomi_span_is(word, closings[each].csa) ? each : closing;
    }
    reader_close(reader, closing);
}

static bool read_statement(Reader *reader, YomiSpan text) {
    Draft *draft = &reader->draft;
    if (text.length == 0 || yomi_span_take(&text, "T")) {
        return true;
    }
    if (yomi_span_take(&text, "%")) {
        read_closing(reader, text);
        return true;
    }
    if (yomi_span_take(&text, "P")) {
        return !draft->started && read_setup(draft, text);
    }
    if (text.length == 1) {
        return !draft->started && take_sign(&text, &draft->layout.side);
    }
    return !draft->closed && (text.data[0] == '+' || text.data[0] == '-') &&
           read_move(reader, text);
}

/* Besides our notes: Floodgate's "** VALUE", which is Black's, and its summary of the ending. */
static void read_comment(Reader *reader, YomiSpan text) {
    YomiSpan word;
    double value = 0;
    if (yomi_span_take(&text, "**")) {
        if (reader->draft.started && yomi_span_word(&text, &word) && yomi_span_real(word, &value)) {
            const bool by_black = shogi_position(reader->builder.state)->side == SHOGI_WHITE;
            value = fmax(-MAX_SCORE, fmin(by_black ? value : -value, MAX_SCORE));
            reader_note(reader, (YomiNote){YOMI_NOTE_VALUE, (YomiValue)value});
        }
    } else if (yomi_span_take(&text, "*")) {
        reader_note(reader, yomi_note_parse(text));
    } else if (yomi_span_take(&text, "summary:time up")) {
        reader_close(reader, CLOSING_TIME_LOSS);
    } else if (yomi_span_take(&text, "summary:illegal move")) {
        reader_close(reader, CLOSING_FOUL_LOSS);
    } else if (yomi_span_take(&text, "summary:max_moves")) {
        reader_close(reader, CLOSING_CAPPED);
    }
}

static void read_line(Reader *reader, YomiSpan line) {
    const char first = line.data[0];
    if (first == '/' || (reader->draft.started && (first == 'V' || first == 'N'))) {
        reader_next_game(reader);
    }
    if (yomi_span_take(&line, "'")) {
        read_comment(reader, line);
    } else if (yomi_span_take(&line, "N+")) {
        reader_tag(reader, TAG_BLACK, line);
    } else if (yomi_span_take(&line, "N-")) {
        reader_tag(reader, TAG_WHITE, line);
    } else if (yomi_span_take(&line, "$EVENT:")) {
        reader_tag(reader, TAG_EVENT, line);
    } else if (yomi_span_take(&line, "$START_TIME:")) {
        reader_tag(reader, TAG_DATE, line);
    } else if (first != '/' && first != 'V' && first != '$') {
        for (YomiSpan statement; yomi_span_split(&line, ',', &statement);) {
            if (yomi_span_take(&statement, "'")) {
                break;
            }
            if (!read_statement(reader, statement)) {
                reader_fail(reader, "'%.*s' is not CSA that can stand here", YOMI_SPAN(statement));
            }
        }
    }
}

static bool read_csa(const YomiGame *game, const char *data, size_t length, YomiRecordSink *sink,
                     YomiError *error) {
    return reader_run(game, (YomiSpan){data, length}, read_line, sink, error);
}

static bool detect(const char *data, size_t length) {
    YomiSpan rest = {data, length};
    for (YomiSpan line; yomi_span_split(&rest, '\n', &line);) {
        if (line.length > 0 && line.data[0] != '\'') {
            return yomi_span_take(&line, "V2") || yomi_span_take(&line, "V3") ||
                   yomi_span_take(&line, "N+") || yomi_span_take(&line, "PI") ||
                   yomi_span_take(&line, "P1") || yomi_span_take(&line, "P+") ||
                   yomi_span_take(&line, "P-");
        }
    }
    return false;
}

static uint32_t digits_of(uint32_t square) {
    return 10 * (square / 9 + 1) + square % 9 + 1;
}

static void write_position(const ShogiPosition *position, FILE *out) {
    for (uint32_t rank = 0; rank < 9; rank++) {
        fprintf(out, "P%u", rank + 1);
        for (uint32_t file = 9; file-- > 0;) {
            const uint32_t piece = position->board[9 * file + rank];
            fprintf(out, "%c%s", piece ? signs[shogi_side(piece)] : ' ',
                    piece ? codes[shogi_type(piece)] : "* ");
        }
        fputc('\n', out);
    }
    for (uint32_t side = 0; side < 2; side++) {
        uint32_t written = 0;
        for (uint32_t i = 0; i < YOMI_COUNT(hand_order); i++) {
            for (uint32_t count = position->hands[side][hand_order[i]]; count > 0; count--) {
                if (written++ == 0) {
                    fprintf(out, "P%c", signs[side]);
                }
                fprintf(out, "00%s", codes[hand_order[i]]);
            }
        }
        fputs(written > 0 ? "\n" : "", out);
    }
    fprintf(out, "%c\n", signs[position->side]);
}

static void write_game(Writer *writer) {
    const YomiRecord *record = writer->record;
    const ShogiPosition *position = shogi_position(writer->state);
    FILE *out = writer->out;
    fprintf(out, "%s'CSA encoding=%s\nV2.2\n", writer->follows_another ? "/\n" : "",
            writer->shift_jis ? "SHIFT_JIS" : "UTF-8");
    writer_tag(writer, "N+", record->names[SHOGI_BLACK]);
    writer_tag(writer, "N-", record->names[SHOGI_WHITE]);
    writer_tag(writer, "$EVENT:", record->event);
    writer_tag(writer, "$START_TIME:", record->date);
    write_position(position, out);
    for (uint32_t i = 0; i < writer->length; i++) {
        const YomiMove move = record->moves[i];
        fprintf(out, "%c%02u%u%s\n", signs[position->side],
                shogi_is_drop(move) ? 0 : digits_of(shogi_from(move)), digits_of(shogi_to(move)),
                codes[shogi_type(shogi_mover(position, move)) + shogi_promotion(move)]);
        writer_note(writer, "'*", i);
        state_play(&writer->shogi->game, writer->state, move, writer->state);
    }
    const char *closing = closings[writer_closing(writer)].csa;
    if (closing) {
        fprintf(out, "%%%s\n", closing);
    } else { /* the side that has just moved loses */
        fprintf(out, "%%%cILLEGAL_ACTION\n", signs[position->side ^ 1]);
    }
}

static bool write_csa(const YomiGame *game, const YomiRecord *record, FILE *out, YomiError *error) {
    return writer_run(game, record, write_game, ENCODING_UTF8, out, error);
}

const YomiFormat csa_format = {
    sizeof(YomiFormat), 0, "CSA", "csa", JAPANESE_ENCODINGS, detect, read_csa, write_csa,
};
