/* Rounds the sparse shape's weights to 16 bits, and evaluates with them. */
#include "quantised.h"

#include <yomi/util/pages.h>

enum {
    MATRICES = 1 + POLICY_UNITS / HEAD_UNITS, /* of a head: the value's, then the policy's */
    LARGEST_WEIGHT = 2047                     /* in a matrix; 32 bits then hold its products' sum */
};

struct Quantised {
    size_t size;
    int16_t *table;                                         /* it lies after the matrices */
    float scales[2 * YOMI_MAX_SEATS][MATRICES][HEAD_UNITS]; /* from a matrix's results to floats */
    _Alignas(64) int16_t numbers[]; /* the first layer's rows and biases, then the matrices */
};

/* A feature's row ends with its digits, so one sum of rows also gives the windows' numbers. */
static uint32_t row_length(const Model *model) {
    return model->design.width + model->patterns.padded;
}

static size_t matrix_at(const Model *model, uint32_t head, uint32_t matrix) {
    return ((size_t)model->first.inputs + 1) * row_length(model) +
           (size_t)(head * MATRICES + matrix) * HEAD_UNITS * model->design.width;
}

static int16_t rounded(float number) {
    const float low = number < INT16_MAX ? number : INT16_MAX;
    const float limited = low > INT16_MIN ? low : INT16_MIN;
    return (int16_t)(limited + copysignf(0.49F, limited));
}

/* Each output gets the scale that its largest weight allows. */
static void quantise_matrix(const float *weights, Layer layer, uint32_t first_output,
                            int16_t *matrix, float *scales) {
    for (uint32_t unit = 0; unit < HEAD_UNITS; unit++) {
        const float *column = weights + layer.at + first_output + unit;
        float largest = 1e-6F;
        for (uint32_t input = 0; input < layer.inputs; input++) {
            const float size = fabsf(column[input * layer.outputs]);
            largest = size > largest ? size : largest;
        }
        const float factor = LARGEST_WEIGHT / largest;
        scales[unit] = 1 / (factor * ACTIVATION_ONE);
        for (uint32_t input = 0; input < layer.inputs; input++) {
            matrix[(input / 2 * HEAD_UNITS + unit) * 2 + input % 2] =
                rounded(factor * column[input * layer.outputs]);
        }
    }
}

Quantised *quantised_new(const Model *model) {
    const size_t count = matrix_at(model, model->head_count, 0);
    const size_t size = sizeof(Quantised) + (count + table_weights(model)) * sizeof(int16_t);
    Quantised *quantised = yomi_pages_new(size);
    if (quantised) {
        quantised->size = size;
        quantised->table = quantised->numbers + count;
    }
    return quantised;
}

void quantised_free(Quantised *quantised) {
    yomi_pages_free(quantised, quantised ? quantised->size : 0);
}

const int16_t *quantised_table(const Quantised *quantised) {
    return quantised->table;
}

void table_round(const Model *model, const float *weights, int16_t *table) {
    kernels_choose()->round(weights + model->table, TABLE_ONE, table_weights(model), table);
}

void table_widen(const Model *model, const int16_t *table, float *weights) {
    for (uint32_t i = 0; i < table_weights(model); i++) {
        weights[model->table + i] = (float)table[i] / TABLE_ONE;
    }
}

void quantise(const Model *model, const float *weights, Quantised *quantised) {
    const Patterns *patterns = &model->patterns;
    const Kernels *kernels = kernels_choose();
    const size_t width = model->design.width;
    for (size_t feature = 0; feature <= model->first.inputs; feature++) {
        int16_t *row = quantised->numbers + feature * row_length(model);
        kernels->round(weights + model->first.at + feature * width,
                       model->design.gain * ACTIVATION_ONE, model->design.width, row);
        if (feature < model->first.inputs) {
            memcpy(row + width, patterns->digits + feature * patterns->padded,
                   patterns->padded * sizeof *row);
        }
    }
    table_round(model, weights, quantised->table);
    for (uint32_t head = 0; head < model->head_count; head++) {
        for (uint32_t matrix = 0; matrix < MATRICES; matrix++) {
            const Head *layers = &model->heads[head];
            quantise_matrix(weights, matrix == 0 ? layers->hidden : layers->policy,
                            matrix == 0 ? 0 : (matrix - 1) * HEAD_UNITS,
                            quantised->numbers + matrix_at(model, head, matrix),
                            quantised->scales[head][matrix]);
        }
    }
}

bool accumulators_init(Accumulators *accumulators, const Model *model, YomiError *error) {
    const Inputs *inputs = &model->inputs;
    *accumulators = (Accumulators){.model = model,
                                   .kernels = kernels_choose(),
                                   .changes = {YOMI_NEW(const int16_t *, inputs->features),
                                               YOMI_NEW(const int16_t *, inputs->features)}};
    bool allocated = accumulators->changes.added && accumulators->changes.removed;
    for (uint32_t player = 0; player < inputs->rules.game->players; player++) {
        Memory *memory = &accumulators->memories[player];
        memory->bits = YOMI_NEW(uint64_t, inputs->words);
        memory->sums = YOMI_NEW(int16_t, row_length(model));
        allocated = allocated && memory->bits && memory->sums &&
                    reader_init(&accumulators->readers[player], inputs, error);
    }
    return allocated || yomi_fail_memory(error);
}

