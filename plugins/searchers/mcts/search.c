/* One search: finds the root in the last search's tree, then runs simulations on every thread
 * until a limit is reached or the root is proven. */
#include "mcts.h"

#include <yomi/ext/board.h>
#include <yomi/util/parallel.h>

enum { FALLBACK_SIMULATIONS = 10000, FALLBACK_FOR_SLOW_NETWORK = 1000 };
#define POLL_SECONDS 0.0005
#define PRUNE_SECONDS 0.5 /* with less time left, a full tree just stops growing */

typedef struct Search {
    YomiTask task;
    Mcts *mcts;
    const YomiRequest *request;
    Node *root;
    uint32_t inherited; /* visits from earlier searches */
    uint64_t limit;     /* of simulations */
    atomic_bool paused; /* the threads must return */

    /* Only the first thread touches these while the threads run. */
    bool finished;
    YomiTimer timer;
    double last_poll;
    double next_report;
    uint32_t poll_stride; /* simulations between looks at the clock */

    _Alignas(64) _Atomic uint64_t simulations;
} Search;

/* Identifies a game's first `length` moves. */
static uint64_t fingerprint(const YomiGame *game, const YomiRequest *request, uint32_t length) {
    uint64_t bits = game->hash(game, request->start);
    for (uint32_t i = 0; i < length; i++) {
        bits = yomi_derive_seed(bits, request->history[i]);
    }
    return bits;
}

/* Whether a kept root has the position's legal moves. Equal hashes do not ensure that: a ko may
 * differ. */
static bool has_legal_moves(Worker *worker, Node *node, const YomiState *state) {
    const YomiGame *game = worker->mcts->game;
    const uint32_t count = game->legal_moves(game, state, worker->moves);
    uint64_t difference = 0;
    for (uint32_t i = 0; i < count && count == node->count; i++) {
        difference += yomi_mix(worker->moves[i]) - yomi_mix(node_edges(node)[i].move);
    }
    return count == node->count && difference == 0;
}

static uint32_t total_visits(Node *node) {
    uint32_t total = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        total += tally_visits(LOAD(node->tallies[i]));
    }
    return total;
}

/* Keeps the subtree of the requested position, if the game went on from the last root. */
static void reuse_tree(Mcts *mcts, const YomiRequest *request) {
    Tree *tree = &mcts->tree;
    const uint32_t ply = request->history_length;
    const bool continues = mcts->settings.reuse && request->excluded_count == 0 && request->start &&
                           ply >= mcts->root_ply &&
                           fingerprint(mcts->game, request, mcts->root_ply) == mcts->root_line;
    if (continues && ply > mcts->root_ply) {
        tree_advance(tree, request->history + mcts->root_ply, ply - mcts->root_ply);
    }
    Node *root = tree_follow(tree, &tree->root);
    if (!continues || !root || !has_legal_moves(&mcts->workers[0], root, request->state) ||
        total_visits(root) > MAX_VISITS / 2) {
        tree_clear(tree);
    }
    mcts->root_ply = ply;
    mcts->root_line = request->start ? fingerprint(mcts->game, request, ply) : 0;
}

/* The standard timer plans for 30 more moves. Filling a large board takes more, so the share
 * shrinks. */
static YomiTimer start_timer(Mcts *mcts, const YomiRequest *request) {
    const YomiGame *game = mcts->game;
    YomiRequest shared_out = yomi_request_copy(request);
    if (YOMI_EXTENSION(YomiBoard, game, YOMI_BOARD)) {
        const double moves_left =
            game->legal_moves(game, request->state, mcts->workers[0].moves) / 3.0;
        shared_out.clocks[game->player(game, request->state) & 1].remaining *=
            fmin(30 / moves_left, 1);
    }
    return yomi_timer_start(game, &shared_out);
}

/* Under a game clock, time saved on a clear move is spent on a doubtful one. */
static bool time_is_up(const Search *search, double elapsed) {
    const YomiTimer *timer = &search->timer;
    if (timer->maximum == 0) {
        return false;
    }
    if (elapsed >= timer->maximum || search->root->count == 1) {
        return true;
    }
    if (timer->target == timer->maximum || elapsed < timer->target / 2) {
        return false;
    }
    Node *root = search->root;
    const uint32_t best = next_best_move(search->mcts, root, NO_INDEX);
    const uint32_t second = next_best_move(search->mcts, root, best);
    if (second == NO_INDEX) {
        return false; /* another thread changed the ranking just now */
    }
    if (elapsed >= timer->target) {
        return elapsed >= 2 * timer->target || move_rate(root, best) >= move_rate(root, second);
    }
    const double lead = (double)tally_visits(LOAD(root->tallies[best])) -
                        (double)tally_visits(LOAD(root->tallies[second]));
    return lead > (double)LOAD(search->simulations) * (timer->target / elapsed - 1);
}

static bool should_prune(const Search *search, double elapsed) {
    const double maximum = search->timer.maximum;
    return LOAD(search->mcts->tree.full) && (maximum == 0 || maximum - elapsed > PRUNE_SECONDS);
}

/* Checks the clock and the observer, and reports. The first thread calls it about every
 * POLL_SECONDS, whatever a simulation costs. */
