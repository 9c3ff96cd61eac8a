/* Shogi's baseline: the worth of the pieces on the board and in hand, which the game keeps. */
#include <yomi/views/shogi.h>
#include <yomi/yomi.h>

static YomiValue evaluate(YomiEvaluator *evaluator, const YomiState *state) {
    (void)evaluator;
    return (YomiValue)shogi_material(shogi_position(state));
}

static void destroy(YomiEvaluator *evaluator) {
    free(evaluator);
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    if (!yomi_require_extension(setup, YOMI_SHOGI_VIEW, error)) {
        return NULL;
    }
    YomiEvaluator *evaluator = YOMI_NEW(YomiEvaluator, 1);
    if (!evaluator) {
        yomi_fail_memory(error);
        return NULL;
    }
    *evaluator =
        (YomiEvaluator){.size = sizeof *evaluator, .destroy = destroy, .evaluate = evaluate};
    return evaluator;
}

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,         .name = "shogi-material",
    .version = "1.0.0",         .summary = "Counts shogi's material, with a pawn at 100",
    .create_evaluator = create,
};
