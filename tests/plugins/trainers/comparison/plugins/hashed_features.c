/* A trainable evaluator for any game, with four features that come from the position's hash. It
 * saves its weights as text. */
#include <yomi/ext/trainable.h>
#include <yomi/util/file.h>
#include <yomi/yomi.h>

enum { COUNT = 4 };

typedef struct Hashed {
    YomiEvaluator evaluator;
    const YomiGame *game;
    float weights[COUNT];
} Hashed;

static uint32_t features(YomiEvaluator *evaluator, const YomiState *state, YomiFeature *out) {
    const YomiGame *game = ((const Hashed *)evaluator)->game;
    YomiRandom random = yomi_random(game->hash(game, state));
    for (uint32_t i = 0; i < COUNT; i++) {
        out[i] = (YomiFeature){i, (float)(2 * yomi_random_unit(&random) - 1)};
    }
    return COUNT;
}

static YomiValue evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    YomiFeature all[COUNT];
    YomiValue value = 0;
    for (uint32_t i = features(evaluator, state, all); i-- > 0;) {
        value += all[i].amount * ((const Hashed *)evaluator)->weights[i];
    }
    return value;
}

static bool get(YomiEvaluator *evaluator, float *weights, YomiError *error) {
    (void)error;
    memcpy(weights, ((const Hashed *)evaluator)->weights, sizeof(float[COUNT]));
    return true;
}

static bool set(YomiEvaluator *evaluator, const float *weights, YomiError *error) {
    (void)error;
    memcpy(((Hashed *)evaluator)->weights, weights, sizeof(float[COUNT]));
    return true;
}

static bool save(YomiEvaluator *evaluator, const float *w, const char *path, YomiError *error) {
    (void)evaluator;
    YomiOutput file;
    return yomi_output_open(&file, path, error) &&
           fprintf(file.stream, "%.9g %.9g %.9g %.9g", w[0], w[1], w[2], w[3]) > 0 &&
           yomi_output_commit(&file, error);
}

static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    static const YomiTrainable table = {{sizeof table}, COUNT, COUNT, features, get, set, save};
    (void)evaluator;
    return strcmp(id, YOMI_TRAINABLE) == 0 ? &table.base : NULL;
}

static void destroy(YomiEvaluator *evaluator) {
    free(evaluator);
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    Hashed *self = YOMI_NEW(Hashed, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    *self = (Hashed){{sizeof(YomiEvaluator), destroy, extension, NULL, evaluate}, setup->game};
    char *rest = (char *)yomi_option_text(setup, "weights");
    for (uint32_t i = 0; i < COUNT; i++) {
        self->weights[i] = strtof(rest, &rest);
    }
    return &self->evaluator;
}

static const YomiOption options[] = {
    {"weights", YOMI_OPTION_TEXT, "", "four numbers"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER, .name = "hashed-features",
    .version = "1.0.0", .summary = "Four weights on arbitrary features",
    .options = options, .create_evaluator = create,
};
