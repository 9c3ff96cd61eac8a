/* Grows the tree until a limit is reached, chooses a move, and shows the tree to trainers. */
#include "bestfirst.h"

enum { FALLBACK_NODES = 10000, MOST_AT_ONCE = 512 };

#define CAUTION 0.15F /* how far a move's merit is marked down for having few visits */
#define REPORT_SECONDS 0.25

static float safe_merit(const BestFirst *self, const Edge *edge) {
    return edge_merit(self, edge) -
           (edge->is_proven ? 0 : CAUTION / sqrtf((float)edge->visits + 1));
}

/* The best move among those that rank after `after`, which may be NULL. NULL if there is none. */
static const Edge *best_edge(const BestFirst *self, const Edge *parent, const Edge *after) {
    const float ceiling = after ? safe_merit(self, after) : INFINITY;
    const Edge *best = NULL;
    float highest = 0;
    for (const Edge *edge = self->edges + parent->first, *end = edge + parent->count; edge < end;
         edge++) {
        const float merit = safe_merit(self, edge);
        if ((merit < ceiling || (merit == ceiling && edge > after)) && (!best || merit > highest)) {
            best = edge;
            highest = merit;
        }
    }
    return best;
}

/* Draws a move by the softmax of the merits: the highest of them, each with Gumbel noise added. */
static const Edge *draw_edge(BestFirst *self) {
    const Edge *drawn = self->edges + self->edges->first;
    float highest = -INFINITY;
    for (const Edge *edge = drawn, *end = edge + self->edges->count; edge < end; edge++) {
        const float noise = (float)-log(-log(yomi_random_unit(&self->random) + 1e-300));
        const float merit = safe_merit(self, edge) + self->temperature * noise;
        if (merit > highest) {
            drawn = edge;
            highest = merit;
        }
    }
    return drawn;
}

static YomiValue edge_value(const BestFirst *self, const Edge *edge) {
    if (edge->is_proven) {
        return edge->value;
    }
    const float merit = edge_merit(self, edge);
    const YomiValue value = 2 * self->worth.scale * merit / sqrtf(fmaxf(1 - merit * merit, 1e-6F));
    return fmaxf(-self->game->max_score, fminf(value, self->game->max_score));
}

static void write_line(const BestFirst *self, const Edge *edge, const YomiBudget *budget,
                       YomiResult *result) {
    result->move = edge->move;
    result->value = edge_value(self, edge);
    result->flags = edge->is_proven && self->edges->is_proven ? YOMI_RESULT_PROVEN : 0;
    result->visits = edge->visits;
    result->nodes = result->evaluations = budget->nodes;
    result->pv_length = 0;
    for (; edge && result->pv_length < YOMI_MAX_LINE; edge = best_edge(self, edge, NULL)) {
        result->pv[result->pv_length++] = edge->move;
    }
    result->depth = result->pv_length;
}

static void report(const BestFirst *self, const YomiRequest *request, const YomiBudget *budget,
                   YomiResult *result) {
    if (!request->observer || !request->observer->report) {
        return;
    }
    const Edge *edge = NULL;
    for (uint32_t rank = 0; rank < self->lines && (edge = best_edge(self, self->edges, edge));
         rank++) {
        write_line(self, edge, budget, result);
        result->rank = rank;
        yomi_report(request, result);
    }
    result->rank = 0;
}

/* The edge of the old tree that leads to the request's position, or NULL. */
static const Edge *find_again(BestFirst *self, const YomiRequest *request) {
    const YomiGame *game = self->game;
    if (!self->is_reusable || !request->start || request->excluded_count > 0 ||
        request->history_length <= self->history_length || self->used > self->capacity / 2) {
        return NULL;
    }
    const Edge *found = self->edges;
    for (uint32_t i = self->history_length; i < request->history_length; i++) {
        const Edge *edge = self->edges + found->first;
        const Edge *end = edge + found->count;
        while (edge < end && edge->move != request->history[i]) {
            edge++;
        }
        if (edge == end) {
            return NULL;
        }
        found = edge;
        game->play(game, self->root, edge->move, self->root);
    }
    const bool is_same = game->hash(game, self->root) == game->hash(game, request->state) &&
                         bestfirst_has_moves_of(self, request->state, found->first, found->count);
    return is_same && !found->is_proven ? found : NULL;
}

static void plant(BestFirst *self, const YomiRequest *request) {
    const Edge *found = find_again(self, request);
    self->edges[0] =
        found ? (Edge){.visits = found->visits, .first = found->first, .count = found->count}
              : (Edge){0};
    self->used = found ? self->used : 1;
    self->trees += !found;
    self->history_length = request->history_length;
    self->is_reusable = self->reuses && request->start && request->excluded_count == 0;
    yomi_state_copy(self->game, request->state, self->root);
}

/* The positions to visit before the limits are looked at again. A burst ends there, so this must
 * not depend on the clock, or a search to a node limit would not repeat. */
static uint32_t next_share(const YomiBudget *budget) {
    const uint64_t share = yomi_tighter(budget->nodes / 32 + 1, MOST_AT_ONCE);
    const uint64_t left = budget->node_limit > 0 ? budget->node_limit - budget->nodes : share;
    return (uint32_t)yomi_tighter(share, left);
}

bool bestfirst_search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                      YomiError *error) {
    BestFirst *self = (BestFirst *)searcher;
    YomiBudget budget = yomi_budget(self->game, request, self->nodes);
    if (budget.node_limit == 0 && budget.timer.maximum == 0 && !request->infinite) {
        budget.node_limit = FALLBACK_NODES; /* a depth is no limit here */
    }
    plant(self, request);
    double reported = 0;
    for (uint32_t visited = 0; (visited = bestfirst_grow(self, request, next_share(&budget))) > 0 &&
                               yomi_budget_spend(&budget, visited);) {
        if (budget.polled > reported + REPORT_SECONDS) {
            report(self, request, &budget, result);
            reported = budget.polled;
        }
    }
    const Edge *best = best_edge(self, self->edges, NULL);
    if (!best) {
        return yomi_fail(error, "the game is over");
    }
    report(self, request, &budget, result);
    write_line(self, self->temperature > 0 && !self->edges->is_proven ? draw_edge(self) : best,
               &budget, result);
    result->value = edge_value(self, best);
    return true;
}

static void walk_below(const BestFirst *self, const Edge *parent, uint32_t ply, uint32_t min_visits,
                       YomiTreeVisitor *visitor) {
    const YomiGame *game = self->game;
    const YomiState *state = ply == 0 ? self->root : yomi_state_at(game, self->states, ply - 1);
    YomiState *child = yomi_state_at(game, self->states, ply);
    for (const Edge *edge = self->edges + parent->first, *end = edge + parent->count; edge < end;
         edge++) {
        const bool is_shown = edge->visits >= min_visits && !edge->is_borrowed;
        const Edge *best = is_shown ? best_edge(self, edge, NULL) : NULL;
        if (best && ply < self->max_ply) {
            game->play(game, state, edge->move, child);
            const YomiTreeNode node = {child, best->move, edge_value(self, best), edge->visits};
            visitor->visit(visitor, &node);
            walk_below(self, edge, ply + 1, min_visits, visitor);
        }
    }
}

void bestfirst_walk(YomiSearcher *searcher, uint32_t min_visits, YomiTreeVisitor *visitor) {
    const BestFirst *self = (BestFirst *)searcher;
    walk_below(self, self->edges, 0, min_visits, visitor);
}
