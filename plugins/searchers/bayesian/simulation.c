/* The inner searches: simulations (section 3.1), and the choice of the moves to expand. They are
 * ordered first and then run together, so that threads can share them. Meanwhile the tree is only
 * read. */
#include "bayesian.h"

#include <yomi/util/parallel.h>

bool is_out_of_budget(const Search *search) {
    return (search->node_limit > 0 && search->nodes >= search->node_limit) ||
           yomi_alarm_rings(&search->alarm);
}

void order_simulation(Search *search, Node *leaf) {
    search->self->simulations[search->simulation_count++] =
        (Simulation){leaf, YOMI_NO_MOVE, leaf->simulations + 1};
}

void order_expansion(Search *search, Node *node, uint32_t width) {
    Expansion *expansion = &search->self->expansions[search->expansion_count++];
    *expansion = (Expansion){.node = node, .width = width, .moves = expansion->moves};
    for (const Node *child = node->children; child; child = child->sibling) {
        expansion->moves[expansion->count++] = child->move;
    }
    expansion->first_new = expansion->count;
}

/* Puts the worker at a node, and returns a request to search there. Outside engines need the
 * moves that lead to it. */
static YomiRequest go_to(Search *search, Worker *worker, const Node *node) {
    const YomiGame *game = search->self->game;
    const YomiRequest *outer = search->request;
    const bool known = outer->start && outer->history_length <= game->max_length;
    const uint32_t played = known ? outer->history_length : 0;
    if (played > 0) {
        memcpy(worker->history, outer->history, played * sizeof(YomiMove));
    }
    YomiMove *path = worker->history + played;
    for (const Node *above = node; above->parent; above = above->parent) {
        path[above->depth - 1] = above->move;
    }
    yomi_state_copy(game, outer->state, worker->state);
    for (uint32_t i = 0; i < node->depth; i++) {
        game->play(game, worker->state, path[i], worker->state);
    }
    YomiRequest request = yomi_request(worker->state);
    request.start = known ? outer->start : outer->state;
    request.history = worker->history;
    request.history_length = played + node->depth;
    request.observer = &search->alarm.observer;
    request.depth = search->settings.simdepth;
    return request;
}

/* Goes one move further, and says whether that hands the turn over. */
static bool go_on(const YomiGame *game, Worker *worker, YomiRequest *request, YomiMove move) {
    const uint32_t mover = game->player(game, worker->state);
    game->play(game, worker->state, move, worker->state);
    worker->history[request->history_length++] = move;
    return game->player(game, worker->state) != mover;
}

/* Searches the worker's position, or scores it if the game is over. False if the search failed or
 * was cut short. */
static bool consult(Search *search, Worker *worker, YomiSearcher *searcher, YomiRequest *request,
                    YomiResult *result) {
    const YomiGame *game = search->self->game;
    if (game->is_over(game, worker->state)) {
        yomi_result_init(result);
        result->flags = YOMI_RESULT_PROVEN;
        result->value = game->score(game, worker->state);
        return true;
    }
    if (search->node_limit > 0) {
        const uint64_t nodes = search->nodes;
        request->nodes = nodes < search->node_limit ? search->node_limit - nodes : 1;
    }
    worker->failed =
        !yomi_consult(game, searcher, request, worker->scratch, result, &worker->error);
    search->nodes += result->nodes > 0 ? result->nodes : 1;
    worker->evaluations += result->evaluations;
    return !worker->failed && !is_out_of_budget(search);
}

/* The first simulation has no noise. A later one's depends on its number and the position alone. */
static void simulate(Search *search, Worker *worker, uint32_t index) {
    const Bayesian *self = search->self;
    Simulation *simulation = &self->simulations[index];
    YomiRequest request = go_to(search, worker, simulation->node);
    if (simulation->move != YOMI_NO_MOVE) {
        simulation->turns = go_on(self->game, worker, &request, simulation->move);
    }
    YomiSearcher *searcher = worker->plain;
    if (simulation->number > 1) {
        searcher = worker->noisy;
        yomi_searcher_reset(searcher, yomi_derive_seed(self->seed, simulation->number));
    }
    YomiResult result;
    consult(search, worker, searcher, &request, &result);
    simulation->proven = result.flags & YOMI_RESULT_PROVEN;
    simulation->value = result.value;
    simulation->reply = result.move;
    simulation->plies = result.pv_length;
}

static bool is_listed(const Expansion *expansion, YomiMove move) {
    for (uint32_t i = 0; i < expansion->count; i++) {
        if (expansion->moves[i] == move) {
            return true;
        }
    }
    return false;
}

/* Writes the legal moves that are not yet listed to `others`. */
static uint32_t list_others(const YomiGame *game, Worker *worker, const Expansion *expansion) {
    const uint32_t legal = game->legal_moves(game, worker->state, worker->others);
    uint32_t count = 0;
    for (uint32_t i = 0; i < legal; i++) {
        if (!is_listed(expansion, worker->others[i])) {
            worker->others[count++] = worker->others[i];
        }
    }
    return count;
}

