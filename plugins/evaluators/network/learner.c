/* The network as a trainer sees it, through ext/draft/learner.h. */
#include "network.h"

struct YomiExample {
    float worth;
    uint16_t head;
    uint16_t feature_count;
    uint16_t move_count;
    uint16_t cells;                  /* that have an owner: all or none */
    uint8_t shares[YOMI_MAX_SHARES]; /* the first moves' odds, of any total */
    MoveCode moves[]; /* the best one first; the features follow them, and then the owners */
};

static uint32_t example_size(uint32_t features, uint32_t moves, uint32_t cells) {
    const size_t size =
        sizeof(YomiExample) + moves * sizeof(MoveCode) + features * sizeof(uint16_t) + cells;
    return (uint32_t)(size + 3) / 4 * 4;
}

/* A game's lessons come one after another, so the sight judges each game once. */
static void encode_owners(Network *network, const YomiLesson *lesson, int8_t *owners) {
    const YomiGame *game = network->model->inputs.rules.game;
    const uint32_t cells = judged_cells(&network->model->inputs);
    const uint64_t hash = game->hash(game, lesson->last) | 1;
    if (network->judged != hash) {
        network->judged = hash;
        memset(network->owners, 0, cells * sizeof(float));
        network->sight->judge(network->seer, lesson->last, network->owners);
    }
    const float scale = game->player(game, lesson->state) == 0 ? INT8_MAX : -INT8_MAX;
    for (uint32_t cell = 0; cell < cells; cell++) {
        const float owner = network->owners[cell];
        owners[cell] = (int8_t)(scale * (owner < 1 ? (owner > -1 ? owner : -1) : 1));
    }
}

/* Brings the moves to learn to the front, and writes their odds. False if one is not legal. */
static bool encode_shares(const YomiLesson *lesson, YomiMove *moves, uint32_t count,
                          uint8_t odds[YOMI_MAX_SHARES]) {
    const YomiShares alone = {1, {lesson->best}, {1}};
    const YomiShares *shares = lesson->shares ? lesson->shares : &alone;
    for (uint32_t rank = 0; rank < shares->count; rank++) {
        uint32_t at = rank;
        while (at < count && moves[at] != shares->moves[rank]) {
            at++;
        }
        if (at >= count) {
            return false;
        }
        moves[at] = moves[rank];
        moves[rank] = shares->moves[rank];
        odds[rank] = (uint8_t)lroundf(UINT8_MAX * fminf(shares->shares[rank], 1));
    }
    return odds[0] > 0;
}

static uint32_t encode(YomiEvaluator *evaluator, const YomiLesson *lesson, YomiExample *example) {
    Network *network = (Network *)evaluator;
    const YomiGame *game = network->model->inputs.rules.game;
    YomiMove *moves = network->legal;
    uint32_t count =
        lesson->best == YOMI_NO_MOVE ? 0 : game->legal_moves(game, lesson->state, moves);
    uint8_t odds[YOMI_MAX_SHARES] = {0};
    count =
        count > 1 && count <= UINT16_MAX && encode_shares(lesson, moves, count, odds) ? count : 0;
    uint16_t *features = (uint16_t *)(example->moves + count);
    const Item item = desk_read(network, lesson->state, moves, count, features, example->moves);
    const uint32_t cells = lesson->last ? judged_cells(&network->model->inputs) : 0;
    const uint32_t size = example_size(item.feature_count, count, cells);
    int8_t *owners = (int8_t *)(features + item.feature_count);
    memset(owners, 0, (size_t)((int8_t *)example + size - owners));
    if (cells > 0) {
        encode_owners(network, lesson, owners);
    }
    *example = (YomiExample){lesson->worth, (uint16_t)item.head, (uint16_t)item.feature_count,
                             (uint16_t)count, (uint16_t)cells};
    memcpy(example->shares, odds, sizeof odds);
    return size;
}

/* Puts an example's image under a symmetry on the desk. */
static void lay_out(Network *network, uint32_t place, const YomiExample *example,
                    const Symmetry *symmetry) {
    const Desk *desk = &network->desk;
    const Inputs *inputs = &network->model->inputs;
    const size_t first_move = (size_t)place * inputs->rules.game->max_moves;
    Item *item = &desk->items[place];
    *item = (Item){.features = (const uint16_t *)(example->moves + example->move_count),
                   .feature_count = example->feature_count,
                   .moves = example->moves,
                   .move_count = example->move_count,
                   .shares = example->shares,
                   .head = example->head,
                   .worth = example->worth,
                   .move_logits = desk->move_logits + first_move};
    item->owners = example->cells ? (const int8_t *)(item->features + item->feature_count) : NULL;
    if (!symmetry->features) {
        return;
    }
    int8_t *owners = desk->owners + (size_t)place * example->cells;
    for (uint32_t cell = 0; cell < example->cells; cell++) {
        owners[symmetry->codes[cell]] = item->owners[cell]; /* the first codes are the cells */
    }
    item->owners = example->cells ? owners : NULL;
    uint16_t *features = desk->features + (size_t)place * inputs->features;
    uint32_t count = 0;
    for (uint32_t i = 0; i < item->feature_count; i++) {
        features[count] = symmetry->features[item->features[i]];
        count += features[count] != NO_CODE;
    }
    MoveCode *moves = desk->moves + first_move;
    for (uint32_t i = 0; i < item->move_count; i++) {
        moves[i] = map_move_code(example->moves[i], symmetry->codes);
    }
    item->features = features;
    item->feature_count = count;
    item->moves = moves;
    item->move_count = item->move_count > 0 && moves[0].parts[0] != NO_CODE ? item->move_count : 0;
}