static void supervise(Search *search) {
    const double elapsed = yomi_timer_elapsed(&search->timer);
    const bool early = elapsed - search->last_poll < POLL_SECONDS && search->poll_stride < 256;
    search->poll_stride = early ? search->poll_stride * 2 : (search->poll_stride + 1) / 2;
    search->last_poll = elapsed;
    if (yomi_timer_expired(&search->timer, 0) || time_is_up(search, elapsed)) {
        search->finished = true;
    } else if (elapsed >= search->next_report) {
        report_moves(search->mcts, search->request, LOAD(search->simulations));
        search->next_report = elapsed + fmin(fmax(elapsed / 4, 0.1), 0.5);
    }
}

/* Whether the last simulation went through a proven move, and that settles the root. */
static bool proved_root(const Worker *worker) {
    const Step first = worker->path[0];
    return LOAD(node_edges(first.node)[first.index].proof) != PROOF_NONE &&
           prove_node(first.node) != PROOF_NONE;
}

static void run_thread(YomiTask *task, uint32_t thread) {
    Search *search = (Search *)task;
    Worker *worker = &search->mcts->workers[thread];
    uint32_t until_poll = 1;
    while (!LOAD(search->paused)) {
        const uint64_t number = ADD(search->simulations, 1);
        if (number >= search->limit) {
            STORE(search->simulations, search->limit);
            return;
        }
        simulate(worker, search->inherited + (uint32_t)number);
        bool pause = proved_root(worker);
        if (thread == 0) {
            if (--until_poll == 0) {
                supervise(search);
                until_poll = search->poll_stride;
            }
            /* Asked every time, so that pruning does not depend on the machine's speed. */
            pause = pause || search->finished || should_prune(search, search->last_poll);
        }
        if (pause) {
            STORE(search->paused, true);
        }
    }
}

/* Only a network that is slow asks for batches. */
static uint64_t fallback_limit(const Mcts *mcts) {
    YomiEvaluator *policy = mcts->workers[0].policy;
    const YomiBatches *batches = policy ? YOMI_EXTENSION(YomiBatches, policy, YOMI_BATCHES) : NULL;
    return batches && batches->best_size > 1 ? FALLBACK_FOR_SLOW_NETWORK : FALLBACK_SIMULATIONS;
}

static uint64_t simulation_limit(const Search *search) {
    const YomiRequest *request = search->request;
    const uint64_t limit = yomi_tighter(request->nodes, search->mcts->settings.simulations);
    const uint64_t most = MAX_VISITS - search->inherited;
    if (request->infinite) {
        return most;
    }
    return limit == 0 && search->timer.maximum == 0 ? fallback_limit(search->mcts)
                                                    : yomi_tighter(limit, most);
}

static bool goes_on(Search *search) {
    return !search->finished && LOAD(search->simulations) < search->limit &&
           prove_node(search->root) == PROOF_NONE;
}

bool mcts_allocate_tree(Mcts *mcts, YomiError *error) {
    const Settings *settings = &mcts->settings;
    return mcts->tree.block ||
           tree_init(&mcts->tree, settings->memory, settings->rave != RAVE_OFF, error);
}

static Node *prepare_root(Mcts *mcts, const YomiRequest *request, YomiError *error) {
    Tree *tree = &mcts->tree;
    const Settings *settings = &mcts->settings;
    if (!mcts_allocate_tree(mcts, error)) {
        return NULL;
    }
    const Worker *first = &mcts->workers[0];
    const bool mixes_values =
        first->network && yomi_is_familiar(first->network, first->policy, request->state);
    if (mixes_values != mcts->mixes_values) {
        mcts->mixes_values = mixes_values;
        tree_clear(tree);
    }
    reuse_tree(mcts, request);
    mcts->root_state = request->state;
    mcts->max_depth = settings->flat      ? 1
                      : request->infinite ? UINT32_MAX
                                          : (uint32_t)yomi_tighter(request->depth, UINT32_MAX);
    Node *root = tree_follow(tree, &tree->root);
    root = root ? root : expand(&mcts->workers[0], request->state, &tree->root);
    if (!root || !(root = restrict_root(tree, root, request))) {
        yomi_fail_system(error, "%u MB of 'memory' cannot hold one node", settings->memory);
        return NULL;
    }
    prove_final_moves(&mcts->workers[0], request->state, root);
    return root;
}

bool mcts_search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                 YomiError *error) {
    Mcts *mcts = (Mcts *)searcher;
    Search search = {
        .task = {run_thread},
        .mcts = mcts,
        .request = request,
        .timer = start_timer(mcts, request),
        .next_report = 0.1,
        .poll_stride = 1,
    };
    search.root = prepare_root(mcts, request, error);
    if (!search.root) {
        return false;
    }
    search.inherited = total_visits(search.root);
    search.limit = simulation_limit(&search);

    while (goes_on(&search)) {
        if (should_prune(&search, search.last_poll)) {
            tree_prune(&mcts->tree);
            search.root = tree_follow(&mcts->tree, &mcts->tree.root);
        }
        STORE(search.paused, false);
        yomi_run_parallel(&search.task, mcts->threads);
    }
    report_moves(mcts, request, LOAD(search.simulations));
    choose_move(mcts, LOAD(search.simulations), result);
    return true;
}
