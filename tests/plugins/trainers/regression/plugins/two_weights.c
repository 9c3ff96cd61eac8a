/* A trainable evaluator of any game, small enough to fit with pencil and paper: one weight for
 * each side to move. It saves them as text. */
#include <yomi/ext/trainable.h>
#include <yomi/yomi.h>

typedef struct TwoWeights {
    YomiEvaluator evaluator;
    const YomiGame *game;
    float weights[2];
} TwoWeights;

static uint32_t features(YomiEvaluator *evaluator, const YomiState *state, YomiFeature *out) {
    const YomiGame *game = ((TwoWeights *)evaluator)->game;
    *out = (YomiFeature){game->player(game, state), 1};
    return 1;
}

static YomiValue evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    const TwoWeights *self = (TwoWeights *)evaluator;
    return self->weights[self->game->player(self->game, state)];
}

static bool get_weights(YomiEvaluator *evaluator, float *weights, YomiError *error) {
    (void)error;
    memcpy(weights, ((TwoWeights *)evaluator)->weights, sizeof(float[2]));
    return true;
}

static bool set_weights(YomiEvaluator *evaluator, const float *weights, YomiError *error) {
    (void)error;
    memcpy(((TwoWeights *)evaluator)->weights, weights, sizeof(float[2]));
    return true;
}

static bool save(YomiEvaluator *evaluator, const float *weights, const char *path,
                 YomiError *error) {
    (void)evaluator;
    FILE *out = fopen(path, "w");
    if (!out) {
        return yomi_fail_system(error, "cannot write %s", path);
    }
    fprintf(out, "%.9g %.9g\n", weights[0], weights[1]);
    return fclose(out) == 0;
}

static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    (void)evaluator;
    static const YomiTrainable trainable = {{sizeof trainable}, 2,           1,   features,
                                            get_weights,        set_weights, save};
    return strcmp(id, YOMI_TRAINABLE) == 0 ? &trainable.base : NULL;
}

static void destroy(YomiEvaluator *evaluator) {
    free(evaluator);
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    TwoWeights *self = YOMI_NEW(TwoWeights, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    const float start = (float)yomi_option_real(setup, "start");
    *self = (TwoWeights){
        {sizeof(YomiEvaluator), destroy, extension, NULL, evaluate}, setup->game, {start, start}};
    return &self->evaluator;
}

static const YomiOption options[] = {{"start", YOMI_OPTION_REAL, "0", "both weights"}, {NULL}};

const YomiPlugin yomi_plugin = {YOMI_PLUGIN_HEADER, .name = "two-weights",
                                .version = "1",     .summary = "A test",
                                .options = options, .create_evaluator = create};
