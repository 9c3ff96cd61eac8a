/* Expansion: turns a leaf into a node that lists its moves, the most promising first. */
#include "mcts.h"

/* Selection breaks ties by position in the list, so shuffling keeps the game's move order from
 * biasing it. */
static void shuffle(YomiMove *moves, uint32_t count, YomiRandom *random) {
    for (uint32_t left = count; left > 1; left--) {
        const uint32_t pick = yomi_random_below(random, left);
        const YomiMove move = moves[pick];
        moves[pick] = moves[left - 1];
        moves[left - 1] = move;
    }
}

/* One pass of a radix sort: orders the keys by one of their bytes, highest first, stably. */
static void sort_by_byte(const uint64_t *keys, uint32_t count, uint32_t shift, uint64_t *sorted) {
    uint32_t ends[256] = {0};
    for (uint32_t i = 0; i < count; i++) {
        ends[keys[i] >> shift & 255]++;
    }
    for (uint32_t byte = 255; byte > 0; byte--) {
        ends[byte - 1] += ends[byte];
    }
    for (uint32_t i = count; i-- > 0;) {
        sorted[--ends[keys[i] >> shift & 255]] = keys[i];
    }
}

/* Positive floats sort like their bits, and the top 16 are precise to half a percent. */
static uint64_t sort_key(float probability, uint32_t index) {
    const uint64_t rank = probability > 0 ? (float_bits(probability) >> 15) | 1 : 0;
    return rank << 32 | index;
}

/* Writes the moves' probabilities. A network gives the node's value in the same call. */
static void ask_policy(Worker *worker, const YomiState *state, Node *node) {
    if (!worker->mcts->mixes_values) {
        worker->priors->priors(worker->policy, state, worker->moves, node->count,
                               worker->probabilities);
        return;
    }
    YomiQuery query = {state, worker->moves, node->count, 0, worker->probabilities};
    worker->network->evaluate(worker->policy, &query, 1);
    const float rate = yomi_win_probability(worker->mcts->game, query.value);
    node->rate = (uint16_t)((rate > 0 ? rate : 0) / RATE_UNIT);
}

static void list_by_prior(Worker *worker, const YomiState *state, Node *node) {
    const uint32_t count = node->count;
    const float *probabilities = worker->probabilities;
    ask_policy(worker, state, node);

    /* Widening must never hide the pass: it may be the only move that does no harm. */
    uint64_t *order = worker->order;
    for (uint32_t i = 0; i < count; i++) {
        order[i] = sort_key(worker->moves[i] == worker->mcts->pass ? 2 : probabilities[i], i);
    }
    sort_by_byte(order, count, 32, order + count);
    sort_by_byte(order + count, count, 40, order);

    Edge *edges = node_edges(node);
    uint32_t worthwhile = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t index = (uint32_t)order[i];
        edges[i].move = worker->moves[index];
        edges[i].code = worker->codes[index];
        edges[i].sqrt_prior = probabilities[index] > 0 ? sqrtf(probabilities[index]) : 0;
        worthwhile += order[i] >> 32 != 0;
    }
    node->worthwhile = worthwhile > 0 ? worthwhile : count;
}

static void list_as_they_are(const Worker *worker, Node *node) {
    Edge *edges = node_edges(node);
    for (uint32_t i = 0; i < node->count; i++) {
        edges[i].move = worker->moves[i];
        edges[i].code = worker->codes[i];
    }
    node->worthwhile = node->count;
}

static void list_outcomes(const Worker *worker, const YomiState *state, Node *node) {
    const YomiRules *rules = &worker->payoffs.rules;
    Edge *edges = node_edges(node);
    list_as_they_are(worker, node);
    for (uint32_t i = 0; i < node->count; i++) {
        edges[i].probability = (float)rules->chance->probability(rules->game, state, edges[i].move);
    }
}

/* A few imaginary games keep the first simulations from deciding a move's fate. They are draws,
 * unless a network knows better. */
static void start_amaf(Node *node, float draws) {
    Amaf *amaf = node_amaf(node);
    for (uint32_t i = 0; i < node->count; i++) {
        STORE(amaf[i].visits, draws);
        STORE(amaf[i].wins, draws * RATE_UNIT * node->rate);
    }
}

static void fill(Worker *worker, const YomiState *state, Node *node) {
    const Mcts *mcts = worker->mcts;
    node->player = (uint8_t)mcts->game->player(mcts->game, state);
    node->rate = (uint16_t)(0.5F / RATE_UNIT);
    node->chance = yomi_is_chance(&worker->payoffs.rules, state);
    shuffle(worker->moves, node->count, &worker->random);
    if (mcts->settings.rave != RAVE_OFF) {
        mcts->codes->encode(mcts->game, state, worker->moves, node->count, worker->codes);
    }
    if (node->chance) {
        list_outcomes(worker, state, node);
    } else if (worker->priors) {
        list_by_prior(worker, state, node);
    } else {
        list_as_they_are(worker, node);
    }
    if (mcts->settings.rave == RAVE_FADING) {
        start_amaf(node, mcts->settings.rave_draws);
    }
}

Node *expand(Worker *worker, const YomiState *state, _Atomic Link *link) {
    const YomiGame *game = worker->mcts->game;
    Tree *tree = &worker->mcts->tree;
    Link vacant = LINK_NONE;
    if (LOAD(tree->full) || !atomic_compare_exchange_strong(link, &vacant, LINK_BUSY)) {
        return NULL;
    }
    const Link place = tree_allocate(tree, game->legal_moves(game, state, worker->moves));
    Node *node = tree_node(tree, place);
    if (node) {
        fill(worker, state, node);
    }
    atomic_store_explicit(link, place, memory_order_release);
    return node;
}

Node *restrict_root(Tree *tree, Node *root, const YomiRequest *request) {
    const Edge *edges = node_edges(root);
    uint32_t count = 0;
    for (uint32_t i = 0; i < root->count; i++) {
        count += !yomi_request_excludes(request, edges[i].move);
    }
    if (count == 0 || count == root->count) {
        return root;
    }
    const Link place = tree_allocate(tree, count);
    Node *node = tree_node(tree, place);
    if (!node) {
        return NULL;
    }
    node->player = root->player;
    node->rate = root->rate;
    for (uint32_t i = 0, kept = 0; i < root->count; i++) {
        if (yomi_request_excludes(request, edges[i].move)) {
            continue;
        }
        node_edges(node)[kept] = edges[i];
        if (tree->has_amaf) {
            node_amaf(node)[kept] = node_amaf(root)[i];
        }
        node->worthwhile += i < root->worthwhile;
        kept++;
    }
    node->worthwhile = node->worthwhile > 0 ? node->worthwhile : count;
    STORE(tree->root, place);
    return node;
}
