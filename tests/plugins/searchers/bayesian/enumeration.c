/* Propagation, U_all and QSS against the enumeration of every outcome of small random trees. */
#include "bayesian.h"
#include "support.h"

enum { MAX_LEAVES = 7, MAX_PINS = 4, TREES = 300 };

/* A tree, and one outcome: a pin for each of its leaves. */
typedef struct World {
    Tree tree;
    YomiRandom random;
    bool whole_values; /* which often tie */
    Node *leaves[MAX_LEAVES];
    uint32_t count;
    uint32_t outcome[MAX_LEAVES];
} World;

static double random_value(World *world) {
    const double value = 4 * yomi_random_unit(&world->random) - 2;
    return world->whole_values ? round(value) : value;
}

/* Shares out `leaves` below a node. Turns do not always alternate, and some leaves are proven. */
static void grow(World *world, Node *node, uint32_t leaves) {
    YomiRandom *random = &world->random;
    if (leaves == 1 && node->parent && yomi_random_below(random, 4) > 0) {
        const uint32_t simulations = yomi_random_below(random, MAX_PINS + 1);
        for (uint32_t i = 0; i < simulations; i++) {
            tree_observe(&world->tree, node, random_value(world));
        }
        if (simulations == 0) {
            tree_prove(&world->tree, node, random_value(world), 0);
        }
        node->move = world->count;
        world->leaves[world->count++] = node;
        return;
    }
    while (leaves > 0) {
        const uint32_t share = 1 + yomi_random_below(random, (leaves + 1) / 2);
        grow(world, tree_add_child(&world->tree, node, 0, yomi_random_below(random, 5) > 0), share);
        leaves -= share;
    }
    cr_assert(tree_update(&world->tree, node));
}

static World make_world(uint64_t seed, uint32_t pins) {
    World world = {.tree.shape = {.delta = 1, .tail = 0.2, .max_score = 100, .pins = pins},
                   .random = yomi_random(seed),
                   .whole_values = seed % 2};
    cr_assert(tree_restart(&world.tree));
    grow(&world, world.tree.root, 2 + yomi_random_below(&world.random, MAX_LEAVES - 1));
    return world;
}

/* Plain minimax of the outcome, for the side that moved to the node. */
static double minimax(const World *world, const Node *node) {
    double value = node->children ? -INFINITY : node->own.at[world->outcome[node->move]].value;
    for (const Node *child = node->children; child; child = child->sibling) {
        value = fmax(value, minimax(world, child));
    }
    return node->turns ? -value : value;
}

static double probability(const World *world) {
    double product = 1;
    for (uint32_t i = 0; i < world->count; i++) {
        product *= world->leaves[i]->own.at[world->outcome[i]].probability;
    }
    return product;
}

/* False after the last, and then it is back at the first. */
static bool next_outcome(World *world) {
    for (uint32_t i = 0; i < world->count; i++) {
        if (++world->outcome[i] < world->leaves[i]->own.count) {
            return true;
        }
        world->outcome[i] = 0;
    }
    return false;
}

Test(bayesian, the_roots_distribution_is_that_of_minimax) {
    for (uint64_t seed = 0; seed < TREES; seed++) {
        World world = make_world(seed, 0);
        const Pins root = world.tree.root->own;
        Pin room[MAX_LEAVES * MAX_PINS];
        Pins expected = {room, 0};
        do {
            pins_add(&expected, minimax(&world, world.tree.root), probability(&world));
        } while (next_outcome(&world));
        cr_assert_eq(world.tree.leaves, world.count);
        cr_assert_eq(root.count, expected.count, "tree %zu", seed);
        for (uint32_t i = 0; i < root.count; i++) {
            cr_assert_eq(root.at[i].value, room[i].value);
            cr_assert_float_eq(root.at[i].probability, room[i].probability, 1e-12);
        }
        tree_destroy(&world.tree);
    }
}

/* Q by its definition, and each leaf's sum over j of p_j |Q_L(j) - Q|. */
static double enumerate_qss(World *world, double qss[MAX_LEAVES]) {
    const Node *root = world->tree.root;
    double q = 0;
    double joint[MAX_LEAVES][MAX_PINS] = {{0}}; /* p_j Q_L(j) */
    do {
        const double part =
            probability(world) * (minimax(world, root) - minimax(world, root->best));
        q += part;
        for (uint32_t i = 0; i < world->count; i++) {
            joint[i][world->outcome[i]] += part;
        }
    } while (next_outcome(world));
    for (uint32_t i = 0; i < world->count; i++) {
        const Pins pins = world->leaves[i]->own;
        qss[i] = 0;
        for (uint32_t j = 0; j < pins.count; j++) {
            qss[i] += fabs(joint[i][j] - pins.at[j].probability * q);
        }
    }
    return q;
}

static void computed_qss(World *world, double qss[MAX_LEAVES]) {
    memset(qss, 0, MAX_LEAVES * sizeof *qss);
    for (uint32_t i = tree_qss(&world->tree); i-- > 0;) {
        qss[world->tree.ranked[i].leaf->move] = world->tree.ranked[i].priority;
    }
}

