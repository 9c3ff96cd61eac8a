/* The evaluator against Zebra's own values and a plain reading of its format, and its extensions
 * against itself. */
#include "support.h"

#include <yomi/ext/trainable.h>
#include <yomi/util/path.h>
#include <yomi/util/store.h>
#include <yomi/views/othello.h>
#include <zlib.h>

#define MANIFEST "[game]\nplugin = othello\n[evaluator.e]\nplugin = pattern\n%s\n"

enum { STAGE_WORDS = 113879 };

typedef struct Subject {
    const YomiGame *game;
    YomiEvaluator *evaluator;
    YomiState *state;
    YomiRandom random;
} Subject;

/* NULL for the shipped weights. */
static Subject subject(const char *weights) {
    YomiStack *stack = test_stack(MANIFEST, weights ? test_format("weights = %s", weights) : "");
    const YomiGame *game = yomi_stack_game(stack);
    return (Subject){game, test_evaluator(stack, "e"), test_state(game, NULL), yomi_random(1)};
}

/* Moves on to the next unfinished position of a run of random games. */
static void advance(Subject *of) {
    YomiMove moves[64];
    const uint32_t count = of->game->legal_moves(of->game, of->state, moves);
    of->game->play(of->game, of->state, moves[yomi_random_below(&of->random, count)], of->state);
    if (of->game->is_over(of->game, of->state)) {
        of->game->start(of->game, of->state);
    }
}

static YomiValue value(const Subject *of, const YomiState *state) {
    return of->evaluator->evaluate(of->evaluator, state);
}

Test(pattern, gives_zebras_values_with_zebras_file) {
    const Subject of = subject(test_shared_path("othello/zebra/coeffs2.bin"));
    const char *line = test_read(test_shared_path("othello/zebra/values.tsv")).data;
    uint32_t rows = 0;
    for (; (line = strchr(line, '\n') + 1), *line != '\0'; rows++) {
        const YomiState *state = test_state(of.game, test_format("%.66s", line));
        cr_assert_eq(value(&of, state) * 128, (float)strtol(line + 67, NULL, 10), "%.66s", line);
    }
    cr_assert_eq(rows, 426);
}

/* A file in Zebra's format with one stage, at move 20. Its only words besides zeros are the two
 * terms, the last of the edge table (ten opposing discs), and the second of the 5x2 table (a1
 * empty and nine own discs), which is the last table and has no mirror. */
static const char *zebra_file(uint32_t stage, uint32_t words) {
    const uint32_t set[][2] = {{0, 5358},
                               {1, 9793},
                               {2, 2},
                               {3, stage},
                               {4, 512 + 3},
                               {5, 0x10000 - 256 - 3},
                               {6 + 29645, 1024},
                               {4 + STAGE_WORDS - 59049 + 1, 2048}};
    uint8_t *bytes = calloc(4 + STAGE_WORDS, 2);
    for (size_t i = 0; i < YOMI_COUNT(set); i++) {
        bytes[2 * set[i][0]] = (uint8_t)(set[i][1] >> 8);
        bytes[2 * set[i][0] + 1] = (uint8_t)set[i][1];
    }
    const char *path = test_scratch_path("coeffs2.bin");
    gzFile file = gzopen(path, "wb");
    gzwrite(file, bytes, 2 * (4 + words));
    gzclose(file);
    free(bytes);
    return path;
}

Test(pattern, reads_zebras_format_as_documented) {
    const Subject of = subject(zebra_file(20, STAGE_WORDS));
    const char *rest = "--------"
                       "---XO---"
                       "---OX---"
                       "--------"
                       "--------"
                       "--------";
    const struct {
        const char *rows;
        YomiValue value;
    } cases[] = {{"----------------", 1},
                 {"--------X-------", 1 - 0.5F},
                 {"OOOOOOOO-O----O-", 1 + 2},
                 {"----XXXXO--XXXXX", 1},
                 {"---XXXX----XXXXX", 1 - 0.5F + 4}};
    for (size_t i = 0; i < YOMI_COUNT(cases); i++) {
        const YomiState *state = test_state(of.game, test_format("%s%s X", cases[i].rows, rest));
        cr_assert_eq(value(&of, state), cases[i].value, "%s", cases[i].rows);
    }
    /* Move 40 is halfway to the last stage, which counts discs: here 26 against 18. */
    const YomiState *late = test_state(of.game, "--------"
                                                "--------"
                                                "XXXXXXXX"
                                                "XXXXXXXX"
                                                "XXXXXXXX"
                                                "XXOOOOOO"
                                                "OOOOOOOO"
                                                "--OOOO-- X");
    cr_assert_eq(value(&of, late), (1 + 8) / 2.0F);
}

