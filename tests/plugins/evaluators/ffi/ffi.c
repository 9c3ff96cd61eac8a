/* The ffi evaluator calls C, C++ and Fortran, and refuses what it cannot call. */
#include "support.h"

#include <unistd.h>

#define MANIFEST                                                                                   \
    "[game]\nplugin = %s\n[evaluator.e]\nplugin = ffi\nlibrary = %s\nsymbol = %s\n"                \
    "signature = %s\narguments = %s\n"

typedef struct Case {
    const char *symbol;
    const char *signature;
    const char *arguments; /* and perhaps more keys */
    YomiValue value;
} Case;

static const char *library(const char *language) {
    const char *path = test_build_path(test_format("tests/libforeign-%s.so", language));
    if (access(path, F_OK) != 0) {
        cr_skip_test("no compiler for .%s files", language);
    }
    return path;
}

/* Once in registers where that is possible, and once through libffi. */
static void expect(const char *path, const char *game_name, const char *moves, Case call) {
    for (int portable = 0; portable < 2; portable++) {
        setenv("YOMI_PORTABLE", portable ? "1" : "0", 1);
        YomiStack *stack =
            test_stack(MANIFEST, game_name, path, call.symbol, call.signature, call.arguments);
        YomiEvaluator *evaluator = test_evaluator(stack, "e");
        YomiState *state = test_state(yomi_stack_game(stack), NULL);
        test_play(yomi_stack_game(stack), state, moves);
        for (int again = 0; again < 2; again++) {
            const YomiValue value = evaluator->evaluate(evaluator, state);
            cr_expect_eq(value, call.value, "%s gives %g, not %g", call.signature, value,
                         call.value);
        }
    }
}

/* After f5 Black has 4 discs, and White, who is to move, has only d4. */
Test(ffi, calls_c_functions_of_many_signatures) {
    static const Case cases[] = {
        {"discs", "int(uint64_t, uint64_t)", "mover, opponent", -3},
        {"discs", "extern int discs(unsigned long long b, long long int w);", "black, white", 3},
        {"discs", "int(uint64_t, uint64_t)", "black, white\nviewpoint = first\nscale = 0.5", -1.5F},
        {"sum_bytes", "int8_t(const int8_t *restrict board)", "board", -3},
        {"sum_floats", "float f(const float board[8][8], float weight)", "board, 0.25", -0.75F},
        {"mixed", "short(double, signed char, float, unsigned short, long, short const *)",
         "player, -100, move_number, 40000, -50000, board", -10097},
        {"digits", "long long(int, int, int, int, int, int, int)", "player, 2, 3, 4, 5, 6, 7",
         7654321},
        {"large", "unsigned(void)", "", 3221225472.0F},
        {"spoil", "int(int *)", "41", 42},
        {"quotient", "double(double, double)", "0, 0", 0},
        {"quotient", "double(double, double)", "-1, 0", -64},
    };
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        expect(library("c"), "othello", "f5", cases[i]);
    }
}

Test(ffi, calls_cpp) {
    expect(library("cpp"), "othello", "f5",
           (Case){"black_lead", "double(const int32_t *, bool)", "board, player", 3});
}

Test(ffi, calls_fortran_by_reference) {
    expect(library("f90"), "othello", "f5",
           (Case){"lead_", "float(int[64], int *)", "board, move_number", -2.5F});
    expect(library("f90"), "othello", "f5",
           (Case){"count_discs_", "void(int64_t *, double *)", "black, result", 4});
}

Test(ffi, serves_a_game_without_fields) {
    expect(library("c"), "connect4", "4 4 3",
           (Case){"count_x", "size_t(const char *)", "position", 2});
    expect("libm.so.6", "connect4", "4", (Case){"ldexp", "double(double, int)", "3, player", 6});
}

Test(ffi, finds_a_library_beside_the_manifest) {
    const YomiBytes bytes = test_read(library("c"));
    test_write_bytes("libmine.so", bytes.data, bytes.length);
    const char *manifest = test_write(
        "m.ini", test_format(MANIFEST, "othello", "libmine.so", "spoil", "int(int *)", "6"));
    YomiError error = {0};
    cr_assert_eq(chdir("/"), 0);
    YomiStack *stack = yomi_stack_open(manifest, NULL, &error);
    cr_assert_not_null(stack, "%s", error.message);
    yomi_stack_close(stack);
}

Test(ffi, refuses_with_the_line_and_the_cause) {
    static const char *const cases[][4] = {
        {"int(uint64_t)", "movr",
         ":8:", "not a field of othello, which has: position, hash, mover"},
        {"int(uint64_t, uint64_t)", "mover", ":8:", "takes 2 arguments, not 1"},
        {"int(uint64_t)", "mover, opponent", ":8:", "takes 1 arguments, not 2"},
        {"int(int)", "mover", ":8:", "must be a 64-bit integer"},
        {"int(int)", "board", ":8:", "must be a pointer"},
        {"int(char[100])", "board", ":8:", "an array of 64, and its parameter one of 100"},
        {"int(int[64])", "player", ":8:", "is not an array"},
        {"int(int *)", "position", ":8:", "must be a char *"},
        {"int(uint8_t)", "256", ":8:", "does not fit"},
        {"int(uint64_t)", "-1", ":8:", "does not fit"},
        {"int(int)", "0.5", ":8:", "does not fit"},
        {"void(int)", "player", ":8:", "needs the argument 'result'"},
        {"void(int)", "result", ":8:", "must be a pointer"},
        {"int(struct board *)", "board", ":7:", "at 'struct board *)'"},
        {"long double(int)", "player", ":7:", "expected an integer type"},
        {"char *(int)", "player", ":7:", "must return a number"},
        {"int(char **)", "board", ":7:", "expected ',' or ')'"},
        {"int(void *)", "board", ":7:", "other than void"},
        {"int(int, ...)", "player", ":7:", "at '...)'"},
        {"int(int", "player", ":7:", "at the end"},
        {"int(int) x", "player", ":7:", "nothing more"},
        {"int(int[99999999999])", "player", ":7:", "length of an array"},
        {"int(int,int,int,int,int,int,int,int,int,int,int,int,int,int,int,int,int)", "",
         ":7:", "at most 16"},
    };
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        const char *message =
            test_refusal(MANIFEST, "othello", library("c"), "discs", cases[i][0], cases[i][1]);
        test_assert_contains(message, cases[i][2]);
        test_assert_contains(message, cases[i][3]);
    }
    test_assert_contains(test_refusal(MANIFEST, "othello", library("c"), "absent", "int()", ""),
                         "has no symbol 'absent'");
    test_assert_contains(test_refusal(MANIFEST, "othello", "./absent.so", "f", "int()", ""), ":5:");
    test_assert_contains(
        test_refusal(MANIFEST, "connect4", library("c"), "f", "int(char *)", "board"),
        "lacks yomi.fields/1");
}
