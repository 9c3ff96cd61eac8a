/* What the files of the endgame solver share. */
#ifndef SOLVER_H
#define SOLVER_H

#include "table.h"

#include <yomi/util/path.h>
#include <yomi/views/othello_bits.h>

enum { MAX_SCORE = YOMI_OTHELLO_SQUARES, MAX_LOOKAHEAD = 8, POLL_NODES = 16384 };

typedef struct Solver Solver;

/* Tells whether the mover's exact score is above `bound`. Scores are even and bounds odd, so there
 * are no ties. The answer is a limit on the score: a lower one if it is above `bound`, and then
 * `move` achieves it, or else an upper one. It means nothing once the solver has stopped. */
typedef int32_t Test(Solver *solver, Position position, int32_t bound, YomiMove *move);

Test test_portable;
Test test_avx2;

struct Solver {
    Test *test;
    Table table;
    YomiPath path; /* for the evaluator that orders moves, if there is one */
    YomiTimer timer;
    uint64_t nodes;
    uint64_t node_limit; /* 0 for none */
    uint64_t next_poll;
    bool stopped;
};

static inline bool must_stop(Solver *solver) {
    if (solver->nodes >= solver->next_poll) {
        solver->next_poll = solver->nodes + POLL_NODES;
        solver->stopped |= yomi_timer_expired(&solver->timer, solver->timer.maximum);
    }
    solver->stopped |= solver->node_limit > 0 && solver->nodes >= solver->node_limit;
    return solver->stopped;
}

/* lookahead.c: the evaluator's opinion of a position for its mover, after a search this deep. */
YomiValue look_ahead(Solver *solver, Position position, uint32_t depth, YomiValue alpha,
                     YomiValue beta);

#endif
