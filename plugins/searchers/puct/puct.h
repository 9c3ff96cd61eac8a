/* What the parts of the PUCT searcher share: simulation.c is the algorithm, search.c runs it
 * within limits and reads the answer from the tree, and plugin.c creates it. */
#ifndef PUCT_PUCT_H
#define PUCT_PUCT_H

#include "cache.h"
#include "tree.h"

#include <yomi/ext/priors.h>
#include <yomi/util/path.h>

typedef enum Formula { FORMULA_PLAIN, FORMULA_ALPHAZERO } Formula;
typedef enum Unvisited { UNVISITED_ZERO, UNVISITED_VALUE } Unvisited;

typedef struct Settings {
    uint64_t simulations;
    size_t memory; /* bytes */
    float c;
    float softmax_scale;
    uint32_t expand_after; /* a leaf is expanded once it has had this many visits */
    Formula formula;
    Unvisited unvisited;
    bool early_stop;
} Settings;

typedef struct Puct {
    YomiSearcher searcher;
    Settings settings;
    const YomiGame *game;
    YomiEvaluator *evaluator;
    YomiEvaluator *policy; /* the evaluator behind `priors`; both may be NULL */
    const YomiPriors *priors;
    Tree tree;
    Cache cache;
    uint32_t root_player;
    uint64_t evaluations;

    /* The selected line: line[0] is the root, and each node's best edge leads to the next. */
    Node **line;
    uint32_t length;
    uint32_t max_length;
    YomiPath path;

    /* Room for one expansion. */
    YomiMove *moves;
    YomiValue *values;
    float *probabilities;
} Puct;

/* Makes an empty tree hold the expanded root. */
void puct_plant(Puct *self, const YomiState *root);

/* Runs this many simulations. */
void puct_simulate(Puct *self, uint32_t count);

bool puct_search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                 YomiError *error);

#endif