Test(pattern, refuses_damaged_files) {
    const YomiBytes shipped =
        test_read(test_build_path("lib/yomi/plugins/pattern.data/othello.weights"));
    const char *other = test_scratch_path("other");
    const char *empty = test_scratch_path("empty");
    YomiError error;
    cr_assert(yomi_store_write(other, "go-patterns", 1, "", 0, &error));
    cr_assert(yomi_store_write(empty, "pattern-weights", 1, "", 0, &error));
    const char *const paths[] = {test_write_bytes("cut", shipped.data, shipped.length / 2),
                                 test_write("text", "hello"), test_scratch_path("absent"), other,
                                 empty};
    for (size_t i = 0; i < YOMI_COUNT(paths); i++) {
        const char *message = test_refusal(MANIFEST, test_format("weights = %s", paths[i]));
        test_assert_contains(message, ":5:");
        test_assert_contains(message, paths[i]);
    }
    test_assert_contains(test_refusal(MANIFEST, test_format("weights = %s", zebra_file(20, 100))),
                         "damaged weights: 1 stages take");
    test_assert_contains(
        test_refusal(MANIFEST, test_format("weights = %s", zebra_file(60, STAGE_WORDS))),
        "the stages must rise");
}

Test(pattern, refuses_other_games) {
    test_assert_contains(
        test_refusal("[game]\nplugin = connect4\n[evaluator.e]\nplugin = pattern\n"),
        YOMI_OTHELLO_VIEW);
}

Test(pattern, increments_and_batches_equal_the_portable_full_value) {
    setenv("YOMI_PORTABLE", "1", 1);
    const Subject reference = subject(NULL);
    for (uint32_t portable = 0; portable < 2; portable++) {
        setenv("YOMI_PORTABLE", portable ? "1" : "0", 1);
        Subject of = subject(NULL);
        YomiPath path;
        YomiError error;
        cr_assert(yomi_path_init(&path, of.game, of.evaluator, 121, &error));
        uint32_t wrong = 0;
        for (uint32_t game = 0; game < 100; game++) {
            yomi_path_start(&path, of.state);
            YomiMove moves[64];
            YomiValue values[64];
            for (uint32_t count; (count = of.game->legal_moves(of.game, path.state, moves)) > 0;) {
                wrong += yomi_path_evaluate(&path) != value(&reference, path.state);
                wrong += value(&of, path.state) != value(&reference, path.state);
                const uint32_t pick = yomi_random_below(&of.random, count);
                yomi_path_evaluate_moves(&path, moves, count, values);
                yomi_path_push(&path, moves[pick]);
                wrong += values[pick] != -yomi_path_value(&path);
            }
        }
        yomi_path_destroy(&path);
        cr_assert_eq(wrong, 0);
    }
}

Test(pattern, features_sum_to_the_value_of_set_and_saved_weights) {
    Subject of = subject("");
    const Subject untouched = subject("");
    const YomiTrainable *trainable = YOMI_EXTENSION(YomiTrainable, of.evaluator, YOMI_TRAINABLE);
    float *weights = calloc(trainable->weight_count, sizeof *weights);
    float *returned = calloc(trainable->weight_count, sizeof *returned);
    for (uint32_t i = 0; i < trainable->weight_count; i++) {
        weights[i] = (float)yomi_random_below(&of.random, 5) / 2 - 1;
    }
    YomiError error;
    cr_assert(trainable->save(of.evaluator, weights, test_scratch_path("w"), &error));
    cr_assert(trainable->set_weights(of.evaluator, weights, &error));
    cr_assert(trainable->get_weights(of.evaluator, returned, &error));
    const Subject saved = subject(test_scratch_path("w"));
    for (uint32_t i = 0; i < 300; i++, advance(&of)) {
        YomiFeature features[256];
        const uint32_t count = trainable->features(of.evaluator, of.state, features);
        double sums[2] = {0, 0};
        for (uint32_t f = 0; f < count; f++) {
            sums[0] += features[f].amount * weights[features[f].index];
            sums[1] += features[f].amount * returned[features[f].index];
        }
        cr_assert(count <= trainable->max_features && fabs(sums[0] - sums[1]) < 1e-3);
        cr_assert_float_eq(value(&of, of.state), sums[0], 0.03);
        cr_assert(value(&saved, of.state) == value(&of, of.state));
        cr_assert(value(&untouched, of.state) == 0);
    }
    free(weights);
    free(returned);
}

/* Two FFO positions, with their exact scores. */
Test(pattern, shipped_weights_know_endgames) {
    const Subject of = subject(NULL);
    const YomiState *won =
        test_state(of.game, "O--OOOOX-OOOOOOXOOXXOOOXOOXOOOXXOOOOOOXX---OOOOX----O--X-------- X");
    const YomiState *lost =
        test_state(of.game, "--O-X-O---O-XO-O-OOXXXOOOOOOXXXOOOOOXX--XXOOXO----XXXX-----XXX-- O");
    cr_assert_float_eq(value(&of, won), 38, 19);
    cr_assert_float_eq(value(&of, lost), -14, 13);
}
