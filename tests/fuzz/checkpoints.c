/* The target for checkpoints: of a fit, of a trainer's games, of self-play, of `solve`, and of the
 * searches inside that. The input's first byte picks one, and the rest edits a sample of it. For
 * speed, the stacks stay open, all runs in this process, and what was resumed is stopped after a
 * few steps. */
#include "compose/instance.h"
#include "fuzz.h"
#include "solve/checkpoint.h"

#include <sys/stat.h>
#include <yomi/ext/checkpoints.h>
#include <yomi/util/training.h>

/* Most inputs get only the head of a large sample, as in weights.c. */
enum { HEAD_BYTES = 8192, SELF_PLAY_WHOLE_ONE_IN = 128, SOLVE_WHOLE_ONE_IN = 4 };

typedef struct TrainerSample {
    const char *manifest;
    FuzzSample fit;
    FuzzSample games; /* without a path if the trainer keeps none */
    FuzzStack stack;
} TrainerSample;

static TrainerSample regression = {"include = " FUZZ_SAMPLES
                                   "regression.ini\n[train]\noutput = out",
                                   {FUZZ_SAMPLES "regression.checkpoint/fit"},
                                   {FUZZ_SAMPLES "regression.checkpoint/games-0"}};
static TrainerSample comparison = {"include = " FUZZ_SAMPLES
                                   "comparison.ini\n[train]\noutput = out",
                                   {FUZZ_SAMPLES "comparison.checkpoint/fit"}};

typedef struct ShortTraining {
    YomiTraining base;
    bool has_resumed;
} ShortTraining;

/* Training stops once its log says that it has resumed. */
static void note_line(YomiTraining *training, const char *text) {
    ((ShortTraining *)training)->has_resumed |= strstr(text, " after ") != NULL;
}

static bool has_resumed(YomiTraining *training) {
    return ((ShortTraining *)training)->has_resumed;
}

static void ignore_figure(YomiTraining *training, const char *name, double value) {
    (void)training, (void)name, (void)value;
}

static void train(const FuzzStack *kept) {
    YomiError error;
    ShortTraining training = {{sizeof(YomiTraining), 1, has_resumed, note_line, ignore_figure}};
    YomiTrainer *trainer = yomi_stack_new_trainer(kept->stack, 1, &error);
    FUZZ_REQUIRE(trainer);
    trainer->train(trainer, &training.base, &error);
    trainer->destroy(trainer);
}

/* Its sample is made here, by a run of one game. */
static void resume_self_play(YomiSpan edits) {
    static FuzzSample sample = {"network.checkpoint/selfplay"};
    static FuzzStack kept;
    if (fuzz_stack_is_due(&kept)) {
        fuzz_stack_open(
            &kept,
            "[game]\nplugin = connect4\n[evaluator.e]\nplugin = network\nwidth = 128\n"
            "[player.p]\nplugin = bestfirst\nevaluator = e\n[train]\nplugin = selfplay\n"
            "evaluator = e\nplayer = p\noutput = network\ngames = 1\nnodes = 8\nmemory = 1\n");
    }
    if (!sample.bytes.data) {
        train(&kept);
    }
    YomiBytes payload = fuzz_unpacked(&sample);
    if (yomi_hash_bytes(0, edits.data, edits.length) % SELF_PLAY_WHOLE_ONE_IN != 0) {
        payload.length = HEAD_BYTES;
    }
    fuzz_write_packed(sample.path, payload, edits);
    train(&kept);
}

static void resume_training(TrainerSample *sample, YomiSpan fit_edits, YomiSpan games_edits) {
    if (fuzz_stack_is_due(&sample->stack)) {
        fuzz_stack_open(&sample->stack, sample->manifest);
    }
    mkdir("out.checkpoint", 0777);
    fuzz_write_packed("out.checkpoint/fit", fuzz_unpacked(&sample->fit), fit_edits);
    if (sample->games.path) {
        fuzz_write_packed("out.checkpoint/games-0", fuzz_unpacked(&sample->games), games_edits);
    }
    train(&sample->stack);
    yomi_checkpoint_remove("out");
}

