/* One simulation: down the tree, a value at the leaf, and back up. Rewards run from 0, a loss, to
 * 1, a win; they travel as player 0's, because turns need not alternate. */
#include "mcts.h"

static float reward_for(uint32_t player, float reward) {
    return player == 0 ? reward : 1 - reward;
}

/* Winning is what counts. A small share for the margin keeps play natural in decided games. */
static float reward_of_score(const Mcts *mcts, YomiValue score) {
    const float margin = mcts->settings.margin;
    const float lead = score / (fabsf(score) + 4 * mcts->game->win_scale); /* from -1 to 1 */
    return (1 - margin) * proof_reward(proof_of_score(score)) + margin * (1 + lead) / 2;
}

static float evaluate_leaf(Worker *worker) {
    const YomiGame *game = worker->mcts->game;
    const uint32_t player = game->player(game, worker->state);
    if (!worker->simulation) {
        const YomiValue value = worker->evaluator->evaluate(worker->evaluator, worker->state);
        return reward_for(player, yomi_win_probability(game, value));
    }
    YomiTrace *trace = worker->trace.codes ? &worker->trace : NULL;
    const YomiValue score =
        worker->simulation->simulate(worker->evaluator, worker->state, &worker->random, trace);
    return reward_for(player, reward_of_score(worker->mcts, score));
}

static float score_finished_game(Worker *worker, uint32_t mover, Edge *edge) {
    const Mcts *mcts = worker->mcts;
    const YomiGame *game = mcts->game;
    const YomiValue score =
        yomi_value_for(game, worker->state, mover, game->score(game, worker->state));
    if (mcts->settings.solver) {
        STORE(edge->proof, proof_of_score(score));
    }
    return reward_for(mover, reward_of_score(mcts, score));
}

/* Walks from the root to a leaf and returns its reward. Each move's visit is counted on the way
 * down, so until the reward arrives it looks like a loss and steers other threads elsewhere. */
static float descend(Worker *worker, uint32_t visits) {
    const Mcts *mcts = worker->mcts;
    const YomiGame *game = mcts->game;
    const YomiState *state = mcts->root_state;
    Node *node = tree_follow(&mcts->tree, &mcts->tree.root);
    while (node) {
        const uint32_t index = select_move(mcts, node, visits);
        const uint32_t mover = node->player;
        Edge *edge = &node_edges(node)[index];
        visits = tally_visits(ADD(node->tallies[index], mcts->settings.virtual_loss * TALLY_VISIT));
        worker->path[worker->depth++] = (Step){node, index};
        if (worker->trace.codes) {
            worker->trace.codes[worker->trace.length++] = edge->code;
        }
        const Proof proof = LOAD(edge->proof);
        if (proof != PROOF_NONE) {
            return reward_for(mover, proof_reward(proof));
        }

        game->play(game, state, edge->move, worker->state);
        state = worker->state;
        node = tree_follow(&mcts->tree, &edge->child);
        if (node) {
            continue;
        }
        if (game->is_over(game, state)) {
            return score_finished_game(worker, mover, edge);
        }
        if (edge->move == mcts->pass && visits == 0 && pass_is_refuted(worker, state)) {
            STORE(edge->proof, PROOF_LOSS);
            return reward_for(mover, 0);
        }
        if (visits >= mcts->settings.expand_after && worker->depth < mcts->max_depth) {
            node = expand(worker, state, &edge->child);
        }
    }
    return evaluate_leaf(worker);
}

/* Adds the reward along the path, and takes back all but one of the virtual losses. */
static void back_up(Worker *worker, float reward) {
    /* Rounding at random keeps differences that are finer than a tally's unit. */
    const Tally wins = (Tally)((double)reward * TALLY_WIN + yomi_random_unit(&worker->random));
    const Tally returned = (worker->mcts->settings.virtual_loss - 1) * TALLY_VISIT;
    for (uint32_t i = 0; i < worker->depth; i++) {
        const Step step = worker->path[i];
        const Tally won = step.node->player == 0 ? wins : TALLY_WIN - wins;
        ADD(step.node->tallies[step.index], won - returned);
    }
}

void simulate(Worker *worker, uint32_t visits) {
    const Settings *settings = &worker->mcts->settings;
    worker->depth = 0;
    worker->trace.length = 0;
    const float reward = fminf(fmaxf(descend(worker, visits), 0), 1);
    back_up(worker, reward);
    if (settings->rave != RAVE_OFF) {
        rave_update(worker, reward);
    }
    if (settings->solver) {
        prove_path(worker);
    }
}
