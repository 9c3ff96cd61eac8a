/* Checks an evaluator that learns by following a gradient: its examples, its gradient against a
 * finite difference, and that the weights which it saves are the weights that it played with. */
#include "kit/checks.h"

#include <yomi/ext/draft/learner.h>

static const KitContract LEARNER = {YOMI_LEARNER,
                                    "the gradient is the loss's, and saved weights load"};

enum { EXAMPLES = 16, GUARD_BYTES = 1024 };

typedef struct Lessons {
    Kit *kit;
    YomiEvaluator *evaluator;
    const YomiLearner *learner;
    YomiState *states;
    const YomiExample *examples[EXAMPLES];
    uint32_t count;
} Lessons;

static void gather(Lessons *lessons) {
    Kit *kit = lessons->kit;
    const YomiLearner *learner = lessons->learner;
    KitWalk *walk = kit_walk_new(kit);
    while (lessons->count < EXAMPLES && kit_walk_pick(walk, UINT32_MAX)) {
        const YomiLesson lesson = {walk->state, (float)yomi_random_unit(&walk->random) - 0.5F,
                                   kit_walk_any_move(walk), walk->state};
        YomiExample *example =
            region_allocate(kit->region, 1, (size_t)learner->max_example_size + GUARD_BYTES);
        kit_enter(kit, &LEARNER);
        const uint32_t size = learner->encode(lessons->evaluator, &lesson, example);
        KIT_REQUIRE(kit, size % 4 == 0 && size <= learner->max_example_size,
                    "an example has %u bytes, and max_example_size is %u", size,
                    learner->max_example_size);
        yomi_state_copy(kit->game, walk->state,
                        yomi_state_at(kit->game, lessons->states, lessons->count));
        lessons->examples[lessons->count++] = example;
    }
    kit->trail->moves[0] = '\0';
}

/* `gradient` may be NULL. */
static double find_loss(const Lessons *lessons, const float *weights, float *gradient) {
    YomiLosses losses = {0};
    YomiError error = {0};
    YomiStudy study = {.weights = weights,
                       .examples = lessons->examples,
                       .count = lessons->count,
                       .policy_share = 1,
                       .losses = &losses};
    study.gradient = gradient;
    kit_enter(lessons->kit, &LEARNER);
    KIT_REQUIRE(lessons->kit, lessons->learner->study(lessons->evaluator, &study, &error),
                "study failed: %s", error.message);
    const double loss = losses.value + losses.owners + losses.policy;
    KIT_REQUIRE(lessons->kit, isfinite(loss), "the loss is %g", loss);
    return loss;
}

/* A short step along the gradient must change the loss by the gradient's length squared, times the
 * step. The tolerance is wide, because a step may cross a kink such as a rectifier's. */
static void check_gradient(const Lessons *lessons, const float *weights) {
    const Kit *kit = lessons->kit;
    const uint32_t count = lessons->learner->weight_count;
    float *gradient = KIT_NEW(kit, float, count);
    float *moved = KIT_NEW(kit, float, count);
    const double loss = find_loss(lessons, weights, gradient);
    double square = 0;
    for (uint32_t i = 0; i < count; i++) {
        square += (double)gradient[i] * gradient[i];
    }
    KIT_REQUIRE(kit, isfinite(square) && square > 0, "the gradient's length is %g", sqrt(square));
    const double expected = 1e-3 * fabs(loss);
    double change = 0;
    for (int32_t sign = -1; sign <= 1; sign += 2) {
        for (uint32_t i = 0; i < count; i++) {
            moved[i] = (float)(weights[i] + sign * expected / square * gradient[i]);
        }
        change += sign * find_loss(lessons, moved, NULL) / 2;
    }
    KIT_REQUIRE(kit, fabs(change - expected) <= 0.25 * expected,
                "a step along the gradient changes the loss by %g instead of %g", change, expected);
}

