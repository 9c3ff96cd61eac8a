/* The convolutions of the residual shape, forward and backward. oneDNN runs them in learning.
 * In play, winograd.h is quicker on most processors.
 *
 * Convolution 0 reads the input, and every other reads the one before it. */
#ifndef NETWORK_TOWER_H
#define NETWORK_TOWER_H

#include "model.h"

static inline uint32_t convolution_count(const Model *model) {
    return 2 * model->design.blocks + 1;
}

static inline Layer convolution_layer(const Model *model, uint32_t convolution) {
    return convolution == 0 ? model->first : model->trunk[convolution - 1];
}

/* Such a convolution adds the block's input to its result. */
static inline bool ends_block(uint32_t convolution) {
    return convolution > 0 && convolution % 2 == 0;
}

/* Boards of one size that go through the tower together. */
typedef struct Stack {
    uint32_t count, rows, columns;
} Stack;

/* An image has a row for each cell of each board, and a column for each channel. These three lie
 * in a pass's scratch memory, from its start. */
typedef struct Images {
    float *input;
    float *top;    /* the last convolution's output */
    float *slopes; /* of the loss, by `top` */
    float *end;
} Images;

static inline Images images_of(const Pass *pass, Stack stack) {
    const size_t cells = (size_t)stack.count * stack.rows * stack.columns;
    Images images = {.top = pass->scratch};
    images.slopes = images.top + cells * pass->model->design.width;
    images.input = images.slopes + cells * pass->model->design.width;
    images.end = images.input + cells * residual_channels(pass->model);
    return images;
}

/* With `halves`, it works in 16-bit floats where that is quicker. NULL if memory is short. */
Tower *tower_new(bool halves);
void tower_free(Tower *tower);

/* From the input to the top. It fails only if memory is short. */
bool tower_forward(const Pass *pass, Stack stack);

/* Follows tower_forward, and adds what comes of the top's slopes to the pass's gradient. */
bool tower_backward(const Pass *pass);

#endif
