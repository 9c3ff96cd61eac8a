/* The tree's memory: handing out nodes, and taking them back for reuse and at the memory cap. */
#include "tree.h"

#include <yomi/util/pages.h>

uint32_t node_find(Node *node, YomiMove move) {
    const Edge *edges = node_edges(node);
    uint32_t index = 0;
    while (index < node->count && edges[index].move != move) {
        index++;
    }
    return index;
}

bool tree_init(Tree *tree, uint32_t megabytes, bool has_amaf, YomiError *error) {
    const size_t bytes = (size_t)megabytes << 20;
    uint64_t *block = yomi_pages_new(bytes);
    if (!block) {
        return yomi_fail_system(error, "no room for a tree of %u MB; lower 'memory'", megabytes);
    }
    tree->block = block;
    tree->capacity = (uint32_t)(bytes / sizeof *block);
    tree->has_amaf = has_amaf;
    tree_clear(tree);
    return true;
}

void tree_destroy(Tree *tree) {
    yomi_pages_free(tree->block, tree->capacity * sizeof *tree->block);
}

void tree_clear(Tree *tree) {
    STORE(tree->root, LINK_NONE);
    STORE(tree->used, LINK_FIRST);
    STORE(tree->full, false);
}

Link tree_allocate(Tree *tree, uint32_t count) {
    const size_t per_move = sizeof(Tally) + sizeof(Edge) + (tree->has_amaf ? sizeof(Amaf) : 0);
    const size_t words = (sizeof(Node) + count * per_move + 7) / 8;
    Link link = LOAD(tree->used);
    do {
        if (words > tree->capacity - link) {
            STORE(tree->full, true);
            return LINK_NONE;
        }
    } while (!atomic_compare_exchange_weak(&tree->used, &link, link + (uint32_t)words));

    Node *node = memset(tree->block + link, 0, words * 8);
    node->words = (uint32_t)words;
    node->count = count;
    return link;
}

/* Marks the children that have had `min_visits` as live, and cuts off the others. */
static void mark_children(Tree *tree, Node *node, uint32_t min_visits) {
    Edge *edges = node_edges(node);
    for (uint32_t i = 0; i < node->count; i++) {
        Node *child = tree_node(tree, LOAD(edges[i].child));
        if (child && tally_visits(LOAD(node->tallies[i])) >= min_visits) {
            child->referrer = &edges[i].child;
        } else {
            STORE(edges[i].child, LINK_NONE);
        }
    }
}

/* Slides the nodes that the root still reaches to the start of the block. A child always lies
 * after its parent, so one pass finds and moves them all. */
static void compact(Tree *tree, uint32_t min_visits) {
    const Link end = LOAD(tree->used);
    Link from = LOAD(tree->root);
    Link to = LINK_FIRST;
    tree_node(tree, from)->referrer = &tree->root;
    while (from < end) {
        const Node *old = tree_node(tree, from);
        const uint32_t words = old->words;
        if (old->referrer) {
            Node *node = memmove(tree->block + to, old, (size_t)words * 8);
            STORE(*node->referrer, to);
            node->referrer = NULL;
            mark_children(tree, node, min_visits);
            to += words;
        }
        from += words;
    }
    STORE(tree->used, to);
    STORE(tree->full, false);
}

void tree_advance(Tree *tree, const YomiMove *moves, uint32_t count) {
    Link link = LOAD(tree->root);
    for (uint32_t i = 0; i < count && link != LINK_NONE; i++) {
        Node *node = tree_node(tree, link);
        const uint32_t index = node_find(node, moves[i]);
        link = index < node->count ? LOAD(node_edges(node)[index].child) : LINK_NONE;
    }
    if (link == LINK_NONE) {
        tree_clear(tree);
    } else if (count > 0) {
        STORE(tree->root, link);
        compact(tree, 0);
    }
}

void tree_prune(Tree *tree) {
    uint32_t min_visits = 4;
    do {
        min_visits *= 2;
        compact(tree, min_visits);
    } while (LOAD(tree->used) > tree->capacity / 2 && min_visits < MAX_VISITS);
}
