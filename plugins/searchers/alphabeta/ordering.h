/* Hands out a node's moves, the most promising first. The table's move comes before the others
 * are even rated, since it usually ends the node. */
#ifndef ALPHABETA_ORDERING_H
#define ALPHABETA_ORDERING_H

#include "node.h"

typedef struct Picker {
    MoveStack list; /* a key is a move's rank in its upper half, and its index in the lower */
    uint32_t count;
    uint32_t next; /* the keys before it were handed out, in that order */
    int32_t depth;
    uint32_t contexts[CONTEXTS];
    bool hinted; /* the first move is the table's */
    bool rated;
    bool has_priors;
    bool unsorted; /* set it when the order of the rest no longer matters */
} Picker;

typedef enum MoveSet { MOVES_LEGAL, MOVES_TACTICAL } MoveSet;

/* Generates the moves. `hint` is the table's move, which need not be among them. */
void picker_start(Picker *picker, Worker *worker, MoveSet set, int32_t depth, YomiMove hint);

bool picker_next(Picker *picker, Worker *worker, Candidate *candidate);

/* Learns that the last move handed out refuted the node, and that the earlier ones did not. */
void picker_reward(const Picker *picker, Worker *worker, const Candidate *refutation);

#endif
