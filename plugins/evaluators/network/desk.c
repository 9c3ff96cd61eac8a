/* Lays positions out for the floating-point network, and sends them through it. */
#include "network.h"
#include "tower.h"

bool desk_init(Desk *desk, const Model *model, bool halves, YomiError *error) {
    const Shape *shape = model_shape(model);
    const size_t items = shape->most_items(model);
    const size_t moves = items * model->inputs.rules.game->max_moves;
    *desk = (Desk){.most_items = (uint32_t)items,
                   .items = YOMI_NEW(Item, items),
                   .features = YOMI_NEW(uint16_t, items * model->inputs.features),
                   .moves = YOMI_NEW(MoveCode, moves),
                   .move_logits = YOMI_NEW(float, moves),
                   .owners = YOMI_NEW(int8_t, items * judged_cells(&model->inputs)),
                   .scratch = YOMI_NEW(float, shape->scratch_floats(model)),
                   .tower = tower_new(halves),
                   .table = {YOMI_NEW(uint32_t, items * model->patterns.count),
                             YOMI_NEW(float, items *HEAD_UNITS)}};
    if (!desk->items || !desk->features || !desk->moves || !desk->move_logits || !desk->scratch ||
        !desk->owners || !desk->tower || !desk->table.rows || !desk->table.slopes) {
        desk_destroy(desk);
        return yomi_fail_memory(error);
    }
    return true;
}

void desk_destroy(Desk *desk) {
    free(desk->items);
    free(desk->features);
    free(desk->moves);
    free(desk->move_logits);
    free(desk->owners);
    free(desk->scratch);
    tower_free(desk->tower);
    free(desk->table.rows);
    free(desk->table.slopes);
    *desk = (Desk){0};
}

bool desk_run(Network *network, Pass pass, uint32_t count) {
    pass.model = network->model;
    pass.kernels = network->accumulators.kernels;
    pass.items = network->desk.items;
    pass.count = count;
    pass.scratch = network->desk.scratch;
    pass.tower = network->desk.tower;
    pass.table = network->desk.table;
    const int32_t threads = dense_enter();
    const bool sound = model_shape(pass.model)->run(&pass);
    dense_leave(threads);
    return sound;
}

Item desk_read(Network *network, const YomiState *state, const YomiMove *moves, uint32_t count,
               uint16_t *features, MoveCode *codes) {
    const Model *model = network->model;
    const Inputs *inputs = &model->inputs;
    const uint32_t player = inputs->rules.game->player(inputs->rules.game, state);
    const Symmetry view = model_swaps(model, player) ? inputs->swap : (Symmetry){0};
    Reader *reader = &network->accumulators.readers[player];
    reader_read(reader, inputs, state);
    for (uint32_t i = 0; i < count; i++) {
        codes[i] = map_move_code(inputs_move_code(inputs, state, moves[i]), view.codes);
    }
    return (Item){.features = features,
                  .feature_count = reader_list(reader, inputs, view.features, features),
                  .moves = codes,
                  .move_count = count,
                  .head = model_head(model, state, player),
                  .worth = NAN};
}
