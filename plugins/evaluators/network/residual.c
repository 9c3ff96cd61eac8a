/* The residual shape: 3 by 3 convolutions over the game's grid, as in AlphaZero. tower.c runs them,
 * and this file holds what comes before and after.
 *
 * The value head reads the mean over all cells. A move's logit is a weighted sum of its cells'
 * channels, and the mean stands in for the cell of a move off the grid. owners.c has a third
 * head. Each block starts as the identity, so the network learns without normalisation. */
#include "boards.h"
#include "kernels.h"

enum {
    MOST_ITEMS = 16,
    MOST_CELLS = 1500 /* of a stack of boards, so that its images stay in the second cache */
};

static uint32_t most_items(const Model *model) {
    (void)model;
    return MOST_ITEMS;
}

static size_t scratch_floats(const Model *model) {
    const size_t width = model->design.width;
    const size_t cells = yomi_planes_cells(model->inputs.planes);
    return (cells > MOST_CELLS ? cells : MOST_CELLS) * (residual_channels(model) + 2 * width + 1) +
           MOST_ITEMS * (2 * width + HEAD_UNITS);
}

static Frame frame_of(const Inputs *inputs, const Item *item) {
    const YomiPlanes *planes = inputs->planes;
    const uint32_t cells = yomi_planes_cells(planes);
    uint32_t lowest[2] = {planes->rows, planes->columns};
    uint32_t highest[2] = {0, 0};
    for (uint32_t i = 0; inputs->source == SOURCE_SIGHT && i < item->feature_count; i++) {
        const uint32_t cell = item->features[i] % cells;
        const uint32_t place[2] = {cell / planes->columns, cell % planes->columns};
        for (uint32_t axis = 0; axis < 2 && item->features[i] < planes->planes * cells; axis++) {
            lowest[axis] = place[axis] < lowest[axis] ? place[axis] : lowest[axis];
            highest[axis] = place[axis] > highest[axis] ? place[axis] : highest[axis];
        }
    }
    return lowest[0] > highest[0] ? (Frame){0, 0, planes->rows, planes->columns}
                                  : (Frame){lowest[0], lowest[1], highest[0] - lowest[0] + 1,
                                            highest[1] - lowest[1] + 1};
}

static void draw_input(const Boards *boards, uint32_t index) {
    const Item *item = &boards->pass.items[index];
    const YomiPlanes *planes = boards->pass.model->inputs.planes;
    const size_t channels = residual_channels(boards->pass.model);
    const uint32_t grid = yomi_planes_cells(planes);
    const uint32_t on_grid = planes->planes * grid;
    float *image = boards->images.input + index * channels * boards->cells;
    memset(image, 0, channels * boards->cells * sizeof *image);
    /* The head counts as one more fact. Its plane also shows where the board ends. */
    for (uint32_t f = 0; f <= item->feature_count; f++) {
        const uint32_t feature =
            f < item->feature_count ? item->features[f] : on_grid + planes->facts + item->head;
        if (feature < on_grid) {
            const size_t row = image_row(boards, index, feature % grid);
            boards->images.input[row * channels + feature / grid] = 1;
        }
        for (uint32_t cell = 0; feature >= on_grid && cell < boards->cells; cell++) {
            image[cell * channels + planes->planes + feature - on_grid] = 1;
        }
    }
}

