/* GNU Go as the referee of legal moves, captures and handicaps. Skipped where it is missing. */
#include "go_test.h"

#include <unistd.h>
#include <yomi/ext/board.h>

#define GNUGO "/usr/games/gnugo"

/* The commands, and for each the answer that we expect, as a digest that ignores word order. */
typedef struct Dialogue {
    FILE *commands;
    char *text;
    size_t length;
    uint64_t answers[1 << 16];
    uint32_t count;
} Dialogue;

static uint64_t digest(YomiSpan words) {
    uint64_t sum = 0;
    for (YomiSpan word; yomi_span_word(&words, &word);) {
        uint64_t bits = 0;
        memcpy(&bits, word.data, word.length < 8 ? word.length : 8);
        sum += yomi_mix(bits);
    }
    return sum;
}

YOMI_PRINTF(3, 4) static void ask(Dialogue *dialogue, uint64_t answer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(dialogue->commands, format, arguments);
    va_end(arguments);
    fputc('\n', dialogue->commands);
    if (dialogue->count == YOMI_COUNT(dialogue->answers)) {
        cr_assert_fail("too many commands");
    }
    dialogue->answers[dialogue->count++] = answer;
}

static uint64_t digest_move(const YomiGame *game, const YomiState *state, YomiMove move) {
    char text[YOMI_MOVE_TEXT];
    game->format_move(game, state, move, text);
    return digest(yomi_span(text));
}

static void ask_position(Dialogue *dialogue, const YomiGame *game, const YomiState *state) {
    const YomiGoPosition *position = yomi_go_position(state);
    YomiMove moves[YOMI_GO_MAX_AREA + 1];
    const uint32_t count = game->legal_moves(game, state, moves);
    uint64_t legal = 0;
    for (uint32_t i = 0; i + 1 < count; i++) {
        legal += digest_move(game, state, moves[i]);
    }
    const uint32_t side = game->player(game, state);
    char prisoners[16];
    snprintf(prisoners, sizeof prisoners, "%u", position->prisoners[1 - side]);
    ask(dialogue, legal, "all_legal %c", "bw"[side]);
    ask(dialogue, digest(yomi_span(prisoners)), "captures %c", "wb"[side]);
}

static void ask_game(Dialogue *dialogue, const YomiGame *game, uint32_t size, YomiRandom *random) {
    YomiState *state = test_state(game, NULL);
    const YomiBoard *board = (const YomiBoard *)game->extension(game, YOMI_BOARD);
    cr_assert(board->clear(game, size, state));
    ask(dialogue, 0, "boardsize %u", size);
    ask(dialogue, 0, "clear_board");
    /* GNU Go forgets the oldest moves of a game that passes 500. */
    for (uint32_t ply = 0; ply < 490 && !game->is_over(game, state); ply++) {
        char text[YOMI_MOVE_TEXT];
        ask_position(dialogue, game, state);
        game->format_move(game, state, go_play_any(game, state, random), text);
        ask(dialogue, 0, "play %c %s", "bw"[ply % 2], text);
    }
}

static Dialogue *start_dialogue(void) {
    if (access(GNUGO, X_OK) != 0) {
        cr_skip_test("GNU Go is not installed");
    }
    Dialogue *dialogue = YOMI_NEW(Dialogue, 1);
    dialogue->commands = open_memstream(&dialogue->text, &dialogue->length);
    return dialogue;
}

static void check_dialogue(Dialogue *dialogue, const char *ko_rule) {
    fclose(dialogue->commands);
    const TestRun run =
        test_run((const char *const[]){GNUGO, "--mode", "gtp", ko_rule, NULL}, dialogue->text);
    YomiSpan commands = yomi_span(dialogue->text);
    YomiSpan answers = yomi_span(run.out);
    for (uint32_t i = 0; i < dialogue->count; i++) {
        YomiSpan command = {0};
        YomiSpan answer = {0};
        yomi_span_split(&commands, '\n', &command);
        while (answer.length == 0 && yomi_span_split(&answers, '\n', &answer)) {
        }
        if (answer.length == 0 || answer.data[0] != '=' ||
            digest((YomiSpan){answer.data + 1, answer.length - 1}) != dialogue->answers[i]) {
            cr_assert_fail("command %u, %.*s: %.*s", i, YOMI_SPAN(command), YOMI_SPAN(answer));
        }
    }
    free(dialogue->text);
    free(dialogue);
}

Test(gnugo, agrees_on_legal_moves_and_captures) {
    const YomiGame *game = go_with("");
    Dialogue *dialogue = start_dialogue();
    YomiRandom random = yomi_random(4);
    for (uint32_t size = 5; size <= 19; size++) {
        ask_game(dialogue, game, size, &random);
    }
    cr_assert_gt(dialogue->count / 3, 6000);
    check_dialogue(dialogue, "--simple-ko");
}

Test(gnugo, agrees_under_superko) {
    const YomiGame *game = go_with("ko = superko");
    Dialogue *dialogue = start_dialogue();
    YomiRandom random = yomi_random(5);
    for (uint32_t i = 0; i < 15; i++) {
        ask_game(dialogue, game, 5 + i % 3, &random);
    }
    cr_assert_gt(dialogue->count / 3, 4000);
    check_dialogue(dialogue, "--positional-superko");
}

Test(gnugo, agrees_on_handicaps) {
    const YomiGame *game = go_with("");
    const YomiBoard *board = YOMI_EXTENSION(YomiBoard, game, YOMI_BOARD);
    const YomiState *state = test_state(game, NULL);
    Dialogue *dialogue = start_dialogue();
    for (uint32_t size = 7; size <= 19; size++) {
        uint32_t points[YOMI_BOARD_MAX_HANDICAP];
        for (uint32_t stones = 2; board->handicap(game, size, stones, points); stones++) {
            uint64_t answer = 0;
            for (uint32_t i = 0; i < stones; i++) {
                const YomiGoPoint point = yomi_go_point(points[i] % size, points[i] / size);
                answer += digest_move(game, state, yomi_go_move(size, point));
            }
            ask(dialogue, 0, "boardsize %u", size);
            ask(dialogue, 0, "clear_board");
            ask(dialogue, answer, "fixed_handicap %u", stones);
        }
    }
    cr_assert_eq(dialogue->count / 3, 6 * 8 + 7 * 3);
    check_dialogue(dialogue, "--simple-ko");
}