Test(bayesian, u_all_and_qss_follow_their_definitions) {
    uint32_t relevant = 0;
    for (uint64_t seed = 0; seed < TREES; seed++) {
        World world = make_world(seed, 0);
        double expected[MAX_LEAVES] = {0};
        double computed[MAX_LEAVES];
        cr_assert_float_eq(tree_u_all(&world.tree), enumerate_qss(&world, expected), 1e-12);
        computed_qss(&world, computed);
        for (uint32_t i = 0; i < world.count; i++) {
            cr_assert_float_eq(computed[i], expected[i], 1e-9, "tree %zu, leaf %u", seed, i);
            relevant += expected[i] > 1e-3 && world.leaves[i]->depth > 1;
        }
        tree_destroy(&world.tree);
    }
    cr_assert_gt(relevant, TREES / 2);
}

Test(bayesian, the_first_move_has_the_highest_expectation) {
    for (uint64_t seed = 0; seed < TREES / 3; seed++) {
        World world = make_world(seed, 0);
        const Node *root = world.tree.root;
        for (const Node *child = root->children; child; child = child->sibling) {
            double mean = 0;
            do {
                mean += probability(&world) * minimax(&world, child);
            } while (next_outcome(&world));
            cr_assert_float_eq(child->mean, mean, 1e-12);
            cr_assert_leq(child->mean, root->best->mean);
        }
        tree_destroy(&world.tree);
    }
}

Test(bayesian, merged_pins_stay_near_the_exact_results) {
    double error = 0;
    double total = 0;
    for (uint64_t seed = 0; seed < 2 * TREES; seed += 2) {
        World exact = make_world(seed, 0);
        World merged = make_world(seed, 5);
        double expected[MAX_LEAVES] = {0};
        double computed[MAX_LEAVES];
        computed_qss(&exact, expected);
        computed_qss(&merged, computed);
        for (uint32_t i = 0; i < exact.count; i++) {
            error += fabs(computed[i] - expected[i]);
            total += expected[i];
        }
        cr_assert_leq(merged.tree.root->shown.count, 5);
        cr_assert_float_eq(merged.tree.root->mean, pins_mean(merged.tree.root->own), 1e-12);
        cr_assert_float_eq(merged.tree.root->mean, exact.tree.root->mean, 0.1);
        tree_destroy(&exact.tree);
        tree_destroy(&merged.tree);
    }
    cr_assert(error > 0 && error < 0.05 * total, "%g of %g", error, total);
}

static void assert_pins(Pins pins, const Pin *expected, uint32_t count) {
    cr_assert_eq(pins.count, count);
    for (uint32_t i = 0; i < count; i++) {
        cr_assert_eq(pins.at[i].value, expected[i].value);
        cr_assert_float_eq(pins.at[i].probability, expected[i].probability, 1e-12);
    }
}

Test(bayesian, leaves_follow_figure_1) {
    Tree tree = {.shape = {.delta = 100, .tail = 0.1, .max_score = 1000}};
    cr_assert(tree_restart(&tree) && tree_observe(&tree, tree.root, 30));
    assert_pins(tree.root->own, (Pin[]){{-70, 0.1}, {30, 0.8}, {130, 0.1}}, 3);
    tree_observe(&tree, tree.root, -5);
    assert_pins(tree.root->own, (Pin[]){{-5, 0.5}, {30, 0.5}}, 2);
    tree_observe(&tree, tree.root, 30);
    tree_observe(&tree, tree.root, 44);
    assert_pins(tree.root->own, (Pin[]){{-5, 0.25}, {30, 0.5}, {44, 0.25}}, 3);
    tree_prove(&tree, tree.root, 1000, 3);
    assert_pins(tree.root->own, (Pin[]){{1000, 1}}, 1);

    cr_assert(tree_restart(&tree) && tree_observe(&tree, tree.root, 5000));
    assert_pins(tree.root->own, (Pin[]){{900, 0.1}, {1000, 0.9}}, 2);
    tree_destroy(&tree);
}

/* Of 40 leaves, in scrambled order, the `deep` with the highest QSS have reached playdepth. */
static uint32_t choose(uint32_t deep, uint32_t threads, YomiMove ranks[8]) {
    Node leaves[40];
    Ranked ranked[40];
    Node *chosen[8];
    for (uint32_t i = 0; i < 40; i++) {
        const uint32_t rank = i * 17 % 40;
        leaves[i] = (Node){.move = rank, .depth = rank < deep ? 4 : 3};
        ranked[i] = (Ranked){&leaves[i], 100.0 - rank};
    }
    Bayesian self = {
        .tree = {.leaves = 40, .ranked = ranked}, .threads = threads, .chosen = chosen};
    Search search = {.self = &self,
                     .tree = &self.tree,
                     .settings = {.simdepth = 8, .playdepth = 12},
                     .ranked_count = 40};
    const uint32_t count = choose_by_qss(&search);
    for (uint32_t i = 0; i < count; i++) {
        ranks[i] = chosen[i]->move;
    }
    return count;
}

Test(bayesian, takes_the_first_shallow_leaf_of_the_top_tenth) {
    YomiMove ranks[8];
    cr_assert(choose(0, 1, ranks) == 1 && ranks[0] == 0);
    cr_assert(choose(3, 1, ranks) == 1 && ranks[0] == 3);
    cr_assert_eq(choose(4, 1, ranks), 0);
    cr_assert(choose(2, 8, ranks) == 2 && ranks[0] == 2 && ranks[1] == 3);
}
