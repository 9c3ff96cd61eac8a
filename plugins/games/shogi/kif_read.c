/* Reads KIF and KI2, the formats of Kifu for Windows. They differ only in their lines of moves. */
#include "japanese.h"

/* In a handicap game Black is called 下手 and White 上手. */
static bool take_player(YomiSpan *text, uint32_t *side) {
    *side =
        yomi_span_take(text, "後手") || yomi_span_take(text, "上手") ? SHOGI_WHITE : SHOGI_BLACK;
    return *side == SHOGI_WHITE || yomi_span_take(text, "先手") || yomi_span_take(text, "下手");
}

static bool take_mark(YomiSpan *text, uint32_t *side) {
    *side = yomi_span_take(text, "△") || yomi_span_take(text, "▽") || yomi_span_take(text, "☖")
                ? SHOGI_WHITE
                : SHOGI_BLACK;
    return *side == SHOGI_WHITE || yomi_span_take(text, "▲") || yomi_span_take(text, "▼") ||
           yomi_span_take(text, "☗");
}

static uint32_t take_number(YomiSpan *text) {
    uint32_t number = 0;
    while (text->length > 0 && text->data[0] >= '0' && text->data[0] <= '9' &&
           number < MAX_MOVE_NUMBER) {
        number = 10 * number + (uint32_t)(text->data[0] - '0');
        *text = (YomiSpan){text->data + 1, text->length - 1};
    }
    return number;
}

static Closing find_closing(YomiSpan text) {
    static const struct {
        const char *word;
        Closing closing;
    } synonyms[] = {{"時間切れ", CLOSING_TIME_LOSS}, {"Time-up", CLOSING_TIME_LOSS},
                    {"宣言", CLOSING_DECLARED},      {"封じ手", CLOSING_SUSPENDED},
                    {"反則", CLOSING_FOUL_LOSS},     {"詰", CLOSING_MATED}};
    for (Closing closing = CLOSING_RESIGNED; closing < CLOSING_COUNT; closing++) {
        if (contains(text, closings[closing].kif)) {
            return closing;
        }
    }
    for (uint32_t i = 0; i < YOMI_COUNT(synonyms); i++) {
        if (contains(text, synonyms[i].word)) {
            return synonyms[i].closing;
        }
    }
    return CLOSING_NONE;
}

/* "まで77手で先手の勝ち": the only ending that KI2 has. It may name a winner or a loser. */
static void read_summary(Reader *reader, YomiSpan text) {
    const Closing closing = find_closing(text);
    const bool black = contains(text, "先手") || contains(text, "下手");
    const bool white = contains(text, "後手") || contains(text, "上手");
    const bool won = contains(text, "勝");
    const bool names_one = black != white && (won || contains(text, "負") || contains(text, "敗"));
    reader_close(reader, closing == CLOSING_NONE && names_one ? CLOSING_RESIGNED : closing);
    if (names_one && !reader->draft.failed) {
        reader->builder.record.outcome =
            outcome_of(won ? FATE_WIN : FATE_LOSS, black ? SHOGI_BLACK : SHOGI_WHITE);
    }
}

/* KIF: "  12 同　銀(31)   ( 0:01/00:00:09)+", or a closing word in place of the move. */
static void read_numbered_move(Reader *reader, YomiSpan text) {
    const uint32_t number = take_number(&text);
    const Closing closing = find_closing(text);
    if (closing != CLOSING_NONE) {
        reader_close(reader, closing);
        return;
    }
    if (!reader->draft.started && reader->draft.board_rows && number > 0) {
        reader->draft.layout.number = number;
    }
    const State *state = reader_state(reader);
    if (state && number != state->first_number + state->ply) {
        reader_fail(reader, "this is move %u, where move %u is due", number,
                    state->first_number + state->ply);
    }
    uint32_t side = SHOGI_BLACK;
    text = yomi_span_trim(text);
    take_mark(&text, &side);
    japanese_read_move(reader, &text);
}

/* KI2: "▲７六歩    △３四歩". */
static void read_marked_moves(Reader *reader, YomiSpan text) {
    uint32_t side = SHOGI_BLACK;
    while (!reader->draft.failed && take_mark(&text, &side)) {
        if (!reader->draft.started && reader->draft.board_rows) {
            reader->draft.layout.side = side;
        }
        YomiSpan rest = text;
        if (yomi_span_take(&rest, closings[CLOSING_RESIGNED].kif)) {
            reader_close(reader, CLOSING_RESIGNED);
            return;
        }
        const State *state = reader_state(reader);
        if (state && state->position.side != side) {
            reader_fail(reader, "at '%.*s' it is the other side's turn", YOMI_SPAN(text));
        }
        japanese_read_move(reader, &text);
        text = yomi_span_trim(text);
    }
    if (text.length > 0) {
        reader_fail(reader, "'%.*s' is not a move", YOMI_SPAN(text));
    }
}

static void read_main_line(Reader *reader, YomiSpan line, bool numbered) {
    if (reader->draft.closed) {
        return;
    }
    if (numbered) {
        read_numbered_move(reader, line);
    } else if (yomi_span_take(&line, "まで")) {
        read_summary(reader, line);
    } else {
        read_marked_moves(reader, line);
    }
}

