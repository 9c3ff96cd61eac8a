/* Where the depth runs out, and most nodes are. */
#include "ordering.h"

enum { MAX_QUIESCENCE_PLIES = 8, MAX_EVASIONS = 3 };

/* Writes the search's value of the leaf after each move. */
static inline void value_leaves(Worker *worker, const YomiMove *moves, uint32_t count,
                                YomiValue *values) {
    YomiPath *path = &worker->path;
    const uint32_t finished = yomi_path_evaluate_moves(path, moves, count, values);
    worker->nodes += count;
    worker->evaluations += count - finished;
    worker->guesses += count - finished;
    for (uint32_t i = 0; i < count && !has_margins(worker); i++) {
        values[i] = path->finished[i] ? value_of_result(values[i], path->ply + 1)
                                      : value_of_evaluation(values[i]);
    }
}

/* Swaps to the front the move that was best when it was last seen. */
static inline void front_likeliest(const YomiValue *recent, YomiMove *moves, uint32_t count) {
    uint32_t likeliest = 0;
    YomiValue highest = recent[history_slot(moves[0])];
    for (uint32_t i = 1; i < count; i++) {
        const YomiValue value = recent[history_slot(moves[i])];
        likeliest = value > highest ? i : likeliest;
        highest = larger(value, highest);
    }
    const YomiMove move = moves[likeliest];
    moves[likeliest] = moves[0];
    moves[0] = move;
}

/* The last ply of a plain search. Its children are leaves, so it needs neither the table nor
 * alpha. It tries a few likely refutations one by one, and then the other moves as one batch. */
YomiValue search_last_ply(Worker *worker, YomiValue beta, NodeKind kind) {
    const uint32_t start = current_frame(worker)[-1].moves_end;
    YomiMove *moves = worker->stack.moves + start;
    YomiValue *values = worker->stack.ratings + start;
    const uint32_t count = worker->game->legal_moves(worker->game, worker->path.state, moves);
    if (count == 0) {
        return final_value(worker);
    }
    YomiValue *recent = worker->history.latest[0][side_to_move(worker)];
    const uint32_t likely = worker->settings.history && kind != NODE_ALL ? 2 : 0;
    YomiValue best = -UNBOUNDED;
    for (uint32_t i = 0; i < count && best < beta;) {
        if (i < likely) {
            front_likeliest(recent, moves + i, count - i);
        }
        const uint32_t end = i < likely || !worker->path.batches ? i + 1 : count;
        value_leaves(worker, moves + i, end - i, values + i);
        YomiValue highest = -UNBOUNDED; /* unlike `best`, it can stay in a register */
        for (; i < end; i++) {
            const YomiValue value = values[i];
            recent[history_slot(moves[i])] = value;
            highest = larger(value, highest);
        }
        best = larger(highest, best);
    }
    if (kind == NODE_PRINCIPAL) {
        uint32_t best_index = 0;
        while (values[best_index] < best) {
            best_index++;
        }
        worker->variations[worker->path.ply + 1].length = 0;
        extend_variation(worker, moves[best_index]);
    }
    return best;
}

/* The ply before that, under a null window. So near the leaves, the table and a full ordering of
 * the moves cost more than they save. */
YomiValue search_last_two_plies(Worker *worker, YomiValue alpha, YomiValue beta, NodeKind kind) {
    Frame *frame = current_frame(worker);
    YomiMove *moves = worker->stack.moves + frame[-1].moves_end;
    const uint32_t count = worker->game->legal_moves(worker->game, worker->path.state, moves);
    if (count == 0) {
        return final_value(worker);
    }
    frame->moves_end = frame[-1].moves_end + count;
    const uint32_t player = side_to_move(worker);
    YomiValue *recent = worker->history.latest[1][player];
    YomiValue best = -UNBOUNDED;
    for (uint32_t i = 0; i < count && best < beta && visit(worker); i++) {
        if (kind == NODE_CUT) {
            front_likeliest(recent, moves + i, count - i);
        }
        const NodeKind next = kind == NODE_CUT && i == 0 ? NODE_ALL : NODE_CUT;
        yomi_path_push(&worker->path, moves[i]);
        const YomiValue value = side_to_move(worker) == player
                                    ? search_last_ply(worker, beta, next)
                                    : -search_last_ply(worker, -alpha, next);
        yomi_path_pop(&worker->path);
        recent[history_slot(moves[i])] = value;
        best = larger(best, value);
    }
    return best;
}

