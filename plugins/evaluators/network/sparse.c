/* The sparse shape in floating point, as it learns. quantised.c plays with it.
 *
 * The first layer adds up a row of weights for each feature that is present. The policy head makes
 * POLICY_UNITS numbers from that sum, and a move's logit is their product with its codes' rows. */
#include "quantised.h"

enum { MOST_ITEMS = 96 }; /* their activations and slopes stay in the second cache */

static uint32_t most_items(const Model *model) {
    (void)model;
    return MOST_ITEMS;
}

static size_t scratch_floats(const Model *model) {
    return MOST_ITEMS * (2 * (size_t)model->design.width + POLICY_UNITS);
}

/* Takes one item from the policy head's sums to its loss, and leaves their slopes in their place.
 */
static void run_moves(const Pass *pass, const Item *item, float *sums) {
    const uint32_t rows = pass->model->moves.at;
    float units[POLICY_UNITS];
    for (uint32_t unit = 0; unit < POLICY_UNITS; unit++) {
        units[unit] = leaky(sums[unit]);
    }
    for (uint32_t i = 0; i < item->move_count; i++) {
        item->move_logits[i] = sparse_move_logit(pass->weights + rows, item->moves[i], units);
    }
    policy_loss(pass, item);
    float slopes[POLICY_UNITS] = {0};
    for (uint32_t i = 0; pass->gradient && i < 2 * item->move_count; i++) {
        const uint32_t code = item->moves[i / 2].parts[i % 2];
        if (code != NO_CODE) {
            const uint32_t row = rows + code * POLICY_UNITS;
            pass->kernels->add(slopes, pass->weights + row, item->move_logits[i / 2], POLICY_UNITS);
            pass->kernels->add(pass->gradient + row, units, item->move_logits[i / 2], POLICY_UNITS);
        }
    }
    for (uint32_t unit = 0; unit < POLICY_UNITS; unit++) {
        sums[unit] = slopes[unit] * (LEAK + (1 - LEAK) * (float)(sums[unit] > 0));
    }
}

static void run_policy_heads(const Pass *pass, const float *in, float *in_slopes, float *sums) {
    const size_t width = pass->model->design.width;
    const Item *items = pass->items;
    for (uint32_t first = 0, end = 0; first < pass->count; first = end + (end == first)) {
        for (end = first; end < pass->count && items[end].move_count > 0 &&
                          items[end].head == items[first].head;) {
            end++;
        }
        if (end == first) {
            continue;
        }
        const Layer layer = pass->model->heads[items[first].head].policy;
        dense_forward(pass, layer, in + first * width, end - first, sums);
        for (uint32_t i = first; i < end; i++) {
            run_moves(pass, &items[i], sums + (i - first) * POLICY_UNITS);
        }
        if (pass->gradient) {
            dense_backward(pass, layer, in + first * width, sums, end - first,
                           in_slopes + first * width);
        }
    }
}

static bool run(const Pass *pass) {
    const Model *model = pass->model;
    const size_t width = model->design.width;
    float *units = pass->scratch;
    float *slopes = units + pass->count * width;
    float *head_sums = slopes + pass->count * width;
    for (uint32_t i = 0; i < pass->count; i++) {
        pass->kernels->pick(pass->weights + model->table, &model->patterns, &pass->items[i],
                            pass->table.rows + (size_t)i * model->patterns.count);
        pass->kernels->gather(pass->weights, model->first, &pass->items[i], model->design.gain,
                              units + i * width);
    }
    memset(slopes, 0, pass->count * width * sizeof *slopes);
    value_heads_run(pass, units, slopes, head_sums);
    run_policy_heads(pass, units, slopes, head_sums);
    for (uint32_t i = 0; pass->gradient && i < pass->count; i++) {
        pass->kernels->scatter(pass->gradient, model->first, &pass->items[i], model->design.gain,
                               units + i * width, slopes + i * width);
    }
    return true;
}

const Shape sparse_shape = {most_items, scratch_floats, run};
