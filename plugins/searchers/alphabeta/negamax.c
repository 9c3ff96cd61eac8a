/* Principal variation search: the first move of a node gets the whole window, and each later one
 * only has to be shown no better. Values may fall outside the window (fail-soft). */
#include "ordering.h"
#include "selectivity.h"

static YomiValue search_node(Worker *worker, YomiValue alpha, YomiValue beta, int32_t depth,
                             NodeKind kind);

/* Whether this depth leaves only leaves to evaluate, with nothing to prune or to extend. */
static inline bool is_last_ply(const Worker *worker, int32_t depth) {
    return depth < 2 * PLY && (!worker->settings.selective || worker->settings.preview > 0);
}

/* The value of the end of the path, for the side to move there. */
static inline YomiValue search(Worker *worker, YomiValue alpha, YomiValue beta, int32_t depth,
                               NodeKind kind) {
    if (kind == NODE_PRINCIPAL) {
        worker->variations[worker->path.ply].length = 0;
    }
    if (!visit(worker)) {
        return 0;
    }
    if (depth < PLY || worker->path.ply == MAX_PLY) {
        return worker->settings.quiescence ? quiesce(worker, alpha, beta, 0) : leaf_value(worker);
    }
    if (is_last_ply(worker, depth)) {
        return search_last_ply(worker, beta, kind);
    }
    if (depth == 2 * PLY && kind != NODE_PRINCIPAL && worker->settings.light_horizon) {
        return search_last_two_plies(worker, alpha, beta, kind);
    }
    return search_node(worker, alpha, beta, depth, kind);
}

/* The same value from the parent's side. The same player may move twice in a row. */
static inline YomiValue search_child(Worker *worker, const Node *parent, YomiValue beta,
                                     int32_t depth, NodeKind kind) {
    const bool same = side_to_move(worker) == parent->player;
    const YomiValue value =
        search(worker, same ? parent->alpha : -beta, same ? beta : -parent->alpha, depth, kind);
    return same ? value : -value;
}

/* Searches a child with a null window first, and more thoroughly only while it beats alpha. */
static inline YomiValue search_in_stages(Worker *worker, const Node *node, int32_t reduced,
                                         int32_t depth) {
    const bool principal = node->kind == NODE_PRINCIPAL;
    const YomiValue null_beta = just_above(node->alpha);
    YomiValue value = UNBOUNDED;
    if (reduced < depth) {
        value = search_child(worker, node, null_beta, reduced, NODE_CUT);
    }
    if (value > node->alpha && (!principal || node->searched > 0)) {
        const NodeKind kind = node->kind == NODE_CUT ? NODE_ALL : NODE_CUT;
        value = search_child(worker, node, null_beta, depth, kind);
    }
    if (principal && value > node->alpha) {
        worker->variations[worker->path.ply].length = 0;
        if (node->searched == 0 || value < node->beta) {
            value = search_child(worker, node, node->beta, depth, NODE_PRINCIPAL);
        }
    }
    return value;
}

YomiValue search_move(Worker *worker, const Node *node, const Candidate *candidate) {
    const bool selective = worker->settings.selective;
    const int32_t depth = node->depth - (selective ? full_cost(worker, candidate) : PLY);
    int32_t reduced = depth;
    if (selective && node->searched > 0 && depth > PLY) {
        reduced = clamp(depth - reduction_of(worker, node, candidate), PLY, depth);
    }
    current_frame(worker)->context = history_context(candidate->code);
    if (is_last_ply(worker, depth)) {
        yomi_path_push(&worker->path, candidate->move);
    } else {
        descend(worker, candidate->move);
    }
    /* So near the leaves of a plain search, a null window saves nothing. */
    const YomiValue value = !selective && depth <= PLY && node->kind == NODE_PRINCIPAL
                                ? search_child(worker, node, node->beta, depth, NODE_PRINCIPAL)
                                : search_in_stages(worker, node, reduced, depth);
    yomi_path_pop(&worker->path);
    return value;
}

/* Mate-distance pruning: no line ends sooner than the next move. Returns whether even that result
 * lies outside the window. */
static inline bool is_too_far_to_matter(const Worker *worker, Node *node) {
    const YomiValue fastest_win = delayed(WIN, (int32_t)worker->path.ply + 1);
    if (!worker->settings.mate_distance ||
        (node->alpha < fastest_win && node->beta > -fastest_win)) {
        return false;
    }
    node->best = node->alpha >= fastest_win ? fastest_win : -fastest_win;
    return true;
}

/* A plain search ignores entries of a greater depth: using them would change the minimax value. */
static inline bool is_settled_by(const Worker *worker, const Node *node, const Entry *entry) {
    return node->kind != NODE_PRINCIPAL && entry_settles(entry, node->alpha, node->beta) &&
           (worker->settings.selective ? entry->depth >= node->depth : entry->depth == node->depth);
}

