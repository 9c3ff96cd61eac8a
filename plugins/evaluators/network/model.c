/* Makes the model that instances share: from a weight file, or new, sized for the game. */
#include "quantised.h"

enum {
    PROBED_POSITIONS = 30000, /* to discover features */
    SAMPLED_POSITIONS = 6000, /* for all else */
    USUAL_FEATURES = 40       /* the gain falls for games that show more at once */
};

/* The values of the option `sides`. */
typedef enum Sides { SIDES_DECLARED, SIDES_SHARED, SIDES_SEPARATE } Sides;

/* Layers start at multiples of 16, for vector code. */
static Layer place(uint64_t *next, uint32_t inputs, uint32_t outputs) {
    const Layer layer = {(uint32_t)*next, inputs, outputs};
    *next += (((uint64_t)inputs + 1) * outputs + 15) / 16 * 16;
    return layer;
}

static bool check_design(const Model *model, YomiError *error) {
    const Design *design = &model->design;
    const bool is_sparse = design->shape == SHAPE_SPARSE;
    const uint32_t step = is_sparse ? SPARSE_STEP : 16;
    if (design->shape > SHAPE_RESIDUAL || design->blocks > MAX_BLOCKS ||
        !(design->gain > 0 && design->gain <= 1)) {
        return yomi_fail(error, "the file is damaged: it describes no network");
    }
    if (design->width == 0 || design->width % step != 0 || design->width > MAX_WIDTH) {
        return yomi_fail_option(error, "width", "this shape's width is a multiple of %u, up to %d",
                                step, MAX_WIDTH);
    }
    if (is_sparse && model->inputs.source == SOURCE_SIGHT) {
        return yomi_fail_option(error, "sight", "a sight needs shape = residual");
    }
    if (!is_sparse && (!model->inputs.planes || model->inputs.planes->planes == 0)) {
        return yomi_fail_option(error, "shape",
                                "the residual shape needs a grid, from the game's extension %s",
                                YOMI_PLANES);
    }
    return true;
}

static uint32_t count_heads(const Inputs *inputs) {
    return (shares_head(inputs) ? 1 : inputs->rules.game->players) * (inputs->rules.chance ? 2 : 1);
}

bool model_lay_out(Model *model, YomiError *error) {
    if (!check_design(model, error) || !patterns_settle(&model->patterns, &model->inputs, error)) {
        return false;
    }
    const Inputs *inputs = &model->inputs;
    const uint32_t width = model->design.width;
    const bool is_sparse = model->design.shape == SHAPE_SPARSE;
    model->head_count = count_heads(inputs);
    model->worth = yomi_worth_for(inputs->rules.game, model->predicts_winner);
    uint64_t next = 0;
    if (is_sparse) {
        model->first = place(&next, inputs->features, width);
        model->moves = place(&next, inputs->move_codes, POLICY_UNITS);
    } else {
        const uint32_t stride = inputs->planes->locate ? yomi_planes_cells(inputs->planes) + 1 : 1;
        model->first = place(&next, 9 * residual_channels(model), width);
        model->moves = place(&next, inputs->move_codes / stride, width);
        for (uint32_t i = 0; i < 2 * model->design.blocks; i++) {
            model->trunk[i] = place(&next, 9 * width, width);
            model->matrices[i] = (YomiMatrix){model->trunk[i].at, 9 * width, width};
        }
        model->owners = place(&next, width, inputs->judges);
    }
    for (Head *head = model->heads; head < model->heads + model->head_count; head++) {
        head->hidden = place(&next, width, HEAD_UNITS);
        head->output = place(&next, HEAD_UNITS, 1);
        head->policy = place(&next, width, is_sparse ? POLICY_UNITS : 0);
    }
    /* Older files end before this layer. */
    model->count = place(&next, inputs->judges ? inputs->planes->facts : 0, inputs->judges);
    model->table = (uint32_t)next;
    next += (uint64_t)model->head_count * model->patterns.rows * HEAD_UNITS;
    model->weight_count = (uint32_t)next;
    return next <= MAX_WEIGHTS ||
           yomi_fail_option(error, "width", "the network would have more than %d weights",
                            MAX_WEIGHTS);
}

/* Uniform weights with this standard deviation. */
static void randomise(float *weights, Layer layer, float deviation, YomiRandom *random) {
    for (uint32_t i = layer.at; i < layer_biases(layer); i++) {
        weights[i] = deviation * sqrtf(12) * (float)(yomi_random_unit(random) - 0.5);
    }
}

