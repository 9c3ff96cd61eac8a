/* Writes a game as SGF FF[4], in UTF-8. */
#include "go.h"

#include <yomi/util/records.h>

static void write_text(const char *name, const char *text, FILE *out) {
    if (!text || !text[0]) {
        return;
    }
    fprintf(out, "%s[", name);
    for (; *text; text++) {
        if (*text == ']' || *text == '\\') {
            fputc('\\', out);
        }
        fputc(*text, out);
    }
    fputc(']', out);
}

static void write_point(uint32_t size, YomiGoPoint point, FILE *out) {
    if (point == YOMI_GO_PASS) {
        fputs("[]", out);
    } else {
        fprintf(out, "[%c%c]", 'a' + yomi_go_column(point), 'a' + size - 1 - yomi_go_row(point));
    }
}

/* Returns their number. */
static uint32_t write_stones(const YomiGoPosition *start, YomiGoCell colour, FILE *out) {
    uint32_t count = 0;
    for (YomiGoPoint point = 0; point < YOMI_GO_POINTS; point++) {
        if (start->cells[point] == colour) {
            if (count++ == 0) {
                fputs(colour == YOMI_GO_BLACK ? "AB" : "AW", out);
            }
            write_point(start->size, point, out);
        }
    }
    return count;
}

static void write_setup(const YomiGoPosition *start, FILE *out) {
    /* Readers take a large whole number for hundredths. */
    fprintf(out, "SZ[%u]KM[%g%s]", start->size, start->komi,
            fabsf(start->komi) >= 50 && start->komi == floorf(start->komi) ? ".0" : "");
    const uint32_t black = write_stones(start, YOMI_GO_BLACK, out);
    const uint32_t white = write_stones(start, YOMI_GO_WHITE, out);
    if (black >= 2 && white == 0 && start->mover == YOMI_GO_WHITE) {
        fprintf(out, "HA[%u]", black);
    }
    if (black + white > 0 || start->mover == YOMI_GO_WHITE) {
        fputs(start->mover == YOMI_GO_BLACK ? "PL[B]" : "PL[W]", out);
    }
}

static void write_result(const YomiRecord *record, FILE *out) {
    if (record->outcome == YOMI_OUTCOME_DRAW) {
        fputs("RE[0]", out);
    } else if (record->outcome != YOMI_OUTCOME_UNKNOWN) {
        fprintf(out, "RE[%c+", record->outcome == YOMI_OUTCOME_FIRST_WINS ? 'B' : 'W');
        if (record->ending == YOMI_ENDING_RESIGNATION) {
            fputc('R', out);
        } else if (record->ending == YOMI_ENDING_TIME) {
            fputc('T', out);
        } else if (record->ending == YOMI_ENDING_FORFEIT) {
            fputc('F', out);
        } else if (record->has_score) {
            fprintf(out, "%g", fabsf(record->score));
        }
        fputc(']', out);
    }
}

bool go_sgf_write(const YomiGame *game, const YomiRecord *record, FILE *out, YomiError *error) {
    (void)game;
    (void)error;
    const YomiGoPosition *start = yomi_go_position(record->start);
    fputs("(;GM[1]FF[4]CA[UTF-8]RU[Chinese]", out);
    write_setup(start, out);
    write_text("PB", record->names[0], out);
    write_text("PW", record->names[1], out);
    write_text("EV", record->event, out);
    write_text("DT", record->date, out);
    write_result(record, out);
    for (uint32_t i = 0; i < record->length; i++) {
        const YomiNote note = record->notes ? record->notes[i] : (YomiNote){0};
        const bool black = (start->mover == YOMI_GO_BLACK) == (i % 2 == 0);
        if (!(note.flags & YOMI_NOTE_IMPLIED)) {
            char comment[YOMI_NOTE_TEXT];
            yomi_note_format(note, comment);
            fprintf(out, "%s;%c", i % 12 == 0 ? "\n" : "", black ? 'B' : 'W');
            write_point(start->size, yomi_go_move_point(record->moves[i]), out);
            write_text("C", comment, out);
        }
    }
    fputs(")\n", out);
    return true;
}
