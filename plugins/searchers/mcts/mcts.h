/* Monte Carlo tree search. A simulation (simulation.c) selects moves down the tree (select.c),
 * grows it (expand.c), values the leaf, and backs the result up, also to the AMAF statistics
 * (rave.c) and as a proof (solver.c). search.c repeats that on every thread, and choose.c and
 * passing.c turn the tree into a move. */
#ifndef MCTS_MCTS_H
#define MCTS_MCTS_H

#include "tree.h"

#include <yomi/ext/batches.h>
#include <yomi/ext/move_codes.h>
#include <yomi/ext/pass.h>
#include <yomi/ext/playout.h>
#include <yomi/ext/priors.h>
#include <yomi/util/payoffs.h>

#define NO_INDEX UINT32_MAX
enum { TABULATED_ROOTS = 4096 };

typedef enum RaveForm { RAVE_OFF, RAVE_FIXED, RAVE_FADING } RaveForm;

/* The options, which plugin.c explains. */
typedef struct Settings {
    uint64_t simulations;
    bool flat;
    float exploration;
    float first_play;
    RaveForm rave;
    float rave_mix;
    float rave_exploration;
    float rave_visits;
    float rave_draws;
    float rave_early;
    float bias;
    float value_mix;
    uint32_t width;
    float widening;
    uint32_t expand_after;
    float margin;
    bool solver;
    bool reuse;
    uint32_t memory;
    uint32_t virtual_loss;
    float resign;
    float temperature;
    uint32_t lines;
} Settings;

/* A move made inside the tree. */
typedef struct Step {
    Node *node;
    uint32_t index;
} Step;

typedef struct Mcts Mcts;

/* What one thread needs for itself. */
typedef struct Worker {
    _Alignas(64) Mcts *mcts;
    YomiEvaluator *evaluator;
    YomiPayoffs payoffs;
    YomiEvaluator *policy; /* gives the priors: `evaluator`, another, or NULL */
    const YomiPriors *priors;
    const YomiBatches *network; /* the policy's, if its values may be mixed in */
    YomiRandom random;

    /* The simulation under way. */
    YomiState *state;
    Step *path;
    uint32_t depth;
    float rewards[YOMI_MAX_SEATS]; /* its result for each seat, from 0 to 1 */
    YomiTrace trace;               /* with RAVE, the codes of its moves from the root on */
    float *amaf_weights;           /* by code; all 0 between simulations */

    /* Scratch. */
    YomiState *spare_state;
    YomiMove *moves;
    uint32_t *codes;
    float *probabilities;
    uint64_t *order; /* twice max_moves */
} Worker;

struct Mcts {
    YomiSearcher base;
    const YomiGame *game;
    const YomiMoveCodes *codes;
    YomiMove pass; /* one that players may choose; YOMI_NO_MOVE if the game has none */
    Settings settings;
    uint32_t threads;
    Worker *workers;

    const YomiState *root_state; /* during a search */
    bool mixes_values;           /* the network's, in this search */
    uint32_t max_depth;
    uint32_t root_ply;  /* the length of the history that led to the root */
    uint64_t root_line; /* its fingerprint */
    Tree tree;
    float inverse_roots[TABULATED_ROOTS];
};

static inline uint32_t float_bits(float number) {
    uint32_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

/* search.c */
bool mcts_allocate_tree(Mcts *mcts, YomiError *error);
bool mcts_search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                 YomiError *error);

/* simulation.c: runs one simulation from a root that has had `visits`. */
void simulate(Worker *worker, uint32_t visits);

/* select.c: the index of the move to try at a node that has had `visits`. */
uint32_t select_move(const Mcts *mcts, Node *node, uint32_t visits);
uint32_t select_outcome(Node *node, YomiRandom *random);
void select_prepare(Mcts *mcts);

/* expand.c: builds the node of an unfinished game at `link`. NULL if memory is full or another
 * thread is at it. */
Node *expand(Worker *worker, const YomiState *state, _Atomic Link *link);

/* expand.c: replaces a root without visits by one that lacks the request's excluded moves. NULL if
 * memory is full. */
Node *restrict_root(Tree *tree, Node *root, const YomiRequest *request);

/* rave.c: credits the simulation's moves with its rewards. */
void rave_update(Worker *worker);

/* solver.c */
Proof proof_of_score(YomiValue score);
float proof_reward(Proof proof);
Proof prove_node(Node *node); /* for the node's player */
void prove_path(Worker *worker);
void prove_final_moves(Worker *worker, const YomiState *state, Node *node);

/* passing.c */
bool pass_is_refuted(Worker *worker, const YomiState *after_pass);
uint32_t pass_sensibly(Worker *worker, Node *root, uint32_t best);

/* choose.c */
float move_rate(Node *node, uint32_t index);
uint32_t next_best_move(const Mcts *mcts, Node *node, uint32_t after);
void report_moves(const Mcts *mcts, const YomiRequest *request, uint64_t simulations);
void choose_move(Mcts *mcts, uint64_t simulations, YomiResult *result);

#endif
