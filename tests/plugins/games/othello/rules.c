/* The bitboard rules, on both paths, against rules that walk a plain array. */
#include "support.h"

#include <yomi/ext/drawing.h>
#include <yomi/ext/fields.h>
#include <yomi/ext/move_codes.h>
#include <yomi/ext/playout.h>
#include <yomi/ext/progress.h>
#include <yomi/ext/symmetries.h>

/* A position's text: 64 squares, a space and the side to move. */
typedef struct Plain {
    char text[67];
} Plain;

enum { SIDE = 65 };

static const YomiGame *othello(bool portable) {
    setenv("YOMI_PORTABLE", portable ? "1" : "0", 1);
    return yomi_stack_game(test_stack("[game]\nplugin = othello\n"));
}

static Plain passed(Plain board) {
    board.text[SIDE] = board.text[SIDE] == 'X' ? 'O' : 'X';
    return board;
}

static char cell(const Plain *board, int32_t file, int32_t row) {
    return (char)(file < 0 || file > 7 || row < 0 || row > 7 ? '-' : board->text[8 * row + file]);
}

/* False if the move is illegal. */
static bool plain_play(Plain board, int32_t square, Plain *after) {
    const char own = board.text[SIDE];
    *after = passed(board);
    for (int32_t direction = 0; direction < 9 && board.text[square] == '-'; direction++) {
        const int32_t dx = direction % 3 - 1;
        const int32_t dy = direction / 3 - 1;
        int32_t n = 1;
        while (cell(&board, square % 8 + n * dx, square / 8 + n * dy) == after->text[SIDE]) {
            n++;
        }
        if (n > 1 && cell(&board, square % 8 + n * dx, square / 8 + n * dy) == own) {
            while (n-- > 0) {
                after->text[square + n * (8 * dy + dx)] = own;
            }
        }
    }
    return after->text[square] != board.text[square];
}

static bool plain_can_move(Plain board) {
    Plain after;
    for (int32_t square = 0; square < 64; square++) {
        if (plain_play(board, square, &after)) {
            return true;
        }
    }
    return false;
}

static int32_t plain_score(Plain board) {
    int32_t own = 0;
    int32_t other = 0;
    for (int32_t square = 0; square < 64; square++) {
        own += board.text[square] == board.text[SIDE];
        other += board.text[square] == passed(board).text[SIDE];
    }
    return own > other ? 64 - 2 * other : own < other ? 2 * own - 64 : 0;
}

static bool shows(const YomiGame *game, const YomiState *state, Plain board) {
    char text[YOMI_POSITION_TEXT];
    game->format_position(game, state, text);
    return strcmp(text, board.text) == 0;
}

static bool agrees(const YomiGame *game, Plain board, YomiState *state, YomiState *child) {
    YomiError error;
    YomiMove moves[64];
    bool same = game->parse_position(game, board.text, state, &error);
    const uint32_t count = game->legal_moves(game, state, moves);
    uint32_t expected = 0;
    for (int32_t square = 0; square < 64 && same; square++) {
        Plain after;
        if (plain_play(board, square, &after)) {
            game->play(game, state, (YomiMove)square, child);
            same = expected < count && moves[expected++] == (YomiMove)square &&
                   shows(game, child, after);
        }
    }
    if (expected == 0 && plain_can_move(passed(board))) {
        game->play(game, state, moves[expected++], child);
        same &= shows(game, child, passed(board));
    }
    return same && count == expected && game->is_over(game, state) == (count == 0) &&
           (count > 0 || game->score(game, state) == (float)plain_score(board));
}

/* Lopsided mixes give long runs, passes and finished games. */
static Plain random_board(YomiRandom *random) {
    const double empty = pow(yomi_random_unit(random), 3);
    const double black = pow(yomi_random_unit(random), 3);
    Plain board;
    for (uint32_t square = 0; square < 64; square++) {
        const bool is_empty = square / 4 != 7 && yomi_random_unit(random) < empty;
        board.text[square] = "OX--"[2 * is_empty + (yomi_random_unit(random) < black)];
    }
    memcpy(board.text + 64, yomi_random_below(random, 2) ? " X" : " O", 3);
    return board;
}