/* Sets the node's static value, and whether it is higher than two plies ago. */
static void appraise(Worker *worker, Node *node, const Entry *entry) {
    Frame *frame = current_frame(worker);
    frame->estimate = node->in_check ? NO_ESTIMATE : estimate_of(worker, entry);
    node->improving = frame->estimate > frame[-2].estimate;
    node->estimate = node->in_check ? NO_ESTIMATE : sharpened(frame->estimate, entry);
}

/* Whether the node fails high without searching a move, by futility or a null move. `best` is then
 * its value. */
static bool fails_high_at_once(Worker *worker, Node *node) {
    if (node->kind == NODE_PRINCIPAL || node->in_check || is_decisive(node->beta)) {
        return false;
    }
    if (is_safely_above_beta(worker, node)) {
        node->best = node->estimate;
        return true;
    }
    if (!may_try_null_move(worker, node)) {
        return false;
    }
    Frame *frame = current_frame(worker);
    frame->context = 0;
    frame->moves_end = frame[-1].moves_end;
    const int32_t depth = node->depth - null_move_cost(worker, node);
    descend(worker, YOMI_NULL_MOVE);
    const YomiValue value = search_child(worker, node, node->beta, depth, NODE_ALL);
    yomi_path_pop(&worker->path);
    if (value < node->beta) {
        return false;
    }
    node->best = is_win(value) ? node->beta : value; /* a win after passing proves nothing */
    return true;
}

/* Buro's ProbCut: whether both the static value and a shallow search lie so far outside the window
 * that the full search would too. `best` is then the window's edge. */
static bool is_probably_outside(Worker *worker, Node *node) {
    const YomiValue error = probcut_error(worker, node);
    const YomiValue high = node->beta + error;
    const YomiValue low = node->alpha - error;
    const YomiValue estimate = current_frame(worker)->estimate;
    const int32_t depth = probcut_plies(node) * PLY;
    if (estimate > high && search(worker, high, just_above(high), depth, NODE_CUT) > high) {
        node->best = node->beta;
    } else if (estimate <= low && search(worker, low, just_above(low), depth, NODE_ALL) <= low) {
        node->best = node->alpha;
    }
    return node->best > -UNBOUNDED;
}

/* Drops the remaining quiet moves once they are not worth even listing. */
static inline void narrow_if_due(Worker *worker, Node *node, Picker *picker) {
    if (!worker->settings.futility || node->in_check || picker->narrowed) {
        return;
    }
    const YomiValue hope = quiet_hope(worker, node, node->depth - PLY);
    if (hope <= node->alpha) {
        node->best = larger(node->best, hope);
        picker_narrow(picker);
    } else if (may_skip_moves(worker, node) && has_tried_enough(node, picker->next)) {
        picker_narrow(picker);
    }
}

static inline void search_moves(Worker *worker, Node *node, YomiMove hint) {
    Picker picker = picker_start(worker, node, hint);
    Candidate candidate;
    for (;;) {
        narrow_if_due(worker, node, &picker);
        if (!picker_next(&picker, worker, &candidate)) {
            return;
        }
        if (looks_hopeless(worker, node, &candidate)) { /* and so do all the later moves */
            worker->guesses++;
            node->best = larger(node->best, candidate.preview);
            return;
        }
        if (may_skip_moves(worker, node) && is_futile(worker, node, &candidate)) {
            worker->guesses++;
            continue;
        }
        const YomiValue value = search_move(worker, node, &candidate);
        if (worker->stopped) {
            return;
        }
        if (take_value(worker, node, candidate.move, value)) {
            picker_reward(&picker, worker, &candidate);
            return;
        }
    }
}

static YomiValue search_node(Worker *worker, YomiValue alpha, YomiValue beta, int32_t depth,
                             NodeKind kind) {
    YomiValue value;
    if (line_ends(worker, &value)) {
        return value;
    }
    Node node = node_start(worker, alpha, beta, depth, kind);
    if (is_too_far_to_matter(worker, &node)) {
        return node.best;
    }
    const uint64_t guesses = worker->guesses;
    const uint64_t hash = worker->game->hash(worker->game, worker->path.state);
    const Entry entry = recall(worker, hash);
    if (is_settled_by(worker, &node, &entry)) {
        worker->guesses += !entry.proven;
        return entry.value;
    }
    if (worker->settings.selective) {
        if (wins_at_once(worker, &node)) {
            return node.best;
        }
        appraise(worker, &node, &entry);
        if (fails_high_at_once(worker, &node) ||
            (may_try_probcut(worker, &node) && is_probably_outside(worker, &node))) {
            return node.best;
        }
        node.depth -= entry.move == YOMI_NO_MOVE ? unknown_node_reduction(worker, &node) : 0;
    }
    search_moves(worker, &node, entry.move);
    if (!worker->stopped) {
        remember(worker, hash,
                 (Entry){node.best_move, node.best, node.depth, bound_of(node.best, alpha, beta),
                         worker->guesses == guesses, current_frame(worker)->estimate});
    }
    return node.best;
}