/* A code is a kind of move and a cell; see inputs_move_code. */
static void run_moves(const Boards *boards, uint32_t index) {
    const Pass *pass = &boards->pass;
    const Item *item = &pass->items[index];
    const YomiPlanes *planes = pass->model->inputs.planes;
    const uint32_t width = pass->model->design.width;
    const uint32_t stride = planes->locate ? yomi_planes_cells(planes) + 1 : 1;
    memset(item->move_logits, 0, item->move_count * sizeof(float));
    for (uint32_t backward = 0; backward <= (pass->gradient != NULL); backward++) {
        for (uint32_t i = 0; i < 2 * item->move_count; i++) {
            const uint32_t code = item->moves[i / 2].parts[i % 2];
            if (code == NO_CODE) {
                continue;
            }
            const uint32_t weights = pass->model->moves.at + code / stride * width;
            const uint32_t row =
                code % stride + 1 < stride ? image_row(boards, index, code % stride) : YOMI_NO_CELL;
            const bool has_cell = row != YOMI_NO_CELL;
            const size_t at = (size_t)width * (has_cell ? row : index);
            const float *channels = (has_cell ? boards->images.top : boards->means) + at;
            float *number = &item->move_logits[i / 2];
            if (backward) {
                pass->kernels->add(pass->gradient + weights, channels, *number, width);
                pass->kernels->add((has_cell ? boards->images.slopes : boards->mean_slopes) + at,
                                   pass->weights + weights, *number, width);
            } else {
                *number += dot(pass->weights + weights, channels, width);
            }
        }
        if (!backward && pass->losses) {
            policy_loss(pass, item);
        }
    }
}

static void run_heads(const Boards *boards) {
    const Pass *pass = &boards->pass;
    const uint32_t width = pass->model->design.width;
    const size_t rows = (size_t)boards->cells * pass->count;
    const float share = 1 / (float)boards->cells;
    memset(boards->means, 0, 2 * (size_t)pass->count * width * sizeof(float));
    if (pass->gradient) {
        memset(boards->images.slopes, 0, rows * width * sizeof(float));
    }
    for (size_t row = 0; row < rows; row++) {
        pass->kernels->add(boards->means + row / boards->cells * width,
                           boards->images.top + row * width, share, width);
    }
    const bool judges = pass->model->inputs.judges;
    Count counts[MOST_ITEMS] = {{0}};
    for (uint32_t i = 0; judges && i < pass->count; i++) {
        counts[i] = owners_forward(boards, i);
    }
    value_heads_run(pass, boards->means, boards->mean_slopes,
                    boards->mean_slopes + (size_t)pass->count * width);
    for (uint32_t i = 0; i < pass->count; i++) {
        if (pass->items[i].move_count > 0) {
            run_moves(boards, i);
        }
        if (judges && pass->losses) {
            owners_backward(boards, i, counts[i]);
        }
    }
    for (size_t row = 0; pass->gradient && row < rows; row++) {
        pass->kernels->add(boards->images.slopes + row * width,
                           boards->mean_slopes + row / boards->cells * width, share, width);
    }
}

/* The first items that have one size. Their number is a power of two, since each number costs the
 * tower a program. */
static Stack first_stack(const Frame *frames, uint32_t count) {
    uint32_t alike = 1;
    while (alike < count && frames[alike].rows == frames->rows &&
           frames[alike].columns == frames->columns &&
           (alike + 1) * frames->rows * frames->columns <= MOST_CELLS) {
        alike++;
    }
    return (Stack){1U << (31 - __builtin_clz(alike)), frames->rows, frames->columns};
}

static bool run(const Pass *pass) {
    Frame frames[MOST_ITEMS] = {{0}};
    for (uint32_t i = 0; i < pass->count; i++) {
        frames[i] = frame_of(&pass->model->inputs, &pass->items[i]);
    }
    for (uint32_t first = 0; first < pass->count;) {
        const Stack stack = first_stack(frames + first, pass->count - first);
        Boards boards = {*pass, frames + first, stack.rows * stack.columns, images_of(pass, stack)};
        boards.pass.items += first;
        boards.pass.count = stack.count;
        boards.owner_logits = boards.images.end;
        boards.means = boards.owner_logits + (size_t)stack.count * boards.cells;
        boards.mean_slopes = boards.means + (size_t)stack.count * pass->model->design.width;
        for (uint32_t i = 0; i < stack.count; i++) {
            draw_input(&boards, i);
        }
        if (!tower_forward(pass, stack)) {
            return false;
        }
        run_heads(&boards);
        if (pass->gradient && !tower_backward(pass)) {
            return false;
        }
        first += stack.count;
    }
    return true;
}

const Shape residual_shape = {most_items, scratch_floats, run};
