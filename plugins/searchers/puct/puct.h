/* What the parts of the PUCT searcher share. It has two forms, which the option `backup` chooses.
 *
 *   plugin.c      options, and the life of an instance
 *   search.c      runs either form within the limits, and reads the answer from the tree
 *   simulation.c  backup = values: Sahara and Matsuzaki's form, for two players without chance
 *   descent.c     backup = payoffs: AlphaZero's form, for any players, with chance and batches
 *   proofs.c      wins, draws and losses that descent.c has shown for certain
 *   leaves.c      how descent.c's new nodes get their priors and payoffs
 */
#ifndef PUCT_PUCT_H
#define PUCT_PUCT_H

#include "cache.h"
#include "tree.h"

#include <yomi/ext/batches.h>
#include <yomi/ext/priors.h>
#include <yomi/util/path.h>
#include <yomi/util/payoffs.h>

/* The choices, in the order of their options' words. Creation resolves each AUTO. */
typedef enum Backup { BACKUP_VALUES, BACKUP_PAYOFFS, BACKUP_AUTO } Backup;
typedef enum Formula { FORMULA_PLAIN, FORMULA_ALPHAZERO, FORMULA_AUTO } Formula;
typedef enum Unvisited {
    UNVISITED_ZERO,
    UNVISITED_VALUE,
    UNVISITED_PARENT,
    UNVISITED_AUTO
} Unvisited;

typedef struct Settings {
    uint64_t simulations;
    size_t memory; /* bytes */
    float c;
    float softmax_scale;   /* 0 gives equal priors */
    uint32_t expand_after; /* a leaf is expanded once it has had this many visits */
    uint32_t batch;        /* the most leaves that are evaluated together */
    uint32_t lines;        /* in a report */
    Backup backup;
    Formula formula;
    Unvisited unvisited;
    bool early_stop;
} Settings;

/* A move that a descent has made. */
typedef struct Step {
    Node *node;
    Edge *edge;
} Step;

/* One simulation of descent.c, from the root to a leaf. */
typedef struct Descent {
    Step *steps;
    uint32_t length;
    YomiState *state; /* the leaf's */
    Node *leaf;       /* NULL if the leaf stays out of the tree */
    YomiMove *moves;  /* the leaf's; this and `priors` have room for max_moves */
    float *priors;
    double payoffs[YOMI_MAX_SEATS];
} Descent;

typedef struct Puct {
    YomiSearcher searcher;
    Settings settings;
    const YomiGame *game;
    YomiEvaluator *evaluator;
    YomiEvaluator *policy; /* gives the priors: `evaluator`, another, or NULL */
    const YomiPriors *priors;
    const YomiBatches *batches; /* the evaluator's, or NULL */
    YomiPayoffs payoffs;
    YomiRandom random;
    const YomiRequest *request; /* during a search */
    Node *root;
    Tree tree;
    Cache cache;
    uint32_t root_player;
    uint64_t evaluations;

    /* The selected line: line[0] is the root, and each node's best edge leads to the next. */
    Node **line;
    uint32_t length;
    uint32_t max_length;
    YomiPath path;

    /* Room for one batch. */
    Descent *descents;
    YomiQuery *queries;

    /* Room for one expansion. */
    YomiMove *moves;
    YomiValue *values;
    float *probabilities;
} Puct;

/* simulation.c: makes an empty tree hold the request's position, and runs `count` simulations. */
void puct_plant(Puct *self);
void puct_simulate(Puct *self, uint32_t count);

/* descent.c: the same, but runs one batch of up to `most` simulations and returns their number. */
void descent_plant(Puct *self);
uint32_t descent_simulate(Puct *self, uint32_t most);

/* leaves.c: adds the node of a descent's unfinished game. The caller has checked for room. */
Node *leaves_add(Puct *self, Descent *descent);

/* leaves.c: gives the first `count` descents their payoffs, and their new nodes priors. */
void leaves_evaluate(Puct *self, uint32_t count);

/* proofs.c: carries a proof at the end of a descent as far up as it holds. */
void prove_descent(const Descent *descent);

/* proofs.c: 1 for a move that is a proven win, -1 for a proven loss, and otherwise 0. */
int32_t proven_result(const Puct *self, const Edge *edge);

/* search.c */
bool puct_reserve(YomiSearcher *searcher, YomiError *error);
bool puct_search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                 YomiError *error);

#endif
