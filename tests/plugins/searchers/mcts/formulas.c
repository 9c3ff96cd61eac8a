/* Selection, AMAF statistics and compaction, each against a plain version of itself. */
#include "mcts.h"
#include "support.h"

enum { MOVES = 12 };

static Node *new_node(Tree *tree, _Atomic Link *link) {
    STORE(*link, tree_allocate(tree, MOVES));
    Node *node = tree_follow(tree, link);
    node->worthwhile = MOVES;
    for (uint32_t i = 0; i < MOVES; i++) {
        node_edges(node)[i].move = node_edges(node)[i].code = i;
    }
    return node;
}

static void start_tree(Tree *tree) {
    YomiError error;
    cr_assert(tree_init(tree, 1, true, &error));
}

/* The formulas as the literature writes them. */
static double plain_urgency(const Settings *s, Node *node, uint32_t index, double parent) {
    double amaf_total = 0;
    for (uint32_t i = 0; i < MOVES; i++) {
        amaf_total += LOAD(node_amaf(node)[i].visits);
    }
    const double n = tally_visits(LOAD(node->tallies[index]));
    const double m = LOAD(node_amaf(node)[index].visits);
    const double mean = tally_wins(LOAD(node->tallies[index])) / n;
    const double amaf = LOAD(node_amaf(node)[index].wins) / m;
    const double bias = s->bias * node_edges(node)[index].sqrt_prior / sqrt(n + 1);
    const double ucb = mean + s->exploration * sqrt(log(parent) / n);
    const double rave = amaf + s->rave_exploration * sqrt(log(amaf_total) / m);
    const double beta = m / (m + n + m * n / s->rave_visits);
    return bias + (s->rave == RAVE_OFF     ? ucb
                   : s->rave == RAVE_FIXED ? s->rave_mix * rave + (1 - s->rave_mix) * ucb
                                           : beta * amaf + (1 - beta) * mean +
                                                 s->exploration * sqrt(log(parent) / (n + 1)));
}

static uint32_t fill_at_random(Node *node, YomiRandom *random) {
    uint32_t total = 0;
    for (uint32_t i = 0; i < MOVES; i++) {
        const uint32_t visits = 1 + yomi_random_below(random, i % 2 ? 300 : 9000);
        const uint32_t amaf_visits = 1 + yomi_random_below(random, 3000);
        STORE(node->tallies[i],
              visits * TALLY_VISIT + yomi_random_below(random, visits * TALLY_WIN));
        STORE(node_amaf(node)[i].visits, (float)amaf_visits);
        STORE(node_amaf(node)[i].wins, (float)yomi_random_below(random, amaf_visits));
        STORE(node_edges(node)[i].proof, yomi_random_below(random, 8) ? PROOF_NONE : PROOF_LOSS);
        node_edges(node)[i].sqrt_prior = (float)yomi_random_unit(random);
        total += visits;
    }
    return total;
}

Test(formulas, selection_takes_the_most_urgent_move_that_is_not_lost) {
    Mcts mcts = {.settings = {.exploration = 0.6F,
                              .rave_mix = 0.3F,
                              .rave_exploration = 0.9F,
                              .rave_visits = 200,
                              .bias = 2}};
    select_prepare(&mcts);
    start_tree(&mcts.tree);
    Node *node = new_node(&mcts.tree, &mcts.tree.root);
    YomiRandom random = yomi_random(1);
    uint32_t wrong = 0;
    for (uint32_t round = 0; round < 3000; round++) {
        mcts.settings.rave = (RaveForm)(round % 3);
        const uint32_t visits = fill_at_random(node, &random);
        const uint32_t chosen = select_move(&mcts, node, visits);
        wrong += LOAD(node_edges(node)[chosen].proof) == PROOF_LOSS;
        for (uint32_t i = 0; i < MOVES; i++) {
            wrong += LOAD(node_edges(node)[i].proof) != PROOF_LOSS &&
                     plain_urgency(&mcts.settings, node, i, visits) >
                         plain_urgency(&mcts.settings, node, chosen, visits) + 1e-5;
        }
    }
    cr_assert_eq(wrong, 0);
    tree_destroy(&mcts.tree);
}

