/* The board diagram of KIF and KI2 files. */
#include "japanese.h"

bool diagram_read_rank(Layout *layout, uint32_t rank, YomiSpan text) {
    yomi_span_take(&text, "|");
    for (uint32_t file = 9; file-- > 0;) {
        text = yomi_span_trim(text);
        const uint32_t side =
            yomi_span_take(&text, "v") || yomi_span_take(&text, "V") ? SHOGI_WHITE : SHOGI_BLACK;
        yomi_span_take(&text, "^");
        const uint32_t type = japanese_take_type(&text);
        if (!type && !yomi_span_take(&text, "・")) {
            return false;
        }
        layout->board[9 * file + rank] = (uint8_t)(type ? shogi_piece(side, type) : SHOGI_EMPTY);
    }
    text = yomi_span_trim(text);
    return yomi_span_take(&text, "|");
}

/* A count such as 二, 十七 or 17; without one there is a single piece. */
static uint32_t take_count(YomiSpan *text) {
    if (yomi_span_take(text, "十")) {
        return 10 + japanese_take_digit(text);
    }
    const uint32_t first = japanese_take_digit(text);
    if (first == 1 && (yomi_span_take(text, "0") || yomi_span_take(text, "０"))) {
        return 10;
    }
    const uint32_t second = japanese_take_digit(text);
    return second ? 10 * first + second : first ? first : 1;
}

bool diagram_read_hand(Layout *layout, uint32_t side, YomiSpan text) {
    for (text = yomi_span_trim(text); text.length > 0; text = yomi_span_trim(text)) {
        if (yomi_span_take(&text, "なし") || yomi_span_take(&text, "無し") ||
            yomi_span_take(&text, "、")) {
            continue;
        }
        const uint32_t type = japanese_take_type(&text);
        if (!type || type > SHOGI_GOLD || layout->hands[side][type] > MAX_IN_HAND) {
            return false;
        }
        layout->hands[side][type] += take_count(&text);
    }
    return true;
}

static void write_hand(const ShogiPosition *position, uint32_t side, FILE *out) {
    bool empty = true;
    fprintf(out, "%sの持駒：", side == SHOGI_BLACK ? "先手" : "後手");
    for (uint32_t i = 0; i < YOMI_COUNT(hand_order); i++) {
        const uint32_t count = position->hands[side][hand_order[i]];
        if (count > 0) {
            fprintf(out, "%s%s%s%s", empty ? "" : "　", kanji_pieces[hand_order[i]],
                    count >= 10 ? "十" : "", count > 1 ? kanji_numbers[count % 10] : "");
            empty = false;
        }
    }
    fputs(empty ? "なし\n" : "\n", out);
}

void diagram_write(const ShogiPosition *position, bool lettered, FILE *out) {
    const char *const edge = "+---------------------------+\n";
    write_hand(position, SHOGI_WHITE, out);
    fprintf(out, "  ９ ８ ７ ６ ５ ４ ３ ２ １\n%s", edge);
    for (uint32_t rank = 0; rank < 9; rank++) {
        fputc('|', out);
        for (uint32_t file = 9; file-- > 0;) {
            const uint32_t piece = position->board[9 * file + rank];
            fprintf(out, "%c%s", shogi_side(piece) == SHOGI_WHITE ? 'v' : ' ',
                    kanji_pieces[shogi_type(piece)]);
        }
        fprintf(out, "|%s", kanji_numbers[rank + 1]);
        if (lettered) {
            fprintf(out, " %c", (char)('a' + rank));
        }
        fputc('\n', out);
    }
    fputs(edge, out);
    write_hand(position, SHOGI_BLACK, out);
    fputs(position->side == SHOGI_BLACK ? "先手番\n" : "後手番\n", out);
}
