/* Bayesian Monte Carlo tree search (Yokoyama and Kitsuregawa, section 3). From the outside in:
 *
 *   plugin.c      options, and the life of an instance
 *   search.c      figure 2: the main loop, find_refine, expansion and the end conditions
 *   controls.c    the orders in which find_refine takes leaves: QSS, breadth first and UCB
 *   simulation.c  the inner searches, on several threads
 *   qss.c         the QSS of all leaves
 *   tree.c        figure 1, and the propagation of distributions
 *   pins.c        discrete distributions
 */
#ifndef BAYESIAN_BAYESIAN_H
#define BAYESIAN_BAYESIAN_H

#include "tree.h"

#include <stdatomic.h>
#include <yomi/util/consult.h>
#include <yomi/yomi.h>

enum { MAX_PLAYDEPTH = MAX_TREE_DEPTH / 2, MAX_PVTH = MAX_TREE_DEPTH / 2 };

typedef enum Control { CONTROL_QSS, CONTROL_BREADTH, CONTROL_UCB } Control;

/* The options of the same names. */
typedef struct Settings {
    uint32_t simdepth;
    uint32_t simnum;
    uint32_t playdepth;
    uint32_t pvth;
    double threshold; /* U_all_th, in the game's unit */
    Control control;
    double exploration;
    size_t memory; /* in bytes */
    bool verbose;
} Settings;

/* A simulation: a search at `node`, or after `move` from there for a child that is still to come.
 */
typedef struct Simulation {
    Node *node;
    YomiMove move;   /* YOMI_NO_MOVE for the node itself */
    uint32_t number; /* at this position, from 1 */

    bool turns; /* this and the rest are the outcome */
    bool proven;
    YomiValue value;
    YomiMove reply;
    uint32_t plies;
} Simulation;

/* An expansion: the search for a node's best moves among those that are not yet its children. */
typedef struct Expansion {
    Node *node;
    uint32_t width;

    YomiMove *moves; /* the children's, then the new ones; room for max_moves */
    uint32_t first_new;
    uint32_t count;
    bool complete; /* see Node */
} Expansion;

/* What one thread works with. */
typedef struct Worker {
    YomiSearcher *plain;
    YomiSearcher *noisy; /* NULL if simnum is 1 */
    YomiState *state;
    YomiMove *history; /* the game's moves, then the tree's */
    YomiMove *scratch; /* these three have room for max_moves */
    YomiMove *others;
    YomiValue *values;
    uint64_t evaluations;
    bool failed;
    YomiError error;
} Worker;

typedef struct Bayesian {
    YomiSearcher searcher;
    const YomiGame *game;
    Settings settings;
    uint64_t seed;
    Tree tree;
    uint32_t threads;
    Worker *workers;
    Node **chosen;           /* room for one leaf a thread */
    Expansion *expansions;   /* the same */
    Simulation *simulations; /* room for all their children */
} Bayesian;

/* One call of `search`. */
typedef struct Search {
    Bayesian *self;
    Tree *tree;
    const YomiRequest *request;
    YomiError *error;
    Settings settings; /* within the request's limits */
    YomiAlarm alarm;
    uint64_t node_limit; /* 0 for none */
    _Atomic uint64_t nodes;

    double u_all;
    uint32_t u_all_unchanged; /* for so many rounds */
    uint32_t ranked_count;    /* leaves with a QSS, in the tree's `ranked` */

    /* The inner searches that have been ordered, and not yet run. */
    uint32_t expansion_count;
    uint32_t simulation_count;

    uint64_t simulations;
    double inner_seconds; /* spent waiting for inner searches; measured only if verbose */
} Search;

/* search.c */
bool bayesian_search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                     YomiError *error);

static inline bool is_short_of_playdepth(const Search *search, const Node *leaf) {
    return leaf->depth + search->settings.simdepth < search->settings.playdepth;
}

/* controls.c: each writes up to one leaf a thread to `chosen`, and returns their number. */
uint32_t choose_by_qss(Search *search);
uint32_t choose_breadth_first(Search *search);
uint32_t choose_by_ucb(Search *search);

/* simulation.c */
bool is_out_of_budget(const Search *search);
void order_simulation(Search *search, Node *leaf);
void order_expansion(Search *search, Node *node, uint32_t width);

/* Runs all orders and puts their outcomes in the tree, unless the budget runs out first. */
bool run_orders(Search *search);

#endif