static void read_handicap(Reader *reader, YomiSpan name) {
    Draft *draft = &reader->draft;
    draft->has_content = true;
    for (uint32_t handicap = 0; handicap < HANDICAP_COUNT && !draft->board_rows; handicap++) {
        if (yomi_span_is(name, handicaps[handicap].japanese)) {
            const Layout opening = layout_opening(handicap);
            memcpy(draft->layout.board, opening.board, sizeof opening.board);
            draft->layout.side = opening.side;
            return;
        }
    }
    draft->needs_board = name.length > 0; /* such as その他 or 詰将棋 */
}

static void read_header(Reader *reader, YomiSpan key, YomiSpan value) {
    uint32_t side = SHOGI_BLACK;
    const bool is_player = take_player(&key, &side);
    const bool is_hand = is_player && contains(key, "持駒");
    const bool is_handicap = yomi_span_is(key, "手合割");
    Tag tag = TAG_COUNT;
    if (is_player && key.length == 0) {
        tag = side == SHOGI_BLACK ? TAG_BLACK : TAG_WHITE;
    } else if (yomi_span_is(key, "棋戦")) {
        tag = TAG_EVENT;
    } else if (yomi_span_is(key, "開始日時") || yomi_span_is(key, "対局日")) {
        tag = TAG_DATE;
    } else if (!is_player && contains(key, "持駒")) {
        reader_fail(reader, "'%.*s' does not say whose pieces in hand these are", YOMI_SPAN(key));
        return;
    } else if (!is_hand && !is_handicap) {
        return;
    }
    if (reader->draft.started) { /* files that were joined end to end */
        reader_next_game(reader);
    }
    if (tag != TAG_COUNT) {
        reader_tag(reader, tag, value);
    } else if (is_handicap) {
        read_handicap(reader, value);
    } else if (contains(value, "残り")) {
        reader->draft.has_rest[side] = true;
    } else if (!diagram_read_hand(&reader->draft.layout, side, value)) {
        reader_fail(reader, "'%.*s' is not a hand", YOMI_SPAN(value));
    }
}

/* Splits "key：value" at its first colon, wide or plain. */
static bool split_header(YomiSpan line, YomiSpan *key, YomiSpan *value) {
    for (size_t i = 1; i < line.length; i++) {
        *value = (YomiSpan){line.data + i, line.length - i};
        if (yomi_span_take(value, "：") || yomi_span_take(value, ":")) {
            *key = yomi_span_trim((YomiSpan){line.data, i});
            *value = yomi_span_trim(*value);
            return true;
        }
    }
    return false;
}

/* The lines of a diagram, and those that go with it. Others, such as its frame, say nothing. */
static void read_setup(Reader *reader, YomiSpan line) {
    Draft *draft = &reader->draft;
    uint32_t side = SHOGI_BLACK;
    if (line.data[0] == '|') {
        const uint32_t rank = (uint32_t)__builtin_popcount(draft->board_rows);
        if (rank == 9 || !diagram_read_rank(&draft->layout, rank, line)) {
            reader_fail(reader, "this is not a rank of a nine by nine board");
            return;
        }
        draft->board_rows |= 1U << rank;
        draft->has_content = true;
    } else if (yomi_span_take(&line, "手数＝") || yomi_span_take(&line, "手数=")) {
        draft->layout.number = take_number(&line) + 1;
    } else if (take_player(&line, &side) && yomi_span_take(&line, "番")) {
        draft->layout.side = side;
    }
}

static void read_line(Reader *reader, YomiSpan line) {
    Draft *draft = &reader->draft;
    YomiSpan rest = line;
    YomiSpan key;
    uint32_t side = SHOGI_BLACK;
    const bool numbered = line.data[0] >= '0' && line.data[0] <= '9' && !contains(line, "9 8 7");
    if (line.data[0] == '#' || line.data[0] == '&') {
        return;
    }
    if (yomi_span_take(&rest, "*") || yomi_span_take(&rest, "＊")) {
        reader_note(reader, yomi_note_parse(rest));
    } else if (yomi_span_take(&rest, "変化")) { /* branches follow the main line */
        reader_close(reader, CLOSING_NONE);
    } else if (yomi_span_take(&rest, "手数--")) {
        if (draft->started) {
            reader_next_game(reader);
        }
        draft->has_content = true;
    } else if (numbered || take_mark(&rest, &side) || yomi_span_take(&rest, "まで")) {
        read_main_line(reader, line, numbered);
    } else if (split_header(line, &key, &rest)) {
        read_header(reader, key, rest);
    } else if (!draft->started) {
        read_setup(reader, line);
    } else if (!draft->closed) {
        reader_fail(reader, "'%.*s' is not a move", YOMI_SPAN(line));
    }
}

bool kif_read(const YomiGame *game, const char *data, size_t length, YomiRecordSink *sink,
              YomiError *error) {
    return reader_run(game, (YomiSpan){data, length}, read_line, sink, error);
}
