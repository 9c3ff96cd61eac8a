/* What the residual shape's heads work on: the images of some items of one size. */
#ifndef NETWORK_BOARDS_H
#define NETWORK_BOARDS_H

#include "tower.h"

/* The part of the grid that a position fills. */
typedef struct Frame {
    uint32_t top, left, rows, columns;
} Frame;

typedef struct Boards {
    Pass pass;
    const Frame *frames;
    uint32_t cells; /* of each */
    Images images;
    float *owner_logits; /* one for each row of the images */
    float *means, *mean_slopes;
} Boards;

/* The row of the images for an item's cell of the grid; YOMI_NO_CELL if it lies outside. */
static inline uint32_t image_row(const Boards *boards, uint32_t index, uint32_t cell) {
    const Frame *frame = &boards->frames[index];
    const uint32_t columns = boards->pass.model->inputs.planes->columns;
    const uint32_t row = cell / columns - frame->top;
    const uint32_t column = cell % columns - frame->left;
    return row < frame->rows && column < frame->columns
               ? index * boards->cells + row * frame->columns + column
               : YOMI_NO_CELL;
}

/* How far the mover is ahead, if the cells end as the network foresees. */
typedef struct Count {
    float lead;   /* in spreads */
    float spread; /* the standard deviation of the sum, were the cells independent */
} Count;

/* owners.c, for sights that judge. The first sets the item's `offset`. The second follows the value
 * head, and counts the owners' loss and passes their slopes on. */
Count owners_forward(const Boards *boards, uint32_t index);
void owners_backward(const Boards *boards, uint32_t index, Count count);

#endif
