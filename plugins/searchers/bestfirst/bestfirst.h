/* Best-first minimax with exploration, for evaluators that are quick and good.
 *
 * Each step walks from the root to a leaf, evaluates all of the leaf's moves, and backs their best
 * value up by minimax. The walk prefers good moves and little-tried ones, as UCT does. Korf and
 * Chickering's best-first search and Cohen-Solal's Descent walk by the values alone.
 *
 * Lines of one length that reach the same position share its edges. So the tree is really a graph,
 * and has no cycle. An edge learns what other lines found below it when a walk next takes it. */
#ifndef BESTFIRST_H
#define BESTFIRST_H

#include <yomi/ext/draft/tree.h>
#include <yomi/util/budget.h>
#include <yomi/util/worth.h>
#include <yomi/yomi.h>

/* A move and what is known of it, for the player who makes it. Merits are values squeezed into the
 * range from -1 to 1, so that one exploration constant suits every game. A proven win's merit lies
 * above 1, and the higher the sooner it comes. */
typedef struct Edge {
    YomiMove move;
    YomiValue value; /* by minimax */
    float merit;     /* of `value` */
    float mean;      /* the mean merit that the steps through it found */
    uint32_t visits;
    uint32_t first; /* the place of the next position's edges; 0 until it is expanded */
    uint32_t count : 29;
    uint32_t is_borrowed : 1; /* another line expanded the next position */
    uint32_t is_proven : 1;
    uint32_t hands_over : 1; /* the other player moves next */
} Edge;

/* Where the edges of an expanded position lie. */
typedef struct Expansion {
    uint64_t key;
    uint32_t first, count;
} Expansion;

typedef struct BestFirst {
    YomiSearcher searcher;
    const YomiGame *game;
    YomiEvaluator *evaluator;
    YomiWorth worth;
    uint64_t nodes;
    float exploration;
    float averaging;
    float temperature;
    float burst;
    uint32_t lines;
    bool reuses;
    YomiRandom random;

    Edge *edges; /* edges[0] leads to the root */
    uint32_t used, capacity;
    uint32_t history_length; /* of the root's request */
    bool is_reusable;

    Expansion *expansions; /* by key, the newest in each slot; NULL without `transpositions` */
    uint32_t expansion_slots;
    uint64_t trees; /* planted so far. It is part of the keys, so a new tree finds no old edges. */

    YomiState *root;
    YomiState *states; /* one for each ply of a walk, and one more */
    uint32_t max_ply;
    YomiState *child;
    YomiMove *moves;
} BestFirst;

/* The merit by which moves are compared: minimax, softened by the mean. */
static inline float edge_merit(const BestFirst *self, const Edge *edge) {
    return edge->merit + self->averaging * (edge->mean - edge->merit);
}

/* grow.c. Takes steps until they have visited so many positions, or the tree cannot grow. Returns
 * how many they did visit. */
uint32_t bestfirst_grow(BestFirst *self, const YomiRequest *request, uint32_t positions);

/* Whether these edges are just the state's legal moves. A hash leaves out history, which can forbid
 * a move, so equal hashes do not prove it. */
bool bestfirst_has_moves_of(const BestFirst *self, const YomiState *state, uint32_t first,
                            uint32_t count);

/* search.c */
YomiSearch bestfirst_search;
void bestfirst_walk(YomiSearcher *searcher, uint32_t min_visits, YomiTreeVisitor *visitor);

#endif
