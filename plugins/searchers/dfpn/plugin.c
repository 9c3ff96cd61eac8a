/* dfpn: proves or refutes a mate by consecutive checks. This file runs a search, turns its proof
 * into a line, and declares the plugin. */
#include "dfpn.h"

#include <yomi/ext/resident.h>
#include <yomi/util/excluded.h>
#include <yomi/util/pages.h>

enum {
    FALLBACK_NODES = 10000000,
    SHORTENING_EFFORT = 4,  /* times the nodes of the first proof */
    SPARE_NODES = 200000,   /* for shortening an easy one */
    RETRACING_NODES = 20000 /* beyond the limits, to redo a line that the table lost */
};

typedef struct Dfpn {
    YomiSearcher searcher;
    Solver solver;
    YomiSearcher *inner; /* or NULL */
    uint64_t nodes;
    uint32_t depth;
    bool shorten;
} Dfpn;

/* Looks for shorter and shorter mates. The search that finds none shows the longest defence. */
static Status shortened(Solver *solver, Status mate) {
    const uint32_t step = solver->game->flags & YOMI_GAME_ALTERNATES ? 2 : 1;
    while (mate.length > step && !solver->stopped && solver->nodes < solver->node_limit) {
        const Status shorter = solve(solver, mate.length - step);
        if (shorter.proof > 0) {
            mate.move = !attacks(solver) && shorter.disproof == 0 ? shorter.move : mate.move;
            break;
        }
        mate = shorter;
    }
    return mate;
}

/* Reads a proof back from the table, also when the search has been stopped. */
static Status retraced(Solver *solver, uint32_t depth) {
    const YomiTimer timer = solver->timer;
    const uint64_t node_limit = solver->node_limit;
    const bool stopped = solver->stopped;
    solver->timer = (YomiTimer){0};
    solver->node_limit = solver->nodes + RETRACING_NODES;
    solver->stopped = false;
    const Status status = solve(solver, depth);
    solver->timer = timer;
    solver->node_limit = node_limit;
    solver->stopped = stopped;
    return status.proof == 0 ? status : solve(solver, depth);
}

static void write_mate(Dfpn *self, Status mate, YomiResult *result) {
    Solver *solver = &self->solver;
    const uint64_t budget = (1 + SHORTENING_EFFORT) * solver->nodes + SPARE_NODES;
    while (mate.proof == 0) {
        const uint64_t node_limit = solver->node_limit;
        solver->node_limit = self->shorten ? (budget < node_limit ? budget : node_limit) : 0;
        mate = shortened(solver, mate);
        solver->node_limit = node_limit;
        yomi_path_push(&solver->path, mate.move);
        if (mate.length == 1 || solver->game->is_over(solver->game, solver->path.state)) {
            break;
        }
        mate = retraced(solver, mate.length - 1U);
    }
    result->flags = YOMI_RESULT_PROVEN;
    result->value = solver->game->max_score;
    result->move = solver->path.moves[0];
    result->depth = result->pv_length = solver->path.ply;
    memcpy(result->pv, solver->path.moves, solver->path.ply * sizeof(YomiMove));
}

/* Returns the depth to search. If there is an inner player, most of the time is left for it. */
static uint32_t prepare(Dfpn *self, const YomiRequest *request) {
    Solver *solver = &self->solver;
    solver->timer = yomi_timer_start(solver->game, request);
    solver->timer.target /= self->inner ? 8 : 1;
    const bool unlimited = request->infinite && !self->inner;
    uint64_t nodes = unlimited ? 0 : yomi_tighter(self->nodes, request->nodes);
    if (nodes == 0 && (self->inner || (!unlimited && solver->timer.maximum == 0))) {
        nodes = FALLBACK_NODES;
    }
    solver->node_limit = nodes == 0 ? UINT64_MAX : nodes;
    solver->nodes = solver->next_poll = 0;
    solver->request = request;
    solver->stopped = false;
    solver->attacker = solver->game->player(solver->game, request->state);
    table_reset(&solver->table);
    yomi_path_start(&solver->path, request->state);
    return (uint32_t)yomi_tighter(unlimited ? 0 : yomi_tighter(self->depth, request->depth),
                                  MAX_PLY);
}

/* Hands the request on, less the time that has been spent. */
static bool delegate(Dfpn *self, YomiRequest request, YomiResult *result, YomiError *error) {
    const double spent = yomi_timer_elapsed(&self->solver.timer);
    YomiClock *clock = &request.clocks[self->solver.attacker];
    double *allowance = clock->remaining > clock->byoyomi ? &clock->remaining : &clock->byoyomi;
    *allowance = fmax(*allowance - spent, *allowance / 100);
    request.seconds = fmax(request.seconds - spent, request.seconds / 100);
    const bool done = self->inner->search(self->inner, &request, result, error);
    result->nodes += self->solver.nodes;
    return done;
}

