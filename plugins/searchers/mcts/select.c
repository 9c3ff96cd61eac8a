/* Selection: which move a simulation takes at a node. It takes the most urgent one, by UCB1 or by
 * one of two mixes of UCB1 and RAVE, plus a bonus for the move's prior. */
#include "mcts.h"

/* What the urgencies of a node's moves have in common. */
typedef struct Scales {
    const float *inverse_roots;
    float exploration;      /* C_UCB sqrt(log N) */
    float rave_exploration; /* C_RAVE sqrt(log N_RAVE) */
    float fading;           /* 1 / k */
} Scales;

void select_prepare(Mcts *mcts) {
    for (uint32_t n = 1; n < YOMI_COUNT(mcts->inverse_roots); n++) {
        mcts->inverse_roots[n] = 1 / sqrtf((float)n);
    }
}

/* 1 / sqrt(n). Roots and divisions would be most of selection's time. */
static inline float inverse_root(const Scales *scales, uint32_t n) {
    return n < TABULATED_ROOTS ? scales->inverse_roots[n] : 1 / sqrtf((float)n);
}

/* UCB1: W / N + C_UCB sqrt(log N_parent / N). */
static inline float ucb(const Settings *settings, const Scales *scales, Tally tally) {
    const float root = inverse_root(scales, tally_visits(tally));
    return tally_visits(tally) > 0 ? (tally_wins(tally) * root + scales->exploration) * root
                                   : settings->first_play;
}

/* C_UR RAVE + (1 - C_UR) UCB, where RAVE is the same bound on the AMAF statistics. */
static inline float fixed_mix(const Settings *settings, const Scales *scales, Tally tally,
                              const Amaf *amaf) {
    const float visits = LOAD(amaf->visits);
    const float rave = visits > 0
                           ? (LOAD(amaf->wins) + scales->rave_exploration * sqrtf(visits)) / visits
                           : settings->first_play;
    return settings->rave_mix * rave + (1 - settings->rave_mix) * ucb(settings, scales, tally);
}

/* b W_RAVE / N_RAVE + (1 - b) W / N, where b = N_RAVE / (N_RAVE + N + N_RAVE N / k) fades as the
 * move's own visits come in. Over one denominator it needs no case for N = 0. */
static inline float fading_mix(const Scales *scales, Tally tally, const Amaf *amaf) {
    const float amaf_visits = LOAD(amaf->visits);
    const float trust = 1 + amaf_visits * scales->fading;
    return (LOAD(amaf->wins) + trust * tally_wins(tally)) /
           (amaf_visits + trust * (float)tally_visits(tally));
}

/* The prior's bonus is progressive bias. The fading mix has no exploration term of its own, so
 * there it joins the bonus. */
static inline float urgency(const Settings *settings, const Scales *scales, RaveForm form,
                            Tally tally, const Edge *edge, const Amaf *amaf) {
    const float bonus = settings->bias * edge->sqrt_prior;
    const float fade = inverse_root(scales, tally_visits(tally) + 1);
    switch (form) {
    case RAVE_FIXED:
        return fixed_mix(settings, scales, tally, amaf) + bonus * fade;
    case RAVE_FADING:
        return fading_mix(scales, tally, amaf) + (bonus + scales->exploration) * fade;
    default:
        return ucb(settings, scales, tally) + bonus * fade;
    }
}

/* The most urgent of the first `width` moves that is not a proven loss, or NO_INDEX. Urgencies are
 * never negative, so they order like their bits: with the index below those, finding the maximum
 * takes no branch that could be mispredicted. Inlined for each form. */
__attribute__((always_inline)) static inline uint32_t
most_urgent(Settings settings, Scales scales, RaveForm form, Node *node, uint32_t width) {
    const Edge *edges = node_edges(node);
    const Amaf *amaf = node_amaf(node);
    uint64_t highest = 0;
    for (uint32_t i = 0; i < width; i++) {
        const float value = urgency(&settings, &scales, form, LOAD(node->tallies[i]), &edges[i],
                                    form == RAVE_OFF ? NULL : &amaf[i]);
        const uint64_t key = (uint64_t)float_bits(value) << 32 | ~i;
        const uint64_t allowed = LOAD(edges[i].proof) != PROOF_LOSS ? key : 0;
        highest = allowed > highest ? allowed : highest;
    }
    return ~(uint32_t)highest;
}

/* Progressive widening: the moves are in the order of their priors, and sqrt(N) opens them. */
static uint32_t open_moves(const Settings *settings, const Node *node, uint32_t visits) {
    if (settings->width == 0) {
        return node->worthwhile;
    }
    const uint32_t width = settings->width + (uint32_t)(settings->widening * sqrtf((float)visits));
    return width < node->worthwhile ? width : node->worthwhile;
}

static float total_amaf_visits(Node *node) {
    const Amaf *amaf = node_amaf(node);
    float total = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        total += LOAD(amaf[i].visits);
    }
    return total;
}

static float exploration_scale(float constant, float total) {
    return constant > 0 && total > 1 ? constant * sqrtf(logf(total)) : 0;
}

/* When every open move is lost, the next one opens. */
static uint32_t first_unrefuted(Node *node) {
    const Edge *edges = node_edges(node);
    for (uint32_t i = 0; i < node->count; i++) {
        if (LOAD(edges[i].proof) != PROOF_LOSS) {
            return i;
        }
    }
    return 0;
}

uint32_t select_move(const Mcts *mcts, Node *node, uint32_t visits) {
    const Settings *settings = &mcts->settings;
    if (settings->flat) {
        return visits % node->worthwhile;
    }
    const uint32_t width = open_moves(settings, node, visits);
    Scales scales = {mcts->inverse_roots,
                     .exploration = exploration_scale(settings->exploration, (float)visits)};
    uint32_t best = NO_INDEX;
    switch (settings->rave) {
    case RAVE_FIXED:
        scales.rave_exploration =
            exploration_scale(settings->rave_exploration, total_amaf_visits(node));
        best = most_urgent(*settings, scales, RAVE_FIXED, node, width);
        break;
    case RAVE_FADING:
        scales.fading = 1 / settings->rave_visits;
        best = most_urgent(*settings, scales, RAVE_FADING, node, width);
        break;
    default:
        best = most_urgent(*settings, scales, RAVE_OFF, node, width);
    }
    return best != NO_INDEX ? best : first_unrefuted(node);
}

/* Nature's move is drawn by its probability, so a tally's mean converges to the expectation. */
uint32_t select_outcome(Node *node, YomiRandom *random) {
    const Edge *edges = node_edges(node);
    double left = yomi_random_unit(random);
    uint32_t index = 0;
    while (index + 1 < node->count && (left -= edges[index].probability) >= 0) {
        index++;
    }
    return index;
}
