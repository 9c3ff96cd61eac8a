/* Writes KIF and KI2, and describes their four suffixes. */
#include "japanese.h"

static const char *player_word(const Writer *writer, uint32_t side) {
    static const char *const words[2][2] = {{"先手", "後手"}, {"下手", "上手"}};
    const uint32_t handicap = layout_handicap(shogi_position(writer->record->start));
    return words[handicap > 0 && handicap < HANDICAP_COUNT][side];
}

static uint32_t move_number(const Writer *writer) {
    return state_of(writer->state)->first_number + state_of(writer->state)->ply;
}

static void write_header(const Writer *writer) {
    const uint32_t handicap = layout_handicap(shogi_position(writer->state));
    writer_tag(writer, "開始日時：", writer->record->date);
    writer_tag(writer, "棋戦：", writer->record->event);
    if (handicap < HANDICAP_COUNT) {
        writer_tag(writer, "手合割：", handicaps[handicap].japanese);
    } else {
        diagram_write(shogi_position(writer->state), false, writer->out);
    }
    if (move_number(writer) > 1) {
        fprintf(writer->out, "手数＝%u\n", move_number(writer) - 1);
    }
    for (uint32_t side = 0; side < 2; side++) {
        if (writer->record->names[side]) {
            fputs(player_word(writer, side), writer->out);
            writer_tag(writer, "：", writer->record->names[side]);
        }
    }
}

static void write_summary(const Writer *writer, Closing closing) {
    const uint32_t side = shogi_position(writer->state)->side;
    const Fate fate = closings[closing].fate;
    fprintf(writer->out, "まで%u手で", move_number(writer) - 1);
    if (closing == CLOSING_RESIGNED || closing == CLOSING_TIME_LOSS) {
        fprintf(writer->out, "%s%sの勝ち\n", closing == CLOSING_TIME_LOSS ? "時間切れにより" : "",
                player_word(writer, side ^ 1));
    } else if (closing != CLOSING_MATED && (fate == FATE_WIN || fate == FATE_LOSS)) {
        fprintf(writer->out, "%sの%s\n", player_word(writer, side), closings[closing].kif);
    } else {
        fprintf(writer->out, "%s\n", closings[closing].kif);
    }
}

static void write_kif_game(Writer *writer) {
    fprintf(writer->out, "#KIF version=2.0 encoding=%s\n",
            writer->shift_jis ? "Shift_JIS" : "UTF-8");
    write_header(writer);
    fputs("手数----指手---------消費時間--\n", writer->out);
    for (uint32_t i = 0; i < writer->length; i++) {
        const YomiMove move = writer->record->moves[i];
        char text[JAPANESE_MOVE_TEXT];
        japanese_kif_move(shogi_position(writer->state), move, text);
        fprintf(writer->out, "%4u %s\n", move_number(writer), text);
        writer_note(writer, "*", i);
        state_play(&writer->shogi->game, writer->state, move, writer->state);
    }
    const Closing closing = writer_closing(writer);
    fprintf(writer->out, "%4u %s\n", move_number(writer), closings[closing].kif);
    write_summary(writer, closing);
}

static void write_ki2_game(Writer *writer) {
    enum { MOVES_A_LINE = 6, COLUMN_WIDTH = 10 };
    const ShogiPosition *position = shogi_position(writer->state);
    const YomiRecord *record = writer->record;
    write_header(writer);
    fputc('\n', writer->out);
    for (uint32_t i = 0, column = 0; i < writer->length; i++) {
        char text[JAPANESE_MOVE_TEXT];
        japanese_ki2_move(writer->shogi, position, record->moves[i], text);
        fprintf(writer->out, "%s%s", position->side == SHOGI_BLACK ? "▲" : "△", text);
        if (++column == MOVES_A_LINE || i + 1 == writer->length ||
            (record->notes && record->notes[i].flags)) {
            fputc('\n', writer->out);
            column = 0;
        } else { /* each character is three bytes, and two columns wide */
            const int32_t padding = COLUMN_WIDTH - 2 * (int32_t)strlen(text) / 3;
            fprintf(writer->out, "%*s", padding > 0 ? padding : 1, "");
        }
        writer_note(writer, "*", i);
        state_play(&writer->shogi->game, writer->state, record->moves[i], writer->state);
    }
    write_summary(writer, writer_closing(writer));
}

static bool write_kif(const YomiGame *game, const YomiRecord *record, FILE *out, YomiError *error) {
    return writer_run(game, record, write_kif_game, ENCODING_SHIFT_JIS, out, error);
}

static bool write_kifu(const YomiGame *game, const YomiRecord *record, FILE *out,
                       YomiError *error) {
    return writer_run(game, record, write_kif_game, ENCODING_UTF8, out, error);
}

static bool write_ki2(const YomiGame *game, const YomiRecord *record, FILE *out, YomiError *error) {
    return writer_run(game, record, write_ki2_game, ENCODING_SHIFT_JIS, out, error);
}

static bool write_ki2u(const YomiGame *game, const YomiRecord *record, FILE *out,
                       YomiError *error) {
    return writer_run(game, record, write_ki2_game, ENCODING_UTF8, out, error);
}

static bool detect(const char *data, size_t length) {
    const YomiSpan text = {data, length};
    return contains(text, "手数--") || contains(text, "手合割") || contains(text, "の持駒") ||
           (contains(text, "▲") && contains(text, "△"));
}

#define FORMAT(name, suffixes, write)                                                              \
    {                                                                                              \
        sizeof(YomiFormat), YOMI_FORMAT_ONE_GAME, name, suffixes, JAPANESE_ENCODINGS, detect,      \
            kif_read, write                                                                        \
    }

const YomiFormat kif_format = FORMAT("KIF", "kif|bod", write_kif);
const YomiFormat kifu_format = FORMAT("KIF in UTF-8", "kifu", write_kifu);
const YomiFormat ki2_format = FORMAT("KI2", "ki2", write_ki2);
const YomiFormat ki2u_format = FORMAT("KI2 in UTF-8", "ki2u", write_ki2u);
