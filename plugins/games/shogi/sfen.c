/* Positions and moves as USI spells them. */
#include "shogi.h"

/* Indexed by unpromoted type. */
static const char letters[2][SHOGI_KING + 2] = {".PLNSBRGK", ".plnsbrgk"};

/* The unpromoted piece that a letter names, or SHOGI_EMPTY. */
static uint32_t piece_of(char letter) {
    for (uint32_t side = 0; side < 2; side++) {
        for (uint32_t type = SHOGI_PAWN; type <= SHOGI_KING; type++) {
            if (letters[side][type] == letter) {
                return shogi_piece(side, type);
            }
        }
    }
    return SHOGI_EMPTY;
}

static char *write_square(char *out, uint32_t square) {
    *out++ = (char)('1' + square / 9);
    *out++ = (char)('a' + square % 9);
    return out;
}

static uint32_t read_square(const char *text) {
    const bool valid = text[0] >= '1' && text[0] <= '9' && text[1] >= 'a' && text[1] <= 'i';
    return valid ? (uint32_t)(9 * (text[0] - '1') + text[1] - 'a') : SHOGI_NOWHERE;
}

void sfen_format_move(const YomiGame *game, const YomiState *state, YomiMove move,
                      char text[YOMI_MOVE_TEXT]) {
    (void)game;
    (void)state;
    if (move == SHOGI_WIN) {
        memcpy(text, "win", sizeof "win");
        return;
    }
    if (shogi_is_drop(move)) {
        text[0] = letters[SHOGI_BLACK][shogi_dropped_type(move)];
        text[1] = '*';
    } else {
        write_square(text, shogi_from(move));
    }
    char *out = write_square(text + 2, shogi_to(move));
    if (shogi_promotion(move)) {
        *out++ = '+';
    }
    *out = '\0';
}

/* The move that a word spells, legal or not; YOMI_NO_MOVE if it spells none. */
static YomiMove spelled_move(YomiSpan word) {
    const bool promotes = word.length == 5 && word.data[4] == '+';
    if (word.length != 4 && !promotes) {
        return yomi_span_is(word, "win") ? SHOGI_WIN : YOMI_NO_MOVE;
    }
    const uint32_t from = read_square(word.data);
    const uint32_t to = read_square(word.data + 2);
    const uint32_t type = shogi_hand_type(piece_of(word.data[0]));
    if (to != SHOGI_NOWHERE && from != SHOGI_NOWHERE) {
        return shogi_move(from, to) | (promotes ? SHOGI_PROMOTES : 0);
    }
    const bool drops = to != SHOGI_NOWHERE && type && word.data[1] == '*' && !promotes;
    return drops ? shogi_drop(type, to) : YOMI_NO_MOVE;
}

bool sfen_read_move(const Shogi *shogi, const State *state, YomiSpan word, YomiMove *move,
                    YomiError *error) {
    *move = spelled_move(word);
    if (*move == YOMI_NO_MOVE) {
        return yomi_fail(error, "'%.*s' is not a move such as 7g7f, 8h2b+ or P*5e",
                         YOMI_SPAN(word));
    }
    const char *reason = rules_objection(shogi, state, *move);
    return !reason || yomi_fail(error, "'%.*s' is not a legal move: %s", YOMI_SPAN(word), reason);
}

bool sfen_parse_move(const YomiGame *game, const YomiState *state, const char *text, YomiMove *move,
                     YomiError *error) {
    return sfen_read_move(shogi_of(game), state_of(state), yomi_span(text), move, error);
}

static char *write_rank(char *out, const ShogiPosition *position, uint32_t rank) {
    bool in_gap = false;
    for (uint32_t file = 9; file-- > 0;) {
        const uint32_t piece = position->board[9 * file + rank];
        const uint32_t type = shogi_type(piece);
        if (!piece && in_gap) {
            out[-1]++;
        } else if (!piece) {
            *out++ = '1';
        } else if (type > SHOGI_KING) {
            *out++ = '+';
            *out++ = letters[shogi_side(piece)][type - SHOGI_PROMOTION];
        } else {
            *out++ = letters[shogi_side(piece)][type];
        }
        in_gap = !piece;
    }
    return out;
}

void sfen_format(const YomiGame *game, const YomiState *state, char text[YOMI_POSITION_TEXT]) {
    (void)game;
    const ShogiPosition *position = shogi_position(state);
    char *out = text;
    for (uint32_t rank = 0; rank < 9; rank++) {
        out = write_rank(out, position, rank);
        *out++ = rank < 8 ? '/' : ' ';
    }
    *out++ = position->side == SHOGI_BLACK ? 'b' : 'w';
    *out++ = ' ';
    for (uint32_t side = 0; side < 2; side++) {
        for (uint32_t i = 0; i < YOMI_COUNT(hand_order); i++) {
            const uint32_t count = position->hands[side][hand_order[i]];
            out += count > 1 ? sprintf(out, "%u", count) : 0;
            out += count > 0 ? sprintf(out, "%c", letters[side][hand_order[i]]) : 0;
        }
    }
    sprintf(out, "%s %u", out[-1] == ' ' ? "-" : "",
            state_of(state)->first_number + state_of(state)->ply);
}