/* For a searcher that cannot leave moves out: searches after each move, one ply less deeply. */
static void rank_one_by_one(Search *search, Worker *worker, Expansion *expansion, uint32_t end) {
    const YomiGame *game = search->self->game;
    const uint32_t count = list_others(game, worker, expansion);
    for (uint32_t i = 0; i < count; i++) {
        YomiRequest request = go_to(search, worker, expansion->node);
        const bool turns = go_on(game, worker, &request, worker->others[i]);
        request.depth -= request.depth > 1;
        YomiResult result;
        if (!consult(search, worker, worker->plain, &request, &result)) {
            return;
        }
        worker->values[i] = turns ? -result.value : result.value;
    }
    while (expansion->count < end) {
        uint32_t best = 0;
        for (uint32_t i = 1; i < count; i++) {
            best = worker->values[i] > worker->values[best] ? i : best;
        }
        expansion->moves[expansion->count++] = worker->others[best];
        worker->values[best] = -INFINITY;
    }
}

/* Finds the best move, then the best of the rest, and so on. */
static void choose_moves(Search *search, Worker *worker, uint32_t index) {
    Expansion *expansion = &search->self->expansions[index];
    YomiRequest request = go_to(search, worker, expansion->node);
    const uint32_t others = list_others(search->self->game, worker, expansion);
    if (others <= expansion->width) {
        memcpy(expansion->moves + expansion->count, worker->others, others * sizeof(YomiMove));
        expansion->count += others;
        expansion->complete = true;
        return;
    }
    const uint32_t end = expansion->count + expansion->width;
    if (expansion->count == 0 && expansion->node->reply != YOMI_NO_MOVE) {
        expansion->moves[expansion->count++] = expansion->node->reply; /* that search is done */
    }
    request.excluded = expansion->moves;
    while (expansion->count < end && !expansion->complete) {
        request.excluded_count = expansion->count;
        YomiResult result;
        if (!consult(search, worker, worker->plain, &request, &result)) {
            return;
        }
        if (result.move == YOMI_NO_MOVE || is_listed(expansion, result.move)) {
            rank_one_by_one(search, worker, expansion, end);
            return;
        }
        expansion->moves[expansion->count++] = result.move;
        expansion->complete = result.flags & YOMI_RESULT_PROVEN; /* the best of all the rest */
    }
}

typedef void Work(Search *search, Worker *worker, uint32_t index);

typedef struct Queue {
    YomiTask task;
    Search *search;
    Work *work;
    uint32_t count;
    atomic_uint next;
} Queue;

/* The first order always runs: it may be the search's only move. */
static void serve(YomiTask *task, uint32_t thread) {
    Queue *queue = (Queue *)task;
    Worker *worker = &queue->search->self->workers[thread];
    for (uint32_t index = queue->next++; index < queue->count; index = queue->next++) {
        if (worker->failed || (index > 0 && is_out_of_budget(queue->search))) {
            return;
        }
        queue->work(queue->search, worker, index);
    }
}

static bool run_queue(Search *search, Work *work, uint32_t count) {
    const Bayesian *self = search->self;
    if (count == 0) {
        return true;
    }
    Queue queue = {{serve}, search, work, count, 0};
    const double started = self->settings.verbose ? yomi_now() : 0;
    yomi_run_parallel(&queue.task, count < self->threads ? count : self->threads);
    search->inner_seconds += self->settings.verbose ? yomi_now() - started : 0;
    for (const Worker *worker = self->workers; worker < self->workers + self->threads; worker++) {
        if (worker->failed) {
            return yomi_fail_system(search->error, "a simulation: %s", worker->error.message);
        }
    }
    return true;
}

/* A new child needs a distribution, so an expansion ends with each child's first simulation. */
static void order_first_simulations(Search *search, const Expansion *expansion) {
    for (uint32_t i = expansion->first_new; i < expansion->count; i++) {
        search->self->simulations[search->simulation_count++] =
            (Simulation){expansion->node, expansion->moves[i], 1};
    }
}

static bool record(Search *search, const Simulation *simulation) {
    Tree *tree = search->tree;
    Node *leaf = simulation->move == YOMI_NO_MOVE
                     ? simulation->node
                     : tree_add_child(tree, simulation->node, simulation->move, simulation->turns);
    if (!leaf) {
        return false;
    }
    if (simulation->number == 1 || simulation->proven) {
        leaf->reply = simulation->reply;
    }
    search->simulations++;
    return simulation->proven ? tree_prove(tree, leaf, simulation->value, simulation->plies)
                              : tree_observe(tree, leaf, simulation->value);
}

bool run_orders(Search *search) {
    const Bayesian *self = search->self;
    const uint32_t expansions = search->expansion_count;
    search->expansion_count = 0;
    if (!run_queue(search, choose_moves, expansions)) {
        return false;
    }
    for (uint32_t i = 0; i < expansions; i++) {
        order_first_simulations(search, &self->expansions[i]);
    }
    const uint32_t simulations = search->simulation_count;
    search->simulation_count = 0;
    if (!run_queue(search, simulate, simulations)) {
        return false;
    }
    /* A search that was cut short would mislead, unless there is nothing else. */
    if (is_out_of_budget(search) && search->tree->root->own.count > 0) {
        return true;
    }
    for (uint32_t i = 0; i < expansions; i++) {
        self->expansions[i].node->complete = self->expansions[i].complete;
    }
    for (uint32_t i = 0; i < simulations; i++) {
        if (!record(search, &self->simulations[i])) {
            return yomi_fail_memory(search->error);
        }
    }
    return true;
}