void model_randomise(const Model *model, uint64_t seed, float *weights) {
    YomiRandom random = yomi_random(seed);
    const float fan_in = sqrtf(2 / (float)model->design.width);
    memset(weights, 0, model->weight_count * sizeof *weights);
    randomise(weights, model->first, model->design.shape == SHAPE_SPARSE ? 0.12F : 0.2F, &random);
    randomise(weights, model->moves, 0.01F, &random);
    for (uint32_t i = 0; i < 2 * model->design.blocks; i++) {
        randomise(weights, model->trunk[i], fan_in / (i % 2 == 0 ? 3.F : 30.F), &random);
    }
    for (const Head *head = model->heads; head < model->heads + model->head_count; head++) {
        randomise(weights, head->hidden, fan_in, &random);
        randomise(weights, head->output, 0.2F, &random);
        randomise(weights, head->policy, fan_in, &random);
    }
}

static void release(Weights *weights) {
    free(weights->floats);
    quantised_free(weights->quantised);
}

bool model_store(Model *model, uint32_t slot, const float *weights, YomiError *error) {
    const bool is_sparse = model->design.shape == SHAPE_SPARSE;
    Weights *stored = &model->slots[slot];
    stored->floats = stored->floats ? stored->floats : YOMI_NEW(float, model->table);
    if (is_sparse && !stored->quantised) {
        stored->quantised = quantised_new(model);
    }
    if (!stored->floats || (is_sparse && !stored->quantised)) {
        return yomi_fail_memory(error);
    }
    stored->serial = ++model->serials;
    memcpy(stored->floats, weights, model->table * sizeof *weights);
    if (is_sparse) {
        quantise(model, weights, stored->quantised);
    }
    return true;
}

static bool choose_gain(Model *model, const Probe *probe, YomiError *error) {
    Reader reader = {0};
    const bool ready = reader_init(&reader, &model->inputs, error);
    uint64_t present = 0;
    for (uint32_t i = 0; ready && i < probe->count; i++) {
        reader_read(&reader, &model->inputs, probe_state(probe, i));
        for (uint32_t word = 0; word < model->inputs.words; word++) {
            present += (uint64_t)__builtin_popcountll(reader.bits[word]);
        }
    }
    reader_destroy(&reader);
    model->design.gain = fminf(1, (float)(USUAL_FEATURES * probe->count) / (float)(present + 1));
    return ready;
}

/* A wider network knows more in the end, and learns and plays more slowly. Patterns take over much
 * of its work. */
static void choose_width(Model *model, double seconds) {
    const uint32_t steps = seconds < 40 ? 1 : seconds < 1200 ? 2 : 4;
    model->design.width = (model->patterns.count > 0 ? 1U + (seconds >= 7200) : steps) *
                          (model->design.shape == SHAPE_SPARSE ? SPARSE_STEP : 16);
}

static bool study_board(Model *model, const YomiSetup *setup, const Probe *probe,
                        YomiError *error) {
    Inputs *inputs = &model->inputs;
    const Layout layout = model->design.shape == SHAPE_SPARSE
                              ? (Layout)yomi_option_int(setup, "patterns")
                              : LAYOUT_NONE;
    const Sides sides = (Sides)yomi_option_int(setup, "sides");
    Board board;
    if (!board_find(&board, inputs, probe, error) ||
        !symmetries_find(&model->symmetries, inputs, probe, &board, error) ||
        (sides == SIDES_SHARED && !inputs->planes &&
         !sides_discover(inputs, probe, &board, error))) {
        return false;
    }
    if (sides == SIDES_SEPARATE) {
        inputs_separate_sides(inputs);
    }
    if (layout != LAYOUT_NONE) {
        windows_choose(&model->patterns, &board, &model->symmetries, layout,
                       MAX_TABLE_ROWS / count_heads(inputs));
    }
    return true;
}

static bool discover(Model *model, const YomiSetup *setup, YomiError *error) {
    const Source source = (Source)yomi_option_int(setup, "inputs");
    const bool has_planes =
        source <= SOURCE_PLANES && YOMI_EXTENSION(YomiPlanes, setup->game, YOMI_PLANES);
    Probe probe = {0};
    const bool found =
        probe_make(&probe, setup->game, has_planes ? 1000 : PROBED_POSITIONS, error) &&
        inputs_discover(&model->inputs, &probe, source, error) &&
        choose_gain(model, &probe, error) && study_board(model, setup, &probe, error);
    probe_destroy(&probe);
    return found;
}