Test(othello, agrees_with_plain_rules_on_any_board) {
    for (uint32_t portable = 0; portable < 2; portable++) {
        const YomiGame *game = othello(portable);
        YomiState *state = test_state(game, NULL);
        YomiState *child = test_state(game, NULL);
        YomiRandom random = yomi_random(1);
        uint32_t finished = 0;
        for (uint32_t i = 0; i < 5000; i++) {
            const Plain board = random_board(&random);
            if (!agrees(game, board, state, child)) {
                cr_assert_fail("%s", board.text);
            }
            finished += game->is_over(game, state);
        }
        cr_assert_gt(finished, 100);
    }
}

Test(othello, perft) {
    for (uint32_t portable = 0; portable < 2; portable++) {
        const YomiGame *game = othello(portable);
        cr_assert_eq(test_perft(game, test_state(game, NULL), 1), 4);
        cr_assert_eq(test_perft(game, test_state(game, NULL), 9), 3005288);
    }
    const TestRun run = TEST_YOMI("perft", "othello", "10", "--json");
    cr_assert_eq(test_number(test_json(run), "nodes"), 24571056);
}

Test(othello, empty_squares_go_to_the_winner) {
    const YomiGame *game = othello(false);
    YomiState *state = test_state(game, NULL);
    test_play(game, state, "e6 f4 e3 f6 g5 d6 e7 f5 c5");
    cr_assert(game->is_over(game, state));
    cr_assert_eq(game->score(game, state), -64);
    cr_assert_eq(TEST_EXTENSION(YomiProgress, game, YOMI_PROGRESS)->progress(game, state),
                 9 / 60.0F);
}

Test(othello, playouts_are_legal_and_equal_on_both_paths) {
    const YomiGame *games[] = {othello(false), othello(true)};
    const YomiGame *game = games[0];
    const YomiMoveCodes *encoder = TEST_EXTENSION(YomiMoveCodes, game, YOMI_MOVE_CODES);
    YomiState *state = test_state(game, NULL);
    uint32_t first_moves[64] = {0};
    for (uint64_t seed = 0; seed < 400; seed++) {
        YomiMove moves[2][120] = {0};
        uint32_t codes[120];
        YomiValue score = 0;
        YomiTrace trace;
        for (uint32_t path = 0; path < 2; path++) {
            YomiRandom random = yomi_random(seed);
            trace = (YomiTrace){moves[path], codes, 0};
            game->start(game, state);
            score = TEST_EXTENSION(YomiPlayout, games[path], YOMI_PLAYOUT)
                        ->play_out(games[path], state, &random, &trace);
        }
        bool sound = memcmp(moves[0], moves[1], sizeof moves[0]) == 0;
        game->start(game, state);
        for (uint32_t i = 0; i < trace.length && sound; i++) {
            YomiMove scratch[64];
            uint32_t code;
            encoder->encode(game, state, &moves[0][i], 1, &code);
            sound = code == codes[i] && yomi_is_legal(game, state, moves[0][i], scratch);
            game->play(game, state, moves[0][i], state);
        }
        cr_assert(sound && game->is_over(game, state));
        cr_assert_eq(score, yomi_value_for(game, state, 0, game->score(game, state)));
        first_moves[moves[0][0]]++;
    }
    for (uint32_t square = 0; square < 64; square++) {
        cr_assert(first_moves[square] == 0 || abs((int32_t)first_moves[square] - 100) < 35);
    }
}

