/* Checks the evaluator extensions that trainers use. */
#include "kit/checks.h"

#include <yomi/ext/move_features.h>
#include <yomi/ext/trainable.h>

static const KitContract TRAINABLE = {YOMI_TRAINABLE,
                                      "a value is the sum of its features, with any weights"};
static const KitContract MOVE_FEATURES = {YOMI_MOVE_FEATURES, "features lie within their groups"};

YomiStack *kit_open_with_file(Kit *kit, const char *path) {
    YomiError error = {.message = "it has no file option"};
    for (const YomiOption *option = kit->plugin->options; option && option->name; option++) {
        if (option->type != YOMI_OPTION_FILE) {
            continue;
        }
        const char *set =
            region_format(kit->region, "%s.%s=\"%s\"", kit->setup->section, option->name, path);
        YomiStack *stack = kit_open(kit, kit->setup, set, &error);
        if (stack) {
            return stack;
        }
    }
    kit_trail_break(kit->trail, "it does not load the file that it saved: %s", error.message);
}

static void check_sums(Kit *kit, YomiEvaluator *evaluator, const float *weights) {
    const YomiTrainable *table = YOMI_EXTENSION(YomiTrainable, evaluator, YOMI_TRAINABLE);
    YomiFeature *features = KIT_NEW(kit, YomiFeature, 2 * (size_t)table->max_features);
    const double rounding = 0.02 * kit->game->win_scale;
    KitWalk *walk = kit_walk_new(kit);
    while (kit_walk_next_open(walk, &TRAINABLE)) {
        const uint32_t count = table->features(evaluator, walk->state, features);
        KIT_REQUIRE(kit, count <= table->max_features, "%u features pass max_features", count);
        double sum = 0;
        for (uint32_t i = 0; i < count; i++) {
            KIT_REQUIRE(kit, features[i].index < table->weight_count,
                        "the index %u is not below weight_count", features[i].index);
            sum += (double)features[i].amount * weights[features[i].index];
        }
        const YomiValue value = evaluator->evaluate(evaluator, walk->state);
        KIT_REQUIRE(kit, fabs(value - sum) <= rounding + 1e-3 * fabs(sum),
                    "the value is %g, but the features sum to %g", value, sum);
    }
}

static void check_saved_weights(Kit *kit, YomiEvaluator *evaluator, const float *weights) {
    const YomiTrainable *table = YOMI_EXTENSION(YomiTrainable, evaluator, YOMI_TRAINABLE);
    const char *path = region_format(kit->region, "%s/weights", kit->scratch);
    YomiError error = {0};
    KIT_REQUIRE(kit, table->save(evaluator, weights, path, &error), "save: %s", error.message);
    Kit loaded = *kit;
    loaded.stack = kit_open_with_file(kit, path);
    loaded.game = yomi_stack_game(loaded.stack);
    YomiEvaluator *reader = kit_new_evaluator(&loaded);
    check_sums(&loaded, reader, weights);
    reader->destroy(reader);
    yomi_stack_close(loaded.stack);
}

static void check_trainable(Kit *kit, YomiEvaluator *evaluator, const YomiTrainable *table) {
    float *weights = KIT_NEW(kit, float, table->weight_count);
    float *others = KIT_NEW(kit, float, table->weight_count);
    YomiError error = {0};
    KIT_REQUIRE(kit, table->get_weights(evaluator, weights, &error), "get_weights: %s",
                error.message);
    check_sums(kit, evaluator, weights);

    /* A few weights change, by whole units, which survive any rounding and compress quickly. */
    for (uint32_t i = 0; i < table->weight_count; i++) {
        others[i] = i % 7 == 0 ? 1.0F : 0.0F;
    }
    YomiEvaluator *bystander = kit_new_evaluator(kit);
    KIT_REQUIRE(kit, table->set_weights(evaluator, others, &error), "set_weights: %s",
                error.message);
    check_sums(kit, evaluator, others);
    check_sums(kit, bystander, weights);
    check_saved_weights(kit, bystander, others);
    bystander->destroy(bystander);
}

static void show_games(Kit *kit, YomiEvaluator *evaluator, const YomiMoveFeatures *table) {
    YomiError error = {0};
    KIT_REQUIRE_MEMBER(kit, table, settle);
    KitWalk *walk = kit_walk_new(kit);
    while (kit_walk_next_choice(walk, &MOVE_FEATURES)) {
        KIT_REQUIRE(kit, table->observe(evaluator, walk->state, kit_walk_any_move(walk), &error),
                    "observe: %s", error.message);
    }
    KIT_REQUIRE(kit, table->settle(evaluator, &error), "settle: %s", error.message);
}

static void check_saved_gammas(Kit *kit, YomiEvaluator *evaluator, const YomiMoveFeatures *table,
                               size_t count) {
    float *gammas = KIT_NEW(kit, float, count);
    const char *path = region_format(kit->region, "%s/gammas", kit->scratch);
    YomiError error = {0};
    for (size_t i = 0; i < count; i++) {
        gammas[i] = 1;
    }
    KIT_REQUIRE(kit, table->save(evaluator, gammas, path, &error), "save: %s", error.message);
    yomi_stack_close(kit_open_with_file(kit, path));
}

static void check_move_features(Kit *kit, YomiEvaluator *evaluator, const YomiMoveFeatures *table) {
    if (table->observe) {
        show_games(kit, evaluator, table);
    }
    YomiFeatureGroup *groups = KIT_NEW(kit, YomiFeatureGroup, table->group_count);
    size_t total = 0;
    for (uint32_t i = 0; i < table->group_count; i++) {
        groups[i] = table->group(evaluator, i);
        KIT_REQUIRE_MEMBER(kit, &groups[i], name);
        total += groups[i].size;
    }
    uint32_t *features = KIT_NEW(kit, uint32_t, (size_t)kit->game->max_moves * table->group_count);
    KitWalk *walk = kit_walk_new(kit);
    while (kit_walk_next_choice(walk, &MOVE_FEATURES)) {
        const size_t count = (size_t)walk->count * table->group_count;
        memset(features, 0xfe, count * sizeof *features);
        table->features(evaluator, walk->state, walk->moves, walk->count, features);
        for (size_t i = 0; i < count; i++) {
            const YomiFeatureGroup *group = &groups[i % table->group_count];
            KIT_REQUIRE(kit, features[i] < group->size || features[i] == YOMI_NO_FEATURE,
                        "the group '%s' has no feature %u", group->name, features[i]);
        }
    }
    check_saved_gammas(kit, evaluator, table, total);
}

void kit_check_learning(Kit *kit) {
    YomiEvaluator *evaluator = kit_new_evaluator(kit);
    const YomiTrainable *trainable = KIT_EXTENSION(kit, YomiTrainable, evaluator, &TRAINABLE);
    if (trainable) {
        check_trainable(kit, evaluator, trainable);
    }
    const YomiMoveFeatures *features =
        KIT_EXTENSION(kit, YomiMoveFeatures, evaluator, &MOVE_FEATURES);
    if (features) {
        check_move_features(kit, evaluator, features);
    }
    kit_check_sight(kit, evaluator);
    kit_check_gradient(kit, evaluator);
    evaluator->destroy(evaluator);
}
