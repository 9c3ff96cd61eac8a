/* Measures how often a policy predicts the moves of records. */
#include "mm.h"

enum { TOP = 5 };

typedef struct Pass {
    Walk walk;
    Trainer *trainer;
    double positions, first, top, log_likelihood; /* sums */
} Pass;

/* The chance that a move is among the first `places`, if ties are broken at random. */
static double chance_within(uint32_t places, uint32_t stronger, uint32_t equal) {
    return stronger >= places ? 0 : fmin(1, (double)(places - stronger) / equal);
}

static bool predict(Walk *walk, const YomiState *state, YomiMove move, YomiError *error) {
    (void)error;
    Pass *pass = (Pass *)walk;
    if (!rate_candidates(pass->trainer, state, move)) {
        return true;
    }
    const Candidates *candidates = &pass->trainer->candidates;
    const float played = candidates->strengths[candidates->played];
    uint32_t stronger = 0;
    uint32_t equal = 0;
    double total = 0;
    for (uint32_t i = 0; i < candidates->count; i++) {
        stronger += candidates->strengths[i] > played;
        equal += candidates->strengths[i] == played;
        total += candidates->strengths[i];
    }
    pass->positions++;
    pass->first += chance_within(1, stronger, equal);
    pass->top += chance_within(TOP, stronger, equal);
    pass->log_likelihood += log(fmax(played / total, 1e-9));
    return true;
}

bool test_predictions(Trainer *trainer, YomiError *error) {
    YomiTraining *training = trainer->training;
    Pass pass = {{.game = trainer->game, .training = training, .visit = predict}, trainer};
    if (!walk_files(&pass.walk, trainer->test, error)) {
        return false;
    }
    if (pass.positions == 0) {
        return yomi_fail_option(error, "test", "there is no move to predict");
    }
    training->measure(training, "test_positions", pass.positions);
    training->measure(training, "prediction_rate", pass.first / pass.positions);
    training->measure(training, "top5_rate", pass.top / pass.positions);
    training->measure(training, "test_log_likelihood", pass.log_likelihood / pass.positions);
    return true;
}