Test(othello, symmetries_are_the_eight_of_the_square) {
    const YomiGame *game = othello(false);
    const YomiSymmetries *symmetries = TEST_EXTENSION(YomiSymmetries, game, YOMI_SYMMETRIES);
    static const char *const images_of_b1[] = {"b1", "g1", "b8", "g8", "a2", "a7", "h2", "h7"};
    YomiState *state = test_state(game, NULL);
    YomiState *image = test_state(game, NULL);
    YomiRandom random = yomi_random(3);
    test_play_random(game, state, &random, 30);
    for (uint32_t s = 0; s < 8; s++) {
        cr_assert_str_eq(test_move_text(game, state, symmetries->transform_move(game, s, 1)),
                         images_of_b1[s]);
        symmetries->transform_state(game, s, state, image);
        cr_assert_eq(test_perft(game, image, 3), test_perft(game, state, 3));
    }
}

Test(othello, fields_show_the_position) {
    const YomiGame *game = othello(false);
    const YomiFields *fields = TEST_EXTENSION(YomiFields, game, YOMI_FIELDS);
    YomiState *state = test_state(game, NULL);
    YomiRandom random = yomi_random(4);
    test_play_random(game, state, &random, 41);
    const char *text = test_position_text(game, state);
    const YomiField *field = fields->fields;
    int8_t cells[64];
    field[4].read_array(game, state, cells);
    for (uint32_t square = 0; square < 64; square++) {
        const int32_t expected = text[square] == '-' ? 0 : text[square] == text[SIDE] ? 1 : -1;
        cr_assert_eq(cells[square], expected);
        cr_assert_eq(field[0].read(game, state) >> square & 1, expected == 1);
        cr_assert_eq(field[1].read(game, state) >> square & 1, expected == -1);
        cr_assert_eq(field[2].read(game, state) >> square & 1, text[square] == 'X');
        cr_assert_eq(field[3].read(game, state) >> square & 1, text[square] == 'O');
    }
    cr_assert_eq(field[5].read(game, state), text[SIDE] == 'O');
    cr_assert_eq(field[6].read(game, state), 41);
}

Test(othello, bad_moves_and_positions_name_the_cause) {
    const YomiGame *game = othello(false);
    YomiState *state = test_state(game, NULL);
    const char *start = test_position_text(game, state);
    YomiError error;
    YomiMove move;
    static const char *const moves[][2] = {{"a1", "flips nothing for Black"},
                                           {"D4", "is taken"},
                                           {"pass", "Black has a move"},
                                           {"i1", "not a move"},
                                           {"f55", "not a move"},
                                           {"", "not a move"}};
    for (size_t i = 0; i < YOMI_COUNT(moves); i++) {
        cr_assert_not(yomi_parse_move(game, state, moves[i][0], &move, &error));
        test_assert_contains(error.message, moves[i][1]);
    }
    const char *const positions[][2] = {
        {"XO-", "only 3 squares"},
        {test_format("%.64s", start), "no side to move"},
        {test_format("%s O", start), "text after"},
        {test_format("-?%s", start + 2), "character 2"},
        {test_format("%.32s--------%s", start, start + 40), "at least 4 discs"}};
    for (size_t i = 0; i < YOMI_COUNT(positions); i++) {
        cr_assert_not(game->parse_position(game, positions[i][0], state, &error));
        test_assert_contains(error.message, positions[i][1]);
    }
}

Test(othello, draws_boards) {
    const YomiGame *game = othello(false);
    const YomiDrawing *drawing = TEST_EXTENSION(YomiDrawing, game, YOMI_DRAWING);
    const YomiState *start = test_state(game, NULL);
    const YomiMove f5 = 37;
    FILE *out = fopen(test_scratch_path("boards"), "w");
    drawing->text(game, start, out);
    drawing->svg(game, start, &f5, 1, out);
    fclose(out);
    const char *text = test_read(test_scratch_path("boards")).data;
    test_assert_contains(text, "4 . . + O X . . .\n5 . . . X O + . .\n");
    test_assert_contains(text, "<circle cx=\"244\" cy=\"204\" r=\"17\" fill=\"#161616\"/>\n");
    test_assert_contains(text, "Black 4, White 1, White to move");
}