/* The rows and slopes of a table must add up to the gradient that `study` gives for it. */
static void check_rows(const Lessons *lessons, const float *weights) {
    Kit *kit = lessons->kit;
    const YomiLearner *learner = lessons->learner;
    const uint64_t in_table = (uint64_t)learner->table_rows * YOMI_ROW_WIDTH;
    KIT_REQUIRE(kit,
                in_table <= learner->weight_count && learner->weight_count % YOMI_ROW_WIDTH == 0,
                "%u weights are not whole rows that end with a table of %u", learner->weight_count,
                learner->table_rows);
    float *expected = KIT_NEW(kit, float, learner->weight_count);
    float *found = KIT_NEW(kit, float, learner->weight_count);
    find_loss(lessons, weights, expected);
    const size_t lookups = (size_t)lessons->count * learner->lookups;
    const YomiRowSlopes table = {KIT_NEW(kit, uint32_t, lookups),
                                 KIT_NEW(kit, float, (size_t)lessons->count *YOMI_ROW_WIDTH)};
    YomiError error = {0};
    const YomiStudy study = {weights, lessons->examples, lessons->count, 1, NULL,
                             found,   &(YomiLosses){0}};
    KIT_REQUIRE(kit, learner->study_rows(lessons->evaluator, &study, table, &error),
                "study_rows failed: %s", error.message);
    for (size_t i = 0; i < lookups; i++) {
        KIT_REQUIRE(kit, table.rows[i] < learner->table_rows, "the table has no row %u",
                    table.rows[i]);
        float *row =
            found + learner->weight_count - in_table + (size_t)table.rows[i] * YOMI_ROW_WIDTH;
        for (size_t unit = 0; unit < YOMI_ROW_WIDTH; unit++) {
            row[unit] += table.slopes[i / learner->lookups * YOMI_ROW_WIDTH + unit];
        }
    }
    for (uint32_t i = 0; i < learner->weight_count; i++) {
        KIT_REQUIRE(kit, fabsf(found[i] - expected[i]) <= 1e-3F * (1 + fabsf(expected[i])),
                    "weight %u has the slope %g by study_rows, and %g by study", i, found[i],
                    expected[i]);
    }
}

static void check_matrices(const Kit *kit, const YomiLearner *learner) {
    for (uint32_t i = 0; i < learner->matrix_count; i++) {
        const YomiMatrix matrix = learner->matrices[i];
        KIT_REQUIRE(kit,
                    (matrix.at | matrix.columns) % YOMI_ROW_WIDTH == 0 &&
                        matrix.columns <= matrix.rows &&
                        matrix.at + (uint64_t)matrix.rows * matrix.columns <= learner->weight_count,
                    "matrix %u has a wrong place or shape", i);
    }
}

static void check_saving(const Lessons *lessons, const float *weights) {
    Kit *kit = lessons->kit;
    const YomiLearner *learner = lessons->learner;
    YomiEvaluator *evaluator = lessons->evaluator;
    const char *path = region_format(kit->region, "%s/learned", kit->scratch);
    YomiError error = {0};
    KIT_REQUIRE(kit, learner->store(evaluator, 0, weights, &error), "store: %s", error.message);
    KIT_REQUIRE(kit, learner->save(evaluator, weights, path, &error), "save: %s", error.message);
    Kit loaded = *kit;
    loaded.stack = kit_open_with_file(kit, path);
    YomiEvaluator *reader = kit_new_evaluator(&loaded);
    learner->use(evaluator, 0);
    yomi_evaluator_reset(evaluator, kit->seed);
    for (uint32_t i = 0; i < lessons->count; i++) {
        const YomiState *state = yomi_state_at(kit->game, lessons->states, i);
        const YomiValue stored = evaluator->evaluate(evaluator, state);
        const YomiValue read = reader->evaluate(reader, state);
        KIT_REQUIRE(kit, stored == read,
                    "the same weights give %.9g from a slot and %.9g from their file", stored,
                    read);
    }
    learner->use(evaluator, YOMI_OWN_WEIGHTS);
    reader->destroy(reader);
    yomi_stack_close(loaded.stack);
}

void kit_check_gradient(Kit *kit, YomiEvaluator *evaluator) {
    const YomiLearner *learner = KIT_EXTENSION(kit, YomiLearner, evaluator, &LEARNER);
    if (!learner) {
        return;
    }
    KIT_REQUIRE(kit,
                learner->encode && learner->study && learner->first_weights && learner->store &&
                    learner->use && learner->save && learner->summary,
                "a member is NULL");
    if (YOMI_HAS(YomiLearner, &learner->base, matrix_count)) {
        check_matrices(kit, learner);
    }
    Lessons lessons = {kit, evaluator, learner,
                       region_allocate(kit->region, EXAMPLES, yomi_stride(kit->game->state_size))};
    float *weights = KIT_NEW(kit, float, learner->weight_count);
    learner->first_weights(evaluator, kit->seed, weights);
    gather(&lessons);
    if (lessons.count > 0) {
        check_gradient(&lessons, weights);
        if (yomi_learner_has_table(learner)) {
            check_rows(&lessons, weights);
        }
        check_saving(&lessons, weights);
    }
}
