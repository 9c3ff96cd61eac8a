/* A table of values by hash, which trainers can fill. It saves them as text. */
#include <yomi/ext/trainable.h>
#include <yomi/yomi.h>

enum { SLOTS = 16 };

typedef struct Lookup {
    YomiEvaluator base;
    const YomiGame *game;
    float weights[SLOTS];
} Lookup;

static uint32_t features(YomiEvaluator *evaluator, const YomiState *state, YomiFeature *out) {
    const YomiGame *game = ((Lookup *)evaluator)->game;
    *out = (YomiFeature){(uint32_t)(game->hash(game, state) % SLOTS), 1};
    return 1;
}

static YomiValue evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    YomiFeature feature;
    features(evaluator, state, &feature);
    return ((Lookup *)evaluator)->weights[feature.index];
}

static bool get_weights(YomiEvaluator *evaluator, float *weights, YomiError *error) {
    (void)error;
    memcpy(weights, ((Lookup *)evaluator)->weights, sizeof(float[SLOTS]));
    return true;
}

static bool set_weights(YomiEvaluator *evaluator, const float *weights, YomiError *error) {
    (void)error;
    memcpy(((Lookup *)evaluator)->weights, weights, sizeof(float[SLOTS]));
    return true;
}

static bool save(YomiEvaluator *evaluator, const float *weights, const char *path,
                 YomiError *error) {
    (void)evaluator;
    FILE *out = fopen(path, "w");
    for (uint32_t i = 0; out && i < SLOTS; i++) {
        fprintf(out, "%.9g\n", weights[i]);
    }
    return (out && fclose(out) == 0) || yomi_fail_system(error, "cannot write %s", path);
}

static const YomiExtension *extension(YomiEvaluator *evaluator, const char *id) {
    (void)evaluator;
    static const YomiTrainable table = {{sizeof table}, SLOTS,       1,   features,
                                        get_weights,    set_weights, save};
    return strcmp(id, YOMI_TRAINABLE) == 0 ? &table.base : NULL;
}

static void destroy(YomiEvaluator *evaluator) {
    free(evaluator);
}

static void load(Lookup *lookup, const char *path) {
    FILE *in = fopen(path, "r");
    char line[32];
    for (uint32_t i = 0; in && i < SLOTS && fgets(line, sizeof line, in); i++) {
        lookup->weights[i] = strtof(line, NULL);
    }
    if (in) {
        fclose(in);
    }
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    Lookup *lookup = YOMI_NEW(Lookup, 1);
    if (!lookup) {
        yomi_fail_memory(error);
        return NULL;
    }
    *lookup = (Lookup){{sizeof(YomiEvaluator), destroy, extension, NULL, evaluate}, setup->game};
    for (uint32_t i = 0; i < SLOTS; i++) {
        lookup->weights[i] = (float)(yomi_option_real(setup, "step") * i);
    }
    load(lookup, yomi_option_text(setup, "weights"));
    return &lookup->base;
}

static const YomiOption options[] = {
    {"step", YOMI_OPTION_REAL, "0.03125", "between the first values of two slots", -1, 1},
    {"weights", YOMI_OPTION_FILE, "", "values to use instead, one a line"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER, .name = "frozen-evaluator", .version = "1", .summary = "A table of values",
    .options = options, .create_evaluator = create,
};
