/* One simulation: down the tree, a reward for each seat at the leaf, and back up. Rewards run from
 * 0 to 1: from a loss to a win, or from the lowest score to the highest (see util/payoffs.h). */
#include "mcts.h"

/* Sets both rewards of two players who play to win, from one player's. */
static void reward_duel(Worker *worker, uint32_t player, float reward) {
    const float first = player == 0 ? reward : 1 - reward;
    worker->rewards[0] = first > 0 ? (first < 1 ? first : 1) : 0;
    worker->rewards[1] = 1 - worker->rewards[0];
}

static void reward_seats(Worker *worker, const double payoffs[YOMI_MAX_SEATS]) {
    for (uint32_t seat = 0; seat < worker->mcts->game->players; seat++) {
        worker->rewards[seat] = (float)(0.5 + 0.5 * payoffs[seat]);
    }
}

/* The reward is for winning. `margin` gives a share of it for the size of the win, which keeps play
 * natural in decided games. */
static float reward_of_score(const Mcts *mcts, YomiValue score) {
    const float margin = mcts->settings.margin;
    const float lead = score / (fabsf(score) + 4 * mcts->game->win_scale); /* from -1 to 1 */
    return (1 - margin) * proof_reward(proof_of_score(score)) + margin * (1 + lead) / 2;
}

static void evaluate_leaf(Worker *worker) {
    const YomiGame *game = worker->mcts->game;
    const YomiSimulation *simulation = worker->payoffs.simulation;
    if (worker->payoffs.for_score) {
        double payoffs[YOMI_MAX_SEATS] = {0};
        yomi_payoffs_sample(&worker->payoffs, worker->state, &worker->random, payoffs);
        reward_seats(worker, payoffs);
        return;
    }
    const uint32_t player = game->player(game, worker->state);
    if (!simulation) {
        const YomiValue value = worker->evaluator->evaluate(worker->evaluator, worker->state);
        reward_duel(worker, player, yomi_win_probability(game, value));
        return;
    }
    YomiTrace *trace = worker->trace.codes ? &worker->trace : NULL;
    const YomiValue score =
        simulation->simulate(worker->evaluator, worker->state, &worker->random, trace);
    reward_duel(worker, player, reward_of_score(worker->mcts, score));
}

/* A network values each node once, when it is made. The leaf is that node, or a move below it. */
static void evaluate_with_network(Worker *worker, const Node *node) {
    const float mix = worker->mcts->settings.value_mix;
    worker->rewards[node->player] = 0;
    if (mix < 1) {
        evaluate_leaf(worker);
    }
    reward_duel(worker, node->player,
                mix * RATE_UNIT * (float)node->rate + (1 - mix) * worker->rewards[node->player]);
}

static void score_finished_game(Worker *worker, uint32_t mover, Edge *edge) {
    const Mcts *mcts = worker->mcts;
    const YomiGame *game = mcts->game;
    if (worker->payoffs.for_score) {
        double payoffs[YOMI_MAX_SEATS] = {0};
        yomi_payoffs_final(&worker->payoffs, worker->state, payoffs);
        reward_seats(worker, payoffs);
        return;
    }
    const YomiValue score =
        yomi_value_for(game, worker->state, mover, game->score(game, worker->state));
    if (mcts->settings.solver) {
        STORE(edge->proof, proof_of_score(score));
    }
    reward_duel(worker, mover, reward_of_score(mcts, score));
}

/* Walks from the root to a leaf and sets the rewards. Each move's visit is counted on the way
 * down, so until the reward arrives it looks like a loss and steers other threads elsewhere. */
static void descend(Worker *worker, uint32_t visits) {
    const Mcts *mcts = worker->mcts;
    const YomiGame *game = mcts->game;
    const YomiState *state = mcts->root_state;
    Node *node = tree_follow(&mcts->tree, &mcts->tree.root);
    const Node *last = node;
    while (node) {
        last = node;
        const uint32_t index =
            node->chance ? select_outcome(node, &worker->random) : select_move(mcts, node, visits);
        const uint32_t mover = node->player;
        Edge *edge = &node_edges(node)[index];
        visits = tally_visits(ADD(node->tallies[index], mcts->settings.virtual_loss * TALLY_VISIT));
        worker->path[worker->depth++] = (Step){node, index};
        if (worker->trace.codes) {
            worker->trace.codes[worker->trace.length++] = edge->code;
        }
        const Proof proof = LOAD(edge->proof);
        if (proof != PROOF_NONE) {
            reward_duel(worker, mover, proof_reward(proof));
            return;
        }

        game->play(game, state, edge->move, worker->state);
        state = worker->state;
        node = tree_follow(&mcts->tree, &edge->child);
        if (node) {
            continue;
        }
        if (game->is_over(game, state)) {
            score_finished_game(worker, mover, edge);
            return;
        }
        if (edge->move == mcts->pass && visits == 0 && pass_is_refuted(worker, state)) {
            STORE(edge->proof, PROOF_LOSS);
            reward_duel(worker, mover, 0);
            return;
        }
        if (visits >= mcts->settings.expand_after && worker->depth < mcts->max_depth) {
            node = expand(worker, state, &edge->child);
        }
        if (node && mcts->settings.expand_after == 0) { /* or it would expand the whole line */
            last = node;
            break;
        }
    }
    if (mcts->mixes_values && last && !last->chance) {
        evaluate_with_network(worker, last);
    } else {
        evaluate_leaf(worker);
    }
}

/* Adds the rewards along the path, and takes back all but one of the virtual losses. */
static void back_up(Worker *worker) {
    /* Rounding at random keeps differences that are finer than a tally's unit. */
    const double rounding = yomi_random_unit(&worker->random);
    const uint32_t players = worker->mcts->game->players;
    Tally wins[YOMI_MAX_SEATS];
    wins[0] = (Tally)((double)worker->rewards[0] * TALLY_WIN + rounding);
    wins[1] = TALLY_WIN - wins[0];
    for (uint32_t seat = 1; players > 2 && seat < players; seat++) {
        wins[seat] = (Tally)((double)worker->rewards[seat] * TALLY_WIN + rounding);
    }
    const Tally returned = (worker->mcts->settings.virtual_loss - 1) * TALLY_VISIT;
    for (uint32_t i = 0; i < worker->depth; i++) {
        const Step step = worker->path[i];
        ADD(step.node->tallies[step.index], wins[step.node->player] - returned);
    }
}

void simulate(Worker *worker, uint32_t visits) {
    const Settings *settings = &worker->mcts->settings;
    worker->depth = 0;
    worker->trace.length = 0;
    descend(worker, visits);
    back_up(worker);
    if (settings->rave != RAVE_OFF) {
        rave_update(worker);
    }
    if (settings->solver) {
        prove_path(worker);
    }
}