typedef struct SolveSample {
    const char *manifest;
    FuzzSample file;
    FuzzStack stack;
    SolvePlan plan;
    Checkpoint sound; /* the sample as it is, with a saved search for each player */
} SolveSample;

#define NICHES FUZZ_SOURCE_DIR "/tests/compatibility/1.1/samples/niches"

static SolveSample solve_samples[] = {
    {"include = " FUZZ_SAMPLES "solve.ini\n", {FUZZ_SAMPLES "solve.checkpoint"}},
    {"include = " NICHES ".ini\n", {NICHES ".checkpoint"}}};

static void prepare_solving(SolveSample *solving) {
    if (!fuzz_stack_is_due(&solving->stack)) {
        return;
    }
    YomiError error;
    if (solving->stack.stack) {
        checkpoint_destroy(&solving->sound);
    }
    fuzz_stack_open(&solving->stack, solving->manifest);
    FUZZ_REQUIRE(
        solve_plan_make(&solving->plan, solving->stack.stack, &(SolveRequest){0}, 1, NULL, &error));
    checkpoint_init(&solving->sound, &solving->plan);
    FUZZ_REQUIRE(checkpoint_read(&solving->sound, solving->file.path, &error));
    FUZZ_REQUIRE(solving->sound.open_count > 0);
}

static void read_solving(SolveSample *solving, YomiSpan edits) {
    YomiBytes payload = fuzz_unpacked(&solving->file);
    if (yomi_hash_bytes(0, edits.data, edits.length) % SOLVE_WHOLE_ONE_IN != 0) {
        payload.length = HEAD_BYTES;
    }
    fuzz_write_packed("solve", payload, edits);
    Checkpoint checkpoint;
    YomiError error;
    checkpoint_init(&checkpoint, &solving->plan);
    checkpoint_read(&checkpoint, "solve", &error);
    checkpoint_destroy(&checkpoint);
}

static void resume_search(SolveSample *solving, YomiSpan edits) {
    const SolvePlan *plan = &solving->plan;
    const OpenJob *open = &solving->sound.open[fuzz_take_choice(&edits, solving->sound.open_count)];
    YomiError error;
    YomiSearcher *searcher =
        instance_new_player(plan->stack, solve_plan_player(plan, open->job), &error);
    FUZZ_REQUIRE(searcher);
    const YomiCheckpoints *table = YOMI_EXTENSION(YomiCheckpoints, searcher, YOMI_CHECKPOINTS);
    const YomiBytes saved = fuzz_edit(open->saved, edits);
    yomi_searcher_reset(searcher, 1);
    if (table->restore(searcher, plan->root, saved.data, saved.length, &error)) {
        YomiRequest request = yomi_request(plan->root);
        YomiResult result;
        request.nodes = 1;
        yomi_result_init(&result);
        FUZZ_REQUIRE(searcher->search(searcher, &request, &result, &error));
    }
    free(saved.data);
    searcher->destroy(searcher);
}

/* The two for `solve` replay a game, which is slow, so they get fewer of the inputs. */
void fuzz_checkpoints(YomiSpan edits) {
    const YomiSpan none = {0};
    const uint32_t choice = fuzz_take_choice(&edits, 18);
    if (choice < 2) {
        SolveSample *solving = &solve_samples[fuzz_take_choice(&edits, YOMI_COUNT(solve_samples))];
        prepare_solving(solving);
        (choice == 0 ? read_solving : resume_search)(solving, edits);
    } else if (choice % 4 == 0) {
        resume_training(&regression, edits, none);
    } else if (choice % 4 == 1) {
        resume_training(&regression, none, edits);
    } else if (choice % 4 == 2) {
        resume_training(&comparison, edits, none);
    } else {
        resume_self_play(edits);
    }
}
