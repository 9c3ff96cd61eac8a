/* Hands out a node's moves, the most promising first. It generates and rates them in stages, as
 * late as it can, since the table's move or a capture usually ends the node. */
#ifndef ALPHABETA_ORDERING_H
#define ALPHABETA_ORDERING_H

#include "node.h"

/* What to add when the moves at hand run out. */
typedef enum Stage { STAGE_HINT, STAGE_CAPTURES, STAGE_REST, STAGE_CHECKS, STAGE_NONE } Stage;

typedef struct Picker {
    MoveStack list;  /* a key is a move's rank in its upper half, and its index in the lower */
    uint32_t listed; /* moves, some of them twice */
    uint32_t count;  /* keys: one for each distinct move that is wanted */
    uint32_t next;   /* the keys before it were handed out, in that order */
    uint32_t priors_start, priors_end; /* the listed moves that have a prior */
    Stage stage;
    YomiMove hint;
    int32_t depth;
    uint32_t contexts[CONTEXTS];
    bool in_check;
    bool narrowed;
    bool previews;      /* the ratings are static values, which may skip and reduce moves */
    bool quiet_tactics; /* one of the tactical moves gains nothing */
} Picker;

/* At depth 0 and out of check, there are only tactical moves. `hint` is the table's move. */
static inline Picker picker_start(Worker *worker, const Node *node, YomiMove hint) {
    const MoveStack stack = worker->stack;
    const Frame *frame = current_frame(worker);
    const uint32_t start = frame[-1].moves_end;
    return (Picker){
        .list = {stack.moves + start, stack.codes + start, stack.ratings + start,
                 stack.keys + start},
        .hint = hint,
        .depth = node->depth,
        .contexts = {frame[-1].context, frame[-2].context},
        .in_check = node->in_check,
    };
}

bool picker_next(Picker *picker, Worker *worker, Candidate *candidate);

/* Leaves out every remaining quiet move that gives no check. */
void picker_narrow(Picker *picker);

/* Learns that the last move handed out refuted the node, and that the earlier ones did not. */
void picker_reward(const Picker *picker, Worker *worker, const Candidate *refutation);

#endif