static bool read_rank(YomiSpan text, uint32_t rank, Layout *layout) {
    uint32_t filled = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] >= '1' && text.data[i] <= '9' && filled < 9) {
            filled += (uint32_t)(text.data[i] - '0');
            continue;
        }
        const bool promoted = text.data[i] == '+' && i + 1 < text.length;
        i += promoted;
        const uint32_t piece = piece_of(text.data[i]);
        if (!piece || filled >= 9 || (promoted && shogi_type(piece) >= SHOGI_GOLD)) {
            return false;
        }
        layout->board[9 * (8 - filled++) + rank] =
            (uint8_t)(promoted ? piece + SHOGI_PROMOTION : piece);
    }
    return filled == 9;
}

static bool read_hands(YomiSpan text, Layout *layout) {
    if (yomi_span_is(text, "-")) {
        return true;
    }
    uint32_t count = 0;
    for (size_t i = 0; i < text.length; i++) {
        const uint32_t piece = piece_of(text.data[i]);
        if (text.data[i] >= (count ? '0' : '1') && text.data[i] <= '9' && count < 10) {
            count = 10 * count + (uint32_t)(text.data[i] - '0');
        } else if (shogi_hand_type(piece) && i < 100) {
            layout->hands[shogi_side(piece)][shogi_type(piece)] += count ? count : 1;
            count = 0;
        } else {
            return false;
        }
    }
    return count == 0;
}

/* Takes the next word if it is `expected`. */
static bool take_word(YomiSpan *rest, const char *expected) {
    YomiSpan after = *rest;
    YomiSpan word;
    if (!yomi_span_word(&after, &word) || !yomi_span_is(word, expected)) {
        return false;
    }
    *rest = after;
    return true;
}

static bool read_layout(YomiSpan *rest, Layout *layout, YomiError *error) {
    YomiSpan board;
    YomiSpan side;
    YomiSpan word;
    if (!yomi_span_word(rest, &board) || !yomi_span_word(rest, &side) ||
        !yomi_span_word(rest, &word)) {
        return yomi_fail(error, "a position is 'startpos', or SFEN: a board, b or w, and hands");
    }
    for (uint32_t rank = 0; rank < 9; rank++) {
        YomiSpan row;
        if (!yomi_span_split(&board, '/', &row) || !read_rank(row, rank, layout)) {
            return yomi_fail(error, "rank %u of the SFEN does not describe nine squares", rank + 1);
        }
    }
    if (board.length > 0) {
        return yomi_fail(error, "the SFEN has more than nine ranks");
    }
    if (!yomi_span_is(side, "b") && !yomi_span_is(side, "w")) {
        return yomi_fail(error, "the side to move is b or w, not '%.*s'", YOMI_SPAN(side));
    }
    layout->side = yomi_span_is(side, "w");
    if (!read_hands(word, layout)) {
        return yomi_fail(error, "'%.*s' is not hands such as 2Pb or -", YOMI_SPAN(word));
    }
    YomiSpan after = *rest;
    int64_t number = 0;
    if (yomi_span_word(&after, &word) && yomi_span_int(word, &number)) {
        if (number < 0 || number > MAX_MOVE_NUMBER) {
            return yomi_fail(error, "the move number %.*s is out of range", YOMI_SPAN(word));
        }
        layout->number = number > 0 ? (uint32_t)number : 1;
        *rest = after;
    }
    return true;
}

bool sfen_read_start(const Shogi *shogi, YomiSpan *rest, State *state, YomiError *error) {
    Layout layout = {.number = 1};
    take_word(rest, "position");
    if (take_word(rest, "startpos")) {
        layout = layout_opening(0);
    } else {
        take_word(rest, "sfen");
        if (!read_layout(rest, &layout, error)) {
            return false;
        }
    }
    take_word(rest, "moves");
    return layout_start(shogi, &layout, state, error);
}

bool sfen_parse(const YomiGame *game, const char *text, YomiState *state, YomiError *error) {
    YomiSpan rest = yomi_span(text);
    if (!sfen_read_start(shogi_of(game), &rest, (State *)state, error)) {
        return false;
    }
    for (YomiSpan word; yomi_span_word(&rest, &word);) {
        YomiMove move = YOMI_NO_MOVE;
        if (!sfen_read_move(shogi_of(game), state_of(state), word, &move, error)) {
            return false;
        }
        state_play(game, state, move, state);
    }
    return true;
}
