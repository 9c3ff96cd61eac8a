/* The value head that both shapes end with, and the losses of value and policy. */
#include "kernels.h"

static float entropy_term(float probability) {
    return probability > 0 ? -probability * logf(probability) : 0;
}

Miss miss_of(float logit, float worth) {
    const float target = (1 + worth) / 2;
    const float tail = expf(-fabsf(logit));
    return (Miss){fmaxf(logit, 0) + logf(1 + tail) - target * logit - entropy_term(target) -
                      entropy_term(1 - target),
                  (logit > 0 ? 1 : tail) / (1 + tail) - target};
}

/* Counts the loss of an item's logit, and returns the loss's slope. */
static float value_loss(const Pass *pass, const Item *item) {
    if (!pass->losses || isnan(item->worth)) {
        return 0;
    }
    const Miss miss = miss_of(item->logit, item->worth);
    pass->losses->value += miss.loss;
    pass->losses->worths++;
    return miss.slope;
}

/* Takes one item from the hidden layer's sums to its logit, and leaves the sums' slopes in their
 * place. */
static void run_output(const Pass *pass, Layer output, Item *item, float *hidden) {
    const float *weights = pass->weights + output.at;
    item->logit = item->offset + weights[HEAD_UNITS];
    for (uint32_t unit = 0; unit < HEAD_UNITS; unit++) {
        item->logit += weights[unit] * leaky(hidden[unit]);
    }
    const float slope = item->slope = value_loss(pass, item);
    if (pass->gradient) {
        float *gradient = pass->gradient + output.at;
        gradient[HEAD_UNITS] += slope;
        for (uint32_t unit = 0; unit < HEAD_UNITS; unit++) {
            const float passed = slope * (LEAK + (1 - LEAK) * (float)(hidden[unit] > 0));
            gradient[unit] += passed * hidden[unit];
            hidden[unit] = passed * weights[unit];
        }
    }
}

void value_heads_run(const Pass *pass, const float *in, float *in_slopes, float *hidden) {
    const size_t width = pass->model->design.width;
    const uint32_t lookups = pass->model->patterns.count;
    for (uint32_t first = 0, end = 0; first < pass->count; first = end) {
        while (end < pass->count && pass->items[end].head == pass->items[first].head) {
            end++;
        }
        const Head *head = &pass->model->heads[pass->items[first].head];
        dense_forward(pass, head->hidden, in + first * width, end - first, hidden);
        for (uint32_t i = first; i < end; i++) {
            float *units = hidden + (i - first) * HEAD_UNITS;
            pass->kernels->add_rows(pass->weights + pass->model->table,
                                    pass->table.rows + (size_t)i * lookups, lookups, units);
            run_output(pass, head->output, &pass->items[i], units);
            memcpy(pass->table.slopes + (size_t)i * HEAD_UNITS, units, HEAD_UNITS * sizeof *units);
        }
        if (pass->gradient) {
            dense_backward(pass, head->hidden, in + first * width, hidden, end - first,
                           in_slopes + first * width);
        }
    }
}

void softmax(float *numbers, uint32_t count) {
    float highest = -INFINITY;
    for (uint32_t i = 0; i < count; i++) {
        highest = numbers[i] > highest ? numbers[i] : highest;
    }
    float total = 0;
    for (uint32_t i = 0; i < count; i++) {
        /* A prior of exactly 0 would forbid the move. */
        numbers[i] = expf(numbers[i] - highest > -30 ? numbers[i] - highest : -30);
        total += numbers[i];
    }
    for (uint32_t i = 0; i < count; i++) {
        numbers[i] /= total;
    }
}

void policy_loss(const Pass *pass, const Item *item) {
    float *numbers = item->move_logits;
    softmax(numbers, item->move_count);
    bool is_first = true;
    for (uint32_t i = 1; i < item->move_count; i++) {
        is_first = is_first && numbers[i] < numbers[0];
    }
    const uint32_t shared = (uint32_t)yomi_tighter(item->move_count, YOMI_MAX_SHARES);
    uint32_t total = 0;
    for (uint32_t i = 0; i < shared; i++) {
        total += item->shares[i];
    }
    for (uint32_t i = 0; i < shared && item->shares[i] > 0; i++) {
        const float share = (float)item->shares[i] / (float)total;
        pass->losses->policy -= share * logf(numbers[i]);
        numbers[i] -= share;
    }
    pass->losses->choices++;
    pass->losses->guessed += is_first;
    for (uint32_t i = 0; i < item->move_count; i++) {
        numbers[i] *= pass->policy_share;
    }
}
