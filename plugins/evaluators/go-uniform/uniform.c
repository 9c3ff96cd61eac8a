/* The plainest playout policy for Go: any legal move that does not fill the mover's own eye. It
 * plays as the game's own playout does, and is the place to start a new policy from. */
#include <yomi/views/go_playout.h>

static YomiGoPoint step(YomiEvaluator *policy, YomiGoPosition *position, YomiRandom *random) {
    const YomiGoPoint point = yomi_go_draw(position, random, yomi_go_is_sensible);
    ((YomiGoPolicy *)policy)->view->play(position, point);
    return point;
}

static YomiValue simulate(YomiEvaluator *policy, YomiState *state, YomiRandom *random,
                          YomiTrace *trace) {
    return yomi_go_play_out(((YomiGoPolicy *)policy)->view, step, policy, state, random, trace);
}

static YomiEvaluator *create(const YomiSetup *setup, YomiError *error) {
    return (YomiEvaluator *)yomi_go_policy_new(setup, sizeof(YomiGoPolicy), simulate, error);
}

const YomiPlugin yomi_plugin = {
    YOMI_PLUGIN_HEADER,
    .name = "go-uniform",
    .version = "1.0.0",
    .summary = "Go playouts of uniformly random moves that spare the mover's eyes",
    .create_evaluator = create,
};
