/* The Q step size of every leaf, in one pass down the tree (section 3.3).
 *
 * Q = E[root] - E[first move] is how much the truly best move is expected to beat the one that
 * looks best. With Q_L(j) for Q once leaf L is known to have value j,
 *
 *     QSS_L = sum over j of p_j |Q_L(j) - Q|.
 *
 * Any node has such a function Q_N(x), its influence, and Q is its mean. So only its slope matters.
 * At the root the slope is 1. Raising a child's value x raises the parent's just when no sibling is
 * above x, so
 *
 *     slope of child at x = slope of parent at x * P(all siblings <= x),
 *
 * less 1 for the first move, whose value Q subtracts. */
#include "tree.h"

#include <math.h>

#define NEGLIGIBLE 1e-9 /* of delta: what rounding leaves of a QSS of 0 */

/* Sets the influence of a child's shown pins from that of its parent's own. */
static void inherit_influence(Pins parent, Pins child) {
    double parent_below = 0; /* P(parent <= x) = P(child <= x) * P(all siblings <= x) */
    double child_below = 0;
    double influence = 0;
    uint32_t j = 0;
    for (uint32_t i = 0; i < parent.count && j < child.count; i++) {
        const Pin *pin = &parent.at[i];
        if (child_below > 0 && i > 0) {
            influence += (pin->influence - pin[-1].influence) * parent_below / child_below;
        }
        parent_below += pin->probability;
        for (; j < child.count && child.at[j].value <= pin->value; j++) {
            child.at[j].influence = influence;
            child_below += child.at[j].probability;
        }
    }
    for (; j < child.count; j++) { /* pins so unlikely that the parent has lost them */
        child.at[j].influence = influence;
    }
}

/* Sets the influence of a node's own pins from that of its shown ones, which are the same values
 * unless they were merged: then it draws straight lines between them. */
static void unmerge_influence(const Node *node) {
    const Pin *left = node->shown.at;
    const Pin *last = left + node->shown.count - 1;
    for (uint32_t i = 0; i < node->own.count; i++) {
        Pin *pin = &node->own.at[node->turns ? node->own.count - 1 - i : i];
        const double x = node->turns ? -pin->value : pin->value;
        while (left + 1 < last && left[1].value <= x) {
            left++;
        }
        const double slope = (left[1].influence - left->influence) / (left[1].value - left->value);
        pin->influence = left->influence + slope * (x - left->value);
    }
}

static double step_size(Pins pins) {
    double q = 0;
    for (uint32_t j = 0; j < pins.count; j++) {
        q += pins.at[j].probability * pins.at[j].influence;
    }
    double qss = 0;
    for (uint32_t j = 0; j < pins.count; j++) {
        qss += pins.at[j].probability * fabs(pins.at[j].influence - q);
    }
    return qss;
}

/* No leaf has a larger QSS than a node above it, so most of the tree is never visited. */
static uint32_t descend(Tree *tree, const Node *node, uint32_t count) {
    for (Node *child = node->children; child; child = child->sibling) {
        const Pins pins = child->shown;
        const bool first_move = child == tree->root->best;
        if (pins.count == 1 || (pins_highest(pins) <= pins_lowest(node->own) && !first_move)) {
            continue;
        }
        inherit_influence(node->own, pins);
        for (uint32_t j = 0; first_move && j < pins.count; j++) {
            pins.at[j].influence -= pins.at[j].value;
        }
        const double qss = step_size(pins);
        if (qss <= NEGLIGIBLE * tree->shape.delta) {
            continue;
        }
        if (child->children) {
            unmerge_influence(child);
            count = descend(tree, child, count);
        } else {
            tree->ranked[count++] = (Ranked){child, qss};
        }
    }
    return count;
}

uint32_t tree_qss(Tree *tree) {
    const Pins pins = tree->root->own;
    for (uint32_t j = 0; j < pins.count; j++) {
        pins.at[j].influence = pins.at[j].value;
    }
    return descend(tree, tree->root, 0);
}
