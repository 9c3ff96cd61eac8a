/* Collects contests. Most legal moves are hopeless and all alike, so a sample stands for them. */
#include "contests.h"

bool contests_init(Contests *contests, YomiEvaluator *evaluator, const YomiMoveFeatures *features,
                   YomiError *error) {
    *contests = (Contests){.groups = YOMI_NEW(Group, features->group_count)};
    if (!contests->groups) {
        return yomi_fail_memory(error);
    }
    contests->group_count = features->group_count;
    bool allocated = true;
    for (uint32_t g = 0; g < contests->group_count; g++) {
        Group *group = &contests->groups[g];
        group->size = features->group(evaluator, g).size;
        group->wins = YOMI_NEW(uint32_t, group->size);
        group->expected = YOMI_NEW(double, group->size);
        allocated = allocated && group->wins && group->expected;
        contests->gamma_count += group->size;
    }
    contests->gammas = YOMI_NEW(float, contests->gamma_count);
    if (!allocated || !contests->gammas) {
        return yomi_fail_memory(error);
    }
    for (size_t i = 0; i < contests->gamma_count; i++) {
        contests->gammas[i] = 1;
    }
    float *gammas = contests->gammas;
    for (uint32_t g = 0; g < contests->group_count; g++) {
        contests->groups[g].gammas = gammas;
        gammas += contests->groups[g].size;
    }
    return true;
}

void contests_destroy(Contests *contests) {
    for (uint32_t g = 0; g < contests->group_count; g++) {
        free(contests->groups[g].wins);
        free(contests->groups[g].expected);
        free(contests->groups[g].members);
    }
    free(contests->groups);
    free(contests->gammas);
    free(contests->strengths);
    free(contests->sizes);
    *contests = (Contests){0};
}

void contests_clear(Contests *contests) {
    for (uint32_t g = 0; g < contests->group_count; g++) {
        Group *group = &contests->groups[g];
        memset(group->wins, 0, group->size * sizeof *group->wins);
        group->member_count = 0;
    }
    contests->team_count = contests->count = 0;
}

void contests_rate(const Contests *contests, Candidates *candidates) {
    const uint32_t *feature = candidates->features;
    for (uint32_t i = 0; i < candidates->count; i++) {
        float strength = 1;
        for (uint32_t g = 0; g < contests->group_count; g++, feature++) {
            strength *= *feature == YOMI_NO_FEATURE ? 1 : contests->groups[g].gammas[*feature];
        }
        candidates->strengths[i] = strength;
    }
}

/* The array with room for `needed` elements; as it was, with *ok false, if memory is short. */
static void *reserve(void *array, size_t *capacity, size_t needed, size_t element, bool *ok) {
    if (needed <= *capacity) {
        return array;
    }
    void *grown = realloc(array, 2 * needed * element);
    if (!grown) {
        *ok = false;
        return array;
    }
    *capacity = 2 * needed;
    return grown;
}

static bool make_room(Contests *contests, uint32_t teams, YomiError *error) {
    if (contests->team_count + teams > UINT32_MAX) {
        return yomi_fail_option(error, "share", "over 2^32 moves to keep: lower share or rivals");
    }
    bool ok = true;
    contests->sizes =
        reserve(contests->sizes, &contests->capacity, contests->count + 1, sizeof(uint32_t), &ok);
    contests->strengths = reserve(contests->strengths, &contests->team_capacity,
                                  contests->team_count + teams, sizeof(float), &ok);
    for (uint32_t g = 0; g < contests->group_count; g++) {
        Group *group = &contests->groups[g];
        group->members = reserve(group->members, &group->member_capacity,
                                 group->member_count + teams, sizeof(Member), &ok);
    }
    return ok || yomi_fail_system(error, "out of memory: lower share or rivals");
}

/* The team stands for `copies` like it. */
static void add_team(Contests *contests, const Candidates *candidates, uint32_t index,
                     float copies) {
    const uint32_t *features = &candidates->features[(size_t)index * contests->group_count];
    for (uint32_t g = 0; g < contests->group_count; g++) {
        Group *group = &contests->groups[g];
        if (features[g] != YOMI_NO_FEATURE) {
            group->members[group->member_count++] =
                (Member){(uint32_t)contests->team_count, features[g]};
            group->wins[features[g]] += index == candidates->played;
        }
    }
    contests->strengths[contests->team_count++] = copies * candidates->strengths[index];
    contests->sizes[contests->count]++;
}

/* Importance sampling: a loser is kept with some chance, and then counts 1 / chance times, so that
 * sums over a contest stay right on average. The chance goes by the root of the strength, since
 * the gammas are only a guess so far. One random start serves all, which steadies the sums. */
bool contests_add(Contests *contests, const Candidates *candidates, uint32_t rivals,
                  YomiRandom *random, YomiError *error) {
    if (!make_room(contests, candidates->count, error)) {
        return false;
    }
    float total = 0;
    for (uint32_t i = 0; i < candidates->count; i++) {
        total += sqrtf(candidates->strengths[i]);
    }
    const bool keep_all = rivals == 0 || rivals + 1 >= candidates->count;
    const float scale = (float)rivals / total;
    float due = (float)yomi_random_unit(random);
    contests->sizes[contests->count] = 0;
    add_team(contests, candidates, candidates->played, 1);
    for (uint32_t i = 0; i < candidates->count; i++) {
        const float wanted = scale * sqrtf(candidates->strengths[i]);
        const float chance = keep_all || wanted > 1 ? 1 : wanted;
        if (i != candidates->played && chance > 0 && (due += chance) >= 1) {
            due -= 1;
            add_team(contests, candidates, i, 1 / chance);
        }
    }
    contests->count++;
    return true;
}