/* Runs the desk's items. The table's slopes go to `out`, which moves on past them, or without its
 * arrays into the gradient. */
static bool run_items(Network *network, Pass pass, uint32_t count, YomiRowSlopes *out) {
    const Model *model = network->model;
    const YomiRowSlopes found = network->desk.table;
    const size_t rows = (size_t)count * model->patterns.count;
    if (!desk_run(network, pass, count)) {
        return false;
    }
    if (out->rows) {
        memcpy(out->rows, found.rows, rows * sizeof *found.rows);
        memcpy(out->slopes, found.slopes, (size_t)count * HEAD_UNITS * sizeof *found.slopes);
        *out = (YomiRowSlopes){out->rows + rows, out->slopes + (size_t)count * HEAD_UNITS};
        return true;
    }
    for (size_t i = 0; pass.gradient && i < rows; i++) {
        network->accumulators.kernels->add(
            pass.gradient + model->table + (size_t)found.rows[i] * HEAD_UNITS,
            found.slopes + i / model->patterns.count * HEAD_UNITS, 1, HEAD_UNITS);
    }
    return true;
}

/* Examples go through the network head by head, and those with moves together, so that the dense
 * layers get whole matrices. */
static bool study_rows(YomiEvaluator *evaluator, const YomiStudy *batch, YomiRowSlopes table,
                       YomiError *error) {
    Network *network = (Network *)evaluator;
    const Symmetries *symmetries = &network->model->symmetries;
    if (!network->desk.items && !desk_init(&network->desk, network->model, false, error)) {
        return false;
    }
    const Pass pass = {.weights = batch->weights,
                       .serial = UINT64_MAX - network->studies++, /* far from the slots' serials */
                       .gradient = batch->gradient,
                       .losses = batch->losses,
                       .policy_share = batch->policy_share};
    for (uint32_t i = 0; i < batch->count; i++) {
        __builtin_prefetch(batch->examples[i]);
        __builtin_prefetch((const char *)batch->examples[i] + 64);
    }
    uint32_t count = 0;
    for (uint32_t group = 0; group < 2 * network->model->head_count; group++) {
        for (uint32_t i = 0; i < batch->count; i++) {
            const YomiExample *example = batch->examples[i];
            if (2U * example->head + (example->move_count > 0) != group) {
                continue;
            }
            const uint32_t turn =
                batch->random ? yomi_random_below(batch->random, symmetries->count) : 0;
            lay_out(network, count++, example, &symmetries->maps[turn]);
            if (count == network->desk.most_items) {
                if (!run_items(network, pass, count, &table)) {
                    return yomi_fail_memory(error);
                }
                count = 0;
            }
        }
    }
    return count == 0 || run_items(network, pass, count, &table) || yomi_fail_memory(error);
}

static bool study(YomiEvaluator *evaluator, const YomiStudy *batch, YomiError *error) {
    return study_rows(evaluator, batch, (YomiRowSlopes){0}, error);
}

static void first_weights(YomiEvaluator *evaluator, uint64_t seed, float *weights) {
    const Model *model = ((Network *)evaluator)->model;
    if (model->is_learned) {
        const Weights *own = &model->slots[YOMI_WEIGHT_SLOTS];
        memcpy(weights, own->floats, model->table * sizeof(float));
        if (own->quantised) {
            table_widen(model, quantised_table(own->quantised), weights);
        }
    } else {
        model_randomise(model, seed, weights);
    }
}

static bool store(YomiEvaluator *evaluator, uint32_t slot, const float *weights, YomiError *error) {
    return model_store(((Network *)evaluator)->model, slot, weights, error);
}

static void use(YomiEvaluator *evaluator, uint32_t slot) {
    Model *model = ((Network *)evaluator)->model;
    model->current = &model->slots[slot == YOMI_OWN_WEIGHTS ? YOMI_WEIGHT_SLOTS : slot];
}

static bool save(YomiEvaluator *evaluator, const float *weights, const char *path,
                 YomiError *error) {
    const Network *network = (Network *)evaluator;
    return model_write(network->model, network->game_name, network->game_options, weights, path,
                       error);
}

static uint64_t fingerprint_of(const Model *model) {
    const Patterns *patterns = &model->patterns;
    const Inputs *inputs = &model->inputs;
    const uint64_t choices =
        model->predicts_winner + 2U * inputs->separates_sides + 4U * has_discovered_swap(inputs);
    const uint64_t plain =
        yomi_hash_bytes(model->fingerprint + choices, &model->design, sizeof model->design);
    return patterns->count == 0
               ? plain
               : yomi_hash_bytes(plain, patterns->windows, patterns->count * sizeof(Window));
}

YomiLearner learner_make(const Model *model) {
    return (YomiLearner){
        .base = {sizeof(YomiLearner)},
        .weight_count = model->weight_count,
        .max_example_size =
            example_size(model->inputs.features, model->inputs.rules.game->max_moves,
                         judged_cells(&model->inputs)),
        .fingerprint = fingerprint_of(model),
        .summary = model->summary,
        .encode = encode,
        .study = study,
        .first_weights = first_weights,
        .store = store,
        .use = use,
        .save = save,
        .table_rows = table_weights(model) / HEAD_UNITS,
        .lookups = model->patterns.count,
        .study_rows = study_rows,
        .matrices = model->matrices,
        .matrix_count = model->design.shape == SHAPE_SPARSE ? 0 : 2 * model->design.blocks,
        .predicts_winner = model->predicts_winner,
    };
}
