/* Every fuzz target on its seeds, and on seeded damage to them. */
#include "fuzz.h"
#include "support.h"

#include <criterion/parameterized.h>
#include <glob.h>
#include <unistd.h>

ParameterizedTestParameters(fuzz, survives_damage) {
    static uint32_t indices[32];
    uint32_t count = 0;
    for (; fuzz_targets[count].name; count++) {
        indices[count] = count;
    }
    return cr_make_param_array(uint32_t, indices, count);
}

static void damage(const FuzzTarget *target, const glob_t *seeds, uint32_t round) {
    YomiRandom random = yomi_random(round);
    char edits[1 + 5 * 3] = {(char)round};
    for (size_t i = 1; i < sizeof edits; i++) {
        edits[i] = (char)yomi_random_bits(&random);
    }
    if (seeds->gl_pathc == 0) {
        target->run((YomiSpan){edits, sizeof edits});
        return;
    }
    /* A byte from elsewhere in the file gets further than a random one. */
    const YomiBytes seed = test_read(seeds->gl_pathv[round % seeds->gl_pathc]);
    edits[5] = edits[10] = seed.data[yomi_random_below(&random, (uint32_t)seed.length)];
    const size_t count = round < seeds->gl_pathc ? 0 : 1 + round % 3;
    const YomiBytes input = fuzz_edit(seed, (YomiSpan){edits + 1, 5 * count});
    target->run((YomiSpan){input.data, input.length});
    free(input.data);
}

ParameterizedTest(const uint32_t *index, fuzz, survives_damage) {
    const FuzzTarget *target = &fuzz_targets[*index];
    glob_t seeds = {0};
    glob(test_source_path(test_format("tests/fuzz/seeds/%s/*", target->name)), 0, NULL, &seeds);
    cr_assert(chdir(test_scratch_path("")) == 0 && freopen("/dev/null", "w", stdout));
    cr_log_info("%s", target->name);
    fuzz_prepare();
    for (uint32_t round = 0; round < target->rounds; round++) {
        damage(target, &seeds, round);
    }
    globfree(&seeds);
}
