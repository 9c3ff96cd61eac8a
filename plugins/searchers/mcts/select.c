/* Selection: which move a simulation takes at a node. It takes the most urgent one, by UCB1 or by
 * one of two mixes of UCB1 and RAVE, plus a bonus for the move's prior. */
#include "mcts.h"

/* What the urgencies of a node's moves have in common. */
typedef struct Scales {
    float exploration;      /* C_UCB sqrt(log N) */
    float rave_exploration; /* C_RAVE sqrt(log N_RAVE) */
    float fading;           /* 1 / k */
} Scales;

/* W / N + C sqrt(log N_parent / N), given the scale C sqrt(log N_parent). */
static inline float upper_bound(float wins, float visits, float scale, float first_play) {
    return visits > 0 ? (wins + scale * sqrtf(visits)) / visits : first_play;
}

/* C_UR RAVE + (1 - C_UR) UCB, where each of the two is an upper confidence bound. */
static inline float fixed_mix(const Settings *settings, const Scales *scales, float wins,
                              float visits, const Amaf *amaf) {
    const float ucb = upper_bound(wins, visits, scales->exploration, settings->first_play);
    const float rave = upper_bound(LOAD(amaf->wins), LOAD(amaf->visits), scales->rave_exploration,
                                   settings->first_play);
    return settings->rave_mix * rave + (1 - settings->rave_mix) * ucb;
}

/* b W_RAVE / N_RAVE + (1 - b) W / N, where b = N_RAVE / (N_RAVE + N + N_RAVE N / k) fades as the
 * move's own visits come in. Over one denominator it needs no case for N = 0. */
static inline float fading_mix(const Scales *scales, float wins, float visits, const Amaf *amaf) {
    const float amaf_visits = LOAD(amaf->visits);
    const float trust = 1 + amaf_visits * scales->fading;
    return (LOAD(amaf->wins) + trust * wins) / (amaf_visits + trust * visits);
}

/* Progressive bias, which fades like exploration, and carries it for the fading mix. */
static inline float bonus(float weight, float visits) {
    return weight > 0 ? weight / sqrtf(visits + 1) : 0;
}

static inline float urgency(const Settings *settings, const Scales *scales, RaveForm form,
                            Node *node, uint32_t index) {
    const Tally tally = LOAD(node->tallies[index]);
    const float wins = tally_wins(tally);
    const float visits = (float)tally_visits(tally);
    const float bias = settings->bias * node_edges(node)[index].sqrt_prior;
    switch (form) {
    case RAVE_FIXED:
        return fixed_mix(settings, scales, wins, visits, &node_amaf(node)[index]) +
               bonus(bias, visits);
    case RAVE_FADING:
        return fading_mix(scales, wins, visits, &node_amaf(node)[index]) +
               bonus(bias + scales->exploration, visits);
    default:
        return upper_bound(wins, visits, scales->exploration, settings->first_play) +
               bonus(bias, visits);
    }
}

/* The most urgent of the first `width` moves that is not a proven loss. Inlined for each form. */
__attribute__((always_inline)) static inline uint32_t
most_urgent(Settings settings, Scales scales, RaveForm form, Node *node, uint32_t width) {
    const Edge *edges = node_edges(node);
    uint32_t best = NO_INDEX;
    float highest = -1;
    for (uint32_t i = 0; i < width; i++) {
        const float value = urgency(&settings, &scales, form, node, i);
        if (value > highest && LOAD(edges[i].proof) != PROOF_LOSS) {
            highest = value;
            best = i;
        }
    }
    return best;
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
    Scales scales = {.exploration = exploration_scale(settings->exploration, (float)visits)};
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