Test(formulas, rave_credits_each_later_move_once_for_its_player) {
    Mcts mcts = {0};
    start_tree(&mcts.tree);
    Node *root = new_node(&mcts.tree, &mcts.tree.root);
    Node *child = new_node(&mcts.tree, &node_edges(root)[3].child);
    child->player = 1;
    float weights[MOVES] = {0};
    Worker worker = {.mcts = &mcts,
                     .path = (Step[]){{root, 3}, {child, 5}},
                     .depth = 2,
                     .trace = {.codes = (uint32_t[]){3, 5, 7, 5}, .length = 4},
                     .amaf_weights = weights};
    worker.rewards[0] = 0.75F;
    worker.rewards[1] = 0.25F;
    rave_update(&worker);
    for (uint32_t i = 0; i < MOVES; i++) {
        const float below = i == 5 || i == 7 ? 1 : 0;
        const float above = i == 3 ? 1 : below;
        cr_assert(LOAD(node_amaf(root)[i].visits) == above &&
                  LOAD(node_amaf(root)[i].wins) == 0.75F * above);
        cr_assert(LOAD(node_amaf(child)[i].visits) == below &&
                  LOAD(node_amaf(child)[i].wins) == 0.25F * below && weights[i] == 0);
    }
    mcts.settings.rave_early = 1;
    worker.rewards[0] = 1;
    worker.rewards[1] = 0;
    rave_update(&worker);
    cr_assert_eq(LOAD(node_amaf(root)[3].visits), 1 + 2);
    cr_assert_eq(LOAD(node_amaf(root)[5].visits), 1 + 1.5F);
    tree_destroy(&mcts.tree);
}

/* Sums up a subtree, leaving out what lies below moves with fewer than `min_visits`. */
static uint64_t digest(const Tree *tree, Node *node, uint32_t min_visits, uint32_t *words) {
    uint64_t sum = node->rate;
    *words += node->words;
    for (uint32_t i = 0; i < MOVES; i++) {
        const Tally tally = LOAD(node->tallies[i]);
        Node *child = tree_follow(tree, &node_edges(node)[i].child);
        const bool kept = child && tally_visits(tally) >= min_visits;
        sum = yomi_mix(sum + tally) + (kept ? digest(tree, child, min_visits, words) : 0);
    }
    return sum;
}

static void grow_at_random(Tree *tree, YomiRandom *random) {
    for (uint32_t number = 0; LOAD(tree->used) < tree->capacity - 100; number++) {
        _Atomic Link *link = &tree->root;
        for (Node *node = NULL; (node = tree_follow(tree, link));) {
            const uint32_t index = yomi_random_below(random, 3);
            ADD(node->tallies[index], TALLY_VISIT + number % TALLY_WIN);
            link = &node_edges(node)[index].child;
        }
        new_node(tree, link)->rate = (uint16_t)number;
    }
}

Test(formulas, compaction_keeps_exactly_the_wanted_nodes) {
    Tree tree = {0};
    YomiRandom random = yomi_random(2);
    start_tree(&tree);
    for (uint32_t round = 0; round < 10; round++) {
        const bool prunes = round % 2;
        uint32_t words = 0;
        uint32_t unused = 0;
        grow_at_random(&tree, &random);
        Node *root = tree_follow(&tree, &tree.root);
        Node *wanted = prunes ? root : tree_follow(&tree, &node_edges(root)[1].child);
        const uint64_t expected = digest(&tree, wanted, prunes ? 8 : 0, &words);
        if (prunes) {
            tree_prune(&tree);
        } else {
            tree_advance(&tree, (YomiMove[]){1}, 1);
        }
        cr_assert_eq(digest(&tree, tree_follow(&tree, &tree.root), 0, &unused), expected);
        cr_assert_eq(LOAD(tree.used), LINK_FIRST + words);
    }
    tree_destroy(&tree);
}
