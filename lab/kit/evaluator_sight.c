/* Checks an evaluator that shows positions to a network. */
#include "kit/checks.h"

#include <yomi/ext/draft/sight.h>
#include <yomi/util/planes.h>

static const KitContract SIGHT = {YOMI_SIGHT, "features and owners stay on the grid, and repeat"};

enum { POSITIONS = 64, GUARD_WORDS = 64 };

static void check_features(Kit *kit, YomiEvaluator *evaluator, const YomiSight *sight,
                           const YomiState *state, uint64_t *bits) {
    const uint32_t words = yomi_planes_words(sight->planes) + GUARD_WORDS;
    memset(bits, 0, 2 * (size_t)words * sizeof *bits);
    for (size_t turn = 0; turn < 2; turn++) {
        yomi_evaluator_reset(evaluator, kit->seed);
        sight->observe(evaluator, state, bits + turn * words);
    }
    KIT_REQUIRE(kit, memcmp(bits, bits + words, words * sizeof *bits) == 0,
                "two looks at one position give different features");
    const uint32_t features = yomi_planes_features(sight->planes);
    for (uint32_t feature = features; feature < 64 * words; feature++) {
        KIT_REQUIRE(kit, !yomi_has_feature(bits, feature), "it shows feature %u of only %u",
                    feature, features);
    }
}

static void check_owners(Kit *kit, YomiEvaluator *evaluator, const YomiSight *sight,
                         const YomiState *state, float *owners) {
    const uint32_t cells = yomi_planes_cells(sight->planes);
    memset(owners, 0, (cells + GUARD_WORDS) * sizeof *owners);
    sight->judge(evaluator, state, owners);
    for (uint32_t cell = 0; cell < cells + GUARD_WORDS; cell++) {
        KIT_REQUIRE(kit, fabsf(owners[cell]) <= (cell < cells ? 1.001F : 0),
                    "cell %u of %u has the owner %g", cell, cells, owners[cell]);
    }
}

void kit_check_sight(Kit *kit, YomiEvaluator *evaluator) {
    const YomiSight *sight = KIT_EXTENSION(kit, YomiSight, evaluator, &SIGHT);
    if (!sight) {
        return;
    }
    KIT_REQUIRE(kit, sight->name && sight->observe && sight->planes && sight->planes->locate,
                "a member is NULL");
    const size_t words = yomi_planes_words(sight->planes) + GUARD_WORDS;
    uint64_t *bits = KIT_NEW(kit, uint64_t, 2 * words);
    float *owners = KIT_NEW(kit, float, yomi_planes_cells(sight->planes) + GUARD_WORDS);
    KitWalk *walk = kit_walk_new(kit);
    for (uint32_t i = 0; i < POSITIONS && kit_walk_pick(walk, UINT32_MAX); i++) {
        kit_enter(kit, &SIGHT);
        check_features(kit, evaluator, sight, walk->state, bits);
        if (sight->judge) {
            check_owners(kit, evaluator, sight, walk->state, owners);
        }
    }
}
