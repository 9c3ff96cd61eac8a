/* Runs simulations until a limit is reached, and answers with the most visited move. */
#include "puct.h"

enum {
    FALLBACK_SIMULATIONS = 1000,
    MAX_SIMULATIONS = INT32_MAX, /* keeps the visit counts from overflowing */
};

#define POLL_SECONDS 0.0005
#define REPORT_SECONDS 0.5

/* The most visited edge of a node; among equals, the one with the best results. */
static const Edge *most_visited(const Node *node) {
    const Edge *best = &node->edges[0];
    for (const Edge *edge = best + 1; edge < node->edges + node->count; edge++) {
        if (edge->visits > best->visits ||
            (edge->visits == best->visits && edge->total > best->total)) {
            best = edge;
        }
    }
    return best;
}

static void write_result(const Puct *self, uint64_t simulations, YomiResult *result) {
    const Node *node = self->line[0];
    const Edge *best = most_visited(node);
    result->move = best->move;
    result->value = edge_mean(best);
    result->visits = best->visits;
    result->prior = best->prior;
    result->nodes = simulations;
    result->evaluations = self->evaluations;
    result->pv_length = 0;
    for (; node && node->count > 0; node = tree_child(&self->tree, best)) {
        best = most_visited(node);
        result->pv[result->pv_length++] = best->move;
    }
    result->depth = result->pv_length;
}

/* How many more simulations must run before the answer can be certain, if `left` remain. Each
 * one adds at most 1 to the lead of the most visited move, and takes 1 from what remains. */
static uint64_t simulations_to_decide(const Node *root, uint64_t left) {
    if (root->count == 1) {
        return 0;
    }
    uint32_t first = 0;
    uint32_t second = 0;
    for (uint32_t i = 0; i < root->count; i++) {
        const uint32_t visits = root->edges[i].visits;
        const uint32_t fewer = visits < first ? visits : first;
        first = visits > first ? visits : first;
        second = fewer > second ? fewer : second;
    }
    const uint64_t lead = first - second;
    return lead > left ? 0 : (left - lead) / 2 + 1;
}

static uint64_t simulation_limit(const Puct *self, const YomiRequest *request,
                                 const YomiTimer *timer) {
    if (request->infinite) {
        return MAX_SIMULATIONS;
    }
    const uint64_t limit = yomi_tighter(self->settings.simulations, request->nodes);
    if (limit == 0 && timer->maximum == 0) { /* a depth is no limit here */
        return FALLBACK_SIMULATIONS;
    }
    return yomi_tighter(limit, MAX_SIMULATIONS);
}

static size_t tree_capacity(const Puct *self, uint64_t simulations) {
    const uint64_t largest_node = tree_node_size(&self->tree, self->game->max_moves);
    const uint64_t needed = (simulations + 1) * largest_node;
    const uint64_t allowed = self->settings.memory + largest_node;
    return (size_t)(needed < allowed ? needed : allowed);
}

/* Simulates in rounds that are sized to take about POLL_SECONDS, whatever the evaluator costs. */
static uint64_t run(Puct *self, const YomiRequest *request, const YomiTimer *timer, uint64_t limit,
                    YomiResult *result) {
    const bool watched = request->observer || timer->maximum > 0;
    const bool early_stop = self->settings.early_stop && !request->infinite;
    double polled = 0;
    double reported = 0;
    uint64_t done = 0;
    for (uint64_t round = 1, wanted = 1; wanted > 0;) {
        const uint64_t count = watched && round < wanted ? round : wanted;
        puct_simulate(self, (uint32_t)count);
        done += count;
        wanted = limit - done;
        if (early_stop && wanted > 0) {
            wanted = simulations_to_decide(self->line[0], wanted);
        }
        if (!watched) {
            continue;
        }
        const double now = yomi_timer_elapsed(timer);
        if (yomi_timer_expired(timer, 0) || (timer->target > 0 && now >= timer->target)) {
            break;
        }
        round = now - polled < POLL_SECONDS ? 2 * count : (count + 1) / 2;
        polled = now;
        if (now - reported >= REPORT_SECONDS) {
            write_result(self, done, result);
            yomi_report(request, result);
            reported = now;
        }
    }
    return done;
}

bool puct_search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                 YomiError *error) {
    Puct *self = (Puct *)searcher;
    const YomiTimer timer = yomi_timer_start(self->game, request);
    const uint64_t limit = simulation_limit(self, request, &timer);
    if (!tree_clear(&self->tree, tree_capacity(self, limit))) {
        return yomi_fail_memory(error);
    }
    if (self->path.batches) { /* which promises one value for each position */
        cache_prepare(&self->cache, limit);
    }
    puct_plant(self, request->state);
    if (self->line[0]->count == 0) {
        return yomi_fail(error, "the game is over");
    }
    write_result(self, run(self, request, &timer, limit, result), result);
    return true;
}