void accumulators_destroy(Accumulators *accumulators) {
    for (uint32_t player = 0; player < YOMI_MAX_SEATS; player++) {
        free(accumulators->memories[player].bits);
        free(accumulators->memories[player].sums);
        reader_destroy(&accumulators->readers[player]);
    }
    free(accumulators->changes.added);
    free(accumulators->changes.removed);
}

/* Lists the rows by which the position differs from the remembered one, and remembers it. */
static void list_changes(Accumulators *accumulators, uint32_t player, const int16_t *rows) {
    const Model *model = accumulators->model;
    const uint16_t *map = model_swaps(model, player) ? model->inputs.swap.features : NULL;
    const uint64_t *now = accumulators->readers[player].bits;
    uint64_t *before = accumulators->memories[player].bits;
    const size_t width = row_length(model);
    const int16_t **lists[2] = {accumulators->changes.removed, accumulators->changes.added};
    uint32_t removed = 0;
    uint32_t added = 0;
    for (uint32_t word = 0; word < model->inputs.words; word++) {
        const uint64_t bits = now[word];
        for (uint64_t changed = bits ^ before[word]; changed != 0; changed &= changed - 1) {
            const uint32_t bit = (uint32_t)__builtin_ctzll(changed);
            const uint32_t feature = 64 * word + bit;
            /* Writing to both lists spares a branch that could not be predicted. */
            lists[0][removed] = lists[1][added] = rows + (map ? map[feature] : feature) * width;
            added += (uint32_t)(bits >> bit & 1);
            removed += (uint32_t)(~bits >> bit & 1);
        }
        before[word] = bits;
    }
    accumulators->changes.added_count = added;
    accumulators->changes.removed_count = removed;
}

static const int16_t *accumulate(Accumulators *accumulators, const YomiState *state,
                                 uint32_t player) {
    const Model *model = accumulators->model;
    const int16_t *rows = model->current->quantised->numbers;
    Memory *memory = &accumulators->memories[player];
    const int16_t *from = memory->sums;
    if (memory->serial != model->current->serial) {
        memory->serial = model->current->serial;
        memset(memory->bits, 0, model->inputs.words * sizeof *memory->bits);
        from = rows + (size_t)model->first.inputs * row_length(model);
    }
    reader_read(&accumulators->readers[player], &model->inputs, state);
    list_changes(accumulators, player, rows);
    accumulators->kernels->update(from, &accumulators->changes, row_length(model), memory->sums);
    return memory->sums;
}

static void run_matrix(const Accumulators *accumulators, const int16_t *sums, uint32_t head,
                       uint32_t matrix, const float *biases, float *restrict units) {
    const Model *model = accumulators->model;
    const Quantised *quantised = model->current->quantised;
    int32_t results[HEAD_UNITS];
    accumulators->kernels->multiply(sums, quantised->numbers + matrix_at(model, head, matrix),
                                    model->design.width, results);
    for (uint32_t unit = 0; unit < HEAD_UNITS; unit++) {
        const float sum =
            (float)results[unit] * quantised->scales[head][matrix][unit] + biases[unit];
        units[unit] = leaky(sum);
    }
}

/* Writes the biases of a head's hidden layer, plus the patterns' rows. */
static void add_patterns(const Accumulators *accumulators, const int16_t *sums, uint32_t head,
                         float *restrict out) {
    const Model *model = accumulators->model;
    const Patterns *patterns = &model->patterns;
    const float *biases = model->current->floats + layer_biases(model->heads[head].hidden);
    int32_t rows[HEAD_UNITS];
    accumulators->kernels->look_up(model->current->quantised->table +
                                       (size_t)head * patterns->rows * HEAD_UNITS,
                                   patterns, (const uint16_t *)sums + model->design.width, rows);
    for (uint32_t unit = 0; unit < HEAD_UNITS; unit++) {
        out[unit] = biases[unit] + (float)rows[unit] / TABLE_ONE;
    }
}

float quantised_evaluate(Accumulators *accumulators, const YomiState *state, const YomiMove *moves,
                         uint32_t count, float *move_logits) {
    const Model *model = accumulators->model;
    const YomiGame *game = model->inputs.rules.game;
    const float *floats = model->current->floats;
    const uint32_t player = game->player(game, state);
    const uint32_t head = model_head(model, state, player);
    const Head *layers = &model->heads[head];
    const int16_t *sums = accumulate(accumulators, state, player);
    float units[POLICY_UNITS];
    for (uint32_t at = 0; count > 0 && at < POLICY_UNITS; at += HEAD_UNITS) {
        run_matrix(accumulators, sums, head, 1 + at / HEAD_UNITS,
                   floats + layer_biases(layers->policy) + at, units + at);
    }
    const uint16_t *map = model_swaps(model, player) ? model->inputs.swap.codes : NULL;
    for (uint32_t i = 0; i < count; i++) {
        const MoveCode code = map_move_code(inputs_move_code(&model->inputs, state, moves[i]), map);
        move_logits[i] = sparse_move_logit(floats + model->moves.at, code, units);
    }
    const float *biases = floats + layer_biases(layers->hidden);
    float with_patterns[HEAD_UNITS];
    if (model->patterns.count > 0) {
        add_patterns(accumulators, sums, head, with_patterns);
        biases = with_patterns;
    }
    run_matrix(accumulators, sums, head, 0, biases, units);
    return dot(floats + layers->output.at, units, HEAD_UNITS) +
           floats[layer_biases(layers->output)];
}
