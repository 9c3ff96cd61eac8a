/* The steps of the search: select a leaf, expand it, and back up what it found. */
#include "bestfirst.h"

#define MAX_COUNT 0x1FFFFFFF
#define WIN_MERIT 2.0F
#define MERIT_A_PLY (1.0F / 2048) /* that a win loses by coming later */

static float merit_of(const BestFirst *self, YomiValue value) {
    const float half_logit = value / (2 * self->worth.scale);
    return half_logit / sqrtf(1 + half_logit * half_logit);
}

static bool is_win(const BestFirst *self, const Edge *edge) {
    return edge->is_proven && edge->value >= self->game->max_score;
}

/* The most promising of the moves that are not yet proven. NULL if other lines have proven the
 * position. */
static Edge *select_edge(const BestFirst *self, const Edge *parent) {
    const float bonus = self->exploration * sqrtf(logf((float)parent->visits + 1));
    Edge *chosen = NULL;
    float highest = -INFINITY;
    for (Edge *edge = self->edges + parent->first, *end = edge + parent->count; edge < end;
         edge++) {
        const float promise = edge_merit(self, edge) + bonus / sqrtf((float)edge->visits + 1);
        if (is_win(self, edge)) {
            return NULL;
        }
        if (!edge->is_proven && (promise > highest || !chosen)) {
            highest = promise;
            chosen = edge;
        }
    }
    return chosen;
}

static Edge make_edge(BestFirst *self, const YomiState *state, uint32_t mover, YomiMove move) {
    const YomiGame *game = self->game;
    YomiState *child = self->child;
    game->play(game, state, move, child);
    const bool is_over = game->is_over(game, child);
    const bool hands_over =
        (game->flags & YOMI_GAME_ALTERNATES) || game->player(game, child) != mover;
    YomiValue value =
        is_over ? game->score(game, child) : self->evaluator->evaluate(self->evaluator, child);
    value = hands_over ? 0 - value : value;
    const bool is_decided = is_over && fabsf(value) >= game->max_score;
    const float merit = is_decided ? copysignf(WIN_MERIT, value) : merit_of(self, value);
    return (Edge){move, value, merit, merit, .is_proven = is_over, .hands_over = hands_over};
}

/* `request` is NULL below the root. A winning move makes the others needless, except at the root,
 * where the user may ask for their values. Returns the number of edges. */
static uint32_t expand(BestFirst *self, Edge *leaf, const YomiState *state,
                       const YomiRequest *request) {
    const YomiGame *game = self->game;
    const uint32_t mover = game->player(game, state);
    const uint32_t count = game->legal_moves(game, state, self->moves);
    leaf->first = self->used;
    for (uint32_t i = 0; i < count; i++) {
        if (request && yomi_request_excludes(request, self->moves[i])) {
            continue;
        }
        Edge *edge = &self->edges[self->used++];
        *edge = make_edge(self, state, mover, self->moves[i]);
        if (!request && is_win(self, edge)) {
            break;
        }
    }
    leaf->count = (self->used - leaf->first) & MAX_COUNT;
    return leaf->count;
}

bool bestfirst_has_moves_of(const BestFirst *self, const YomiState *state, uint32_t first,
                            uint32_t count) {
    bool agrees = count > 0 && self->game->legal_moves(self->game, state, self->moves) == count;
    for (uint32_t i = 0; agrees && i < count; i++) {
        agrees = self->edges[first + i].move == self->moves[i];
    }
    return agrees;
}

/* Gives a leaf below the root its edges. Returns how many positions that took. */
static uint32_t expand_or_borrow(BestFirst *self, Edge *leaf, const YomiState *state,
                                 uint32_t ply) {
    if (!self->expansions) {
        return expand(self, leaf, state, NULL);
    }
    /* The slot leaves the tree's number out, or collisions would depend on earlier games. */
    const uint64_t place =
        self->game->hash(self->game, state) ^ yomi_derive_seed(0, self->history_length + ply);
    const uint64_t key = place ^ yomi_derive_seed(1, self->trees);
    Expansion *known = &self->expansions[place & (self->expansion_slots - 1)];
    if (known->key == key && bestfirst_has_moves_of(self, state, known->first, known->count)) {
        leaf->first = known->first;
        leaf->count = known->count & MAX_COUNT;
        leaf->is_borrowed = true;
        return 1;
    }
    expand(self, leaf, state, NULL);
    *known = (Expansion){key, leaf->first, leaf->count};
    return leaf->count;
}

