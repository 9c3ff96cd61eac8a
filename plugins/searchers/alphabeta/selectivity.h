/* The heuristics of a selective search: which nodes and moves to skip, and how much depth a move
 * costs. Margins are multiples of Settings.margin, so they fit any game's unit. */
#ifndef ALPHABETA_SELECTIVITY_H
#define ALPHABETA_SELECTIVITY_H

#include "node.h"

static inline float plies_of(int32_t depth) {
    return (float)depth * (1.0F / PLY);
}

/* Futility at a node: it stands so far above beta that the depth left will not bring it down. */
static inline bool is_safely_above_beta(const Worker *worker, const Node *node) {
    const float margins = 1.2F * (plies_of(node->depth) - (node->improving ? 0.5F : 0));
    return worker->settings.futility && node->depth <= 8 * PLY &&
           node->estimate - margins * worker->settings.margin >= node->beta;
}

static inline bool may_try_null_move(const Worker *worker, const Node *node) {
    return worker->settings.null_move && node->depth >= 2 * PLY && node->estimate >= node->beta &&
           worker->path.moves[worker->path.ply - 1] != YOMI_NULL_MOVE;
}

/* The depth that a null move costs. */
static inline int32_t null_move_cost(const Worker *worker, const Node *node) {
    const float surplus = smaller((node->estimate - node->beta) / (2 * worker->settings.margin), 3);
    return 4 * PLY + node->depth / 4 + (int32_t)(surplus * PLY);
}

/* ProbCut's shallow search is about half as deep. It ends on the same player's move, because many
 * evaluations favour whoever moved last. */
static inline int32_t probcut_plies(const Node *node) {
    const int32_t plies = node->depth / PLY;
    return plies / 4 * 2 + plies % 2;
}

/* How far the node's value may lie from that of the shallow search. */
static inline YomiValue probcut_error(const Worker *worker, const Node *node) {
    const int32_t skipped = node->depth / PLY - probcut_plies(node);
    return worker->settings.probcut * worker->settings.margin * (1 + (float)skipped / 8);
}

static inline bool may_try_probcut(const Worker *worker, const Node *node) {
    return worker->settings.probcut > 0 && node->kind != NODE_PRINCIPAL && !node->in_check &&
           node->depth >= 3 * PLY && !is_decisive(node->beta);
}

/* A deep node that the table has no move for was not important in the last iteration. */
static inline int32_t unknown_node_reduction(const Worker *worker, const Node *node) {
    return worker->settings.reductions && node->depth >= 4 * PLY && node->kind != NODE_ALL ? PLY
                                                                                           : 0;
}

/* Late-move reduction: grows with the logarithms of the depth and of the move's turn. */
static inline int32_t late_move_reduction(const Node *node, const Candidate *candidate) {
    int32_t reduction = log2_sixteenths(plies_of(node->depth)) *
                        log2_sixteenths((float)node->searched + 1) * PLY / 1024;
    reduction += node->kind == NODE_CUT ? PLY : node->kind == NODE_PRINCIPAL ? -PLY : 0;
    reduction += node->improving ? 0 : PLY / 2;
    reduction -= candidate->favoured || candidate->gives_check || !candidate->quiet ? PLY : 0;
    reduction -= candidate->history * PLY / HISTORY_LIMIT;
    return reduction;
}

/* How many margins the static value after a move lies below alpha. NAN without a preview. */
static inline float shortfall(const Worker *worker, const Node *node, const Candidate *candidate) {
    return (node->alpha - candidate->preview) / worker->settings.margin;
}

/* Without captures, a move's static value says far more about it than its turn does. */
static inline int32_t preview_reduction(const Worker *worker, const Node *node,
                                        const Candidate *candidate) {
    const float margins = shortfall(worker, node, candidate);
    return margins > 0 && worker->path.ply > 0 ? (int32_t)(0.8F * PLY * smaller(margins, 6)) : 0;
}

static inline bool looks_hopeless(const Worker *worker, const Node *node,
                                  const Candidate *candidate) {
    return worker->settings.preview > 0 && !is_loss(node->best) &&
           shortfall(worker, node, candidate) >
               worker->settings.preview * plies_of(node->depth) / 2;
}

/* Realization probability: a line is searched until the product of its moves' probabilities falls
 * below a threshold, so a move costs -log p. One ply of depth stands for a probability of a
 * quarter. */
static inline int32_t realization_cost(float probability) {
    return clamp(-log2_sixteenths(probability) * PLY / 32, PLY / 2, 8 * PLY);
}

/* The depth that a move costs when it is searched in earnest. */
static inline int32_t full_cost(const Worker *worker, const Candidate *candidate) {
    const YomiPath *path = &worker->path;
    if (worker->settings.check_extensions && candidate->gives_check &&
        path->ply < 2 * worker->depth + 2 &&
        worker->tactics->exchange(worker->game, path->state, candidate->move) >= 0) {
        return 0;
    }
    if (worker->settings.realization && !isnan(candidate->prior)) {
        return clamp(realization_cost(candidate->prior), 0, PLY);
    }
    return PLY;
}

/* The depth taken off a later move's first search. If it still beats alpha, it is searched again
 * at its full cost. */
static inline int32_t reduction_of(const Worker *worker, const Node *node,
                                   const Candidate *candidate) {
    if (worker->settings.realization && !isnan(candidate->prior)) {
        return realization_cost(candidate->prior) - PLY;
    }
    if (!worker->settings.reductions || node->depth < 2 * PLY) {
        return 0;
    }
    return worker->settings.preview > 0 ? preview_reduction(worker, node, candidate)
                                        : late_move_reduction(node, candidate);
}

/* Moves may be skipped only once one is known not to lose, or a false mate could be proven. */
static inline bool may_skip_moves(const Worker *worker, const Node *node) {
    return worker->settings.futility && !is_loss(node->best);
}

/* Whether so many moves have failed that the remaining quiet ones are not worth a search. */
static inline bool has_tried_enough(const Node *node, uint32_t tried) {
    const float plies = plies_of(node->depth);
    return (float)tried > (4 + plies * plies) * (node->improving ? 1.5F : 0.75F);
}

/* The most that a quiet move is expected to reach, with this depth left after it. */
static inline YomiValue quiet_hope(const Worker *worker, const Node *node, int32_t depth) {
    const float plies = larger(0, plies_of(depth));
    return node->in_check || plies >= 6
               ? UNBOUNDED
               : node->estimate + (1.5F + 1.5F * plies) * worker->settings.margin;
}

/* Futility of a move: it cannot lift the node to alpha, or it gives away too much material. */
static inline bool is_futile(const Worker *worker, const Node *node, const Candidate *candidate) {
    const YomiValue margin = worker->settings.margin;
    float plies = plies_of(node->depth);
    YomiValue affordable = 2 * plies * margin;
    if (candidate->quiet && !candidate->gives_check) {
        const int32_t depth = node->depth - PLY - reduction_of(worker, node, candidate);
        if (quiet_hope(worker, node, depth) <= node->alpha) {
            return true;
        }
        plies = larger(0, plies_of(depth));
        affordable = 0.3F * plies * plies * margin;
    }
    affordable += worker->settings.sacrifice * margin;
    return worker->tactics && plies < 8 && (candidate->quiet || !candidate->favoured) &&
           worker->tactics->exchange(worker->game, worker->path.state, candidate->move) <
               -affordable;
}

#endif