static bool search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                   YomiError *error) {
    Dfpn *self = (Dfpn *)searcher;
    Solver *solver = &self->solver;
    if (yomi_allowed_moves(solver->game, request, solver->moves) == 0) {
        return yomi_fail(error, "the game is over");
    }
    const YomiMove any = solver->moves[0];
    const Status status = solve(solver, prepare(self, request));
    if (status.proof == 0) {
        write_mate(self, status, result);
    } else if (self->inner) {
        return delegate(self, *request, result, error);
    } else {
        result->flags = status.disproof == 0 && status.length == FOREVER ? YOMI_RESULT_NO_MATE : 0;
        result->value = 0;
        yomi_result_set_move(result, status.move == YOMI_NO_MOVE ? any : status.move);
    }
    result->nodes = solver->nodes;
    yomi_report(request, result);
    return true;
}

static void reset(YomiSearcher *searcher, uint64_t seed) {
    yomi_searcher_reset(((Dfpn *)searcher)->inner, seed);
}

static bool reserve(YomiSearcher *searcher, YomiError *error) {
    const Dfpn *self = (const Dfpn *)searcher;
    yomi_pages_touch(self->solver.table.buckets, self->solver.table.capacity * sizeof(Bucket));
    return yomi_searcher_reserve(self->inner, error);
}

static const YomiExtension *extension(YomiSearcher *searcher, const char *id) {
    static const YomiResident resident = {{sizeof resident}, reserve};
    (void)searcher;
    return strcmp(id, YOMI_RESIDENT) == 0 ? &resident.base : NULL;
}

static void destroy(YomiSearcher *searcher) {
    Dfpn *self = (Dfpn *)searcher;
    yomi_searcher_destroy(self->inner);
    yomi_path_destroy(&self->solver.path);
    free(self->solver.table.buckets);
    free(self->solver.children);
    free(self->solver.moves);
    free(self->solver.replies);
    free(self);
}

/* The large blocks are not cleared, so only what a search reaches is ever touched. */
static bool solver_init(Solver *solver, const YomiSetup *setup, YomiError *error) {
    const size_t table_bytes = (size_t)yomi_option_int(setup, "memory") << 20;
    solver->game = setup->game;
    solver->tactics = (const YomiTactics *)yomi_require_extension(setup, YOMI_TACTICS, error);
    if (!solver->tactics) {
        return false;
    }
    solver->hands = YOMI_EXTENSION(YomiHands, setup->game, YOMI_HANDS);
    solver->table = (Table){.buckets = aligned_alloc(sizeof(Bucket), table_bytes),
                            .capacity = table_bytes / sizeof(Bucket)};
    solver->children = malloc((size_t)MAX_PLY * setup->game->max_moves * sizeof(Child));
    solver->moves = YOMI_NEW(YomiMove, setup->game->max_moves);
    solver->replies = YOMI_NEW(YomiMove, setup->game->max_moves);
    YomiPath path;
    if (!solver->table.buckets || !solver->children || !solver->moves || !solver->replies) {
        return yomi_fail_memory(error);
    }
    if (!yomi_path_init(&path, setup->game, NULL, MAX_PLY, error)) {
        return false;
    }
    solver->path = path;
    return true;
}

static YomiSearcher *create(const YomiSetup *setup, YomiError *error) {
    Dfpn *self = YOMI_NEW(Dfpn, 1);
    if (!self) {
        yomi_fail_memory(error);
        return NULL;
    }
    self->searcher = (YomiSearcher){.size = sizeof(YomiSearcher),
                                    .destroy = destroy,
                                    .extension = extension,
                                    .reset = reset,
                                    .search = search};
    self->nodes = (uint64_t)yomi_option_int(setup, "nodes");
    self->depth = (uint32_t)yomi_option_int(setup, "depth");
    self->shorten = yomi_option_bool(setup, "shorten");
    bool ready = yomi_require_players(setup, 2, error) && solver_init(&self->solver, setup, error);
    if (ready && yomi_option_is_set(setup, "inner")) {
        self->inner = setup->new_player(setup, "inner", 0, error);
        ready = self->inner != NULL;
    }
    if (!ready) {
        destroy(&self->searcher);
        return NULL;
    }
    return &self->searcher;
}

static const YomiOption options[] = {
    {"nodes", YOMI_OPTION_INT, "0",
     "positions to visit; 0 is no limit, or ten million if nothing limits", 0, 1e15},
    {"depth", YOMI_OPTION_INT, "0", "the longest mate to look for, in moves; 0 is no limit", 0,
     MAX_PLY},
    {"memory", YOMI_OPTION_INT, "128", "megabytes that the table may take", 1, 65536},
    {"shorten", YOMI_OPTION_BOOL, "true",
     "after a proof, look for the shortest mate against the longest defence"},
    {"inner", YOMI_OPTION_PLAYER, "", "chooses the move when no mate is found"},
    {NULL},
};

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "dfpn",
    .version = "1.0.0",
    .summary = "Solves mates by consecutive checks with depth-first proof-number search",
    .options = options,
    .create_searcher = create,
};
