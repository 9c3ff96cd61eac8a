/* Transforms the weights, and cuts boards into groups of tiles for winograd_loops.h. */
#include "winograd.h"

#include "kernels.h"

/* From three weights in a line to five. */
static const float widening[PATCH_SIDE][TILE_SIDE] = {{1 / 2.F, 0, 0},
                                                      {-1 / 2.F, -1 / 2.F, -1 / 2.F},
                                                      {-1 / 6.F, 1 / 6.F, -1 / 6.F},
                                                      {1 / 6.F, 1 / 3.F, 2 / 3.F},
                                                      {0, 0, 1}};

static size_t transformed_count(Layer layer) {
    return (size_t)PATCH_CELLS * (layer.inputs / 9) * layer.outputs;
}

static void transform(const Pass *pass, Layer layer, float *to) {
    const size_t inputs = layer.inputs / 9;
    memset(to, 0, transformed_count(layer) * sizeof *to);
    for (uint32_t cell = 0; cell < PATCH_CELLS; cell++, to += inputs * layer.outputs) {
        for (uint32_t tap = 0; tap < 9; tap++) {
            const float factor =
                widening[cell / PATCH_SIDE][tap / 3] * widening[cell % PATCH_SIDE][tap % 3];
            const float *from = pass->weights + layer.at + tap * inputs * layer.outputs;
            for (size_t input = 0; factor != 0 && input < inputs; input++) {
                for (size_t first = 0; first < layer.outputs; first += STRIP_CHANNELS) {
                    pass->kernels->add(to + first * inputs + input * STRIP_CHANNELS,
                                       from + input * layer.outputs + first, factor,
                                       STRIP_CHANNELS);
                }
            }
        }
    }
}

static size_t widest_row(const Model *model) {
    const size_t channels = whole_strips(residual_channels(model));
    return channels > model->design.width ? channels : model->design.width;
}

static bool prepare(Winograd *winograd, const Pass *pass) {
    const Model *model = pass->model;
    if (!winograd->weights || !winograd->room) {
        winograd_destroy(winograd);
        winograd->weights = YOMI_NEW(float, transformed_count(model->first) +
                                                (size_t)2 * model->design.blocks *
                                                    transformed_count(model->trunk[0]));
        winograd->room = YOMI_NEW(float, (2 + 2 * PATCH_CELLS * GROUP_TILES) * widest_row(model));
    }
    if (!winograd->weights || !winograd->room) {
        return false;
    }
    float *to = winograd->weights;
    for (uint32_t i = 0; winograd->serial != pass->serial && i < convolution_count(model); i++) {
        transform(pass, convolution_layer(model, i), to);
        to += transformed_count(convolution_layer(model, i));
    }
    winograd->serial = pass->serial;
    return true;
}

/* The images of one convolution. */
typedef struct Sides {
    const float *in, *zeros;
    float *out, *spare;
} Sides;

static uint32_t tiles_along(uint32_t cells) {
    return (cells + TILE_SIDE - 1) / TILE_SIDE;
}

/* Points a place of the group at a tile. Tiles are counted through the whole stack and beyond. */
static void aim(Convolution *group, uint32_t place, const Sides *sides, Stack stack,
                uint32_t tile) {
    const uint32_t across = tiles_along(stack.columns);
    const uint32_t board = tile / across / tiles_along(stack.rows);
    const uint32_t top = tile / across % tiles_along(stack.rows) * TILE_SIDE;
    const uint32_t left = tile % across * TILE_SIDE;
    const uint32_t rows = board < stack.count ? stack.rows : 0;
#pragma GCC unroll 25
    for (uint32_t at = 0; at < PATCH_CELLS; at++) {
        const uint32_t down = at / PATCH_SIDE - 1; /* these wrap around before the tile */
        const uint32_t right = at % PATCH_SIDE - 1;
        const bool is_inside = top + down < rows && left + right < stack.columns;
        const size_t cell = (board * rows + top + down) * stack.columns + left + right;
        group->in[place][at] = is_inside ? sides->in + cell * group->inputs : sides->zeros;
        if (down < TILE_SIDE && right < TILE_SIDE) {
            group->out[place][down * TILE_SIDE + right] =
                is_inside ? sides->out + cell * group->outputs : sides->spare;
        }
    }
}

bool winograd_forward(Winograd *winograd, const Pass *pass, Stack stack) {
    if (!prepare(winograd, pass)) {
        return false;
    }
    const Model *model = pass->model;
    const Images images = images_of(pass, stack);
    const size_t row = widest_row(model);
    const uint32_t tiles = stack.count * tiles_along(stack.rows) * tiles_along(stack.columns);
    Sides sides = {images.input, winograd->room, .spare = winograd->room + row};
    Convolution group = {.weights = winograd->weights,
                         .outputs = model->design.width,
                         .leak = model->leaks ? LEAK : 0,
                         .patches = winograd->room + 2 * row,
                         .products = winograd->room + (2 + PATCH_CELLS * GROUP_TILES) * row};
    for (uint32_t i = 0; i < convolution_count(model); i++) {
        const Layer layer = convolution_layer(model, i);
        group.biases = pass->weights + layer_biases(layer);
        group.inputs = layer.inputs / 9;
        group.adds = ends_block(i);
        sides.out = i % 2 == 0 ? images.top : images.slopes;
        for (uint32_t first = 0; first < tiles; first += GROUP_TILES) {
            for (uint32_t place = 0; place < GROUP_TILES; place++) {
                aim(&group, place, &sides, stack, first + place);
            }
            memset(sides.spare, 0, row * sizeof(float)); /* or its sums would grow without end */
            pass->kernels->convolve(&group);
        }
        group.weights += transformed_count(layer);
        sides.in = sides.out;
    }
    return true;
}

void winograd_destroy(Winograd *winograd) {
    free(winograd->weights);
    free(winograd->room);
    *winograd = (Winograd){0};
}