/* Whether quiescence may leave a move out. If so, `best` allows for what it might have won. */
static bool is_hopeless(const Worker *worker, Node *node, const Candidate *candidate) {
    if (!worker->settings.futility || is_loss(node->best)) {
        return false;
    }
    if (candidate->quiet) { /* an answer to a check: a few safe ones are enough */
        return node->searched >= MAX_EVASIONS ||
               worker->tactics->exchange(worker->game, worker->path.state, candidate->move) < 0;
    }
    if (!candidate->favoured) {
        return true;
    }
    if (node->in_check || candidate->gives_check) {
        return false;
    }
    const YomiValue hope = node->estimate + 1.5F * worker->settings.margin +
                           worker->tactics->gain(worker->game, worker->path.state, candidate->move);
    if (hope <= node->alpha) {
        node->best = larger(node->best, hope);
    }
    return hope <= node->alpha;
}

static void search_tactical_moves(Worker *worker, Node *node, YomiMove hint, int32_t plies) {
    YomiPath *path = &worker->path;
    Picker picker = picker_start(worker, node, hint);
    Candidate candidate;
    while (picker_next(&picker, worker, &candidate)) {
        if (is_hopeless(worker, node, &candidate)) {
            worker->guesses++;
            if (!candidate.favoured && !node->in_check && !candidate.quiet) {
                return; /* only losing captures are left */
            }
            continue;
        }
        if (!visit(worker)) {
            return;
        }
        current_frame(worker)->context = history_context(candidate.code);
        descend(worker, candidate.move);
        const YomiValue value = side_to_move(worker) == node->player
                                    ? quiesce(worker, node->alpha, node->beta, plies + 1)
                                    : -quiesce(worker, -node->beta, -node->alpha, plies + 1);
        yomi_path_pop(path);
        if (worker->stopped || take_value(worker, node, candidate.move, value)) {
            return;
        }
    }
}

/* Quiescence: plays captures and answers checks until the static value can be trusted. A player
 * who is not in check may stand pat on that value instead. */
YomiValue quiesce(Worker *worker, YomiValue alpha, YomiValue beta, int32_t plies) {
    const bool principal = beta > just_above(alpha);
    worker->variations[worker->path.ply].length = 0;
    YomiValue value;
    if (line_ends(worker, &value)) {
        return value;
    }
    if (plies == MAX_QUIESCENCE_PLIES || worker->path.ply == MAX_PLY) {
        return static_value(worker);
    }
    const uint64_t hash = worker->game->hash(worker->game, worker->path.state);
    const Entry entry = recall(worker, hash);
    if (!principal && entry_settles(&entry, alpha, beta)) {
        worker->guesses++;
        return entry.value;
    }
    Node node = node_start(worker, alpha, beta, 0, principal ? NODE_PRINCIPAL : NODE_ALL);
    if (!node.in_check) {
        node.estimate = estimate_of(worker, &entry);
        node.best = principal ? node.estimate : sharpened(node.estimate, &entry);
        node.alpha = larger(alpha, node.best);
    }
    if (node.best < beta && !wins_at_once(worker, &node)) {
        search_tactical_moves(worker, &node, entry.move, plies);
    }
    if (!worker->stopped) {
        remember(worker, hash,
                 (Entry){node.best_move, node.best, 0, bound_of(node.best, alpha, beta), false,
                         node.estimate});
    }
    return node.best;
}
