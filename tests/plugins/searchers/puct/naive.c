/* PUCT against a naive one, written from the paper alone: no remembered choices, cache, batches or
 * strides, and the C library's exp. */
#include "setting.h"

#include <yomi/ext/priors.h>

typedef struct Rules {
    double c;
    bool alphazero;
    bool unvisited_value;
    bool policy;
    uint32_t expand_after;
} Rules;

typedef struct Naive Naive;
struct Naive {
    YomiMove move;
    double prior, value, total; /* for the player who made the move */
    uint32_t visits;
    uint32_t count;
    Naive *children;
};

static void expand(const Setting *at, Rules rules, Naive *node, const YomiState *state) {
    const YomiGame *game = at->game;
    YomiMove moves[MOST_MOVES];
    float policy[MOST_MOVES];
    YomiState *child = yomi_states_new(game, 1);
    node->count = game->legal_moves(game, state, moves);
    node->children = calloc(node->count, sizeof(Naive));
    if (rules.policy) {
        YOMI_EXTENSION(YomiPriors, at->evaluator, YOMI_PRIORS)
            ->priors(at->evaluator, state, moves, node->count, policy);
    }
    double sum = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        game->play(game, state, moves[i], child);
        const double value = yomi_value_for(game, child, game->player(game, state),
                                            yomi_static_value(game, at->evaluator, child));
        node->children[i] = (Naive){moves[i], exp(0.0512 * value), value};
        sum += node->children[i].prior;
    }
    for (uint32_t i = 0; i < node->count; i++) {
        node->children[i].prior = rules.policy ? policy[i] : node->children[i].prior / sum;
    }
    free(child);
}

/* Returns the result for player 0. `state` is scratch. */
static double simulate(const Setting *at, Rules rules, Naive *node, YomiState *state) {
    const YomiGame *game = at->game;
    if (!node->children) {
        expand(at, rules, node, state);
    }
    double visits = 1;
    for (uint32_t i = 0; i < node->count; i++) {
        visits += node->children[i].visits;
    }
    Naive *best = node->children;
    double highest = -INFINITY;
    for (Naive *child = node->children; child < node->children + node->count; child++) {
        const double first = rules.unvisited_value ? child->value : 0;
        const double q = child->visits > 0 ? child->total / child->visits : first;
        const double c = rules.alphazero ? rules.c * sqrt(visits) : rules.c;
        const double score = q + c * child->prior / (1 + child->visits);
        if (score > highest) {
            highest = score;
            best = child;
        }
    }
    const double sign = game->player(game, state) == 0 ? 1 : -1;
    game->play(game, state, best->move, state);
    const double result = best->visits < rules.expand_after || game->is_over(game, state)
                              ? sign * best->value
                              : simulate(at, rules, best, state);
    best->total += sign * result;
    best->visits++;
    return result;
}

static void release(Naive *node) {
    for (uint32_t i = 0; i < node->count; i++) {
        release(&node->children[i]);
    }
    free(node->children);
}

static bool agrees(const Setting *at, Rules rules, uint32_t simulations) {
    Naive root = {0};
    YomiState *scratch = test_state(at->game, NULL);
    for (uint32_t i = 0; i < simulations; i++) {
        yomi_state_copy(at->game, at->state, scratch);
        simulate(at, rules, &root, scratch);
    }
    const Naive *best = root.children;
    for (const Naive *child = best; child < root.children + root.count; child++) {
        if (child->visits > best->visits ||
            (child->visits == best->visits && child->total > best->total)) {
            best = child;
        }
    }
    YomiRequest request = yomi_request(at->state);
    request.nodes = simulations;
    const YomiResult result = search_as_asked(at, &request);
    follow_line(at, &result, scratch);
    const bool same = result.nodes == simulations && result.move == best->move &&
                      result.visits == best->visits && fabs(result.prior - best->prior) < 1e-5 &&
                      fabs(result.value - best->total / best->visits) < 1e-4;
    release(&root);
    return same;
}

/* One rounds to floats and the other to doubles, so a near tie may send them different ways. */
static void compare(const char *game, const char *options, Rules rules, uint32_t moves) {
    enum { POSITIONS = 40, NEAR_TIES = 2 };
    Setting at = setting(game, "puct", options);
    uint32_t differences = 0;
    for (uint32_t i = 0; i < POSITIONS; i++) {
        shuffle(&at, moves);
        differences += !agrees(&at, rules, 1 + i * 10);
    }
    cr_assert_leq(differences, NEAR_TIES, "%u differences with '%s'", differences, options);
}

static const Rules paper = {.c = 19.5, .expand_after = 1};

Test(puct, is_the_papers_on_othello) {
    compare(OTHELLO, "", paper, 60);
    compare(NOISY_OTHELLO, "", paper, 60);
}

Test(puct, is_the_papers_when_turns_do_not_alternate) {
    compare(maze(""), "", paper, 20);
    compare(maze("undo = true\nlayout = 2"), "", paper, 20);
}

Test(puct, options_change_the_rules_as_stated) {
    const char *game = maze("layout = 3");
    compare(game, "formula = alphazero\nc = 8", (Rules){8, .alphazero = true, .expand_after = 1},
            20);
    compare(game, "unvisited = value", (Rules){19.5, .unvisited_value = true, .expand_after = 1},
            20);
    compare(game, "expand_after = 3", (Rules){19.5, .expand_after = 3}, 20);
    compare(game, "priors = e", (Rules){19.5, .policy = true, .expand_after = 1}, 20);
    compare(maze("undo = true"), "priors = e", (Rules){19.5, .policy = true, .expand_after = 1},
            20);
}
