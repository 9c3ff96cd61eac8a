/* The search tree: nodes packed into one block of memory that all threads share without locks. */
#ifndef MCTS_TREE_H
#define MCTS_TREE_H

#include <stdatomic.h>
#include <yomi/yomi.h>

/* Statistics need no ordering: a thread that reads a stale one only picks another move. */
#define LOAD(object) atomic_load_explicit(&(object), memory_order_relaxed)
#define STORE(object, value) atomic_store_explicit(&(object), (value), memory_order_relaxed)
#define ADD(object, value) atomic_fetch_add_explicit(&(object), (value), memory_order_relaxed)

/* A move's result under best play, for the player who makes it. */
typedef enum Proof { PROOF_NONE, PROOF_LOSS, PROOF_DRAW, PROOF_WIN } Proof;

/* Where a node lies in the block, in words of 8 bytes. */
typedef uint32_t Link;
enum { LINK_NONE = 0, LINK_BUSY = 1 /* a thread is building the node */, LINK_FIRST = 2 };

typedef struct Edge {
    YomiMove move;
    uint32_t code; /* for RAVE */
    union {
        float sqrt_prior;  /* of a player's move; 0 without priors */
        float probability; /* of nature's */
    };
    _Atomic Link child;
    _Atomic Proof proof;
} Edge;

/* A move's visits N (28 bits) above its wins W (in 256ths), so that one addition updates both. */
typedef uint64_t Tally;
#define TALLY_VISIT (UINT64_C(1) << 36)
#define TALLY_WIN 256
#define MAX_VISITS UINT64_C(250000000)

static inline uint32_t tally_visits(Tally tally) {
    return (uint32_t)(tally / TALLY_VISIT);
}

static inline float tally_wins(Tally tally) {
    return (float)(int64_t)(tally % TALLY_VISIT) * (1.0F / TALLY_WIN);
}

/* All moves as first: the simulations through a node in which a move was played at any time. */
typedef struct Amaf {
    _Atomic float visits;
    _Atomic float wins;
} Amaf;

#define RATE_UNIT (1.0F / 32768)

/* A position with its moves. Their tallies, their edges and, with RAVE, their AMAF statistics lie
 * in separate arrays, so that threads write to few of the cache lines that the others read. */
typedef struct Node {
    uint32_t words;         /* the size of it all */
    uint32_t count;         /* of moves */
    uint32_t worthwhile;    /* the first so many have a prior above 0 */
    uint16_t rate;          /* its player's winning rate by a network, in units of RATE_UNIT */
    uint8_t player;         /* whose wins the tallies count */
    bool chance;            /* nature moves */
    _Atomic Link *referrer; /* set only while the tree is compacted */
    _Atomic Tally tallies[];
} Node;

static inline Edge *node_edges(Node *node) {
    return (Edge *)(node->tallies + node->count);
}

static inline Amaf *node_amaf(Node *node) {
    return (Amaf *)(node_edges(node) + node->count);
}

/* The index of a move, or the node's count. */
uint32_t node_find(Node *node, YomiMove move);

typedef struct Tree {
    uint64_t *block;
    uint32_t capacity; /* in words */
    bool has_amaf;
    _Atomic Link root;
    _Alignas(64) _Atomic uint32_t used;
    atomic_bool full; /* a node found no room */
} Tree;

/* NULL for LINK_NONE and LINK_BUSY. */
static inline Node *tree_node(const Tree *tree, Link link) {
    return link >= LINK_FIRST ? (Node *)(tree->block + link) : NULL;
}

static inline Node *tree_follow(const Tree *tree, const _Atomic Link *link) {
    return tree_node(tree, atomic_load_explicit(link, memory_order_acquire));
}

/* Reserves the block; memory is only taken as nodes fill it. */
bool tree_init(Tree *tree, uint32_t megabytes, bool has_amaf, YomiError *error);
void tree_destroy(Tree *tree);
void tree_clear(Tree *tree);

/* A zeroed node with `count` moves, or LINK_NONE when the block is full. Any thread. */
Link tree_allocate(Tree *tree, uint32_t count);

/* The rest is for when no thread is searching. */

/* Keeps only the subtree that these moves lead to. */
void tree_advance(Tree *tree, const YomiMove *moves, uint32_t count);

/* Drops the least visited subtrees until half of the block is free. */
void tree_prune(Tree *tree);

#endif
