/* Reads the tree: the ranking of a node's moves, their lines, the move to play, resignation. */
#include "mcts.h"

/* Fewer simulations than this are too few to give up on. */
enum { RESIGN_EVIDENCE = 100 };

/* The winning rate of a move, for its player. */
float move_rate(Node *node, uint32_t index) {
    const Proof proof = LOAD(node_edges(node)[index].proof);
    const Tally tally = LOAD(node->tallies[index]);
    if (proof != PROOF_NONE || tally_visits(tally) == 0) {
        return proof_reward(proof);
    }
    return tally_wins(tally) / (float)tally_visits(tally);
}

/* A number that is higher for the better move, and different for each. Proven wins come first and
 * proven losses last. Then visits decide, which are steadier than rates; flat Monte Carlo visits
 * all moves alike, so there the rate does. Of two wins, the one proven sooner is the shorter. */
static uint64_t merit(const Mcts *mcts, Node *node, uint32_t index) {
    const Proof proof = LOAD(node_edges(node)[index].proof);
    const uint64_t kind = proof == PROOF_WIN ? 2 : proof == PROOF_LOSS ? 0 : 1;
    const uint64_t visits = tally_visits(LOAD(node->tallies[index]));
    const uint64_t support = proof == PROOF_WIN    ? (1U << 28) - 1 - visits
                             : mcts->settings.flat ? visits > 0
                                                   : visits;
    const uint64_t rate = (uint64_t)(fminf(move_rate(node, index), 1) * 16383);
    return kind << 62 | support << 34 | rate << 20 | (0xfffff - index);
}

/* The best move that ranks below `after`, or the very best for NO_INDEX; NO_INDEX if none. */
uint32_t next_best_move(const Mcts *mcts, Node *node, uint32_t after) {
    const uint64_t ceiling = after == NO_INDEX ? UINT64_MAX : merit(mcts, node, after);
    uint32_t best = NO_INDEX;
    uint64_t highest = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        const uint64_t value = merit(mcts, node, i);
        if (i != after && value > highest && value < ceiling) {
            highest = value;
            best = i;
        }
    }
    return best;
}

static bool was_tried(Node *node, uint32_t index) {
    return tally_visits(LOAD(node->tallies[index])) > 0 ||
           LOAD(node_edges(node)[index].proof) == PROOF_WIN;
}

static void follow_line(const Mcts *mcts, const Edge *edge, YomiResult *result) {
    yomi_result_set_move(result, edge->move);
    Node *node = NULL;
    while (result->pv_length < YOMI_MAX_LINE && (node = tree_follow(&mcts->tree, &edge->child))) {
        const uint32_t index = next_best_move(mcts, node, NO_INDEX);
        if (!was_tried(node, index)) {
            break;
        }
        edge = &node_edges(node)[index];
        result->pv[result->pv_length++] = edge->move;
    }
    result->depth = result->pv_length;
}

static void describe_move(const Mcts *mcts, Node *root, uint32_t index, uint64_t simulations,
                          YomiResult *result) {
    const YomiGame *game = mcts->game;
    const Edge *edge = &node_edges(root)[index];
    follow_line(mcts, edge, result);
    const YomiPayoffs *payoffs = &mcts->workers[0].payoffs;
    const float rate = move_rate(root, index);
    result->value = payoffs->for_score ? yomi_value_of_payoff(payoffs, 2 * rate - 1)
                                       : yomi_value_of_probability(game, rate);
    result->nodes = simulations;
    result->visits = tally_visits(LOAD(root->tallies[index]));
    result->prior = edge->sqrt_prior * edge->sqrt_prior;

    /* The solver proves who wins, which is the whole result only in a game without margins. */
    const Proof proof = LOAD(edge->proof);
    const bool exact = proof == PROOF_DRAW || !(game->flags & YOMI_GAME_MARGINS);
    if (proof != PROOF_NONE && exact && proof == prove_node(root)) {
        result->flags |= YOMI_RESULT_PROVEN;
        result->value = (2 * proof_reward(proof) - 1) * game->max_score;
    }
}

void report_moves(const Mcts *mcts, const YomiRequest *request, uint64_t simulations) {
    if (!request->observer || !request->observer->report) {
        return;
    }
    Node *root = tree_follow(&mcts->tree, &mcts->tree.root);
    uint32_t index = NO_INDEX;
    for (uint32_t rank = 0; rank < mcts->settings.lines; rank++) {
        index = next_best_move(mcts, root, index);
        if (index == NO_INDEX || !was_tried(root, index)) {
            return;
        }
        YomiResult line;
        yomi_result_init(&line);
        describe_move(mcts, root, index, simulations, &line);
        line.rank = rank;
        yomi_report(request, &line);
    }
}

/* Each move takes the place of the one drawn so far with its share of the weights so far. */
static uint32_t draw_move(Mcts *mcts, Node *root, uint32_t best) {
    const Edge *edges = node_edges(root);
    const double most = tally_visits(LOAD(root->tallies[best]));
    if (mcts->settings.temperature == 0 || LOAD(edges[best].proof) != PROOF_NONE || most == 0) {
        return best;
    }
    uint32_t drawn = best;
    double total = 1;
    for (uint32_t i = 0; i < root->count; i++) {
        if (i != best && LOAD(edges[i].proof) != PROOF_LOSS) {
            const double weight =
                pow(tally_visits(LOAD(root->tallies[i])) / most, 1 / mcts->settings.temperature);
            total += weight;
            drawn = yomi_random_unit(&mcts->workers[0].random) * total < weight ? i : drawn;
        }
    }
    return drawn;
}

void choose_move(Mcts *mcts, uint64_t simulations, YomiResult *result) {
    Node *root = tree_follow(&mcts->tree, &mcts->tree.root);
    const uint32_t best = next_best_move(mcts, root, NO_INDEX);
    const uint32_t chosen = pass_sensibly(&mcts->workers[0], root, draw_move(mcts, root, best));
    describe_move(mcts, root, chosen, simulations, result);

    const bool sure =
        simulations >= RESIGN_EVIDENCE || LOAD(node_edges(root)[best].proof) == PROOF_LOSS;
    const bool plays_to_win = !mcts->workers[0].payoffs.for_score;
    if (sure && plays_to_win && move_rate(root, best) < mcts->settings.resign) {
        result->flags |= YOMI_RESULT_RESIGN;
    }
}
