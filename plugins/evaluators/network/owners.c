/* Foresees who holds each cell at the end of the game, and counts the cells towards the value.
 *
 * A head that reads the mean of some channels hardly learns that half a point decides a game of Go.
 * The count is exact once the cells are settled, so the value head only has to correct it. The
 * layer `count` has a weight for each fact, such as who has the komi, and its bias is the count's
 * own weight. */
#include "boards.h"
#include "kernels.h"

#define OWNERS_SHARE 3.F /* of the loss, for the mean over the cells */

/* These bring the layer's weights below 1, which descent reaches soon. */
#define CELLS_PER_FACT 16.F
#define COUNT_GAIN 4.F

/* From 1 for the mover's to -1 for the opponent's. */
static float owner_of(float logit) {
    return 2 / (1 + expf(-fmaxf(logit, -30))) - 1;
}

static uint32_t first_fact(const Model *model) {
    return model->inputs.planes->planes * yomi_planes_cells(model->inputs.planes);
}

Count owners_forward(const Boards *boards, uint32_t index) {
    const Pass *pass = &boards->pass;
    const Model *model = pass->model;
    const uint32_t width = model->design.width;
    const float *weights = pass->weights + model->owners.at;
    Item *item = &pass->items[index];
    float sum = 0;
    float variance = 1;
    for (size_t row = (size_t)index * boards->cells, end = row + boards->cells; row < end; row++) {
        const float logit = dot(weights, boards->images.top + row * width, width) + weights[width];
        const float owner = owner_of(logit);
        boards->owner_logits[row] = logit;
        sum += owner;
        variance += 1 - owner * owner;
    }
    const uint32_t facts = first_fact(model);
    for (uint32_t i = 0; i < item->feature_count; i++) {
        if (item->features[i] >= facts) {
            sum += CELLS_PER_FACT * pass->weights[model->count.at + item->features[i] - facts];
        }
    }
    const Count count = {sum / sqrtf(variance), sqrtf(variance)};
    item->offset = COUNT_GAIN * pass->weights[layer_biases(model->count)] * count.lead;
    return count;
}

/* Returns the loss's slope by the sum of the cells. */
static float count_backward(const Pass *pass, const Item *item, Count count) {
    const Layer layer = pass->model->count;
    const uint32_t facts = first_fact(pass->model);
    const float slope =
        item->slope * COUNT_GAIN * pass->weights[layer_biases(layer)] / count.spread;
    pass->gradient[layer_biases(layer)] += item->slope * COUNT_GAIN * count.lead;
    for (uint32_t i = 0; i < item->feature_count; i++) {
        if (item->features[i] >= facts) {
            pass->gradient[layer.at + item->features[i] - facts] += CELLS_PER_FACT * slope;
        }
    }
    return slope;
}

void owners_backward(const Boards *boards, uint32_t index, Count count) {
    const Pass *pass = &boards->pass;
    const Item *item = &pass->items[index];
    const Layer layer = pass->model->owners;
    const float share = OWNERS_SHARE / (float)boards->cells;
    const float sum_slope = pass->gradient ? count_backward(pass, item, count) : 0;
    for (uint32_t cell = 0; cell < yomi_planes_cells(pass->model->inputs.planes); cell++) {
        const size_t row = image_row(boards, index, cell);
        if (row == YOMI_NO_CELL) {
            continue;
        }
        const float logit = boards->owner_logits[row];
        const Miss miss =
            item->owners ? miss_of(logit, (float)item->owners[cell] / INT8_MAX) : (Miss){0};
        pass->losses->owners += share * miss.loss;
        if (pass->gradient) {
            /* A surer cell also narrows the spread. */
            const float owner = owner_of(logit);
            const float owner_slope = sum_slope * (1 + count.lead * owner / count.spread);
            const float slope = share * miss.slope + owner_slope * (1 - owner * owner) / 2;
            pass->gradient[layer_biases(layer)] += slope;
            pass->kernels->add(pass->gradient + layer.at, boards->images.top + row * layer.inputs,
                               slope, layer.inputs);
            pass->kernels->add(boards->images.slopes + row * layer.inputs, pass->weights + layer.at,
                               slope, layer.inputs);
        }
    }
}
