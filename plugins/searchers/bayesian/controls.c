/* The three orders of refinement that section 2.4 compares. */
#include "bayesian.h"

/* A heap sorts only as much of the list as is read. */
static void sift_down(Ranked *heap, uint32_t count, uint32_t at) {
    const Ranked sinking = heap[at];
    for (uint32_t child = 2 * at + 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && heap[child + 1].priority > heap[child].priority;
        if (heap[child].priority <= sinking.priority) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = sinking;
}

static void make_heap(Ranked *heap, uint32_t count) {
    for (uint32_t at = count / 2; at-- > 0;) {
        sift_down(heap, count, at);
    }
}

/* Moves the top behind the heap, so that the array keeps all its leaves. */
static Node *take_highest(Ranked *heap, uint32_t count) {
    const Ranked top = heap[0];
    heap[0] = heap[count - 1];
    heap[count - 1] = top;
    sift_down(heap, count - 1, 0);
    return top.leaf;
}

/* The middle of figure 2's find_refine. A leaf whose QSS is 0 is never taken. */
uint32_t choose_by_qss(Search *search) {
    const Bayesian *self = search->self;
    /* leaves <- the tree's leaves, sorted by descending QSS */
    Ranked *leaves = search->tree->ranked;
    make_heap(leaves, search->ranked_count);
    /* keep only the first tenth */
    const uint32_t tenth = (search->tree->leaves + 9) / 10;
    const uint32_t kept = tenth < search->ranked_count ? tenth : search->ranked_count;
    /* for p in leaves: if depth(p) + Simdepth < Playdepth, return p */
    uint32_t count = 0;
    for (uint32_t rank = 0; rank < kept && count < self->threads; rank++) {
        Node *p = take_highest(leaves, search->ranked_count - rank);
        if (is_short_of_playdepth(search, p)) {
            self->chosen[count++] = p;
        }
    }
    return count;
}

static uint32_t choose_at_depth(Search *search, Node *node, uint32_t depth, uint32_t count) {
    if (node->proven || count == search->self->threads) {
        return count;
    }
    if (node->depth == depth && !node->children) {
        search->self->chosen[count++] = node;
    }
    for (Node *child = node->children; child && node->depth < depth; child = child->sibling) {
        count = choose_at_depth(search, child, depth, count);
    }
    return count;
}

/* The shallowest leaves. */
uint32_t choose_breadth_first(Search *search) {
    const Settings *settings = &search->settings;
    uint32_t count = 0;
    for (uint32_t depth = 0; count == 0 && depth + settings->simdepth < settings->playdepth;
         depth++) {
        count = choose_at_depth(search, search->tree->root, depth, 0);
    }
    return count;
}

/* UCB1, on the probability of winning that a child's mean stands for. NULL if all are proven. */
static Node *child_by_ucb(const Search *search, const Node *node) {
    const double spread = 2 * log(node->visits);
    Node *chosen = NULL;
    double highest = -1;
    for (Node *child = node->children; child; child = child->sibling) {
        const double bound = yomi_win_probability(search->self->game, (YomiValue)child->mean) +
                             search->settings.exploration * sqrt(spread / child->visits);
        if (!child->proven && bound > highest) {
            chosen = child;
            highest = bound;
        }
    }
    return chosen;
}

/* One descent for each thread. A descent counts its visits at once, which turns the next aside. */
uint32_t choose_by_ucb(Search *search) {
    const Bayesian *self = search->self;
    uint32_t count = 0;
    for (uint32_t descent = 0; descent < self->threads; descent++) {
        Node *node = search->tree->root;
        for (; node && node->children; node = child_by_ucb(search, node)) {
            node->visits++;
        }
        if (!node) {
            continue;
        }
        node->visits++;
        bool wanted = is_short_of_playdepth(search, node);
        for (uint32_t i = 0; i < count; i++) {
            wanted = wanted && self->chosen[i] != node;
        }
        if (wanted) {
            self->chosen[count++] = node;
        }
    }
    return count;
}