static bool make_new(Model *model, const YomiSetup *setup, YomiError *error) {
    const ShapeKind shape = (ShapeKind)yomi_option_int(setup, "shape");
    model->design = (Design){
        .shape = shape,
        .width = (uint32_t)yomi_option_int(setup, "width"),
        .blocks = shape == SHAPE_SPARSE ? 0 : (uint32_t)yomi_option_int(setup, "blocks"),
        .gain = 1,
    };
    model->leaks = true;
    model->predicts_winner = strcmp(yomi_option_text(setup, "predicts"), "winner") == 0;
    float *weights = NULL;
    bool made = model->inputs.source == SOURCE_SIGHT
                    ? inputs_settle(&model->inputs, setup->game, error)
                    : discover(model, setup, error);
    if (model->design.width == 0) {
        choose_width(model, yomi_option_real(setup, "budget"));
    }
    made = made && model_lay_out(model, error) &&
           inputs_fingerprint(&model->inputs, &model->fingerprint, error) &&
           ((weights = YOMI_NEW(float, model->weight_count)) || yomi_fail_memory(error));
    if (made) {
        model_randomise(model, 1, weights);
        made = model_store(model, YOMI_WEIGHT_SLOTS, weights, error);
    }
    free(weights);
    return made;
}

static bool find_symmetries(Model *model, YomiError *error) {
    const Inputs *inputs = &model->inputs;
    Probe probe = {0};
    Board board;
    const bool found =
        (inputs->planes || (probe_make(&probe, inputs->rules.game, SAMPLED_POSITIONS, error) &&
                            board_find(&board, inputs, &probe, error))) &&
        symmetries_find(&model->symmetries, inputs, &probe, &board, error);
    probe_destroy(&probe);
    return found;
}

bool model_prepare_to_learn(Model *model, YomiError *error) {
    if (model->summary[0] != '\0') {
        return true;
    }
    const bool found = model->symmetries.count > 0 || find_symmetries(model, error);
    static const char *const sources[] = {"", "planes", "state's bytes", "position text", "sight"};
    char patterns[32] = "";
    if (model->patterns.count > 0) {
        snprintf(patterns, sizeof patterns, " and %u pattern%s", model->patterns.count,
                 model->patterns.count == 1 ? "" : "s");
    }
    snprintf(model->summary, sizeof model->summary,
             "a %s network of width %u%s, with %u weights; %u features from the game's %s; %u %s%s",
             model->design.shape == SHAPE_SPARSE ? "sparse" : "residual", model->design.width,
             patterns, model->weight_count, model->inputs.features, sources[model->inputs.source],
             model->symmetries.count, model->symmetries.count == 1 ? "symmetry" : "symmetries",
             model->inputs.swap.features ? "; both sides share the weights" : "");
    return found;
}

static void destroy(YomiShared *shared) {
    Model *model = (Model *)shared;
    for (uint32_t slot = 0; slot <= YOMI_WEIGHT_SLOTS; slot++) {
        release(&model->slots[slot]);
    }
    symmetries_destroy(&model->symmetries);
    patterns_destroy(&model->patterns);
    inputs_destroy(&model->inputs);
    free(model);
}

static bool adopt_sight(Model *model, const YomiSetup *setup, YomiError *error) {
    if (!yomi_option_is_set(setup, "sight")) {
        return true;
    }
    YomiEvaluator *seer = NULL;
    const YomiSight *sight =
        (const YomiSight *)yomi_new_offering(setup, "sight", YOMI_SIGHT, &seer, error);
    const bool adopted = sight && inputs_adopt(&model->inputs, sight, error);
    yomi_evaluator_destroy(seer);
    return adopted;
}

YomiShared *model_load(const YomiSetup *setup, const char *key, YomiError *error) {
    (void)key;
    Model *model = YOMI_NEW(Model, 1);
    if (!model) {
        yomi_fail_memory(error);
        return NULL;
    }
    model->shared.destroy = destroy;
    model->current = &model->slots[YOMI_WEIGHT_SLOTS];
    model->is_learned = yomi_option_is_set(setup, "weights");
    if (!adopt_sight(model, setup, error) ||
        !(model->is_learned ? model_read(model, setup, yomi_option_text(setup, "weights"), error)
                            : make_new(model, setup, error))) {
        destroy(&model->shared);
        return NULL;
    }
    return &model->shared;
}
