/* Minorization-maximization for the generalized Bradley-Terry model (Coulom, "Computing Elo
 * Ratings of Move Patterns in the Game of Go", 2007):
 *
 *     gamma_i <- W_i / sum over contests j of C_ij / E_j
 *
 * W_i counts the wins of feature i, C_ij is the strength of its team-mates in contest j, and E_j
 * that of all teams there. No team has two features of a group, so a group is updated at once, and
 * the likelihood never falls. */
#include "contests.h"

/* Divides each contest's strengths by E_j, which makes them probabilities. */
static void normalize(Contests *contests) {
    float *strengths = contests->strengths;
    for (size_t j = 0; j < contests->count; j++) {
        const uint32_t size = contests->sizes[j];
        float total = 0;
        for (uint32_t team = 0; team < size; team++) {
            total += strengths[team];
        }
        const float scale = 1 / total;
        for (uint32_t team = 0; team < size; team++) {
            strengths[team] *= scale;
        }
        strengths += size;
    }
}

static void update_group(Group *group, float *strengths, double prior) {
    /* A team's probability is gamma_i C_ij / E_j, so their sum is the wins expected of i. */
    memset(group->expected, 0, group->size * sizeof *group->expected);
    for (size_t m = 0; m < group->member_count; m++) {
        group->expected[group->members[m].feature] += strengths[group->members[m].team];
    }

    double *ratios = group->expected;
    for (uint32_t i = 0; i < group->size; i++) {
        const double gamma = group->gammas[i];
        const double imagined = 2 * prior * gamma / (gamma + 1);
        ratios[i] = (group->wins[i] + prior) / (group->expected[i] + imagined);
        group->gammas[i] = (float)(gamma * ratios[i]);
    }

    for (size_t m = 0; m < group->member_count; m++) {
        strengths[group->members[m].team] *= (float)ratios[group->members[m].feature];
    }
}

static double mean_log_likelihood(const Contests *contests) {
    const float *winner = contests->strengths;
    double sum = 0;
    for (size_t j = 0; j < contests->count; j++) {
        sum += logf(*winner);
        winner += contests->sizes[j];
    }
    return sum / (double)contests->count;
}

double fit_iteration(Contests *contests, double prior) {
    normalize(contests);
    for (uint32_t g = 0; g < contests->group_count; g++) {
        update_group(&contests->groups[g], contests->strengths, prior);
        normalize(contests);
    }
    return mean_log_likelihood(contests);
}