/* What some steps found, for the player of the edge that they went through. */
typedef struct Findings {
    uint32_t steps;
    float merits; /* their sum */
} Findings;

/* Gives an edge the value of the best reply. `found` is for the player who replies. */
static Findings back_up(const BestFirst *self, Edge *parent, Findings found) {
    const Edge *best = self->edges + parent->first;
    bool are_all_proven = true;
    for (const Edge *edge = best, *end = edge + parent->count; edge < end; edge++) {
        best = edge->merit > best->merit ? edge : best;
        are_all_proven &= edge->is_proven;
    }
    const float sign = parent->hands_over ? -1 : 1;
    parent->value = sign * best->value + 0;
    parent->merit = sign * best->merit;
    parent->is_proven = are_all_proven || is_win(self, best);
    if (fabsf(parent->merit) > 1) {
        parent->merit -= copysignf(MERIT_A_PLY, parent->merit);
    }
    /* The walk never takes a proven move, so it may have found less than the player is sure of. */
    const float steps = (float)found.steps;
    if (parent->visits == 0 || best->is_proven) {
        found.merits = steps * (best->merit > 1 ? 1 : best->merit < -1 ? -1 : best->merit);
    }
    found.merits *= sign;
    parent->visits += found.steps;
    parent->mean = parent->is_proven ? parent->merit
                                     : parent->mean + (found.merits - steps * parent->mean) /
                                                          (float)parent->visits;
    return found;
}

static YomiState *state_at(const BestFirst *self, uint32_t ply) {
    return ply == 0 ? self->root : yomi_state_at(self->game, self->states, ply - 1);
}

/* One call's work: it ends when the tree cannot grow, or the positions are used up. */
typedef struct Growth {
    const YomiRequest *request;
    uint32_t visited, most;
    bool is_stuck;
} Growth;

static void expand_leaf(BestFirst *self, Growth *growth, Edge *leaf, uint32_t ply) {
    uint32_t visited = 0;
    if (self->capacity - self->used >= self->game->max_moves) {
        visited = ply == 0 ? expand(self, leaf, self->root, growth->request)
                           : expand_or_borrow(self, leaf, state_at(self, ply), ply);
    }
    growth->visited += visited;
    if (visited == 0) { /* or a game that has no moves, and yet is not over */
        leaf->first = 0;
        growth->is_stuck = true;
    }
}

/* Takes up to `steps` steps below an edge. A move that has had many visits gets several more in a
 * row, since a few steps seldom change its rank. That spares most of the walk from the root. */
static Findings grow_below(BestFirst *self, Growth *growth, Edge *parent, uint32_t ply,
                           uint32_t steps) {
    Findings all = {0};
    do {
        Findings found = {1, 0};
        Edge *next = parent->first != 0 ? select_edge(self, parent) : NULL;
        if (parent->first == 0) {
            expand_leaf(self, growth, parent, ply);
            found.steps = !growth->is_stuck;
        } else if (!next) {
            growth->visited++;
        } else if (ply == self->max_ply) {
            growth->is_stuck = true;
            found.steps = 0;
        } else {
            const uint32_t burst = 1 + (uint32_t)(self->burst * (float)next->visits);
            self->game->play(self->game, state_at(self, ply), next->move, state_at(self, ply + 1));
            found = grow_below(self, growth, next, ply + 1,
                               burst < steps - all.steps ? burst : steps - all.steps);
        }
        if (found.steps > 0) {
            found = back_up(self, parent, found);
            all = (Findings){all.steps + found.steps, all.merits + found.merits};
        }
    } while (all.steps < steps && !parent->is_proven && !growth->is_stuck &&
             growth->visited < growth->most);
    return all;
}

uint32_t bestfirst_grow(BestFirst *self, const YomiRequest *request, uint32_t positions) {
    Growth growth = {request, .most = positions};
    if (!self->edges->is_proven) {
        grow_below(self, &growth, self->edges, 0, UINT32_MAX);
    }
    return growth.visited;
}
