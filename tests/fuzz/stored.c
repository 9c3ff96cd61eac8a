/* Targets for what yomi stores. These files are too large or too rigid to be invented, so the
 * input's first byte picks a sample and the rest edits it. */
#include "fuzz.h"
#include "package/package.h"

#include <sys/stat.h>
#include <yomi/util/training.h>

static uint32_t take_choice(YomiSpan *edits, size_t count) {
    if (edits->length == 0) {
        return 0;
    }
    *edits = (YomiSpan){edits->data + 1, edits->length - 1};
    return (uint32_t)((uint8_t)edits->data[-1] % count);
}

void fuzz_weights(YomiSpan edits) {
    static const char *const stacks[][2] = {{"othello", "pattern"},
                                            {"go", "go-crazystone"},
                                            {"go", "go-patterns"},
                                            {"shogi", "shogi-linear"},
                                            {"shogi", "shogi-policy"}};
    const uint32_t choice = take_choice(&edits, YOMI_COUNT(stacks) + 1);
    const char *const *stack = stacks[choice % YOMI_COUNT(stacks)];
    char text[256];
    snprintf(text, sizeof text, "%s.weights", stack[1]);
    fuzz_write_sample(text, choice < YOMI_COUNT(stacks), edits, "weights");
    snprintf(text, sizeof text,
             "[game]\nplugin = %s\n[evaluator.e]\nplugin = %s\nweights = weights\n"
             "[player.best]\nplugin = mcts\nevaluator = e\nsimulations = 3\n%s",
             stack[0], stack[1],
             strstr(stack[1], "go-") || strstr(stack[1], "policy") ? "priors = e" : "");
    fuzz_write("m.ini", yomi_span(text));
    FUZZ_YOMI("search", "m.ini");
}

static void resume_training(const char *manifest, const char *const files[2], uint32_t edited,
                            YomiSpan edits) {
    mkdir("out.checkpoint", 0777);
    for (uint32_t i = 0; i < 2 && files[i]; i++) {
        const YomiCheckpointPath path = yomi_checkpoint_path("out", strchr(files[i], '/') + 1);
        fuzz_write_sample(files[i], true, i == edited ? edits : (YomiSpan){0}, path.text);
    }
    FUZZ_YOMI("train", manifest, "--jobs", "1", "--set", "train.output=out");
    yomi_checkpoint_remove("out");
}

void fuzz_checkpoints(YomiSpan edits) {
    static const char *const regression[] = {"regression.checkpoint/fit",
                                             "regression.checkpoint/games-0"};
    static const char *const comparison[] = {"comparison.checkpoint/fit", NULL};
    const uint32_t choice = take_choice(&edits, 4);
    if (choice < 2) {
        resume_training(FUZZ_SAMPLES "regression.ini", regression, choice, edits);
    } else if (choice == 2) {
        resume_training(FUZZ_SAMPLES "comparison.ini", comparison, 0, edits);
    } else {
        static const char manifest[] = FUZZ_SAMPLES "solve.ini";
        fuzz_write_sample("solve.checkpoint", true, edits, "solve");
        FUZZ_YOMI("solve", manifest, "--checkpoint", "solve", "--jobs", "3", "--time", "0.01");
    }
}

/* The description is read even where a wrong sum would have ended an installation. */
void fuzz_package(YomiSpan edits) {
    const bool unpack = take_choice(&edits, 4) > 0;
    fuzz_write_sample("frozen.yomi", unpack, edits, "package");
    Bundle bundle = {0};
    Package package;
    YomiError error;
    if (bundle_read_archive(&bundle, "package", &error)) {
        const BundleFile *description = bundle_find(&bundle, DESCRIPTION_FILE);
        seal_verify(&bundle, &package.signer, &error);
        if (description) {
            description_parse(description->bytes, &package.description, &error);
        }
    }
    bundle_release(&bundle);
}

void fuzz_database(YomiSpan edits) {
    const bool league = take_choice(&edits, 2) == 0;
    remove("db-wal");
    remove("db-shm");
    fuzz_write_sample(league ? "league.db" : "solve.db", false, edits, "db");
    FUZZ_YOMI("report", "db", "-o", "/dev/null");
    FUZZ_YOMI("export", "db", "-o", "games.csv");
}
